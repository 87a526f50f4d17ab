//! Each module uses only those that its crate's `lib.rs` names before it.

use std::{fs, path::Path};

/// The top-level modules that the code under `path` names.
fn uses(path: &Path) -> Vec<String> {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .flat_map(|entry| uses(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let is_code = |line: &&str| !line.trim_start().starts_with("//") && !line.contains("$crate");
    let code = text.lines().filter(is_code);
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    // `crate::{a, b::c}` names two.
    let paths = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(list) => list.split(", ").collect(),
        None => vec![path],
    });
    let first_segment =
        |path: &str| path.chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect();
    paths.map(first_segment).collect()
}

#[test]
fn the_tables_have_no_circle() {
    check_floors("grammar-tables/src");
}

#[test]
fn the_runtime_has_no_circle() {
    check_floors("grammar-runtime/src");
}

#[test]
fn the_stages_have_no_circle() {
    check_floors("grammar-codegen/src");
}

fn check_floors(folder: &str) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let rows = root
        .lines()
        .filter_map(|line| line.strip_prefix("//   "))
        .filter(|row| !row.starts_with(' '));
    let order: Vec<&str> = rows.flat_map(|row| row.split_whitespace().skip(1)).collect();
    for entry in fs::read_dir(&source).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module != "lib" {
            let floor = order.iter().position(|&name| name == module).expect(module);
            for used in uses(&path) {
                assert!(order[..=floor].contains(&&*used), "`{module}` uses `{used}`");
            }
        }
    }
}
