//! The inverse of a unit.
//!
//! An element that satisfies a polynomial is a unit just if its minimal polynomial has a constant
//! term, and then that gives the inverse. Where no short polynomial turns up, `u w = 1` is solved on
//! the normal words. In finite dimension an inverse on one side is one on both.

use super::span::{Coordinates, Span, combination, whole_basis};
use crate::element::{Monomial, Polynomial};
use crate::linear::dependence::{Column, Dependence};
use crate::structure::Ring;
use crate::work::budget::{Budget, Outcome, Stop};

/// A minimal polynomial is sought up to this degree, while the powers stay this small.
const MOST_POWERS: usize = 12;
const MOST_TERMS: usize = 200;
const MOST_BITS: u64 = 20_000;

/// The inverse, in normal form.
pub fn inverse(ring: &dyn Ring, unit: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    if vanishes_with_the_generators(ring, unit, budget)? {
        return Err(no_unit());
    }
    let found = match by_powers(ring, unit, budget) {
        // Over the integers a relation among the powers is true, but need not be the least.
        Ok(None) | Err(Stop::Invalid(_)) if !ring.field().is_field() => {
            return Err(Stop::invalid(
                "this element has no evident inverse, and over `ZZ` no other is sought",
            ));
        }
        found => found?.map_or_else(|| by_equations(ring, unit, budget), Ok)?,
    };
    ring.normal_form(&found, budget)
}

fn no_unit() -> Stop {
    Stop::invalid("this element is no unit, so it has no inverse")
}

/// Whether setting all generators to 0 respects the relations, and gives 0.
fn vanishes_with_the_generators(ring: &dyn Ring, f: &Polynomial, budget: &Budget) -> Outcome<bool> {
    let vanishes = |f: &Polynomial| f.terms().iter().all(|(word, _)| !word.is_one());
    if !vanishes(f) || ring.ordering().letters().len() > ring.ordering().generators() {
        return Ok(false);
    }
    match ring.presentation(budget) {
        Ok(own) => Ok(own.relations.iter().all(|own| vanishes(&own.left) && vanishes(&own.right))),
        Err(Stop::Undecided(_) | Stop::TooLarge(_)) => Ok(false),
        Err(stop) => Err(stop),
    }
}

fn by_powers(ring: &dyn Ring, unit: &Polynomial, budget: &Budget) -> Outcome<Option<Polynomial>> {
    let (field, mut span, mut powers) = (ring.field(), Span::new(ring), Vec::new());
    let mut power = ring.normal_form(&Monomial::one().into(), budget)?;
    loop {
        if let Some(mut lower) = span.add(power.clone(), budget)? {
            let Some(last) = powers.last() else { return Ok(Some(power)) };
            // From `u^n = c + u g(u)` follows `u (u^(n-1) - g(u)) = c`.
            let constant = lower.pop_if(|(degree, _)| *degree == 0).ok_or_else(no_unit)?.1;
            lower.iter_mut().for_each(|(degree, _)| *degree -= 1);
            let multiple = Polynomial::minus(last, &combination(ring, &lower, &powers), field);
            return Ok(field.invert(&constant).map(|factor| multiple.scaled(&factor, field)));
        }
        if powers.len() == MOST_POWERS
            || power.terms().len() > MOST_TERMS
            || power.bits() > MOST_BITS
        {
            return Ok(None);
        }
        let next = ring.normal_form(&ring.multiply(&power, unit, budget)?, budget)?;
        powers.push(std::mem::replace(&mut power, next));
    }
}

fn by_equations(ring: &dyn Ring, unit: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    let basis = whole_basis(ring, budget)?.ok_or_else(|| {
        Stop::invalid(
            "this element has no evident inverse, and in infinite dimension no other is sought",
        )
    })?;
    let (mut coordinates, mut columns) = (Coordinates::default(), Vec::<Column>::new());
    for word in &basis {
        budget.check()?;
        let image = ring.normal_form(&ring.multiply(unit, word, budget)?, budget)?;
        columns.push(coordinates.column(0, image));
    }
    columns.push(coordinates.column(0, ring.normal_form(&Monomial::one().into(), budget)?));
    let solution = Dependence::new(ring.field(), columns.iter()).run(budget)?.pop().flatten();
    Ok(combination(ring, &solution.ok_or_else(no_unit)?, &basis))
}
