//! What PBW and polycyclic presentations have in common: each pair of generators has a relation of
//! a fixed form, or else commutes, and these relations rewrite every word to an ordered one.

use std::sync::Arc;

use crate::convergence::{Confluence, Convergence, CriticalPair, Termination, TerminationProof};
use crate::presentation::Relation;
use crate::structure::Listing;
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome};

pub trait FixedForm: Send + Sync {
    /// Whether the ordered words all differ. The relations terminate by their form.
    fn convergence(&self, budget: &Budget) -> Outcome<Convergence>;

    /// The relations that hold without being written.
    fn implied_relations(self: Arc<Self>, budget: &Budget) -> Outcome<Listing<Relation>>;

    /// The pairs of generators that have no relation, each with the earlier one first.
    fn unrelated_pairs(self: Arc<Self>) -> Listing<[usize; 2]>;
}

/// The verdict on rules that decrease in this ordering, given their unresolved critical pairs.
pub(crate) fn terminating(ordering: &Ordering, unresolved: Vec<CriticalPair>) -> Convergence {
    Convergence {
        upward: Vec::new(),
        termination: Termination::Proved(TerminationProof::Ordering(ordering.clone())),
        confluence: if unresolved.is_empty() {
            Confluence::AllResolve
        } else {
            Confluence::Unresolved(unresolved)
        },
    }
}
