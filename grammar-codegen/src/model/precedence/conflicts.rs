//! What can happen after each leaf of a rule with levels, beside the way of its own alternative.

use super::Facts;
use super::paths::{Ends, Paths};
use super::shape::{LeafId, Shape};
use super::unwrap::Unwrapped;
use crate::base::bitset::ClassSet;
use crate::model::{Expr, PrecedenceLevel};
use grammar_tables::RuleId;
use grammar_tables::hash::{Interner, Map};

/// The most common beginnings that are looked at.
const MOST_BEGINNINGS: usize = 20_000;

/// What an alternative can have at its left or its right end.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub operand: bool,
    pub other: bool,
}

#[derive(Clone, Copy)]
pub struct Form {
    pub level: Option<PrecedenceLevel>,
    pub left: Edge,
    pub right: Edge,
    /// Whether it can have an operand at a side, and more than that.
    pub is_operator: bool,
    /// Whether it can end where it or a longer one could go on with what may follow the rule.
    pub stops_short: bool,
}

/// The terminals that decide something after a leaf.
#[derive(Clone, Default)]
pub struct Conflicts {
    /// The classes that go on with the leaf's own alternative.
    pub own: ClassSet,
    /// The classes that go on with any alternative that begins alike, and are taken if they can be.
    pub longer: ClassSet,
    /// The classes that end the leaf, if it is an operand in the middle.
    pub closers: ClassSet,
    /// The classes that would start a second operand here, but are infix or postfix first.
    pub signs: ClassSet,
    /// The classes on which it loses to an earlier alternative, as a cast or as parentheses.
    pub yields: ClassSet,
    /// The level of an operator that begins alike, and can end here.
    pub ending: Option<PrecedenceLevel>,
    /// Whether an optional first operand can stand before it, as in `E? ".."`, or a last one after.
    pub has_optional_first: bool,
    pub has_optional_last: bool,
}

pub struct Analysis {
    /// One for each alternative.
    pub forms: Vec<Form>,
    /// One for each leaf.
    pub conflicts: Vec<Conflicts>,
}

struct Analyst<'a> {
    facts: Facts<'a>,
    rule: RuleId,
    leaves: &'a [Expr],
    paths: Paths,
}

pub fn analyse(facts: Facts<'_>, rule: RuleId, unwrapped: &Unwrapped) -> Analysis {
    let Unwrapped { shapes, leaves } = unwrapped;
    let analyst = Analyst { facts, rule, leaves, paths: Paths::new(shapes, leaves.len()) };
    let mut analysis = Analysis { forms: analyst.forms(), conflicts: analyst.own_conflicts() };
    analyst.share_beginnings(&mut analysis);
    analyst.find_optional_operands(&mut analysis.conflicts);

    let mut after_operand = ClassSet::default();
    for operand in analyst.left_operands() {
        after_operand.add(&analysis.conflicts[operand.index()].own);
    }
    for conflicts in &mut analysis.conflicts {
        conflicts.closers = conflicts.closers.within(&after_operand);
        conflicts.longer = conflicts.longer.within(&facts.follow[rule.index()]);
    }
    for (form, ends) in analysis.forms.iter_mut().zip(&analyst.paths.ends) {
        let is_open = |leaf: &LeafId| !analysis.conflicts[leaf.index()].longer.is_empty();
        form.stops_short = ends.lasts.iter().any(is_open);
    }
    for loser in analyst.casts(shapes) {
        analysis.conflicts[loser.index()].yields = facts.first[rule.index()].within(&after_operand);
    }
    analysis
}

impl Analyst<'_> {
    fn is_operand(&self, leaf: LeafId) -> bool {
        self.leaves[leaf.index()] == Expr::Rule(self.rule)
    }

    fn firsts(&self) -> impl Iterator<Item = LeafId> {
        self.paths.ends.iter().flat_map(|ends| &ends.firsts).copied()
    }

    fn left_operands(&self) -> impl Iterator<Item = LeafId> {
        self.firsts().filter(|&leaf| self.is_operand(leaf))
    }

    /// The terminals after `leaf` that start an operand, or that start anything else.
    fn next(&self, leaf: LeafId, of_operands: bool) -> ClassSet {
        let mut all = ClassSet::default();
        let nexts = self.paths.after(leaf).iter().filter(|&&it| self.is_operand(it) == of_operands);
        for next in nexts {
            all.add(&self.facts.first_of(&self.leaves[next.index()]));
        }
        all
    }

    fn forms(&self) -> Vec<Form> {
        let edge = |leaves: &[LeafId]| Edge {
            operand: leaves.iter().any(|&leaf| self.is_operand(leaf)),
            other: leaves.iter().any(|&leaf| !self.is_operand(leaf)),
        };
        let alternatives = &self.facts.grammar.rule(self.rule).alternatives;
        let forms = self.paths.ends.iter().zip(alternatives).map(|(ends, alternative)| {
            let (left, right) = (edge(&ends.firsts), edge(&ends.lasts));
            let is_longer = ends.firsts.iter().any(|&leaf| !self.paths.after(leaf).is_empty());
            let is_operator = is_longer && (left.operand || right.operand);
            Form { level: alternative.level, left, right, is_operator, stops_short: false }
        });
        forms.collect()
    }

    fn own_conflicts(&self) -> Vec<Conflicts> {
        let mut all_signs = ClassSet::default();
        for leaf in self.left_operands() {
            all_signs.add(&self.next(leaf, false));
        }
        let conflicts = (0..self.leaves.len()).map(LeafId::new).map(|leaf| {
            let (closers, mut own) = (self.next(leaf, false), self.next(leaf, true));
            let signs = match self.is_operand(leaf) {
                true => own.within(&all_signs).without(&closers),
                false => ClassSet::default(),
            };
            own = own.without(&signs);
            own.add(&closers);
            Conflicts { own, closers, signs, ..Conflicts::default() }
        });
        conflicts.collect()
    }

    fn find_optional_operands(&self, conflicts: &mut [Conflicts]) {
        for second in self.left_operands().flat_map(|leaf| self.paths.after(leaf)) {
            conflicts[second.index()].has_optional_first = true;
        }
        for Ends { lasts, .. } in &self.paths.ends {
            let is_last_operand = |next: &LeafId| self.is_operand(*next) && lasts.contains(next);
            for &leaf in lasts {
                conflicts[leaf.index()].has_optional_last =
                    self.paths.after(leaf).iter().any(is_last_operand);
            }
        }
    }

    /// Tells each leaf of the others that the same children lead to.
    fn share_beginnings(&self, Analysis { forms, conflicts }: &mut Analysis) {
        let mut owners = vec![None; self.leaves.len()];
        let mut is_last = vec![false; self.leaves.len()];
        for (form, ends) in forms.iter().zip(&self.paths.ends) {
            for leaf in &ends.lasts {
                is_last[leaf.index()] = true;
            }
            let mut pending = ends.firsts.clone();
            while let Some(leaf) = pending.pop() {
                if owners[leaf.index()].replace(*form).is_none() {
                    pending.extend(self.paths.after(leaf));
                }
            }
        }
        let operator = |leaf: &LeafId| owners[leaf.index()].filter(|form| form.is_operator);

        // All operators with a left operand begin alike, and their levels decide among them.
        let others = self.alike(self.firsts().filter(|&leaf| !self.is_operand(leaf)));
        let seconds = self.alike(self.left_operands().flat_map(|it| self.paths.after(it)).copied());
        let (mut beginnings, mut done) =
            (Interner::from_iter(others.into_iter().chain(seconds)), 0);
        while let Some(alike) = beginnings.values.get(done).filter(|_| done < MOST_BEGINNINGS) {
            let (mut longer, mut closers) = (ClassSet::default(), ClassSet::default());
            let ending =
                alike.iter().filter(|it| is_last[it.index()]).find_map(|it| operator(it)?.level);
            for leaf in alike {
                longer.add(&conflicts[leaf.index()].own);
                closers.add(&self.next(*leaf, false));
            }
            let has_operator = alike.iter().any(|leaf| operator(leaf).is_some());
            for leaf in alike {
                let own = &mut conflicts[leaf.index()];
                own.closers.add(if ending.is_some() { &longer } else { &closers });
                own.ending = own.ending.or(ending);
                if has_operator {
                    own.longer.add(&longer);
                }
            }
            let nexts = self.alike(alike.iter().flat_map(|&leaf| self.paths.after(leaf)).copied());
            for next in nexts {
                beginnings.insert(next);
            }
            done += 1;
        }
    }

    /// `leaves`, in groups that are the same rule or terminal.
    fn alike(&self, leaves: impl Iterator<Item = LeafId>) -> Vec<Vec<LeafId>> {
        let mut groups = Map::default();
        for leaf in leaves {
            groups.get_or_add(&self.leaves[leaf.index()], Vec::new).push(leaf);
        }
        for group in &mut groups.values {
            group.sort_by_key(|leaf| leaf.0);
            group.dedup();
        }
        groups.values
    }

    /// For each cast, as `'(' T ')' E`, that parentheses such as `'(' E ')'` can be taken for: the
    /// closing bracket of the later one.
    fn casts(&self, shapes: &[Shape]) -> Vec<LeafId> {
        let (mut casts, mut parentheses) = (Vec::new(), Vec::new());
        let mut pending = Vec::from_iter(shapes);
        while let Some(shape) = pending.pop() {
            match shape {
                Shape::Choice(_) | Shape::Wrapper(..) => pending.extend(shape.inner()),
                Shape::Sequence(items) => match &items[..] {
                    [Shape::Leaf(open), _, .., Shape::Leaf(close), Shape::Leaf(last)]
                        if self.is_operand(last.id) =>
                    {
                        casts.push([open.id, close.id]);
                    }
                    [Shape::Leaf(open), _, .., Shape::Leaf(close)] => {
                        parentheses.push([open.id, close.id]);
                    }
                    _ => {}
                },
                Shape::Leaf(_) | Shape::Repeat(..) => {}
            }
        }
        let terminals = |pair: [LeafId; 2]| pair.map(|leaf| self.leaves[leaf.index()].terminal());
        let inside = |[open, _]: [LeafId; 2]| self.next(open, true).union(&self.next(open, false));
        casts.retain(|&cast| !terminals(cast).contains(&None));
        let pairs = casts.iter().flat_map(|&cast| parentheses.iter().map(move |&it| (cast, it)));
        pairs
            .filter(|&(cast, it)| {
                terminals(cast) == terminals(it) && inside(cast).meets(&inside(it))
            })
            .map(|([_, one], [_, other])| one.max(other))
            .collect()
    }
}
