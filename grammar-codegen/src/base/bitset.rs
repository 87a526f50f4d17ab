//! Sets of classes, as bits.

use super::ranges::RangeSet;
use grammar_tables::hash::Map;
use grammar_tables::{Class, ClassSets, SetId, bitmap, ones};
use std::rc::Rc;

/// A set whose copies share their words until one changes. Its last word is never zero, so
/// equal sets are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ClassSet(Rc<Vec<u64>>);

impl ClassSet {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, class: Class) -> bool {
        self.0.get(class.index() / 64).is_some_and(|word| word >> (class.0 % 64) & 1 != 0)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0.iter()).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub fn insert(&mut self, class: Class) {
        self.words(class.index() / 64 + 1)[class.index() / 64] |= 1 << (class.0 % 64);
    }

    pub fn add(&mut self, other: &Self) {
        if self.0.is_empty() {
            *self = other.clone();
        } else if !other.0.is_empty() && self.0 != other.0 {
            // Macros are built without optimisation, where a bare loop beats an iterator by far.
            let (ours, theirs, mut at) = (self.words(other.0.len()), &other.0[..], 0);
            while at < theirs.len() {
                ours[at] |= theirs[at];
                at += 1;
            }
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut all = self.clone();
        all.add(other);
        all
    }

    /// The classes that `other` has too.
    pub fn within(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.masked(other, !0)
    }

    fn masked(&self, mask: &Self, flip: u64) -> Self {
        let masks = mask.0.iter().chain(std::iter::repeat(&0));
        let mut words =
            self.0.iter().zip(masks).map(|(it, mask)| it & (mask ^ flip)).collect::<Vec<_>>();
        while words.pop_if(|word| *word == 0).is_some() {}
        Self(Rc::new(words))
    }

    fn words(&mut self, least: usize) -> &mut [u64] {
        let words = Rc::make_mut(&mut self.0);
        words.resize(words.len().max(least), 0);
        words
    }

    pub fn iter(&self) -> impl Iterator<Item = Class> {
        let words = self.0.iter().enumerate();
        words.flat_map(|(index, &word)| ones(word).map(move |bit| Class::new(index * 64 + bit)))
    }

    /// The set as the runtime reads it.
    pub fn bytes(&self) -> Vec<u8> {
        bitmap::encode(
            self.0.iter().map(|word| word.to_le_bytes()).collect::<Vec<_>>().as_flattened(),
        )
    }
}

impl From<&RangeSet> for ClassSet {
    fn from(classes: &RangeSet) -> Self {
        let mut words =
            vec![0; classes.ranges().last().map_or(0, |last| *last.end() as usize / 64 + 1)];
        for range in classes.ranges() {
            let (first, last) = (*range.start() as usize, *range.end() as usize);
            for (index, word) in words.iter_mut().enumerate().take(last / 64 + 1).skip(first / 64) {
                *word |= (!0 << first.saturating_sub(index * 64))
                    & (!0 >> (index * 64 + 63).saturating_sub(last));
            }
        }
        Self(Rc::new(words))
    }
}

impl FromIterator<Class> for ClassSet {
    fn from_iter<I: IntoIterator<Item = Class>>(classes: I) -> Self {
        let mut set = Self::default();
        for class in classes {
            set.insert(class);
        }
        set
    }
}

/// Distinct sets of classes, end to end.
#[derive(Default)]
pub struct SetPool {
    bytes: Vec<u8>,
    known: Map<ClassSet, SetId>,
}

impl SetPool {
    /// The size of all the sets, in bytes.
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn finish(self) -> ClassSets {
        ClassSets(self.bytes.into())
    }

    pub fn add(&mut self, set: &ClassSet) -> SetId {
        *self.known.get_or_add(set.clone(), || {
            let offset = self.bytes.len();
            self.bytes.extend_from_slice(&set.bytes());
            SetId::new(offset)
        })
    }
}
