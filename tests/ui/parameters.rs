grammar::grammar! {
    mod arguments;
    S -> List('a', ',') | List<'a'> | List | Lst<'a', ','> | S<'a'> | Spanned<'a', 'b'> | Slice('a');
    List<X, Comma> -> X+ % Comma;
}

grammar::grammar! {
    mod growing;
    S -> Nest<'a'>;
    Nest<X> -> X | Nest<('(' X ')')> Nest<('[' X X)>;
}

grammar::grammar! {
    mod once;
    S -> Pair<'a'> Pair<'b'>;
    Pair<X> -> X Missing | name:X;
    Unused<X, X> -> X;
}

grammar::grammar! {
    mod action;
    S: u8 -> One<'a'> | One<'b'>;
    One<X>: u8 -> x:X => { x };
}

grammar::grammar! {
    #[recover]
    mod fallbacks;
    S: u8 -> T => { 0 } | #[error] 'a' => { 1 } | #[error] => { 2 } | #[error] => { 3 };
    T -> 'a' | #[error] => { 4 };
}

fn main() {}
