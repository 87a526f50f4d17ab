//! The map from a grammar's symbols to their classes.

use crate::array::{Array, Lists, Record, Strings, record};
use crate::byte_set::ByteSet;
use crate::hash::mix;
use crate::index::Class;
use crate::lexer::Lexer;
use alloc::vec;

const PAST_ASCII: u32 = 0x80;

/// What a symbol of the input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Bytes,
    Words,
    Tokens,
    /// A token that a lexer cuts out of text or bytes.
    Lexed,
}

impl Kind {
    /// Whether a symbol is a byte or a character.
    pub fn is_made_of_bytes(self) -> bool {
        matches!(self, Self::Text | Self::Bytes)
    }
}

record! {
    /// The characters or bytes from `first` up to the next interval.
    pub struct Interval {
        pub first: u32,
        pub class: Class,
    }
}

/// The classes of the values below 256, which are looked up without a search.
pub type LowClasses = [u16; 256];

/// The classes of one grammar.
pub struct Alphabet {
    pub kind: Kind,
    pub classes: usize,
    /// Text and bytes: every value, in order.
    pub intervals: Array<Interval>,
    pub low: LowClasses,
    /// Text: the class of all characters past ASCII, if they share one.
    pub beyond_ascii: Option<Class>,
    /// Words and tokens: the spelling of each class from [`Class::NAMED`] on.
    pub names: Strings,
    /// What a message calls each of the `names`, if the input is the user's tokens or the lexer is
    /// ANTLR's.
    pub message_labels: Strings,
    /// Words: the classes from this one on match their name in any ASCII case.
    pub any_case: Class,
    /// Words: a hash table of the classes.
    pub slots: Array<Option<Class>>,
    /// What sets show in place of several classes, such as `char::is_alphabetic`, and those classes.
    /// Under a lexer, each terminal and token rule is one.
    pub group_names: Strings,
    pub groups: Lists<Class>,
    /// If there is a lexer, `intervals` and `low` hold classes of characters or bytes, which only
    /// it uses.
    pub lexer: Option<Lexer>,
}

impl Alphabet {
    /// An alphabet of characters or bytes.
    pub fn of_values(kind: Kind, classes: usize, intervals: Array<Interval>) -> Self {
        let mut alphabet = Self { classes, intervals, ..Self::of_names(kind, &[], 0) };
        alphabet.low = core::array::from_fn(|value| alphabet.search(value as u32).0 as u16);
        let class = alphabet.search(PAST_ASCII);
        let is_uniform =
            alphabet.intervals.iter().all(|it| it.first < PAST_ASCII || it.class == class);
        alphabet.beyond_ascii = is_uniform.then_some(class);
        alphabet
    }

    /// An alphabet of words or tokens. The names after the first `exact` match in any case.
    pub fn of_names(kind: Kind, names: &[&str], exact: usize) -> Self {
        let mut slots = vec![None; (names.len() * 2 + 1).next_power_of_two()];
        let mask = slots.len() - 1;
        // Spellings of one word share a hash, and the exact ones come first in its chain.
        for (index, name) in names.iter().enumerate() {
            let mut at = hash_ignoring_case(name) & mask;
            while slots[at].is_some() {
                at = (at + 1) & mask;
            }
            slots[at] = Some(Class::new(Class::NAMED.index() + index));
        }
        Self {
            kind,
            classes: Class::NAMED.index() + names.len(),
            intervals: Array::new(&[]),
            low: [0; 256],
            beyond_ascii: None,
            names: names.iter().collect(),
            message_labels: [""; 0].into_iter().collect(),
            any_case: Class::new(Class::NAMED.index() + exact),
            slots: slots.into_iter().collect(),
            group_names: [""; 0].into_iter().collect(),
            groups: [[]; 0].into_iter().collect(),
            lexer: None,
        }
    }

    /// Whether the input is `str`.
    pub fn is_over_text(&self) -> bool {
        self.lexer.as_ref().map_or(self.kind == Kind::Text, |lexer| lexer.is_over_text)
    }

    #[inline]
    pub fn lexer(&self) -> &Lexer {
        self.lexer.as_ref().expect("tokens are only cut by a lexer")
    }

    #[inline]
    pub fn class_of_byte(&self, byte: u8) -> Class {
        Class(self.low[usize::from(byte)].into())
    }

    /// The class of a character or byte.
    pub fn search(&self, value: u32) -> Class {
        let intervals = self.intervals.packed();
        let after = intervals.partition_point(|it| Interval::unpack(it).first <= value);
        self.intervals.get(after - 1).class
    }

    /// The bytes of the classes for which `holds` is true. Of text it takes all characters past
    /// ASCII or none, so a run never ends inside one.
    pub fn bytes_of(&self, holds: impl Fn(Class) -> bool) -> ByteSet {
        let mut beyond_ascii = self.intervals.iter().filter(|it| it.first > PAST_ASCII);
        let takes_wide = holds(self.search(PAST_ASCII)) && beyond_ascii.all(|it| holds(it.class));
        let mut set = ByteSet::default();
        for byte in 0..=u8::MAX {
            let is_wide = self.kind == Kind::Text && !byte.is_ascii();
            let is_member = if is_wide { takes_wide } else { holds(self.class_of_byte(byte)) };
            if is_member {
                set.insert(byte);
            }
        }
        set
    }

    #[inline]
    pub fn class_of_word(&self, word: &str) -> Class {
        let mask = self.slots.len() - 1;
        let mut at = hash_ignoring_case(word) & mask;
        while let Some(class) = self.slots.get(at) {
            let name = self.name(class);
            if name == word || (class >= self.any_case && name.eq_ignore_ascii_case(word)) {
                return class;
            }
            at = (at + 1) & mask;
        }
        Class::OTHER
    }

    #[inline]
    pub fn name(&self, class: Class) -> &str {
        self.names.get(class.index() - Class::NAMED.index())
    }

    /// What a message calls the terminal that is `written` so.
    pub fn message_label<'a>(&'a self, written: &'a str) -> &'a str {
        let class = if self.message_labels.text.is_empty() {
            Class::OTHER
        } else {
            self.class_of_word(written)
        };
        class
            .index()
            .checked_sub(Class::NAMED.index())
            .map_or(written, |it| self.message_labels.get(it))
    }
}

#[inline]
fn hash_ignoring_case(word: &str) -> usize {
    let sum = word.bytes().fold(0u64, |sum, byte| sum.wrapping_mul(33) ^ u64::from(byte | 0x20));
    (mix(0, sum) >> 32) as usize
}
