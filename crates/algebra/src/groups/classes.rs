//! The conjugacy classes of a finite group.
//!
//! Those of a small group are orbits on its list. In a large one, a walk steps from an element to
//! a random member of its centralizer, and so meets small classes as often as large ones. The list
//! is proved complete once the sizes of its classes add up to that of the group.
//!
//! Source: Jerrum, "Computational Pólya theory" (1995).

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::listed::Listed;
use super::{SMALL_SIZE, Subgroup};
use crate::element::Monomial;
use crate::monoid::concrete::colours::Coloured;
use crate::monoid::concrete::group::PermutationGroup;
use crate::monoid::concrete::ordered_chain::OrderedChain;
use crate::monoid::concrete::permutation::{Map, identity};
use crate::work::budget::{Budget, Outcome, Progress};

pub struct Classes {
    subgroup: Arc<Subgroup>,
    found: Found,
}

enum Found {
    /// Orbits on the listed elements of the subgroup. `None` if the whole group's list serves.
    Listed(Option<Box<Listed>>),
    Walked(Walk),
}

pub struct Class {
    pub element: Coloured,
    pub centralizer: BigUint,
    /// Stabilizer chains: of the group, with a base along the element's cycles; of its centralizer.
    chains: [OrderedChain; 2],
}

#[derive(Default)]
pub struct Walk {
    pub classes: Vec<Class>,
    by_fingerprint: FxHashMap<u64, Vec<usize>>,
}

impl Walk {
    pub fn new(group: &PermutationGroup, budget: &Budget) -> Outcome<Self> {
        let (mut walk, mut random) = (Self::default(), fastrand::Rng::with_seed(1));
        let (mut next, mut covered) = (identity(group.degree), BigUint::ZERO);
        while covered < group.size {
            budget.check()?;
            let element = group.coloured(next, budget)?;
            let place = walk.place(&element, budget)?.unwrap_or(walk.classes.len());
            if place == walk.classes.len() {
                let chain = group.ordered(element.order(), budget)?;
                let centralizer = group.centralizer_along(&chain, &element, budget)?;
                covered += &group.size / &centralizer.size;
                walk.by_fingerprint.entry(element.fingerprint()).or_default().push(place);
                let chains = [chain, centralizer.ordered(identity(group.degree), budget)?];
                walk.classes.push(Class { element, centralizer: centralizer.size, chains });
                budget.report(Progress::Search { visited: place });
            }
            next = walk.classes[place].chains[1].sample(&mut random);
        }
        Ok(walk)
    }

    fn place(&self, element: &Coloured, budget: &Budget) -> Outcome<Option<usize>> {
        for &place in self.by_fingerprint.get(&element.fingerprint()).into_iter().flatten() {
            let Class { element: known, chains: [chain, _], .. } = &self.classes[place];
            if chain.find(&mut known.carrying_to(element, &chain.order), budget)?.is_some() {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }
}

impl Classes {
    pub fn new(subgroup: Arc<Subgroup>, budget: &Budget) -> Outcome<Self> {
        let group = &subgroup.group;
        let found = if subgroup.is_whole() && group.finite_size(budget)? <= SMALL_SIZE.into() {
            Found::Listed(None)
        } else {
            match subgroup.permutations(budget)? {
                own if own.size <= SMALL_SIZE.into() => {
                    Found::Listed(Some(Listed::of(own, budget)?.into()))
                }
                own => Found::Walked(Walk::new(own, budget)?),
            }
        };
        Ok(Self { subgroup, found })
    }

    fn listed<'a>(&'a self, own: &'a Option<Box<Listed>>, budget: &Budget) -> Outcome<&'a Listed> {
        own.as_deref().map_or_else(|| self.subgroup.group.listed(budget), Ok)
    }

    pub fn count(&self, budget: &Budget) -> Outcome<usize> {
        Ok(match &self.found {
            Found::Listed(own) => self.listed(own, budget)?.classes().least.len(),
            Found::Walked(walk) => walk.classes.len(),
        })
    }

    /// A representative of each class.
    pub fn words(&self, budget: &Budget) -> Outcome<Vec<Monomial>> {
        let maps: Vec<Map> = match &self.found {
            Found::Listed(own) => {
                let listed = self.listed(own, budget)?;
                let words: Vec<_> =
                    listed.classes().least.iter().map(|&least| listed.word(least)).collect();
                if own.is_none() {
                    return Ok(words);
                }
                self.subgroup.permutations(budget)?.evaluate(&words, budget)?
            }
            Found::Walked(walk) => {
                walk.classes.iter().map(|class| class.element.map.clone()).collect()
            }
        };
        self.subgroup.group.words_of(&maps, budget)
    }

    /// Whether the words are members, and there is exactly one of each class. Equal ones count once.
    pub fn are_represented_by(&self, words: &[Monomial], budget: &Budget) -> Outcome<bool> {
        let (whole, own) =
            (self.subgroup.group.permutations(budget)?, self.subgroup.permutations(budget)?);
        let maps: FxHashSet<Map> = whole.evaluate(words, budget)?.into_iter().collect();
        let mut met = FxHashSet::default();
        for map in maps {
            let class = match &self.found {
                _ if !own.contains(&map) => None,
                Found::Walked(walk) => walk.place(&own.coloured(map, budget)?, budget)?,
                Found::Listed(listed) => {
                    let listed = self.listed(listed, budget)?;
                    Some(
                        listed.classes().part_of[listed.place(&map, own, budget)? as usize]
                            as usize,
                    )
                }
            };
            if !class.is_some_and(|class| met.insert(class)) {
                return Ok(false);
            }
        }
        Ok(met.len() == self.count(budget)?)
    }
}
