//! Compiles and runs the C and C++ in the manual. The Rust in it runs as doctests.

mod support;

use std::process::Command;
use support::*;

/// A snippet with no `main` is the body of one.
fn as_program(snippet: &str, header: &str) -> String {
    if snippet.contains("int main(") {
        return snippet.to_owned();
    }
    format!(
        "#include <stdio.h>\n#include \"{header}\"\nint main(void) {{\n{snippet}return 0;\n}}\n"
    )
}

#[test]
fn every_c_and_cpp_snippet_runs() {
    let mut pages = files("docs", "md");
    pages.push(root().join("README.md"));
    for (language, standard, header) in [("c", "c99", "ycurve.h"), ("cpp", "c++17", "ycurve.hpp")] {
        let mut count = 0;
        for page in &pages {
            let text = std::fs::read_to_string(page).unwrap();
            for rest in text.split(&format!("```{language}\n")).skip(1) {
                count += 1;
                let source =
                    scratch(&format!("{}-{count}.{language}", page.file_stem().unwrap().display()));
                std::fs::write(&source, as_program(rest.split("```").next().unwrap(), header))
                    .unwrap();
                let printed = run(Command::new(program(&source, standard, Linkage::Static, &[]))
                    .current_dir(scratch("")));
                assert!(!printed.contains("nan"), "{source:?}: {printed}");
            }
        }
        assert!(count > 0, "the manual has no {language}");
    }
}
