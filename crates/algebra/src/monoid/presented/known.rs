//! Engines that take over a presented structure once it is recognized: as an Artin group of finite
//! type, or as a polycyclic group. Nilpotent quotients give proofs on the way.

use std::sync::{Arc, OnceLock};

use super::Presented;
use super::fallback_orderings::FallbackOrderings;
use super::ordering_attempt::PartialWords;
use crate::element::Monomial;
use crate::fglm::{Arithmetic, Enumeration};
use crate::garside::Artin;
use crate::monoid::complete_system::CompleteSystem;
use crate::monoid::conjugacy::ConjugatorSearch;
use crate::monoid::free_words;
use crate::monoid::image::{Image, PolycyclicImages};
use crate::presentation::{Kind, Presentation, Relation};
use crate::structure::{Monoid, Size, Structure, Subgroup};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Race, Turn};
use crate::work::resume::started;
use crate::work::tuning::basis::{ENDLESS_FGLM, FALLBACK_ORDERINGS};
use crate::work::tuning::known as tuning;

pub struct Known {
    artin: OnceLock<Option<Arc<Artin>>>,
    polycyclic: Option<Arc<dyn PolycyclicImages>>,
    /// For a monoid that is a group: the search for a complete system with inverses, and its result.
    with_inverses: OnceLock<Option<FallbackOrderings>>,
    group_system: OnceLock<Arc<CompleteSystem>>,
}

impl Known {
    pub fn new(polycyclic: Option<Arc<dyn PolycyclicImages>>) -> Self {
        Self {
            artin: OnceLock::new(),
            polycyclic,
            with_inverses: OnceLock::new(),
            group_system: OnceLock::new(),
        }
    }
}

/// The Artin group of finite type that these relations present, or whose positive words they do.
pub fn artin_group(presentation: &Presentation) -> Option<Artin> {
    let relator = |relation: &Relation| {
        let (u, v) = relation.words()?;
        let (_, relator) = free_words::cyclically_cancelled(&u.times(&v.inverse()));
        // Without inverses, `c u = c v` says less than `u = v`.
        let is_whole = relator.length() == u.length().saturating_add(v.length());
        (presentation.kind == Kind::Group || is_whole).then_some(relator)
    };
    Artin::recognize(presentation.ordering.generators(), presentation.relations.iter().map(relator))
}

impl Presented {
    pub(super) fn artin(&self) -> Option<&Arc<Artin>> {
        let recognize = || artin_group(self.solver.relations.presentation()).map(Arc::new);
        self.known.artin.get_or_init(recognize).as_ref()
    }

    /// If the monoid is a group, asks the question of its presentation with inverse letters, where
    /// a finite complete system is more likely.
    pub(super) fn ask_group<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        question: impl Fn(&CompleteSystem, &Budget) -> Outcome<T> + 'a,
    ) {
        let (relations, known) = (&self.solver.relations, &self.known);
        if self.kind() == Kind::Group || !relations.is_group() {
            return;
        }
        race.enter(Method::FallbackOrdering, FALLBACK_ORDERINGS, move |turn| {
            if known.group_system.get().is_none() && self.any_solved().is_none() {
                let start = || relations.as_group().as_ref().map(FallbackOrderings::new);
                if let Some(search) = known.with_inverses.get_or_init(start)
                    && let Some(system) = search.take_turn(turn)?
                {
                    known.group_system.get_or_init(|| system);
                    search.give_way(turn);
                }
            }
            Ok(known.group_system.get().map(|system| question(system, turn)).transpose()?.into())
        });
    }

    fn isomorphic(&self) -> Option<Image> {
        self.known.polycyclic.as_ref()?.known()
    }

    /// Enters the search for a polycyclic presentation, and a question for that engine.
    pub(super) fn ask_polycyclic<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        share: u32,
        mut question: impl FnMut(&Image, &Budget) -> Outcome<T> + 'a,
    ) {
        race.enter(Method::Polycyclic, tuning::DECIDED, move |turn| match self.isomorphic() {
            Some(image) => question(&image, turn).map(Turn::Won),
            None => Ok(Turn::Idle),
        });
        self.enter_polycyclic_search(race, share);
    }

    fn enter_polycyclic_search<'a, T>(&'a self, race: &mut Race<'a, T>, share: u32) {
        let Some(images) = &self.known.polycyclic else { return };
        race.enter(Method::Polycyclic, share, move |turn| {
            if images.known().is_some() || self.is_small(turn)? {
                return Ok(Turn::Idle);
            }
            images.search(turn)?;
            Ok(if images.known().is_some() { Turn::Learned } else { Turn::Idle })
        });
    }

    /// Whether the structure is known to have so few elements that they can be listed.
    fn is_small(&self, budget: &Budget) -> Outcome<bool> {
        let size = self.solver.size(budget)?;
        Ok(matches!(size, Some((Size::Finite(size), _)) if size.bits() <= tuning::LISTED_BITS))
    }

    /// As [`Self::ask_polycyclic`], for the image of the subgroup with these generators.
    pub(super) fn ask_polycyclic_subgroup<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        generators: &'a [Monomial],
        question: impl Fn(&Image, &dyn Subgroup, &Budget) -> Outcome<T> + 'a,
    ) {
        let mut subgroup = None;
        self.ask_polycyclic(race, tuning::SEARCH, move |image, turn| {
            question(image, &**started(&mut subgroup, || image.subgroup(generators, turn))?, turn)
        });
    }

    /// Asks the nilpotent quotients of class 2, 3, … until one answers.
    pub(super) fn ask_nilpotent<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        question: impl Fn(&Image, &Budget) -> Outcome<Option<T>> + 'a,
    ) {
        let Some(images) = &self.known.polycyclic else { return };
        let (mut class, mut current) = (2, None);
        race.enter(Method::NilpotentQuotient, tuning::NILPOTENT_QUOTIENTS, move |turn| {
            while let Some(image) = started(&mut current, || images.nilpotent(class, turn))? {
                if let Some(answer) = question(image, turn)? {
                    return Ok(Turn::Won(answer));
                }
                (class, current) = (class + 1, None);
                turn.check()?;
            }
            Ok(Turn::Idle)
        });
    }

    /// In an Artin group, a few steps of the plain search. What it finds is shorter than a
    /// conjugator from cyclic sliding.
    pub(super) fn short_conjugator(
        &self,
        ends: [&Monomial; 2],
        budget: &Budget,
    ) -> Outcome<Option<Monomial>> {
        let length = ends.iter().fold(64, |sum, end| end.length().saturating_add(sum));
        let steps = tuning::STEPS_BEFORE_SLIDING * 64 / length;
        let Some(artin) = self.artin().filter(|_| length < 1 << 9) else { return Ok(None) };
        let generators = self.ordering().generators();
        let mut search =
            ConjugatorSearch::new(artin.clone(), Kind::Group, generators, ends, budget)?;
        let answer = (0..steps).find_map(|_| search.step(budget).transpose());
        Ok(answer.transpose()?.flatten())
    }

    pub(super) fn enter_sliding<'a>(
        &'a self,
        race: &mut Race<'a, Option<Monomial>>,
        ends: [&'a Monomial; 2],
    ) {
        let (Some(artin), mut sliding) = (self.artin(), None) else { return };
        race.enter(Method::CyclicSliding, tuning::DECIDED, move |turn| {
            let found = started(&mut sliding, || artin.conjugacy(ends, turn))?(turn)?;
            Ok(Turn::Won(found.as_ref().map(free_words::cancelled)))
        });
    }

    /// FGLM lists the first normal words from any solution of the word problem.
    pub(super) fn enter_solved_word_problems<'a, T>(&'a self, race: &mut Race<'a, T>) {
        if !self.ordering().is_graded() {
            return;
        }
        self.enter_polycyclic_search(race, tuning::SEARCH_FOR_SIZE);
        race.enter(Method::Enumeration, ENDLESS_FGLM, move |turn| {
            let easy = self.solver.easy();
            let is_homogeneous =
                !self.solver.relations.has_empty_side() && easy.is_homogeneous(turn)?;
            let (artin, image) = (self.artin(), self.isomorphic());
            if self.any_solved().is_some()
                || (artin.is_none() && image.is_none() && !is_homogeneous)
            {
                return Ok(Turn::Idle);
            }
            let (kind, ordering) = (self.kind(), self.ordering());
            let start = || -> Outcome<Enumeration> {
                match (artin, image) {
                    (Some(artin), _) => artin.clone().enumeration(kind, ordering, turn),
                    (_, Some(image)) => image.letters.enumeration(kind, ordering, turn),
                    _ => Arc::new(PartialWords { attempt: easy.clone(), is_homogeneous })
                        .enumeration(kind, ordering, turn),
                }
            };
            let outcome = self.attempt.target.enumerate(start, turn);
            if matches!(outcome, Err(Stop::Memory)) {
                *self.attempt.target.enumeration.lock(turn)? = None;
            }
            outcome.map(|_| Turn::Learned)
        });
    }
}
