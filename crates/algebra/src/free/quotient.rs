//! A free algebra modulo an ideal on any side: each question, and how much of the basis it needs.

mod measure;

use std::sync::Arc;

use num_bigint::BigUint;

use super::bounded::BoundedBases;
use super::detours::{Detours, Measure, Ways};
use super::f4::{Alphabet, Complete, Context, Known, Rewrite, Rules};
use super::modular;
use super::shortcut::Shortcut;
use super::solver::{Base, Problem, Search, Solver};
use crate::element::{Polynomial, Rule};
use crate::scalar::{Coefficients, PowerSeries, Scalar};
use crate::structure::{Listing, Ring, Side, Size};
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Rounds, turn};
use crate::work::tuning::free::PACE;

pub struct Quotient {
    solver: Solver,
    /// The same quotient under an ordering that is likely to be easier.
    twin: Option<Arc<Self>>,
    /// `None` where there is a twin, which takes the detours instead.
    detours: Option<Arc<Detours>>,
    bounded: BoundedBases,
}

/// A reduction under way.
struct Reduction {
    remainder: Polynomial,
    rounds: Rounds,
}

/// Rules of the ideal, the smallest lead first.
pub struct Selection {
    pub context: Arc<Context>,
    pub rewrites: Vec<Arc<Rewrite>>,
}

impl Reduction {
    fn of(element: &Polynomial) -> Self {
        Self { remainder: element.clone(), rounds: Rounds::new(PACE) }
    }
}

impl Selection {
    fn of(rules: &Rules) -> Self {
        Self { context: rules.context().clone(), rewrites: rules.sorted() }
    }

    /// Keeps the rules whose leads have at most this degree in the ordering.
    fn up_to(mut self, degree: u64) -> Self {
        let alphabet = &self.context.alphabet;
        self.rewrites
            .retain(|rule| alphabet.ordering().degree(alphabet.unmarked(&rule.lead)) <= degree);
        self
    }

    pub fn listing<T: 'static>(self, show: fn(&Context, &Rewrite) -> T) -> Listing<T> {
        Listing::new(self.rewrites.len().into(), move |count| {
            self.rewrites.iter().take(count).map(|rewrite| show(&self.context, rewrite)).collect()
        })
    }
}

impl Quotient {
    pub fn new(problem: Problem) -> Arc<Self> {
        let (ordering, side) = (problem.alphabet.ordering(), problem.alphabet.side());
        let twin = (!ordering.is_graded()).then(|| {
            let shortlex = Ordering::new(OrderingKind::Shortlex, ordering.letters().to_vec());
            Self::new(Problem { alphabet: Alphabet::new(shortlex, side), ..problem.clone() })
        });
        Self::with_twin(problem, twin)
    }

    pub fn with_twin(problem: Problem, twin: Option<Arc<Self>>) -> Arc<Self> {
        let source = twin.clone().filter(|_| problem.alphabet.side() == Side::Both);
        let shortcut = source
            .map(|source| Shortcut::by_conversion(source, problem.alphabet.ordering().clone()));
        let detours = twin.is_none().then(|| Detours::new(&problem)).flatten();
        let shortcuts = shortcut.into_iter().chain(modular::shortcut(&problem));
        let shortcuts = shortcuts.chain(detours.as_ref().and_then(Detours::shortcut));
        Arc::new(Self { twin, detours, ..Self::of(Solver::new(problem, shortcuts)) })
    }

    /// With F4 as its only method.
    pub fn plain(problem: Problem) -> Arc<Self> {
        Arc::new(Self::of(Solver::plain(problem)))
    }

    fn of(solver: Solver) -> Self {
        Self { solver, twin: None, detours: None, bounded: BoundedBases::default() }
    }

    pub fn from_basis(
        field: Coefficients,
        ordering: Ordering,
        basis: impl Fn(&Budget) -> Outcome<Vec<Rule>> + Send + 'static,
    ) -> Arc<Self> {
        let problem = Problem::of_ring(field, ordering, Base::Relations([].into()));
        Arc::new(Self::of(Solver::by_shortcut(problem, Shortcut::by(basis))))
    }

    pub fn from_search(field: Coefficients, ordering: Ordering, search: Search) -> Arc<Self> {
        let problem = Problem::of_ring(field, ordering, Base::Searched(search.clone()));
        let detours = Detours::new(&problem);
        let solver = Solver::by_shortcut(problem, Shortcut::new(move |budget| search(budget)));
        Arc::new(Self { detours, ..Self::of(solver) })
    }

    pub fn problem(&self) -> &Problem {
        self.solver.problem()
    }

    pub fn solver(&self) -> &Solver {
        &self.solver
    }

    pub fn complete(&self, budget: &Budget) -> Outcome<Complete> {
        self.solver.solve(budget, Known::complete)
    }

    pub fn require_finite(&self, budget: &Budget) -> Outcome<()> {
        match self.dimension(budget)? {
            Size::Finite(_) => Ok(()),
            Size::Infinite => Err(Stop::undecided("the dimension is infinite")),
        }
    }

    pub fn normal_form(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        let mut reduction = Reduction::of(element);
        self.reduce(&mut reduction, budget).map(|()| reduction.remainder)
    }

    /// Reduces by the growing basis, until the remainder is 0 or the basis is known up to its
    /// degree.
    fn reduce(&self, reduction: &mut Reduction, budget: &Budget) -> Outcome<()> {
        let Reduction { remainder, rounds } = reduction;
        while !remainder.is_zero() {
            let time = rounds.turn();
            let enough = |known: &Known| known.through(degree_of(known.rules(), remainder));
            let attempt = turn(time, budget, |budget| self.solver.solve(budget, enough));
            if let Ok(Some(basis)) = attempt {
                *remainder = basis.reduce(remainder, budget)?;
                break;
            }
            // A partial basis may take far longer than the whole one, so it gets no more time.
            if let Some(known) = self.solver.known()
                && let Ok(Some(less)) = turn(time, budget, |b| known.rules().reduce(remainder, b))
            {
                *remainder = less;
            }
            if !remainder.is_zero() {
                attempt?;
            }
            rounds.advance();
        }
        Ok(())
    }

    pub fn is_zero(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool> {
        Ok(self.measure(Measure::Span(element), budget)? == 0.into())
    }

    pub fn dimension(&self, budget: &Budget) -> Outcome<Size> {
        self.measure(Measure::Dimension, budget)
    }

    pub fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        self.measure(Measure::Growth, budget)
    }

    pub fn growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        let enough = |known: &Known| {
            let heaviest = known.rules().context().grading.weights().iter().copied().max();
            known.through(heaviest.unwrap_or(1).saturating_mul(length as u64))
        };
        let own = |turn: &Budget| self.solver.solve(turn, enough)?.growth(length, turn);
        if self.problem().alphabet.ordering().weights().is_some() {
            return own(budget);
        }
        self.by_degree(
            &own,
            &|known| enough(known).is_some(),
            &|ring, turn| ring.growth(length, turn),
            budget,
        )
    }

    pub fn series(&self, budget: &Budget) -> Outcome<PowerSeries> {
        let own = |turn: &Budget| self.complete(turn)?.series(turn);
        self.by_degree(
            &own,
            &|known| known.complete().is_some(),
            &|ring, turn| ring.series(turn),
            budget,
        )
    }

    /// Answers a question about the number of normal words of each degree, here or in a PBW cover.
    fn by_degree<T>(
        &self,
        own: &dyn Fn(&Budget) -> Outcome<T>,
        is_enough: &dyn Fn(&Known) -> bool,
        of_cover: &dyn Fn(&dyn Ring, &Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        let Some(detours) = &self.detours else { return own(budget) };
        let ways = Ways {
            own: &[(Method::GroebnerBasis, own)],
            is_settled: &|| self.solver.known().is_some_and(|known| is_enough(&known)),
            in_cover: &|cover, turn| of_cover(&*cover.filtered_alike()?, turn),
            in_views: &|_| Err(Stop::undecided("quotients do not count the normal words")),
        };
        detours.race(ways, budget)
    }

    /// The reduced basis, or its elements whose leads have at most this degree in the ordering.
    pub fn basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Selection> {
        let Some(degree) = degree else { return Ok(Selection::of(&*self.complete(budget)?)) };
        let enough = |known: &Known| known.through(own_degree(known.rules().context(), degree));
        Ok(Selection::of(&*self.solver.solve(budget, enough)?).up_to(degree))
    }

    /// What completion finds from the overlaps up to this degree in the ordering.
    pub fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Selection> {
        if !self.solver.has_relations() {
            return self.basis(Some(degree), budget);
        }
        let known = self.bounded.run(self.problem(), self.solver.recording(), degree, budget)?;
        Ok(Selection::of(known.rules()).up_to(degree))
    }

    pub fn partial_basis(&self) -> Option<Selection> {
        self.solver.known().map(|known| Selection::of(known.rules()))
    }

    /// The polynomials in the parameter that the completions have divided by, together with
    /// `others`.
    pub fn assumed_nonzero(&self, mut others: Vec<Scalar>) -> Vec<Scalar> {
        let detoured = self.detours.iter().flat_map(|detours| detours.assumed_nonzero());
        for scalar in self.solver.recording().recorded().into_iter().chain(detoured) {
            if !others.contains(&scalar) {
                others.push(scalar);
            }
        }
        match &self.twin {
            Some(twin) => twin.assumed_nonzero(others),
            None => others,
        }
    }
}

/// The largest degree of a term, in the grading of the rules.
pub fn degree_of(rules: &Rules, element: &Polynomial) -> u64 {
    let Context { alphabet, grading, .. } = &**rules.context();
    element.terms().iter().map(|(word, _)| grading.degree_of(alphabet, word)).max().unwrap_or(0)
}

/// The largest degree in the grading of the rules that a word of this degree in the ordering has.
fn own_degree(context: &Context, degree: u64) -> u64 {
    let (ordering, weights) = (context.alphabet.ordering(), context.grading.weights());
    let letters = (0..).zip(&weights[..ordering.letters().len()]);
    let most = letters.map(|(letter, weight)| {
        degree
            .checked_mul(*weight)
            .and_then(|scaled| scaled.checked_div(ordering.degree(&[letter])))
    });
    let marker = context.grading.degree(&context.alphabet.marked(Vec::new()));
    most.map(|most| most.unwrap_or(u64::MAX)).max().unwrap_or(0).saturating_add(marker)
}
