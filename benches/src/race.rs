//! Times contenders on one workload, and checks that they agree.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The machine drifts, so contenders take turns, and each keeps its best time.
const ROUNDS: usize = 5;
const TURN: Duration = Duration::from_millis(60);
/// A contender that has had this long gets no more turns.
const ENOUGH: Duration = Duration::from_secs(3);

/// Runs the workload once, and gives a digest of its verdicts.
type Run<'a> = Box<dyn FnMut() -> u64 + 'a>;

pub struct Race<'a> {
    title: String,
    contenders: Vec<(&'static str, Run<'a>)>,
}

/// Each contender's best time, in seconds.
pub struct Times(Vec<(&'static str, f64)>);

/// A number that depends on each of `verdicts` and on their order.
pub fn digest(verdicts: impl IntoIterator<Item = bool>) -> u64 {
    verdicts
        .into_iter()
        .fold(0, |digest, verdict| digest.wrapping_mul(31).wrapping_add(verdict.into()))
}

impl<'a> Race<'a> {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), contenders: Vec::new() }
    }

    /// Adds a contender that decides each of `inputs`.
    pub fn with<T>(
        self,
        name: &'static str,
        inputs: impl AsRef<[T]> + 'a,
        mut decide: impl FnMut(&T) -> bool + 'a,
    ) -> Self {
        self.with_pass(name, move || {
            digest(inputs.as_ref().iter().map(|input| decide(black_box(input))))
        })
    }

    /// Adds a contender that gives the [`digest`] of all inputs. Of those with one name, the best counts.
    pub fn with_pass(mut self, name: &'static str, run: impl FnMut() -> u64 + 'a) -> Self {
        self.contenders.push((name, Box::new(run)));
        self
    }

    /// Runs the race, and prints each time with its ratio to the first.
    pub fn run(mut self) -> Times {
        let mut agreed = None;
        let mut records = vec![(f64::MAX, Duration::ZERO); self.contenders.len()];
        for _ in 0..ROUNDS {
            for ((name, run), (best, spent)) in
                self.contenders.iter_mut().zip(&mut records).filter(|(_, record)| record.1 < ENOUGH)
            {
                let (turn, mut batch) = (Instant::now(), 1);
                while turn.elapsed() < TURN {
                    let start = Instant::now();
                    let digest = (0..batch).fold(0, |_, _| black_box(run()));
                    let elapsed = start.elapsed();
                    assert_eq!(
                        digest,
                        *agreed.get_or_insert(digest),
                        "{name} disagrees on {}",
                        self.title
                    );
                    *best = best.min(elapsed.as_secs_f64() / f64::from(batch));
                    batch *= if elapsed < Duration::from_micros(100) { 2 } else { 1 };
                }
                *spent += turn.elapsed();
            }
        }
        assert_ne!(agreed, Some(0), "nothing is accepted in {}", self.title);

        let mut times = Times(Vec::new());
        for (&(name, _), (best, _)) in self.contenders.iter().zip(records) {
            match times.0.iter_mut().find(|(other, _)| *other == name) {
                Some((_, time)) => *time = time.min(best),
                None => times.0.push((name, best)),
            }
        }
        println!("\n{}", self.title);
        for &(name, time) in &times.0 {
            println!("  {name:<28} {:>13.6} ms {:>12.2}x", time * 1e3, time / times.0[0].1);
        }
        times
    }
}

impl Times {
    pub fn of(&self, name: &str) -> f64 {
        self.0.iter().find(|(other, _)| *other == name).expect(name).1
    }

    /// Prints whether `ours` is at least `target` times as fast as `theirs`.
    pub fn expect_faster(&self, ours: &str, theirs: &str, target: f64) -> &Self {
        let ratio = self.of(theirs) / self.of(ours);
        report(
            &format!("{ours} is {ratio:.2} times as fast as {theirs}"),
            &format!("at least {target}"),
            ratio >= target,
        );
        self
    }

    /// Prints whether `large` takes at most `target` times as long as `small`.
    pub fn expect_within(&self, large: &str, small: &str, target: f64) -> &Self {
        let ratio = self.of(large) / self.of(small);
        report(
            &format!("{large} takes {ratio:.2} times as long as {small}"),
            &format!("at most {target}"),
            ratio <= target,
        );
        self
    }
}

/// Prints a measurement beside its target.
pub fn report(measured: &str, target: &str, is_met: bool) {
    println!("  {} {measured} (target: {target})", if is_met { "met:   " } else { "MISSED:" });
}
