//! What every part of the search looks at: the table, the frames, and the open symbol.

use super::graph::Graph;
use super::head::{FrameId, Head, Log, Source, Turn};
use crate::parse::left_corner::followers::Followed;
use crate::parse::left_corner::machine::Machine;
use crate::parse::left_corner::table::Frame;
use grammar_tables::left_corner::{Cell, Row};
use grammar_tables::{Class, RuleId};

/// The steps of a [`Budget`](crate::limits::Budget) that one move takes.
pub(super) const MOVE_STEPS: u64 = 4;

/// All stack heads have taken the symbols before `position`, and none has taken more.
pub(super) struct Scene<'a> {
    pub machine: &'a Machine,
    /// The parser's frames, which do not change while a conflict is open.
    pub stack: &'a [Frame],
    pub graph: &'a mut Graph,
    pub position: u32,
    /// The offset of the open symbol, its class, and the class of the one before.
    pub offset: u32,
    pub class: Class,
    pub last_class: Class,
    /// The rules that the open symbol and the next can follow.
    pub followed: Followed<'a>,
    /// The steps of the open symbol.
    pub steps: u64,
    /// Whether the sources of stack heads are wanted.
    pub is_watched: bool,
    /// Whether two stack heads have been merged. This flag and the next are never cleared.
    pub is_ambiguous: bool,
    /// Whether the best stack head may have been lost.
    pub has_given_up: bool,
}

impl<'a> Scene<'a> {
    /// At the offset `start`, which comes after a symbol of the class `before`.
    pub(super) fn new(
        machine: &'a Machine,
        stack: &'a [Frame],
        graph: &'a mut Graph,
        start: u32,
        before: Class,
    ) -> Self {
        graph.restart(stack);
        Self {
            machine,
            stack,
            graph,
            position: start,
            offset: start,
            class: before,
            last_class: before,
            followed: Followed::default(),
            steps: 0,
            is_watched: false,
            is_ambiguous: false,
            has_given_up: false,
        }
    }

    #[inline]
    pub(super) fn row(&self, frame: FrameId) -> Row {
        self.graph.row(self.stack, frame)
    }

    #[inline]
    pub(super) fn start(&self, frame: FrameId) -> u32 {
        self.graph.start(self.stack, frame)
    }

    #[inline]
    pub(super) fn log_if(&mut self, is_decision: bool, log: Log, cell: Cell) -> Log {
        if is_decision { self.graph.decide(log, self.offset, cell) } else { log }
    }

    #[inline]
    pub(super) fn turn(&self, frame: FrameId, rule: RuleId) -> Turn {
        Turn::new(frame, self.start(frame), self.machine.rule_infos[rule.index()].urgency)
    }

    /// Where the last terminal ends once `rule` is reduced, if the stack head says `trimmed`. A
    /// head that could be in trivia or in a terminal does not know until then.
    #[inline(always)]
    pub(super) fn trimmed_end(&self, frame: FrameId, rule: RuleId, trimmed: u32) -> u32 {
        if self.machine.rule_infos[rule.index()].is_trivia { self.start(frame) } else { trimmed }
    }

    /// The head at the last checkpoint that a head in `frame` descends from, if it says `source`.
    /// That stays inherited if it may descend from several.
    pub(super) fn source(&self, mut frame: FrameId, mut source: Source) -> Source {
        while self.is_watched && source == Source::INHERITED && self.graph.width(frame) == 1 {
            Head { frame, source, .. } = self.graph.waiter(frame, 0);
        }
        source
    }
}
