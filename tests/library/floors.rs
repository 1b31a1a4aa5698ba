//! No import runs up a floor, and the command line knows no problem's type.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The folders of `src/`, from the bottom. Each may use only those before it.
const FLOORS: &[&str] = &[
    "files",
    "stored",
    "exec",
    "z3",
    "claim_tests",
    "entry",
    "erased",
    "problems",
    "testing",
    "catalogue",
    "jobs",
    "report",
    "cli",
];

/// The modules of `lib.rs` that only re-export, each with the highest floor that it takes from.
const FRONTS: &[(&str, &str)] = &[("check", "claim_tests"), ("smt", "entry")];

fn folder(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// Each Rust file under `folder`, with its code and without its comments.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for path in entries(folder) {
        if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = Vec::from_iter(text.lines().filter(|line| !line.trim_start().starts_with("//")));
            found.push((path, code.join("\n")));
        }
    }
    assert!(!found.is_empty() || folder.ends_with("templates"), "{}", folder.display());
    found
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}

/// The first name of each path that follows `root`, as in `root::a::b` and `root::{a::b, c}`.
fn names_after<'a>(root: &str, code: &'a str) -> BTreeSet<&'a str> {
    let first_word = |text: &'a str| words(text.trim_start()).next().unwrap();
    let mut names = BTreeSet::new();
    for path in code.split(root).skip(1) {
        names.insert(first_word(path));
        let mut depth = 0;
        for (at, letter) in path.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            match (depth, letter) {
                (0, _) => break,
                (1, '{' | ',') => drop(names.insert(first_word(&path[at + 1..]))),
                _ => {}
            }
        }
    }
    names
}

/// What `file` takes from the root of its crate, whose folder is `src`.
fn imports<'a>(src: &Path, file: &Path, code: &'a str) -> BTreeSet<&'a str> {
    let depth = file.strip_prefix(src).unwrap().iter().count() - usize::from(file.ends_with("mod.rs"));
    &names_after("crate::", code) | &names_after(&"super::".repeat(depth), code)
}

fn height(module: &str) -> Option<usize> {
    let floor = FRONTS.iter().find(|front| front.0 == module).map_or(module, |front| front.1);
    FLOORS.iter().position(|known| *known == floor)
}

#[test]
fn imports_are_found_however_they_are_written() {
    let code = "use crate::{Num, cli::{a, b},\n jobs}; use super::super::report::X; crate::z3::optimum(x, y)";
    let found = imports(Path::new("src"), Path::new("src/files/out.rs"), code);
    assert_eq!(found, BTreeSet::from(["", "Num", "cli", "jobs", "report", "z3"]));
}

#[test]
fn everything_in_src_is_on_a_floor() {
    for path in entries(&folder("src")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(FLOORS.contains(&name) || ["lib.rs", "main.rs"].contains(&name), "{name}");
    }
}

#[test]
fn no_import_runs_up_a_floor() {
    let src = folder("src");
    for floor in FLOORS {
        for (file, code) in sources(&src.join(floor)) {
            for module in imports(&src, &file, &code) {
                assert!(height(module) <= height(floor), "{} uses {module}", file.display());
            }
        }
    }
}

#[test]
fn what_the_verifier_trusts_uses_no_format_and_no_sample() {
    let src = folder("model/src");
    let lib = std::fs::read_to_string(src.join("lib.rs")).unwrap();
    let mut untrusted = BTreeSet::from(["format", "sampling", "released"]);
    for line in lib.lines() {
        let exported = ["pub use sampling::", "pub use released::"].map(|start| line.strip_prefix(start));
        untrusted.extend(exported.into_iter().flatten().flat_map(words).filter(|word| !word.is_empty()));
    }
    assert!(untrusted.contains("Estimate"));
    for trusted in ["numbers", "control", "rules", "costs", "arena", "erased"] {
        for (file, code) in sources(&src.join(trusted)) {
            assert_eq!(&imports(&src, &file, &code) & &untrusted, BTreeSet::new(), "{}", file.display());
        }
    }
}

#[test]
fn the_command_line_and_the_reports_are_not_generic_in_the_problem() {
    for (file, code) in [sources(&folder("src/cli")), sources(&folder("src/report"))].concat() {
        for name in ["Problem", "Format", "Catalogued", "Visitor", "Task"] {
            assert!(!code.contains(&format!(": {name}>")), "{} is generic in a {name}", file.display());
        }
        assert!(!names_after("crate::", &code).contains("problems"), "{} names a problem", file.display());
    }
}
