//! Filling the columns, from left to right.

use super::table::{BLOCK, Columns, Entry, Piece, row_steps, width};
use crate::input::Symbols;
use crate::kernel::{Block, Kernel, LANES, Simd, Vector};
use crate::limits::{Budget, Exceeded};
use alloc::{collections::VecDeque, vec, vec::Vec};
use grammar_tables::{CykTables, RuleId};

/// How many earlier rows may always turn out not to be covered, before the search for those ends.
const FREE_MISSES: usize = 12;
/// The search may miss once more for each so many steps that the rule's rows have taken as splits.
const STEPS_PER_MISS: usize = 4;

/// A body that ends with a rule.
#[derive(Clone, Copy)]
struct Use {
    head: RuleId,
    before: Before,
}

#[derive(Clone, Copy)]
enum Before {
    /// Nothing: the body is a unit production.
    Nothing,
    /// A rule that only derives single symbols.
    Symbol(RuleId),
    Rule(RuleId),
}

/// A row for each rule.
struct Rows {
    blocks: Vec<Block>,
    width: usize,
}

impl Rows {
    #[inline(always)]
    fn of(&mut self, rule: RuleId, width: usize) -> &mut [Block] {
        &mut self.blocks[rule.index() * self.width..][..width]
    }
}

/// The rules with starts that have not been used yet, in order of arrival.
struct Agenda {
    queue: VecDeque<RuleId>,
    is_queued: Vec<bool>,
}

impl Agenda {
    #[inline(always)]
    fn push(&mut self, rule: RuleId) {
        if !core::mem::replace(&mut self.is_queued[rule.index()], true) {
            self.queue.push_back(rule);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<RuleId> {
        self.queue.pop_front().inspect(|rule| self.is_queued[rule.index()] = false)
    }
}

pub(super) struct Filler<'a> {
    cyk: &'a CykTables,
    symbols: &'a Symbols,
    budget: &'a mut Budget,
    table: Columns,
    /// For each rule: the bodies that end with it.
    uses: Vec<Vec<Use>>,
    /// For each rule: the steps that its rows have taken as splits since its last one was finished.
    costs: Vec<usize>,
    agenda: Agenda,
    /// The rules that have a row in the open column.
    present: Vec<RuleId>,
    /// The open column, and those of its starts that have been used as splits.
    starts: Rows,
    used: Rows,
    /// The ends at which each rule has a row.
    ends: Rows,
    /// Room for two rows.
    spare: Vec<Block>,
}

impl Kernel for Filler<'_> {
    type Output = Result<Columns, Exceeded>;

    #[inline(always)]
    fn run(mut self, simd: impl Simd) -> Self::Output {
        let overhead = Self::bytes(self.cyk, self.symbols.len());
        for end in 1..=self.symbols.len() {
            self.add_leaves(end);
            // Compiled apart, the narrow case has no loops over blocks.
            match width(end) {
                1 => self.fill_column(simd, end, 1),
                width => self.fill_column(simd, end, width),
            }?;
            self.budget.hold(overhead + size_of_val(&self.table.pieces[..]))?;
            u32::try_from(self.table.pieces.len() + self.starts.blocks.len())
                .map_err(|_| Exceeded::Length)?;
        }
        Ok(self.table)
    }
}

impl<'a> Filler<'a> {
    /// The memory that does not depend on what the table holds.
    pub(super) fn bytes(cyk: &CykTables, symbols: usize) -> usize {
        let entries = (symbols + 1).saturating_mul(size_of::<Entry>());
        cyk.rules().saturating_mul(entries.saturating_add(3 * width(symbols) * size_of::<Block>()))
    }

    pub(super) fn new(cyk: &'a CykTables, symbols: &'a Symbols, budget: &'a mut Budget) -> Self {
        let (rules, ends, width) = (cyk.rules(), symbols.len() + 1, width(symbols.len()));
        let mut uses = vec![Vec::new(); rules];
        for head in (0..rules).map(RuleId::new) {
            for pair in cyk.pairs.get(head.index()) {
                let left = pair.left.index();
                let is_symbol =
                    cyk.pairs.range(left).is_empty() && cyk.units.range(left).is_empty();
                let before =
                    if is_symbol { Before::Symbol(pair.left) } else { Before::Rule(pair.left) };
                uses[pair.right.index()].push(Use { head, before });
            }
            for unit in cyk.units.get(head.index()) {
                uses[unit.index()].push(Use { head, before: Before::Nothing });
            }
        }
        let rows = || Rows { blocks: vec![Block::default(); rules * width], width };
        Self {
            cyk,
            symbols,
            budget,
            table: Columns {
                ends,
                entries: vec![Entry::default(); rules * ends],
                pieces: Vec::new(),
            },
            uses,
            costs: vec![0; rules],
            agenda: Agenda { queue: VecDeque::new(), is_queued: vec![false; rules] },
            present: Vec::new(),
            starts: rows(),
            used: rows(),
            ends: rows(),
            spare: vec![Block::default(); 2 * width],
        }
    }

    fn add_leaves(&mut self, end: usize) {
        self.symbols.leaves_at(self.cyk, end - 1, &mut |rule| {
            insert(self.starts.of(rule, width(end)), end - 1);
            self.agenda.push(rule);
        });
    }

    #[inline(always)]
    fn fill_column(&mut self, simd: impl Simd, end: usize, width: usize) -> Result<(), Exceeded> {
        while let Some(rule) = self.agenda.pop() {
            let steps = self.use_new_starts(simd, rule, width);
            self.budget.spend(steps as u64)?;
        }
        while let Some(rule) = self.present.pop() {
            let steps = self.finish_row(simd, rule, end, width);
            self.budget.spend(steps as u64)?;
        }
        Ok(())
    }

    /// Takes the new starts of `rule` as splits wherever it ends a body. Returns the steps taken.
    #[inline(always)]
    fn use_new_starts(&mut self, simd: impl Simd, rule: RuleId, width: usize) -> usize {
        let (new, splits) = self.spare[..2 * width].split_at_mut(width);
        let mut were_used = simd.zero();
        for ((new, starts), used) in
            new.iter_mut().zip(self.starts.of(rule, width)).zip(self.used.of(rule, width))
        {
            *new = simd.load(starts).minus(simd.load(used)).block();
            were_used = were_used.or(simd.load(used));
            *used = *starts;
        }
        if were_used.is_zero() {
            self.present.push(rule);
        }

        let mut steps = (1 + self.uses[rule.index()].len()) * row_steps(width);
        for &Use { head, before } in &self.uses[rule.index()] {
            let target = self.starts.of(head, width);
            let has_grown = match before {
                Before::Nothing => add_row(simd, target, new),
                Before::Symbol(left) => {
                    intersect(simd, splits, new, self.ends.of(left, width));
                    step_back(splits);
                    add_row(simd, target, splits)
                }
                Before::Rule(left) => {
                    intersect(simd, splits, new, self.ends.of(left, width));
                    let (has_grown, cost) = take_splits(simd, &self.table, left, splits, target);
                    self.costs[left.index()] += cost;
                    steps += cost;
                    has_grown
                }
            };
            if has_grown {
                self.agenda.push(head);
            }
        }
        steps
    }

    /// Moves the row of `rule` into the table, with what it covers. Returns the steps taken.
    #[inline(always)]
    fn finish_row(&mut self, simd: impl Simd, rule: RuleId, end: usize, width: usize) -> usize {
        let (starts, ends) = (self.starts.of(rule, width), self.ends.of(rule, width));
        let covered = &mut self.spare[..width];
        covered.fill(Block::default());
        insert(covered, end);
        insert(ends, end);

        let first_block = starts.iter().position(|block| *block != Block::default()).unwrap_or(0);
        let (entries, sample) = (self.table.entries(rule), starts[0][0] as u16);
        let most_misses =
            FREE_MISSES + core::mem::take(&mut self.costs[rule.index()]) / STEPS_PER_MISS;
        let (mut steps, mut misses) = (row_steps(width), 0);
        for word in (first_block * LANES..=end / 64).rev() {
            let mut others = ends.as_flattened()[word] & !covered.as_flattened()[word];
            while others != 0 && misses < most_misses {
                let other = word * 64 + others.ilog2() as usize;
                others ^= 1 << (other % 64);
                if entries[other].sample & !sample == 0
                    && let (row, blocks) = self.table.row(entries[other], other)
                    && is_within(simd, row, &starts[blocks.clone()])
                {
                    for (covered, piece) in covered[blocks].iter_mut().zip(row) {
                        add(simd, covered, &piece.covered);
                    }
                    others &= !covered.as_flattened()[word];
                    steps += row_steps(row.len());
                } else {
                    misses += 1;
                }
            }
        }

        let entry = Entry {
            first: self.table.pieces.len() as u32,
            pieces: (width - first_block) as u16,
            sample,
        };
        self.table.entries[rule.index() * self.table.ends + end] = entry;
        for (starts, &mut covered) in starts.iter_mut().zip(covered).skip(first_block) {
            self.table.pieces.push(Piece { starts: core::mem::take(starts), covered });
        }
        self.used.of(rule, width).fill(Block::default());
        steps + misses
    }
}

/// Adds to `target` the rows of `left` at `splits`. Returns whether it grew, and the steps taken.
#[inline(always)]
fn take_splits(
    simd: impl Simd,
    table: &Columns,
    left: RuleId,
    splits: &mut [Block],
    target: &mut [Block],
) -> (bool, usize) {
    let (entries, mut gained, mut steps) = (table.entries(left), simd.zero(), 0);
    // The last split goes first, as only it can cover the others.
    for word in (0..splits.len() * LANES).rev() {
        while let Some(bit) = splits.as_flattened()[word].checked_ilog2() {
            let split = word * 64 + bit as usize;
            let (row, blocks) = table.row(entries[split], split);
            debug_assert!(!row.is_empty(), "a split is an end at which the left child has a row");
            for ((target, splits), piece) in
                target[blocks.clone()].iter_mut().zip(&mut splits[blocks]).zip(row)
            {
                gained = gained.or(add(simd, target, &piece.starts));
                *splits = simd.load(splits).minus(simd.load(&piece.covered)).block();
            }
            steps += row_steps(row.len());
        }
    }
    (!gained.is_zero(), steps)
}

#[inline(always)]
fn insert(row: &mut [Block], position: usize) {
    row[position / BLOCK][position / 64 % LANES] |= 1 << (position % 64);
}

/// Moves each position of `row` one back.
#[inline(always)]
fn step_back(row: &mut [Block]) {
    let mut carry = 0;
    for word in row.as_flattened_mut().iter_mut().rev() {
        (*word, carry) = (*word >> 1 | carry, *word << 63);
    }
}

#[inline(always)]
fn intersect(simd: impl Simd, result: &mut [Block], one: &[Block], other: &[Block]) {
    for ((result, one), other) in result.iter_mut().zip(one).zip(other) {
        *result = simd.load(one).and(simd.load(other)).block();
    }
}

/// Adds `more` to `block`, and returns what is new.
#[inline(always)]
fn add<S: Simd>(simd: S, block: &mut Block, more: &Block) -> S::Vector {
    let (old, more) = (simd.load(block), simd.load(more));
    *block = old.or(more).block();
    more.minus(old)
}

/// Adds `more` to `row`, and returns whether that grew.
#[inline(always)]
fn add_row(simd: impl Simd, row: &mut [Block], more: &[Block]) -> bool {
    let mut gained = simd.zero();
    for (block, more) in row.iter_mut().zip(more) {
        gained = gained.or(add(simd, block, more));
    }
    !gained.is_zero()
}

/// Whether all the starts of `row` are among `starts`. The last ones are the likeliest not to be.
#[inline(always)]
fn is_within(simd: impl Simd, row: &[Piece], starts: &[Block]) -> bool {
    for (piece, starts) in row.iter().zip(starts).rev() {
        if !simd.load(&piece.starts).minus(simd.load(starts)).is_zero() {
            return false;
        }
    }
    true
}
