//! `#[indent]`: the open levels and brackets, and what a margin does to them.

use super::stacks::{Stack, Stacks};

/// What stands on a [`Level`]'s stack after the bytes that each level adds.
const LEVEL_END: u32 = 1 << u8::BITS;
/// Added to a bracket that is only the end of its token, as in `${`. Lines end inside it.
const IN_LONGER_TOKEN: u32 = 1 << u8::BITS;
const FORM_FEED: u8 = 0x0c;

/// The open levels, as the text of the innermost.
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    pub text: Stack,
    pub width: usize,
}

impl Level {
    pub(super) fn outer(mut self, stacks: &Stacks) -> Self {
        self.text = stacks.pop(self.text).unwrap_or_default().1;
        while let Some((..LEVEL_END, below)) = stacks.pop(self.text) {
            self = Self { text: below, width: self.width - 1 };
        }
        self
    }
}

/// What a line's margin comes to, if the line has a token.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub to: Level,
    pub dedents: usize,
    pub indents: bool,
    pub is_wrong: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) enum Line {
    /// Nothing of the input has been read.
    #[default]
    First,
    /// The line has no token yet, and has this margin.
    Blank {
        start: usize,
        end: usize,
    },
    /// The line has no token yet, and a stream has dropped the text of its margin.
    Measured(Change),
    /// The line's first token is next.
    Due(Change),
    Begun,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub level: Level,
    pub line: Line,
    /// The closers of the open brackets, and how many of those keep lines from ending.
    brackets: Stack,
    pub joining: usize,
}

impl Layout {
    /// Counts the token with this `spelling`, if it is a bracket.
    #[inline]
    pub(super) fn take(&mut self, spelling: &[u8], stacks: &mut Stacks) {
        let closer = match spelling.last() {
            Some(b'(') => b')',
            Some(b'[') => b']',
            Some(b'{') => b'}',
            _ => {
                if let Some((closer, below)) = stacks.pop(self.brackets)
                    && spelling == [closer as u8]
                {
                    (self.brackets, self.joining) =
                        (below, self.joining - usize::from(closer < IN_LONGER_TOKEN));
                }
                return;
            }
        };
        let joins = spelling.len() == 1;
        self.brackets =
            stacks.push(self.brackets, u32::from(closer) + if joins { 0 } else { IN_LONGER_TOKEN });
        self.joining += usize::from(joins);
    }

    /// Stops referring to `bytes`.
    pub(super) fn detach(&mut self, bytes: &[u8], stacks: &mut Stacks) {
        if let Line::Blank { start, end } = self.line {
            self.line = Line::Measured(self.change(&bytes[start..end], stacks));
        }
    }

    pub(super) fn stacks(&mut self) -> impl Iterator<Item = &mut Stack> {
        let next = match &mut self.line {
            Line::Measured(change) | Line::Due(change) => Some(&mut change.to.text),
            _ => None,
        };
        [&mut self.level.text, &mut self.brackets].into_iter().chain(next)
    }

    pub(super) fn change(&self, margin: &[u8], stacks: &mut Stacks) -> Change {
        let margin = margin.rsplit(|&byte| byte == FORM_FEED).next().unwrap_or(margin);
        let (mut to, mut dedents) = (self.level, 0);
        while to.width > margin.len() {
            (to, dedents) = (to.outer(stacks), dedents + 1);
        }
        let (shared, added) = margin.split_at(to.width);
        let open = stacks.values(to.text).filter(|&value| value != LEVEL_END);
        let is_wrong = open.ne(shared.iter().rev().map(|&byte| u32::from(byte)))
            || (dedents > 0 && !added.is_empty());
        let indents = !is_wrong && !added.is_empty();
        if indents {
            let values = added.iter().map(|&byte| byte.into()).chain([LEVEL_END]);
            to = Level {
                text: values.fold(to.text, |below, it| stacks.push(below, it)),
                width: margin.len(),
            };
        }
        Change { to, dedents, indents, is_wrong }
    }
}
