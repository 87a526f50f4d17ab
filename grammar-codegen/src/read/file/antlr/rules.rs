//! One rule of a `.g4` file.

use super::letters;
use super::scanner::Scanner;
use crate::finding::Place;
use crate::limits;
use crate::read::file::cursor::Read;
use crate::syntax::{At, Bounds, Expr, Label, Literal, Term};

/// A false predicate derives nothing, so the alternative that it stands in is removed.
const FALSE_PREDICATE: Term = Term::Choice(Vec::new());

pub(super) struct Definition {
    pub name: At<String>,
    pub is_fragment: bool,
    /// The lexer mode, unless that is the default one.
    pub mode: Option<String>,
    pub alternatives: Vec<Alternative>,
    /// If it is a lexer rule that is only a string: that string.
    pub literal: Option<String>,
    pub has_options: bool,
}

pub(super) struct Alternative {
    /// The strings of a parser rule are text, and those of a lexer rule sets.
    pub expr: Expr,
    pub name: Option<String>,
    pub groups_right: bool,
    /// The lexer commands, each with its argument.
    pub commands: Vec<(At<String>, Option<At<String>>)>,
}

pub(super) fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Whether `options` ask for any case, if they say.
pub(super) fn any_case(options: &[(At<String>, At<String>)]) -> Option<bool> {
    let (_, value) = options.iter().rfind(|(name, _)| name.value == "caseInsensitive")?;
    Some(value.value == "true")
}

/// Reads a rule up to its end. Unless it says otherwise, it has the `inherited` case.
pub(super) fn rule(scanner: &mut Scanner<'_>, inherited: bool) -> Read<Definition> {
    let (mut name, mut is_fragment) = (scanner.name("a rule")?, false);
    while ["fragment", "public", "private", "protected"].contains(&&name.value[..])
        && let Some(next) = scanner.word()
    {
        is_fragment |= std::mem::replace(&mut name, next).value == "fragment";
    }
    let options = head(scanner)?;
    let any_case = any_case(&options).unwrap_or(inherited);
    scanner.expect(":")?;
    let mut reader = Reader {
        scanner,
        is_lexical: is_token(&name.value),
        any_case,
        depth: 0,
        last_string: None,
    };
    let mut alternatives = vec![reader.alternative()?];
    while reader.scanner.eat("|") {
        alternatives.push(reader.alternative()?);
    }
    let string_place = reader.last_string.as_ref().map(|it| it.place);
    let is_string = matches!(&alternatives[..], [only] if is_only_string(&only.expr, string_place));
    let literal = reader
        .last_string
        .filter(|_| is_string && reader.is_lexical && !is_fragment)
        .map(|it| it.value);
    if !scanner.eat(";") {
        return scanner.cursor.unexpected("more of this rule, or `;`");
    }
    while scanner.eat_word_before("catch", "[") {
        scanner.code('[', ']')?;
        scanner.action()?;
    }
    if scanner.eat_word_before("finally", "{") {
        scanner.action()?;
    }
    Ok(Definition {
        name,
        is_fragment,
        mode: None,
        alternatives,
        literal,
        has_options: !options.is_empty(),
    })
}

/// Whether `expr` is the string at `place`, with nothing beside it but predicates.
fn is_only_string(expr: &Expr, place: Option<Place>) -> bool {
    match &expr.value {
        Term::Literal(_) => Some(expr.place) == place,
        Term::Sequence(items) => {
            let mut others = items.iter().filter(|item| item.value != FALSE_PREDICATE);
            others.next().is_some_and(|only| is_only_string(only, place)) && others.next().is_none()
        }
        _ => false,
    }
}

/// Passes what stands between a rule's name and its `:`, and gives the options there.
fn head(scanner: &mut Scanner<'_>) -> Read<Vec<(At<String>, At<String>)>> {
    let mut options = Vec::new();
    loop {
        let before = scanner.cursor.at;
        options.extend(scanner.options()?);
        scanner.named_action()?;
        if scanner.eat_word("returns") || scanner.eat_word("locals") || scanner.sees("[") {
            scanner.code('[', ']')?;
        } else if scanner.eat_word("throws") {
            while scanner.value().map(|_| scanner.eat(","))? {}
        } else if scanner.cursor.at == before {
            return Ok(options);
        }
    }
}

struct Reader<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    is_lexical: bool,
    any_case: bool,
    depth: usize,
    last_string: Option<At<String>>,
}

impl Reader<'_, '_> {
    fn alternative(&mut self) -> Read<Alternative> {
        let (groups_right, expr) = (self.element_options()?, self.sequence()?);
        let (scanner, mut commands) = (&mut *self.scanner, Vec::new());
        if self.is_lexical && scanner.eat("->") {
            while commands.is_empty() || scanner.eat(",") {
                let name = scanner.name("a command, such as `skip`")?;
                let argument =
                    scanner.eat("(").then(|| scanner.name("a name or a number")).transpose()?;
                argument.iter().try_for_each(|_| scanner.expect(")"))?;
                commands.push((name, argument));
            }
        }
        let name = scanner.eat("#").then(|| scanner.name("a label")).transpose()?;
        Ok(Alternative { expr, name: name.map(|it| it.value), groups_right, commands })
    }

    /// Reads `<…>`, if that comes next, and tells whether it has `assoc=right`.
    fn element_options(&mut self) -> Read<bool> {
        let (scanner, mut groups_right) = (&mut *self.scanner, false);
        if scanner.eat("<") {
            while !scanner.eat(">") {
                let name = scanner.value()?;
                let value = scanner.eat("=").then(|| scanner.value()).transpose()?;
                groups_right |=
                    name.value == "assoc" && value.is_some_and(|it| it.value == "right");
                scanner.eat(",");
            }
        }
        Ok(groups_right)
    }

    fn sequence(&mut self) -> Read<Expr> {
        let (place, mut items) = (self.scanner.place(), Vec::new());
        loop {
            if self.scanner.sees("{") {
                let place = self.scanner.place();
                if !self.scanner.action()? {
                    items.push(FALSE_PREDICATE.at(place));
                }
                self.element_options()?;
            } else if let Some(atom) = self.atom()? {
                items.push(self.suffixed(atom));
            } else {
                return Ok(Expr::sequence(items, place));
            }
        }
    }

    fn suffixed(&mut self, atom: Expr) -> Expr {
        let (scanner, place) = (&mut *self.scanner, atom.place);
        let Some(bounds) = scanner.cursor.peek().and_then(Bounds::of_operator) else { return atom };
        scanner.cursor.take();
        scanner.blank();
        atom.repeat(Bounds { is_lazy: scanner.eat("?"), ..bounds }, place)
    }

    fn atom(&mut self) -> Read<Option<Expr>> {
        let place = self.scanner.place();
        let term = match self.scanner.cursor.peek() {
            Some('(') => self.nested(Self::group)?,
            Some('~') if self.scanner.eat("~") => Term::Not(Box::new(self.nested(Self::operand)?)),
            Some('.') if self.scanner.eat(".") => Term::Any,
            Some('\'') => Term::Literal(self.string()?),
            Some('[') if self.is_lexical => {
                let set = letters::set(&mut self.scanner.cursor, self.any_case)?;
                self.scanner.blank();
                Term::Literal(Literal::Sets(vec![set]))
            }
            _ => {
                let Some(name) = self.scanner.word() else { return Ok(None) };
                if self.scanner.eat("=") || self.scanner.eat("+=") {
                    return self.labelled(name).map(Some);
                } else if !self.is_lexical && self.scanner.sees("[") {
                    self.scanner.code('[', ']')?;
                }
                Term::Name(name.value)
            }
        };
        self.element_options()?;
        Ok(Some(term.at(place)))
    }

    /// Reads the element after the label `name`.
    fn labelled(&mut self, name: At<String>) -> Read<Expr> {
        let (element, mut has_wildcard) = (self.nested(Self::operand)?, false);
        if self.is_lexical {
            return Ok(element);
        }
        element.walk(&mut |it| has_wildcard |= matches!(it.value, Term::Any | Term::Not(_)));
        let place = element.place;
        Ok(Term::Labelled(Label { name: name.value, has_wildcard }, Box::new(element)).at(place))
    }

    fn operand(&mut self) -> Read<Expr> {
        self.atom()?.map_or_else(
            || self.scanner.cursor.unexpected("a name, a string, a set or a group"),
            Ok,
        )
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= limits::NESTING {
            return self.scanner.cursor.fault(limits::nesting_message());
        }
        self.depth += 1;
        read(self).inspect(|_| self.depth -= 1)
    }

    /// Even a group of one is a choice, since `'-' (e)` has no level where `'-' e` has.
    fn group(&mut self) -> Read<Term> {
        let (start, mut alternatives) = (self.scanner.cursor, Vec::new());
        self.scanner.eat("(");
        self.scanner.options()?;
        while self.scanner.named_action()? {}
        self.scanner.eat(":");
        while alternatives.is_empty() || self.scanner.eat("|") {
            self.element_options()?;
            alternatives.push(self.sequence()?);
        }
        match self.scanner.eat(")") {
            true => Ok(Term::Choice(alternatives)),
            false if self.scanner.sees("->") => self
                .scanner
                .cursor
                .fault("a command stands at the end of a lexer rule, outside of any group"),
            false if self.scanner.sees(";") => start.fault("this `(` is not closed by `)`"),
            false => self.scanner.cursor.unexpected("`)`"),
        }
    }

    /// Reads `'…'` or `'a'..'z'`.
    fn string(&mut self) -> Read<Literal> {
        let (place, scanner) = (self.scanner.place(), &mut *self.scanner);
        let (start, codes) = (scanner.cursor, letters::string(&mut scanner.cursor)?);
        scanner.blank();
        if !scanner.eat("..") {
            let text: Option<String> = codes.iter().copied().map(char::from_u32).collect();
            self.last_string = text.clone().map(|value| At { value, place });
            return Ok(match text {
                Some(text) if !self.is_lexical => Literal::Text { text, any_case: false },
                _ => Literal::Sets(letters::spelt(codes, self.any_case)),
            });
        } else if !scanner.sees("'") {
            return scanner.cursor.unexpected("the last character of the range, in quotes");
        }
        let last = letters::string(&mut scanner.cursor)?;
        scanner.blank();
        match (&codes[..], &last[..]) {
            _ if !self.is_lexical => {
                start.fault("a range of characters only stands in a lexer rule; move it to one")
            }
            (&[first], &[last]) => {
                Ok(Literal::Sets(vec![letters::range(first, last, self.any_case, start)?]))
            }
            _ => start.fault("each end of a range is one character"),
        }
    }
}
