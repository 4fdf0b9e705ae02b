//! The same ideal under other orderings, and larger ideals whose bases may end.
//!
//! An element that is not 0 in a quotient is not 0, and a quotient of infinite dimension or growth
//! proves the same of the algebra. A finite growth is kept as a lower bound. The views take turns,
//! and all questions about one ideal share their work.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::Measure;
use super::generic::{self, Generic};
use super::matrices::Search;
use super::solvable::{Cover, Solvable};
use crate::element::{Monomial, Polynomial, Sum};
use crate::free::f4::Alphabet;
use crate::free::quotient::Quotient;
use crate::free::solver::{Base, Problem};
use crate::scalar::Scalar;
use crate::structure::Size;
use crate::word::{Letter, Ordering, Word};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::{Method, Reason};
use crate::work::race::{Entrant, Schedule, first_answer_on};
use crate::work::resume::cached;
use crate::work::tuning::detours::{COMMUTATIVE, GENERIC, LIKELY, MATRICES, UNLIKELY};
use crate::work::tuning::free::PACE;

/// How many other orderings are tried, and how many of them are likely to help.
const ORDERINGS: usize = 8;
const LIKELY_ORDERINGS: usize = 3;

/// The most letters for which the quotients by `x = 0` and by `x = 1` are tried.
const FIXED_LETTERS: usize = 6;

/// Each bound gives a quotient in which all words of one length are 0: the largest length that has
/// at most that many words.
const DROPPED_WORDS: [usize; 3] = [64, 1024, 16_384];

enum Plan {
    Matrices,
    Generic,
    Commutative,
    Swapping,
    Reordered(Ordering),
    /// The quotient in which a letter is this number.
    Fixed(Letter, Scalar),
    /// The quotient in which the words of this length are 0.
    Truncated(u32),
}

enum View {
    Matrices(Search),
    Generic(Generic),
    Solvable(Solvable),
    Free(Arc<Quotient>),
}

pub struct Views {
    problem: Problem,
    relations: Arc<[Polynomial]>,
    views: Vec<(Plan, OnceLock<View>)>,
    schedule: Mutex<Schedule>,
}

/// One question, with what the views have said so far.
pub struct Inquiry<'a> {
    measure: Measure<'a>,
    /// The places of the views that cannot answer it.
    spent: RefCell<Vec<usize>>,
    /// How many of the representations by matrices have been looked at.
    seen: Cell<usize>,
    /// The largest finite measure of a quotient.
    at_least: RefCell<Size>,
    /// How the answer was proved.
    pub reason: Cell<Option<Reason>>,
}

impl<'a> Inquiry<'a> {
    pub fn new(measure: Measure<'a>) -> Self {
        let (spent, seen, reason) = Default::default();
        Self { measure, spent, seen, at_least: RefCell::new(0.into()), reason }
    }

    pub fn lower_bound(&self) -> Size {
        self.at_least.borrow().clone()
    }

    fn note_bound(&self, bound: Size) {
        let mut at_least = self.at_least.borrow_mut();
        if matches!((&*at_least, &bound), (Size::Finite(old), Size::Finite(new)) if old < new) {
            *at_least = bound;
        }
    }
}

impl Plan {
    fn method(&self) -> Method {
        match self {
            Self::Matrices => Method::Matrices,
            Self::Generic => Method::GenericMatrices,
            Self::Commutative => Method::CommutativeQuotient,
            Self::Reordered(_) => Method::OtherOrdering,
            Self::Swapping | Self::Fixed(..) | Self::Truncated(_) => Method::SmallerQuotient,
        }
    }
}

impl Views {
    pub fn new(problem: &Problem, budget: &Budget) -> Outcome<Self> {
        let (relations, ordering) = (problem.relations(budget)?, problem.alphabet.ordering());
        let letters = ordering.letters().len();
        let mut plans = vec![
            (Plan::Commutative, COMMUTATIVE),
            (Plan::Matrices, MATRICES),
            (Plan::Swapping, LIKELY),
        ];
        plans.extend((letters <= generic::MOST_LETTERS).then_some((Plan::Generic, GENERIC)));
        for (place, other) in ordering.alternatives().into_iter().take(ORDERINGS).enumerate() {
            plans.push((
                Plan::Reordered(other),
                if place < LIKELY_ORDERINGS { LIKELY } else { UNLIKELY },
            ));
        }
        let mut lengths = DROPPED_WORDS.map(|words| words.ilog(letters)).to_vec();
        lengths.dedup();
        lengths.retain(|&length| length > 1);
        plans.extend(lengths.into_iter().map(|length| (Plan::Truncated(length), LIKELY)));
        // With two letters, fixing one leaves a commutative algebra.
        for letter in (0..).take(if letters > 2 { letters.min(FIXED_LETTERS) } else { 0 }) {
            plans.extend(
                [Scalar::ZERO, Scalar::ONE].map(|value| (Plan::Fixed(letter, value), UNLIKELY)),
            );
        }
        let mut schedule = Schedule::new(PACE, plans.len());
        plans.iter().enumerate().for_each(|(place, (_, share))| schedule.set_share(place, *share));
        let views = plans.into_iter().map(|(plan, _)| (plan, OnceLock::new())).collect();
        Ok(Self { problem: problem.clone(), relations, views, schedule: schedule.into() })
    }

    /// Gives the views a turn at the question. `assume` is told what the answer has divided by.
    pub fn inquire(
        &self,
        inquiry: &Inquiry,
        cover: &Cover,
        assume: &dyn Fn(Vec<Scalar>),
        budget: &Budget,
    ) -> Outcome<Size> {
        let step = |place: usize| {
            move |turn: &Budget| {
                if !inquiry.spent.borrow().contains(&place) {
                    match self.ask(place, inquiry, cover, assume, turn) {
                        Ok(Some(size)) => return Ok(size),
                        Err(stop @ (Stop::Time | Stop::Cancelled)) => return Err(stop),
                        _ => inquiry.spent.borrow_mut().push(place),
                    }
                }
                Err(Stop::undecided("no quotient that was tried settles this"))
            }
        };
        let steps: Vec<_> = (0..self.views.len()).map(step).collect();
        let entrants = self.views.iter().zip(&steps);
        let entrants: Vec<Entrant<_>> =
            entrants.map(|((plan, _), step)| (plan.method(), step as _)).collect();
        let size = first_answer_on(&self.schedule, &entrants, budget)?;
        inquiry.reason.set(inquiry.reason.get().or(budget.reason()));
        Ok(size)
    }

    /// The measure, as one view proves it. `None` if the view gives only a bound.
    fn ask(
        &self,
        place: usize,
        inquiry: &Inquiry,
        cover: &Cover,
        assume: &dyn Fn(Vec<Scalar>),
        budget: &Budget,
    ) -> Outcome<Option<Size>> {
        let ((plan, view), measure) = (&self.views[place], inquiry.measure);
        if matches!(plan, Plan::Truncated(_) | Plan::Generic)
            && !matches!(measure, Measure::Span(_))
        {
            return Ok(None);
        }
        let (size, assumed) = match cached(view, || self.make(plan, cover, budget))? {
            View::Matrices(search) => {
                let method = search.find(measure, &inquiry.seen, budget)?;
                // An infinite dimension has a growth of at least 1.
                if matches!(measure, Measure::Growth) {
                    (1.into(), Vec::new())
                } else {
                    inquiry.reason.set(Some(method.into()));
                    (measure.largest(), Vec::new())
                }
            }
            View::Generic(matrices) => {
                let Measure::Span(element) = measure else { return Ok(None) };
                (
                    Measure::of_span(matrices.kills(element, budget)?),
                    matrices.assumed_nonzero(budget)?,
                )
            }
            View::Solvable(image) => {
                (image.measure(measure, budget)?, image.assumed_nonzero(budget)?)
            }
            View::Free(quotient) => {
                (quotient.measure(measure, budget)?, quotient.assumed_nonzero(Vec::new()))
            }
        };
        let is_exact = matches!(plan, Plan::Reordered(_)) || size == measure.largest();
        if is_exact || matches!(measure, Measure::Growth) {
            assume(assumed);
        }
        inquiry.note_bound(size.clone());
        Ok(is_exact.then_some(size))
    }

    fn make(&self, plan: &Plan, cover: &Cover, budget: &Budget) -> Outcome<View> {
        let (own, field) = (&self.problem.alphabet, &self.problem.field);
        let word = |letters: &[Letter]| Sum::from(own.ordering().decode(letters));
        let (alphabet, further) = match plan {
            Plan::Matrices => return Search::new(&self.problem, budget).map(View::Matrices),
            Plan::Generic => return Generic::new(&self.problem, budget).map(View::Generic),
            Plan::Commutative => return cover.commutative_image(budget).map(View::Solvable),
            Plan::Swapping => return cover.swapping_image(budget).map(View::Solvable),
            Plan::Reordered(ordering) => (Alphabet::new(ordering.clone(), own.side()), Vec::new()),
            Plan::Fixed(letter, value) => {
                let number = Sum::term(Monomial::one(), value.clone());
                (own.clone(), vec![word(&[*letter]).minus(&number, field)])
            }
            Plan::Truncated(length) => {
                let base = own.ordering().letters().len();
                let digits = |number: usize| -> Word {
                    (0..*length).map(|place| (number / base.pow(place) % base) as Letter).collect()
                };
                (own.clone(), (0..base.pow(*length)).map(|number| word(&digits(number))).collect())
            }
        };
        let base = Base::Relations(self.relations.iter().cloned().chain(further).collect());
        Ok(View::Free(Quotient::plain(Problem { alphabet, base, ..self.problem.clone() })))
    }
}
