//! A grammar of the textbook kind, with no operators, and what is known of one.

pub mod cnf;
pub mod first_follow;
pub mod lower;
pub mod reduce;

use crate::base::graph::Graph;
use crate::model::SymbolId;
use grammar_tables::hash::distinct;
use grammar_tables::{RuleId, unit_closure};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Rule(RuleId),
    Terminal(SymbolId),
}

impl Symbol {
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Terminal(_) => None,
        }
    }

    /// Whether it derives the empty string, given which rules do.
    pub fn can_vanish(self, is_nullable: &[bool]) -> bool {
        self.rule().is_some_and(|rule| is_nullable[rule.index()])
    }
}

pub type Body = Vec<Symbol>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    pub name: String,
    pub bodies: Vec<Body>,
    /// The rules whose bodies it has too. Only the removal of unit rules makes any.
    pub units: Vec<RuleId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plain {
    pub rules: Vec<Rule>,
    pub start: RuleId,
}

impl Plain {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    pub fn add(&mut self, name: String, bodies: Vec<Body>) -> RuleId {
        self.rules.push(Rule { name, bodies, units: Vec::new() });
        RuleId::new(self.rules.len() - 1)
    }

    /// Each rule's own bodies, with the rule.
    pub fn productions(&self) -> impl Iterator<Item = (RuleId, &Body)> {
        self.ids().flat_map(|rule| self.rule(rule).bodies.iter().map(move |body| (rule, body)))
    }

    /// The bodies of `rule`, with those that it has by unit productions.
    pub fn bodies(&self, rule: RuleId) -> Vec<&Body> {
        let units = unit_closure(rule, &|rule| self.rule(rule).units.clone());
        distinct(units.into_iter().flat_map(|unit| &self.rule(unit).bodies))
    }

    /// The rules that are used other than through unit productions, in order.
    pub fn shown(&self) -> Vec<RuleId> {
        let mut is_shown = vec![false; self.rules.len()];
        let used = self.productions().flat_map(|(_, body)| body).filter_map(|symbol| symbol.rule());
        for rule in used.chain([self.start]) {
            is_shown[rule.index()] = true;
        }
        self.ids().filter(|rule| is_shown[rule.index()]).collect()
    }

    /// The graph with an edge from each rule to those that it uses.
    pub fn uses(&self) -> Graph {
        let uses = |rule: &Rule| {
            let named = rule.bodies.iter().flatten().filter_map(|symbol| symbol.rule());
            named.chain(rule.units.iter().copied()).map(RuleId::index).collect()
        };
        Graph(self.rules.iter().map(uses).collect::<Vec<_>>())
    }

    /// The graph with an edge from each rule to those that it can derive alone in one step.
    pub fn derives_alone(&self, is_nullable: &[bool]) -> Graph {
        let mut graph = Graph::new(self.rules.len());
        for (head, body) in self.productions() {
            let solid = body.iter().filter(|it| !it.can_vanish(is_nullable)).collect::<Vec<_>>();
            let alone = match solid[..] {
                [] => &body[..],
                [only] => std::slice::from_ref(only),
                _ => &[],
            };
            graph.0[head.index()]
                .extend(alone.iter().filter_map(|symbol| symbol.rule()).map(RuleId::index));
        }
        graph
    }
}
