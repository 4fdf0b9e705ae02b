//! Elements of ideals and modules as polynomials in words with markers.
//!
//! Each component of a module is a further letter. It ends the words of a left module, starts those
//! of a right one, and stands for the `@i` of a two-sided one. No word has two markers.

use std::borrow::Cow;
use std::cmp::Reverse;

use crate::element::{Element, Monomial, Polynomial, Sum};
use crate::scalar::{Integer, Scalar};
use crate::sort::CompactSort;
use crate::structure::{ModuleOrder, Shape, Side};
use crate::word::{Letter, Ordering, Word};
use crate::work::budget::{Budget, Outcome, Stop};

/// Stands for any word. No leading word contains it.
pub const GAP: Letter = Letter::MAX;

pub type Terms = Vec<(Word, Integer)>;

#[derive(Clone)]
pub struct Letters {
    pub ordering: Ordering,
    pub side: Side,
    pub shape: Shape,
    /// 0 for a two-sided ideal.
    pub markers: usize,
    pub order: ModuleOrder,
}

/// How far a word has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Start,
    Unmarked,
    Marked,
}

impl Letters {
    pub fn of_ring(ordering: Ordering) -> Self {
        let order = ModuleOrder::PositionOverTerm;
        Self { ordering, side: Side::Both, shape: Shape::Ring, markers: 0, order }
    }

    /// The number of letters, the markers included.
    pub fn count(&self) -> usize {
        self.ordering.letters().len() + self.markers
    }

    pub fn is_plain(&self, letter: Letter) -> bool {
        usize::from(letter) < self.ordering.letters().len()
    }

    pub fn marker(&self, component: usize) -> Letter {
        (self.ordering.letters().len() + component) as Letter
    }

    pub fn components(&self, word: &[Letter]) -> impl Iterator<Item = usize> {
        let markers = word.iter().filter(|&&letter| !self.is_plain(letter) && letter != GAP);
        markers.map(|&marker| usize::from(marker) - self.ordering.letters().len())
    }

    pub fn unmarked<'a>(&self, word: &'a [Letter]) -> Cow<'a, [Letter]> {
        if word.iter().all(|&letter| self.is_plain(letter)) {
            return word.into();
        }
        word.iter().copied().filter(|&letter| self.is_plain(letter)).collect()
    }

    pub fn place_after(&self, word: &[Letter]) -> Place {
        if self.components(word).next().is_some() { Place::Marked } else { Place::Unmarked }
    }

    /// `None` if the letter cannot come next.
    pub fn advance(&self, place: Place, letter: Letter) -> Option<Place> {
        match (place, self.is_plain(letter), self.side) {
            (Place::Marked, false, _)
            | (Place::Marked, _, Side::Left)
            | (Place::Start, true, Side::Right)
            | (Place::Unmarked, false, Side::Right) => None,
            (Place::Marked, ..) | (_, false, _) => Some(Place::Marked),
            _ => Some(Place::Unmarked),
        }
    }

    /// Whether a word that ends here is a term of the ideal or module, and not of the ring beneath.
    pub fn is_term(&self, place: Place) -> bool {
        self.markers == 0 || place == Place::Marked
    }

    /// The indices of the words, sorted from the largest word to the smallest.
    pub fn descending<'a>(&self, words: impl Iterator<Item = &'a [Letter]>) -> Vec<u32> {
        let by_position = self.markers > 1 && self.order == ModuleOrder::PositionOverTerm;
        let key = |(word, place): (&'a [Letter], u32)| {
            let component = by_position.then(|| self.components(word).next().map(Reverse));
            (component.flatten(), self.unmarked(word), word, place)
        };
        let mut keys: Vec<_> = words.zip(0..).map(key).collect();
        keys.compact_sort_by(|a, b| {
            b.0.cmp(&a.0).then_with(|| self.ordering.compare(&b.1, &a.1)).then_with(|| a.2.cmp(b.2))
        });
        keys.into_iter().map(|key| key.3).collect()
    }

    /// The terms of an element of the ring, with no marker.
    pub fn spell_plain(&self, polynomial: &Polynomial, budget: &Budget) -> Outcome<Terms> {
        let mut ticker = budget.ticker();
        let term = |(word, value): &(Monomial, Scalar)| {
            let word = self.ordering.encode(word)?;
            ticker.tick(8 + word.len() / 16)?;
            Ok((word, integer(value)?))
        };
        polynomial.terms().iter().map(term).collect()
    }

    pub fn spell(&self, element: &Element, budget: &Budget) -> Outcome<Terms> {
        let mut terms = Terms::new();
        if let Element::Tensor(tensor) = element {
            for (term, value) in tensor.terms() {
                budget.check()?;
                let mut word = self.ordering.encode(&term.left)?;
                word.push(self.marker(term.component));
                word.extend(self.ordering.encode(&term.right)?);
                terms.push((word, integer(value)?));
            }
        }
        for (component, entry) in element.entries().iter().enumerate() {
            for (mut word, value) in self.spell_plain(entry, budget)? {
                if self.markers > 0 {
                    let place = if self.side == Side::Left { word.len() } else { 0 };
                    word.insert(place, self.marker(component));
                }
                terms.push((word, value));
            }
        }
        Ok(terms)
    }

    /// Distinct terms, without their markers.
    pub fn polynomial<'a>(
        &self,
        terms: impl Iterator<Item = (&'a Word, &'a Integer)>,
    ) -> Polynomial {
        let term = |(word, value): (&Word, &Integer)| {
            (self.ordering.decode(&self.unmarked(word)), value.clone().into())
        };
        Sum::from_distinct(terms.map(term).collect())
    }

    /// The ring element or vector with these terms. Not for tensors.
    pub fn element(&self, words: &[Word], values: &[Integer]) -> Element {
        let Shape::Vector(rank) = self.shape else {
            return Element::Ring(self.polynomial(words.iter().zip(values)));
        };
        let mut terms: Vec<_> = words.iter().zip(values).collect();
        let component = |term: &(&Word, &Integer)| self.components(term.0).next().unwrap_or(0);
        terms.compact_sort_by_key(component);
        let mut entries = vec![Sum::zero(); rank];
        for own in terms.chunk_by(|a, b| component(a) == component(b)) {
            entries[component(&own[0])] = self.polynomial(own.iter().copied());
        }
        Element::Vector(entries)
    }
}

fn integer(value: &Scalar) -> Outcome<Integer> {
    value.to_integer().ok_or_else(|| Stop::invalid("a coefficient over `ZZ` must be an integer"))
}
