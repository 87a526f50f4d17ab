//! The rules of the dense kernel.

use crate::base::interner::Interner;
use crate::model::Lexicon;
use crate::plain::{Plain, Symbol};
use grammar_runtime::__private::{Class, Dense, Pair, RuleId};

/// More bodies than this are not worth unrolling into code.
const MOST_PAIRS: usize = 96;

/// The fields of a [`Dense`], but for the code that is made from them.
pub struct DenseRules {
    pub rules: usize,
    pub pairs: Vec<Pair>,
    pub lexical: Vec<u32>,
}

/// The rules of `cnf`, if it is small enough.
pub fn rules(cnf: &Plain, lexicon: &Lexicon) -> Option<DenseRules> {
    let shown = Some(cnf.shown()).filter(|shown| shown.len() <= Dense::MAX_RULES)?;
    let number = |rule: RuleId| RuleId::new(shown.partition_point(|&other| other < rule));
    let (mut bodies, mut pairs, mut lexical) =
        (Interner::default(), Vec::new(), vec![0; lexicon.alphabet.classes]);
    for &rule in &shown {
        let head = 1 << number(rule).0;
        for body in cnf.bodies(rule) {
            match body[..] {
                [Symbol::Rule(left), Symbol::Rule(right)] => {
                    let at = bodies.intern(body);
                    pairs.resize(
                        bodies.values.len(),
                        Pair { left: number(left), right: number(right), heads: 0 },
                    );
                    pairs[at].heads |= head;
                }
                [Symbol::Terminal(symbol)] => {
                    lexicon.symbols[symbol.index()]
                        .classes
                        .values()
                        .for_each(|class| lexical[class as usize] |= head);
                }
                _ => lexical[Class::END.index()] |= head,
            }
        }
    }
    (pairs.len() <= MOST_PAIRS).then_some(DenseRules { rules: shown.len(), pairs, lexical })
}
