//! Which actions there are at a place.

use super::prospects::Prospects;
use super::subject::{is_about_conjugacy, is_subgroup, is_submodule};
use super::{Action, ActionId, ActionKind, Effect, Task};
use crate::algebra::sort::CompactSort;
use crate::algebra::structure::{Side, Size};
use crate::algebra::word::OrderingKind;
use crate::algebra::work::tuning::editor::SHAPE_TIME;
use crate::analysis::model::{Body, ClaimKind, Id, Meaning};
use crate::analysis::print::{Printer, abridge};
use crate::analysis::{Code, Diagnostic, ORDERINGS, Status, layout};
use crate::ide::Snapshot;
use crate::import::find_pasted;
use crate::parse::{Edit, Span};

/// A basis with more elements is better read as a document.
const SHORT_BASIS: usize = 20;

impl Snapshot {
    /// `range` is the selection, or the cursor.
    pub fn actions(&self, range: Span) -> Vec<Action> {
        if self.analysis.is_sketch {
            return self.whole().actions(range);
        }
        let mut offers = Offers { snapshot: self, actions: Vec::new() };
        if let Some(pasted) = find_pasted(&self.analysis.tree, range) {
            offers.immediate(
                "Convert to .pres",
                ActionKind::QuickFix,
                vec![layout::replace(&self.analysis.tree, pasted.span, &pasted.text)],
            );
        }
        let range = self.trimmed(range);
        let id = self.statement_at(range.start);
        let computed = id.map(|id| self.computed_diagnostics(id)).unwrap_or_default();
        let meets = |span: Span| span.start <= range.end && range.start <= span.end;
        for diagnostic in self.analysis.diagnostics.iter().chain(&computed) {
            if meets(diagnostic.span) || diagnostic.related.iter().any(|(span, _)| meets(*span)) {
                offers.fixes(id, diagnostic);
            }
        }
        if let Some(id) = id.filter(|&id| {
            self.analysis.meaning(id).is_some() && self.status(id) != Some(Status::Error)
        }) {
            let range = Span::new(range.start, range.end.min(self.span(id).end));
            if self.can_spell_out(id, range.start) {
                offers.deferred("Spell out", range, Task::SpellOut);
            }
            match self.analysis.meaning(id) {
                Some(Meaning::Declaration(_)) => offers.on_declaration(id, &computed),
                Some(meaning) => offers.on_statement(id, meaning, range),
                None => {}
            }
            for (title, task) in self.group_tasks(id, range) {
                offers.deferred(title, range, task);
            }
        }
        offers.actions
    }

    /// A selection without the blanks at its ends. A cursor before or after a statement on its
    /// line moves onto it.
    fn trimmed(&self, range: Span) -> Span {
        let tree = &self.analysis.tree;
        let text = tree.slice(range);
        if !text.trim().is_empty() {
            return Span::new(
                range.end - text.trim_start().len() as u32,
                range.start + text.trim_end().len() as u32,
            );
        } else if self.statement_at(range.start).is_some() {
            return Span::at(range.start);
        }
        let line =
            Span::new(layout::line_start(tree, range.start), layout::line_end(tree, range.start));
        let on_line = tree.statements.iter().find(|statement| {
            line.touches(statement.span.start) || line.touches(statement.span.end)
        });
        Span::at(on_line.map_or(range.start, |statement| {
            range.start.clamp(statement.span.start, statement.span.end)
        }))
    }

    /// The ordering that a search found for a declaration, as source, unless it is the default.
    pub(in crate::ide) fn searched_ordering(&self, id: Id) -> Option<String> {
        let scope = self.analysis.scope(id);
        if self.analysis.declaration(id)?.ordering.is_some()
            || !self.analysis.claims_convergence(id)
            || scope.row().is_polycyclic
        {
            return None;
        }
        let instance = self.evaluator(&self.brief_budget(SHAPE_TIME)).instance(id).ok()?;
        let ordering = instance.structure().ordering();
        let is_default = *ordering == scope.ordering(OrderingKind::Shortlex);
        (!is_default).then(|| Printer::new(scope, instance.field()).ordering(ordering))
    }
}

struct Offers<'a> {
    snapshot: &'a Snapshot,
    actions: Vec<Action>,
}

impl Offers<'_> {
    fn add(&mut self, action: Action) {
        let is_repeated = |known: &Action| {
            known.title == action.title
                && known.diagnostic.as_ref().map(|own| own.span)
                    == action.diagnostic.as_ref().map(|own| own.span)
        };
        if !self.actions.iter().any(is_repeated) {
            self.actions.push(action);
        }
    }

    fn immediate(&mut self, title: &str, kind: ActionKind, edits: Vec<Edit>) {
        self.add(Action {
            title: title.into(),
            kind,
            diagnostic: None,
            effect: Effect::Edits(edits),
        });
    }

    fn deferred(&mut self, title: &str, span: Span, task: Task) {
        self.add(Action {
            title: title.into(),
            kind: ActionKind::Rewrite,
            diagnostic: None,
            effect: deferred(span, task),
        });
    }

    fn fixes(&mut self, id: Option<Id>, diagnostic: &Diagnostic) {
        let is_about_generator =
            matches!(diagnostic.code, Code::TrivialGenerator | Code::RepeatedGenerator);
        let replacement = id
            .filter(|_| is_about_generator)
            .and_then(|id| self.snapshot.remove_generator(id, diagnostic));
        for (title, edits) in replacement
            .into_iter()
            .chain(diagnostic.fixes.iter().map(|fix| (fix.title.clone(), fix.edits.clone())))
        {
            self.add(Action {
                title,
                kind: ActionKind::QuickFix,
                diagnostic: Some(diagnostic.clone()),
                effect: Effect::Edits(edits),
            });
        }
    }

    fn on_declaration(&mut self, id: Id, diagnostics: &[Diagnostic]) {
        let (snapshot, span) = (self.snapshot, Span::at(self.snapshot.span(id).start));
        let (scope, summary) =
            (snapshot.analysis.scope(id), snapshot.summary(id).unwrap_or_default());
        let mending = diagnostics.first().and_then(|first| match first.code {
            Code::NotConfluent
            | Code::NotDecreasing
            | Code::NotTerminating
            | Code::TerminationUnknown => Some(("Complete to a convergent system", Task::Complete)),
            Code::Inconsistent => Some(("Make consistent", Task::MakeConsistent)),
            _ => None,
        });
        if let Some((title, task)) = mending {
            self.add(Action {
                title: title.into(),
                kind: ActionKind::QuickFix,
                diagnostic: diagnostics.first().cloned(),
                effect: deferred(span, task),
            });
        }
        if let Some((ordering, syntax)) =
            snapshot.searched_ordering(id).zip(snapshot.analysis.declaration_syntax(id))
        {
            self.immediate(
                &format!("State the ordering `{}`", abridge(&ordering)),
                ActionKind::QuickFix,
                vec![layout::set_ordering(syntax, &ordering)],
            );
        }
        if scope.is_ring() && !scope.row().has_fixed_form() && self.has_pbw_shape(id) {
            self.immediate(
                "Declare as pbw",
                ActionKind::Rewrite,
                vec![Edit::replace(snapshot.analysis.tree.statements[id].keyword, "pbw")],
            );
        }
        let prospects = snapshot.prospects(id);
        if summary.basis != Some(Size::Infinite) {
            self.deferred("Insert the reduced basis", span, Task::InsertBasis);
            if !matches!(&summary.basis, Some(Size::Finite(count)) if *count <= SHORT_BASIS.into())
            {
                self.deferred("Open the reduced basis as a document", span, Task::OpenBasis);
            }
        }
        if !prospects.is_infinite {
            self.deferred("Insert the right border basis", span, Task::InsertRightBorder);
            self.deferred("Insert the left border basis", span, Task::InsertLeftBorder);
        }
        if snapshot.may_have_center(id) {
            self.deferred("Insert the centre", span, Task::InsertCenter);
        }
        if scope.row().is_polycyclic {
            self.on_polycyclic(id, span, &prospects);
        } else if prospects.may_be_polycyclic {
            self.deferred("Compute a polycyclic presentation", span, Task::PolycyclicPresentation);
        }
        if prospects.may_have_nilpotent_quotient {
            self.deferred("Compute the nilpotent quotient", span, Task::NilpotentQuotient);
        }
        if !snapshot.analysis.is_polycyclic(id) && prospects.may_have_relations {
            if !matches!(summary.basis, Some(Size::Finite(_))) && !scope.row().has_fixed_form() {
                self.deferred("Find an ordering that completes", span, Task::FindOrdering);
            }
            self.other_orderings(id, span);
        }
    }

    fn on_polycyclic(&mut self, id: Id, span: Span, prospects: &Prospects) {
        let analysis = &self.snapshot.analysis;
        if !prospects.may_be_polycyclic {
            return;
        } else if analysis.presentation_syntax(id).is_some() && prospects.may_imply_relations {
            self.deferred("Insert all polycyclic relations", span, Task::InsertPolycyclicRelations);
        }
        let is_reversed =
            analysis.declaration(id).is_some_and(|declaration| declaration.ordering.is_some());
        self.deferred(
            if is_reversed {
                "Convert to the ordinary presentation"
            } else {
                "Convert to the reversed presentation"
            },
            span,
            Task::Reverse,
        );
    }

    fn other_orderings(&mut self, id: Id, span: Span) {
        let analysis = &self.snapshot.analysis;
        let stated = analysis.declaration_syntax(id).and_then(|syntax| syntax.ordering.as_ref());
        let current = stated.map_or("ordering shortlex", |clause| analysis.tree.slice(clause.span));
        let is_default = stated.is_some()
            || (analysis.presentation_syntax(id).is_some()
                && self.snapshot.searched_ordering(id).is_none());
        // `lex` needs weights, and `deglex` is `shortlex` again.
        for (place, (name, ..)) in ORDERINGS
            .iter()
            .enumerate()
            .filter(|(_, (name, ..))| !matches!(*name, "lex" | "deglex"))
        {
            if !(is_default && current == format!("ordering {name}")) {
                self.deferred(
                    &format!("Convert to ordering {name}"),
                    span,
                    Task::ConvertOrdering(place),
                );
            }
        }
    }

    /// The relations are counted first, since reading them is the costly part.
    fn has_pbw_shape(&self, id: Id) -> bool {
        let Some(declaration) = self.snapshot.analysis.declaration(id) else { return false };
        let generators = self.snapshot.analysis.scope(id).generators.names.len();
        if generators < 2
            || !matches!(&declaration.body, Body::Presentation { relations, .. } if relations.len() <= generators * (generators - 1) / 2)
        {
            return false;
        }
        self.snapshot.evaluator(&self.snapshot.brief_budget(SHAPE_TIME)).has_pbw_shape(id)
    }

    fn on_derivations(&mut self, id: Id, range: Span) {
        let (snapshot, status) = (self.snapshot, self.snapshot.status(id));
        let support = snapshot.analysis.support(id, status != Some(Status::Fails));
        if support.is_some() && status != Some(Status::Unknown) {
            self.deferred("Show why", range, Task::ShowWhy);
        }
        for error in snapshot.computed_diagnostics(id) {
            let meets = error.span.start <= range.end && range.start <= error.span.end;
            if error.code == Code::BadStep && error.fixes.is_empty() && meets {
                self.add(Action {
                    title: "Fill in the steps".into(),
                    kind: ActionKind::QuickFix,
                    effect: deferred(error.span, Task::FillInSteps),
                    diagnostic: Some(error),
                });
            }
        }
    }

    fn on_statement(&mut self, id: Id, meaning: &Meaning, range: Span) {
        let snapshot = self.snapshot;
        self.on_derivations(id, range);
        match meaning {
            Meaning::Eval(_) => self.deferred("Pin the result", range, Task::Pin),
            Meaning::Assert(claim)
                if !claim.negated && snapshot.status(id) != Some(Status::Fails) =>
            {
                if matches!(&claim.kind, ClaimKind::In { container, .. } if snapshot.analysis.generator_terms(container).is_some())
                {
                    self.deferred("Write in the generators", range, Task::Lift);
                }
            }
            _ => {}
        }
        if snapshot.subject(id, range, is_about_conjugacy).is_some() {
            self.deferred("Find a conjugator", range, Task::Conjugator);
        }
        if snapshot
            .subject(id, range, is_subgroup)
            .and_then(|term| term.of_type.home())
            .is_some_and(|home| snapshot.analysis.is_polycyclic(home))
        {
            self.deferred("Compute the induced polycyclic sequence", range, Task::InducedSequence);
        }
        if let Some((own_side, has_tensors)) = snapshot.syzygy_subject(id, range) {
            let mut sides = [
                (Side::Both, "two-sided", Task::TwoSidedSyzygies),
                (Side::Left, "left", Task::LeftSyzygies),
                (Side::Right, "right", Task::RightSyzygies),
            ];
            sides.compact_sort_by_key(|(side, ..)| *side != own_side);
            for (_, name, task) in
                sides.into_iter().filter(|(side, ..)| *side == Side::Both || !has_tensors)
            {
                self.deferred(&format!("Compute {name} syzygies"), range, task);
            }
            self.deferred("Compute a free resolution", range, Task::Resolution);
        }
        if snapshot.subject(id, range, is_submodule).is_some()
            || snapshot.listed_elements(id, range).is_some()
        {
            self.deferred("Insert the reduced basis", range, Task::InsertBasis);
            self.deferred("Open the reduced basis as a document", range, Task::OpenBasis);
        }
    }
}

fn deferred(span: Span, task: Task) -> Effect {
    Effect::Deferred(ActionId { start: span.start, end: span.end, task })
}
