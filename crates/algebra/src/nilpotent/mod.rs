//! The quotients of a finitely presented group by the terms of its lower central series.
//!
//! Each is a consistent weighted presentation: the generators of weight `k` generate the `k`-th
//! factor of the series. One of weight 1 is the image of a letter, and any other is defined as the
//! commutator of one of the weight before with one of weight 1. An `extension` adds the next weight.
//! `recognition` proves that a group is such a quotient of itself, or is otherwise polycyclic.
//!
//! Source: Nickel, "Computing nilpotent quotients of finitely presented groups" (1996).

mod collector;
mod extension;
mod guesses;
mod recognition;
mod sequence;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::collector::Word;
use self::extension::Extension;
pub use self::recognition::{NilpotentQuotient, Recognition, of_finite};
use crate::element::Monomial;
use crate::polycyclic::{PcGroup, Relations, monomial};
use crate::presentation::Presentation;
use crate::scalar::Integer;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::limits;
use crate::work::resume::started;

/// The quotients that have been found, and the work on the next.
struct NilpotentQuotients {
    relators: Vec<Monomial>,
    /// By class, from the trivial group on.
    found: Vec<Quotient>,
    next: Option<Extension>,
    /// Whether the series has become constant.
    has_ended: bool,
}

struct Quotient {
    class: usize,
    generators: Vec<Generator>,
    /// The image of each letter.
    images: Vec<Word>,
}

struct Generator {
    weight: usize,
    definition: Definition,
    /// The relative order `m`, and the value of this generator's `m`-th power.
    power: Option<(Integer, Word)>,
    /// The commutators `[b, a]` of the next generators `b` with this one, `a`. The rest are 1.
    commutators: Vec<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Definition {
    Letter(usize),
    /// The commutator of two earlier generators.
    Commutator(usize, usize),
}

impl NilpotentQuotients {
    /// Starts from the trivial quotient of the group with these relations.
    fn new(presentation: &Presentation) -> Self {
        let sides = presentation.relations.iter().filter_map(|relation| relation.words());
        let images = vec![Word::new(); presentation.ordering.generators()];
        Self {
            relators: sides.map(|(u, v)| u.times(&v.inverse())).collect(),
            found: vec![Quotient { class: 0, generators: Vec::new(), images }],
            next: None,
            has_ended: false,
        }
    }

    /// The largest quotient of at most this class. If its class is smaller, it is the largest of all.
    fn of_class(&mut self, class: usize, budget: &Budget) -> Outcome<&Quotient> {
        while self.found.len() <= class && !self.has_ended {
            let last = &self.found[self.found.len() - 1];
            let start = || Extension::new(last, self.relators.len(), budget);
            let next = started(&mut self.next, start)?.run(last, &self.relators, budget)?;
            self.next = None;
            if next.generators.len() > limits::GENERATORS {
                let most = limits::grouped(limits::GENERATORS);
                return Err(Stop::too_large(format!(
                    "the quotient has more than {most} generators"
                )));
            }
            self.has_ended = next.generators.len() == last.generators.len();
            self.found.extend((!self.has_ended).then_some(next));
        }
        Ok(&self.found[class.min(self.found.len() - 1)])
    }
}

impl Quotient {
    fn definitions(&self) -> Vec<Definition> {
        self.generators.iter().map(|generator| generator.definition).collect()
    }

    fn images(&self) -> Vec<Monomial> {
        self.images.iter().cloned().map(monomial).collect()
    }

    fn group(&self) -> Arc<PcGroup> {
        let relations = self.generators.iter().enumerate().map(|(a, generator)| {
            let moved =
                generator.commutators.iter().zip(a + 1..).filter(|(word, _)| !word.is_empty());
            let conjugates = moved.map(|(word, b)| (b, [&[(b, Integer::ONE)], &word[..]].concat()));
            Relations { power: generator.power.clone(), conjugates: conjugates.collect() }
        });
        PcGroup::of_consistent(relations.collect())
    }
}
