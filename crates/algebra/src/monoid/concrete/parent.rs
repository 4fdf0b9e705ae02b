//! Generators that are elements of another monoid, whose normal forms are the values.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::Model;
use crate::element::Monomial;
use crate::fglm::Arithmetic;
use crate::monoid::powers::{Cycle, Power};
use crate::presentation::Kind;
use crate::structure::{Monoid, Size, Subgroup};
use crate::word::SignedGenerator;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::turn;
use crate::work::tuning::words::PERIOD_ATTEMPT;

pub struct Parent {
    monoid: Arc<dyn Monoid>,
    words: Vec<Monomial>,
}

impl Parent {
    pub fn new(monoid: Arc<dyn Monoid>, words: Vec<Monomial>) -> Self {
        Self { monoid, words }
    }

    /// The word in the generators of the parent.
    pub fn image(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial> {
        let (mut image, mut ticker) = (Monomial::one(), budget.ticker());
        for run in word.runs() {
            let base = self.image_of_letter(run.generator, run.is_inverse(), budget)?;
            ticker.tick(base.runs().len() + 16)?;
            match run.length() {
                1 => image.append(&base),
                _ => image.append(&self.monoid.power(&base, &run.exponent().abs(), budget)?),
            }
        }
        Ok(image)
    }

    /// Outside a group, the inverse is the last power before 1.
    fn image_of_letter(
        &self,
        generator: usize,
        inverse: bool,
        budget: &Budget,
    ) -> Outcome<Monomial> {
        let word = &self.words[generator];
        if !inverse {
            return Ok(word.clone());
        } else if self.monoid.kind() == Kind::Group {
            return Ok(word.inverse());
        }
        let Size::Finite(order) = self.monoid.order(word, budget)? else {
            return Err(Stop::undecided("no inverse is known of an element of infinite order"));
        };
        let last = self.monoid.power(word, &(BigInt::from(order) - 1), budget)?;
        if self.monoid.equal(&last.times(word), &Monomial::one(), budget)? {
            return Ok(last);
        }
        Err(Stop::misshapen(None, "{} has no inverse in the monoid", &[generator]))
    }
}

impl Arithmetic for Parent {
    type Value = Monomial;

    fn one(&self) -> Monomial {
        Monomial::one()
    }

    fn letter(&self, letter: SignedGenerator, budget: &Budget) -> Outcome<Monomial> {
        let image = self.image_of_letter(letter.generator, letter.inverse, budget)?;
        self.monoid.normal_form(&image, budget)
    }

    fn multiply(&self, a: &Monomial, b: &Monomial, budget: &Budget) -> Outcome<Monomial> {
        self.monoid.normal_form(&a.times(b), budget)
    }

    fn evaluate(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial> {
        self.monoid.normal_form(&self.image(word, budget)?, budget)
    }
}

impl Model for Parent {
    fn foreign_subgroup(
        self: Arc<Self>,
        words: &[Monomial],
        budget: &Budget,
    ) -> Outcome<Option<Arc<dyn Subgroup>>> {
        if self.monoid.kind() != Kind::Group {
            return Ok(None);
        }
        let images: Outcome<Vec<_>> = words.iter().map(|word| self.image(word, budget)).collect();
        let subgroup = self.monoid.clone().subgroup(&images?)?;
        Ok(Some(Arc::new(Image { parent: self, subgroup })))
    }

    fn equal(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<bool> {
        self.monoid.equal(&self.image(u, budget)?, &self.image(v, budget)?, budget)
    }

    /// A normal form in the parent may never be found, so this attempt is bounded by time.
    fn short_cycle(
        self: Arc<Self>,
        kind: Kind,
        power: &Power,
        budget: &Budget,
    ) -> Outcome<Option<Cycle>> {
        Ok(turn(PERIOD_ATTEMPT, budget, |turn| self.cycle(kind, &power.base, turn))?.flatten())
    }

    fn order(self: Arc<Self>, _: Kind, word: &Monomial, budget: &Budget) -> Outcome<Size> {
        self.monoid.order(&self.image(word, budget)?, budget)
    }
}

/// A subgroup of the parent, asked about words in the new generators.
struct Image {
    parent: Arc<Parent>,
    subgroup: Arc<dyn Subgroup>,
}

impl Subgroup for Image {
    fn contains(&self, word: &Monomial, budget: &Budget) -> Outcome<bool> {
        self.subgroup.contains(&self.parent.image(word, budget)?, budget)
    }

    fn abelian_invariants(&self, budget: &Budget) -> Outcome<Option<Vec<BigUint>>> {
        self.subgroup.abelian_invariants(budget)
    }

    /// The index in the parent group.
    fn index(&self, budget: &Budget) -> Outcome<Size> {
        self.subgroup.index(budget)
    }

    fn size(&self, budget: &Budget) -> Outcome<Size> {
        self.subgroup.size(budget)
    }
}
