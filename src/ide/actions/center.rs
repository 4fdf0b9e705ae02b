//! Inserts the centre of an algebra, as a claim.

use super::insertion::Lines;
use super::{ActionOutcome, Run};
use crate::algebra::centralizer::{centralizer, generators};
use crate::algebra::element::Element;
use crate::algebra::structure::Size;
use crate::algebra::work::tuning::editor::{DEGREE_TIME, DIMENSION_TIME, MOMENT};
use crate::analysis::model::Id;
use crate::analysis::print::Source;
use crate::analysis::{Budget, Evaluated};
use crate::ide::Snapshot;

/// Unless the dimension is known to be finite, the degree bound rises between these multiples of
/// the largest weight, while each step is quick and the basis has at most `MOST_ELEMENTS`.
const LEAST_DEGREE: u64 = 2;
const MOST_DEGREE: u64 = 6;
const MOST_ELEMENTS: usize = 30;

impl Snapshot {
    pub(super) fn may_have_center(&self, id: Id) -> bool {
        let budget = self.brief_budget(MOMENT);
        self.analysis.scope(id).is_ring()
            && self.evaluator(&budget).instance(id).ok().is_none_or(|own| own.field().is_field())
    }
}

impl Run<'_> {
    pub(super) fn center(&self) -> Evaluated<ActionOutcome> {
        let (name, budget) = (self.name()?, self.evaluator.budget);
        let ring = self.evaluator.instance(self.id)?.ring()?;
        let up_to =
            |degree, budget: &Budget| centralizer(&*ring, &generators(&*ring), degree, budget);
        let (call, basis) = if let Ok(Size::Finite(_)) = ring.size(&budget.slice(DIMENSION_TIME)) {
            (format!("center({name})"), up_to(None, budget)?)
        } else {
            let weights = ring.ordering().positive_weights().unwrap_or_default();
            let step = weights.iter().max().map_or(1, |weight| u64::from(*weight));
            let mut degree = LEAST_DEGREE * step;
            let mut basis = up_to(Some(degree), budget)?;
            while degree < MOST_DEGREE * step
                && let Ok(more) = up_to(Some(degree + step), &budget.slice(DEGREE_TIME))
                && more.len() <= MOST_ELEMENTS
            {
                (degree, basis) = (degree + step, more);
            }
            (format!("center({name}, {degree})"), basis)
        };
        let basis: Vec<_> = basis.into_iter().map(Element::Ring).collect();
        let shown = Source::Set(self.evaluator.show_elements(&basis, Some(self.id))?);
        Ok(self.insert(&Lines::equality(self.id, &call, &shown)))
    }
}
