//! A group ring, its quotients and its submodules, which pass on all but the questions that race.

use std::sync::Arc;

use num_bigint::BigUint;

use super::restricted::Restricted;
use super::{Extension, Rivals};
use crate::element::{Element, Polynomial, Rule, Tensor};
use crate::groups::Group;
use crate::rings::Delegating;
use crate::scalar::{Coefficients, Scalar};
use crate::structure::{
    Listing, ModuleOrder, NormalComponent, Obstruction, Partial, Ring, Shape, Side, Size,
    Structure, Submodule, SubmoduleDefinition,
};
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::turn;
use crate::work::tuning::extensions::LIFT_BY_WORDS;

struct ExtensionRing {
    words: Arc<dyn Ring>,
    extension: Arc<Extension>,
    /// The generators of the two-sided ideal that is divided out, and the race for that.
    relations: Vec<Element>,
    modulus: Option<Arc<Rivals>>,
}

struct Module {
    ring: Arc<ExtensionRing>,
    words: Arc<dyn Submodule>,
    rivals: Arc<Rivals>,
    /// For a two-sided ideal: its generators, and those of the ideal that the ring divides out.
    relations: Option<Vec<Element>>,
}

impl Group {
    /// Wraps the group ring that the engine for words gives, so that restriction races with it.
    pub fn ring(self: Arc<Self>, words: Arc<dyn Ring>) -> Arc<dyn Ring> {
        if !self.monoid.has_relations() {
            return words;
        }
        let (search, cover) = Default::default();
        let extension = Arc::new(Extension { group: self, search, cover });
        Arc::new(ExtensionRing { words, extension, relations: Vec::new(), modulus: None })
    }
}

impl ExtensionRing {
    fn race<T>(
        &self,
        by_words: &dyn Fn(&Budget) -> Outcome<T>,
        by_subgroup: &dyn Fn(&Restricted, &Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        match &self.modulus {
            Some(rivals) => rivals.race(by_words, by_subgroup, budget),
            None => by_words(budget),
        }
    }

    /// Undecided over `ZZ`, where a dimension counts normal words and so depends on the ordering.
    fn codimension(&self, restricted: &Restricted, budget: &Budget) -> Outcome<Size> {
        if !self.field().is_field() {
            return Err(Stop::undecided("over `ZZ` a dimension counts the normal words"));
        }
        restricted.module(budget)?.codimension(budget)
    }
}

fn additive_group(restricted: &Restricted, budget: &Budget) -> Outcome<Vec<BigUint>> {
    restricted.module(budget)?.additive_group(budget)
}

impl Delegating for ExtensionRing {
    fn delegate(&self) -> &dyn Structure {
        &*self.words
    }

    fn own_size(&self, budget: &Budget) -> Outcome<Size> {
        self.race(&|turn| self.words.size(turn), &|own, turn| self.codimension(own, turn), budget)
    }
}

impl Ring for ExtensionRing {
    fn field(&self) -> &Coefficients {
        self.words.field()
    }

    fn reduce(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        self.words.reduce(element, budget)
    }

    fn multiply(&self, f: &Polynomial, g: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        self.words.multiply(f, g, budget)
    }

    fn normal_form(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        self.words.normal_form(element, budget)
    }

    fn is_zero(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool> {
        let by_subgroup =
            |own: &Restricted, turn: &Budget| own.contains(&Element::Ring(element.clone()), turn);
        self.race(&|turn| self.words.is_zero(element, turn), &by_subgroup, budget)
    }

    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        self.words.gkdim(budget)
    }

    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Rule>> {
        self.words.bounded_basis(degree, budget)
    }

    fn additive_group(&self, budget: &Budget) -> Outcome<Vec<BigUint>> {
        self.race(&|turn| self.words.additive_group(turn), &additive_group, budget)
    }

    fn conjugator(
        self: Arc<Self>,
        f: &Polynomial,
        g: &Polynomial,
        budget: &Budget,
    ) -> Outcome<Option<Polynomial>> {
        self.words.clone().conjugator(f, g, budget)
    }

    fn submodule(self: Arc<Self>, recipe: &SubmoduleDefinition) -> Outcome<Arc<dyn Submodule>> {
        let words = self.words.clone().submodule(recipe)?;
        let SubmoduleDefinition::Generated { side, shape, elements } = recipe else {
            return Ok(words);
        };
        let (rank, relations) = match (side, shape) {
            (Side::Both, Shape::Ring) => (1, Some([&self.relations[..], elements].concat())),
            (Side::Both, _) | (_, Shape::Tensor) => return Ok(words),
            (_, Shape::Ring) => (1, None),
            (_, Shape::Vector(rank)) => (*rank, None),
        };
        let (one_sided, two_sided) = match &relations {
            Some(relations) => (&[][..], relations),
            None => (&elements[..], &self.relations),
        };
        let (extension, field) = (self.extension.clone(), self.field().clone());
        let rivals =
            Rivals::new(Restricted::new(extension, field, (*side, rank), one_sided, two_sided));
        Ok(Arc::new(Module { ring: self, words, rivals, relations }))
    }

    fn reordered(self: Arc<Self>, ordering: Ordering) -> Outcome<Arc<dyn Ring>> {
        Ok(Arc::new(Self {
            words: self.words.clone().reordered(ordering)?,
            extension: self.extension.clone(),
            relations: self.relations.clone(),
            modulus: self.modulus.clone(),
        }))
    }

    fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        let own = self.words.assumed_nonzero(budget)?;
        self.modulus
            .iter()
            .try_fold(own, |own, rivals| rivals.restricted.assumed_nonzero(own, budget))
    }
}

impl Submodule for Module {
    fn contains(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        self.rivals.race(
            &|turn| self.words.contains(element, turn),
            &|own, turn| own.contains(element, turn),
            budget,
        )
    }

    fn normal_form(&self, element: &Element, budget: &Budget) -> Outcome<Element> {
        self.words.normal_form(element, budget)
    }

    fn basis(
        &self,
        order: ModuleOrder,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<Listing<Element>> {
        self.words.basis(order, degree, budget)
    }

    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Element>> {
        self.words.partial_basis(budget)
    }

    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Element>> {
        self.words.bounded_basis(degree, budget)
    }

    fn generators(&self, budget: &Budget) -> Outcome<Vec<Element>> {
        self.words.generators(budget)
    }

    /// Which lift is shown depends on the winner, so completion in words always gets a head start.
    fn lift(&self, element: &Element, budget: &Budget) -> Outcome<Option<Tensor>> {
        let by_words = |turn: &Budget| self.words.lift(element, turn);
        if self.relations.is_some() {
            return by_words(budget);
        }
        match turn(LIFT_BY_WORDS, budget, by_words)? {
            Some(lift) => Ok(lift),
            None => self.rivals.race(&by_words, &|own, turn| own.lift(element, turn), budget),
        }
    }

    fn eliminate(
        &self,
        generators: &[usize],
        components: &[usize],
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        self.words.eliminate(generators, components, budget)
    }

    fn codimension(&self, budget: &Budget) -> Outcome<Size> {
        self.rivals.race(
            &|turn| self.words.codimension(turn),
            &|own, turn| self.ring.codimension(own, turn),
            budget,
        )
    }

    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        self.words.gkdim(budget)
    }

    fn additive_group(&self, budget: &Budget) -> Outcome<Vec<BigUint>> {
        self.rivals.race(&|turn| self.words.additive_group(turn), &additive_group, budget)
    }

    fn normal_components(
        &self,
        length: Option<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Box<dyn NormalComponent>>> {
        self.words.normal_components(length, budget)
    }

    fn obstruction(&self, budget: &Budget) -> Outcome<Option<Obstruction>> {
        self.words.obstruction(budget)
    }

    fn quotient(self: Arc<Self>) -> Outcome<Arc<dyn Ring>> {
        let words = self.words.clone().quotient()?;
        let Some(relations) = self.relations.clone() else { return Ok(words) };
        let (extension, modulus) = (self.ring.extension.clone(), Some(self.rivals.clone()));
        Ok(Arc::new(ExtensionRing { words, extension, relations, modulus }))
    }

    fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        self.rivals.restricted.assumed_nonzero(self.words.assumed_nonzero(budget)?, budget)
    }
}
