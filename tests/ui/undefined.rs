grammar::grammar! { mod typo; Sum -> Sum '+' Prodcut | Prodcut; Product -> 'x'; }
grammar::grammar! { mod missing; S -> a Elsewhere; }
grammar::grammar! { mod not_textbook; list -> item list | nil; item -> 'x'; }
grammar::grammar! { #[start(Summ)] mod start; Other -> a; Sum -> Other; }

// The items exist all the same, so using them adds no error.
fn main() {
    let _: Option<typo::Rule> = typo::parse("x").ok().map(|tree| tree.root().rule());
    let _ = (typo::FIRST[typo::Rule::Product].contains('x'), missing::Parser::new().check(""));
}
