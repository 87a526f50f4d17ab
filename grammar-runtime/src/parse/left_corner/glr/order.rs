//! Which of two lists of children, of the same rules from the same place, is the chosen one.
//!
//! They are compared from where they part, a child that is not empty at a time: fewer empty
//! children before it, then its length, then which the alternative mentions first.

use super::graph::Link;
use super::head::{Children, End};
use super::scene::Scene;
use crate::parse::left_corner::machine::Machine;
use core::cmp::Ordering;
use grammar_tables::left_corner::Row;
use grammar_tables::{Action, AltId, Child, Class, Label, TreeGrammar};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ranking {
    First,
    Second,
    Alike,
    /// Which one wins depends on what is still to come.
    Unknown,
}

impl Ranking {
    /// The ranking in which the lesser of the two wins.
    fn by(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::First,
            Ordering::Equal => Self::Alike,
            Ordering::Greater => Self::Second,
        }
    }
}

/// The rules that the children belong to.
#[derive(Clone, Copy)]
pub(super) enum Rules {
    Of(Row),
    Alt(AltId),
}

/// A last child that has not ended yet, and will end where the other list's does.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub start: u32,
    /// Where its last terminal so far ends.
    pub trimmed: u32,
}

/// The end of an [`Open`] child.
const LATER: u32 = u32::MAX;

/// Whether `end` goes before `held`, another end of its rule from the same frame.
pub(super) fn is_better(scene: &mut Scene<'_>, end: &End, held: &End) -> bool {
    scene.is_ambiguous |= end.alt != held.alt;
    end.alt < held.alt
        || (end.alt == held.alt && prefers(scene, end.children, held.children, Rules::Alt(end.alt)))
}

/// Whether the children `new` go before `held`, with which they have now met.
#[inline(never)]
pub(super) fn prefers(scene: &mut Scene<'_>, new: Children, held: Children, rules: Rules) -> bool {
    if new == held {
        return false;
    }
    scene.is_ambiguous = true;
    let ranking = rank(scene, [new, held], None, rules);
    scene.has_given_up |= ranking == Ranking::Unknown;
    ranking == Ranking::First
}

/// Ranks two lists that go up to the open position, or else up to their `open` children.
pub(super) fn rank(
    scene: &mut Scene<'_>,
    mut lists: [Children; 2],
    open: Option<[Open; 2]>,
    rules: Rules,
) -> Ranking {
    let (links, [one, other]) = (&scene.graph.links, &mut scene.graph.rests);
    let mut rests = [one, other];
    for (side, rest) in rests.iter_mut().enumerate() {
        rest.clear();
        rest.extend(open.map(|open| {
            let Open { start, trimmed } = open[side];
            Link {
                before: Children::NONE,
                child: Child::Nothing,
                start,
                end: LATER,
                trimmed,
                class: Class::END,
            }
        }));
    }
    while lists[0] != lists[1] {
        let later = usize::from(lists[1] > lists[0]);
        if lists[later] == Children::SETTLED {
            return [Ranking::Second, Ranking::First][later];
        }
        rests[later].push(links[lists[later].index()]);
        lists[later] = links[lists[later].index()].before;
        scene.steps += 1;
    }

    let (mut rests, end) =
        (rests.map(|rest| &rest[..]), if open.is_some() { LATER } else { scene.position });
    while let Some(at) = rests.iter().filter_map(|rest| rest.last()).map(|link| link.start).min() {
        let [one, other] = rests.each_mut().map(|rest| Step::take(rest, at, end));
        match one.rank(&other, scene.machine, rules) {
            Ranking::Alike => {}
            ranking => return ranking,
        }
    }
    Ranking::Alike
}

/// The children that start at one position.
struct Step<'a> {
    /// The empty children before it, the last one first.
    empty: &'a [Link],
    /// The child that is not empty. There is none at the end of the list.
    trimmed: Option<Link>,
}

impl<'a> Step<'a> {
    /// Takes the children at `at` off the end of `rest`, a reversed list that goes up to `end`.
    fn take(rest: &mut &'a [Link], at: u32, end: u32) -> Self {
        let count = rest.iter().rev().take_while(|link| link.end == at).count();
        let empty;
        (*rest, empty) = rest.split_at(rest.len() - count);
        let symbol = Link {
            before: Children::NONE,
            child: Child::Symbol,
            start: at,
            end: at + 1,
            trimmed: at + 1,
            class: Class::END,
        };
        let trimmed = match rest.last() {
            Some(link) if link.start == at => rest.split_off_last().copied(),
            _ => (at < end).then_some(symbol),
        };
        Self { empty, trimmed }
    }

    fn rank(&self, other: &Self, machine: &Machine, rules: Rules) -> Ranking {
        let by_size = match (self.trimmed, other.trimmed) {
            _ if self.empty.len() != other.empty.len() => {
                Ranking::by(self.empty.len().cmp(&other.empty.len()))
            }
            (Some(ours), Some(theirs)) => by_length(ours, theirs, machine),
            _ => Ranking::Alike,
        };
        if by_size != Ranking::Alike {
            return by_size;
        }
        let ours = self.empty.iter().rev().chain(&self.trimmed);
        let pairs = ours.zip(other.empty.iter().rev().chain(&other.trimmed));
        let mut rankings = pairs.map(|(ours, theirs)| by_mention(ours, theirs, machine, rules));
        rankings.find(|&ranking| ranking != Ranking::Alike).unwrap_or(Ranking::Alike)
    }
}

/// The longer one goes first: without skipped text, and then with it.
fn by_length(one: Link, other: Link, machine: &Machine) -> Ranking {
    let is_trivia =
        |link: Link| machine.grammar.skip.is_some_and(|skip| link.child == Child::Rule(skip));
    match (one.end == LATER, other.end == LATER) {
        (true, true) => Ranking::Alike,
        // An open child that is behind may yet get another terminal.
        (true, false) if one.trimmed < other.trimmed => Ranking::Unknown,
        (false, true) if other.trimmed < one.trimmed => Ranking::Unknown,
        _ if is_trivia(one) || is_trivia(other) => Ranking::by(other.end.cmp(&one.end)),
        // One rule over the same symbols has one tree.
        _ if (one.child, one.end) == (other.child, other.end) => Ranking::Alike,
        _ => Ranking::by((other.trimmed, other.end).cmp(&(one.trimmed, one.end))),
    }
}

/// Ranks two children over the same symbols, if every alternative that they can be in agrees.
fn by_mention(one: &Link, other: &Link, machine: &Machine, rules: Rules) -> Ranking {
    let grammar = machine.grammar;
    if grammar.shown(one.child) == grammar.shown(other.child) {
        return Ranking::Alike;
    }
    // A symbol that has no link of its own has no class either.
    let class = one.class.max(other.class);
    if class == Class::OVERLAP && [one.child, other.child].contains(&Child::Symbol) {
        return Ranking::Unknown;
    }
    let mut ranking = Ranking::Alike;
    let mut hear = |alt: AltId| {
        let mention = |link: &Link| {
            grammar.mention(alt, link.child, &|set| grammar.network.sets.contains(set, class))
        };
        if let (Some(one), Some(other)) = (mention(one), mention(other)) {
            let own = match has_twin_before(grammar, alt, one.max(other), one.min(other)) {
                true => Ranking::Unknown,
                false => Ranking::by(one.cmp(&other)),
            };
            ranking =
                if ranking == Ranking::Alike || ranking == own { own } else { Ranking::Unknown };
        }
    };
    match rules {
        Rules::Alt(alt) => hear(alt),
        Rules::Of(row) => {
            let alts =
                machine.rules_of(row).iter().flat_map(|rule| machine.alts[rule.index()].clone());
            alts.map(AltId).for_each(hear);
        }
    }
    ranking
}

/// Whether the mention `late` of `alt` is a terminal that one before the mention `early` may match
/// too. The two are one child then, whose rank depends on whether that other one can go on.
fn has_twin_before(grammar: &TreeGrammar, alt: AltId, late: usize, early: usize) -> bool {
    let look = |label| match label {
        Label::Rule(rule) | Label::NullableRule(rule) => grammar.look(Child::Rule(rule)),
        Label::Symbol(_) | Label::Jump => grammar.look(Child::Symbol),
    };
    let can_start = |label, class| match label {
        Label::Rule(rule) | Label::NullableRule(rule) => {
            grammar.network.action(grammar.rule(rule).start, class) != Action::NOTHING
        }
        Label::Symbol(set) => grammar.network.sets.contains(set, class),
        Label::Jump => false,
    };
    let mentions = || grammar.mentions.get(alt.index());
    mentions().nth(late).is_some_and(|late| {
        mentions().take(early).filter(|&twin| look(twin) == look(late)).any(|twin| {
            let mut classes = (0..grammar.network.classes).map(Class::new);
            classes.any(|class| can_start(twin, class) && can_start(late, class))
        })
    })
}
