//! The shapes of real languages take linear work in every call. Work is counted, so no test is timed.

#[path = "support/cliffs.rs"]
mod shapes;

use grammar::{ErrorKind, Limits};

const LENGTH: usize = 40_000;

#[test]
fn every_call_is_linear() {
    let groups = [shapes::lists, shapes::operators, shapes::without_levels, shapes::languages];
    for cliff in groups.into_iter().flat_map(|group| group()).chain([shapes::plain_list()]) {
        let (input, tokens) = cliff.input(LENGTH);
        let limits = Limits::new().work(2_000 * tokens as u64);
        for call in [cliff.check, cliff.parse, cliff.build] {
            assert_eq!(call(&input, limits), Ok(()), "{}", cliff.title);
        }
        // A cap is for each piece of a stream.
        assert_eq!((cliff.stream)(&input, Limits::new().work(100_000)), Ok(()), "{}", cliff.title);

        let refused = (cliff.parse)(&(cliff.with_tokens(tokens) + "$"), limits).unwrap_err();
        let found = (refused.kind(), refused.offset());
        assert_eq!(found, (ErrorKind::Unexpected, input.len()), "{}", cliff.title);
    }
}
