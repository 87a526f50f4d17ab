//! The messages for ill-formed grammars. `OVERWRITE=1 cargo test --test ui` updates them.
//!
//! The programs share their build of this crate with the other tests, which `trybuild` cannot.

#[path = "support/scratch.rs"]
mod scratch;

use scratch::{Scratch, checkout};
use serde_json::Value;
use std::collections::BTreeMap;
use std::{env, fs};

#[test]
fn messages() {
    let (scratch, folder) = (Scratch::new("ui"), checkout().join("tests/ui"));
    let mut manifest = fs::read_to_string(scratch.root.join("Cargo.toml")).unwrap();
    let mut messages = BTreeMap::new();
    for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        if let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".rs") {
            scratch.write(&format!("tests/ui/{name}.rs"), fs::read(&path).unwrap());
            manifest += &format!("[[bin]]\nname = '{name}_ui'\npath = 'tests/ui/{name}.rs'\n");
            messages.insert(name.to_owned(), String::new());
        }
    }

    let command = "build --bins --keep-going --message-format json";
    let output = scratch.write("Cargo.toml", manifest).command(command).output().unwrap();
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let Value::Object(line) = serde_json::from_str(line).unwrap() else { continue };
        // Those without a place only sum the others up.
        if let Some(message) = line.get("message").filter(|it| it["spans"][0].is_object()) {
            let name = line["target"]["name"].as_str().unwrap().trim_end_matches("_ui");
            *messages.get_mut(name).unwrap() += message["rendered"].as_str().unwrap();
        }
    }

    for (name, text) in messages {
        let (path, text) =
            (folder.join(format!("{name}.stderr")), format!("{}\n", text.trim_end()));
        assert!(text.contains("error"), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        if env::var_os("OVERWRITE").is_some() {
            fs::write(&path, &text).unwrap();
        }
        assert!(fs::read_to_string(path).unwrap() == text, "{name} now gives:\n{text}");
    }
}
