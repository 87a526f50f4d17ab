//! The instructions for `#[choose(ordered)]`.
//!
//! Direct left recursion becomes a loop: `E -> E '+' E | a` is `a`, and then any number of `'+' E`
//! that each wrap the node so far. Levels decide which operators an operand's own loop may take.

use crate::automata::alternatives;
use crate::base::bitset::{ClassSet, SetPool};
use crate::check::order::starts_with;
use crate::model::{Alternative, Expr, Grammar, Lexicon, SymbolId, TerminalId};
use crate::plain::{self, Plain, Symbol, first_follow::Lookahead, lower::lower};
use crate::syntax::{Associativity, Bounds};
use grammar_tables::hash::Interner;
use grammar_tables::{
    Address, AltId, Array, Branch, Class, Ending, ForkId, Instruction, Program, RuleId, SetId,
};

/// The precedence of a branch that is open in every call.
const OPEN: u32 = u32::MAX;

/// The program of `expanded`, which was made from `written`, and has these `endings`.
pub fn tables(
    expanded: &Grammar,
    written: &Grammar,
    lexicon: &Lexicon,
    endings: Array<Ending>,
) -> Program {
    let mut firsts = vec![AltId(0); expanded.rules.len()];
    for (number, (rule, _)) in alternatives(expanded).into_iter().enumerate().rev() {
        firsts[rule.index()] = AltId::new(number);
    }
    let end_of_input =
        lexicon.alphabet.lexer.as_ref().and_then(|it| it.scanning.as_ref()?.end_of_input);
    let mut writer = Writer {
        grammar: expanded,
        written,
        lexicon,
        is_nullable: nullable(expanded, lexicon, end_of_input),
        firsts,
        // Each rule starts at the address with its number.
        code: vec![Instruction::Accept; expanded.rules.len()],
        forks: Vec::new(),
        sets: Interner::default(),
        end_of_input,
    };
    for rule in 0..expanded.rules.len() {
        writer.rule(RuleId::new(rule));
    }
    let next = writer.add(Instruction::Accept);
    let start = writer.call(RuleId(0), 0, next);
    writer.finish(start, endings)
}

/// For each rule: whether it can do without input. `end_of_input` needs none.
fn nullable(grammar: &Grammar, lexicon: &Lexicon, end_of_input: Option<Class>) -> Vec<bool> {
    let mut plain = lower(grammar, lexicon, &[]);
    let is_end = |it: SymbolId| {
        end_of_input.is_some_and(|end| lexicon.symbols[it.index()].classes.contains(end.0))
    };
    for body in plain.rules.iter_mut().flat_map(|rule| &mut rule.bodies) {
        body.retain(|&symbol| !matches!(symbol, Symbol::Terminal(it) if is_end(it)));
    }
    plain.nullable()
}

struct Writer<'a> {
    grammar: &'a Grammar,
    written: &'a Grammar,
    lexicon: &'a Lexicon,
    /// One for each rule.
    is_nullable: Vec<bool>,
    firsts: Vec<AltId>,
    /// Until the end, a set goes by its number in `sets`, and no branch has one.
    code: Vec<Instruction>,
    forks: Vec<Vec<Branch>>,
    sets: Interner<ClassSet>,
    end_of_input: Option<Class>,
}

impl Writer<'_> {
    fn add(&mut self, instruction: Instruction) -> Address {
        self.code.push(instruction);
        Address::new(self.code.len() - 1)
    }

    /// Puts at `address` a fork with these targets, each with its precedence.
    fn fork_at(&mut self, address: Address, ways: impl IntoIterator<Item = (Address, u32)>) {
        let branch = |(to, precedence)| Branch { viable: SetId(0), precedence, to };
        self.code[address.index()] = match ways.into_iter().map(branch).collect::<Vec<_>>()[..] {
            [only] if !matches!(self.code[only.to.index()], Instruction::Accept) => {
                self.code[only.to.index()]
            }
            ref all => {
                self.forks.push(all.to_vec());
                Instruction::Fork { fork: ForkId::new(self.forks.len() - 1), is_final_loop: false }
            }
        };
    }

    fn fork(&mut self, targets: impl IntoIterator<Item = Address>) -> Address {
        let address = self.add(Instruction::Accept);
        self.fork_at(address, targets.into_iter().map(|to| (to, OPEN)));
        address
    }

    /// Notes that the fork at `address` heads a repetition whose exit ends its rule.
    fn mark_final_loop(&mut self, address: Address) {
        if let Instruction::Fork { is_final_loop, .. } = &mut self.code[address.index()] {
            *is_final_loop = true;
        }
    }

    /// The instructions that `write` adds before `next`, made to fail on the empty string if they
    /// `can_be_empty`.
    fn non_empty(
        &mut self,
        can_be_empty: bool,
        next: Address,
        write: impl FnOnce(&mut Self, Address) -> Address,
    ) -> Address {
        if !can_be_empty {
            return write(self, next);
        }
        let end = self.add(Instruction::EndNonEmpty { next });
        let first = write(self, end);
        self.add(Instruction::BeginNonEmpty { next: first })
    }

    fn call(&mut self, rule: RuleId, min_precedence: u32, next: Address) -> Address {
        self.add(Instruction::Call { entry: Address(rule.0), min_precedence, next })
    }

    fn is_left_recursive(&self, id: RuleId) -> bool {
        self.grammar.rule(id).alternatives.iter().any(|it| starts_with(&it.expr, id))
    }

    /// The precedence of `alternative` of `rule`, and the minimum precedence of its last operand.
    fn levels(&self, rule: RuleId, alternative: &Alternative) -> (u32, u32) {
        let original = self.grammar.rule(rule).original.map(|it| self.written.rule(it));
        let is_prefix = !starts_with(&alternative.expr, rule);
        match (alternative.level, original.and_then(|it| it.antlr(alternative.index))) {
            (Some(it), _) => (
                it.number as u32,
                it.number as u32 + u32::from(it.associativity != Associativity::Right),
            ),
            (None, Some(it)) => {
                let level = OPEN - 2 - alternative.index;
                (level, level + u32::from(!is_prefix && !it.groups_right))
            }
            (None, None) => (OPEN, 0),
        }
    }

    fn rule(&mut self, id: RuleId) {
        let rule = self.grammar.rule(id);
        let all = rule.alternatives.iter().zip((self.firsts[id.index()].0..).map(AltId));
        if !self.is_left_recursive(id) {
            let way = |(alternative, alt): (&Alternative, AltId)| {
                let end = self.add(Instruction::End(alt));
                (self.sequence(alternative.expr.elements(), end), OPEN)
            };
            let ways = all.map(way).collect::<Vec<_>>();
            return self.fork_at(Address(id.0), ways);
        }
        let operator_loop = self.add(Instruction::Accept);
        let (mut operands, mut infixes, mut suffixes) = (Vec::new(), Vec::new(), Vec::new());
        let is_antlr =
            rule.original.is_some_and(|it| self.written.rule(it).lexical.antlr.is_some());
        for (alternative, alt) in all {
            let (precedence, min_precedence) = self.levels(id, alternative);
            let is_operator = starts_with(&alternative.expr, id);
            let rest = &alternative.expr.elements()[usize::from(is_operator)..];
            let before_operand = rest.strip_suffix(&[Expr::Rule(id)]);
            let wrap = self.add(Instruction::Wrap { alt, next: operator_loop });
            // An operator that takes nothing would go round for ever.
            let can_idle = is_operator && rest.iter().all(|it| self.can_be_empty(it));
            let first = self.non_empty(can_idle, wrap, |this, next| match before_operand {
                Some(items) => {
                    let operand = this.call(id, min_precedence, next);
                    this.sequence(items, operand)
                }
                None => this.sequence(rest, next),
            });
            match is_operator {
                false => operands.push((first, OPEN)),
                true if before_operand.is_some() || !is_antlr => infixes.push((first, precedence)),
                true => suffixes.push((first, precedence)),
            }
        }
        let exit = (self.add(Instruction::Return), OPEN);
        self.fork_at(operator_loop, infixes.into_iter().chain(suffixes).chain([exit]));
        self.mark_final_loop(operator_loop);
        self.fork_at(Address(id.0), operands);
    }

    fn can_be_empty(&self, expr: &Expr) -> bool {
        expr.can_be_empty(&|rule| self.is_nullable[rule.index()])
    }

    fn sequence(&mut self, items: &[Expr], next: Address) -> Address {
        items.iter().rfold(next, |next, item| self.expr(item, next))
    }

    fn set(&mut self, classes: &crate::base::ranges::RangeSet) -> SetId {
        SetId::new(self.sets.intern(ClassSet::from(classes)))
    }

    fn expr(&mut self, expr: &Expr, next: Address) -> Address {
        let lexicon = self.lexicon;
        let symbols = |it: TerminalId| {
            lexicon.terminals[it.index()]
                .symbols
                .iter()
                .map(|it| &lexicon.symbols[it.index()].classes)
        };
        match *expr {
            Expr::Rule(rule) => match self.grammar.rule(rule).alternatives[..] {
                [Alternative { expr: Expr::Terminal(only), .. }] if symbols(only).len() == 1 => {
                    let set = symbols(only).fold(SetId(0), |_, classes| self.set(classes));
                    self.add(Instruction::Leaf { set, alt: self.firsts[rule.index()], next })
                }
                _ => self.call(rule, 0, next),
            },
            Expr::NonEmpty(rule) => {
                self.non_empty(self.is_nullable[rule.index()], next, |this, next| {
                    this.expr(&Expr::Rule(rule), next)
                })
            }
            Expr::Terminal(terminal) => symbols(terminal).rfold(next, |next, classes| {
                let set = self.set(classes);
                self.add(Instruction::Take { set, next })
            }),
            Expr::Until(terminal) => self.search(terminal, next),
            Expr::Sequence(ref items) => self.sequence(items, next),
            Expr::Choice(ref items) if items.len() == 1 => self.expr(&items[0], next),
            Expr::Choice(ref items) => {
                let targets = items.iter().map(|item| self.expr(item, next)).collect::<Vec<_>>();
                self.fork(targets)
            }
            Expr::Repeat(ref inner, bounds) => self.repeat(inner, bounds, next),
            Expr::Undefined(_) => self.fork([]),
        }
    }

    fn search(&mut self, terminal: TerminalId, next: Address) -> Address {
        let moves = self.lexicon.search_moves(terminal);
        let mut states = moves.iter().map(|_| self.add(Instruction::Accept)).collect::<Vec<_>>();
        states.push(next);
        for (moves, &state) in moves.iter().zip(&states) {
            let ways = moves.iter().map(|(classes, to)| {
                let set = self.set(classes);
                (self.add(Instruction::Take { set, next: states[*to] }), OPEN)
            });
            let ways = Vec::from_iter(ways);
            self.fork_at(state, ways);
        }
        states[0]
    }

    fn repeat(
        &mut self,
        inner: &Expr,
        Bounds { min, max, is_lazy }: Bounds,
        exit: Address,
    ) -> Address {
        let ways = |round| if is_lazy { [exit, round] } else { [round, exit] };
        let (mut needed, mut first) = (min, exit);
        if let Some(max) = max {
            for _ in min..max {
                let round = self.expr(inner, first);
                first = self.fork(ways(round));
            }
        } else {
            let (top, can_be_empty) = (self.add(Instruction::Accept), self.can_be_empty(inner));
            let round = self.non_empty(can_be_empty, top, |this, next| this.expr(inner, next));
            self.fork_at(top, ways(round).map(|to| (to, OPEN)));
            if let Instruction::End(_) = self.code[exit.index()] {
                self.mark_final_loop(top);
            }
            // The last round that is needed can be the loop's own, unless it may be empty.
            (needed, first) = if min == 0 || can_be_empty { (min, top) } else { (min - 1, round) };
        }
        (0..needed).fold(first, |next, _| self.expr(inner, next))
    }

    /// Gives each branch its lookahead, by way of a grammar with a rule for each instruction.
    fn finish(self, start: Address, endings: Array<Ending>) -> Program {
        let rule = |address: Address| Symbol::Rule(RuleId(address.0));
        let bodies = |instruction: &Instruction| match *instruction {
            Instruction::Take { set, next } | Instruction::Leaf { set, next, .. } => {
                vec![vec![Symbol::Terminal(SymbolId(set.0)), rule(next)]]
            }
            Instruction::Fork { fork, .. } => {
                self.forks[fork.index()].iter().map(|it| vec![rule(it.to)]).collect()
            }
            Instruction::Call { entry, next, .. } => vec![vec![rule(entry), rule(next)]],
            Instruction::Wrap { next, .. }
            | Instruction::BeginNonEmpty { next }
            | Instruction::EndNonEmpty { next } => vec![vec![rule(next)]],
            Instruction::End(_) | Instruction::Return | Instruction::Accept => vec![Vec::new()],
        };
        let rules =
            self.code.iter().map(|it| plain::Rule { bodies: bodies(it), ..plain::Rule::default() });
        let plain = Plain { rules: rules.collect::<Vec<_>>(), start: RuleId(start.0) };
        let Lookahead { first, follow, is_nullable } =
            Lookahead::new(&plain, &self.sets.values, None);
        let mut pool = SetPool::default();
        let mut with_set = |branch: &Branch| {
            let at = branch.to.index();
            let viable =
                if is_nullable[at] { first[at].union(&follow[at]) } else { first[at].clone() };
            Branch { viable: pool.add(&viable), ..*branch }
        };
        let forks = self
            .forks
            .iter()
            .map(|all| all.iter().map(&mut with_set).collect::<Vec<_>>())
            .collect();
        let sets = self.sets.values.iter().map(|set| pool.add(set)).collect::<Vec<_>>();
        let placed = |mut instruction| {
            if let Instruction::Take { set, .. } | Instruction::Leaf { set, .. } = &mut instruction
            {
                *set = sets[set.index()];
            }
            instruction
        };
        let mut levels =
            self.grammar.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| it.level);
        Program {
            start,
            instructions: self.code.iter().copied().map(placed).collect(),
            forks,
            sets: pool.finish(),
            endings,
            end_of_input: self.end_of_input,
            is_lenient: levels.any(|level| level.associativity == Associativity::Nonassoc),
        }
    }
}
