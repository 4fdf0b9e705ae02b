//! Sets of words that are defined by their moduli. They are regular, so finiteness is decided.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;

use super::letters::Place;
use super::members::{Cursor, Members};
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// The modulus is not 1. These words generate the quotient as a group.
    Normal,
    /// The modulus is neither 0 nor 1.
    Torsion,
    /// No proper subword has the same modulus. These words lead the reduced strong basis.
    Leading,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Reading {
    place: Place,
    whole: Cursor,
    /// The state after the word without its first letter, for [`Wanted::Leading`].
    rest: Option<Cursor>,
    is_wanted: bool,
}

/// An automaton that starts in the state 0. Every edge leads on to a word of the set.
pub struct Language {
    edges: Vec<Vec<(Letter, usize)>>,
    /// The fewest letters that lead on to a word of the set.
    distances: Vec<Option<usize>>,
}

impl Reading {
    fn start(members: &Members, wanted: Wanted) -> Self {
        let whole = members.cursor(&[]);
        let is_wanted = match wanted {
            Wanted::Normal => !whole.modulus.is_one(),
            Wanted::Torsion => whole.modulus.bits() > 1,
            Wanted::Leading => !whole.modulus.is_zero(),
        };
        Self { place: Place::Start, whole, rest: None, is_wanted }
    }

    /// `None` where no continuation is wanted.
    fn step(&self, members: &Members, wanted: Wanted, letter: Letter) -> Option<Self> {
        let place = members.context.letters.advance(self.place, letter)?;
        let step = |cursor: &Cursor| members.step(cursor, letter, &mut |_| {});
        let whole = step(&self.whole);
        if wanted != Wanted::Leading {
            let is_wanted = wanted == Wanted::Normal || !whole.modulus.is_zero();
            return (!whole.modulus.is_one()).then_some(Self {
                place,
                whole,
                rest: None,
                is_wanted,
            });
        }
        let rest = self.rest.as_ref().map_or_else(|| members.cursor(&[]), step);
        let is_wanted = whole.modulus != self.whole.modulus && whole.modulus != rest.modulus;
        let goes_on = is_wanted || whole != rest && !whole.modulus.is_one();
        goes_on.then_some(Self { place, whole, rest: Some(rest), is_wanted })
    }
}

impl Language {
    pub fn new(members: &Members, wanted: Wanted, budget: &Budget) -> Outcome<Self> {
        let (letters, mut ticker) = (&members.context.letters, budget.ticker());
        let mut readings = vec![Reading::start(members, wanted)];
        let mut numbers = FxHashMap::default();
        let (mut edges, mut sources) = (Vec::new(), vec![Vec::new()]);
        while let Some(reading) = readings.get(edges.len()).cloned() {
            let mut own = Vec::new();
            for letter in 0..letters.count() as Letter {
                ticker.tick(64)?;
                let Some(next) = reading.step(members, wanted, letter) else { continue };
                let target = *numbers.entry(next).or_insert_with_key(|next: &Reading| {
                    readings.push(next.clone());
                    sources.push(Vec::new());
                    readings.len() - 1
                });
                own.push((letter, target));
                sources[target].push(edges.len());
            }
            edges.push(own);
        }
        let accepts = |own: &Reading| (own.is_wanted && letters.is_term(own.place)).then_some(0);
        let mut distances: Vec<_> = readings.iter().map(accepts).collect();
        let mut open: VecDeque<_> =
            (0..edges.len()).filter(|&own| distances[own].is_some()).collect();
        while let Some(state) = open.pop_front() {
            for &source in &sources[state] {
                if distances[source].is_none() {
                    distances[source] = distances[state].map(|distance| distance + 1);
                    open.push_back(source);
                }
            }
        }
        edges.iter_mut().for_each(|own| own.retain(|&(_, target)| distances[target].is_some()));
        Ok(Self { edges, distances })
    }

    pub fn is_empty(&self) -> bool {
        self.distances[0].is_none()
    }

    /// Whether the automaton has no cycle.
    pub fn is_finite(&self) -> bool {
        let mut entering = vec![0_usize; self.edges.len()];
        self.edges.iter().flatten().for_each(|&(_, target)| entering[target] += 1);
        let mut free = vec![0];
        while let Some(state) = free.pop() {
            for &(_, target) in &self.edges[state] {
                entering[target] -= 1;
                free.extend((entering[target] == 0).then_some(target));
            }
        }
        entering.iter().all(|&count| count == 0)
    }

    /// Up to `count` shortest words of the set, all of whose prefixes satisfy `fits`.
    pub fn words(
        &self,
        count: usize,
        fits: &dyn Fn(&[Letter]) -> bool,
        budget: &Budget,
    ) -> Outcome<Vec<Word>> {
        let (mut words, mut ticker) = (Vec::new(), budget.ticker());
        let mut open = BinaryHeap::from([Reverse((0, Word::new(), 0))]);
        while let Some(Reverse((_, word, state))) = open.pop().filter(|_| words.len() < count) {
            for &(letter, target) in &self.edges[state] {
                ticker.tick(64 + word.len())?;
                let longer = [&word[..], &[letter]].concat();
                let length = longer.len() + self.distances[target].unwrap_or(0);
                open.extend(fits(&longer).then_some(Reverse((length, longer, target))));
            }
            words.extend((self.distances[state] == Some(0)).then_some(word));
        }
        Ok(words)
    }
}
