//! Building the libraries, and compiling and running programs against them.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The folder of the release libraries, which are brought up to date first.
pub static LIBRARIES: LazyLock<PathBuf> = LazyLock::new(|| {
    run(Command::new("make").current_dir(root()));
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("release")
});

#[derive(Clone, Copy, Debug)]
pub enum Linkage {
    Static,
    Shared,
}

/// Runs a command that must succeed, and returns what it printed.
pub fn run(command: &mut Command) -> String {
    let line = format!("{:?} {:?}", command.get_program(), command.get_args().collect::<Vec<_>>());
    let output = command.output().unwrap_or_else(|error| panic!("{line}: {error}"));
    let (out, errors) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{line} failed:\n{out}{errors}");
    out.into_owned()
}

/// Runs a test program, which must reach its last line.
pub fn passes(program: &Path) {
    let printed = run(&mut Command::new(program));
    assert!(printed.ends_with("checks passed\n"), "{program:?}: {printed}");
}

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// The files of a folder of the repository that end in `extension`.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut found: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|end| end == extension)).collect();
    assert!(!found.is_empty(), "no .{extension} files in {folder}");
    found.sort();
    found
}

/// The C or C++ compiler for a standard such as `c99` or `c++17`, with every warning an error.
pub fn compiler(standard: &str) -> Command {
    let mut build = cc::Build::new();
    build
        .target(env!("TARGET"))
        .host(env!("TARGET"))
        // Optimised, C++ is slow to compile, so the test of its header asks for that once.
        .opt_level(u32::from(!standard.contains("++")))
        .debug(false)
        .cargo_metadata(false);
    build.cpp(standard.contains("++")).std(standard).include(root().join("include"));
    let mut command = build
        .warnings(true)
        .extra_warnings(true)
        .warnings_into_errors(true)
        .get_compiler()
        .to_command();
    command.arg("-pedantic");
    command
}

/// Links one source file or object file, and returns the program.
pub fn program(source: &Path, standard: &str, linkage: Linkage, flags: &[&str]) -> PathBuf {
    let (name, keys) = (source.file_name().unwrap().display(), flags.concat().replace('/', "_"));
    let path = scratch(&format!("{name}-{standard}-{linkage:?}{keys}"));
    let mut command = compiler(standard);
    command.arg(source).arg("-o").arg(&path);
    match linkage {
        Linkage::Static => command.arg(LIBRARIES.join("libycurve.a")),
        Linkage::Shared => command
            .arg("-L")
            .arg(&*LIBRARIES)
            .arg("-lycurve")
            .arg(format!("-Wl,-rpath,{}", LIBRARIES.display())),
    };
    run(command.args(flags).args(["-lm", "-pthread"]));
    path
}

/// Compiles a C source as C or as C++, and returns the object file.
pub fn object(source: &Path, standard: &str) -> PathBuf {
    let path = scratch(&format!("{}-{standard}.o", source.file_name().unwrap().display()));
    let language = if standard.contains("++") { "c++" } else { "c" };
    run(compiler(standard).args(["-c", "-x", language]).arg(source).arg("-o").arg(&path));
    path
}

/// The names that `nm` lists for a library.
pub fn symbols(library: &str, flags: &[&str]) -> Vec<String> {
    let listing = run(Command::new("nm").args(flags).arg(LIBRARIES.join(library)));
    let names = listing
        .lines()
        .filter(|line| line.contains(' '))
        .filter_map(|line| line.split(' ').next_back());
    names.map(|name| name.split('@').next().unwrap().to_owned()).collect()
}
