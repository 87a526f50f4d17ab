//! The tables that trees are read from.

use super::network;
use crate::actions::Actions;
use crate::automata::simplify::{Policy, simplify};
use crate::automata::{Automata, Ends, States, alternatives};
use crate::automata::{greed, restrictions::Restrictions};
use crate::base::bitset::{ClassSet, SetPool};
use crate::base::graph::Graph;
use crate::grouped::Grouped;
use crate::model::disambiguation::disambiguated;
use crate::model::expand::{Purpose, Variant, expand};
use crate::model::{Expr, Grammar, Lexicon, Rule};
use crate::plain::lower::lower;
use grammar_tables::hash::{Interner, Map, distinct};
use grammar_tables::{
    AltId, Array, Edge, Ending, FollowRestriction, Label, Outline, OutlineId, Outlines, Program,
    Role, RuleId, StateId, TreeGrammar, TreeRule,
};

pub struct Trees {
    pub outlines: Outlines,
    /// The grammar for messages and samples. It has no follow restrictions.
    pub as_written: TreeGrammar,
    /// The grammar for `forest`, if that has follow restrictions.
    pub for_all: Option<TreeGrammar>,
    /// The grammar for `parse`, if that can do without some of those trees.
    pub for_one: Option<TreeGrammar>,
    /// The program for `parse`, if the choice is ordered.
    pub program: Option<Program>,
    /// The rules that the grammar for `parse` was made from, with their numbers there.
    pub expanded: Grammar,
}

impl Trees {
    pub fn for_all(&self) -> &TreeGrammar {
        self.for_all.as_ref().unwrap_or(&self.as_written)
    }

    pub fn for_one(&self) -> &TreeGrammar {
        self.for_one.as_ref().unwrap_or(self.for_all())
    }
}

/// The tables for the rules as `written`. An `ordered` choice goes by their levels itself.
pub fn tables(
    grouped: &Grouped,
    ordered: Option<&Variant>,
    written: &Grammar,
    lexicon: &Lexicon,
    actions: Option<&Actions>,
) -> Trees {
    let mut outlines = Interner::default();
    let mut tables_of = |Variant { grammar, emptiness }: &Variant| {
        let expanded = expand(grammar, lexicon, emptiness, Purpose::Trees);
        (of_expanded(&expanded, lexicon, actions, &mut outlines), expanded)
    };
    let (as_written, expanded) = tables_of(&grouped.language);
    let rules = as_written.rules.iter().zip(&expanded.rules);
    let cyclic = rules.filter_map(|(tables, rule)| rule.original.filter(|_| tables.is_cyclic));
    // A grammar that is too large for the left-corner parser would pay twice for next to nothing.
    let is_small =
        as_written.network.states.len() * lexicon.alphabet.classes <= TreeGrammar::MOST_CELLS;
    let strictest = grouped.choice.as_ref().unwrap_or(grouped.for_all());
    let rewritten = (is_small && ordered.is_none())
        .then(|| disambiguated(strictest, &cyclic.collect()))
        .flatten();
    let [for_all, for_one] =
        [grouped.groupings.as_ref(), rewritten.as_ref().or(grouped.choice.as_ref())]
            .map(|variant| variant.map(&mut tables_of));
    let ((for_all, of_all), (for_one, of_one)) = (for_all.unzip(), for_one.unzip());
    let expanded = of_one.or(of_all).unwrap_or(expanded);
    let program = ordered.map(|Variant { grammar, emptiness }| {
        let expanded = expand(grammar, lexicon, emptiness, Purpose::Trees);
        super::program::tables(
            &expanded,
            written,
            lexicon,
            endings(&expanded, actions, &mut outlines),
        )
    });
    let label = |it: &Outline| {
        let rule = written
            .rules
            .get(it.rule.index())
            .filter(|_| matches!(it.role, Role::Node | Role::Spaced))?;
        rule.alternative_name(it.alternative)
    };
    let variant = |it: Outline| written.rule(it.rule).variant.unwrap_or(0) as u32;
    let mut is_token = vec![false; written.variants.len()];
    for variant in written.rules.iter().filter_map(|rule| rule.token.and(rule.variant)) {
        is_token[variant] = true;
    }
    let labels = outlines.values.iter().map(label).collect::<Vec<_>>();
    let outlines = Outlines {
        labels: labels
            .iter()
            .any(Option::is_some)
            .then(|| labels.iter().map(|it| it.unwrap_or("")).collect()),
        outlines: outlines
            .values
            .iter()
            .map(|&it| Outline { variant: variant(it), ..it })
            .collect(),
        names: written.variants.iter().map(|it| &it.name).collect(),
        is_token: is_token.into_iter().collect(),
        skip_rules: lexicon.skip_rules.clone(),
    };
    Trees { outlines, as_written, for_all, for_one, program, expanded }
}

/// By alternative of an expanded `grammar`. The `outlines` get their variants later.
fn endings(
    grammar: &Grammar,
    actions: Option<&Actions>,
    outlines: &mut Interner<Outline>,
) -> Array<Ending> {
    let ending = |(id, at): (RuleId, usize)| {
        let Rule { role, original, ref alternatives, .. } = *grammar.rule(id);
        let outline = Outline {
            role,
            variant: 0,
            rule: original.unwrap_or_default(),
            alternative: alternatives[at].index,
        };
        let (action, tag) =
            actions.map(|it| it.duties(grammar.rule(id), &alternatives[at])).unwrap_or_default();
        Ending { rule: id, role, outline: OutlineId::new(outlines.intern(outline)), action, tag }
    };
    alternatives(grammar).into_iter().map(ending).collect()
}

/// The tables of an expanded `grammar`.
fn of_expanded(
    grammar: &Grammar,
    lexicon: &Lexicon,
    actions: Option<&Actions>,
    outlines: &mut Interner<Outline>,
) -> TreeGrammar {
    let plain = lower(grammar, lexicon, &[]);
    let is_nullable = plain.nullable();
    let skip =
        grammar.rules.iter().position(|rule| rule.role == Role::Skipped && rule.original.is_none());
    let mut automata = Automata::new(grammar, lexicon, &is_nullable, Ends::Distinct);
    if let Some(skip) = skip {
        simplify_trivia(&mut automata, grammar, skip);
    }
    let restrictions = Restrictions::install(&mut automata, grammar, lexicon.alphabet.classes);
    let mut states = States::new(&automata);
    for (&(rule, restriction), blocked) in
        restrictions.blocked.keys.values.iter().zip(&restrictions.blocked.values)
    {
        states.forbidden_sets.add(StateId(states.start(rule).0 + restriction.0), blocked.clone());
    }
    let mut pool = SetPool::default();

    let cycles = Cycles::new(grammar, &plain.derives_alone(&is_nullable));
    let tree_rule = |(id, rule): (usize, &Rule)| TreeRule {
        role: rule.role,
        start: StateId::new(states.ranges[id].start),
        end: StateId::new(states.ranges[id].end),
        identity: RuleId::new(cycles.identities[id]),
        is_cyclic: cycles.lengths[cycles.identities[id]] > 0,
        is_on_long_cycle: cycles.lengths[cycles.identities[id]] > 1,
        rank: cycles.ranks[id],
        terminal: terminal_length(grammar, lexicon, rule),
    };
    let alternatives = alternatives(grammar);
    let mut mentions = |&(id, at): &(RuleId, usize)| {
        mentions(&grammar.rule(id).alternatives[at].expr, lexicon, &restrictions, &mut pool)
    };
    let mentions = alternatives.iter().map(&mut mentions).collect();
    let is_plain = |rule: RuleId| {
        !grammar.rule(rule).role.is_opaque() && cycles.lengths[cycles.identities[rule.index()]] == 0
    };
    let [restriction_sets, greed] =
        [&states.forbidden_sets, &greed::for_choice(&states, &is_plain)].map(|forbidden_sets| {
            let all = forbidden_sets.keys.values.iter().zip(&forbidden_sets.values);
            all.map(|(&state, classes)| FollowRestriction { state, classes: pool.add(classes) })
                .collect()
        });
    let free_moves = Graph(
        states
            .ids()
            .map(|id| states.free_moves(id).map(StateId::index).collect::<Vec<_>>())
            .collect(),
    );
    let starts = states.ranges.iter().filter_map(|range| range.clone().next());
    let recursions = tail_recursions(&states);
    let may_skip =
        |caller: RuleId, rule: RuleId| recursions[caller.index()] == recursions[rule.index()];
    TreeGrammar {
        rules: grammar.rules.iter().enumerate().map(tree_rule).collect(),
        incoming: incoming(&states, &mut pool).into_iter().collect(),
        accepts: states.states.iter().map(|state| state.accepts.iter().copied()).collect(),
        is_initial: free_moves.reachable(starts).into_iter().collect(),
        endings: endings(grammar, actions, outlines),
        mentions,
        message_labels: grammar.rules.iter().map(|rule| message_label(rule, lexicon)).collect(),
        skip: skip.map(RuleId::new),
        restrictions: restriction_sets,
        greed,
        twinned: restrictions.twinned.iter().copied().collect(),
        network: network::tables(
            &states,
            lexicon.alphabet.classes + restrictions.twinned.len(),
            pool,
            network::ACTIONS,
            &may_skip,
        ),
    }
}

/// Skipped text needs no derivation, only its end, so its rules are simplified as for recognition.
fn simplify_trivia(automata: &mut Automata, grammar: &Grammar, skip: usize) {
    let mut trivia = automata.clone();
    trivia.0.swap(0, skip);
    let mut trivia = simplify(trivia, Policy::Modest);
    trivia.0.swap(0, skip);
    let mut first_alt = 0;
    for ((rule, own), mut simplified) in grammar.rules.iter().zip(&mut automata.0).zip(trivia.0) {
        if rule.role == Role::Skipped {
            for state in simplified.0.iter_mut().filter(|state| !state.accepts.is_empty()) {
                state.accepts = vec![AltId::new(first_alt)];
            }
            *own = simplified;
        }
        first_alt += rule.alternatives.len();
    }
}

/// How rules derive each other alone.
struct Cycles {
    /// For each rule: the first that shows as the same rule in a tree.
    identities: Vec<usize>,
    /// For each identity: how many are on the cycles through it, with itself.
    lengths: Vec<usize>,
    /// One for each rule.
    ranks: Vec<u32>,
}

impl Cycles {
    /// `alone` also has the helpers of the plain form, after the rules.
    fn new(grammar: &Grammar, alone: &Graph) -> Self {
        let (count, mut firsts) = (grammar.rules.len(), Map::default());
        let is_skipped = |id: usize| id < count && grammar.rules[id].role == Role::Skipped;
        let identity = |id: usize| {
            let original =
                grammar.rules.get(id).and_then(|rule| rule.original).filter(|_| !is_skipped(id));
            original.map_or(id, |original| *firsts.get_or_add(original, || id))
        };
        let identities = (0..alone.0.len()).map(identity).collect::<Vec<_>>();
        let mut merged = Graph::new(alone.0.len());
        for (id, targets) in alone.0.iter().enumerate().filter(|&(id, _)| !is_skipped(id)) {
            merged.0[identities[id]].extend(targets.iter().map(|&to| identities[to]));
        }
        let mut lengths = vec![0; alone.0.len()];
        for cycle in merged.cycles(0..count) {
            let length = cycle.iter().filter(|&&id| id < count).count();
            for &id in &cycle {
                lengths[id] = length;
            }
        }

        let mut ranks = vec![0; alone.0.len()];
        let roots = (0..count).filter(|&id| is_skipped(id)).chain((0..count).rev());
        for (&id, rank) in alone.components(roots).iter().flatten().zip(0..) {
            ranks[id] = rank;
        }
        Self { identities, lengths, ranks }
    }
}

/// For each rule: a number that those share which end with calls of each other.
fn tail_recursions(states: &States) -> Vec<usize> {
    let mut graph = Graph::new(states.ranges.len());
    for (state, owner) in states.states.iter().zip(&states.owners) {
        let last_calls =
            state.calls.iter().filter(|call| states.states[call.to.index()].edges() == 0);
        graph.0[owner.index()].extend(last_calls.map(|call| call.rule.index()));
    }
    graph.component_numbers()
}

/// How many symbols `rule` has, if it is a leaf, with or without skipped text after it.
fn terminal_length(grammar: &Grammar, lexicon: &Lexicon, rule: &Rule) -> Option<u32> {
    match (rule.role, rule.alternatives[0].expr.elements()) {
        (Role::Leaf, [Expr::Terminal(terminal)]) => {
            Some(lexicon.terminals[terminal.index()].symbols.len() as u32)
        }
        (Role::Leaf, [Expr::Until(terminal)]) => Some(TreeRule::UNTIL + terminal.0),
        (Role::Transparent, [Expr::NonEmpty(padded), ..]) => {
            terminal_length(grammar, lexicon, grammar.rule(*padded))
        }
        _ => None,
    }
}

/// What a message says where `rule` could start, or nothing if that is its first terminals.
fn message_label<'a>(rule: &'a Rule, lexicon: &'a Lexicon) -> &'a str {
    match (&rule.label, rule.role) {
        (Some(label), _) => label,
        (None, Role::Leaf) => {
            let terminal =
                rule.alternatives[0].expr.terminal().map(|it| &lexicon.terminals[it.index()]);
            let is_single = matches!(rule.alternatives[0].expr, Expr::Terminal(_))
                && terminal.is_some_and(|it| it.symbols.len() == 1);
            terminal.filter(|_| !is_single).map_or("", |terminal| &terminal.text)
        }
        (None, _) if rule.is_atomic => &rule.name,
        (None, _) => "",
    }
}

/// For each state: the edges into it.
fn incoming(states: &States, pool: &mut SetPool) -> Vec<Vec<Edge>> {
    let mut incoming = vec![Vec::new(); states.states.len()];
    for (from, state) in states.ids().zip(&states.states) {
        let mut add = |to: StateId, label| incoming[to.index()].push(Edge { from, label });
        for &to in &state.jumps {
            add(to, Label::Jump);
        }
        for call in &state.calls {
            add(
                call.to,
                if call.can_be_empty {
                    Label::NullableRule(call.rule)
                } else {
                    Label::Rule(call.rule)
                },
            );
        }
        for (to, classes) in state.shifts_by_target() {
            add(to, Label::Symbol(pool.add(&ClassSet::from(&classes))));
        }
    }
    incoming
}

/// The children that `expr` names, where there can be a tie between two of them.
fn mentions(
    expr: &Expr,
    lexicon: &Lexicon,
    restrictions: &Restrictions,
    pool: &mut SetPool,
) -> Vec<Label> {
    let mut labels = Vec::new();
    if expr.elements().iter().any(|item| matches!(item, Expr::Choice(_) | Expr::Repeat(..))) {
        expr.leaves(&mut |leaf| match leaf {
            Expr::Rule(rule) | Expr::NonEmpty(rule) => labels.push(Label::Rule(*rule)),
            Expr::Terminal(terminal) => {
                let symbol = lexicon.terminals[terminal.index()].symbols[0];
                let classes = ClassSet::from(&lexicon.symbols[symbol.index()].classes);
                labels.push(Label::Symbol(pool.add(&restrictions.with_twins(&classes))));
            }
            _ => {}
        });
    }
    distinct(labels)
}
