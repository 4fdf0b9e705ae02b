//! Picks the engine for written relations. The table of kinds names the function for each keyword.

use std::sync::Arc;

use super::{DeclaredAs, Engine, Evaluator, Instance};
use crate::algebra::nilpotent::Recognition;
use crate::algebra::pbw::Pbw;
use crate::algebra::polycyclic::PcGroup;
use crate::algebra::presentation::{Kind, Presentation};
use crate::algebra::redundancy::redundant_relations;
use crate::algebra::work::budget::{Budget, Cause, Outcome, Stop};
use crate::algebra::{free, monoid, rewriting};
use crate::analysis::model::Id;

/// An engine cancels, inverts and recodes a word in one go, which takes this many times its size.
const WORKING_COPIES: usize = 8;

/// Takes the relations, and whether the declaration states an ordering.
pub type Build = fn(&Arc<Presentation>, bool, &Budget) -> Outcome<Instance>;

pub fn presented(
    written: &Arc<Presentation>,
    is_stated: bool,
    budget: &Budget,
) -> Outcome<Instance> {
    // The engine for groups and monoids shares the presentation, and the others copy it.
    reserve(written, if written.kind == Kind::Algebra { 2 } else { 0 }, budget)?;
    let mut presentation = written.clone();
    if !is_stated
        && presentation.relations.iter().any(|relation| relation.is_rule)
        && let Some(found) = rewriting::search_ordering(&presentation, budget)?
        && found != presentation.ordering
    {
        reserve(&presentation, 1, budget)?;
        Arc::make_mut(&mut presentation).ordering = found;
    }
    let recognition = Recognition::new(presentation.clone());
    let engine = match presentation.kind {
        Kind::Algebra => Engine::Ring(free::algebra((*presentation).clone())?),
        _ => {
            Engine::Monoid(monoid::presented_with(presentation.clone(), Some(recognition.clone()))?)
        }
    };
    let is_field = presentation.field.is_field();
    let in_pbw = if is_field { Pbw::recognize(&presentation, budget)? } else { None };
    let declared_as = DeclaredAs::Rules { presentation, is_stated };
    let instance = Instance::new(engine, declared_as).also_in_pbw(in_pbw);
    instance.recognition.get_or_init(|| recognition);
    Ok(instance)
}

pub fn pbw(written: &Arc<Presentation>, is_stated: bool, budget: &Budget) -> Outcome<Instance> {
    reserve(written, 2, budget)?;
    let (ring, declared_as) = match Pbw::new(written, is_stated, budget) {
        Ok(algebra) => (algebra.clone().ring(budget)?, DeclaredAs::Pbw(algebra)),
        Err(Stop::Invalid(why)) if why.cause == Some(Cause::Upward) => {
            (free::algebra(Pbw::written_out(written, budget)?)?, DeclaredAs::Upward(why))
        }
        Err(stop) => return Err(stop),
    };
    Ok(Instance::new(Engine::Ring(ring), declared_as))
}

/// The only ordering that can be stated is `reversed`.
pub fn polycyclic(
    written: &Arc<Presentation>,
    is_reversed: bool,
    budget: &Budget,
) -> Outcome<Instance> {
    reserve(written, 2, budget)?;
    checked(PcGroup::new(written, is_reversed)?, budget)
}

/// A `pcgroup` with its normal words written from the last generator to the first.
pub(super) fn reversed(source: &Instance, budget: &Budget) -> Outcome<Instance> {
    match &source.declared_as {
        DeclaredAs::Uncollectable { group, .. } => checked(group.with_direction(true), budget),
        _ => Ok(collected(source.polycyclic()?.with_direction(true))),
    }
}

fn checked(group: Arc<PcGroup>, budget: &Budget) -> Outcome<Instance> {
    let why = match group.check_collectable(budget) {
        Err(Stop::Invalid(why)) => why,
        outcome => return outcome.map(|()| collected(group)),
    };
    let has_clashes = match group.inconsistencies(budget) {
        Err(Stop::Invalid(_)) => false,
        clashes => !clashes?.is_empty(),
    };
    let engine = Engine::Monoid(monoid::presented(group.as_written()?)?);
    Ok(Instance::new(engine, DeclaredAs::Uncollectable { group, why, has_clashes }))
}

/// Checks that there is room for an engine that keeps so many copies of the relations.
fn reserve(presentation: &Presentation, copies: usize, budget: &Budget) -> Outcome<()> {
    let longest = presentation.word_bytes().max().unwrap_or(0);
    budget.reserve(copies * presentation.bytes() + WORKING_COPIES * longest)
}

pub fn collected(group: Arc<PcGroup>) -> Instance {
    Instance::new(Engine::Monoid(group.clone()), DeclaredAs::Polycyclic(group))
}

impl Evaluator<'_> {
    /// Whether a declaration presents the same algebra with the keyword `pbw`. For that, every pair
    /// needs its relation.
    pub fn has_pbw_shape(&self, id: Id) -> bool {
        let is_stated = self.analysis.declaration(id).is_some_and(|own| own.ordering.is_some());
        let Ok(Some(presentation)) = self.presentation(id) else { return false };
        presentation.field.is_field()
            && Pbw::new(&presentation, is_stated, self.budget)
                .is_ok_and(|own| own.relates_all_pairs())
    }

    /// The places of the relations that the earlier ones reduce away, as far as the budget goes.
    pub fn redundant_relations(&self, presentation: &Presentation) -> Vec<usize> {
        redundant_relations(presentation, self.budget)
    }
}
