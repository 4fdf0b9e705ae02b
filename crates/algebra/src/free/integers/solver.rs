//! Runs the completion of an ideal or module as far as each question needs.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::apart::NEVER;
use super::completion::{Known, Purpose, StrongCompletion};
use super::letters::Letters;
use super::members::{Member, Members};
use super::origin::Origin;
use super::problem::Problem;
use super::reading::{Strong, not_finitely_generated};
use crate::element::{Element, Monomial, Size};
use crate::scalar::{Coefficients, Prime};
use crate::structure::Submodule;
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Rounds, Schedule, all_hold, first_answer, first_answer_on, turn};
use crate::work::resume::{cached, started};
use crate::work::tuning::free::PACE;

/// If the completion does not end, images over `QQ` and modulo these primes may refute a claim.
const PRIMES: [u64; 4] = [2, 3, 5, 7];

pub struct Solver {
    pub problem: Problem,
    /// Two completions: `seeded` starts from the monoid's complete rewriting system, and `plain`
    /// from its relations.
    seeded: Attempt,
    plain: Attempt,
    schedule: Mutex<Schedule>,
    /// A separate completion for each degree bound, since one that has gone further may know more
    /// in low degrees.
    bounded: Mutex<FxHashMap<u64, Arc<Attempt>>>,
    /// The same problem under `shortlex`, if the ordering does not go by degree.
    twin: Option<Box<Self>>,
    /// The images over `QQ` and then modulo the [`PRIMES`].
    images: OnceLock<Vec<Arc<dyn Submodule>>>,
}

#[derive(Default)]
struct Attempt {
    completion: Guarded<Option<StrongCompletion>>,
    /// Under a lock of its own, so that readers never wait for a round to end.
    known: Mutex<Option<Known>>,
}

impl Attempt {
    fn known(&self) -> Option<Known> {
        self.known.lock().clone()
    }

    fn run(
        &self,
        start: &dyn Fn() -> Outcome<StrongCompletion>,
        is_enough: &dyn Fn(&Known) -> Outcome<bool>,
        budget: &Budget,
    ) -> Outcome<Known> {
        let mut guard = self.completion.lock(budget)?;
        let completion = started(&mut guard, start)?;
        loop {
            let known = self.known.lock().get_or_insert_with(|| completion.known()).clone();
            if is_enough(&known)? {
                return Ok(known);
            }
            budget.check()?;
            completion.step(budget)?;
            *self.known.lock() = Some(completion.known());
        }
    }
}

impl Solver {
    pub fn new(problem: Problem) -> Self {
        let ordering = &problem.letters.ordering;
        let twin = (!ordering.is_graded()).then(|| {
            let ordering = Ordering::new(OrderingKind::Shortlex, ordering.letters().to_vec());
            let letters = Letters { ordering, ..problem.letters.clone() };
            Box::new(Self::new(Problem { letters, ..problem.clone() }))
        });
        let (seeded, plain, bounded, images) = Default::default();
        Self {
            problem,
            seeded,
            plain,
            schedule: Mutex::new(Schedule::new(PACE, 2)),
            bounded,
            twin,
            images,
        }
    }

    pub fn known(&self) -> Option<Known> {
        let all = [self.plain.known(), self.seeded.known()];
        all.into_iter().flatten().max_by_key(|known| known.exact_below)
    }

    /// Completes until the moduli are final up to the degree that `degree` asks for.
    pub fn solve(
        &self,
        degree: &dyn Fn(&Members) -> u64,
        budget: &Budget,
    ) -> Outcome<Arc<Members>> {
        let is_enough = |known: &Known| Ok(known.reaches(degree(&known.members)));
        let seeded =
            |budget: &Budget| self.seeded.run(&|| self.problem.seeded(budget), &is_enough, budget);
        let plain = |budget: &Budget| match self.seeded.known() {
            Some(_) => Err(Stop::undecided("the system of the monoid is the better start")),
            None => {
                self.plain.run(&|| self.problem.start(Purpose::Basis, budget), &is_enough, budget)
            }
        };
        let known = match self.known().filter(|known| known.reaches(degree(&known.members))) {
            Some(known) => known,
            None if self.problem.seed().is_none() => plain(budget)?,
            None => first_answer_on(
                &self.schedule,
                &[(Method::GroebnerBasis, &seeded), (Method::GroebnerBasis, &plain)],
                budget,
            )?,
        };
        Ok(budget.proved(Method::GroebnerBasis, known.members))
    }

    pub fn complete(&self, budget: &Budget) -> Outcome<Arc<Members>> {
        self.solve(&|_| NEVER, budget)
    }

    /// The members, final for all words up to this degree in the ordering, or this length.
    pub fn through(&self, degree: u64, is_length: bool, budget: &Budget) -> Outcome<Arc<Members>> {
        let ordering = &self.problem.letters.ordering;
        let own_degree = |members: &Members| {
            let most = (0..).zip(members.context.grading.weights()).map(|(letter, weight)| {
                let unit = if is_length { 1 } else { ordering.degree(&[letter]) };
                degree.saturating_mul(*weight).checked_div(unit).unwrap_or(NEVER)
            });
            most.max().unwrap_or(0).saturating_add(self.problem.letters.markers.min(1) as u64)
        };
        self.solve(&own_degree, budget)
    }

    pub fn basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Strong> {
        match degree {
            Some(degree) => self.through(degree, false, budget)?.strong(Some(degree), budget),
            None => self.complete(budget)?.strong(None, budget),
        }
    }

    /// What the pairs up to a degree give.
    pub fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Vec<Arc<Member>>> {
        let attempt = self.bounded.lock().entry(degree).or_default().clone();
        let with_marker = degree + self.problem.letters.markers.min(1) as u64;
        let start = || self.problem.start(Purpose::Bounded, budget);
        let known = attempt.run(&start, &|known| Ok(known.open > with_marker), budget)?;
        Ok(known.members.strong(Some(degree), budget)?.members)
    }

    /// The members of the ideal or module so far, smallest leading word first.
    pub fn partial_basis(&self) -> Vec<Arc<Member>> {
        let (letters, Some(known)) = (&self.problem.letters, self.known()) else {
            return Vec::new();
        };
        let members = known.members.iter().map(|(_, member)| member);
        let own: Vec<_> =
            members.filter(|own| letters.is_term(letters.place_after(own.lead()))).collect();
        let places = letters.descending(own.iter().map(|member| member.lead()));
        places.iter().rev().map(|&place| own[place as usize].clone()).collect()
    }

    /// The normal form. The completion stops as soon as the element reduces to 0.
    pub fn normal_form(&self, element: &Element, budget: &Budget) -> Outcome<Arc<Member>> {
        let mut rounds = Rounds::new(PACE);
        loop {
            let time = rounds.turn();
            let attempt =
                turn(time, budget, |budget| self.solve(&|own| degree_of(own, element), budget));
            if let Ok(Some(members)) = attempt {
                return members.reduce(element, budget);
            }
            // A partial basis may take far longer than the whole one, so it gets no more time.
            if let Some(known) = self.known()
                && let Ok(Some(remainder)) =
                    turn(time, budget, |own| known.members.reduce(element, own))
                && remainder.is_zero()
            {
                return Ok(remainder);
            }
            attempt?;
            rounds.advance();
        }
    }

    pub fn contains(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        let by_images = |budget: &Budget| {
            self.refute(budget, &|image, field, budget| {
                image.contains(&super::problem::image(element, field), budget)
            })?;
            Ok(false)
        };
        self.race(
            &|solver, budget| Ok(solver.normal_form(element, budget)?.is_zero()),
            &by_images,
            budget,
        )
    }

    pub fn additive_group(&self, budget: &Budget) -> Outcome<Vec<BigUint>> {
        let by_images = |budget: &Budget| {
            self.refute(budget, &|image, _, budget| {
                Ok(image.codimension(budget)? != Size::Infinite)
            })?;
            Ok(None)
        };
        let found = self.race(
            &|own, budget| own.complete(budget)?.additive_group(budget),
            &by_images,
            budget,
        );
        found?.ok_or_else(not_finitely_generated)
    }

    /// Answers a question that does not depend on the ordering, by whichever comes first: this
    /// basis, the basis under `shortlex`, or the images over fields.
    fn race<T>(
        &self,
        by_basis: &dyn Fn(&Self, &Budget) -> Outcome<T>,
        by_images: &dyn Fn(&Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        let own = |budget: &Budget| by_basis(self, budget);
        let graded = |budget: &Budget| match &self.twin {
            Some(twin) => by_basis(twin, budget),
            None => Err(Stop::undecided("the ordering goes by degree already")),
        };
        let methods = [Method::GroebnerBasis, Method::GradedBasis, Method::FieldImage];
        first_answer(
            PACE,
            &[(methods[0], &own), (methods[1], &graded), (methods[2], by_images)],
            budget,
        )
    }

    /// Succeeds if something that would hold over every field fails over one.
    fn refute(
        &self,
        budget: &Budget,
        holds: &dyn Fn(&dyn Submodule, &Coefficients, &Budget) -> Outcome<bool>,
    ) -> Outcome<()> {
        let images: Vec<_> = self.images()?.iter().zip(fields()).collect();
        match all_hold(PACE, &images, budget, |(image, field), budget| {
            holds(&***image, field, budget)
        })? {
            true => Err(Stop::undecided("no image over a field refutes this")),
            false => Ok(()),
        }
    }

    fn images(&self) -> Outcome<&Vec<Arc<dyn Submodule>>> {
        cached(&self.images, || fields().map(|field| self.problem.over(&field)).collect())
    }

    /// The image over `QQ`, if the normal words of these members are a basis of the quotient. It
    /// then has the same normal words.
    pub fn rational(&self, members: &Members, budget: &Budget) -> Outcome<&Arc<dyn Submodule>> {
        if !members.is_monic(budget)? {
            return Err(super::no_basis_of_words());
        }
        Ok(&self.images()?[0])
    }

    /// How a member comes from the generators. Only the plain completion runs, so that it does not
    /// depend on the clock.
    pub fn origin(&self, member: &Element, budget: &Budget) -> Outcome<Origin> {
        let terms = self.problem.letters.spell(member, budget)?;
        let opposite: Vec<_> = terms.into_iter().map(|(word, value)| (word, -value)).collect();
        let remainder = |known: &Known| known.members.remainder_of(opposite.clone(), budget);
        let is_enough =
            |known: &Known| Ok(known.exact_below == NEVER || remainder(known)?.is_zero());
        match remainder(&self.plain.run(
            &|| self.problem.start(Purpose::Lift, budget),
            &is_enough,
            budget,
        )?)? {
            remainder if remainder.is_zero() => Ok(remainder.origin.clone()),
            _ => Err(Stop::undecided("the member did not reduce to 0 again")),
        }
    }
}

fn fields() -> impl Iterator<Item = Coefficients> {
    let primes = PRIMES.into_iter().filter_map(Prime::new).map(Coefficients::Prime);
    [Coefficients::Rationals].into_iter().chain(primes)
}

/// The largest degree of a term with its marker, in the grading of the members.
pub fn degree_of(members: &Members, element: &Element) -> u64 {
    let (context, letters) = (&members.context, &members.context.letters);
    let degree = |word: &Monomial| {
        word.runs().fold(0_u64, |degree, run| {
            let letter = letters.ordering.letter(run.generator, run.is_inverse());
            let weight = letter.map_or(1, |letter| context.weight(letter));
            degree.saturating_add(weight.saturating_mul(run.length() as u64))
        })
    };
    let highest = match element {
        Element::Tensor(tensor) => {
            tensor.terms().iter().map(|(own, _)| degree(&own.left.times(&own.right))).max()
        }
        _ => element
            .entries()
            .iter()
            .flat_map(|entry| entry.terms())
            .map(|(word, _)| degree(word))
            .max(),
    };
    highest.unwrap_or(0).saturating_add(letters.markers.min(1) as u64)
}
