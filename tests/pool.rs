//! The free functions share parsers, which must never show.

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::grammar;
use std::cell::RefCell;
use std::{panic, thread};

grammar! {
    #[engine(cyk)] #[start(Sum, Quoted)] mod sums;
    Sum: u32 -> l:Sum '+' r:Term => { l + r } | Term;
    Term: u32 -> digit:'0'..='9' => { digit.parse().unwrap() } | Quoted | '!' => { panic!("an action") };
    Quoted: u32 -> '<' inner:!'>'* '>' =>? { sums::build(inner) };
}

#[test]
fn results_are_those_of_a_new_parser() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let text = String::from_iter(
            (0..rng.usize(..8)).map(|_| rng.choice(['1', '2', '+', '+', '<', '>']).unwrap()),
        );
        assert_eq!(sums::parse(&text).checked(&sums::GRAMMAR), sums::Parser::new().parse(&text));
        assert_eq!(
            sums::start::Quoted::check(&text),
            sums::start::Quoted::Parser::new().check(&text)
        );
        assert_eq!(sums::build(&text), sums::Parser::new().build(&text));
    }
}

#[test]
fn an_action_may_parse_or_panic() {
    assert_eq!(sums::build("1+<2+3>+4"), Ok(10));
    assert!(panic::catch_unwind(|| sums::build("1+<2+!>")).is_err());
    assert_eq!(sums::build("<2+3>+1"), Ok(6));
}

#[test]
fn a_thread_may_parse_while_it_ends() {
    struct Last(std::sync::mpsc::Sender<Option<u32>>);
    impl Drop for Last {
        fn drop(&mut self) {
            self.0.send(sums::build("1+2").ok()).unwrap();
        }
    }
    thread_local!(static LAST: RefCell<Option<Last>> = const { RefCell::new(None) });

    let (sender, results) = std::sync::mpsc::channel();
    thread::spawn(|| {
        LAST.set(Some(Last(sender)));
        sums::build("4").unwrap()
    });
    assert_eq!(results.recv(), Ok(Some(3)));
}
