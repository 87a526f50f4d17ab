//! A type for each kind of index.

/// Declares an index newtype that tables can store.
#[macro_export]
macro_rules! index {
    ($($(#[$doc:meta])* $vis:vis struct $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis struct $name(pub u32);

        #[allow(dead_code)]
        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::Word for $name {
            #[inline]
            fn from_word(word: u32) -> Self {
                Self(word)
            }

            fn to_word(self) -> u32 {
                self.0
            }
        }
    )*};
}

index! {
    /// All the symbols that a grammar does not tell apart.
    pub struct Class;
    /// A state of a [`Network`](crate::Network).
    pub struct StateId;
    /// A nonterminal.
    pub struct RuleId;
    /// An alternative, numbered through the whole grammar.
    pub struct AltId;
    /// What a node shows of its alternative, in [`Outlines`](crate::Outlines).
    pub struct OutlineId;
    /// A set of classes in a [`ClassSets`](crate::ClassSets).
    pub struct SetId;
    /// The code that makes the value of an alternative.
    pub struct ActionId;
    /// What a child is to an action: a class of symbols or, past those, a rule or a terminal.
    pub struct Tag;
}

impl Tag {
    /// There is no further child.
    pub const END: Self = Self(Class::END.0);
    pub const OVERLAP: Self = Self(Class::OVERLAP.0);
}

impl Class {
    /// The end of the input. In a FIRST set, the empty string.
    pub const END: Self = Self(0);
    /// A token that matches several patterns. No set holds it, so only an engine that asks for
    /// the token's own classes can go on.
    pub const OVERLAP: Self = Self(1);
    /// The symbols that no terminal names.
    pub const OTHER: Self = Self(2);
    /// The first class that a terminal names.
    pub const NAMED: Self = Self(3);
}
