//! The critical pairs of a structure that do not resolve.

use super::blocks::{Block, Side};
use crate::algebra::convergence::{Confluence, CriticalPair, Reduction};
use crate::algebra::work::tuning::editor::OVERLAPS_TIME;
use crate::analysis::model::{Id, Meaning, Node};
use crate::analysis::print::Printer;
use crate::analysis::{Builtin, Status};
use crate::ide::Snapshot;

impl Snapshot {
    /// The unresolved critical pairs, if they make the declaration `home` or the claim `id` fail.
    /// If the cursor is on a rule that is part of some pairs, only those are shown.
    pub(super) fn overlaps(&self, home: Id, id: Id, offset: u32) -> Vec<Block> {
        let Some(scope) = &self.analysis.statements[home].scope else { return Vec::new() };
        let (code, _) = scope.row().not_confluent;
        let is_reported = self.computed_diagnostics(home).iter().any(|own| own.code == code);
        if !is_reported && !self.is_failed_confluence(id) {
            return Vec::new();
        }
        let budget = self.brief_budget(OVERLAPS_TIME);
        let evaluator = self.evaluator(&budget);
        let Ok(instance) = evaluator.instance(home) else { return Vec::new() };
        let Ok(Confluence::Unresolved(pairs)) = instance.critical_pairs(&budget) else {
            return Vec::new();
        };
        let is_here = |pair: &&CriticalPair| {
            let relations = pair.sides.iter().filter_map(|side| side.relation);
            relations
                .filter_map(|place| evaluator.relation_span(home, place))
                .any(|span| span.touches(offset))
        };
        let shows_all = !pairs.iter().any(|pair| is_here(&pair));
        let printer = Printer::new(scope, instance.field());
        let diagram = |pair: &CriticalPair| Block::Overlap {
            word: printer.word(&pair.overlap),
            sides: pair.sides.each_ref().map(|reduction| side(reduction, printer)),
        };
        let diagrams = pairs.iter().filter(|pair| shows_all || is_here(pair)).map(diagram);
        let caption = Block::sentence("Each of these overlaps has two normal forms:");
        [caption].into_iter().chain(diagrams).collect()
    }

    fn is_failed_confluence(&self, id: Id) -> bool {
        let terms = self.analysis.meaning(id).map(Meaning::terms).unwrap_or_default();
        self.status(id) == Some(Status::Fails)
            && terms.iter().any(|term| {
                matches!(term.node, Node::Call(Builtin::Confluent | Builtin::Convergent, _))
            })
    }
}

fn side(reduction: &Reduction, printer: Printer) -> Side {
    let Reduction { rule, steps, normal_form, .. } = reduction;
    let mut lines: Vec<String> = steps.iter().map(|step| printer.polynomial(step)).collect();
    if !reduction.is_whole() {
        lines.extend(["…".into(), printer.polynomial(normal_form)]);
    }
    Side { rule: printer.rule(rule), steps: lines }
}
