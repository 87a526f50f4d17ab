//! Each module uses only those that its crate's `lib.rs` names before it, and no files use each
//! other in a circle.

mod files;

use files::{Files, Route};
use std::collections::{BTreeMap, BTreeSet};
use std::{fs, path::Path};

#[test]
fn the_tables_have_no_circle() {
    check("grammar-tables/src");
}

#[test]
fn the_runtime_has_no_circle() {
    check("grammar-runtime/src");
}

#[test]
fn the_stages_have_no_circle() {
    check("grammar-codegen/src");
}

#[test]
fn a_circle_through_an_export_and_a_method_is_found() {
    let source = Path::new(env!("CARGO_TARGET_TMPDIR")).join("circle");
    fs::create_dir_all(&source).unwrap();
    for (name, code) in [
        ("lib.rs", "mod a;\nmod b;\npub use a::A;"),
        ("a.rs", "pub struct A;\nfn call() { A.method() }"),
        ("b.rs", "use crate::{A};\nimpl A {\n    pub fn method(self) {}\n}"),
    ] {
        fs::write(source.join(name), code).unwrap();
    }
    assert_eq!(circles(&Files::read(&source)), ["a uses b", "b uses a"]);
}

fn check(folder: &str) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let rows = root.lines().filter_map(|line| line.strip_prefix("//   "));
    let rows = rows.filter(|row| !row.starts_with(' '));
    let order = Vec::from_iter(rows.flat_map(|row| row.split_whitespace().skip(1)));
    let floor = |name: &String| order.iter().position(|it| it == name).expect(name);

    let files = Files::read(&source);
    for module in files.modules().filter(|module| !module.is_empty()) {
        for used in files.used_by(module).iter().filter(|used| !used.is_empty()) {
            assert!(floor(&used[0]) <= floor(&module[0]), "{module:?} uses {used:?}");
        }
    }
    assert_eq!(circles(&files), [""; 0]);
}

/// Each use of a file that leads back to its user.
fn circles(files: &Files) -> Vec<String> {
    let uses = BTreeMap::from_iter(files.modules().map(|it| (it, files.used_by(it))));
    let leads = |from: &Route, to: &Route| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
        while let Some(next) = pending.pop() {
            pending.extend(uses[next].iter().filter(|&it| seen.insert(it)));
        }
        seen.contains(to)
    };
    let pairs = uses.iter().flat_map(|(&user, all)| all.iter().map(move |used| (user, used)));
    let within = pairs.filter(|(user, used)| leads(used, user));
    within.map(|(user, used)| format!("{} uses {}", user.join("/"), used.join("/"))).collect()
}
