//! Rewriting by all the equations that a set of word differences spells, and the word acceptor.
//!
//! The acceptor refuses a word only if a part of it equals a smaller word. So it accepts the least
//! word of every element, and perhaps others as long as differences are missing.

use rustc_hash::FxHashMap;

use super::differences::ONE;
use super::graph::{END, Edge, Graph, PAD};
use super::subsets::Subsets;
use crate::word::{Acceptor, Letter, Word};
use crate::work::budget::{Budget, Outcome};
use crate::work::coroutine::{Overrun, Paced, Pacer};

/// A state of the acceptor must fit 24 bits of a key.
const MOST_STATES: usize = (1 << 24) - 2;

/// How the right side of a rule compares with the part of the left side that has been read.
const SMALLER: u64 = 0;
const LARGER: u64 = 1;
/// The right side has ended. In a minimal rule the left side then has at most one more letter.
const SHORTER: u64 = 2;

pub struct Shortener {
    pub acceptor: Acceptor,
    /// The number of states of the acceptor before minimization.
    pub subsets: usize,
    /// The automaton of the rules, read from their ends.
    backwards: Graph,
    end: u32,
}

impl Shortener {
    /// Gives up once the subset construction has `most` states.
    pub async fn new(
        differences: &Graph,
        letters: usize,
        most: usize,
        pacer: &mut Pacer,
    ) -> Paced<Self> {
        let (rules, keys) = rules(differences, pacer).await?;
        let end = keys.iter().position(|&key| key == END).map_or(u32::MAX, |end| end as u32);
        let subsets =
            irreducible_words(&rules, &keys, letters, most.min(MOST_STATES), pacer).await?;
        let acceptor = subsets.minimized(pacer).await?.acceptor(letters);
        let backwards = rules.reversed(pacer).await?.mapped(pacer, Some).await?;
        Ok(Self { acceptor, subsets: subsets.states(), backwards, end })
    }

    /// An equal word that the acceptor accepts.
    pub fn shorten(&self, word: Word, work: &mut usize, budget: &Budget) -> Outcome<Word> {
        *work += word.len();
        if self.acceptor.accepts(&word) {
            return Ok(word);
        }
        let (mut tracer, mut ticker) = (Tracer::new(&self.backwards), budget.ticker());
        let mut unread: Word = word.into_iter().rev().collect();
        let (mut word, mut states) = (Word::new(), vec![0]);
        while let Some(letter) = unread.pop() {
            word.push(letter);
            if let Some(next) = self.acceptor.step(states[word.len() - 1], letter) {
                states.push(next);
                continue;
            }
            let right = self.right_side(&mut tracer, &word);
            word.truncate(word.len() - right.len());
            states.truncate(word.len() + 1);
            unread.extend(right.into_iter().rev().filter(|&letter| letter != PAD));
            *work += tracer.work();
            ticker.tick(tracer.work())?;
        }
        Ok(word)
    }

    /// The first part of the word that is refused though none of its own parts is.
    pub fn least_refused<'a>(&self, word: &'a [Letter]) -> Option<&'a [Letter]> {
        let mut state = Some(0);
        let last = word.iter().position(|&letter| {
            state = state.and_then(|state| self.acceptor.step(state, letter));
            state.is_none()
        })?;
        let mut part = &word[..=last];
        while !self.acceptor.accepts(&part[1..]) {
            part = &part[1..];
        }
        Some(part)
    }

    /// The padded right side of the shortest rule that applies at the end of a refused word.
    fn right_side(&self, tracer: &mut Tracer, word: &[Letter]) -> Word {
        let found = tracer.trace([self.end, 0], word.iter().rev().copied());
        found.expect("the acceptor refuses only what a rule rewrites")
    }
}

/// The automaton of the equations `u = v` with `u > v`, and the key of each state: a difference,
/// and how the sides compare.
async fn rules(differences: &Graph, pacer: &mut Pacer) -> Paced<(Graph, Vec<u64>)> {
    let (all, keys) = Graph::explore(0, pacer, |key, row| {
        let (difference, so_far) = ((key >> 2) as u32, key & 3);
        for edge in differences.row(difference) {
            let (x, y) = (edge.first(), edge.second());
            let comparison = match difference {
                _ if y == PAD => SHORTER,
                ONE if y < x => SMALLER,
                ONE => LARGER,
                _ => so_far,
            };
            match (edge.target(), so_far, comparison) {
                (_, SHORTER, _) if y != PAD => {}
                (ONE, _, SMALLER | SHORTER) => row.push((x, y, END)),
                (ONE, _, _) | (_, SHORTER, _) => {}
                (next, _, _) => row.push((x, y, u64::from(next) << 2 | comparison)),
            }
        }
    })
    .await?;
    let (rules, kept) = all.trimmed(pacer).await?;
    Ok((rules, kept.into_iter().map(|state| keys[state as usize]).collect()))
}

/// The subset construction for the words in which no left side occurs.
async fn irreducible_words(
    rules: &Graph,
    keys: &[u64],
    letters: usize,
    most: usize,
    pacer: &mut Pacer,
) -> Paced<Graph> {
    let end = keys.iter().position(|&key| key == END);
    // A state `LARGER` is redundant beside the state `SMALLER` of the same word difference, which
    // completes every rule that it does.
    let states: FxHashMap<u64, u32> = keys.iter().copied().zip(0..).collect();
    let better = |&key: &u64| states.get(&(key ^ LARGER)).filter(|_| key & 3 == LARGER).copied();
    let better: Vec<u32> = keys.iter().map(|key| better(key).unwrap_or(0)).collect();
    let width = rules.states().div_ceil(64);
    pacer.reserve(8 * letters * width).await?;
    let mut reached = vec![0u64; letters * width];
    let (mut graph, mut subsets) = (Graph::new(), Subsets::starting_with(&[]));
    let mut members = Vec::new();
    while let Some(set) = subsets.get(graph.states()) {
        if graph.states() == most {
            return Err(Overrun);
        }
        let mut work = reached.len();
        reached.fill(0);
        for &state in set.iter().chain(&[0]) {
            work += rules.row(state).len() / 2;
            for edge in rules.row(state) {
                let target = edge.target() as usize;
                reached[usize::from(edge.first()) * width + target / 64] |= 1 << (target % 64);
            }
        }
        graph.push((0..).zip(reached.chunks(width)).filter_map(|(letter, bits)| {
            let has = |state: usize| bits[state / 64] >> (state % 64) & 1 == 1;
            if end.is_some_and(has) {
                return None;
            }
            members.clear();
            for (mut cell, first) in bits.iter().copied().zip((0..).step_by(64)) {
                while cell != 0 {
                    let state = first + cell.trailing_zeros();
                    if !has(better[state as usize] as usize) {
                        members.push(state);
                    }
                    cell &= cell - 1;
                }
            }
            work += 16 + members.len();
            Some(Edge::new(letter, 0, subsets.number(&members)))
        }));
        pacer.tick(work).await?;
    }
    Ok(graph)
}

/// Finds the second word of a pair from the first.
struct Tracer<'a> {
    graph: &'a Graph,
    /// The states reached, letter by letter: each with the place of the one before, and the second
    /// letter that was read.
    reached: Vec<(u32, u32, Letter)>,
    /// A bit for each state that the current letter has reached.
    seen: Vec<u64>,
}

impl<'a> Tracer<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, reached: Vec::new(), seen: vec![0; graph.states().div_ceil(64)] }
    }

    /// The second letters, last first, of a shortest path from `start` to `goal` whose first
    /// letters are a beginning of `letters`.
    fn trace(
        &mut self,
        [start, goal]: [u32; 2],
        letters: impl Iterator<Item = Letter>,
    ) -> Option<Word> {
        self.reached.clear();
        self.reached.push((start, 0, PAD));
        let mut layer = 0..1;
        for letter in letters {
            for place in layer.clone() {
                for edge in self.graph.reading(self.reached[place].0, letter) {
                    let (cell, bit) = (edge.target() as usize / 64, 1 << (edge.target() % 64));
                    if self.seen[cell] & bit == 0 {
                        self.seen[cell] |= bit;
                        self.reached.push((edge.target(), place as u32, edge.second()));
                    }
                }
            }
            layer = layer.end..self.reached.len();
            layer.clone().for_each(|place| self.seen[self.reached[place].0 as usize / 64] = 0);
            if let Some(last) = layer.clone().find(|&place| self.reached[place].0 == goal) {
                let before = |&place: &usize| Some(self.reached[place].1 as usize);
                let path = std::iter::successors(Some(last), before).take_while(|&place| place > 0);
                return Some(path.map(|place| self.reached[place].2).collect());
            } else if layer.is_empty() {
                break;
            }
        }
        None
    }

    /// About the steps that the last trace took.
    fn work(&self) -> usize {
        8 * self.reached.len()
    }
}
