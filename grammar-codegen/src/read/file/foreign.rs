//! What in a file is in no notation that is read here.

use super::cursor::Fault;

struct Format {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line, without the space around it, gives the format away.
    is_typical: fn(&str) -> bool,
    advice: &'static str,
}

const FORMATS: [Format; 4] = [
    Format {
        name: "yacc or Bison",
        extensions: &[],
        is_typical: |line| line.starts_with("%%") || line.starts_with("%token"),
        advice: "keep only the rules between the `%%` lines, without their actions",
    },
    Format {
        name: "ANTLR",
        extensions: &["g4"],
        is_typical: |line| {
            let words = line.trim_end_matches(';').split_whitespace().collect::<Vec<_>>();
            line.ends_with(';')
                && matches!(words[..], ["grammar", _] | ["lexer" | "parser", "grammar", _])
        },
        advice: if cfg!(feature = "antlr") {
            "it is only read if all the files are ANTLR's, and no `#[notation]` is given"
        } else {
            "turn on the feature `antlr` of the `grammar` crate to read it, with `features = [\"antlr\"]` in Cargo.toml"
        },
    },
    Format {
        name: "Lark",
        extensions: &["lark"],
        is_typical: |line| {
            let is_marked = line.strip_prefix(['?', '!']).and_then(|rest| rest.split_once(':'));
            line.starts_with("%import")
                || line.starts_with("%ignore")
                || is_marked.is_some_and(|(name, _)| {
                    name.chars().all(|it| it.is_alphanumeric() || it == '_')
                })
        },
        advice: "write its rules in `grammar!`, with `#[token]` for its terminals and `#[skip]` for `%ignore`",
    },
    Format {
        name: "pest",
        extensions: &["pest"],
        is_typical: |line| {
            let body = line.split_once('=').map_or("", |(_, body)| body.trim_start());
            ["_{", "@{", "${", "!{"].iter().any(|it| body.starts_with(it))
                || (body.starts_with('{') && body.contains(" ~ "))
        },
        advice: "its choices are ordered, so write rules for the same language in `grammar!`",
    },
];

fn fault(format: &Format, at: usize) -> Fault {
    Fault {
        at,
        message: format!(
            "this is a grammar for {}, which is not read; {}",
            format.name, format.advice
        ),
    }
}

pub fn by_extension(extension: &str) -> Option<Fault> {
    FORMATS
        .iter()
        .find(|format| format.extensions.contains(&extension))
        .map(|format| fault(format, 0))
}

pub fn by_content(text: &str) -> Option<Fault> {
    lines(text).find_map(|(at, line)| {
        FORMATS
            .iter()
            .find(|format| (format.is_typical)(line.trim()))
            .map(|format| fault(format, at))
    })
}

/// Each line, with its offset.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n')
        .scan(0, |at, line| Some((std::mem::replace(at, *at + line.len()), line)))
}

/// `text` with spaces in place of the footers and headers of an RFC's pages.
pub fn without_page_breaks(text: &str) -> String {
    let mut is_after_footer = false;
    let blanked = lines(text).map(|(_, line)| {
        let (own, page) = (line.trim(), line.trim().rsplit_once("  [Page "));
        let is_footer = page
            .and_then(|(_, rest)| rest.strip_suffix(']'))
            .is_some_and(|it| it.parse::<u32>().is_ok());
        let is_header =
            is_after_footer && (own.starts_with("RFC ") || own.starts_with("Internet-Draft"));
        is_after_footer = is_footer || (is_after_footer && own.is_empty());
        if is_footer || is_header { " ".repeat(line.len() - 1) + "\n" } else { line.into() }
    });
    blanked.collect()
}
