use super::{Cpu, Side, skip_ranges};
use alloc::vec::Vec;
use grammar_tables::ByteSet;

#[test]
fn every_level_stops_at_the_first_byte_outside_the_set() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let members: Vec<u8> = (0..rng.usize(1..200)).map(|_| rng.u8(..)).collect();
        let mut set = ByteSet::default();
        members.iter().for_each(|&byte| set.insert(byte));
        let bytes: Vec<u8> =
            (0..rng.usize(..150))
                .map(|_| {
                    if rng.u8(..40) == 0 { rng.u8(..) } else { members[rng.usize(..members.len())] }
                })
                .collect();
        let from = rng.usize(..=bytes.len());
        let stop = (from..bytes.len()).find(|&at| !members.contains(&bytes[at]));
        for cpu in Cpu::all() {
            assert_eq!(cpu.skip(&set.0, &bytes, from), stop.unwrap_or(bytes.len()), "{cpu:?}");
        }
    }
}

#[test]
fn a_run_of_ranges_ends_at_the_first_other_byte() {
    let mut rng = fastrand::Rng::with_seed(2);
    for side in [Side::Inside, Side::Outside].repeat(2000) {
        let ranges = [rng.u8(..), rng.u8(..)].map(|first| first..=rng.u8(first..));
        let goes_on =
            |byte: &u8| ranges.iter().any(|it| it.contains(byte)) == (side == Side::Inside);
        let mut bytes: Vec<u8> = (0..rng.usize(..300)).map(|_| rng.u8(..)).collect();
        bytes.retain(|byte| goes_on(byte) || rng.u8(..30) == 0);
        let from = rng.usize(..=bytes.len());
        let end = from + bytes[from..].iter().take_while(|byte| goes_on(byte)).count();
        assert_eq!(skip_ranges(&bytes, from, side, &ranges), end);
    }
}
