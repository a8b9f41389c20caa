//! Compiles the C++ that calls the C interface through its real header.

fn main() {
    println!("cargo::rerun-if-changed=c");
    println!("cargo::rerun-if-changed=../../include");
    cc::Build::new()
        .cpp(true)
        .std("c++17")
        .opt_level(1)
        .warnings_into_errors(true)
        .include("../../include")
        .files(["build", "query", "fits", "dates", "markets"].map(|name| format!("c/{name}.cpp")))
        .compile("drivers");
}
