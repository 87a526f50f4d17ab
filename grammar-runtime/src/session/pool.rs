//! The parsers behind the free functions, which would otherwise start cold on every short input.
//!
//! Each thread keeps its own. One that is in use is out of the pool, so an action can parse too, and
//! a panic drops it. Without `std` there is no pool.

use super::Session;
use alloc::boxed::Box;
use core::any::Any;

/// An input of more symbols pays for a new parser, whose memory is then given back.
const LONGEST: usize = 16 << 10;
/// The most bytes that one thread keeps. Past that, or with too many parsers, those go that have
/// waited longest.
const MOST_BYTES: usize = 8 << 20;

/// A generated `Parser`.
pub trait Pooled: Any + Default {
    fn session(&self) -> &Session;
}

/// A parser with the default limits, for one call.
pub struct Spare<P> {
    may_keep: bool,
    kept: Option<Box<P>>,
    /// A new parser, which is only moved to the heap if it turns out to be worth keeping.
    new: Option<P>,
}

impl<P: Pooled> Spare<P> {
    /// Borrows a parser for an input of `length`.
    #[inline]
    pub fn borrow(length: usize) -> Self {
        let may_keep = cfg!(feature = "std") && length <= LONGEST;
        Self { may_keep, kept: may_keep.then(shelf::take).flatten(), new: None }
    }

    #[inline]
    pub fn parser(&mut self) -> &mut P {
        self.kept.as_deref_mut().unwrap_or_else(|| self.new.get_or_insert_default())
    }

    #[inline]
    pub fn give_back(&mut self) {
        if self.may_keep
            && let bytes @ 1..MOST_BYTES = self.parser().session().bytes()
            && let Some(parser) = self.kept.take().or_else(|| self.new.take().map(Box::new))
        {
            shelf::keep(parser, bytes);
        }
    }
}

#[cfg(feature = "std")]
mod shelf {
    use super::MOST_BYTES;
    use alloc::{boxed::Box, vec::Vec};
    use core::{any::Any, cell::RefCell};

    const MOST_PARSERS: usize = 16;

    struct Kept {
        parser: Box<dyn Any>,
        bytes: usize,
    }

    std::thread_local! {
        /// In the order in which they were given back.
        static POOL: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
    }

    /// There is none while the thread's own values are being dropped.
    #[inline]
    fn with<T>(change: impl FnOnce(&mut Vec<Kept>) -> Option<T>) -> Option<T> {
        POOL.try_with(|pool| change(&mut *pool.try_borrow_mut().ok()?)).ok()?
    }

    #[inline]
    pub(super) fn take<P: Any>() -> Option<Box<P>> {
        with(|pool| {
            let place = pool.iter().rposition(|kept| kept.parser.is::<P>())?;
            let kept = if place + 1 == pool.len() { pool.pop()? } else { pool.remove(place) };
            kept.parser.downcast().ok()
        })
    }

    #[inline]
    pub(super) fn keep(parser: Box<dyn Any>, bytes: usize) {
        with(|pool| {
            let mut total = bytes + pool.iter().map(|kept| kept.bytes).sum::<usize>();
            while pool.len() >= MOST_PARSERS || total > MOST_BYTES {
                total -= pool.remove(0).bytes;
            }
            pool.push(Kept { parser, bytes });
            Some(())
        });
    }
}

#[cfg(not(feature = "std"))]
mod shelf {
    use alloc::boxed::Box;

    pub(super) fn take<P>() -> Option<Box<P>> {
        None
    }

    pub(super) fn keep<P>(_: P, _: usize) {}
}
