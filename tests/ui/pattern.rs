enum Token { Plus }

// Without `use Token::Plus`, this would bind a name and match every token.
grammar::grammar! { #[input(Token)] S -> [Plus]; }

fn main() {
    recognize(&[Token::Plus]);
}
