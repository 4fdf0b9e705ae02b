//! The main loop of completion. Each step is short, and leaves a state from which to go on.

use std::sync::Arc;

use super::admission::Knowledge;
use super::agenda::{Agenda, Overlap};
use super::batch::{Harvest, Simplified, TASK_LETTERS};
use crate::element::Monomial;
use crate::rewriting::System;
use crate::word::{Letter, Ordering, Reducer, Word};
use crate::work::budget::{Budget, Outcome, Progress};
use crate::work::limits;

/// The tasks in one batch of reductions.
const BATCH_TASKS: usize = 32;

/// The waiting equations may always have this many letters, and beyond them a few for each state of
/// the index automaton.
const POOL_LETTERS: usize = 1 << 22;

#[derive(Debug)]
pub struct Procedure {
    relations: Arc<[(Word, Word)]>,
    knowledge: Knowledge,
    agenda: Agenda,
    /// For homogeneous relations: overlaps and equations above this degree are left for later.
    ceiling: Option<u64>,
    /// The ceiling up to which the system is proved complete.
    proved: Option<u64>,
    /// How many rules had ever been added at the last [`Self::restart`].
    restarted_at: Option<usize>,
    /// The rules from this number on have right sides that are known to be normal.
    untidy: usize,
    /// How many rules had ever been added at the last [`Self::tidy`].
    tidied_at: usize,
    longest_left_side: usize,
    /// About how many letters it has read.
    pub work: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Complete,
    Met,
}

impl Procedure {
    pub fn new(ordering: Ordering, relations: Arc<[(Word, Word)]>) -> Self {
        Self {
            relations,
            knowledge: Knowledge::new(ordering),
            agenda: Agenda::default(),
            ceiling: None,
            proved: None,
            restarted_at: None,
            untidy: 0,
            tidied_at: 0,
            longest_left_side: 0,
            work: 0,
        }
    }

    /// A procedure for the same relations that has done nothing yet.
    pub fn restarted(&self) -> Self {
        Self::new(self.system().ordering().clone(), Arc::clone(&self.relations))
    }

    pub fn system(&self) -> &System {
        &self.knowledge.system
    }

    pub fn take_system(&mut self) -> System {
        std::mem::replace(self, self.restarted()).knowledge.system
    }

    /// For homogeneous relations: from now on only work up to this degree.
    pub fn set_ceiling(&mut self, degree: u64) {
        let degree = degree.max(self.proved.unwrap_or(0));
        if self.ceiling != Some(degree) {
            self.ceiling = Some(degree);
            self.restarted_at = None;
        }
    }

    /// Runs until the system is complete, or until both words of `goal` have one normal form.
    pub fn run(&mut self, goal: Option<[&[Letter]; 2]>, budget: &Budget) -> Outcome<End> {
        let ended = self.run_steps(goal, budget);
        self.report(budget);
        ended
    }

    fn run_steps(&mut self, goal: Option<[&[Letter]; 2]>, budget: &Budget) -> Outcome<End> {
        let mut ticker = budget.ticker();
        let goal_size = goal.map_or(0, |[u, v]| u.len() + v.len());
        let (mut tried_at, mut work_since) = (None, goal_size);
        while self.proved != Some(self.ceiling.unwrap_or(u64::MAX)) {
            let insertions = Some(self.knowledge.insertions);
            if let Some(goal) = goal.filter(|_| work_since >= goal_size && tried_at != insertions) {
                if self.meet(goal, budget)? {
                    return Ok(End::Met);
                }
                (tried_at, work_since) = (insertions, 0);
            }
            let work = self.step(budget)?;
            self.work += work as u64;
            work_since += work / 4;
            ticker.tick(work)?;
        }
        Ok(End::Complete)
    }

    fn meet(&self, [u, v]: [&[Letter]; 2], budget: &Budget) -> Outcome<bool> {
        let simplifier = self.knowledge.simplifier(u.len() + v.len());
        let (mut reducers, sides) = (Default::default(), [[u, &[]], [v, &[]]]);
        let simplified = simplifier.simplify(&mut reducers, &sides, &mut budget.ticker())?;
        Ok(simplified == Simplified::Trivial)
    }

    /// Returns about how many letters it has read.
    fn step(&mut self, budget: &Budget) -> Outcome<usize> {
        if self.restarted_at.is_none() {
            self.restart();
        }
        if let Some(size) = self.knowledge.admit_next(budget)? {
            return Ok(8 + 4 * size);
        }
        if !self.knowledge.unreduced.is_empty() {
            return self.reduce_waiting_equations(budget);
        }
        if let Some(work) = self.resolve_overlaps(budget)? {
            return Ok(work);
        }
        if self.untidy > 0 {
            return self.reduce_right_sides(budget);
        }
        self.plan(budget)?;
        self.longest_left_side = self.system().longest();
        self.report(budget);
        Ok(8 + self.system().len())
    }

    fn report(&self, budget: &Budget) {
        let (rules, longest) = (self.system().len(), self.longest_left_side);
        budget.report(Progress::Completion { rules, longest });
    }

    /// Queues all relations and all overlaps again, which recovers the equations that were dropped.
    fn restart(&mut self) {
        self.agenda = Agenda::default();
        self.relations.iter().for_each(|(u, v)| self.knowledge.defining.push(u, v));
        self.knowledge.forgotten = None;
        self.untidy = self.system().next_number();
        self.restarted_at = Some(self.knowledge.insertions);
    }

    /// Decides what follows a round.
    fn plan(&mut self, budget: &Budget) -> Outcome<()> {
        let longest = self.longest_overlap();
        let is_done = self.agenda.is_done(self.system(), longest);
        let knowledge = &mut self.knowledge;
        let changes = knowledge.insertions - self.tidied_at;
        let waiting = knowledge.derived.smallest_size();
        if changes > (knowledge.system.len() / 2).max(64)
            || (is_done && changes > 0 && waiting.is_none())
        {
            self.tidy(budget);
        } else if let Some(size) = knowledge.forgotten.filter(|&size| size <= knowledge.threshold) {
            if size >= limits::WORD_LENGTH && self.restarted_at == Some(knowledge.insertions) {
                return Err(Monomial::too_long());
            }
            knowledge.least_cap = knowledge.least_cap.max(2 * size);
            self.restart();
        } else if !is_done {
            self.agenda.start_round(&knowledge.system, longest);
        } else if let Some(size) = waiting.into_iter().chain(knowledge.forgotten).min() {
            knowledge.threshold = size;
        } else {
            self.proved = Some(self.ceiling.unwrap_or(u64::MAX));
        }
        Ok(())
    }

    /// A bound on the length of the overlaps whose degree is at most the ceiling.
    fn longest_overlap(&self) -> usize {
        let weights = self.system().ordering().weights().unwrap_or_default();
        let lightest = u64::from(weights.iter().copied().min().unwrap_or(1));
        let length = self.ceiling.and_then(|degree| usize::try_from(degree / lightest).ok());
        length.unwrap_or(usize::MAX)
    }

    /// Drops the displaced rules, and has right sides and waiting equations reduced again.
    fn tidy(&mut self, budget: &Budget) {
        let knowledge = &mut self.knowledge;
        let has_room = knowledge.system.automaton().bytes() < budget.free_memory();
        if has_room && knowledge.system.next_number() > knowledge.system.len() * 5 / 4 {
            self.agenda.compact(&knowledge.system);
            knowledge.compact();
        }
        knowledge.derived.drain_into(&mut knowledge.unreduced);
        (self.untidy, self.tidied_at) = (knowledge.system.next_number(), knowledge.insertions);
    }

    fn reduce_right_sides(&mut self, budget: &Budget) -> Outcome<usize> {
        let (mut reducer, mut ticker, mut work) = (Reducer::default(), budget.ticker(), 0);
        while self.untidy > 0 && work < TASK_LETTERS {
            let (rule, system) = (self.untidy - 1, &self.knowledge.system);
            let right = system.sides(rule).1;
            work += 1 + right.len();
            if system.automaton().holds(rule) && system.automaton().find(right).is_some() {
                let longest = self.knowledge.length_cap(right.len());
                match system.reduce_with(&mut reducer, &[right], longest, &mut ticker)? {
                    Some(normal) => self.knowledge.system.set_right_side(rule, normal),
                    None => self.knowledge.note_forgotten(longest),
                }
            }
            self.untidy = rule;
        }
        Ok(work)
    }

    fn reduce_waiting_equations(&mut self, budget: &Budget) -> Outcome<usize> {
        let mut letters = 0;
        let has_room = |(u, v): &(&[Letter], &[Letter])| {
            let has_room = letters < BATCH_TASKS * TASK_LETTERS;
            letters += u.len() + v.len();
            has_room
        };
        let batch: Vec<_> = self.knowledge.unreduced.iter().take_while(has_room).collect();
        let task = (batch.len() * TASK_LETTERS).div_ceil(letters + 1);
        let simplifier = self.knowledge.simplifier(0);
        let sides = |&(u, v)| Some([[u, &[][..]], [v, &[][..]]]);
        let harvest = simplifier.simplify_all(&batch, task, sides, budget);
        let longest = simplifier.longest;
        self.knowledge.unreduced.discard(harvest.finished);
        self.gather(harvest, longest).map(|()| letters)
    }

    /// Resolves a batch of critical pairs. `None` if no round of the agenda is under way.
    fn resolve_overlaps(&mut self, budget: &Budget) -> Outcome<Option<usize>> {
        let Some((length, overlaps)) = self.agenda.waiting(&self.knowledge.system, budget)? else {
            return Ok(None);
        };
        self.knowledge.threshold = threshold(self.knowledge.system.ordering(), length);
        let task = TASK_LETTERS.div_ceil(2 * length);
        let batch: Vec<_> = overlaps.iter().rev().take(BATCH_TASKS * task).collect();
        let simplifier = self.knowledge.simplifier(length);
        let (system, ceiling) = (simplifier.system, self.ceiling);
        let sides = |&&Overlap { left, right, shared }: &&Overlap| {
            let [left, right, shared] = [left, right, shared].map(|number| number as usize);
            let ((first, first_image), (second, second_image)) =
                (system.sides(left), system.sides(right));
            let (head, tail) = (&first[..first.len() - shared], &second[shared..]);
            let degree = || system.ordering().degree(first) + system.ordering().degree(tail);
            let is_wanted = system.automaton().holds(left)
                && system.automaton().holds(right)
                && ceiling.is_none_or(|ceiling| degree() <= ceiling);
            is_wanted.then_some([[first_image, tail], [head, second_image]])
        };
        let harvest = simplifier.simplify_all(&batch, task, sides, budget);
        let (longest, work) = (simplifier.longest, 2 * length * harvest.finished);
        self.agenda.resolved(harvest.finished);
        self.gather(harvest, longest).map(|()| Some(work))
    }

    fn gather(&mut self, harvest: Harvest, longest: usize) -> Outcome<()> {
        let knowledge = &mut self.knowledge;
        harvest.open.iter().for_each(|(u, v)| knowledge.derived.push(u, v));
        if harvest.gave_up {
            knowledge.note_forgotten(longest);
        }
        let room = POOL_LETTERS + 16 * knowledge.system.automaton().states();
        while knowledge.derived.letters() > room
            && let Some(size) = knowledge.derived.forget_largest()
        {
            knowledge.note_forgotten(size);
        }
        harvest.stop.map_or(Ok(()), Err)
    }
}

/// The size of the equations that become rules while overlaps of this length are resolved. One that
/// has hardly shrunk brings many more like it, so it waits if it is long, or if rules may lengthen.
fn threshold(ordering: &Ordering, overlap: usize) -> usize {
    let allowance = if ordering.is_graded() { 24 } else { 0 };
    (2 * overlap).min(overlap * 3 / 2 + allowance)
}
