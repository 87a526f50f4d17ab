//! A grammar's rules, to iterate and print.

use core::fmt;
use grammar_tables::{PrintedGrammar, RuleId};

/// A list of rules: the type of `GRAMMAR` and `CNF`.
///
/// It prints one rule a line in the macro's notation, the start rule first. Pasted back, with
/// the same `#[input]`, the text gives the same language.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// assert_eq!(GRAMMAR.iter().count(), 3);
/// assert!(CNF.to_string().contains("A -> 'a';"));
/// ```
pub struct Grammar(pub(crate) PrintedGrammar);

impl Grammar {
    #[doc(hidden)]
    #[must_use]
    pub const fn __new(printed: PrintedGrammar) -> Self {
        Self(printed)
    }

    /// The rules, the start rule first.
    pub fn iter(&self) -> Definitions<'_> {
        Definitions { printed: &self.0, rules: 0..self.0.entries.len() }
    }
}

impl<'g> IntoIterator for &'g Grammar {
    type Item = Definition<'g>;
    type IntoIter = Definitions<'g>;

    fn into_iter(self) -> Definitions<'g> {
        self.iter()
    }
}

/// The rules of a [`Grammar`], from [`Grammar::iter`].
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let names: Vec<&str> = GRAMMAR.iter().map(|rule| rule.name()).collect();
/// assert_eq!(names, ["S", "A", "B"]);
/// ```
#[derive(Clone)]
pub struct Definitions<'g> {
    printed: &'g PrintedGrammar,
    rules: core::ops::Range<usize>,
}

impl<'g> Iterator for Definitions<'g> {
    type Item = Definition<'g>;

    fn next(&mut self) -> Option<Definition<'g>> {
        let rule = self.rules.find(|&rule| self.printed.entries.get(rule).is_shown)?;
        Some(Definition { printed: self.printed, rule: RuleId::new(rule) })
    }
}

impl fmt::Debug for Definitions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// One rule of a [`Grammar`]. It prints as `S -> A B | 'a';`.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let rule = GRAMMAR.iter().last().unwrap();
/// assert_eq!((rule.name(), rule.alternatives().len()), ("B", 2));
/// ```
#[derive(Clone, Copy)]
pub struct Definition<'g> {
    printed: &'g PrintedGrammar,
    rule: RuleId,
}

impl<'g> Definition<'g> {
    /// The rule's name, as an identifier.
    #[must_use]
    pub fn name(self) -> &'g str {
        self.printed.texts.get(self.rule.index())
    }

    /// Its alternatives, in order.
    pub fn alternatives(self) -> impl ExactSizeIterator<Item = Alternative<'g>> {
        let printed = self.printed;
        printed.bodies_of(self.rule).into_iter().map(move |body| Alternative { printed, body })
    }
}

/// One alternative of a [`Definition`]. It prints as `A B`, or as `ε` if it is empty.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let rule = GRAMMAR.iter().last().unwrap();
/// let bodies: Vec<String> = rule.alternatives().map(|it| it.to_string()).collect();
/// assert_eq!(bodies, ["'b' B", "ε"]);
/// ```
#[derive(Clone, Copy)]
pub struct Alternative<'g> {
    printed: &'g PrintedGrammar,
    body: u32,
}

impl<'g> Alternative<'g> {
    /// Its elements, in order.
    pub fn elements(self) -> impl ExactSizeIterator<Item = Element<'g>> {
        let PrintedGrammar { entries, texts, terminals, bodies, .. } = self.printed;
        bodies.get(self.body as usize).map(move |index| {
            let text = texts.get(index as usize);
            match (index as usize).checked_sub(entries.len()) {
                None => Element::Rule(text),
                Some(terminal) if terminal < *terminals => Element::Terminal(text),
                Some(_) => Element::Expression(text),
            }
        })
    }
}

/// One element of an [`Alternative`], in the macro's notation.
///
/// ```
/// use grammar::Element;
///
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let alternative = GRAMMAR.iter().last().unwrap().alternatives().next().unwrap();
/// assert!(alternative.elements().eq([Element::Terminal("'b'"), Element::Rule("B")]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element<'g> {
    /// The name of a rule.
    Rule(&'g str),
    /// A terminal, such as `'a'`, `"if"` or `'0'..='9'`.
    Terminal(&'g str),
    /// Anything else, such as a group or a repetition. `CNF` has none.
    Expression(&'g str),
}

impl fmt::Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Rule(text) | Self::Terminal(text) | Self::Expression(text)) = self;
        f.write_str(text)
    }
}

fn join(
    f: &mut fmt::Formatter<'_>,
    items: impl Iterator<Item = impl fmt::Display>,
    separator: &str,
) -> fmt::Result {
    items.enumerate().try_for_each(|(index, item)| {
        write!(f, "{}{item}", if index == 0 { "" } else { separator })
    })
}

impl fmt::Display for Alternative<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.printed.levels.is_empty() {
            f.write_str(
                self.printed.marks.get(self.printed.levels.get(self.body as usize) as usize),
            )?;
        }
        if self.elements().len() == 0 { f.write_str("ε") } else { join(f, self.elements(), " ") }
    }
}

impl fmt::Display for Definition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            self.printed.marks.get(self.printed.entries.get(self.rule.index()).marks as usize),
        )?;
        write!(f, "{} -> ", self.name())?;
        join(f, self.alternatives(), " | ")?;
        f.write_str(";")
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.preamble)?;
        join(f, self.iter(), "\n")
    }
}

macro_rules! debug_as_display {
    ($($name:ty),*) => {$(
        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}
debug_as_display!(Grammar, Definition<'_>, Alternative<'_>);
