//! Completes an automaton until `checker/heights.rs` accepts it.
//!
//! A left side that is read without its right side gets a copy of that, one higher than its lowest
//! letter. All occurrences that have this lowest letter in the same place share the copy. That adds
//! no word which rewriting does not reach, and leaves finitely many copies at each height. So the
//! completion ends if the rules are match-bounded on the right sides of forward closures.
//!
//! Source: Endrullis, Hofbauer and Waldmann, "Decomposing terminating rewrite relations" (2006).

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::certificate::{HeightAutomaton, HeightState, Step};
use super::checker::heights::{ACCEPTING, START, ends};
use super::search::{Clock, Found, Prover};
use super::system::{Prefixes, System};
use crate::work::budget::{Outcome, Ticker};

/// The completion gives up at this many paths, which take some 70 bytes each, or at this height.
const MOST_PATHS: usize = 3 << 20;
const HIGHEST: u32 = 64;

const NONE: u32 = u32::MAX;

/// A path that reads a prefix of a left side. Of those with the same ends only the highest counts.
#[derive(Clone, Copy)]
struct Path {
    from: u32,
    prefix: u32,
    to: u32,
    /// The height of its lowest letter, the state before that letter, and its place in the word.
    height: u32,
    lowest: u32,
    place: u32,
}

pub struct MatchBoundCompletion {
    system: Arc<System>,
    prefixes: Prefixes,
    automaton: HeightAutomaton,
    jumps: FxHashSet<(u32, u32)>,
    /// Each path, with the one before it in the list of those that end in its state.
    paths: Vec<(Path, u32)>,
    last_path_to: Vec<u32>,
    numbers: FxHashMap<[u32; 3], u32>,
    /// The paths that have yet to be extended.
    fresh: Vec<u32>,
    /// Paths that read a left side, each with its rule.
    redexes: VecDeque<(u32, u32)>,
    /// The first state of each right side at height 0.
    originals: Vec<u32>,
    /// The first state of each copy of a right side, by the rule, the lowest letter and its place.
    copies: FxHashMap<[u32; 3], u32>,
}

impl MatchBoundCompletion {
    pub fn new(system: Arc<System>) -> Self {
        let mut completion = Self {
            prefixes: Prefixes::new(&system),
            automaton: HeightAutomaton { states: vec![HeightState::default(); 2] },
            jumps: FxHashSet::default(),
            paths: Vec::new(),
            last_path_to: vec![NONE; 2],
            numbers: FxHashMap::default(),
            fresh: Vec::new(),
            redexes: VecDeque::new(),
            originals: Vec::new(),
            copies: FxHashMap::default(),
            system: system.clone(),
        };
        for (rule, sides) in system.rules.iter().enumerate() {
            let first = completion.copy(rule, 0);
            completion.originals.push(first);
            completion.jump(START, first);
            completion.jump(first + sides.right.len() as u32, ACCEPTING);
        }
        completion
    }

    /// Adds states that read a right side, and gives the first.
    fn copy(&mut self, rule: usize, height: u32) -> u32 {
        let (system, first) = (self.system.clone(), self.automaton.states.len() as u32);
        let right = &system.rules[rule].right;
        let edges = right.iter().map(|&letter| Some((letter, height))).chain([None]);
        self.automaton.states.extend(edges.map(|edge| HeightState { edge, jumps: Vec::new() }));
        self.last_path_to.resize(self.automaton.states.len(), NONE);
        for from in first..first + right.len() as u32 {
            self.read(Path { from, prefix: 0, to: from, height: NONE, lowest: from, place: 0 });
        }
        first
    }

    fn jump(&mut self, from: u32, to: u32) {
        if self.jumps.insert((from, to)) {
            self.automaton.states[from as usize].jumps.push(to);
            let mut next = self.last_path_to[from as usize];
            while let Some(&(path, before)) = self.paths.get(next as usize) {
                self.pass(path, to);
                next = before;
            }
        }
    }

    /// Extends a path by a jump, unless it has read all that it can.
    fn pass(&mut self, path: Path, to: u32) {
        if !self.prefixes.nodes[path.prefix as usize].longer.is_empty() {
            self.record(Path { to, ..path });
        }
    }

    /// Extends a path by the letter at its end.
    fn read(&mut self, path: Path) {
        let Some((letter, height)) = self.automaton.states[path.to as usize].edge else { return };
        let Some(prefix) = self.prefixes.child(path.prefix, letter) else { return };
        let mut longer = Path { prefix, to: path.to + 1, ..path };
        if height < path.height {
            let place = self.prefixes.nodes[path.prefix as usize].length as u32;
            longer = Path { height, lowest: path.to, place, ..longer };
        }
        if let Some(number) = self.record(longer) {
            let rules = &self.prefixes.nodes[prefix as usize].whole;
            self.redexes.extend(rules.iter().map(|&rule| (number, rule)));
        }
    }

    /// The number of the path, if it is new or higher than before.
    fn record(&mut self, path: Path) -> Option<u32> {
        let number = match self.numbers.entry([path.from, path.prefix, path.to]) {
            Entry::Occupied(entry) => {
                let known = &mut self.paths[*entry.get() as usize].0;
                if known.height >= path.height {
                    return None;
                }
                *known = path;
                *entry.get()
            }
            Entry::Vacant(entry) => {
                let number = *entry.insert(self.paths.len() as u32);
                let before = std::mem::replace(&mut self.last_path_to[path.to as usize], number);
                self.paths.push((path, before));
                number
            }
        };
        self.fresh.push(number);
        Some(number)
    }

    /// Returns the work done.
    fn extend(&mut self, path: Path) -> usize {
        self.read(path);
        let jumps = self.automaton.states[path.to as usize].jumps.len();
        for place in 0..jumps {
            self.pass(path, self.automaton.states[path.to as usize].jumps[place]);
        }
        if path.to == ACCEPTING {
            for rule in self.prefixes.nodes[path.prefix as usize].longer.clone() {
                self.jump(path.from, self.originals[rule as usize]);
            }
        }
        16 * (1 + jumps)
    }

    fn rewrite(&mut self, path: Path, rule: u32, ticker: &mut Ticker) -> Outcome<()> {
        let (right, key) =
            (&self.system.rules[rule as usize].right, [rule, path.lowest, path.place]);
        let length = right.len() as u32;
        let first = match self.copies.get(&key) {
            _ if length == 0 => {
                self.jump(path.from, path.to);
                return Ok(());
            }
            Some(&first) => first,
            None if ends(&self.automaton, path.from, right, path.height + 1, ticker)?
                .contains(&path.to) =>
            {
                return Ok(());
            }
            None => self.copy(rule as usize, path.height + 1),
        };
        self.copies.insert(key, first);
        self.jump(path.from, first);
        self.jump(first + length, path.to);
        Ok(())
    }
}

impl Prover for MatchBoundCompletion {
    fn run(&mut self, clock: Clock) -> Outcome<Option<Found>> {
        let (mut ticker, mut whole) = (clock.turn.ticker(), clock.whole.ticker());
        while self.paths.len() + self.automaton.states.len() < MOST_PATHS {
            if let Some(number) = self.fresh.pop() {
                ticker.tick(self.extend(self.paths[number as usize].0))?;
            } else if let Some(&(number, rule)) = self.redexes.front() {
                let path = self.paths[number as usize].0;
                if path.height == HIGHEST {
                    break;
                }
                self.rewrite(path, rule, &mut whole)?;
                self.redexes.pop_front();
                ticker.tick(256)?;
            } else {
                let step = Step::MatchBound(std::mem::take(&mut self.automaton));
                return Ok(Some(Found { step, kept: vec![false; self.system.rules.len()] }));
            }
        }
        Ok(None)
    }
}
