//! Precedence climbing that takes a choice back if it leads to no tree.

use super::operators::{Grouping, Operator, Table};

/// The one-line tree of `input`, if it has one.
pub fn tree(table: &Table, input: &str) -> Option<String> {
    let closed = |items: &str| Operator {
        items: items.chars().collect(),
        level: 0,
        grouping: Grouping::Left,
        wrappers: Vec::new(),
        lacks_operand: false,
    };
    let operators = &[&table.operators[..], &[closed("a"), closed("[E]")]].concat();
    let climber = Climber { operators, input: &Vec::from_iter(input.chars()) };
    climber.expression(0, &Bounds::default(), &|whole| {
        (whole.end == climber.input.len()).then_some(whole.tree)
    })
}

#[derive(Clone)]
struct Operand {
    tree: String,
    end: usize,
    /// The operators along its right edge that have, or could have had, a last operand.
    open: Vec<Operator>,
    /// Whether it has an operator that is too loose for it to be a last operand.
    is_loose: bool,
}

/// What the operators to the left say of an operand.
#[derive(Clone, Default)]
struct Bounds {
    /// The operator that can end with it.
    owner: Option<Operator>,
    /// Whether it can also be a middle operand.
    may_be_loose: bool,
    closers: Vec<char>,
}

/// An operator that has been read in part.
#[derive(Clone)]
struct Partial<'a> {
    candidates: Vec<&'a Operator>,
    children: Vec<String>,
    end: usize,
    last: Option<Operand>,
}

/// The rest of the parse.
type Then<'a> = &'a dyn Fn(Operand) -> Option<String>;

struct Climber<'a> {
    operators: &'a [Operator],
    input: &'a [char],
}

/// Which of two operators gets the operand between them, if either may.
fn winner(left: &Operator, right: &Operator) -> Grouping {
    match left.level.cmp(&right.level) {
        std::cmp::Ordering::Less => Grouping::Right,
        std::cmp::Ordering::Equal => left.grouping,
        std::cmp::Ordering::Greater => Grouping::Left,
    }
}

impl Climber<'_> {
    fn expression(&self, at: usize, bounds: &Bounds, then: Then<'_>) -> Option<String> {
        let candidates = self.operators.iter().filter(|it| it.items[0] != 'E').collect();
        let partial = Partial { candidates, children: Vec::new(), end: at, last: None };
        self.rest(partial, bounds, &|operand| self.climb(operand, bounds, then))
    }

    /// Tries each operator after `left`, and none.
    fn climb(&self, left: Operand, bounds: &Bounds, then: Then<'_>) -> Option<String> {
        let Some(next) = self.input.get(left.end) else { return then(left) };
        let take = |second: char, is_urgent: bool| {
            let fits = |operator: &&Operator| {
                let has_left = |open: &Operator| match winner(open, operator) {
                    Grouping::Right => open.lacks_operand,
                    side => side == Grouping::Left,
                };
                operator.items.starts_with(&['E', second]) && left.open.iter().all(has_left)
            };
            let candidates = Vec::from_iter(self.operators.iter().filter(fits));
            let first = candidates.first()?;
            let side = bounds.owner.as_ref().map_or(Grouping::Right, |it| winner(it, first));
            let is_loose = side == Grouping::Left;
            let is_allowed = side == Grouping::Right || (is_loose && bounds.may_be_loose);
            (is_allowed && is_urgent != (is_loose || bounds.closers.contains(next)))
                .then_some(())?;
            let partial = Partial {
                candidates,
                children: vec![left.tree.clone()],
                end: left.end,
                last: None,
            };
            self.rest(partial, bounds, &|whole| {
                self.climb(Operand { is_loose: is_loose || left.is_loose, ..whole }, bounds, then)
            })
        };
        // A sign is an infix or postfix, if need be further out, before it starts a second operand.
        let is_sign = self.operators.iter().any(|it| it.items.starts_with(&['E', *next]));
        take(*next, true)
            .or_else(|| if is_sign { None } else { take('E', true) })
            .or_else(|| then(left.clone()))
            .or_else(|| take(*next, false))
            .or_else(|| if is_sign { take('E', true) } else { None })
            .or_else(|| take('E', false))
    }

    /// Goes on with `partial` if that can be done, and else ends it.
    fn rest(&self, partial: Partial<'_>, outer: &Bounds, then: Then<'_>) -> Option<String> {
        let done = partial.children.len();
        let those_with = |item: char| {
            let all = partial.candidates.iter().filter(|it| it.items.get(done) == Some(&item));
            Some(Vec::from_iter(all.copied())).filter(|all| !all.is_empty())
        };
        let longer = |candidates, child: String, end, last| {
            let children = [&partial.children[..], &[child]].concat();
            self.rest(Partial { candidates, children, end, last }, outer, then)
        };
        let terminal = || {
            let next = self.input.get(partial.end)?;
            longer(those_with(*next)?, format!("\"{next}\""), partial.end + 1, None)
        };
        let operand = || {
            let candidates = those_with('E')?;
            let owner = candidates.iter().find(|it| it.items.len() == done + 1).copied().cloned();
            let mut closers =
                Vec::from_iter(candidates.iter().filter_map(|it| it.items.get(done + 1)).copied());
            let may_be_loose = !closers.is_empty();
            closers.extend(outer.closers.iter().filter(|_| owner.is_some()));
            self.expression(partial.end, &Bounds { owner, may_be_loose, closers }, &|it| {
                longer(candidates.clone(), it.tree.clone(), it.end, Some(it))
            })
        };
        let end = || {
            let &operator = partial.candidates.iter().find(|it| it.items.len() == done)?;
            let mut open = partial.last.as_ref().map_or(Vec::new(), |last| last.open.clone());
            open.extend(
                (partial.last.is_some() || operator.lacks_operand).then(|| operator.clone()),
            );
            let wrap = |inner, name| format!("({name} {inner})");
            let tree = wrap(
                operator
                    .wrappers
                    .iter()
                    .rev()
                    .map(String::as_str)
                    .fold(partial.children.join(" "), wrap),
                "E",
            );
            let is_last_loose = partial.last.as_ref().is_some_and(|last| last.is_loose);
            (!is_last_loose)
                .then(|| then(Operand { tree, end: partial.end, open, is_loose: false }))?
        };
        terminal().or_else(operand).or_else(end)
    }
}
