//! Names the builds that have a vector back end. With the `header` feature, it also writes `ycurve.h`
//! to `OUT_DIR`, from where `make header` copies it to `include/`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(vectorised)");
    let has_vectors =
        matches!(std::env::var("CARGO_CFG_TARGET_ARCH").as_deref(), Ok("x86_64" | "aarch64"));
    // Unoptimised, the inlined kernels are slower than scalar code and need megabytes of stack.
    let optimised = std::env::var("OPT_LEVEL").as_deref() != Ok("0");
    if has_vectors && optimised {
        println!("cargo::rustc-cfg=vectorised");
    }
    #[cfg(feature = "header")]
    write_header();
}

#[cfg(feature = "header")]
fn write_header() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    config.after_includes =
        config.after_includes.map(|text| text.replace("@VERSION@", env!("CARGO_PKG_VERSION")));
    let bindings = cbindgen::Builder::new().with_config(config).with_src("src/lib.rs").generate();
    let mut text = Vec::new();
    bindings.expect("the sources parse").write(&mut text);
    let text = String::from_utf8(text).expect("the header is UTF-8");
    // cbindgen starts no new word at a digit, but the method is spelt `eiopa_2027`.
    let text = text.replace("EIOPA2027", "EIOPA_2027");
    let header = with_plain_constants(&without_rust_examples(&text));
    let out_dir = std::env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    std::fs::write(format!("{out_dir}/ycurve.h"), header).expect("OUT_DIR can be written");
}

/// Enumerations share their comments with Rust, whose examples mean nothing to a C reader.
#[cfg(feature = "header")]
fn without_rust_examples(header: &str) -> String {
    let (mut kept, mut in_example) = (String::new(), false);
    for line in header.lines() {
        if line.trim() == "// ```" {
            in_example = !in_example;
            kept.truncate(kept.strip_suffix("//\n").map_or(kept.len(), str::len));
        } else if !in_example {
            kept = kept + line + "\n";
        }
    }
    kept
}

/// Choices cross the boundary as integers, so C gets their constants and no types for them.
#[cfg(feature = "header")]
fn with_plain_constants(header: &str) -> String {
    const LAST_LINE: &str = "#endif // __cplusplus\n";
    let mut parts = header.split("\nenum yc_");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (_, from_body) = part.split_once("{\n").expect("an enumeration has a body");
        let (body, typedefs) = from_body.split_once("};\n").expect("the body ends");
        let (_, rest) = typedefs.split_once(LAST_LINE).expect("its typedef ends");
        plain += &format!("\nenum {{\n{body}}};\n{rest}");
    }
    plain
}
