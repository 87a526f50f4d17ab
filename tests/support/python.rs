//! Python 3.11, as far as `ast.parse` checks it, but for the inside of strings.

grammar::grammar! {
    #[skip(Space)]
    #[recover]
    #[indent(Newline, Indent, Dedent)]
    pub mod python;

    File -> Statement*;
    Block -> Line | Newline Indent Statement+ Dedent;
    Line -> Simple+ %% ';' Newline;
    Else -> "else" ':' Block;
    Finally -> "finally" ':' Block;

    #[label("a statement")]
    Statement
        -> Line
         | "if" Named ':' Block ("elif" Named ':' Block)* Else?
         | "while" Named ':' Block Else?
         | "async"? "for" Targets "in" Expressions ':' Block Else?
         | "async"? "with" (WithItem+ % ',' | '(' WithItem+ % ',' ','? ')') ':' Block
         | "try" ':' Block (Finally | (Except+ | ExceptGroup+) Else? Finally?)
         | Decorator* "async"? "def" Name '(' Parameters? ')' ("->" Expression)? ':' Block
         | Decorator* "class" Name ('(' Arguments? ')')? ':' Block
         | "match" Subject ':' Newline Indent Case+ Dedent;
    Decorator -> '@' Named Newline;
    WithItem -> Expression ("as" Target)?;
    Except -> "except" (Expression ("as" Name)?)? ':' Block;
    ExceptGroup -> "except" '*' Expression ("as" Name)? ':' Block;

    Simple
        -> (Targets '=')* Value
         | Place ':' Expression ('=' Value)?
         | Place ("+=" | "-=" | "*=" | "@=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" | "//=") Value
         | "return" Expressions?
         | "raise" (Expression ("from" Expression)?)?
         | "assert" Expression (',' Expression)?
         | "del" Deleted+ % ',' ','?
         | ("global" | "nonlocal") Name+ % ','
         | "import" (Dotted ("as" Name)?)+ % ','
         | "from" (('.' | "...")* Dotted | ('.' | "...")+) "import" ('*' | Imported+ % ',' | '(' Imported+ % ',' ','? ')')
         | "pass" | "break" | "continue";
    Value -> Yield | Expressions;
    Dotted -> Name+ % '.';
    Imported -> Name ("as" Name)?;

    Place -> Name | Primary '.' Name | Primary '[' Slices ']' | '(' Place ')';
    Targets -> Target+ % ',' ','?;
    Target -> '*'? (Name | Primary '.' Name | Primary '[' Slices ']' | '(' Targets? ')' | '[' Targets? ']');
    Deleted -> Name | Primary '.' Name | Primary '[' Slices ']'
             | '(' (Deleted+ % ',' ','?)? ')' | '[' (Deleted+ % ',' ','?)? ']';

    Parameters -> (Positional ',')? Rest | Positional ','?;
    Positional -> Plain+ % ',' (',' '/' (',' Plain)*)? (',' Default)* | (Plain ',')* Default+ % ',' (',' '/' (',' Default)*)?;
    Rest -> '*' (Name (':' Starred)? | ',' (Plain | Default)) (',' (Plain | Default))* (',' "**" Plain)? ','? | "**" Plain ','?;
    Plain -> Name (':' Expression)?;
    Default -> Plain '=' Expression;
    LambdaParameters -> (('*' | "**")? Name | Name '=' Expression | '*' | '/')+ % ',' ','?;

    Subject -> Named | Item ',' (Item+ % ',' ','?)?;
    Case -> "case" (Pattern | Element ',' (Element+ % ',' ','?)?) ("if" Named)? ':' Block;
    Pattern -> Closed+ % '|' ("as" Name)?;
    Element -> Pattern | '*' Name;
    Closed
        -> Constant | Dotted ('(' ((Name '=')? Pattern)* % ',' ','? ')')?
         | '(' (Element+ % ',' ','?)? ')' | '[' (Element+ % ',' ','?)? ']'
         | '{' (((Constant | Dotted) ':' Pattern | "**" Name)+ % ',' ','?)? '}';
    Constant -> '-'? Number (('+' | '-') Number)? | Text+ | Bytes+ | "None" | "True" | "False";

    Expressions -> Starred+ % ',' ','?;
    Starred -> '*' Arithmetic | Expression;
    Item -> '*' Arithmetic | Named;
    Named -> Name ":=" Expression | Expression;
    Yield -> "yield" ("from" Expression | Expressions?);
    #[label("an expression")]
    Expression -> Logic ("if" Logic "else" Expression)? | "lambda" LambdaParameters? ':' Expression;
    Logic
        -> #[left] Logic "or" Logic
         | #[left] Logic "and" Logic
         | #[right] "not" Logic
         | Arithmetic+ % ("==" | "!=" | '<' | "<=" | '>' | ">=" | "not"? "in" | "is" "not"?);
    Arithmetic
        -> #[left] Arithmetic '|' Arithmetic
         | #[left] Arithmetic '^' Arithmetic
         | #[left] Arithmetic '&' Arithmetic
         | #[left] Arithmetic ("<<" | ">>") Arithmetic
         | #[left] Arithmetic ('+' | '-') Arithmetic
         | #[left] Arithmetic ('*' | '/' | "//" | '%' | '@') Arithmetic
         | #[right] ('+' | '-' | '~') Arithmetic
         | #[right] Arithmetic "**" Arithmetic
         | "await"? Primary;
    Primary
        -> Primary '.' Name | Primary '(' (Arguments | Named Clause+)? ')' | Primary '[' Slices ']'
         | Name | Number | Text+ | Bytes+ | "None" | "True" | "False" | "..."
         | '(' (Yield | Named Clause* | Item ',' (Item+ % ',' ','?)?)? ')'
         | '[' (Named Clause+ | Item+ % ',' ','?)? ']'
         | '{' (Named Clause+ | Item+ % ',' ','? | Pair Clause+ | (Pair | "**" Arithmetic)+ % ',' ','?)? '}';
    Pair -> Expression ':' Expression;
    Clause -> "async"? "for" Targets "in" Logic ("if" Logic)*;
    Slices -> (Named | '*' Expression | Expression? ':' Expression? (':' Expression?)?)+ % ',' ','?;
    Arguments -> ((Named | '*' Expression)+ % ',' (',' Keywords)? | Keywords) ','?;
    Keywords -> Keyword (',' (Keyword | '*' Expression))* (',' Spread)? | Spread;
    Spread -> "**" Expression (',' (Keyword | "**" Expression))*;
    Keyword -> Name '=' Expression;
    Name -> Word | "match" | "case";

    #[token] Word -> (char::is_xid_start | '_') char::is_xid_continue*;
    #[token] Number
        -> '1'..='9' ('_'? '0'..='9')* | '0' ('_'? '0')*
         | "0x"i ('_'? char::is_ascii_hexdigit)+ | "0o"i ('_'? '0'..='7')+ | "0b"i ('_'? ('0' | '1'))+
         | (Digits '.' Digits? | '.' Digits) Exponent? "j"i? | Digits (Exponent "j"i? | "j"i);
    Digits -> '0'..='9' ('_'? '0'..='9')*;
    Exponent -> "e"i ('+' | '-')? Digits;
    #[token] Text -> ("r"i | "u"i | "f"i | "fr"i | "rf"i)? Quoted;
    #[token] Bytes -> ("b"i | "br"i | "rb"i) Quoted;
    Quoted
        -> '"' (!('"' | '\\' | '\n' | '\r') | Escape)+ '"' | "\"\"" !>> '"'
         | '\'' (!('\'' | '\\' | '\n' | '\r') | Escape)+ '\'' | "''" !>> '\''
         | "\"\"\"" ('"'{0,2} (!('"' | '\\') | Escape))* "\"\"\""
         | "'''" ('\''{0,2} (!('\'' | '\\') | Escape))* "'''";
    Escape -> '\\' (_ | "\r\n");
    Space -> ' ' | '\t' | '\x0c' | '#' !('\n' | '\r')* | '\\' ('\n' | '\r' | "\r\n");
}

/// What `script` prints, if Python 3.11 is installed.
pub fn run(script: &str) -> Option<String> {
    let output = std::process::Command::new("python3.11")
        .args(["-W", "ignore", "-c", script])
        .output()
        .ok()?;
    output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
}

/// Python that has the text of each top-level file of its library in `files`.
pub const LIBRARY: &str = "
import ast, glob, json, os, tokenize
files = [tokenize.open(it).read() for it in sorted(glob.glob(os.path.dirname(os.__file__) + '/*.py'))]
";
