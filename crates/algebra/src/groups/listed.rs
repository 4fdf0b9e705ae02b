//! A finite group whose elements are listed, as the cosets of its trivial subgroup.
//!
//! An element is its number. The table multiplies from the right by letters, and one pass along its
//! tree multiplies every element from the left by any other.
//!
//! Source of the relators: Cannon, "Construction of defining relators for finite groups" (1973).

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::cosets::Cosets;
use super::words::{letters_of, spelled};
use crate::element::Monomial;
use crate::monoid::concrete::group::PermutationGroup;
use crate::monoid::concrete::ordered_chain::reached;
use crate::monoid::concrete::permutation::{Map, compose, identity, invert};
use crate::sort::CompactSort;
use crate::word::free_words::{cyclically_cancelled, root_length};
use crate::work::budget::{Budget, Outcome};
use crate::work::resume::cached;

/// A group this small acts on itself.
const FEW_POINTS: usize = 64;

/// So many random elements are tried for a large subgroup with a small core.
const TRIALS: usize = 24;

pub struct Listed {
    pub table: Cosets,
    /// The number of each element, keyed by its images of the base points.
    places: OnceLock<FxHashMap<Vec<u32>, u32>>,
    classes: OnceLock<Partition>,
    /// An isomorphism invariant of each element, kept for the isomorphism test.
    pub colours: OnceLock<Vec<u64>>,
}

/// Orbits, numbered by their least points.
pub struct Partition {
    pub part_of: Vec<u32>,
    pub least: Vec<u32>,
    pub sizes: Vec<usize>,
}

impl Partition {
    pub fn new(maps: &[Map], degree: usize) -> Self {
        let mut orbits =
            Self { part_of: vec![u32::MAX; degree], least: Vec::new(), sizes: Vec::new() };
        for first in 0..degree as u32 {
            let (mut waiting, mut size) = (vec![first], 0);
            while let Some(point) = waiting.pop() {
                if orbits.part_of[point as usize] == u32::MAX {
                    orbits.part_of[point as usize] = orbits.least.len() as u32;
                    waiting.extend(maps.iter().map(|map| map[point as usize]));
                    size += 1;
                }
            }
            orbits.least.extend((size > 0).then_some(first));
            orbits.sizes.extend((size > 0).then_some(size));
        }
        orbits
    }
}

impl Listed {
    pub fn new(table: Cosets) -> Self {
        Self { table, places: OnceLock::new(), classes: OnceLock::new(), colours: OnceLock::new() }
    }

    pub fn of(group: &PermutationGroup, budget: &Budget) -> Outcome<Self> {
        let step =
            |points: &Map, generator: usize| Ok(compose(points, &group.generators[generator]));
        Cosets::of_orbit(group.base(), group.generators.len(), step, budget).map(Self::new)
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn word(&self, element: u32) -> Monomial {
        self.table.word(element)
    }

    /// The number of a member of `group`, which is always the same faithful action.
    pub fn place(&self, map: &Map, group: &PermutationGroup, budget: &Budget) -> Outcome<u32> {
        let places = cached(&self.places, || {
            let both = |map: &Map| [map.clone(), invert(map).unwrap_or_default()];
            let letters: Vec<Map> = group.generators.iter().flat_map(both).collect();
            let mut images = vec![group.base()];
            budget.reserve(self.len() * (64 + size_of_val(&images[0][..])))?;
            for &(earlier, letter) in &self.table.tree[1..] {
                images.push(compose(&images[earlier as usize], &letters[letter as usize]));
            }
            Ok(images.into_iter().zip(0..).collect())
        })?;
        Ok(places[&compose(&group.base(), map)])
    }

    /// The products of an element with all elements.
    pub fn left(&self, element: u32) -> Map {
        let mut products = Vec::with_capacity(self.len());
        products.push(element);
        for &(earlier, letter) in &self.table.tree[1..] {
            products.push(self.table.step(products[earlier as usize], letter));
        }
        products
    }

    /// The powers of an element before the first that is 1, from the exponent 0 on.
    pub fn powers(&self, element: u32) -> Vec<u32> {
        let way = self.table.way(element);
        let products = (way.len() > 64).then(|| self.left(element));
        let next = |&power: &u32| match &products {
            Some(products) => products[power as usize],
            None => way.iter().fold(power, |power, &letter| self.table.step(power, letter)),
        };
        std::iter::successors(Some(0), |power| Some(next(power)).filter(|&own| own != 0)).collect()
    }

    pub fn classes(&self) -> &Partition {
        self.classes.get_or_init(|| {
            let conjugation = |generator: u32| {
                let left = self.left(self.table.step(0, 2 * generator + 1));
                left.into_iter().map(|product| self.table.step(product, 2 * generator)).collect()
            };
            let maps: Vec<Map> = (0..self.table.generators() as u32).map(conjugation).collect();
            Partition::new(&maps, self.len())
        })
    }

    /// Generators of the subgroup that `members` generate. Each is the least element of it that the
    /// earlier ones do not generate.
    pub fn least_generators(&self, members: &[u32], budget: &Budget) -> Outcome<Vec<u32>> {
        let left = |&member: &u32| budget.check().map(|()| self.left(member));
        let is_member =
            reached(&[0], &members.iter().map(left).collect::<Outcome<Vec<_>>>()?, self.len());
        let (mut generators, mut maps) = (Vec::new(), Vec::new());
        loop {
            let is_reached = reached(&[0], &maps, self.len());
            let Some(next) = (0..self.len()).find(|&own| is_member[own] && !is_reached[own]) else {
                return Ok(generators);
            };
            generators.push(next as u32);
            maps.push(left(&(next as u32))?);
        }
    }

    /// A faithful action on few points. While some class acts trivially, the cosets of a large
    /// subgroup that lacks a part of it are added.
    pub fn small_action(&self, budget: &Budget) -> Outcome<PermutationGroup> {
        let (size, regular) = (self.len(), self.table.maps());
        if size <= FEW_POINTS {
            return PermutationGroup::of_size(size, regular, &size.into(), budget);
        }
        let (classes, mut random) = (self.classes(), fastrand::Rng::with_seed(1));
        let mut is_trivial = vec![true; classes.least.len()];
        let mut maps = vec![Map::new(); regular.len()];
        while let Some(class) = (1..is_trivial.len())
            .filter(|&own| is_trivial[own])
            .min_by_key(|&own| classes.sizes[own])
        {
            let witness = self.of_prime_order(classes.least[class], &mut random);
            let core = |maps: &[Map]| {
                let mut is_inside = vec![true; classes.least.len()];
                let members = reached(&[0], maps, size).into_iter().zip(&classes.part_of);
                members.for_each(|(is_member, &class)| is_inside[class as usize] &= is_member);
                is_inside
            };
            let (mut subgroup, mut is_member) = (Vec::new(), reached(&[0], &[], size));
            for trial in 0..regular.len() + TRIALS {
                budget.check()?;
                let element = match regular.get(trial) {
                    Some(map) => map[0],
                    None => self.of_prime_order(random.u32(1..size as u32), &mut random),
                };
                if !is_member[element as usize] {
                    subgroup.push(self.left(element));
                    if core(&subgroup)[classes.part_of[witness as usize] as usize] {
                        subgroup.pop();
                    }
                    is_member = reached(&[0], &subgroup, size);
                }
            }
            is_trivial
                .iter_mut()
                .zip(core(&subgroup))
                .for_each(|(own, is_inside)| *own &= is_inside);
            let cosets = Partition::new(&subgroup, size);
            for (map, on_elements) in maps.iter_mut().zip(&regular) {
                let offset = map.len() as u32;
                let image =
                    |&least: &u32| offset + cosets.part_of[on_elements[least as usize] as usize];
                map.extend(cosets.least.iter().map(image));
            }
        }
        PermutationGroup::of_size(maps[0].len(), maps, &size.into(), budget)
    }

    /// A power of an element other than 1.
    fn of_prime_order(&self, element: u32, random: &mut fastrand::Rng) -> u32 {
        let powers = self.powers(element);
        let mut primes = super::named::prime_factors(powers.len() as u64);
        primes.dedup();
        powers[powers.len() / primes[random.u32(..primes.len() as u32) as usize] as usize]
    }

    /// Few defining relators. The edges of the tree are marked at first. A relator marks the last
    /// unmarked edge of any loop that it labels, and where that ends, the loop of the nearest
    /// unmarked edge is the next relator.
    pub fn relators(&self, budget: &Budget) -> Outcome<Vec<Monomial>> {
        let table = &self.table;
        let mut depths = vec![0; self.len()];
        (1..self.len()).for_each(|own| depths[own] = depths[table.tree[own].0 as usize] + 1);
        let mut edges = table.edges();
        edges.compact_sort_by_key(|&(from, letter)| {
            depths[from as usize] + depths[table.step(from, letter) as usize]
        });
        let mut marks = Marks {
            table,
            is_open: vec![false; self.len() * table.generators()],
            fresh: Vec::new(),
        };
        for &(from, letter) in &edges {
            let edge = marks.edge(from, letter);
            marks.is_open[edge] = true;
        }
        let (mut relators, mut ticker) = (Vec::new(), budget.ticker());
        let mut rotations = vec![Vec::<Vec<u32>>::new(); 2 * table.generators()];
        for (from, letter) in edges {
            if !marks.is_open[marks.edge(from, letter)] {
                continue;
            }
            let relator = letters_of(&cyclically_cancelled(&table.generator((from, letter))).1)?;
            let root = root_length(&relator);
            budget.reserve(root * size_of_val(&relator[..]))?;
            for start in 0..root {
                rotations[relator[start] as usize]
                    .push([&relator[start..], &relator[..start]].concat());
            }
            for element in identity(self.len()) {
                ticker.tick(relator.len())?;
                marks.trace(element, &relator);
                while let Some((from, letter)) = marks.fresh.pop() {
                    for (start, first) in [(from, letter), (table.step(from, letter), letter ^ 1)] {
                        for rotation in &rotations[first as usize] {
                            ticker.tick(rotation.len())?;
                            marks.trace(start, rotation);
                        }
                    }
                }
            }
            relators.push(spelled(relator));
        }
        Ok(relators)
    }
}

struct Marks<'a> {
    table: &'a Cosets,
    is_open: Vec<bool>,
    /// Edges whose loops have not been traced since they were marked.
    fresh: Vec<(u32, u32)>,
}

impl Marks<'_> {
    fn edge(&self, from: u32, letter: u32) -> usize {
        let start = if letter.is_multiple_of(2) { from } else { self.table.step(from, letter) };
        start as usize * self.table.generators() + letter as usize / 2
    }

    fn trace(&mut self, mut element: u32, relator: &[u32]) {
        let mut open = None;
        for &letter in relator {
            if self.is_open[self.edge(element, letter)] && open.replace((element, letter)).is_some()
            {
                return;
            }
            element = self.table.step(element, letter);
        }
        if let Some((from, letter)) = open {
            let edge = self.edge(from, letter);
            self.is_open[edge] = false;
            self.fresh.push((from, letter));
        }
    }
}
