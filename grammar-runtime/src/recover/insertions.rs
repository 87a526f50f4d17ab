//! What a repair may put in, and how much it would rather not.

use crate::input::fixed_text;
use alloc::vec::Vec;
use grammar_tables::{Alphabet, Class, Kind, Network};

/// From the likeliest to have been left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A token that ends or separates.
    Punctuation,
    /// A token without fixed text, such as a name. To insert one guesses less than a keyword would.
    MadeUp,
    Fixed,
    /// A token that would have to be closed, which may only show much later.
    Opener,
}

pub(super) struct Insertions {
    /// For each class: its rank, unless it never stands in an input.
    ranks: Vec<Option<Rank>>,
    /// The classes, from the lowest rank up.
    pub in_order: Vec<(Rank, Class)>,
}

impl Insertions {
    pub(super) fn new(network: &Network, alphabet: &'static Alphabet) -> Self {
        let scanning = alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref());
        let layout = scanning.and_then(|it| it.indentation);
        let starts_rule =
            |class| network.calls.items.iter().any(|it| network.sets.contains(it.first, class));
        let rank = |class: Class| {
            let is_unnamed = class == Class::OTHER && alphabet.kind == Kind::Lexed;
            (class >= Class::OTHER && !is_unnamed).then_some(())?;
            Some(match fixed_text(alphabet, class) {
                _ if layout.is_some_and(|it| it.indent == class) => Rank::Opener,
                None => Rank::MadeUp,
                Some(b"" | b";" | b"," | b":" | b")" | b"]" | b"}") => Rank::Punctuation,
                Some([.., b'(' | b'[' | b'{']) => Rank::Opener,
                // The name of a token of the user's says nothing, but whether it starts a rule does.
                Some(_) if alphabet.kind == Kind::Tokens && !starts_rule(class) => {
                    Rank::Punctuation
                }
                Some(_) => Rank::Fixed,
            })
        };
        let ranks = (0..alphabet.classes).map(Class::new).map(rank).collect::<Vec<_>>();
        let is_wanted = |class: &Class| scanning.is_none_or(|it| it.end_of_input != Some(*class));
        let of_rank = |rank| {
            let classes = (0..ranks.len()).map(Class::new).filter(is_wanted);
            classes
                .filter(|it| ranks[it.index()] == Some(rank))
                .map(|it| (rank, it))
                .collect::<Vec<_>>()
        };
        let in_order =
            [Rank::Punctuation, Rank::MadeUp, Rank::Fixed, Rank::Opener].map(of_rank).concat();
        Self { ranks, in_order }
    }

    pub(super) fn rank(&self, class: Class) -> Option<Rank> {
        self.ranks[class.index()]
    }
}
