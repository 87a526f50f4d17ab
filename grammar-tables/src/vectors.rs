//! Filling vectors with less code than the standard ways.
//!
//! For each type of iterator, `collect` and `extend` compile to a dozen functions, which every user
//! has to build. These compile to one, as does a `for` loop in place of `for_each`. Together that
//! takes a tenth off a clean build. They do not size the vector beforehand.

use alloc::vec::Vec;

pub trait CollectVec: Iterator + Sized {
    #[inline]
    #[expect(clippy::while_let_on_iterator, reason = "`for` compiles to one more function")]
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    #[inline]
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
