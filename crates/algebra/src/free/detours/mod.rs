//! Ways around a basis that may never end, for the questions that do not depend on the ordering.
//!
//! The algebra may be a quotient of a PBW algebra ([`solvable`]), where every ideal has a finite
//! basis. Otherwise it is seen in [`views`]: under other orderings, and in quotients, of which the
//! smallest are [`matrices`] of numbers and [`generic`] ones. Each question asks for a [`Measure`], which no quotient exceeds.
//!
//! Detours start late and take small shares, until one has answered.

mod generic;
mod matrices;
pub(super) mod solvable;
mod submodule;
mod tangents;
#[cfg(test)]
mod tests;
mod views;

use std::cell::Cell;
use std::sync::Arc;

use parking_lot::Mutex;

pub use self::matrices::separating_matrices;
use self::solvable::{Cover, Solvable};
pub use self::submodule::SubmoduleDetours;
pub use self::views::Inquiry;
use self::views::Views;
use super::shortcut::{Shortcut, Start};
use super::solver::Problem;
use crate::element::Polynomial;
use crate::scalar::Scalar;
use crate::structure::{Side, Size};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Entrant, Schedule, first_answer_on};
use crate::work::tuning::FULL;
use crate::work::tuning::detours::{COVER, DELAY, SEARCH_FOR_COVER, VIEWS};
use crate::work::tuning::free::PACE;

/// A number that does not depend on the ordering, and is no larger in a quotient.
#[derive(Clone, Copy)]
pub enum Measure<'a> {
    /// The dimension of the span of one element: 0 if that is 0, and else 1.
    Span(&'a Polynomial),
    Dimension,
    /// The Gelfand-Kirillov dimension.
    Growth,
}

impl Measure<'_> {
    /// The largest value of the measure. A quotient that reaches it proves it for the algebra.
    fn largest(self) -> Size {
        if matches!(self, Self::Span(_)) { 1.into() } else { Size::Infinite }
    }

    /// The value of [`Self::Span`].
    pub fn of_span(is_zero: bool) -> Size {
        usize::from(!is_zero).into()
    }
}

pub struct Detours {
    problem: Problem,
    cover: Cover,
    views: Mutex<Option<Arc<Views>>>,
    /// The detour that gave the last answer.
    winner: Mutex<Option<Method>>,
    /// What the answers so far have divided by.
    assumed: Mutex<Vec<Scalar>>,
}

/// The methods that race to answer one question.
pub struct Ways<'a, T> {
    /// The methods that are no detours. The first uses the algebra's own Gröbner basis.
    pub own: &'a [Entrant<'a, T>],
    /// Whether the basis is known far enough, so that only reading the answer is left.
    pub is_settled: &'a dyn Fn() -> bool,
    pub in_cover: &'a dyn Fn(&Solvable, &Budget) -> Outcome<T>,
    pub in_views: &'a dyn Fn(&Budget) -> Outcome<T>,
}

impl Detours {
    /// `None` with fewer than two letters, where no detour helps, and over `ZZ`, where their
    /// arguments do not hold.
    pub fn new(problem: &Problem) -> Option<Arc<Self>> {
        (problem.field.is_field() && problem.alphabet.ordering().letters().len() > 1).then(|| {
            let (views, winner, assumed) = Default::default();
            let cover = Cover::new(problem.clone());
            Arc::new(Self { problem: problem.clone(), cover, views, winner, assumed })
        })
    }

    /// The basis in a PBW algebra generates the ideal, and leaves little for F4 to do.
    pub fn shortcut(self: &Arc<Self>) -> Option<Shortcut> {
        let this = (self.problem.alphabet.side() == Side::Both).then(|| self.clone())?;
        let method = move |budget: &Budget| {
            let cover = this.cover.evident(budget)?;
            let generators = Some(cover.relations(budget)?.into());
            this.assume(cover.assumed_nonzero(budget)?);
            Ok(Start { basis: Vec::new(), generators })
        };
        Some(Shortcut::as_last_resort(method).with_share(COVER))
    }

    pub fn race<T>(&self, ways: Ways<T>, budget: &Budget) -> Outcome<T> {
        let (cover_place, winner) = (ways.own.len(), *self.winner.lock());
        let mut schedule = Schedule::new(PACE, cover_place + 2);
        let detours = [(Method::PbwBasis, SEARCH_FOR_COVER), (Method::Views, VIEWS)];
        for (place, (method, share)) in (cover_place..).zip(detours) {
            if winner != Some(method) {
                schedule.charge(place, DELAY);
                schedule.set_share(place, share);
            }
        }
        let (schedule, lacks_memory) = (Mutex::new(schedule), Cell::new(false));
        let needless = || Stop::undecided("the basis is known far enough");
        let by_basis = |turn: &Budget| {
            ways.own[0].1(turn).inspect_err(|stop| lacks_memory.set(*stop == Stop::Memory))
        };
        let by_cover = |turn: &Budget| {
            if (ways.is_settled)() {
                return Err(needless());
            }
            let cover = unreported(turn, || self.cover.hidden(turn))?;
            let share = if winner == Some(Method::PbwBasis) { FULL } else { COVER };
            schedule.lock().set_share(cover_place, share);
            let answer = (ways.in_cover)(cover, turn)?;
            self.assume(cover.assumed_nonzero(turn)?);
            Ok(answer)
        };
        let by_views = |turn: &Budget| match (ways.is_settled)() {
            true => Err(needless()),
            // The views' completions would only fill the memory again, one after another.
            false if lacks_memory.get() => Err(Stop::Memory),
            false => unreported(turn, || (ways.in_views)(turn)),
        };
        let mut entrants = ways.own.to_vec();
        entrants[0].1 = &by_basis;
        entrants.push((Method::PbwBasis, &by_cover));
        entrants.push((Method::Views, &by_views));
        let answer = first_answer_on(&schedule, &entrants, budget)?;
        *self.winner.lock() = budget.reason().map(|reason| reason.method);
        Ok(answer)
    }

    /// One turn of the views.
    pub fn inquire(&self, inquiry: &Inquiry, budget: &Budget) -> Outcome<Size> {
        let known = self.views.lock().clone();
        let views = match known {
            Some(views) => views,
            None => {
                let views = Arc::new(Views::new(&self.problem, budget)?);
                self.views.lock().get_or_insert(views).clone()
            }
        };
        views.inquire(inquiry, &self.cover, &|scalars| self.assume(scalars), budget)
    }

    /// Frees the views, once the basis is complete.
    pub fn release(&self) {
        *self.views.lock() = None;
    }

    pub fn assumed_nonzero(&self) -> Vec<Scalar> {
        self.assumed.lock().clone()
    }

    fn assume(&self, mut scalars: Vec<Scalar>) {
        let mut assumed = self.assumed.lock();
        scalars.retain(|scalar| !assumed.contains(scalar));
        assumed.extend(scalars);
    }
}

/// Runs `work` and restores the reported progress, which stays that of the algebra's own basis.
fn unreported<T>(budget: &Budget, work: impl FnOnce() -> T) -> T {
    let (before, result) = (budget.progress(), work());
    before.into_iter().for_each(|progress| budget.report(progress));
    result
}
