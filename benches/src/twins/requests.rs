//! The heads of HTTP requests.

use super::cursor::Cursor;
use crate::typed::requests::{Pair, Request};

peg::parser! {
    pub grammar by_peg() for [u8] {
        pub rule requests() -> Vec<Request<'input>> = request()*
        rule request() -> Request<'input>
            = method:word() [b' '] path:$([b'/'] [^ b' ' | b'?' | b'\r']*) query:([b'?'] all:parameter() ++ [b'&'] { all })?
              " HTTP/1." minor:[b'0'..=b'9'] "\r\n" headers:header()* "\r\n"
              { Request { method, path, query: query.unwrap_or_default(), minor: minor - b'0', headers } }
        rule parameter() -> Pair<'input> = name:word() [b'='] value:word() { (name, value) }
        rule header() -> Pair<'input> = name:word() ": " value:$([^ b'\r']*) "\r\n" { (name, value) }
        rule word() -> &'input [u8] = $([b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_']+)
    }
}

pub fn by_hand(bytes: &[u8]) -> Option<Vec<Request<'_>>> {
    let (mut input, mut all) = (Cursor { bytes, at: 0 }, Vec::new());
    while input.peek().is_some() {
        all.push(request(&mut input)?);
    }
    Some(all)
}

fn word<'a>(input: &mut Cursor<'a>) -> Option<&'a [u8]> {
    let word = input.take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'));
    (!word.is_empty()).then_some(word)
}

fn request<'a>(input: &mut Cursor<'a>) -> Option<Request<'a>> {
    let (method, mut query, mut headers) = (word(input)?, Vec::new(), Vec::new());
    input.need(b" ")?;
    let path = input.take_while(|byte| !matches!(byte, b' ' | b'?' | b'\r'));
    path.starts_with(b"/").then_some(())?;
    let mut has_parameter = input.eat(b"?");
    while has_parameter {
        let name = word(input)?;
        input.need(b"=")?;
        query.push((name, word(input)?));
        has_parameter = input.eat(b"&");
    }
    input.need(b" HTTP/1.")?;
    let minor = input.peek().filter(u8::is_ascii_digit)? - b'0';
    input.at += 1;
    input.need(b"\r\n")?;
    while !input.eat(b"\r\n") {
        let name = word(input)?;
        input.need(b": ")?;
        headers.push((name, input.take_while(|byte| byte != b'\r')));
        input.need(b"\r\n")?;
    }
    Some(Request { method, path, query, minor, headers })
}
