//! How long the backtracker may go on guessing.

/// How many moves it may make for each symbol that it has got past. The memoised recognizer takes about
/// as long for a symbol.
const MOVES_PER_SYMBOL: u64 = 64;
/// The moves that it may make on top of those, in all and since its last progress.
const SPARE_MOVES: u64 = 1024;
/// How many moves it may make without getting further, for each symbol that it has gone back.
const STALLED_MOVES_PER_SYMBOL: u64 = 8;

/// Bounds the moves of a whole input, which keeps them linear, and those since the last progress, so that
/// one exponential spot does not use up what the symbols before it have saved.
#[derive(Default)]
pub(super) struct Allowance {
    moves: u64,
    /// The greatest position that was reached.
    reach: u32,
    /// Since then: the least position that was seen, and the number of moves.
    least: u32,
    stalled: u64,
}

impl Allowance {
    /// Counts `moves`, after which the parser is at `position` and has been to `reach`.
    pub(super) fn count(&mut self, moves: u64, position: u32, reach: u32) {
        self.moves += moves;
        if reach > self.reach {
            (self.reach, self.least, self.stalled) = (reach, position, 0);
        } else {
            (self.least, self.stalled) = (self.least.min(position), self.stalled + moves);
        }
    }

    pub(super) fn may_guess(&self) -> bool {
        self.moves < SPARE_MOVES + MOVES_PER_SYMBOL * u64::from(self.reach)
            && self.stalled
                < SPARE_MOVES + STALLED_MOVES_PER_SYMBOL * u64::from(self.reach - self.least)
    }
}
