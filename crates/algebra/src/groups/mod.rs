//! Subgroups, homomorphisms and isomorphisms of groups, however these are given.
//!
//! A question goes one of three ways: through a polycyclic sequence, through a stabilizer chain of
//! a finite group, or through coset tables. Where it is not known whether a presented group is
//! finite, the last two race. What they leave undecided goes to an isomorphic `pcgroup`, if one is found.

mod classes;
mod constructions;
mod cosets;
mod extension;
mod finite_isomorphism;
mod homomorphism;
mod identify;
mod inverse;
mod isomorphism;
mod listed;
mod low_index;
mod named;
mod own_group;
mod polycyclic;
mod polycyclic_form;
mod predicates;
mod sections;
mod subgroup;
mod tietze;
mod words;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use num_bigint::BigUint;

pub use self::classes::Classes;
pub use self::homomorphism::Homomorphism;
pub use self::identify::Name;
pub use self::inverse::MonoidMap;
use self::listed::Listed;
pub use self::low_index::LowIndexSubgroups;
pub use self::named::{Named, direct_product, free_product};
pub use self::polycyclic_form::PolycyclicForm;
pub use self::subgroup::Subgroup;
pub use self::tietze::Simplified;
use self::words::{letters, presentation};
use crate::element::Monomial;
use crate::monoid::concrete::group::PermutationGroup;
use crate::monoid::concrete::permutation::Map;
use crate::nilpotent::Recognition;
use crate::polycyclic::PcGroup;
use crate::presentation::{Kind, Presentation, Values};
use crate::sort::CompactSort;
use crate::structure::{Monoid, Size};
use crate::word::free_words::cancelled;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::first_answer;
use crate::work::resume::cached;
use crate::work::tuning::groups::PACE;
use crate::{linear, monoid};

/// No more elements or cosets than this are listed.
const MOST_LISTED: usize = 1 << 22;

/// Up to this size, the words of a finite group are the shortest, and do not depend on a search.
const SMALL_SIZE: usize = 1 << 17;

/// From so many generators on, sparse elimination finds the abelian invariants sooner.
const MANY_GENERATORS: usize = 16;

pub struct Group {
    pub monoid: Arc<dyn Monoid>,
    /// The `pcgroup` that `monoid` is, if it is one.
    pub declared: Option<Arc<PcGroup>>,
    polycyclic: OnceLock<Option<Arc<PcGroup>>>,
    permutations: OnceLock<PermutationGroup>,
    listed: OnceLock<Listed>,
    relators: OnceLock<Vec<Monomial>>,
    /// The search for a polycyclic presentation. A declared group shares it with its engine.
    pub recognition: OnceLock<Arc<Recognition>>,
    form: OnceLock<PolycyclicForm>,
    /// If this is a subgroup of infinite index as a group of its own: the larger group, and the
    /// generators as words in it.
    within: OnceLock<(Arc<Group>, Vec<Monomial>)>,
}

impl Group {
    pub fn new(monoid: Arc<dyn Monoid>, declared: Option<Arc<PcGroup>>) -> Arc<Self> {
        let (polycyclic, permutations, listed, relators, recognition, form, within) =
            Default::default();
        Arc::new(Self {
            monoid,
            declared,
            polycyclic,
            permutations,
            listed,
            relators,
            recognition,
            form,
            within,
        })
    }

    fn presented(generators: usize, relators: &[Monomial]) -> Outcome<Arc<Self>> {
        words::expect_few(generators)?;
        Self::of_presentation(presentation(generators, relators))
    }

    fn of_presentation(presentation: Presentation) -> Outcome<Arc<Self>> {
        let presentation = Arc::new(presentation);
        let recognition = Recognition::new(presentation.clone());
        let group =
            Self::new(monoid::presented_with(presentation, Some(recognition.clone()))?, None);
        group.recognition.get_or_init(|| recognition);
        Ok(group)
    }

    fn of_maps(maps: Vec<Map>) -> Outcome<Arc<Self>> {
        if maps.is_empty() {
            return Self::presented(0, &[]);
        }
        let ordering = words::alphabet(maps.len());
        Ok(Self::new(
            monoid::from_values(Kind::Group, Values::Transformations(maps), ordering)?,
            None,
        ))
    }

    pub fn generators(&self) -> usize {
        self.monoid.ordering().generators()
    }

    pub fn size(&self, budget: &Budget) -> Outcome<Size> {
        match self.permutations.get() {
            Some(group) => Ok(Size::Finite(group.size.clone())),
            None => self.monoid.size(budget),
        }
    }

    /// The size, if it is finite and known without further work.
    fn known_size(&self, budget: &Budget) -> Option<BigUint> {
        match self.size(&budget.slice(Duration::ZERO)) {
            Ok(Size::Finite(size)) => Some(size),
            _ => None,
        }
    }

    fn is_one(&self, word: &Monomial, budget: &Budget) -> Outcome<bool> {
        self.monoid.equal(word, &Monomial::one(), budget)
    }

    /// Defining relators. Those of a finite group of values come from its Cayley graph.
    pub fn relators(&self, budget: &Budget) -> Outcome<&[Monomial]> {
        let find = || {
            if !self.monoid.has_relations() {
                let listed = self.listed(budget).and_then(|listed| listed.relators(budget));
                return self.or_in_form(listed, |form| form.relators(budget), budget);
            }
            let relations = self.monoid.presentation(budget)?.relations;
            let sides = relations.iter().filter_map(|relation| relation.words());
            let relators = sides.map(|(u, v)| cancelled(&u.times(&v.inverse())));
            Ok(relators.filter(|relator| !relator.is_one()).collect())
        };
        cached(&self.relators, find).map(Vec::as_slice)
    }

    /// The presentation by [`Self::relators`].
    pub fn presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        Ok(presentation(self.generators(), self.relators(budget)?))
    }

    fn recognition(&self, budget: &Budget) -> Outcome<&Arc<Recognition>> {
        cached(&self.recognition, || Ok(Recognition::new(self.presentation(budget)?.into())))
    }

    fn is_free(&self, budget: &Budget) -> Outcome<bool> {
        Ok(self.monoid.has_relations() && self.relators(budget)?.is_empty())
    }

    pub fn abelian_invariants(&self, budget: &Budget) -> Outcome<Vec<BigUint>> {
        if self.generators() < MANY_GENERATORS
            || !self.monoid.has_relations()
            || self.declared.is_some()
        {
            return self.monoid.abelian_invariants(budget);
        }
        let rows: Vec<_> = self.relators(budget)?.iter().map(words::exponent_sums).collect();
        let invariants = linear::smith::invariants(self.generators(), &rows, budget)?;
        Ok(budget.proved(Method::Abelianization, invariants))
    }

    /// The group with collection from the left, if its generators are plainly a polycyclic sequence.
    fn polycyclic(&self, budget: &Budget) -> Outcome<Option<&Arc<PcGroup>>> {
        let find = || match &self.declared {
            Some(group) if group.is_reversed() => Ok(Some(group.with_direction(false))),
            Some(group) => Ok(Some(group.clone())),
            None if !self.monoid.has_relations() => Ok(None),
            None => polycyclic::of_abelian(self.generators(), self.relators(budget)?, budget),
        };
        cached(&self.polycyclic, find).map(Option::as_ref)
    }

    /// The permutations that the values of the generators are, or act as.
    fn given_permutations(&self, budget: &Budget) -> Outcome<Option<&PermutationGroup>> {
        if self.monoid.has_relations() {
            return Ok(None);
        } else if let Some(known) = self.permutations.get() {
            return Ok(Some(known));
        }
        let Some(maps) = self.monoid.as_permutations(budget)? else { return Ok(None) };
        let degree = maps.first().map_or(0, Vec::len);
        cached(&self.permutations, || PermutationGroup::new(degree, maps, budget)).map(Some)
    }

    /// A faithful action of a finite group.
    fn permutations(&self, budget: &Budget) -> Outcome<&PermutationGroup> {
        if let Some(given) = self.given_permutations(budget)? {
            return Ok(given);
        }
        cached(&self.permutations, || match self.finite_size(budget)? {
            size if size > SMALL_SIZE.into() && self.monoid.has_relations() => {
                match self.on_cosets_of_parabolics(&size, budget)? {
                    Some(found) => Ok(found),
                    None => self.listed(budget)?.small_action(budget),
                }
            }
            _ => self.listed(budget)?.small_action(budget),
        })
    }

    fn finite_size(&self, budget: &Budget) -> Outcome<BigUint> {
        match self.size(budget)? {
            Size::Finite(size) => Ok(size),
            Size::Infinite => Err(Stop::undecided(
                "the group is infinite, and this is decided only in finite or polycyclic groups",
            )),
        }
    }

    /// The action on the cosets of subgroups that lack one generator, if that is faithful.
    fn on_cosets_of_parabolics(
        &self,
        size: &BigUint,
        budget: &Budget,
    ) -> Outcome<Option<PermutationGroup>> {
        let mut action = PermutationGroup::new(0, vec![Map::new(); self.generators()], budget)?;
        let without = |left_out| {
            let mut others = letters(self.generators());
            others.remove(left_out);
            cosets::enumerate(self, &others, SMALL_SIZE / 4, budget)
        };
        let tables = (0..self.generators()).map(without).collect::<Outcome<Vec<_>>>()?;
        let mut tables: Vec<_> = tables.into_iter().flatten().collect();
        tables.compact_sort_by_key(cosets::Cosets::len);
        for table in tables {
            action = action.graph(&table.maps(), budget)?;
            if action.size == *size {
                return Ok(Some(action));
            }
        }
        Ok(None)
    }

    fn listed(&self, budget: &Budget) -> Outcome<&Listed> {
        cached(&self.listed, || {
            if self.finite_size(budget)? > MOST_LISTED.into() {
                return Err(cosets::too_many());
            } else if let Some(group) = self.given_permutations(budget)?.or(self.permutations.get())
            {
                return Listed::of(group, budget);
            }
            let step = |word: &Monomial, generator| {
                self.monoid.normal_form(&word.times(&Monomial::power_of(generator, 1)), budget)
            };
            cosets::Cosets::of_orbit(Monomial::one(), self.generators(), step, budget)
                .map(Listed::new)
        })
    }

    /// Words for members of [`Self::permutations`].
    fn words_of(&self, maps: &[Map], budget: &Budget) -> Outcome<Vec<Monomial>> {
        let group = self.permutations(budget)?;
        if group.size > SMALL_SIZE.into() {
            return group.words(maps, budget);
        }
        let listed = self.listed(budget)?;
        maps.iter().map(|map| Ok(listed.word(listed.place(map, group, budget)?))).collect()
    }

    /// The answer of a method for finite groups, or of one that needs coset tables.
    fn either<T>(
        &self,
        if_finite: impl Fn(&Budget) -> Outcome<T>,
        by_cosets: impl Fn(&Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        if self.given_permutations(budget)?.is_some() {
            return if_finite(budget);
        }
        let by_cosets = |turn: &Budget| match self.known_size(turn) {
            Some(size) if size <= SMALL_SIZE.into() => if_finite(turn),
            _ => by_cosets(turn),
        };
        let if_finite = |turn: &Budget| self.finite_size(turn).and_then(|_| if_finite(turn));
        match first_answer(
            PACE,
            &[(Method::StabilizerChain, &if_finite), (Method::CosetTable, &by_cosets)],
            budget,
        ) {
            // The second method knows better what is missing.
            Err(Stop::Undecided(_)) => by_cosets(budget),
            outcome => outcome,
        }
    }
}
