//! Gets the basis of an ideal by whichever way is quickest.
//!
//! F4 from the relations always works. It takes turns with *shortcuts*: the basis of the structure
//! beneath, from which F4 then starts afresh, the whole basis from elsewhere, and better generators.
//! The reduced basis is unique, so no value depends on who wins.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

use super::f4::{Alphabet, F4Completion, Input, Known};
use super::shortcut::{Shortcut, Start};
use crate::element::{Monomial, Polynomial, Rule};
use crate::presentation::{Presentation, Relation};
use crate::scalar::Coefficients;
use crate::structure::{Side, Structure};
use crate::word::Ordering;
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Schedule, Slot, turn};
use crate::work::tuning::FULL;
use crate::work::tuning::free::{HOMOGENEOUS_F4, PACE, STEP_WAIT};

/// An ideal of an algebra.
#[derive(Clone)]
pub struct Problem {
    pub field: Coefficients,
    pub alphabet: Alphabet,
    pub base: Base,
    /// Generators of the left, right or two-sided ideal, as the alphabet's side says.
    pub generators: Arc<[Polynomial]>,
}

/// The relations of the algebra.
#[derive(Clone)]
pub enum Base {
    Relations(Arc<[Polynomial]>),
    Structure(Arc<dyn Structure>),
    /// The relations must be searched for, and the search may well give the basis too.
    Searched(Search),
}

/// The search for the relations. It is called again after a stop, and gives the same result each
/// time that it succeeds.
pub type Search = Arc<dyn Fn(&Budget) -> Outcome<Start> + Send + Sync>;

impl Problem {
    /// The zero ideal.
    pub fn of_ring(field: Coefficients, ordering: Ordering, base: Base) -> Self {
        Self { field, alphabet: Alphabet::new(ordering, Side::Both), base, generators: [].into() }
    }

    pub fn relations(&self, budget: &Budget) -> Outcome<Arc<[Polynomial]>> {
        match &self.base {
            Base::Relations(relations) => Ok(relations.clone()),
            Base::Structure(base) => {
                Ok(relations_of(&base.presentation(budget)?, &self.field).into())
            }
            Base::Searched(search) => {
                let Start { basis, generators } = search(budget)?;
                let difference =
                    |Rule { lead, tail }| Polynomial::from(lead).minus(&tail, &self.field);
                Ok(basis
                    .into_iter()
                    .map(difference)
                    .chain(generators.unwrap_or_default().to_vec())
                    .collect())
            }
        }
    }
}

/// The relations as polynomials, with the cancellations of a group.
pub fn relations_of(presentation: &Presentation, field: &Coefficients) -> Vec<Polynomial> {
    let inverses = presentation.ordering.letters().iter().filter(|letter| letter.inverse);
    let cancellations = inverses.flat_map(|letter| {
        let power = move |exponent| Monomial::power_of(letter.generator, exponent);
        [1, -1].map(|sign| Relation::of_words(power(sign).times(&power(-sign)), Monomial::one()))
    });
    let difference = |relation: &Relation| relation.left.minus(&relation.right, field);
    let written = presentation.relations.iter().map(difference);
    written.chain(cancellations.map(|relation| difference(&relation))).collect()
}

pub struct Solver {
    problem: Problem,
    /// False where only a shortcut can tell what the relations are.
    has_relations: bool,
    /// The field of the problem, noting what the completion divides by.
    recording: Coefficients,
    /// The partial basis, under a lock of its own so that readers never wait for a step to end.
    known: Mutex<Option<Known>>,
    work: Guarded<Work>,
}

struct Work {
    completion: Option<F4Completion>,
    /// False while only shortcuts may run.
    may_run_f4: bool,
    /// `None` for one that has succeeded, or failed for good.
    shortcuts: Vec<Option<Shortcut>>,
    /// Shares the time among the shortcuts and F4, which has the last place.
    schedule: Schedule,
}

impl Work {
    fn f4_place(&self) -> usize {
        self.shortcuts.len()
    }

    fn drop_shortcuts(&mut self) {
        self.shortcuts.fill_with(|| None);
    }
}

impl Solver {
    pub fn new(problem: Problem, others: impl IntoIterator<Item = Shortcut>) -> Self {
        let ordering = problem.alphabet.ordering();
        let beneath = match &problem.base {
            _ if problem.alphabet.eliminates() => None,
            Base::Structure(base) if base.ordering() != ordering => None,
            Base::Structure(base) => Some(Shortcut::from_base(base.clone())),
            Base::Searched(_) => None,
            Base::Relations(relations) => {
                Shortcut::through_monoid(&problem.field, ordering, relations)
            }
        };
        Self::starting(problem, beneath.into_iter().chain(others), true)
    }

    /// F4 alone.
    pub fn plain(problem: Problem) -> Self {
        Self::starting(problem, [], true)
    }

    /// For an algebra whose relations are not known beforehand.
    pub fn by_shortcut(problem: Problem, whole: Shortcut) -> Self {
        Self::starting(problem, [whole], false)
    }

    fn starting(
        problem: Problem,
        shortcuts: impl IntoIterator<Item = Shortcut>,
        has_relations: bool,
    ) -> Self {
        let shortcuts: Vec<_> = shortcuts.into_iter().collect();
        let mut schedule = Schedule::new(PACE, shortcuts.len() + 1);
        for (place, shortcut) in shortcuts.iter().enumerate() {
            schedule.charge(place, shortcut.delay);
            schedule.set_share(place, shortcut.share);
        }
        let shortcuts = shortcuts.into_iter().map(Some).collect();
        let work =
            Guarded::new(Work { completion: None, may_run_f4: has_relations, shortcuts, schedule });
        let recording = problem.field.recording();
        Self { problem, has_relations, recording, known: Mutex::new(None), work }
    }

    /// Polynomials that generate the two-sided ideal of the relations and the generators.
    pub fn relations(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        if self.has_relations || matches!(self.problem.base, Base::Searched(_)) {
            return Ok([self.problem.relations(budget)?, self.problem.generators.clone()].concat());
        }
        let basis = self.solve(budget, Known::complete)?;
        Ok(basis.sorted().iter().map(|rule| basis.context().polynomial(rule)).collect())
    }

    pub fn has_relations(&self) -> bool {
        self.has_relations
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn recording(&self) -> &Coefficients {
        &self.recording
    }

    /// `None` before the first step. Hold it no longer than needed, or the next step has to copy it.
    pub fn known(&self) -> Option<Known> {
        self.known.lock().clone()
    }

    /// Completes until `enough` can read the answer off the partial basis. It must do so for a
    /// complete one.
    pub fn solve<T>(&self, budget: &Budget, enough: impl Fn(&Known) -> Option<T>) -> Outcome<T> {
        let answer = || {
            let known = self.known()?;
            Some(budget.proved(Method::GroebnerBasis, enough(&known)?))
        };
        let mut has_stepped = false;
        loop {
            if let Some(answer) = answer() {
                if has_stepped && let Ok(mut work) = self.work.lock(&budget.slice(Duration::ZERO)) {
                    work.completion.iter_mut().for_each(F4Completion::rest);
                }
                return Ok(answer);
            } else if has_stepped {
                budget.check()?;
            }
            if let Some(mut work) = turn(STEP_WAIT, budget, |budget| self.work.lock(budget))? {
                self.step(&mut work, budget)?;
                has_stepped = true;
            }
        }
    }

    /// Gives a turn to the method that is due.
    fn step(&self, work: &mut Work, budget: &Budget) -> Outcome<()> {
        if work.shortcuts.iter().all(Option::is_none) {
            return self.complete_a_little(work, budget);
        }
        let is_homogeneous = |known: Known| known.rules().context().grading.is_homogeneous();
        let share = if self.known().is_some_and(is_homogeneous) { HOMOGENEOUS_F4 } else { FULL };
        work.schedule.set_share(work.f4_place(), share);
        let is_running = |place| work.shortcuts.get(place).map_or(work.may_run_f4, Option::is_some);
        match work.schedule.next(is_running) {
            Some(slot) if slot.place == work.f4_place() => self.give_f4_a_turn(work, slot, budget),
            Some(slot) => self.try_shortcut(work, slot, budget),
            None => Ok(()),
        }
    }

    fn give_f4_a_turn(&self, work: &mut Work, slot: Slot, budget: &Budget) -> Outcome<()> {
        let result = turn(slot.length, budget, |budget| self.complete_a_little(work, budget));
        work.schedule.end(slot);
        match result {
            Err(stop @ (Stop::Time | Stop::Cancelled)) => Err(stop),
            Err(_) => {
                // A shortcut may succeed with the memory that this frees.
                (work.completion, work.may_run_f4) = (None, false);
                *self.known.lock() = None;
                Ok(())
            }
            Ok(_) => Ok(()),
        }
    }

    fn try_shortcut(&self, work: &mut Work, slot: Slot, budget: &Budget) -> Outcome<()> {
        let place = slot.place;
        let Some(shortcut) = &mut work.shortcuts[place] else { return Ok(()) };
        let result = turn(slot.length, budget, |budget| shortcut.run(budget).map(|_| ()));
        work.schedule.end(slot);
        match result {
            Ok(Some(())) => return self.adopt(work, place, budget),
            Ok(None) => {}
            Err(stop) if !self.has_relations => return Err(stop),
            Err(stop) if stop.is_exhaustion() => {
                // The next question may bring the memory that F4 lacked.
                work.may_run_f4 = true;
                return Err(stop);
            }
            Err(_) => work.shortcuts[place] = None,
        }
        Ok(())
    }

    /// Starts F4 afresh from what a shortcut has found.
    fn adopt(&self, work: &mut Work, place: usize, budget: &Budget) -> Outcome<()> {
        let Some(shortcut) = &mut work.shortcuts[place] else { return Ok(()) };
        let Start { basis, generators } = shortcut.run(budget)?;
        let is_final = generators.is_some() || self.problem.generators.is_empty();
        let generators = generators.as_ref().unwrap_or(&self.problem.generators);
        work.completion = Some(self.start(Input { basis, relations: &[], generators }, budget)?);
        work.shortcuts[place] = None;
        if is_final {
            work.drop_shortcuts();
        }
        work.may_run_f4 = true;
        work.schedule.reset(work.f4_place());
        Ok(())
    }

    fn start(&self, input: Input, budget: &Budget) -> Outcome<F4Completion> {
        let alphabet = self.problem.alphabet.clone();
        let completion = F4Completion::new(self.recording.clone(), alphabet, input, budget)?;
        *self.known.lock() = Some(completion.known());
        Ok(completion)
    }

    fn complete_a_little(&self, work: &mut Work, budget: &Budget) -> Outcome<()> {
        let Some(completion) = &mut work.completion else {
            let (relations, generators) =
                (&*self.problem.relations(budget)?, &*self.problem.generators);
            work.completion =
                Some(self.start(Input { basis: &[], relations, generators }, budget)?);
            return Ok(());
        };
        completion.prepare(budget)?;
        let mut known = self.known.lock();
        *known = None;
        let result = completion.commit(budget);
        if known.insert(completion.known()).complete().is_some() {
            work.drop_shortcuts();
        }
        result
    }
}
