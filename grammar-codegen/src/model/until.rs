//! `~"*/"`: the automaton of Knuth, Morris and Pratt, whose states count the symbols that match.

use super::{Lexicon, Symbol, SymbolId, TerminalId};
use crate::base::ranges::RangeSet;
use grammar_tables::Class;

impl Lexicon {
    /// Adds the symbols that a search for `terminal` is written with in a plain grammar.
    pub(super) fn add_search(&mut self, terminal: TerminalId) {
        for (classes, _) in self.search_moves(terminal).into_iter().flatten() {
            if self.symbol_of(&classes).is_none() {
                let others = self.alphabet.terminals(&|class| !classes.contains(class.0));
                let others = others.iter().map(ToString::to_string).collect::<Vec<_>>();
                let text = if others.len() == 1 {
                    format!("!{}", others[0])
                } else {
                    format!("!({})", others.join(" | "))
                };
                self.symbols.push(Symbol { classes, text });
            }
        }
    }

    pub fn symbol_of(&self, classes: &RangeSet) -> Option<SymbolId> {
        self.symbols.iter().position(|symbol| symbol.classes == *classes).map(SymbolId::new)
    }

    /// For each number of symbols of `terminal` that have matched, short of all: the classes that
    /// can come next, with how many match then.
    pub fn search_moves(&self, terminal: TerminalId) -> Vec<Vec<(RangeSet, usize)>> {
        let symbols = &self.terminals[terminal.index()].symbols;
        let all = RangeSet::range(Class::OTHER.0..=self.alphabet.classes as u32 - 1);
        // Two symbols of a string are the same set or have nothing in common.
        let (mut states, mut border): (Vec<Vec<(RangeSet, usize)>>, _) = (Vec::new(), None);
        for (matched, symbol) in symbols.iter().enumerate() {
            let own = &self.symbols[symbol.index()].classes;
            let fallback = border
                .map_or_else(|| vec![(all.clone(), 0)], |border: usize| states[border].clone());
            let meets = |classes: &RangeSet| classes.minus(own) != *classes;
            border =
                Some(fallback.iter().find(|(classes, _)| meets(classes)).map_or(0, |&(_, to)| to));
            let others = fallback.into_iter().map(|(classes, to)| (classes.minus(own), to));
            states.push(
                others
                    .filter(|(classes, _)| !classes.is_empty())
                    .chain([(own.clone(), matched + 1)])
                    .collect(),
            );
        }
        states
    }
}
