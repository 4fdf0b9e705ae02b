//! Builds the structure of a declaration: from relations, from values, or from another structure.

use std::sync::Arc;

use super::arithmetic::runs;
use super::{
    Arithmetic, DeclaredAs, Engine, Evaluated, Evaluator, Failure, Instance, Reading, engines,
};
use crate::algebra::element::{Element, Monomial, Polynomial, Sum};
use crate::algebra::presentation::{Kind, Presentation, Relation, Values};
use crate::algebra::scalar::Coefficients;
use crate::algebra::structure::Shape;
use crate::algebra::word::{Ordering, OrderingKind};
use crate::algebra::work::budget::{Outcome, Stop};
use crate::algebra::{free, monoid};
use crate::analysis::cache::Serial;
use crate::analysis::model::{self, Body, Declaration, FieldTerm, Id, StatedOrdering, Term};
use crate::analysis::{Code, KindRow};
use crate::parse::StructureKind;

/// All that a structure depends on. Declarations with equal keys share one engine.
#[derive(PartialEq, Eq, Hash)]
pub enum InstanceKey {
    Written {
        keyword: StructureKind,
        presentation: Arc<Presentation>,
        is_stated: bool,
    },
    Values(Kind, Values, Ordering),
    Inside(Serial, Kind, Vec<Polynomial>, Ordering),
    Ring(Serial, Coefficients),
    Quotient(Serial),
    Reordered(Serial, Ordering),
    InWords(Serial, Ordering),
    Reversed(Serial),
    /// By a function, from numbers or from the serials of its arguments.
    Made(&'static str, Vec<u64>),
}

impl Evaluator<'_> {
    pub(super) fn declare(&self, id: Id, declaration: &Declaration) -> Evaluated<Arc<Instance>> {
        let kind = self.analysis.scope(id).kind();
        let ordering = || self.declared_ordering(id, declaration);
        let source = match &declaration.body {
            Body::Presentation { .. } => return self.presented(id, declaration),
            Body::Transformations(maps) => {
                // Three copies of the maps: the cache key, the engine's generators, their inverses.
                self.budget
                    .reserve(3 * maps.iter().map(|map| size_of_val(&**map)).sum::<usize>())?;
                return self.concrete(kind, Values::Transformations(maps.clone()), ordering());
            }
            Body::Matrices { field, matrices } => {
                let field = self.field(field)?;
                let row =
                    |row: &Vec<Term>| row.iter().map(|entry| self.scalar(entry, &field)).collect();
                let matrices = matrices
                    .iter()
                    .map(|rows| rows.iter().map(row).collect())
                    .collect::<Evaluated<_>>()?;
                return self.concrete(kind, Values::Matrices(field, matrices), ordering());
            }
            Body::Elements { field, parent, elements } => {
                return self.inside(kind, field.as_ref(), *parent, elements, ordering());
            }
            Body::Ring { field, monoid } => self.monoid_ring(
                self.field(field)?,
                &*self.value(monoid, Reading::InStructure)?.into_structure()?,
            )?,
            Body::Derived(source) => {
                let (own, scope) = (
                    self.own_group(self.value(source, Reading::InStructure)?)?,
                    self.analysis.scope(id),
                );
                if scope.generators.are_numbered && scope.row().is_polycyclic {
                    self.as_polycyclic(own)?
                } else {
                    own
                }
            }
        };
        match &declaration.ordering {
            Some(stated) => self.reordered(&source, stated, self.analysis.scope(id).keyword),
            None => Ok(source),
        }
    }

    fn as_polycyclic(&self, group: Arc<Instance>) -> Evaluated<Arc<Instance>> {
        if group.polycyclic().is_ok() {
            return Ok(group);
        }
        let make =
            |_: &_| group.polycyclic_form(self.budget).map(|(own, _)| engines::collected(own));
        Ok(self
            .cache
            .instances
            .get_or_make(InstanceKey::Made("pcgroup", vec![group.serial]), make)?)
    }

    /// The ordering that is stated, or else the default.
    fn declared_ordering(&self, id: Id, declaration: &Declaration) -> Ordering {
        let scope = self.analysis.scope(id);
        match &declaration.ordering {
            Some(StatedOrdering::Words(ordering)) => ordering.clone(),
            _ => scope.ordering(OrderingKind::Shortlex),
        }
    }

    /// The relations as written, for a declaration that has them.
    pub fn presentation(&self, id: Id) -> Evaluated<Option<Presentation>> {
        let Some(declaration @ Declaration { body: Body::Presentation { field, relations }, .. }) =
            self.analysis.declaration(id)
        else {
            return Ok(None);
        };
        let scope = self.analysis.scope(id);
        let field =
            field.as_ref().map_or(Ok(Coefficients::Rationals), |field| self.field(field))?;
        let ordering = self.declared_ordering(id, declaration);
        let arithmetic = Arithmetic::new(field, None, &ordering, self.budget);
        self.budget.reserve(relations.len() * size_of::<Relation>())?;
        let mut expanded = Vec::with_capacity(relations.len());
        for relation in relations {
            self.budget.check()?;
            let named = |failure: Failure| {
                failure.for_values(&self.analysis.values_within(id, relation.indices))
            };
            expanded.extend(self.relation(relation, scope.kind(), &arithmetic).map_err(named)?);
        }
        Ok(Some(Presentation {
            kind: scope.kind(),
            field: arithmetic.field,
            ordering,
            relations: expanded,
        }))
    }

    fn relation(
        &self,
        relation: &model::Relation,
        kind: Kind,
        arithmetic: &Arithmetic,
    ) -> Evaluated<Vec<Relation>> {
        let side = |term| {
            if kind == Kind::Algebra {
                self.polynomial(term, arithmetic)
            } else {
                self.word(term, kind, arithmetic).map(Sum::from)
            }
        };
        let mut sides = relation.sides.iter().map(side).collect::<Evaluated<Vec<_>>>()?;
        if relation.is_rule && sides[0].terms().len() != 1 {
            let message =
                "the left side of a rule is one word; write an equation to have it oriented";
            return Err(Failure::error(Code::Type, relation.sides[0].span, message));
        }
        let neutral = || if kind == Kind::Algebra { Sum::zero() } else { Monomial::one().into() };
        let right = if sides.len() > 1 { sides.pop() } else { None }.unwrap_or_else(neutral);
        arithmetic.reserve_runs(sides.len().saturating_mul(runs(&right) + right.terms().len()))?;
        Ok(sides
            .into_iter()
            .map(|left| Relation { left, right: right.clone(), is_rule: relation.is_rule })
            .collect())
    }

    fn presented(&self, id: Id, declaration: &Declaration) -> Evaluated<Arc<Instance>> {
        let presentation = Arc::new(self.presentation(id)?.ok_or(Failure::Upstream)?);
        let (scope, is_stated) = (self.analysis.scope(id), declaration.ordering.is_some());
        let key = InstanceKey::Written {
            keyword: scope.keyword,
            presentation: presentation.clone(),
            is_stated,
        };
        let build = |_: &_| (scope.row().build)(&presentation, is_stated, self.budget);
        Ok(self.cache.instances.get_or_make(key, build)?)
    }

    fn concrete(&self, kind: Kind, values: Values, ordering: Ordering) -> Evaluated<Arc<Instance>> {
        self.derived(InstanceKey::Values(kind, values.clone(), ordering.clone()), || match values {
            Values::Matrices(field, matrices) if kind == Kind::Algebra => {
                free::algebra_of_matrices(field, matrices, ordering).map(Engine::Ring)
            }
            values => monoid::from_values(kind, values, ordering).map(Engine::Monoid),
        })
    }

    fn inside(
        &self,
        kind: Kind,
        field: Option<&FieldTerm>,
        parent: Id,
        elements: &[Term],
        ordering: Ordering,
    ) -> Evaluated<Arc<Instance>> {
        let (outer, arithmetic) =
            (self.instance(parent)?, self.arithmetic(parent, Reading::InStructure)?);
        if let Some(field) = field
            && self.field(field)? != *outer.field()
        {
            let message = format!(
                "the values are in `{}`, which has another field",
                self.analysis.scope(parent).name
            );
            return Err(Failure::error(Code::BadField, field.span, message));
        }
        if !outer.field().is_field() {
            let text = "a subalgebra needs a field of coefficients, and `ZZ` is none";
            return Err(Stop::invalid(text).into());
        }
        let value = |term| match self.member(term, parent, Shape::Ring, &arithmetic)? {
            Element::Ring(value) => Ok(value),
            _ => super::value::unexpected(),
        };
        let values = elements.iter().map(value).collect::<Evaluated<Vec<_>>>()?;
        self.derived(
            InstanceKey::Inside(outer.serial, kind, values.clone(), ordering.clone()),
            || match outer.engine.clone() {
                Engine::Ring(ring) => free::subalgebra(ring, values, ordering).map(Engine::Ring),
                Engine::Monoid(outer) => {
                    let words = values
                        .into_iter()
                        .flat_map(Sum::into_terms)
                        .map(|(word, _)| word)
                        .collect();
                    monoid::generated_in(kind, outer, words, ordering, self.budget)
                        .map(Engine::Monoid)
                }
            },
        )
    }

    fn monoid_ring(&self, field: Coefficients, monoid: &Instance) -> Evaluated<Arc<Instance>> {
        self.derived(InstanceKey::Ring(monoid.serial, field.clone()), || {
            match &monoid.declared_as {
                DeclaredAs::Polycyclic(group) => group.clone().ring(field).map(Engine::Ring),
                _ => {
                    let ring = free::monoid_ring(field, monoid.monoid()?)?;
                    let is_group = monoid.monoid()?.kind() == Kind::Group;
                    Ok(Engine::Ring(if is_group {
                        monoid.group()?.clone().ring(ring)
                    } else {
                        ring
                    }))
                }
            }
        })
    }

    /// A structure without relations of its own.
    fn derived(
        &self,
        key: InstanceKey,
        make: impl FnOnce() -> Outcome<Engine>,
    ) -> Evaluated<Arc<Instance>> {
        Ok(self.cache.instances.get_or_make(key, |_| {
            make().map(|engine| Instance::new(engine, DeclaredAs::Nothing))
        })?)
    }

    /// The structure that `keyword NAME = source ordering …` declares.
    pub fn reordered(
        &self,
        source: &Instance,
        stated: &StatedOrdering,
        keyword: StructureKind,
    ) -> Evaluated<Arc<Instance>> {
        let instances = &self.cache.instances;
        let StatedOrdering::Words(ordering) = stated else {
            let reverse =
                |_: &_| engines::reversed(source, self.budget).map(|own| own.standing_for(source));
            return Ok(instances.get_or_make(InstanceKey::Reversed(source.serial), reverse)?);
        };
        let reorder = |_: &_| {
            let engine = match source.engine.clone() {
                Engine::Monoid(monoid) => Engine::Monoid(monoid.reordered(ordering.clone())?),
                Engine::Ring(ring) => Engine::Ring(ring.reordered(ordering.clone())?),
            };
            let declared_as = source.declared_as.reordered(ordering);
            Ok(Instance::new(engine, declared_as)
                .also_in_pbw(source.in_pbw.clone())
                .standing_for(source))
        };
        let row = KindRow::of(keyword);
        let is_free = row.kind == Kind::Algebra && !row.has_fixed_form();
        match instances
            .get_or_make(InstanceKey::Reordered(source.serial, ordering.clone()), reorder)
        {
            // An `algebra` may have any ordering, also one that its PBW source does not admit.
            Err(Stop::Invalid(_)) if is_free => {
                self.derived(InstanceKey::InWords(source.serial, ordering.clone()), || {
                    let presentation = source.structure().presentation(self.budget)?;
                    free::algebra(Presentation { ordering: ordering.clone(), ..presentation })
                        .map(Engine::Ring)
                })
            }
            reordered => Ok(reordered?),
        }
    }
}

/// Which relation of the text gave the one at this place of a [`Presentation`], where a chain
/// counts once for each of its equations.
pub fn written_relation(relations: &[model::Relation], place: usize) -> Option<usize> {
    let mut passed = 0;
    relations.iter().position(|relation| {
        passed += (relation.sides.len() - 1).max(1);
        passed > place
    })
}
