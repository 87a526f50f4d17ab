//! The subject of a `match` and the patterns of its arms.

use crate::base::ranges::RangeSet;
use crate::generate::flowgraph::{Arm, Subject};
use crate::generate::letters::Letters;
use grammar_tables::Class;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The runtime's `Letters` gives this at the end, and after it, the classes of the characters that it decodes.
const END: u32 = 0x100;

/// What to match on, and for each of `arms`, the values of that which lead there. With `letters`, the code looks at
/// bytes, not at their classes.
pub fn scrutinee(
    subject: Subject,
    arms: &[Arm],
    letters: Option<&Letters>,
) -> (TokenStream, Vec<RangeSet>) {
    let as_they_are = || arms.iter().map(|arm| arm.values.clone()).collect();
    let letters = match (subject, letters) {
        (Subject::Goal, _) => return (quote!(goal), as_they_are()),
        (Subject::Symbol, None) => return (quote!(input.symbol()), as_they_are()),
        (Subject::Symbol, Some(letters)) => letters,
    };
    let decodes = !arms.iter().all(|arm| letters.needs_no_decoding(&arm.values));
    let values = |Arm { values: classes, .. }: &Arm| {
        let wide = letters.wide_classes(classes);
        let past_bytes = wide
            .values()
            .filter(|_| decodes)
            .chain(classes.contains(Class::END.0).then_some(Class::END.0));
        let bytes = if decodes { letters.single_bytes(classes) } else { letters.bytes(classes) };
        bytes.union(&past_bytes.map(|class| END + class).collect())
    };
    let scrutinee = if decodes { quote!(input.decoded(&ALPHABET)) } else { quote!(input.symbol()) };
    (scrutinee, arms.iter().map(values).collect())
}

/// The pattern that matches `values`, of which there are some.
pub fn pattern(values: &RangeSet) -> TokenStream {
    let ranges = values.ranges().iter().map(|range| {
        let [first, last] = [*range.start(), *range.end()].map(Literal::u32_unsuffixed);
        if range.start() == range.end() { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// Whether an arm for these `bytes`, among so many `arms`, is likely to be taken often: letters, or white space.
/// Rustc would make a jump table of its pattern, and the CPU foresees a plain branch better.
pub fn is_common(bytes: &RangeSet, arms: usize) -> bool {
    const ALPHABET: usize = 26;
    const FEW: usize = 3;
    let is_likely = bytes.values().count() >= ALPHABET || bytes.contains(b' '.into());
    is_likely && bytes.values().all(|it| it < END) && bytes.ranges().len().max(arms) > FEW
}

/// The pattern that matches `bytes` by a table.
pub fn lookup(bytes: &RangeSet) -> TokenStream {
    let table =
        Literal::byte_string(&Vec::from_iter((0..=END).map(|it| u8::from(bytes.contains(it)))));
    quote!(symbol if Letters::is_among(symbol, #table))
}
