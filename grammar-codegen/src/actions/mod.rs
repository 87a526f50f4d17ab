//! The plan of `build`: for each alternative with a type, the least that makes its value.
//!
//! A value waits for its parent on the stack of its type, and is only put there if some
//! alternative uses it. Likewise a child is only noted if some alternative has to look at it.

pub mod recipe;
mod selection;
mod tags;
mod write;

use crate::base::ranges::RangeSet;
use crate::finding::Findings;
use crate::model::{Alternative, Grammar, Lexicon, Rule};
use crate::syntax::FragmentId;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{ActionId, Kind, Role, RuleId, Tag};
use recipe::{AlternativeRecipe, ChildValue, Recipe, Slot, Usage};
use tags::{Numbering, Tags};
use write::{Lists, Writer};

grammar_tables::index! {
    /// The stack of the values of one type.
    pub struct StackId;
}

pub struct Actions {
    /// For each stack: the type of its values.
    pub types: Vec<FragmentId>,
    /// For each rule: where its values go, if they are used.
    pub stacks: Vec<Option<StackId>>,
    /// The plan of each action, by its [`ActionId`].
    pub list: Vec<Plan>,
    /// For each rule: the action of its `#[error]` alternative, if the grammar recovers.
    pub fallbacks: Map<RuleId, ActionId>,
    /// For each class of tokens: whether they are looked at.
    pub kept_tokens: Vec<bool>,
    /// By rule and position of the alternative.
    ids: Map<(RuleId, u32), ActionId>,
    kept: RangeSet,
    /// For each rule: what stands for it inside `Slice`.
    mutes: Map<RuleId, RuleId>,
    numbering: Numbering,
}

/// The plan for one alternative.
#[derive(Clone)]
pub struct Plan {
    pub alternative: AlternativeRecipe,
    pub is_token: bool,
    /// The stacks that its children's values are on.
    pub stack_uses: Vec<StackUse>,
    pub child_access: ChildAccess,
    /// The tags of the children that it looks at or counts.
    pub children: RangeSet,
    /// The stack from which it takes all that has come since its node began, if there is one.
    pub measured_stack: Option<StackId>,
    /// A plan with fewer of those, which a generated parser follows instead.
    pub selective: Option<Box<Plan>>,
}

impl Plan {
    /// The plan that a generated parser follows.
    pub fn when_generated(&self) -> &Self {
        self.selective.as_deref().unwrap_or(self)
    }

    /// Whether it has to know where its node starts.
    pub fn needs_start(&self) -> bool {
        let has_span = |slot: &Slot| {
            slot.recipe.any(&|it| matches!(it, Recipe::Span | Recipe::Whole | Recipe::ItemAt(_)))
        };
        self.is_token
            || !matches!(self.child_access, ChildAccess::Not | ChildAccess::Selectively)
            || self.alternative.action.is_some_and(|action| action.is_fallible)
            || self.alternative.slots.iter().any(has_span)
    }
}

/// How many values to take from a stack.
#[derive(Clone)]
pub struct StackUse {
    pub stack: StackId,
    /// The number of values, if it is always the same. Otherwise the children with `tags` are
    /// counted.
    pub count: Option<usize>,
    pub tags: RangeSet,
    /// The position among `count` of a list or an option, which has all the values that the others leave.
    pub rest: Option<(usize, ChildValue)>,
}

/// How an alternative looks at its children.
#[derive(Clone, Copy, PartialEq)]
pub enum ChildAccess {
    Not,
    /// The next child settles each decision.
    Directly,
    /// The next of the plan's `children` settles each decision, and it passes over all others.
    Selectively,
    /// The next child settles each decision, unless a token matches several patterns.
    UnlessOverlapping,
    /// The children are divided among the parts first.
    Divided,
}

impl Actions {
    /// The plan for `grammar` as written, if its start has a type. It may be read as `tokens`.
    pub fn new(
        grammar: &Grammar,
        written: &Lexicon,
        tokens: Option<&Lexicon>,
        recovers: bool,
        findings: &mut Findings,
    ) -> Option<Self> {
        grammar.rule(grammar.start).typed.as_ref()?;
        let first_rule = tokens.unwrap_or(written).alphabet.classes as u32;
        let numbering =
            Numbering { first_rule, first_leaf: first_rule + grammar.rules.len() as u32 };
        let (tags, mut alternatives) = (Tags { numbering, written, tokens }, Vec::new());
        let write =
            |rule, body, lists| Writer::alternative(grammar, written, &tags, rule, body, lists);
        for (rule, id) in grammar.rules.iter().zip((0..).map(RuleId)) {
            let Some(typed) = &rule.typed else { continue };
            let fallback = typed.fallback.iter().filter(|_| recovers).map(|body| (body, None));
            for (body, index) in typed.bodies.iter().zip((0..).map(Some)).chain(fallback) {
                alternatives.push((write(id, body, Lists::Loose), body, index));
            }
        }

        let (types, stacks) = stacks(grammar, alternatives.iter().map(|it| &it.0));
        let mutes = grammar.rules.iter().zip((0..).map(RuleId)).filter(|(rule, _)| rule.is_mute);
        let mutes = mutes.map(|(rule, id)| (rule.mentions[0], id)).collect();
        let (list, kept_tokens, ids, kept, fallbacks) = Default::default();
        let mut actions =
            Self { types, stacks, list, fallbacks, kept_tokens, ids, kept, mutes, numbering };
        let can_list = can_list_children(grammar, tokens.unwrap_or(written).alphabet.kind);
        for (alternative, body, index) in alternatives {
            let (id, rule) = (alternative.rule, grammar.rule(alternative.rule));
            let (is_token, kind) = (rule.token.is_some(), written.alphabet.kind);
            let mut plan = actions.plan(alternative.clone(), is_token, kind);
            if plan.child_access == ChildAccess::Divided {
                plan = actions.plan(write(id, body, Lists::Exact), is_token, kind);
            }
            actions.kept = actions.kept.union(&plan.children);
            if !plan.children.is_empty() {
                let selective = actions.selective_plan(alternative, grammar.skip.is_some());
                plan.selective = selective
                    .filter(|it| can_list[id.index()] || it.children.is_empty())
                    .map(Box::new);
            }
            // Recovery has to see each end of a rule that can stand in for what is wrong.
            let has_error_value =
                recovers && rule.typed.as_ref().is_some_and(|it| it.fallback.is_some());
            if plan
                .alternative
                .slots
                .iter()
                .any(|slot| slot.recipe.any(&|it| matches!(it, Recipe::Opaque)))
            {
                findings.error(plan.alternative.place,
                    "the parts of this token cannot be told apart, as it has `~` or a recursive or deeply nested rule beside \
                     other parts of varying length; bind its whole text, or write that part as a repetition",
                );
            } else if has_error_value || !actions.passes_on(&plan) {
                let action = ActionId::new(actions.list.len());
                match index {
                    Some(index) => actions.ids.add((id, index), action),
                    None => actions.fallbacks.add(id, action),
                };
                actions.list.push(plan);
            }
        }
        let classes = tokens.into_iter().flat_map(|_| 0..first_rule);
        actions.kept_tokens = classes.map(|class| actions.kept.contains(class)).collect::<Vec<_>>();
        Some(actions)
    }

    /// What the end of `alternative` of `rule`, which is expanded, has to do.
    pub fn duties(
        &self,
        rule: &Rule,
        alternative: &Alternative,
    ) -> (Option<ActionId>, Option<Tag>) {
        let action = rule
            .original
            .filter(|_| rule.acts)
            .and_then(|it| self.ids.get(&(it, alternative.index)));
        let tag = match rule.role {
            Role::Leaf => self.numbering.leaf(&alternative.expr),
            _ => rule.original.map(|original| {
                let mute = self.mutes.get(&original).filter(|_| !rule.acts);
                self.numbering.rule(*mute.unwrap_or(&original))
            }),
        };
        (action.copied(), tag.filter(|&tag| self.kept.contains(tag)).map(Tag))
    }

    /// The action that drops the last value of `stack`. It has no plan.
    pub fn discard(&self, stack: StackId) -> ActionId {
        ActionId::new(self.list.len() + stack.index())
    }

    /// The action that reports how many values `stack` has. It has no plan either.
    pub fn measure(&self, stack: StackId) -> ActionId {
        ActionId::new(self.list.len() + self.types.len() + stack.index())
    }

    /// The stack that has the value of a child, if one does.
    pub fn stack_of(&self, given: ChildValue) -> Option<StackId> {
        let (ChildValue::Value(rule)
        | ChildValue::Dropped(rule)
        | ChildValue::List(rule)
        | ChildValue::Option(rule)) = given
        else {
            return None;
        };
        self.stacks[rule.index()]
    }

    fn plan(&self, mut alternative: AlternativeRecipe, is_token: bool, kind: Kind) -> Plan {
        // A part that takes the rest needs the ends of the children that it passes.
        let mut seen = RangeSet::default();
        for slot in &alternative.slots {
            slot.recipe.children(true, &mut |tags, _, _| seen = seen.union(tags));
        }
        leap(&mut alternative.slots);
        let stack_uses = self.stack_uses(&alternative.slots);
        let is_counted = |given| {
            stack_uses.iter().any(|it| Some(it.stack) == self.stack_of(given) && it.count.is_none())
        };
        let looks = |slot: &Slot| {
            slot.recipe.any(&|recipe| match *recipe {
                Recipe::Fragment(_) | Recipe::Text(_) | Recipe::Spanned(_) => true,
                Recipe::Child(_, ChildValue::Item) => true,
                Recipe::Optional(_) | Recipe::Collect(_) | Recipe::Choice(_) => {
                    slot.usage != Usage::Ignored
                }
                Recipe::Child(_, given @ ChildValue::Value(_)) => is_counted(given),
                _ => false,
            })
        };
        let child_access = if !alternative.slots.iter().any(looks) {
            // Values that come exactly once stay, as the others are found by their position.
            let is_fixed = |given| self.stack_of(given).is_some() && !is_counted(given);
            for slot in &mut alternative.slots {
                slot.stop_looking(&is_fixed);
            }
            ChildAccess::Not
        } else if !recipe::set_tests(&mut alternative.slots, &RangeSet::single(Tag::END.0)) {
            ChildAccess::Divided
        } else if kind == Kind::Tokens
            && alternative.slots.iter().any(|slot| slot.recipe.any(&Recipe::decides))
        {
            ChildAccess::UnlessOverlapping
        } else {
            ChildAccess::Directly
        };
        let mut children = counted(&stack_uses);
        if child_access != ChildAccess::Not && !is_token {
            children = children.union(&seen);
        }
        Plan {
            alternative,
            is_token,
            stack_uses,
            child_access,
            children,
            measured_stack: None,
            selective: None,
        }
    }

    fn selective_plan(&self, mut alternative: AlternativeRecipe, skips: bool) -> Option<Plan> {
        if !skips {
            selection::place_items(&mut alternative.slots, self.numbering);
        }
        let stack_of = |given| self.stack_of(given).map(StackId::index);
        let measured = selection::take_pairs(&mut alternative.slots, &stack_of)
            .or_else(|| selection::take_by_height(&mut alternative.slots, &stack_of));
        let stack_uses = self.stack_uses(&alternative.slots);
        let children = selection::select(&mut alternative.slots, &counted(&stack_uses))?;
        Some(Plan {
            alternative,
            is_token: false,
            stack_uses,
            child_access: ChildAccess::Selectively,
            children,
            measured_stack: measured.and_then(|rule| self.stacks[rule.index()]),
            selective: None,
        })
    }

    fn stack_uses(&self, slots: &[Slot]) -> Vec<StackUse> {
        let mut stack_uses: Vec<StackUse> = Vec::new();
        for slot in slots {
            slot.recipe.children(true, &mut |tags, given, is_certain| {
                let Some(stack) = self.stack_of(given) else { return };
                let at = stack_uses.iter().position(|it| it.stack == stack).unwrap_or_else(|| {
                    stack_uses.push(StackUse {
                        stack,
                        count: Some(0),
                        tags: RangeSet::default(),
                        rest: None,
                    });
                    stack_uses.len() - 1
                });
                let stack_use = &mut stack_uses[at];
                if let ChildValue::List(_) | ChildValue::Option(_) = given {
                    stack_use.rest = stack_use.count.map(|position| (position, given));
                }
                stack_use.count = stack_use.count.filter(|_| is_certain).map(|count| count + 1);
                stack_use.tags = stack_use.tags.union(tags);
            });
        }
        stack_uses
    }

    /// Whether the value of `plan` is that of its one child, and so is in its place already.
    fn passes_on(&self, plan: &Plan) -> bool {
        let own = self.stacks[plan.alternative.rule.index()];
        let used = plan
            .alternative
            .slots
            .iter()
            .filter(|it| it.usage != Usage::Ignored)
            .collect::<Vec<_>>();
        matches!(
            used[..],
            [Slot { recipe: Recipe::Child(_, ChildValue::Value(_)), usage: Usage::Positional }]
        ) && matches!(plan.stack_uses[..], [StackUse { stack, count: Some(1), .. }] if Some(stack) == own)
    }
}

/// The tags of the children that are counted, to know how many values to take.
fn counted(stack_uses: &[StackUse]) -> RangeSet {
    let counted = stack_uses.iter().filter(|it| it.count.is_none());
    counted.fold(RangeSet::default(), |all, it| all.union(&it.tags))
}

/// For each rule: whether a generated parser can keep any child of its nodes. It keeps no bare letters.
fn can_list_children(grammar: &Grammar, kind: Kind) -> Vec<bool> {
    let atomic = (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].is_atomic);
    let is_atomic = grammar.uses().reachable(atomic);
    is_atomic
        .into_iter()
        .map(|it| !kind.is_made_of_bytes() || (grammar.skip.is_some() && !it))
        .collect()
}

/// The type of each stack, and the stack of each rule whose value one of `alternatives` uses.
fn stacks<'a>(
    grammar: &Grammar,
    alternatives: impl Iterator<Item = &'a AlternativeRecipe>,
) -> (Vec<FragmentId>, Vec<Option<StackId>>) {
    let (mut types, mut stacks, mut keys) =
        (Vec::new(), vec![None; grammar.rules.len()], Interner::default());
    let mut keep = |rule: RuleId| {
        if let Some(typed) = &grammar.rule(rule).typed {
            // A type without an identity gets a stack of its own.
            let stack = keys.intern(typed.ty.identity.as_ref().ok_or(rule));
            if stack == types.len() {
                types.push(typed.ty.code);
            }
            stacks[rule.index()] = Some(StackId::new(stack));
        }
    };
    keep(grammar.start);
    for slot in alternatives.flat_map(|alternative| &alternative.slots) {
        slot.recipe.children(true, &mut |_, given, _| {
            if let ChildValue::Value(rule) = given {
                keep(rule);
            }
        });
    }
    (types, stacks)
}

/// If only one of `slots` varies in length, and nothing in it has a value, has that one take what
/// the others leave. That needs no look at its children.
fn leap(slots: &mut [Slot]) {
    let varies = |slot: &Slot| slot.recipe.any(&|it| it.decides() || matches!(it, Recipe::Opaque));
    let length = |slots: &[Slot]| {
        let mut count = 0;
        for slot in slots {
            slot.recipe.children(true, &mut |_, _, _| count += 1);
        }
        count
    };
    let has_value =
        |it: &Recipe| matches!(it, Recipe::Fragment(_) | Recipe::Child(_, ChildValue::Dropped(_)));
    let takers = (0..slots.len())
        .filter(|&at| varies(&slots[at]) || length(&slots[at..=at]) > 0)
        .collect::<Vec<_>>();
    let varying = takers.iter().copied().filter(|&at| varies(&slots[at])).collect::<Vec<_>>();
    let (([at], _) | (_, [at])) = (&takers[..], &varying[..]) else { return };
    let (rest, slot) = (Recipe::Rest(length(&slots[at + 1..])), &mut slots[*at]);
    slot.recipe = match slot.recipe {
        _ if slot.recipe.any(&has_value) => return,
        Recipe::Text(_) if takers.len() == 1 => Recipe::Whole,
        Recipe::Text(_) => Recipe::Text(Box::new(rest)),
        _ if slot.usage == Usage::Ignored => rest,
        _ => return,
    };
}
