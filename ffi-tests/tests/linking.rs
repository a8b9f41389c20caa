//! What the libraries export and import.

mod support;

use std::process::Command;
use support::*;

#[test]
fn the_libraries_export_the_header_and_nothing_else() {
    let header = std::fs::read_to_string(root().join("include/ycurve.h")).unwrap();
    let code = header.lines().filter(|line| !line.trim_start().starts_with("//"));
    let mut declared: Vec<_> = code
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
        .filter(|name| name.starts_with("yc_"))
        .collect();
    declared.sort_unstable();
    for (library, flag) in [("libycurve.so", "-D"), ("libycurve.a", "-g")] {
        let mut exported = symbols(library, &[flag, "--defined-only"]);
        exported.sort();
        assert_eq!(exported, declared, "{library}");
    }
}

#[test]
fn the_libraries_import_no_allocator_and_no_mathematics() {
    let allowed = ["abort", "bcmp", "memcmp", "memcpy", "memmove", "memset", "strlen"];
    let of_the_loader = |name: &str| {
        name.starts_with("_ITM_") || ["__cxa_finalize", "__gmon_start__"].contains(&name)
    };
    for mut imported in [symbols("libycurve.so", &["-D", "-u"]), symbols("libycurve.a", &["-u"])] {
        imported.retain(|name| !allowed.contains(&name.as_str()) && !of_the_loader(name));
        assert!(imported.is_empty(), "{imported:?}");
    }
}

/// The panic handler calls `abort` and nothing else, so a link with no `abort` succeeds only if none of
/// the functions kept can reach a panic.
#[test]
fn only_the_functions_that_the_manual_lists_can_reach_a_panic() {
    let link = |functions: &[String]| {
        let mut command = compiler("c99");
        command.args(["-Wl,--gc-sections,--wrap=abort", "-o"]).arg(scratch("no_panic"));
        command.args(functions.iter().map(|name| format!("-Wl,--require-defined={name}")));
        command.arg(root().join("ffi-tests/link/no_panic.c")).arg(LIBRARIES.join("libycurve.a"));
        command
    };
    let manual = std::fs::read_to_string(root().join("docs/embedded.md")).unwrap();
    let section =
        manual.split("## The panic handler").nth(1).unwrap().split("\n## ").next().unwrap();
    let (listed, proved): (Vec<_>, Vec<_>) = symbols("libycurve.so", &["-D", "--defined-only"])
        .into_iter()
        .partition(|name| section.contains(&format!("`{name}`")));
    for live in ["yc_market_update", "yc_portfolio_value", "yc_portfolio_values", "yc_trade_value"]
    {
        assert!(proved.iter().any(|name| name == live), "{live} must stay in the proof");
    }
    run(&mut link(&proved));
    let control = link(&listed).output().unwrap();
    assert!(String::from_utf8_lossy(&control.stderr).contains("__wrap_abort"));
}

#[test]
fn the_static_library_leaves_the_host_its_c_library_and_other_rust() {
    let other = scratch("libother.a");
    run(Command::new("rustc")
        .args(["--edition=2024", "--crate-type=staticlib", "-Dwarnings", "-o"])
        .args([&other, &root().join("ffi-tests/link/other.rs")]));
    // The C library comes after ycurve, as it usually does, and before the other library, whose own
    // `fmod` would otherwise be taken.
    let (host, flags) =
        (root().join("ffi-tests/link/host.c"), ["-lm", other.to_str().unwrap(), "-ldl"]);
    passes(&program(&host, "c99", Linkage::Static, &flags));
}
