//! The fewest children that an action has to look at.
//!
//! `l:E op:"or" r:E` takes its operands from a stack, so it only needs to see the token. `'[' items:E* % ',' ']'`
//! takes all that has come onto the stack since its node began, and needs to see nothing. A generated parser knows
//! at each point which alternatives are still possible, so it keeps no other children than those.
//!
//! The children that are left out cannot change a value. However all the children are divided among the parts, that
//! divides the selected ones too, and those can only be divided in one way.

use super::recipe::{self, Branch, ChildValue, Recipe, Slot, Usage};
use super::tags::Numbering;
use crate::base::ranges::RangeSet;
use grammar_tables::{RuleId, Tag};

/// Has the words or tokens that come before any rule in `slots` be found by their offset. Nothing may be skipped.
pub(super) fn place_items(slots: &mut [Slot], numbering: Numbering) {
    for (offset, slot) in slots.iter_mut().enumerate() {
        match &slot.recipe {
            Recipe::Child(_, ChildValue::Item) => slot.recipe = Recipe::ItemAt(offset),
            Recipe::Child(tags, ChildValue::Nothing)
                if tags.values().all(|it| numbering.is_plain_terminal(it)) => {}
            _ => return,
        }
    }
}

/// The number of the stack that has the value of a child, if one does.
type StackOf<'a> = &'a dyn Fn(ChildValue) -> Option<usize>;

/// Has a list of pairs, such as the entries of a map, be taken from its two stacks at once, if nothing else in `slots`
/// is on any stack. It gives the rule of the first values.
pub(super) fn take_pairs(slots: &mut [Slot], stack_of: StackOf<'_>) -> Option<RuleId> {
    let (at, rules) = slots.iter().enumerate().find_map(|(at, slot)| {
        let Recipe::Collect(list) = &slot.recipe else { return None };
        let Recipe::Sequence(parts) = item(list)? else { return None };
        let used =
            parts.iter().filter(|it| it.usage != Usage::Ignored).map(|it| only_rule(&it.recipe));
        Some((at, <[RuleId; 2]>::try_from(used.collect::<Option<Vec<_>>>()?).ok()?))
    })?;
    let mut is_alone =
        stack_of(ChildValue::Value(rules[0])) != stack_of(ChildValue::Value(rules[1]));
    for (position, slot) in slots.iter().enumerate() {
        slot.recipe.children(true, &mut |_, given, _| {
            is_alone &= stack_of(given).is_none()
                || (position == at && matches!(given, ChildValue::Value(_)));
        });
    }
    is_alone.then(|| {
        slots[at].recipe = Recipe::Pairs(rules);
        rules[0]
    })
}

/// Has one list or option among `slots` be taken from its stack at once, if it is all that varies there. It gives
/// the rule of its values.
pub(super) fn take_by_height(slots: &mut [Slot], stack_of: StackOf<'_>) -> Option<RuleId> {
    let candidate = |at: usize| {
        let (item, whole) = match &slots[at].recipe {
            Recipe::Collect(list) => (only_rule(item(list)?)?, ChildValue::List as fn(_) -> _),
            Recipe::Optional(branch) => (only_rule(&branch.recipe)?, ChildValue::Option as _),
            _ => return None,
        };
        let (stack, mut is_alone) = (stack_of(ChildValue::Value(item)), true);
        for (position, slot) in slots.iter().enumerate() {
            slot.recipe.children(true, &mut |_, given, is_certain| {
                is_alone &= match position == at {
                    true => given == ChildValue::Value(item) || stack_of(given).is_none(),
                    false => is_certain || stack_of(given) != stack,
                };
            });
        }
        is_alone.then_some((at, item, whole(item)))
    };
    // A list gains more than an option.
    let best = (0..slots.len())
        .filter_map(candidate)
        .min_by_key(|(.., whole)| matches!(whole, ChildValue::Option(_)));
    let (at, rule, whole) = best?;
    slots[at].recipe = Recipe::Unseen(whole);
    Some(rule)
}

/// The recipe of each item of `list`.
fn item(list: &Recipe) -> Option<&Recipe> {
    if let Recipe::Push(item) = list { Some(item) } else { list.inner().into_iter().find_map(item) }
}

/// The rule whose value is that of `recipe`, if there is one.
fn only_rule(recipe: &Recipe) -> Option<RuleId> {
    match recipe {
        Recipe::Child(_, ChildValue::Value(rule)) => Some(*rule),
        Recipe::Sequence(slots) => {
            match slots.iter().filter(|it| it.usage != Usage::Ignored).collect::<Vec<_>>()[..] {
                [only] => only_rule(&only.recipe),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Leaves `slots` as few of their children as still settle each decision, and gives the tags of those. The children
/// with the `counted` tags stay.
pub(super) fn select(slots: &mut Vec<Slot>, counted: &RangeSet) -> Option<RangeSet> {
    let whole = Recipe::Sequence(slots.clone());
    let mut tags = counted.clone();
    add_bound(&whole, &mut tags)?;
    let attempt = |tags: &RangeSet| {
        let (mut slots, tags) = (slots.clone(), with_whole_children(&whole, tags));
        slots.iter_mut().for_each(|slot| hide_others(&mut slot.recipe, &tags));
        recipe::set_tests(&mut slots, &RangeSet::single(Tag::END.0)).then_some((slots, tags))
    };
    (*slots, tags) = attempt(&tags).or_else(|| {
        add_witnesses(&whole, &mut tags);
        attempt(&tags)
    })?;
    Some(tags)
}

/// Adds the children whose text or span is a value. It fails if one such value can have no children, as
/// the place of that depends on its neighbours.
fn add_bound(recipe: &Recipe, tags: &mut RangeSet) -> Option<()> {
    if let Recipe::Text(_) | Recipe::Spanned(_) | Recipe::Child(_, ChildValue::Item) = recipe {
        (!recipe.can_have_no_children()).then_some(())?;
        recipe.children(true, &mut |own, _, _| *tags = tags.union(own));
    }
    recipe.inner().into_iter().try_for_each(|inner| add_bound(inner, tags))
}

/// Adds a child for each branch that has none among `tags` to show that it is taken.
fn add_witnesses(recipe: &Recipe, tags: &mut RangeSet) {
    for inner in recipe.inner() {
        if recipe.decides() && matters(recipe, tags) {
            let mut certain = Vec::new();
            inner.children(true, &mut |own, _, is_certain| {
                certain.extend(is_certain.then(|| own.clone()))
            });
            if let Some(first) =
                certain.first().filter(|_| !certain.iter().any(|it| it.meets(tags)))
            {
                *tags = tags.union(first);
            }
        }
        add_witnesses(inner, tags);
    }
}

/// `tags`, and all those of each child that has one of them.
fn with_whole_children(recipe: &Recipe, tags: &RangeSet) -> RangeSet {
    let mut more = tags.clone();
    recipe.children(true, &mut |own, _, _| {
        if own.meets(tags) {
            more = more.union(own);
        }
    });
    if more == *tags { more } else { with_whole_children(recipe, &more) }
}

/// Whether `recipe` has a part with a value, or a child with one of `tags`.
fn matters(recipe: &Recipe, tags: &RangeSet) -> bool {
    recipe.any(&|part| match part {
        Recipe::Child(own, _) => own.meets(tags),
        Recipe::Sequence(slots) => slots.iter().any(|slot| slot.usage != Usage::Ignored),
        Recipe::Choice(_) | Recipe::Repeat(..) => false,
        _ => true,
    })
}

/// Takes the children without any of `tags` out of `recipe`, and the decisions that are then about nothing.
fn hide_others(recipe: &mut Recipe, tags: &RangeSet) {
    if recipe.decides() && !matters(recipe, tags) {
        *recipe = Recipe::all([]);
    }
    let hide_in = |branch: &mut Branch| hide_others(&mut branch.recipe, tags);
    match recipe {
        Recipe::Child(own, given) if !own.meets(tags) => *recipe = Recipe::Unseen(*given),
        Recipe::Sequence(slots) => {
            slots.iter_mut().for_each(|it| hide_others(&mut it.recipe, tags))
        }
        Recipe::Choice(branches) => branches.iter_mut().for_each(hide_in),
        Recipe::Optional(branch) | Recipe::Repeat(branch, _) => hide_in(branch),
        Recipe::Collect(inner) | Recipe::Push(inner) => hide_others(inner, tags),
        _ => {}
    }
}
