//! Permutation groups and their subgroups, through stabilizer chains. No element is listed.
//!
//! Source: Holt, Eick and O'Brien, "Handbook of Computational Group Theory" (2005), chapters 3
//! and 4.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::chain::{Chain, ChainBuilder};
use super::colours::{Coloured, Orbitals};
use super::factorization::Factorization;
use super::giant::RandomElements;
use super::ordered_chain::OrderedChain;
use super::permutation::{Map, commutator, compose, conjugate, identity, is_identity};
use super::transformations::Transformations;
use crate::element::Monomial;
use crate::fglm::Arithmetic;
use crate::presentation::Kind;
use crate::work::budget::{Budget, Outcome};
use crate::work::resume::cached;

#[derive(Clone)]
pub struct PermutationGroup {
    pub degree: usize,
    pub generators: Vec<Map>,
    pub size: BigUint,
    chain: Arc<Chain>,
    orbitals: OnceLock<Arc<Orbitals>>,
}

impl PermutationGroup {
    pub fn new(degree: usize, generators: Vec<Map>, budget: &Budget) -> Outcome<Self> {
        let chain = ChainBuilder::new(generators.clone(), degree).run(budget)?;
        Ok(Self::with_chain(degree, generators, chain))
    }

    pub(super) fn with_chain(degree: usize, generators: Vec<Map>, chain: Arc<Chain>) -> Self {
        Self { degree, generators, size: chain.size(), chain, orbitals: OnceLock::new() }
    }

    /// The group of a known order. `size` must be right: it replaces the verification of the chain.
    pub fn of_size(
        degree: usize,
        generators: Vec<Map>,
        size: &BigUint,
        budget: &Budget,
    ) -> Outcome<Self> {
        let chain = OrderedChain::new(&generators, size, identity(degree), budget)?;
        Ok(Self::with_chain(degree, generators, Arc::new(Chain::Levels(chain.levels))))
    }

    pub fn contains(&self, map: &[u32]) -> bool {
        self.chain.contains(map)
    }

    /// Points on which no two members agree.
    pub fn base(&self) -> Vec<u32> {
        self.chain.base().unwrap_or_else(|| identity(self.degree))
    }

    /// A source of random members. There is at least one generator.
    pub fn random_elements(&self) -> impl FnMut() -> Map + use<> {
        let mut elements = RandomElements::new(&self.generators);
        move || elements.sample()
    }

    pub fn ordered(&self, order: Vec<u32>, budget: &Budget) -> Outcome<OrderedChain> {
        OrderedChain::new(&self.generators, &self.size, order, budget)
    }

    pub fn evaluate(&self, words: &[Monomial], budget: &Budget) -> Outcome<Vec<Map>> {
        evaluate(self.degree, &self.generators, words, budget)
    }

    /// Words for members, which may be long.
    pub fn words(&self, members: &[Map], budget: &Budget) -> Outcome<Vec<Monomial>> {
        let mut table = Factorization::new(&self.generators, self.base(), identity(self.degree));
        let word = |member: &Map| {
            let mut word = table.aim_at(member.clone());
            loop {
                budget.check()?;
                match word {
                    Some(word) => return Ok(word),
                    None => word = table.step(),
                }
            }
        };
        members.iter().map(word).collect()
    }

    /// A generating set that is seldom much larger than it must be.
    pub fn few_generators(&self, budget: &Budget) -> Outcome<Vec<Map>> {
        if self.generators.len() <= 2 {
            return Ok(self.generators.clone());
        }
        let mut elements = RandomElements::new(&self.generators);
        let mut part = Self::new(self.degree, Vec::new(), budget)?;
        while part.size < self.size {
            part = part.joined(vec![elements.sample()], budget)?;
        }
        Ok(part.generators)
    }

    /// The group that this one and some permutations generate.
    pub fn joined(mut self, maps: Vec<Map>, budget: &Budget) -> Outcome<Self> {
        for map in maps {
            budget.check()?;
            if !self.contains(&map) {
                self.generators.push(map);
                self = Self::new(self.degree, self.generators, budget)?;
            }
        }
        Ok(self)
    }

    pub fn generated(&self, maps: Vec<Map>, budget: &Budget) -> Outcome<Self> {
        Self::new(self.degree, Vec::new(), budget)?.joined(maps, budget)
    }

    pub fn normal_closure(&self, mut members: Vec<Map>, budget: &Budget) -> Outcome<Self> {
        members.retain(|map| !is_identity(map));
        if members.is_empty() {
            return self.generated(members, budget);
        }
        // Random members of the closure often generate it, and its chain is then built once.
        let (mut elements, mut mixed) = (RandomElements::new(&self.generators), Vec::new());
        for _ in 0..4 {
            let factors = members.iter().cycle().take(members.len().max(3));
            mixed.push(factors.fold(identity(self.degree), |product, member| {
                compose(&product, &conjugate(member, &elements.sample()))
            }));
        }
        let mut closure = Self::new(self.degree, mixed, budget)?.joined(members, budget)?;
        let mut settled = 0;
        while let Some(map) = closure.generators.get(settled).filter(|_| closure.size < self.size) {
            let conjugates = self.generators.iter().map(|by| conjugate(map, by)).collect();
            (closure, settled) = (closure.joined(conjugates, budget)?, settled + 1);
        }
        Ok(closure)
    }

    /// `[N, G]` for a normal subgroup `N`.
    pub fn commutator_with(&self, normal: &Self, budget: &Budget) -> Outcome<Self> {
        let with =
            |map: &Map| self.generators.iter().map(|by| commutator(map, by)).collect::<Vec<_>>();
        self.normal_closure(normal.generators.iter().flat_map(with).collect(), budget)
    }

    pub fn centralizer(&self, map: &Map, budget: &Budget) -> Outcome<Self> {
        if self.generators.iter().all(|own| compose(own, map) == compose(map, own)) {
            return Ok(self.clone());
        }
        let coloured = self.coloured(map.clone(), budget)?;
        self.centralizer_along(&self.ordered(coloured.order(), budget)?, &coloured, budget)
    }

    /// The centralizer of a permutation. The base of `chain` follows [`Coloured::order`].
    pub fn centralizer_along(
        &self,
        chain: &OrderedChain,
        map: &Coloured,
        budget: &Budget,
    ) -> Outcome<Self> {
        let (generators, size) = chain.subgroup(&mut map.carrying_to(map, &chain.order), budget)?;
        Self::of_size(self.degree, generators, &size, budget)
    }

    pub fn coloured(&self, map: Map, budget: &Budget) -> Outcome<Coloured> {
        Ok(Coloured::new(map, self.orbitals(budget)?))
    }

    fn orbitals(&self, budget: &Budget) -> Outcome<&Orbitals> {
        let find = || budget.check().map(|()| Orbitals::new(self.degree, &self.generators).into());
        cached(&self.orbitals, find).map(|orbitals| &**orbitals)
    }

    pub fn intersection(&self, other: &Self, budget: &Budget) -> Outcome<Self> {
        let (small, large) = if self.size <= other.size { (self, other) } else { (other, self) };
        if small.generators.iter().all(|map| large.contains(map)) {
            return Ok(small.clone());
        }
        let order = small.orbitals(budget)?.telling_order(large.orbitals(budget)?);
        let (searched, tested) =
            (small.ordered(order.clone(), budget)?, large.ordered(order, budget)?);
        let (generators, size) = searched.subgroup(&mut tested.membership(), budget)?;
        Self::of_size(self.degree, generators, &size, budget)
    }

    /// The largest normal subgroup inside a subgroup.
    pub fn core(&self, subgroup: &Self, budget: &Budget) -> Outcome<Self> {
        let mut core = subgroup.clone();
        loop {
            let moved =
                |by: &Map| core.generators.iter().map(|map| conjugate(map, by)).collect::<Vec<_>>();
            let mut conjugates = self.generators.iter().map(moved);
            let Some(other) = conjugates.find(|maps| !maps.iter().all(|map| core.contains(map)))
            else {
                return Ok(core);
            };
            core =
                core.intersection(&Self::of_size(self.degree, other, &core.size, budget)?, budget)?;
        }
    }

    /// The group whose generators act as those of this group and, on further points, as `maps`.
    pub fn graph(&self, maps: &[Map], budget: &Budget) -> Outcome<Self> {
        let both = |(own, other): (&Map, &Map)| {
            own.iter()
                .copied()
                .chain(other.iter().map(|point| point + self.degree as u32))
                .collect()
        };
        let degree = self.degree + maps.first().map_or(0, Vec::len);
        Self::new(degree, self.generators.iter().zip(maps).map(both).collect(), budget)
    }

    /// The kernel of the homomorphism that takes the generators to `maps`.
    pub fn kernel(&self, maps: &[Map], budget: &Budget) -> Outcome<Self> {
        let graph = self.graph(maps, budget)?;
        let (mut order, others) = (identity(graph.degree), graph.degree - self.degree);
        order.rotate_left(self.degree);
        let chain = graph.ordered(order, budget)?;
        let generators = chain.generators_from(others).map(|map| map[..self.degree].to_vec());
        Self::of_size(self.degree, generators.collect(), &chain.size_from(others), budget)
    }

    /// The points that it moves, if it is the symmetric or the alternating group on five or more.
    pub fn giant_support(&self) -> Option<Vec<u32>> {
        let is_moved =
            |&point: &u32| self.generators.iter().any(|map| map[point as usize] != point);
        let moved: Vec<u32> = (0..self.degree as u32).filter(is_moved).collect();
        let may_be = moved.len() >= 5 && self.size.bits() >= moved.len() as u64;
        (may_be && &self.size * 2u32 >= (1..=moved.len()).product()).then_some(moved)
    }
}

/// The values of words in permutations of one degree.
pub fn evaluate(
    degree: usize,
    generators: &[Map],
    words: &[Monomial],
    budget: &Budget,
) -> Outcome<Vec<Map>> {
    if generators.is_empty() {
        return Ok(vec![identity(degree); words.len()]);
    }
    let values = Transformations::new(Kind::Group, generators.to_vec(), degree)?;
    words.iter().map(|word| values.evaluate(word, budget)).collect()
}
