//! What generated code does with its stacks of values.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// `Vec::push`, but a value that has just been made goes straight from registers to its place.
/// Where growing could drop it, it would be written out in pieces and copied, which stalls the CPU.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    // After a loop, the compiler knows that there is room.
    while stack.len() == stack.capacity() {
        stack.reserve(1);
    }
    stack.push(ManuallyDrop::into_inner(value));
}

/// The last value of `stack`. `Vec::pop` would wrap it in an `Option`, and copying an enum out of that in pieces
/// stalls the CPU.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.swap_remove(stack.len().wrapping_sub(1))
}

/// The last `count` values of `stack`, in order.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn last<T>(stack: &mut Vec<T>, count: usize) -> alloc::vec::Drain<'_, T> {
    stack.drain(stack.len() - count..)
}

/// The last value of `stack`, if it has more than `height`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop_above<T>(stack: &mut Vec<T>, height: usize) -> Option<T> {
    if stack.len() > height { Some(pop(stack)) } else { None }
}

/// The values of `stack` from the position `first` on.
#[inline]
pub fn gather<T>(stack: &mut Vec<T>, first: usize) -> Vec<T> {
    /// A list of more values takes the stack's buffer with it, if it is most of that.
    const LONGEST_COPY: usize = 256;
    match stack.len() - first {
        0 => Vec::new(),
        length if length <= LONGEST_COPY.max(2 * first) || 4 * length < stack.capacity() => {
            stack.split_off(first)
        }
        _ => {
            let below = stack.drain(..first).collect();
            core::mem::replace(stack, below)
        }
    }
}

/// The values of `firsts` from the position `first` on, each with one of the last values of `seconds`.
#[inline]
pub fn gather_pairs<A, B>(firsts: &mut Vec<A>, seconds: &mut Vec<B>, first: usize) -> Vec<(A, B)> {
    let mut pairs: Vec<_> = (first..firsts.len()).map(|_| (pop(firsts), pop(seconds))).collect();
    pairs.reverse();
    pairs
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn present<T>(value: Option<T>) -> T {
    value.expect("each child with a type has left its value")
}
