//! The analysis in Markdown, for rustdoc and for `EXPLANATION`.

mod engine;

use crate::base::bitset::ClassSet;
use crate::base::markdown::{block, cell, code, table};
use crate::model::{Grammar, Lexicon, Printer};
use crate::plain::{Plain, Symbol, cnf, lower::lower};
use crate::plan::{GrammarForms, Plan};
use grammar_tables::{Braced, Class, RuleId};

/// How much of a large grammar is shown.
#[derive(Clone, Copy)]
struct Room {
    rows: usize,
    /// The most characters in one.
    width: usize,
}

const RUSTDOC: Room = Room { rows: 60, width: 600 };
const EXPLANATION: Room = Room { rows: 500, width: 2_000 };

/// What rustdoc shows of a line of code without scrolling.
const RUSTDOC_LINE: usize = 90;

/// The rustdoc of a grammar.
pub fn summary(written: Printer<'_>, forms: &GrammarForms<'_>, plan: &Plan) -> String {
    let page = Page { lexicon: forms.lexicon, room: RUSTDOC };
    [
        "# Grammar".into(),
        page.lines(written.rules(RUSTDOC_LINE)),
        "# FIRST and FOLLOW".into(),
        page.lookahead(forms),
        "# Engine".into(),
        engine::choice(plan),
    ]
    .join("\n\n")
}

/// The whole working. `language` is the plain grammar that the normal form is made from.
pub fn explanation(
    written: Printer<'_>,
    language: Plain,
    forms: &GrammarForms<'_>,
    plan: &Plan,
) -> String {
    let page = Page { lexicon: forms.lexicon, room: EXPLANATION };
    let is_generating = lower(written.grammar, written.lexicon, &[]).productive().members;
    let is_reachable = forms.plain.uses().reachable(forms.grammar.roots());
    let mut parts = vec![
        "# Grammar".into(),
        page.lines(written.rules(usize::MAX)),
        "## Generating rules".into(),
        format!("These derive some string: {}.", page.names(written.grammar, &is_generating)),
        "## Reachable rules".into(),
        format!(
            "With the others gone, the start uses these: {}.",
            page.names(written.grammar, &is_reachable)
        ),
        "## Nullable rules".into(),
        format!(
            "These derive the empty string: {}.",
            page.names(written.grammar, &forms.lookahead.is_nullable)
        ),
        "## Unit pairs".into(),
        page.unit_pairs(forms, &is_reachable),
        "# Chomsky normal form".into(),
    ];
    let mut number = 0;
    cnf::convert(language, forms.lexicon, |step, plain| {
        number += 1;
        parts.extend([format!("## Step {number}: {}", step.title), page.plain(plain)]);
    });
    parts.extend([
        "# FIRST and FOLLOW".into(),
        page.lookahead(forms),
        "# Engine".into(),
        engine::choice(plan),
    ]);
    parts.extend(engine::tables(page, forms, plan));
    parts.join("\n\n") + "\n"
}

#[derive(Clone, Copy)]
struct Page<'a> {
    lexicon: &'a Lexicon,
    room: Room,
}

impl Page<'_> {
    fn shorten(self, mut text: String) -> String {
        if let Some((cut, _)) = text.char_indices().nth(self.room.width) {
            text.replace_range(cut.., " …");
        }
        text
    }

    /// The first of `rows`, and then `more` if there are more.
    fn some<T>(self, mut rows: impl Iterator<Item = T>, more: T) -> Vec<T> {
        let mut shown: Vec<T> = rows.by_ref().take(self.room.rows).collect();
        shown.extend(rows.next().map(|_| more));
        shown
    }

    fn lines(self, lines: impl Iterator<Item = String>) -> String {
        block(
            &self.some(lines.map(|line| self.shorten(line)), "… and more rules".into()).join("\n"),
        )
    }

    fn table(self, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
        let rows = rows.map(|row| row.into_iter().map(|text| cell(&self.shorten(text))).collect());
        table(
            &header.iter().map(|&title| title.into()).collect::<Vec<_>>(),
            self.some(rows, vec!["…".into(); header.len()]),
        )
    }

    fn set(self, set: &ClassSet) -> String {
        let terminals = self.lexicon.alphabet.terminals(&|class| set.contains(class));
        Braced { terminals: &terminals, epsilon: set.contains(Class::END) }.to_string()
    }

    fn body(self, plain: &Plain, body: &[Symbol]) -> String {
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

    fn plain(self, plain: &Plain) -> String {
        self.lines(plain.shown().into_iter().map(|rule| {
            let bodies: Vec<String> = plain
                .bodies(rule)
                .iter()
                .take(self.room.width)
                .map(|body| self.body(plain, body))
                .collect();
            format!("{} -> {};", plain.rule(rule).name, bodies.join(" | "))
        }))
    }

    fn names(self, grammar: &Grammar, is_listed: &[bool]) -> String {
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

    fn unit_pairs(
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

    fn lookahead(self, &GrammarForms { grammar, lookahead, .. }: &GrammarForms<'_>) -> String {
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
