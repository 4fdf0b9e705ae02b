//! Polycyclic groups whose relations another engine has found.

use std::sync::Arc;

use super::PcGroup;
use super::collected::{Collected, Syllable, monomial, syllables};
use super::shape::{Head, Law};
use super::table::Table;
use crate::element::Monomial;
use crate::scalar::Integer;
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};

/// The relations of one generator `a`, as collected words in the later ones.
pub(crate) struct Relations {
    /// The relative order, and that power of `a`.
    pub power: Option<(Integer, Vec<Syllable>)>,
    /// The later generators that `a` moves, ascending, with their conjugates.
    pub conjugates: Vec<(usize, Vec<Syllable>)>,
}

/// The laws of a presentation that is being put together. Pairs without one commute.
#[derive(Default)]
pub(crate) struct Laws(Vec<Law>);

impl Laws {
    /// `generator^exponent = value`, for an exponent that is not 0.
    pub fn power(&mut self, generator: usize, exponent: Integer, value: Monomial) {
        let value = if exponent.is_negative() { value.inverse() } else { value };
        self.0.push(Law { place: None, generator, head: Head::Power(exponent.abs()), value });
    }

    /// `later^generator = value`, or the same for the inverse of the generator.
    pub fn conjugate(&mut self, later: usize, generator: usize, backward: bool, value: Monomial) {
        let head = Head::Conjugate { later, inverted: false, backward };
        self.0.push(Law { place: None, generator, head, value });
    }

    pub fn into_group(mut self, generators: usize) -> Arc<PcGroup> {
        self.0.compact_sort_by_key(|law| law.generator);
        PcGroup::of_laws(generators, self.0, false)
    }
}

impl PcGroup {
    /// The group of relations that have been proved consistent, so that no question waits for that
    /// check. [`Self::inconsistencies`] still makes it.
    pub(crate) fn of_consistent(relations: Vec<Relations>) -> Arc<Self> {
        let (count, mut laws) = (relations.len(), Laws::default());
        let mut table = Table::new(count);
        for (a, Relations { power, conjugates }) in relations.into_iter().enumerate().rev() {
            let mut images = Vec::new();
            for (b, word) in conjugates {
                laws.conjugate(b, a, false, monomial(word.iter().cloned()));
                images.push((b, Collected::new(word)));
            }
            table.set_action(a, images);
            if let Some((order, word)) = power {
                laws.power(a, order.clone(), monomial(word.iter().cloned()));
                table.set_power(a, order, Collected::new(word));
            }
        }
        let group = laws.into_group(count);
        group.table.get_or_init(|| Arc::new(table));
        group
    }

    /// The quotient by the normal closure of these normal words, on the same generators.
    pub(crate) fn with_relators(&self, words: &[Monomial], budget: &Budget) -> Outcome<Arc<Self>> {
        let collector = self.collector(budget)?;
        let mut laws = Laws(collector.defining_laws()?);
        for word in words {
            let mut rest = syllables(word);
            if let Some((first, exponent)) = rest.next() {
                laws.power(first, exponent, monomial(rest).inverse());
            }
        }
        Ok(laws.into_group(collector.table.generators()))
    }
}
