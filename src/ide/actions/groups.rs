//! Actions on groups and subgroups. What they insert stays checked, as maps and claims.

use super::insertion::Lines;
use super::subject::is_subgroup;
use super::{ActionOutcome, Run, Task, applicable};
use crate::algebra::element::Monomial;
use crate::algebra::groups::LowIndexSubgroups;
use crate::algebra::presentation::Kind;
use crate::algebra::structure::Size;
use crate::algebra::work::tuning::groups::LISTING_TIME;
use crate::analysis::model::{Id, Node, Term, Type, numbered_name};
use crate::analysis::print::{INDENT, LINE_WIDTH, Printer, Source, fill};
use crate::analysis::{Builtin, Evaluated, Reading, Stop, Value};
use crate::ide::Snapshot;
use crate::parse::Span;

/// The index grows up to this bound, for as long as the subgroups are this few.
const MOST_INDEX: usize = 12;
const MOST_SUBGROUPS: usize = 40;

fn compares_groups(term: &Term) -> bool {
    let is_named = |group: &Term| {
        matches!((group.of_type, &group.node), (Type::Structure(_), Node::Defined { .. }))
    };
    matches!(&term.node, Node::Call(Builtin::Isomorphic | Builtin::Isomorphism, pair) if pair.iter().all(is_named))
}

impl Snapshot {
    /// The titles and tasks that apply at a place.
    pub(super) fn group_tasks(&self, id: Id, range: Span) -> Vec<(&'static str, Task)> {
        let is_group = self.analysis.declaration(id).is_some()
            && self.analysis.scope(id).kind() == Kind::Group;
        let has_relations = self
            .analysis
            .presentation_syntax(id)
            .is_some_and(|own| !own.relations.items.is_empty());
        let simplify =
            if has_relations { "Simplify the presentation" } else { "Find a short presentation" };
        let is_free = self.analysis.presentation_syntax(id).is_some_and(|own| {
            !has_relations && own.generators.items.iter().all(|generator| generator.value.is_none())
        });
        let offers = [
            (is_group && !is_free, simplify, Task::Simplify),
            (is_group, "List the subgroups of low index", Task::LowIndex),
            (
                !is_group && self.subject(id, range, is_subgroup).is_some(),
                "Present this subgroup",
                Task::PresentSubgroup,
            ),
            (
                self.subject(id, range, compares_groups).is_some(),
                "Find an isomorphism",
                Task::Isomorphism,
            ),
        ];
        offers.into_iter().filter(|offer| offer.0).map(|(_, title, task)| (title, task)).collect()
    }
}

impl Run<'_> {
    fn names_in(&self, home: Id, generators: usize) -> Vec<String> {
        (0..generators)
            .map(|place| self.evaluator.analysis.scope(home).generators.name(place))
            .collect()
    }

    pub(super) fn simplify(&self) -> Evaluated<ActionOutcome> {
        let (name, budget) = (self.name()?, self.evaluator.budget);
        let instance = self.evaluator.instance(self.id)?;
        let group = instance.group()?;
        let simplified = group.simplified(budget)?;
        let length = |relators: &[Monomial]| relators.iter().map(Monomial::length).sum::<usize>();
        let is_written = self.evaluator.presentation(self.id)?.is_some();
        if is_written
            && simplified.kept.len() == group.generators()
            && length(&simplified.relators) >= length(group.relators(budget)?)
        {
            return Err(Stop::invalid("no Tietze transformation was found that shortens it").into());
        }
        let old = self.names_in(self.id, group.generators());
        let new: Vec<String> = simplified.kept.iter().map(|&place| old[place].clone()).collect();
        let short = self.fresh_name(&format!("{name}_short"));
        let [forth, back] = ["to", "from"].map(|way| self.fresh_name(&format!("{way}_{short}")));
        let kept: Vec<_> =
            simplified.kept.iter().map(|&place| Monomial::power_of(place, 1)).collect();
        let mut lines = vec![
            declaration(&short, &new, &simplified.relators),
            map(&forth, (name, &old), (&short, &new), &simplified.images(budget)?),
            map(&back, (&short, &new), (name, &old), &kept),
        ];
        // On the generators that stay, the maps are plainly inverse.
        let gone = old.iter().filter(|own| !new.contains(own));
        lines.extend(gone.map(|own| format!("assert {back}({forth}({own})) = {own}")));
        Ok(self.insert(&Lines { home: self.id, text: lines.join("\n"), declares: true }))
    }

    pub(super) fn present_subgroup(&self) -> Evaluated<ActionOutcome> {
        let (evaluator, budget) = (self.evaluator, self.evaluator.budget);
        let term = applicable(self.snapshot.subject(self.id, self.span, is_subgroup))?;
        let (subgroup, home) = (
            evaluator.value(term, Reading::InStructure)?.into_subgroup()?,
            applicable(term.of_type.home())?,
        );
        let whole = evaluator.instance(home)?;
        subgroup.expect_inside(&whole)?;
        let own = subgroup.engine.as_group(budget)?;
        let (simplified, embedding) = (own.simplified(budget)?, subgroup.engine.embedding(budget)?);
        let images: Vec<_> =
            simplified.kept.iter().map(|&place| embedding[place].clone()).collect();
        let (new, old): (Vec<_>, _) = (
            (0..images.len()).map(numbered_name).collect(),
            self.names_in(home, whole.group()?.generators()),
        );
        let (outer, written) = (&evaluator.analysis.scope(home).name, self.spelled(term));
        let name = self.fresh_name(
            &format!("{outer}_sub").replace(|own: char| !own.is_alphanumeric() && own != '_', ""),
        );
        let inclusion = self.fresh_name(&format!("from_{name}"));
        let mut lines = vec![
            declaration(&name, &new, &simplified.relators),
            map(&inclusion, (&name, &new), (outer, &old), &images),
            format!("use {outer}\nassert image({inclusion}) = {written}"),
        ];
        if matches!(own.size(&budget.slice(LISTING_TIME)), Ok(Size::Finite(_))) {
            lines.push(format!("assert injective({inclusion})"));
        }
        Ok(self.insert(&Lines::new(home, lines.join("\n"))))
    }

    pub(super) fn isomorphism(&self) -> Evaluated<ActionOutcome> {
        let (evaluator, term) = (
            self.evaluator,
            applicable(self.snapshot.subject(self.id, self.span, compares_groups))?,
        );
        let Node::Call(_, pair) = &term.node else { return applicable(None) };
        let (from, to) = (applicable(pair[0].of_type.home())?, applicable(pair[1].of_type.home())?);
        let structure =
            |term| evaluator.value(term, Reading::InStructure).and_then(Value::into_structure);
        let (source, target) = (structure(&pair[0])?, structure(&pair[1])?);
        let (source, target) = (source.group()?, target.group()?);
        let [one, other] = [0, 1].map(|place| evaluator.analysis.source(pair[place].span));
        let text = match source.isomorphism(target, evaluator.budget)? {
            None => format!("assert isomorphism({one}, {other}) = none"),
            Some(images) => {
                let (name, old, new) = (
                    self.fresh_name("iso"),
                    self.names_in(from, source.generators()),
                    self.names_in(to, target.generators()),
                );
                format!(
                    "{}\nassert bijective({name})",
                    map(&name, (&one, &old), (&other, &new), &images)
                )
            }
        };
        Ok(self.insert(&Lines::new(self.current().unwrap_or(from), text)))
    }

    pub(super) fn low_index(&self) -> Evaluated<ActionOutcome> {
        let (evaluator, budget) = (self.evaluator, self.evaluator.budget);
        let whole = std::sync::Arc::new(evaluator.instance(self.id)?.group()?.whole()?);
        let (mut index, mut found) = (2, LowIndexSubgroups::new(whole.clone(), 2, budget)?);
        while index < MOST_INDEX
            && found.count() <= MOST_SUBGROUPS
            && let Ok(more) =
                LowIndexSubgroups::new(whole.clone(), index + 1, &budget.slice(LISTING_TIME))
            && more.count() <= MOST_SUBGROUPS
        {
            (index, found) = (index + 1, more);
        }
        let mut lines = vec![format!("assert subgroups({}, {index}) = {{", self.name()?)];
        for place in 0..found.count() {
            let (index, words) = found.get(place, budget)?;
            lines.push(format!(
                "{INDENT}{}  # index {index}",
                evaluator.show_subgroup(&words, Some(self.id))?
            ));
        }
        Ok(self.insert(&Lines::new(self.id, lines.join("\n") + "\n}")))
    }
}

fn declaration(name: &str, names: &[String], relators: &[Monomial]) -> String {
    let printer = Printer { names, ..Printer::NAMELESS };
    let items: Vec<String> = relators.iter().map(|relator| printer.relator(relator)).collect();
    let start = format!("group {name} = < {}", names.join(", "));
    match format!("{start} | {} >", items.join(", ")) {
        _ if items.is_empty() => format!("{} >", start.trim_end()),
        line if line.chars().count() <= LINE_WIDTH => line,
        _ => format!("{start} |\n{}\n>", fill(&items, INDENT)),
    }
}

/// A `map` statement. `source` and `target` are each a name and the names of its generators.
fn map(
    name: &str,
    source: (&str, &[String]),
    target: (&str, &[String]),
    images: &[Monomial],
) -> String {
    let printer = Printer { names: target.1, ..Printer::NAMELESS };
    let items =
        source.1.iter().zip(images).map(|(own, image)| format!("{own} -> {}", printer.word(image)));
    let start = format!("map {name}: {} -> {} = ", source.0, target.0);
    format!("{start}{}", Source::Set(items.collect()).wrapped(start.chars().count()))
}
