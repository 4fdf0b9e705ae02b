//! Finds what an action is about, from the cursor or the selection.

use crate::algebra::structure::{Shape, Side};
use crate::analysis::Builtin;
use crate::analysis::model::{ClaimKind, Id, Meaning, Node, Term, Type};
use crate::ide::Snapshot;
use crate::parse::Span;

impl Snapshot {
    /// The elements that an action on syzygies is about: those selected, or the arguments of the
    /// ideal or module at the cursor.
    pub(super) fn listed_elements(&self, id: Id, span: Span) -> Option<(&[Term], Side)> {
        let around = self.terms_around(id, span);
        let selected = around.iter().rev().find_map(|term| match &term.node {
            Node::Call(_, items) | Node::Tuple(items) | Node::Set(items) if !span.is_empty() => {
                let (first, last) = (
                    items.iter().position(|item| span.covers(item.span))?,
                    items.iter().rposition(|item| span.covers(item.span))?,
                );
                let side =
                    if let Type::Submodule(_, side, _) = term.of_type { side } else { Side::Both };
                Some((&items[first..=last], side))
            }
            _ => None,
        });
        let are_ring_elements = |(items, _): &(&[Term], Side)| {
            let home = items.iter().find_map(|item| item.of_type.home());
            items
                .iter()
                .all(|item| item.of_type.shape().is_some() && !matches!(item.node, Node::Rule(_)))
                && home.is_some_and(|home| self.analysis.scope(home).is_ring())
        };
        selected.filter(are_ring_elements).or_else(|| {
            match self.analysis.unfolded(self.subject(id, span, is_submodule)?) {
                Term {
                    node: Node::Call(_, items), of_type: Type::Submodule(_, side, _), ..
                } if items.first().is_some_and(|item| item.of_type.shape().is_some()) => {
                    Some((items, *side))
                }
                _ => None,
            }
        })
    }

    /// The side of [`Self::listed_elements`], or else of the module at the cursor, and whether
    /// there are `@` elements.
    pub(super) fn syzygy_subject(&self, id: Id, span: Span) -> Option<(Side, bool)> {
        let tensor = Some(Shape::Tensor);
        if let Some((elements, side)) = self.listed_elements(id, span) {
            return Some((side, elements.iter().any(|element| element.of_type.shape() == tensor)));
        }
        match self.subject(id, span, is_submodule)?.of_type {
            Type::Submodule(_, side, shape) => Some((side, shape == tensor)),
            _ => None,
        }
    }

    /// The innermost wanted term around a span, or else the whole term of the statement, if wanted.
    pub(super) fn subject(
        &self,
        id: Id,
        span: Span,
        is_wanted: fn(&Term) -> bool,
    ) -> Option<&Term> {
        let whole = match self.analysis.meaning(id)? {
            Meaning::Let(term) | Meaning::Eval(term) => Some(term),
            Meaning::Assert(claim) => {
                if let ClaimKind::Predicate(term) = &claim.kind {
                    Some(term)
                } else {
                    None
                }
            }
            _ => None,
        };
        self.terms_around(id, span).into_iter().rev().chain(whole).find(|term| is_wanted(term))
    }
}

pub fn is_submodule(term: &Term) -> bool {
    matches!(term.of_type, Type::Submodule(..))
}

pub fn is_subgroup(term: &Term) -> bool {
    matches!(term.of_type, Type::Subgroup(_))
}

pub fn is_about_conjugacy(term: &Term) -> bool {
    matches!(term.node, Node::Call(Builtin::Conjugate | Builtin::Conjugator, _))
}
