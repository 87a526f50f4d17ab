//! Shell's sort, for lists that are short, almost in order, or seldom sorted. The standard sort adds
//! about 10 kB to a program for each type.

/// Ciura's gaps, and then 2.25 times the one before.
const GAPS: [usize; 20] = [
    1, 4, 10, 23, 57, 132, 301, 701, 1577, 3548, 7983, 17_961, 40_412, 90_927, 204_585, 460_316,
    1_035_711, 2_330_349, 5_243_285, 11_797_391,
];
/// A gap is only used if it leaves so many items to each of its chains.
const SHORTEST_CHAIN: usize = 3;

#[inline]
pub(crate) fn sort<T: Copy + Ord>(items: &mut [T]) {
    sort_by_key(items, |&item| item);
}

pub(crate) fn sort_by_key<T: Copy, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    if items.is_sorted_by_key(&key) {
        return;
    }
    for &gap in gaps(items.len()).iter().rev() {
        for mut at in gap..items.len() {
            let item = items[at];
            while at >= gap && key(&items[at - gap]) > key(&item) {
                items[at] = items[at - gap];
                at -= gap;
            }
            items[at] = item;
        }
    }
}

#[inline(never)]
fn gaps(items: usize) -> &'static [usize] {
    &GAPS[..GAPS.iter().take_while(|&&gap| gap * SHORTEST_CHAIN <= items).count().max(1)]
}

#[test]
fn it_agrees_with_the_standard_sort() {
    for length in (0..100).chain([5_000]) {
        let mut items = alloc::vec::Vec::from_iter((0..length).map(|it: u32| it * it * 31 % 997));
        let mut expected = items.clone();
        expected.sort_unstable();
        sort(&mut items);
        assert_eq!(items, expected);
    }
}
