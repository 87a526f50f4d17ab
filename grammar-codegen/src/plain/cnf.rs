//! Conversion to Chomsky normal form.

use super::{Plain, Symbol};
use crate::model::Lexicon;
use crate::model::names::Namer;
use grammar_tables::hash::{Map, distinct};

pub struct Step {
    pub title: &'static str,
    pub apply: fn(Plain, &mut Context<'_>) -> Plain,
}

/// Bodies are cut in two before empty rules go, or a body of 30 optional symbols would become
/// 2^30 bodies.
pub const STEPS: [Step; 6] = [
    Step { title: "Remove useless rules", apply: |plain, _| reduce(plain) },
    Step { title: "Add a new start", apply: new_start },
    Step { title: "Binarise", apply: binarise },
    Step { title: "Remove empty rules", apply: |plain, _| remove_empty_rules(plain) },
    Step { title: "Remove unit rules", apply: |plain, _| remove_unit_rules(plain) },
    Step { title: "Lift terminals", apply: lift_terminals },
];

/// What it takes to name a new rule.
pub struct Context<'a> {
    namer: Namer,
    lexicon: &'a Lexicon,
}

/// Converts `plain`, whose start derives something, and shows `watch` the result of each step.
pub fn convert(plain: Plain, lexicon: &Lexicon, mut watch: impl FnMut(&Step, &Plain)) -> Plain {
    let mut context = Context { namer: Namer::default(), lexicon };
    for rule in &plain.rules {
        context.namer.claim(&rule.name);
    }
    STEPS.iter().fold(plain, |plain, step| {
        let plain = (step.apply)(plain, &mut context);
        watch(step, &plain);
        plain
    })
}

/// In the other order, a rule that only a useless one needed would stay behind.
fn reduce(plain: Plain) -> Plain {
    plain.without_unproductive().without_unreachable()
}

fn new_start(mut plain: Plain, context: &mut Context<'_>) -> Plain {
    let old = Symbol::Rule(plain.start);
    if plain.productions().any(|(_, body)| body.contains(&old)) {
        let name = context.namer.claim(&format!("{}_0", plain.rule(plain.start).name));
        plain.start = plain.add(name, vec![vec![old]]);
    }
    plain.without_unreachable()
}

/// From the left, so that bodies share the helpers of their common prefixes.
fn binarise(mut plain: Plain, context: &mut Context<'_>) -> Plain {
    let mut prefixes = Map::default();
    for rule in plain.ids() {
        let mut bodies = std::mem::take(&mut plain.rules[rule.index()].bodies);
        for body in bodies.iter_mut().filter(|body| body.len() > 2) {
            let prefix = body[1..body.len() - 1].iter().fold(body[0], |prefix, &next| {
                *prefixes.get_or_add([prefix, next], || {
                    let name = context.namer.numbered(&plain.rule(rule).name);
                    Symbol::Rule(plain.add(name, vec![vec![prefix, next]]))
                })
            });
            body.splice(..body.len() - 1, [prefix]);
        }
        plain.rules[rule.index()].bodies = bodies;
    }
    plain
}

fn remove_empty_rules(mut plain: Plain) -> Plain {
    let is_nullable = plain.nullable();
    let can_vanish = |symbol: Symbol| symbol.can_vanish(&is_nullable);
    for rule in &mut plain.rules {
        let mut bodies = Vec::new();
        for body in rule.bodies.iter().filter(|body| !body.is_empty()) {
            bodies.push(body.clone());
            if let [left, right] = body[..] {
                if can_vanish(right) {
                    bodies.push(vec![left]);
                }
                if can_vanish(left) {
                    bodies.push(vec![right]);
                }
            }
        }
        rule.bodies = distinct(bodies);
    }
    if is_nullable[plain.start.index()] {
        plain.rules[plain.start.index()].bodies.push(Vec::new());
    }
    reduce(plain)
}

/// `A -> B` gives `A` the bodies of `B`. They are shared, not copied: along a chain of unit rules,
/// copies would square the size of the grammar.
fn remove_unit_rules(mut plain: Plain) -> Plain {
    for rule in &mut plain.rules {
        let bodies = rule.bodies.extract_if(.., |body| matches!(body[..], [Symbol::Rule(_)]));
        rule.units = bodies.filter_map(|body| body[0].rule()).collect::<Vec<_>>();
    }
    plain
}

fn lift_terminals(mut plain: Plain, context: &mut Context<'_>) -> Plain {
    let mut lifted = Map::default();
    for rule in plain.ids() {
        let mut bodies = std::mem::take(&mut plain.rules[rule.index()].bodies);
        for symbol in bodies.iter_mut().filter(|body| body.len() == 2).flatten() {
            let Symbol::Terminal(terminal) = *symbol else { continue };
            *symbol = *lifted.get_or_add(terminal, || {
                let word = context.lexicon.symbols[terminal.index()].text.trim_matches(['\'', '"']);
                let name = match !word.is_empty()
                    && word.chars().all(|char| char.is_ascii_alphanumeric())
                {
                    true => context.namer.claim(&format!("T_{word}")),
                    false => context.namer.numbered("T"),
                };
                Symbol::Rule(plain.add(name, vec![vec![Symbol::Terminal(terminal)]]))
            });
        }
        plain.rules[rule.index()].bodies = bodies;
    }
    plain
}
