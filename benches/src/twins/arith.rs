//! Sums and products.

use crate::typed::arith::number;
use winnow::combinator::{delimited, preceded, repeat};
use winnow::error::EmptyError;
use winnow::{Parser, ascii::digit1};

peg::parser! {
    pub grammar by_peg() for [u8] {
        pub rule sum() -> u64 = precedence! {
            l:(@) [b'+'] r:@ { l.wrapping_add(r) }
            --
            l:(@) [b'*'] r:@ { l.wrapping_mul(r) }
            --
            digits:$(digit()+) { number(digits) }
            [b'('] inner:sum() [b')'] { inner }
        }
        rule digit() = [b'0'..=b'9']
    }
}

pub fn by_winnow(text: &str) -> Option<u64> {
    fn sum(input: &mut &[u8]) -> Result<u64, EmptyError> {
        let first = product(input)?;
        repeat(0.., preceded(b'+', product))
            .fold(move || first, u64::wrapping_add)
            .parse_next(input)
    }

    fn product(input: &mut &[u8]) -> Result<u64, EmptyError> {
        let first = operand(input)?;
        repeat(0.., preceded(b'*', operand))
            .fold(move || first, u64::wrapping_mul)
            .parse_next(input)
    }

    fn operand(input: &mut &[u8]) -> Result<u64, EmptyError> {
        match input.first() {
            Some(b'(') => delimited(b'(', sum, b')').parse_next(input),
            _ => digit1.map(number).parse_next(input),
        }
    }

    sum.parse(text.as_bytes()).ok()
}
