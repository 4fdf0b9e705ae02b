//! Resolves maps: their images, and their values at elements.

use super::clauses::Need;
use super::{Context, Reported, Resolved, Resolver};
use crate::algebra::presentation::Kind;
use crate::algebra::sort::CompactSort;
use crate::algebra::structure::Shape;
use crate::analysis::model::{Id, Meaning, Node, Term, Type};
use crate::analysis::print::abridge;
use crate::analysis::{Code, Diagnostic};
use crate::parse::{self, Expr, ExprKind, Span, Spelled, StatementKind};

impl Resolver<'_> {
    /// A `map` statement resolves to a `let` whose value is the map.
    pub(super) fn map(&mut self, map: &parse::Map, context: Context) -> Resolved<Meaning> {
        let term = self.map_term(map, context);
        map.name.inspect(|name| self.check_not_a_generator(*name));
        self.define(map.name);
        term.map(Meaning::Let)
    }

    fn map_term(&mut self, map: &parse::Map, context: Context) -> Resolved<Term> {
        let (source, target) = (self.end(&map.source, context), self.end(&map.target, context));
        let ((source, from), (target, to)) = (source?, target?);
        let fits = match (self.scope(from).kind(), self.scope(to).kind()) {
            (Kind::Semigroup, Kind::Monoid | Kind::Group) | (Kind::Monoid, Kind::Group) => true,
            (one, other) => one == other,
        };
        if !fits {
            let wanted = self.describe(source.of_type);
            return Err(self.mismatch(&target, &format!("a structure of the kind of {wanted}")));
        }
        let images = self.images(&map.images, from, to)?;
        let node = Node::Map([source, target, images].into());
        Ok(Term { span: map.images.span, of_type: Type::Map(from, to), node })
    }

    fn end(&mut self, expr: &Expr, context: Context) -> Resolved<(Term, Id)> {
        let term = self.subject(expr, context)?;
        match term.of_type {
            Type::Structure(home) => Ok((term, home)),
            _ => Err(self.mismatch(&term, "a structure whose generators have names")),
        }
    }

    /// `{ a -> x, … }`, as a set of pairs of a generator and its image.
    pub(super) fn images(&mut self, written: &Expr, from: Id, to: Id) -> Resolved<Term> {
        let span = written.span;
        let ExprKind::Set(items) = &written.kind else {
            return Err(self.type_error(span, "expected images, as in `{ a -> x, b -> y }`"));
        };
        let items = self.spell_images(items, from, to)?;
        let mut pairs = self.each(&items, |resolver, item| resolver.image(item, from, to))?;
        pairs.compact_sort_by_key(|(place, _)| *place);
        let generators = self.scope(from).generators.clone();
        if let Some([(place, first), (_, second)]) =
            pairs.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            let message = format!("`{}` has two images", generators.name(*place));
            let error = Diagnostic::new(Code::DuplicateName, second.span, message);
            return Err(self.report(error.with_related(first.span, "the first one")));
        }
        let count = pairs.last().map_or(0, |(last, _)| last + 1).max(generators.names.len());
        let has_image = |place: &usize| pairs.binary_search_by_key(place, |pair| pair.0).is_ok();
        let missing = (0..count).filter(|place| !has_image(place));
        let missing: Vec<_> =
            missing.map(|place| format!("`{}`", generators.name(place))).collect();
        if !missing.is_empty() {
            let message = format!("no image is given for {}", abridge(&missing.join(", ")));
            return Err(self.type_error(span, message));
        }
        let node = Node::Images(pairs.into_iter().map(|(_, image)| image).collect());
        Ok(Term { span, of_type: Type::Images(from, to), node })
    }

    /// As [`Self::spell`], for items whose two sides are read in different structures.
    fn spell_images(&mut self, items: &[Expr], from: Id, to: Id) -> Resolved<Vec<Expr>> {
        let lists = self.each(items, |resolver, item| match &item.kind {
            ExprKind::For(each) => resolver.for_each(&each.clauses, Need::All, |resolver| {
                if resolver.is_probe {
                    _ = resolver.image(&each.item, from, to);
                }
                Ok(resolver.bound(each.item.clone()))
            }),
            _ => Ok(vec![item.clone()]),
        })?;
        Ok(lists.into_iter().flatten().collect())
    }

    /// The place of the generator, and its image.
    fn image(&mut self, item: &Expr, from: Id, to: Id) -> Resolved<(usize, Term)> {
        if let ExprKind::Spelled(spelled) = &item.kind
            && let Spelled::Item(item, indices) = &**spelled
        {
            return self.with_indices(Some(*indices), |resolver| resolver.image(item, from, to));
        }
        let ExprKind::Rule(rule) = &item.kind else {
            return Err(self.type_error(item.span, "expected `generator -> image`"));
        };
        let context = Context::of(Some(to));
        let generator = self.expression(&rule.left, Context::of(Some(from)));
        let (image, generator) = (self.side(&rule.right, context)?, generator?);
        self.expect_element(&image, to, Shape::Ring, context)?;
        let run = match &generator.node {
            Node::Word(word) if word.length() == 1 => word.runs().next(),
            _ => None,
        };
        match run.filter(|run| !run.is_inverse()) {
            Some(run) => Ok((run.generator, image)),
            None => {
                let message = format!("expected a generator of `{}`", self.scope(from).name);
                Err(self.type_error(generator.span, message))
            }
        }
    }

    /// The map of this name, unless a generator hides it.
    pub(super) fn map_named(&self, name: Span, context: Context) -> Option<Id> {
        let id = self.definition(name)?;
        let scope = context.home.and_then(|home| self.statements[home].scope.as_ref());
        let is_hidden =
            scope.is_some_and(|scope| scope.generators.places.contains_key(&*self.tree.name(name)));
        let is_map = match self.statements[id].meaning.as_ref() {
            Some(Meaning::Let(term)) => matches!(term.of_type, Type::Map(..)),
            Some(_) => false,
            None => {
                matches!(self.tree.statements.get(id), Some(own) if matches!(own.kind, StatementKind::Map(_)))
            }
        };
        (is_map && !is_hidden).then_some(id)
    }

    /// `f(w)`, where `w` is read in the source.
    pub(super) fn value_of_map(
        &mut self,
        id: Id,
        head: Span,
        bracket: &Expr,
        context: Context,
    ) -> Resolved<Term> {
        let (map, span) = (self.defined(id, head, context)?, head.to(bracket.span));
        let Type::Map(from, to) = map.of_type else { return Err(Reported) };
        let ExprKind::Group(argument) = &bracket.kind else {
            return Err(self.type_error(span, "a map takes one element"));
        };
        if matches!(&self.unfolded(&map).node, Node::Map(parts) if matches!(self.unfolded(&parts[1]).node, Node::Quotient(_)))
        {
            let message = "the target is a quotient without a name: declare it, to compute in it";
            return Err(self.type_error(span, message));
        }
        let context = Context::of(Some(from));
        let argument = self.expression(argument, context)?;
        self.expect_element(&argument, from, Shape::Ring, context)?;
        self.need(to);
        let node = Node::Apply(Box::new([map, argument]));
        Ok(Term { span, of_type: Type::Element(to, Shape::Ring), node })
    }
}
