//! Hover on rules: why they terminate, or how they go on for ever.

use super::{Extent, Hover, Page, SLOW_HOVER_TIME};
use crate::algebra::convergence::{Removal, Termination, TerminationProof};
use crate::analysis::Instance;
use crate::analysis::model::Id;
use crate::analysis::print::{Printer, counted};
use crate::ide::Snapshot;
use crate::parse::RelationKind;

const REMOVALS_SHOWN: usize = 4;
const RULES_SHOWN: usize = 3;
const STEPS_SHOWN: usize = 6;

impl Snapshot {
    /// On the arrow of a rule in a declaration.
    pub(super) fn arrow_hover(&self, extent: Extent, id: Id, offset: u32) -> Option<Hover> {
        let relations = &self.analysis.presentation_syntax(id)?.relations.items;
        let span = relations.iter().find_map(|relation| match &relation.kind {
            RelationKind::Rule(rule) => {
                Some(rule.arrow).filter(|arrow| arrow.range().contains(&(offset as usize)))
            }
            _ => None,
        })?;
        let instance = self.evaluator(&self.brief_budget(SLOW_HOVER_TIME)).instance(id).ok()?;
        let printer = Printer::new(self.analysis.scope(id), instance.field());
        let mut page = Page::new(extent);
        match instance.known_termination().and_then(Termination::ordering) {
            Some(ordering) => page.paragraph(format!(
                "**The rules terminate**: each goes downward in `{}`.",
                page.shortened(&printer.ordering(ordering))
            )),
            None => explain(&mut page, &instance, printer),
        }
        page.finish(span)
    }
}

/// What the provers have found, if anything. An ordering is left to the caller.
pub(super) fn explain(page: &mut Page, instance: &Instance, printer: Printer) {
    match instance.known_termination() {
        Some(Termination::Proved(TerminationProof::Removals(removals))) => {
            page.paragraph("**The rules terminate.** Each step removes some, until none is left:");
            let shown = removals.iter().take(page.room(REMOVALS_SHOWN)).zip(1..);
            let mut lines: Vec<_> = shown
                .map(|(step, place)| format!("{place}. {}", line(page, step, printer)))
                .collect();
            if removals.len() > lines.len() {
                page.mark_cut();
                lines.push(format!(
                    "\n… and {}",
                    counted(removals.len() - lines.len(), "more step")
                ));
            }
            page.paragraph(lines.join("\n"));
        }
        Some(Termination::Loop { steps, .. }) => {
            page.paragraph(format!(
                "**The rules loop.** After {} the first word occurs again:",
                counted(steps.len() - 1, "step")
            ));
            let step = |place: usize| format!("-> {}", printer.polynomial(&steps[place]));
            let (mut lines, last) = (vec![printer.polynomial(&steps[0])], steps.len() - 1);
            let room = page.room(STEPS_SHOWN);
            lines.extend((1..last.min(room)).map(step));
            if last > room {
                page.mark_cut();
                lines.push(format!("# … {}", counted(last - room, "more step")));
            }
            page.code(lines.into_iter().chain([step(last)]));
        }
        Some(Termination::Endless { word, states }) => page.paragraph(format!(
            "**The rules do not terminate.** Rewriting `{}` never ends: an automaton of {states} \
             states accepts it, all that it rewrites to, and no normal word.",
            page.shortened(&printer.word(word))
        )),
        _ => {}
    }
}

fn line(page: &Page, Removal { method, weights, rules }: &Removal, printer: Printer) -> String {
    let room = page.room(RULES_SHOWN);
    let code = |rule| format!("`{}`", page.shortened(&printer.rule(rule)));
    let mut text = rules.iter().take(room).map(code).collect::<Vec<_>>().join(", ");
    if rules.len() > room {
        page.mark_cut();
        text += &format!(" and {} more", rules.len() - room);
    }
    text += &format!(", by {method}");
    if !weights.is_empty() {
        let weights =
            weights.iter().map(|(letter, weight)| format!("{}: {weight}", printer.word(letter)));
        text += &format!(" `{}`", page.shortened(&weights.collect::<Vec<_>>().join(", ")));
    }
    text
}
