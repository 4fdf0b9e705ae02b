//! The Betti numbers of a quotient module, over an algebra that is given by words.
//!
//! A [`Resolution`] needs bases of the algebra and of the submodule, which may be infinite. The
//! numbers do not depend on the presentation, so others are completed in turn with the given one,
//! and a quotient of a PBW algebra goes to that engine. The first numbers count minimal generators
//! and relations. Those have no larger degree than the given ones, so bases up to that degree are
//! enough for them.

mod degrees;
mod presentations;
mod words;

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

pub use self::degrees::degrees;
use self::words::Chains;
use super::form::Form;
use super::ring_relations::relations_alone;
use super::term::{Place, marker};
use crate::element::{Element, Monomial};
use crate::free::detours::solvable::{Cover, generated, numbered};
use crate::free::shortcut::listed;
use crate::free::solver::{Base, Problem};
use crate::presentation::Presentation;
use crate::resolution::{Presented, Resolution, Term};
use crate::sort::CompactSort;
use crate::structure::ModuleOrder::TermOverPosition;
use crate::structure::{BettiNumbers, Degrees, Ring, Side, Submodule, SubmoduleDefinition};
use crate::work::budget::{Budget, Outcome};
use crate::work::method::Method;
use crate::work::race::{Entrant, Schedule, first_answer_on};
use crate::work::resume::cached;
use crate::work::tuning::modules::PRESENTATIONS_PACE;

/// `module` is the one-sided submodule that `recipe` defines.
pub fn betti_numbers(
    ring: Arc<dyn Ring>,
    module: Arc<dyn Submodule>,
    recipe: SubmoduleDefinition,
    last: usize,
    degrees: Degrees,
) -> BettiNumbers {
    let own = Candidate { ring, module, weights: degrees.weights.clone() };
    let (mut search, mut numbers) = (Some(Search::new(own, recipe, degrees, last)), None);
    Box::new(move |budget| {
        if let Some(unfinished) = &search {
            numbers = Some(unfinished.run(budget)?);
            search = None;
        }
        numbers.as_mut().expect("the search has ended")(budget)
    })
}

/// The module over one presentation of the algebra.
struct Candidate {
    ring: Arc<dyn Ring>,
    module: Arc<dyn Submodule>,
    /// The degree of each generator.
    weights: Vec<u64>,
}

struct Search {
    own: Candidate,
    recipe: SubmoduleDefinition,
    degrees: Degrees,
    last: usize,
    /// A degree that no Betti number asked for exceeds.
    bound: Option<u64>,
    cover: Cover,
    schedule: Mutex<Schedule>,
    others: OnceLock<(Vec<Candidate>, Mutex<Schedule>)>,
}

impl Search {
    fn new(own: Candidate, recipe: SubmoduleDefinition, degrees: Degrees, last: usize) -> Self {
        let letters = (0..degrees.weights.len()).map(|own| Monomial::power_of(own, 1));
        let letters: Vec<_> = letters.map(|letter| Element::Ring(letter.into())).collect();
        let is_ground_field = recipe.written_generators().is_ok_and(|own| own == letters);
        let bound = match last {
            0 | 1 => Some(degrees.of_module),
            2 if is_ground_field => Some(degrees.of_algebra),
            _ => None,
        };
        let (field, ordering) = (own.ring.field().clone(), own.ring.ordering().clone());
        let cover =
            Cover::new(Problem::of_ring(field, ordering, Base::Structure(own.ring.clone())));
        let schedule = Schedule::new(PRESENTATIONS_PACE, 3).into();
        Self { own, recipe, degrees, last, bound, cover, schedule, others: OnceLock::new() }
    }

    fn run(&self, budget: &Budget) -> Outcome<BettiNumbers> {
        let resolved = |presented| -> BettiNumbers {
            let mut resolution = Resolution::new(presented, self.last);
            Box::new(move |budget| resolution.run(budget))
        };
        let own = |budget: &Budget| self.presented(&self.own, None, budget).map(resolved);
        let covered = |budget: &Budget| self.over_cover(budget);
        let others = |budget: &Budget| self.by_others(budget).map(resolved);
        let ways: [Entrant<_>; 3] = [
            (Method::Resolution, &own),
            (Method::Resolution, &covered),
            (Method::Resolution, &others),
        ];
        first_answer_on(&self.schedule, &ways, budget)
    }

    /// The Betti numbers over the PBW cover, whose generators are numbered by their letters' ranks.
    fn over_cover(&self, budget: &Budget) -> Outcome<BettiNumbers> {
        let (cover, ordering) = (self.cover.hidden(budget)?, self.own.ring.ordering());
        let ring = generated(cover.ring.clone(), Side::Both, cover.basis(budget)?)?.quotient()?;
        let mut elements = self.own.module.generators(budget)?;
        for entry in elements.iter_mut().flat_map(Element::entries_mut) {
            *entry = numbered(ordering, entry)?;
        }
        let Form { side, shape } = Form::of(&self.recipe);
        let weights = ordering.letters().iter().map(|letter| self.own.weights[letter.generator]);
        let degrees = Degrees { weights: weights.collect(), ..self.degrees.clone() };
        ring.submodule(&SubmoduleDefinition::Generated { side, shape, elements })?
            .betti(self.last, degrees)
    }

    fn by_others(&self, budget: &Budget) -> Outcome<Presented> {
        let (others, schedule) = cached(&self.others, || {
            let own = self.own.ring.presentation(budget)?;
            let others = match self.bound {
                Some(_) => {
                    vec![(presentations::by_degree(&own, &self.degrees), self.own.weights.clone())]
                }
                None => presentations::others(&own, &self.degrees)?,
            };
            let schedule = Schedule::new(PRESENTATIONS_PACE, others.len()).into();
            let others = others.into_iter().map(|(other, weights)| self.over(other, weights));
            Ok((others.collect::<Outcome<_>>()?, schedule))
        })?;
        let steps =
            others.iter().map(|other| move |b: &Budget| self.presented(other, self.bound, b));
        let steps: Vec<_> = steps.collect();
        let ways: Vec<Entrant<_>> =
            steps.iter().map(|step| (Method::Resolution, step as _)).collect();
        first_answer_on(schedule, &ways, budget)
    }

    fn over(&self, presentation: Presentation, weights: Vec<u64>) -> Outcome<Candidate> {
        let ring = crate::free::algebra(presentation)?;
        Ok(Candidate { module: ring.clone().submodule(&self.recipe)?, ring, weights })
    }

    /// With a bound, the candidate must be ordered by its degrees.
    fn presented(&self, by: &Candidate, bound: Option<u64>, budget: &Budget) -> Outcome<Presented> {
        let (ring, form) = (&*by.ring, Form::of(&self.recipe));
        let members = listed(&by.module.basis(TermOverPosition, bound, budget)?, budget)?;
        let basis = relations_alone(ring, bound, TermOverPosition, budget)?;
        let (order, marker) = (basis.order.clone(), marker(ring.ordering()));
        let weights = ring.ordering().letters().iter().map(|letter| by.weights[letter.generator]);
        let mut words = Chains::new(basis, form.side == Side::Right, weights.collect());
        let mut relations = Vec::new();
        for member in members {
            let mut vector = form.encode(&member, Place::MEMBERS, ring, budget)?;
            vector.compact_sort_by_key(|(term, _)| std::cmp::Reverse(order.rank(term.clone())));
            let image = vector.into_iter().map(|(mut term, scalar)| {
                term.word.retain(|letter| *letter != marker);
                (Term { component: term.place.component, word: words.number(term.word) }, scalar)
            });
            relations.push(image.collect());
        }
        let (field, shifts) = (ring.field().clone(), self.degrees.shifts.clone());
        Ok(Presented { words: Box::new(words), field, shifts, relations, bound })
    }
}
