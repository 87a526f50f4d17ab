//! One language of 15 operators, written in two ways.

const OPERATORS: &str = "!#$%&*+,-./:;<=";

grammar::grammar! {
    pub mod as_levels;
    E
       -> #[left] E '!' E
        | #[left] E '#' E
        | #[left] E '$' E
        | #[left] E '%' E
        | #[left] E '&' E
        | #[left] E '*' E
        | #[left] E '+' E
        | #[left] E ',' E
        | #[left] E '-' E
        | #[left] E '.' E
        | #[left] E '/' E
        | #[left] E ':' E
        | #[left] E ';' E
        | #[left] E '<' E
        | #[left] E '=' E
        | '(' E ')'
        | '0'..='9';
}

grammar::grammar! {
    pub mod as_rules;
    E0 -> E0 '!' E1 | E1;
    E1 -> E1 '#' E2 | E2;
    E2 -> E2 '$' E3 | E3;
    E3 -> E3 '%' E4 | E4;
    E4 -> E4 '&' E5 | E5;
    E5 -> E5 '*' E6 | E6;
    E6 -> E6 '+' E7 | E7;
    E7 -> E7 ',' E8 | E8;
    E8 -> E8 '-' E9 | E9;
    E9 -> E9 '.' E10 | E10;
    E10 -> E10 '/' E11 | E11;
    E11 -> E11 ':' E12 | E12;
    E12 -> E12 ';' E13 | E13;
    E13 -> E13 '<' E14 | E14;
    E14 -> E14 '=' E15 | E15;
    E15 -> '(' E0 ')' | '0'..='9';
}

/// A sentence of about `length` bytes, with random operators.
pub fn expression(length: usize) -> String {
    let (rng, mut text) = (&mut fastrand::Rng::with_seed(1), String::from("1"));
    while text.len() < length {
        text.extend(rng.choice(OPERATORS.bytes()).map(char::from));
        text += if rng.u8(..8) == 0 { "(2+3)" } else { "4" };
    }
    text
}
