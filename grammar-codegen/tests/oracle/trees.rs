//! Trees, by listing every way to cut an input.

use super::spaced::Spaced;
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

impl Tree {
    /// The rule, the alternative and the number of parts of each node, in preorder.
    pub fn shape(&self) -> Vec<[usize; 3]> {
        let own = self.stretch.rule.map(|rule| [rule, self.alternative, self.children.len()]);
        own.into_iter().chain(self.children.iter().flat_map(Self::shape)).collect()
    }
}

/// A child, with the skipped text after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    /// A rule that skips text has all of it inside.
    stretch: Stretch,
    skips: bool,
    padded_end: usize,
}

/// Lists of children, each with whether it could take more empty ones without end.
type Cuts = BTreeMap<Vec<Part>, bool>;

type Preference = Vec<(usize, Reverse<Option<(usize, usize)>>, Vec<Option<usize>>)>;

pub struct Trees {
    language: Spaced,
    /// What the rules derive without skipping.
    chart: Chart,
    /// What they derive with it.
    spaced: BTreeSet<Stretch>,
}

fn leaf(stretch: Stretch) -> Tree {
    Tree { stretch, alternative: 0, children: Vec::new() }
}

fn merge(all: impl IntoIterator<Item = (Vec<Part>, bool)>) -> Cuts {
    let mut cuts = Cuts::new();
    all.into_iter().for_each(|(cut, is_endless)| *cuts.entry(cut).or_default() |= is_endless);
    cuts
}

fn join(heads: Cuts, tails: impl FnOnce() -> Cuts) -> Vec<(Vec<Part>, bool)> {
    let tails = if heads.is_empty() { Cuts::new() } else { tails() };
    heads
        .iter()
        .flat_map(|(head, a)| {
            tails.iter().map(move |(tail, b)| ([&head[..], tail].concat(), *a || *b))
        })
        .collect()
}

/// A node of `part`, without the skipped text at its end.
fn node(part: Part, alternative: usize, children: Vec<Tree>) -> Tree {
    fn hold(tree: &mut Tree, end: usize) {
        (tree.stretch.start, tree.stretch.end) =
            (tree.stretch.start.min(end), tree.stretch.end.min(end));
        tree.children.iter_mut().for_each(|child| hold(child, end));
    }

    let solid = children.iter().map(|child| child.stretch).rfind(|child| child.start < child.end);
    let mut tree = Tree { stretch: part.stretch, alternative, children };
    hold(&mut tree, solid.map_or(part.stretch.start, |last| last.end));
    tree
}

impl Trees {
    pub fn new(grammar: &Grammar, input: &str) -> Self {
        Self::spaced(&Spaced { grammar: grammar.clone(), skip: None, atomic: Vec::new() }, input)
    }

    pub fn spaced(language: &Spaced, input: &str) -> Self {
        let chart = Chart::of(&language.grammar, input);
        let mut trees = Self { language: language.clone(), chart, spaced: BTreeSet::new() };
        let (rules, symbols) = (language.grammar.0.len(), trees.chart.symbols.len());
        for length in (0..=symbols).filter(|_| language.skip.is_some()) {
            for start in 0..=symbols - length {
                let stretch = |rule| Stretch { rule: Some(rule), start, end: start + length };
                let is_new = |trees: &Self, stretch: &Stretch| {
                    let part = Part { stretch: *stretch, skips: true, padded_end: stretch.end };
                    !trees.spaced.contains(stretch)
                        && trees.ways(part).any(|(_, cuts)| !cuts.is_empty())
                };
                while let Some(new) = (0..rules).map(stretch).find(|it| is_new(&trees, it)) {
                    trees.spaced.insert(new);
                }
            }
        }
        trees
    }

    fn is_gap(&self, start: usize, end: usize) -> bool {
        let Some(skip) = self.language.skip else { return start == end };
        start == end
            || (start + 1..=end)
                .any(|at| self.chart.derives(skip, start, at) && self.is_gap(at, end))
    }

    /// Each way that the start rule has, after skipped text, best first.
    fn roots(&self) -> Vec<Part> {
        let (end, skips) = (self.chart.symbols.len(), self.language.skip.is_some());
        let starts = (0..=end).filter(|&start| self.is_gap(0, start));
        let mut roots: Vec<Part> =
            starts.flat_map(|start| self.parts(&Expr::Rule(0), start, end, skips)).collect();
        // The text before it is a child like any other.
        let first_end =
            |root: &Part| if root.stretch.start == 0 { end } else { root.stretch.start };
        roots.sort_by_key(|root| Reverse((first_end(root), root.stretch.start, root.stretch.end)));
        roots
    }

    /// Each way in which a rule or a terminal covers `start..end`.
    fn parts(&self, expr: &Expr, start: usize, end: usize, skips: bool) -> Vec<Part> {
        let rule = if let Expr::Rule(rule) = *expr { Some(rule) } else { None };
        let part = |solid_end, skips| Part {
            stretch: Stretch { rule, start, end: solid_end },
            skips,
            padded_end: end,
        };
        if skips && rule.is_some_and(|rule| !self.language.atomic.contains(&rule)) {
            return Vec::from_iter(
                Some(part(end, true)).filter(|part| self.spaced.contains(&part.stretch)),
            );
        }
        let fits = |at: usize| match rule {
            Some(rule) => self.chart.derives(rule, start, at),
            None => expr.matches(&self.chart.symbols[start..at]),
        };
        let is_padding = |at: usize| at == end || (skips && at > start && self.is_gap(at, end));
        (start..=end).filter(|&at| fits(at) && is_padding(at)).map(|at| part(at, false)).collect()
    }

    fn cuts(&self, expr: &Expr, start: usize, end: usize, skips: bool) -> Cuts {
        match expr {
            Expr::Choice(items) => {
                merge(items.iter().flat_map(|item| self.cuts(item, start, end, skips)))
            }
            Expr::Sequence(items) => match items.split_first() {
                None => merge((start == end).then_some((Vec::new(), false))),
                Some((first, rest)) => merge((start..=end).flat_map(|at| {
                    join(self.cuts(first, start, at, skips), || {
                        self.cuts(&Expr::Sequence(rest.to_vec()), at, end, skips)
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
                let more = splits.flat_map(|at| {
                    join(self.cuts(inner, start, at, skips), || self.cuts(&rest, at, end, skips))
                });
                let pumps = is_open
                    && self
                        .cuts(inner, start, start, skips)
                        .iter()
                        .any(|(cut, is_endless)| *is_endless || !cut.is_empty());
                merge(
                    more.chain((*min == 0 && start == end).then_some((Vec::new(), false)))
                        .map(|(cut, is_endless)| (cut, is_endless || pumps)),
                )
            }
            leaf => merge(
                self.parts(leaf, start, end, skips).into_iter().map(|part| (vec![part], false)),
            ),
        }
    }

    fn alternatives(&self, rule: usize) -> &[Expr] {
        &self.language.grammar.0[rule]
    }

    fn ways(&self, Part { stretch, skips, .. }: Part) -> impl Iterator<Item = (usize, Cuts)> {
        let alternatives = self.alternatives(stretch.rule.unwrap()).iter();
        alternatives.map(move |expr| self.cuts(expr, stretch.start, stretch.end, skips)).enumerate()
    }

    /// How many trees there are, or `None` if there is no end to them.
    pub fn count(&self) -> Option<u128> {
        let known = &mut BTreeMap::new();
        self.roots()
            .into_iter()
            .try_fold(0_u128, |sum, root| Some(sum.saturating_add(self.count_below(root, known)?)))
    }

    fn count_below(&self, node: Part, known: &mut BTreeMap<Part, Option<u128>>) -> Option<u128> {
        if node.stretch.rule.is_none() {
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
        self.roots().into_iter().flat_map(|root| self.all_below(root)).collect()
    }

    fn all_below(&self, part: Part) -> Vec<Tree> {
        if part.stretch.rule.is_none() {
            return vec![leaf(part.stretch)];
        }
        let mut trees = Vec::new();
        for (alternative, cuts) in self.ways(part) {
            for cut in cuts.keys() {
                let lists = cut.iter().fold(vec![Vec::new()], |lists: Vec<Vec<Tree>>, &child| {
                    let longer = |tree: &Tree| {
                        lists
                            .iter()
                            .map(|list| [&list[..], std::slice::from_ref(tree)].concat())
                            .collect::<Vec<_>>()
                    };
                    self.all_below(child).iter().flat_map(longer).collect()
                });
                trees.extend(lists.into_iter().map(|children| node(part, alternative, children)));
            }
        }
        trees
    }

    /// The tree that the manual says `parse` returns.
    pub fn chosen(&self) -> Option<Tree> {
        self.roots().into_iter().find_map(|root| self.choose(root, &[]))
    }

    /// The one of `trees` that goes first in the same order, unless all have a cycle. None skips text.
    pub fn best<'t>(&self, trees: &'t [Tree]) -> Option<&'t Tree> {
        fn rank(oracle: &Trees, tree: &Tree, key: &mut Vec<(usize, Preference)>) {
            let Some(rule) = tree.stretch.rule else { return };
            let part =
                |it: &Tree| Part { stretch: it.stretch, skips: false, padded_end: it.stretch.end };
            let cut = Vec::from_iter(tree.children.iter().map(part));
            let alternative = &oracle.alternatives(rule)[tree.alternative];
            key.push((
                tree.alternative,
                oracle.preference(alternative, &cut, |at| cut[at].padded_end),
            ));
            tree.children.iter().for_each(|child| rank(oracle, child, key));
        }
        fn has_cycle(tree: &Tree, open: &[Stretch]) -> bool {
            let below = |child| has_cycle(child, &[open, &[tree.stretch]].concat());
            open.contains(&tree.stretch) || tree.children.iter().any(below)
        }
        trees.iter().filter(|tree| !has_cycle(tree, &[])).min_by_key(|tree| {
            let mut key = Vec::new();
            rank(self, tree, &mut key);
            key
        })
    }

    /// `open` has the rules above `part` that have no other terminals.
    fn choose(&self, part: Part, open: &[usize]) -> Option<Tree> {
        let Some(rule) = part.stretch.rule else { return Some(leaf(part.stretch)) };
        let open = (!open.contains(&rule)).then(|| [open, &[rule]].concat())?;
        let is_whole = |child: Part| {
            (child.stretch.start, child.padded_end) == (part.stretch.start, part.stretch.end)
        };
        let choose = |child: Part| self.choose(child, if is_whole(child) { &open } else { &[] });
        self.ways(part).find_map(|(alternative, cuts)| {
            let trees = |cut: Vec<Part>| {
                Some((cut.iter().copied().map(choose).collect::<Option<Vec<Tree>>>()?, cut))
            };
            let expr = &self.alternatives(rule)[alternative];
            let mut cuts: Vec<Vec<Part>> = cuts.into_keys().collect();
            let (children, _) = if part.skips {
                cuts.into_iter().filter_map(trees).min_by_key(|(trees, cut)| {
                    self.preference(expr, cut, |at| trees[at].stretch.end)
                })?
            } else {
                cuts.sort_by_cached_key(|cut| self.preference(expr, cut, |at| cut[at].padded_end));
                cuts.into_iter().find_map(trees)?
            };
            Some(node(part, alternative, children))
        })
    }

    /// For each child that is not empty, and then the end: the number of empty children before
    /// it, its length without and with skipped text, and where the alternative first mentions
    /// those and it.
    fn preference(
        &self,
        alternative: &Expr,
        cut: &[Part],
        solid_end: impl Fn(usize) -> usize,
    ) -> Preference {
        let is_solid = |&at: &usize| cut[at].stretch.start < cut[at].padded_end;
        let mention = |&at: &usize| {
            alternative.leaves().iter().position(|leaf| self.is(leaf, cut[at].stretch))
        };
        let key = |run: &[usize]| {
            let ends =
                run.iter().find(|at| is_solid(at)).map(|&at| (solid_end(at), cut[at].padded_end));
            (run.len(), Reverse(ends), run.iter().map(mention).collect())
        };
        Vec::from_iter(0..cut.len()).split_inclusive(is_solid).map(key).collect()
    }

    fn is(&self, leaf: &Expr, child: Stretch) -> bool {
        child.rule.map_or_else(
            || leaf.matches(&self.chart.symbols[child.start..child.end]),
            |rule| *leaf == Expr::Rule(rule),
        )
    }

    /// Whether `tree` is a derivation of the input, in which no text is skipped.
    pub fn is_valid(&self, tree: &Tree) -> bool {
        tree.stretch == Stretch { rule: Some(0), start: 0, end: self.chart.symbols.len() }
            && self.is_sound(tree)
    }

    fn is_sound(&self, Tree { stretch, alternative, children }: &Tree) -> bool {
        let Some(rule) = stretch.rule else { return true };
        let cut: Vec<Stretch> = children.iter().map(|child| child.stretch).collect();
        cut.iter().try_fold(stretch.start, |at, child| (child.start == at).then_some(child.end))
            == Some(stretch.end)
            && self
                .after(&self.alternatives(rule)[*alternative], &cut, [0].into())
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
