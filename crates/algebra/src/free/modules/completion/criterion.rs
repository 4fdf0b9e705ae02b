//! Buchberger's criterion, for generators as they stand: a completion that must find nothing.
//!
//! A generator whose lead another divides has to reduce to 0, and so has each pair of the others.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Goal, ModuleCompletion, Task};
use crate::element::Element;
use crate::free::modules::basis::{Basis, RuleId};
use crate::free::modules::form::Form;
use crate::free::modules::grading::Grading;
use crate::free::modules::meter::Meter;
use crate::free::modules::ring_relations::relations_alone;
use crate::free::modules::term::{ModuleTerm, Place, Vector};
use crate::scalar::Scalar;
use crate::sort::CompactSort;
use crate::structure::{FailingPair, ModuleOrder, Obstruction, Ring, SubmoduleDefinition};
use crate::work::budget::{Budget, Outcome, Stop};

/// Why the generators are no Gröbner basis, if they are none. It needs the whole basis of the ring.
pub fn obstruction(
    ring: &dyn Ring,
    recipe: &SubmoduleDefinition,
    budget: &Budget,
) -> Outcome<Option<Obstruction>> {
    let (form, meter) = (Form::of(recipe), &mut Meter::unlimited(budget));
    if !ring.field().is_field() {
        return Err(Stop::undecided("generators are tested as they stand only over a field"));
    }
    let basis = relations_alone(ring, None, ModuleOrder::PositionOverTerm, budget)?;
    let mut generators = Vec::new();
    for (place, element) in recipe.written_generators()?.iter().enumerate() {
        let normal =
            basis.remainder(&form.encode(element, Place::MEMBERS, ring, budget)?, meter)?;
        generators.extend((!normal.is_empty()).then_some((place, normal)));
    }
    // So no lead is displaced by a later one.
    generators.compact_sort_by_key(|(_, vector)| basis.order.rank(vector[0].0.clone()));
    let grading = Arc::new(Grading::new(ring.ordering(), std::iter::empty()));
    let mut completion = ModuleCompletion::new(basis, std::iter::empty(), grading, Goal::Basis);
    let (mut places, mut divisible) = (FxHashMap::default(), Vec::new());
    for (place, vector) in generators {
        if let Some(divisor) = divisor(&completion.basis, &vector[0].0) {
            divisible.push((places[&divisor], place, vector));
        } else if let Some(id) = completion.add_rule(vector)? {
            places.insert(id, place);
            completion.pairs(id, meter)?.into_iter().for_each(|task| completion.schedule(task));
        }
    }
    let decode = |vector: &[_]| -> Element { form.decode(vector, ring.ordering()) };
    let found = |first, second, term, remainder: Vector| {
        let pair = FailingPair::Overlap { first, second, term: decode(&[(term, Scalar::ONE)]) };
        Ok(Some(Obstruction { pair: Some(pair), remainder: decode(&remainder) }))
    };
    for (first, second, vector) in divisible {
        let remainder = completion.basis.remainder(&vector, meter)?;
        if !remainder.is_empty() {
            return found(first, Some(second), vector[0].0.clone(), remainder);
        }
    }
    while let Some((_, task)) = completion.take_task() {
        meter.pass()?;
        let overlap = match task {
            Task::Input(_) => None,
            Task::Overlap(overlap) => Some(overlap),
            Task::Gap(gap) => {
                let (pair, wider) =
                    gap.widen(&completion.basis, |_| true, meter)?.unwrap_or_default();
                wider.into_iter().for_each(|gap| completion.schedule(Task::Gap(gap)));
                pair
            }
        };
        let Some(overlap) = overlap else { continue };
        let Some(mut division) = overlap.difference(&completion.basis, meter) else { continue };
        let remainder = division.finish(&completion.basis, meter)?;
        if !remainder.is_empty() {
            let (first, second) = (overlap.first.rule, overlap.second.map(|own| places[&own.rule]));
            let term = ModuleTerm { place: first.place, word: overlap.word };
            return found(places[&first], second, term, remainder);
        }
    }
    Ok(None)
}

fn divisor(basis: &Basis, term: &ModuleTerm) -> Option<RuleId> {
    let number = basis.rules(term.place)?.automaton.find(&term.word)?.pattern;
    Some(RuleId { place: term.place, number })
}
