//! Hover on a map: its kernel and its image.

use super::{Describer, SLOW_HOVER_TIME};
use crate::algebra::presentation::Kind;
use crate::analysis::model::Id;
use crate::analysis::print::{self, abridge};
use crate::analysis::{Evaluated, Evaluator, Map, SubgroupValue, Value};

impl Describer<'_> {
    pub(super) fn map(&mut self, map: &Map, from: Id, to: Id) -> Evaluated<()> {
        let (evaluator, analysis) = (self.evaluator, self.evaluator.analysis);
        let (source, target) = (analysis.scope(from), analysis.scope(to));
        // A question that stays open must leave time for the next.
        let moment = || self.snapshot.brief_budget(SLOW_HOVER_TIME / 2);
        let mut facts =
            vec![format!("**homomorphism** from `{}` to `{}`", source.name, target.name)];
        let answers = [
            ("injective", map.is_injective(&moment())),
            ("surjective", map.is_surjective(&moment())),
        ];
        for (property, answer) in answers {
            facts.extend(
                answer.map(|holds| format!("{}{property}", if holds { "" } else { "not " })),
            );
        }
        self.page.paragraph(facts.join(" · "));
        let kernel = matches!(source.kind(), Kind::Group | Kind::Algebra)
            .then(|| Evaluator { budget: &moment(), ..evaluator }.kernel(map));
        if source.kind() == Kind::Group {
            if let Some(Ok(Value::Subgroup(kernel))) = &kernel {
                self.part_of_map("Kernel", kernel, from);
            }
            self.part_of_map(
                "Image",
                &*evaluator.subgroup(&map.target, &map.homomorphism()?.images)?,
                to,
            );
        }
        if let Some(Value::Submodule(ideal)) = kernel.transpose()? {
            self.page.paragraph("**Kernel**");
            self.page.code([evaluator.show_module(&ideal, Some(from))?.to_string()]);
        }
        Ok(())
    }

    fn part_of_map(&mut self, title: &str, subgroup: &SubgroupValue, home: Id) {
        let moment = || self.snapshot.brief_budget(SLOW_HOVER_TIME / 4);
        let mut facts = vec![format!("**{title}**")];
        let figures = [
            ("index", subgroup.engine.index(&moment())),
            ("size", subgroup.engine.size(&moment())),
        ];
        for (noun, figure) in figures {
            facts.extend(figure.map(|figure| format!("{noun} {}", abridge(&print::size(&figure)))));
        }
        let shown = subgroup
            .generators(&moment())
            .ok()
            .and_then(|words| self.evaluator.show_subgroup(words, Some(home)).ok());
        self.page.paragraph(facts.join(" · "));
        self.page.code(shown.map(|source| source.to_string()));
    }
}
