//! The image and the kernel of a homomorphism of algebras, by linear algebra.
//!
//! Words are taken by length. One whose image depends on those of earlier words gives an element
//! of the kernel, and is not extended. If that ends, the image has finite dimension, and those
//! elements generate the kernel. This is FGLM, with the target as the oracle.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::element::{Monomial, Polynomial, Sum};
use crate::linear::dependence::{Column, IncrementalEchelon};
use crate::sort::CompactSort;
use crate::structure::Ring;
use crate::work::budget::{Budget, Outcome, Progress, Stop};

pub struct RingMap {
    pub source: Arc<dyn Ring>,
    pub target: Arc<dyn Ring>,
    /// Each letter of the source, with its image.
    pub letters: Vec<(Monomial, Polynomial)>,
}

/// What lets a walk end early. With `Nothing` it goes on until it has spanned the image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Nothing,
    KernelElement,
    Preimages,
}

pub enum Walked {
    /// The whole image is spanned. These generate the kernel, and are not 0.
    Closed(Vec<Polynomial>),
    /// An element of the kernel that is not 0.
    NotInjective(Polynomial),
    /// A preimage of each generator of the target, and then of each inverse letter.
    Onto(Vec<Polynomial>),
}

/// Words with independent images.
#[derive(Default)]
struct Basis {
    words: Vec<Monomial>,
    columns: Vec<Column>,
    coordinates: FxHashMap<Monomial, u32>,
}

impl Basis {
    fn column(&mut self, value: &Polynomial) -> Column {
        let entry = |(word, coefficient): &(Monomial, _)| {
            let next = self.coordinates.len() as u32;
            (*self.coordinates.entry(word.clone()).or_insert(next), Clone::clone(coefficient))
        };
        value.terms().iter().map(entry).collect()
    }

    fn sum(&self, combination: Column) -> Polynomial {
        let term = |(place, factor): (u32, _)| (self.words[place as usize].clone(), factor);
        Sum::from_distinct(combination.into_iter().map(term).collect())
    }
}

impl RingMap {
    pub fn walk(&self, goal: Goal, budget: &Budget) -> Outcome<Walked> {
        let (target, field) = (&self.target, self.target.field());
        if !field.is_field() {
            return Err(Stop::undecided("kernels and images of maps need a field"));
        }
        let (mut basis, mut echelon) = (Basis::default(), IncrementalEchelon::new(field.clone()));
        let (mut waiting, mut kernel) =
            (VecDeque::from([(Monomial::one(), Monomial::one().into())]), Vec::new());
        while let Some((word, value)) = waiting.pop_front() {
            budget.check()?;
            budget.report(Progress::Enumeration { elements: basis.words.len() });
            let value = target.normal_form(&value, budget)?;
            let column = basis.column(&value);
            if let Some(combination) = echelon.express(&column, &mut budget.ticker())? {
                let relation = Sum::from(word).minus(&basis.sum(combination), field);
                if goal != Goal::Preimages && !self.source.is_zero(&relation, budget)? {
                    if goal == Goal::KernelElement {
                        return Ok(Walked::NotInjective(relation));
                    }
                    kernel.push(relation);
                }
                continue;
            }
            for (letter, image) in &self.letters {
                waiting.push_back((word.times(letter), target.multiply(&value, image, budget)?));
            }
            basis.words.push(word);
            basis.columns.push(column);
            if goal == Goal::Preimages
                && basis.words.len().is_power_of_two()
                && let Some(found) = self.preimages(&mut basis, budget)?
            {
                return Ok(Walked::Onto(found));
            }
        }
        let found =
            if goal == Goal::Preimages { self.preimages(&mut basis, budget)? } else { None };
        Ok(found.map_or(Walked::Closed(kernel), Walked::Onto))
    }

    fn preimages(&self, basis: &mut Basis, budget: &Budget) -> Outcome<Option<Vec<Polynomial>>> {
        let (mut echelon, ticker) =
            (IncrementalEchelon::new(self.target.field().clone()), &mut budget.ticker());
        basis.columns.iter().try_for_each(|column| echelon.express(column, ticker).map(drop))?;
        let mut letters = self.target.ordering().letters().to_vec();
        letters.compact_sort_by_key(|letter| (letter.inverse, letter.generator));
        let mut preimages = Vec::new();
        for letter in letters {
            let word = Monomial::power_of(letter.generator, if letter.inverse { -1 } else { 1 });
            let column = basis.column(&self.target.normal_form(&word.into(), budget)?);
            let Some(combination) = echelon.express(&column, ticker)? else { return Ok(None) };
            preimages.push(basis.sum(combination));
        }
        Ok(Some(preimages))
    }
}
