//! What completion finds from the overlaps up to a degree, whether or not that is all of the basis.
//!
//! Under an ordering by degree the result spans, with its multiples up to that degree, the least
//! space that holds the relations and has no room for more: each member times each letter lies in
//! it, unless the degree is too large. So it depends on no strategy. It has a completion of its
//! own, since one that has gone further may know more in low degrees.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::f4::{F4Completion, Input, Known};
use super::solver::Problem;
use crate::scalar::Coefficients;
use crate::work::budget::{Budget, Guarded, Outcome};
use crate::work::resume::started;

/// The work for each degree, kept across stops.
#[derive(Default)]
pub struct BoundedBases(Mutex<FxHashMap<u64, Arc<Guarded<Option<F4Completion>>>>>);

impl BoundedBases {
    /// Completes up to the degree. `field` is the problem's, and may record what it divides by.
    pub fn run(
        &self,
        problem: &Problem,
        field: &Coefficients,
        degree: u64,
        budget: &Budget,
    ) -> Outcome<Known> {
        let work = self.0.lock().entry(degree).or_default().clone();
        let mut work = work.lock(budget)?;
        let completion = started(&mut work, || {
            let (relations, generators) = (&*problem.relations(budget)?, &*problem.generators);
            let alphabet = problem.alphabet.clone().with_stated_degrees();
            F4Completion::new(
                field.clone(),
                alphabet,
                Input { basis: &[], relations, generators },
                budget,
            )
        })?;
        let with_marker = degree + u64::from(problem.alphabet.marker().is_some());
        while !completion.has_passed(with_marker) {
            budget.check()?;
            completion.prepare(budget)?;
            completion.commit(budget)?;
        }
        Ok(completion.known())
    }
}
