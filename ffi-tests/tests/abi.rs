//! The C ABI against its record.

mod support;

use std::process::Command;
use support::*;

/// Whether the record holds for the header, once `from` has been replaced by `to` in it.
fn holds(case: &str, from: &str, to: &str) -> bool {
    let header = std::fs::read_to_string(root().join("include/ycurve.h")).unwrap();
    assert!(header.contains(from));
    let folder = scratch(&format!("abi-{case}"));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("ycurve.h"), header.replacen(from, to, 1)).unwrap();
    let mut compile = compiler("c11");
    compile.arg("-iquote").arg(&folder).arg(root().join("ffi-tests/abi/check.c"));
    compile.arg(LIBRARIES.join("libycurve.a")).arg("-o").arg(folder.join("check"));
    let succeeds = |command: &mut Command| command.output().unwrap().status.success();
    succeeds(&mut compile) && succeeds(&mut Command::new(folder.join("check")))
}

#[test]
fn the_header_and_the_shared_library_keep_the_record() {
    passes(&program(&root().join("ffi-tests/abi/check.c"), "c11", Linkage::Shared, &[]));
}

#[test]
fn an_addition_passes_and_each_kind_of_break_fails() {
    assert!(holds(
        "addition",
        "#define YC_OK 0",
        "#define YC_OK 0\n#define YC_NEW 1\nvoid yc_new(void);"
    ));
    assert!(holds("reserved", "uint64_t reserved;", "double new_field;"));
    assert!(!holds("constant", "YC_METHOD_CUBIC = 2", "YC_METHOD_CUBIC = 12"));
    assert!(!holds("signature", "yc_curve_size(size_t", "yc_curve_size(int"));
    assert!(!holds("symbol", "yc_curve_alpha(", "yc_curve_speed("));
    assert!(!holds("field", "int64_t index;", "double index;"));
    assert!(!holds("layout", "uint64_t reserved;", "uint64_t reserved[2];"));
    assert!(!holds("storage", "(1024 + 256 *", "(1024 + 248 *"));
}
