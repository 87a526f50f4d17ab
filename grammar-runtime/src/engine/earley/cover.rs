//! Drops the origins that can lead to no more sentences than another one of the same state.
//!
//! In `a between b and c and d between …`, each `between` may still be open, so a column has an
//! origin for each. But whatever can follow with three open can also follow with four, as the
//! waiters there include those of the other. Only the verdict survives this, not the trees.

use super::items::{HERE, Item, ItemSet, normalize, normalize_column};
use super::origins::{Origins, Wait};
use alloc::{vec, vec::Vec};
use grammar_tables::hash::Map;
use grammar_tables::{Network, RuleId, StateId};

/// A step is left alone unless it takes so many, or leaves a waiter with so many origins.
const MANY_STEPS: u64 = 48;
const MANY_ORIGINS: u32 = 6;
/// The most steps of one attempt, and how far down the callers it compares.
const MOST_STEPS: u64 = 4_000;
const DEEPEST: usize = 12;
/// After an attempt in vain, the chart takes this many times its steps before the next.
const PATIENCE: u64 = 24;

/// The claim that all which can follow `rule` from the origin `narrow` can also follow it from
/// `wide`.
#[derive(Clone, Copy)]
struct Claim {
    rule: RuleId,
    wide: usize,
    narrow: usize,
}

#[derive(Default)]
pub(super) struct Covers {
    /// By rule and origin: a later origin that covers it.
    wider: Map<(RuleId, usize), usize>,
    /// All origins in the claims are before this one.
    origins: usize,
    /// The steps that the chart has to take before the next attempt.
    wait: u64,
}

impl Covers {
    /// Forgets what it knows, unless that is only about the first `origins`.
    #[inline]
    pub(super) fn truncate(&mut self, origins: usize) {
        if self.origins > origins {
            *self = Self::default();
        }
    }

    /// A copy with only the claims about origins that have a new `number`.
    pub(super) fn renumbered(&self, number: impl Fn(usize) -> Option<usize>) -> Self {
        let mut copy = Self::default();
        for (&(rule, narrow), &wide) in self.wider.keys.values.iter().zip(&self.wider.values) {
            if let (Some(narrow), Some(wide)) = (number(narrow), number(wide)) {
                copy.note(Claim { rule, wide, narrow });
            }
        }
        copy
    }

    fn note(&mut self, Claim { rule, wide, narrow }: Claim) {
        if wide > narrow {
            let number = self.wider.add((rule, narrow), wide);
            self.wider.values[number] = wide;
            self.origins = self.origins.max(wide + 1);
        }
    }

    /// Whether the end of `rule` from `origin` leads to nothing new, after those that have `ended`.
    /// Without this, a rule that may end after each of its own calls would unwind at every symbol.
    #[inline]
    pub(super) fn is_covered(&self, rule: RuleId, origin: usize, ended: &ItemSet<RuleId>) -> bool {
        let has_ended = |&wide: &usize| ended.contains(Item::here(rule).placed(wide));
        origin < self.origins && self.wider.get(&(rule, origin)).is_some_and(has_ended)
    }

    /// Whether a step is worth thinning, which took `steps` and has left these `waiters`.
    #[inline]
    pub(super) fn is_due(&mut self, steps: u64, waiters: &[Item<Wait>]) -> bool {
        self.wait = self.wait.saturating_sub(steps);
        let is_crowded = |item: &Item<Wait>| item.bits.count_ones() >= MANY_ORIGINS;
        self.wait == 0 && (steps >= MANY_STEPS || waiters.iter().any(is_crowded))
    }

    /// Thins `column` and the waiters of the origin being built.
    #[inline(never)]
    pub(super) fn thin(
        &mut self,
        network: &Network,
        origins: &mut Origins,
        column: &mut Vec<Item>,
    ) {
        let mut waiters = origins.take_building();
        let steps = (column.len() + waiters.len()) as u64;
        normalize(&mut waiters, 0);
        normalize_column(column);
        let mut prover = Prover { covers: self, network, origins, steps };
        let has_dropped =
            prover.thin(&mut waiters, |wait| wait.resume) | prover.thin(column, |state| state);
        self.wait = if has_dropped { 0 } else { prover.steps * PATIENCE };
        for waiter in &waiters {
            origins.push(waiter.key.rule, waiter.with(waiter.key.resume));
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.wider.bytes()
    }
}

struct Prover<'a> {
    covers: &'a mut Covers,
    network: &'a Network,
    origins: &'a Origins,
    steps: u64,
}

impl Prover<'_> {
    fn rule_of(&self, state: StateId) -> RuleId {
        self.network.states.get(state.index()).rule
    }

    /// `items` are in order. Drops each origin that the next one of its state covers, and says
    /// whether there was any.
    fn thin<K: Copy + Ord>(&mut self, items: &mut Vec<Item<K>>, state: fn(K) -> StateId) -> bool {
        let mut has_dropped = false;
        for alike in items.chunk_by_mut(|one, other| one.key == other.key) {
            let (rule, mut before) = (self.rule_of(state(alike[0].key)), None);
            for at in 0..alike.len() - usize::from(alike[alike.len() - 1].word == HERE) {
                for wide in alike[at].origins() {
                    if self.steps > MOST_STEPS {
                        break;
                    } else if let Some((item, narrow)) = before.replace((at, wide))
                        && self.holds(Claim { rule, wide, narrow }, DEEPEST)
                    {
                        alike[item].remove(narrow);
                        has_dropped = true;
                    }
                }
            }
        }
        items.retain(|item| item.bits != 0);
        has_dropped
    }

    /// Whether `claim` can be shown, by looking at most `depth` callers down.
    fn holds(&mut self, claim: Claim, depth: usize) -> bool {
        let mut reached = claim.narrow;
        while let Some(&wider) = self.covers.wider.get(&(claim.rule, reached))
            && wider <= claim.wide
        {
            (reached, self.steps) = (wider, self.steps + 1);
        }
        let holds = reached == claim.wide || (depth > 0 && self.prove(claim, depth - 1));
        if holds {
            self.covers.note(claim);
        }
        holds
    }

    /// Each waiter at `narrow` needs one at `wide` in the same state, whose origin covers its own.
    fn prove(&mut self, Claim { rule, wide, narrow }: Claim, depth: usize) -> bool {
        // Waiters that began at the two origins themselves rest on the same claim for their rule.
        let (mut rules, mut done, origins) = (vec![rule], 0, self.origins);
        while let Some(&rule) = rules.get(done) {
            done += 1;
            for waiter in origins.resumed(narrow, rule) {
                let caller = self.rule_of(waiter.key);
                let rivals = || origins.resumed(wide, rule).filter(|it| it.key == waiter.key);
                let has = |origin| rivals().any(|it| it.has(origin));
                let mut left = waiter;
                for rival in rivals().filter(|it| it.word == waiter.word) {
                    left.bits &= !rival.bits;
                }
                self.steps += 1 + origins.get(wide).len() as u64;
                for own in left.origins() {
                    let last = rivals().filter_map(Item::last_origin).max();
                    let claim = |wide| Claim { rule: caller, wide, narrow: own };
                    self.steps += 1;
                    if self.steps > MOST_STEPS {
                        return false;
                    } else if own == narrow && has(wide) {
                        if !rules.contains(&caller) {
                            rules.push(caller);
                        }
                    } else if !last.is_some_and(|it| self.holds(claim(it), depth)) {
                        return false;
                    }
                }
            }
        }
        true
    }
}
