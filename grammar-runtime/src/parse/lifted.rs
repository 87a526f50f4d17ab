//! The places where follow restrictions must be lifted, as heeding them leads to no tree.
//!
//! Precedence levels settle conflicts such as the dangling `else` by forbidding some terminals to
//! follow. Those restrictions are heeded from left to right for as long as that works. Where the
//! input is then stuck, the cause is the last restriction from which it gets past that place with
//! all of them lifted.

use crate::engine::earley::lazy_dfa::{LazyDfa, Row};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{Alphabet, Class, TreeGrammar};

/// A bit for each offset, up to the last one at which restrictions are lifted.
#[derive(Default)]
pub struct LiftedRestrictions(Vec<u64>);

/// A symbol that some follow restriction blocks, and the row before it.
#[derive(Clone, Copy)]
struct Heeded {
    at: usize,
    row: Row,
}

impl LiftedRestrictions {
    /// Finds the restrictions to lift in `input`, which is a sentence.
    #[inline(never)]
    pub(crate) fn find(
        grammar: &'static TreeGrammar,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let lazy_dfa = LazyDfa::new(&grammar.network);
        let mut search = LiftSearch { grammar, input, lazy_dfa, budget };
        let (mut lifted, mut heeded) = (Self::default(), Vec::new());
        let (mut at, mut row) = (input.start(), LazyDfa::START);
        loop {
            let (class, next) = input.peek(at);
            let is_lifted = lifted.has(at);
            if !is_lifted && (class == Class::OVERLAP || grammar.twin(class).is_some()) {
                heeded.push(Heeded { at, row });
            }
            (at, row) = match search.step(row, class, at, is_lifted)? {
                Some(_) if class == Class::END => return Ok(lifted),
                Some(row) => (next, row),
                None => {
                    let cause = search.cause(&heeded, at)?;
                    let Heeded { at, row } = heeded[cause];
                    heeded.truncate(cause);
                    lifted.end_with(at);
                    (at, row)
                }
            };
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    fn has(&self, at: usize) -> bool {
        self.0.get(at / 64).is_some_and(|word| word >> (at % 64) & 1 != 0)
    }

    /// Makes `at` the last offset at which they are lifted.
    fn end_with(&mut self, at: usize) {
        self.0.resize(at / 64 + 1, 0);
        let bit = 1 << (at % 64);
        self.0[at / 64] = self.0[at / 64] & (bit - 1) | bit;
    }

    /// `input`, as `grammar` is to read it.
    pub(crate) fn on<'a, R>(&'a self, input: R, grammar: &'a TreeGrammar) -> WithLifted<'a, R> {
        WithLifted { input, grammar, lifted: self }
    }
}

struct LiftSearch<'a, R> {
    grammar: &'static TreeGrammar,
    input: R,
    lazy_dfa: LazyDfa,
    budget: &'a mut Budget,
}

impl<R: Reader> LiftSearch<'_, R> {
    #[inline]
    fn step(
        &mut self,
        row: Row,
        class: Class,
        at: usize,
        is_lifted: bool,
    ) -> Result<Option<Row>, Exceeded> {
        let read = |class| is_lifted.then(|| self.grammar.twin(class)).flatten().unwrap_or(class);
        if class != Class::OVERLAP {
            let next = self.lazy_dfa.try_step(row, read(class), self.budget);
            return self.lazy_dfa.check(self.budget).and(Ok(next));
        }
        let classes = self.input.overlap(at).into_iter().map(read).collect::<Vec<_>>();
        let next = self.lazy_dfa.try_overlap(row, &classes, self.budget);
        self.lazy_dfa.check(self.budget).and(Ok(next))
    }

    /// The last of `heeded` from which waiving gets past the symbol at `stuck`. It is mostly near.
    fn cause(&mut self, heeded: &[Heeded], stuck: usize) -> Result<usize, Exceeded> {
        // The cause is one of `low..high`. With all restrictions lifted, a sentence always gets
        // through.
        let (mut low, mut high, mut stride) = (0, heeded.len(), 1);
        while high - low > 1 {
            let middle = high.saturating_sub(stride).max(low.midpoint(high));
            *if self.gets_past(heeded[middle], stuck)? { &mut low } else { &mut high } = middle;
            stride = stride.saturating_mul(2);
        }
        Ok(low)
    }

    fn gets_past(
        &mut self,
        Heeded { mut at, mut row }: Heeded,
        stuck: usize,
    ) -> Result<bool, Exceeded> {
        loop {
            self.budget.spend(1)?;
            let (class, next) = self.input.peek(at);
            (at, row) = match self.step(row, class, at, true)? {
                Some(row) if at < stuck => (next, row),
                last => return Ok(last.is_some()),
            };
        }
    }
}

/// An input in which a symbol reads as its twin wherever restrictions are lifted.
#[derive(Clone, Copy)]
pub(crate) struct WithLifted<'a, R> {
    input: R,
    grammar: &'a TreeGrammar,
    lifted: &'a LiftedRestrictions,
}

impl<R> WithLifted<'_, R> {
    #[inline(always)]
    fn class(&self, class: Class, at: usize) -> Class {
        if self.lifted.has(at) { self.grammar.twin(class).unwrap_or(class) } else { class }
    }
}

impl<R: Reader> Reader for WithLifted<'_, R> {
    const HAS_TRIVIA: bool = R::HAS_TRIVIA;

    fn alphabet(self) -> &'static Alphabet {
        self.input.alphabet()
    }

    #[inline(always)]
    fn start(self) -> usize {
        self.input.start()
    }

    #[inline(always)]
    fn end(self) -> usize {
        self.input.end()
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        let (class, next) = self.input.read(at);
        (self.class(class, at), next)
    }

    #[inline(always)]
    fn read_trimmed(self, at: usize) -> (Class, usize, usize) {
        let (class, trimmed_end, next) = self.input.read_trimmed(at);
        (self.class(class, at), trimmed_end, next)
    }

    /// Skipping a run of bytes could pass over a lifted restriction.
    #[inline]
    fn bytes(&self) -> Option<&[u8]> {
        self.input.bytes().filter(|_| self.lifted.is_empty())
    }

    fn overlap(self, at: usize) -> Vec<Class> {
        self.input.overlap(at).into_iter().map(|class| self.class(class, at)).collect()
    }

    #[inline(always)]
    fn plain(self, class: Class) -> Class {
        self.grammar.untwinned(class)
    }
}
