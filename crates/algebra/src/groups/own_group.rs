//! A subgroup as a group of its own, and the quotient by a normal one.

use std::sync::Arc;

use super::listed::{Listed, Partition};
use super::subgroup::Form;
use super::tietze::Simplified;
use super::words::{alphabet, image, letters};
use super::{Group, SMALL_SIZE, Subgroup, polycyclic};
use crate::element::Monomial;
use crate::monoid::concrete::permutation::{Map, compose};
use crate::monoid::{self, free_basis};
use crate::presentation::Kind;
use crate::structure::Size;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::resume::cached;

/// A finite subgroup of a greater index is given by permutations, and not by relations.
const MODEST_INDEX: usize = 2000;

pub struct Embedded {
    group: Arc<Group>,
    /// Its generators as words in the larger group. `None` if they are [`Subgroup::generators`].
    words: Option<Vec<Monomial>>,
}

impl Subgroup {
    /// The subgroup on new generators, which [`Self::embedding`] gives as words.
    pub fn as_group(&self, budget: &Budget) -> Outcome<&Arc<Group>> {
        if self.is_whole() {
            return Ok(&self.group);
        }
        Ok(&cached(&self.own, || self.embedded(budget))?.group)
    }

    pub fn embedding(&self, budget: &Budget) -> Outcome<&[Monomial]> {
        self.as_group(budget)?;
        match self.own.get().and_then(|own| own.words.as_deref()) {
            Some(words) => Ok(words),
            None => self.generators(budget),
        }
    }

    /// Words in the new generators, as words in the larger group.
    pub(super) fn embed(&self, words: &[Monomial], budget: &Budget) -> Outcome<Vec<Monomial>> {
        let images = self.embedding(budget)?;
        words.iter().map(|word| image(word, images, &*self.group.monoid, budget)).collect()
    }

    fn embedded(&self, budget: &Budget) -> Outcome<Embedded> {
        let group = &self.group;
        let on_words = |group, words| Ok(Embedded { group, words: Some(words) });
        if let Some(whole) = group.polycyclic(budget)? {
            let sequence = whole.closure(self.generators(budget)?, &[], budget)?;
            return on_words(
                polycyclic::as_group(polycyclic::subgroup(whole, &sequence, budget)?),
                sequence,
            );
        } else if matches!(self.form, Form::Generated(_)) && group.is_free(budget)? {
            let basis = free_basis(group.monoid.ordering(), &[self.generators(budget)?], budget)?;
            return on_words(Group::presented(basis.len(), &[])?, basis);
        } else if matches!(self.form, Form::Permutations)
            || group.given_permutations(budget)?.is_some()
        {
            return self.by_permutations(budget);
        }
        let index = group.monoid.has_relations().then(|| self.index(budget)).transpose()?;
        if let Some(Size::Finite(index)) = index {
            if index > MODEST_INDEX.into() && group.size(budget)? != Size::Infinite {
                return self.by_permutations(budget);
            }
            let (words, simplified) = self.presentation(budget)?;
            return on_words(Group::presented(words.len(), &simplified.relators)?, words);
        }
        let words = self.generators(budget)?.to_vec();
        if let [word] = &words[..] {
            let relator = match group.monoid.order(word, budget)? {
                Size::Finite(order) => letters(1)[0].repeated(&order)?,
                Size::Infinite => Monomial::one(),
            };
            return on_words(Group::presented(1, &[relator])?, words);
        }
        let ordering = alphabet(words.len());
        let inside = monoid::generated_in(
            Kind::Group,
            group.monoid.clone(),
            words.clone(),
            ordering,
            budget,
        )?;
        let own = Group::new(inside, None);
        own.within.get_or_init(|| (group.clone(), words));
        Ok(Embedded { group: own, words: None })
    }

    fn by_permutations(&self, budget: &Budget) -> Outcome<Embedded> {
        let whole = self.group.permutations(budget)?;
        // Words in a large group are long, and seldom needed.
        let maps = match self.form {
            Form::Permutations if whole.size > SMALL_SIZE.into() => {
                self.permutations(budget)?.few_generators(budget)?
            }
            _ => whole.evaluate(self.generators(budget)?, budget)?,
        };
        Ok(Embedded { group: Group::of_maps(maps)?, words: None })
    }

    /// Reidemeister-Schreier and Tietze: generators as words, and the relators among them.
    pub(super) fn presentation(&self, budget: &Budget) -> Outcome<(Vec<Monomial>, Simplified)> {
        let table = self.cosets(budget)?;
        let (edges, relators) =
            (table.edges(), table.rewritten(self.group.relators(budget)?, budget)?);
        let simplified = Simplified::new(edges.len(), relators, budget)?;
        Ok((simplified.kept.iter().map(|&own| table.generator(edges[own])).collect(), simplified))
    }

    /// The quotient of the whole group, on the same generators.
    pub fn quotient(&self, budget: &Budget) -> Outcome<Arc<Group>> {
        let group = &self.group;
        if !self.is_normal(budget)? {
            return Err(Stop::invalid(
                "this subgroup is not normal; `normal_closure` gives one that is",
            ));
        } else if let Form::Closure(_, quotient) = &self.form {
            return Ok(quotient.clone());
        } else if let Some(whole) = group.polycyclic(budget)?.filter(|_| group.declared.is_some()) {
            let sequence = whole.closure(self.generators(budget)?, &[], budget)?;
            return polycyclic::quotient(whole, &sequence, budget).map(polycyclic::as_group);
        } else if let Form::Kernel(map) = &self.form
            && (!group.monoid.has_relations() || self.index(budget)? == Size::Infinite)
        {
            let (target, ordering) = (map.target.monoid.clone(), alphabet(map.images.len()));
            let image =
                monoid::generated_in(Kind::Group, target, map.images.clone(), ordering, budget)?;
            return Ok(Group::new(image, None));
        } else if group.monoid.has_relations() {
            return group.with_relators(self.generators(budget)?, budget);
        }
        let (whole, normal) = (group.permutations(budget)?, self.permutations(budget)?);
        let orbits = Partition::new(&normal.generators, whole.degree);
        let on_orbits = |map: &Map| compose(&compose(&orbits.least, map), &orbits.part_of);
        let quotient = Group::of_maps(whole.generators.iter().map(on_orbits).collect())?;
        if quotient.size(budget)? == self.index(budget)? {
            return Ok(quotient);
        }
        Group::of_maps(Listed::new(self.cosets(budget)?.clone()).small_action(budget)?.generators)
    }
}

impl Group {
    pub(super) fn with_relators(&self, more: &[Monomial], budget: &Budget) -> Outcome<Arc<Self>> {
        let mut presentation =
            super::words::presentation(0, &[self.relators(budget)?, more].concat());
        presentation.ordering = self.monoid.ordering().clone();
        Self::of_presentation(presentation)
    }
}
