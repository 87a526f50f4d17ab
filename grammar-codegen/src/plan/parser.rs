//! The choice between a generated parser and the tables, for `parse` and `build`.

use super::tree_grammar::Trees;
use crate::actions::Actions;
use crate::automata::alternatives;
use crate::base::{markdown::code, ranges::RangeSet};
use crate::generate::automaton::{Choice, Conflict};
use crate::generate::{GeneratedParser, Obstacle, listing};
use crate::model::{Expr, Printer, Rule};
use crate::syntax::Options;
use grammar_tables::left_corner::{Aim, GlrTables};
use grammar_tables::{Alphabet, Class, Engine, Kind, Role, RuleId, TreeGrammar};

/// Builds the left-corner parser's table for one aim, unless that takes more work than so many cells. Only the
/// runtime can.
pub type BuildTable = fn(&TreeGrammar, &Alphabet, Aim, usize) -> Option<GlrTables>;

/// How large a table the macro builds. It is slow at that.
struct Size {
    states: usize,
    cells: usize,
}

/// What is worth building, to store it.
const SMALL: Size = Size { states: 512, cells: 1 << 17 };

/// What is worth building where a parser can probably be generated from it.
const PROMISING: Size = Size { states: 4_096, cells: 1 << 19 };

/// Tables of more bytes would add more to a program than the code that builds them.
const MOST_STORED_BYTES: usize = 64 << 10;

pub struct ParserPlan {
    pub generated: Option<GeneratedParser>,
    /// Whether that takes every sentence, so that `parse` and `build` need no tables beside it.
    pub stands_alone: bool,
    /// The table that finds every tree, and a second if the chosen one needs fewer moves. There are none if
    /// they are to be built on first use.
    pub stored: Vec<GlrTables>,
    /// Which way the grammar goes and why, in Markdown.
    pub reason: String,
}

/// What the choice goes by.
pub struct ParserPlanner<'a> {
    pub trees: &'a Trees,
    pub alphabet: &'a Alphabet,
    pub actions: Option<&'a Actions>,
    pub options: &'a Options,
    /// The rules as written.
    pub written: Printer<'a>,
    /// Whether one symbol of lookahead decides the language.
    pub has_deterministic_recognizer: bool,
    pub build_table: BuildTable,
}

impl ParserPlanner<'_> {
    pub fn plan(&self) -> ParserPlan {
        if self.trees.program.is_some() {
            let reason = "`parse` backtracks, as the choice is ordered.".into();
            return ParserPlan { generated: None, stands_alone: false, stored: Vec::new(), reason };
        }
        let grammar = self.trees.for_one();
        let forces_general = self
            .options
            .engine
            .as_ref()
            .is_some_and(|it| matches!(it.value, Engine::Cyk | Engine::Dense));
        // Large grammars that spell their tokens out nearly always have conflicts.
        let is_promising =
            self.has_deterministic_recognizer || !self.alphabet.kind.is_made_of_bytes();
        let chosen = self
            .table(Aim::Chosen, if is_promising && !forces_general { &PROMISING } else { &SMALL });
        let generated = match &chosen {
            _ if forces_general => {
                Err("the grammar asks for a general engine with `#[engine]`".into())
            }
            Some(table) => GeneratedParser::new(table, grammar, self.alphabet, self.actions)
                .map_err(|it| self.obstacle(&it)),
            None => Err(self.obstacle(&Obstacle::TooLarge)),
        };
        let left_to_tables = self.left_to_tables();
        let stands_alone = generated.is_ok() && left_to_tables.is_empty();
        let is_needed = !stands_alone || self.options.recovers;
        let stored = chosen.filter(|_| is_needed).and_then(|chosen| self.stored(chosen));
        let reason = match &generated {
            Ok(_) => format!(
                "The parser is generated as Rust code, as one symbol of lookahead decides each of its moves.{left_to_tables}"
            ),
            Err(cause) => {
                format!("The parser runs on tables, and is not generated as Rust code: {cause}.")
            }
        };
        ParserPlan {
            generated: generated.ok(),
            stands_alone,
            stored: stored.unwrap_or_default(),
            reason,
        }
    }

    fn table(&self, aim: Aim, size: &Size) -> Option<GlrTables> {
        let grammar = self.trees.for_one();
        (grammar.network.states.len() <= size.states).then_some(())?;
        (self.build_table)(grammar, self.alphabet, aim, size.cells)
    }

    /// The tables to put into the program, if they are small.
    fn stored(&self, chosen: GlrTables) -> Option<Vec<GlrTables>> {
        (chosen.bytes() <= MOST_STORED_BYTES).then_some(())?;
        let tables = match self.trees.for_one().greed.is_empty() {
            true => vec![chosen],
            false => vec![self.table(Aim::Uniqueness, &SMALL)?, chosen],
        };
        (tables.iter().map(GlrTables::bytes).sum::<usize>() <= MOST_STORED_BYTES).then_some(tables)
    }

    /// A sentence for each kind of input that a generated parser would not take.
    fn left_to_tables(&self) -> String {
        let mut text = String::new();
        if self.alphabet.kind == Kind::Tokens {
            text += " An input with a token that matches several patterns goes to the tables.";
        }
        if !self.trees.for_one().restrictions.is_empty() {
            text += " Its precedence levels need lookahead. An input on which they lead to no tree goes to the tables.";
        }
        text
    }

    fn obstacle(&self, obstacle: &Obstacle) -> String {
        let Obstacle::Conflict(Conflict { class, choices }) = obstacle else {
            return "it would be too large to compile quickly".into();
        };
        let lookahead = match *class {
            Class::END => "the end of the input".into(),
            _ => format!(
                "the lookahead {}",
                code(&listing::terminals(self.alphabet, &RangeSet::single(class.0)))
            ),
        };
        match choices.each_ref().map(|choice| self.choice(choice)) {
            [one, other] if one == other => {
                format!("it has a conflict at {lookahead}, where {one} in two ways")
            }
            [one, other] => format!("it has a conflict at {lookahead}, where {one} and {other}"),
        }
    }

    fn choice(&self, choice: &Choice) -> String {
        let expanded = &self.trees.expanded;
        match choice {
            Choice::End(alt) => {
                let (rule, at) = alternatives(expanded)[alt.index()];
                let (rule, written) = (expanded.rule(rule), self.written.grammar);
                let own = |original| {
                    written
                        .rule(original)
                        .alternatives
                        .iter()
                        .find(|it| it.index == rule.alternatives[at].index)
                };
                match rule.original.and_then(own) {
                    Some(it) => format!(
                        "{} can end",
                        code(&format!("{} -> {}", rule.ident, self.written.alternative(&it.expr)))
                    ),
                    None => format!("{} can end", self.name(rule)),
                }
            }
            Choice::BeEmpty(rule) => format!("{} can be empty", self.name(expanded.rule(*rule))),
            Choice::Continue(rules) => {
                let first = rules.first().copied().unwrap_or(RuleId(0));
                format!("{} can go on", self.name(expanded.rule(first)))
            }
        }
    }

    /// What to call a `rule` of the expanded grammar.
    fn name(&self, rule: &Rule) -> String {
        let rules = &self.trees.expanded.rules;
        let mut first = None;
        rule.alternatives[0].expr.leaves(&mut |leaf| first = first.take().or(Some(leaf.clone())));
        match (rule.role, first) {
            _ if rule.original.is_some() => code(&rule.ident),
            _ if std::ptr::eq(rule, &rules[TreeGrammar::ROOT.index()]) => "the input".into(),
            (Role::Leaf, Some(terminal)) => code(&self.written.element(&terminal)),
            // It stands for a terminal or an atomic rule, with the skipped text after that.
            (Role::Transparent, Some(Expr::NonEmpty(padded))) => self.name(&rules[padded.index()]),
            _ => "skipped text".into(),
        }
    }
}
