//! When to work on an automatic structure, beside the completion that feeds it.
//!
//! The search earns work as the completion works: a little in any case, and much once the word
//! differences have stopped growing. A round that gets too large is given up, and tried again when
//! the completion has gone twice as far.

use std::sync::Arc;

use super::correction::{Candidate, Correction};
use super::group::Group;
use super::shortener::Shortener;
use super::{AutomaticStructure, axioms};
use crate::rewriting::{KnuthBendix, System};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::coroutine::{Coroutine, Overrun, Paced, Pacer};
use crate::work::tuning::automatic as tuning;

pub struct Search {
    group: Arc<Group>,
    state: State,
    /// The work of the completion at the last look, and when its rules were last taken.
    seen: u64,
    taken_at: u64,
    /// The work that the search may still do.
    credit: i64,
    is_promising: bool,
    shortener: Option<Arc<Shortener>>,
}

enum State {
    /// Waiting for the completion to find more rules.
    Waiting(Option<Box<Correction>>),
    /// Ready for a further round of corrections.
    Ready(Box<Correction>),
    Running {
        job: Coroutine<(Box<Correction>, Paced<Found>)>,
        is_verifying: bool,
    },
}

enum Job {
    TakeRules,
    Round,
    Verify(Box<Candidate>),
}

enum Found {
    Rules { is_promising: bool },
    Faults,
    Candidate(Box<Candidate>),
    Structure(Box<AutomaticStructure>),
    Refutation,
}

impl Search {
    pub fn new(group: Group) -> Self {
        Self {
            group: Arc::new(group),
            state: State::Waiting(None),
            seen: 0,
            taken_at: 0,
            credit: tuning::FIRST_CREDIT,
            is_promising: false,
            shortener: None,
        }
    }

    /// The latest rewriting by word differences. It proves equalities, and nothing else.
    pub fn shortener(&self) -> Option<&Arc<Shortener>> {
        self.shortener.as_ref()
    }

    /// Whether it has work in hand that is likely to end in a structure. That seldom happens in a
    /// finite group.
    pub fn is_on_track(&self) -> bool {
        matches!(self.state, State::Running { is_verifying, .. }
            if is_verifying || (self.is_promising && self.credit > 0))
    }

    /// Looks at the completion, and tells whether the next turn belongs to the search.
    pub fn is_due(&mut self, completion: &KnuthBendix, budget: &Budget) -> bool {
        let news = completion.work().saturating_sub(self.seen);
        self.seen += news;
        let earned =
            if self.is_promising { news * tuning::PROMISING } else { news / tuning::UNPROMISING };
        self.credit = self.credit.saturating_add_unsigned(earned);
        if self.credit <= 0 {
            return false;
        }
        let system = completion.partial();
        let has_room = 4 * system.automaton().bytes() < budget.free_memory();
        let has_news = has_room && self.seen > 2 * self.taken_at;
        match self.take_state() {
            State::Waiting(old) if has_news => self.take_rules(old, system),
            State::Ready(old) if has_news => self.take_rules(Some(old), system),
            State::Ready(correction) => self.start(Job::Round, correction),
            state => self.state = state,
        }
        matches!(self.state, State::Running { .. })
    }

    /// Works on the job at hand. `None` if that has ended without a verified structure.
    pub fn run(&mut self, budget: &Budget) -> Outcome<Option<AutomaticStructure>> {
        let State::Running { job, is_verifying } = &mut self.state else { return Ok(None) };
        let before = job.work();
        let outcome = job.run(budget);
        if !*is_verifying {
            self.credit = self.credit.saturating_sub_unsigned(job.work() - before);
        }
        let (correction, found) = match outcome {
            Err(Stop::Memory) => {
                self.give_way();
                return Ok(None);
            }
            outcome => outcome?,
        };
        self.shortener = correction.shortener().cloned();
        self.state = match found {
            Ok(Found::Structure(structure)) => {
                self.give_way();
                return Ok(Some(*structure));
            }
            Ok(Found::Candidate(candidate)) => {
                self.start(Job::Verify(candidate), correction);
                return Ok(None);
            }
            Ok(Found::Rules { is_promising }) => {
                self.is_promising = is_promising && self.taken_at >= tuning::LEAST_EVIDENCE;
                State::Ready(correction)
            }
            Ok(Found::Faults) => State::Ready(correction),
            Ok(Found::Refutation) | Err(Overrun) => State::Waiting(Some(correction)),
        };
        Ok(None)
    }

    /// Frees its memory, until the completion has gone twice as far.
    fn give_way(&mut self) {
        (self.state, self.shortener, self.taken_at) = (State::Waiting(None), None, self.seen);
    }

    fn take_state(&mut self) -> State {
        std::mem::replace(&mut self.state, State::Waiting(None))
    }

    fn take_rules(&mut self, old: Option<Box<Correction>>, system: &System) {
        let correction = match old {
            Some(mut correction) => {
                correction.update(system.clone());
                correction
            }
            None => Box::new(Correction::new(self.group.clone(), system.clone())),
        };
        self.taken_at = self.seen;
        self.start(Job::TakeRules, correction);
    }

    fn start(&mut self, job: Job, mut correction: Box<Correction>) {
        let is_verifying = matches!(job, Job::Verify(_));
        let allowance = match job {
            Job::Verify(_) => tuning::AXIOMS * self.seen.max(tuning::LEAST_COMPLETION),
            Job::Round if self.is_promising => {
                tuning::ROUND * self.seen.max(tuning::LEAST_COMPLETION)
            }
            // Any other job must end soon, as only then are the word differences counted again.
            _ => tuning::FIRST_CREDIT.unsigned_abs() + self.seen,
        };
        let group = self.group.clone();
        let job = Coroutine::new(allowance, move |mut pacer| async move {
            let found = job.run(&group, &mut correction, &mut pacer).await;
            (correction, found)
        });
        self.state = State::Running { job, is_verifying };
    }
}

impl Job {
    async fn run(self, group: &Group, known: &mut Correction, pacer: &mut Pacer) -> Paced<Found> {
        Ok(match self {
            Self::TakeRules => Found::Rules { is_promising: known.take_rules(pacer).await? },
            Self::Round => {
                known.round(pacer).await?.map(Box::new).map_or(Found::Faults, Found::Candidate)
            }
            Self::Verify(candidate) if axioms::hold(group, &candidate, pacer).await? => {
                Found::Structure(AutomaticStructure::new(group, *candidate, pacer).await?.into())
            }
            Self::Verify(_) => Found::Refutation,
        })
    }
}
