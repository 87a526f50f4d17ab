//! Seeded numbers.

use std::ops::RangeBounds;

pub trait Draw {
    /// Unlike `Rng::usize`, it gives the same numbers on every target.
    fn index(&mut self, range: impl RangeBounds<usize>) -> usize;
}

impl Draw for fastrand::Rng {
    fn index(&mut self, range: impl RangeBounds<usize>) -> usize {
        let bounds = [range.start_bound(), range.end_bound()];
        let [start, end] = bounds.map(|bound| bound.map(|&it| it as u64));
        self.u64((start, end)) as usize
    }
}
