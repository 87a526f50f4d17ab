//! The options, such as `#[start(Name)]`.

use super::{Reader, Stream, rust};
use crate::finding::{Check, Level, nearest, one_of};
use crate::syntax::{At, Example, Notation, Predicate};
use grammar_tables::{Engine, Kind};
use proc_macro2::{Delimiter, TokenTree};
use quote::ToTokens;
use syn::Lit;

/// Each option, and how it is written.
const OPTIONS: [(&str, &str); 26] = [
    ("start", "#[start(Name)]"),
    ("input", "#[input(bytes)]"),
    ("skip", "#[skip(Name)]"),
    ("file", "#[file(\"path\")]"),
    ("notation", "#[notation(abnf)]"),
    ("escapes", "#[escapes(true)]"),
    ("predicates", "#[predicates(\"this.strict()\" = false)]"),
    ("engine", "#[engine(cyk)]"),
    ("allow", "#[allow(unreachable)]"),
    ("warn", "#[warn(ambiguous)]"),
    ("deny", "#[deny(cycle)]"),
    ("accepts", "#[accepts(\"text\", \"more\")]"),
    ("rejects", "#[rejects(\"text\", \"more\")]"),
    ("explain", "#[explain]"),
    ("ignore_case", "#[ignore_case]"),
    ("recover", "#[recover]"),
    ("nodes", "#[nodes(Name, Other)]"),
    ("error_type", "#[error_type(Type)]"),
    ("state", "#[state(name: Type)]"),
    ("choose", "#[choose(ordered)]"),
    ("indent", "#[indent(Newline, Indent, Dedent)]"),
    ("nested", "#[nested]"),
    ("atomic", "#[atomic]"),
    ("token", "#[token]"),
    ("replace", "#[replace]"),
    ("label", "#[label(\"an expression\")]"),
];

pub(super) fn unknown(what: &str, word: &str, known: &[String]) -> String {
    match nearest(word, known.iter().map(String::as_str)) {
        Some(near) => format!("unknown {what} `{word}`; did you mean `{near}`?"),
        None => format!("unknown {what} `{word}`; expected {}", one_of(known)),
    }
}

impl Reader<'_> {
    /// Reads the inside of an attribute as an option.
    pub(super) fn option(&mut self, stream: &mut Stream) {
        let (span, written) = (stream.span(), stream.word(0).unwrap_or_default());
        let names = OPTIONS.map(|(name, _)| name);
        if !names.contains(&&*written) {
            self.error(span, unknown("option", &written, &names.map(String::from)));
        } else if self.frame.header.is_some() || self.has_rules() {
            self.error(span, format!("`{written}` is an option, and options come first, before the header and the rules"));
        }
        // A misspelt option still takes effect, or its absence would cause more errors.
        let meant = nearest(&written, names);
        let Some((name, usage)) = OPTIONS.into_iter().find(|&(name, _)| Some(name) == meant) else {
            return;
        };
        if !matches!(name, "allow" | "warn" | "deny" | "accepts" | "rejects")
            && self.options.contains(&written)
        {
            return self.error(span, format!("the option `{name}` is given twice; remove one"));
        }
        let arguments = stream
            .group(1, Delimiter::Parenthesis)
            .filter(|list| !list.is_done() && stream.peek(2).is_none());
        let is_read = match arguments {
            Some(mut arguments) => {
                self.arguments(name, &mut arguments).is_some() && arguments.is_done()
            }
            None => {
                matches!(name, "explain" | "ignore_case" | "recover" | "nodes")
                    && stream.peek(1).is_none()
            }
        };
        self.document.options.explain |= name == "explain";
        self.document.options.recovers |= name == "recover";
        self.document.options.ignores_case |= name == "ignore_case";
        if name == "nodes" {
            self.document.options.nodes.get_or_insert_default();
        }
        if !is_read && name == written {
            self.error(span, format!("`{name}` is written like this: `{usage}`"));
            self.document.is_partial |= matches!(name, "file" | "start" | "skip" | "indent");
        }
        self.options.push(written);
    }

    fn arguments(&mut self, option: &str, stream: &mut Stream) -> Option<()> {
        match option {
            "start" => {
                self.document.options.start = Some(self.name(stream)?);
                while stream.eat(",") && !stream.is_done() {
                    let further = self.name(stream)?;
                    self.document.options.further_starts.push(further);
                }
            }
            "nodes" => loop {
                let rule = self.name(stream)?;
                self.document.options.nodes.get_or_insert_default().push(rule);
                if !stream.eat(",") || stream.is_done() {
                    break;
                }
            },
            "accepts" | "rejects" => self.examples(option == "accepts", stream)?,
            "skip" => self.document.options.skip = Some(self.name(stream)?),
            "file" => loop {
                let file = self.string(stream)?;
                self.document.options.files.push(file);
                if !stream.eat(",") || stream.is_done() {
                    break;
                }
            },
            "choose" => {
                let order = self.keyword("order", stream, &["ordered"], String::from)?;
                self.document.options.ordered = order.map(|it| it.place);
            }
            "indent" => {
                let mut name = || self.name(stream).filter(|_| stream.eat(",") || stream.is_done());
                self.document.options.indent = Some([name()?, name()?, name()?]);
            }
            "error_type" => self.frame.error_type = Some(stream.rest()),
            "predicates" => self.predicates(stream)?,
            "state" => self.state(stream)?,
            "input" => self.input(stream),
            "notation" => {
                self.document.options.notation =
                    self.keyword("notation", stream, &Notation::ALL, Notation::name)?
            }
            "escapes" => {
                self.document.options.escapes =
                    self.keyword("value", stream, &[true, false], |it| it.to_string())?
            }
            "engine" => {
                let name = |engine| format!("{engine:?}").to_lowercase();
                self.document.options.engine = self.keyword(
                    "engine",
                    stream,
                    &[Engine::Cyk, Engine::Dense, Engine::Dfa, Engine::Ll1],
                    name,
                )?;
            }
            "allow" => self.levels(Level::Allow, stream)?,
            "warn" => self.levels(Level::Warn, stream)?,
            "deny" => self.levels(Level::Deny, stream)?,
            _ => return None,
        }
        Some(())
    }

    pub(super) fn name(&mut self, stream: &mut Stream) -> Option<At<String>> {
        let Some(value) = stream.word(0) else { return self.string(stream) };
        Some(At { value, place: self.place(stream.take()?.span()) })
    }

    pub(super) fn string(&mut self, stream: &mut Stream) -> Option<At<String>> {
        let TokenTree::Literal(literal) = stream.take()? else { return None };
        let place = self.place(literal.span());
        let Lit::Str(string) = Lit::new(literal) else { return None };
        Some(At { value: string.value(), place })
    }

    fn examples(&mut self, is_sentence: bool, stream: &mut Stream) -> Option<()> {
        loop {
            let TokenTree::Literal(literal) = stream.take()? else { return None };
            let place = self.place(literal.span());
            let bytes = match Lit::new(literal) {
                Lit::Str(text) => text.value().into(),
                Lit::ByteStr(bytes) => bytes.value(),
                _ => return None,
            };
            self.document.options.examples.push(Example { bytes, is_sentence, place });
            if !stream.eat(",") || stream.is_done() {
                return Some(());
            }
        }
    }

    fn predicates(&mut self, stream: &mut Stream) -> Option<()> {
        loop {
            let mut text = self.string(stream).filter(|_| stream.eat("="))?;
            text.value = text.value.trim().into();
            let value = self.keyword("value", stream, &[true, false], |it| it.to_string())?;
            if self.document.options.predicates.iter().any(|earlier| earlier.text == text) {
                self.findings.error(
                    text.place,
                    format!("the predicate {:?} has a value already; remove one", text.value),
                );
            } else {
                self.document
                    .options
                    .predicates
                    .push(Predicate { text, value: value.is_none_or(|it| it.value) });
            }
            if !stream.eat(",") || stream.is_done() {
                return Some(());
            }
        }
    }

    /// Reads one of `all`. The inner `None` is a word that was reported as unknown.
    fn keyword<T: Copy>(
        &mut self,
        what: &str,
        stream: &mut Stream,
        all: &[T],
        name: fn(T) -> String,
    ) -> Option<Option<At<T>>> {
        let (word, span) = (stream.word(0)?, stream.take()?.span());
        let names = all.iter().copied().map(name).collect::<Vec<_>>();
        if !names.contains(&word) {
            self.error(span, unknown(what, &word, &names));
        }
        let meant = nearest(&word, names.iter().map(String::as_str));
        let value = all.iter().zip(&names).find(|(_, name)| Some(name.as_str()) == meant);
        Some(value.map(|(&value, _)| At { value, place: self.place(span) }))
    }

    fn levels(&mut self, level: Level, stream: &mut Stream) -> Option<()> {
        loop {
            if let Some(At { value: check, place }) =
                self.keyword("check", stream, &Check::ALL, Check::name)?
                && self.findings.set_level(check, level).is_some_and(|before| before != level)
            {
                self.findings.error(
                    place,
                    format!("the check `{}` is given two levels; remove one", check.name()),
                );
            }
            if !stream.eat(",") || stream.is_done() {
                return Some(());
            }
        }
    }

    fn input(&mut self, stream: &mut Stream) {
        const KINDS: [(&str, Kind); 3] =
            [("str", Kind::Text), ("bytes", Kind::Bytes), ("words", Kind::Words)];
        // Types have capitals, so a lone small word that is nearly a kind is a misspelling.
        let word = stream
            .word(0)
            .filter(|word| stream.peek(1).is_none() && !word.contains(char::is_uppercase));
        let meant = word.as_deref().and_then(|word| match word {
            "text" | "string" | "chars" => Some("str"),
            _ => nearest(word, KINDS.map(|(name, _)| name)),
        });
        let kind = KINDS.into_iter().find(|&(name, _)| Some(name) == meant);
        if let (Some(word), Some((name, _))) = (word, kind)
            && word != name
        {
            self.error(stream.span(), format!("unknown input `{word}`; did you mean `{name}`?"));
        }
        let (span, code) = (stream.span(), rust::parenthesised(&stream.rest()));
        if kind.is_none() {
            let mut ty = rust::parse(&code).unwrap_or_else(|| {
                self.error(span, "the input is `str`, `bytes`, `words` or the type of your tokens");
                syn::parse_quote!(())
            });
            self.frame.lifetimes.extend(rust::free_lifetimes(&mut ty));
            self.frame.written_token_type = Some(ty.to_token_stream());
            rust::elide_lifetimes(&mut ty);
            self.frame.token_type = Some(ty.to_token_stream());
        }
        self.document.options.input = Some(kind.map_or(Kind::Tokens, |(_, kind)| kind));
    }
}
