//! Hashing for the tables and indexes of a crate that has no `HashMap`.

use alloc::{vec, vec::Vec};

/// Folds `word` into `hash`. The high bits of the result are the well-mixed ones.
#[inline]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Finds values that are stored elsewhere by their hash, and numbers them in order of arrival.
#[derive(Default)]
pub(crate) struct Interner {
    slots: Vec<Slot>,
    len: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

const VACANT: Slot = Slot { hash: 0, number: u32::MAX };

impl Interner {
    /// The position of `value` in `values`, to which it is added if it is new.
    #[inline]
    pub(crate) fn intern<T: Eq>(&mut self, hash: u64, values: &mut Vec<T>, value: T) -> usize {
        self.find_or_add(hash, |at| values[at] == value).unwrap_or_else(|| {
            values.push(value);
            values.len() - 1
        })
    }

    /// The number of the value for which `is_equal` holds. If there is none, `None` is returned
    /// and the caller must store the value under the next number.
    #[inline]
    pub(crate) fn find_or_add(
        &mut self,
        hash: u64,
        is_equal: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let hash = (hash >> 32) as u32;
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        loop {
            let slot = self.slots[at];
            if slot.number == VACANT.number {
                self.slots[at] = Slot { hash, number: self.len as u32 };
                self.len += 1;
                return None;
            }
            if slot.hash == hash && is_equal(slot.number as usize) {
                return Some(slot.number as usize);
            }
            at = (at + 1) & mask;
        }
    }

    fn contains(&self, hash: u64, is_equal: impl Fn(usize) -> bool) -> bool {
        let (first, mask) = ((hash >> 32) as usize, self.slots.len().wrapping_sub(1));
        let chain =
            (0..self.slots.len()).map(|step| self.slots[first.wrapping_add(step) & mask].number);
        chain.take_while(|&number| number != VACANT.number).any(|number| is_equal(number as usize))
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    #[cold]
    fn grow(&mut self) {
        let mut slots = vec![VACANT; (self.slots.len() * 2).max(64)];
        let mask = slots.len() - 1;
        for &slot in self.slots.iter().filter(|slot| slot.number != VACANT.number) {
            let mut at = slot.hash as usize & mask;
            while slots[at].number != VACANT.number {
                at = (at + 1) & mask;
            }
            slots[at] = slot;
        }
        self.slots = slots;
    }
}

/// A set of numbers. Each kind of `BTreeSet` would add to every user's build time.
#[derive(Default)]
pub(crate) struct Numbers {
    members: Vec<u64>,
    index: Interner,
}

impl Numbers {
    /// Adds `number`, and tells whether it is new.
    pub(crate) fn insert(&mut self, number: impl Into<u64>) -> bool {
        let number = number.into();
        let is_new =
            self.index.find_or_add(mix(0, number), |at| self.members[at] == number).is_none();
        self.members.extend(is_new.then_some(number));
        is_new
    }

    pub(crate) fn contains(&self, number: impl Into<u64>) -> bool {
        let number = number.into();
        self.index.contains(mix(0, number), |at| self.members[at] == number)
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }
}
