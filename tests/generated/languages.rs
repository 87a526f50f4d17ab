//! Seeded grammars with actions, shaped as people write them, and sentences of them.
//!
//! Most terminals stand in one place only, so most of the grammars have no conflict.

use crate::draw::Draw;
use fastrand::Rng;
use std::fmt::{self, Display};

/// The text of each terminal. Under a lexer and over words, every third matches in any case.
const WORDS: [&str; 48] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ":",
    "=",
    "+",
    "-",
    "*",
    "/",
    "<",
    ">",
    "!",
    "&",
    "|",
    "^",
    "~",
    "@",
    "%",
    "?",
    "all",
    "but",
    "case",
    "do",
    "else",
    "for",
    "goto",
    "has",
    "in",
    "join",
    "key",
    "let",
    "match",
    "not",
    "or",
    "pub",
    "quite_a_long_keyword",
    "ref",
    "some",
    "then",
    "use",
    "var",
    "where",
    "yes",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Text,
    /// Text with `#[skip]` and atomic rules.
    Spaced,
    /// Text with `#[token]`.
    Lexed,
    Bytes,
    Words,
    /// The type `Token` of the program.
    Tokens,
}

#[derive(Clone)]
enum Item {
    Terminal(usize),
    Rule(usize),
    /// The untyped rule `Name`, or the rule `Number`, whose action fails on some.
    Name,
    Number,
    Group(Vec<Item>),
    /// A choice whose branches all have the same type.
    Choice(Vec<Item>),
    Repeat(Box<Item>, &'static str),
    /// A list with its separator, and whether that may come last.
    List(Box<Item>, usize, bool),
    /// The use of a rule with parameters, between two terminals.
    Bracketed(usize, Box<Item>, usize),
    /// `Spanned` or `Slice`.
    Wrapped(&'static str, Box<Item>),
}

#[derive(Clone, Default)]
struct Alternative {
    level: &'static str,
    /// Each with whether it is bound.
    items: Vec<(Item, bool)>,
    has_action: bool,
    has_span: bool,
}

pub struct Language {
    pub input: Input,
    pub recovers: bool,
    /// The first alternative of each rule uses only later rules.
    rules: Vec<Vec<Alternative>>,
}

struct Designer {
    rng: Rng,
    rules: usize,
    unused: Vec<usize>,
}

impl Designer {
    fn terminal(&mut self) -> usize {
        self.unused
            .pop()
            .filter(|_| self.rng.u8(..40) > 0)
            .unwrap_or_else(|| self.rng.index(..WORDS.len()))
    }

    fn word(&mut self) -> Item {
        Item::Terminal(self.terminal())
    }

    /// An item that uses the rules from `first` on.
    fn item(&mut self, first: usize, depth: usize) -> Item {
        let inner = |this: &mut Self| Box::new(this.item(first, depth - 1));
        let marked = |this: &mut Self| Box::new(Item::Group(vec![this.word(), *inner(this)]));
        match self.rng.index(..if depth == 0 { 8 } else { 18 }) {
            0..5 if first < self.rules => Item::Rule(self.rng.index(first..self.rules)),
            0..6 => Item::Name,
            6..8 => Item::Number,
            8 | 9 => Item::Repeat(marked(self), "?"),
            10 => Item::Repeat(marked(self), ["*", "+", "{1,2}"][self.rng.index(..3)]),
            11 if first < self.rules => {
                let pair = Item::Group(vec![
                    Item::Number,
                    self.word(),
                    Item::Rule(self.rng.index(first..self.rules)),
                ]);
                Item::List(Box::new(pair), self.terminal(), self.rng.bool())
            }
            11 | 12 => Item::List(inner(self), self.terminal(), self.rng.bool()),
            13 => Item::Bracketed(self.terminal(), inner(self), self.terminal()),
            14 => Item::Wrapped(["Spanned", "Slice"][self.rng.index(..2)], inner(self)),
            15 => Item::Choice(vec![
                self.word(),
                Item::Group(vec![self.word(), self.word()]),
                Item::Name,
            ]),
            16 => Item::Group(vec![Item::Name, self.word(), *inner(self)]),
            _ => Item::Repeat(Box::new(self.word()), ["?", "+"][self.rng.index(..2)]),
        }
    }

    fn alternative(&mut self, items: Vec<Item>) -> Alternative {
        let mut bind = |item| {
            let odds = if let Item::Terminal(_) = item { 1 } else { 7 };
            (item, self.rng.u8(..8) < odds)
        };
        let items = items.into_iter().map(&mut bind).collect();
        Alternative { level: "", items, has_action: true, has_span: self.rng.u8(..4) == 0 }
    }

    /// Adds some alternatives of a common shape to those of `rule`.
    fn extend(&mut self, rule: usize, alternatives: &mut Vec<Alternative>) {
        let own = || Item::Rule(rule);
        let shapes = match self.rng.index(..8) {
            0 => vec![vec![own(), self.word(), self.item(0, 1), self.word()]],
            1 => {
                let prefix = [self.word(), self.item(0, 1)];
                [0, 1]
                    .map(|_| {
                        [&prefix[..], &[self.word(), self.item(rule + 1, 1), self.word()]].concat()
                    })
                    .into()
            }
            2 => {
                let otherwise = Item::Repeat(Box::new(Item::Group(vec![self.word(), own()])), "?");
                let is_alone =
                    alternatives.iter().all(|it| !matches!(it.items[0].0, Item::Rule(_)));
                Vec::from_iter(
                    is_alone.then(|| vec![self.word(), Item::Name, self.word(), own(), otherwise]),
                )
            }
            3 => {
                let items = [self.word(), Item::Rule(self.rng.index(..self.rules)), self.word()];
                let items = items.into_iter().map(|item| (item, false)).collect();
                return alternatives.push(Alternative { items, ..Alternative::default() });
            }
            _ => vec![vec![self.word(), self.item(0, 2), self.word()]],
        };
        alternatives
            .extend(shapes.into_iter().map(|items| self.alternative(items)).collect::<Vec<_>>());
    }

    fn operators(&mut self, rule: usize) -> Vec<Alternative> {
        let own = || Item::Rule(rule);
        let levels = self.rng.index(1..7);
        let level = |_| {
            let (level, items) = match self.rng.index(..12) {
                0 | 1 => ("#[right]", vec![self.word(), own()]),
                2 => ("#[left]", vec![own(), self.word()]),
                3 => ("#[nonassoc]", vec![own(), self.word(), own()]),
                4 => ("#[right]", vec![own(), self.word(), own(), self.word(), own()]),
                5 => (
                    "#[right]",
                    vec![
                        self.word(),
                        own(),
                        Item::Repeat(Box::new(Item::Group(vec![self.word(), own()])), "?"),
                    ],
                ),
                6 => ("#[right]", vec![own(), self.word(), own()]),
                _ => ("#[left]", vec![own(), Item::Choice(vec![self.word(), self.word()]), own()]),
            };
            Alternative { level, ..self.alternative(items) }
        };
        (0..levels).map(level).collect()
    }

    fn rule(&mut self, rule: usize, has_operators: bool) -> Vec<Alternative> {
        let first = match self.rng.index(..4) {
            0 if has_operators => vec![Item::Number],
            _ => vec![self.word(), self.item(rule + 1, 1), self.word()],
        };
        let mut alternatives = vec![self.alternative(first)];
        if has_operators {
            let group = vec![self.word(), Item::Rule(self.rng.index(..=rule)), self.word()];
            alternatives.push(self.alternative(group));
            alternatives.extend(self.operators(rule));
            return alternatives;
        }
        // Each rule uses the next, so that all are reached.
        if rule + 1 < self.rules {
            let items = vec![self.word(), Item::Rule(rule + 1), self.word()];
            alternatives.push(self.alternative(items));
        }
        (0..self.rng.index(1..3)).for_each(|_| self.extend(rule, &mut alternatives));
        if rule > 0 && self.rng.u8(..5) == 0 {
            alternatives.push(self.alternative(Vec::new()));
        }
        alternatives
    }
}

impl Language {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut unused = Vec::from_iter(0..WORDS.len());
        (1..unused.len()).for_each(|last| unused.swap(last, rng.index(..=last)));
        let (rules, has_operators, recovers) = (rng.index(2..4), rng.bool(), rng.u8(..8) == 0);
        let inputs = [
            Input::Lexed,
            Input::Spaced,
            Input::Text,
            Input::Lexed,
            Input::Tokens,
            Input::Bytes,
            Input::Words,
        ];
        let mut designer = Designer { rng, rules, unused };
        let rules = (0..rules)
            .map(|rule| designer.rule(rule, has_operators && rule + 1 == rules))
            .collect();
        Self { input: inputs[seed as usize % inputs.len()], recovers, rules }
    }

    /// A sentence, and copies of it with a token deleted, inserted or replaced, and cut short.
    pub fn inputs(&self, rng: &mut Rng) -> Vec<String> {
        let mut tokens = Vec::new();
        self.derive(&Item::Rule(0), rng.index(2..6), rng, &mut tokens);
        let mut all = vec![tokens.clone(); 5];
        let at = rng.index(..tokens.len());
        all[1].remove(at);
        all[2].insert(at, tokens[rng.index(..tokens.len())].clone());
        all[3][at] = self.spelling(rng.index(..WORDS.len()), rng);
        all[4].truncate(at);
        all.iter()
            .map(|tokens| tokens.iter().map(|token| format!("{token}{}", self.gap(rng))).collect())
            .collect()
    }

    fn gap(&self, rng: &mut Rng) -> &'static str {
        match self.input {
            Input::Text | Input::Bytes => "",
            Input::Words | Input::Tokens => " ",
            Input::Spaced => ["", "", " ", "\n                    ", "# é\n"][rng.index(..5)],
            Input::Lexed => {
                [" ", " ", "\u{2003}", "\n                    ", " # é\n"][rng.index(..5)]
            }
        }
    }

    fn spelling(&self, terminal: usize, rng: &mut Rng) -> String {
        let is_any_case =
            terminal.is_multiple_of(3) && matches!(self.input, Input::Lexed | Input::Words);
        if is_any_case && rng.bool() {
            WORDS[terminal].to_uppercase()
        } else {
            WORDS[terminal].into()
        }
    }

    fn derive(&self, item: &Item, depth: usize, rng: &mut Rng, tokens: &mut Vec<String>) {
        let mut all = |items: &[&Item], rng: &mut Rng| {
            items.iter().for_each(|it| self.derive(it, depth, rng, tokens))
        };
        match item {
            Item::Terminal(terminal) => tokens.push(self.spelling(*terminal, rng)),
            Item::Name if matches!(self.input, Input::Words | Input::Tokens) => {
                tokens.push("X".into())
            }
            Item::Name => {
                tokens.push(["X", "XÉ", "Z_Z_Z_Z_Z_Z_Z_Z_Z_Z_Z_Z"][rng.index(..3)].into())
            }
            Item::Number => tokens.push(if rng.u8(..30) == 0 { "256" } else { "42" }.into()),
            Item::Rule(rule) => {
                let alternatives = &self.rules[*rule];
                let chosen = if depth == 0 || tokens.len() > 60 {
                    0
                } else {
                    rng.index(..alternatives.len())
                };
                for (item, _) in &alternatives[chosen].items {
                    self.derive(item, depth.saturating_sub(1), rng, tokens);
                }
            }
            Item::Group(items) => all(&Vec::from_iter(items), rng),
            Item::Choice(items) => all(&[&items[rng.index(..items.len())]], rng),
            Item::Repeat(item, sign) => {
                let count =
                    rng.index(usize::from(!"?*".contains(sign))..if *sign == "?" { 2 } else { 3 });
                all(&vec![&**item; count], rng);
            }
            Item::List(item, separator, may_trail) => {
                let length = 1 + 2 * rng.index(..3) + usize::from(*may_trail && rng.bool());
                all(&[item, &Item::Terminal(*separator)].repeat(3)[..length], rng);
            }
            Item::Bracketed(open, item, close) => {
                let inside = vec![&**item; rng.index(..2)];
                all(
                    &[&[&Item::Terminal(*open)], &inside[..], &[&Item::Terminal(*close)]].concat(),
                    rng,
                );
            }
            Item::Wrapped(_, item) => all(&[item], rng),
        }
    }

    fn terminal(&self, word: &str) -> String {
        let is_any_case = WORDS.iter().step_by(3).any(|it| *it == word)
            && matches!(self.input, Input::Lexed | Input::Words);
        match self.input {
            Input::Tokens => format!("[Token({word:?})]"),
            _ => format!("{word:?}{}", if is_any_case { "i" } else { "" }),
        }
    }

    fn notation(&self, item: &Item) -> String {
        let terminal = |terminal: &usize| self.terminal(WORDS[*terminal]);
        let joined = |items: &[Item], between| {
            Vec::from_iter(items.iter().map(|it| self.notation(it))).join(between)
        };
        match item {
            Item::Terminal(own) => terminal(own),
            Item::Rule(rule) => format!("R{rule}"),
            Item::Name => "Name".into(),
            Item::Number => "Number".into(),
            Item::Group(items) => format!("({})", joined(items, " ")),
            Item::Choice(items) => format!("({})", joined(items, " | ")),
            Item::Repeat(item, sign) => format!("({}{sign})", self.notation(item)),
            Item::List(item, separator, may_trail) => {
                format!(
                    "({}+ {} {})",
                    self.notation(item),
                    if *may_trail { "%%" } else { "%" },
                    terminal(separator)
                )
            }
            Item::Bracketed(open, item, close) => format!(
                "Bracketed<{}, {}, {}>",
                terminal(open),
                self.notation(item),
                terminal(close)
            ),
            Item::Wrapped(name, item) => format!("{name}<{}>", self.notation(item)),
        }
    }

    /// The options and the rules that go with its kind of input.
    fn lexical_parts(&self) -> (&'static str, &'static str) {
        match self.input {
            Input::Text => (
                "",
                r"Name -> 'X'..='Z' (char::is_uppercase | '_')*;
                  Number: u8 -> text:'0'..='9'+ =>? { number(log, text) };",
            ),
            Input::Bytes => (
                "#[input(bytes)]",
                r"Name -> 'X'..='Z' ('X'..='Z' | '_' | 0x80..=0xff)*;
                  Number: u8 -> text:'0'..='9'+ =>? { number(log, text) };",
            ),
            Input::Spaced => (
                "#[skip(Gap)]",
                r"#[atomic] Name -> 'X'..='Z' (char::is_uppercase | '_')*;
                  #[atomic] Number: u8 -> text:'0'..='9'+ =>? { number(log, text) };
                  Gap -> ' ' | '\n' | '#' ~'\n';",
            ),
            Input::Lexed => (
                "#[skip(Gap)]",
                r#"#[token] Name -> char::is_xid_start char::is_xid_continue*;
                   #[token] Number: u8 -> text:'0'..='9'+ (".e" '0')? =>? { number(log, text) };
                   Gap -> char::is_whitespace | '#' !'\n'*;"#,
            ),
            Input::Words => (
                "#[input(words)]",
                r#"Name -> 'X';
                   Number: u8 -> word:"42" =>? { number(log, word.as_ref()) }
                               | "256" =>? { number(log, "256") };"#,
            ),
            // The token `yes` matches two patterns.
            Input::Tokens => (
                "#[input(Token<'input>)]",
                r#"Name -> [Token("X" | "yes")];
                   Number: u8 -> [Token(text @ ("42" | "256"))] =>? { number(log, text) };"#,
            ),
        }
    }
}

impl Display for Language {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (options, lexical_rules) = self.lexical_parts();
        write!(
            out,
            "#[allow(unreachable, duplicate, cycle, parentheses, longest, level, shadowed)] #[explain] #[state(log: Log)] {options}"
        )?;
        write!(out, "{}", if self.recovers { "#[recover]" } else { "" })?;
        for (rule, alternatives) in self.rules.iter().enumerate() {
            write!(out, "\nR{rule}: Shown ->")?;
            for (position, Alternative { level, items, has_action, has_span }) in
                alternatives.iter().enumerate()
            {
                write!(out, "{} {level}", if position > 0 { "\n    |" } else { "" })?;
                let mut shown = String::new();
                for (number, (item, is_bound)) in items.iter().enumerate() {
                    // An action cannot print a word, as it does not know its type.
                    let is_printable =
                        self.input != Input::Words || matches!(item, Item::Rule(_) | Item::Number);
                    if *is_bound && is_printable {
                        write!(out, " x{number}:")?;
                        shown += &format!("x{number}, ");
                    }
                    write!(out, " {}", self.notation(item))?;
                }
                if *has_action {
                    let (binding, span) = if *has_span { ("at:@", "at") } else { ("", "") };
                    write!(
                        out,
                        " {binding} => {{ note(log, \"{rule}.{position}\", &({shown}{span})) }}"
                    )?;
                }
            }
            if self.recovers && rule == 1 {
                write!(out, " | #[error] at:@ => {{ note(log, \"wrong\", &at) }}")?;
            }
            write!(out, ";")?;
        }
        write!(
            out,
            "\nBracketed<Open, X, Close>: Option<X> -> Open inside:X? Close; {lexical_rules}"
        )
    }
}
