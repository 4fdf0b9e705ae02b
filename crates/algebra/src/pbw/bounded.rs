//! What a completion has found once it has done all tasks up to a sugar degree.

use std::sync::Arc;

use super::groebner::{Basis, Groebner};
use super::module::{Module, Question};
use crate::structure::ModuleOrder;
use crate::work::budget::{Budget, Outcome};

impl Module {
    /// The members up to a degree, and the completion to reduce by. It is a separate one, since one
    /// that has gone further may know more in low degrees.
    pub fn bounded(&self, degree: u64, budget: &Budget) -> Outcome<(Basis, Arc<Groebner>)> {
        let groebner = self.memo.get(Question::Bounded(degree), || {
            let target = self.target(ModuleOrder::PositionOverTerm);
            self.problem(self.term_order(&target, budget)?, budget)
        })?;
        Ok((groebner.bounded(degree, budget)?, groebner))
    }
}
