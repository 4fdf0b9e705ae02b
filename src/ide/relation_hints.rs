//! Hints at relations that are true but probably not meant, with their fixes.

use super::Snapshot;
use super::rename::applied;
use crate::algebra::element::{Monomial, Polynomial};
use crate::algebra::presentation::{Kind, Presentation, Relation};
use crate::algebra::sort::CompactSort;
use crate::algebra::work::tuning::editor::HINTS_TIME;
use crate::analysis::model::{Body, Id, Role, Symbol};
use crate::analysis::{Analysis, Code, Diagnostic, layout};
use crate::parse::{self, Edit};

const MAX_HINTS: usize = 50;

impl Snapshot {
    pub(super) fn relation_hints(&self, id: Id) -> Vec<Diagnostic> {
        let budget = self.brief_budget(HINTS_TIME);
        let Some((Body::Presentation { relations, .. }, syntax)) = self
            .analysis
            .declaration(id)
            .map(|found| &found.body)
            .zip(self.analysis.presentation_syntax(id))
        else {
            return Vec::new();
        };
        let evaluator = self.evaluator(&budget);
        let (Ok(Some(presentation)), Ok(instance)) =
            (evaluator.presentation(id), evaluator.instance(id))
        else {
            return Vec::new();
        };
        let presentation =
            Presentation { ordering: instance.structure().ordering().clone(), ..presentation };
        // A relation of a `pbw` or `pcgroup` is never redundant: without it, its pair would commute.
        if self.analysis.scope(id).row().has_fixed_form() {
            return evaluator.default_commutation(id).into_iter().collect();
        }
        let redundant = evaluator.redundant_relations(&presentation);
        let mut hints = Vec::new();
        let mut first = 0;
        for relation in relations {
            let equations = first..first + (relation.sides.len() - 1).max(1);
            first = equations.end;
            // One of the relations that a `for` makes cannot be removed alone.
            if relation.indices.is_some() {
                continue;
            }
            let place =
                syntax.relations.items.partition_point(|item| item.span.end <= relation.span.start);
            if equations.clone().all(|equation| redundant.binary_search(&equation).is_ok()) {
                let removal = layout::remove_item(
                    &self.analysis.tree,
                    &syntax.relations,
                    place,
                    |relation| relation.span,
                );
                let hint = Diagnostic::new(
                    Code::RedundantRelation,
                    relation.span,
                    "this relation reduces away by the ones before it",
                );
                hints.push(hint.with_fix("Remove the relation", removal));
            } else if equations.len() == 1 {
                hints.extend(self.needless_generator(
                    id,
                    syntax,
                    place,
                    &presentation.relations[equations.start],
                    presentation.kind,
                ));
            }
            if hints.len() == MAX_HINTS {
                break;
            }
        }
        hints
    }

    fn needless_generator(
        &self,
        id: Id,
        syntax: &parse::Presentation,
        place: usize,
        relation: &Relation,
        kind: Kind,
    ) -> Option<Diagnostic> {
        let names = &self.analysis.scope(id).generators.names;
        let neutral =
            if kind == Kind::Algebra { Polynomial::zero() } else { Monomial::one().into() };
        let letter = |side: &Polynomial| match side.terms() {
            [(word, coefficient)] if coefficient.is_one() && word.length() == 1 => {
                word.runs().next().map(|run| (run.generator, run.is_inverse()))
            }
            _ => None,
        };
        let (code, generator, value) = match (letter(&relation.left), letter(&relation.right)) {
            (Some((one, sign)), Some((other, other_sign)))
                if one != other && sign == other_sign =>
            {
                (Code::RepeatedGenerator, one.max(other), names[one.min(other)].as_str())
            }
            (Some((generator, _)), None) | (None, Some((generator, _)))
                if relation.left == neutral || relation.right == neutral =>
            {
                (Code::TrivialGenerator, generator, if kind == Kind::Algebra { "0" } else { "1" })
            }
            _ => return None,
        };
        let name = &names[generator];
        let hint = Diagnostic::new(
            code,
            syntax.relations.items[place].span,
            format!("this relation says that the generator `{name}` is `{value}`"),
        );
        let tree = &self.analysis.tree;
        let removal = layout::remove_item(tree, &syntax.relations, place, |relation| relation.span);
        Some(hint.with_fix("Remove the relation", removal))
    }

    /// Drops the generator of a hint with its relation, and puts its value wherever it is used.
    /// That reaches beyond the statement, so it is worked out for each version of the text.
    pub(super) fn remove_generator(
        &self,
        id: Id,
        hint: &Diagnostic,
    ) -> Option<(String, Vec<Edit>)> {
        let (tree, syntax) = (&self.analysis.tree, self.analysis.presentation_syntax(id)?);
        let named =
            self.analysis.occurrences.iter().filter(|occurrence| hint.span.covers(occurrence.span));
        let places: Vec<usize> = named
            .filter_map(|named| {
                if let Symbol::Generator { place, .. } = named.symbol { Some(place) } else { None }
            })
            .collect();
        let (&generator, &kept) = places.iter().max().zip(places.iter().min())?;
        let scope = self.analysis.scope(id);
        if !scope.generators.stems.is_empty()
            || syntax.generators.items.len() != scope.generators.names.len()
        {
            return None;
        }
        let value = match hint.code {
            Code::RepeatedGenerator => scope.generators.names[kept].as_str(),
            Code::TrivialGenerator => {
                if scope.is_ring() {
                    "0"
                } else {
                    "1"
                }
            }
            _ => return None,
        };
        let mut edits = hint.fixes.first()?.edits.clone();
        edits.extend(layout::remove_item(tree, &syntax.generators, generator, |generator| {
            generator.span
        }));
        for used in self.occurrences_of(Symbol::Generator { owner: id, place: generator }) {
            let is_joined = |neighbour: Option<char>| {
                neighbour.is_some_and(|next| next.is_alphanumeric() || next == '\'')
            };
            let before = if is_joined(tree.text[..used.span.start as usize].chars().next_back()) {
                " "
            } else {
                ""
            };
            let after = if is_joined(tree.text[used.span.end as usize..].chars().next()) {
                " "
            } else {
                ""
            };
            let value = if used.role == Role::Capital && hint.code == Code::RepeatedGenerator {
                format!("({value}^-1)")
            } else {
                value.into()
            };
            if used.role != Role::Declaration && !hint.span.covers(used.span) {
                edits.push(Edit::replace(used.span, format!("{before}{value}{after}")));
            }
        }
        edits.compact_sort_by_key(|edit| edit.span);
        // An ordering may list the generator or weigh it; then the user has to say what becomes of that.
        let stays_sound =
            Analysis::within(&applied(&tree.text, &edits), &self.limits, false).diagnostics.len()
                <= self.analysis.diagnostics.len();
        stays_sound.then(|| {
            (
                format!(
                    "Replace the generator `{}` by `{value}`",
                    scope.generators.names[generator]
                ),
                edits,
            )
        })
    }
}
