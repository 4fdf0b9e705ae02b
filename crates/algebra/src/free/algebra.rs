//! A finitely presented algebra, as a [`Ring`].

use std::sync::Arc;

use num_bigint::BigUint;

use super::f4::Context;
use super::quotient::Quotient;
use super::solver::{Base, Problem};
use super::{ideal, modules, product};
use crate::element::{Monomial, Polynomial, Rule, Sum};
use crate::fglm;
use crate::presentation::{Kind, Presentation, Relation};
use crate::scalar::PowerSeries;
use crate::scalar::{Coefficients, Scalar};
use crate::structure::{
    Listing, OneSide, Partial, Ring, Size, Structure, Submodule, SubmoduleDefinition,
};
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome};

pub struct Algebra {
    /// The free algebra modulo the two-sided ideal of the relations.
    quotient: Arc<Quotient>,
    origin: Origin,
}

/// Where the relations come from. What was assumed of the parameters there is assumed here too.
enum Origin {
    Written,
    /// The ring that it is a quotient of.
    Parent(Arc<dyn Ring>),
    /// A computation over these coefficients, which record what it divides by.
    Computed(Coefficients),
}

impl Algebra {
    pub fn of(quotient: Arc<Quotient>) -> Arc<dyn Ring> {
        Arc::new(Self { quotient, origin: Origin::Written })
    }

    pub fn beneath(parent: Arc<dyn Ring>, quotient: Arc<Quotient>) -> Arc<dyn Ring> {
        Arc::new(Self { quotient, origin: Origin::Parent(parent) })
    }

    pub fn assuming(recording: Coefficients, quotient: Arc<Quotient>) -> Arc<dyn Ring> {
        Arc::new(Self { quotient, origin: Origin::Computed(recording) })
    }
}

/// The presentation with these polynomials as its relators.
pub fn presented_by(ring: &dyn Ring, relators: Vec<Polynomial>) -> Presentation {
    let relation = |left| Relation { left, right: Sum::zero(), is_rule: false };
    Presentation {
        kind: Kind::Algebra,
        field: ring.field().clone(),
        ordering: ring.ordering().clone(),
        relations: relators.into_iter().filter(|f| !f.is_zero()).map(relation).collect(),
    }
}

impl Structure for Algebra {
    fn ordering(&self) -> &Ordering {
        self.quotient.problem().alphabet.ordering()
    }

    fn size(&self, budget: &Budget) -> Outcome<Size> {
        self.quotient.dimension(budget)
    }

    fn growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        self.quotient.growth(length, budget)
    }

    fn series(&self, budget: &Budget) -> Outcome<PowerSeries> {
        self.quotient.series(budget)
    }

    fn words(&self, budget: &Budget) -> Outcome<Listing<Monomial>> {
        self.quotient.complete(budget)?.words(budget)
    }

    fn basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Listing<Rule>> {
        Ok(self.quotient.basis(degree, budget)?.listing(Context::rule))
    }

    fn partial_basis(&self, _budget: &Budget) -> Outcome<Partial<Rule>> {
        let found = self.quotient.partial_basis().map(|found| found.listing(Context::rule));
        Ok(Partial(found.unwrap_or_else(|| Vec::new().into())))
    }

    fn border(&self, side: OneSide, budget: &Budget) -> Outcome<Listing<Rule>> {
        fglm::ring_border(self, side, budget)
    }

    fn presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        Ok(presented_by(self, self.quotient.solver().relations(budget)?))
    }
}

impl Ring for Algebra {
    fn field(&self) -> &Coefficients {
        &self.quotient.problem().field
    }

    fn reduce(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        match self.quotient.solver().known() {
            Some(known) => known.rules().reduce(element, budget),
            None => Ok(element.clone()),
        }
    }

    fn multiply(&self, f: &Polynomial, g: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        product::multiply(&self.quotient, f, g, budget)
    }

    fn normal_form(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        self.quotient.normal_form(element, budget)
    }

    fn is_zero(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool> {
        self.quotient.is_zero(element, budget)
    }

    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        self.quotient.gkdim(budget)
    }

    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Rule>> {
        Ok(self.quotient.bounded_basis(degree, budget)?.listing(Context::rule))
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
        ideal::submodule(self, recipe)
    }

    fn reordered(self: Arc<Self>, ordering: Ordering) -> Outcome<Arc<dyn Ring>> {
        if ordering == *self.ordering() {
            return Ok(self);
        }
        let problem =
            Problem::of_ring(self.field().clone(), ordering, Base::Structure(self.clone()));
        let twin = Some(self.quotient.clone());
        Ok(Self::beneath(self, Quotient::with_twin(problem, twin)))
    }

    fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        let inherited = match &self.origin {
            Origin::Written => Vec::new(),
            Origin::Parent(parent) => parent.assumed_nonzero(budget)?,
            Origin::Computed(recording) => recording.recorded(),
        };
        Ok(self.quotient.assumed_nonzero(inherited))
    }
}
