//! The race for a number that does not depend on the ordering: whether an element is 0, the
//! dimension, or the growth.

use std::cell::{Cell, RefCell};

use super::{Quotient, Reduction, degree_of};
use crate::element::Polynomial;
use crate::free::detours::{Inquiry, Measure, Ways};
use crate::free::f4::Known;
use crate::free::infinite::{self, Evidence};
use crate::free::solver::Problem;
use crate::structure::Size;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Entrant, first_answer};
use crate::work::tuning::free::PACE;

impl Quotient {
    /// The measure, from the basis, from the relations alone, from the twin, or by a detour.
    pub fn measure(&self, measure: Measure, budget: &Budget) -> Outcome<Size> {
        let (inquiry, zero) = (Inquiry::new(measure), Polynomial::zero());
        let (element, wanted) = match measure {
            Measure::Span(element) => (element, None),
            Measure::Dimension => (&zero, Some(Evidence::Dimension)),
            Measure::Growth => (&zero, Some(Evidence::Growth)),
        };
        let reduction = RefCell::new(Reduction::of(element));
        let by_basis = |turn: &Budget| match measure {
            Measure::Span(_) => {
                let reduction = &mut *reduction.borrow_mut();
                self.reduce(reduction, turn)
                    .map(|()| Measure::of_span(reduction.remainder.is_zero()))
            }
            Measure::Dimension => self.complete(turn)?.dimension(turn),
            Measure::Growth => self.growth_degree(&inquiry, turn),
        };
        let by_relations = wanted.map(|wanted| move |turn: &Budget| self.infinite(wanted, turn));
        let reason = &inquiry.reason;
        let by_twin = self.twin.as_ref().map(|twin| {
            move |turn: &Budget| {
                let size = twin.measure(measure, turn)?;
                reason.set(turn.reason().filter(|own| own.method != Method::GroebnerBasis));
                Ok(size)
            }
        });
        let mut own: Vec<Entrant<_>> = vec![(Method::GroebnerBasis, &by_basis)];
        own.extend(by_relations.as_ref().map(|step| (Method::LargeQuotient, step as _)));
        own.extend(by_twin.as_ref().map(|step| (Method::GradedBasis, step as _)));
        let is_settled = || {
            self.solver.known().is_some_and(|known| match measure {
                Measure::Span(element) => {
                    known.through(degree_of(known.rules(), element)).is_some()
                }
                _ => known.complete().is_some(),
            })
        };
        let size = match &self.detours {
            Some(detours) if !is_settled() => {
                let ways = Ways {
                    own: &own,
                    is_settled: &is_settled,
                    in_cover: &|cover, turn| cover.measure(measure, turn),
                    in_views: &|turn| detours.inquire(&inquiry, turn),
                };
                let size = detours.race(ways, budget)?;
                if self.solver.known().is_some_and(|known| known.complete().is_some()) {
                    detours.release();
                }
                size
            }
            _ if own.len() == 1 => by_basis(budget)?,
            _ => first_answer(PACE, &own, budget)?,
        };
        // A race knows only which of its entrants won, and not how.
        Ok(match reason.get() {
            Some(reason) => budget.proved(reason, size),
            None => size,
        })
    }

    /// From the complete basis, or from a partial one whose normal words grow no faster than a
    /// quotient does.
    fn growth_degree(&self, inquiry: &Inquiry, budget: &Budget) -> Outcome<Size> {
        let (lower, tried) = (inquiry.lower_bound(), Cell::new(None));
        let enough = |known: &Known| {
            // Otherwise short words may have long normal forms, and the algebra may grow faster.
            let is_exact = known.rules().context().respects_degrees();
            if known.complete().is_some() {
                return Some(known.growth_degree(budget).and_then(|degree| {
                    let is_shown = is_exact || degree == Size::Infinite || degree == Size::from(0);
                    let hidden = "the normal words of this ordering do not show the growth";
                    is_shown.then_some(degree).ok_or_else(|| Stop::undecided(hidden))
                }));
            }
            let rules = Some(known.rules().numbers());
            if !is_exact || lower == 0.into() || tried.replace(rules) == rules {
                return None;
            }
            let upper = known.growth_degree(budget).ok().filter(|upper| *upper == lower)?;
            inquiry.reason.set(Some(Method::GrowthBounds.into()));
            Some(Ok(upper))
        };
        self.solver.solve(budget, enough)?
    }

    /// A quotient by a one-sided ideal is at least as large as that by the two-sided one.
    fn infinite(&self, wanted: Evidence, budget: &Budget) -> Outcome<Size> {
        let Problem { field, alphabet, .. } = self.problem();
        let spell = |relation| alphabet.spell(relation, budget);
        let relations = self.solver.relations(budget)?;
        let relations = relations.iter().map(spell).collect::<Outcome<Vec<_>>>()?;
        let letters = alphabet.ordering().letters().len();
        if infinite::evidence(field, letters, &relations, budget)? >= wanted {
            return Ok(Size::Infinite);
        }
        Err(Stop::undecided("the relations alone do not show that it is infinite"))
    }
}
