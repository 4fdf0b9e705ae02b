//! Types claims: in which structure each side is read, and as what the two are compared.
//!
//! Nothing here may depend on which side of `=` is written first, but for the wording of errors.

use super::typing::shapes_fit;
use super::{Context, Reported, Resolved, Resolver};
use crate::algebra::presentation::Kind;
use crate::algebra::structure::Shape;
use crate::analysis::model::{Claim, ClaimKind, Node, Term, Type, Unnamed};
use crate::parse::{self, Comparison, Expr, ExprKind};

/// How likely a side of `=` is the thing asked about, and not the expected answer. Ranks compare
/// lexicographically.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_series: bool,
    is_literal: bool,
    /// Its value lies in another structure than the current one.
    is_elsewhere: bool,
    is_one_of_many: bool,
    /// A call, a power of one, or the name of a `let` that is no plain number.
    is_computed: bool,
}

impl Resolver<'_> {
    pub(super) fn claim(&mut self, claim: &parse::Claim, context: Context) -> Resolved<Claim> {
        let kind = match &claim.kind {
            parse::ClaimKind::Equal(left, right) | parse::ClaimKind::NotEqual(left, right) => {
                self.equality(left, right, context)?
            }
            parse::ClaimKind::In(member, container) => {
                self.membership(member, container, context)?
            }
            parse::ClaimKind::Inequality(left, comparison, right) => {
                self.inequality(left, *comparison, right, context)?
            }
            parse::ClaimKind::Predicate(predicate) => {
                let predicate = self.expression(predicate, context)?;
                if predicate.of_type != Type::Truth {
                    return Err(self.mismatch(
                        &predicate,
                        "a claim: `X = Y`, `X != Y`, `X in Y` or a predicate",
                    ));
                }
                ClaimKind::Predicate(predicate)
            }
        };
        let negated = claim.negated != matches!(claim.kind, parse::ClaimKind::NotEqual(..));
        Ok(Claim { span: claim.span, negated, kind })
    }

    fn inequality(
        &mut self,
        left: &Expr,
        comparison: Comparison,
        right: &Expr,
        context: Context,
    ) -> Resolved<ClaimKind> {
        let first = self.expression(left, context);
        let (right, left) = (self.beside_container(right, &first, context)?, first?);
        match left.of_type {
            Type::Constant | Type::Count => self.expect_number(&right)?,
            Type::Subgroup(_) | Type::Submodule(..) | Type::Unnamed(Unnamed::Subgroup) => {
                _ = self.common_type(&left, &right, context)?
            }
            _ => return Err(self.mismatch(&left, "a number, a subgroup, an ideal or a module")),
        }
        let is_strict = matches!(comparison, Comparison::Less | Comparison::Greater);
        let ascends = matches!(comparison, Comparison::Less | Comparison::AtMost);
        let (smaller, larger) = if ascends { (left, right) } else { (right, left) };
        Ok(ClaimKind::Inequality { smaller, larger, is_strict })
    }

    /// The side of higher rank is the subject, and tells where the other is read.
    fn equality(&mut self, left: &Expr, right: &Expr, context: Context) -> Resolved<ClaimKind> {
        let ranks = [left, right].map(|side| self.rank(side, context));
        let (subject, expected) = if ranks[1] > ranks[0] { (right, left) } else { (left, right) };
        let Ok(subject) = self.side(subject, context) else {
            return self.side(expected, context).and(Err(Reported));
        };
        if let (Type::Images(from, to), ExprKind::Set(_)) = (subject.of_type, &expected.kind) {
            let expected = self.images(expected, from, to)?;
            return Ok(ClaimKind::Equal { common: subject.of_type, subject, expected });
        }
        if subject.of_type == Type::Series {
            let expected = self.rational_function(expected, context)?;
            return Ok(ClaimKind::Equal { subject, expected, common: Type::Series });
        }
        let are_literal = ranks.iter().all(|rank| rank.is_some_and(|rank| rank.is_literal));
        let usual = match subject.of_type {
            // A literal value is written in the generators of its own structure, current or not.
            Type::Element(home, _) | Type::Set(Some(home))
                if subject.is_literal() && !are_literal =>
            {
                context.at(home)
            }
            Type::Element(home, _) if matches!(subject.node, Node::Apply(_)) => context.at(home),
            Type::Submodule(home, ..)
            | Type::Subgroup(home)
            | Type::Subgroups(home)
            | Type::Element(home, Shape::Tensor) => self.beside(home, context),
            _ => context,
        };
        let read = |resolver: &mut Self, place: Context| {
            let expected = resolver.side(expected, place)?;
            Ok((resolver.common_type(&subject, &expected, context)?, expected))
        };
        // A side that does not fit where it stands is read in the structure of the subject. So
        // what `eval` prints reads back under a later structure.
        let place = match subject.of_type.home() {
            Some(home)
                if usual.home != Some(home)
                    && self.trial(|resolver| read(resolver, usual)).is_none()
                    && self.trial(|resolver| read(resolver, context.at(home))).is_some() =>
            {
                context.at(home)
            }
            _ => usual,
        };
        let (common, expected) = read(self, place)?;
        Ok(ClaimKind::Equal { subject, expected, common })
    }

    /// Tries a way to read some text. It leaves no diagnostic, occurrence or dependency behind.
    pub(super) fn trial<T>(&mut self, read: impl FnOnce(&mut Self) -> Resolved<T>) -> Option<T> {
        let id = self.id();
        let needs = self.statements[id].needs.len();
        let kept = (self.errors_left, self.suggestions_left, self.occurrences.take());
        (self.errors_left, self.suggestions_left) = (0, 0);
        let (steps, members) = (self.steps_left, self.members.len());
        let outcome = read(self).ok();
        // What is read again is counted again, but an instance is made only once.
        if self.members.len() == members {
            self.steps_left = steps;
        }
        (self.errors_left, self.suggestions_left, self.occurrences) = kept;
        self.statements[id].needs.truncate(needs);
        outcome
    }

    /// `None`, the lowest, for a side that has no meaning in the current structure.
    fn rank(&mut self, side: &Expr, context: Context) -> Option<Rank> {
        let term = self.trial(|resolver| resolver.side(side, context))?;
        Some(Rank {
            is_series: term.of_type == Type::Series,
            is_literal: term.is_literal(),
            is_elsewhere: term.of_type.home().is_some_and(|home| Some(home) != context.home),
            is_one_of_many: self.unfolded(&term).is_one_of_many(),
            is_computed: match &term.node {
                Node::Call(..) | Node::Apply(_) => true,
                Node::Power(pair) | Node::Conjugate(pair) => matches!(pair[0].node, Node::Call(..)),
                Node::Defined { .. } => term.of_type != Type::Constant,
                _ => false,
            },
        })
    }

    pub(super) fn common_type(
        &mut self,
        subject: &Term,
        expected: &Term,
        context: Context,
    ) -> Resolved<Type> {
        use Type::*;
        let in_ring = context
            .home
            .and_then(|home| self.statements[home].scope.as_ref())
            .is_some_and(|scope| scope.is_ring());
        let same = |one, other| self.scope(one).original == self.scope(other).original;
        let same_letters =
            |one, other| self.scope(one).generators.names == self.scope(other).generators.names;
        let has_literal = subject.is_literal() || expected.is_literal();
        let common = match (subject.of_type, expected.of_type) {
            (Constant | Constants(1..), Constant | Constants(1..)) if in_ring => None,
            (Constant | Count, Constant | Count) => Some(Count),
            (List | Constants(_), List | Constants(_) | Constant | Count)
            | (Constant | Count, List | Constants(_)) => Some(List),
            (Truth, Truth) | (Element(..) | Nothing, Nothing) | (Structure(_), Structure(_)) => {
                Some(subject.of_type)
            }
            (OneSidedQuotient(_), OneSidedQuotient(_)) => Some(subject.of_type),
            (Map(..) | Images(..) | Unnamed(_), other) if subject.of_type == other => Some(other),
            (Images(..) | Unnamed(self::Unnamed::Images), Nothing) | (Subgroups(_), Set(None)) => {
                Some(subject.of_type)
            }
            (Unnamed(self::Unnamed::Group { .. }), Unnamed(self::Unnamed::Group { .. })) => {
                Some(subject.of_type)
            }
            (Unnamed(self::Unnamed::Group { .. }), Structure(home))
            | (Structure(home), Unnamed(self::Unnamed::Group { .. }))
                if self.scope(home).kind() == Kind::Group =>
            {
                Some(Structure(home))
            }
            (Subgroups(one), Subgroups(other)) if same(one, other) => Some(subject.of_type),
            (Nothing, Element(..)) => Some(expected.of_type),
            (Set(one), Set(other))
                if one.zip(other).is_none_or(|(one, other)| {
                    same(one, other) || (has_literal && same_letters(one, other))
                }) =>
            {
                Some(Set(one.or(other)))
            }
            (Subgroup(one), Subgroup(other)) if same(one, other) => Some(subject.of_type),
            (Submodule(one, _, shape), Submodule(other, _, other_shape))
                if same(one, other)
                    && shape.zip(other_shape).is_none_or(|(one, other)| shapes_fit(one, other)) =>
            {
                Some(subject.of_type)
            }
            (Count, Element(home, _)) if !self.scope(home).is_ring() => {
                return Err(self.mismatch(expected, "a number"));
            }
            (Element(home, _), Count) if !self.scope(home).is_ring() => {
                return Err(self.mismatch(expected, &self.describe(subject.of_type)));
            }
            (one, other) if one.shape().is_some() && other.shape().is_some() => None,
            (one, _) => return Err(self.mismatch(expected, &self.describe(one))),
        };
        match common {
            Some(common) => Ok(common),
            None => {
                let (home, shape) =
                    self.common_element(&[subject, expected], subject.span, context)?;
                Ok(Element(home, shape))
            }
        }
    }

    fn membership(
        &mut self,
        member: &Expr,
        container: &Expr,
        context: Context,
    ) -> Resolved<ClaimKind> {
        if let ExprKind::Set(items) = &container.kind
            && self
                .trial(|resolver| resolver.expression(member, context))
                .is_some_and(|member| member.of_type == Type::Count)
        {
            let (member, numbers) =
                (self.expression(member, context)?, self.expressions(items, context)?);
            self.each(&numbers, Self::expect_number)?;
            return Ok(ClaimKind::In {
                member,
                container: Term {
                    span: container.span,
                    of_type: Type::List,
                    node: Node::Tuple(numbers),
                },
            });
        }
        let container = self.expression(container, context);
        let formal = container.as_ref().is_ok_and(Term::is_literal);
        let context = Context { formal, ..context };
        let (member, container) = (self.beside_container(member, &container, context)?, container?);
        match container.of_type {
            Type::Submodule(..) => _ = self.expect_member(&member, &container, context)?,
            Type::Subgroup(home) => self.expect_element(&member, home, Shape::Ring, context)?,
            Type::Set(_) if member.of_type == Type::Count => {
                let has_only_numbers = matches!(&self.unfolded(&container).node, Node::Set(items)
                    if items.iter().all(|item| item.of_type.is_number()));
                if !has_only_numbers {
                    return Err(self.mismatch(&member, "an element"));
                }
            }
            Type::Set(Some(home)) => {
                let shape = member.of_type.shape().unwrap_or(Shape::Ring);
                self.expect_element(&member, home, shape, context)?;
            }
            Type::Set(None) => {}
            _ => return Err(self.mismatch(&container, "an ideal, a module, a subgroup or a set")),
        }
        Ok(ClaimKind::In { member, container })
    }
}
