//! Types the calls on ideals and modules, whose arguments must fit one another.

use super::calls::Call;
use super::{Context, Resolved, Resolver};
use crate::algebra::structure::{ModuleOrder, Shape, Side};
use crate::analysis::Builtin;
use crate::analysis::functions::types::Spanned;
use crate::analysis::model::{Id, Node, Term, Type};
use crate::parse::{Expr, ExprKind, Span};

impl Resolver<'_> {
    pub(super) fn submodule(&mut self, term: &Term) -> Resolved<(Id, Side, Option<Shape>)> {
        match term.of_type {
            Type::Submodule(home, side, shape) => Ok((home, side, shape)),
            _ => Err(self.mismatch(term, "an ideal or a module")),
        }
    }

    /// Resolves the `x` of `x in I` or `nf(x, I)`, in the structure of `I` if it shares generators
    /// with the current one.
    pub(super) fn beside_container(
        &mut self,
        expr: &Expr,
        container: &Resolved<Term>,
        context: Context,
    ) -> Resolved<Term> {
        let home = container.as_ref().ok().and_then(|container| container.of_type.home());
        self.side(expr, home.map_or(context, |home| self.beside(home, context)))
    }

    /// Checks that a term has the home and the shape of the members of an ideal or module.
    pub(super) fn expect_member(
        &mut self,
        member: &Term,
        module: &Term,
        context: Context,
    ) -> Resolved<(Id, Shape)> {
        let (home, _, shape) = self.submodule(module)?;
        let shape = shape.or(member.of_type.shape()).unwrap_or(Shape::Ring);
        self.expect_element(member, home, shape, context)?;
        Ok((home, shape))
    }

    /// Types `nf(x, I)` or `lift(x, I)`. The shape is `result`, or else that of `I`'s members.
    pub(super) fn modulo(
        &mut self,
        result: Option<Shape>,
        arguments: &[Expr],
        context: Context,
    ) -> Call {
        let module = self.expression(&arguments[1], context);
        let (element, module) = (self.beside_container(&arguments[0], &module, context)?, module?);
        let (home, shape) = self.expect_member(&element, &module, context)?;
        Ok((Type::Element(home, result.unwrap_or(shape)), vec![element, module]))
    }

    pub(super) fn basis(&mut self, arguments: &[Expr], context: Context) -> Call {
        let subject = self.subject(&arguments[0], context);
        let options = self.each(&arguments[1..], |resolver, option| {
            let order = match (&option.kind, &*resolver.tree.name(option.span)) {
                (ExprKind::Name, "pot") => ModuleOrder::PositionOverTerm,
                (ExprKind::Name, "top") => ModuleOrder::TermOverPosition,
                _ => return resolver.expression(option, context),
            };
            Ok(Term {
                span: option.span,
                of_type: Type::ModuleOrder,
                node: Node::ModuleOrder(order),
            })
        });
        let (subject, options) = (subject?, options?);
        let (Type::Structure(home) | Type::Submodule(home, ..)) = subject.of_type else {
            return Err(self.mismatch(&subject, "a structure, an ideal or a module"));
        };
        for option in &options {
            if option.of_type != Type::ModuleOrder || subject.of_type == Type::Structure(home) {
                self.expect_number(option)?;
            }
        }
        Ok((Type::Set(Some(home)), std::iter::once(subject).chain(options).collect()))
    }

    pub(super) fn span_of(
        &mut self,
        function: Builtin,
        (side, spanned): (Side, Spanned),
        arguments: &[Expr],
        span: Span,
        context: Context,
    ) -> Call {
        let terms = self.expressions(arguments, context)?;
        if let (Spanned::Syzygies, [Term { of_type: Type::Submodule(home, _, shape), .. }]) =
            (spanned, &terms[..])
        {
            if side != Side::Both && *shape == Some(Shape::Tensor) {
                return Err(self.mismatch(&terms[0], "an ideal or a module of vectors"));
            }
            // The length of the vectors is that of a basis, which is not known yet.
            let shape = (side == Side::Both).then_some(Shape::Tensor);
            return Ok((Type::Submodule(*home, side, shape), terms));
        }
        let home = self.home_among(&terms, span, context)?;
        self.expect_ring(home, span, "ideals or modules")?;
        let (_, shape) =
            self.common_element(&terms.iter().collect::<Vec<_>>(), span, context.at(home))?;
        let is_ideal = spanned == Spanned::Ideal;
        if (is_ideal && shape != Shape::Ring) || (side != Side::Both && shape == Shape::Tensor) {
            let takers = if shape == Shape::Tensor {
                "`module` and `syzygies` take"
            } else {
                "modules and syzygies take"
            };
            let found = self.describe(Type::Element(home, shape));
            return Err(self.type_error(
                span,
                format!("`{}` cannot take {found}; {takers} it", function.name()),
            ));
        }
        let shape = match spanned {
            Spanned::Syzygies if side == Side::Both => Some(Shape::Tensor),
            Spanned::Syzygies => Some(Shape::Vector(terms.len())),
            Spanned::Module if terms.iter().all(|term| self.unfolded(term).is_number(0)) => None,
            Spanned::Ideal | Spanned::Module => Some(shape),
        };
        Ok((Type::Submodule(home, side, shape), terms))
    }

    pub(super) fn apply(&mut self, arguments: &[Expr], span: Span, context: Context) -> Call {
        let terms = self.expressions(arguments, context)?;
        let home = self.home_among(&terms, span, context)?;
        self.expect_ring(home, span, "`@` elements")?;
        self.expect_element(&terms[0], home, Shape::Tensor, context)?;
        let (_, shape) =
            self.common_element(&terms[1..].iter().collect::<Vec<_>>(), span, context.at(home))?;
        Ok((Type::Element(home, shape), terms))
    }

    pub(super) fn intersect(&mut self, arguments: &[Expr], context: Context) -> Call {
        let first = self.expression(&arguments[0], context);
        let others = self.each(&arguments[1..], |resolver, other| {
            resolver.beside_container(other, &first, context)
        });
        let terms: Vec<Term> = std::iter::once(first?).chain(others?).collect();
        if self.found(&terms[0]).is_subgroup() {
            self.each(&terms[1..], |resolver, term| {
                resolver.common_type(&terms[0], term, context)
            })?;
            return Ok((terms[0].of_type, terms));
        }
        Ok((self.common_submodule(&terms.iter().collect::<Vec<_>>())?, terms))
    }

    pub(super) fn eliminate(&mut self, arguments: &[Expr], context: Context) -> Call {
        let module = self.expression(&arguments[0], context);
        let unwanted = self.each(&arguments[1..], |resolver, other| {
            resolver.beside_container(other, &module, context)
        });
        let (module, unwanted) = (module?, unwanted?);
        let (home, _, shape) = self.submodule(&module)?;
        for term in &unwanted {
            match &self.unfolded(term).node {
                _ if term.of_type.home().is_some_and(|own| own != home) => {
                    return Err(self.foreign(term, home));
                }
                Node::Word(word) if word.length() == 1 => {}
                Node::Basis(_) if shape != Some(Shape::Ring) => {}
                _ => {
                    return Err(self.type_error(
                        term.span,
                        "expected a generator to eliminate, or an `@i` of a module",
                    ));
                }
            }
        }
        Ok((Type::Set(Some(home)), std::iter::once(module).chain(unwanted).collect()))
    }
}
