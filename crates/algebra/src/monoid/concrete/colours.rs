//! Invariants that prune searches in a permutation group.
//!
//! The orbits of a group on pairs of points colour a complete graph, which each member preserves.
//! A permutation refines that to colours of the points, which conjugation carries along. Colours
//! are hashes: a collision weakens the pruning, and never changes an answer.
//!
//! Source: Theißen, "Eine Methode zur Normalisatorberechnung in Permutationsgruppen mit
//! Anwendungen in der Konstruktion primitiver Gruppen" (1997).

use super::permutation::{Map, cycles, identity};

/// Above this degree, pairs are too many to look at.
const MOST_POINTS: usize = 200;

/// A hash of an ordered pair. Sums of such hashes stand for multisets.
pub fn mix(first: u64, second: u64) -> u64 {
    let spread =
        (first.rotate_left(29) ^ second).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ (spread >> 31)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

pub struct Orbitals {
    degree: usize,
    /// The least pair in the orbit of each pair. Empty at a large degree.
    pairs: Vec<u32>,
}

impl Orbitals {
    pub fn new(degree: usize, generators: &[Map]) -> Self {
        let mut pairs = vec![u32::MAX; if degree <= MOST_POINTS { degree * degree } else { 0 }];
        for first in 0..pairs.len() {
            let mut waiting = vec![first];
            while let Some(pair) = waiting.pop() {
                if pairs[pair] == u32::MAX {
                    pairs[pair] = first as u32;
                    let image = |map: &Map| {
                        map[pair / degree] as usize * degree + map[pair % degree] as usize
                    };
                    waiting.extend(generators.iter().map(image));
                }
            }
        }
        Self { degree, pairs }
    }

    fn of(&self, from: usize, to: usize) -> u64 {
        self.pairs[from * self.degree + to].into()
    }

    /// An order in which each point has few possible images in both groups, given those of the
    /// earlier points.
    pub fn telling_order(&self, other: &Self) -> Vec<u32> {
        if self.pairs.is_empty() {
            return identity(self.degree);
        }
        let colour = |from, to| mix(self.of(from, to), other.of(from, to));
        let mut rest: Vec<(usize, u64)> =
            (0..self.degree).map(|own| (own, colour(own, own))).collect();
        let mut order = Vec::new();
        loop {
            let alike = |place: &usize| rest.iter().filter(|own| own.1 == rest[*place].1).count();
            let Some(place) = (0..rest.len()).min_by_key(alike) else { return order };
            let (point, _) = rest.remove(place);
            rest.iter_mut().for_each(|(own, cell)| *cell = mix(*cell, colour(point, *own)));
            order.push(point as u32);
        }
    }
}

/// A permutation, with the length of its cycle and a colour for each point.
pub struct Coloured {
    pub map: Map,
    colours: Vec<(usize, u64)>,
}

impl Coloured {
    pub fn new(map: Map, orbitals: &Orbitals) -> Self {
        let mut colours = vec![(0, 0); map.len()];
        for cycle in cycles(&map) {
            for (place, &point) in cycle.iter().enumerate() {
                let onward = cycle[place..].iter().chain(&cycle[..place]);
                let onward = onward.take(if orbitals.pairs.is_empty() { 0 } else { cycle.len() });
                let colour =
                    onward.fold(0, |sum, &own| mix(sum, orbitals.of(point as usize, own as usize)));
                colours[point as usize] = (cycle.len(), colour);
            }
        }
        for _ in 0..if orbitals.pairs.is_empty() { 0 } else { 2 } {
            let refined = |point: usize| {
                let seen = (0..map.len()).map(|own| mix(orbitals.of(point, own), colours[own].1));
                let (length, own) = colours[point];
                let next = colours[map[point] as usize].1;
                (length, mix(mix(own, next), seen.fold(0, u64::wrapping_add)))
            };
            colours = (0..map.len()).map(refined).collect();
        }
        Self { map, colours }
    }

    /// A hash that is invariant under conjugation in the group.
    pub fn fingerprint(&self) -> u64 {
        let hashes = self.colours.iter().map(|&(length, colour)| mix(length as u64, colour));
        hashes.fold(0, u64::wrapping_add)
    }

    /// The points along the cycles, so that one image fixes those of a whole cycle.
    pub fn order(&self) -> Vec<u32> {
        cycles(&self.map).concat()
    }

    /// The test for conjugating this permutation to another, along [`Self::order`].
    pub fn carrying_to(
        &self,
        other: &Self,
        order: &[u32],
    ) -> impl FnMut(usize, u32, &[u32]) -> bool {
        move |position, image, element| {
            let point = order[position];
            let before = position.checked_sub(1).map(|before| order[before] as usize);
            self.colours[point as usize] == other.colours[image as usize]
                && before
                    .filter(|&before| self.map[before] == point)
                    .is_none_or(|before| other.map[element[before] as usize] == image)
        }
    }
}
