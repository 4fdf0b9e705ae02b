//! The quotient of a subgroup by a normal subgroup of it.

use std::sync::Arc;

use super::cosets::Cosets;
use super::{Group, Subgroup, polycyclic};
use crate::work::budget::{Budget, Outcome, Stop};

impl Subgroup {
    /// The quotient by `normal`, on new generators. Both must be subgroups of the same group.
    pub fn divided_by(&self, normal: &Self, budget: &Budget) -> Outcome<Arc<Group>> {
        if normal.member_outside(self, budget)?.is_some() {
            return Err(Stop::invalid("the second subgroup does not lie in the first"));
        }
        let group = &self.group;
        if let Some(whole) = group.polycyclic(budget)? {
            let sequence = whole.closure(self.generators(budget)?, &[], budget)?;
            let own = polycyclic::as_group(polycyclic::subgroup(whole, &sequence, budget)?);
            let word = |member| polycyclic::in_sequence(whole, &sequence, member, budget);
            let words = normal.generators(budget)?.iter().map(word).collect::<Outcome<_>>()?;
            return own.subgroup(words)?.quotient(budget);
        }
        let if_finite = |turn: &Budget| {
            let own = Group::of_maps(self.permutations(turn)?.few_generators(turn)?)?;
            if own.generators() == 0 {
                return Ok(own);
            }
            own.of_permutations(normal.permutations(turn)?.clone()).quotient(turn)
        };
        let by_cosets = |turn: &Budget| {
            if normal.is_normal {
                return self.carried_to(&normal.quotient(turn)?, turn)?.as_group(turn).cloned();
            }
            let (table, words) = (normal.cosets(turn)?, self.embedding(turn)?);
            let step = |&coset: &u32, own: usize| table.trace(coset, &words[own], turn);
            let orbit = Cosets::of_orbit(0, words.len(), step, turn)?;
            self.as_group(turn)?.of_cosets(orbit).quotient(turn)
        };
        let in_form = |form: &super::PolycyclicForm| {
            form.image_of(self, budget)?.divided_by(&form.image_of(normal, budget)?, budget)
        };
        // The method determines the generators, so it must not depend on what is known already.
        let first =
            if group.monoid.has_relations() { by_cosets(budget) } else { if_finite(budget) };
        group.or_in_form(first, in_form, budget)
    }
}
