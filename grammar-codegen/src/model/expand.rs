//! Writes out what `#[skip]` and `#[atomic]` mean, under a root that no rule uses.
//!
//! Trivia goes after each terminal and once before the first, so every piece of it has exactly one
//! owner, and a rule still starts with a symbol that tells it from others.

use super::{Alternative, Expr, Grammar, Lexicon, Rule, TerminalId};
use crate::syntax::Bounds;
use grammar_tables::hash::Map;
use grammar_tables::{Role, RuleId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Language,
    /// Also give a rule of its own to whatever is one child in a tree, but several symbols.
    Trees,
}

/// Whether a rule's strings are empty.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emptiness {
    Never,
    Sometimes,
    Always,
}

/// A pruned grammar in which some rules may be copies of the user's, with the emptiness of each.
#[derive(Clone)]
pub struct Variant {
    pub grammar: Grammar,
    pub emptiness: Vec<Emptiness>,
}

/// What the place where a rule is used makes of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Setting {
    role: Role,
    /// Rules below one without a type run no actions.
    acts: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Copy(RuleId, Setting),
    /// A terminal, and whether it is searched for.
    Leaf(TerminalId, bool),
    /// A leaf or an atomic rule, with the skipped text after it.
    Padded(RuleId),
}

/// `grammar`, which is pruned, without its skip option. Only the rules in use are kept, and the
/// root is the first.
pub fn expand(
    grammar: &Grammar,
    lexicon: &Lexicon,
    emptiness: &[Emptiness],
    purpose: Purpose,
) -> Grammar {
    let rules = vec![Rule::helper("Input", Role::Transparent, Expr::EMPTY)];
    let mut expander = Expander {
        grammar,
        lexicon,
        emptiness,
        purpose,
        rules,
        known: Map::default(),
        pending: Vec::new(),
        trivia: Expr::EMPTY,
    };
    if let Some(skip) = grammar.skip {
        let copy = expander.copy(skip, Setting { role: Role::Skipped, acts: false });
        let some = Expr::Repeat(Box::new(Expr::Rule(copy)), Bounds::SOME);
        expander.rules.push(Rule::helper("Skip", Role::Skipped, some));
        expander.trivia = Expr::Repeat(
            Box::new(Expr::NonEmpty(RuleId::new(expander.rules.len() - 1))),
            Bounds::OPTIONAL,
        );
    }
    let role = if grammar.skip.is_some() { Role::Spaced } else { Role::Node };
    let start = expander
        .expr(&Expr::Rule(grammar.start), Setting { role, acts: purpose == Purpose::Trees });
    expander.rules[0].alternatives[0].expr = Expr::sequence([expander.trivia.clone(), start]);

    while let Some((copy, original)) = expander.pending.pop() {
        let Rule { role, acts, .. } = expander.rules[copy.index()];
        let alternative =
            |it: &Alternative| it.with(expander.expr(&it.expr, Setting { role, acts }));
        expander.rules[copy.index()].alternatives =
            grammar.rule(original).alternatives.iter().map(alternative).collect::<Vec<_>>();
    }
    Grammar {
        rules: expander.rules,
        start: RuleId(0),
        other_starts: Vec::new(),
        skip: None,
        variants: grammar.variants.clone(),
    }
}

struct Expander<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    emptiness: &'a [Emptiness],
    purpose: Purpose,
    rules: Vec<Rule>,
    known: Map<Key, RuleId>,
    /// Copies that have no alternatives yet, with their originals.
    pending: Vec<(RuleId, RuleId)>,
    /// What may stand after a terminal.
    trivia: Expr,
}

impl Expander<'_> {
    /// `expr`, in a rule that has `setting`.
    fn expr(&mut self, expr: &Expr, setting: Setting) -> Expr {
        let role = setting.role;
        match expr {
            &Expr::Rule(rule) if self.grammar.rule(rule).restriction.is_some() => {
                let (grammar, setting) = (self.grammar, Setting { role: Role::Node, acts: false });
                Expr::Rule(self.rule(Key::Copy(rule, setting), || grammar.rule(rule).clone()))
            }
            &Expr::Rule(rule) if self.grammar.rule(rule).is_mute => {
                let grammar = self.grammar;
                let inner = &grammar.rule(rule).alternatives[0].expr;
                self.expr(inner, Setting { acts: false, ..setting })
            }
            Expr::Rule(rule)
                if self.purpose == Purpose::Language
                    && self.emptiness[rule.index()] == Emptiness::Always =>
            {
                Expr::EMPTY
            }
            &Expr::Rule(rule) if role == Role::Spaced && self.grammar.rule(rule).is_atomic => {
                let copy = self.copy(rule, Setting { role: Role::Node, ..setting });
                self.padded(copy, self.emptiness[rule.index()] != Emptiness::Never)
            }
            &Expr::Rule(rule) => Expr::Rule(self.copy(rule, setting)),
            &(Expr::Terminal(terminal) | Expr::Until(terminal)) => {
                self.terminal(expr, terminal, role)
            }
            Expr::Sequence(items) => {
                Expr::sequence(items.iter().map(|item| self.expr(item, setting)))
            }
            Expr::Choice(items) => {
                Expr::Choice(items.iter().map(|item| self.expr(item, setting)).collect::<Vec<_>>())
            }
            Expr::Repeat(inner, bounds) => {
                Expr::Repeat(Box::new(self.expr(inner, setting)), *bounds)
            }
            Expr::NonEmpty(_) | Expr::Undefined(_) => expr.clone(),
        }
    }

    fn rule(&mut self, key: Key, make: impl FnOnce() -> Rule) -> RuleId {
        *self.known.get_or_add(key, || {
            self.rules.push(make());
            RuleId::new(self.rules.len() - 1)
        })
    }

    fn copy(&mut self, original: RuleId, Setting { role, acts }: Setting) -> RuleId {
        // Only a tree tells skipped text from an atomic rule.
        let role = if role == Role::Skipped && self.purpose == Purpose::Language {
            Role::Node
        } else {
            role
        };
        let (rule, count) = (self.grammar.rule(original), self.rules.len());
        let acts = acts && rule.typed.is_some();
        let make = || Rule {
            acts,
            ident: rule.ident.clone(),
            place: rule.place,
            is_atomic: rule.is_atomic,
            label: rule.label.clone(),
            original: rule.original,
            ..Rule::helper(&rule.name, role, Expr::EMPTY)
        };
        let copy = self.rule(Key::Copy(original, Setting { role, acts }), make);
        if copy.index() == count {
            self.pending.push((copy, original));
        }
        copy
    }

    fn terminal(&mut self, expr: &Expr, terminal: TerminalId, role: Role) -> Expr {
        let skips = role == Role::Spaced;
        let is_search = matches!(expr, Expr::Until(_));
        let is_long = is_search || self.lexicon.terminals[terminal.index()].symbols.len() > 1;
        if self.purpose == Purpose::Language || role == Role::Skipped || !(skips || is_long) {
            return Expr::sequence([
                expr.clone(),
                if skips { self.trivia.clone() } else { Expr::EMPTY },
            ]);
        }
        let leaf = self.rule(Key::Leaf(terminal, is_search), || {
            Rule::helper("Leaf", Role::Leaf, expr.clone())
        });
        if skips { self.padded(leaf, false) } else { Expr::Rule(leaf) }
    }

    fn padded(&mut self, rule: RuleId, is_nullable: bool) -> Expr {
        // After an empty match, the trivia belongs to the terminal before.
        let solid = Expr::sequence([Expr::NonEmpty(rule), self.trivia.clone()]);
        let expr = if is_nullable { Expr::Choice(vec![solid, Expr::Rule(rule)]) } else { solid };
        match self.purpose {
            Purpose::Language => expr,
            Purpose::Trees => Expr::Rule(
                self.rule(Key::Padded(rule), || Rule::helper("Padded", Role::Transparent, expr)),
            ),
        }
    }
}
