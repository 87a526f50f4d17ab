//! A value that is made on first use.

use alloc::borrow::Cow;

/// A cell that can be a static, and whose value may be missing. On a target without atomics it
/// always is.
pub(crate) struct Shared<T> {
    #[cfg(target_has_atomic = "ptr")]
    value: once_cell::race::OnceBox<Option<T>>,
    #[cfg(not(target_has_atomic = "ptr"))]
    value: core::marker::PhantomData<fn() -> T>,
}

#[cfg(target_has_atomic = "ptr")]
impl<T> Shared<T> {
    pub(crate) const fn new() -> Self {
        Self { value: once_cell::race::OnceBox::new() }
    }

    #[inline]
    pub(crate) fn get(&self, make: impl FnOnce() -> Option<T>) -> Option<&T> {
        self.value.get_or_init(|| make().into()).as_ref()
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
impl<T> Shared<T> {
    pub(crate) const fn new() -> Self {
        Self { value: core::marker::PhantomData }
    }

    pub(crate) fn get(&self, _: impl FnOnce() -> Option<T>) -> Option<&T> {
        None
    }
}

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Shared<T> {
    /// The value, which is made for each call if it cannot be kept.
    #[inline]
    pub(crate) fn get_or_make(&self, make: impl Fn() -> T) -> Cow<'_, T> {
        self.get(|| Some(make())).map_or_else(|| Cow::Owned(make()), Cow::Borrowed)
    }
}
