//! Types `opposite` and `tensor`, and arithmetic on ideals and modules.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::typing::shapes_fit;
use super::{Context, Resolved, Resolver};
use crate::algebra::structure::{Shape, Side};
use crate::algebra::work::limits;
use crate::analysis::model::{
    Body, Declaration, Fingerprint, Generators, Id, Meaning, Node, Scope, Symbol, Term, Type,
};
use crate::analysis::print::abridge;
use crate::analysis::{Builtin, Code, Diagnostic};
use crate::parse::{Expr, Span, StructureKind};

impl Resolver<'_> {
    /// A call that gives an algebra on the generators of its arguments. Their names are known
    /// without algebra, so it becomes a declaration of its own, as the instance of a family does.
    pub(super) fn made_algebra(
        &mut self,
        function: Builtin,
        arguments: &[Expr],
        span: Span,
        context: Context,
    ) -> Resolved<(Type, Vec<Term>)> {
        let terms = self.each(arguments, |resolver, expr| resolver.subject(expr, context))?;
        let homes = self.each(&terms, Self::listed_algebra)?;
        let first = self.scope(homes[0]).clone();
        for (term, &home) in terms.iter().zip(&homes) {
            if self.scope(home).parameters != first.parameters {
                let expected = format!("an algebra over the field of `{}`", first.name);
                return Err(self.mismatch(term, &expected));
            }
        }
        let count: usize = homes.iter().map(|&home| self.scope(home).generators.names.len()).sum();
        if count > limits::GENERATORS {
            let limit = limits::grouped(limits::GENERATORS);
            let message = format!("a structure has at most {limit} generators");
            return Err(self.report(Diagnostic::new(Code::TooLarge, span, message)));
        }
        self.spend(count, span)?;
        let id = self.statements.len();
        let scopes: Vec<_> = homes.iter().map(|&home| self.scope(home)).collect();
        let is_pbw = scopes.iter().all(|scope| scope.keyword == StructureKind::Pbw);
        let names: Vec<_> = scopes.iter().map(|scope| &*scope.name).collect();
        let scope = Scope {
            name: abridge(&format!("{}({})", function.name(), names.join(", "))),
            keyword: if is_pbw { StructureKind::Pbw } else { StructureKind::Algebra },
            generators: Arc::new(side_by_side(&scopes, id)),
            has_inverses: scopes.iter().any(|scope| scope.has_inverses),
            original: id,
            source: None,
            ..first
        };
        let (of_type, needs) = (Type::Structure(id), self.statements[self.id].needs.clone());
        let call = Term { span, of_type, node: Node::Call(function, terms.clone()) };
        self.instance(self.instances.origin(self.tree, self.id).0, self.indices, |resolver| {
            (resolver.statements[id].needs, resolver.statements[id].scope) =
                (needs, Some(scope.into()));
            Ok(Meaning::Declaration(Box::new(Declaration {
                body: Body::Derived(call),
                ordering: None,
            })))
        });
        self.tell_apart(id, span);
        self.need(id);
        Ok((of_type, terms))
    }

    /// An instance has the fingerprint of its whole statement, which may hold several such calls.
    fn tell_apart(&mut self, id: Id, call: Span) {
        let mut hasher = DefaultHasher::new();
        let needs = self.statements[id].needs.iter().map(|&need| self.statements[need].fingerprint);
        (self.tree.slice(call), needs.collect::<Vec<_>>()).hash(&mut hasher);
        self.statements[id].fingerprint ^= Fingerprint::from(hasher.finish());
    }

    fn listed_algebra(&mut self, term: &Term) -> Resolved<Id> {
        match term.of_type {
            Type::Structure(home) if !self.scope(home).is_ring() => {
                Err(self.mismatch(term, "an algebra"))
            }
            Type::Structure(home) if self.scope(home).generators.are_numbered => {
                Err(self.mismatch(term, "an algebra whose generators the file lists"))
            }
            Type::Structure(home) => Ok(home),
            _ => Err(self.mismatch(term, "an algebra")),
        }
    }

    /// The type of the sum or the intersection of submodules of one side and shape.
    pub(super) fn common_submodule(&mut self, terms: &[&Term]) -> Resolved<Type> {
        let (home, side, mut shape) = self.submodule(terms[0])?;
        for term in &terms[1..] {
            let (own_home, own_side, own_shape) = self.submodule(term)?;
            let fits = shape.zip(own_shape).is_none_or(|(one, other)| shapes_fit(one, other));
            if !fits
                || own_side != side
                || self.scope(own_home).original != self.scope(home).original
            {
                return Err(self.mismatch(term, &self.describe(Type::Submodule(home, side, shape))));
            }
            shape = shape.or(own_shape);
        }
        Ok(Type::Submodule(home, side, shape))
    }

    /// The type of `I + J` or `I J`. Each operand comes with whether it is subtracted or divides.
    pub(super) fn module_operation(
        &mut self,
        operands: &[(bool, Term)],
        is_product: bool,
    ) -> Resolved<Type> {
        if let Some((_, term)) = operands.iter().find(|(is_inverse, _)| *is_inverse) {
            let message = "ideals are added and multiplied, but neither subtracted nor divided";
            return Err(self.type_error(term.span, message));
        }
        let terms: Vec<_> = operands.iter().map(|(_, term)| term).collect();
        if is_product {
            self.each(&terms, |resolver, term| resolver.expect_ideal(term))?;
        }
        self.common_submodule(&terms)
    }

    /// The type of `A^n` or `I^n`.
    pub(super) fn module_power(&mut self, base: &Term) -> Resolved<Type> {
        match base.of_type {
            Type::Structure(home) if self.scope(home).is_ring() => Ok(Type::OneSidedQuotient(home)),
            Type::Submodule(..) => self.expect_ideal(base).map(|()| base.of_type),
            _ => Err(self.mismatch(base, "an element or a number to raise to a power")),
        }
    }

    /// The type of `A^n / M`. Only evaluation shows whether the vectors of `M` have length `n`.
    pub(super) fn quotient_module(
        &mut self,
        whole: &Term,
        part: &Term,
        divides: bool,
    ) -> Resolved<Type> {
        let (Node::Power(_), Some(home)) = (&self.unfolded(whole).node, whole.of_type.home())
        else {
            return Err(self.mismatch(whole, "an algebra or a free module `A^n`"));
        };
        match part.of_type {
            Type::Submodule(own, _, shape) if divides && shape != Some(Shape::Tensor) => {
                if self.maps_to(own, home) {
                    Ok(whole.of_type)
                } else {
                    Err(self.foreign(part, home))
                }
            }
            _ => Err(self.mismatch(part, "a module of vectors to divide by")),
        }
    }

    fn expect_ideal(&mut self, term: &Term) -> Resolved<()> {
        match term.of_type {
            Type::Submodule(_, Side::Both, Some(Shape::Ring)) => Ok(()),
            _ => Err(self.mismatch(term, "a two-sided ideal as a factor")),
        }
    }
}

/// The generators of all the structures, in order. A name that is taken gets primes until it is
/// free. Generators that keep their names stay the same symbols to the editor.
fn side_by_side(scopes: &[&Scope], owner: Id) -> Generators {
    let mut all = Generators { owner, ..Generators::default() };
    for scope in scopes {
        let (own, offset) = (&scope.generators, all.names.len());
        for (place, given) in own.names.iter().enumerate() {
            let mut name = given.clone();
            while all.places.contains_key(&name)
                || (name != *given && own.places.contains_key(&name))
            {
                name.push('\'');
            }
            let new = Symbol::Generator { owner, place: offset + place };
            all.symbols.push(if name == *given { own.symbol(place) } else { new });
            all.items.push(offset + place);
            all.listed_inverses.push(scope.has_inverse(place));
            all.lengths.push(name.len());
            all.places.insert(name.clone(), offset + place);
            all.names.push(name);
        }
        for (stem, place) in &own.stems {
            all.stems.entry(stem.clone()).or_insert(offset + place);
        }
    }
    if !all.listed_inverses.contains(&true) {
        all.listed_inverses.clear();
    }
    all.lengths.sort_unstable();
    all.lengths.dedup();
    all
}
