//! What a panel shows for the place of the cursor: the statement there, and its structure.
//!
//! Verdicts are those of the background, and descriptions those of hover, uncut. So like hover
//! it never waits for long work.

mod blocks;
mod overlaps;
mod tally;
mod text;

use std::time::Duration;

use serde::Serialize;

use super::Snapshot;
use super::annotations::{cut, row_line};
use super::hover::{Extent, Hover};
use crate::algebra::work::tuning::editor::SERIES_TIME;
use crate::analysis::model::{Id, Meaning, Occurrence, Symbol, Type};
use crate::analysis::{Diagnostic, Status, print};
use crate::parse::StatementKind;
pub use blocks::{Block, Drawing, pieces};
use blocks::{Readiness, Style};

/// The characters of a statement that make its title.
const TITLE_LENGTH: usize = 160;

/// The characters of a value that are shown at first. Each "Show more" gives ten times as many.
const VALUE_LENGTH: usize = 100_000;

/// A series with more characters is left to `eval series(…)`.
const SERIES_LENGTH: usize = 400;

#[derive(Default)]
pub struct Info {
    pub sections: Vec<Section>,
    /// The start of a statement whose budget has run out, for [`Snapshot::keep_going`].
    pub keep_going: Option<u32>,
    /// Whether something was left out that "Show more" would show.
    pub is_cut: bool,
}

#[derive(Serialize)]
pub struct Section {
    title: String,
    /// `None` for a value or a structure that is done.
    state: Option<&'static str>,
    blocks: Vec<Block>,
}

/// Gathers the descriptions of one page.
struct Lists {
    extent: Extent,
    is_cut: bool,
}

impl Lists {
    fn blocks(&mut self, hover: impl FnOnce(Extent) -> Option<Hover>) -> Vec<Block> {
        let Some(hover) = hover(self.extent) else { return Vec::new() };
        self.is_cut |= hover.is_cut && self.extent != Extent::Full;
        blocks::of_markdown(&hover.markdown)
    }
}

impl Snapshot {
    /// Between statements it is about the one before. `more` counts the user's "Show more".
    pub fn info(&self, offset: u32, more: u32) -> Info {
        if self.analysis.is_sketch {
            return self.whole().info(offset, more);
        }
        let mut info = Info::default();
        let statements = &self.analysis.tree.statements;
        if statements.is_empty() {
            return info;
        }
        let id = statements.partition_point(|own| own.span.start <= offset).saturating_sub(1);
        let home = self.structure_at(id, offset);
        let extent = if more == 0 { Extent::Panel } else { Extent::Full };
        let lists = &mut Lists { extent, is_cut: false };
        if home != Some(id) {
            let mut section = self.statement_section(id, lists);
            let room = VALUE_LENGTH.saturating_mul(10_usize.saturating_pow(more));
            info.is_cut = self.add_value(id, room, &mut section.blocks);
            info.sections.push(section);
        }
        info.sections.extend(self.term_section(id, offset, lists));
        info.sections.extend(home.map(|home| self.structure_section(home, id, offset, lists)));
        info.is_cut |= lists.is_cut;
        let mut shown = [id].into_iter().chain(home);
        info.keep_going = shown.find(|&id| self.has_run_out(id)).map(|id| self.span(id).start);
        info
    }

    /// The structure that is declared here, or else the first that is named, or the current one.
    fn structure_at(&self, id: Id, offset: u32) -> Option<Id> {
        let (analysis, span) = (&self.analysis, self.span(id));
        // A `use` needs something only if it names an instance, which comes after its family.
        if let (Some(Meaning::Use), Some(&instance)) =
            (analysis.meaning(id), analysis.statements[id].needs.last())
        {
            return Some(instance);
        }
        let home_of = |occurrence: &Occurrence| match occurrence.symbol {
            Symbol::Defined(named) if analysis.declaration_syntax(named).is_some() => Some(named),
            Symbol::Defined(named) => match analysis.meaning(named)? {
                Meaning::Let(term) => term.of_type.home(),
                _ => None,
            },
            _ => None,
        };
        let first = analysis.occurrences.partition_point(|own| own.span.start < span.start);
        let mut named =
            analysis.occurrences[first..].iter().take_while(|own| own.span.end <= span.end);
        let is_structure = |home: &Id| !analysis.is_family(*home);
        let pointed_at = self.occurrence_at(offset).and_then(home_of).filter(is_structure);
        let home = pointed_at.or_else(|| named.find_map(home_of));
        let is_declaration = analysis.declaration_syntax(id).is_some();
        home.or(if is_declaration { Some(id) } else { analysis.statements[id].current })
            .filter(is_structure)
    }

    fn section(&self, id: Id, blocks: Vec<Block>) -> Section {
        let state = match self.status(id) {
            Some(Status::Done) if self.has_summary(id) && self.summary(id).is_none() => {
                Some("running")
            }
            Some(Status::Done) => None,
            Some(status) => Some(status.name()),
            None => Some("running"),
        };
        Section { title: cut(&self.analysis.source(self.span(id)), TITLE_LENGTH), state, blocks }
    }

    fn statement_section(&self, id: Id, lists: &mut Lists) -> Section {
        let mut blocks = Vec::new();
        if self.analysis.is_family(id) {
            blocks.push(Block::sentence(&self.family_headline(id)));
        }
        blocks.extend(self.findings(id).iter().flat_map(told));
        blocks.extend(self.reason(id).as_deref().map(Block::sentence));
        if let (Some(Meaning::Let(_)), Some(name)) =
            (self.analysis.meaning(id), self.analysis.name_span(id))
        {
            blocks.extend(lists.blocks(|extent| self.hover_to(extent, name.start)));
        }
        if blocks.is_empty() && self.status(id) == Some(Status::Error) {
            blocks.extend(self.describe(self.span(id).start).as_deref().map(Block::sentence));
        }
        self.section(id, blocks)
    }

    /// Adds what an `eval` has found so far, and says whether that had to be cut.
    fn add_value(&self, id: Id, room: usize, blocks: &mut Vec<Block>) -> bool {
        if !matches!(self.analysis.syntax(id).kind, StatementKind::Eval(_)) {
            return false;
        }
        let judged = self.judged(id);
        let (rows, gap) = match &judged {
            Some(judged) => (judged.verdict.rows.clone(), "?"),
            None => {
                let budget = self.brief_budget(Duration::ZERO);
                (self.evaluator(&budget).rows_so_far(id, room), "…")
            }
        };
        let table = rows.iter().map(|row| row_line(row, gap)).collect::<Vec<_>>().join("\n");
        let verdict = judged.as_ref().map(|judged| &judged.verdict).filter(|_| rows.is_empty());
        let value = verdict.and_then(|verdict| verdict.value.as_deref()).unwrap_or(&table);
        if verdict.is_some_and(|verdict| verdict.is_only_reduced) {
            blocks.push(Block::sentence("This is reduced, but perhaps not the normal form:"));
        }
        let shown = cut(value, room);
        if !shown.is_empty() {
            blocks.push(Block::Code { lines: shown.lines().map(String::from).collect() });
        }
        shown != value
    }

    /// The rest of a hover that was cut, unless another section has it.
    fn term_section(&self, id: Id, offset: u32, lists: &mut Lists) -> Option<Section> {
        let is_structure = self.occurrence_at(offset).is_some_and(|own| {
            matches!(own.symbol, Symbol::Defined(named) if self.analysis.declaration(named).is_some())
        });
        let name = self.analysis.name_span(id).filter(|_| !self.analysis.is_family(id));
        let head = name.map(|name| self.span(id).start..=name.end);
        if is_structure || head.is_some_and(|head| head.contains(&offset)) {
            return None;
        }
        let span = self.hover(offset).filter(|hover| hover.is_cut)?.span;
        let is_value = matches!(self.analysis.meaning(id), Some(Meaning::Eval(term))
            if term.span == span && !matches!(term.of_type, Type::Element(..)))
            && self.status(id) == Some(Status::Done);
        if is_value {
            return None;
        }
        let title = cut(&self.analysis.source(span), TITLE_LENGTH);
        Some(Section {
            title,
            state: None,
            blocks: lists.blocks(|extent| self.hover_to(extent, offset)),
        })
    }

    /// What is wrong comes after the summary, and the pictures before the lists.
    fn structure_section(&self, home: Id, id: Id, offset: u32, lists: &mut Lists) -> Section {
        let mut blocks = lists.blocks(|extent| self.structure_hover(extent, home));
        let is_list = |block: &Block| match block {
            Block::Text { pieces } => pieces.first().is_some_and(|own| own.style == Style::Strong),
            _ => true,
        };
        let after_summary = blocks.len().min(1);
        let first_list = blocks.iter().skip(1).position(is_list).map_or(blocks.len(), |at| at + 1);
        blocks.splice(
            first_list..first_list,
            self.series(home).into_iter().chain(self.pictures(home)),
        );
        let overlaps = self.overlaps(home, id, offset);
        if self.analysis.origin(home) != home {
            blocks.splice(after_summary..after_summary, overlaps);
            let scope = self.analysis.statements[home].scope.as_ref();
            let title = scope.map(|scope| scope.name.clone()).unwrap_or_default();
            return Section { title, state: None, blocks };
        }
        let mut findings = self.findings(home);
        if !overlaps.is_empty() {
            findings.retain(|own| own.code != self.analysis.scope(home).row().not_confluent.0);
        }
        blocks.splice(after_summary..after_summary, findings.iter().flat_map(told).chain(overlaps));
        self.section(home, blocks)
    }

    /// The growth series. An automatic group is skipped: only there does the hover show it already.
    fn series(&self, home: Id) -> Option<Block> {
        self.summary(home).filter(|own| own.basis.is_some() && own.automatic.is_none())?;
        let budget = self.brief_budget(SERIES_TIME);
        let evaluator = self.evaluator(&budget);
        let series = evaluator.instance(home).ok()?.structure().series(&budget).ok()?;
        let series = cut(&print::series(&series.to_scalar()), SERIES_LENGTH);
        Some(Block::sentence(&format!("Growth series `{series}`")))
    }

    /// Only a structure with a name of its own is drawn.
    fn pictures(&self, home: Id) -> Option<Block> {
        let statement = &self.analysis.statements[home];
        let scope = statement.scope.as_ref().filter(|_| self.analysis.origin(home) == home)?;
        let summary = self.summary(home);
        let is_automatic = summary.as_ref().is_some_and(|own| own.automatic.is_some());
        let drawings = [
            (!scope.is_ring()).then_some(Drawing::Cayley),
            Some(Drawing::Growth),
            is_automatic.then_some(Drawing::Acceptor),
        ];
        Some(Block::Pictures {
            name: scope.name.clone(),
            key: format!("{:x}", statement.fingerprint),
            drawings: drawings.into_iter().flatten().collect(),
            state: match summary {
                _ if self.status(home) == Some(Status::Error) => Readiness::Broken,
                Some(summary) if summary.lacks_normal_forms() => Readiness::Slow,
                Some(_) => Readiness::Ready,
                None => Readiness::Running,
            },
        })
    }

    fn findings(&self, id: Id) -> Vec<Diagnostic> {
        let written =
            self.analysis.diagnostics.iter().filter(|own| self.span(id).touches(own.span.start));
        written.cloned().chain(self.computed_diagnostics(id)).collect()
    }

    fn has_run_out(&self, id: Id) -> bool {
        self.analysis.origin(id) == id
            && (self.judged(id).is_some_and(|judged| judged.verdict.exhausted.is_some())
                || self.summary(id).is_some_and(|summary| summary.is_exhausted))
    }
}

fn told(finding: &Diagnostic) -> impl Iterator<Item = Block> {
    [&finding.message].into_iter().chain(&finding.notes).map(|line| Block::sentence(line))
}
