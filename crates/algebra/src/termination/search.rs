//! Removes rules step by step. Weights go first, and then provers take turns until one removes a
//! rule, after which all start again on the rest. A prover may itself be such a search, on a view.

use std::sync::Arc;
use std::time::Duration;

use super::certificate::{Step, View};
use super::checker::{self, Kept};
use super::plan::{self, Plan};
use super::system::System;
use super::weights::WeightSearch;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::Schedule;
use crate::work::resume::started;
use crate::work::tuning::termination as tuning;

#[derive(Clone, Copy)]
pub struct Clock<'a> {
    pub turn: &'a Budget,
    /// The whole budget, for bounded work that cannot be resumed. Its time is charged all the same.
    pub whole: &'a Budget,
}

/// A step that removes some rule.
pub struct Found {
    pub step: Step,
    pub kept: Kept,
}

impl Found {
    pub fn checked(system: &System, step: Step, budget: &Budget) -> Outcome<Option<Self>> {
        let kept = checker::apply(system, &step, budget)?;
        Ok(kept.filter(|kept| kept.contains(&false)).map(|kept| Self { step, kept }))
    }
}

/// A resumable method. `None` says that it has given up.
pub trait Prover<T = Found>: Send {
    fn run(&mut self, clock: Clock) -> Outcome<Option<T>>;
}

impl<T, F: FnMut(Clock) -> Outcome<Option<T>> + Send> Prover<T> for F {
    fn run(&mut self, clock: Clock) -> Outcome<Option<T>> {
        self(clock)
    }
}

pub struct Entry<T = Found> {
    pub share: u32,
    /// The time that is charged before its first turn, so that the others go first.
    pub handicap: Duration,
    pub prover: Box<dyn Prover<T>>,
}

/// Provers that keep their state, and their accounts, between questions.
pub struct Team<T = Found> {
    schedule: Schedule,
    provers: Vec<Option<Box<dyn Prover<T>>>>,
    has_lacked_memory: bool,
}

impl<T> Team<T> {
    pub fn new(entries: Vec<Entry<T>>) -> Self {
        let mut schedule = Schedule::new(tuning::PACE, entries.len());
        for (place, entry) in entries.iter().enumerate() {
            schedule.set_share(place, entry.share);
            schedule.charge(place, entry.handicap);
        }
        let provers = entries.into_iter().map(|entry| Some(entry.prover)).collect();
        Self { schedule, provers, has_lacked_memory: false }
    }
}

impl<T> Prover<T> for Team<T> {
    fn run(&mut self, clock: Clock) -> Outcome<Option<T>> {
        while let Some(slot) = self.schedule.next(|place| self.provers[place].is_some()) {
            let (turn, entry) = (&clock.turn.slice(slot.length), &mut self.provers[slot.place]);
            let outcome =
                entry.as_mut().map_or(Ok(None), |prover| prover.run(Clock { turn, ..clock }));
            self.schedule.end(slot);
            match outcome {
                Ok(Some(found)) => return Ok(Some(found)),
                Err(Stop::Time | Stop::Cancelled) => {}
                // A prover that gives up or fails is dropped, to free memory for the others.
                outcome => {
                    self.has_lacked_memory |= matches!(outcome, Err(Stop::Memory));
                    *entry = None;
                }
            }
            if let Err(stop @ (Stop::Time | Stop::Cancelled)) = clock.turn.check() {
                return Err(stop);
            }
        }
        if self.has_lacked_memory { Err(Stop::Memory) } else { Ok(None) }
    }
}

pub struct Search {
    /// The rules that are left after `steps`.
    pub rest: Arc<System>,
    pub steps: Vec<Step>,
    plan: Plan,
    weights: Option<WeightSearch>,
    /// How long a linear program may take at once. It doubles whenever that is too short.
    patience: Duration,
    /// The provers, once weights remove nothing more.
    team: Option<Team>,
}

impl Search {
    pub fn new(rest: Arc<System>, plan: Plan) -> Self {
        Self {
            rest,
            steps: Vec::new(),
            plan,
            weights: None,
            patience: tuning::PROGRAM_TIME,
            team: None,
        }
    }

    /// Goes on until nothing is left to prove, or `is_enough`. False if all provers give up.
    pub fn run(&mut self, clock: Clock, is_enough: &dyn Fn(&System) -> bool) -> Outcome<bool> {
        while !self.rest.is_settled() {
            let found = match &mut self.team {
                Some(team) => match team.run(clock)? {
                    None => return Ok(false),
                    found => found,
                },
                None => self.simplify(clock)?,
            };
            if let Some(Found { step, kept }) = found {
                (self.team, self.weights) = (None, None);
                Arc::make_mut(&mut self.rest).retain(&kept);
                self.steps.push(step);
            } else if is_enough(&self.rest) {
                break;
            } else {
                self.weights = None;
                self.team = Some(Team::new(plan::entries(&self.rest, self.plan)));
            }
        }
        Ok(true)
    }

    fn simplify(&mut self, clock: Clock) -> Outcome<Option<Found>> {
        clock.turn.check()?;
        if self.rest.is_of_pairs
            && let Some(found) = Found::checked(&self.rest, Step::Cycles, clock.whole)?
        {
            return Ok(Some(found));
        }
        let search = started(&mut self.weights, || WeightSearch::new(&self.rest, clock.whole))?;
        let weights = search.run(&clock.whole.slice(self.patience));
        if weights == Err(Stop::Time) && clock.whole.check().is_ok() {
            self.patience *= 2;
        }
        weights?.map_or(Ok(None), |weights| {
            Found::checked(&self.rest, Step::Weights(weights), clock.whole)
        })
    }
}

/// A search on a view of a system. It ends as soon as the system loses a rule.
pub struct Within {
    outer: Arc<System>,
    view: View,
    search: Search,
}

impl Within {
    /// `None` if the view has more than `most` letters.
    pub fn new(
        outer: &Arc<System>,
        view: View,
        most: usize,
        plan: Plan,
        budget: &Budget,
    ) -> Outcome<Option<Self>> {
        let inner = checker::viewed(outer, &view, most, budget)?;
        Ok(inner.map(|inner| Self {
            outer: outer.clone(),
            view,
            search: Search::new(inner.into(), plan),
        }))
    }
}

impl Prover for Within {
    fn run(&mut self, clock: Clock) -> Outcome<Option<Found>> {
        let is_enough = |rest: &System| checker::pulled_back(&self.outer, rest).contains(&false);
        Ok(self.search.run(clock, &is_enough)?.then(|| Found {
            step: Step::Within(self.view.clone(), std::mem::take(&mut self.search.steps)),
            kept: checker::pulled_back(&self.outer, &self.search.rest),
        }))
    }
}
