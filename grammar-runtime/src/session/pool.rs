//! The parsers behind the free functions, which would otherwise start cold on every short input.
//!
//! Each thread keeps its own. One that is in use is out of the pool, so an action can parse too, and
//! a panic drops it. Without `std` there is no pool.

use super::Session;
use crate::limits::Limits;
use grammar_tables::Alphabet;

/// An input of more symbols pays for a new parser, whose memory is then given back.
const LONGEST: usize = 16 << 10;

/// A generated `Parser`.
pub trait Pooled {
    /// Its address tells this grammar and start from all others.
    fn key() -> &'static Alphabet;
    fn from_session(session: Session) -> Self;
    fn into_session(self) -> Session;
}

/// A parser with the default limits, for an input of `length`.
#[inline]
pub fn borrow<P: Pooled>(length: usize) -> P {
    let spare = if length <= LONGEST { spares::take(P::key()) } else { None };
    P::from_session(spare.unwrap_or_else(|| Session::new(Limits::new())))
}

#[inline]
pub fn give_back<P: Pooled>(parser: P, length: usize) {
    if length <= LONGEST {
        spares::keep(P::key(), parser.into_session());
    }
}

#[cfg(feature = "std")]
mod spares {
    use super::{Alphabet, Session};
    use alloc::vec::Vec;
    use core::cell::RefCell;

    /// What one thread keeps. Past either, the parsers go that have waited longest.
    const MOST_PARSERS: usize = 16;
    const MOST_BYTES: usize = 8 << 20;

    struct Spare {
        key: &'static Alphabet,
        session: Session,
        bytes: usize,
    }

    std::thread_local! {
        /// In the order in which they were given back.
        static SPARES: RefCell<Vec<Spare>> = const { RefCell::new(Vec::new()) };
    }

    /// There are none while the thread's own values are being dropped.
    #[inline]
    fn with<T>(change: impl FnOnce(&mut Vec<Spare>) -> Option<T>) -> Option<T> {
        SPARES.try_with(|spares| change(&mut *spares.try_borrow_mut().ok()?)).ok()?
    }

    #[inline]
    pub(super) fn take(key: &Alphabet) -> Option<Session> {
        with(|spares| {
            let place = spares.iter().rposition(|spare| core::ptr::eq(spare.key, key))?;
            Some(spares.remove(place).session)
        })
    }

    #[inline]
    pub(super) fn keep(key: &'static Alphabet, session: Session) {
        with(|spares| {
            let bytes = Some(session.bytes()).filter(|bytes| (1..=MOST_BYTES).contains(bytes))?;
            spares.push(Spare { key, session, bytes });
            while spares.len() > MOST_PARSERS
                || spares.iter().map(|it| it.bytes).sum::<usize>() > MOST_BYTES
            {
                spares.remove(0);
            }
            Some(())
        });
    }
}

#[cfg(not(feature = "std"))]
mod spares {
    use super::{Alphabet, Session};

    pub(super) fn take(_: &Alphabet) -> Option<Session> {
        None
    }

    pub(super) fn keep(_: &Alphabet, _: Session) {}
}
