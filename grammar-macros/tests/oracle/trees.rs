//! Trees, by listing every way to cut an input.

use super::{Chart, Expr, Grammar};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A rule, or else a terminal, over the symbols `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stretch {
    pub rule: Option<usize>,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tree {
    pub stretch: Stretch,
    pub alternative: usize,
    pub children: Vec<Tree>,
}

/// Lists of children, each with whether it could take more empty ones without end.
type Cuts = BTreeMap<Vec<Stretch>, bool>;

pub struct Trees<'a> {
    grammar: &'a Grammar,
    chart: Chart,
}

fn leaf(stretch: Stretch) -> Tree {
    Tree { stretch, alternative: 0, children: Vec::new() }
}

fn merge(all: impl IntoIterator<Item = (Vec<Stretch>, bool)>) -> Cuts {
    let mut cuts = Cuts::new();
    all.into_iter().for_each(|(cut, is_endless)| *cuts.entry(cut).or_default() |= is_endless);
    cuts
}

fn join(heads: Cuts, tails: impl FnOnce() -> Cuts) -> Vec<(Vec<Stretch>, bool)> {
    let tails = if heads.is_empty() { Cuts::new() } else { tails() };
    heads
        .iter()
        .flat_map(|(head, a)| {
            tails.iter().map(move |(tail, b)| ([&head[..], tail].concat(), *a || *b))
        })
        .collect()
}

impl<'a> Trees<'a> {
    pub fn new(grammar: &'a Grammar, input: &str) -> Self {
        Self { grammar, chart: Chart::of(grammar, input) }
    }

    fn root(&self) -> Stretch {
        Stretch { rule: Some(0), start: 0, end: self.chart.symbols.len() }
    }

    fn cuts(&self, expr: &Expr, start: usize, end: usize) -> Cuts {
        let only =
            |rule, fits: bool| merge(fits.then(|| (vec![Stretch { rule, start, end }], false)));
        match expr {
            Expr::Rule(rule) => only(Some(*rule), self.chart.derives(*rule, start, end)),
            Expr::Choice(items) => merge(items.iter().flat_map(|item| self.cuts(item, start, end))),
            Expr::Sequence(items) => match items.split_first() {
                None => merge((start == end).then_some((Vec::new(), false))),
                Some((first, rest)) => merge((start..=end).flat_map(|at| {
                    join(self.cuts(first, start, at), || {
                        self.cuts(&Expr::Sequence(rest.to_vec()), at, end)
                    })
                })),
            },
            Expr::Repeat(inner, min, max) => {
                let is_open = *min == 0 && max.is_none();
                let rest = Expr::Repeat(
                    inner.clone(),
                    min.saturating_sub(1),
                    max.map(|max| max.saturating_sub(1)),
                );
                let splits = (start + usize::from(is_open)..=end).filter(|_| *max != Some(0));
                let more = splits
                    .flat_map(|at| join(self.cuts(inner, start, at), || self.cuts(&rest, at, end)));
                let pumps = is_open
                    && self
                        .cuts(inner, start, start)
                        .iter()
                        .any(|(cut, is_endless)| *is_endless || !cut.is_empty());
                merge(
                    more.chain((*min == 0 && start == end).then_some((Vec::new(), false)))
                        .map(|(cut, is_endless)| (cut, is_endless || pumps)),
                )
            }
            terminal => only(None, terminal.matches(&self.chart.symbols[start..end])),
        }
    }

    fn ways(&self, node: Stretch) -> impl Iterator<Item = (usize, Cuts)> {
        self.grammar.0[node.rule.unwrap()]
            .iter()
            .map(move |expr| self.cuts(expr, node.start, node.end))
            .enumerate()
    }

    /// How many trees there are, or `None` if there is no end to them.
    pub fn count(&self) -> Option<u128> {
        self.count_below(self.root(), &mut BTreeMap::new())
    }

    fn count_below(
        &self,
        node: Stretch,
        known: &mut BTreeMap<Stretch, Option<u128>>,
    ) -> Option<u128> {
        if node.rule.is_none() {
            return Some(1);
        }
        if let Some(&count) = known.get(&node) {
            return count;
        }
        // This stands for as long as the node is open, so meeting it again is a cycle.
        known.insert(node, None);
        let mut sum = 0_u128;
        for (cut, is_endless) in self.ways(node).flat_map(|(_, cuts)| cuts) {
            let product = cut.iter().try_fold(1_u128, |product, &child| {
                Some(product.saturating_mul(self.count_below(child, known)?))
            });
            sum = sum.saturating_add(product.filter(|_| !is_endless)?);
        }
        known.insert(node, Some(sum));
        Some(sum)
    }

    /// All the trees, of which there must be finitely many.
    pub fn all(&self) -> BTreeSet<Tree> {
        self.all_below(self.root()).into_iter().collect()
    }

    fn all_below(&self, stretch: Stretch) -> Vec<Tree> {
        if stretch.rule.is_none() {
            return vec![leaf(stretch)];
        }
        let mut trees = Vec::new();
        for (alternative, cuts) in self.ways(stretch) {
            for cut in cuts.keys() {
                let lists = cut.iter().fold(vec![Vec::new()], |lists: Vec<Vec<Tree>>, &child| {
                    self.all_below(child)
                        .iter()
                        .flat_map(|tree| {
                            lists
                                .iter()
                                .map(move |list| [&list[..], std::slice::from_ref(tree)].concat())
                        })
                        .collect()
                });
                trees.extend(lists.into_iter().map(|children| Tree {
                    stretch,
                    alternative,
                    children,
                }));
            }
        }
        trees
    }

    /// The tree that the manual says `parse` returns.
    pub fn chosen(&self) -> Option<Tree> {
        self.choose(self.root(), &[])
    }

    fn choose(&self, stretch: Stretch, open: &[Stretch]) -> Option<Tree> {
        let Some(rule) = stretch.rule else { return Some(leaf(stretch)) };
        let open = (!open.contains(&stretch)).then(|| [open, &[stretch]].concat())?;
        self.ways(stretch).find_map(|(alternative, cuts)| {
            let mut cuts: Vec<Vec<Stretch>> = cuts.into_keys().collect();
            cuts.sort_by_cached_key(|cut| self.preference(&self.grammar.0[rule][alternative], cut));
            let children = cuts
                .iter()
                .find_map(|cut| cut.iter().map(|&child| self.choose(child, &open)).collect())?;
            Some(Tree { stretch, alternative, children })
        })
    }

    /// For each child that is not empty, and then the end: the number of empty children before
    /// it, its length, and where the alternative first mentions those and it.
    fn preference(&self, alternative: &Expr, cut: &[Stretch]) -> Vec<impl Ord + use<>> {
        let mention =
            |child: &Stretch| alternative.leaves().iter().position(|leaf| self.is(leaf, *child));
        let key = |run: &[Stretch]| {
            let length: usize = run.iter().map(|child| child.end - child.start).sum();
            (run.len(), Reverse(length), run.iter().map(mention).collect::<Vec<_>>())
        };
        cut.split_inclusive(|child| child.start < child.end).map(key).collect()
    }

    fn is(&self, leaf: &Expr, child: Stretch) -> bool {
        child.rule.map_or_else(
            || leaf.matches(&self.chart.symbols[child.start..child.end]),
            |rule| *leaf == Expr::Rule(rule),
        )
    }

    /// Whether `tree` is a derivation of the input.
    pub fn is_valid(&self, tree: &Tree) -> bool {
        tree.stretch == self.root() && self.is_sound(tree)
    }

    fn is_sound(&self, Tree { stretch, alternative, children }: &Tree) -> bool {
        let Some(rule) = stretch.rule else { return true };
        let cut: Vec<Stretch> = children.iter().map(|child| child.stretch).collect();
        cut.iter().try_fold(stretch.start, |at, child| (child.start == at).then_some(child.end))
            == Some(stretch.end)
            && self
                .after(&self.grammar.0[rule][*alternative], &cut, [0].into())
                .contains(&cut.len())
            && children.iter().all(|child| self.is_sound(child))
    }

    /// How many children of `cut` can have been taken after `expr`, given how many `before` it.
    fn after(&self, expr: &Expr, cut: &[Stretch], before: BTreeSet<usize>) -> BTreeSet<usize> {
        match expr {
            Expr::Sequence(items) => {
                items.iter().fold(before, |before, item| self.after(item, cut, before))
            }
            Expr::Choice(items) => {
                items.iter().flat_map(|item| self.after(item, cut, before.clone())).collect()
            }
            Expr::Repeat(inner, min, max) => {
                let rounds = std::iter::successors(Some(before), |before| {
                    Some(self.after(inner, cut, before.clone()))
                });
                rounds.take(max.unwrap_or(min + cut.len()) + 1).skip(*min).flatten().collect()
            }
            leaf => before
                .into_iter()
                .filter(|&at| cut.get(at).is_some_and(|&child| self.is(leaf, child)))
                .map(|at| at + 1)
                .collect(),
        }
    }
}
