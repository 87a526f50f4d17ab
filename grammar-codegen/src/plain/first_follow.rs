//! FIRST and FOLLOW.
//!
//! Each is some terminals of a rule's own, and the sets of other rules: `A -> B c` puts FIRST of `B`
//! into that of `A`. Rules on a cycle of such edges have the same set, so one pass over the graph's
//! components takes the place of the textbook's rounds.

use super::{Plain, Symbol};
use crate::base::bitset::ClassSet;
use crate::base::graph::Graph;
use crate::model::expand::Emptiness;
use grammar_tables::{Class, RuleId};

/// One for each rule. The sets of a rule that the roots never use are empty.
pub struct Lookahead {
    pub is_nullable: Vec<bool>,
    /// The FIRST sets, without `Class::END`.
    pub first: Vec<ClassSet>,
    pub follow: Vec<ClassSet>,
}

impl Lookahead {
    /// Analyses `plain`, all of whose bodies derive something, given the classes of its
    /// terminals. Beside the start, `extra` counts as used.
    pub fn new(plain: &Plain, terminals: &[ClassSet], extra: Option<RuleId>) -> Self {
        let is_used =
            plain.uses().reachable(extra.into_iter().chain([plain.start]).map(RuleId::index));
        let productions = || plain.productions().filter(|(head, _)| is_used[head.index()]);
        let is_nullable = plain
            .nullable()
            .into_iter()
            .zip(&is_used)
            .map(|(nullable, &used)| nullable && used)
            .collect::<Vec<_>>();
        let count = plain.rules.len();

        let (mut first, mut starts_with) = (vec![ClassSet::default(); count], Graph::new(count));
        for (head, body) in productions() {
            for symbol in leading(body, &is_nullable) {
                match symbol {
                    Symbol::Rule(rule) => starts_with.0[head.index()].push(rule.index()),
                    Symbol::Terminal(terminal) => {
                        first[head.index()].add(&terminals[terminal.index()])
                    }
                }
            }
        }
        gather(&mut first, &starts_with);

        let (mut follow, mut ends) = (vec![ClassSet::default(); count], Graph::new(count));
        follow[plain.start.index()].insert(Class::END);
        for (head, body) in productions() {
            let (mut after, mut is_last) = (ClassSet::default(), true);
            for &symbol in body.iter().rev() {
                let set = match symbol {
                    Symbol::Rule(rule) => {
                        follow[rule.index()].add(&after);
                        if is_last {
                            ends.0[rule.index()].push(head.index());
                        }
                        &first[rule.index()]
                    }
                    Symbol::Terminal(terminal) => &terminals[terminal.index()],
                };
                if symbol.can_vanish(&is_nullable) {
                    after.add(set);
                } else {
                    (after, is_last) = (set.clone(), false);
                }
            }
        }
        gather(&mut follow, &ends);
        Self { is_nullable, first, follow }
    }

    /// For each rule: whether its strings are empty.
    pub fn emptiness(&self) -> Vec<Emptiness> {
        let emptiness =
            |(&is_nullable, first): (&bool, &ClassSet)| match (is_nullable, first.is_empty()) {
                (false, _) => Emptiness::Never,
                (true, false) => Emptiness::Sometimes,
                (true, true) => Emptiness::Always,
            };
        self.is_nullable.iter().zip(&self.first).map(emptiness).collect()
    }

    /// FIRST as textbooks give it, with `Class::END` for the empty string.
    pub fn first_with_epsilon(&self, rule: RuleId) -> ClassSet {
        let mut first = self.first[rule.index()].clone();
        if self.is_nullable[rule.index()] {
            first.insert(Class::END);
        }
        first
    }

    /// The classes that can come next when `body` is about to be derived for `head`.
    pub fn director(&self, head: RuleId, body: &[Symbol], terminals: &[ClassSet]) -> ClassSet {
        let mut set = ClassSet::default();
        for symbol in leading(body, &self.is_nullable) {
            set.add(match symbol {
                Symbol::Rule(rule) => &self.first[rule.index()],
                Symbol::Terminal(terminal) => &terminals[terminal.index()],
            });
        }
        if body.iter().all(|symbol| symbol.can_vanish(&self.is_nullable)) {
            set.add(&self.follow[head.index()]);
        }
        set
    }
}

/// The symbols of `body` that can derive its first terminal.
fn leading<'a>(body: &'a [Symbol], is_nullable: &[bool]) -> &'a [Symbol] {
    let solid = body.iter().position(|symbol| !symbol.can_vanish(is_nullable));
    solid.map_or(body, |solid| &body[..=solid])
}

/// Adds to each set all those that it leads to, in one pass over the edges.
pub fn gather(sets: &mut [ClassSet], graph: &Graph) {
    for component in graph.components(0..sets.len()) {
        let mut all = ClassSet::default();
        for &member in &component {
            all.add(&sets[member]);
            for &next in &graph.0[member] {
                all.add(&sets[next]);
            }
        }
        for &member in &component {
            sets[member] = all.clone();
        }
    }
}

impl Plain {
    /// A rule `A` with `A =>* x A y`, where neither `x` nor `y` is empty. It is one of the first
    /// `named` rules, and one that the `roots` use.
    pub fn self_embedding(
        &self,
        lookahead: &Lookahead,
        roots: impl Iterator<Item = usize>,
        named: usize,
    ) -> Option<RuleId> {
        let is_solid = |symbol: &Symbol| {
            symbol.rule().is_none_or(|rule| !lookahead.first[rule.index()].is_empty())
        };
        let components = self.uses().components(roots);
        components.into_iter().find_map(|mut component| {
            component.sort_unstable();
            let is_member = |symbol: &Symbol| {
                symbol.rule().is_some_and(|rule| component.binary_search(&rule.index()).is_ok())
            };
            let bodies = || component.iter().flat_map(|&rule| &self.rules[rule].bodies);
            let grows_left = bodies()
                .any(|body| body.iter().skip_while(|it| !is_solid(it)).skip(1).any(is_member));
            let grows_right = bodies()
                .any(|body| body.iter().skip_while(|it| !is_member(it)).skip(1).any(is_solid));
            Some(RuleId::new(component[0]))
                .filter(|rule| grows_left && grows_right && rule.index() < named)
        })
    }
}
