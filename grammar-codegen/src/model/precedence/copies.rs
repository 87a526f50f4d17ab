//! A copy of a rule with levels for each context that its operands can have.

use super::conflicts::{Analysis, Conflicts, Form};
use super::context::{Context, Key};
use super::shape::{Leaf, Side, Strings, TooLarge};
use super::unwrap::Unwrapped;
use super::writer::Writer;
use super::{MOST_ALTERNATIVES, Strictness};
use crate::base::bitset::ClassSet;
use crate::model::{Expr, PrecedenceLevel};
use grammar_tables::RuleId;
use grammar_tables::hash::Map;

/// A rule with levels, ready to be copied.
pub struct Table {
    pub rule: RuleId,
    unwrapped: Unwrapped,
    pub analysis: Analysis,
}

impl Table {
    pub fn new(rule: RuleId, mut unwrapped: Unwrapped, analysis: Analysis) -> Self {
        for (shape, form) in unwrapped.shapes.iter_mut().zip(&analysis.forms) {
            let sides = [
                (Side::Left, form.left.operand),
                (Side::Right, form.right.operand || form.stops_short),
            ];
            // Where that is too large, the operand counts as one in the middle.
            for (side, _) in sides.into_iter().filter(|&(_, matters)| matters) {
                if let Some(cut) = shape.cut(side) {
                    *shape = cut;
                }
            }
        }
        Self { rule, unwrapped, analysis }
    }

    pub fn write(&self, writer: &mut Writer<'_>, strictness: Strictness) -> Result<(), TooLarge> {
        let whole = Context::default();
        let wanted = Map::from_iter([(whole.key(&self.analysis.forms), (whole, self.rule))]);
        let (mut copier, mut done, mut size) = (Copier { table: self, strictness, wanted }, 0, 0);
        while let Some((context, copy)) = copier.wanted.values.get(done).cloned() {
            let mut exprs = Vec::new();
            for (at, shape) in self.unwrapped.shapes.iter().enumerate() {
                let form = self.analysis.forms[at];
                // The first round asks for no copies, as a later leaf may rule their way out.
                let mut write = |is_final| {
                    writer.expr(shape, &mut |writer, leaf| {
                        copier.leaf(writer, leaf, form, &context, is_final)
                    })
                };
                exprs.extend(write(false).and_then(|_| write(true)).map(|expr| (at, expr)));
            }
            (done, size) = (done + 1, size + exprs.len());
            if size > MOST_ALTERNATIVES {
                return Err(TooLarge);
            }
            writer.define(copy, self.rule, exprs);
        }
        Ok(())
    }
}

struct Copier<'a> {
    table: &'a Table,
    strictness: Strictness,
    wanted: Map<Key, (Context, RuleId)>,
}

impl Copier<'_> {
    /// What stands for `leaf` of an alternative with `form`, if it may stand in `context`.
    fn leaf(
        &mut self,
        writer: &mut Writer<'_>,
        leaf: Leaf,
        form: Form,
        context: &Context,
        is_final: bool,
    ) -> Option<Expr> {
        let Table { rule, unwrapped, analysis } = self.table;
        let (expr, conflicts) =
            (&unwrapped.leaves[leaf.id.index()], &analysis.conflicts[leaf.id.index()]);
        let is_operand = *expr == Expr::Rule(*rule);
        if is_operand && leaf.is_first && leaf.is_last {
            return Some(self.operand(writer, context.clone()));
        }
        let is_forbidden =
            |excluded: Option<usize>| form.level.is_some_and(|it| excluded == Some(it.number));
        let is_left_open = leaf.is_first && (is_operand || conflicts.has_optional_first);
        let is_right_open = leaf.is_last && conflicts.has_optional_last;
        if (is_left_open && is_forbidden(context.forbidden_after))
            || (is_right_open && is_forbidden(context.forbidden_before))
        {
            return None;
        }
        let inner = match form.level {
            _ if !is_operand => None,
            Some(level) if leaf.is_first => Some(context.left_of(level)?),
            Some(level) if leaf.is_last => Some(context.right_of(level, &conflicts.closers)?),
            _ => Some(context.middle(conflicts.ending, &conflicts.closers)),
        };
        if !is_final {
            return Some(expr.clone());
        }
        let blocked = self.blocked(leaf, form.level.filter(|_| is_operand), conflicts, context);
        let expr = match inner {
            Some(inner) => self.operand(writer, inner),
            None => writer.part(expr, leaf.strings),
        };
        Some(writer.restricted(expr, blocked))
    }

    /// The terminals that should not come after `leaf`. It has a `level` if it is an operand.
    fn blocked(
        &self,
        leaf: Leaf,
        level: Option<PrecedenceLevel>,
        conflicts: &Conflicts,
        context: &Context,
    ) -> ClassSet {
        let blocked = match level {
            _ if self.strictness == Strictness::Language || leaf.strings == Strings::Empty => {
                return ClassSet::default();
            }
            _ if leaf.is_last => conflicts.longer.clone(),
            Some(level) if leaf.is_first && level.number < context.rather_after => {
                conflicts.signs.union(&conflicts.own)
            }
            Some(_) if leaf.is_first => {
                conflicts.signs.union(&conflicts.own.within(&context.closers))
            }
            _ => conflicts.signs.clone(),
        };
        if self.strictness == Strictness::Choice {
            blocked.union(&conflicts.yields)
        } else {
            blocked
        }
    }

    fn operand(&mut self, writer: &mut Writer<'_>, mut context: Context) -> Expr {
        if self.strictness == Strictness::Language {
            (context.rather_after, context.closers) = Default::default();
        }
        let key = context.key(&self.table.analysis.forms);
        Expr::Rule(self.wanted.get_or_add(key, || (context, writer.copy(self.table.rule))).1)
    }
}
