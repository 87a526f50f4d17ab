//! The tables of CYK.

use crate::base::graph::Graph;
use crate::model::Lexicon;
use crate::plain::{Plain, Symbol};
use grammar_tables::{Class, CykTables, Pair, RuleId, WideLeaf};

/// A range of more classes than this is not listed under each of them.
const WIDEST: u32 = 16;

pub fn tables(cnf: &Plain, lexicon: &Lexicon) -> CykTables {
    let units =
        cnf.rules.iter().map(|rule| rule.units.iter().map(|it| it.index()).collect::<Vec<_>>());
    // Components come after those that they lead to, so `B` comes before `A` where `A -> B`.
    let numbers = Graph(units.collect::<Vec<_>>())
        .component_numbers()
        .into_iter()
        .map(RuleId::new)
        .collect::<Vec<_>>();
    let count = numbers.iter().max().map_or(0, |last| last.index() + 1);

    let (mut pairs, mut units) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let (mut leaves, mut wide_leaves) = (vec![Vec::new(); lexicon.alphabet.classes], Vec::new());
    for (written, &rule) in cnf.rules.iter().zip(&numbers) {
        let own = written.units.iter().map(|unit| numbers[unit.index()]);
        units[rule.index()].extend(own.filter(|&unit| unit != rule));
        for body in &written.bodies {
            match body[..] {
                [Symbol::Rule(left), Symbol::Rule(right)] => pairs[rule.index()]
                    .push(Pair { left: numbers[left.index()], right: numbers[right.index()] }),
                [Symbol::Terminal(symbol)] => {
                    for range in lexicon.symbols[symbol.index()].classes.ranges() {
                        let (first, last) = (*range.start(), *range.end());
                        if last - first < WIDEST {
                            for class in range.clone() {
                                leaves[class as usize].push(rule);
                            }
                        } else {
                            wide_leaves.push(WideLeaf {
                                rule,
                                first: Class(first),
                                last: Class(last),
                            });
                        }
                    }
                }
                _ => {}
            }
        }
    }
    CykTables {
        start: numbers[cnf.start.index()],
        accepts_empty: cnf.rule(cnf.start).bodies.iter().any(Vec::is_empty),
        pairs: pairs.into_iter().collect(),
        units: units.into_iter().collect(),
        leaves: leaves.into_iter().collect(),
        wide_leaves: wide_leaves.into_iter().collect(),
        numbers: numbers.into_iter().collect(),
    }
}
