//! An ideal or module of an algebra over `ZZ`, as the input of a completion, and over a field.

use std::sync::Arc;

use super::completion::{Purpose, StrongCompletion};
use super::letters::Letters;
use super::members::Member;
use super::origin::Origin;
use crate::element::{Element, Polynomial, Sum};
use crate::free::shortcut::listed;
use crate::free::solver::relations_of;
use crate::free::{algebra, monoid_ring};
use crate::presentation::{Kind, Presentation};
use crate::scalar::{Coefficients, Integer, Scalar};
use crate::structure::{Monoid, Ring, Shape, Side, Submodule, SubmoduleDefinition};
use crate::word::Letter;
use crate::work::budget::{Budget, Outcome, Stop};

#[derive(Clone)]
pub struct Problem {
    pub letters: Letters,
    /// The ring is that of this monoid, or else the free algebra, modulo the relations.
    pub monoid: Option<Arc<dyn Monoid>>,
    pub relations: Arc<[Polynomial]>,
    pub generators: Arc<[Element]>,
}

impl Problem {
    /// The two-sided ideal, as the relations of its quotient.
    pub fn all_relations(&self) -> Arc<[Polynomial]> {
        self.relations
            .iter()
            .chain(self.generators.iter().flat_map(Element::entries))
            .cloned()
            .collect()
    }

    /// The free algebra, with no relations but those that the letters imply.
    fn free(&self, field: &Coefficients) -> Presentation {
        let ordering = self.letters.ordering.clone();
        Presentation { kind: Kind::Algebra, field: field.clone(), ordering, relations: Vec::new() }
    }

    /// The relations of the monoid, or the cancellations.
    pub fn implied(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        let field = &Coefficients::Integers;
        let own = self.monoid.as_ref().map(|monoid| monoid.presentation(budget)).transpose()?;
        Ok(relations_of(&own.unwrap_or_else(|| self.free(field)), field))
    }

    /// The monoid, if its complete system is a part of the basis.
    pub fn seed(&self) -> Option<&Arc<dyn Monoid>> {
        self.monoid.as_ref().filter(|monoid| *monoid.ordering() == self.letters.ordering)
    }

    pub fn seeded(&self, budget: &Budget) -> Outcome<StrongCompletion> {
        let monoid = self.seed().ok_or_else(|| Stop::undecided("there is no monoid beneath"))?;
        let rules = listed(&monoid.basis(None, budget)?, budget)?.into_iter();
        let basis = rules
            .map(|rule| Polynomial::from(rule.lead).minus(&rule.tail, &Coefficients::Integers));
        let basis = self.members(&basis.collect::<Vec<_>>(), budget)?;
        StrongCompletion::new(
            self.letters.clone(),
            basis,
            self.inputs(false, budget)?,
            Purpose::Basis,
            budget,
        )
    }

    pub fn start(&self, purpose: Purpose, budget: &Budget) -> Outcome<StrongCompletion> {
        let mut inputs = self.members(&self.implied(budget)?, budget)?;
        inputs.extend(self.inputs(purpose == Purpose::Lift, budget)?);
        StrongCompletion::new(self.letters.clone(), Vec::new(), inputs, purpose, budget)
    }

    fn members(&self, relations: &[Polynomial], budget: &Budget) -> Outcome<Vec<Arc<Member>>> {
        let member =
            |own| Ok(Member::new(self.letters.spell_plain(own, budget)?, Origin::default()));
        relations.iter().map(member).collect()
    }

    fn inputs(&self, is_traced: bool, budget: &Budget) -> Outcome<Vec<Arc<Member>>> {
        let (letters, mut inputs) = (&self.letters, self.members(&self.relations, budget)?);
        for (number, generator) in self.generators.iter().enumerate() {
            let origin = if is_traced { Origin::generator(number) } else { Origin::default() };
            inputs.push(Member::new(letters.spell(generator, budget)?, origin));
        }
        // The markers of two-sided vectors commute with the letters.
        if let (Side::Both, Shape::Vector(rank)) = (letters.side, letters.shape) {
            for marker in (0..rank).map(|component| letters.marker(component)) {
                budget.check()?;
                inputs.extend((0..letters.ordering.letters().len() as Letter).map(|letter| {
                    let terms = [
                        (vec![letter, marker], Integer::ONE),
                        (vec![marker, letter], -Integer::ONE),
                    ];
                    Member::new(terms.into(), Origin::default())
                }));
            }
        }
        Ok(inputs)
    }

    /// The ring of the monoid, or the free algebra.
    pub fn whole_over(&self, field: &Coefficients) -> Outcome<Arc<dyn Ring>> {
        match &self.monoid {
            Some(monoid) => monoid_ring(field.clone(), monoid.clone()),
            None => algebra(self.free(field)),
        }
    }

    /// The image over a field.
    pub fn over(&self, field: &Coefficients) -> Outcome<Arc<dyn Submodule>> {
        let Letters { side, shape, markers, .. } = self.letters;
        let relations = if markers == 0 { self.all_relations() } else { self.relations.clone() };
        let elements = relations.iter().map(|own| Element::Ring(residues(own, field))).collect();
        let mut ring = self.whole_over(field)?;
        if markers == 0 || !relations.is_empty() {
            let recipe =
                SubmoduleDefinition::Generated { side: Side::Both, shape: Shape::Ring, elements };
            match ring.submodule(&recipe)? {
                ideal if markers == 0 => return Ok(ideal),
                ideal => ring = ideal.quotient()?,
            }
        }
        let elements = self.generators.iter().map(|own| image(own, field)).collect();
        ring.submodule(&SubmoduleDefinition::Generated { side, shape, elements })
    }
}

pub fn image(element: &Element, field: &Coefficients) -> Element {
    match element {
        Element::Ring(own) => Element::Ring(residues(own, field)),
        Element::Vector(all) => {
            Element::Vector(all.iter().map(|own| residues(own, field)).collect())
        }
        Element::Tensor(own) => Element::Tensor(residues(own, field)),
    }
}

fn residues<T: Clone>(sum: &Sum<T>, field: &Coefficients) -> Sum<T> {
    let residue = |(term, value): &(T, Scalar)| {
        let value = field.integer(&value.to_integer()?.to_big());
        (!value.is_zero()).then(|| (term.clone(), value))
    };
    Sum::from_distinct(sum.terms().iter().filter_map(residue).collect())
}
