//! The C tests and examples, as C and as C++, against both libraries.

mod support;

use std::process::Command;
use support::*;

#[test]
fn the_c_tests_pass_as_c99_and_as_cpp11_with_both_libraries() {
    for source in files("ffi-tests/c", "c") {
        for standard in ["c99", "c++11"] {
            for linkage in [Linkage::Static, Linkage::Shared] {
                passes(&program(&source, standard, linkage, &[]));
            }
        }
    }
}

#[test]
fn the_cpp_header_works_with_exceptions_on_and_off() {
    for source in files("ffi-tests/cpp", "cpp") {
        passes(&program(&source, "c++17", Linkage::Shared, &[]));
        passes(&program(&source, "c++17", Linkage::Static, &["-fno-exceptions", "-fno-rtti"]));
        passes(&program(&source, "c++20", Linkage::Static, &["-O2", "-Wshadow"]));
    }
}

#[test]
fn the_c_tests_call_every_function() {
    let sources: String = files("ffi-tests/c", "c")
        .iter()
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    let mut uncalled = symbols("libycurve.so", &["-D", "--defined-only"]);
    uncalled.retain(|name| !sources.contains(&format!("{name}(")));
    assert!(uncalled.is_empty(), "no C test calls {uncalled:?}");
}

#[test]
fn the_examples_run_and_print_numbers() {
    for source in files("examples-c", "c") {
        let printed = run(&mut Command::new(program(&source, "c99", Linkage::Static, &[])));
        assert!(printed.lines().count() > 3 && !printed.contains("nan"), "{source:?}: {printed}");
    }
}
