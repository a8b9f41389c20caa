//! What the libraries export and import.

mod support;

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
