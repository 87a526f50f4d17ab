//! Hashing for a crate that has no `HashMap`.

use alloc::{vec, vec::Vec};
use core::hash::{Hash, Hasher};

/// Folds `word` into `hash`. The high bits of the result are the well-mixed ones.
#[inline]
pub fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

struct Mixer(u64);

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = mix(self.0, word);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

#[inline]
pub fn hash_of(value: &(impl Hash + ?Sized)) -> u64 {
    let mut mixer = Mixer(0);
    value.hash(&mut mixer);
    mixer.finish()
}

/// Finds values that are stored elsewhere by their hash, and numbers them in order of arrival.
#[derive(Clone, Default)]
pub struct Index {
    slots: Vec<Slot>,
    len: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

const VACANT: Slot = Slot { hash: 0, number: u32::MAX };
const FEWEST_SLOTS: usize = 64;

impl Index {
    /// The number of the value for which `is_equal` holds, or else the slot where it would go.
    #[inline]
    fn search(&self, hash: u32, is_equal: impl Fn(usize) -> bool) -> Result<usize, usize> {
        let mask = self.slots.len().wrapping_sub(1);
        let mut at = hash as usize & mask;
        while let Some(slot) = self.slots.get(at).filter(|slot| slot.number != VACANT.number) {
            if slot.hash == hash && is_equal(slot.number as usize) {
                return Ok(slot.number as usize);
            }
            at = (at + 1) & mask;
        }
        Err(at)
    }

    /// The number of the value for which `is_equal` holds. If there is none, `None` is returned
    /// and the caller must store the value under the next number.
    #[inline]
    pub fn find_or_add(&mut self, hash: u64, is_equal: impl Fn(usize) -> bool) -> Option<usize> {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let hash = (hash >> 32) as u32;
        let found = self.search(hash, is_equal);
        if let Err(vacant) = found {
            self.slots[vacant] = Slot { hash, number: self.len as u32 };
            self.len += 1;
        }
        found.ok()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    #[cold]
    fn grow(&mut self) {
        let slots = vec![VACANT; (self.slots.len() * 2).max(FEWEST_SLOTS)];
        for slot in core::mem::replace(&mut self.slots, slots) {
            if slot.number != VACANT.number
                && let Err(vacant) = self.search(slot.hash, |_| false)
            {
                self.slots[vacant] = slot;
            }
        }
    }
}

/// A map whose entries are numbered in order of arrival. Without values, it is a set.
#[derive(Clone)]
pub struct Map<K, V = ()> {
    pub entries: Vec<(K, V)>,
    index: Index,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: Index::default() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn number_of(&self, key: &K) -> Option<usize> {
        self.index.search((hash_of(key) >> 32) as u32, |at| self.entries[at].0 == *key).ok()
    }

    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        self.number_of(key).map(|number| &self.entries[number].1)
    }

    /// The number of `key`, which gets `value` if it is new.
    #[inline]
    pub fn add(&mut self, key: K, value: V) -> usize {
        self.index.find_or_add(hash_of(&key), |at| self.entries[at].0 == key).unwrap_or_else(|| {
            self.entries.push((key, value));
            self.entries.len() - 1
        })
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + self.index.bytes()
    }
}

impl<K: Hash + Eq> Map<K> {
    /// Adds `key`, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, key: K) -> bool {
        self.len() == self.add(key, ())
    }

    #[inline]
    pub fn contains(&self, key: &K) -> bool {
        self.number_of(key).is_some()
    }
}
