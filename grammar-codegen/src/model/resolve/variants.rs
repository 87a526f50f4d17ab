//! The variants of `Rule`. All uses of a rule with parameters share one.

use crate::model::names::{Names, identifier};
use crate::model::{Rule, Variant};
use crate::syntax::Document;
use grammar_tables::hash::Map;

/// Gives each of `rules` its variant.
pub(super) fn assign(document: &Document, names: &Names, rules: &mut [Rule]) -> Vec<Variant> {
    let mut templates = vec![None; rules.len()];
    let number = |rule: &crate::syntax::Rule| {
        names.find(&rule.name.value, rule.name.place).map(|it| it.index())
    };
    for definition in &document.rules {
        if let Some(rule) = number(definition) {
            templates[rule] = templates[rule].or(definition.marks.template.as_ref());
        }
    }
    let mut variants = Map::default();
    let mut variant =
        |name: &str, ident: String| variants.add(ident.clone(), Variant::new(name, ident));
    for (rule, template) in rules.iter_mut().zip(templates) {
        rule.variant = Some(match template {
            Some(template) => variant(template, identifier(template)),
            None => variant(&rule.name, rule.ident.clone()),
        });
        if template.is_some() {
            rule.ident = rule.name.clone();
        }
    }
    let heads = document.templates.iter().map(|it| &it.rule);
    let mut documented = heads
        .map(|it| (variant(&it.name.value, identifier(&it.name.value)), it))
        .collect::<Vec<_>>();
    let plain = document.rules.iter().filter(|it| it.marks.template.is_none());
    documented.extend(plain.filter_map(|it| Some((rules[number(it)?].variant?, it))));
    for (at, definition) in documented {
        variants.values[at].docs.extend(&definition.docs);
    }
    variants.values
}
