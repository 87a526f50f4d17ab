//! Settings.

use super::cursor::Cursor;
use crate::typed::settings::Setting;

peg::parser! {
    pub grammar by_peg(source: &'input str) for [u8] {
        pub rule file() -> Vec<(&'input str, Setting<'input>)> = _ all:entries() { all }
        rule entries() -> Vec<(&'input str, Setting<'input>)> = (name:name() _ [b'='] _ value:setting() separator() { (name, value) })*
        rule setting() -> Setting<'input> = found:(
            start:position!() [b'"'] [^ b'"']* [b'"'] end:position!() { Setting::Text(&source[start..end]) }
            / start:position!() [b'0'..=b'9']+ end:position!() { Setting::number(&source[start..end]) }
            / [b'{'] _ entries:entries() [b'}'] { Setting::Table(entries) }
            / [b'['] _ items:(item:setting() separator() { item })* [b']'] { Setting::List(items) }
            / "true" { Setting::Flag(true) }
            / "false" { Setting::Flag(false) }
        ) _ { found }
        rule separator() = [b','] _ / &[b'}' | b']'] / ![_]
        rule name() -> &'input str = start:position!() [b'a'..=b'z' | b'_'] [b'a'..=b'z' | b'0'..=b'9' | b'_']* end:position!() { &source[start..end] }
        rule _ = quiet! { ([b' ' | b'\n'] / [b'#'] [^ b'\n']* [b'\n'])* }
    }
}

pub fn by_hand(text: &str) -> Option<Vec<(&str, Setting<'_>)>> {
    let mut parser = Descent { text, input: Cursor { bytes: text.as_bytes(), at: 0 } };
    parser.skip()?;
    parser.entries().filter(|_| parser.input.peek().is_none())
}

struct Descent<'a> {
    text: &'a str,
    input: Cursor<'a>,
}

impl<'a> Descent<'a> {
    fn skip(&mut self) -> Option<()> {
        loop {
            self.input.take_while(|byte| matches!(byte, b' ' | b'\n'));
            if !self.input.eat(b"#") {
                return Some(());
            }
            self.input.take_while(|byte| byte != b'\n');
            self.input.need(b"\n")?;
        }
    }

    fn need(&mut self, text: &[u8]) -> Option<()> {
        self.input.need(text)?;
        self.skip()
    }

    fn entries(&mut self) -> Option<Vec<(&'a str, Setting<'a>)>> {
        let mut all = Vec::new();
        while let Some(b'a'..=b'z' | b'_') = self.input.peek() {
            let start = self.input.at;
            self.input.take_while(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
            let name = &self.text[start..self.input.at];
            self.skip()?;
            self.need(b"=")?;
            all.push((name, self.setting()?));
            if !self.input.eat(b",") {
                break;
            }
            self.skip()?;
        }
        Some(all)
    }

    fn items(&mut self) -> Option<Vec<Setting<'a>>> {
        let mut all = Vec::new();
        while self.input.peek() != Some(b']') {
            all.push(self.setting()?);
            if !self.input.eat(b",") {
                break;
            }
            self.skip()?;
        }
        Some(all)
    }

    fn setting(&mut self) -> Option<Setting<'a>> {
        let start = self.input.at;
        let found = match self.input.peek()? {
            b'"' => {
                self.input.at += 1;
                self.input.take_while(|byte| byte != b'"');
                self.input.need(b"\"")?;
                Setting::Text(&self.text[start..self.input.at])
            }
            b'0'..=b'9' => {
                self.input.take_while(|byte| byte.is_ascii_digit());
                Setting::number(&self.text[start..self.input.at])
            }
            b'{' => {
                self.need(b"{")?;
                let entries = self.entries()?;
                self.input.need(b"}").map(|()| Setting::Table(entries))?
            }
            b'[' => {
                self.need(b"[")?;
                let items = self.items()?;
                self.input.need(b"]").map(|()| Setting::List(items))?
            }
            b't' => self.input.need(b"true").map(|()| Setting::Flag(true))?,
            _ => self.input.need(b"false").map(|()| Setting::Flag(false))?,
        };
        self.skip().map(|()| found)
    }
}
