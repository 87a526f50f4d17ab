//! Removes a grammar's cycles and keeps its language. earley-omnitool never returns on one.

use super::bnf::Symbol;

type Rules = [Vec<Vec<Symbol>>];

pub fn remove_cycles(rules: &mut Rules) {
    while let Some((head, at, target)) = step_on_cycle(rules) {
        let body = rules[head].remove(at);
        match body.iter().position(|&symbol| symbol != Symbol::Rule(target)) {
            // Writing out a nullable neighbour leaves a shorter step.
            Some(position) => {
                let Symbol::Rule(neighbour) = body[position] else { unreachable!() };
                let spelt: Vec<_> = rules[neighbour]
                    .iter()
                    .map(|own| [&body[..position], own, &body[position + 1..]].concat())
                    .collect();
                rules[head].extend(spelt);
            }
            // Rules that derive each other have one language, so one of them will do.
            None if head != target => {
                let (kept, dropped) = (head.min(target), head.max(target));
                let bodies = std::mem::take(&mut rules[dropped]);
                rules[kept].extend(bodies);
                let uses = rules
                    .iter_mut()
                    .flatten()
                    .flatten()
                    .filter(|symbol| **symbol == Symbol::Rule(dropped));
                uses.for_each(|symbol| *symbol = Symbol::Rule(kept));
            }
            None => assert_eq!(body.len(), 1),
        }
    }
}

/// A rule, the position of one of its bodies, and the rule on a cycle that this can derive alone.
fn step_on_cycle(rules: &Rules) -> Option<(usize, usize, usize)> {
    let can_vanish = |symbol: &Symbol, is_nullable: &[bool]| matches!(symbol, Symbol::Rule(rule) if is_nullable[*rule]);
    let mut is_nullable = vec![false; rules.len()];
    let is_new = |rule: usize, known: &[bool]| {
        !known[rule] && rules[rule].iter().any(|body| body.iter().all(|it| can_vanish(it, known)))
    };
    while let Some(rule) = (0..rules.len()).find(|&rule| is_new(rule, &is_nullable)) {
        is_nullable[rule] = true;
    }

    let mut steps = Vec::new();
    for (head, bodies) in rules.iter().enumerate() {
        for (at, body) in bodies.iter().enumerate() {
            let is_alone = |own: usize| {
                (0..body.len()).all(|other| other == own || can_vanish(&body[other], &is_nullable))
            };
            steps.extend((0..body.len()).filter(|&own| is_alone(own)).filter_map(|own| match body
                [own]
            {
                Symbol::Rule(target) => Some((head, at, target)),
                Symbol::Class(_) => None,
            }));
        }
    }
    steps.iter().copied().find(|&(head, _, target)| {
        let (mut is_seen, mut pending) = (vec![false; rules.len()], vec![target]);
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_seen[rule], true) {
                pending.extend(steps.iter().filter(|step| step.0 == rule).map(|step| step.2));
            }
        }
        is_seen[head]
    })
}
