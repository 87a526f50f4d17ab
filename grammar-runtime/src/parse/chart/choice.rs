//! The chosen tree, read from a chart, from the root down.
//!
//! The chart says which rules derive which constituents, so a node's alternative and children can
//! be settled before anything below them, and no choice is taken back. Most nodes have one path
//! through their rule. The others get a [`Lattice`], and a rule on a cycle first finds the children
//! that have a tree without the rules that are open above them.
//!
//! A copy of a rule may derive a constituent only by way of another copy, which shows as a cycle. A
//! dry run finds such constituents, and they are avoided if the input has a tree without them.

use super::lattice::{Lattice, Trims};
use super::{Constituent, FullChart, Step};
use crate::limits::{Budget, Exceeded};
use crate::parse::{NoOutput, Output};
use alloc::{vec, vec::Vec};
use grammar_tables::hash::Interner;
use grammar_tables::{AltId, Child, Role, RuleId, StateId};

enum Task {
    Open(Constituent),
    Close { alt: AltId, mark: u32 },
}

/// Why a walk down the tree has ended early.
enum Halt {
    Limit(Exceeded),
    /// This constituent has a cycle in each of its trees.
    Dead(Constituent),
}

impl From<Exceeded> for Halt {
    fn from(limit: Exceeded) -> Self {
        Self::Limit(limit)
    }
}

/// Gives `output` the chosen tree of `root`, and returns whether that could do without a cycle.
pub(crate) fn choose(
    chart: &FullChart,
    root: Constituent,
    output: &mut dyn Output,
    budget: &mut Budget,
) -> Result<bool, Exceeded> {
    let mut rules = chart.grammar.rules.iter().zip(0..);
    let mut is_safe = !rules.any(|(it, id)| it.is_cyclic && it.identity != RuleId(id));
    let (mut dead, mut allows_copies) = (Interner::default(), false);
    loop {
        let (path, ends, steps, children, trims) = Default::default();
        let mut chooser =
            Chooser { chart, dead: &dead, allows_copies, path, ends, steps, children, trims };
        let output: &mut dyn Output = if is_safe { &mut *output } else { &mut NoOutput };
        match chooser.walk(root, output, budget) {
            Ok(()) if is_safe => return Ok(!allows_copies),
            Ok(()) => is_safe = true,
            Err(Halt::Limit(limit)) => return Err(limit),
            Err(Halt::Dead(_)) if is_safe => unreachable!("a shortest derivation has no cycle"),
            Err(Halt::Dead(constituent)) if constituent == root => {
                (dead, allows_copies, is_safe) = (Interner::default(), true, true);
            }
            Err(Halt::Dead(constituent)) => _ = dead.insert(constituent),
        }
    }
}

struct Chooser<'a> {
    chart: &'a FullChart,
    dead: &'a Interner<Constituent>,
    /// Whether a node may have another copy of its rule below it, with the same span.
    allows_copies: bool,
    /// The open nodes, from the root down.
    path: Vec<Constituent>,
    ends: Vec<(AltId, StateId)>,
    steps: Vec<Step>,
    children: Vec<Constituent>,
    trims: Trims,
}

impl Chooser<'_> {
    fn walk(
        &mut self,
        root: Constituent,
        output: &mut dyn Output,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let (chart, mut tasks, mut done) = (self.chart, vec![Task::Open(root)], root.from);
        while let Some(task) = tasks.pop().filter(|_| !output.has_failed()) {
            match task {
                Task::Open(constituent) => {
                    chart.offsets.catch_up(&mut done, constituent.from, output);
                    self.path.push(constituent);
                    tasks.push(Task::Close {
                        alt: self.expand(constituent, budget)?,
                        mark: output.mark(),
                    });
                    tasks.extend(self.children.drain(..).rev().map(Task::Open));
                    output.check(size_of_val(&tasks[..]) + size_of_val(&self.path[..]), budget)?;
                }
                Task::Close { alt, mark } => {
                    let Constituent { from, to, .. } =
                        self.path.pop().expect("a node is closed after it is opened");
                    chart.offsets.catch_up(&mut done, to, output);
                    let ending = chart.grammar.endings.get(alt.index());
                    output.add(&ending, chart.offsets.span(from..to), mark);
                }
            }
        }
        Ok(())
    }

    /// Picks the alternative for `constituent`, and leaves the rules among its children in `children`.
    fn expand(&mut self, constituent: Constituent, budget: &mut Budget) -> Result<AltId, Halt> {
        loop {
            if let Some(alt) = self.try_expand(constituent, budget)? {
                return Ok(alt);
            }
            let path = core::mem::take(&mut self.path);
            while let Some(&wanted) = self.trims.wanted.last() {
                // The constituent stands untrimmed while it is open, which ends any cycle.
                let number = self.trims.known.add(wanted, wanted.to);
                if let Some(end) = self.try_trim(wanted, budget)? {
                    self.trims.known.values[number] = end;
                    self.trims.wanted.pop();
                }
            }
            self.path = path;
        }
    }

    /// Where the last terminal of `constituent` ends, or `None` if other trims are wanted first.
    fn try_trim(
        &mut self,
        mut constituent: Constituent,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Halt> {
        self.path.clear();
        while matches!(
            self.chart.grammar.rule(constituent.rule).role,
            Role::Spaced | Role::Transparent
        ) {
            self.path.push(constituent);
            if self.try_expand(constituent, budget)?.is_none() {
                return Ok(None);
            }
            let is_trimmed = |child: &Constituent| {
                child.from < child.to && Some(child.rule) != self.chart.grammar.skip
            };
            constituent = self
                .children
                .drain(..)
                .rfind(is_trimmed)
                .expect("text is only skipped after a terminal");
        }
        Ok(Some(constituent.to))
    }

    /// Like [`Self::expand`], but gives `None` if trims are wanted first.
    fn try_expand(
        &mut self,
        constituent: Constituent,
        budget: &mut Budget,
    ) -> Result<Option<AltId>, Halt> {
        let (chart, tree_rule) = (self.chart, self.chart.grammar.rule(constituent.rule));
        chart.ends(constituent, &mut self.ends);
        let (first, state) = self.ends[0];
        let is_alone =
            self.dead.len() == 0 && self.ends.get(1).is_none_or(|&(alt, _)| alt != first);
        if tree_rule.role.is_opaque()
            || (!tree_rule.is_cyclic && is_alone && self.only_path(constituent, state, budget)?)
        {
            return Ok(Some(first));
        }

        let acyclic = if tree_rule.is_cyclic {
            Some(self.acyclic_children(constituent, budget)?)
        } else {
            None
        };
        let allows = &mut |child| {
            !self.dead.contains(&child)
                && acyclic.as_ref().is_none_or(|it| avoids_cycles(chart, constituent, child, it))
        };
        for ends in self.ends.chunk_by(|a, b| a.0 == b.0) {
            if let Some(lattice) = Lattice::new(chart, constituent, ends, allows, budget)? {
                let (alt, trims) =
                    (ends[0].0, (tree_rule.role == Role::Spaced).then_some(&mut self.trims));
                let children = lattice.best_path(chart, alt, trims);
                return Ok(children.map(|children| self.children = children).and(Some(alt)));
            }
        }
        Err(Halt::Dead(constituent))
    }

    /// Most nodes have one path into `state`. Finds it, or returns false on meeting a second.
    fn only_path(
        &mut self,
        constituent: Constituent,
        mut state: StateId,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let (start, mut to) = (self.chart.grammar.rule(constituent.rule).start, constituent.to);
        while (state, to) != (start, constituent.from) {
            self.steps.clear();
            self.chart.steps_into(constituent.from, state, to, &mut self.steps, budget)?;
            let [step] = self.steps[..] else {
                self.children.clear();
                return Ok(false);
            };
            if let Child::Rule(rule) = step.child {
                self.children.push(Constituent { rule, from: step.from, to });
            }
            (state, to) = (step.state, step.from);
        }
        self.children.reverse();
        Ok(true)
    }

    /// What can stand below `constituent`, over the same terminals, without any open rule that does.
    fn acyclic_children(
        &self,
        constituent: Constituent,
        budget: &mut Budget,
    ) -> Result<Interner<Constituent>, Exceeded> {
        let (chart, mut open) = (self.chart, Interner::default());
        let identity = |Constituent { rule, .. }| {
            if self.allows_copies { rule } else { chart.grammar.rule(rule).identity }
        };
        open.insert(identity(constituent));
        for pair in
            self.path.windows(2).rev().take_while(|pair| could_cycle(chart, pair[0], pair[1]))
        {
            open.insert(identity(pair[0]));
        }
        budget.spend(open.len() as u64)?;
        let mut ends = Vec::new();
        let mut derives = |parent, allows: &mut dyn FnMut(Constituent) -> bool| {
            chart.ends(parent, &mut ends);
            let allows = &mut |child| !self.dead.contains(&child) && allows(child);
            Lattice::new(chart, parent, &ends, allows, budget).map(|lattice| lattice.is_some())
        };

        let (mut below, mut pending) = (Interner::default(), vec![constituent]);
        while let Some(parent) = pending.pop() {
            derives(parent, &mut |child| {
                if could_cycle(chart, parent, child)
                    && !open.contains(&identity(child))
                    && below.insert(child)
                {
                    pending.push(child);
                }
                true
            })?;
        }

        let mut acyclic = Interner::default();
        loop {
            let before = acyclic.len();
            for &parent in below.values.iter().rev() {
                if !acyclic.contains(&parent)
                    && derives(parent, &mut |child| avoids_cycles(chart, parent, child, &acyclic))?
                {
                    acyclic.insert(parent);
                }
            }
            if acyclic.len() == before {
                return Ok(acyclic);
            }
        }
    }
}

/// Whether `child` is on a cycle, and has all the terminals of `parent`.
fn could_cycle(chart: &FullChart, parent: Constituent, child: Constituent) -> bool {
    // All that a transparent rule adds to its child is skipped text.
    let is_whole =
        child.to == parent.to || chart.grammar.rule(parent.rule).role == Role::Transparent;
    child.from == parent.from && is_whole && chart.grammar.rule(child.rule).is_cyclic
}

fn avoids_cycles(
    chart: &FullChart,
    parent: Constituent,
    child: Constituent,
    acyclic: &Interner<Constituent>,
) -> bool {
    !could_cycle(chart, parent, child) || acyclic.contains(&child)
}
