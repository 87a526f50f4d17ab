//! Shapes of programming and query languages on which a general parser tends to give up.

use grammar::{Error, Limits, grammar};

pub type Call = fn(&str, Limits) -> Result<(), Error>;

pub struct Cliff {
    pub title: &'static str,
    /// The input: its start, what is repeated, and its end.
    parts: [&'static str; 3],
    /// How many tokens the repeated part has.
    tokens: usize,
    pub check: Call,
    pub parse: Call,
    pub build: Call,
    /// It asks whether the input is complete after each line's worth.
    pub stream: Call,
}

impl Cliff {
    /// About `length` bytes, and how many tokens those are.
    pub fn input(&self, length: usize) -> (String, usize) {
        let [start, middle, end] = self.parts;
        let count = length / middle.len();
        ([start, &middle.repeat(count), end].concat(), count * self.tokens)
    }

    /// About so many `tokens`.
    pub fn with_tokens(&self, tokens: usize) -> String {
        self.input(tokens / self.tokens * self.parts[1].len()).0
    }
}

macro_rules! cliff {
    ($title:literal, $parts:expr, $tokens:literal, $($rules:tt)*) => {{
        grammar! { #[skip(Gap)] #[allow(unreachable)] $($rules)* #[token] N -> 'a'..='z'+; Gap -> ' '; }
        Cliff {
            title: $title,
            parts: $parts,
            tokens: $tokens,
            check: |input, limits| Parser::with_limits(limits).check(input),
            parse: |input, limits| Parser::with_limits(limits).parse(input).map(drop),
            build: |input, limits| Parser::with_limits(limits).build(input).map(drop),
            stream: |input, limits| {
                let mut stream = Parser::with_limits(limits).stream();
                for piece in input.as_bytes().chunks(80) {
                    stream.feed(str::from_utf8(piece).unwrap())?;
                    std::hint::black_box(stream.is_complete());
                }
                stream.finish()
            },
        }
    }};
}

pub fn plain_list() -> Cliff {
    cliff!("a plain list", ["", "ab, ", "ab"], 2, L: Vec<&'input str> -> v:N* % ',';)
}

pub fn lists() -> Vec<Cliff> {
    vec![
        cliff!("a list that may end with a comma", ["[", "ab, ", "]"], 2,
            L: Vec<&'input str> -> '[' v:N* % ',' ','? ']';),
        cliff!("many such lists", ["", "[ab, ab,] ", ""], 6,
            S: usize -> all:L* => { all.len() }; L: usize -> '[' v:N* % ',' ','? ']' => { v.len() };),
        cliff!("items with commas, and one without", ["", "ab, ", "ab"], 2,
            L: (Vec<&'input str>, Option<&'input str>) -> (N ',')* N?;),
        cliff!("groups that only their end tells apart", ["", "ab ", ""], 1,
            L: usize -> v:(N{1,2} | N+ ':')* => { v.len() };),
        cliff!("escapes in a token", ["\"", "ab\\n", "\""], 3,
            S: String -> Text;
            #[token] Text: String -> '"' v:Ch* '"' => { String::from_iter(v) };
            Ch: char -> "\\n" => { '\n' } | "\\t" => { '\t' }
                | c:!('"' | '\\') => { c.chars().next().unwrap() };),
    ]
}

pub fn operators() -> Vec<Cliff> {
    vec![
        cliff!("application beside a sign", ["", "a - ", "a"], 2,
            E: u32 -> #[left] l:E '+' r:E => { l ^ r } | l:E '-' r:E => { l ^ r }
                | #[left] l:E r:E => { l ^ r } | #[right] '-' E | N => { 1 };),
        cliff!("parentheses before a cast", ["", "(a) - ", "a"], 4,
            E: u32 -> #[left] l:E '+' r:E => { l ^ r } | l:E '-' r:E => { l ^ r }
                | #[right] '-' E | '(' E ')' | '(' N ')' e:E | N => { 1 };),
        cliff!("a cast before parentheses", ["", "(a) - ", "a"], 4,
            E: u32 -> #[left] l:E '+' r:E => { l ^ r } | l:E '-' r:E => { l ^ r }
                | #[right] '-' E | '(' N ')' e:E | '(' E ')' | N => { 1 };),
        cliff!("between", ["", "a between b and c and ", "a"], 6,
            E: u32 -> #[left] l:E "and" r:E => { l ^ r }
                | #[left] l:E "between" m:E "and" r:E => { l ^ m ^ r } | N => { 1 };),
        cliff!("joins", ["a ", "join b ", ""], 2,
            T: u32 -> #[left] l:T "join" r:T ("on" N)? => { l ^ r } | N => { 1 };),
        cliff!("functions in a rule of their own", ["", "a + fn x ", "a"], 4,
            E: u32 -> #[right] Fn | #[left] l:E '+' r:E => { l ^ r } | N => { 1 };
            Fn: u32 -> "fn" N e:E;),
        cliff!("else without levels", ["", "if a if b x; else ", "y;"], 7,
            S: u32 -> "if" N s:S | "if" N l:S "else" r:S => { l ^ r } | N ';' => { 1 };),
        cliff!("statements as operators", ["", "if a then b; ", "a"], 5,
            E: u32 -> #[right] l:E ';' r:E => { l ^ r } | #[right] "if" l:E "then" r:E => { l ^ r }
                | "if" l:E "then" m:E "else" r:E => { l ^ m ^ r } | N => { 1 };),
    ]
}

pub fn without_levels() -> Vec<Cliff> {
    vec![
        cliff!("a run in a recursion through two rules", ["", "a ", ""], 1,
            L: u32 -> Text Rest => { 1 }; Rest -> L | (); Text -> N+;),
        cliff!("a run in three nested recursions", ["", "a ", ""], 1,
            A: u32 -> B A => { 1 } | B => { 1 }; B -> C B | C; C -> N C | N;),
        cliff!("a run in a recursion below another rule", ["", "a ", ""], 1,
            S: u32 -> Text L => { 1 }; L -> Text L | (); Text -> N+;),
        cliff!("operands in a group", ["", "a + ", "a"], 2,
            E: u32 -> (E '+')+ e:E | N => { 1 };),
        cliff!("operands by another name", ["", "a + ", "a"], 2,
            E: u32 -> l:Left '+' r:E => { l ^ r } | N => { 1 }; Left: u32 -> E;),
        cliff!("else if under an if", ["if a ", "if b x; else ", "y;"], 5,
            S: u32 -> "if" N s:S ("else" S)? | N ';' => { 1 };),
    ]
}

/// The rules of ML, around an input.
macro_rules! ml {
    ($title:literal, $parts:expr, $tokens:literal) => {
        cliff!($title, $parts, $tokens,
            E: u32 -> #[right] "let" N '=' l:E "in" r:E => { l ^ r } | "fun" N "->" e:E
                | "match" e:E "with" Arm+
                | #[right] l:E ';' r:E => { l ^ r }
                | #[right] "if" l:E "then" r:E ("else" E)? => { l ^ r }
                | #[left] e:E (',' E)+
                | #[nonassoc] l:E ('=' | '<') r:E => { l ^ r }
                | #[right] l:E "::" r:E => { l ^ r }
                | #[left] l:E ('+' | '-') r:E => { l ^ r }
                | #[right] '-' E
                | #[left] l:E r:E => { l ^ r }
                | '(' E ')' | N => { 1 };
            Arm: u32 -> '|' N "->" e:E;)
    };
}

macro_rules! sql {
    ($title:literal, $parts:expr, $tokens:literal) => {
        cliff!($title, $parts, $tokens,
            E: u32 -> #[left] l:E "or" r:E => { l ^ r }
                | #[left] l:E "and" r:E => { l ^ r }
                | #[right] "not" E
                | #[nonassoc] l:E ('=' | '<') r:E => { l ^ r } | e:E "is" "not"? "null"
                | l:E "not"? "between" m:E "and" r:E => { l ^ m ^ r }
                | l:E "not"? "like" r:E ("escape" E)? => { l ^ r }
                | e:E "not"? "in" '(' E+ % ',' ')'
                | #[left] l:E ('+' | '-') r:E => { l ^ r }
                | "case" ("when" E "then" E)+ ("else" E)? "end" => { 1 }
                | '(' E ')' | N => { 1 };)
    };
}

macro_rules! c {
    ($title:literal, $parts:expr, $tokens:literal) => {
        cliff!($title, $parts, $tokens,
            E: u32 -> #[left] l:E ',' r:E => { l ^ r }
                | #[right] l:E '=' r:E => { l ^ r }
                | #[right] l:E '?' m:E ':' r:E => { l ^ m ^ r }
                | #[left] l:E '&' r:E => { l ^ r }
                | #[left] l:E ('+' | '-') r:E => { l ^ r }
                | #[left] l:E '*' r:E => { l ^ r }
                | #[right] ('-' | '*' | '&' | "++") E | '(' Type ')' e:E
                | #[left] E "++" | e:E '(' E* % ',' ')' | e:E '[' E ']'
                | '(' E ')' | N => { 1 };
            Type -> (N | "int") '*'*;)
    };
}

macro_rules! rust {
    ($title:literal, $parts:expr, $tokens:literal) => {
        cliff!($title, $parts, $tokens,
            E: u32 -> #[right] "return" E? => { 1 } | '|' N* % ',' '|' e:E
                | #[nonassoc] E? ".." E? => { 1 }
                | #[left] l:E '|' r:E => { l ^ r }
                | #[left] l:E ('+' | '-') r:E => { l ^ r }
                | #[left] e:E "as" N
                | #[right] ('-' | '&') E
                | #[left] E '?' | e:E '.' N | e:E '(' E* % ',' ','? ')'
                | '(' E ')' | N => { 1 };)
    };
}

pub fn languages() -> Vec<Cliff> {
    vec![
        ml!("ML: a chain of let", ["", "let x = f a - b in ", "x"], 8),
        ml!("ML: nested match", ["", "match a with | p -> b | q -> ", "x"], 10),
        ml!("ML: tuples of applications", ["", "f a b, ", "x"], 4),
        ml!("ML: statements", ["", "if a < b then f x; ", "x"], 8),
        sql!("SQL: ranges and patterns", ["", "a not between b and c and d like e and ", "a"], 11),
        sql!("SQL: cases", ["case ", "when a is not null or not b in (c, d) then e ", "end"], 16),
        c!("C: arguments beside the comma operator", ["f(", "a = b, ", "a)"], 4),
        c!("C: casts and parentheses", ["", "(int) -a * (a + b) - (t) *p & ", "a"], 18),
        c!("C: a chain of conditionals", ["", "a ? b, c : ", "a"], 6),
        rust!("Rust: closures and returns", ["", "|x| a | return - ", "a"], 7),
        rust!("Rust: methods and ranges", ["a", ".f(..b, c.., -d..e,)?", ""], 16),
        cliff!("Lua: statements without separators", ["", "a = b .. f(x) f(y) g 'z' ", ""], 14,
            Block: usize -> all:Statement* => { all.len() };
            Statement: u32 -> N '=' e:E | Call;
            Call: u32 -> p:Prefix ('(' E* % ',' ')' | Text);
            Prefix: u32 -> N => { 1 } | Call | '(' E ')';
            E: u32 -> #[right] l:E ".." r:E => { l ^ r } | #[right] '-' E | Prefix | Text => { 1 };
            #[token] Text -> '\'' ~'\'';),
        cliff!("Lua: calls that could start a statement", ["a = f", "(x)", ""], 3,
            Block: usize -> all:Statement* => { all.len() };
            Statement: u32 -> N '=' e:E | Call;
            Call: u32 -> p:Prefix '(' E* % ',' ')';
            Prefix: u32 -> N => { 1 } | Call | '(' E ')';
            E: u32 -> #[right] l:E ".." r:E => { l ^ r } | Prefix;),
    ]
}
