//! Sums and products by LALRPOP, which make the value that `typed::arith` does.

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    lalr,
    "/values.rs"
);

#[derive(Clone, Debug)]
pub enum Token {
    Digit(u8),
    Sign(char),
}

pub fn sum_by_lalrpop(text: &str) -> Option<u64> {
    let token = |byte: u8| {
        if byte.is_ascii_digit() { Token::Digit(byte - b'0') } else { Token::Sign(byte.into()) }
    };
    lalr::SumParser::new().parse(text.bytes().map(token)).ok()
}
