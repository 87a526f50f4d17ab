//! Repetitions whose rounds the first child would always take for itself.
//!
//! In `L -> Text L | Text; Text -> a+`, two texts in a row are also one longer text, which `parse`
//! prefers. So the inner `L` never has the first alternative. Likewise `(E '+')+ E` never has a
//! second round, as all before the last `+` are one longer `E`.

use super::rewriter::Rewriter;
use crate::model::expand::Emptiness;
use crate::model::{Alternative, Expr};
use crate::syntax::Bounds;
use grammar_tables::RuleId;

/// Through how many rules a recursion is followed.
const DEEPEST: usize = 4;

impl Rewriter<'_> {
    pub(super) fn shorten_runs(&mut self, id: RuleId) {
        for at in 0..self.rule(id).alternatives.len() {
            let Alternative { expr, index, .. } = self.rule(id).alternatives[at].clone();
            let shorter = one_round(&expr, id).or_else(|| match *expr.elements() {
                [Expr::Rule(run), Expr::Rule(rest)] if self.is_run(run) => {
                    let rest = self.without(rest, id, index, DEEPEST)?;
                    (!rest.has_undefined()).then(|| Expr::sequence([Expr::Rule(run), rest]))
                }
                _ => None,
            });
            if let Some(expr) = shorter {
                self.result.to_mut().grammar.rules[id.index()].alternatives[at].expr = expr;
            }
        }
    }

    /// Whether any two strings of `id` in a row are another, and none is empty.
    fn is_run(&self, id: RuleId) -> bool {
        let (grammar, own) = (&self.written.grammar, Expr::Rule(id));
        let Some(rule) = grammar.rules.get(id.index()) else { return false };
        let is_list = |longer: &Alternative, one: &Alternative| {
            let (longer, one) = (longer.expr.elements(), one.expr.elements());
            matches!(longer, [rest @ .., last] if *last == own && rest == one)
                || matches!(longer, [first, rest @ ..] if *first == own && rest == one)
        };
        let is_closed = match &rule.alternatives[..] {
            [only] => matches!(only.expr, Expr::Repeat(_, Bounds { max: None, .. })),
            [one, other] => is_list(one, other) || is_list(other, one),
            _ => false,
        };
        is_closed && self.is_plain(id) && self.written.emptiness[id.index()] == Emptiness::Never
    }

    /// A copy of `holder` that cannot be just the alternative `index` of `rule`, if it could be.
    fn without(&mut self, holder: RuleId, rule: RuleId, index: u32, depth: usize) -> Option<Expr> {
        (depth > 0 && self.is_plain(holder)).then_some(())?;
        let mut alternatives = self.rule(holder).alternatives.clone();
        if holder == rule {
            alternatives.retain(|it| it.index != index);
        } else {
            let (at, inner) = alternatives.iter().enumerate().find_map(|(at, it)| {
                Some((at, self.without(it.expr.rule()?, rule, index, depth - 1)?))
            })?;
            alternatives[at].expr = inner;
            alternatives.retain(|it| !it.expr.has_undefined());
        }
        Some(match alternatives.is_empty() {
            true => Expr::Undefined(None),
            false => {
                Expr::Rule(self.add(self.rule(holder).with_alternatives(alternatives), holder))
            }
        })
    }
}

/// `E x E` for `(E x)+ E` or `E (x E)+`, if `expr` is one of those in the rule `E`.
fn one_round(expr: &Expr, rule: RuleId) -> Option<Expr> {
    let own = Expr::Rule(rule);
    let items = match expr.elements() {
        [Expr::Repeat(round, Bounds { min: 1, .. }), last] => [(**round).clone(), last.clone()],
        [first, Expr::Repeat(round, Bounds { min: 1, .. })] => [first.clone(), (**round).clone()],
        _ => return None,
    };
    let flat = Expr::sequence(items);
    matches!(flat.elements(), [first, .., last] if [first, last] == [&own; 2]).then_some(flat)
}
