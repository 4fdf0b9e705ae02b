//! A finitely presented algebra over `ZZ`, or an integral monoid ring, as a [`Ring`].
//!
//! Where all leading coefficients are 1, the normal words are a basis. The algebra over `QQ` then
//! has the same Gröbner basis, and answers the questions about words.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::letters::Letters;
use super::members::{Member, Members};
use super::module::Module;
use super::problem::Problem;
use super::solver::{Solver, degree_of};
use crate::element::{Element, Monomial, Polynomial, Rule};
use crate::free::algebra::presented_by;
use crate::free::product::{SMALL_PRODUCT, expand, size_of_product, time_for};
use crate::presentation::Presentation;
use crate::scalar::{Coefficients, PowerSeries};
use crate::structure::{
    Listing, OneSide, Partial, Ring, Size, Structure, Submodule, SubmoduleDefinition,
};
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::turn;
use crate::work::resume::cached;

/// A product with longer coefficients is reduced, whatever its number of terms.
const SMALL_BITS: u64 = 4096;

pub struct Algebra {
    /// The solver for the ideal that is divided out.
    pub solver: Arc<Solver>,
    /// The monoid ring over `QQ`, if there are no further relations. Then elements need no
    /// completion here.
    monoid_ring: Option<Arc<dyn Ring>>,
    rational: OnceLock<Arc<dyn Ring>>,
}

impl Algebra {
    pub fn of(solver: Arc<Solver>) -> Outcome<Arc<dyn Ring>> {
        let problem = &solver.problem;
        let is_whole = problem.monoid.is_some() && problem.all_relations().is_empty();
        let monoid_ring =
            is_whole.then(|| problem.whole_over(&Coefficients::Rationals)).transpose()?;
        Ok(Arc::new(Self { solver, monoid_ring, rational: OnceLock::new() }))
    }

    pub fn has_finite_basis(&self, budget: &Budget) -> Outcome<bool> {
        Ok(*self.basis(None, budget)?.count() != Size::Infinite)
    }

    fn rational(&self, budget: &Budget) -> Outcome<&Arc<dyn Ring>> {
        self.rational_by(&|| self.solver.complete(budget), budget)
    }

    fn rational_by(
        &self,
        members: &dyn Fn() -> Outcome<Arc<Members>>,
        budget: &Budget,
    ) -> Outcome<&Arc<dyn Ring>> {
        if let Some(ring) = &self.monoid_ring {
            return Ok(ring);
        }
        let ideal = self.solver.rational(&*members()?, budget)?;
        cached(&self.rational, || ideal.clone().quotient())
    }

    fn rules(&self, members: &[Arc<Member>]) -> Vec<Rule> {
        let letters = &self.solver.problem.letters;
        let rule = |member: &Arc<Member>| {
            let lead = letters.ordering.decode(member.lead());
            let relation = letters.polynomial(member.words.iter().zip(&*member.values));
            Rule { tail: Polynomial::from(lead.clone()).minus(&relation, self.field()), lead }
        };
        members.iter().map(rule).collect()
    }
}

impl Structure for Algebra {
    fn ordering(&self) -> &Ordering {
        &self.solver.problem.letters.ordering
    }

    fn size(&self, budget: &Budget) -> Outcome<Size> {
        self.rational(budget)?.size(budget)
    }

    fn growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        let members = || {
            let mut members = (*self.solver.through(length as u64, true, budget)?).clone();
            members
                .numbered
                .retain(|own| own.as_ref().is_some_and(|own| own.lead().len() <= length));
            Members::new(members.context, members.numbered, budget).map(Arc::new)
        };
        self.rational_by(&members, budget)?.growth(length, budget)
    }

    fn series(&self, budget: &Budget) -> Outcome<PowerSeries> {
        self.rational(budget)?.series(budget)
    }

    fn words(&self, budget: &Budget) -> Outcome<Listing<Monomial>> {
        self.rational(budget)?.words(budget)
    }

    fn basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Listing<Rule>> {
        if let Some(ring) = &self.monoid_ring {
            return ring.basis(degree, budget);
        }
        let strong = self.solver.basis(degree, budget)?;
        Ok(super::listing(self.rules(&strong.members), strong.is_infinite))
    }

    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Rule>> {
        match &self.monoid_ring {
            Some(ring) => ring.partial_basis(budget),
            None => Ok(Partial(self.rules(&self.solver.partial_basis()).into())),
        }
    }

    fn border(&self, side: OneSide, budget: &Budget) -> Outcome<Listing<Rule>> {
        self.rational(budget)?.border(side, budget)
    }

    fn presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        let problem = &self.solver.problem;
        Ok(presented_by(self, [&problem.all_relations()[..], &problem.implied(budget)?].concat()))
    }
}

impl Ring for Algebra {
    fn field(&self) -> &Coefficients {
        &Coefficients::Integers
    }

    fn reduce(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        match (&self.monoid_ring, self.solver.known()) {
            (Some(ring), _) => ring.reduce(element, budget),
            (_, Some(known)) => known.members.reduce_plain(element, budget),
            _ => Ok(element.clone()),
        }
    }

    fn multiply(&self, f: &Polynomial, g: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        if let Some(ring) = &self.monoid_ring {
            return ring.multiply(f, g, budget);
        }
        let size = size_of_product(f, g);
        if size <= SMALL_PRODUCT && f.bits() + g.bits() <= SMALL_BITS {
            return expand(self.field(), f, g, budget);
        }
        let factors = [f, g].map(|own| Element::Ring(own.clone()));
        let degree = |members: &Members| {
            degree_of(members, &factors[0]).saturating_add(degree_of(members, &factors[1]))
        };
        let reduced = || {
            let product =
                expand(self.field(), &self.reduce(f, budget)?, &self.reduce(g, budget)?, budget)?;
            self.reduce(&product, budget)
        };
        turn(time_for(size.max(SMALL_PRODUCT)), budget, |budget| {
            self.solver.solve(&degree, budget)
        })?;
        // Whether a product is too large must not depend on how far the completion happens to be.
        match reduced() {
            Err(Stop::TooLarge(_)) => self.solver.solve(&degree, budget).and_then(|_| reduced()),
            product => product,
        }
    }

    fn normal_form(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        if let Some(ring) = &self.monoid_ring {
            return ring.normal_form(element, budget);
        }
        let remainder = self.solver.normal_form(&Element::Ring(element.clone()), budget)?;
        Ok(self.solver.problem.letters.polynomial(remainder.words.iter().zip(&*remainder.values)))
    }

    fn is_zero(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool> {
        match &self.monoid_ring {
            Some(ring) => ring.is_zero(element, budget),
            None => self.solver.contains(&Element::Ring(element.clone()), budget),
        }
    }

    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        self.rational(budget)?.gkdim(budget)
    }

    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Rule>> {
        match &self.monoid_ring {
            Some(ring) => ring.bounded_basis(degree, budget),
            None => Ok(self.rules(&self.solver.bounded_basis(degree, budget)?).into()),
        }
    }

    fn additive_group(&self, budget: &Budget) -> Outcome<Vec<BigUint>> {
        match &self.monoid_ring {
            Some(ring) => super::power_of_cyclic(BigUint::ZERO, &ring.size(budget)?, budget),
            None => self.solver.additive_group(budget),
        }
    }

    fn conjugator(
        self: Arc<Self>,
        f: &Polynomial,
        g: &Polynomial,
        budget: &Budget,
    ) -> Outcome<Option<Polynomial>> {
        if self.monoid_ring.is_none() && !self.solver.complete(budget)?.is_monic(budget)? {
            let text = "over `ZZ`, conjugators are found only where all leading coefficients are 1";
            return Err(Stop::undecided(text));
        }
        Ok(self
            .rational(budget)?
            .clone()
            .conjugator(f, g, budget)?
            .map(super::without_denominators))
    }

    fn submodule(self: Arc<Self>, recipe: &SubmoduleDefinition) -> Outcome<Arc<dyn Submodule>> {
        Ok(Arc::new(Module::new(self, recipe.clone())))
    }

    fn reordered(self: Arc<Self>, ordering: Ordering) -> Outcome<Arc<dyn Ring>> {
        if ordering == *self.ordering() {
            return Ok(self);
        }
        let old = self.solver.problem.clone();
        let monoid = old.monoid.clone().map(|own| own.reordered(ordering.clone())).transpose()?;
        Self::of(Arc::new(Solver::new(Problem {
            letters: Letters::of_ring(ordering),
            monoid,
            ..old
        })))
    }
}
