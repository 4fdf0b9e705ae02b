//! Stabilizer chains whose base follows a given order of the points, and searches through them.
//!
//! The group of a level fixes every point before its base point. So the choices made down to a
//! level determine the images of all points before the next one. The chain is filled from random
//! elements, and is proved complete once its orbits multiply up to the known size of the group.
//!
//! Source: Holt, Eick and O'Brien, "Handbook of Computational Group Theory" (2005), sections 4.4
//! and 4.6.

use num_bigint::BigUint;

use super::chain::{Level, STORED_WAYS};
use super::giant::RandomElements;
use super::permutation::{Map, compose, identity, invert};
use crate::work::budget::{Budget, Outcome, Ticker};

pub struct OrderedChain {
    pub order: Vec<u32>,
    pub levels: Vec<Level>,
    /// The place in `order` of each base point.
    pub positions: Vec<usize>,
}

/// Whether the point at a position of the order may have an image, given an element that has the
/// images chosen for the earlier points. It is asked position by position, depth first.
pub type Fits<'a> = &'a mut dyn FnMut(usize, u32, &[u32]) -> bool;

impl OrderedChain {
    pub fn new(
        generators: &[Map],
        size: &BigUint,
        order: Vec<u32>,
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut chain = Self { order, levels: Vec::new(), positions: Vec::new() };
        let mut elements = (!generators.is_empty()).then(|| RandomElements::new(generators));
        let mut is_complete = chain.size_from(0) == *size;
        while let Some(elements) = elements.as_mut().filter(|_| !is_complete) {
            budget.check()?;
            is_complete = chain.absorb(elements.sample()) && chain.size_from(0) == *size;
        }
        Ok(chain)
    }

    /// Sifts a member, and tells whether it was new.
    fn absorb(&mut self, mut map: Map) -> bool {
        let degree = map.len();
        for (position, &point) in self.order.iter().enumerate() {
            if map[point as usize] == point {
                continue;
            }
            let depth = match self.positions.binary_search(&position) {
                Ok(depth) if self.levels[depth].strip(&mut map) => continue,
                Ok(depth) => depth,
                Err(depth) => {
                    self.positions.insert(depth, position);
                    self.levels.insert(depth, Level::new(point, degree));
                    depth
                }
            };
            // Squares keep the Schreier tree of a long cycle shallow.
            let onward = std::iter::successors(Some(point), |&own| Some(map[own as usize]));
            let length = onward.skip(1).take_while(|&own| own != point).count() + 1;
            let count = if degree > STORED_WAYS { length.ilog2() as usize } else { 1 };
            let squares = std::iter::successors(Some(map), |map| Some(compose(map, map)));
            self.levels[depth].extend(squares.take(count));
            return true;
        }
        false
    }

    /// The size of the subgroup that fixes the points before a position.
    pub fn size_from(&self, position: usize) -> BigUint {
        self.levels_from(position).iter().map(|level| level.orbit().len()).product()
    }

    /// Generators of that subgroup.
    pub fn generators_from(&self, position: usize) -> impl Iterator<Item = &Map> {
        self.levels_from(position).iter().flat_map(Level::generators)
    }

    fn levels_from(&self, position: usize) -> &[Level] {
        &self.levels[self.positions.partition_point(|&own| own < position)..]
    }

    /// A uniformly distributed member.
    pub fn sample(&self, random: &mut fastrand::Rng) -> Map {
        let degree = self.order.len();
        self.levels.iter().fold(identity(degree), |element, level| {
            let point = level.orbit()[random.u32(..level.orbit().len() as u32) as usize];
            compose(&level.way_to(point, degree), &element)
        })
    }

    /// The one element of the coset `H map` that has the least images of the base.
    pub fn least_in_coset(&self, map: Map) -> Map {
        self.levels.iter().fold(map, |map, level| {
            let least = level.orbit().iter().min_by_key(|&&point| map[point as usize]);
            compose(&level.way_to(*least.unwrap_or(&level.base()), map.len()), &map)
        })
    }

    /// A member all of whose images fit.
    pub fn find(&self, fits: Fits, budget: &Budget) -> Outcome<Option<Map>> {
        self.descend(0, 0, identity(self.order.len()), fits, &mut budget.ticker())
    }

    /// Generators and the size of the subgroup of the members all of whose images fit. From the
    /// deepest level up, one point is tried in each orbit of the part that has been found.
    pub fn subgroup(&self, fits: Fits, budget: &Budget) -> Outcome<(Vec<Map>, BigUint)> {
        let (one, ticker) = (identity(self.order.len()), &mut budget.ticker());
        let (mut found, mut size) = (Vec::new(), BigUint::from(1u32));
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let mut tried = vec![level.base()];
            let mut is_settled = reached(&tried, &found, one.len());
            for &point in level.orbit() {
                if !is_settled[point as usize] {
                    found.extend(self.branch(depth, point, &one, fits, ticker)?);
                    tried.push(point);
                    is_settled = reached(&tried, &found, one.len());
                }
            }
            size *= reached(&[level.base()], &found, one.len()).iter().filter(|&&own| own).count();
        }
        Ok((found, size))
    }

    /// Tries the members that take the base point of a level to the image of `point`.
    fn branch(
        &self,
        depth: usize,
        point: u32,
        element: &Map,
        fits: Fits,
        ticker: &mut Ticker,
    ) -> Outcome<Option<Map>> {
        let position = self.positions[depth];
        if !fits(position, element[point as usize], element) {
            return Ok(None);
        }
        ticker.tick(32 + element.len())?;
        let deeper = compose(&self.levels[depth].way_to(point, element.len()), element);
        self.descend(depth + 1, position + 1, deeper, fits, ticker)
    }

    fn descend(
        &self,
        depth: usize,
        unchecked: usize,
        element: Map,
        fits: Fits,
        ticker: &mut Ticker,
    ) -> Outcome<Option<Map>> {
        let end = self.positions.get(depth).copied().unwrap_or(self.order.len());
        if !(unchecked..end).all(|own| fits(own, element[self.order[own] as usize], &element)) {
            return Ok(None);
        }
        let Some(level) = self.levels.get(depth) else { return Ok(Some(element)) };
        for &point in level.orbit() {
            if let Some(found) = self.branch(depth, point, &element, fits, ticker)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The test for membership in this group, for a search in a chain with the same point order.
    pub fn membership(&self) -> impl FnMut(usize, u32, &[u32]) -> bool {
        let degree = self.order.len();
        // The element under test, times `returns[depth]`, fixes the points before that level.
        let mut returns = vec![identity(degree); self.levels.len() + 1];
        move |position, image, _| match self.positions.binary_search(&position) {
            Err(depth) => returns[depth][image as usize] == self.order[position],
            Ok(depth) => {
                let (level, point) = (&self.levels[depth], returns[depth][image as usize]);
                if level.reaches(point) {
                    let back = invert(&level.way_to(point, degree)).unwrap_or_default();
                    returns[depth + 1] = compose(&returns[depth], &back);
                }
                level.reaches(point)
            }
        }
    }
}

/// Which points lie in the orbits of these.
pub fn reached(starts: &[u32], generators: &[Map], degree: usize) -> Vec<bool> {
    let (mut is_reached, mut waiting) = (vec![false; degree], starts.to_vec());
    while let Some(point) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[point as usize], true) {
            waiting.extend(generators.iter().map(|map| map[point as usize]));
        }
    }
    is_reached
}
