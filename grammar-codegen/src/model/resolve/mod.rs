//! Gives every name and literal of a syntax tree its meaning.

mod bodies;
mod elements;
mod expressions;
mod resolver;
mod sets;
mod tails;
mod undefined;
mod variants;

use super::names::Names;
use super::typed::Typed;
use super::values::Values;
use super::{Alternative, Expr, Grammar, Lexicon, Rule, alphabet, made};
use crate::finding::Findings;
use crate::syntax::{self, At, Document, Literal, Marks, Term};
use grammar_tables::hash::Interner;
use grammar_tables::{Kind, Role, RuleId};
use resolver::{Resolver, bare};
use std::rc::Rc;

/// The grammar of `document`. If that has no rules, the grammar has none.
pub fn resolve(document: &Document, findings: &mut Findings) -> (Grammar, Lexicon) {
    let made = made::rules(document, findings);
    let names = Names::new(document, &made);
    let mut bodies = vec![Vec::new(); names.written.len()];
    let mut fallbacks = vec![None; bodies.len()];
    let mut rules =
        (0..bodies.len()).map(|rule| empty_rule(&names, RuleId::new(rule))).collect::<Vec<_>>();
    for definition in document.rules.iter().chain(&made) {
        let Some(rule) = names.find(&definition.name.value, definition.name.place) else {
            continue;
        };
        bodies[rule.index()].extend(&definition.alternatives);
        if let Some(fallback) = &definition.marks.fallback
            && fallbacks[rule.index()].replace(fallback).is_some()
        {
            findings.error(fallback.place, syntax::SECOND_FALLBACK);
        }
        add_marks(&mut rules[rule.index()], &definition.marks, document, findings);
    }

    let mut variants = variants::assign(document, &names, &mut rules);

    let values =
        Values::new(document.options.input.unwrap_or(Kind::Text), literals(&bodies, &names));
    let (terminals, searches, reported, sets) = Default::default();
    let mut resolver = Resolver {
        document,
        names: &names,
        bodies: &bodies,
        values,
        findings,
        terminals,
        searches,
        reported,
        sets,
        has_type: rules.iter().map(|rule| rule.typed.is_some()).collect(),
        muted: Interner::default(),
        is_muting: false,
        rule: RuleId(0),
        mentions: Vec::new(),
    };
    let has_node_type = resolver.node_types(&variants);
    for (variant, &is_wanted) in variants.iter_mut().zip(&has_node_type) {
        variant.has_node_type = is_wanted;
    }
    for (id, rule) in rules.iter_mut().enumerate() {
        resolver.rule = RuleId::new(id);
        let has_accessors = rule.variant.is_some_and(|it| has_node_type[it]) && !rule.is_lexical();
        let mut elements = Vec::new();
        let mut level = None;
        for (mut body, index) in bodies[id].iter().copied().zip(0..) {
            if let Term::Level(associativity, inner) = &body.value {
                let number = level.map_or(0, |last: super::PrecedenceLevel| last.number + 1);
                level = Some(super::PrecedenceLevel {
                    number,
                    associativity: *associativity,
                    place: body.place,
                });
                body = inner;
            }
            if let Term::Named(name, inner) = &body.value {
                rule.alternative_names.push((index, name.clone()));
                body = inner;
            }
            rule.alternatives.push(Alternative {
                level,
                ..Alternative::new(resolver.expr(body), body.place, index)
            });
            let tail = resolver.tail(body, rule.lexical.nested);
            rule.lexical.tails.extend(tail.map(|tail| (index, tail)));
            match &mut rule.typed {
                Some(typed) => Rc::make_mut(typed).bodies.push(resolver.body(body)),
                None => resolver.refuse_values(body, has_accessors),
            }
            elements.extend(has_accessors.then(|| resolver.element(body)));
        }
        rule.elements = has_accessors.then(|| elements.into());
        match (&mut rule.typed, fallbacks[id].and_then(|it| it.children().next())) {
            (Some(typed), Some(body)) => Rc::make_mut(typed).fallback = Some(resolver.body(body)),
            (_, body) => {
                if let Some(body) = body {
                    resolver.refuse_values(body, false);
                }
            }
        }
        rule.mentions = std::mem::take(&mut resolver.mentions);
    }
    for &rule in &resolver.muted.values {
        rules.push(mute(&rules, rule));
    }
    let start = document.options.start.as_ref().and_then(|name| resolver.option("start", name));
    let mut other_starts = Vec::new();
    for name in &document.options.further_starts {
        match resolver.option("start", name) {
            Some(rule) if start == Some(rule) || other_starts.contains(&rule) => {
                resolver.findings.error(
                    name.place,
                    format!("`{}` is a start already; remove this one", name.value),
                );
            }
            rule => other_starts.extend(rule),
        }
    }
    let skip = document.options.skip.as_ref().and_then(|name| resolver.option("skip", name));
    let mut lexicon = alphabet::lexicon(resolver.values, &resolver.terminals.values);
    for &terminal in &resolver.searches.values {
        lexicon.add_search(terminal);
    }
    let (start, variants) = (start.unwrap_or_default(), variants.into());
    (Grammar { rules, start, other_starts, skip, variants }, lexicon)
}

fn add_marks(rule: &mut Rule, marks: &Marks, document: &Document, findings: &mut Findings) {
    rule.is_atomic |= marks.is_atomic;
    rule.lexical.is_contextual |= marks.is_contextual;
    rule.lexical.nested = rule.lexical.nested.or(marks.nested);
    rule.lexical.made = rule.lexical.made.or(marks.made);
    rule.lexical.antlr = rule.lexical.antlr.take().or(marks.antlr.clone());
    match marks.token {
        Some(place) if !document.options.input.is_none_or(Kind::is_made_of_bytes) => {
            findings.error(place, "`#[token]` cuts text or bytes into tokens, and this input is cut already; remove it");
        }
        token => rule.token = rule.token.or(token),
    }
    if let Some(At { value: ty, place }) = &marks.ty {
        let typed = rule.typed.get_or_insert_with(|| {
            Rc::new(Typed { ty: ty.clone(), bodies: Vec::new(), fallback: None })
        });
        if typed.ty.text != ty.text {
            findings.error(
                *place,
                format!(
                    "`{}` has another type already; write it once, or the same each time",
                    rule.name
                ),
            );
        }
    }
    if let Some(label) = &marks.label
        && rule.label.replace(label.value.clone()).is_some_and(|before| before != label.value)
    {
        findings
            .error(label.place, format!("`{}` has another label already; remove one", rule.name));
    }
}

fn empty_rule(names: &Names, rule: RuleId) -> Rule {
    let At { value: name, place } = names.written[rule.index()].clone();
    let ident = names.idents[rule.index()].clone();
    Rule {
        ident,
        place,
        alternatives: Vec::new(),
        original: Some(rule),
        ..Rule::helper(&name, Role::Node, Expr::EMPTY)
    }
}

/// The next of `rules`, which stands for `rule` inside `Slice`.
fn mute(rules: &[Rule], rule: RuleId) -> Rule {
    let Rule { ref ident, place, .. } = rules[rule.index()];
    Rule {
        place,
        is_mute: true,
        mentions: vec![rule],
        original: Some(RuleId::new(rules.len())),
        ..Rule::helper(&format!("{}<{ident}>", syntax::SLICE), Role::Node, Expr::Rule(rule))
    }
}

/// Every literal and bare terminal.
fn literals(bodies: &[Vec<&syntax::Expr>], names: &Names) -> impl Iterator<Item = Literal> {
    bodies.iter().flatten().flat_map(|body| {
        let mut literals = Vec::new();
        body.walk(&mut |expr| match &expr.value {
            Term::Literal(literal) => literals.push(literal.clone()),
            Term::Name(name)
                if names.is_bare(name, expr.place) && names.find(name, expr.place).is_none() =>
            {
                literals.push(bare(name))
            }
            _ => {}
        });
        literals
    })
}
