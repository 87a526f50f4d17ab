//! The automaton that tells which of the rules that the skip rule names some skipped text is.

use super::scanner::Scanner;
use crate::automata::State;
use crate::model::{Expr, Grammar, Lexicon};
use crate::syntax::Bounds;
use grammar_tables::{RuleId, SkipRules, SkipShift, SkipState};

/// The automaton for `grammar`, which is pruned and over the symbols of `lexicon`, if it has a skip rule.
pub fn tables(grammar: &Grammar, lexicon: &Lexicon) -> Option<SkipRules> {
    let skip = grammar.skip?;
    let has_tokens = grammar.rules.iter().any(|rule| rule.token.is_some());
    let mut named = Vec::new();
    for alternative in &grammar.rule(skip).alternatives {
        // Without tokens, one leaf has all the matches in a row.
        add_named(&alternative.expr, !has_tokens, &mut named);
    }
    let scanner = |exprs: &[(usize, Expr)]| Scanner::new(grammar, lexicon, exprs).ok();
    let scanner = (!named.is_empty()).then(|| {
        scanner(&named).or_else(|| {
            // A rule that embeds itself has no automaton.
            named.retain(|it| scanner(std::slice::from_ref(it)).is_some());
            scanner(&named)
        })
    });
    let variant = |rule: usize| grammar.rules[rule].variant.map(|it| it as u32);
    let otherwise = variant(skip.index());
    let Some(Scanner { automaton, matches }) = scanner.flatten() else {
        return Some(of_states(
            [(SkipState { rule: None, open_rule: None }, &State::default())],
            otherwise,
        ));
    };
    let uses = grammar.uses();
    let can_nest = |&rule: &usize| {
        let mut below = grammar.rules.iter().zip(uses.reachable([rule]));
        below.any(|(rule, is_below)| is_below && rule.lexical.nested.is_some())
    };
    let state = |matches: &Vec<usize>| SkipState {
        rule: matches.first().copied().and_then(variant),
        open_rule: matches.iter().copied().find(can_nest).and_then(variant),
    };
    Some(of_states(matches.iter().map(state).zip(&automaton.0), otherwise))
}

/// Adds each rule that can be all of `expr`, with what matches such text.
fn add_named(expr: &Expr, repeats: bool, named: &mut Vec<(usize, Expr)>) {
    match expr {
        &Expr::Rule(RuleId(rule)) => {
            let all = if repeats {
                Expr::Repeat(Box::new(expr.clone()), Bounds::SOME)
            } else {
                expr.clone()
            };
            named.push((rule as usize, all));
        }
        Expr::Repeat(inner, _) => add_named(inner, true, named),
        Expr::Choice(items) => {
            for item in items {
                add_named(item, repeats, named);
            }
        }
        _ => {}
    }
}

pub(super) fn of_states<'a>(
    states: impl IntoIterator<Item = (SkipState, &'a State)>,
    otherwise: Option<u32>,
) -> SkipRules {
    let (states, own): (Vec<_>, Vec<_>) = states.into_iter().unzip();
    let shifts = |state: &'a State| {
        state.shifts.iter().map(|it| SkipShift { first: it.first, last: it.last, to: it.to })
    };
    SkipRules {
        states: states.into_iter().collect(),
        shifts: own.into_iter().map(shifts).collect(),
        otherwise,
    }
}
