//! The EBNF of W3C's specifications: `? * +` and character classes.

use super::cursor::{Cursor, Read};
use super::dialect::{Dialect, postfix};
use super::ebnf::identifier;
use crate::syntax::{Expr, Literal, Notation, Term};

#[derive(Default)]
pub struct W3c {
    /// Whether the file's section of tokens has begun.
    is_lexical: bool,
}

/// Whether a note such as `[ WFC: Unique Att Spec ]` comes next.
fn is_at_constraint(cursor: &Cursor<'_>) -> bool {
    let inside = cursor.rest().strip_prefix('[').map(str::trim_start);
    inside.is_some_and(|note| {
        ["wfc:", "vc:", "nsc:", "WFC:", "VC:", "NSC:"].iter().any(|kind| note.starts_with(kind))
    })
}

impl Dialect for W3c {
    const NOTATION: Notation = Notation::W3c;

    fn blank(&mut self, cursor: &mut Cursor<'_>) {
        loop {
            cursor.skip_space();
            if cursor.eat_any(&["@terminals", "<?TOKENS?>"]).is_some() {
                self.is_lexical = true;
            } else if cursor.sees("//") || (cursor.sees("#") && !is_at_code(cursor)) {
                cursor.skip_line();
            } else if !(cursor.skip_comment("/*", "*/")
                || is_at_constraint(cursor) && cursor.skip_comment("[", "]"))
            {
                return;
            }
        }
    }

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        // `[12]` numbers a rule, but is a class where a rule's name is on the next line.
        if cursor.indent().is_some() && cursor.eat("[") {
            cursor.number()?;
            cursor.take_while(char::is_alphanumeric);
            cursor.eat("]").then(|| cursor.skip_space_in_line())?;
        }
        let name = identifier(cursor)?;
        cursor.skip_space();
        cursor.eat("::=").then(|| name.into())
    }

    fn is_lexical(&self) -> bool {
        self.is_lexical
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
        if cursor.sees("|") || cursor.sees(")") {
            return Ok(None);
        }
        let kept = self.item(cursor)?;
        let place = cursor.place();
        if !cursor.eat("-") {
            return Ok(Some(kept));
        }
        let mut removed = Vec::new();
        while removed.is_empty() || cursor.eat("-") {
            self.blank(cursor);
            removed.push(self.item(cursor)?);
        }
        Ok(Some(Term::Except(Box::new(kept), Box::new(Expr::choice(removed, place))).at(place)))
    }
}

impl W3c {
    fn item(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        let primary = self.primary(cursor)?;
        self.blank(cursor);
        let item = postfix(primary, cursor);
        self.blank(cursor);
        Ok(item)
    }

    fn primary(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        let place = cursor.place();
        let term = match cursor.peek() {
            Some('(') => return self.group(cursor, "(", ")"),
            Some('[') => return class(cursor),
            Some('#') => Term::Literal(Literal::Codes(vec![member(cursor)?])),
            // Some tools mean the end of the input by it, which no context-free rule can say.
            Some('$') => Term::Prose(cursor.take().into_iter().collect()),
            _ if cursor.is_at_quote() => Term::text(cursor.quoted()?),
            _ => match identifier(cursor) {
                Some("ε") => Term::EMPTY,
                Some(name) => Term::Name(name.into()),
                None => return cursor.unexpected("a name, a quoted terminal, a class or a group"),
            },
        };
        Ok(term.at(place))
    }
}

fn is_at_code(cursor: &Cursor<'_>) -> bool {
    cursor
        .rest()
        .strip_prefix("#x")
        .is_some_and(|digits| digits.starts_with(|digit: char| digit.is_ascii_hexdigit()))
}

/// `[a-z_]` or `[^#x0-#x1F]`
fn class(cursor: &mut Cursor<'_>) -> Read<Expr> {
    let (open, mut members) = (*cursor, Vec::new());
    { open }.enclosed(']')?;
    cursor.take();
    let is_negated = cursor.eat("^");
    while !cursor.eat("]") {
        let (place, first) = (cursor.place(), member(cursor)?);
        let last = if !cursor.sees("-]") && cursor.eat("-") { member(cursor)? } else { first };
        members.push(Term::Literal(Literal::Values(first, last)).at(place));
    }
    if members.is_empty() {
        return open.fault("this class is empty; write `]` in a class as `#x5D`");
    }
    let class = Expr::choice(members, open.place());
    Ok(if is_negated { Term::Not(Box::new(class)).at(open.place()) } else { class })
}

/// One character, as itself or as `#x41`.
fn member(cursor: &mut Cursor<'_>) -> Read<u32> {
    let start = *cursor;
    if !is_at_code(cursor) {
        return cursor
            .take()
            .map_or_else(|| start.unexpected("a character"), |char| Ok(char.into()));
    }
    cursor.eat("#x");
    let digits = cursor.take_while(|digit| digit.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16)
        .or_else(|_| start.fault("this value is too large for a character"))
}
