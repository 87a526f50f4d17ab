//! Names, literals, ranges and token patterns.

use super::{Reader, Stream, rust};
use crate::finding::Check;
use crate::syntax::{EMPTY_LETTERS, Expr, Literal, Term};
use grammar_tables::Kind;
use proc_macro2::{Group, Spacing, Span, TokenStream, TokenTree};
use syn::Lit;

impl Reader<'_> {
    /// Reads at least one token, which is not a group.
    pub(super) fn terminal(&mut self, stream: &mut Stream) -> Expr {
        let span = stream.span();
        let read = self.single(stream).and_then(|first| match stream.sees(0, "..") {
            true => self.range(first, stream),
            false => Ok(first),
        });
        match read {
            Ok(term) => {
                let place = self.place(span);
                if let Term::Literal(Literal::Text { text, any_case: true }) = &term
                    && let Some(letter) = text.chars().find(|it| !it.is_ascii() && has_cases(*it))
                {
                    self.findings.report(Check::Case, place, || format!(
                        "only ASCII letters have cases here, so `{letter}` matches just as it is written; list its cases in a group, in a `#[token]` rule"
                    ));
                }
                term.at(place)
            }
            Err(message) => self.invalid(span, message, Vec::new()),
        }
    }

    fn single(&mut self, stream: &mut Stream) -> Result<Term, String> {
        let start = stream.at;
        stream.at += usize::from(stream.word(0).is_some());
        while stream.sees(0, "::") && stream.word(2).is_some() {
            stream.at += 3;
        }
        if let path @ [_, _, ..] = stream.since(start) {
            let text = path.iter().map(ToString::to_string).collect();
            return Ok(Term::Literal(Literal::Pattern {
                code: self.frame.rust.keep(path.iter().cloned().collect()),
                text,
                binder: None,
            }));
        }
        stream.at = start;
        let word = stream.word(0);
        match (word.as_deref(), stream.take()) {
            (Some("_"), _) => Ok(Term::Any),
            (Some(letter), _) if EMPTY_LETTERS.contains(&letter) => {
                self.frame.has_greek = true;
                Ok(Term::EMPTY)
            }
            (Some(word), _) => Ok(Term::Name(word.into())),
            (_, Some(TokenTree::Literal(token))) => {
                literal(token, self.document.options.input == Some(Kind::Bytes))
            }
            (_, Some(TokenTree::Punct(punct))) => Err(stray(&punct, stream)),
            _ => Err("expected a terminal".into()),
        }
    }

    fn range(&mut self, first: Term, stream: &mut Stream) -> Result<Term, String> {
        let is_inclusive = stream.eat("..=");
        while stream.eat(".") {}
        let has_end = matches!(stream.peek(0), Some(TokenTree::Literal(_) | TokenTree::Ident(_)));
        let last = if has_end { self.single(stream)? } else { Term::Any };
        match (first, last) {
            _ if !is_inclusive => Err("a range includes its end and is written with `..=`, as in `'a'..='z'`".into()),
            (Term::Literal(Literal::ByteRange(first, _)), Term::Literal(Literal::ByteRange(last, _))) => {
                Ok(Term::Literal(Literal::ByteRange(first, last)))
            }
            (Term::Literal(Literal::Chars(first, _)), Term::Literal(Literal::Chars(last, _))) => {
                Ok(Term::Literal(Literal::Chars(first, last)))
            }
            _ => Err("a range goes from one quoted character or byte to another, as in `'0'..='9'` or `0x00..=0x1f`".into()),
        }
    }

    /// Reads a pattern such as `[Token::Number(_)]`.
    pub(super) fn pattern(&mut self, group: &Group) -> Expr {
        let (code, span): (TokenStream, Span) =
            (rust::parenthesised(&group.stream()), group.span());
        if code.is_empty() {
            return self.invalid(
                span,
                "expected a pattern in the brackets, as in `[Token::Number(_)]`",
                Vec::new(),
            );
        }
        let text = pattern_text(&code);
        Term::Literal(Literal::Pattern { code: self.frame.rust.keep(code), text, binder: None })
            .at(self.place(span))
    }
}

fn has_cases(letter: char) -> bool {
    letter.to_lowercase().ne(letter.to_uppercase())
}

/// How tokens are spaced when printed is up to the compiler, and must not show.
pub(super) fn pattern_text(code: &TokenStream) -> String {
    let tidy = |text: &str| text.replace(" :: ", "::").replace('\n', " ");
    let (printed, mut text, mut open) =
        (format!("[{code}]"), String::new(), vec![code.clone().into_iter()]);
    let mut rest = &printed[..];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            // What is in a string stays as it is.
            Some(TokenTree::Literal(literal)) => {
                if let Some((before, after)) = rest.split_once(&literal.to_string()) {
                    (text, rest) = (format!("{text}{}{literal}", tidy(before)), after);
                }
            }
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    text + &tidy(rest)
}

/// A number is a byte if it is hexadecimal, or if the input is bytes and it is more than digits.
fn number(written: String, is_over_bytes: bool) -> Result<Term, String> {
    let bases = [("0x", 16), ("0o", 8), ("0b", 2)];
    let base =
        bases.into_iter().find_map(|(prefix, radix)| Some((written.strip_prefix(prefix)?, radix)));
    let has_type = written.contains(['u', 'i'])
        && written.ends_with(|it: char| it.is_ascii_digit() || it == 'e');
    let (digits, radix) = match base {
        Some(base @ (_, 16)) => base,
        _ if is_over_bytes && (base.is_some() || has_type) => base.unwrap_or((&written, 10)),
        _ => return Ok(Term::Name(written)),
    };
    match u8::from_str_radix(&digits.trim_end_matches("u8").replace('_', ""), radix) {
        Ok(byte) => Ok(Term::Literal(Literal::ByteRange(byte, byte))),
        Err(_) => Err(format!("`{written}` is not a byte; write a character as `'\\u{{…}}'`")),
    }
}

fn literal(token: proc_macro2::Literal, is_over_bytes: bool) -> Result<Term, String> {
    let written = token.to_string();
    if written.starts_with(|first: char| first.is_ascii_digit()) {
        return number(written, is_over_bytes);
    }
    let refusal = || format!("`{written}` is not a terminal; write a character or a string");
    let literal = Lit::new(token);
    let any_case = literal.suffix() == "i";
    if !any_case && !literal.suffix().is_empty() {
        let suffix = literal.suffix();
        return Err(format!(
            "`{suffix}` is stuck to the terminal; put a space before it (the only suffix is `i`, for any case)"
        ));
    }
    Ok(Term::Literal(match literal {
        Lit::Str(text) => Literal::Text { text: text.value(), any_case },
        Lit::ByteStr(bytes) => Literal::Bytes { bytes: bytes.value(), any_case },
        Lit::Char(char) if any_case => Literal::Text { text: char.value().into(), any_case },
        Lit::Byte(byte) if any_case => Literal::Bytes { bytes: vec![byte.value()], any_case },
        Lit::Char(char) => Literal::Chars(char.value(), char.value()),
        Lit::Byte(byte) => Literal::ByteRange(byte.value(), byte.value()),
        _ => return Err(refusal()),
    }))
}

/// The message for punctuation that means nothing here. It reads the rest of an operator.
fn stray(first: &proc_macro2::Punct, stream: &mut Stream) -> String {
    if first.as_char() == '\'' {
        let word = stream.take().map(|word| word.to_string()).unwrap_or_default();
        return format!("`'{word}` has no closing quote; write `\"{word}\"`");
    }
    if let (true, Some(name)) = (first.as_char() == '<' && stream.sees(1, ">"), stream.word(0)) {
        stream.at += 2;
        return format!("a name takes no angle brackets here; write `{name}`");
    }
    if let (true, Some(name)) =
        (first.as_char() == '=' && !stream.has_space_before(0), stream.word(0))
    {
        stream.at += 1;
        return format!(
            "`={name}` stands for bound text only in the `~(…)` that ends a token, as in `{name}:'#'+ ~(={name})`; for the character, write `'='`"
        );
    }
    let (mut text, mut spacing) = (first.to_string(), first.spacing());
    while let (Spacing::Joint, Some(TokenTree::Punct(next))) = (spacing, stream.peek(0)) {
        if matches!(next.as_char(), ';' | '|' | '\'') {
            break;
        }
        text.push(next.as_char());
        spacing = next.spacing();
        stream.at += 1;
    }
    match &text[..] {
        "/" => "alternatives are separated by `|`; for the character, write `'/'`".into(),
        "@" => "`@` needs a name, as in `at:@`; for the character, write `'@'`".into(),
        "," => "a sequence needs no commas; for the character, write `','`".into(),
        "?" | "*" | "+" => {
            format!("`{text}` has nothing before it to repeat; for the character, write `'{text}'`")
        }
        _ if text.len() == 1 => format!("`{text}` needs quotes to be a terminal; write `'{text}'`"),
        _ => format!("`{text}` needs quotes to be a terminal; write `\"{text}\"`"),
    }
}
