//! Mistakes of one token.

use fastrand::Rng;
use std::ops::Range;

/// Mistakes have at least so many tokens between them.
const APART: usize = 15;

/// A sentence, and where its tokens are.
pub struct Sample {
    pub text: String,
    pub tokens: Vec<Range<usize>>,
}

impl Sample {
    /// With `count` tokens deleted, inserted or replaced, each of which alone `is_refused`. The new
    /// ones are from `spare`.
    pub fn damaged(
        &self,
        count: usize,
        spare: &[&str],
        rng: &mut Rng,
        is_refused: &dyn Fn(&str) -> bool,
    ) -> String {
        let mut mistakes = Vec::<(usize, Range<usize>, String)>::new();
        while mistakes.len() < count {
            let at = rng.usize(..self.tokens.len());
            let (Range { start, end }, new) =
                (self.tokens[at].clone(), format!(" {} ", spare[rng.usize(..spare.len())]));
            let (span, text) =
                [(start..end, " ".into()), (start..start, new.clone()), (start..end, new)]
                    [rng.usize(..3)]
                .clone();
            let alone = || [&self.text[..span.start], &text, &self.text[span.end..]].concat();
            if mistakes.iter().all(|it| it.0.abs_diff(at) > APART) && is_refused(&alone()) {
                mistakes.push((at, span, text));
            } else if self.tokens.len() < 4 * APART * count && rng.usize(..100) == 0 {
                // Those so far may leave no room.
                mistakes.clear();
            }
        }
        mistakes.sort_by_key(|it| it.0);
        let mut text = self.text.clone();
        mistakes.into_iter().rev().for_each(|(_, span, new)| text.replace_range(span, &new));
        text
    }
}
