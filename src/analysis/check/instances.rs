//! The verdict on a family, or on a claim or `eval` over a range, from those on its instances.

use rustc_hash::FxHashSet;

use super::{Limits, Status, Verdict};
use crate::algebra::work::budget::Stop;
use crate::algebra::work::race::in_rounds;
use crate::algebra::work::tuning::modules::CLAIMS_PACE;
use crate::algebra::work::tuning::showing::EXPLAINING_TIME;
use crate::analysis::model::Id;
use crate::analysis::print::counted;
use crate::analysis::{Diagnostic, Evaluator};
use crate::parse::StatementKind;

/// What an `eval` over a range shows for one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Such as `n = 4`.
    pub indices: String,
    pub status: Status,
    pub value: Option<String>,
    pub is_only_reduced: bool,
}

/// The values on one line, with `gap` for each that is missing.
pub fn in_a_line(rows: &[Row], gap: &str) -> String {
    let values: Vec<_> = rows.iter().map(|row| row.value.as_deref().unwrap_or(gap)).collect();
    values.join("; ")
}

impl Evaluator<'_> {
    pub(super) fn judge_instances(
        &self,
        id: Id,
        instances: &[Id],
        limits: &Limits,
        on_instance: &dyn Fn(),
    ) -> Verdict {
        let kind = &self.analysis.syntax(id).kind;
        let is_claim = matches!(kind, StatementKind::Assert(_));
        let verdicts = self.in_turns(instances, is_claim, limits, on_instance);
        let status_of =
            |verdict: &Option<Verdict>| verdict.as_ref().map_or(Status::Unknown, |own| own.status);
        let first =
            |wanted: &[Status]| verdicts.iter().position(|own| wanted.contains(&status_of(own)));
        let decisive = first(&[Status::Fails, Status::Error]).or_else(|| first(&[Status::Unknown]));
        let all_good = if is_claim { Status::Holds } else { Status::Done };
        let mut whole =
            Verdict::from(decisive.map_or(all_good, |place| status_of(&verdicts[place])));
        let open = verdicts.iter().filter(|own| status_of(own) == Status::Unknown).count();
        let mut seen = FxHashSet::default();
        for (place, (&instance, verdict)) in instances.iter().zip(&verdicts).enumerate() {
            let untried;
            let verdict = match verdict {
                _ if is_claim && decisive != Some(place) => continue,
                Some(verdict) => verdict,
                None if whole.exhausted.is_some() => continue,
                None => {
                    untried = self.failed(
                        instance,
                        self.budget.check().err().unwrap_or(Stop::Time).into(),
                        limits,
                    );
                    &untried
                }
            };
            whole.exhausted = whole.exhausted.take().or(verdict.exhausted.clone());
            let new = verdict.diagnostics.iter().filter(|own| seen.insert((own.code, own.span)));
            whole.diagnostics.extend(new.map(|own| self.of_instance(own.clone(), instance)));
        }
        if is_claim {
            whole.reason = self.reason_for_range(instances, &verdicts, decisive);
        }
        if whole.status == Status::Unknown {
            whole.exhausted = verdicts
                .iter()
                .find_map(|own| own.as_ref().map_or(Some(Stop::Time), |own| own.exhausted.clone()))
                .map(|stop| self.budget.check().err().unwrap_or(stop));
            let note = format!("{open} of {} undecided", counted(instances.len(), "instance"));
            whole
                .diagnostics
                .iter_mut()
                .take(1)
                .for_each(|first| first.notes.insert(0, note.clone()));
        }
        if matches!(kind, StatementKind::Eval(_)) {
            whole.rows = instances
                .iter()
                .zip(verdicts)
                .map(|(&id, verdict)| self.row(id, verdict))
                .collect();
            whole.is_only_reduced = whole.rows.iter().any(|row| row.is_only_reduced);
            whole.value = (whole.status == Status::Done && !instances.is_empty())
                .then(|| in_a_line(&whole.rows, ""));
        }
        whole
    }

    /// The values that an `eval` over a range has found so far, for its first instances.
    pub fn rows_so_far(&self, id: Id, count: usize) -> Vec<Row> {
        let instances = self.analysis.instances_of(id).iter().take(count);
        instances.map(|&instance| self.row(instance, self.settled(instance))).collect()
    }

    /// The instances take turns, so that a hard one holds up no other. Once an instance of a claim
    /// fails, the later ones do not matter, and the earlier ones get a little more time.
    fn in_turns(
        &self,
        instances: &[Id],
        is_claim: bool,
        limits: &Limits,
        on_instance: &dyn Fn(),
    ) -> Vec<Option<Verdict>> {
        let mut verdicts: Vec<_> = instances.iter().map(|&id| self.settled(id)).collect();
        let mut open: Vec<usize> =
            (0..instances.len()).filter(|&place| verdicts[place].is_none()).collect();
        let mut budget = self.budget.clone();
        _ = in_rounds(CLAIMS_PACE, self.budget, |turn| {
            let is_alone = open.len() == 1;
            for place in std::mem::take(&mut open) {
                if budget.check().is_err_and(|stop| stop != Stop::Memory) {
                    return Ok(());
                }
                let slice = if is_alone { budget.clone() } else { budget.slice(turn) };
                let verdict =
                    Evaluator { budget: &slice, ..*self }.verdict(instances[place], limits);
                let (status, exhausted) = (verdict.status, verdict.exhausted.clone());
                if matches!(status, Status::Holds | Status::Done)
                    && exhausted.is_none()
                    && verdict.diagnostics.is_empty()
                {
                    let key = self.analysis.statements[instances[place]].fingerprint;
                    self.cache.settled.lock().insert(key, verdict.clone());
                    on_instance();
                }
                verdicts[place] = Some(verdict);
                open.extend((exhausted == Some(Stop::Time)).then_some(place));
                if is_claim && matches!(status, Status::Fails | Status::Error) {
                    budget = budget.slice(EXPLAINING_TIME);
                    break;
                }
            }
            if open.is_empty() { Ok(()) } else { Err(Stop::Time) }
        });
        verdicts
    }

    fn settled(&self, instance: Id) -> Option<Verdict> {
        self.cache.settled.lock().get(&self.analysis.statements[instance].fingerprint).cloned()
    }

    fn row(&self, instance: Id, verdict: Option<Verdict>) -> Row {
        let Verdict { status, value, is_only_reduced, .. } =
            verdict.unwrap_or(Status::Unknown.into());
        Row { indices: self.analysis.values_of(instance), status, value, is_only_reduced }
    }

    /// Names the instance in the message. Fixes are dropped: they would change the text of all.
    fn of_instance(&self, mut diagnostic: Diagnostic, instance: Id) -> Diagnostic {
        diagnostic.fixes.clear();
        diagnostic.for_values(&self.analysis.values_of(instance))
    }
}
