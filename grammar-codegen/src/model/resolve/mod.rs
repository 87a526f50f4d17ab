//! Gives every name and literal of a syntax tree its meaning.

mod bodies;
mod sets;
mod tails;
mod undefined;
mod variants;

use super::names::{Names, identifier};
use super::typed::Typed;
use super::values::Values;
use super::{Alternative, Expr, Grammar, Lexicon, Rule, TerminalId, alphabet, made};
use crate::base::ranges::RangeSet;
use crate::finding::{Check, Findings, Level, Place, nearest};
use crate::limits;
use crate::syntax::{self, At, Bounds, Document, Literal, Marks, Term};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Kind, Role, RuleId};
use sets::NoSet;
use std::rc::Rc;

/// How many undefined names get advice, which takes a look at every rule.
const MOST_ADVICE: usize = 100;

/// The grammar of `document`. If that has no rules, the grammar has none.
pub fn resolve(document: &Document, findings: &mut Findings) -> (Grammar, Lexicon) {
    let made = made::rules(document, findings);
    let names = Names::new(document, &made);
    let mut bodies = vec![Vec::new(); names.written.len()];
    let mut fallbacks = vec![None; bodies.len()];
    let mut rules: Vec<Rule> =
        (0..bodies.len()).map(|rule| empty_rule(&names, RuleId::new(rule))).collect();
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

    let variants = variants::assign(document, &names, &mut rules);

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
    for (id, rule) in rules.iter_mut().enumerate() {
        resolver.rule = RuleId::new(id);
        let mut level = None;
        for (mut body, index) in bodies[id].iter().copied().zip(0..) {
            if let Term::Level(grouping, inner) = &body.value {
                let number = level.map_or(0, |last: super::Level| last.number + 1);
                level = Some(super::Level { number, grouping: *grouping, place: body.place });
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
                None => resolver.refuse_values(body),
            }
        }
        match (&mut rule.typed, fallbacks[id].and_then(|it| it.children().next())) {
            (Some(typed), Some(body)) => Rc::make_mut(typed).fallback = Some(resolver.body(body)),
            (_, body) => body.into_iter().for_each(|body| resolver.refuse_values(body)),
        }
        rule.mentions = std::mem::take(&mut resolver.mentions);
    }
    resolver.muted.values.iter().for_each(|&rule| rules.push(mute(&rules, rule)));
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
    resolver.searches.values.iter().for_each(|&terminal| lexicon.add_search(terminal));
    (Grammar { rules, start: start.unwrap_or_default(), other_starts, skip, variants }, lexicon)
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

fn bare(word: &str) -> Literal {
    Literal::Text { text: word.into(), any_case: false }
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

struct Resolver<'a> {
    document: &'a Document,
    names: &'a Names,
    bodies: &'a [Vec<&'a syntax::Expr>],
    values: Values,
    findings: &'a mut Findings,
    terminals: Interner<Vec<RangeSet>>,
    /// The terminals after `~`.
    searches: Interner<TerminalId>,
    /// The undefined names so far.
    reported: Interner<&'a str>,
    /// The rules that were asked for as sets.
    sets: Map<RuleId, Result<RangeSet, NoSet>>,
    /// By rule.
    has_type: Vec<bool>,
    /// The rules with a type that stand inside `Slice`, and whether this is such a place.
    muted: Interner<RuleId>,
    is_muting: bool,
    rule: RuleId,
    mentions: Vec<RuleId>,
}

impl<'a> Resolver<'a> {
    fn option(&mut self, option: &str, name: &At<String>) -> Option<RuleId> {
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

    fn expr(&mut self, expr: &'a syntax::Expr) -> Expr {
        let place = expr.place;
        match &expr.value {
            Term::Name(name) => self.name(name, place),
            Term::Literal(literal) => self.literal(literal, place),
            Term::Any => self.terminal(vec![self.values.all()]),
            Term::Sequence(items) => Expr::sequence(items.iter().map(|item| self.expr(item))),
            Term::Choice(items) => Expr::Choice(items.iter().map(|item| self.expr(item)).collect()),
            Term::Repeat(inner, bounds) => self.repeat(inner, *bounds, place),
            Term::Separated(item, bounds, separator) => self.separated(item, *bounds, separator, place),
            Term::Until(string) => match (self.expr(string), &string.written().value) {
                (Expr::Terminal(terminal), Term::Literal(literal)) if literal.is_string() => {
                    self.searches.insert(terminal);
                    Expr::Until(terminal)
                }
                (undefined @ Expr::Undefined(_), _) => undefined,
                _ => self.refuse(place, "`~` takes a string that is not empty, as in `~\"*/\"`; to stop at any of a set of symbols, write `!x* x`"),
            },
            Term::Level(_, inner) | Term::Action(_, inner) | Term::Bound(_, inner) => self.expr(inner),
            Term::Trailing(inner) | Term::Argument(inner) | Term::Spanned(inner) => self.expr(inner),
            Term::Slice(inner) => {
                let outer = std::mem::replace(&mut self.is_muting, true);
                let expr = self.expr(inner);
                self.is_muting = outer;
                expr
            }
            Term::Apply(..) | Term::Fallback(_) => Expr::Undefined(None),
            Term::Span | Term::Remark(_) | Term::NotBefore(_) | Term::Echo(_) => Expr::EMPTY,
            Term::Fence(_) => {
                Expr::Repeat(Box::new(self.terminal(vec![self.values.all()])), Bounds::ANY)
            }
            Term::Not(inner) => self.difference(expr, &[inner], "`!` takes single symbols, as in `!('a' | 'b')`, and this can match more than one or none"),
            Term::Except(kept, removed) => self.difference(
                expr,
                &[kept, removed],
                "an exception (`a - b`) is supported only when both sides are sets of single symbols; rewrite the rule without it",
            ),
            Term::Prose(text) => {
                let ident = &self.names.idents[self.rule.index()];
                self.findings.report(Check::Undefined, place, || {
                    format!("`{text}` is prose or a special sequence, so it is undefined; supply its alternative after the header, as `{ident} -> …;`, or add `#[allow(undefined)]` to drop what needs it")
                });
                Expr::Undefined(None)
            }
            Term::Invalid(inside) => {
                for part in inside {
                    part.walk(&mut |expr| {
                        if let Term::Name(name) = &expr.value {
                            self.mentions.extend(self.names.find(name, expr.place));
                        }
                    });
                }
                Expr::Undefined(None)
            }
        }
    }

    /// For what was resolved before, so that anything wrong with it has been reported.
    fn quietly(&mut self, expr: &'a syntax::Expr) -> Expr {
        let reported = self.findings.list.len();
        let resolved = self.expr(expr);
        self.findings.list.truncate(reported);
        resolved
    }

    fn name(&mut self, name: &'a str, place: Place) -> Expr {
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

    fn literal(&mut self, literal: &Literal, place: Place) -> Expr {
        match self.values.of(literal) {
            Ok(symbols) => self.terminal(symbols),
            Err(message) => self.refuse(place, message),
        }
    }

    fn refuse(&mut self, place: Place, message: impl Into<String>) -> Expr {
        self.findings.error(place, message);
        Expr::Undefined(None)
    }

    fn terminal(&mut self, symbols: Vec<RangeSet>) -> Expr {
        if symbols.is_empty() {
            Expr::EMPTY
        } else if symbols.iter().any(RangeSet::is_empty) {
            Expr::Choice(Vec::new())
        } else {
            Expr::Terminal(TerminalId::new(self.terminals.intern(symbols)))
        }
    }

    /// `x+ % s` is `x (s x)*`, and `x+ %% s` has `s?` after that.
    fn separated(
        &mut self,
        item: &'a syntax::Expr,
        bounds: Bounds,
        separator: &'a syntax::Expr,
        place: Place,
    ) -> Expr {
        let may_trail = matches!(separator.value, Term::Trailing(_));
        let (repeated, separator) = (self.repeat(item, bounds, place), self.expr(separator));
        let Expr::Repeat(item, Bounds { min, max, .. }) = repeated else { return repeated };
        let mut size = 0;
        item.leaves(&mut |_| size += 1);
        if size > limits::SYMBOLS / 2 {
            return self.refuse(place, "with its items written out, this list is past the limit of symbols; make the item a rule of its own");
        }
        let more =
            Bounds { min: min.saturating_sub(1), max: max.map(|max| max - 1), is_lazy: false };
        let last = may_trail.then(|| Expr::Repeat(Box::new(separator.clone()), Bounds::OPTIONAL));
        let rest = (more.max != Some(0))
            .then(|| Expr::Repeat(Box::new(Expr::sequence([separator, (*item).clone()])), more));
        let some = Expr::sequence([*item].into_iter().chain(rest).chain(last));
        if min == 0 { Expr::Repeat(Box::new(some), Bounds::OPTIONAL) } else { some }
    }

    fn repeat(&mut self, inner: &'a syntax::Expr, bounds: Bounds, place: Place) -> Expr {
        // ABNF writes the empty string as `0<prose>`.
        if bounds.max == Some(0) && bounds.min == 0 && matches!(inner.value, Term::Prose(_)) {
            return Expr::EMPTY;
        }
        let inner = self.expr(inner);
        match bounds {
            Bounds { min, max, .. } if min.max(max.unwrap_or(0)) > limits::REPEAT => self.refuse(
                place,
                format!("this count is past the limit of {} repeats; use an open repetition and check the length afterwards", limits::REPEAT),
            ),
            Bounds { min, max: Some(max), .. } if min > max => {
                self.refuse(place, format!("these bounds are reversed: at least {min} and at most {max}; swap them"))
            }
            Bounds { max: Some(0), .. } => Expr::EMPTY,
            _ => Expr::Repeat(Box::new(inner), bounds),
        }
    }
}
