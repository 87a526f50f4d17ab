//! FIRST and FOLLOW.

use super::{Builtin, Member, Set, member::Single};
use alloc::vec::Vec;
use core::{fmt, ops::Index};
use grammar_tables::{Array, Class};

/// One element of a string of rules and terminals, for [`Sets::of`].
///
/// ```
/// use grammar::Symbol;
///
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let first = FIRST.of([Symbol::Rule(Rule::B), Symbol::Terminal('a')]);
/// assert_eq!(first.to_string(), "{'a', 'b'}");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol<R, T> {
    /// A rule.
    Rule(R),
    /// One symbol of input.
    Terminal(T),
}

/// A set for each rule `R`: the type of `FIRST` and `FOLLOW`. Index it with a rule.
///
/// It prints a line for each rule, as `FIRST(A) = {'b', ε}`. The sets of a rule that the reduced
/// grammar does not have are empty.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// assert_eq!(FOLLOW[Rule::A].to_string(), "{'b', ε}");
/// assert_eq!(FIRST.of_rules([Rule::B, Rule::A]).to_string(), "{'a', 'b'}");
/// assert_eq!(FIRST.to_string().lines().next(), Some("FIRST(S) = {'a'}"));
/// ```
pub struct Sets<R: 'static, S: 'static = Builtin> {
    /// `FIRST` or `FOLLOW`.
    name: &'static str,
    rules: &'static [R],
    position: fn(R) -> usize,
    distinct: &'static [Set<S>],
    by_rule: Array<u32>,
}

impl<R, S> Sets<R, S> {
    #[doc(hidden)]
    pub const fn __new(
        name: &'static str,
        rules: &'static [R],
        position: fn(R) -> usize,
        distinct: &'static [Set<S>],
        by_rule: Array<u32>,
    ) -> Self {
        Self { name, rules, position, distinct, by_rule }
    }
}

impl<R: Copy, S> Sets<R, S> {
    /// Every rule with its set, in the order of the `Rule` enum.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (R, &Set<S>)> {
        self.rules.iter().map(|&rule| (rule, &self[rule]))
    }

    /// On `FIRST`: the FIRST set of a string of rules and terminals.
    pub fn of<T: Member<S>>(&self, string: impl IntoIterator<Item = Symbol<R, T>>) -> Set<S> {
        let (alphabet, mut classes) = (self.distinct[0].alphabet, Vec::new());
        for symbol in string {
            match symbol {
                Symbol::Rule(rule) => {
                    classes.extend(self[rule].terminal_classes());
                    if !self[rule].contains_epsilon() {
                        return Set::of(alphabet, &classes);
                    }
                }
                Symbol::Terminal(terminal) => {
                    let (mut own, mut exactly) = (Vec::new(), None);
                    terminal.look_up(alphabet, &mut |class, single| {
                        own.push(class);
                        exactly = single.map(Single::terminal);
                    });
                    // One character must not bring along the range that it is in.
                    let whole = alphabet.terminals(&|class| own.contains(&class));
                    let single =
                        exactly.filter(|it| whole != [it.clone()] && !classes.contains(&own[0]));
                    classes.extend(own.iter().filter(|_| single.is_none()));
                    return Set { single, ..Set::of(alphabet, &classes) };
                }
            }
        }
        classes.push(Class::END);
        Set::of(alphabet, &classes)
    }

    /// On `FIRST`: the FIRST set of a string of rules. Unlike [`Self::of`], it needs no type for terminals.
    pub fn of_rules(&self, rules: impl IntoIterator<Item = R>) -> Set<S> {
        let mut classes = Vec::new();
        let is_nullable = rules.into_iter().all(|rule| {
            classes.extend(self[rule].terminal_classes());
            self[rule].contains_epsilon()
        });
        classes.extend(is_nullable.then_some(Class::END));
        Set::of(self.distinct[0].alphabet, &classes)
    }
}

impl<R, S> Index<R> for Sets<R, S> {
    type Output = Set<S>;

    fn index(&self, rule: R) -> &Set<S> {
        &self.distinct[self.by_rule.get((self.position)(rule)) as usize]
    }
}

impl<R: Copy + fmt::Debug, S> fmt::Debug for Sets<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<R: Copy + fmt::Display, S> fmt::Display for Sets<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().enumerate().try_for_each(|(index, (rule, set))| {
            let line_break = if index == 0 { "" } else { "\n" };
            write!(f, "{line_break}{}({rule}) = {set}", self.name)
        })
    }
}
