//! Hash tables that number their entries in order of arrival, which is the same in every build.
//!
//! They need no `std`, and stay quick in a macro that is built without optimisation.

use alloc::{vec, vec::Vec};
use core::borrow::Borrow;
use core::hash::{Hash, Hasher};

/// The fraction of the golden ratio, in 64 bits. Multiplying by it spreads neighbouring numbers
/// furthest.
pub const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// Folds `word` into `hash`. The high bits of the result are the well-mixed ones.
#[inline]
pub fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(GOLDEN_RATIO)
}

#[inline]
fn high_half(hash: u64) -> u32 {
    (hash >> u32::BITS) as u32
}

struct Mixer(u64);

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u64(*a as u64 | (*b as u64) << 8 | (*c as u64) << 16 | (*d as u64) << 24);
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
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
        while let Some(slot) = self.slots.get(at)
            && slot.number != VACANT.number
        {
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
        let hash = high_half(hash);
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

/// A set that numbers its values in order of arrival.
#[derive(Clone)]
pub struct Interner<T> {
    pub values: Vec<T>,
    index: Index,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), index: Index::default() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub fn number_of<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.index.search(high_half(hash_of(value)), |at| self.values[at].borrow() == value).ok()
    }

    #[inline]
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.number_of(value).is_some()
    }

    /// The number of `value`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, value: T) -> usize {
        if let Some(known) = self.index.find_or_add(hash_of(&value), |at| self.values[at] == value)
        {
            return known;
        }
        self.values.push(value);
        self.values.len() - 1
    }

    /// Forgets all values. It keeps their room, unless they have used little of that.
    pub fn clear(&mut self) {
        const SPARSE: usize = 8;
        if self.index.slots.len() > FEWEST_SLOTS.max(SPARSE * self.len()) {
            self.index.slots.clear();
        }
        self.index.slots.fill(VACANT);
        self.index.len = 0;
        self.values.clear();
    }

    /// Adds `value`, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, value: T) -> bool {
        self.len() == self.intern(value)
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + self.index.bytes()
    }
}

impl<T: Hash + Eq> FromIterator<T> for Interner<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut interner = Self::default();
        for value in values {
            interner.intern(value);
        }
        interner
    }
}

/// `values` without repeats, in order.
pub fn distinct<T: Hash + Eq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    Interner::from_iter(values).values
}

/// Distinct keys, and a value with the number of each.
#[derive(Clone)]
pub struct Map<K, V> {
    pub keys: Interner<K>,
    pub values: Vec<V>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Interner::default(), values: Vec::new() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    #[inline]
    pub fn clear(&mut self) {
        self.keys.clear();
        self.values.clear();
    }

    #[inline]
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.keys.number_of(key)?])
    }

    /// The number of `key`, which gets `value` if it is new.
    #[inline]
    pub fn add(&mut self, key: K, value: V) -> usize {
        let number = self.keys.intern(key);
        if number == self.values.len() {
            self.values.push(value);
        }
        number
    }

    /// The value of `key`, which is made if that is new.
    #[inline]
    pub fn get_or_add(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let number = self.keys.intern(key);
        if number == self.values.len() {
            self.values.push(make());
        }
        &mut self.values[number]
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.keys.bytes() + size_of_val(&self.values[..])
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> core::ops::Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key was added")
    }
}

/// Of equal keys, the first counts.
impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.add(key, value);
        }
        map
    }
}

#[cfg(test)]
mod tests {
    use super::{Index, Interner, Map, distinct};
    use alloc::{collections::BTreeMap, string::String, vec::Vec};

    #[test]
    fn values_keep_their_numbers_while_the_table_grows_and_start_over_when_it_is_cleared() {
        let mut interner = Interner::default();
        for count in [5_000_u32, 3, 100] {
            let mut numbers = BTreeMap::new();
            for value in (0..count).map(|it| it * it % 1_999) {
                let next = numbers.len();
                assert_eq!(interner.number_of(&value), numbers.get(&value).copied());
                assert_eq!(interner.intern(value), *numbers.entry(value).or_insert(next));
            }
            assert_eq!(interner.len(), numbers.len());
            interner.clear();
        }
    }

    #[test]
    fn values_with_one_hash_are_told_apart() {
        let (mut index, mut values) = (Index::default(), Vec::new());
        for value in (0..200).chain(0..200) {
            match index.find_or_add(u64::MAX, |number| values[number] == value) {
                Some(number) => assert_eq!(number, value),
                None => values.push(value),
            }
        }
        assert_eq!(values.len(), 200);
    }

    #[test]
    fn the_first_of_equal_keys_counts() {
        let map: Map<String, u8> =
            [("b".into(), 1), ("a".into(), 2), ("b".into(), 3)].into_iter().collect();
        assert_eq!((map["b"], map.get("c"), &map.values[..]), (1, None, &[1, 2][..]));
        assert_eq!(distinct([3, 1, 3, 2, 1]), [3, 1, 2]);
    }
}
