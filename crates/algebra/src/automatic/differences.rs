//! Word differences, and the automaton that they make.
//!
//! The differences of an equation `u = v` are the elements `p^-1 q`, where `p` and `q` are the
//! prefixes of `u` and `v` of one length. Each is named by a word that is reduced as far as is
//! known, so one element may have two names. The edge `(x, y)` leads from `d` to `e` only if
//! `x^-1 d y = e` in the group. So a path from 1 to 1 always spells a true equation.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::graph::{Edge, Graph, PAD};
use super::group::Group;
use super::shortener::Shortener;
use crate::rewriting::System;
use crate::word::{Letter, Word};
use crate::work::budget::Budget;
use crate::work::coroutine::{Overrun, Paced, Pacer};

/// The difference 1.
pub const ONE: u32 = 0;

/// A difference must fit 16 bits of a key.
const MOST: usize = 1 << 16;

/// The known ways to reduce a word: the rules so far, and rewriting by word differences.
pub struct Reduction {
    pub system: System,
    pub shortener: Option<Arc<Shortener>>,
}

impl Reduction {
    /// Also adds the steps that it takes to `work`.
    pub fn reduce(&self, factors: &[&[Letter]], work: &mut usize) -> Word {
        let word = factors.concat();
        *work += 40 + 4 * word.len();
        let word = self.system.reduce(&word, unlimited()).unwrap_or(word);
        match &self.shortener {
            Some(shortener) => {
                shortener.shorten(word, work, unlimited()).expect("nothing stops it")
            }
            None => word,
        }
    }
}

/// For work on one short word, which is too little to interrupt.
pub fn unlimited() -> &'static Budget {
    static UNLIMITED: LazyLock<Budget> = LazyLock::new(Budget::default);
    &UNLIMITED
}

pub struct Differences<'a> {
    group: &'a Group,
    reduction: &'a Reduction,
    names: Vec<Word>,
    numbers: FxHashMap<Word, u32>,
    /// The edges that equations have used.
    used: FxHashMap<(u32, Letter, Letter), u32>,
    /// Words that turned out to be 1, though they do not reduce to it.
    pub relators: Vec<Word>,
    work: usize,
}

impl<'a> Differences<'a> {
    pub fn new(group: &'a Group, reduction: &'a Reduction) -> Self {
        Self {
            group,
            reduction,
            names: vec![Word::new()],
            numbers: FxHashMap::from_iter([(Word::new(), ONE)]),
            used: group.letters().map(|x| ((ONE, x, x), ONE)).collect(),
            relators: Vec::new(),
            work: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Adds the differences of a true equation, whose left side is no shorter than its right.
    pub async fn add(&mut self, u: &[Letter], v: &[Letter], pacer: &mut Pacer) -> Paced<()> {
        let mut state = ONE;
        for (place, &x) in u.iter().enumerate() {
            let y = v.get(place).copied().unwrap_or(PAD);
            let is_last = place + 1 == u.len();
            state = match self.used.get(&(state, x, y)) {
                Some(&next) if next == ONE || !is_last => next,
                _ => self.add_edge(state, x, y, is_last),
            };
            if self.work > 0 {
                pacer.tick(std::mem::take(&mut self.work)).await?;
            }
        }
        if self.len() > MOST { Err(Overrun) } else { pacer.tick(2 * u.len()).await }
    }

    fn add_edge(&mut self, state: u32, x: Letter, y: Letter, is_last: bool) -> u32 {
        let right: &[Letter] = if y == PAD { &[] } else { &[y] };
        let factors = [&[self.group.inverse(x)], &self.names[state as usize][..], right];
        let name = self.reduction.reduce(&factors, &mut self.work);
        let next = if is_last {
            self.relators.extend(Some(name).filter(|name| !name.is_empty()));
            ONE
        } else {
            self.number(name)
        };
        self.used.insert((state, x, y), next);
        next
    }

    fn number(&mut self, name: Word) -> u32 {
        *self.numbers.entry(name).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.names.len() as u32 - 1
        })
    }

    pub async fn add_inverses(&mut self, pacer: &mut Pacer) -> Paced<()> {
        for state in 0..self.len() {
            let inverse = self.group.inverse_word(&self.names[state]);
            let name = self.reduction.reduce(&[&inverse], &mut self.work);
            self.number(name);
            pacer.tick(std::mem::take(&mut self.work)).await?;
        }
        if self.len() > MOST { Err(Overrun) } else { Ok(()) }
    }

    /// The automaton with the edges that the equations use.
    pub fn used(&self) -> Graph {
        let (mut rows, mut graph) = (vec![Vec::new(); self.len()], Graph::new());
        for (&(state, x, y), &next) in &self.used {
            rows[state as usize].push(Edge::new(x, y, next));
        }
        for mut row in rows {
            row.sort_unstable();
            graph.push(row);
        }
        graph
    }

    /// The automaton with every edge that can be found. It compares `x^-1 d` with `e y^-1`, which
    /// takes one reduction for each letter and not for each pair of letters.
    pub async fn closure(&self, pacer: &mut Pacer) -> Paced<Graph> {
        let (group, mut work) = (self.group, 0);
        let mut arrivals: FxHashMap<Word, Vec<(Letter, u32)>> = FxHashMap::default();
        for (state, name) in (0..).zip(&self.names) {
            arrivals.entry(name.clone()).or_default().push((PAD, state));
            for y in group.letters() {
                let before = self.reduction.reduce(&[name, &[group.inverse(y)]], &mut work);
                arrivals.entry(before).or_default().push((y, state));
            }
            pacer.tick(std::mem::take(&mut work)).await?;
        }
        let (used, mut graph) = (self.used(), Graph::new());
        for (state, name) in (0..).zip(&self.names) {
            let mut row = used.row(state).to_vec();
            for x in group.letters() {
                let after = self.reduction.reduce(&[&[group.inverse(x)], name], &mut work);
                let found = arrivals.get(&after).into_iter().flatten();
                row.extend(found.map(|&(y, next)| Edge::new(x, y, next)));
            }
            // The sort is stable, so an edge that an equation has used stays.
            row.sort_by_key(|edge| edge.label());
            row.dedup_by_key(|edge| edge.label());
            pacer.tick(std::mem::take(&mut work) + 8 * row.len()).await?;
            graph.push(row);
        }
        Ok(graph)
    }
}
