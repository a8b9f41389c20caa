//! Rules of the source's layout that the compiler does not keep.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each file of a folder by its module's path, such as `market::text::read`.
fn modules(folder: &Path, prefix: &str, found: &mut BTreeMap<String, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = if name == "mod" || name == "lib" {
            prefix.to_owned()
        } else {
            format!("{prefix}::{name}")
        };
        if path.is_dir() {
            modules(&path, &module, found);
        } else {
            found.insert(module, std::fs::read_to_string(&path).unwrap());
        }
    }
}

fn sources() -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "crate", &mut found);
    found
}

/// The files that a file's `use` lines name. A folder's own `mod.rs` is left out, since it lists them all.
fn imports(module: &str, sources: &BTreeMap<String, String>) -> BTreeSet<String> {
    let parent = module.rsplit_once("::").map_or("", |(parent, _)| parent);
    let is_folder =
        |name: &str| sources.keys().any(|other| other.starts_with(&format!("{name}::")));
    let mut found = BTreeSet::new();
    for statement in
        sources[module].split("\nuse ").skip(1).filter_map(|rest| rest.split(';').next())
    {
        let path = statement.replacen("super", parent, 1);
        let (stem, names) = path.split_once('{').unwrap_or(("", &path));
        for name in names.trim_end_matches('}').split(',') {
            let whole = format!("{stem}{}::", name.trim());
            let file = sources
                .keys()
                .filter(|known| whole.starts_with(&format!("{known}::")))
                .max_by_key(|known| known.len());
            found.extend(file.filter(|file| !is_folder(file) && *file != module).cloned());
        }
    }
    found
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let sources = sources();
    let mut left: BTreeMap<_, _> =
        sources.keys().map(|module| (module.clone(), imports(module, &sources))).collect();
    assert!(left["crate::market::text::read"].contains("crate::market::text::values"));
    // What imports nothing that is left, or is imported by nothing that is left, is in no circle.
    let is_outside = |module: &String, left: &BTreeMap<String, BTreeSet<String>>| {
        left[module].iter().all(|other| !left.contains_key(other))
            || left.values().all(|others| !others.contains(module))
    };
    while let Some(module) = left.keys().find(|module| is_outside(module, &left)).cloned() {
        left.remove(&module);
    }
    assert_eq!(left.keys().collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn one_name_is_one_type() {
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (module, source) in sources() {
        for line in source.lines().filter(|line| !line.starts_with([' ', '/'])) {
            let mut words = line
                .split([' ', '<', '(', ';', ':'])
                .skip_while(|word| !["struct", "enum", "trait", "type"].contains(word));
            if let Some(name) = words.nth(1) {
                homes.entry(name.to_owned()).or_default().push(module.clone());
            }
        }
    }
    assert!(homes.contains_key("Market"));
    homes.retain(|_, modules| modules.len() > 1);
    assert_eq!(homes, BTreeMap::new());
}
