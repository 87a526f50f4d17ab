grammar::grammar! { mod in_an_ordinary_rule; S -> N 'a' !>> 'b'; #[token] N -> 'n'; }
grammar::grammar! { mod without_tokens; S -> C; #[nested] C -> "/*" ~"*/"; }
grammar::grammar! { mod not_last; S -> N; #[token] N -> 'a' !>> 'b' 'c'; }
grammar::grammar! { mod no_set; S -> N; #[token] N -> 'a' !>> ("bc" | 'd'); }
grammar::grammar! { mod buried; S -> N; #[token] N -> C 'a'; #[nested] C -> "/*" ~"*/"; }
grammar::grammar! { mod no_brackets; S -> N; #[token] #[nested] N -> 'a'+ ~'b'; }
grammar::grammar! { mod unbound; S -> N; #[token] N -> 'r' '#'* ~('"' =fence); }
grammar::grammar! { mod stray; S -> N; #[token] N -> 'r' '#'* =fence; }
grammar::grammar! { mod misspelt; S -> N; #[token(contextal)] N -> 'a'; }
grammar::grammar! { #[indent(N, I)] mod two_names; S -> 'a' N I; }
grammar::grammar! { #[indent(N, I, S)] mod taken; S -> 'a' N I; }
grammar::grammar! { #[input(words)] #[indent(N, I, D)] mod words; S -> 'a' N I D; }

grammar::grammar! { #[skip(W)] mod swallowed; S -> (N '\n')+; #[token] N -> 'a'+; W -> char::is_whitespace+; }
grammar::grammar! { #[skip(W)] mod contextual; S -> ('a' End)+; #[token(contextual)] End -> '\n'; W -> char::is_whitespace+; }
grammar::grammar! { mod digit; S -> Digit ':' N; #[token] N -> Digit+; Digit -> '0'..='9'; }
grammar::grammar! { mod cases; S -> "für"i; }

fn main() {}
