//! The rules as written, and the lexer below them, with how long the text from each state can be.

use super::letters::Letters;
use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::shortest::{self, Production};
use grammar_tables::{Alphabet, Class, Lexer, Modes, StateId, Step, TreeGrammar};

/// More than any length.
pub(super) const ENDLESS: u64 = u64::MAX;

pub(super) enum Edge {
    End,
    Jump(StateId),
    /// One symbol of these classes.
    Letter(Vec<Class>, StateId),
    Call {
        callee: StateId,
        resume: StateId,
        kind: Callee,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    Rule,
    Token(Class),
    Trivia,
}

impl Edge {
    fn targets(&self) -> impl Iterator<Item = usize> + use<> {
        let targets = match *self {
            Self::End => [None, None],
            Self::Jump(to) | Self::Letter(_, to) => [Some(to), None],
            Self::Call { callee, resume, .. } => [Some(callee), Some(resume)],
        };
        targets.into_iter().flatten().map(StateId::index)
    }

    /// The length by way of this edge: its own symbol, and the `lengths` of its targets.
    pub(super) fn length(&self, lengths: &[u64]) -> u64 {
        self.targets().fold(matches!(self, Self::Letter(..)).into(), |sum: u64, to| {
            sum.saturating_add(lengths[to])
        })
    }

    /// The greatest length by way of this edge, towards which trivia does not count.
    pub(super) fn room(&self, longest: &[u64]) -> u64 {
        match *self {
            Self::Call { resume, kind: Callee::Trivia, .. } => longest[resume.index()],
            _ => self.length(longest),
        }
    }
}

#[derive(Default)]
pub(super) struct Graph {
    /// One for each state. The root is the first.
    pub edges: Vec<Vec<Edge>>,
    /// For each state: the fewest symbols to the end of its rule, and the edge of such a way.
    pub shortest: Vec<u64>,
    pub way_out: Vec<usize>,
    /// For each state: the most symbols.
    pub longest: Vec<u64>,
    /// For each state: whether it leads to a recursive rule, where length has structure.
    pub can_nest: Vec<bool>,
    /// The state that spells what a lexer skips.
    pub trivia: Option<StateId>,
}

impl Graph {
    pub(super) fn new(grammar: &TreeGrammar, alphabet: &Alphabet, letters: &Letters) -> Self {
        let (network, mut graph) = (&grammar.network, Self::default());
        graph.edges.resize_with(network.states.len(), Vec::new);
        let tokens =
            alphabet.lexer.as_ref().map(|lexer| graph.add_lexer(lexer, alphabet.classes, letters));
        for (state, edges) in graph.edges.iter_mut().enumerate().take(network.states.len()) {
            if !grammar.accepts.range(state).is_empty() {
                edges.push(Edge::End);
            }
            edges.extend(network.jumps.get(state).map(Edge::Jump));
            edges.extend(network.calls.get(state).map(|call| {
                let kind =
                    if grammar.skip == Some(call.rule) { Callee::Trivia } else { Callee::Rule };
                Edge::Call { callee: call.start, resume: call.resume, kind }
            }));
            for shift in network.shifts.get(state) {
                let classes = (shift.first.0..=shift.last.0).map(Class);
                if shift.first == Class::END {
                    edges.push(Edge::End);
                }
                if let Some(tokens) = &tokens {
                    let callees = classes.filter_map(|class| Some((tokens[class.index()]?, class)));
                    edges.extend(callees.map(|(callee, class)| Edge::Call {
                        callee,
                        resume: shift.to,
                        kind: Callee::Token(class),
                    }));
                } else {
                    let classes = classes.filter(|&class| letters.has(class)).collect::<Vec<_>>();
                    if !classes.is_empty() {
                        edges.push(Edge::Letter(classes, shift.to));
                    }
                }
            }
        }
        graph.measure();
        graph
    }

    /// Adds a copy of the lexer for each class of tokens, with only the rows that can end in that,
    /// and gives their starts.
    fn add_lexer(
        &mut self,
        lexer: &Lexer,
        classes: usize,
        letters: &Letters,
    ) -> Vec<Option<StateId>> {
        let (width, mut ends) = (lexer.width, Map::<Class, Vec<usize>>::default());
        let mut incoming = vec![Vec::new(); lexer.steps.len() / width];
        let modes = lexer.scanning.as_ref().and_then(|it| it.modes.as_ref());
        let token = |matched: Class| match matched.index().checked_sub(classes) {
            Some(effect) => modes?.effects.get(effect).class,
            None => Some(matched).filter(|&it| it != Class::OTHER && it != Modes::DEEP),
        };
        for (cell, step) in lexer.steps.iter().enumerate() {
            let letter = Class::new(cell % width);
            match (step, step.row()) {
                (Step::Stop(matched), _) if letter == Class::END => {
                    if let Some(token) = token(matched) {
                        ends.get_or_add(token, Vec::new).push(cell / width);
                    }
                }
                (_, Some(row)) if letters.has(letter) => {
                    incoming[row as usize / width].push((cell / width, letter));
                }
                _ => {}
            }
        }
        let mut starts = vec![None; classes];
        for (token, ends) in ends.keys.values.into_iter().zip(ends.values) {
            let (first, mut rows) = (self.edges.len(), Interner::from_iter(ends.iter().copied()));
            self.edges.extend(ends.iter().map(|_| vec![Edge::End]));
            let mut done = 0;
            while let Some(&row) = rows.values.get(done) {
                for group in incoming[row].chunk_by(|one, other| one.0 == other.0) {
                    let from = first + rows.intern(group[0].0);
                    self.edges.resize_with(first + rows.len(), Vec::new);
                    self.edges[from].push(Edge::Letter(
                        group.iter().map(|it| it.1).collect(),
                        StateId::new(first + done),
                    ));
                }
                done += 1;
            }
            let matchers = lexer.scanning.iter().flat_map(|it| it.matchers.iter());
            let others = modes.iter().flat_map(|it| it.modes.iter().skip(1)).map(|it| it.row);
            let firsts = [0].into_iter().chain(matchers.map(|it| it.start)).chain(others);
            let firsts = firsts.map(|row| row as usize / width);
            let own =
                firsts.filter_map(|row| rows.number_of(&row)).map(|at| StateId::new(first + at));
            let start = match Vec::from_iter(own)[..] {
                [] => None,
                [only] => Some(only),
                ref all => Some(self.add(all.iter().copied().map(Edge::Jump).collect::<Vec<_>>())),
            };
            *if token == Lexer::TRIVIA { &mut self.trivia } else { &mut starts[token.index()] } =
                start;
        }
        if let Some(scanning) = &lexer.scanning {
            let layout =
                scanning.indentation.into_iter().flat_map(|it| [it.newline, it.indent, it.dedent]);
            for made in layout.chain(scanning.end_of_input) {
                starts[made.index()] = Some(self.add(vec![Edge::End]));
            }
        }
        starts
    }

    fn add(&mut self, edges: Vec<Edge>) -> StateId {
        self.edges.push(edges);
        StateId::new(self.edges.len() - 1)
    }

    fn measure(&mut self) {
        // For each state: the edges that lead to it.
        let mut users = vec![Vec::new(); self.edges.len()];
        for (state, edges) in self.edges.iter().enumerate() {
            for (number, edge) in edges.iter().enumerate() {
                for to in edge.targets() {
                    users[to].push((state, number));
                }
            }
        }
        self.find_shortest();
        self.find_longest(&users);
        self.find_nesting(&users);
    }

    fn find_shortest(&mut self) {
        let mut productions = Vec::new();
        for (head, edges) in self.edges.iter().enumerate() {
            productions.extend(edges.iter().enumerate().map(|(label, edge)| Production {
                head,
                cost: matches!(edge, Edge::Letter(..)).into(),
                body: edge.targets().collect(),
                label,
            }));
        }
        let found = shortest::derivations(self.edges.len(), &productions).into_iter();
        (self.shortest, self.way_out) =
            found.map(|it| it.map_or((ENDLESS, 0), |it| (it.cost, it.label))).unzip();
    }

    /// The states that reach no cycle are settled in order. The others are raised from their
    /// shortest until they stay, or have been raised so often that they will not.
    fn find_longest(&mut self, users: &[Vec<(usize, usize)>]) {
        const MOST_RAISES: u8 = 32;
        let targets = |edges: &Vec<Edge>| edges.iter().flat_map(Edge::targets).count();
        let (mut open, mut raises) =
            (self.edges.iter().map(targets).collect::<Vec<_>>(), vec![0; users.len()]);
        let mut pending = (0..open.len()).filter(|&state| open[state] == 0).collect::<Vec<_>>();
        self.longest = self.shortest.clone();
        while let Some(state) = pending.pop() {
            for &(user, edge) in &users[state] {
                self.longest[user] =
                    self.longest[user].max(self.edges[user][edge].room(&self.longest));
                open[user] -= 1;
                if open[user] == 0 {
                    pending.push(user);
                }
            }
        }
        let mut queue = VecDeque::from_iter((0..open.len()).filter(|&state| open[state] > 0));
        let mut is_queued = open.iter().map(|&open| open > 0).collect::<Vec<_>>();
        while let Some(state) = queue.pop_front() {
            is_queued[state] = false;
            let most =
                self.edges[state].iter().map(|edge| edge.room(&self.longest)).max().unwrap_or(0);
            if most > self.longest[state] {
                raises[state] += 1;
                self.longest[state] = if raises[state] > MOST_RAISES { ENDLESS } else { most };
                let users = users[state].iter().map(|&(user, _)| user);
                queue.extend(users.filter(|&user| !core::mem::replace(&mut is_queued[user], true)));
            }
        }
    }

    /// A state can nest if it leads to calls without end. Each round leaves the states that lead to
    /// a call of one that was left before, so those are all that outlast the rounds.
    fn find_nesting(&mut self, users: &[Vec<(usize, usize)>]) {
        const DEEPEST_FLAT_RULE: usize = 12;
        self.can_nest = self.longest.iter().map(|&most| most == ENDLESS).collect::<Vec<_>>();
        for _ in 0..DEEPEST_FLAT_RULE {
            let nests = |edge: &Edge| matches!(edge, Edge::Call { callee, kind: Callee::Rule, .. } if self.can_nest[callee.index()]);
            let mut pending = (0..users.len())
                .filter(|&state| self.edges[state].iter().any(nests))
                .collect::<Vec<_>>();
            self.can_nest.fill(false);
            while let Some(state) = pending.pop() {
                if !core::mem::replace(&mut self.can_nest[state], true) {
                    let is_own = |edge: &Edge| edge.targets().last() == Some(state);
                    pending.extend(
                        users[state]
                            .iter()
                            .filter(|it| is_own(&self.edges[it.0][it.1]))
                            .map(|it| it.0),
                    );
                }
            }
        }
    }
}
