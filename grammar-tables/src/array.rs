//! Typed views of byte strings. One literal compiles far faster than a token for each number.

use alloc::{borrow::Cow, string::String, vec, vec::Vec};
use core::ops::Range;

/// A value that fits 32 bits.
pub trait Word: Copy {
    fn from_word(word: u32) -> Self;
    fn to_word(self) -> u32;
}

impl Word for u32 {
    #[inline]
    fn from_word(word: u32) -> Self {
        word
    }

    fn to_word(self) -> u32 {
        self
    }
}

impl Word for bool {
    #[inline]
    fn from_word(word: u32) -> Self {
        word != 0
    }

    fn to_word(self) -> u32 {
        self.into()
    }
}

impl<T: Word> Word for Option<T> {
    #[inline]
    fn from_word(word: u32) -> Self {
        (word != u32::MAX).then(|| T::from_word(word))
    }

    fn to_word(self) -> u32 {
        self.map_or(u32::MAX, T::to_word)
    }
}

/// A value stored as a fixed number of little-endian bytes.
pub trait Record: Copy {
    type Packed: Copy + AsRef<[u8]> + 'static;
    fn unpack(packed: &Self::Packed) -> Self;
    fn pack(self) -> Self::Packed;
}

impl<T: Word> Record for T {
    type Packed = [u8; 4];

    #[inline]
    fn unpack(packed: &[u8; 4]) -> Self {
        T::from_word(u32::from_le_bytes(*packed))
    }

    fn pack(self) -> [u8; 4] {
        self.to_word().to_le_bytes()
    }
}

impl Record for u64 {
    type Packed = [u8; 8];

    #[inline]
    fn unpack(packed: &[u8; 8]) -> Self {
        u64::from_le_bytes(*packed)
    }

    fn pack(self) -> [u8; 8] {
        self.to_le_bytes()
    }
}

/// Declares a struct of [`Word`]s that is a [`Record`].
macro_rules! record {
    ($(#[$doc:meta])* pub struct $name:ident {
        $($(#[$field_doc:meta])* pub $field:ident: $type:ty,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl $crate::array::Record for $name {
            type Packed = [u8; 4 * [$(stringify!($field)),*].len()];

            #[inline]
            fn unpack(packed: &Self::Packed) -> Self {
                let [$($field),*] = packed.as_chunks::<4>().0 else { unreachable!() };
                Self { $($field: <$type>::unpack($field)),* }
            }

            fn pack(self) -> Self::Packed {
                let words = [$(self.$field.pack()),*];
                core::array::from_fn(|byte| words[byte / 4][byte % 4])
            }
        }
    };
}
pub(crate) use record;

/// A sequence of records: borrowed in generated code, owned while the macro builds it.
#[derive(Clone)]
pub struct Array<T: Record>(Cow<'static, [T::Packed]>);

impl<T: Record<Packed = [u8; N]>, const N: usize> Array<T> {
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(Cow::Borrowed(bytes.as_chunks().0))
    }

    pub fn bytes(&self) -> &[u8] {
        self.0.as_flattened()
    }
}

impl<T: Record> Array<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(&self, index: usize) -> T {
        T::unpack(&self.0[index])
    }

    /// The records as a plain slice, for a loop that should keep it in registers.
    #[inline]
    pub fn packed(&self) -> &[T::Packed] {
        &self.0
    }

    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator {
        self.0.iter().map(T::unpack)
    }
}

impl<T: Record> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(records: I) -> Self {
        let mut packed = Vec::new();
        for record in records {
            packed.push(record.pack());
        }
        Self(packed.into())
    }
}

/// A sequence of lists, stored end to end.
#[derive(Clone)]
pub struct Lists<T: Record> {
    /// Where each list starts, and where the last one ends.
    pub bounds: Array<u32>,
    pub items: Array<T>,
}

impl<T: Record> Lists<T> {
    /// So many `lists`, given each item with the number of its list. Their order stays.
    pub fn grouped(lists: usize, entries: &[(usize, T)]) -> Self {
        let (mut items, bounds) = (Vec::new(), &mut vec![0; lists + 1][..]);
        for &(list, item) in entries {
            bounds[list] += 1;
            items.push(item.pack());
        }
        for list in 0..lists {
            bounds[list + 1] += bounds[list];
        }
        // Each bound goes down from the end of its list to its start.
        for &(list, item) in entries.iter().rev() {
            bounds[list] -= 1;
            items[bounds[list] as usize] = item.pack();
        }
        Self { bounds: bounds.iter().copied().collect(), items: Array(items.into()) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn range(&self, index: usize) -> Range<usize> {
        self.bounds.get(index) as usize..self.bounds.get(index + 1) as usize
    }

    #[inline]
    pub fn packed(&self, index: usize) -> &[T::Packed] {
        &self.items.packed()[self.range(index)]
    }

    #[inline]
    pub fn get(&self, index: usize) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator {
        self.packed(index).iter().map(T::unpack)
    }
}

impl<T: Record, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let (mut items, mut bounds) = (Vec::new(), vec![0_u32.pack()]);
        for list in lists {
            for item in list {
                items.push(item.pack());
            }
            bounds.push((items.len() as u32).pack());
        }
        Self { bounds: Array(bounds.into()), items: Array(items.into()) }
    }
}

/// A sequence of strings, stored end to end.
#[derive(Clone)]
pub struct Strings {
    /// Where each string starts, and where the last one ends.
    pub bounds: Array<u32>,
    pub text: Cow<'static, str>,
}

impl Strings {
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.text[self.bounds.get(index) as usize..self.bounds.get(index + 1) as usize]
    }
}

impl<S: AsRef<str>> FromIterator<S> for Strings {
    fn from_iter<I: IntoIterator<Item = S>>(strings: I) -> Self {
        let (mut text, mut bounds) = (String::new(), vec![0_u32.pack()]);
        for string in strings {
            text.push_str(string.as_ref());
            bounds.push((text.len() as u32).pack());
        }
        Self { bounds: Array(bounds.into()), text: text.into() }
    }
}

#[test]
fn grouping_keeps_the_order_within_each_list() {
    let lists = Lists::grouped(4, &[(2, 10_u32), (0, 11), (2, 12), (2, 9)]);
    let all = Vec::from_iter((0..lists.len()).map(|number| Vec::from_iter(lists.get(number))));
    assert_eq!(all, [&[11][..], &[], &[10, 12, 9], &[]]);
}
