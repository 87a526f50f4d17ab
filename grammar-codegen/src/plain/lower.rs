//! Replaces groups, options and repetitions with helper rules. Repetition recurses to the left.

use super::{Body, Plain, Rule, Symbol};
use crate::model::names::Namer;
use crate::model::{Expr, Grammar, Lexicon, TerminalId};
use crate::syntax::Bounds;
use grammar_tables::hash::Map;

/// The plain form of `grammar`. Its rules keep their numbers, and helpers come after them.
/// Undefined parts become a rule with the bodies `undefined`.
pub fn lower(grammar: &Grammar, lexicon: &Lexicon, undefined: &[Body]) -> Plain {
    let mut namer = Namer::default();
    let mut rules = vec![Rule::default(); grammar.rules.len()];
    // The user's rules have first claim to their names.
    for is_users in [true, false] {
        for (plain, rule) in rules
            .iter_mut()
            .zip(&grammar.rules)
            .filter(|(_, rule)| rule.original.is_some() == is_users)
        {
            plain.name = namer.claim(&rule.ident);
        }
    }
    let mut lowerer = Lowerer {
        plain: Plain { rules, start: grammar.start },
        lexicon,
        undefined,
        namer,
        known: Map::default(),
        owner: "",
    };
    for (id, rule) in grammar.rules.iter().enumerate() {
        lowerer.owner = &rule.ident;
        lowerer.plain.rules[id].bodies =
            rule.alternatives.iter().map(|it| lowerer.body(&it.expr)).collect::<Vec<_>>();
    }
    lowerer.plain
}

struct Lowerer<'a> {
    plain: Plain,
    lexicon: &'a Lexicon,
    undefined: &'a [Body],
    namer: Namer,
    known: Map<&'a Expr, Body>,
    /// The rule that helpers are named after.
    owner: &'a str,
}

impl<'a> Lowerer<'a> {
    fn body(&mut self, expr: &'a Expr) -> Body {
        match expr {
            Expr::Rule(rule) | Expr::NonEmpty(rule) => vec![Symbol::Rule(*rule)],
            Expr::Terminal(terminal) => self.lexicon.terminals[terminal.index()]
                .symbols
                .iter()
                .copied()
                .map(Symbol::Terminal)
                .collect(),
            &Expr::Until(terminal) => self.shared(expr, |lowerer| lowerer.search(terminal)),
            Expr::Sequence(items) => items.iter().flat_map(|item| self.body(item)).collect(),
            Expr::Choice(items) => self.shared(expr, |lowerer| {
                let bodies = items.iter().map(|item| lowerer.body(item)).collect::<Vec<_>>();
                vec![lowerer.helper(|_| bodies)]
            }),
            Expr::Repeat(inner, bounds) => {
                self.shared(expr, |lowerer| lowerer.repeat(inner, *bounds))
            }
            Expr::Undefined(_) => {
                let bodies = self.undefined.to_vec();
                vec![self.helper(|_| bodies)]
            }
        }
    }

    /// The body that `make` gave for an equal expression, or gives now.
    fn shared(&mut self, expr: &'a Expr, make: impl FnOnce(&mut Self) -> Body) -> Body {
        if let Some(body) = self.known.get(expr) {
            return body.clone();
        }
        let body = make(self);
        self.known.add(expr, body.clone());
        body
    }

    /// A new rule, whose bodies may use it.
    fn helper(&mut self, bodies: impl FnOnce(Symbol) -> Vec<Body>) -> Symbol {
        let rule = self.plain.add(self.namer.numbered(self.owner), Vec::new());
        self.plain.rules[rule.index()].bodies = bodies(Symbol::Rule(rule));
        Symbol::Rule(rule)
    }

    /// A helper for each state of the search, which derives the rest from there.
    fn search(&mut self, terminal: TerminalId) -> Body {
        let (states, lexicon) = (self.lexicon.search_moves(terminal), self.lexicon);
        let helpers = states.iter().map(|_| self.helper(|_| Vec::new())).collect::<Vec<_>>();
        let first = self.plain.rules.len() - helpers.len();
        for (rule, moves) in self.plain.rules[first..].iter_mut().zip(&states) {
            let body = |(classes, to): &(_, usize)| {
                lexicon
                    .symbol_of(classes)
                    .map(Symbol::Terminal)
                    .into_iter()
                    .chain(helpers.get(*to).copied())
                    .collect()
            };
            rule.bodies = moves.iter().map(body).collect::<Vec<_>>();
        }
        vec![helpers[0]]
    }

    fn repeat(&mut self, inner: &'a Expr, Bounds { min, max, .. }: Bounds) -> Body {
        let once = self.body(inner);
        let after = |before: &[Symbol]| [before, &once].concat();
        let Some(max) = max else {
            let some = self.helper(|itself| {
                vec![after(&[itself]), if min == 0 { Vec::new() } else { once.clone() }]
            });
            return [once.repeat(min.saturating_sub(1) as usize), vec![some]].concat();
        };
        // Each helper is at most one more than the last, so no string has two derivations.
        let optional = (min..max)
            .fold(Vec::new(), |fewer, _| vec![self.helper(|_| vec![after(&fewer), Vec::new()])]);
        [once.repeat(min as usize), optional].concat()
    }
}
