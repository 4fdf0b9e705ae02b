//! The verdict on a lemma: which steps are wrong, and what would mend them.

use std::sync::Arc;

use super::{Checked, Cited};
use crate::algebra::derivation::{Checker, Equation};
use crate::algebra::element::Polynomial;
use crate::algebra::presentation::Kind;
use crate::analysis::model::Id;
use crate::analysis::print::{Printer, abridge, counted};
use crate::analysis::{Code, Diagnostic, Evaluated, Evaluator, Failure, Grounds, Status, Verdict};
use crate::parse::{self, Edit, Span};

/// More errors in one lemma would only bury the first.
const MOST_BAD_STEPS: usize = 20;

/// The check of one lemma.
struct Steps<'a> {
    evaluator: Evaluator<'a>,
    id: Id,
    home: Id,
    checker: Checker,
    equations: Vec<Equation>,
}

impl Evaluator<'_> {
    pub fn lemma_verdict(&self, id: Id) -> Evaluated<Verdict> {
        let (checked, diagnostics) = self.check_lemma(id)?;
        let steps = self.analysis.lemma(id).map_or(0, |lemma| lemma.citations.len());
        if !diagnostics.is_empty() {
            Ok(Verdict { diagnostics, ..Status::Fails.into() })
        } else if checked.is_proved {
            let reason = Some(Grounds::By(format!("a check of its {}", counted(steps, "step"))));
            Ok(Verdict { reason, ..Status::Holds.into() })
        } else {
            Err(Failure::Upstream)
        }
    }

    /// Checks every step, and keeps the outcome for later statements.
    pub(super) fn check_lemma(&self, id: Id) -> Evaluated<(Arc<Checked>, Vec<Diagnostic>)> {
        let analysis = self.analysis;
        let (lemma, syntax) =
            analysis.lemma(id).zip(analysis.lemma_syntax(id)).ok_or(Failure::Upstream)?;
        let home = lemma.home;
        let (checker, equations) = (self.checker(home)?, self.equations(home)?);
        let steps = Steps { evaluator: *self, id, home, checker, equations };
        let lines = self.as_written(&lemma.lines, home)?;
        let (mut is_proved, mut errors) = (true, Vec::new());
        for (place, (&cited, written)) in lemma.citations.iter().zip(&syntax.steps).enumerate() {
            let step = [&lines[place], &lines[place + 1]];
            if let Some(Cited::Lemma(earlier)) = cited {
                is_proved &= self.checked(earlier)?.is_proved;
            }
            if !steps.is_right(step, cited)? {
                is_proved = false;
                errors.push(steps.error(step, cited, written)?);
                if errors.len() == MOST_BAD_STEPS {
                    break;
                }
            }
        }
        let ends = Some([lines[0].clone(), lines[lines.len() - 1].clone()]);
        let checked = Arc::new(Checked { ends, is_proved });
        self.cache.lemmas.lock().insert(analysis.statements[id].fingerprint, checked.clone());
        Ok((checked, errors))
    }

    /// What a citation stands for, among these equations of a structure. `None` for a number that
    /// no equation has.
    pub fn cited_equation(
        &self,
        cited: Cited,
        equations: &[Equation],
    ) -> Evaluated<Option<Equation>> {
        match cited {
            Cited::Equation(number) => Ok(equations.get(number.wrapping_sub(1)).cloned()),
            Cited::Lemma(id) => self.checked(id)?.ends.clone().map(Some).ok_or(Failure::Upstream),
        }
    }
}

impl Steps<'_> {
    fn is_right(&self, step: [&Polynomial; 2], cited: Option<Cited>) -> Evaluated<bool> {
        let equation = cited.map(|cited| self.evaluator.cited_equation(cited, &self.equations));
        Ok(match equation.transpose()? {
            Some(None) => false,
            equation => {
                self.checker.accepts(step, equation.flatten().as_ref(), self.evaluator.budget)?
            }
        })
    }

    fn error(
        &self,
        step: [&Polynomial; 2],
        cited: Option<Cited>,
        written: &parse::Step,
    ) -> Evaluated<Diagnostic> {
        let analysis = self.evaluator.analysis;
        let free = match self.checker.kind {
            Kind::Group => "the free group",
            Kind::Monoid => "the free monoid",
            Kind::Semigroup => "the free semigroup",
            Kind::Algebra => "the free algebra",
        };
        let error = |message| Diagnostic::new(Code::BadStep, written.span, message);
        let citation = Span::new(written.line.span.end, written.span.end);
        let Some(cited) = cited else {
            let error = error(format!("this step does not hold in {free}, and has no `by`"));
            return self.with_mending(error, step, citation);
        };
        let name = match cited {
            Cited::Equation(_) => format!("equation {}", self.cited_text(written)),
            Cited::Lemma(_) => format!("the lemma `{}`", analysis.citation(cited)),
        };
        if self.is_right(step, None)? {
            let error = error(format!("this step holds in {free}, and does not use {name}"));
            return Ok(error.with_fix("Remove the `by`", [Edit::replace(citation, "")]));
        }
        let message = match self.evaluator.cited_equation(cited, &self.equations)? {
            Some(sides) => {
                let [left, right] = sides.map(|side| self.shown(&side));
                format!("this step is not one use of {name}, `{left} = {right}`")
            }
            None => {
                let (owner, count) = (&analysis.scope(self.home).name, self.equations.len());
                format!("there is no {name}: `{owner}` has {}", counted(count, "written equation"))
            }
        };
        self.with_mending(error(message), step, citation)
    }

    /// Adds the citation that would be right, or else what the step changes.
    fn with_mending(
        &self,
        mut error: Diagnostic,
        step: [&Polynomial; 2],
        citation: Span,
    ) -> Evaluated<Diagnostic> {
        let analysis = self.evaluator.analysis;
        let lemmas = analysis.lemmas_before(self.id).map(|(id, _)| Cited::Lemma(id));
        for cited in (1..=self.equations.len()).map(Cited::Equation).chain(lemmas) {
            let is_usable = match cited {
                Cited::Equation(_) => true,
                Cited::Lemma(id) => self.evaluator.checked(id)?.is_proved,
            };
            if is_usable && self.is_right(step, Some(cited))? {
                let by = format!("by {}", analysis.citation(cited));
                error.message += &format!("; did you mean `{by}`?");
                let edit = Edit::replace(citation, format!("  {by}"));
                return Ok(error.with_change(&format!("`{by}`"), edit));
            }
        }
        let note = "no equation or earlier lemma makes this step in one use; \
                    if it is true, \"Fill in the steps\" in the editor expands it";
        Ok(error.with_note(note))
    }

    fn cited_text(&self, written: &parse::Step) -> String {
        let tree = &self.evaluator.analysis.tree;
        written.citation.map(|own| abridge(&tree.digits(own.cited.span))).unwrap_or_default()
    }

    fn shown(&self, element: &Polynomial) -> String {
        let scope = self.evaluator.analysis.scope(self.home);
        abridge(&Printer::new(scope, &self.checker.field).polynomial(element))
    }
}
