//! What the edits of a recovery make of an input.

use grammar_runtime::{Edit, Error};

/// Some text for what a message calls a terminal. That of a range is its first.
fn spelt(what: &str) -> String {
    let quoted = what.split("..=").next().unwrap().trim_end_matches('i');
    match &quoted[1..quoted.len() - 1] {
        code if code.starts_with("\\u") => {
            char::from_u32(u32::from_str_radix(&code[3..code.len() - 1], 16).unwrap())
                .unwrap()
                .into()
        }
        "\\0" => "\0".into(),
        "\\n" => "\n".into(),
        text => text.replace("\\", ""),
    }
}

/// `input` after the repairs, with `gap` on both sides of each. A token is spelt as its name.
pub fn repaired(input: &str, errors: &[Error], gap: &str) -> String {
    let (mut text, mut done) = (String::new(), 0);
    for edit in errors.iter().flat_map(Error::repair) {
        let (span, new) = match edit {
            Edit::Insert { at, what } if what.starts_with(char::is_alphabetic) => {
                (*at..*at, what.to_string())
            }
            Edit::Insert { at, what } => (*at..*at, spelt(what)),
            Edit::Delete(span) => (span.clone(), String::new()),
        };
        text.extend([&input[done..span.start], gap, &new, gap]);
        done = span.end;
    }
    text + &input[done..]
}
