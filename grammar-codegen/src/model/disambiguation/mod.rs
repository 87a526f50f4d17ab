//! Static disambiguation: operators without precedence levels, rewritten so that they group only as
//! `parse` would choose.
//!
//! With `E -> E '+' E | E '*' E | a`, a text is a flat row of operands and operators, and any of
//! those could be at the root. `parse` takes the earliest alternative and then the longest first
//! child, so below a `*` there is no `+`, and to the right of a `+` there is no other. As for
//! [precedence levels](super::precedence), each operand becomes a copy of the rule with only what
//! can stand there.

mod operators;
mod rewriter;
mod runs;
mod search;

use super::expand::Variant;
use grammar_tables::RuleId;
use grammar_tables::hash::Interner;
use rewriter::Rewriter;
use search::OperatorFinder;
use std::borrow::Cow;

/// `grammar` without groupings that `parse` never chooses, if it has any. `cyclic` has the user's
/// rules that derive themselves alone.
pub fn disambiguated(written: &Variant, cyclic: &Interner<RuleId>) -> Option<Variant> {
    let mut rewriter = Rewriter { written, cyclic, result: Cow::Borrowed(written) };
    for rule in (0..written.grammar.rules.len()).map(RuleId::new) {
        if rewriter.is_plain(rule) {
            rewriter.shorten_runs(rule);
        }
    }
    let shortened = rewriter.result.clone();
    let mut search = OperatorFinder::new(&shortened.grammar, &shortened.emptiness, cyclic);
    for rule in search.operands() {
        let operators = search.operators(rule);
        if operators.are_ambiguous() && !rewriter.rule(rule).has_levels() {
            rewriter.group(&operators);
        }
    }
    match rewriter.result {
        Cow::Borrowed(_) => None,
        Cow::Owned(result) => Some(result),
    }
}
