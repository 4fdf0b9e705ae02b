//! A quotient module as the input of a [`Resolution`]. In a PBW algebra every basis is finite.

use std::cmp::Reverse;
use std::collections::hash_map::Entry as Slot;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::exponents::{self, Power, Powers};
use super::groebner::{CompletionGoal, Groebner};
use super::module::Module;
use super::multiplier::{Collector, Combination, Multiplier};
use super::staircase::{self, Staircase};
use super::vector::{Action, Vector};
use crate::resolution::{Presented, Resolution, Term, WordId, Words};
use crate::scalar::Scalar;
use crate::sort::CompactSort;
use crate::structure::{BettiNumbers, Degrees, ModuleOrder, Ring};
use crate::work::budget::{Budget, Outcome};
use crate::work::resume::started;

impl Module {
    pub fn betti_numbers(self: Arc<Self>, last: usize, degrees: Degrees) -> BettiNumbers {
        let mut resolution = None;
        Box::new(move |budget| {
            started(&mut resolution, || {
                Ok(Resolution::new(self.presented(&degrees, budget)?, last))
            })?
            .run(budget)
        })
    }

    fn presented(&self, degrees: &Degrees, budget: &Budget) -> Outcome<Presented> {
        let (ring, action) = (&self.ring, self.frame.action);
        let Degrees { mut weights, shifts, .. } = degrees.clone();
        if action == Action::Opposite {
            weights.reverse();
        }
        let ideal = ring.groebner(action, budget)?;
        let staircase = Staircase::of(self.frame.generators, ideal.basis(None, budget)?.leads);
        let mut basis = self
            .groebner(&self.target(ModuleOrder::TermOverPosition), budget)?
            .basis(None, budget)?;
        basis.leads.retain(|lead| staircase.is_normal(&lead.powers));
        let acting =
            ring.pbw.problem(action, ring.pbw.order.clone(), CompletionGoal::Left, Vec::new());
        let multiplier = Multiplier::new(acting.relations, acting.order);
        let mut words =
            Exponents { multiplier, weights, ideal, staircase, normal_forms: FxHashMap::default() };
        let mut relations = Vec::new();
        for vector in basis.vectors(budget)? {
            let image = vector.into_iter().map(|entry| {
                let word = words.multiplier.terms.intern(0, &entry.word)?;
                Ok((Term { component: entry.component, word }, entry.coefficient))
            });
            relations.push(image.collect::<Outcome<Vec<_>>>()?);
        }
        relations.compact_sort_by_key(|relation| words.turn(words.powers(relation[0].0.word)));
        let field = ring.field().clone();
        Ok(Presented { words: Box::new(words), field, shifts, relations, bound: None })
    }
}

/// The ordered words of the algebra that acts, which are terms of its first component.
struct Exponents {
    multiplier: Multiplier,
    weights: Vec<u64>,
    /// The ideal that the algebra divides out, and its leading terms.
    ideal: Arc<Groebner>,
    staircase: Staircase,
    normal_forms: FxHashMap<WordId, Combination>,
}

impl Exponents {
    fn powers(&self, word: WordId) -> &[Power] {
        self.multiplier.terms.powers(word)
    }

    fn weight(&self, word: &[Power]) -> u64 {
        let weight = |power: &Power| self.weights[power.variable as usize];
        word.iter().map(|power| weight(power) * u64::from(power.exponent)).sum()
    }

    /// The sort key for the leads of one component. Any order is correct, but under this one the
    /// frame of a stable ideal of leading terms is its minimal resolution.
    fn turn(&self, word: &[Power]) -> impl Ord + use<> {
        (self.weight(word), Reverse(self.multiplier.terms.order().key(0, word)))
    }

    fn normal_form(&mut self, word: WordId, budget: &Budget) -> Outcome<&Combination> {
        Ok(match self.normal_forms.entry(word) {
            Slot::Occupied(known) => known.into_mut(),
            Slot::Vacant(new) => {
                let term: Vector = vec![self.multiplier.entry(word, Scalar::ONE)];
                let normal = self.ideal.reduce(&term, budget)?;
                new.insert(self.multiplier.evaluate(&normal, budget)?)
            }
        })
    }
}

impl Words for Exponents {
    fn degree(&self, word: WordId) -> u64 {
        self.weight(self.powers(word))
    }

    fn product(
        &mut self,
        left: WordId,
        right: WordId,
        budget: &Budget,
    ) -> Outcome<Vec<(WordId, Scalar)>> {
        let (left, right) = (Powers::from_slice(self.powers(left)), [(right, Scalar::ONE)]);
        let product = self.multiplier.word_times(&left, right.into_iter().collect(), budget)?;
        if self.staircase.is_whole() {
            return Ok(product.into_vec());
        }
        let (mut sum, relations) = (Collector::default(), Arc::clone(&self.multiplier.relations));
        for (word, scalar) in product {
            sum.add(self.normal_form(word, budget)?, &scalar, &relations.field)?;
        }
        Ok(sum.finish(&relations.field)?.into_vec())
    }

    fn first_divisor(
        &mut self,
        word: WordId,
        leads: &[WordId],
    ) -> Outcome<Option<(usize, WordId)>> {
        let terms = &mut self.multiplier.terms;
        let Some(place) = leads.iter().position(|&lead| terms.divides(lead, word)) else {
            return Ok(None);
        };
        let rest: Powers =
            exponents::excess(terms.powers(word), terms.powers(leads[place])).collect();
        Ok(Some((place, terms.intern(0, &rest)?)))
    }

    fn colon(&mut self, lead: WordId, earlier: &[WordId], budget: &Budget) -> Outcome<Vec<WordId>> {
        let others = earlier.iter().map(|&other| self.powers(other)).chain(self.staircase.leads());
        let factors = others.map(|other| exponents::excess(other, self.powers(lead)).collect());
        let mut least =
            staircase::least(factors.collect(), self.weights.len(), &mut budget.ticker())?;
        least.retain(|factor| self.staircase.is_normal(factor));
        least.compact_sort_by_key(|factor| self.turn(factor));
        least.iter().map(|factor| self.multiplier.terms.intern(0, factor)).collect()
    }
}
