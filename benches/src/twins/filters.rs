//! Conditions.

use super::cursor::Cursor;
use crate::typed::filters::{Filter, Value};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Or,
    And,
    Not,
    In,
    Is,
    Null,
    Name,
    Number,
    Text,
    Sign,
    Open,
    Close,
    Comma,
    Semicolon,
    End,
    Stray,
}

fn kind_of_word(word: &[u8]) -> Kind {
    let is = |keyword: &[u8]| word.eq_ignore_ascii_case(keyword);
    match word.len() {
        2 if is(b"or") => Kind::Or,
        2 if is(b"in") => Kind::In,
        2 if is(b"is") => Kind::Is,
        3 if is(b"and") => Kind::And,
        3 if is(b"not") => Kind::Not,
        4 if is(b"null") => Kind::Null,
        _ => Kind::Name,
    }
}

peg::parser! {
    pub grammar by_peg(source: &'input str) for [u8] {
        pub rule filters() -> Vec<Filter<'input>> = _ all:(it:filter() [b';'] _ { it })* { all }
        rule filter() -> Filter<'input> = precedence! {
            l:(@) [b'o' | b'O'] [b'r' | b'R'] stop() r:@ { Filter::Or(l.into(), r.into()) }
            --
            l:(@) [b'a' | b'A'] [b'n' | b'N'] [b'd' | b'D'] stop() r:@ { Filter::And(l.into(), r.into()) }
            --
            not() inner:(@) { Filter::Not(inner.into()) }
            --
            [b'('] _ inner:filter() [b')'] _ { inner }
            field:name() test:test(field) { test }
        }
        rule test(field: &'input str) -> Filter<'input>
            = start:position!() ([b'='] / [b'<'] [b'>' | b'=']? / [b'>'] [b'=']?) end:position!() _ value:value() { Filter::Compare(field, &source[start..end], value) }
            / [b'i' | b'I'] [b'n' | b'N'] stop() [b'('] _ values:value() ++ ([b','] _) [b')'] _ { Filter::In(field, values) }
            / [b'i' | b'I'] [b's' | b'S'] stop() not:$(not())? [b'n' | b'N'] [b'u' | b'U'] [b'l' | b'L']*<2> stop() { Filter::Null(field, not.is_none()) }
        rule value() -> Value<'input>
            = start:position!() [b'0'..=b'9']+ end:position!() _ { Value::number(&source[start..end]) }
            / start:position!() [b'\''] [^ b'\'']* [b'\''] end:position!() _ { Value::Text(&source[start..end]) }
        rule name() -> &'input str = ![b'0'..=b'9'] start:position!() word:$(letter()+) _
            {? if kind_of_word(word) == Kind::Name { Ok(&source[start..start + word.len()]) } else { Err("a name") } }
        rule not() = [b'n' | b'N'] [b'o' | b'O'] [b't' | b'T'] stop()
        rule stop() = !letter() _
        rule letter() = [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_']
        rule _ = quiet! { [b' ' | b'\n']* }
    }
}

pub fn by_hand(text: &str) -> Option<Vec<Filter<'_>>> {
    let mut parser = Descent {
        text,
        input: Cursor { bytes: text.as_bytes(), at: 0 },
        next: Kind::End,
        start: 0,
    };
    let mut all = Vec::new();
    parser.advance();
    while parser.next != Kind::End {
        all.push(parser.filter()?);
        parser.need(Kind::Semicolon)?;
    }
    Some(all)
}

struct Descent<'a> {
    text: &'a str,
    /// It is at the end of the `next` token, which begins at `start`.
    input: Cursor<'a>,
    next: Kind,
    start: usize,
}

impl<'a> Descent<'a> {
    fn advance(&mut self) {
        let input = &mut self.input;
        input.take_while(|byte| matches!(byte, b' ' | b'\n'));
        self.start = input.at;
        let Some(first) = input.peek() else { return self.next = Kind::End };
        input.at += 1;
        self.next = match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                input.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
                kind_of_word(&input.bytes[self.start..input.at])
            }
            b'0'..=b'9' => {
                input.take_while(|byte| byte.is_ascii_digit());
                Kind::Number
            }
            b'\'' => {
                input.take_while(|byte| byte != b'\'');
                if input.eat(b"'") { Kind::Text } else { Kind::Stray }
            }
            b'<' | b'>' => {
                input.at += usize::from(matches!(
                    (first, input.peek()),
                    (_, Some(b'=')) | (b'<', Some(b'>'))
                ));
                Kind::Sign
            }
            b'=' => Kind::Sign,
            b'(' => Kind::Open,
            b')' => Kind::Close,
            b',' => Kind::Comma,
            b';' => Kind::Semicolon,
            _ => Kind::Stray,
        };
    }

    fn need(&mut self, kind: Kind) -> Option<()> {
        (self.next == kind).then(|| self.advance())
    }

    fn take(&mut self, kind: Kind) -> Option<&'a str> {
        let span = self.start..self.input.at;
        self.need(kind).map(|()| &self.text[span])
    }

    fn filter(&mut self) -> Option<Filter<'a>> {
        let mut left = self.conjunction()?;
        while self.need(Kind::Or).is_some() {
            left = Filter::Or(left.into(), self.conjunction()?.into());
        }
        Some(left)
    }

    fn conjunction(&mut self) -> Option<Filter<'a>> {
        let mut left = self.operand()?;
        while self.need(Kind::And).is_some() {
            left = Filter::And(left.into(), self.operand()?.into());
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Filter<'a>> {
        if self.need(Kind::Not).is_some() {
            return Some(Filter::Not(self.operand()?.into()));
        } else if self.need(Kind::Open).is_some() {
            let inner = self.filter()?;
            return self.need(Kind::Close).map(|()| inner);
        }
        let field = self.take(Kind::Name)?;
        if let Some(sign) = self.take(Kind::Sign) {
            return Some(Filter::Compare(field, sign, self.value()?));
        } else if self.need(Kind::Is).is_some() {
            let not = self.need(Kind::Not);
            return self.need(Kind::Null).map(|()| Filter::Null(field, not.is_none()));
        }
        self.need(Kind::In)?;
        self.need(Kind::Open)?;
        let mut values = Vec::with_capacity(4);
        values.push(self.value()?);
        while self.need(Kind::Comma).is_some() {
            values.push(self.value()?);
        }
        self.need(Kind::Close).map(|()| Filter::In(field, values))
    }

    fn value(&mut self) -> Option<Value<'a>> {
        self.take(Kind::Number)
            .map(Value::number)
            .or_else(|| self.take(Kind::Text).map(Value::Text))
    }
}
