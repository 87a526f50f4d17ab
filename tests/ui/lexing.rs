use grammar::grammar;

grammar! { mod empty; S -> Digits; #[token] Digits -> '0'..='9'*; }
grammar! { mod nested; S -> Comment; #[token] Comment -> '(' Comment* ')'; }
grammar! { mod mixed; S -> A B; #[token] A -> a; #[atomic] B -> b b; }
grammar! { #[skip(W)] mod used; S -> A W; #[token] A -> a; W -> ' '; }
grammar! { mod search; S -> A ~"end"; #[token] A -> a; }
grammar! { #[input(words)] mod words; S -> A; #[token] A -> a; }
grammar! { mod pattern; S -> A; #[token("a")] A -> a; }
grammar! { mod shadowed; S -> Name | Hex; #[token] Name -> 'a'..='z'+; #[token] Hex -> 'a'..='f'+; }
grammar! { #[skip(W)] mod greedy; S -> a; W -> "/*" _* "*/"; }
grammar! {
    #[skip(W)]
    mod early;
    S -> "print" Name ("or" Name)* ';';
    #[atomic] Name -> 'a'..='z'+;
    W -> ' ';
}

grammar! { mod lists; A -> a % ',' | a+ % | a+ %% ','; }
grammar! { mod until; A -> ~B | ~"" | ~'a'..='z'; B -> b; }
grammar! { mod classes; A -> char::is_alpha | char::is_digit; }
grammar! { #[input(bytes)] mod bytes; A -> char::is_ascii_digit ~"a"; }
grammar! { mod labels; #[label(x)] A -> B; #[label("b")] #[label("c")] B -> b; }

grammar! { mod before; E -> E '+' E | #[left] E '*' E | a; }
grammar! { mod on_rule; #[left] E -> E '+' E | a; }
grammar! { mod inside; E -> E (#[left] '+' | '-') E | a; }
grammar! { mod numbered; E -> #[left(1)] E '+' E | #[rigth] E '^' E | a; }

fn main() {}
