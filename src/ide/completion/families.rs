//! Completion for indices, subscripts and families.

use super::{Completion, CompletionKind, SignatureHelp};
use crate::algebra::sort::CompactSort;
use crate::analysis::model::{Id, Role, Scope, Symbol};
use crate::ide::Snapshot;
use crate::parse::{Span, TokenKind};

impl Snapshot {
    /// The indices and parameters that a statement declares, and the indexed names of its structure.
    pub(super) fn indices(&self, id: Id, scope: Option<&Scope>) -> Vec<Completion> {
        let (analysis, span) = (&self.analysis, self.span(id));
        let first = analysis.occurrences.partition_point(|own| own.span.start < span.start);
        let within = analysis.occurrences[first..].iter().take_while(|own| span.covers(own.span));
        let declared = within.filter(|own| {
            matches!(own.symbol, Symbol::Index { .. }) && own.role == Role::Declaration
        });
        let mut names: Vec<_> = declared.map(|own| analysis.tree.name(own.span)).collect();
        names.compact_sort();
        names.dedup();
        let mut stems: Vec<_> = scope
            .iter()
            .flat_map(|scope| scope.generators.stems.iter().map(move |stem| (stem, *scope)))
            .collect();
        stems.compact_sort_by_key(|((_, first), _)| **first);
        let subscripted = stems.into_iter().filter(|((stem, first), scope)| {
            scope.generators.names[**first][stem.len()..].starts_with('_')
        });
        let subscripted = subscripted.map(|((stem, _), scope)| Completion {
            snippet: Some(format!("{stem}_{{$1}}")),
            ..Completion::new(
                &format!("{stem}_{{…}}"),
                CompletionKind::Snippet,
                format!("generators of {}", scope.name),
            )
        });
        names
            .iter()
            .map(|name| Completion::new(name, CompletionKind::Value, "integer"))
            .chain(subscripted)
            .collect()
    }

    /// The words that may follow an item. Those of conditions come once the line has a clause.
    pub(super) fn clause_words(&self, offset: u32) -> Vec<Completion> {
        let mut line = self
            .tokens_before(offset)
            .iter()
            .rev()
            .take_while(|token| token.kind != TokenKind::LineBreak);
        let has_clause = line.any(|token| token.kind == TokenKind::Keyword);
        let range = Completion {
            snippet: Some("for ${1:i} in ${2:1}..${3:n}".into()),
            ..Completion::new(
                "for",
                CompletionKind::Keyword,
                "one item for each integer of a range",
            )
        };
        std::iter::once(range)
            .chain(super::keywords(if has_clause { &["if", "and", "or"] } else { &[] }))
            .collect()
    }

    /// For a call of the family of this name, which is declared before the statement `before`.
    pub(super) fn family_signature(
        &self,
        name: Span,
        before: Id,
        commas: usize,
    ) -> Option<SignatureHelp> {
        let (analysis, tree) = (&self.analysis, &self.analysis.tree);
        let is_named = |&id: &Id| {
            analysis.is_family(id)
                && analysis.name_span(id).is_some_and(|own| tree.name(own) == tree.name(name))
        };
        let declaration = analysis.declaration_syntax((0..before).rfind(is_named)?)?;
        let parameters: Vec<_> =
            declaration.parameters.iter().map(|own| tree.name(*own).into_owned()).collect();
        Some(SignatureHelp {
            label: format!("{}({})", tree.name(name), parameters.join(", ")),
            documentation: format!(
                "An instance of a `{}` family. Its parameters are integers.",
                declaration.kind.keyword()
            ),
            active: commas.min(parameters.len() - 1),
            parameters,
        })
    }
}
