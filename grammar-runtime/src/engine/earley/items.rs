//! Earley items. Those of one state share a set of origins as bits, so one operation moves 64
//! items.

use crate::sort::sort_by_key;
use alloc::{vec, vec::Vec};
use grammar_tables::hash::mix;
use grammar_tables::{StateId, ones};

/// A key, usually a state, with some of the 64 origins from `64 * word` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Item<K = StateId> {
    pub key: K,
    pub word: u32,
    pub bits: u64,
}

/// The word of an item that begins at the origin still being built, which has no number yet.
pub(crate) const HERE: u32 = u32::MAX;

impl<K: Copy> Item<K> {
    #[inline]
    pub(crate) fn here(key: K) -> Self {
        Self { key, word: HERE, bits: 1 }
    }

    #[inline]
    pub(crate) fn with<L>(self, key: L) -> Item<L> {
        Item { key, word: self.word, bits: self.bits }
    }

    /// The item, given that "here" was `origin`.
    #[inline]
    pub(crate) fn placed(self, origin: usize) -> Self {
        if self.word == HERE {
            Self { word: (origin / 64) as u32, bits: 1 << (origin % 64), ..self }
        } else {
            self
        }
    }

    #[inline]
    pub(crate) fn origins(self) -> impl Iterator<Item = usize> {
        ones(self.bits).map(move |bit| self.word as usize * 64 + bit)
    }

    #[inline]
    pub(crate) fn last_origin(self) -> Option<usize> {
        let bit = self.bits.checked_ilog2().filter(|_| self.word != HERE)?;
        Some(self.word as usize * 64 + bit as usize)
    }

    #[inline]
    pub(crate) fn has(self, origin: usize) -> bool {
        self.word as usize == origin / 64 && self.bits >> (origin % 64) & 1 != 0
    }

    /// Takes out `origin`, which is in its word.
    #[inline]
    pub(crate) fn remove(&mut self, origin: usize) {
        self.bits &= !(1 << (origin % 64));
    }

    #[inline]
    pub(crate) fn only_origin(self) -> Option<usize> {
        if self.word != HERE && self.bits.is_power_of_two() { self.origins().next() } else { None }
    }
}

/// Sorts the items of a column, and merges those that differ only in their bits.
pub(crate) fn normalize_column(items: &mut Vec<Item>) {
    sort_by_key(items, |item| (item.key, item.word));
    merge(items, 0);
}

/// Sorts and merges `items[from..]`, which may be many. With the crate's small sort, an origin's
/// items take a third longer.
#[inline]
pub(crate) fn normalize<K: Copy + Ord>(items: &mut Vec<Item<K>>, from: usize) {
    if items.len() - from > 1 {
        items[from..].sort_unstable_by_key(|item| (item.key, item.word));
        merge(items, from);
    }
}

#[inline]
fn merge<K: Copy + Eq>(items: &mut Vec<Item<K>>, from: usize) {
    let mut last = from;
    for at in from + 1..items.len() {
        let item = items[at];
        if (item.key, item.word) == (items[last].key, items[last].word) {
            items[last].bits |= item.bits;
        } else {
            last += 1;
            items[last] = item;
        }
    }
    items.truncate(last + 1);
}

const SLOTS_PER_ITEM: usize = 4;
const FEWEST_SLOTS: usize = 128;
const GROWTH: usize = 4;
/// A key is hashed above its word, and the hash is read from where both have an effect.
const KEY_SHIFT: u32 = 20;
const HASH_SHIFT: u32 = 36;

/// Items with one entry for each key and word, in order of arrival. Clearing it takes no time.
pub(crate) struct ItemSet<K> {
    pub items: Vec<Item<K>>,
    /// A hash table of `base` plus positions in `items`. A value below `base` is a vacant slot.
    slots: Vec<u32>,
    base: u32,
}

impl<K> Default for ItemSet<K> {
    fn default() -> Self {
        Self { items: Vec::new(), slots: Vec::new(), base: 1 }
    }
}

impl<K: Copy + Eq + grammar_tables::Word> ItemSet<K> {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.base += self.items.len() as u32;
        self.items.clear();
        if self.base > u32::MAX / 2 {
            self.slots.fill(0);
            self.base = 1;
        }
    }

    #[inline(always)]
    fn first_slot(&self, item: Item<K>) -> usize {
        let key = u64::from(item.key.to_word()) << KEY_SHIFT ^ u64::from(item.word);
        (mix(0, key) >> HASH_SHIFT) as usize & (self.slots.len() - 1)
    }

    /// Adds `item`, and returns those of its bits that are new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, item: Item<K>) -> u64 {
        if self.items.len() * SLOTS_PER_ITEM >= self.slots.len() {
            self.grow();
        }
        let (mut at, mask) = (self.first_slot(item), self.slots.len() - 1);
        while let Some(held) = self.items.get_mut(self.slots[at].wrapping_sub(self.base) as usize) {
            if held.key == item.key && held.word == item.word {
                let new = item.bits & !held.bits;
                held.bits |= new;
                return new;
            }
            at = (at + 1) & mask;
        }
        self.slots[at] = self.base + self.items.len() as u32;
        self.items.push(item);
        item.bits
    }

    /// Whether it has an origin of `item`. It must not be empty.
    pub(crate) fn contains(&self, item: Item<K>) -> bool {
        let (before, after) = self.slots.split_at(self.first_slot(item));
        let held = |slot: &u32| self.items.get(slot.wrapping_sub(self.base) as usize);
        let mut probed = after.iter().chain(before).map_while(held);
        probed.any(|it| it.key == item.key && it.word == item.word && it.bits & item.bits != 0)
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.slots = vec![0; (self.slots.len() * GROWTH).max(FEWEST_SLOTS)];
        let room = Vec::with_capacity(self.slots.len() / SLOTS_PER_ITEM);
        for item in core::mem::replace(&mut self.items, room) {
            self.insert(item);
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.slots[..])
    }
}

#[test]
fn normalising_keeps_each_origin_of_each_state_once() {
    let item = |state: u8, origin| Item::here(state).placed(origin);
    let mut items = alloc::vec![item(2, 70), item(1, 3), item(2, 5), item(1, 3), item(2, 64)];
    normalize(&mut items, 0);
    let all = items.iter().flat_map(|item| item.origins().map(|origin| (item.key, origin)));
    assert_eq!(Vec::from_iter(all), [(1, 3), (2, 5), (2, 64), (2, 70)]);
    assert_eq!(items.len(), 3);
}
