//! What a chart is asked about.

use grammar_tables::{Child, RuleId, StateId};

/// A rule over the symbols `from..to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constituent {
    pub rule: RuleId,
    pub from: u32,
    pub to: u32,
}

/// One way into a state: from `state` at the position `from`, over `child`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    pub from: u32,
    pub child: Child,
    pub state: StateId,
}

/// A rule that began at `origin` is in `state` at `position`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Progress {
    pub origin: u32,
    pub state: StateId,
    pub position: u32,
}
