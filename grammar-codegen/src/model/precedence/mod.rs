//! Precedence and associativity, written out as a grammar that has only the groupings which they
//! allow.
//!
//! With `E -> #[left] E '+' E | #[left] E '*' E | a`, there is no `+` below a `*`, and none to the
//! right of a `+`. Each operand becomes a copy of the rule with a minimum precedence, and the
//! copies show as `E` in a tree:
//!
//! ```text
//! E -> E '+' E1 | E1 '*' E2 | a;    E1 -> E1 '*' E2 | a;    E2 -> a;
//! ```
//!
//! That loses no sentence, but for `#[nonassoc]`. The other conflicts are settled by *follow
//! restrictions*, empty rules that some terminals may not follow: `"if" E "then" E` gets one
//! against `"else"`. Those can lose sentences, so the runtime lifts them where no tree is left
//! otherwise.

mod conflicts;
mod context;
mod copies;
mod facts;
mod paths;
mod shape;
mod unwrap;
mod writer;

use super::expand::Emptiness;
use super::{Expr, Grammar};
use crate::finding::{Check, Findings, Place};
use conflicts::Form;
use copies::Table;
use facts::MOST_ALTERNATIVES;
pub use facts::{Facts, Strictness};
use grammar_tables::RuleId;
use unwrap::Edges;
pub use unwrap::whole_rules;
use writer::Writer;

/// The rules with levels.
pub struct Levels<'a> {
    facts: Facts<'a>,
    tables: Vec<Table>,
}

impl<'a> Levels<'a> {
    /// There are none if no rule that is in use has levels.
    pub fn new(facts: Facts<'a>, findings: &mut Findings) -> Option<Self> {
        let is_used = facts.grammar.uses().reachable(facts.grammar.roots());
        let rules = (0..is_used.len()).filter(|&id| is_used[id]).map(RuleId::new);
        let rules = rules.filter(|&rule| facts.grammar.rule(rule).has_levels()).collect::<Vec<_>>();
        let edges = (!rules.is_empty()).then(|| Edges::new(facts))?;
        let table = |rule| {
            let unwrapped = unwrap::unwrap(facts, &edges, rule);
            let analysis = conflicts::analyse(facts, rule, &unwrapped);
            check(facts.grammar, rule, &analysis.forms, findings);
            Table::new(rule, unwrapped, analysis)
        };
        Some(Self { facts, tables: rules.into_iter().map(table).collect() })
    }

    /// The grammar with copies after its own rules, some of which may derive nothing. The error is
    /// a rule that is past the limit.
    pub fn written_out(&self, strictness: Strictness) -> Result<Grammar, RuleId> {
        let mut writer = Writer::new(self.facts);
        for table in &self.tables {
            // A follow restriction after an operand that is empty would not stand between two
            // terminals.
            let is_solid = self.facts.emptiness[table.rule.index()] == Emptiness::Never;
            let strictness = if is_solid { strictness } else { Strictness::Language };
            table.write(&mut writer, strictness).map_err(|_| table.rule)?;
        }
        writer.finish().map_err(|_| self.tables[0].rule)
    }

    pub fn has_casts(&self) -> bool {
        let mut all = self.tables.iter().flat_map(|table| &table.analysis.conflicts);
        all.any(|conflicts| !conflicts.yields.is_empty())
    }

    /// Where the levels of `rule` start, and what to say if they are past the limit.
    pub fn too_large(&self, rule: RuleId) -> (Place, String) {
        let rule = self.facts.grammar.rule(rule);
        let first = rule.alternatives.iter().find_map(|it| it.level);
        (
            first.map_or(rule.place, |level| level.place),
            format!(
                "with its levels written out, `{}` is past the limit of {MOST_ALTERNATIVES} alternatives; put the operators of a level in one group, and the operands in a rule of their own",
                rule.name
            ),
        )
    }
}

/// Reports operators without a level, and levels without an effect.
fn check(grammar: &Grammar, id: RuleId, forms: &[Form], findings: &mut Findings) {
    let (rule, own) = (grammar.rule(id), Expr::Rule(id));
    let name = &rule.name;
    let all = forms.iter().zip(&rule.alternatives);
    if let Some((_, early)) = all.clone().find(|(form, _)| form.is_operator && form.level.is_none())
    {
        let message = || {
            format!(
                "this operator comes before the first level of `{name}`, so it has none; put `#[left]`, `#[right]` or `#[nonassoc]` before it"
            )
        };
        // A use of the rule in a group or a wrapper may have been meant as an operand.
        let is_plain = |expr: &Expr| matches!(expr.elements(), [first, .., last] if [first, last].contains(&&own));
        match all.clone().find(|(form, it)| form.level.is_none() && is_plain(&it.expr)) {
            Some((_, plain)) => findings.error(plain.place, message()),
            None => findings.report(Check::Level, early.place, message),
        }
    }

    warn_of_inherited_levels(grammar, id, forms, findings);
    let operators = || forms.iter().filter(|form| form.is_operator);
    let has_left = operators().any(|form| form.left.operand);
    let has_right = operators().any(|form| form.right.operand);
    let has_effect = |form: &Form| {
        form.is_operator
            && (form.stops_short
                || (form.left.operand && has_right)
                || (form.right.operand && has_left))
    };
    for alike in forms.chunk_by(|one, other| one.level == other.level) {
        let Some(level) = alike[0].level.filter(|_| !alike.iter().any(has_effect)) else {
            continue;
        };
        findings.report(Check::Level, level.place, || match alike.iter().any(|form| form.is_operator) {
            true => format!("this level has no effect, as no operator of `{name}` can meet another over one operand; remove it"),
            false => format!("this level has no effect: levels apply to the alternatives that can begin or end with `{name}` itself, as in `{name} '+' {name}`, and none of these can; remove it"),
        });
    }
}

/// Warns of an alternative that is only another rule, and has no attribute, if that rule has an operator.
/// It reads like an operand, but takes the level of the operator before it.
fn warn_of_inherited_levels(
    grammar: &Grammar,
    id: RuleId,
    forms: &[Form],
    findings: &mut Findings,
) {
    let all = forms.iter().zip(&grammar.rule(id).alternatives).collect::<Vec<_>>();
    for level in all.chunk_by(|one, other| one.0.level == other.0.level) {
        // Where a level starts with a lone rule, as in `#[left] Sum | Difference`, the others are
        // meant too.
        let (first_form, first) = level[0];
        if first_form.level.is_none() || !first_form.is_operator || first.expr.rule().is_some() {
            continue;
        }
        for (_, alternative) in level[1..].iter().filter(|(form, _)| form.is_operator) {
            let Some(lone) = alternative.expr.rule() else { continue };
            findings.at_most_warn(Check::Level, alternative.place, || {
                let name = &grammar.rule(lone).name;
                format!(
                    "`{name}` has an operator, which takes the level of the operator before it \
                     here; give it a level of its own, as in `#[right] {name}`, or put it first \
                     in the level that it is meant to have"
                )
            });
        }
    }
}
