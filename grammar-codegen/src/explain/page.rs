//! Lists and tables that keep within the room of a page.

use crate::base::bitset::ClassSet;
use crate::base::markdown::{block, cell, code, table};
use crate::model::{Grammar, Lexicon};
use crate::plain::{Plain, Symbol};
use crate::plan::GrammarForms;
use grammar_tables::{Braced, Class, RuleId};

/// How much of a large grammar is shown.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) rows: usize,
    /// The most characters in one row.
    pub(super) width: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) room: Room,
}

impl Page<'_> {
    pub(super) fn shorten(self, mut text: String) -> String {
        if let Some((cut, _)) = text.char_indices().nth(self.room.width) {
            text.replace_range(cut.., " …");
        }
        text
    }

    /// The first of `rows`, and then `more` if there are more.
    pub(super) fn some<T>(self, mut rows: impl Iterator<Item = T>, more: T) -> Vec<T> {
        let mut shown = rows.by_ref().take(self.room.rows).collect::<Vec<_>>();
        shown.extend(rows.next().map(|_| more));
        shown
    }

    pub(super) fn lines(self, lines: impl Iterator<Item = String>) -> String {
        block(
            &self.some(lines.map(|line| self.shorten(line)), "… and more rules".into()).join("\n"),
        )
    }

    pub(super) fn table(self, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
        let rows = rows
            .map(|row| row.into_iter().map(|text| cell(&self.shorten(text))).collect::<Vec<_>>());
        table(
            &header.iter().map(|&title| title.into()).collect::<Vec<_>>(),
            self.some(rows, vec!["…".into(); header.len()]),
        )
    }

    pub(super) fn set(self, set: &ClassSet) -> String {
        let terminals = self.lexicon.alphabet.terminals(&|class| set.contains(class));
        Braced { terminals: &terminals, epsilon: set.contains(Class::END) }.to_string()
    }

    pub(super) fn body(self, plain: &Plain, body: &[Symbol]) -> String {
        let text = |symbol: &Symbol| match symbol {
            Symbol::Rule(rule) => plain.rule(*rule).name.as_str(),
            Symbol::Terminal(symbol) => &self.lexicon.symbols[symbol.index()].text,
        };
        if body.is_empty() {
            "ε".into()
        } else {
            body.iter().map(text).collect::<Vec<_>>().join(" ")
        }
    }

    pub(super) fn plain(self, plain: &Plain) -> String {
        self.lines(plain.shown().into_iter().map(|rule| {
            let bodies = plain
                .bodies(rule)
                .iter()
                .take(self.room.width)
                .map(|body| self.body(plain, body))
                .collect::<Vec<_>>();
            format!("{} -> {};", plain.rule(rule).name, bodies.join(" | "))
        }))
    }

    pub(super) fn names(self, grammar: &Grammar, is_listed: &[bool]) -> String {
        let names = grammar
            .rules
            .iter()
            .zip(is_listed)
            .filter(|(_, is_listed)| **is_listed)
            .map(|(rule, _)| code(&rule.ident));
        Some(self.some(names, "…".into()).join(", "))
            .filter(|list| !list.is_empty())
            .unwrap_or("none".into())
    }

    pub(super) fn unit_pairs(
        self,
        &GrammarForms { grammar, plain, .. }: &GrammarForms<'_>,
        is_reachable: &[bool],
    ) -> String {
        let units = plain.derives_alone(&vec![false; plain.rules.len()]);
        let pairs = (0..grammar.rules.len()).filter(|&rule| is_reachable[rule]).flat_map(|rule| {
            let below =
                grammar.rules.iter().zip(units.reachable([rule])).filter(|(_, is_below)| *is_below);
            below.map(move |(other, _)| {
                code(&format!("({}, {})", grammar.rules[rule].ident, other.ident))
            })
        });
        format!(
            "In each pair, the first rule derives the second by unit rules alone: {}.",
            self.some(pairs, "…".into()).join(", ")
        )
    }

    pub(super) fn lookahead(
        self,
        &GrammarForms { grammar, lookahead, .. }: &GrammarForms<'_>,
    ) -> String {
        let row = |rule: RuleId| {
            vec![
                grammar.rule(rule).ident.clone(),
                self.set(&lookahead.first_with_epsilon(rule)),
                self.set(&lookahead.follow[rule.index()]),
            ]
        };
        self.table(&["Rule", "FIRST", "FOLLOW"], grammar.start_first().map(row))
            + "\n\nIn FOLLOW, `ε` is the end of the input."
    }
}
