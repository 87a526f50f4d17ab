//! The cache of the lazy DFA, whose states are Earley sets.
//!
//! An origin is named by what waits there, not by its position. Equal situations at different
//! places of the input then give equal sets, and the transition from one to the next is cached, as
//! regex engines do with sets of NFA states.

use super::chart::Chart;
use super::items::{Item, normalize_column};
use crate::input::Reader;
use crate::kernel::{Cpu, Kernel, Simd};
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::hash::{Index, mix};
use grammar_tables::{Alphabet, ByteSet, Class, Network};

/// A cell below this is the offset of the next column's row. One with this bit set holds the
/// number of a [`Run`].
const LOOP: u32 = 1 << 31;
const UNKNOWN: u32 = u32::MAX;
const ACCEPT: u32 = u32::MAX - 1;
const REFUSE: u32 = u32::MAX - 2;
/// The class can be taken, and where it leads has not been worked out.
const EXPECTED: u32 = u32::MAX - 3;

/// Columns with more items than this hardly ever come back.
const WIDEST: usize = 48;
/// The shortest input for which a new parser remembers columns.
const SHORTEST: usize = 16 << 10;
/// An input may have a few new steps, and one more for so much of its length or of what was read.
const FREE_MISSES: usize = 8;
const INPUT_PER_MISS: usize = 128;
const PROGRESS_PER_MISS: usize = 32;

/// A column that some symbols lead back to.
struct Run {
    row: u32,
    bytes: ByteSet,
}

/// How far the lazy DFA got.
pub(crate) enum Progress {
    Accepted,
    /// The chart holds the column at this offset, and must go on alone.
    HandedOver(usize),
}

#[derive(Default)]
pub(crate) struct DfaCache {
    /// A row for each column, with a cell for each class.
    cells: Vec<u32>,
    items: Vec<Item>,
    columns: Vec<Column>,
    loops: Vec<Run>,
    known_columns: Index,
    known_origins: Index,
    /// How many of the chart's first origins belong to cached sets.
    origins: usize,
    is_full: bool,
    has_run: bool,
}

struct Column {
    items: core::ops::Range<usize>,
    /// The number of this column's [`Run`], if some bytes lead back to it.
    run: Option<u32>,
}

impl DfaCache {
    pub(super) const MOST_ROOM: usize = LOOP as usize;

    /// Reads `input` for as long as remembering pays.
    pub(crate) fn run(
        &mut self,
        network: &Network,
        chart: &mut Chart,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<Progress, Exceeded> {
        if self.is_full {
            *self = Self { has_run: true, ..Self::default() };
        }
        chart.restart(self.origins);
        let room = budget.limits.cache.min(budget.memory_left() / 2).min(Self::MOST_ROOM);
        // A parser that is used once on a short input would never win back what it learnt.
        let is_reused = core::mem::replace(&mut self.has_run, true);
        if room == 0 || (!is_reused && input.end() < SHORTEST) {
            return Ok(Progress::HandedOver(input.start()));
        }
        if self.columns.is_empty() {
            self.remember_column(network, chart);
        }
        let (mut row, mut at, mut misses) = (0, input.start(), 0);
        loop {
            (row, at) = self.replay(input, row, at);
            let (class, next) = input.peek(at);
            if self.cells[row as usize + class.index()] == ACCEPT {
                return Ok(Progress::Accepted);
            }
            let column = self.load(network, chart, row);

            // A miss costs a few plain steps, so a small share of them is a bet that cannot
            // lose much. What it learns is kept, and the next input gets further.
            misses += 1;
            let allowed = FREE_MISSES + input.end() / INPUT_PER_MISS + at / PROGRESS_PER_MISS;
            let pays = misses <= allowed && chart.column.len() <= WIDEST;
            self.is_full = self.bytes() + chart.origins.bytes() > room;
            if !pays || self.is_full || !chart.take(network, class) {
                return Ok(Progress::HandedOver(at));
            }
            budget.earn(1, network.states.len());
            budget.spend(chart.take_steps())?;
            if class == Class::END {
                self.cells[row as usize + class.index()] = ACCEPT;
                return Ok(Progress::Accepted);
            }
            let alphabet = input.bytes().map(|_| input.alphabet());
            (row, at) = (self.learn(network, chart, column, class, alphabet), next);
        }
    }

    /// Follows known steps, and gives the row and offset at which there is none.
    #[inline]
    pub(super) fn replay(&self, input: impl Reader, row: u32, at: usize) -> (u32, usize) {
        Cpu::detect().run(Replay { dfa_cache: self, input, row, at })
    }

    /// The row that `class` is known to lead to, but not as one of a run.
    #[inline]
    pub(super) fn known_step(&self, row: u32, class: Class) -> Option<u32> {
        Some(self.cells[row as usize + class.index()]).filter(|&cell| cell < LOOP)
    }

    #[inline]
    pub(super) fn is_refused(&self, row: u32, class: Class) -> bool {
        self.cells[row as usize + class.index()] == REFUSE
    }

    /// Whether `class` can be taken at `row`, if that is known.
    #[inline]
    pub(super) fn expects(&self, row: u32, class: Class) -> Option<bool> {
        Some(self.cells[row as usize + class.index()])
            .filter(|&cell| cell != UNKNOWN)
            .map(|cell| cell != REFUSE)
    }

    pub(super) fn note_expected(&mut self, row: u32, class: Class, is_expected: bool) {
        self.cells[row as usize + class.index()] = if is_expected { EXPECTED } else { REFUSE };
    }

    pub(super) fn refuse(&mut self, row: u32, class: Class) {
        self.cells[row as usize + class.index()] = REFUSE;
    }

    pub(super) fn column(&self, network: &Network, row: u32) -> &[Item] {
        &self.items[self.columns[row as usize / network.classes].items.clone()]
    }

    /// Puts the column of `row` in `chart`, and returns its number.
    pub(super) fn load(&self, network: &Network, chart: &mut Chart, row: u32) -> usize {
        chart.restart(self.origins);
        chart.column.clear();
        chart.column.extend_from_slice(self.column(network, row));
        row as usize / network.classes
    }

    /// The row of the chart's column.
    pub(super) fn remember(&mut self, network: &Network, chart: &mut Chart) -> u32 {
        if chart.origins.is_building() {
            chart.thin(network);
            let origin = self.remember_origin(chart);
            chart.place(origin);
        }
        (self.remember_column(network, chart) * network.classes) as u32
    }

    /// Records that `class` leads from the column `from` to the chart's, and returns its row.
    pub(super) fn learn(
        &mut self,
        network: &Network,
        chart: &mut Chart,
        from: usize,
        class: Class,
        alphabet: Option<&Alphabet>,
    ) -> u32 {
        let row = self.remember(network, chart);
        let to = row as usize / network.classes;
        self.cells[from * network.classes + class.index()] = row;
        if let Some(alphabet) = alphabet.filter(|_| to == from) {
            self.widen_loop(to, alphabet);
        }
        row
    }

    /// Has the symbols that lead from `column` to itself skip a run of them, if that pays.
    fn widen_loop(&mut self, column: usize, alphabet: &Alphabet) {
        let (row, Column { run, .. }) =
            ((column * alphabet.classes) as u32, &mut self.columns[column]);
        let cells = &mut self.cells[row as usize..][..alphabet.classes];
        let looping = LOOP | run.unwrap_or(self.loops.len() as u32);
        let bytes = alphabet.bytes_of(|class| [row, looping].contains(&cells[class.index()]));
        if bytes.lead_in().is_none() {
            return;
        }
        match run {
            Some(run) => self.loops[*run as usize].bytes = bytes,
            None => {
                *run = Some(looping - LOOP);
                self.loops.push(Run { row, bytes });
            }
        }
        for cell in cells.iter_mut().filter(|cell| **cell == row) {
            *cell = looping;
        }
    }

    pub(super) fn remember_origin(&mut self, chart: &mut Chart) -> usize {
        let new = chart.origins.seal();
        let waiters = chart.origins.get(new);
        let hash = hash(waiters, |wait| wait.resume.0 ^ wait.rule.0 << 16);
        let known =
            self.known_origins.find_or_add(hash, |origin| chart.origins.get(origin) == waiters);
        self.origins += usize::from(known.is_none());
        chart.origins.truncate(self.origins);
        known.unwrap_or(new)
    }

    fn remember_column(&mut self, network: &Network, chart: &mut Chart) -> usize {
        normalize_column(&mut chart.column);
        let is_equal =
            |column: usize| self.items[self.columns[column].items.clone()] == chart.column;
        let known = self.known_columns.find_or_add(hash(&chart.column, |state| state.0), is_equal);
        known.unwrap_or_else(|| {
            let items = self.items.len()..self.items.len() + chart.column.len();
            self.items.extend_from_slice(&chart.column);
            self.columns.push(Column { items, run: None });
            self.cells.resize(self.cells.len() + network.classes, UNKNOWN);
            self.columns.len() - 1
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
            + size_of_val(&self.items[..])
            + size_of_val(&self.columns[..])
            + size_of_val(&self.loops[..])
            + self.known_columns.bytes()
            + self.known_origins.bytes()
    }
}

fn hash<K: Copy>(items: &[Item<K>], key: impl Fn(K) -> u32) -> u64 {
    items.iter().fold(0, |hash, item| {
        mix(mix(hash, u64::from(key(item.key)) << 32 | u64::from(item.word)), item.bits)
    })
}

struct Replay<'a, R> {
    dfa_cache: &'a DfaCache,
    input: R,
    row: u32,
    at: usize,
}

impl<R: Reader> Kernel for Replay<'_, R> {
    type Output = (u32, usize);

    #[inline(always)]
    fn run(self, simd: impl Simd) -> (u32, usize) {
        let Self { dfa_cache, input, mut row, mut at } = self;
        let (cells, loops) = (&dfa_cache.cells[..], &dfa_cache.loops[..]);
        while at < input.end() {
            let (class, next) = input.read(at);
            let cell = cells[class.index()..][row as usize];
            if cell < LOOP {
                (row, at) = (cell, next);
            } else if let (Some(run), Some(bytes)) =
                (loops.get((cell - LOOP) as usize), input.bytes())
            {
                (row, at) = (run.row, simd.skip(&run.bytes.0, bytes, next));
            } else {
                break;
            }
        }
        (row, at)
    }
}
