//! Names and literals, and what is gathered as they are met.

use super::undefined;
use crate::base::ranges::RangeSet;
use crate::finding::{Check, Findings, Level, Place, nearest};
use crate::model::{
    Expr, TerminalId,
    names::{Names, identifier},
    values::Values,
};
use crate::syntax::{self, At, Document, Literal};
use grammar_tables::RuleId;
use grammar_tables::hash::{Interner, Map};

/// How many undefined names get advice, which takes a look at every rule.
const MOST_ADVICE: usize = 100;

/// Why an expression is not a set of single symbols.
#[derive(Clone, Copy)]
pub(super) enum NoSet {
    /// Part of it is missing or wrong, which is reported elsewhere.
    Undefined,
    Longer,
    TooDeep,
}

pub(super) fn bare(word: &str) -> Literal {
    Literal::Text { text: word.into(), any_case: false }
}

pub(super) struct Resolver<'a> {
    pub(super) document: &'a Document,
    pub(super) names: &'a Names,
    pub(super) bodies: &'a [Vec<&'a syntax::Expr>],
    pub(super) values: Values,
    pub(super) findings: &'a mut Findings,
    pub(super) terminals: Interner<Vec<RangeSet>>,
    /// The terminals after `~`.
    pub(super) searches: Interner<TerminalId>,
    /// The undefined names so far.
    pub(super) reported: Interner<&'a str>,
    /// The rules that were asked for as sets.
    pub(super) sets: Map<RuleId, Result<RangeSet, NoSet>>,
    /// One for each rule.
    pub(super) has_type: Vec<bool>,
    /// The rules with a type that stand inside `Slice`, and whether this is such a place.
    pub(super) muted: Interner<RuleId>,
    pub(super) is_muting: bool,
    pub(super) rule: RuleId,
    pub(super) mentions: Vec<RuleId>,
}

impl<'a> Resolver<'a> {
    pub(super) fn option(&mut self, option: &str, name: &At<String>) -> Option<RuleId> {
        let found = self.names.find(&name.value, name.place);
        if found.is_some() || self.document.is_partial || self.bodies.is_empty() {
            return found;
        }
        let near = nearest(&name.value, self.names.written.iter().map(|rule| rule.value.as_str()));
        let advice = near.map_or("name one of the grammar's rules".into(), |near| {
            format!("did you mean `{near}`?")
        });
        self.findings.error(
            name.place,
            format!("the {option} rule `{}` is undefined; {advice}", name.value),
        );
        near.and_then(|near| self.names.find(near, name.place))
    }

    pub(super) fn name(&mut self, name: &'a str, place: Place) -> Expr {
        if let Some(rule) = self.names.find(name, place) {
            let is_muted = self.is_muting && self.has_type[rule.index()];
            let rule = if is_muted {
                RuleId::new(self.bodies.len() + self.muted.intern(rule))
            } else {
                rule
            };
            self.mentions.push(rule);
            return Expr::Rule(rule);
        }
        if self.document.is_partial {
            return Expr::Undefined(None);
        }
        if self.names.is_bare(name, place) {
            if matches!(name, "epsilon" | "eps") {
                self.findings.report(Check::Epsilon, place, || {
                    format!("`{name}` is a terminal that spells itself; write `ε` or `()` for the empty string, or `\"{name}\"` for the word")
                });
            }
            return self.literal(&bare(name), place);
        }
        if self.findings.level(Check::Undefined, place) != Level::Allow
            && self.reported.insert(name)
        {
            let (advice, meant) = match self.reported.values.len() <= MOST_ADVICE {
                true => undefined::advice(name, place, self.names, self.values.kind),
                false => ("add one".into(), Vec::new()),
            };
            self.mentions.extend(meant);
            self.findings.report(Check::Undefined, place, || {
                format!("`{name}` is undefined: no rule has that name; {advice}")
            });
        }
        Expr::Undefined(Some(identifier(name)))
    }

    pub(super) fn literal(&mut self, literal: &Literal, place: Place) -> Expr {
        match self.values.of(literal) {
            Ok(symbols) => self.terminal(symbols),
            Err(message) => self.refuse(place, message),
        }
    }

    pub(super) fn refuse(&mut self, place: Place, message: impl Into<String>) -> Expr {
        self.findings.error(place, message);
        Expr::Undefined(None)
    }

    pub(super) fn terminal(&mut self, symbols: Vec<RangeSet>) -> Expr {
        if symbols.is_empty() {
            Expr::EMPTY
        } else if symbols.iter().any(RangeSet::is_empty) {
            Expr::Choice(Vec::new())
        } else {
            Expr::Terminal(TerminalId::new(self.terminals.intern(symbols)))
        }
    }
}
