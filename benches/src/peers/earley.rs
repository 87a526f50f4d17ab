//! earley-omnitool, the fastest general parser in Rust.

use super::bnf::{Bnf, Symbol};
use crate::race::Race;
use earley_omnitool::{forest::NullForest, grammar::InternalGrammar, recognizer::Recognizer};
use std::rc::Rc;

pub const NAME: &str = "earley-omnitool";

/// Its input: terminals looked up beforehand, off the clock. `None` has an unknown symbol.
type Terminals = Option<Vec<cfg::Symbol>>;

/// Adds it to `race` with and without its lookahead hint, so that the better time counts.
pub fn enter<'a>(
    race: Race<'a>,
    grammar: &grammar::Grammar,
    is_over_words: bool,
    inputs: &[impl AsRef<str>],
) -> Race<'a> {
    let (bnf, mut external) = (Bnf::new(grammar, is_over_words), cfg::earley::Grammar::new());
    let rules: Vec<cfg::Symbol> = bnf.rules.iter().map(|_| external.sym()).collect();
    let classes: Vec<cfg::Symbol> = (0..bnf.classes()).map(|_| external.sym()).collect();
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Rule(rule) => rules[rule],
        Symbol::Class(class) => classes[class],
    };
    for (&head, bodies) in rules.iter().zip(&bnf.rules) {
        for body in bodies {
            external.rule(head).rhs(body.iter().map(symbol).collect::<Vec<_>>());
        }
    }
    external.set_start(rules[0]);
    let internal = Rc::new(InternalGrammar::from_grammar(&external));

    // It panics on a hint that is no terminal of its grammar.
    let is_used = |class| {
        bnf.rules
            .iter()
            .flatten()
            .flatten()
            .any(|symbol| matches!(symbol, Symbol::Class(used) if *used == class))
    };
    let used: Vec<_> = classes
        .iter()
        .enumerate()
        .map(|(class, &terminal)| is_used(class).then_some(terminal))
        .collect();
    let known = |class: usize| used[class];
    let terminals: Vec<Terminals> = inputs
        .iter()
        .map(|input| bnf.classify(input.as_ref())?.into_iter().map(known).collect())
        .collect();
    [false, true].into_iter().fold(race, |race, hints| {
        let internal = Rc::clone(&internal);
        race.with(NAME, terminals.clone(), move |input: &Terminals| {
            input.as_ref().is_some_and(|input| recognize(&internal, input, hints))
        })
    })
}

fn recognize(grammar: &InternalGrammar, input: &[cfg::Symbol], hints: bool) -> bool {
    let mut recognizer = Recognizer::new(grammar, NullForest);
    for (at, &terminal) in input.iter().enumerate() {
        recognizer.begin_earleme();
        if hints {
            recognizer.lookahead_hint(input.get(at + 1).copied());
        }
        recognizer.scan(terminal, ());
        if !recognizer.end_earleme() {
            return false;
        }
    }
    recognizer.is_finished()
}
