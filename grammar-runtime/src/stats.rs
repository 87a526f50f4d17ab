//! Which algorithms have answered a parser's calls, and which have left an input to another.
//!
//! Every fallback gives the same results, so without these counts a test could not tell whether it
//! has run the algorithm that it means to.

use core::ops::Add;

/// One way to a verdict or to a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Dfa,
    Ll1,
    /// The lazy DFA over Earley sets.
    LazyDfa,
    Earley,
    /// CYK on the tables of the normal form.
    Cyk,
    /// CYK as code that the macro has generated.
    GeneratedCyk,
    /// The parser that the macro has generated. An input that it refuses is left to a recognizer.
    Generated,
    /// The left-corner parser, with its GLR lookahead.
    LeftCorner,
    /// A tree that is read from a chart.
    Chart,
    /// The ordered parser, by guessing alone.
    Backtracking,
    /// The ordered parser, with its memoised recognizer.
    MemoisedBacktracking,
}

const ALGORITHMS: usize = Algorithm::MemoisedBacktracking as usize + 1;

/// Counts for each [`Algorithm`], over all the calls of one parser.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    answers: [u32; ALGORITHMS],
    fallbacks: [u32; ALGORITHMS],
}

impl Stats {
    /// How many verdicts or trees `algorithm` has given.
    pub fn answers(&self, algorithm: Algorithm) -> u32 {
        self.answers[algorithm as usize]
    }

    /// How often `algorithm` has begun an input and left it to another.
    pub fn fallbacks(&self, algorithm: Algorithm) -> u32 {
        self.fallbacks[algorithm as usize]
    }

    #[inline]
    pub(crate) fn count_answer(&mut self, algorithm: Algorithm) {
        self.answers[algorithm as usize] = self.answers(algorithm).wrapping_add(1);
    }

    #[inline]
    pub(crate) fn count_fallback(&mut self, algorithm: Algorithm) {
        self.fallbacks[algorithm as usize] = self.fallbacks(algorithm).wrapping_add(1);
    }
}

impl Add for Stats {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = |own: [u32; ALGORITHMS], other: [u32; ALGORITHMS]| {
            core::array::from_fn(|at| own[at].wrapping_add(other[at]))
        };
        Self {
            answers: sum(self.answers, other.answers),
            fallbacks: sum(self.fallbacks, other.fallbacks),
        }
    }
}
