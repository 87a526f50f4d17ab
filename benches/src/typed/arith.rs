//! Sums and products, to a number.

grammar::grammar! {
    E: u64 -> l:E '+' r:T => { l.wrapping_add(r) } | T;
    T: u64 -> l:T '*' r:F => { l.wrapping_mul(r) } | F;
    F: u64 -> '(' E ')' | digits:'0'..='9'+ => { number(digits.as_bytes()) };
}

grammar::grammar! {
    pub mod sum;

    Sum: u64 -> sum:Sum ',' next:Number => { sum + next } | Number;
    Number: u64 -> digits:'0'..='9'+ => { number(digits.as_bytes()) };
}

pub fn number(digits: &[u8]) -> u64 {
    digits
        .iter()
        .fold(0, |value: u64, digit| value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')))
}
