//! Values as bytes, field after field. Only the same build of this crate reads them back.

use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{ByteSet, Ending, RuleId};

pub(super) trait Codec: Sized {
    fn write(&self, bytes: &mut Vec<u8>);
    /// Takes a value from the front of `bytes`.
    fn read(bytes: &mut &[u8]) -> Self;

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }
}

/// Gives types that are [`Record`](grammar_tables::Record)s a [`Codec`].
macro_rules! records {
    ($($name:ty),*) => {$(
        impl Codec for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&grammar_tables::Record::pack(*self));
            }

            #[inline(never)]
            fn read(bytes: &mut &[u8]) -> Self {
                let packed;
                (packed, *bytes) = bytes.split_first_chunk().expect("it was written");
                grammar_tables::Record::unpack(packed)
            }
        }
    )*};
}
pub(super) use records;

/// Gives structs a [`Codec`], given all their fields.
macro_rules! structs {
    ($($name:ty { $($field:tt),* })*) => {$(
        impl Codec for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                $(self.$field.write(bytes);)*
            }

            fn read(bytes: &mut &[u8]) -> Self {
                Self { $($field: Codec::read(bytes)),* }
            }
        }
    )*};
}
pub(super) use structs;

records!(bool, u32, u64, RuleId, Option<RuleId>, Ending, ByteSet);

structs! {
    Range<u32> { start, end }
    Range<usize> { start, end }
}

/// Gives numbers a [`Codec`] that are small enough to be stored as 32 bits.
macro_rules! numbers {
    ($($name:ty),*) => {$(
        impl Codec for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                (*self as u32).write(bytes);
            }

            fn read(bytes: &mut &[u8]) -> Self {
                u32::read(bytes) as Self
            }
        }
    )*};
}

numbers!(u8, usize);

impl<T: Codec> Codec for Vec<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.len().write(bytes);
        for item in self {
            item.write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        (0..usize::read(bytes)).map(|_| T::read(bytes)).collect()
    }
}
