//! Left recursion that an ordered choice cannot take for a loop.

use crate::base::graph::Graph;
use crate::finding::Findings;
use crate::model::{Expr, Grammar, Lexicon};
use crate::plain::lower::lower;
use crate::syntax::AntlrKind;
use grammar_tables::RuleId;

/// Whether `alternative` is directly left-recursive in `rule`.
pub fn starts_with(alternative: &Expr, rule: RuleId) -> bool {
    alternative.elements().first() == Some(&Expr::Rule(rule))
}

/// Adds the rules that `items` can start with to `firsts`, and says whether they can be empty.
fn leading(items: &[Expr], is_nullable: &[bool], firsts: &mut Vec<usize>) -> bool {
    items.iter().all(|item| {
        match item {
            Expr::Sequence(inner) => _ = leading(inner, is_nullable, firsts),
            Expr::Choice(all) => {
                for branch in all.chunks(1) {
                    leading(branch, is_nullable, firsts);
                }
            }
            Expr::Repeat(inner, _) => _ = leading(inner.elements(), is_nullable, firsts),
            leaf => firsts.extend(leaf.rule().map(RuleId::index)),
        }
        item.can_be_empty(&|rule| is_nullable[rule.index()])
    })
}

/// `grammar` is pruned. The rules of our own lexer may have any recursion that it can take.
pub fn check(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) {
    let (is_nullable, mut graph) =
        (lower(grammar, lexicon, &[]).nullable(), Graph::new(grammar.rules.len()));
    let has_tokens = grammar.rules.iter().any(|rule| rule.token.is_some());
    let is_antlr = grammar.is_antlr();
    let mut outside = grammar.uses();
    for (id, rule) in grammar.rules.iter().enumerate() {
        if rule.token.is_some() && !is_antlr {
            outside.0[id].clear();
            continue;
        }
        let is_lexical = rule.token.is_some()
            || rule.lexical.antlr.as_ref().is_some_and(|it| it.kind != AntlrKind::Parser);
        for alternative in &rule.alternatives {
            let is_loop = !is_lexical && starts_with(&alternative.expr, RuleId::new(id));
            if !is_loop || is_nullable[id] {
                leading(
                    &alternative.expr.elements()[usize::from(is_loop)..],
                    &is_nullable,
                    &mut graph.0[id],
                );
            }
        }
    }
    let roots = grammar.roots().filter(|&it| !has_tokens || Some(RuleId::new(it)) != grammar.skip);
    let tokens = (0..grammar.rules.len()).filter(|&it| grammar.rules[it].token.is_some());
    let is_used = outside.reachable(roots.chain(tokens));
    for cycle in graph.cycles((0..is_used.len()).filter(|&it| is_used[it])) {
        let first = cycle.into_iter().min().unwrap_or_default();
        let (rule, path) = (&grammar.rules[first], super::cycles::path(grammar, &graph, first));
        findings.error(rule.place, format!(
            "`{0}` is left-recursive ({path}) in a way that an ordered choice cannot take; that has to be an alternative of a parser rule which starts with the bare name, as in `{0} -> {0} x | y`",
            rule.name
        ));
    }
}
