//! The elements of a subgroup, listed as products of its generators.

use std::sync::Arc;

use crate::element::Monomial;
use crate::fglm::{Arithmetic, ValueSet};
use crate::work::budget::{Budget, Outcome, Progress};

pub struct Members<A: Arithmetic> {
    arithmetic: Arc<A>,
    /// The generators and their inverses.
    generators: Vec<A::Value>,
    elements: ValueSet<A::Value>,
    /// How many products of an element and a generator have been made.
    products: usize,
}

impl<A: Arithmetic> Members<A> {
    pub fn new(arithmetic: Arc<A>, words: &[Monomial], budget: &Budget) -> Outcome<Self> {
        let mut generators = ValueSet::default();
        for word in words {
            generators.insert(arithmetic.evaluate(word, budget)?, budget)?;
            generators.insert(arithmetic.evaluate(&word.inverse(), budget)?, budget)?;
        }
        let mut elements = ValueSet::default();
        elements.insert(arithmetic.one(), budget)?;
        Ok(Self { arithmetic, generators: generators.values().to_vec(), elements, products: 0 })
    }

    /// Ends only if the subgroup is finite.
    pub fn size(&mut self, budget: &Budget) -> Outcome<usize> {
        while self.grow(budget)? {}
        Ok(self.elements.values().len())
    }

    /// Ends only for a member, or if the subgroup is finite.
    pub fn contains(&mut self, word: &Monomial, budget: &Budget) -> Outcome<bool> {
        let value = self.arithmetic.evaluate(word, budget)?;
        while self.elements.find(&value).is_none() {
            if !self.grow(budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Makes one more product, if there is one.
    fn grow(&mut self, budget: &Budget) -> Outcome<bool> {
        let (elements, count) = (self.elements.values(), self.generators.len());
        if self.products == elements.len() * count {
            return Ok(false);
        }
        budget.check()?;
        budget.report(Progress::Enumeration { elements: elements.len() });
        let (element, generator) = (self.products / count, self.products % count);
        let product =
            self.arithmetic.multiply(&elements[element], &self.generators[generator], budget)?;
        self.elements.insert(product, budget)?;
        self.products += 1;
        Ok(true)
    }
}
