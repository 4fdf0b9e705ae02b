//! Homomorphisms of groups: their kernels and images.

use std::sync::Arc;

use super::inverse::Probe;
use super::subgroup::Form;
use super::words::image;
use super::{Group, SMALL_SIZE, Subgroup, polycyclic};
use crate::element::Monomial;
use crate::monoid::concrete::permutation::identity;
use crate::structure::Size;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::first_answer;
use crate::work::tuning::groups::PACE;

/// But for [`Self::broken_relator`], its methods take it that the images satisfy the relations.
pub struct Homomorphism {
    pub source: Arc<Group>,
    pub target: Arc<Group>,
    pub images: Vec<Monomial>,
    pub image: Arc<Subgroup>,
}

impl Homomorphism {
    pub fn new(
        source: Arc<Group>,
        target: Arc<Group>,
        images: Vec<Monomial>,
    ) -> Outcome<Arc<Self>> {
        Ok(Arc::new(Self {
            image: target.subgroup(images.clone())?.into(),
            source,
            target,
            images,
        }))
    }

    pub(super) fn apply(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial> {
        image(word, &self.images, &*self.target.monoid, budget)
    }

    /// A word that is 1 in the source, and whose image is not. The source is given by values.
    pub fn broken_relator(&self, budget: &Budget) -> Outcome<Option<Monomial>> {
        if let Some(source) =
            self.source.given_permutations(budget)?.filter(|own| own.size > (SMALL_SIZE / 8).into())
        {
            let maps = self.image.as_generated(budget)?;
            let graph = source.graph(&maps, budget)?;
            if graph.size == source.size {
                return Ok(None);
            } else if source.size > SMALL_SIZE.into() {
                let chain = graph.ordered(identity(graph.degree), budget)?;
                let witness: Vec<_> =
                    chain.generators_from(source.degree).take(1).cloned().collect();
                return Ok(graph.words(&witness, budget)?.pop());
            }
        }
        for relator in self.source.relators(budget)? {
            if !self.target.is_one(&self.apply(relator, budget)?, budget)? {
                return Ok(Some(relator.clone()));
            }
        }
        Ok(None)
    }

    pub fn kernel(self: &Arc<Self>, budget: &Budget) -> Outcome<Subgroup> {
        let group = &self.source;
        let kernel = if let (Some(source), Some(target)) =
            (group.polycyclic(budget)?, self.target.polycyclic(budget)?)
        {
            group.subgroup(polycyclic::kernel(source, target, &self.images, budget)?)?
        } else if let Some(source) = group.given_permutations(budget)? {
            group.of_permutations(source.kernel(&self.image.as_generated(budget)?, budget)?)
        } else {
            group.in_form(Form::Kernel(self.clone()))
        };
        Ok(kernel.known_normal())
    }

    pub fn is_surjective(&self, budget: &Budget) -> Outcome<bool> {
        let by_index = |turn: &Budget| Ok(self.image.index(turn)? == 1.into());
        let by_members =
            |turn: &Budget| Ok(self.target.whole()?.member_outside(&self.image, turn)?.is_none());
        first_answer(
            PACE,
            &[(Method::CosetTable, &by_index), (Method::MemberList, &by_members)],
            budget,
        )
    }

    pub fn is_injective(self: &Arc<Self>, budget: &Budget) -> Outcome<bool> {
        if self.source.polycyclic(budget)?.is_some() && self.target.polycyclic(budget)?.is_some() {
            return Ok(self.kernel(budget)?.size(budget)? == 1.into());
        } else if self.source.is_free(budget)? && self.target.is_free(budget)? {
            // A free group of finite rank is no proper quotient of itself.
            return Ok(self.image.as_group(budget)?.generators() == self.source.generators());
        }
        let by_sizes = |turn: &Budget| match self.image.size(turn)? {
            Size::Infinite if self.source.generators() == 1 => Ok(true),
            Size::Infinite => {
                Err(Stop::undecided("the image is infinite, and no inverse map was found"))
            }
            size => Ok(self.source.size(turn)? == size),
        };
        let by_search = |turn: &Budget| {
            let probe = Probe::new(&self.target, turn)?;
            (0..)
                .find_map(|round| probe.is_injective(self, round, turn).transpose())
                .unwrap_or(Err(Stop::Time))
        };
        let by_forms = |turn: &Budget| {
            let kernel = self.source.in_form(Form::Kernel(self.clone()));
            let kernel = self.source.polycyclic_form(turn)?.image_of(&kernel, turn)?;
            Ok(kernel.size(turn)? == 1.into())
        };
        first_answer(
            PACE,
            &[
                (Method::MemberList, &by_sizes),
                (Method::InverseMap, &by_search),
                (Method::Polycyclic, &by_forms),
            ],
            budget,
        )
    }
}

impl Subgroup {
    /// The generators of this finite subgroup, as permutations in a faithful action.
    fn as_generated(&self, budget: &Budget) -> Outcome<Vec<Vec<u32>>> {
        let words = self.generators(budget)?;
        match self.group.given_permutations(budget)? {
            Some(whole) => whole.evaluate(words, budget),
            None => match self.size(budget)? {
                Size::Finite(size) if size <= SMALL_SIZE.into() => {
                    let listed = super::Listed::new(self.group.cayley_graph(words, budget)?);
                    Ok(listed.small_action(budget)?.generators)
                }
                _ => self.group.permutations(budget)?.evaluate(words, budget),
            },
        }
    }
}
