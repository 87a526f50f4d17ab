//! The derivation that an ordered parser has found, from its trail.

use super::Output;
use crate::engine::ordered::Scratch;
use crate::engine::ordered::trail::{Event, EventId, What};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{AltId, Class, Program};

/// The output is looked at once in so many events.
const REVIEW_SPACING: usize = 1024;

/// A rule that has begun.
struct Open {
    start: u32,
    mark: u32,
    /// The alternative around it that ends with it.
    ends: Option<AltId>,
}

/// Gives `output` the way whose last event is `last`.
pub(crate) fn replay<R: Reader>(
    program: &Program,
    input: R,
    Scratch { trail, way, .. }: &mut Scratch,
    last: EventId,
    output: &mut impl Output,
    budget: &Budget,
) -> Result<(), Exceeded> {
    let most = budget.memory_left() / size_of::<Event>();
    trail.retrace(last, way, most).map_or(budget.hold(usize::MAX), Ok)?;
    // Each `EOF` is a token past the last, so the offsets run on beyond the input.
    let (mut open, mut at, end) = (Vec::<Open>::new(), input.start(), input.end());
    let pass = |output: &mut _, at: usize| {
        let (class, solid_end, next) = match at < end {
            true => input.read_solid(at),
            false => (program.end_of_input.unwrap_or(Class::END), at + 1, at + 1),
        };
        if R::HAS_GAPS {
            Output::token(output, class, at as u32..solid_end as u32);
        }
        next
    };
    for events in way.rchunks(REVIEW_SPACING) {
        for event in events.iter().rev().map(|&id| trail.get(id)) {
            while R::HAS_GAPS && at < event.at as usize {
                at = pass(output, at);
            }
            at = at.max(event.at as usize);
            let (here, ending) = (at as u32, |alt: AltId| program.endings.get(alt.index()));
            match event.what {
                What::Open => open.push(Open { start: here, mark: output.mark(), ends: None }),
                What::OpenLast(alt) => {
                    open.push(Open { start: here, mark: output.mark(), ends: Some(alt) })
                }
                What::Wrap(alt) => {
                    let rule = &open[open.len() - 1];
                    output.add(&ending(alt), rule.start..here, rule.mark);
                }
                What::Close { mut alt, .. } => {
                    while let Some(rule) = open.pop() {
                        alt.into_iter()
                            .for_each(|alt| output.add(&ending(alt), rule.start..here, rule.mark));
                        alt = rule.ends;
                        if alt.is_none() {
                            break;
                        }
                    }
                }
                What::Leaf(alt) => {
                    let mark = output.mark();
                    at = pass(output, at);
                    output.add(&ending(alt), here..at as u32, mark);
                }
                What::EndOfInput => at = pass(output, at),
                What::Again { .. } => unreachable!("a way has the events themselves"),
            }
        }
        output.check(trail.bytes() + size_of_val(&open[..]), budget)?;
        if output.has_failed() {
            break;
        }
    }
    Ok(())
}
