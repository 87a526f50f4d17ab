//! The rules of a small grammar, to be compiled into straight code.

use crate::model::Lexicon;
use crate::plain::{Plain, Symbol};
use grammar_tables::hash::Interner;
use grammar_tables::{Class, Pair, RuleId, Unrolled};

/// More bodies than this are not worth unrolling.
const MOST_BODIES: usize = 96;

/// What an [`Unrolled`] is made from.
pub struct SmallRules {
    pub rules: usize,
    /// Each distinct body of two rules, with its heads.
    pub bodies: Vec<(Pair, Vec<RuleId>)>,
    pub leaves: Vec<u32>,
}

/// The rules of `cnf`, if it is small enough.
pub fn rules(cnf: &Plain, lexicon: &Lexicon) -> Option<SmallRules> {
    let shown = Some(cnf.shown()).filter(|shown| shown.len() <= Unrolled::MOST_RULES)?;
    let number = |rule: RuleId| RuleId::new(shown.partition_point(|&other| other < rule));
    let (mut known, mut bodies) = (Interner::default(), Vec::new());
    let mut leaves = vec![0; lexicon.alphabet.classes];
    for &rule in &shown {
        let head = number(rule);
        for body in cnf.bodies(rule) {
            match body[..] {
                [Symbol::Rule(left), Symbol::Rule(right)] => {
                    let (at, pair) =
                        (known.intern(body), Pair { left: number(left), right: number(right) });
                    bodies.resize(known.values.len(), (pair, Vec::new()));
                    bodies[at].1.push(head);
                }
                [Symbol::Terminal(symbol)] => {
                    let classes = lexicon.symbols[symbol.index()].classes.values();
                    for class in classes {
                        leaves[class as usize] |= 1 << head.0;
                    }
                }
                _ => leaves[Class::END.index()] |= 1 << head.0,
            }
        }
    }
    (bodies.len() <= MOST_BODIES).then_some(SmallRules { rules: shown.len(), bodies, leaves })
}
