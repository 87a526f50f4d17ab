//! The EBNF of W3C's specifications: `? * +` and character classes.

use super::cursor::{Cursor, Read};
use super::dialect::{Dialect, postfix};
use super::ebnf::identifier;
use super::table::{Block, Syntax, W3C};
use crate::syntax::{Expr, Literal, Term};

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

/// Skips a rule's number, such as `[12]` or `[4.1a]`, which starts its line.
fn skip_number(cursor: &mut Cursor<'_>) -> Option<()> {
    let (start, indent) = (*cursor, cursor.indent()?);
    let number = cursor.enclosed(']').ok()?.trim_matches(['[', ']', ' ']);
    let is_made_of =
        |signs: &str| number.chars().all(|it| it.is_ascii_alphanumeric() || signs.contains(it));
    cursor.skip_space_in_line();
    if !cursor.sees("\n") {
        return (number.contains(char::is_numeric) && is_made_of(".-")).then_some(());
    }
    // Alone on its line it could be a class, if the rule before needs one or it is indented.
    cursor.skip_space();
    let is_wanted = start.since(0).trim_end().ends_with(['=', '|', '-']);
    (number.starts_with(char::is_numeric)
        && is_made_of(".")
        && !is_wanted
        && Some(indent) <= cursor.indent())
    .then_some(())
}

impl Dialect for W3c {
    const SYNTAX: &Syntax = &W3C;

    fn aside(&mut self, cursor: &mut Cursor<'_>) -> bool {
        const NOTE: Block = Block { open: "[", close: "]", nests: false };
        let is_heading = cursor.eat_any(&["@terminals", "<?TOKENS?>"]).is_some();
        self.is_lexical |= is_heading;
        is_heading
            || cursor.skip_comment(&W3C)
            || (is_at_constraint(cursor) && cursor.skip_block(&NOTE))
    }

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        if cursor.sees("[") {
            skip_number(cursor)?;
        }
        let name = identifier(cursor)?;
        cursor.skip_space();
        cursor.eat_sign(&W3C.defines).map(|_| name.into())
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
            Some('[') => return cursor.class(true, cursor.style().has_escapes),
            Some('#') if cursor.is_at_hex_code() => {
                Term::Literal(Literal::Codes(vec![cursor.code()?]))
            }
            Some('#') => {
                return cursor
                    .fault("a character's code is hexadecimal, with an `x`, as in `#x20`");
            }
            // Some tools mean the end of the input by it, which no context-free rule can say.
            Some('$') => Term::Prose(cursor.take().into_iter().collect()),
            _ if cursor.is_at_quote() => Term::text(cursor.quoted(&W3C)?),
            _ => match identifier(cursor) {
                Some("ε") => Term::EMPTY,
                Some(name) => Term::Name(name.into()),
                None => return cursor.unexpected("a name, a quoted terminal, a class or a group"),
            },
        };
        Ok(term.at(place))
    }
}
