//! Shows why a claim holds or fails, as statements to put before it.

use std::time::Duration;

use super::witness::Question;
use super::{Author, home_of_equations};
use crate::algebra::structure::Shape;
use crate::algebra::work::tuning::derivations::witness_time;
use crate::analysis::model::{Body, Claim, ClaimKind, Id, Meaning, Term, Type};
use crate::analysis::{Analysis, Evaluated, Evaluator, layout};
use crate::parse::{Edit, Span};

/// What can be shown for a claim.
#[derive(Clone, Copy)]
pub enum Support<'a> {
    Derivation(&'a Claim),
    Lift {
        member: &'a Term,
        container: &'a Term,
    },
    Quotient(Question<'a>),
    /// A derivation for each of these instances of a claim over a range.
    Each(&'a [Id]),
}

impl Analysis {
    /// What can be shown for a statement if it holds, or if it fails; and in which structure.
    pub fn support(&self, id: Id, holds: bool) -> Option<(Support<'_>, Id)> {
        let claim = match self.meaning(id)? {
            Meaning::Assert(claim) => claim,
            Meaning::Instances(instances) if holds => {
                let (first, home) = self.support(*instances.first()?, true)?;
                return matches!(first, Support::Derivation(_))
                    .then_some((Support::Each(instances), home));
            }
            _ => return None,
        };
        let truth = holds != claim.negated;
        match &claim.kind {
            ClaimKind::Equal { subject, expected, .. } => {
                let is_special =
                    |side| self.unfolded(side).is_one_of_many() || side.of_type == Type::Nothing;
                if is_special(subject) || is_special(expected) {
                    return None;
                } else if let Some(home) = home_of_equations(claim).filter(|_| truth) {
                    return Some((Support::Derivation(claim), home));
                }
            }
            ClaimKind::In { member, container } if truth => {
                let is_subgroup = matches!(container.of_type, Type::Subgroup(_));
                let home = container.of_type.home();
                let home =
                    home.filter(|_| is_subgroup || self.generator_terms(container).is_some());
                return Some((Support::Lift { member, container }, home?));
            }
            _ => {}
        }
        let (question, home) = Question::of(claim, truth)?;
        // A structure given by values is its own witness. In an algebra, a quotient is sought only
        // to tell two elements apart.
        let body = &self.declaration(self.scope(home).original)?.body;
        let is_shown = !self.scope(home).is_ring()
            || matches!(claim.kind, ClaimKind::Equal { common: Type::Element(_, Shape::Ring), .. });
        (matches!(body, Body::Presentation { .. }) && is_shown)
            .then_some((Support::Quotient(question), home))
    }
}

impl Author {
    /// The insertion before a claim. `None` if the text shows it already. `time` is what the
    /// evaluator's budget started with.
    pub fn why(
        &mut self,
        evaluator: &Evaluator,
        id: Id,
        support: (Support, Id),
        time: Duration,
    ) -> Evaluated<Option<Edit>> {
        let kept = self.mark();
        let statements = self.statements(evaluator, id, support, time);
        let statements = statements.inspect_err(|_| self.forget_since(&kept))?;
        Ok((!statements.is_empty())
            .then(|| insert_before(evaluator.analysis, id, &statements.join("\n"))))
    }

    /// The statements that show the claim. After them, the current structure is what it was.
    fn statements(
        &mut self,
        evaluator: &Evaluator,
        id: Id,
        (support, home): (Support, Id),
        time: Duration,
    ) -> Evaluated<Vec<String>> {
        let analysis = evaluator.analysis;
        let brief = Evaluator { budget: &evaluator.budget.slice(witness_time(time)), ..*evaluator };
        let mut statements = match support {
            Support::Derivation(claim) => self.lemmas(evaluator, id, claim, home)?,
            Support::Lift { member, container } => vec![brief.lift_claim(member, container)?],
            Support::Quotient(question) => self.quotient(&brief, question, home)?,
            Support::Each(instances) => {
                let supported =
                    instances.iter().filter_map(|&id| Some((id, analysis.support(id, true)?)));
                let each =
                    supported.map(|(id, support)| self.statements(evaluator, id, support, time));
                let mut all = each.collect::<Evaluated<Vec<_>>>()?.concat();
                // Of two `use` lines in a row, only the second counts.
                all.reverse();
                all.dedup_by(|one, other| one.starts_with("use ") && other.starts_with("use "));
                all.reverse();
                return Ok(all);
            }
        };
        let (current, declares) =
            (analysis.statements[id].current, matches!(support, Support::Quotient(_)));
        let make_current = |id| format!("use {}", analysis.scope(id).name);
        if !statements.is_empty() && (current != Some(home) || declares) {
            statements.splice(..0, (!declares).then(|| make_current(home)));
            statements.extend(current.map(make_current));
        }
        Ok(statements)
    }
}

/// Puts lines before the one on which a statement starts.
pub fn insert_before(analysis: &Analysis, id: Id, lines: &str) -> Edit {
    let tree = &analysis.tree;
    let start = layout::line_start(tree, tree.statements[id].span.start);
    layout::replace(tree, Span::at(start), &format!("{lines}\n"))
}
