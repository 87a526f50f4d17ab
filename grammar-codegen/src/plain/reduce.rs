//! Which rules derive something, which derive the empty string, and which are used.

use super::{Body, Plain, Rule, Symbol};
use grammar_tables::RuleId;

/// The least set of rules in which a rule is as soon as all the rules of one of its bodies are.
pub struct Closure {
    pub members: Vec<bool>,
    /// For each production: its head, and how many of its rules are not yet members.
    productions: Vec<(RuleId, usize)>,
    /// For each rule: the productions that use it, once for each use.
    users: Vec<Vec<usize>>,
}

impl Closure {
    fn new(plain: &Plain, counts: impl Fn(&Body) -> bool) -> Self {
        let (mut productions, mut users) = (Vec::new(), vec![Vec::new(); plain.rules.len()]);
        for (head, body) in plain.productions().filter(|(_, body)| counts(body)) {
            let rules = body.iter().filter_map(|symbol| symbol.rule());
            let missing = rules.inspect(|rule| users[rule.index()].push(productions.len())).count();
            productions.push((head, missing));
        }
        let ready = productions
            .iter()
            .filter(|(_, missing)| *missing == 0)
            .map(|&(head, _)| head)
            .collect::<Vec<_>>();
        let mut closure = Self { members: vec![false; plain.rules.len()], productions, users };
        closure.assume(ready);
        closure
    }

    /// Makes `rules` members, with all that follows from it.
    pub fn assume(&mut self, mut rules: Vec<RuleId>) {
        while let Some(rule) = rules.pop() {
            if std::mem::replace(&mut self.members[rule.index()], true) {
                continue;
            }
            for &user in &self.users[rule.index()] {
                let (head, missing) = &mut self.productions[user];
                *missing -= 1;
                if *missing == 0 {
                    rules.push(*head);
                }
            }
        }
    }
}

impl Plain {
    /// The rules that derive some string.
    pub fn productive(&self) -> Closure {
        Closure::new(self, |_| true)
    }

    /// For each rule: whether it derives the empty string.
    pub fn nullable(&self) -> Vec<bool> {
        Closure::new(self, |body| body.iter().all(|symbol| symbol.rule().is_some())).members
    }

    /// Removes the bodies that derive nothing. The rules keep their numbers.
    pub fn without_unproductive(mut self) -> Self {
        let is_productive = self.productive().members;
        for rule in &mut self.rules {
            rule.bodies.retain(|body| {
                body.iter()
                    .filter_map(|symbol| symbol.rule())
                    .all(|used| is_productive[used.index()])
            });
        }
        self
    }

    /// Removes the rules that the start never uses, and makes the start the first.
    pub fn without_unreachable(mut self) -> Self {
        let is_reachable = self.uses().reachable([self.start.index()]);
        let others = self.ids().filter(|&rule| rule != self.start && is_reachable[rule.index()]);
        let kept = [self.start].into_iter().chain(others).collect::<Vec<_>>();
        let mut numbers = vec![RuleId(0); self.rules.len()];
        for (rule, number) in kept.iter().zip(0..) {
            numbers[rule.index()] = RuleId(number);
        }

        let mut rules = kept
            .iter()
            .map(|rule| std::mem::take(&mut self.rules[rule.index()]))
            .collect::<Vec<_>>();
        for Rule { bodies, units, .. } in &mut rules {
            let used = bodies.iter_mut().flatten().filter_map(|symbol| match symbol {
                Symbol::Rule(rule) => Some(rule),
                Symbol::Terminal(_) => None,
            });
            for rule in used.chain(units) {
                *rule = numbers[rule.index()];
            }
        }
        Self { rules, start: RuleId(0) }
    }
}
