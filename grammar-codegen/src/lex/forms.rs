//! Divides the lexemes between the main automaton and those that have one of their own.

use super::lexemes::{Lexeme, Lexemes};
use super::scanner::{Fault, Scanner};
use crate::base::graph::Graph;
use crate::model::lexical::Tail;
use crate::model::{Alternative, Expr, Grammar, Lexicon};
use crate::syntax::Bounds;
use grammar_tables::{Class, RuleId};

/// How many rules are written out on the way to the tails of one lexeme.
const MOST_RULES: usize = 200;

/// One way to match a lexeme.
#[derive(Clone)]
struct Form<'a> {
    /// What the rules around its own have before it.
    before: Expr,
    own: Expr,
    tail: Option<&'a Tail>,
}

/// A lexeme, or one form of it, that the main automaton leaves out.
pub(super) struct Special<'a> {
    pub lexeme: usize,
    pub is_contextual: bool,
    pub tail: Option<&'a Tail>,
    /// The automaton for all but the tail.
    pub scanner: Scanner,
    /// The automata for what must not follow, or for each segment of a fence, after one for what is
    /// before those.
    pub helpers: Vec<Scanner>,
}

impl Special<'_> {
    pub(super) fn starts_with(&self, letter: Class) -> bool {
        self.scanner.automaton.0[0].shift_on(letter).is_some()
    }
}

/// The main automaton, and the others in order of rank.
pub(super) fn scanners<'a>(
    grammar: &'a Grammar,
    lexicon: &Lexicon,
    lexemes: &Lexemes,
) -> Result<(Scanner, Vec<Special<'a>>), Fault> {
    let mut users = Graph::new(grammar.rules.len());
    for (user, used) in grammar.uses().0.into_iter().enumerate() {
        for used in used {
            users.0[used].push(user);
        }
    }
    let tailed = (0..grammar.rules.len()).filter(|&it| !grammar.rules[it].lexical.tails.is_empty());
    let leads_to_tail = &users.reachable(tailed);

    let (mut main, mut specials) = (Vec::new(), Vec::new());
    for (number, &lexeme) in lexemes.all.iter().enumerate() {
        let rule = lexeme.rule().map(|rule| grammar.rule(rule));
        let mut splitter = Splitter { grammar, leads_to_tail, rules: 0 };
        let forms = match lexeme {
            _ if rule.is_some_and(|rule| rule.lexical.made.is_some()) => continue,
            Lexeme::Alternative(id, at) => {
                splitter.alternative(id, &grammar.rule(id).alternatives[at], false)
            }
            _ => splitter.expr(&lexeme.expr(grammar), true),
        };
        let forms = forms.ok_or_else(|| Fault::Buried(lexeme.rule().unwrap_or_default()))?;
        let is_contextual = matches!(lexeme, Lexeme::Alternative(..))
            && rule.is_some_and(|rule| rule.lexical.is_contextual);
        let mut plain = Vec::new();
        for Form { before, own, tail } in forms {
            let whole = Expr::sequence([before.clone(), own]);
            let helpers = match tail {
                None if !is_contextual => {
                    plain.push(whole);
                    continue;
                }
                None | Some(Tail::Nested { .. }) => Vec::new(),
                Some(&Tail::NotBefore(next)) => vec![Expr::Terminal(next)],
                Some(Tail::Fenced { segments, .. }) => [&[before], &segments[..]].concat(),
            };
            let helper = |expr| Scanner::with_empty(grammar, lexicon, &[(number, expr)]);
            let helpers = helpers.into_iter().map(helper).collect::<Result<_, _>>()?;
            let scanner = Scanner::new(grammar, lexicon, &[(number, whole)])?;
            specials.push(Special { lexeme: number, is_contextual, tail, scanner, helpers });
        }
        match <[Expr; 1]>::try_from(plain) {
            Ok([only]) => main.push((number, only)),
            Err(all) => {
                if !all.is_empty() {
                    main.push((number, Expr::Choice(all)));
                }
            }
        }
    }
    Ok((Scanner::new(grammar, lexicon, &main)?, specials))
}

struct Splitter<'a, 'b> {
    grammar: &'a Grammar,
    /// One for each rule.
    leads_to_tail: &'b [bool],
    rules: usize,
}

impl<'a> Splitter<'a, '_> {
    fn is_plain(&self, expr: &Expr) -> bool {
        let mut is_plain = true;
        expr.leaves(&mut |it| {
            is_plain &= it.rule().is_none_or(|it| !self.leads_to_tail[it.index()])
        });
        is_plain
    }

    /// There are none if a tail is not at the end. What `is_trivia` repeats by itself.
    fn alternative(
        &mut self,
        rule: RuleId,
        alternative: &Alternative,
        is_trivia: bool,
    ) -> Option<Vec<Form<'a>>> {
        let (tail, expr) = (self.grammar.rule(rule).tail(alternative), &alternative.expr);
        let own = match tail {
            None => return self.expr(expr, is_trivia),
            Some(Tail::NotBefore(_)) => expr.clone(),
            Some(_) => Expr::sequence(expr.elements().split_last()?.1.iter().cloned()),
        };
        self.is_plain(&own).then(|| vec![Form { before: Expr::EMPTY, own, tail }])
    }

    fn expr(&mut self, expr: &Expr, is_trivia: bool) -> Option<Vec<Form<'a>>> {
        let forms: Option<Vec<_>> = match expr {
            _ if self.is_plain(expr) => {
                return Some(vec![Form { before: Expr::EMPTY, own: expr.clone(), tail: None }]);
            }
            &Expr::Rule(rule) if self.rules < MOST_RULES => {
                self.rules += 1;
                let alternatives = self.grammar.rule(rule).alternatives.iter();
                alternatives.map(|it| self.alternative(rule, it, is_trivia)).collect()
            }
            Expr::Choice(items) => items.iter().map(|item| self.expr(item, is_trivia)).collect(),
            Expr::Repeat(inner, Bounds { min: 0 | 1, .. }) if is_trivia => {
                return self.expr(inner, true);
            }
            Expr::Repeat(inner, Bounds::OPTIONAL) => {
                [inner, &Expr::EMPTY].iter().map(|item| self.expr(item, false)).collect()
            }
            Expr::Sequence(items) => {
                let (last, first) = items.split_last()?;
                let first =
                    Some(Expr::sequence(first.iter().cloned())).filter(|it| self.is_plain(it))?;
                let longer = |form: Form<'a>| Form {
                    before: Expr::sequence([first.clone(), form.before]),
                    ..form
                };
                return Some(self.expr(last, false)?.into_iter().map(longer).collect::<Vec<_>>());
            }
            _ => None,
        };
        Some(forms?.concat())
    }
}
