//! The free functions beside a kept `Parser`, on inputs of 20 to 50 bytes.

use super::Workload;
use grammar_benches::grammars::{addresses, arith, semver, toml};
use grammar_benches::race::Race;
use std::thread;

/// Each thread makes so many calls, which outweigh its start.
const CALLS: usize = 20_000;

macro_rules! short {
    ($module:ident::$call:ident, $inputs:expr) => {
        (concat!("short calls: ", stringify!($module::$call)), |title| {
            let (inputs, mut parser) = ($inputs, $module::Parser::new());
            let calls = || inputs.iter().cycle().take(CALLS);
            let on_new_parser = || {
                let mut parser = $module::Parser::new();
                calls().all(|text| parser.$call(text).is_ok())
            };
            Race::new(title)
                .with("kept", inputs, |text| parser.$call(text).is_ok())
                .with("free", inputs, |text| $module::$call(text).is_ok())
                .with("new", inputs, |text| $module::Parser::new().$call(text).is_ok())
                .run()
                .expect_within("free", "kept", 1.5);
            Race::new(format!("{title}, on four threads"))
                .with_pass("kept", || on_threads(on_new_parser))
                .with_pass("free", || {
                    on_threads(|| calls().all(|text| $module::$call(text).is_ok()))
                })
                .run()
                .expect_within("free", "kept", 1.5);
        })
    };
}

const SETTINGS: [&str; 2] = ["name = \"grammar\"\nlevel = 3\n", "[ports]\nopen = [80, 443]\n"];
const SUMS: [&str; 2] = ["12+(345*6+78)*90+(1+2)", "1*2*3+44*55*66+777*888"];

pub const WORKLOADS: &[Workload] = &[
    short!(addresses::parse, ["Ada <ada@example.org>", "one@example.com, two@example.net"]),
    short!(semver::parse, ["1.20.3-alpha.1+build.77", "10.0.112-rc.12+x86.64.2"]),
    short!(toml::parse, SETTINGS),
    short!(toml::check, SETTINGS),
    short!(arith::parse, SUMS),
    short!(arith::check, SUMS),
];

fn on_threads(calls: impl Fn() -> bool + Sync) -> u64 {
    thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(&calls)).map(|it| u64::from(it.join().unwrap()))
    })
    .iter()
    .sum()
}
