grammar::grammar! { #[strat(A)] mod unknown; S -> a; A -> S; }
grammar::grammar! { #[engine(cyk)] #[engine(dfa)] mod repeated; S -> a; }
grammar::grammar! { #[engine(earley)] #[input(byte)] #[allow(unreachble)] mod values; S -> b'a'; A -> S; }
grammar::grammar! { #[allow(cycle)] #[deny(cycle)] #[start] #[explain(all)] mod forms; S -> a; }
grammar::grammar! { mod late; #[explain] S -> a; }
grammar::grammar! { #[notation(abnf)] mod no_file; S -> a; }

fn main() {
    let _ = (values::recognize(b"a"), late::EXPLANATION);
}
