//! The left sides of the reduced complete system: the words that the acceptor refuses, though it
//! accepts them without their first letter and without their last. They are a regular set, and
//! seldom a finite one.

use num_bigint::BigUint;

use super::differences::unlimited;
use super::graph::{END, Edge, Graph, PAD, join, split};
use crate::element::Size;
use crate::word::{Acceptor, Letter, NormalSet, Word};
use crate::work::budget::{Budget, Outcome};
use crate::work::coroutine::{Paced, Pacer};

pub struct LeftSides {
    /// The left sides are the labels of its paths from the start to the end state.
    graph: Graph,
    /// The prefixes of left sides, and the proper ones among them.
    prefixes: [Acceptor; 2],
    pub count: Size,
}

impl LeftSides {
    pub async fn new(acceptor: &Acceptor, pacer: &mut Pacer) -> Paced<Self> {
        const EMPTY: u32 = u32::MAX;
        // The states of the word, and of the word without its first letter.
        let (graph, _) = Graph::explore(join(0, EMPTY), pacer, |key, row| {
            let (whole, tail) = split(key);
            row.extend((0..acceptor.letters() as Letter).filter_map(|x| {
                let tail = if tail == EMPTY { 0 } else { acceptor.step(tail, x)? };
                Some((x, 0, acceptor.step(whole, x).map_or(END, |whole| join(whole, tail))))
            }));
        })
        .await?;
        let graph = graph.trimmed(pacer).await?.0;
        let is_proper = |edge: &Edge| !graph.is_end(edge.target());
        let proper = graph.mapped(pacer, |edge| Some(edge).filter(is_proper)).await?;
        let prefixes = [&graph, &proper].map(|graph| graph.acceptor(acceptor.letters()));
        let count = match prefixes.each_ref().map(|set| set.normal_words().size(unlimited())) {
            [Ok(Size::Finite(all)), Ok(Size::Finite(proper))] => Size::Finite(all - proper),
            _ => Size::Infinite,
        };
        Ok(Self { graph, prefixes, count })
    }

    pub fn count_up_to(&self, length: u64, budget: &Budget) -> Outcome<Size> {
        let length = usize::try_from(length).unwrap_or(usize::MAX);
        if self.count != Size::Infinite && length >= self.graph.states() {
            return Ok(self.count.clone());
        }
        let total = |set: &Acceptor| -> Outcome<BigUint> {
            Ok(set.normal_words().growth(length, budget)?.iter().sum())
        };
        Ok(Size::Finite(total(&self.prefixes[0])? - total(&self.prefixes[1])?))
    }

    /// The smallest `count` of them, or all if there are fewer.
    pub fn first(&self, count: usize) -> Vec<Word> {
        let graph = &self.graph;
        // For each length, the states from which a word of just that length leads to the end.
        let mut ends_in: Vec<Vec<bool>> =
            vec![graph.rows().map(|(s, _)| graph.is_end(s)).collect()];
        let mut found = Vec::new();
        while let Some(last) = ends_in.last().filter(|last| last.contains(&true))
            && found.len() < count
        {
            let goes_on = |edge: &Edge| edge.first() != PAD && last[edge.target() as usize];
            ends_in.push(graph.rows().map(|(_, row)| row.iter().any(goes_on)).collect());
            let (mut word, mut rows) = (Word::new(), vec![graph.row(0).iter()]);
            while let Some(row) = rows.last_mut().filter(|_| found.len() < count) {
                let left = ends_in.len() - 2 - word.len();
                match row.find(|edge| edge.first() != PAD && ends_in[left][edge.target() as usize])
                {
                    Some(edge) if left == 0 => found.push([&word[..], &[edge.first()]].concat()),
                    Some(edge) => {
                        word.push(edge.first());
                        rows.push(graph.row(edge.target()).iter());
                    }
                    None => _ = (word.pop(), rows.pop()),
                }
            }
        }
        found
    }
}
