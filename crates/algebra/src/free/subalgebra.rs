//! The subalgebra that some elements of another algebra generate.
//!
//! An element is 0 just if its value is. The relations come from FGLM in a finite dimension, and
//! from elimination in the [`Graph`] in any; F4 then completes those. FGLM finds normal words in
//! increasing order, so under an ordering by degree it also gives the basis up to any degree.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use parking_lot::Mutex;

use super::algebra::Algebra;
use super::graph::Graph;
use super::modules;
use super::quotient::Quotient;
use super::shortcut::Start;
use crate::element::{Monomial, Polynomial, Rule, Sum};
use crate::fglm::Conversion;
use crate::rings::Delegating;
use crate::scalar::squaring::power;
use crate::scalar::{Coefficients, Scalar};
use crate::structure::{Listing, Ring, Size, Structure, Submodule, SubmoduleDefinition};
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Entrant, Schedule, all_hold, first_answer, first_answer_on};
use crate::work::resume::cached;
use crate::work::tuning::free::{GLANCE, LAST_RESORT_DELAY, PACE};

/// The unital subalgebra of `parent` on generators with these values.
pub fn subalgebra(
    parent: Arc<dyn Ring>,
    values: Vec<Polynomial>,
    ordering: Ordering,
) -> Outcome<Arc<dyn Ring>> {
    let (field, embedding) =
        (parent.field().clone(), Arc::new(Embedding::new(parent, values, &ordering)));
    let shared = embedding.clone();
    let search = move |budget: &Budget| cached(&shared.start, || shared.search(budget)).cloned();
    let presented = Algebra::of(Quotient::from_search(field, ordering, Arc::new(search)));
    Ok(Arc::new(Subalgebra { presented, embedding, truncated: Mutex::new(None) }))
}

struct Subalgebra {
    presented: Arc<dyn Ring>,
    embedding: Arc<Embedding>,
    /// A degree, and the algebra with the basis up to there.
    truncated: Mutex<Option<(u64, Arc<dyn Ring>)>>,
}

struct Embedding {
    parent: Arc<dyn Ring>,
    values: Vec<Polynomial>,
    conversion: Guarded<Conversion>,
    /// The coefficients, recording the polynomials in the parameter that FGLM divides by.
    recording: Coefficients,
    graph: Graph,
    /// The graph of each value alone.
    graphs_of_one: OnceLock<Vec<Graph>>,
    /// Shares the time between FGLM and elimination.
    schedule: Mutex<Schedule>,
    start: OnceLock<Start>,
}

impl Embedding {
    fn new(parent: Arc<dyn Ring>, values: Vec<Polynomial>, ordering: &Ordering) -> Self {
        let letters: Vec<_> =
            ordering.letters().iter().map(|letter| values[letter.generator].clone()).collect();
        let conversion = Conversion::of_elements(parent.clone(), letters.clone(), ordering.clone());
        Self {
            recording: conversion.recording().clone(),
            conversion: Guarded::new(conversion),
            graph: Graph::new(ordering.clone(), parent.clone(), letters),
            graphs_of_one: OnceLock::new(),
            schedule: second_starts_late(),
            start: OnceLock::new(),
            parent,
            values,
        }
    }

    /// The reduced basis by FGLM or generating relations by elimination, whichever comes first.
    fn search(&self, budget: &Budget) -> Outcome<Start> {
        let by_conversion = |turn: &Budget| {
            Ok(Start { basis: self.conversion.lock(turn)?.run(turn)?, generators: Some([].into()) })
        };
        let by_elimination = |turn: &Budget| {
            self.unless_finite(turn)?;
            Ok(Start { basis: Vec::new(), generators: Some(self.graph.relations(turn)?.into()) })
        };
        let ways: [Entrant<_>; 2] =
            [(Method::Conversion, &by_conversion), (Method::Elimination, &by_elimination)];
        first_answer_on(&self.schedule, &ways, budget)
    }

    /// In a parent of finite dimension FGLM is sure to end, and needs no help.
    fn unless_finite(&self, budget: &Budget) -> Outcome<()> {
        match self.parent.size(&budget.slice(GLANCE)) {
            Ok(Size::Finite(_)) => Err(Stop::undecided("the dimension is finite")),
            _ => Ok(()),
        }
    }

    /// The dimension is infinite if some value has no minimal polynomial.
    fn infinite(&self, budget: &Budget) -> Outcome<Size> {
        self.unless_finite(budget)?;
        let graph = |value: &Polynomial| {
            let ordering = Ordering::as_declared(OrderingKind::Shortlex, 1, false);
            Graph::new(ordering, self.parent.clone(), vec![value.clone()])
        };
        let graphs = self.graphs_of_one.get_or_init(|| self.values.iter().map(graph).collect());
        match all_hold(PACE, graphs, budget, |graph, turn| Ok(!graph.relations(turn)?.is_empty()))?
        {
            true => Err(Stop::undecided("each generator has a minimal polynomial")),
            false => Ok(Size::Infinite),
        }
    }

    fn is_zero(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool> {
        let (field, mut terms) = (self.parent.field(), Vec::new());
        for (word, coefficient) in element.terms() {
            terms.extend(self.evaluate(word, budget)?.scaled(coefficient, field).into_terms());
        }
        self.parent.is_zero(&Sum::collect(terms, field), budget)
    }

    fn product(&self, f: &Polynomial, g: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        budget.check()?;
        self.parent.reduce(&self.parent.multiply(f, g, budget)?, budget)
    }

    fn evaluate(&self, word: &Monomial, budget: &Budget) -> Outcome<Polynomial> {
        word.runs().try_fold(Monomial::one().into(), |value, run| {
            let (base, exponent) = (&self.values[run.generator], run.exponent());
            let power = power(base, exponent.magnitude(), |f, g| self.product(f, g, budget))?;
            self.product(&value, &power.unwrap_or_else(|| Monomial::one().into()), budget)
        })
    }
}

/// For two methods, of which the second is needed only where the first does not end.
fn second_starts_late() -> Mutex<Schedule> {
    let mut schedule = Schedule::new(PACE, 2);
    schedule.charge(1, LAST_RESORT_DELAY);
    schedule.into()
}

impl Subalgebra {
    /// Asks a question that only the words up to a degree decide.
    fn up_to<T>(
        &self,
        degree: u64,
        question: &dyn Fn(&dyn Ring, &Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        let whole = |turn: &Budget| question(&*self.presented, turn);
        let is_converted = self.embedding.start.get().is_some_and(|start| !start.basis.is_empty());
        if is_converted || !self.ordering().is_graded() {
            return whole(budget);
        }
        let part = |turn: &Budget| question(&*self.truncated(degree, turn)?, turn);
        first_answer(PACE, &[(Method::GroebnerBasis, &whole), (Method::Conversion, &part)], budget)
    }

    fn truncated(&self, degree: u64, budget: &Budget) -> Outcome<Arc<dyn Ring>> {
        if let Some((_, ring)) =
            self.truncated.lock().as_ref().filter(|(known, _)| *known >= degree)
        {
            return Ok(ring.clone());
        }
        let rules = self.embedding.conversion.lock(budget)?.up_to(degree, budget)?;
        let ring = super::from_basis(self.field().clone(), self.ordering().clone(), move |_| {
            Ok(rules.clone())
        });
        *self.truncated.lock() = Some((degree, ring.clone()));
        Ok(ring)
    }
}

impl Delegating for Subalgebra {
    fn delegate(&self) -> &dyn Structure {
        &*self.presented
    }

    fn own_size(&self, budget: &Budget) -> Outcome<Size> {
        let ways: [Entrant<_>; 2] = [
            (Method::GroebnerBasis, &|turn| self.presented.size(turn)),
            (Method::Transcendence, &|turn| self.embedding.infinite(turn)),
        ];
        first_answer_on(&second_starts_late(), &ways, budget)
    }

    fn own_growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        let degree = self.ordering().heaviest().saturating_mul(length as u64);
        self.up_to(degree, &|ring, turn| ring.growth(length, turn), budget)
    }

    fn own_basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Listing<Rule>> {
        let Some(bound) = degree else { return self.presented.basis(None, budget) };
        self.up_to(bound, &|ring, turn| ring.basis(degree, turn), budget)
    }
}

impl Ring for Subalgebra {
    fn field(&self) -> &Coefficients {
        self.presented.field()
    }

    fn reduce(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        self.presented.reduce(element, budget)
    }

    fn multiply(&self, f: &Polynomial, g: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        self.presented.multiply(f, g, budget)
    }

    fn normal_form(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        let degrees = element.terms().iter().map(|(word, _)| self.ordering().degree_of(word));
        self.up_to(
            degrees.max().unwrap_or(0),
            &|ring, turn| ring.normal_form(element, turn),
            budget,
        )
    }

    fn is_zero(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool> {
        self.embedding.is_zero(element, budget)
    }

    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        self.presented.gkdim(budget)
    }

    fn conjugator(
        self: Arc<Self>,
        f: &Polynomial,
        g: &Polynomial,
        budget: &Budget,
    ) -> Outcome<Option<Polynomial>> {
        modules::conjugator(self, f, g, budget)
    }

    fn submodule(self: Arc<Self>, recipe: &SubmoduleDefinition) -> Outcome<Arc<dyn Submodule>> {
        self.presented.clone().submodule(recipe)
    }

    fn reordered(self: Arc<Self>, ordering: Ordering) -> Outcome<Arc<dyn Ring>> {
        subalgebra(self.embedding.parent.clone(), self.embedding.values.clone(), ordering)
    }

    fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        let Embedding { parent, recording, graph, .. } = &*self.embedding;
        let mut scalars = parent.assumed_nonzero(budget)?;
        let own = [
            recording.recorded(),
            graph.assumed_nonzero(budget)?,
            self.presented.assumed_nonzero(budget)?,
        ];
        for scalar in own.into_iter().flatten() {
            if !scalars.contains(&scalar) {
                scalars.push(scalar);
            }
        }
        Ok(scalars)
    }
}
