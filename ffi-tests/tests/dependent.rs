//! The crate as a dependency, where the workspace's profiles do not apply.

mod support;

use std::process::Command;
use support::*;

#[test]
fn a_dependent_crate_passes_its_tests_in_the_default_profile() {
    let folder = scratch("dependent");
    let manifest = format!(
        "package = {{ name = 'user', edition = '2024' }}\nlib = {{ path = {:?}, doctest = false }}\n\
         dependencies = {{ ycurve = {{ path = {:?} }} }}\n[workspace]\n",
        root().join("ffi-tests/dependent/lib.rs"),
        root(),
    );
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut test = Command::new(env!("CARGO"));
    test.current_dir(&folder).env("CARGO_TARGET_DIR", "target").env("RUSTFLAGS", "-Dwarnings");
    assert!(run(test.args(["test", "--offline"])).contains("1 passed"));
}
