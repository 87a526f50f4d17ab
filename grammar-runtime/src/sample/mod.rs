//! Random sentences of about a given length.
//!
//! A [`walk`] may miss the length, so the nearest of a few counts. Where tokens run together so
//! often that no walk gets through, a [`search`] finds a short sentence.

mod graph;
mod letters;
mod sampler;
mod seams;
mod search;
mod trial;
mod walk;

use alloc::{string::String, vec::Vec};
use grammar_tables::{Alphabet, Class, Network};
use letters::Dice;
pub(crate) use sampler::Sampler;
use seams::{Joiner, Seams};
use trial::Trial;

/// The most walks for one sample that find a sentence, and the most in all.
const FINDS: usize = 8;
const WALKS: usize = 200;
/// One walk in so many lets a long word or list take all the length, so that nothing is left out.
const FLAT_WALKS: u64 = 8;
/// A sample may miss its length by one part in so many.
const TOLERANCE: usize = 8;

/// What a sentence of a grammar is made into.
pub trait Sample {
    fn spell(values: Vec<u32>, alphabet: &'static Alphabet) -> Self;
}

impl Sample for String {
    fn spell(values: Vec<u32>, _: &Alphabet) -> Self {
        values.into_iter().filter_map(char::from_u32).collect()
    }
}

impl Sample for Vec<u8> {
    fn spell(values: Vec<u32>, _: &Alphabet) -> Self {
        values.into_iter().map(|byte| byte as u8).collect()
    }
}

impl Sample for Vec<&'static str> {
    fn spell(values: Vec<u32>, alphabet: &'static Alphabet) -> Self {
        values.into_iter().filter_map(|class| letters::word(alphabet, Class(class))).collect()
    }
}

impl Sampler {
    /// The values of the symbols of a sentence, unless none is found.
    pub(crate) fn sample(&self, seed: u64, length: usize) -> Option<Vec<u32>> {
        const TRIVIA: u64 = 32;
        let (dice, alphabet) = (&mut Dice(seed), self.alphabet);
        let mut seams = Seams { alphabet, trivia: Vec::new() };
        // Three pieces of trivia in four are as short as can be.
        let trivia_length = |number: u64| if number % 4 == 3 { number / 2 } else { 0 };
        let trivia = (0..TRIVIA).filter_map(|number| {
            self.walk(self.graph.trivia?, trivia_length(number), false, &mut seams, dice)
        });
        let trivia = trivia.collect::<Vec<_>>();
        match alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref()) {
            Some(it) => {
                self.nearest(length, &mut Trial::new(self.network, alphabet, it, trivia), dice)
            }
            None => self
                .nearest(length, &mut Seams { alphabet, trivia }, dice)
                .or_else(|| self.search(dice)),
        }
    }

    /// The sentence of a few walks that is nearest to `length`.
    fn nearest(
        &self,
        length: usize,
        joiner: &mut impl Joiner,
        dice: &mut Dice,
    ) -> Option<Vec<u32>> {
        let mut found = Vec::new();
        let miss = |sample: &Vec<u32>| sample.len().abs_diff(length);
        let mut wanted = length as u64;
        for walk in 0..WALKS {
            // Nesting may be what made the last one miss, as in a rule that derives itself.
            let is_flat = dice.one_in(FLAT_WALKS) || found.len() % 2 == 1;
            match self.walk(Network::ROOT, wanted, !is_flat, joiner, dice) {
                Some(sample) if miss(&sample) <= length / TOLERANCE => return Some(sample),
                Some(sample) => found.push(sample),
                // The lexer may allow only shorter sentences, or only longer ones.
                None => wanted = (wanted / 2).max(dice.up_to(walk as u64)),
            }
            if found.len() == FINDS {
                break;
            }
        }
        found.into_iter().min_by_key(miss)
    }
}
