//! Expressions in the macro's notation.

use super::lexical::{Tail, Written};
use super::{Alternative, Expr, Grammar, Lexicon, Rule};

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

    /// The elements of an `alternative` of `rule`, if it has a tail that its expression lacks.
    pub fn with_tail(self, rule: &Rule, alternative: &Alternative) -> Option<Vec<String>> {
        Some(match rule.tail(alternative)? {
            Tail::Nested { .. } => return None,
            &Tail::NotBefore(next) => {
                let own = alternative.expr.elements().iter().map(|it| self.element(it));
                own.chain([format!("!>> {}", self.element(&Expr::Terminal(next)))]).collect()
            }
            Tail::Fenced { segments, written, .. } => {
                let element = |written: &Written| match written {
                    Written::Segment { name: Some(name), number } => {
                        format!("{name}:{}", self.element(&segments[*number]))
                    }
                    Written::Segment { name: None, number } => self.element(&segments[*number]),
                    Written::Closer(text) => text.clone(),
                };
                written.iter().map(element).collect()
            }
        })
    }

    /// `expr` as one element of a sequence.
    pub fn element(self, expr: &Expr) -> String {
        match expr {
            Expr::Rule(rule) | Expr::NonEmpty(rule) => self.grammar.rule(*rule).ident.clone(),
            Expr::Terminal(terminal) => self.lexicon.terminals[terminal.index()].text.clone(),
            Expr::Until(terminal) => format!("~{}", self.lexicon.terminals[terminal.index()].text),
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
                format!("({}){}", self.element(inner), bounds.operator())
            }
            Expr::Repeat(inner, bounds) => self.element(inner) + &bounds.operator(),
        }
    }

    /// Each rule, the start first.
    pub fn rules(self, width: usize) -> impl Iterator<Item = String> {
        let rules = self.grammar.start_first().map(|rule| self.grammar.rule(rule));
        rules.filter(|rule| rule.is_written()).map(move |rule| self.rule(rule, width))
    }

    /// A rule that is longer than `width` has a line for each alternative.
    pub fn rule(self, rule: &Rule, width: usize) -> String {
        let alternative = |(at, it): (usize, &Alternative)| {
            let own = self.with_tail(rule, it).map(|elements| elements.join(" "));
            rule.level_mark(at) + &own.unwrap_or_else(|| self.alternative(&it.expr))
        };
        let alternatives =
            rule.alternatives.iter().enumerate().map(alternative).collect::<Vec<_>>();
        let head = rule.marks() + &rule.ident;
        match format!("{head} -> {};", alternatives.join(" | ")) {
            line if line.len() <= width => line,
            _ => format!("{head}\n    -> {};", alternatives.join("\n     | ")),
        }
    }
}

impl Rule {
    /// Its attributes, each with a space after it.
    pub fn marks(&self) -> String {
        let label = self.label.iter().map(|label| format!("#[label({label:?})] "));
        let token = if self.lexical.is_contextual { "#[token(contextual)] " } else { "#[token] " };
        let others = [
            self.is_atomic.then_some("#[atomic] "),
            self.token.map(|_| token),
            self.lexical.nested.map(|_| "#[nested] "),
        ];
        label.chain(others.into_iter().flatten().map(String::from)).collect()
    }

    /// The attribute of the level that the alternative `at` starts, if it does, with a space after
    /// it.
    pub fn level_mark(&self, at: usize) -> String {
        let before = at.checked_sub(1).and_then(|before| self.alternatives[before].level);
        let level = self.alternatives[at].level.filter(|&level| Some(level) != before);
        level.map_or_else(String::new, |level| format!("#[{}] ", level.associativity.name()))
    }
}
