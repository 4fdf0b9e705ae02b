//! Whether a group is abelian, nilpotent, solvable or simple.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::classes::Walk;
use super::cosets::Cosets;
use super::subgroup::Form;
use super::words::{commutators, letters, presentation};
use super::{Group, SMALL_SIZE, Subgroup};
use crate::monoid::concrete::group::PermutationGroup;
use crate::monoid::concrete::permutation::{Map, is_identity, shape};
use crate::monoid::some_actions;
use crate::scalar::Prime;
use crate::structure::Size;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{all_hold, first_answer};
use crate::work::tuning::groups::PACE;

/// The finite quotients that are tried act on at most so many points.
const MOST_POINTS: usize = 32;
const MOST_ACTIONS: usize = 400;

/// The derived series of an infinite group is followed so far.
const MOST_DERIVED: usize = 12;

impl Subgroup {
    pub fn is_abelian(&self, budget: &Budget) -> Outcome<bool> {
        let words = match self.form {
            Form::Permutations => return self.as_group(budget)?.is_abelian(budget),
            _ => commutators(self.generators(budget)?),
        };
        all_hold(PACE, &words, budget, |word, turn| self.group.is_one(word, turn))
    }
}

impl Group {
    pub fn is_abelian(&self, budget: &Budget) -> Outcome<bool> {
        if let Some(group) = self.polycyclic(budget)? {
            return group.is_abelian(budget);
        }
        let words = commutators(&letters(self.generators()));
        all_hold(PACE, &words, budget, |word, turn| self.is_one(word, turn))
    }

    pub fn is_nilpotent(&self, budget: &Budget) -> Outcome<bool> {
        if let Some(group) = self.polycyclic(budget)? {
            return group.is_nilpotent(budget);
        }
        let if_infinite = |turn: &Budget| {
            let if_abelian = self.is_abelian(turn)?.then_some(true).ok_or_else(no_method);
            self.or_in_form(if_abelian, |form| form.collected.is_nilpotent(turn), turn)
        };
        self.passes_to_quotients(|group, turn| series_ends(group, true, turn), &if_infinite, budget)
    }

    pub fn is_solvable(self: &Arc<Self>, budget: &Budget) -> Outcome<bool> {
        if self.polycyclic(budget)?.is_some() {
            return Ok(true);
        }
        let by_series = |turn: &Budget| {
            let mut term = self.clone();
            for _ in 0..MOST_DERIVED {
                if term.is_abelian(turn)? {
                    return Ok(true);
                }
                let derived = term.whole()?.derived(turn)?;
                if term.is_free(turn)? || derived.index(turn)? == 1.into() {
                    return Ok(false);
                }
                term = derived.as_group(turn)?.clone();
            }
            Err(no_method())
        };
        let by_form = |turn: &Budget| self.polycyclic_form(turn).map(|_| true);
        let by_either = |turn: &Budget| {
            first_answer(
                PACE,
                &[(Method::CosetTable, &by_series), (Method::Polycyclic, &by_form)],
                turn,
            )
        };
        self.passes_to_quotients(|group, turn| series_ends(group, false, turn), &by_either, budget)
    }

    /// Decides a property that quotients inherit, so that a finite quotient without it refutes it.
    fn passes_to_quotients(
        &self,
        holds: impl Fn(&PermutationGroup, &Budget) -> Outcome<bool>,
        other_method: &dyn Fn(&Budget) -> Outcome<bool>,
        budget: &Budget,
    ) -> Outcome<bool> {
        let by_quotients = |turn: &Budget| self.find_quotient_without(&holds, turn).map(|()| false);
        let if_infinite = |turn: &Budget| {
            first_answer(
                PACE,
                &[(Method::CosetTable, other_method), (Method::Cover, &by_quotients)],
                turn,
            )
        };
        self.either(|turn| holds(self.permutations(turn)?, turn), if_infinite, budget)
    }

    /// Undecided if the property holds in each quotient that is tried.
    fn find_quotient_without(
        &self,
        holds: &dyn Fn(&PermutationGroup, &Budget) -> Outcome<bool>,
        budget: &Budget,
    ) -> Outcome<()> {
        for points in 2..=MOST_POINTS {
            for table in self.some_tables(points, budget)?.iter().filter(|own| own.len() == points)
            {
                if !holds(&PermutationGroup::new(points, table.maps(), budget)?, budget)? {
                    return Ok(());
                }
            }
        }
        Err(no_method())
    }

    pub(super) fn find_unsolvable_quotient(&self, budget: &Budget) -> Outcome<()> {
        self.find_quotient_without(&|group, turn| series_ends(group, false, turn), budget)
    }

    pub(super) fn some_tables(&self, points: usize, budget: &Budget) -> Outcome<Vec<Cosets>> {
        let presentation = presentation(self.generators(), self.relators(budget)?);
        Ok(some_actions(presentation, points, MOST_ACTIONS, budget)?
            .iter()
            .map(Cosets::of_action)
            .collect())
    }

    pub fn is_simple(&self, budget: &Budget) -> Outcome<bool> {
        let abelianized = self.abelian_invariants(budget)?;
        if !abelianized.is_empty() || self.polycyclic(budget)?.is_some() {
            let [order] = &abelianized[..] else { return Ok(false) };
            let too_large =
                || Stop::undecided("the order is too large to be tested for being a prime");
            let is_prime = || {
                Ok(Prime::new(order.to_u64().filter(|own| own >> 63 == 0).ok_or_else(too_large)?)
                    .is_some())
            };
            return Ok(self.is_abelian(budget)? && is_prime()?);
        }
        // A proper subgroup of finite index has a core of finite index.
        let by_quotients = |turn: &Budget| {
            for points in 2..=MOST_POINTS {
                if !self.some_tables(points, turn)?.is_empty() && self.size(turn)? == Size::Infinite
                {
                    return Ok(false);
                }
            }
            Err(no_method())
        };
        self.either(|turn| self.is_finite_simple(turn), by_quotients, budget)
    }

    /// For a perfect group: each element of prime order must have it as its normal closure.
    fn is_finite_simple(&self, budget: &Budget) -> Outcome<bool> {
        let group = self.permutations(budget)?;
        if group.giant_support().is_some() {
            return Ok(true);
        }
        let elements: Vec<Map> = if group.size <= SMALL_SIZE.into() {
            let listed = self.listed(budget)?;
            let words: Vec<_> =
                listed.classes().least.iter().map(|&own| listed.word(own)).collect();
            group.evaluate(&words, budget)?
        } else {
            Walk::new(group, budget)?.classes.into_iter().map(|class| class.element.map).collect()
        };
        let may_have_prime_order = |map: &Map| {
            let (_, lengths) = shape(map);
            !is_identity(map) && lengths.iter().all(|own| *own == 1 || Some(own) == lengths.last())
        };
        for map in elements.into_iter().filter(may_have_prime_order) {
            if group.normal_closure(vec![map], budget)?.size < group.size {
                return Ok(false);
            }
        }
        Ok(group.size > 1u32.into())
    }
}

fn no_method() -> Stop {
    Stop::undecided("no method here settles this for an infinite group, unless it is polycyclic")
}

/// Whether the lower central series, or else the derived series, reaches 1.
fn series_ends(group: &PermutationGroup, is_central: bool, budget: &Budget) -> Outcome<bool> {
    let mut term = group.clone();
    loop {
        let next = if is_central { group } else { &term }.commutator_with(&term, budget)?;
        if next.size == term.size {
            return Ok(next.size == 1u32.into());
        }
        term = next;
    }
}
