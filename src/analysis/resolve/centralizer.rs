//! Types `center` and `centralizer`, which give a subgroup of a group and a span in an algebra.

use super::{Context, Resolved, Resolver};
use crate::algebra::presentation::Kind;
use crate::analysis::model::{Id, Meaning, Node, Term, Type, Unnamed};
use crate::parse::{Expr, Span};

impl Resolver<'_> {
    pub(super) fn center(
        &mut self,
        arguments: &[Expr],
        context: Context,
    ) -> Resolved<(Type, Vec<Term>)> {
        let subject = self.subject(&arguments[0], context);
        let (degree, subject) = (self.expressions(&arguments[1..], context)?, subject?);
        let of_type = match subject.of_type {
            Type::Structure(home) if self.scope(home).is_ring() => Type::Set(Some(home)),
            Type::Structure(home) | Type::Subgroup(home) if self.is_group(home) => {
                Type::Subgroup(home)
            }
            Type::Unnamed(Unnamed::Group { .. } | Unnamed::Subgroup) => {
                Type::Unnamed(Unnamed::Subgroup)
            }
            _ => return Err(self.mismatch(&subject, "a group, a subgroup or an algebra")),
        };
        if let Some(degree) = degree.first() {
            if !matches!(of_type, Type::Set(_)) {
                return Err(
                    self.type_error(degree.span, "only the center of an algebra takes a degree")
                );
            }
            self.expect_number(degree)?;
        }
        Ok((of_type, [subject].into_iter().chain(degree).collect()))
    }

    /// In an algebra, a number after the elements is a degree. In a group ring, arguments that are
    /// all words are read in the group.
    pub(super) fn centralizer(
        &mut self,
        arguments: &[Expr],
        span: Span,
        mut context: Context,
    ) -> Resolved<(Type, Vec<Term>)> {
        let mark =
            |own: &Self| (own.diagnostics.len(), own.occurrences.as_ref().map_or(0, Vec::len));
        let start = mark(self);
        let (mut terms, in_group) = (self.expressions(arguments, context), self.in_monoid(context));
        if in_group.home != context.home
            && in_group.home.is_some_and(|home| self.is_group(home))
            && terms.iter().flatten().all(|term| self.is_word(term))
        {
            // What looks like a word may hold a sum, as `[a + 1, b]` does. So both readings are
            // tried, and the diagnostics and names of the unused one are dropped.
            let between = mark(self);
            let (from, to) = match self.expressions(arguments, in_group) {
                Ok(words) => {
                    (terms, context) = (Ok(words), in_group);
                    (start, between)
                }
                Err(_) => (between, mark(self)),
            };
            self.diagnostics.drain(from.0..to.0);
            self.occurrences.iter_mut().for_each(|all| drop(all.drain(from.1..to.1)));
        }
        let mut terms = terms?;
        let elements = terms.iter().filter(|term| term.of_type.shape().is_some());
        let home = self.element_home(elements, span, context)?;
        let is_ring = self.scope(home).is_ring();
        let degree =
            terms.pop_if(|last| is_ring && arguments.len() > 1 && last.of_type.is_number());
        self.expect_elements(terms.iter_mut().collect(), span, context)?;
        if !is_ring && !self.is_group(home) {
            let found = self.describe(Type::Structure(home));
            let message = format!("only a group has subgroups, and this is in {found}");
            return Err(self.type_error(span, message));
        }
        terms.extend(degree);
        Ok((if is_ring { Type::Set(Some(home)) } else { Type::Subgroup(home) }, terms))
    }

    fn is_group(&self, home: Id) -> bool {
        self.scope(home).kind() == Kind::Group
    }

    /// Whether the same text could be an element of the group of a group ring.
    fn is_word(&mut self, term: &Term) -> bool {
        match &term.node {
            _ if term.of_type.is_scalar() => self.is_one(term),
            Node::Sum(_) => false,
            // Here the name has the type of a ring element, so its definition has to tell.
            Node::Defined { id, .. } => match &self.statements[*id].meaning {
                Some(Meaning::Let(own)) => {
                    own.of_type.home().is_none_or(|home| !self.scope(home).is_ring())
                }
                _ => false,
            },
            Node::Product(factors) => factors.iter().all(|(_, factor)| self.is_word(factor)),
            Node::Power(pair) => self.is_word(&pair[0]),
            _ => true,
        }
    }
}
