//! Crates that use `grammar` as a user's would, built by Cargo in a folder of their own.

#![allow(dead_code)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Scratch {
    pub name: String,
    pub root: PathBuf,
    /// Shared, so that dependencies are built once.
    pub target: PathBuf,
}

/// The folder of the `grammar` package.
pub fn checkout() -> &'static Path {
    let has_runtime = |folder: &&Path| folder.join("grammar-runtime").is_dir();
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().find(has_runtime).unwrap()
}

/// The folder of the workspace that this code is built in.
fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .find(|folder| folder.join("Cargo.lock").is_file())
        .unwrap()
}

impl Scratch {
    /// A crate of edition 2024 that depends on `grammar`.
    pub fn new(name: &str) -> Self {
        Self::with_dependencies(name, "2024", "grammar = { path = 'CHECKOUT' }")
    }

    /// A crate that can hold its trees to their grammars, and the items that its `main.rs` needs for that.
    pub fn with_derivation_check(name: &str) -> (Self, String) {
        let dependencies = "grammar = { path = 'CHECKOUT' }\nproc-macro2 = '1'\n\
            syn = { version = '2', default-features = false, features = ['parsing'] }";
        let items = format!(
            "extern crate grammar as grammar_runtime; #[path = {:?}] mod derivation; use derivation::Checked;",
            checkout().join("tests/support/derivation.rs")
        );
        (Self::with_dependencies(name, "2024", dependencies), items)
    }

    /// In `dependencies`, `CHECKOUT` stands for the folder of the `grammar` package.
    pub fn with_dependencies(name: &str, edition: &str, dependencies: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch");
        let scratch =
            Self { name: name.into(), root: folder.join(name), target: folder.join("target") };
        let _ = fs::remove_dir_all(&scratch.root);
        let dependencies = dependencies.replace("CHECKOUT", checkout().to_str().unwrap());
        let package = format!("name = '{name}'\nversion = '0.0.0'\nedition = '{edition}'");
        scratch.write(
            "Cargo.toml",
            format!("[workspace]\n[package]\n{package}\n[dependencies]\n{dependencies}\n"),
        );
        // The same versions as the checkout's, which are downloaded already.
        scratch.write("Cargo.lock", fs::read(workspace().join("Cargo.lock")).unwrap());
        scratch
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.root.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    /// `cargo`, with `arguments` split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command
            .args(arguments.split(' '))
            .envs([("CARGO_TERM_QUIET", "true"), ("CARGO_TERM_COLOR", "never")]);
        command
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", &self.target)
            .env_remove("RUSTFLAGS");
        // A test builds once and is in a hurry. A benchmark measures Cargo's defaults.
        if cfg!(debug_assertions) {
            command.envs([("CARGO_INCREMENTAL", "0"), ("CARGO_PROFILE_DEV_DEBUG", "false")]);
        }
        command
    }

    /// Runs `cargo`, which must succeed without a word of warning, and returns what it printed.
    pub fn cargo(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(
            status.success() && stderr.is_empty(),
            "{}: {}",
            self.name,
            String::from_utf8_lossy(&stderr)
        );
        String::from_utf8(stdout).unwrap()
    }

    /// Runs `cargo`, which must fail, and returns its messages.
    pub fn refusal(&self, arguments: &str) -> String {
        let Output { status, stderr, .. } = self.command(arguments).output().unwrap();
        assert!(!status.success(), "{} was not refused", self.name);
        String::from_utf8(stderr).unwrap()
    }

    pub fn binary(&self, profile: &str) -> PathBuf {
        self.target.join(profile).join(&self.name).with_extension(std::env::consts::EXE_EXTENSION)
    }
}
