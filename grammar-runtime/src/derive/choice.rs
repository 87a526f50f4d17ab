//! The one tree that `parse` returns. From the root down it takes the earliest alternative that
//! fits, then the longest first child, the longest second and so on, and never a cycle.

use super::lattice::Lattice;
use super::{Builder, Child, Record, Spans, Step, Stretch};
use crate::hash::Numbers;
use crate::limits::{Budget, Exceeded};
use crate::tables::{AltId, StateId};
use alloc::{vec, vec::Vec};

enum Task {
    Open(Stretch),
    Close(AltId),
}

pub(crate) fn choose(spans: &Spans, budget: &mut Budget) -> Result<Vec<Record>, Exceeded> {
    let mut chooser = Chooser {
        spans,
        path: Vec::new(),
        ends: Vec::new(),
        steps: Vec::new(),
        children: Vec::new(),
    };
    let mut builder = Builder::new(spans.shapes, spans.offset(spans.whole().to));
    let mut tasks = vec![Task::Open(spans.whole())];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Open(stretch) => {
                builder.open(stretch.rule, spans.offset(stretch.from));
                chooser.path.push(stretch);
                tasks.push(Task::Close(chooser.expand(stretch, budget)?));
                tasks.extend(chooser.children.drain(..).rev().map(Task::Open));
                budget.hold(
                    builder.bytes() + size_of_val(&tasks[..]) + size_of_val(&chooser.path[..]),
                )?;
            }
            Task::Close(alt) => {
                let stretch = chooser.path.pop().expect("a node is closed after it is opened");
                builder.close(alt, spans.offset(stretch.to));
            }
        }
    }
    Ok(builder.finish())
}

struct Chooser<'a> {
    spans: &'a Spans,
    /// The open nodes, from the root down.
    path: Vec<Stretch>,
    ends: Vec<(AltId, StateId)>,
    steps: Vec<Step>,
    children: Vec<Stretch>,
}

impl Chooser<'_> {
    /// Picks the alternative for `stretch`, and leaves the rules among its children in `children`.
    fn expand(&mut self, stretch: Stretch, budget: &mut Budget) -> Result<AltId, Exceeded> {
        let (spans, shape) = (self.spans, self.spans.shapes.rule(stretch.rule));
        spans.ends(stretch, &mut self.ends);
        let (first, state) = self.ends[0];
        let is_alone = self.ends.get(1).is_none_or(|&(alt, _)| alt != first);
        if shape.role.is_opaque()
            || (!shape.is_cyclic && is_alone && self.only_path(stretch, state, budget)?)
        {
            return Ok(first);
        }

        let acyclic =
            if shape.is_cyclic { Some(self.acyclic_rules(stretch, budget)?) } else { None };
        let allows =
            |child| acyclic.as_ref().is_none_or(|rules| self.avoids_cycles(stretch, child, rules));
        for ends in self.ends.chunk_by(|a, b| a.0 == b.0) {
            if let Some(lattice) = Lattice::new(spans, stretch, ends, allows, budget)? {
                let alt = ends[0].0;
                lattice.best_path(spans, alt, &mut self.children);
                return Ok(alt);
            }
        }
        unreachable!("a node is only opened if it has a tree without a cycle")
    }

    /// Most nodes have one path into `state`. Finds it, or returns false on meeting a second.
    fn only_path(
        &mut self,
        stretch: Stretch,
        mut state: StateId,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let (start, mut to) = (self.spans.shapes.rule(stretch.rule).start, stretch.to);
        while (state, to) != (start, stretch.from) {
            self.steps.clear();
            budget.spend(self.spans.steps_into(stretch.from, state, to, &mut self.steps))?;
            let [step] = self.steps[..] else {
                self.children.clear();
                return Ok(false);
            };
            if let Child::Rule(rule) = step.child {
                self.children.push(Stretch { rule, from: step.from, to });
            }
            (state, to) = (step.state, step.from);
        }
        self.children.reverse();
        Ok(true)
    }

    fn could_cycle(&self, parent: Stretch, child: Stretch) -> bool {
        (child.from, child.to) == (parent.from, parent.to)
            && self.spans.shapes.rule(child.rule).is_cyclic
    }

    fn avoids_cycles(&self, parent: Stretch, child: Stretch, acyclic: &Numbers) -> bool {
        !self.could_cycle(parent, child) || acyclic.contains(child.rule.0)
    }

    /// The cyclic rules that cover the same symbols as `stretch` without any open node that does.
    fn acyclic_rules(&self, stretch: Stretch, budget: &mut Budget) -> Result<Numbers, Exceeded> {
        let open = self
            .path
            .iter()
            .rev()
            .take_while(|node| (node.from, node.to) == (stretch.from, stretch.to));
        let mut seen = Numbers::default();
        budget.spend(open.filter(|node| seen.insert(node.rule.0)).count() as u64)?;
        let mut ends = Vec::new();
        let mut derives = |rule, allows: &mut dyn FnMut(Stretch) -> bool| {
            let stretch = Stretch { rule, ..stretch };
            self.spans.ends(stretch, &mut ends);
            Lattice::new(self.spans, stretch, &ends, allows, budget)
                .map(|lattice| lattice.is_some())
        };

        let (mut below, mut pending) = (Vec::new(), vec![stretch.rule]);
        while let Some(rule) = pending.pop() {
            derives(rule, &mut |child| {
                if self.could_cycle(stretch, child) && seen.insert(child.rule.0) {
                    pending.push(child.rule);
                    below.push(child.rule);
                }
                true
            })?;
        }

        let mut acyclic = Numbers::default();
        loop {
            let before = acyclic.len();
            for &rule in below.iter().rev() {
                if !acyclic.contains(rule.0)
                    && derives(rule, &mut |child| self.avoids_cycles(stretch, child, &acyclic))?
                {
                    acyclic.insert(rule.0);
                }
            }
            if acyclic.len() == before {
                return Ok(acyclic);
            }
        }
    }
}
