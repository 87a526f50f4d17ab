//! The terminals of a grammar, and the sets of symbols that they are strings of.

use super::Pattern;
use crate::base::{bitset::ClassSet, ranges::RangeSet};
use grammar_tables::hash::Map;
use grammar_tables::{Alphabet, Class, Kind, SkipRules};

grammar_tables::index! {
    /// A string of one or more symbols.
    pub struct TerminalId;
    /// A set of symbols, of which a terminal takes one.
    pub struct SymbolId;
}

/// The terminals of a grammar.
pub struct Lexicon {
    pub alphabet: Alphabet,
    pub terminals: Vec<Terminal>,
    pub symbols: Vec<Symbol>,
    /// For tokens: what each class from `Class::NAMED` on matches.
    pub patterns: Vec<Pattern>,
    /// For `#[token]`: the terminal here that stands for each one as written.
    pub lexemes: Map<TerminalId, TerminalId>,
    /// What tells the kinds of skipped text apart, once the grammar is checked.
    pub skip_rules: Option<SkipRules>,
}

pub struct Terminal {
    pub symbols: Vec<SymbolId>,
    /// The terminal in the macro's notation.
    pub text: String,
}

pub struct Symbol {
    pub classes: RangeSet,
    /// The symbol in the macro's notation.
    pub text: String,
}

impl Lexicon {
    /// The lexicon in which each of `symbols` is the terminal with its number.
    pub fn of_symbols(symbols: Vec<Symbol>, alphabet: Alphabet) -> Self {
        let terminal = |(symbol, id): (&Symbol, u32)| Terminal {
            symbols: vec![SymbolId(id)],
            text: symbol.text.clone(),
        };
        Self {
            alphabet,
            terminals: symbols.iter().zip(0..).map(terminal).collect(),
            symbols,
            patterns: Vec::new(),
            lexemes: Map::default(),
            skip_rules: None,
        }
    }

    /// Some input that is made of `classes`.
    pub fn example(&self, classes: &[Class]) -> String {
        let alphabet = &self.alphabet;
        let value = |&class: &Class| {
            let printable = (b'a'..=b'z')
                .chain(b' '..=b'~')
                .find(|&byte| alphabet.class_of_byte(byte) == class);
            printable.map(u32::from).or_else(|| {
                alphabet.intervals.iter().find(|it| it.class == class).map(|it| it.first)
            })
        };
        let names = || {
            classes
                .iter()
                .map(|&class| if class == Class::OTHER { "_" } else { alphabet.name(class) })
                .collect::<Vec<_>>()
                .join(" ")
        };
        match alphabet.kind {
            Kind::Text => format!(
                "{:?}",
                classes.iter().filter_map(value).filter_map(char::from_u32).collect::<String>()
            ),
            Kind::Bytes => format!(
                "\"{}\"",
                classes
                    .iter()
                    .filter_map(value)
                    .map(|byte| byte as u8)
                    .collect::<Vec<_>>()
                    .escape_ascii()
            ),
            Kind::Words => format!("{:?}", names()),
            Kind::Tokens | Kind::Lexed => format!("`{}`", names()),
        }
    }

    /// For each symbol of text or bytes: its one value, or the small one of a letter in either
    /// case.
    pub fn single_values(&self) -> Vec<Option<u32>> {
        const CASE_BIT: u32 = b'a' as u32 ^ b'A' as u32;
        let intervals = &self.alphabet.intervals;
        // For each class: its value, if it has only one.
        let mut values = vec![None; self.alphabet.classes];
        for (at, interval) in intervals.iter().enumerate() {
            let is_one =
                at + 1 < intervals.len() && intervals.get(at + 1).first == interval.first + 1;
            let value = &mut values[interval.class.index()];
            *value = Some(Some(interval.first).filter(|_| is_one && value.is_none()));
        }
        let value = |symbol: &Symbol| {
            let own = symbol.classes.values().take(3).map(|class| *values.get(class as usize)?);
            match own.map(Option::flatten).collect::<Option<Vec<_>>>()?[..] {
                [only] => Some(only),
                [one, other] if one ^ other == CASE_BIT => {
                    Some(one | other).filter(|&it| (b'a'.into()..=b'z'.into()).contains(&it))
                }
                _ => None,
            }
        };
        self.symbols.iter().map(value).collect()
    }

    /// For each symbol: its classes.
    pub fn class_sets(&self) -> Vec<ClassSet> {
        self.symbols.iter().map(|symbol| ClassSet::from(&symbol.classes)).collect()
    }
}
