//! Writes out the *wrappers* of a rule with levels: the rules through which its alternatives begin
//! or end with it, as `Power` in `E -> #[right] Power | a; Power -> E '^' E`.

use super::Facts;
use super::shape::{Leaf, LeafId, Shape, Strings};
use crate::base::graph::Graph;
use crate::model::expand::Emptiness;
use crate::model::{Expr, Grammar};
use grammar_tables::RuleId;

/// How many wrappers down operators are looked for.
const DEEPEST: usize = 8;
/// Once a rule has so many leaves, no more wrappers are written out in it.
const MOST_LEAVES: usize = 4_000;

/// How rules begin and end with each other.
pub struct Edges {
    /// From each rule to the wrappers that can begin with it, that can end with it, that have it
    /// as a whole alternative, and that have it anywhere.
    begun: Graph,
    ended: Graph,
    whole: Graph,
    anywhere: Graph,
}

impl Edges {
    pub fn new(facts: Facts<'_>) -> Self {
        let [mut begun, mut ended, mut whole, mut anywhere] =
            [(); 4].map(|()| Graph::new(facts.grammar.rules.len()));
        for (id, rule) in facts.grammar.rules.iter().enumerate() {
            for alternative in
                rule.alternatives.iter().filter(|_| !rule.is_atomic && !facts.is_whole[id])
            {
                facts.shape(&alternative.expr, [true; 2], &mut |leaf, [begins, ends]| {
                    if let Some(inner) = leaf.rule().map(RuleId::index) {
                        if begins {
                            begun.0[inner].push(id);
                        }
                        if ends {
                            ended.0[inner].push(id);
                        }
                        if begins && ends {
                            whole.0[inner].push(id);
                        }
                        anywhere.0[inner].push(id);
                    }
                    Shape::Sequence(Vec::new())
                });
            }
        }
        Self { begun, ended, whole, anywhere }
    }
}

/// For each rule: whether it has levels, or can be empty by way of one that has. Such a rule is
/// never written out or cut up. It always counts as a child, so that `E '-' E` is infix on every
/// input.
pub fn whole_rules(grammar: &Grammar, emptiness: &[Emptiness]) -> Vec<bool> {
    let is_nullable = |id: usize| emptiness[id] != Emptiness::Never;
    let mut users = Graph::new(grammar.rules.len());
    for (user, used) in grammar.uses().0.iter().enumerate().filter(|&(id, _)| is_nullable(id)) {
        for &id in used.iter().filter(|&&id| is_nullable(id)) {
            users.0[id].push(user);
        }
    }
    users.reachable((0..grammar.rules.len()).filter(|&id| grammar.rules[id].has_levels()))
}

impl Facts<'_> {
    fn strings(self, leaf: &Expr) -> Strings {
        let can_be_empty = |rule: RuleId| {
            self.emptiness[rule.index()] != Emptiness::Never && !self.is_whole[rule.index()]
        };
        if leaf.rule().is_some_and(can_be_empty) { Strings::Any } else { Strings::Solid }
    }

    pub(super) fn shape(
        self,
        expr: &Expr,
        sides: [bool; 2],
        leaf: &mut dyn FnMut(&Expr, [bool; 2]) -> Shape,
    ) -> Shape {
        let is_nullable = |rule| self.strings(&Expr::Rule(rule)) == Strings::Any;
        Shape::new(expr, sides, &|it| it.can_be_empty(&is_nullable), leaf)
    }

    /// The shape of `expr` itself, which is added to the `leaves`.
    pub(super) fn leaf(self, expr: &Expr, leaves: &mut Vec<Expr>) -> Shape {
        leaves.push(expr.clone());
        let (id, strings) = (LeafId::new(leaves.len() - 1), self.strings(expr));
        Shape::Leaf(Leaf { id, strings, is_first: false, is_last: false })
    }
}

/// The shapes of a rule's alternatives.
pub struct Unwrapped {
    pub shapes: Vec<Shape>,
    pub leaves: Vec<Expr>,
}

pub fn unwrap(facts: Facts<'_>, edges: &Edges, rule: RuleId) -> Unwrapped {
    let own = rule.index();
    let mut unwrapper = Unwrapper {
        facts,
        begins: edges.begun.reachable([own]),
        ends: edges.ended.reachable([own]),
        holds: edges.whole.reachable(edges.anywhere.0[own].iter().copied()),
        path: vec![rule],
        leaves: Vec::new(),
    };
    let alternatives = facts.grammar.rule(rule).alternatives.iter();
    let shapes = alternatives.map(|it| unwrapper.shape(&it.expr, [true; 2])).collect::<Vec<_>>();
    Unwrapped { shapes, leaves: unwrapper.leaves }
}

struct Unwrapper<'a> {
    facts: Facts<'a>,
    /// For each rule: whether it can begin with the one that has the levels, or end with it.
    begins: Vec<bool>,
    ends: Vec<bool>,
    /// For each rule: whether it names that one, or can be all of a rule that does.
    holds: Vec<bool>,
    /// The rules that are being written out.
    path: Vec<RuleId>,
    leaves: Vec<Expr>,
}

impl Unwrapper<'_> {
    fn shape(&mut self, expr: &Expr, sides: [bool; 2]) -> Shape {
        let facts = self.facts;
        facts.shape(expr, sides, &mut |leaf, sides| {
            let Some(rule) = leaf.rule().filter(|&rule| self.is_wrapper(rule, sides)) else {
                return facts.leaf(leaf, &mut self.leaves);
            };
            self.path.push(rule);
            let alternatives = facts.grammar.rule(rule).alternatives.iter();
            let shapes =
                alternatives.map(|it| self.shape(&it.expr, sides)).enumerate().collect::<Vec<_>>();
            self.path.pop();
            Shape::Wrapper(rule, shapes)
        })
    }

    fn is_wrapper(&self, rule: RuleId, [is_first, is_last]: [bool; 2]) -> bool {
        let [begins, ends, holds] =
            [&self.begins, &self.ends, &self.holds].map(|it| it[rule.index()]);
        // Beside operators, those with operands that a terminal ends: brackets and argument lists.
        let matters = (is_first && begins)
            || (is_last && ends)
            || (holds && ((is_first && is_last) || (begins && ends)));
        matters
            && !self.path.contains(&rule)
            && self.path.len() <= DEEPEST
            && self.leaves.len() < MOST_LEAVES
    }
}
