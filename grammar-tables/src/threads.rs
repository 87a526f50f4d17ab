//! Simulates the ordered automaton of an ANTLR lexer on all of its threads at once, as a Pike VM
//! does.
//!
//! The threads are kept in order of preference. Once a token rule has matched, its later threads
//! that went through a non-greedy loop are dropped. The macro tabulates this, and the runtime only
//! does it where a token nests too deep for a table.

use crate::hash::Interner;
use crate::index::Class;
use crate::modes::{Modes, Node};
use alloc::vec::Vec;

/// One path through the automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Thread {
    pub node: u32,
    /// The node of its token rule.
    pub rule: u32,
    /// The number of its innermost call, counted from 1.
    calls: u32,
    is_lazy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LexerCall {
    next: u32,
    outer: u32,
    /// How many of the calls up to this one are recursive.
    depth: u32,
}

/// All threads that are alive after some text.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Threads {
    /// The threads that wait for a letter or for `EOF`.
    pub waiting: Vec<Thread>,
    pub matched: Option<Class>,
    /// The node of the token rule that has `matched`.
    pub winner: Option<u32>,
}

#[derive(Clone, Default)]
pub struct Stepper {
    calls: Interner<LexerCall>,
    seen: Interner<Thread>,
    pending: Vec<Thread>,
}

/// Each method takes its steps from `work`, and gives nothing once that is used up.
impl Stepper {
    /// The threads that start at `node`, before any text.
    pub fn start(&mut self, modes: &Modes, node: u32, work: &mut u64) -> Option<Threads> {
        self.pending.push(Thread { node, rule: node, calls: 0, is_lazy: false });
        self.close(modes, false, work)
    }

    /// The ways of `waiting` after a letter of `class`, which is [`Class::END`] at the end.
    pub fn step(
        &mut self,
        modes: &Modes,
        waiting: &[Thread],
        class: Class,
        work: &mut u64,
    ) -> Option<Threads> {
        for &thread in waiting.iter().rev() {
            let node = match modes.nodes.get(thread.node as usize) {
                Node::Letter { set, next } if modes.sets.contains(set, class) => next,
                Node::EndOfInput { next } if class == Class::END => next,
                _ => continue,
            };
            self.pending.push(Thread { node, ..thread });
        }
        self.close(modes, class == Class::END, work)
    }

    /// How many recursive calls are open on the way of `thread`.
    pub fn depth(&self, thread: Thread) -> u32 {
        self.call(thread).map_or(0, |call| call.depth)
    }

    pub fn bytes(&self) -> usize {
        self.calls.bytes() + self.seen.bytes()
    }

    fn call(&self, thread: Thread) -> Option<LexerCall> {
        Some(self.calls.values[thread.calls.checked_sub(1)? as usize])
    }

    /// Follows the pending ways, from the last, up to their next letters.
    fn close(&mut self, modes: &Modes, is_at_end: bool, work: &mut u64) -> Option<Threads> {
        let (mut threads, mut matched_rule) = (Threads::default(), None);
        self.seen.clear();
        while let Some(thread) = self.pending.pop() {
            if *work == 0 {
                self.pending.clear();
                return None;
            }
            *work -= 1;
            if !self.seen.insert(thread) {
                continue;
            }
            let at = |node| Thread { node, ..thread };
            match modes.nodes.get(thread.node as usize) {
                Node::EndOfInput { next } if is_at_end => self.pending.push(at(next)),
                Node::Letter { .. } | Node::EndOfInput { .. } => {
                    if !(thread.is_lazy && matched_rule == Some(thread.rule)) {
                        threads.waiting.push(thread);
                    }
                }
                Node::Fork { first, second, is_lazy } => {
                    let is_lazy = is_lazy || thread.is_lazy;
                    self.pending.push(Thread { is_lazy, ..at(second) });
                    self.pending.push(Thread { is_lazy, ..at(first) });
                }
                Node::Rule { first, others } => {
                    self.pending.push(at(others));
                    self.pending.push(Thread { rule: thread.node, ..at(first) });
                }
                // A call that ends a called rule needs no room, so right recursion has no depth.
                Node::Call { entry, next, .. }
                    if thread.calls > 0
                        && matches!(modes.nodes.get(next as usize), Node::End(_)) =>
                {
                    self.pending.push(at(entry));
                }
                Node::Call { entry, next, is_recursive } => {
                    let depth = self.depth(thread) + u32::from(is_recursive);
                    let number = self.calls.intern(LexerCall { next, outer: thread.calls, depth });
                    self.pending.push(Thread { calls: number as u32 + 1, ..at(entry) });
                }
                Node::End(class) => match self.call(thread) {
                    Some(call) => self.pending.push(Thread { calls: call.outer, ..at(call.next) }),
                    None => {
                        threads.matched.get_or_insert(class);
                        threads.winner.get_or_insert(thread.rule);
                        matched_rule = Some(thread.rule);
                    }
                },
                Node::Fail => {}
            }
        }
        Some(threads)
    }
}
