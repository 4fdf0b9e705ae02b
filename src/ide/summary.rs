//! The few figures that the background works out for each structure, ideal and subgroup.
//! The work also readies their engines for hover.

use std::cell::RefCell;

use super::Snapshot;
use super::automatic::Automatic;
use crate::algebra::structure::{ModuleOrder, Size, SubmoduleDefinition};
use crate::analysis::model::{Id, Meaning, Term, Type};
use crate::analysis::{Budget, Failure, Limits, Outcome, Reading, Stop, Value};

#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub size: Option<Size>,
    /// How many elements the reduced basis has.
    pub basis: Option<Size>,
    pub automatic: Option<Automatic>,
    /// Whether more time or memory might tell more.
    pub is_exhausted: bool,
}

impl Summary {
    /// Whether the work for a basis did not end, or was not begun for the size of the structure.
    pub fn lacks_normal_forms(&self) -> bool {
        self.is_exhausted || self.basis.is_none() && matches!(self.size, Some(Size::Finite(_)))
    }
}

/// A larger structure has its basis listed only on request: a permutation group's size is quick,
/// and its basis may fill the memory.
const MAX_UNASKED_SIZE: usize = 5_000_000;

impl Snapshot {
    pub(super) fn has_summary(&self, id: Id) -> bool {
        self.analysis.origin(id) == id
            && matches!(
                self.analysis.meaning(id),
                Some(
                    Meaning::Declaration(_)
                        | Meaning::Let(Term {
                            of_type: Type::Submodule(..) | Type::Subgroup(_),
                            ..
                        })
                )
            )
    }

    /// The summary, and which limit ran out, if any did.
    pub(super) fn summarize(
        &self,
        id: Id,
        budget: &Budget,
        limits: &Limits,
    ) -> (Summary, Option<Stop>) {
        let evaluator = self.evaluator(budget);
        let summary = RefCell::new(Summary::default());
        let is_concrete = self.analysis.presentation_syntax(id).is_some_and(|body| {
            body.generators.items.iter().any(|generator| generator.value.is_some())
        });
        let outcome = evaluator.guarded(limits, || {
            match evaluator.defined(id, Reading::InStructure)? {
                Value::Structure(instance) => {
                    let size = unless_refused(instance.size(budget))?;
                    let is_huge = matches!(&size, Some(Size::Finite(size)) if *size > MAX_UNASKED_SIZE.into());
                    summary.borrow_mut().size = size;
                    if !(is_concrete && is_huge) {
                        let basis = unless_refused(instance.structure().basis(None, budget))?;
                        let count = basis.map(|basis| basis.count().clone());
                        summary.borrow_mut().automatic = Automatic::of(&instance, count.as_ref(), budget);
                        summary.borrow_mut().basis = count;
                    }
                }
                Value::Submodule(module) => {
                    unless_refused(module.engine.basis(ModuleOrder::PositionOverTerm, None, budget))?;
                    if matches!(module.recipe, SubmoduleDefinition::Generated { .. }) {
                        unless_refused(module.invariant().codimension(budget))?;
                    }
                }
                Value::Subgroup(group) => _ = unless_refused(group.engine.index(budget))?,
                _ => {}
            }
            Ok(())
        });
        let exhausted = match outcome {
            Err(Failure::Stopped { stop, .. }) if stop.is_exhaustion() => Some(stop),
            _ => None,
        };
        (Summary { is_exhausted: exhausted.is_some(), ..summary.into_inner() }, exhausted)
    }
}

/// A question that an engine has no method for leaves the others open.
fn unless_refused<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(stop) if stop.is_exhaustion() => Err(stop),
        outcome => Ok(outcome.ok()),
    }
}
