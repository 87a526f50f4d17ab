//! What the programs of the random test share: the actions, and the comparison.

#![allow(dead_code, unused_macros)]

use std::ops::Range;

/// What the actions have made, in order.
pub type Log = Vec<String>;

/// The value of a rule. It has no traits of `std`.
pub struct Shown(String);

#[derive(Debug)]
pub struct Token<'a>(pub &'a str);

/// A way to print any value that an action can bind. A word need not have `Debug`.
pub trait Show {
    fn show(&self) -> String;
}

macro_rules! show {
    ($([$($parameters:tt)*] $type:ty => |$it:pat_param| $text:expr;)*) => {$(
        impl<$($parameters)*> Show for $type {
            fn show(&self) -> String {
                let $it = self;
                $text
            }
        }
    )*};
}

show! {
    [] Shown => |it| it.0.clone();
    [] u8 => |it| it.to_string();
    [] str => |it| format!("{it:?}");
    [] Token<'_> => |it| format!("{it:?}");
    [] Range<usize> => |it| format!("{it:?}");
    [T: Show + ?Sized] &T => |it| T::show(it);
    [T: Show] [T] => |it| format!("[{}]", Vec::from_iter(it.iter().map(T::show)).join(" "));
    [T: Show] Vec<T> => |it| it[..].show();
    [T: Show] Option<T> => |it| it.as_ref().map_or("None".into(), |it| format!("Some({})", it.show()));
    [] () => |()| "()".into();
    [A: Show] (A,) => |(a,)| a.show();
    [A: Show, B: Show] (A, B) => |(a, b)| format!("({} {})", a.show(), b.show());
    [A: Show, B: Show, C: Show] (A, B, C) => |(a, b, c)| (a, (b, c)).show();
    [A: Show, B: Show, C: Show, D: Show] (A, B, C, D) => |(a, b, c, d)| (a, b, (c, d)).show();
    [A: Show, B: Show, C: Show, D: Show, E: Show] (A, B, C, D, E) => |(a, b, c, d, e)| (a, b, c, (d, e)).show();
    [A: Show, B: Show, C: Show, D: Show, E: Show, F: Show] (A, B, C, D, E, F) => |(a, b, c, d, e, f)| (a, b, c, d, (e, f)).show();
}

pub fn note(log: &mut Log, alternative: &str, parts: &dyn Show) -> Shown {
    log.push(format!("<{alternative} {}>", parts.show()));
    Shown(log[log.len() - 1].clone())
}

pub fn number(log: &mut Log, text: impl AsRef<[u8]>) -> Result<u8, std::num::ParseIntError> {
    log.push(String::from_utf8_lossy(text.as_ref()).into());
    log[log.len() - 1].parse()
}

pub fn nodes<R: Copy + std::fmt::Debug, I: grammar::Input + ?Sized>(
    tree: &grammar::Tree<'_, R, I>,
) -> String {
    let spans = tree.nodes().map(|node| (node.rule(), node.alternative(), node.span()));
    format!("{tree} {:?}", Vec::from_iter(spans))
}

/// All that the calls of `$module` say of `$input`.
macro_rules! observe {
    ($module:ident, $input:expr $(, $recover:ident)?) => {{
        let (input, log) = ($input, &mut Log::new());
        let built = $module::Parser::new().build(input, log).map(|value| value.show());
        let calls = ($module::recognize(input), $module::check(input), $module::parse(input).map(|it| nodes(&it)));
        format!("{calls:?}\n{built:?}\n{log:?}") $(+ &{
            let log = &mut Log::new();
            let (value, errors) = $module::$recover::Parser::new().build(input, log);
            format!("\n{} {errors:?} {log:?}", value.show())
        })?
    }};
}

/// Holds the generated parser to the tables on each of `inputs`. It prints whether there is one, and how many of
/// the inputs are sentences.
pub fn compare(seed: u64, explanation: &str, inputs: &[&str], observe: fn(&str) -> [String; 2]) {
    let mut sentences = 0;
    for input in inputs {
        let [generated, tables] = observe(input);
        assert!(
            generated == tables,
            "seed {seed} on {input:?}:\n{generated}\nand on the tables:\n{tables}"
        );
        sentences += usize::from(generated.starts_with("(true"));
    }
    println!("{} {sentences}", explanation.contains("The parser is generated"));
}
