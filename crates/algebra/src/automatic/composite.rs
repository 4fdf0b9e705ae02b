//! The multipliers of words, composed from those of the letters.
//!
//! Multipliers of different words mostly differ near the ends of what they read. So one automaton
//! serves many words, and relators of length `n` take about `log n` compositions in all. After the
//! padding of a pair `(u, v)`, an edge `(MARK, i)` says that `v` is `u` times the `i`-th word.

use std::ops::BitOr;

use super::graph::{END, Edge, Graph, PAD, Successors, join, split};
use super::multiplier::LAST;
use crate::sort::CompactSort;
use crate::word::{Acceptor, Letter, Word};
use crate::work::coroutine::{Overrun, Paced, Pacer};

const MARK: Letter = PAD - 1;

pub struct WordMultiplier {
    /// Sorted.
    words: Vec<Word>,
    graph: Graph,
}

/// The numbers of two words, and the mark that their product gets.
type Product = [Letter; 3];

impl WordMultiplier {
    pub async fn new(
        words: Vec<Word>,
        acceptor: &Acceptor,
        multiplier: &Graph,
        pacer: &mut Pacer,
    ) -> Paced<Self> {
        let mut levels = vec![sorted(words)?];
        while let Some(last) = levels.last().filter(|last| last.iter().any(|word| word.len() > 1)) {
            levels.push(sorted(last.iter().flat_map(|w| halves(w).map(<[_]>::to_vec)).collect())?);
        }
        let letters = levels.pop().unwrap_or_default();
        let graph = of_letters(&letters, acceptor, multiplier, pacer).await?;
        let mut known = Self::minimal(letters, graph, pacer).await?;
        for words in levels.into_iter().rev() {
            let product = |(word, mark): (&Word, Letter)| {
                let [u, v] = halves(word).map(|half| known.number(half));
                [u, v, mark]
            };
            let graph =
                known.composite(words.iter().zip(0..).map(product).collect(), pacer).await?;
            known = Self::minimal(words, graph, pacer).await?;
        }
        Ok(known)
    }

    async fn minimal(words: Vec<Word>, graph: Graph, pacer: &mut Pacer) -> Paced<Self> {
        Ok(Self { words, graph: graph.determinized(pacer).await?.minimized(pacer).await? })
    }

    fn number(&self, word: &[Letter]) -> Letter {
        self.words.partition_point(|other| &other[..] < word) as Letter
    }

    /// Whether for each `[u, v, w]`, multiplying by `u` and then by `v` only gives what multiplying
    /// by `w` does. An inclusion needs no subset construction.
    pub async fn closes(&self, triangles: &[[Word; 3]], pacer: &mut Pacer) -> Paced<bool> {
        let products = triangles.iter().map(|sides| sides.each_ref().map(|w| self.number(w)));
        let (both, mut holds) = (self.composite(products.collect(), pacer).await?, true);
        Graph::explore(0, pacer, |key, row| {
            let (state, other) = split(key);
            for edge in both.row(state) {
                let (x, y) = (edge.first(), edge.second());
                let other = if x == MARK { self.after_padding(other) } else { other };
                match self.graph.step(other, x, y) {
                    Some(next) if holds => row.push((x, y, join(edge.target(), next))),
                    _ => holds = false,
                }
            }
        })
        .await?;
        Ok(holds)
    }

    /// A mark may come late, where a word on the way from `u` to `v` is longer than both.
    fn after_padding(&self, mut state: u32) -> u32 {
        while let Some(next) = self.graph.step(state, PAD, PAD).filter(|&next| next != state) {
            state = next;
        }
        state
    }

    /// The automaton of the products. It is trimmed, but not deterministic.
    async fn composite(&self, mut products: Vec<Product>, pacer: &mut Pacer) -> Paced<Graph> {
        products.sort_unstable();
        // With the first factor's tapes swapped, the rows of both are sorted by the middle word.
        let turned = |edge: Edge| match edge.first() {
            MARK => Some(edge),
            first => Some(Edge::new(edge.second(), first, edge.target())),
        };
        let (first, second) = (&self.graph.mapped(pacer, turned).await?, &self.graph);
        let as_first = self.uses(products.iter().map(|[u, ..]| *u).collect(), pacer).await?;
        let as_second = self.uses(products.iter().map(|[_, v, _]| *v).collect(), pacer).await?;
        let expand = |key, row: &mut Successors| {
            let (left, right) = split(key);
            let mut rest = second.row(right);
            for edge in first.row(left) {
                let (between, word) = (edge.first(), edge.second());
                if between == MARK {
                    let wanted = &products[products.partition_point(|[u, ..]| *u < word)..];
                    let wanted = wanted.iter().take_while(|[u, ..]| *u == word);
                    let found = wanted.filter(|[_, v, _]| second.step(right, MARK, *v).is_some());
                    row.extend(found.map(|&[.., mark]| (MARK, mark, END)));
                    continue;
                }
                rest = &rest[rest.iter().take_while(|other| other.first() < between).count()..];
                for other in rest.iter().take_while(|other| other.first() == between) {
                    let (left, right) = (edge.target(), other.target());
                    if as_first[left as usize] & as_second[right as usize] != 0 {
                        row.push((word, other.second(), join(left, right)));
                    }
                }
            }
        };
        let (pairs, _) = Graph::explore(0, pacer, expand).await?;
        Ok(pairs.trimmed(pacer).await?.0)
    }

    /// For each state, a bit for each of the `factors` that it can still mark. Factors may share one.
    async fn uses(&self, factors: Word, pacer: &mut Pacer) -> Paced<Vec<u128>> {
        let mut of_word = vec![0u128; self.words.len()];
        for (place, word) in factors.into_iter().enumerate() {
            of_word[usize::from(word)] |= 1 << (place % 128);
        }
        let (mut uses, mut has_grown) = (vec![0; self.graph.states()], true);
        while std::mem::take(&mut has_grown) {
            for state in (0..self.graph.states()).rev() {
                let reached = self.graph.row(state as u32).iter().map(|edge| match edge.first() {
                    MARK => of_word[usize::from(edge.second())],
                    _ => uses[edge.target() as usize],
                });
                let reached = reached.fold(0, u128::bitor);
                has_grown |= std::mem::replace(&mut uses[state], reached) != reached;
            }
            pacer.tick(self.graph.size()).await?;
        }
        Ok(uses)
    }
}

/// The automaton, not deterministic, of words with at most one letter.
async fn of_letters(
    words: &[Word],
    acceptor: &Acceptor,
    multiplier: &Graph,
    pacer: &mut Pacer,
) -> Paced<Graph> {
    // The kinds of states. The start is that of both the multiplier and the acceptor.
    const PRODUCT: u32 = 1;
    const IDENTITY: u32 = 2;
    const PADDING: u32 = 3;
    let padding = |word: &[Letter]| {
        let number = words.binary_search_by(|other| other[..].cmp(word));
        number.ok().map(|number| join(PADDING, number as u32))
    };
    let expand = |key, row: &mut Successors| {
        let (kind, state) = split(key);
        if kind == PADDING {
            return row.extend([(MARK, state as Letter, END), (PAD, PAD, key)]);
        }
        if kind != PRODUCT {
            row.extend(acceptor.edges(state).map(|(x, next)| (x, x, join(IDENTITY, next))));
            row.extend(padding(&[]).map(|next| (PAD, PAD, next)));
        }
        if kind != IDENTITY {
            row.extend(multiplier.row(state).iter().filter_map(|edge| match edge.first() {
                x if x < LAST => Some((x, edge.second(), join(PRODUCT, edge.target()))),
                x => Some((PAD, edge.second(), padding(&[x ^ LAST])?)),
            }));
        }
    };
    Ok(Graph::explore(0, pacer, expand).await?.0)
}

fn halves(word: &[Letter]) -> [&[Letter]; 2] {
    word.split_at(word.len().div_ceil(2)).into()
}

fn sorted(mut words: Vec<Word>) -> Paced<Vec<Word>> {
    words.compact_sort();
    words.dedup();
    if words.len() < usize::from(MARK) { Ok(words) } else { Err(Overrun) }
}
