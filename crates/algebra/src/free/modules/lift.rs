//! Small lifts. Elimination finds a lift whenever there is one, but often a long one, so two
//! methods with a fixed share of work come first.

use super::basis::{Basis, Division};
use super::count::has_finite_target;
use super::kernel_fglm::{Staircase, Walk};
use super::kernel_problem::System;
use super::meter::Meter;
use super::term::Vector;
use crate::work::budget::{Budget, Outcome};
use crate::work::tuning::modules::{DIVISION_WORK, FINITE_WALK_WORK, INFINITE_WALK_WORK};

/// The search for a small preimage of one image.
#[derive(Default)]
pub enum SmallLift {
    /// Division by a single generator, which gives the lift that a reader would write.
    #[default]
    Dividing,
    /// The FGLM walk for the lift with the least leading term, with the work that it may do.
    Walking(Box<Staircase>, u64),
    Failed,
}

impl SmallLift {
    /// `ring` holds the relations that are known, and no other rules.
    pub fn find(
        &mut self,
        image: &Vector,
        system: &System,
        ring: &Basis,
        budget: &Budget,
    ) -> Outcome<Option<Vector>> {
        if let Self::Dividing = self {
            let mut quotients = Vec::new();
            for divisor in system.inputs() {
                budget.check()?;
                quotients.extend(exact_quotient(image, &divisor, ring.clone(), budget)?);
            }
            if let Some(shortest) = quotients.into_iter().min_by_key(Vec::len) {
                return Ok(Some(shortest));
            }
            *self = Self::walk(image, system, ring, budget)?;
        }
        if let Self::Walking(staircase, limit) = self
            && let Walk::Finished = staircase.run(*limit, budget)?
            && let Some(least) = staircase.preimage(budget)?
        {
            return Ok(Some(least));
        }
        *self = Self::Failed;
        Ok(None)
    }

    fn walk(image: &Vector, system: &System, ring: &Basis, budget: &Budget) -> Outcome<Self> {
        if system.ring_basis.is_none() {
            return Ok(Self::Failed);
        }
        let will_end = has_finite_target(system, ring, budget)?;
        let mut staircase =
            Staircase::new(ring.clone(), ring.order.clone(), system.form, &system.units);
        staircase.seek(image, budget)?;
        Ok(Self::Walking(
            Box::new(staircase),
            if will_end { FINITE_WALK_WORK } else { INFINITE_WALK_WORK },
        ))
    }
}

/// A lift that uses one generator only. `divisor` is a basis element plus its image, so division
/// leaves minus the quotient.
fn exact_quotient(
    dividend: &Vector,
    divisor: &Vector,
    mut basis: Basis,
    budget: &Budget,
) -> Outcome<Option<Vector>> {
    let mut quotient = None;
    Meter::turn(&mut 0, DIVISION_WORK, budget, |meter| {
        basis.insert_element(basis.remainder(divisor, meter)?)?;
        let mut division = Division::of(dividend, &basis, meter);
        if division.leading_term(&basis, meter)?.is_none_or(|lead| lead.place.is_member()) {
            quotient = Some(basis.opposite(&division.finish(&basis, meter)?));
        }
        Ok(())
    })?;
    Ok(quotient)
}
