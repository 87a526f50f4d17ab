grammar::grammar! { mod bare; S: fn(u8) -> 'a' => { |_| () }; }
grammar::grammar! { #[input(1 + 1)] mod input; S -> [_]; }

fn main() {}
