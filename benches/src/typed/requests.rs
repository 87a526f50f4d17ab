//! The heads of HTTP requests: bytes, with nothing skipped.

use super::{name, number, phrase, pick, repeated};

grammar::grammar! {
    #[input(bytes)]

    Requests: Vec<Request<'input>> -> Request*;
    Request: Request<'input>
        -> method:Word ' ' path:Path query:('?' Parameter+ % '&')? " HTTP/1." minor:'0'..='9' "\r\n" headers:Header* "\r\n"
           => { Request { method, path, query: query.unwrap_or_default(), minor: minor[0] - b'0', headers } };
    Parameter: Pair<'input> -> Word '=' Word;
    Header: Pair<'input> -> Word ": " Line "\r\n";

    Word -> ('a'..='z' | 'A'..='Z' | '0'..='9' | '-' | '_')+;
    Path -> '/' !(' ' | '?' | '\r')*;
    Line -> !'\r'*;
}

pub type Pair<'a> = (&'a [u8], &'a [u8]);

#[derive(Debug, PartialEq)]
pub struct Request<'a> {
    pub method: &'a [u8],
    pub path: &'a [u8],
    pub query: Vec<Pair<'a>>,
    pub minor: u8,
    pub headers: Vec<Pair<'a>>,
}

/// Requests with three to nine headers. Half have a query.
pub fn input(length: usize) -> String {
    const HEADERS: [&str; 6] =
        ["Host", "Accept", "User-Agent", "Cookie", "Cache-Control", "X-Request-Id"];
    repeated(length, |rng, text| {
        *text += &format!(
            "{} /{}",
            pick(rng, &["GET", "GET", "POST", "DELETE"]),
            phrase(rng).replace(' ', "/")
        );
        for position in 0..rng.usize(..8).saturating_sub(3) {
            *text +=
                &format!("{}{}={}", if position == 0 { '?' } else { '&' }, name(rng), number(rng));
        }
        *text += " HTTP/1.1\r\n";
        for _ in 0..rng.usize(3..10) {
            *text += &format!("{}: {}\r\n", pick(rng, &HEADERS), phrase(rng));
        }
        *text += "\r\n";
    })
}
