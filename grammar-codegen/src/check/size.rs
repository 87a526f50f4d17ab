//! The limits on a grammar's size.

use crate::finding::Findings;
use crate::limits;
use crate::model::{Expr, Grammar, Lexicon};

/// Reports the first limit that `grammar` is past, at the rule that passes it, and tells whether
/// it is within all.
pub fn fits(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) -> bool {
    let (mut alternatives, mut symbols) = (0, 0_usize);
    for (rule, rules) in grammar.rules.iter().zip(1_usize..) {
        alternatives += rule.alternatives.len();
        symbols = rule
            .alternatives
            .iter()
            .fold(symbols, |sum, it| sum.saturating_add(size(&it.expr, lexicon)));
        let passed = if alternatives > limits::ALTERNATIVES {
            format!("{} alternatives", limits::ALTERNATIVES)
        } else if symbols > limits::SYMBOLS {
            format!("{} symbols, with counted repetitions written out", limits::SYMBOLS)
        } else if rules.saturating_mul(lexicon.alphabet.classes) > limits::TABLE {
            format!("{} for its rules times its distinct terminals", limits::TABLE)
        } else {
            continue;
        };
        findings.error(
            rule.place,
            format!(
                "with `{}`, the grammar is past the limit of {passed}; make it smaller",
                rule.name
            ),
        );
        return false;
    }
    true
}

fn size(expr: &Expr, lexicon: &Lexicon) -> usize {
    match expr {
        Expr::Terminal(terminal) | Expr::Until(terminal) => {
            lexicon.terminals[terminal.index()].symbols.len()
        }
        Expr::Sequence(items) | Expr::Choice(items) => {
            items.iter().map(|item| size(item, lexicon)).fold(0, usize::saturating_add).max(1)
        }
        Expr::Repeat(inner, bounds) => {
            size(inner, lexicon).saturating_mul(bounds.copies() as usize)
        }
        Expr::Rule(_) | Expr::NonEmpty(_) | Expr::Undefined(_) => 1,
    }
}
