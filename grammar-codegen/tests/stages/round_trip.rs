//! Random grammars, printed in each notation with random layout, and read back.

use super::oracle::{Draw, Expr, Grammar, Verdict, all_inputs, name};
use super::{LENIENT, Language, try_compile};
use fastrand::Rng;
use grammar_codegen::internals::Notation::{self, Abnf, Bnf, Ebnf, Gbnf, Nltk, W3c};

struct Printer {
    notation: Notation,
    rng: Rng,
    has_escapes: bool,
    /// Rules are added for what the notation has no sign for.
    rules: Vec<Vec<Expr>>,
}

impl Printer {
    fn pick(&mut self, all: &[&'static str]) -> &'static str {
        all[self.rng.index(..all.len())]
    }

    /// What may stand between two elements.
    fn space(&mut self) -> &'static str {
        self.pick(match self.notation {
            Abnf => &[" ", "\t", "\n    ", " ; a \"note\n  "],
            Bnf | W3c => &[" ", "\t", "\n    ", " /* it's | a note */ "],
            Ebnf => &[" ", "\n", " (* a (* nested *) note; *) ", " // a note\n"],
            Nltk => &[" ", "\t", " \\\n  "],
            Gbnf => &[" ", "\t"],
        })
    }

    fn name(&self, rule: usize) -> String {
        if self.notation == Bnf { format!("<{}>", name(rule)) } else { name(rule) }
    }

    fn helper(&mut self, alternatives: Vec<Expr>) -> String {
        self.rules.push(alternatives);
        self.name(self.rules.len() - 1)
    }

    fn text(&mut self, text: &str) -> String {
        let escaped = text.chars().map(|it| format!("\\u{:04x}", u32::from(it)));
        let text =
            if self.has_escapes && self.rng.bool() { escaped.collect() } else { text.to_owned() };
        match (self.notation, self.rng.u8(..3)) {
            (Abnf, _) => format!("%s\"{text}\""),
            (Gbnf, _) | (_, 0) => format!("\"{text}\""),
            (_, 1) => format!("'{text}'"),
            _ => format!("“{text}”"),
        }
    }

    fn alternatives(&mut self, all: &[Expr]) -> String {
        let forbidden = if self.notation == Abnf { " / " } else { " | " };
        Vec::from_iter(all.iter().map(|it| self.expr(it))).join(forbidden)
    }

    fn expr(&mut self, expr: &Expr) -> String {
        let choice = |chars: &mut dyn Iterator<Item = char>| {
            Expr::Choice(chars.map(|it| Expr::Text(it.into())).collect())
        };
        match (expr, self.notation) {
            (Expr::Rule(rule), _) => self.name(*rule),
            (Expr::Text(text) | Expr::AnyCase(text), _) => self.text(text),
            (Expr::Range(first, last), Abnf) => format!("%x{:x}-{:X}", *first as u32, *last as u32),
            (Expr::Range(first, last), W3c | Gbnf | Bnf) => format!("[{first}-{last}]"),
            (Expr::Range(first, last), _) => self.expr(&choice(&mut (*first..=*last))),
            (Expr::Not(char), W3c | Gbnf) => format!("[^{char}]"),
            (Expr::Not(char), _) => {
                self.expr(&choice(&mut super::oracle::SYMBOLS.into_iter().filter(|it| it != char)))
            }
            (Expr::Sequence(items), _) if items.is_empty() => self.text(""),
            (Expr::Sequence(items), _) => {
                // `file` puts random space for each mark.
                Vec::from_iter(items.iter().map(|item| self.expr(item))).join("§")
            }
            (Expr::Choice(items), Nltk | Bnf) => self.helper(items.clone()),
            (Expr::Choice(items), _) => format!("({})", self.alternatives(items)),
            (Expr::Repeat(inner, min, max), _) => self.repeat(inner, *min, *max),
        }
    }

    fn repeat(&mut self, inner: &Expr, min: usize, max: Option<usize>) -> String {
        let most = max.map_or(String::new(), |max| max.to_string());
        let then = |rest| Expr::Sequence(vec![inner.clone(), rest]);
        match (self.notation, min, max) {
            (_, _, Some(0)) => self.text(""),
            (Abnf, ..) => format!("{min}*{most}({})", self.expr(inner)),
            (Gbnf, ..) => format!("({}){{{min},{most}}}", self.expr(inner)),
            (W3c, 0, None) => format!("({})*", self.expr(inner)),
            (Ebnf | Bnf, 0, None) => format!("{{ {} }}", self.expr(inner)),
            (Ebnf | Bnf, 0, Some(1)) => format!("[ {} ]", self.expr(inner)),
            (_, 0, None) => {
                self.helper(vec![then(Expr::Rule(self.rules.len())), Expr::Sequence(Vec::new())])
            }
            _ => {
                let more = then(Expr::Repeat(
                    Box::new(inner.clone()),
                    min.saturating_sub(1),
                    max.map(|max| max - 1),
                ));
                self.helper(
                    [more]
                        .into_iter()
                        .chain((min == 0).then(|| Expr::Sequence(Vec::new())))
                        .collect(),
                )
            }
        }
    }

    fn file(mut self) -> String {
        let (signs, ends): (&[_], &[_]) = match self.notation {
            Abnf => (&["="], &["\n", "\r\n\r\n"]),
            Ebnf => (&["=", "::=", "→", ":"], &[" ;\n", ".\n", "\n", "; "]),
            Nltk => (&["->"], &["\n", " # a note\n"]),
            Bnf | W3c | Gbnf => (&["::="], &["\n", "\n\n# a note\n"]),
        };
        let (sign, end, mut rule) = (self.pick(signs), self.pick(ends), 0);
        let mut text = String::from(if self.notation == Gbnf { "root ::= R0\n" } else { "" });
        while let Some(alternatives) = self.rules.get(rule).cloned() {
            text +=
                &format!("{} {sign} {}{end}", self.name(rule), self.alternatives(&alternatives));
            rule += 1;
        }
        let comma = if self.notation == Ebnf && self.rng.bool() { "," } else { "" };
        text.chars()
            .map(|char| if char == '§' { format!("{comma}{}", self.space()) } else { char.into() })
            .collect()
    }
}

#[test]
fn a_printed_grammar_reads_back_as_the_same_language() {
    let mut compared = 0;
    for seed in 0..900 {
        let (grammar, notation) =
            (Grammar::random(seed), Notation::ALL[seed as usize % Notation::ALL.len()]);
        let mut rng = Rng::with_seed(seed);
        let has_escapes = notation == Gbnf || (notation != Abnf && rng.bool());
        let text =
            Printer { notation, rng: rng.fork(), has_escapes, rules: grammar.0.clone() }.file();
        let options = format!(
            "{LENIENT} #[allow(start, words)] #[notation({})] #[escapes({has_escapes})]",
            notation.name()
        );
        let language = Language::of(try_compile(&options, Some(("g", text.as_bytes()))), &text);
        for input in
            all_inputs(2).into_iter().chain((3..8).map(|length| grammar.input(&mut rng, length)))
        {
            let is_sentence = grammar.verdict(&input) == Verdict::Accept;
            assert_eq!(language.accepts(&input), is_sentence, "{text} on {input:?}");
            compared += usize::from(is_sentence);
        }
    }
    assert!(compared > 3_000, "{compared}");
}
