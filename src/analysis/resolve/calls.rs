//! Types calls of the built-in functions.

use super::families::arguments_in;
use super::{Context, Reported, Resolved, Resolver};
use crate::algebra::presentation::Kind;
use crate::algebra::structure::Shape;
use crate::analysis::Builtin;
use crate::analysis::functions::types::{Found, Gives, Joint, Parameter, Sort, Takes, Types};
use crate::analysis::model::{Id, Node, Role, Symbol, Term, Type};
use crate::parse::{Expr, ExprKind, Span};

/// The type of a call, and its arguments.
pub(super) type Call = Resolved<(Type, Vec<Term>)>;

impl Resolver<'_> {
    pub(super) fn call(&mut self, head: Span, bracket: &Expr, context: Context) -> Resolved<Term> {
        if let Some(map) = self.map_named(head, context) {
            return self.value_of_map(map, head, bracket, context);
        }
        if let Some(family) = self.family_named(head, context) {
            return self.member_of_family(family, head, bracket);
        }
        let function = self.builtin(head, context).ok_or(Reported)?;
        self.record(head, Symbol::Builtin(function), Role::Use);
        let (span, context) = (head.to(bracket.span), Context::of(context.home));
        let arguments = &*self.spell(arguments_in(bracket), context)?;
        if let Types::Joint { rule: rule @ (Joint::Product | Joint::Sum), .. } =
            function.row().types
        {
            let parts: Vec<_> = self
                .expressions(arguments, context)?
                .into_iter()
                .map(|part| (false, part))
                .collect();
            let number = |number: u8| Term {
                span,
                of_type: Type::Constant,
                node: Node::Number(number.into()),
            };
            return match (rule, parts.is_empty()) {
                (Joint::Sum, true) => Ok(number(0)),
                (Joint::Sum, false) => self.sum_of(parts, span, context),
                (_, true) => Ok(number(1)),
                (_, false) if parts.len() == 1 => Ok(Term {
                    span,
                    of_type: self.product_type(&parts[0].1)?,
                    node: Node::Product(parts),
                }),
                (_, false) => self.product(parts, span, context),
            };
        }
        let signature = function.signature();
        if !signature.accepts(arguments.len()) {
            self.expressions(arguments, context)?;
            let count = if arguments.len() == 1 {
                "1 argument".into()
            } else {
                format!("{} arguments", arguments.len())
            };
            return Err(
                self.type_error(span, format!("expected `{}`, found {count}", signature.label()))
            );
        }
        let (of_type, arguments) = self.typed_call(function, arguments, span, context)?;
        let own = Some(self.id());
        if of_type.home() == own || arguments.iter().any(|argument| argument.of_type.home() == own)
        {
            return Err(self.type_error(
                span,
                format!(
                    "`{}` cannot be asked of a structure in its own declaration",
                    signature.name
                ),
            ));
        }
        Ok(Term { span, of_type, node: Node::Call(function, arguments) })
    }

    fn typed_call(
        &mut self,
        function: Builtin,
        arguments: &[Expr],
        span: Span,
        context: Context,
    ) -> Call {
        let rule = match function.row().types {
            Types::Plain(parameters, gives) => {
                return self.plain_call(parameters, gives, arguments, span, context);
            }
            Types::Joint { rule, .. } => rule,
        };
        match rule {
            Joint::NormalForm if arguments.len() == 1 => {
                let element = self.expression(&arguments[0], context)?;
                let (home, shape) = self.common_element(&[&element], span, context)?;
                Ok((Type::Element(home, shape), vec![element]))
            }
            Joint::NormalForm => self.modulo(None, arguments, context),
            Joint::Lift => self.modulo(Some(Shape::Tensor), arguments, context),
            Joint::Basis => self.basis(arguments, context),
            Joint::Span(side, spanned) => {
                self.span_of(function, (side, spanned), arguments, span, context)
            }
            Joint::Algebra => self.made_algebra(function, arguments, span, context),
            Joint::Apply => self.apply(arguments, span, context),
            Joint::Center => self.center(arguments, context),
            Joint::Centralizer => self.centralizer(arguments, span, context),
            Joint::Intersect => self.intersect(arguments, context),
            Joint::Eliminate => self.eliminate(arguments, context),
            Joint::Product | Joint::Sum => Err(Reported),
        }
    }

    fn plain_call(
        &mut self,
        parameters: &[Parameter],
        gives: Gives,
        arguments: &[Expr],
        span: Span,
        context: Context,
    ) -> Call {
        let takes = |place: usize| parameters[place.min(parameters.len() - 1)].takes;
        let has = |is_it: fn(Takes) -> bool| parameters.iter().any(|own| is_it(own.takes));
        let is_in_group = has(|takes| matches!(takes, Takes::GroupElement));
        let context = if is_in_group || has(|takes| matches!(takes, Takes::WordOrValue(_))) {
            self.in_monoid(context)
        } else {
            context
        };
        let mut terms = self.each(arguments.iter().enumerate(), |resolver, (place, expr)| {
            match takes(place) {
                Takes::Value(_) | Takes::WordOrValue(_) => resolver.subject(expr, context),
                Takes::Number | Takes::Element | Takes::GroupElement => {
                    resolver.expression(expr, context)
                }
            }
        })?;
        let mut elements = Vec::new();
        for (place, term) in terms.iter_mut().enumerate().rev() {
            match takes(place) {
                Takes::Number => self.expect_number(term)?,
                Takes::Element | Takes::GroupElement => elements.push(term),
                Takes::Value(sort) => self.expect_sort(term, sort)?,
                Takes::WordOrValue(sort) => {
                    if term.of_type.is_number() {
                        let (home, _) = self.common_element(&[term], span, context)?;
                        settle(term, home);
                    }
                    self.expect_sort(term, sort)?;
                }
            }
        }
        elements.reverse();
        let home = if is_in_group || !elements.is_empty() {
            Some(self.expect_elements(elements, span, context)?)
        } else {
            terms.first().and_then(|term| term.of_type.home())
        };
        if let Some(home) = home
            && is_in_group
            && self.scope(home).kind() != Kind::Group
        {
            let found = self.describe(Type::Structure(home));
            let message = format!("only a group has subgroups, and this is in {found}");
            return Err(self.type_error(span, message));
        }
        let of_type = match gives {
            Gives::Fixed(of_type) => of_type,
            Gives::Depending(on) => {
                on(&terms.iter().map(|term| self.found(term)).collect::<Vec<_>>())
            }
            Gives::AtHome(_) | Gives::Inside(..)
                if matches!(terms.first(), Some(Term { of_type: Type::Unnamed(_), .. })) =>
            {
                let Gives::Inside(_, unnamed) = gives else {
                    return Err(self.mismatch(&terms[0], "a declared structure"));
                };
                Type::Unnamed(unnamed)
            }
            Gives::AtHome(at) | Gives::Inside(at, _) => {
                let home = home.map_or_else(|| self.element_home([], span, context), Ok)?;
                at(home, self.scope(home))
            }
        };
        Ok((of_type, terms))
    }

    /// An argument that is most likely a structure: its name wins over a generator's.
    pub(super) fn subject(&mut self, expr: &Expr, context: Context) -> Resolved<Term> {
        match (expr.kind == ExprKind::Name).then(|| self.definition(expr.span)).flatten() {
            Some(id) if self.declares_structure(id) => self.defined(id, expr.span, context),
            _ => {
                self.subject_start = Some(expr.span.start);
                self.expression(expr, context)
            }
        }
    }

    /// The type of a product with this one factor.
    fn product_type(&mut self, factor: &Term) -> Resolved<Type> {
        let of_type = factor.of_type;
        of_type
            .shape()
            .map(|_| of_type)
            .ok_or_else(|| self.mismatch(factor, "an element as a factor"))
    }

    pub(super) fn found(&self, term: &Term) -> Found<'_> {
        let home =
            if let Type::Map(from, _) = term.of_type { Some(from) } else { term.of_type.home() };
        Found { of_type: term.of_type, scope: home.map(|home| self.scope(home)) }
    }

    fn expect_sort(&mut self, term: &Term, sort: Sort) -> Resolved<()> {
        if (sort.accepts)(self.found(term)) {
            Ok(())
        } else {
            Err(self.mismatch(term, sort.expected))
        }
    }

    /// Checks that the terms are elements of one structure, and gives that.
    pub(super) fn expect_elements(
        &mut self,
        terms: Vec<&mut Term>,
        span: Span,
        context: Context,
    ) -> Resolved<Id> {
        let elements =
            terms.iter().map(|term| &**term).filter(|term| term.of_type.shape().is_some());
        let home = self.element_home(elements, span, context)?;
        self.each(terms, |resolver, term| {
            resolver.expect_element(term, home, Shape::Ring, context).map(|()| settle(term, home))
        })?;
        Ok(home)
    }

    /// The structure that the elements among the arguments are in.
    pub(super) fn home_among(
        &mut self,
        terms: &[Term],
        span: Span,
        context: Context,
    ) -> Resolved<Id> {
        let elements = terms.iter().filter(|term| term.of_type.shape().is_some());
        self.element_home(elements, span, context)
    }
}

/// Marks a term as an element of this structure, so that a bare `1` knows where it is.
fn settle(term: &mut Term, home: Id) {
    let of_type = Type::Element(home, Shape::Ring);
    if term.of_type != of_type {
        *term = Term { span: term.span, of_type, node: Node::Product(vec![(false, term.clone())]) };
    }
}
