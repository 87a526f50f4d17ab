//! A rule's automaton, by Thompson's construction.
//!
//! Each part adds paths from a given state that never lead back to it, so the branches of a choice
//! can share their start. A loop gets a state of its own behind a jump: `a* | b` must not take `ab`.

use super::{Automaton, Call, Shift};
use crate::base::ranges::RangeSet;
use crate::model::{Expr, Lexicon, Rule};
use crate::syntax::Bounds;
use grammar_tables::{AltId, Class, RuleId, StateId};
use std::ops::RangeInclusive;

/// The automaton of `rule`, whose alternatives are numbered from `first`.
pub fn build(rule: &Rule, first: AltId, lexicon: &Lexicon, is_nullable: &[bool]) -> Automaton {
    let mut builder = Builder { automaton: Automaton::default(), alt: first, lexicon, is_nullable };
    builder.automaton.add_state();
    for (alternative, alt) in rule.alternatives.iter().zip(first.0..) {
        builder.alt = AltId(alt);
        let end = builder.add(&alternative.expr, Automaton::START);
        builder.automaton.0[end.index()].accepts.push(builder.alt);
    }
    builder.automaton
}

struct Builder<'a> {
    automaton: Automaton,
    alt: AltId,
    lexicon: &'a Lexicon,
    is_nullable: &'a [bool],
}

impl Builder<'_> {
    /// Adds paths for `expr` that leave `from` and never lead back to it. Returns their end.
    fn add(&mut self, expr: &Expr, from: StateId) -> StateId {
        match expr {
            &Expr::Rule(rule) => self.call(from, rule, self.is_nullable[rule.index()]),
            &Expr::NonEmpty(rule) => self.call(from, rule, false),
            Expr::Terminal(terminal) => {
                let lexicon = self.lexicon;
                lexicon.terminals[terminal.index()].symbols.iter().fold(from, |from, symbol| {
                    // The shifts of one state must not overlap.
                    let is_free = self.automaton.0[from.index()].shifts.is_empty();
                    let (from, to) =
                        (if is_free { from } else { self.fork(from) }, self.automaton.add_state());
                    self.shift(from, &lexicon.symbols[symbol.index()].classes, to);
                    to
                })
            }
            &Expr::Until(terminal) => {
                let (moves, start) = (self.lexicon.search_moves(terminal), self.fork(from));
                let state = |matched: usize| StateId::new(start.index() + matched);
                for (matched, moves) in moves.iter().enumerate() {
                    self.automaton.add_state();
                    for (classes, to) in moves {
                        self.shift(state(matched), classes, state(*to));
                    }
                    self.automaton.0[state(matched).index()]
                        .shifts
                        .sort_by_key(|shift| shift.first.0);
                }
                state(moves.len())
            }
            Expr::Sequence(items) => items.iter().fold(from, |from, item| self.add(item, from)),
            Expr::Choice(items) => {
                let end = self.automaton.add_state();
                for item in items {
                    let last = self.add(item, from);
                    self.automaton.jump(last, end);
                }
                end
            }
            Expr::Repeat(inner, bounds) => self.repeat(inner, *bounds, from),
            Expr::Undefined(_) => self.automaton.add_state(),
        }
    }

    fn shift(&mut self, from: StateId, classes: &RangeSet, to: StateId) {
        let shift = |range: &RangeInclusive<u32>| Shift {
            first: Class(*range.start()),
            last: Class(*range.end()),
            to,
            alt: self.alt,
        };
        self.automaton.0[from.index()].shifts.extend(classes.ranges().iter().map(shift));
    }

    /// A new state that `from` jumps to.
    fn fork(&mut self, from: StateId) -> StateId {
        let to = self.automaton.add_state();
        self.automaton.jump(from, to);
        to
    }

    fn call(&mut self, from: StateId, rule: RuleId, can_be_empty: bool) -> StateId {
        let to = self.automaton.add_state();
        self.automaton.0[from.index()].calls.push(Call { rule, can_be_empty, to, alt: self.alt });
        to
    }

    fn repeat(&mut self, inner: &Expr, Bounds { min, max, .. }: Bounds, from: StateId) -> StateId {
        let Some(max) = max else {
            let before = (1..min).fold(from, |from, _| self.add(inner, from));
            let top = self.fork(before);
            let bottom = self.add(inner, top);
            self.automaton.jump(bottom, top);
            return if min == 0 { top } else { bottom };
        };
        let mut last = (0..min).fold(from, |from, _| self.add(inner, from));
        let end = self.fork(last);
        for _ in min..max {
            last = self.add(inner, last);
            self.automaton.jump(last, end);
        }
        end
    }
}
