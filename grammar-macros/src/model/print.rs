//! Expressions in the macro's notation.

use super::{Expr, Grammar, Lexicon};
use crate::syntax::Bounds;

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub grammar: &'a Grammar,
    pub lexicon: &'a Lexicon,
}

impl Printer<'_> {
    /// `expr` as an alternative.
    pub fn alternative(self, expr: &Expr) -> String {
        match expr.elements() {
            [] => "ε".into(),
            items => items.iter().map(|item| self.element(item)).collect::<Vec<_>>().join(" "),
        }
    }

    /// `expr` as one element of a sequence.
    pub fn element(self, expr: &Expr) -> String {
        match expr {
            Expr::Rule(rule) | Expr::NonEmpty(rule) => self.grammar.rule(*rule).ident.clone(),
            Expr::Terminal(terminal) => self.lexicon.terminals[terminal.index()].text.clone(),
            // Pasted back, a name without a capital could be taken for a bare terminal.
            Expr::Undefined(Some(name)) if name.contains(char::is_uppercase) => name.clone(),
            // No symbol is outside "any symbol", so this derives nothing.
            Expr::Undefined(_) => "!_".into(),
            Expr::Choice(items) if items.is_empty() => "!_".into(),
            Expr::Sequence(items) if items.is_empty() => "ε".into(),
            Expr::Choice(items) | Expr::Sequence(items) if items.len() == 1 => {
                self.element(&items[0])
            }
            Expr::Sequence(_) => format!("({})", self.alternative(expr)),
            Expr::Choice(items) => format!(
                "({})",
                items.iter().map(|item| self.alternative(item)).collect::<Vec<_>>().join(" | ")
            ),
            Expr::Repeat(inner, bounds) if matches!(**inner, Expr::Repeat(..)) => {
                format!("({}){}", self.element(inner), operator(*bounds))
            }
            Expr::Repeat(inner, bounds) => self.element(inner) + &operator(*bounds),
        }
    }

    /// Each rule on a line, the start first.
    pub fn lines(self) -> impl Iterator<Item = String> {
        self.grammar.start_first().map(move |rule| {
            let rule = self.grammar.rule(rule);
            let alternatives: Vec<String> =
                rule.alternatives.iter().map(|it| self.alternative(&it.expr)).collect();
            format!(
                "{}{} -> {};",
                if rule.is_atomic { "#[atomic] " } else { "" },
                rule.ident,
                alternatives.join(" | ")
            )
        })
    }
}

fn operator(bounds: Bounds) -> String {
    match bounds {
        Bounds::OPTIONAL => "?".into(),
        Bounds::ANY => "*".into(),
        Bounds::SOME => "+".into(),
        Bounds { min, max: None } => format!("{{{min},}}"),
        Bounds { min, max: Some(max) } if min == max => format!("{{{min}}}"),
        Bounds { min, max: Some(max) } => format!("{{{min},{max}}}"),
    }
}
