//! What a polycyclic presentation says about its own relations.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::PcGroup;
use super::collected::syllables;
use super::shape::{Head, letter};
use crate::convergence::Convergence;
use crate::fixed_form::{FixedForm, terminating};
use crate::presentation::Relation;
use crate::structure::{Listing, Structure};
use crate::work::budget::{Budget, Outcome, Stop};

impl PcGroup {
    /// Stops as invalid if the words of the group cannot be collected, even after it has been made
    /// consistent. Otherwise no later question stops for that reason.
    pub fn check_collectable(&self, budget: &Budget) -> Outcome<()> {
        if self.inconsistencies(budget)?.is_empty() || self.has_only_invertible_actions() {
            return Ok(());
        }
        match self.table(budget) {
            // A table that is too large is reported by the questions that need it.
            Ok(_) | Err(Stop::TooLarge(_)) => Ok(()),
            Err(stop) => Err(stop),
        }
    }

    /// Whether the form of the laws shows that each conjugation is onto: it has the nilpotent
    /// shape, or is by a generator with a power relation and not by its inverse.
    fn has_only_invertible_actions(&self) -> bool {
        let powers = self.laws.iter().filter(|law| law.later().is_none());
        let has_power: FxHashSet<_> = powers.map(|law| law.generator).collect();
        self.laws.iter().all(|law| {
            let Head::Conjugate { later, inverted, backward } = law.head else { return true };
            let leading = syllables(&law.value).filter(|(letter, _)| *letter <= later);
            let kept = letter(later, inverted);
            leading.eq(syllables(&kept)) || (!backward && has_power.contains(&law.generator))
        })
    }

    fn pairs_with_law(&self) -> FxHashSet<[usize; 2]> {
        self.laws.iter().filter_map(|law| Some([law.generator, law.later()?])).collect()
    }

    pub(super) fn pairs_without_law(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let (generators, related) = (self.ordering().generators(), self.pairs_with_law());
        let pairs = (0..generators).flat_map(move |a| (a + 1..generators).map(move |b| [a, b]));
        pairs.filter(move |pair| !related.contains(pair))
    }
}

impl FixedForm for PcGroup {
    fn convergence(&self, budget: &Budget) -> Outcome<Convergence> {
        Ok(terminating(self.ordering(), self.inconsistencies(budget)?))
    }

    fn implied_relations(self: Arc<Self>, budget: &Budget) -> Outcome<Listing<Relation>> {
        self.implied(budget).map(Listing::from)
    }

    fn unrelated_pairs(self: Arc<Self>) -> Listing<[usize; 2]> {
        let generators = self.ordering().generators();
        let count = generators * generators.saturating_sub(1) / 2 - self.pairs_with_law().len();
        Listing::new(count.into(), move |count| self.pairs_without_law().take(count).collect())
    }
}
