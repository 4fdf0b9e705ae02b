//! Actions on a term: bases, syzygies, lifts, conjugators, induced sequences, and pinning a value.

use std::sync::Arc;

use super::insertion::{Lines, PARTIAL_ITEMS};
use super::subject::{is_about_conjugacy, is_subgroup, is_submodule};
use super::{ActionOutcome, Run, applicable};
use crate::algebra::presentation::Kind;
use crate::algebra::structure::{ModuleOrder, Shape, Side, SubmoduleDefinition};
use crate::algebra::work::tuning::editor::GRACE;
use crate::analysis::model::{ClaimKind, Id, Meaning, Node, Term, Type};
use crate::analysis::print::Source;
use crate::analysis::{
    Budget, Builtin, Evaluated, Failure, Module, Reading, Set, Stop, Value, layout,
};
use crate::parse::Edit;

impl Run<'_> {
    pub(super) fn grace(&self) -> Budget {
        self.snapshot.brief_budget(GRACE)
    }

    /// A term as the user wrote it, or by the name that this `let` gives it.
    pub(super) fn spelled(&self, term: &Term) -> String {
        let analysis = self.evaluator.analysis;
        let is_whole = matches!(analysis.meaning(self.id), Some(Meaning::Let(value)) if value.span == term.span);
        analysis.source(analysis.name_span(self.id).filter(|_| is_whole).unwrap_or(term.span))
    }

    fn list(&self, terms: &[Term]) -> String {
        terms.iter().map(|term| self.evaluator.source_of(term)).collect::<Vec<_>>().join(", ")
    }

    fn home_of(&self, terms: &[Term]) -> Evaluated<Id> {
        applicable(terms.iter().filter_map(|term| term.of_type.home()).max().or(self.current()))
    }

    pub(super) fn basis(&self) -> Evaluated<Lines> {
        if self.evaluator.analysis.declaration(self.id).is_some() {
            return self.structure_basis(self.name()?, &*self.evaluator.instance(self.id)?);
        }
        let (home, subject, module) = self.chosen_module()?;
        match module.engine.basis(ModuleOrder::PositionOverTerm, None, self.evaluator.budget) {
            Ok(basis) => Ok(Lines::equality(
                home,
                &format!("basis({subject})"),
                &self.listed(&Set::Basis(basis), home)?,
            )),
            Err(stop) => self.members_so_far(&module, home, &subject, stop.into()),
        }
    }

    /// The ideal or module at the cursor, or the one that the selected elements generate.
    pub(super) fn chosen_module(&self) -> Evaluated<(Id, String, Arc<Module>)> {
        let listed = self.snapshot.listed_elements(self.id, self.span);
        let is_whole = |term: &&Term| match (&self.evaluator.analysis.unfolded(term).node, listed) {
            (Node::Call(_, arguments), Some((elements, _))) => arguments.len() == elements.len(),
            _ => true,
        };
        if let Some(term) = self.snapshot.subject(self.id, self.span, is_submodule).filter(is_whole)
        {
            return Ok((
                applicable(term.of_type.home())?,
                self.spelled(term),
                self.evaluator.value(term, Reading::InStructure)?.into_module()?,
            ));
        }
        let (terms, side) = applicable(listed)?;
        let home = self.home_of(terms)?;
        let (shape, elements) = self.evaluator.alike(terms, home)?;
        let side = if shape == Shape::Tensor { Side::Both } else { side };
        let module = self.evaluator.module(
            &self.evaluator.instance(home)?,
            SubmoduleDefinition::Generated { side, shape, elements },
        )?;
        Ok((home, format!("{}({})", module.constructor().name(), self.list(terms)), module))
    }

    /// After a time-out, an `assert … in …` for each member of the partial basis.
    fn members_so_far(
        &self,
        module: &Module,
        home: Id,
        subject: &str,
        failure: Failure,
    ) -> Evaluated<Lines> {
        let Failure::Stopped { stop: Stop::Time | Stop::Memory, .. } = failure else {
            return Err(failure);
        };
        let members = module.engine.partial_basis(&self.grace())?.0.first(PARTIAL_ITEMS);
        if members.is_empty() {
            return Err(failure);
        }
        let claims = self
            .evaluator
            .show_elements(&members, Some(home))?
            .into_iter()
            .map(|member| format!("{member} in {subject}"));
        Ok(Lines::partial(home, "the basis", claims))
    }

    pub(super) fn syzygies(&self, side: Side) -> Evaluated<ActionOutcome> {
        let (_, has_tensors) = applicable(self.snapshot.syzygy_subject(self.id, self.span))?;
        applicable((side == Side::Both || !has_tensors).then_some(()))?;
        let (home, arguments, module) = match self.snapshot.listed_elements(self.id, self.span) {
            Some((terms, _)) => {
                let home = self.home_of(terms)?;
                let (shape, elements) = self.evaluator.alike(terms, home)?;
                let syzygies = SubmoduleDefinition::Syzygies { side, shape, elements };
                (
                    home,
                    self.list(terms),
                    self.evaluator.module(&self.evaluator.instance(home)?, syzygies)?,
                )
            }
            None => {
                let (home, subject, module) = self.chosen_module()?;
                (home, subject, self.evaluator.syzygies_of_basis(&module, side)?)
            }
        };
        let subject = format!("{}({arguments})", Builtin::syzygies(side).name());
        Ok(self.insert(&match self.evaluator.show_module(&module, Some(home)) {
            Ok(generated) => Lines::equality(home, &subject, &generated),
            Err(failure) => self.members_so_far(&module, home, &subject, failure)?,
        }))
    }

    pub(super) fn lift(&self) -> Evaluated<ActionOutcome> {
        let Some(Meaning::Assert(claim)) = self.evaluator.analysis.meaning(self.id) else {
            return applicable(None);
        };
        let ClaimKind::In { member, container } = &claim.kind else { return applicable(None) };
        let home = applicable(container.of_type.home())?;
        Ok(self.insert(&Lines::new(home, self.evaluator.lift_claim(member, container)?)))
    }

    pub(super) fn conjugator(&self) -> Evaluated<ActionOutcome> {
        let Node::Call(_, pair) =
            &applicable(self.snapshot.subject(self.id, self.span, is_about_conjugacy))?.node
        else {
            return applicable(None);
        };
        let home = self.home_of(pair)?;
        let Some(found) = self.evaluator.conjugator(pair, home)? else {
            return Ok(self.insert(&Lines::new(
                home,
                format!("assert conjugator({}) = none", self.list(pair)),
            )));
        };
        let found =
            as_factor(self.evaluator.printed(Some(home), |printer| printer.element(&found))?);
        let (from, to) = (as_factor(self.spelled(&pair[0])), self.spelled(&pair[1]));
        Ok(self.insert(&Lines::new(
            home,
            match self.evaluator.analysis.scope(home).kind() {
                Kind::Group => format!("assert {from}^{found} = {to}"),
                _ => format!("assert {from} * {found} = {found} * {}", as_factor(to)),
            },
        )))
    }

    pub(super) fn induced_sequence(&self) -> Evaluated<ActionOutcome> {
        let term = applicable(self.snapshot.subject(self.id, self.span, is_subgroup))?;
        let (Value::Subgroup(group), Some(home)) =
            (self.evaluator.value(term, Reading::InStructure)?, term.of_type.home())
        else {
            return applicable(None);
        };
        let sequence = applicable(group.engine.induced_sequence(self.evaluator.budget)?)?;
        let words = self.evaluator.printed(Some(home), |printer| {
            sequence.iter().map(|word| printer.word(word)).collect()
        })?;
        Ok(self.insert(&Lines::equality(
            home,
            &self.spelled(term),
            &Source::Call(Builtin::Subgroup.name(), words),
        )))
    }

    /// Turns an `eval` into an `assert`, in place, so that comments inside it stay.
    pub(super) fn pin(&self) -> Evaluated<ActionOutcome> {
        let analysis = self.evaluator.analysis;
        let Some(Meaning::Eval(term)) = analysis.meaning(self.id) else { return applicable(None) };
        let (tree, value) = (&analysis.tree, self.evaluator.show(term)?);
        let (statement, question) = (
            &tree.statements[self.id],
            tree.slice(term.span).replace("\r\n", "\n").replace('\r', "\n"),
        );
        let lines = |home| Lines::equality(home, &question, &value);
        match (term.of_type, &value) {
            (Type::Truth, Source::Plain(truth)) => Ok(ActionOutcome::Edits(vec![Edit::replace(
                statement.keyword,
                if truth == "true" { "assert" } else { "assert not" },
            )])),
            (Type::Set(Some(home)) | Type::Element(home, _), _) if term.is_literal() => {
                Ok(self.replace(&lines(self.current().unwrap_or(home))))
            }
            (
                Type::Element(home, _)
                | Type::Scalar(home)
                | Type::Set(Some(home))
                | Type::Submodule(home, ..)
                | Type::Subgroup(home),
                _,
            ) => Ok(self.replace(&lines(home))),
            _ => Ok(ActionOutcome::Edits(vec![layout::replace(
                tree,
                statement.span,
                &lines(self.id).text,
            )])),
        }
    }
}

fn as_factor(text: String) -> String {
    // A longer name may be letters that are run together.
    let is_one_letter = text.chars().skip(1).all(|next| next.is_ascii_digit() || next == '\'')
        && text.starts_with(char::is_alphabetic);
    if is_one_letter { text } else { format!("({text})") }
}
