//! A set of classes as bytes: how many zero bytes its bitmap starts with, how many come after
//! those, and then these. Among 30,000 words, a set of one is 9 bytes and not 4,000.

use crate::index::{Class, SetId};
use alloc::{borrow::Cow, vec, vec::Vec};

/// Encodes a bitmap in which class `n` is bit `n % 8` of byte `n / 8`.
pub fn encode(bitmap: &[u8]) -> Vec<u8> {
    let end = bitmap.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let start = bitmap[..end].iter().position(|&byte| byte != 0).unwrap_or(0);
    let mut encoded = vec![0; 8 + end - start];
    encoded[..4].copy_from_slice(&(start as u32).to_le_bytes());
    encoded[4..8].copy_from_slice(&((end - start) as u32).to_le_bytes());
    encoded[8..].copy_from_slice(&bitmap[start..end]);
    encoded
}

/// The encoded set of `classes`.
pub fn of_classes(classes: &[Class]) -> Vec<u8> {
    let mut bitmap = Vec::new();
    for class in classes {
        let byte = class.index() / 8;
        bitmap.resize(bitmap.len().max(byte + 1), 0);
        bitmap[byte] |= 1 << (class.0 % 8);
    }
    encode(&bitmap)
}

/// Whether the set that `encoded` starts with holds `class`.
#[inline]
pub fn contains(encoded: &[u8], class: Class) -> bool {
    let &[a, b, c, d, e, f, g, h, ref bytes @ ..] = encoded else { return false };
    let at = (class.0 / 8).wrapping_sub(u32::from_le_bytes([a, b, c, d]));
    at < u32::from_le_bytes([e, f, g, h]) && bytes[at as usize] >> (class.0 % 8) & 1 != 0
}

/// The positions of the set bits of `word`, lowest first.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        (word != 0).then(|| {
            let lowest = word.trailing_zeros() as usize;
            word &= word - 1;
            lowest
        })
    })
}

/// Sets of classes, end to end. A [`SetId`] is the offset of one.
#[derive(Clone)]
pub struct ClassSets(pub Cow<'static, [u8]>);

impl ClassSets {
    #[inline]
    pub fn contains(&self, set: SetId, class: Class) -> bool {
        contains(&self.0[set.index()..], class)
    }
}

#[test]
fn a_set_holds_its_classes_and_none_of_the_next_set() {
    let sets: [&[u32]; 4] = [&[], &[0], &[7, 8], &[30_000, 30_063]];
    for members in sets {
        let mut encoded = of_classes(&Vec::from_iter(members.iter().copied().map(Class)));
        assert!(encoded.len() <= 16);
        encoded.extend([u8::MAX; 16]);
        assert_eq!(
            Vec::from_iter((0..31_000).filter(|&it| contains(&encoded, Class(it)))),
            members
        );
    }
}
