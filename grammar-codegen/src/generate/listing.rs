//! A flowgraph as text, for tests and for anyone who wants to see what a grammar has become.

use super::flowgraph::{Arm, Call, Flowgraph, Instruction, Op, Span, Subject, Variable};
use crate::base::ranges::RangeSet;
use grammar_tables::{Alphabet, Braced, Class};
use std::fmt::{self, Display};

impl Flowgraph {
    /// One line for each instruction. `symbols` spells a set of classes.
    pub fn listing(&self, symbols: &dyn Fn(&RangeSet) -> String) -> String {
        let line = |(label, instruction)| format!("{label}: {}\n", text(instruction, symbols));
        self.0.iter().enumerate().map(line).collect()
    }
}

/// `classes` as the terminals of `alphabet`, with `ε` for the end.
pub fn terminals(alphabet: &Alphabet, classes: &RangeSet) -> String {
    let terminals = alphabet.terminals(&|class| classes.contains(class.0));
    Braced { terminals: &terminals, epsilon: classes.contains(Class::END.0) }.to_string()
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn text(instruction: &Instruction, symbols: &dyn Fn(&RangeSet) -> String) -> String {
    match instruction {
        Instruction::Do(op, next) => format!("{op} → {}", next.0),
        Instruction::Switch(Subject::Symbol, arms) => {
            let arm = |Arm { values, to }: &Arm| format!("{} → {}", symbols(values), to.0);
            format!("on {}", list(arms.iter().map(arm)))
        }
        Instruction::Switch(Subject::Goal, arms) => {
            let arm =
                |Arm { values, to }: &Arm| format!("{{{}}} → {}", list(values.values()), to.0);
            format!("for goal {}", list(arms.iter().map(arm)))
        }
        Instruction::Call(Call { goal, entry, returns, saved }) => {
            let returns = list(returns.iter().map(|it| it.0));
            format!("call goal {} at {}, saving [{}] → {returns}", goal.0, entry.0, list(saved))
        }
        Instruction::Return(rule) => format!("return {rule}"),
        Instruction::Accept => "accept".into(),
        Instruction::Refuse => "refuse".into(),
        Instruction::Token(class, None) => format!("token {}", class.0),
        Instruction::Token(class, Some(_)) => format!("keyword or token {}", class.0),
    }
}

impl Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Advance => write!(f, "advance"),
            Self::AdvanceChar => write!(f, "advance a character"),
            Self::Skip(run) => write!(f, "skip bytes {:02x?}", run.bytes.ranges()),
            Self::Pin => write!(f, "pin"),
            Self::Set(variable) => write!(f, "set {variable}"),
            Self::Restore(variables) => write!(f, "restore {}", list(variables)),
            Self::Node { outline, span, mark } => {
                write!(f, "node {} over {span} from {mark}", outline.0)
            }
            Self::Act { action, span, mark, .. } => {
                write!(f, "action {} over {span}", action.0)?;
                mark.map_or(Ok(()), |mark| write!(f, " from {mark}"))
            }
            Self::Forget(mark) => write!(f, "forget from {mark}"),
            Self::KeepToken => write!(f, "keep the token"),
            Self::KeepNode(tag, span) => write!(f, "keep {} over {span}", tag.0),
        }
    }
}

impl Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Goal => write!(f, "goal"),
            Self::Start(depth) => write!(f, "start_{depth}"),
            Self::Mark(depth) => write!(f, "mark_{depth}"),
            Self::Height(depth, action) => write!(f, "height_{depth}_{}", action.0),
        }
    }
}

impl Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Empty => write!(f, "nothing"),
            Self::Behind { start, is_trimmed } => {
                write!(f, "{}..{}", list(start), if is_trimmed { "trimmed" } else { "here" })
            }
        }
    }
}
