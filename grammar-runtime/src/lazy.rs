//! Buffers that are made on first use.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;

/// Like an `Option<Box<T>>`, but only a program that fills it has the code to drop a `T`.
pub(crate) struct Lazy<T>(Option<Filled<T>>);

struct Filled<T> {
    value: ManuallyDrop<Box<T>>,
    drop: fn(Box<T>),
}

impl<T> Lazy<T> {
    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        self.0.as_ref().map(|filled| &**filled.value)
    }

    #[inline]
    pub(crate) fn get_or_make(&mut self, make: impl FnOnce() -> T) -> &mut T {
        let fill = || Filled { value: ManuallyDrop::new(Box::new(make())), drop };
        &mut self.0.get_or_insert_with(fill).value
    }

    #[inline]
    pub(crate) fn get_or_default(&mut self) -> &mut T
    where
        T: Default,
    {
        self.get_or_make(T::default)
    }
}

impl<T> Default for Lazy<T> {
    #[inline]
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Drop for Lazy<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(Filled { value, drop }) = self.0.take() {
            drop(ManuallyDrop::into_inner(value));
        }
    }
}

#[test]
fn it_makes_one_value_and_drops_it() {
    let (shared, mut lazy) = (alloc::rc::Rc::new(()), Lazy::default());
    lazy.get_or_make(|| shared.clone());
    lazy.get_or_make(|| unreachable!());
    assert_eq!(alloc::rc::Rc::strong_count(&shared), 2);
    drop(lazy);
    assert_eq!(alloc::rc::Rc::strong_count(&shared), 1);
}
