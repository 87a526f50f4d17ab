//! One random way through the rules.
//!
//! A walk through the rules has *slack*: how many more symbols it wants than the shortest way out.
//! It takes a random edge that the slack pays for and that leaves room for the rest. A call gets a
//! random share of the slack, and gives back what it does not use.
//!
//! Under a lexer, a token may run into the one before it. Then skipped text goes between them, or
//! if none will do, the walk goes back a few tokens.

use super::Sampler;
use super::graph::{Callee, ENDLESS, Edge};
use super::letters::Dice;
use super::seams::Joiner;
use alloc::vec::Vec;
use grammar_tables::{Class, StateId};

/// So much slack may be left over, where the caller can use it.
const LITTLE: u64 = 12;
/// One child in so many that cannot nest gets [`MORE_THAN_LITTLE`] at most.
const LONG_WORDS: u64 = 16;
const MORE_THAN_LITTLE: u64 = 8 * LITTLE;
/// With more slack than this, a walk that likes nesting takes only the edges that lead to it.
const MUCH: u64 = 4 * LITTLE;
/// How many tokens a walk may drop: for each symbol that it wants, and on top of that.
const SETBACKS_PER_SYMBOL: u64 = 8;
const SPARE_SETBACKS: u64 = 64;
const SPLITS_PER_SYMBOL: u64 = 8;
/// How many edges in a row may make nothing: without slack, and with it, beyond one for each state.
const IDLE_WITHOUT_SLACK: usize = 16;
const SPARE_IDLE: usize = 64;

impl Sampler {
    /// The values of about `length` symbols that lead from `start` to the end of its rule.
    pub(super) fn walk(
        &self,
        start: StateId,
        length: u64,
        likes_nesting: bool,
        joiner: &mut impl Joiner,
        dice: &mut Dice,
    ) -> Option<Vec<u32>> {
        let shortest = Some(self.graph.shortest[start.index()]).filter(|&it| it < ENDLESS)?;
        let here = Frame {
            state: start,
            slack: length.saturating_sub(shortest),
            is_lenient: false,
            caller: None,
        };
        let (frames, saved, text) = Default::default();
        Walk {
            sampler: self,
            joiner,
            dice,
            likes_nesting,
            here,
            frames,
            saved,
            text,
            idle: 0,
            earned_frames: 0,
            splits_left: SPLITS_PER_SYMBOL.saturating_mul(length),
            debt: 0,
        }
        .run(length)
    }
}

#[derive(Clone, Copy)]
struct Frame {
    state: StateId,
    slack: u64,
    /// Whether some caller can use slack that is left over.
    is_lenient: bool,
    /// The number of the frame to go on with, and what was called from that.
    caller: Option<(usize, Callee)>,
}

/// The walk, just after a token.
struct Saved<State> {
    here: Frame,
    frames: usize,
    length: usize,
    open: State,
}

struct Walk<'a, J: Joiner> {
    joiner: &'a mut J,
    sampler: &'a Sampler,
    dice: &'a mut Dice,
    likes_nesting: bool,
    here: Frame,
    /// A frame that something saved needs stays here after it has been resumed.
    frames: Vec<Frame>,
    saved: Vec<Saved<J::State>>,
    text: Vec<u32>,
    /// How many edges were taken since one made the sentence longer.
    idle: usize,
    /// How many frames are from before those edges. Leaving one is progress too.
    earned_frames: usize,
    /// How many more calls that divide the slack count as making it longer.
    splits_left: u64,
    /// The skipped symbols that no slack has paid for yet.
    debt: u64,
}

impl<'a, J: Joiner> Walk<'a, J> {
    fn run(mut self, length: u64) -> Option<Vec<u32>> {
        let graph = &self.sampler.graph;
        let mut setbacks = SETBACKS_PER_SYMBOL * length.min(u32::MAX.into()) + SPARE_SETBACKS;
        self.save(J::State::default());
        loop {
            let edge = self.choose();
            let extra = edge.length(&graph.shortest) - graph.shortest[self.here.state.index()];
            self.here.slack -= extra;
            self.idle += 1;
            if extra > 0 {
                self.note_progress();
            }
            match *edge {
                Edge::Jump(to) => self.here.state = to,
                Edge::Letter(ref classes, to) => {
                    self.text.push(self.sampler.letters.pick(classes, self.dice));
                    self.here.state = to;
                    self.note_progress();
                }
                Edge::Call { callee, resume, kind: Callee::Rule | Callee::Trivia }
                    if self.is_stalled() && graph.shortest[callee.index()] == 0 =>
                {
                    self.here.state = resume
                }
                Edge::Call { callee, resume, kind } => self.call(callee, resume, kind),
                Edge::End => {
                    let Some((number, kind)) = self.here.caller else {
                        return self.joiner.can_end(&self.saved.last()?.open).then_some(self.text);
                    };
                    self.resume(number);
                    if matches!(kind, Callee::Token(class) if !self.seal(class)) {
                        setbacks = setbacks.checked_sub(1 + self.go_back())?;
                    }
                }
            }
        }
    }

    fn note_progress(&mut self) {
        (self.idle, self.earned_frames) = (0, self.frames.len());
    }

    /// Whether the walk seems to go round in rules that make nothing, and must take the way out.
    fn is_stalled(&self) -> bool {
        match self.here.slack {
            0 => self.idle > IDLE_WITHOUT_SLACK,
            _ => self.idle > SPARE_IDLE + self.sampler.graph.edges.len(),
        }
    }

    fn choose(&mut self) -> &'a Edge {
        const GUESSES: usize = 4;
        let (graph, Frame { state, slack, is_lenient, .. }) = (&self.sampler.graph, self.here);
        let (edges, wanted) =
            (&graph.edges[state.index()], graph.shortest[state.index()].saturating_add(slack));
        if edges.len() == 1 || self.is_stalled() {
            return &edges[graph.way_out[state.index()]];
        }
        let spare = if is_lenient { LITTLE } else { 0 };
        let must_nest = self.likes_nesting && slack > MUCH && graph.can_nest[state.index()];
        // How far an edge is from one that will do.
        let flaw = |edge: &Edge| {
            let nests = match *edge {
                Edge::End => false,
                Edge::Jump(to) | Edge::Letter(_, to) => graph.can_nest[to.index()],
                Edge::Call { callee, resume, .. } => {
                    graph.can_nest[callee.index()] || graph.can_nest[resume.index()]
                }
            };
            let unused = wanted.saturating_sub(edge.room(&graph.longest).saturating_add(spare));
            (edge.length(&graph.shortest) > wanted, unused, must_nest && !nests)
        };
        let mut guesses = (0..GUESSES).map(|_| self.dice.pick(edges));
        guesses.find(|edge| flaw(edge) == Default::default()).unwrap_or_else(|| {
            let least = edges.iter().map(flaw).min();
            *self
                .dice
                .pick(&edges.iter().filter(|edge| Some(flaw(edge)) == least).collect::<Vec<_>>())
        })
    }

    fn call(&mut self, callee: StateId, resume: StateId, kind: Callee) {
        let (graph, slack, dice) = (&self.sampler.graph, self.here.slack, &mut *self.dice);
        let room =
            graph.longest[resume.index()].saturating_sub(graph.shortest[resume.index()]).min(slack);
        let nests =
            [callee, resume].map(|state| self.likes_nesting && graph.can_nest[state.index()]);
        let little = if dice.one_in(LONG_WORDS) { MORE_THAN_LITTLE } else { LITTLE };
        let share = match nests {
            _ if kind == Callee::Trivia => dice.skewed(slack.min(LITTLE)) / 4,
            [false, true] => dice.skewed(slack.min(little)),
            [true, false] => slack - dice.skewed(room.min(little)),
            _ if room == slack && dice.one_in(2) => dice.skewed(slack),
            _ => slack - dice.up_to(room),
        };
        // Left recursion only shows its growth by what it keeps back. Empty rules give all of their
        // shares back, and could seem to grow for ever.
        if (1..slack).contains(&share) && self.splits_left > 0 {
            self.splits_left -= 1;
            self.note_progress();
        }
        self.frames.push(Frame { state: resume, slack: slack - share, ..self.here });
        let is_lenient = self.here.is_lenient || (room == slack && room > 0);
        self.here = Frame {
            state: callee,
            slack: share,
            is_lenient,
            caller: Some((self.frames.len() - 1, kind)),
        };
    }

    fn resume(&mut self, number: usize) {
        let slack = self.frames[number].slack + self.here.slack;
        let paid = slack.min(self.debt);
        (self.here, self.debt) =
            (Frame { slack: slack - paid, ..self.frames[number] }, self.debt - paid);
        self.frames.truncate(number.max(self.last_saved().frames));
        if number < self.earned_frames {
            (self.idle, self.earned_frames) = (0, number);
        }
    }

    fn last_saved(&self) -> &Saved<J::State> {
        &self.saved[self.saved.len() - 1]
    }

    fn save(&mut self, open: J::State) {
        self.saved.push(Saved {
            here: self.here,
            frames: self.frames.len(),
            length: self.text.len(),
            open,
        });
    }

    /// Keeps the token that has just ended apart from those before it, if that can be done.
    fn seal(&mut self, class: Class) -> bool {
        let Saved { length, open, .. } = &self.saved[self.saved.len() - 1];
        let Some((text, open)) = self.joiner.join(open, class, &self.text[*length..], self.dice)
        else {
            return false;
        };
        self.debt += (length + text.len() - self.text.len()) as u64;
        self.text.splice(*length.., text);
        self.save(open);
        true
    }

    /// Drops the last token, and now and then more. Returns how many more.
    fn go_back(&mut self) -> u64 {
        let mut count = 0;
        while self.dice.one_in(3) {
            count = 2 * count + 1;
        }
        self.saved.truncate(self.saved.len().saturating_sub(count).max(1));
        let &Saved { here, frames, length, .. } = self.last_saved();
        self.frames.truncate(frames);
        self.text.truncate(length);
        self.here = here;
        count as u64
    }
}
