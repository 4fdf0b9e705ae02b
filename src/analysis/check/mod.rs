//! The verdict on one statement, with its diagnostics.

mod commutation;
mod convergence;
mod instances;
mod limits;
mod obstruction;
mod reason;
mod refutation;
mod stopped;

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::evaluate::{Evaluated, Failure, Reading};
use super::model::{Claim, Id, Meaning};
use super::{Code, Diagnostic, Evaluator, Severity};
use crate::algebra::work::budget::{Stop, allocated_bytes};
pub use convergence::oriented;
pub use instances::{Row, in_a_line};
pub use limits::{Limits, parse_size};
pub use reason::Grounds;
pub use stopped::describe_progress;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Holds,
    Fails,
    /// An `eval` has its value, or a declaration or `let` is sound.
    Done,
    Unknown,
    Error,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Done => "done",
            Self::Unknown => "unknown",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub status: Status,
    /// What an `eval` shows.
    pub value: Option<String>,
    /// The value is an element that is right, but is not known to be in normal form.
    pub is_only_reduced: bool,
    pub reason: Option<Grounds>,
    /// For an `eval` over a range, one for each instance.
    pub rows: Vec<Row>,
    /// Their spans lie within the statement. Only their related places may lie outside it.
    pub diagnostics: Vec<Diagnostic>,
    /// What ran out, if more of it might decide the statement.
    pub exhausted: Option<Stop>,
}

impl From<Status> for Verdict {
    fn from(status: Status) -> Self {
        Self {
            status,
            value: None,
            is_only_reduced: false,
            reason: None,
            rows: Vec::new(),
            diagnostics: Vec::new(),
            exhausted: None,
        }
    }
}

impl Evaluator<'_> {
    /// `limits` are those that the budget was made from.
    pub fn verdict(&self, id: Id, limits: &Limits) -> Verdict {
        self.watched_verdict(id, limits, &|| {})
    }

    /// As [`Self::verdict`], and calls `on_instance` when an instance of the statement is settled.
    pub fn watched_verdict(&self, id: Id, limits: &Limits, on_instance: &dyn Fn()) -> Verdict {
        if self.analysis.is_sketch {
            return self.failed(id, Stop::Cancelled.into(), limits);
        }
        self.guarded(limits, || self.judge(id, limits, on_instance))
            .unwrap_or_else(|failure| self.failed(id, failure, limits))
    }

    /// Runs some work. After a panic, or with the memory full, the cache is emptied, so that later
    /// statements are not harmed.
    pub fn guarded<T>(&self, limits: &Limits, work: impl Fn() -> Evaluated<T>) -> Evaluated<T> {
        let is_out_of_memory = |outcome: &Evaluated<T>| {
            matches!(outcome, Err(Failure::Stopped { stop: Stop::Memory, .. }))
        };
        let attempt = || {
            let outcome = catch_unwind(AssertUnwindSafe(&work))
                .unwrap_or_else(|panic| Err(Failure::panicked(&*panic)));
            if is_out_of_memory(&outcome) || matches!(outcome, Err(Failure::Panicked(_))) {
                self.cache.clear();
            }
            outcome
        };
        // What earlier statements left behind is no reason for this one to stay undecided.
        let was_crowded = allocated_bytes() > limits.cap() / 4;
        let outcome = attempt();
        if was_crowded && is_out_of_memory(&outcome) { attempt() } else { outcome }
    }

    fn judge(&self, id: Id, limits: &Limits, on_instance: &dyn Fn()) -> Evaluated<Verdict> {
        Ok(match self.analysis.meaning(id).ok_or(Failure::Upstream)? {
            Meaning::Use => Status::Done.into(),
            Meaning::Instances(instances) => {
                self.judge_instances(id, instances, limits, on_instance)
            }
            Meaning::Let(_) => {
                self.define(id, Reading::InStructure).map(|_| Status::Done.into())?
            }
            Meaning::Eval(term) => {
                let shown = self.show_within(term, limits.time)?;
                let is_cut_short = shown.is_only_reduced && self.budget.check() == Err(Stop::Time);
                Verdict {
                    value: Some(shown.source.to_string()),
                    is_only_reduced: shown.is_only_reduced,
                    exhausted: is_cut_short.then_some(Stop::Time),
                    ..Status::Done.into()
                }
            }
            Meaning::Lemma(_) => self.lemma_verdict(id)?,
            Meaning::Assert(claim) => self.claim_verdict(id, claim, limits)?,
            Meaning::Declaration(_) => {
                let instance = self.define(id, Reading::InStructure)?.into_structure()?;
                let diagnostics = self
                    .convergence_diagnostics(id, &instance)
                    .map_err(Failure::inside_rewriting)?;
                let status = match diagnostics.first().map(Diagnostic::severity) {
                    Some(Severity::Error) => Status::Fails,
                    Some(_) => Status::Unknown,
                    None => Status::Done,
                };
                let is_open = diagnostics.iter().any(|own| own.code == Code::TerminationUnknown);
                let exhausted = self.budget.check().err().filter(|_| is_open);
                Verdict { diagnostics, exhausted, ..status.into() }
            }
        })
    }

    fn claim_verdict(&self, id: Id, claim: &Claim, limits: &Limits) -> Evaluated<Verdict> {
        // Lemmas get a quarter of the time, since the sides may be too large to write out.
        let brief = Evaluator { budget: &self.budget.slice(limits.time / 4), ..*self };
        let (decision, reason) = match brief.settling_lemmas(id, claim) {
            Ok(Some(lemmas)) => (true.into(), self.by_lemmas(&lemmas)),
            _ => {
                self.budget.take_reason();
                let decision = self.decide(claim)?;
                let reason = self.reason_for(id, &decision, self.budget.take_reason());
                (decision, reason)
            }
        };
        let reason = Some(reason);
        if decision.truth != claim.negated {
            return Ok(Verdict { reason, ..Status::Holds.into() });
        }
        let diagnostics = vec![self.refutation(claim, decision)];
        Ok(Verdict { diagnostics, reason, ..Status::Fails.into() })
    }

    fn failed(&self, id: Id, failure: Failure, limits: &Limits) -> Verdict {
        let exhausted = match &failure {
            Failure::Stopped { stop, .. } if stop.is_exhaustion() => Some(stop.clone()),
            _ => None,
        };
        let diagnostics: Vec<_> = self.diagnose(id, failure, limits).into_iter().collect();
        let status = match diagnostics.first().map(|diagnostic| diagnostic.code) {
            Some(Code::Undecided) => Status::Unknown,
            Some(Code::NotHomomorphism) => Status::Fails,
            _ => Status::Error,
        };
        Verdict { diagnostics, exhausted, ..status.into() }
    }
}
