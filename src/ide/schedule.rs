//! Checks the statements of a text in the background, quick ones first, and keeps the results.
//!
//! Each statement needs a verdict, and each structure, ideal and subgroup a summary. These tasks
//! take turns, which grow from round to round, so that one that never ends holds up no other. The
//! engines keep their state, and each turn goes on where the last one stopped.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Snapshot;
use super::summary::Summary;
use crate::algebra::work::tuning::editor::{FIRST_SLOW_TURN, FIRST_TURN};
use crate::analysis::model::{Fingerprint, Id, Meaning};
use crate::analysis::{
    Analysis, Budget, Cancellation, Code, Diagnostic, Limits, Status, Stop, Verdict,
    describe_progress,
};

/// Each round's turns are this many times as long as those of the round before.
const GROWTH: u32 = 8;

/// An ideal or subgroup that no claim asks about gets the time limit divided by this.
const UNASKED_DIVISOR: u32 = 5;

/// Each "Keep going" multiplies a statement's time by this.
const BOOST: u32 = 4;

/// The meaning of a statement and its exact text, which the places of its diagnostics depend on.
pub type Key = (Fingerprint, u64);

pub fn keys(analysis: &Analysis) -> Vec<Key> {
    let key = |id: Id| {
        let mut hasher = DefaultHasher::new();
        if let Some(written) = analysis.tree.statements.get(id) {
            (analysis.tree.slice(written.span), analysis.meaning(id).is_some()).hash(&mut hasher);
        }
        // The verdict on a family is on the instances that the file names.
        for &user in analysis.users_of(id) {
            analysis.statements[user].fingerprint.hash(&mut hasher);
        }
        (analysis.statements[id].fingerprint, hasher.finish())
    };
    (0..analysis.statements.len()).map(key).collect()
}

#[derive(Default)]
pub struct Results {
    verdicts: FxHashMap<Key, Arc<Judged>>,
    summaries: FxHashMap<Fingerprint, (Summary, Limits)>,
    /// For each group whose name was searched for, the name if one was found.
    pub(super) names: FxHashMap<Fingerprint, Option<String>>,
    /// Definitions on which some computation did not end quickly.
    slow: FxHashSet<Fingerprint>,
    /// How often the user has said "Keep going".
    boosts: FxHashMap<Fingerprint, u32>,
    /// Statements whose verdict or summary stopped at the memory cap.
    out_of_memory: FxHashSet<Fingerprint>,
}

/// A verdict, with the circumstances in which it was reached.
pub struct Judged {
    pub verdict: Verdict,
    hints: Vec<Diagnostic>,
    /// Where the statement started at the time.
    start: u32,
    limits: Limits,
    /// False for errors that are shown while the work on their statement goes on.
    is_final: bool,
}

/// What the background is working on.
pub struct Running {
    pub done: usize,
    pub total: usize,
    /// The start of the statement.
    pub offset: u32,
    pub message: String,
}

#[derive(Clone)]
pub struct Step {
    id: Id,
    done: usize,
    total: usize,
    budget: Budget,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Verdict(Id),
    Summary(Id),
}

impl Snapshot {
    /// Works until every statement has its result, calling `on_change` after each new one. What
    /// is known from earlier versions of the text is not done again. Says whether some of the
    /// work stopped at the memory cap.
    pub fn check(&self, cancellation: &Cancellation, on_change: &dyn Fn()) -> bool {
        if self.analysis.is_sketch {
            return !cancellation.is_cancelled() && self.whole().check(cancellation, on_change);
        }
        self.forget_stale();
        let memory_stops = || self.session.results.lock().out_of_memory.len();
        let earlier_stops = memory_stops();
        let mut pending = self.pending();
        let total = pending.len();
        let mut done = 0;
        for turn in self.turns() {
            pending.retain(|&task| {
                let is_done = !cancellation.is_cancelled()
                    && self.attempt(task, turn, (done, total), cancellation, on_change);
                done += usize::from(is_done);
                if is_done || matches!(task, Task::Verdict(id) if self.judged(id).is_some()) {
                    on_change();
                }
                !is_done
            });
        }
        *self.running.lock() = None;
        self.name_groups(cancellation, on_change);
        memory_stops() > earlier_stops
    }

    /// The length of a turn in each round. In the last, `None`, a task has its whole time limit.
    fn turns(&self) -> impl Iterator<Item = Option<Duration>> {
        let longest = FIRST_TURN.max(self.limits.time / GROWTH);
        let growing = std::iter::successors(Some(FIRST_TURN), |turn| turn.checked_mul(GROWTH));
        growing.take_while(move |turn| *turn <= longest).map(Some).chain([None])
    }

    /// Forgets the results that stopped at the memory cap, so that [`Self::check`] tries them
    /// again. Says whether there were any.
    pub fn reopen_memory_stops(&self) -> bool {
        let mut results = self.session.results.lock();
        let stopped = std::mem::take(&mut results.out_of_memory);
        results.verdicts.retain(|(fingerprint, _), judged| {
            judged.verdict.exhausted.is_none() || !stopped.contains(fingerprint)
        });
        results.summaries.retain(|fingerprint, (summary, _)| {
            !summary.is_exhausted || !stopped.contains(fingerprint)
        });
        !stopped.is_empty()
    }

    /// Leaves all that has no result yet unknown, until the user says to keep going.
    pub fn give_up(&self) {
        if self.analysis.is_sketch {
            return self.whole().give_up();
        }
        let spent = Cancellation::default();
        spent.cancel();
        for task in self.pending() {
            let (Task::Verdict(id) | Task::Summary(id)) = task;
            self.work(task, &self.limits_of(id).budget(&spent), &|| {}, |_| true);
        }
    }

    pub fn running(&self) -> Option<Running> {
        let Step { id, done, total, budget } = self.running.lock().clone()?;
        let message = budget.progress().map_or("working".into(), describe_progress);
        Some(Running { done, total, offset: self.span(id).start, message })
    }

    /// Gives the statement at an offset more time, with all undecided ones that need it.
    /// [`Self::check`] then goes on from where they stopped.
    pub fn keep_going(&self, offset: u32) {
        let Some(id) = self.statement_at(offset) else { return };
        let mut results = self.session.results.lock();
        for id in std::iter::once(id).chain(self.dependents(id)) {
            *results.boosts.entry(self.keys[id].0).or_default() += 1;
        }
    }

    pub(super) fn judged(&self, id: Id) -> Option<Arc<Judged>> {
        let limits = self.limits_of(id);
        let judged = self.session.results.lock().verdicts.get(&self.keys[id]).cloned();
        judged.filter(|judged| judged.verdict.exhausted.is_none() || judged.limits == limits)
    }

    pub(super) fn status(&self, id: Id) -> Option<Status> {
        if self.analysis.meaning(id).is_none() {
            return Some(Status::Error);
        }
        self.judged(id).map(|judged| judged.verdict.status)
    }

    pub(super) fn summary(&self, id: Id) -> Option<Summary> {
        let limits = self.limits_of(id);
        let known = self.session.results.lock().summaries.get(&self.keys[id].0).cloned();
        known
            .filter(|(summary, used)| !summary.is_exhausted || *used == limits)
            .map(|(summary, _)| summary)
    }

    /// The statements that may have computed diagnostics. Each keystroke waits for this.
    pub(super) fn with_findings(&self) -> Vec<Id> {
        let results = self.session.results.lock();
        let has_any =
            |own: &Arc<Judged>| !(own.verdict.diagnostics.is_empty() && own.hints.is_empty());
        let ids = self.analysis.ids();
        ids.filter(|&id| results.verdicts.get(&self.keys[id]).is_some_and(has_any)).collect()
    }

    pub(super) fn computed_diagnostics(&self, id: Id) -> Vec<Diagnostic> {
        let Some(judged) = self.judged(id) else { return Vec::new() };
        let all = judged.verdict.diagnostics.iter().chain(&judged.hints);
        all.map(|diagnostic| diagnostic.clone().moved(judged.start, self.span(id).start)).collect()
    }

    pub(super) fn limits_of(&self, id: Id) -> Limits {
        let boosts = self.session.results.lock().boosts.get(&self.keys[id].0).copied().unwrap_or(0);
        Limits {
            time: self.limits.time.saturating_mul(BOOST.saturating_pow(boosts)),
            ..self.limits
        }
    }

    /// Whether work on this statement, or on one that it needs, has been slow.
    pub(super) fn is_slow(&self, id: Id) -> bool {
        let results = self.session.results.lock();
        self.with_needs(id).any(|id| results.slow.contains(&self.keys[id].0))
    }

    /// Whether the background is idle, and has finished this statement and all that it needs.
    pub(super) fn is_settled(&self, id: Id) -> bool {
        let is_summarized = |id| {
            !self.has_summary(id) || self.summary(id).is_some_and(|summary| !summary.is_exhausted)
        };
        self.running.lock().is_none()
            && self.judged(id).is_some_and(|judged| judged.verdict.exhausted.is_none())
            && self.with_needs(id).all(is_summarized)
    }

    pub(super) fn mark_slow(&self, id: Id) {
        self.session.results.lock().slow.extend(self.with_needs(id).map(|id| self.keys[id].0));
    }

    /// Whether the budget ran out on a statement that needs this one.
    pub(super) fn has_exhausted_dependent(&self, id: Id) -> bool {
        self.dependents(id)
            .any(|id| self.judged(id).is_some_and(|judged| judged.verdict.exhausted.is_some()))
    }

    fn with_needs(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::once(id).chain(self.analysis.statements[id].needs.iter().copied())
    }

    fn dependents(&self, id: Id) -> impl Iterator<Item = Id> {
        (id + 1..self.analysis.ids().end)
            .filter(move |&later| self.analysis.statements[later].needs.contains(&id))
    }

    fn pending(&self) -> Vec<Task> {
        let has_meaning = |id: &Id| self.analysis.meaning(*id).is_some();
        let verdicts = self
            .analysis
            .ids()
            .filter(has_meaning)
            .filter(|&id| self.judged(id).is_none_or(|judged| !judged.is_final))
            .map(Task::Verdict);
        let summaries = self
            .analysis
            .ids()
            .filter(|&id| self.has_summary(id) && self.summary(id).is_none())
            .map(Task::Summary);
        verdicts.chain(summaries).collect()
    }

    fn forget_stale(&self) {
        let keys: FxHashSet<Key> = self.keys.iter().copied().collect();
        let live: FxHashSet<Fingerprint> =
            self.keys.iter().map(|(fingerprint, _)| *fingerprint).collect();
        let mut results = self.session.results.lock();
        results.verdicts.retain(|key, _| keys.contains(key));
        results.summaries.retain(|fingerprint, _| live.contains(fingerprint));
        results.names.retain(|fingerprint, _| live.contains(fingerprint));
        results.slow.retain(|fingerprint| live.contains(fingerprint));
        results.out_of_memory.retain(|fingerprint| live.contains(fingerprint));
        results.boosts.retain(|fingerprint, _| live.contains(fingerprint));
        drop(results);
        self.session.cache.retain(&live);
    }

    /// Whether the task now has its result. A turn that runs out of time leaves none.
    fn attempt(
        &self,
        task: Task,
        turn: Option<Duration>,
        (done, total): (usize, usize),
        cancellation: &Cancellation,
        on_change: &dyn Fn(),
    ) -> bool {
        let (Task::Verdict(id) | Task::Summary(id)) = task;
        let limits = self.limits_of(id);
        let whole = match task {
            // A claim about it has used up its time already, and the process should now be idle.
            Task::Summary(_) if self.has_exhausted_dependent(id) => FIRST_TURN,
            Task::Summary(_) if matches!(self.analysis.meaning(id), Some(Meaning::Let(_))) => {
                limits.time / UNASKED_DIVISOR
            }
            _ => limits.time,
        };
        let time = match turn {
            Some(FIRST_TURN) if self.is_slow(id) => FIRST_SLOW_TURN.min(whole),
            Some(turn) => turn.min(whole),
            None => whole,
        };
        let budget = Limits { time, ..limits }.budget(cancellation);
        *self.running.lock() = Some(Step { id, done, total, budget: budget.clone() });
        self.work(task, &budget, on_change, |exhausted| match exhausted {
            Some(Stop::Cancelled) => false,
            Some(Stop::Time) if turn.is_some() => {
                self.mark_slow(id);
                false
            }
            _ => true,
        })
    }

    /// Does a task, and says whether its result was kept. `is_final` decides that, from what ran
    /// out, if anything did.
    fn work(
        &self,
        task: Task,
        budget: &Budget,
        on_change: &dyn Fn(),
        is_final: impl Fn(Option<&Stop>) -> bool,
    ) -> bool {
        let (Task::Verdict(id) | Task::Summary(id)) = task;
        let limits = self.limits_of(id);
        let is_final = |exhausted: Option<&Stop>| {
            if exhausted == Some(&Stop::Memory) {
                self.session.results.lock().out_of_memory.insert(self.keys[id].0);
            }
            is_final(exhausted)
        };
        if task == Task::Summary(id) {
            let (summary, exhausted) = self.summarize(id, budget, &limits);
            let is_final = is_final(exhausted.as_ref());
            self.session
                .results
                .lock()
                .summaries
                .extend(is_final.then_some((self.keys[id].0, (summary, limits))));
            return is_final;
        }
        let mut verdict = self.evaluator(budget).watched_verdict(id, &limits, on_change);
        let is_final = is_final(verdict.exhausted.as_ref());
        // Rules that are not confluent are marked at once, while their termination is still open.
        let is_open = |found: &Diagnostic| found.code == Code::TerminationUnknown;
        if is_final || verdict.status == Status::Fails && verdict.diagnostics.iter().any(is_open) {
            if !is_final {
                verdict.diagnostics.retain(|found| !is_open(found));
                verdict.exhausted = None;
            }
            let hints =
                if verdict.status == Status::Error { Vec::new() } else { self.relation_hints(id) };
            let judged = Judged { verdict, hints, start: self.span(id).start, limits, is_final };
            self.session.results.lock().verdicts.insert(self.keys[id], Arc::new(judged));
        }
        is_final
    }
}
