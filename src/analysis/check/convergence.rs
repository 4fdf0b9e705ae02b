//! The diagnostics of a declaration that claims to be convergent, with their quick fixes.

use crate::algebra::convergence::{Confluence, CriticalPair, Reduction, Termination};
use crate::algebra::element::{Monomial, Polynomial, Rule, Sum};
use crate::algebra::scalar::Coefficients;
use crate::algebra::sort::CompactSort;
use crate::algebra::word::Ordering;
use crate::analysis::evaluate::{DeclaredAs, Evaluated, Instance, written_relation};
use crate::analysis::model::{Body, Id};
use crate::analysis::print::{Printer, abridge, explanation};
use crate::analysis::{Builtin, Code, Diagnostic, Evaluator, layout};
use crate::parse::{self, RelationKind, Span};

/// More upward rules than this are not reported one by one.
const MAX_UPWARD: usize = 100;

impl Evaluator<'_> {
    pub(super) fn convergence_diagnostics(
        &self,
        id: Id,
        instance: &Instance,
    ) -> Evaluated<Vec<Diagnostic>> {
        if !self.analysis.claims_convergence(id) {
            return Ok(Vec::new());
        }
        if let Some((code, why)) = instance.declared_as.fault() {
            let span = why
                .relation
                .and_then(|relation| self.relation_span(id, relation))
                .or(self.analysis.name_span(id));
            let message = explanation(why, &self.analysis.scope(id).generators.names);
            let error = Diagnostic::new(code, span.unwrap_or_default(), message);
            return Ok(vec![error.for_values(&self.relation_values(id, why.relation))]);
        }
        let found = instance.convergence(self.budget)?;
        let report = Report {
            evaluator: self,
            id,
            instance,
            printer: Printer::new(self.analysis.scope(id), instance.field()),
        };
        // Without termination, critical pairs say little, and mending it may resolve them.
        let mut diagnostics = match &found.termination {
            _ if !found.upward.is_empty() => {
                let upward = found.upward.iter().take(MAX_UPWARD).map(|&rule| {
                    report
                        .upward(rule, &found.termination)
                        .for_values(&self.relation_values(id, Some(rule)))
                });
                return Ok(self.once_for_each_item(id, upward));
            }
            Termination::Loop { relations, steps } => {
                return Ok(vec![report.looping(relations, steps)]);
            }
            Termination::Endless { word, states } => {
                return Ok(vec![report.endless(word, *states)]);
            }
            Termination::Unknown => vec![report.termination_unknown()],
            Termination::Proved(_) => Vec::new(),
        };
        if let Confluence::Unresolved(pairs) = &found.confluence {
            let unresolved = pairs.iter().map(|pair| {
                report.unresolved(pair).for_values(
                    &self.relation_values(id, pair.sides[0].relation.or(pair.sides[1].relation)),
                )
            });
            diagnostics.splice(0..0, self.once_for_each_item(id, unresolved));
        }
        Ok(diagnostics)
    }

    /// Of the diagnostics at one relation with a `for`, only the first is kept.
    fn once_for_each_item(
        &self,
        id: Id,
        found: impl Iterator<Item = Diagnostic>,
    ) -> Vec<Diagnostic> {
        let items =
            self.analysis.presentation_syntax(id).into_iter().flat_map(|own| &own.relations.items);
        let mut is_reported: rustc_hash::FxHashMap<Span, bool> = items
            .filter(|item| matches!(item.kind, RelationKind::For(_)))
            .map(|item| (item.span, false))
            .collect();
        found
            .filter(|own| {
                is_reported.get_mut(&own.span).is_none_or(|seen| !std::mem::replace(seen, true))
            })
            .collect()
    }

    /// Why `convergent`, `confluent` or `terminating` is false, from what deciding it has found.
    pub(super) fn convergence_detail(
        &self,
        predicate: Builtin,
        instance: &Instance,
        home: Option<Id>,
    ) -> Option<String> {
        match instance.known_termination().filter(|_| predicate != Builtin::Confluent) {
            Some(Termination::Loop { .. }) => return Some("the rules loop".into()),
            Some(Termination::Endless { word, .. }) => {
                return self.printed(home, |printer| never_ends(printer, word)).ok();
            }
            _ if predicate == Builtin::Terminating => return None,
            _ => {}
        }
        let Confluence::Unresolved(pairs) = instance.critical_pairs(self.budget).ok()? else {
            return None;
        };
        self.printed(home, |printer| two_forms(printer, &pairs[0])).ok()
    }

    /// The written relation that gave the equation at this place of the presentation.
    pub fn relation_syntax(&self, id: Id, place: usize) -> Option<&parse::Relation> {
        let start = self.spelled_relation(id, place)?.span.start;
        let items = &self.analysis.presentation_syntax(id)?.relations.items;
        items.get(items.partition_point(|item| item.span.end <= start))
    }

    /// The values of a `for`'s indices in the equation at this place of the presentation.
    pub(super) fn relation_values(&self, id: Id, place: Option<usize>) -> String {
        let relation = place.and_then(|place| self.spelled_relation(id, place));
        self.analysis.values_within(id, relation.and_then(|relation| relation.indices))
    }

    fn spelled_relation(&self, id: Id, place: usize) -> Option<&crate::analysis::model::Relation> {
        let Body::Presentation { relations, .. } = &self.analysis.declaration(id)?.body else {
            return None;
        };
        relations.get(written_relation(relations, place)?)
    }

    pub fn relation_span(&self, id: Id, place: usize) -> Option<Span> {
        self.relation_syntax(id, place).map(|relation| relation.span)
    }
}

struct Report<'a> {
    evaluator: &'a Evaluator<'a>,
    id: Id,
    instance: &'a Instance,
    printer: Printer<'a>,
}

impl Report<'_> {
    fn name_span(&self) -> Span {
        self.evaluator.analysis.name_span(self.id).unwrap_or_default()
    }

    fn span(&self, relation: Option<usize>) -> Option<Span> {
        self.evaluator.relation_span(self.id, relation?)
    }

    fn upward(&self, relation: usize, termination: &Termination) -> Diagnostic {
        let stated = self.printer.ordering(self.instance.structure().ordering());
        let span = self.span(Some(relation)).unwrap_or_else(|| self.name_span());
        let mut error = Diagnostic::new(
            Code::NotDecreasing,
            span,
            format!("this rule does not go downward in the ordering `{}`", abridge(&stated)),
        );
        let Some(declaration) = self.evaluator.analysis.declaration_syntax(self.id) else {
            return error;
        };
        if let Some(clause) = &declaration.ordering {
            error = error.with_related(clause.span, "the ordering is stated here");
        }
        error = self.with_reversal(error, relation);
        if let Some(other) = termination.ordering() {
            let other = self.printer.ordering(other);
            error = error.with_note(format!("all rules go downward in `{}`", abridge(&other)));
            error = error.with_fix(
                format!("State the ordering `{}`", abridge(&other)),
                [layout::set_ordering(declaration, &other)],
            );
        }
        error
    }

    fn with_reversal(&self, error: Diagnostic, relation: usize) -> Diagnostic {
        let tree = &self.evaluator.analysis.tree;
        let (DeclaredAs::Rules { presentation, .. }, Some(syntax)) =
            (&self.instance.declared_as, self.evaluator.relation_syntax(self.id, relation))
        else {
            return error;
        };
        let (RelationKind::Rule(rule), written) = (&syntax.kind, &presentation.relations[relation])
        else {
            return error;
        };
        let Some(turned) = oriented(
            &written.left.minus(&written.right, self.printer.field),
            &presentation.ordering,
            self.printer.field,
        ) else {
            return error;
        };
        if written.left.terms()[0].0 == turned.lead {
            error
        } else if written.right.terms().len() == 1 {
            error.with_fix("Reverse the rule", layout::reverse_rule(tree, rule))
        } else {
            error.with_fix(
                "Reverse the rule",
                [parse::Edit::replace(syntax.span, self.printer.rule(&turned))],
            )
        }
    }

    fn looping(&self, relations: &[usize], steps: &[Polynomial]) -> Diagnostic {
        let span = self.span(relations.first().copied()).unwrap_or_else(|| self.name_span());
        let mut error = Diagnostic::new(
            Code::NotTerminating,
            span,
            format!("the rules loop: `{}`", abridge(&self.chain(steps.iter()))),
        );
        let mut rules = relations.to_vec();
        rules.sort_unstable();
        rules.dedup();
        for rule in rules {
            if let Some(span) = self.span(Some(rule)) {
                error = error.with_related(span, "this rule is in the loop");
            }
            error = self.with_reversal(error, rule);
        }
        error.with_note("the last step contains the first word again, so rewriting never ends")
    }

    fn endless(&self, word: &Monomial, states: usize) -> Diagnostic {
        Diagnostic::new(Code::NotTerminating, self.name_span(), never_ends(self.printer, word)).with_note(format!(
            "an automaton of {states} states accepts it, all that it rewrites to, and no normal word"
        ))
    }

    fn termination_unknown(&self) -> Diagnostic {
        let when = if self.evaluator.budget.check().is_err() { " in the time given" } else { "" };
        Diagnostic::new(
            Code::TerminationUnknown,
            self.name_span(),
            format!("neither a proof that these rules terminate nor a loop was found{when}"),
        )
        .with_note(
            "values use `shortlex`; state an ordering, or write equations, which claim nothing",
        )
    }

    fn unresolved(&self, pair: &CriticalPair) -> Diagnostic {
        let (code, what) = self.evaluator.analysis.scope(self.id).row().not_confluent;
        let spans = pair.sides.each_ref().map(|side| self.span(side.relation));
        let span = spans[0].or(spans[1]).unwrap_or_else(|| self.name_span());
        let mut error =
            Diagnostic::new(code, span, format!("{what}: {}", two_forms(self.printer, pair)));
        for (side, span) in pair.sides.iter().zip(spans) {
            let rule = abridge(&self.printer.rule(&side.rule));
            if let Some(span) = span {
                error = error.with_related(
                    span,
                    format!(
                        "this leads to `{}`",
                        abridge(&self.printer.polynomial(&side.normal_form))
                    ),
                );
            }
            let implied = if span.is_none() { "the implied " } else { "" };
            error = error.with_note(format!(
                "by {implied}`{rule}`: {}",
                abridge(&self.reduction(pair, side))
            ));
        }
        let remainder =
            pair.sides[0].normal_form.minus(&pair.sides[1].normal_form, self.printer.field);
        match code {
            Code::Degenerate => error.with_note(format!(
                "the remainder is `{}`",
                abridge(&self.printer.polynomial(&remainder))
            )),
            Code::NotConfluent => self.with_added_rule(error, &remainder),
            _ => error,
        }
    }

    fn with_added_rule(&self, error: Diagnostic, remainder: &Polynomial) -> Diagnostic {
        let analysis = self.evaluator.analysis;
        let rule = oriented(remainder, self.instance.structure().ordering(), self.printer.field);
        let Some((rule, syntax)) =
            rule.map(|rule| self.printer.rule(&rule)).zip(analysis.presentation_syntax(self.id))
        else {
            return error;
        };
        error.with_fix(
            format!("Add the rule `{}`", abridge(&rule)),
            layout::append_relations(&analysis.tree, syntax, &[rule]),
        )
    }

    fn reduction(&self, pair: &CriticalPair, side: &Reduction) -> String {
        let shown = self.chain([&pair.overlap.clone().into()].into_iter().chain(&side.steps));
        if side.is_whole() {
            shown
        } else {
            format!("{shown} -> … -> {}", self.printer.polynomial(&side.normal_form))
        }
    }

    fn chain<'p>(&self, steps: impl Iterator<Item = &'p Polynomial>) -> String {
        steps.map(|step| self.printer.polynomial(step)).collect::<Vec<_>>().join(" -> ")
    }
}

fn never_ends(printer: Printer, word: &Monomial) -> String {
    format!("rewriting `{}` never ends", abridge(&printer.word(word)))
}

fn two_forms(printer: Printer, pair: &CriticalPair) -> String {
    let [one, other] =
        pair.sides.each_ref().map(|side| abridge(&printer.polynomial(&side.normal_form)));
    format!("`{}` reduces to both `{one}` and `{other}`", abridge(&printer.word(&pair.overlap)))
}

/// The rule that says that a polynomial is 0, or `None` if it is 0 already.
pub fn oriented(
    polynomial: &Polynomial,
    ordering: &Ordering,
    field: &Coefficients,
) -> Option<Rule> {
    let encoded =
        polynomial.terms().iter().map(|term| Some((ordering.encode(&term.0).ok()?, term.clone())));
    let mut terms = encoded.collect::<Option<Vec<_>>>()?;
    terms.compact_sort_by(|(u, _), (v, _)| ordering.compare(v, u));
    let mut terms = terms.into_iter().map(|(_, term)| term);
    let (lead, coefficient) = terms.next()?;
    let tail = Sum::from_distinct(terms.collect())
        .scaled(&field.negate(&field.invert(&coefficient)?), field);
    Some(Rule { lead, tail })
}
