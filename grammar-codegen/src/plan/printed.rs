//! The tables behind `GRAMMAR` and `CNF`.

use crate::model::{Alternative, Expr, Grammar, Lexicon, Printer};
use crate::plain::{Plain, Symbol};
use crate::syntax::Made;
use grammar_tables::hash::Interner;
use grammar_tables::{Class, ClassRange, Entry, PrintedGrammar, RuleId};
use std::ops::RangeInclusive;

/// The rules as written. `has_dead_parts` tells whether any of them derives nothing.
pub fn as_written(grammar: &Grammar, lexicon: &Lexicon, has_dead_parts: bool) -> PrintedGrammar {
    let order = grammar.start_first().collect::<Vec<_>>();
    let position = |rule: RuleId| {
        if rule == grammar.start { 0 } else { rule.index() + usize::from(rule < grammar.start) }
    };
    let (printer, mut others) = (Printer { grammar, lexicon }, Interner::default());
    let mut other = |text| (order.len() + lexicon.terminals.len() + others.intern(text)) as u32;
    let mut body = |rule, alternative: &Alternative| -> Vec<u32> {
        if let Some(elements) = printer.with_tail(rule, alternative) {
            return elements.into_iter().map(&mut other).collect::<Vec<_>>();
        }
        let element = |expr: &Expr| match expr {
            Expr::Rule(rule) => position(*rule) as u32,
            Expr::Terminal(terminal) => (order.len() + terminal.index()) as u32,
            _ => other(printer.element(expr)),
        };
        alternative.expr.elements().iter().map(element).collect()
    };
    let rules = || order.iter().map(|&rule| grammar.rule(rule));
    let alternatives = rules().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)));
    let bodies = alternatives.map(|(rule, alternative)| body(rule, alternative)).collect();
    let mut numbers = 0..;

    let allow = has_dead_parts.then(|| "#[allow(undefined, unproductive)]\n".to_owned());
    let skip = grammar.skip.map(|skip| format!("#[skip({})]\n", grammar.rule(skip).ident));
    let is_layout = |made| matches!(made, Made::Newline | Made::Indent | Made::Dedent);
    let layout = rules().filter(|rule| rule.lexical.made.is_some_and(is_layout));
    let layout = layout.map(|rule| &*rule.ident).collect::<Vec<_>>();
    let indent = (!layout.is_empty()).then(|| format!("#[indent({})]\n", layout.join(", ")));
    let mut marks = Interner::default();
    marks.intern(String::new());
    let entries = rules()
        .map(|rule| Entry { is_shown: rule.is_written(), marks: marks.intern(rule.marks()) as u32 })
        .collect();
    let has_levels = rules().any(|rule| rule.has_levels());
    let levels = rules()
        .filter(|_| has_levels)
        .flat_map(|rule| (0..rule.alternatives.len()).map(|at| rule.level_mark(at)));
    PrintedGrammar {
        levels: levels.map(|level| marks.intern(level) as u32).collect(),
        marks: marks.values.iter().collect(),
        preamble: allow.into_iter().chain(skip).chain(indent).collect(),
        entries,
        texts: rules()
            .map(|rule| &rule.ident)
            .chain(lexicon.terminals.iter().map(|it| &it.text))
            .chain(&others.values)
            .collect(),
        terminals: lexicon.terminals.len(),
        classes: [[]; 0].into_iter().collect(),
        bodies,
        own: rules()
            .map(|rule| numbers.by_ref().take(rule.alternatives.len()).collect::<Vec<_>>())
            .collect(),
        units: rules().map(|_| []).collect(),
    }
}

/// The rules of `cnf`, whose start is its first.
pub fn normal_form(cnf: &Plain, lexicon: &Lexicon) -> PrintedGrammar {
    let mut entries = vec![Entry { is_shown: false, marks: 0 }; cnf.rules.len()];
    for rule in cnf.shown() {
        entries[rule.index()].is_shown = true;
    }
    let mut bodies = Interner::default();
    let own = cnf
        .rules
        .iter()
        .map(|rule| rule.bodies.iter().map(|body| bodies.intern(body) as u32).collect::<Vec<_>>())
        .collect();
    let element = |symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => rule.0,
        Symbol::Terminal(symbol) => cnf.rules.len() as u32 + symbol.0,
    };
    let class_range = |range: &RangeInclusive<u32>| ClassRange {
        first: Class(*range.start()),
        last: Class(*range.end()),
    };
    PrintedGrammar {
        preamble: "".into(),
        marks: [""].into_iter().collect(),
        levels: std::iter::empty().collect(),
        entries: entries.into_iter().collect(),
        texts: cnf
            .rules
            .iter()
            .map(|rule| &rule.name)
            .chain(lexicon.symbols.iter().map(|it| &it.text))
            .collect(),
        terminals: lexicon.symbols.len(),
        classes: lexicon
            .symbols
            .iter()
            .map(|it| it.classes.ranges().iter().map(class_range))
            .collect(),
        bodies: bodies.values.iter().map(|body| body.iter().map(element)).collect(),
        own,
        units: cnf.rules.iter().map(|rule| rule.units.iter().copied()).collect(),
    }
}
