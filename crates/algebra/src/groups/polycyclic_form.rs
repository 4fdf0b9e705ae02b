//! Questions about a group that is polycyclic without being declared so.
//!
//! They are carried to a `pcgroup` by a proved isomorphism, and the answers are carried back. The
//! search for that isomorphism need not end, so it starts only when the other ways have given up.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::subgroup::Form;
use super::words::{image, letters, spelled};
use super::{Group, Subgroup, polycyclic};
use crate::element::Monomial;
use crate::monoid::substituted;
use crate::polycyclic::PcGroup;
use crate::presentation::Relation;
use crate::structure::Monoid;
use crate::word::free_words::cancelled;
use crate::work::budget::{Budget, Outcome, Progress, Stop};
use crate::work::method::Method;
use crate::work::race::first_answer;
use crate::work::resume::cached;
use crate::work::tuning::groups::PACE;

pub struct PolycyclicForm {
    pub collected: Arc<PcGroup>,
    /// The generators of `collected`, as words in the group.
    pub sequence: Vec<Monomial>,
    /// The generators of the group, as words in `collected`.
    images: Vec<Monomial>,
    group: Arc<Group>,
}

impl PolycyclicForm {
    fn new(collected: Arc<PcGroup>, sequence: Vec<Monomial>, images: Vec<Monomial>) -> Self {
        Self { group: polycyclic::as_group(collected.clone()), collected, sequence, images }
    }

    pub(super) fn group(&self) -> &Arc<Group> {
        &self.group
    }

    pub(super) fn images(&self, words: &[Monomial], budget: &Budget) -> Outcome<Vec<Monomial>> {
        words.iter().map(|word| image(word, &self.images, &*self.collected, budget)).collect()
    }

    /// Words for the generators of a subgroup of the `pcgroup`.
    pub(super) fn preimages(&self, subgroup: &Subgroup, budget: &Budget) -> Outcome<Vec<Monomial>> {
        subgroup.generators(budget)?.iter().map(|word| substituted(word, &self.sequence)).collect()
    }

    pub(super) fn image_of(&self, subgroup: &Subgroup, budget: &Budget) -> Outcome<Subgroup> {
        match &subgroup.form {
            Form::Closure(words, _) => {
                self.group.normal_closure(&self.images(words, budget)?, budget)
            }
            Form::Kernel(map) => {
                let target = map.target.polycyclic_form(budget)?;
                let values = self.sequence.iter().map(|word| map.apply(word, budget));
                let values = target.images(&values.collect::<Outcome<Vec<_>>>()?, budget)?;
                let kernel =
                    polycyclic::kernel(&self.collected, &target.collected, &values, budget)?;
                self.group.subgroup(kernel)
            }
            _ => self.group.subgroup(self.images(subgroup.generators(budget)?, budget)?),
        }
    }

    /// The polycyclic relations, and for each generator that it is its word in the sequence.
    pub(super) fn relators(&self, budget: &Budget) -> Outcome<Vec<Monomial>> {
        let relations = self.collected.consistent_relations(budget)?;
        let mut relators = Vec::new();
        for (u, v) in relations.iter().filter_map(Relation::words) {
            relators.push(substituted(&u.times(&v.inverse()), &self.sequence)?);
        }
        for (letter, image) in letters(self.images.len()).iter().zip(&self.images) {
            let word = substituted(image, &self.sequence)?;
            relators.push(cancelled(&letter.inverse().times(&word)));
        }
        relators.retain(|relator| !relator.is_one());
        Ok(relators)
    }

    /// The polycyclic form of the subgroup with these generators. Its sequence is the first words
    /// in them, breadth first, that have the leading syllables of its induced sequence.
    fn of_subgroup(&self, generators: &[Monomial], budget: &Budget) -> Outcome<Self> {
        let (whole, members) = (&self.collected, self.images(generators, budget)?);
        let induced = whole.closure(&members, &[], budget)?;
        let leads: Vec<_> = induced.iter().map(polycyclic::lead).collect();
        let mut found = vec![None; leads.len()];
        let mut reached = vec![(Monomial::one(), Monomial::one())];
        let (mut seen, mut next) = (FxHashSet::from_iter([Monomial::one()]), 0);
        while let Some((word, value)) = reached.get(next).filter(|_| found.contains(&None)).cloned()
        {
            budget.check()?;
            next += 1;
            for step in (0..2 * members.len() as u32).map(|letter| spelled([letter])) {
                let value = value.times(&substituted(&step, &members)?);
                let value = whole.normal_form(&value, budget)?;
                if seen.insert(value.clone()) {
                    let (lead, element) = (polycyclic::lead(&value), (word.times(&step), value));
                    if let Some(place) = leads.iter().position(|own| *own == lead) {
                        found[place].get_or_insert_with(|| element.clone());
                    }
                    reached.push(element);
                }
            }
        }
        let (sequence, values): (Vec<_>, Vec<_>) = found.into_iter().flatten().unzip();
        let images = members.iter().map(|own| polycyclic::in_sequence(whole, &values, own, budget));
        let images = images.collect::<Outcome<_>>()?;
        Ok(Self::new(polycyclic::subgroup(whole, &values, budget)?, sequence, images))
    }
}

impl Group {
    /// Undecided for a group of permutations or matrices, and where the search gives up.
    pub fn polycyclic_form(&self, budget: &Budget) -> Outcome<&PolycyclicForm> {
        cached(&self.form, || {
            if let Some(group) = self.polycyclic(budget)? {
                let same = letters(self.generators());
                Ok(PolycyclicForm::new(group.clone(), same.clone(), same))
            } else if let Some((outer, words)) = self.within.get() {
                outer.polycyclic_form(budget)?.of_subgroup(words, budget)
            } else if self.monoid.has_relations() {
                let found = self.recognition(budget)?.isomorphic(budget);
                let found = found.inspect_err(|_| budget.report(Progress::Polycyclic))?;
                let (sequence, images) = (found.sequence.clone(), found.images.clone());
                Ok(PolycyclicForm::new(found.group.clone(), sequence, images))
            } else {
                Err(Stop::undecided("no polycyclic presentation was found"))
            }
        })
    }

    /// Returns `first`, unless that is undecided and a polycyclic form is found to `ask` instead.
    pub(super) fn or_in_form<T>(
        &self,
        first: Outcome<T>,
        ask: impl FnOnce(&PolycyclicForm) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        if !matches!(first, Err(Stop::Undecided(_))) || self.polycyclic(budget)?.is_some() {
            return first;
        }
        // A search that gives up wins too, since nothing is left to wait for.
        let search = |turn: &Budget| match self.polycyclic_form(turn) {
            Err(Stop::Undecided(_)) => Ok(None),
            found => found.map(Some),
        };
        let refute = |turn: &Budget| match self.monoid.has_relations() {
            true => self.find_unsolvable_quotient(turn).map(|()| None),
            false => search(turn),
        };
        match first_answer(
            PACE,
            &[(Method::Polycyclic, &search), (Method::Cover, &refute)],
            budget,
        )? {
            Some(form) => ask(form),
            None => first,
        }
    }

    /// As [`Self::or_in_form`], for a subgroup, which is carried back to this group.
    pub(super) fn or_subgroup_of_form(
        self: &Arc<Self>,
        first: Outcome<Subgroup>,
        make: &dyn Fn(&PolycyclicForm) -> Outcome<Subgroup>,
        budget: &Budget,
    ) -> Outcome<Subgroup> {
        self.or_in_form(first, |form| self.subgroup(form.preimages(&make(form)?, budget)?), budget)
    }
}
