//! Sets of numbers, as ranges, so that a Unicode block costs what a letter does.

use std::ops::RangeInclusive;

/// Ranges in order, none touching the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RangeSet(Vec<RangeInclusive<u32>>);

impl RangeSet {
    pub fn single(value: u32) -> Self {
        Self(vec![value..=value])
    }

    pub fn range(range: RangeInclusive<u32>) -> Self {
        [range].into_iter().collect()
    }

    pub fn ranges(&self) -> &[RangeInclusive<u32>] {
        &self.0
    }

    pub fn values(&self) -> impl Iterator<Item = u32> {
        self.0.iter().cloned().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, value: u32) -> bool {
        let before = self.0.partition_point(|range| *range.end() < value);
        self.0.get(before).is_some_and(|range| *range.start() <= value)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.minus(other) != *self
    }

    pub fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    pub fn within(&self, other: &Self) -> Self {
        match (&self.0[..], other.0.first()) {
            ([first, ..], Some(all))
                if all.contains(first.start()) && all.contains(self.0[self.0.len() - 1].end()) =>
            {
                self.clone()
            }
            _ => self.minus(&other.complement()),
        }
    }

    /// Every value below `u32::MAX` that is not in the set.
    fn complement(&self) -> Self {
        let starts = [0].into_iter().chain(self.0.iter().map(|range| range.end() + 1));
        let ends = self.0.iter().map(|range| *range.start()).chain([u32::MAX]);
        Self(
            starts
                .zip(ends)
                .filter(|(start, end)| start < end)
                .map(|(start, end)| start..=end - 1)
                .collect(),
        )
    }
}

impl FromIterator<RangeInclusive<u32>> for RangeSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<u32>>>(ranges: I) -> Self {
        Self::merged(ranges.into_iter().collect::<Vec<_>>())
    }
}

impl FromIterator<u32> for RangeSet {
    fn from_iter<I: IntoIterator<Item = u32>>(values: I) -> Self {
        values.into_iter().map(|value| value..=value).collect()
    }
}

impl RangeSet {
    /// Not generic, so that it is compiled once for all the iterators that are collected.
    fn merged(mut ranges: Vec<RangeInclusive<u32>>) -> Self {
        ranges.retain(|range| !range.is_empty());
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|next, open| {
            let touches = *next.start() <= open.end() + 1;
            if touches {
                *open = *open.start()..=*open.end().max(next.end());
            }
            touches
        });
        Self(ranges)
    }
}

#[test]
fn operations_agree_with_bit_masks_and_leave_no_ranges_that_touch() {
    let of = |mask: u32| {
        (0..6)
            .filter(|bit| mask >> bit & 1 != 0)
            .fold(RangeSet::default(), |set, bit| set.union(&RangeSet::single(bit)))
    };
    for (one, other) in (0..64).flat_map(|one| (0..64).map(move |other| (one, other))) {
        let (left, right) = (of(one), of(other));
        for (set, mask) in [
            (left.union(&right), one | other),
            (left.minus(&right), one & !other),
            (left.within(&right), one & other),
        ] {
            assert_eq!(set.values().fold(0, |all, bit| all | 1 << bit), mask);
            assert!(set.ranges().windows(2).all(|pair| pair[0].end() + 1 < *pair[1].start()));
        }
    }
}
