//! The cheapest derivation from each nonterminal, by Knuth's extension of Dijkstra's algorithm to
//! grammars ("A generalization of Dijkstra's algorithm", 1977). It takes O(n log n) time in their size.

use alloc::collections::BinaryHeap;
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

/// `head -> body`. A state of an automaton is a nonterminal too, with a production for each edge.
pub struct Production<T> {
    pub head: usize,
    /// That of the terminals in the body.
    pub cost: u64,
    /// The nonterminals in the body.
    pub body: Vec<usize>,
    /// What the caller knows it by.
    pub label: T,
}

/// A derivation of the least cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortest<T> {
    pub cost: u64,
    /// The label of its first production. Following these from any nonterminal comes to an end.
    pub label: T,
}

/// The shortest derivation of each of so many `nonterminals`, if it has any.
pub fn derivations<T: Copy>(
    nonterminals: usize,
    productions: &[Production<T>],
) -> Vec<Option<Shortest<T>>> {
    // For each nonterminal: the productions that have it in their body. By production: how many it
    // waits for.
    let mut users = vec![Vec::new(); nonterminals];
    let mut unknown: Vec<usize> = productions.iter().map(|it| it.body.len()).collect();
    let mut costs: Vec<u64> = productions.iter().map(|it| it.cost).collect();
    let mut ready = BinaryHeap::new();
    for (number, production) in productions.iter().enumerate() {
        production.body.iter().for_each(|&nonterminal| users[nonterminal].push(number));
        if production.body.is_empty() {
            ready.push(Reverse((production.cost, number)));
        }
    }

    let mut shortest = vec![None; nonterminals];
    while let Some(Reverse((cost, number))) = ready.pop() {
        let Production { head, label, .. } = productions[number];
        if shortest[head].is_some() {
            continue;
        }
        shortest[head] = Some(Shortest { cost, label });
        for &user in &users[head] {
            costs[user] = costs[user].saturating_add(cost);
            unknown[user] -= 1;
            if unknown[user] == 0 {
                ready.push(Reverse((costs[user], user)));
            }
        }
    }
    shortest
}

#[test]
fn it_takes_the_cheapest_production_that_comes_to_an_end() {
    let production =
        |head, cost, body: &[usize], label| Production { head, cost, body: body.into(), label };
    let productions = [
        production(0, 0, &[0], "S -> S"),
        production(0, 4, &[], "S -> a a a a"),
        production(0, 1, &[1, 1], "S -> a A A"),
        production(1, 1, &[], "A -> a"),
        production(2, 0, &[2, 1], "B -> B A"),
    ];
    let expected = [
        Some(Shortest { cost: 3, label: "S -> a A A" }),
        Some(Shortest { cost: 1, label: "A -> a" }),
        None,
    ];
    assert_eq!(derivations(3, &productions), expected);
}
