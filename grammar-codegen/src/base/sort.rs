//! One sort for every type. Each instance of the standard one would add to every user's build time.

/// Sorts `items` by `key`, keeping the order of those with equal keys.
pub fn sort_by<T: Clone>(items: &mut [T], key: impl Fn(&T) -> u32) {
    if items.len() < 2 {
        return;
    }
    let (mut order, unsorted) = (Vec::with_capacity(items.len()), items.to_vec());
    for (at, item) in unsorted.iter().enumerate() {
        order.push(u64::from(key(item)) << 32 | at as u64);
    }
    order.sort_unstable();
    for (item, entry) in items.iter_mut().zip(order) {
        *item = unsorted[entry as u32 as usize].clone();
    }
}
