//! The C tests and examples, as C and as C++, against both libraries.

mod support;

use std::process::Command;
use support::*;

#[test]
fn the_c_tests_pass_as_c99_and_as_cpp11_with_both_libraries() {
    for source in files("ffi-tests/c", "c") {
        for standard in ["c99", "c++11"] {
            let object = object(&source, standard);
            for linkage in [Linkage::Static, Linkage::Shared] {
                passes(&program(&object, standard, linkage, &[]));
            }
        }
    }
}

#[test]
fn the_cpp_header_works_with_exceptions_on_and_off() {
    let source = root().join("ffi-tests/cpp/main.cpp");
    passes(&program(&source, "c++17", Linkage::Shared, &[]));
    passes(&program(&source, "c++17", Linkage::Static, &["-fno-exceptions", "-fno-rtti"]));
    passes(&program(&source, "c++20", Linkage::Static, &["-O2", "-Wshadow"]));
}

/// The library's functions that no source in a folder calls.
fn uncalled(folder: &str, extension: &str) -> Vec<String> {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let sources: String = files(folder, extension).into_iter().map(read).collect();
    let mut names = symbols("libycurve.so", &["-D", "--defined-only"]);
    names.retain(|name| !sources.contains(&format!("{name}(")));
    names
}

#[test]
fn the_c_tests_call_every_function() {
    assert_eq!(uncalled("ffi-tests/c", "c"), [""; 0]);
}

#[test]
fn the_fuzzers_call_every_function_that_takes_an_argument() {
    // `source.hpp` makes the instruments.
    let others = ["yc_backend", "yc_instruction_set", "yc_instrument_make", "yc_version"];
    assert_eq!(uncalled("tests/fuzz/c", "cpp"), others);
}

#[test]
fn the_examples_run_and_print_numbers() {
    for source in files("examples-c", "c") {
        let printed = run(&mut Command::new(program(&source, "c99", Linkage::Static, &[])));
        assert!(printed.lines().count() > 3 && !printed.contains("nan"), "{source:?}: {printed}");
    }
}

#[test]
fn a_pointer_kept_from_a_temporary_curve_draws_a_warning() {
    let compiles = |name: &str, body: &str| {
        let source = scratch(&format!("{name}.cpp"));
        let head = "#include \"ycurve.hpp\"\nycurve::Curve make();\n";
        std::fs::write(&source, format!("{head}double price() {{ {body} }}\n")).unwrap();
        compiler("c++17").arg("-fsyntax-only").arg(source).output().unwrap().status.success()
    };
    assert!(compiles("passed", "return yc_discount(make(), 1);"));
    assert!(!compiles("kept", "const yc_curve *p = make(); return yc_discount(p, 1);"));
    assert!(!compiles("got", "yc_curve *p = make().get(); return yc_discount(p, 1);"));
}

#[test]
fn every_function_that_reads_a_curve_takes_a_temporary_one() {
    let read = |name: &str| std::fs::read_to_string(root().join("include").join(name)).unwrap();
    let (c, cpp) = (read("ycurve.h"), read("ycurve/curve.hpp"));
    let readers: Vec<_> = c
        .lines()
        .filter_map(|line| line.split_once("(const struct yc_curve *")?.0.rsplit([' ', '*']).next())
        .collect();
    assert!(readers.len() > 40);
    for name in readers {
        assert!(cpp.contains(&format!("X({name})")), "YCURVE_READERS lacks {name}");
    }
}

#[test]
fn good_input_raises_no_floating_point_trap_and_keeps_to_the_stack_limit() {
    for source in files("ffi-tests/host", "c") {
        passes(&program(&source, "c99", Linkage::Static, &[]));
    }
}
