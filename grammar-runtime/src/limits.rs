//! Bounds on what one call may spend.

use core::fmt;

/// How much memory and work one call may take before it gives up with
/// [`ErrorKind::Limit`](crate::ErrorKind::Limit).
///
/// The defaults admit every input that takes linear time and 1 GiB of memory, and stop any
/// other after a few seconds.
///
/// ```
/// # use grammar_runtime::Limits;
/// let strict = Limits::new().memory(16 << 20).work(10_000_000);
/// assert_ne!(strict, Limits::default());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    memory: usize,
    work: Option<u64>,
    pub(crate) cache: usize,
}

impl Limits {
    /// The steps allowed by default on top of what linear time takes.
    const SUPERLINEAR_WORK: u64 = 500_000_000;

    /// The default limits.
    #[must_use]
    pub const fn new() -> Self {
        Self { memory: 1 << 30, work: None, cache: 8 << 20 }
    }

    /// Caps the tables, stacks and trees of one call at `bytes`. The default is 1 GiB.
    ///
    /// What counts is the memory in use; a growing buffer may reserve up to twice as much.
    #[must_use]
    pub const fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Caps one call at `steps`, each a few nanoseconds.
    ///
    /// The default is 500 million, plus an allowance for each symbol read that grows with the
    /// grammar. The DFA, LL(1), generated parsers and cached Earley sets are always linear and take
    /// no steps.
    #[must_use]
    pub const fn work(self, steps: u64) -> Self {
        Self { work: Some(steps), ..self }
    }

    /// Caps the columns that a `Parser` remembers between calls at `bytes`. The default is
    /// 8 MiB, and 0 turns the cache off. A full cache slows a call down but never fails it.
    #[must_use]
    pub const fn cache(self, bytes: usize) -> Self {
        Self { cache: bytes, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// The limit that a call ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    Memory(usize),
    Work(u64),
    /// Trees keep offsets in 32 bits.
    Length,
    /// The lexer of an ANTLR grammar follows every depth that a token could be at.
    Nesting,
    /// Recovery has found more than so many errors.
    Errors(usize),
}

impl fmt::Display for Exceeded {
    // A program that only recognizes then needs no object file of this crate. The linker would
    // keep all of that file's unwinding tables.
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Memory(bytes) => write!(
                f,
                "the input needs more than the memory limit of {bytes} bytes; \
                 `Limits::memory` raises it"
            ),
            Self::Work(steps) => write!(
                f,
                "the input needs more than the work limit of {steps} steps; \
                 `Limits::work` raises it"
            ),
            Self::Errors(count) => write!(f, "the input has more than {count} errors"),
            Self::Nesting => f.write_str("a token nests past the lexer's limit"),
            Self::Length => {
                write!(f, "the input or its tree is past the size limit of {}", u32::MAX)
            }
        }
    }
}

/// What one call has left to spend.
#[derive(Clone)]
pub struct Budget {
    pub(crate) limits: Limits,
    spent: u64,
    allowed: u64,
    /// The memory that finished stages of the call still hold.
    kept: usize,
}

impl Budget {
    #[inline]
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, kept: 0, spent: 0, allowed: limits.work.unwrap_or(Limits::SUPERLINEAR_WORK) }
    }

    /// Takes over what `spent`, a copy of this, has left for the next call. A cap starts afresh.
    #[inline]
    pub(crate) fn carry_on(&mut self, spent: Self) {
        if self.limits.work.is_none() {
            *self = spent;
        }
    }

    /// The steps for an attempt that is only worth linear time on so many `symbols`.
    pub(crate) fn linear_steps(symbols: usize) -> u64 {
        const SPARE_WORK: u64 = 2_000_000;
        const WORK_PER_SYMBOL: u64 = 64;
        SPARE_WORK + WORK_PER_SYMBOL * symbols as u64
    }

    /// A budget of [`Self::linear_steps`], for something that can be done without.
    pub(crate) fn modest(limits: Limits, symbols: usize) -> Self {
        let steps = Self::linear_steps(symbols);
        Self::new(limits.work(limits.work.map_or(steps, |most| most.min(steps))))
    }

    /// Allows for `symbols` more at linear cost in a network of `states`, unless the user set
    /// a cap.
    #[inline]
    pub(crate) fn earn(&mut self, symbols: usize, states: usize) {
        const PER_SYMBOL: u64 = 1024;
        const PER_STATE: u64 = 8;
        if self.limits.work.is_none() {
            self.allowed += symbols as u64 * (PER_SYMBOL + PER_STATE * states as u64);
        }
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<(), Exceeded> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.allowed { Err(Exceeded::Work(self.allowed)) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub(crate) fn can_spend(&self, steps: u64) -> bool {
        self.spent.saturating_add(steps) <= self.allowed
    }

    #[inline]
    pub(crate) fn steps_left(&self) -> u64 {
        self.allowed.saturating_sub(self.spent)
    }

    /// Runs an attempt that may spend half of the steps that are left.
    pub(crate) fn with_half<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let kept_back = self.steps_left() / 2;
        self.allowed -= kept_back;
        let outcome = attempt(self);
        self.allowed += kept_back;
        outcome
    }

    /// Runs an attempt that may spend so many `steps`, but no more than half of those that are left.
    pub(crate) fn with_share<T>(&mut self, steps: u64, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let share = steps.min(self.steps_left() / 2);
        let mut own = Self { kept: self.kept, ..Self::new(self.limits.work(share)) };
        let outcome = attempt(&mut own);
        self.afresh(|budget| budget.spent += own.spent);
        outcome
    }

    /// Runs one stage of a call. A cap is for all of them, but the default allowance is for each,
    /// so that a stage which turns out to be in vain takes nothing from the next.
    pub(crate) fn afresh<T>(&mut self, stage: impl FnOnce(&mut Self) -> T) -> T {
        if self.limits.work.is_some() { stage(self) } else { stage(&mut self.clone()) }
    }

    #[inline]
    pub(crate) fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        if bytes > self.memory_left() { Err(Exceeded::Memory(self.limits.memory)) } else { Ok(()) }
    }

    /// Counts `bytes` as held for the rest of the call.
    pub(crate) fn keep(&mut self, bytes: usize) {
        self.kept += bytes;
    }

    pub(crate) fn kept(&self) -> usize {
        self.kept
    }

    /// Gives back all that has been kept since [`Self::kept`] was `bytes`.
    pub(crate) fn release_to(&mut self, bytes: usize) {
        self.kept = bytes;
    }

    #[inline]
    pub(crate) fn memory_left(&self) -> usize {
        self.limits.memory.saturating_sub(self.kept)
    }
}

#[test]
fn an_attempt_spends_at_most_its_share_and_leaves_the_rest() {
    let budget = &mut Budget::new(Limits::new().work(100));
    assert_eq!(budget.with_share(10, |share| share.spend(11)), Err(Exceeded::Work(10)));
    assert_eq!(budget.steps_left(), 89);
    assert!(budget.with_half(|half| half.can_spend(45) && !half.can_spend(46)));
    assert_eq!(budget.spend(89), Ok(()));
    assert_eq!(budget.spend(1), Err(Exceeded::Work(100)));
}
