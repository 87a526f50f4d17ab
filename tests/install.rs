//! The README's example, in an empty crate, from each way of getting the library.

#[path = "support/scratch.rs"]
mod scratch;

use scratch::{Scratch, checkout};
use std::{fs, process::Command};

const PARTS: [&str; 4] = ["grammar-codegen", "grammar-macros", "grammar-runtime", "grammar-tables"];

fn runs_the_readme(scratch: &Scratch) {
    let readme = fs::read_to_string(checkout().join("README.md")).unwrap();
    let example =
        readme.split("```rust\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let printed = scratch.write("src/main.rs", example).cargo("run");
    assert!(printed.starts_with("(Sum ") && readme.contains(printed.trim()), "{printed}");
}

fn succeeds(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
#[ignore = "needs a git checkout, and tests its last commit"]
fn from_a_git_url() {
    runs_the_readme(&Scratch::with_dependencies(
        "from_git",
        "2024",
        "grammar = { git = 'file://CHECKOUT' }",
    ));
}

#[test]
#[ignore = "needs tar and the registry's index"]
fn from_the_packages() {
    let version = env!("CARGO_PKG_VERSION");
    let path = |name: &str| format!("{name} = {{ path = '{name}-{version}' }}");
    let dependencies =
        format!("{}\n[patch.crates-io]\n{}", path("grammar"), PARTS.map(path).join("\n"));
    let scratch = Scratch::with_dependencies("from_packages", "2024", &dependencies);
    succeeds(
        scratch.command("package --workspace --allow-dirty --no-verify").current_dir(checkout()),
    );
    for name in PARTS.into_iter().chain(["grammar"]) {
        let archive = scratch.target.join(format!("package/{name}-{version}.crate"));
        succeeds(Command::new("tar").arg("xzmf").arg(archive).current_dir(&scratch.root));
    }
    runs_the_readme(&scratch);
}
