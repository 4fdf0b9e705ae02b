//! Stabilizer chains of permutation groups, by the Schreier-Sims method.
//!
//! The generators of a level are products of those of the level above, and fix its base point.
//! The chain is complete once every Schreier generator of every level sifts to the identity. Levels
//! start from random elements, which keeps generators few and trees shallow, but every Schreier
//! generator is checked.
//!
//! Source: Seress, "Permutation Group Algorithms" (2003), chapter 4.

use std::sync::Arc;

use num_bigint::BigUint;

use super::giant::{Giant, RandomElements};
use super::permutation::{Map, apply, compose, identity, invert};
use crate::work::budget::{Budget, Outcome};

/// Random elements that a level starts with.
const SEEDS: usize = 2;

/// Up to this degree the transversals are stored as permutations, and above it as Schreier trees.
pub const STORED_WAYS: usize = 256;

const ROOT: u32 = u32::MAX - 1;
const OUTSIDE: u32 = u32::MAX;

pub enum Chain {
    Giant(Giant),
    Levels(Vec<Level>),
}

impl Chain {
    pub fn size(&self) -> BigUint {
        match self {
            Self::Giant(giant) => giant.size(),
            Self::Levels(levels) => {
                levels.iter().map(|level| BigUint::from(level.orbit.len())).product()
            }
        }
    }

    pub fn contains(&self, map: &[u32]) -> bool {
        match self {
            Self::Giant(giant) => giant.contains(map),
            Self::Levels(levels) => sift(levels, &mut map.to_vec()).is_none(),
        }
    }

    /// A base of the group. `None` for a symmetric or alternating group, which has no short one.
    pub fn base(&self) -> Option<Vec<u32>> {
        match self {
            Self::Giant(_) => None,
            Self::Levels(levels) => Some(levels.iter().map(Level::base).collect()),
        }
    }
}

pub struct Level {
    /// Each generator, then its inverse.
    letters: Vec<Map>,
    /// For each generator, the number of points of the orbit whose Schreier generator is checked.
    checked: Vec<usize>,
    /// The base point comes first.
    orbit: Vec<u32>,
    /// For each point, the letter that moves it towards the base point.
    towards_base: Vec<u32>,
    /// For each point, the product of those letters. Empty at a large degree.
    ways_back: Vec<Map>,
}

impl Level {
    pub fn new(base: u32, degree: usize) -> Self {
        let mut towards_base = vec![OUTSIDE; degree];
        towards_base[base as usize] = ROOT;
        let mut ways_back = Vec::new();
        if degree <= STORED_WAYS {
            ways_back.resize(degree, Map::new());
            ways_back[base as usize] = identity(degree);
        }
        Self {
            letters: Vec::new(),
            checked: Vec::new(),
            orbit: vec![base],
            towards_base,
            ways_back,
        }
    }

    pub fn orbit(&self) -> &[u32] {
        &self.orbit
    }

    pub fn base(&self) -> u32 {
        self.orbit[0]
    }

    pub fn reaches(&self, point: u32) -> bool {
        self.towards_base[point as usize] != OUTSIDE
    }

    pub fn generators(&self) -> impl Iterator<Item = &Map> {
        self.letters.iter().step_by(2)
    }

    /// Adds generators. The Schreier tree only grows, so the Schreier generators checked so far
    /// stay valid.
    pub fn extend(&mut self, generators: impl IntoIterator<Item = Map>) {
        for map in generators {
            let inverse = invert(&map).unwrap_or_default();
            self.letters.extend([map, inverse]);
            self.checked.push(0);
        }
        let mut next = 0;
        while let Some(&point) = self.orbit.get(next) {
            for (map, letter) in self.letters.iter().zip(0..) {
                let image = map[point as usize];
                if self.towards_base[image as usize] == OUTSIDE {
                    self.towards_base[image as usize] = letter ^ 1;
                    self.orbit.push(image);
                    if let Some(way) = self.ways_back.get(point as usize) {
                        self.ways_back[image as usize] =
                            compose(&self.letters[letter as usize ^ 1], way);
                    }
                }
            }
            next += 1;
        }
    }

    /// Multiplies by the transversal element that returns the base point, if its image is in the
    /// orbit.
    pub fn strip(&self, images: &mut [u32]) -> bool {
        loop {
            let image = images[self.base() as usize] as usize;
            match self.towards_base[image] {
                ROOT => return true,
                OUTSIDE => return false,
                letter => apply(
                    images,
                    self.ways_back.get(image).unwrap_or(&self.letters[letter as usize]),
                ),
            }
        }
    }

    /// The images of the points `0..width` under an element that takes the base point to `point`.
    pub fn way_to(&self, mut point: u32, width: usize) -> Map {
        let mut way = Vec::new();
        while point != self.base() {
            let letter = self.towards_base[point as usize] as usize;
            way.push(letter ^ 1);
            point = self.letters[letter][point as usize];
        }
        let mut images = identity(width);
        way.iter().rev().for_each(|&letter| apply(&mut images, &self.letters[letter]));
        images
    }

    /// As [`Self::way_to`], and then a generator.
    fn detour(&self, point: u32, generator: usize, width: usize) -> Map {
        compose(&self.way_to(point, width), &self.letters[2 * generator])
    }

    fn is_tree_edge(&self, point: u32, generator: usize) -> bool {
        let image = self.letters[2 * generator][point as usize];
        let towards_base = |point: u32| self.towards_base[point as usize] as usize;
        towards_base(point) == 2 * generator || towards_base(image) == 2 * generator + 1
    }
}

/// Sifts a permutation in place. Unless the residue is the identity, gives the number of levels
/// that it passed.
fn sift(levels: &[Level], images: &mut [u32]) -> Option<usize> {
    let passed = levels.iter().take_while(|level| level.strip(images)).count();
    first_moved(images).map(|_| passed)
}

fn first_moved(images: &[u32]) -> Option<u32> {
    images.iter().zip(0..).find_map(|(&image, point)| (image != point).then_some(point))
}

pub struct ChainBuilder {
    /// Only the identity fixes the points `0..width`, so sifting follows no others.
    width: usize,
    /// The generators of the next level.
    seeds: Vec<Map>,
    levels: Vec<Level>,
    chain: Option<Arc<Chain>>,
}

impl ChainBuilder {
    pub fn new(mut generators: Vec<Map>, width: usize) -> Self {
        generators.retain(|map| first_moved(map).is_some());
        Self { width, seeds: generators, levels: Vec::new(), chain: None }
    }

    pub fn run(&mut self, budget: &Budget) -> Outcome<Arc<Chain>> {
        if let Some(chain) = &self.chain {
            return Ok(chain.clone());
        }
        let giant = self.levels.is_empty().then(|| Giant::recognize(&self.seeds)).flatten();
        let chain = match giant {
            Some(giant) => Chain::Giant(giant),
            None => {
                while self.seed_level() {
                    budget.check()?;
                }
                self.complete(budget)?;
                Chain::Levels(std::mem::take(&mut self.levels))
            }
        };
        Ok(self.chain.insert(Arc::new(chain)).clone())
    }

    fn seed_level(&mut self) -> bool {
        let Some(base) = self.seeds.iter().filter_map(|map| first_moved(map)).min() else {
            return false;
        };
        let mut elements = RandomElements::new(&self.seeds);
        let (mut level, count) = (Level::new(base, self.seeds[0].len()), self.seeds.len());
        let shortcuts = if self.levels.is_empty() { SEEDS + 1 } else { 0 };
        level.extend(self.seeds.drain(..).chain((0..shortcuts).map(|_| elements.sample())));
        // Schreier's lemma needs only a generating set.
        level.checked[count..].fill(usize::MAX);
        for _ in 0..4 * SEEDS {
            let mut map = elements.sample();
            level.strip(&mut map);
            if self.seeds.len() < SEEDS && first_moved(&map).is_some() && !self.seeds.contains(&map)
            {
                self.seeds.push(map);
            }
        }
        self.levels.push(level);
        true
    }

    /// Checks from the deepest level up, so that sifting always meets complete levels.
    fn complete(&mut self, budget: &Budget) -> Outcome<()> {
        let mut unchecked = self.levels.len();
        while let Some(depth) = unchecked.checked_sub(1) {
            let level = &mut self.levels[depth];
            let size = level.orbit.len();
            let Some(generator) = level.checked.iter().position(|&checked| checked < size) else {
                unchecked = depth;
                continue;
            };
            budget.check()?;
            let point = level.orbit[level.checked[generator]];
            level.checked[generator] += 1;
            if !level.is_tree_edge(point, generator)
                && let Some(deepest) = self.add_residue(depth, point, generator)
            {
                unchecked = deepest + 1;
            }
        }
        Ok(())
    }

    /// Sifts one Schreier generator. If something is left, gives the deepest level that got it.
    fn add_residue(&mut self, depth: usize, point: u32, generator: usize) -> Option<usize> {
        let (levels, degree) = (&self.levels[depth..], self.levels[0].towards_base.len());
        sift(levels, &mut levels[0].detour(point, generator, self.width))?;
        let mut residue = levels[0].detour(point, generator, degree);
        let deepest = depth + sift(levels, &mut residue)?;
        if deepest == self.levels.len() {
            self.levels.push(Level::new(first_moved(&residue)?, degree));
        }
        for level in &mut self.levels[depth + 1..=deepest] {
            level.extend([residue.clone()]);
        }
        Some(deepest)
    }
}
