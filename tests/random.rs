//! Random grammars through the real macro, against the oracle.

#[path = "../grammar-codegen/tests/oracle/mod.rs"]
mod oracle;

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Error, grammar};
use oracle::trees::{Tree, Trees};
use oracle::{Verdict, all_inputs, observed};

type Check = fn(&str) -> Result<(), Error>;

/// One grammar's generated functions.
struct Case {
    seed: u64,
    text: &'static str,
    recognize: [fn(&str) -> bool; 2],
    check: [Check; 2],
    parse: fn(&str) -> Option<Tree>,
}

/// Each grammar with its seed, on CYK and on the engine that the macro picks.
macro_rules! cases {
    ($($seed:literal { $($rules:tt)* })*) => {
        [$({
            grammar! { #[allow(unproductive, unreachable, duplicate, cycle, parentheses)] #[engine(cyk)] mod cyk; $($rules)* }
            grammar! { #[allow(unproductive, unreachable, duplicate, cycle, parentheses)] mod fastest; $($rules)* }
            Case {
                seed: $seed,
                text: stringify!($($rules)*),
                recognize: [cyk::recognize, fastest::recognize],
                check: [cyk::check, fastest::check],
                parse: |input| Some(observed::tree(input, fastest::parse(input).checked(&fastest::GRAMMAR).ok()?.root(), |rule| rule as usize)),
            }
        }),*]
    };
}

#[rustfmt::skip]
const CASES: &[Case] = &cases! {
    3 { R0 -> R0 R0 "c" | "c" "c" R1 | "c" | R2 R1; R1 -> "a" R0; R2 -> R2 | "a" R2 R1; }
    40 { R0 -> !'a' "c" "a" "b" | R1 R1 R0; R1 -> "b" "ab" "a" R0 | "a" R0; }
    47 { R0 -> (R0 R0 | ()) R1 | ((() | R1) !'a'* | (()){1,2}); R1 -> "a" R1 | "c" (R0 R0 | ()); }
    50 { R0 -> "c" | "c" "ab" (R0 (() | ()))* | (R0 "ab"){2,}; R1 -> "é" R0 R1; }
    71 { R0 -> "é" R0 | R0 R1 | R0 | (); R1 -> "a" | R1 R1 | R0 R0 R1 | R0 "a"; }
    87 { R0 -> R1 "a" "b" | R2 "b" "c"; R1 -> R1 "b" | "b" "c" | "a" R1; R2 -> "b" R0 | "a" R2; }
    90 { R0 -> "a" "c" | R2 "b" | (); R1 -> R2 !'a' R0 R1; R2 -> R2 R2 | "c" "b" "c"; }
    94 { R0 -> "a" "é" | "b" | R1; R1 -> R1 "b" | "b" R0 "a" R0 | 'a'..='b' "a" "b" "b"; }
    96 { R0 -> "a" "a" "ab" R1 | (() | R0 (()){2,}) ("c" "c" | "c" R0) R1 | R1 "b"; R1 -> "b"; }
    100 { R0 -> 'a'..='b' "a" "c" R1; R1 -> () | R1 !'a' | "b" R1 R0; }
    102 { R0 -> "b" | R1 | R1 "b" "a" | R0 R1 "a" R0; R1 -> "c" | R1 R0 | "ab"; }
    112 { R0 -> R2; R1 -> R2 | R2 R1 | R0 R2 "é" "b"; R2 -> "é" | R2 R1 | () | "a" "c"; }
    124 { R0 -> "a" | "c"+ R0 "b" | R0 R0; R1 -> R0 R0 | R0 R1; }
    125 { R0 -> "b" R1; R1 -> "b" | R1 "b" "a" | R0 R1; }
    127 { R0 -> "c" R0 R0 | R1 R0 | () | R1 R1; R1 -> "a" R1 | "c" R1; }
    130 { R0 -> "c" "c" "a" R1 | "c" "ab"; R1 -> "b" "b" R1 R0 | "c" | "a" "b"; }
    156 { R0 -> 'a'..='b' R2 | "ab" "b" R2 | "c" | R1 "a" R2; R1 -> "b" "c"; R2 -> R2 R0 | "c"; }
    163 { R0 -> R1 "c" | 'a'..='b'; R1 -> "é" | "ab" R0 | R0 "c"; }
    202 { R0 -> R2 "b"; R1 -> R0 R2 R2 | (); R2 -> R2 R2 | R2 "c" | "b" "a" "c" | "b" R1 "b" R0; }
    209 { R0 -> R1 !'a' R0 | "a" | ("c" | !'a' R0) "b" | R1; R1 -> (); }
    235 { R0 -> () | R1; R1 -> R0 R0 "c" | "a" | R1 | R0; }
    265 { R0 -> R0 R0 | "b" | R1 R1 R1; R1 -> R1 R1 !'a' R0 | R0 R0 R1 | () | R1 "b"; }
    281 { R0 -> R0{1,2} ("a" R0)* | R0 | (); R1 -> R0 | R1 | "c" "b" | "é" R0 "c"; }
    289 { R0 -> R1 R0 | () | R1 (R0 (() | ()))* "c"; R1 -> "a" "b"; }
    313 { R0 -> "a" | R1 "b" "é" R0 | "c" R0 | "c" "b"; R1 -> () | R0 | "b" "c"; }
    325 { R0 -> ('a'..='b'* R0)+ R0 | (R1 "c")?; R1 -> (()){1,2}; }
    1986 { R0 -> "é" "c" R1 "b" | "c" 'a'..='b' "ab"; R1 -> "c" R1 "a" R0 | "a" R0 "b"; }
    2058 { R0 -> ("é" R1 | R1) R1 | "c" !'a'; R1 -> "a" R0; }
    2378 { R0 -> "c" | R1; R1 -> "a" R0 | "b" R1 "a"; }
    2938 { R0 -> R3 "a"; R1 -> (); R2 -> R3 | "c" "c" R2 R2 | "a" !'a' "c"; R3 -> "b" R2; }
    2942 { R0 -> () | "b" "c" R0 "ab"; R1 -> "c"; R2 -> "ab" "b" !'a' | R0 | (); R3 -> R2 "b"; }
    2959 { R0 -> "é" "b" | "a" R2 | (); R1 -> "b" | R2 "b" R0; R2 -> R0 R2 R2 "b"; }
    2964 { R0 -> "a" | !'a' "b" | (); R1 -> "c" "c" "b" R1 | "b"; }
    2973 { R0 -> R0 !'a' | ("c"? "a"* | "c"); R1 -> R1; }
    2994 { R0 -> R1 R1 R1 | (); R1 -> "b" R1 | "ab" "é" "c" | (); }
    2997 { R0 -> "c" "b" | "ab" "c" "c" 'a'..='b' | "a" "a"; R1 -> "c" R1 R1 R0 | R0 "b" R0; }
};

#[test]
fn generated_code_agrees_with_the_oracle() {
    for case in CASES {
        let (grammar, rng) =
            (oracle::Grammar::random(case.seed), &mut fastrand::Rng::with_seed(case.seed));
        let squeeze = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(squeeze(case.text), squeeze(&grammar.to_string()), "seed {}", case.seed);

        for input in all_inputs(3)
            .into_iter()
            .chain([5, 9, 20, 63, 64, 65, 130].map(|length| grammar.input(rng, length)))
        {
            let expected = grammar.verdict(&input);
            for (recognize, check) in case.recognize.iter().zip(case.check) {
                assert_eq!(
                    recognize(&input),
                    expected == Verdict::Accept,
                    "{grammar} on {input:?}"
                );
                assert_eq!(
                    observed::verdict(&input, check(&input)),
                    expected,
                    "{grammar} on {input:?}"
                );
            }
            if input.len() <= 5 {
                assert_eq!(
                    (case.parse)(&input),
                    Trees::new(&grammar, &input).chosen(),
                    "{grammar} on {input:?}"
                );
            }
        }
    }
}

#[test]
fn the_dense_kernel_takes_over_from_the_chart() {
    grammar! { R0 -> R1 R2 | R2 R3; R1 -> R2 R1 | a; R2 -> R3 R3 | b; R3 -> R1 R2 | a; }
    let pair = |left, right| {
        oracle::Expr::Sequence(vec![oracle::Expr::Rule(left), oracle::Expr::Rule(right)])
    };
    let text = |text: &str| oracle::Expr::Text(text.into());
    let grammar = oracle::Grammar(vec![
        vec![pair(1, 2), pair(2, 3)],
        vec![pair(2, 1), text("a")],
        vec![pair(3, 3), text("b")],
        vec![pair(1, 2), text("a")],
    ]);
    let mut rng = fastrand::Rng::with_seed(1);
    for (length, last) in [(127, "a"), (127, "b"), (300, "é"), (511, "a"), (511, "b"), (600, "z")]
    {
        let input =
            (0..length).map(|_| if rng.bool() { 'a' } else { 'b' }).collect::<String>() + last;
        assert_eq!(observed::verdict(&input, check(&input)), grammar.verdict(&input), "{input}");
    }
}
