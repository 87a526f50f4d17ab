//! The intermediate form of generated code: a graph of small instructions.

use crate::base::graph::Graph;
use crate::base::ranges::RangeSet;
use grammar_tables::hash::Interner;
use grammar_tables::{ActionId, Class, OutlineId, Tag};

grammar_tables::index! {
/// The position of an instruction.
pub struct Label;
/// The rules that some states of the parser wait for.
pub struct GoalId;
/// One of a lexer's tables of keywords.
pub struct KeywordsId;
}

/// A parser or a lexer. It starts at its first instruction.
#[derive(Clone, Default)]
pub struct Flowgraph(pub Vec<Instruction>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    Do(Op, Label),
    /// Goes to the arm whose set has the subject. What no set has cannot come here.
    Switch(Subject, Vec<Arm>),
    Call(Call),
    /// Closes the innermost call, and goes to the one of its `returns` at this position.
    Return(usize),
    Accept,
    Refuse,
    /// A lexer has read a token of this class, unless its text is one of these keywords.
    Token(Class, Option<KeywordsId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// The class of the next symbol.
    Symbol,
    /// The goal of the innermost call.
    Goal,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub values: RangeSet,
    pub to: Label,
}

/// A call, on a stack in the heap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub goal: GoalId,
    pub entry: Label,
    /// For each rule of the goal: where to go on once that has been read.
    pub returns: Vec<Label>,
    /// The variables that are needed there.
    pub saved: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Passes the next symbol, which in text is known to be ASCII.
    Advance,
    /// Passes the next character, of any length.
    AdvanceChar,
    /// Passes a whole run of bytes, which may be empty.
    Skip(Run),
    /// Remembers this place: in a lexer as the start of a token, and in a parser as the end of a terminal.
    Pin,
    Set(Variable),
    /// Takes back what the call that has just returned had saved.
    Restore(Vec<Variable>),
    /// Adds a node to the tree. Its children are those after `mark`.
    Node {
        outline: OutlineId,
        span: Span,
        mark: Variable,
    },
    /// Runs an action. It has no children to look at without a `mark`.
    Act {
        action: ActionId,
        span: Span,
        mark: Option<Variable>,
        view: View,
    },
    /// Drops the children after this mark.
    Forget(Variable),
    /// Keeps the next token as a child for an action.
    KeepToken,
    /// Keeps a node as a child for an action.
    KeepNode(Tag, Span),
}

/// What an action sees of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
    /// The children that were kept.
    Kept,
    /// Those, and the symbols between them.
    WithBareSymbols,
    /// What its selective plan needs. If that takes a list or an option by the height of a stack, this is that.
    Selective(Option<Variable>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    pub bytes: RangeSet,
    /// Whether it is so often one byte or none that it pays to look at those first.
    pub is_often_short: bool,
}

/// Most variables describe the place where some rules began. Their number is how many frames had been opened
/// since the innermost call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    /// The goal of the innermost call, which sets it.
    Goal,
    /// The offset of the place.
    Start(usize),
    /// How many nodes or children came before it.
    Mark(usize),
    /// How many values were on a stack. The action reports that.
    Height(usize, ActionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Span {
    /// It is empty, at the next symbol.
    Empty,
    /// It ends at the next symbol or, if it `is_trimmed`, with the last terminal. It has no `start` if
    /// nothing looks at that.
    Behind { start: Option<Variable>, is_trimmed: bool },
}

impl Op {
    /// The variables that it reads.
    pub fn reads(&self) -> impl Iterator<Item = Variable> {
        let (span, mark) = match *self {
            Self::Node { span, mark, .. } => (span, Some(mark)),
            Self::Act { span, mark, .. } => (span, mark),
            Self::KeepNode(_, span) => (span, None),
            Self::Forget(mark) => (Span::Empty, Some(mark)),
            _ => (Span::Empty, None),
        };
        let start = if let Span::Behind { start, .. } = span { start } else { None };
        let height =
            if let Self::Act { view: View::Selective(height), .. } = *self { height } else { None };
        start.into_iter().chain(mark).chain(height)
    }
}

impl Instruction {
    /// A switch, with one arm for each target.
    pub fn switch(subject: Subject, arms: impl IntoIterator<Item = Arm>) -> Self {
        let mut merged: Vec<Arm> = Vec::new();
        for arm in arms.into_iter().filter(|arm| !arm.values.is_empty()) {
            match merged.iter_mut().find(|it| it.to == arm.to) {
                Some(known) => known.values = known.values.union(&arm.values),
                None => merged.push(arm),
            }
        }
        merged.sort_by_key(|arm| arm.values.values().next());
        Self::Switch(subject, merged)
    }

    /// The labels in it. Those of a call are its entry, and then its returns.
    pub fn labels(&self) -> Vec<Label> {
        match self {
            Self::Do(_, next) => vec![*next],
            Self::Switch(_, arms) => arms.iter().map(|arm| arm.to).collect(),
            Self::Call(call) => [&[call.entry], &call.returns[..]].concat(),
            Self::Return(_) | Self::Accept | Self::Refuse | Self::Token(..) => Vec::new(),
        }
    }

    /// The same instruction, with what `map` makes of each label.
    pub fn with_labels(&self, map: &mut dyn FnMut(Label) -> Label) -> Self {
        match self {
            Self::Do(op, next) => Self::Do(op.clone(), map(*next)),
            Self::Switch(subject, arms) => Self::switch(
                *subject,
                arms.iter().map(|arm| Arm { to: map(arm.to), ..arm.clone() }),
            ),
            Self::Call(call) => Self::Call(Call {
                entry: map(call.entry),
                returns: call.returns.iter().map(|&it| map(it)).collect(),
                ..call.clone()
            }),
            last => last.clone(),
        }
    }
}

impl Flowgraph {
    pub const ENTRY: Label = Label(0);

    pub fn get(&self, label: Label) -> &Instruction {
        &self.0[label.index()]
    }

    pub fn add(&mut self, instruction: Instruction) -> Label {
        self.0.push(instruction);
        Label::new(self.0.len() - 1)
    }

    /// Adds `ops` before `next`, and gives the label of the first.
    pub fn add_ops(&mut self, ops: &[Op], next: Label) -> Label {
        ops.iter().rfold(next, |next, op| self.add(Instruction::Do(op.clone(), next)))
    }

    /// A label whose instruction is written later.
    pub fn reserve(&mut self) -> Label {
        self.add(Instruction::Refuse)
    }

    /// The graph with an edge for each label in an instruction.
    pub fn graph(&self) -> Graph {
        Graph(self.0.iter().map(|it| it.labels().into_iter().map(Label::index).collect()).collect())
    }

    /// The same program with each label replaced by what `forward` makes of it, and without what is no longer
    /// reached. A switch with one arm is passed through.
    pub fn forwarded(&self, forward: &dyn Fn(Label) -> Label) -> Self {
        let target = |mut label| loop {
            label = forward(label);
            match self.get(label) {
                Instruction::Switch(_, arms) if arms.len() == 1 => label = arms[0].to,
                _ => break label,
            }
        };
        let (mut reached, mut instructions) =
            (Interner::from_iter([target(Self::ENTRY)]), Vec::new());
        while let Some(&old) = reached.values.get(instructions.len()) {
            instructions
                .push(self.get(old).with_labels(&mut |to| Label::new(reached.intern(target(to)))));
        }
        Self(instructions)
    }
}
