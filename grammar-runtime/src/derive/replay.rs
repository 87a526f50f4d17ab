//! The derivation that an ordered parser has found, from its trail.

use super::Output;
use crate::engine::ordered::trail::{Event, EventId, Trail, What};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{AltId, Class, Program, PushAll};

/// The output is looked at once in so many events.
const REVIEW_SPACING: usize = 1024;

/// Rules that have begun at one place.
struct Open {
    count: u32,
    start: u32,
    mark: u32,
    /// The alternative around the only one that ends with it.
    ends: Option<AltId>,
}

struct Player<'a, R, O> {
    program: &'a Program,
    input: R,
    output: &'a mut O,
    open: Vec<Open>,
    /// Each `EOF` is a token past the last, so this runs on beyond the input.
    at: u32,
}

/// Gives `output` the way that `trail` ends with.
pub(crate) fn replay<R: Reader>(
    program: &Program,
    input: R,
    trail: &Trail,
    output: &mut impl Output,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let mut player = Player { program, input, output, open: Vec::new(), at: input.start() as u32 };
    let (mut runs, mut unseen) = (Vec::new(), 0);
    trail.retrace(EventId::default(), trail.last(), &mut runs);
    while let Some(run) = runs.pop().filter(|_| !player.output.has_failed()) {
        let events = &trail.events[run.start..run.end.min(run.start + REVIEW_SPACING)];
        let repeat =
            events.iter().enumerate().find_map(|(at, &event)| Some((at, player.play(event)?)));
        let played = repeat.map_or(events.len(), |(at, _)| at + 1);
        runs.push_all(Some(run.start + played..run.end).filter(|rest| !rest.is_empty()));
        if let Some((_, number)) = repeat {
            let repeat = trail.repeats[number as usize];
            trail.retrace(repeat.first, repeat.last, &mut runs);
            player.play(Event { opens: repeat.opens, ..trail.events[repeat.first.index()] });
        }
        unseen += played;
        if unseen >= REVIEW_SPACING || runs.is_empty() {
            budget.spend(core::mem::take(&mut unseen) as u64)?;
            player.output.check(trail.bytes() + size_of_val(&player.open[..]), budget)?;
        }
    }
    Ok(())
}

impl<R: Reader, O: Output> Player<'_, R, O> {
    /// It gives the number of a repeat that has to come next.
    #[inline(always)]
    fn play(&mut self, Event { opens, what }: Event) -> Option<u32> {
        let (start, mark) = (self.at, self.output.mark());
        if opens > 0 {
            self.open.push(Open { count: opens, start, mark, ends: None });
        }
        match what {
            What::Nothing => {}
            What::Take => self.take(),
            What::Leaf(alt) => {
                self.take();
                self.add(alt, start, mark);
            }
            What::TailCall(alt) => self.open.push(Open { count: 1, start, mark, ends: Some(alt) }),
            What::Wrap(alt) => {
                let Open { start, mark, .. } = self.open[self.open.len() - 1];
                self.add(alt, start, mark);
            }
            What::Close(alt) => self.close(Some(alt)),
            What::Return => self.close(None),
            What::Again(number) => return Some(number),
        }
        None
    }

    #[inline(always)]
    fn add(&mut self, alt: AltId, start: u32, mark: u32) {
        self.output.add(&self.program.endings.get(alt.index()), start..self.at, mark);
    }

    #[inline(always)]
    fn take(&mut self) {
        let at = self.at as usize;
        let (class, solid_end, next) = match at < self.input.end() {
            true => self.input.read_solid(at),
            false => (self.program.end_of_input.unwrap_or(Class::END), at + 1, at + 1),
        };
        if R::HAS_GAPS {
            self.output.token(class, self.at..solid_end as u32);
        }
        self.at = next as u32;
    }

    #[inline(always)]
    fn close(&mut self, mut alt: Option<AltId>) {
        while let Some(rules) = self.open.last_mut() {
            rules.count -= 1;
            let Open { count, start, mark, ends } = *rules;
            self.open.truncate(self.open.len() - usize::from(count == 0));
            if let Some(alt) = alt {
                self.add(alt, start, mark);
            }
            alt = ends;
            if alt.is_none() {
                break;
            }
        }
    }
}
