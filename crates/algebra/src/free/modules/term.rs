//! The terms of free modules, and their orders.
//!
//! The term `u @i v` is the word `u M v` in the component `i`, where the marker `M` is one more
//! letter. One-sided modules keep the marker at an end, and the two-sided vectors of `R^s` have
//! none. So in every free module, one term divides another if its word is a subword.

use std::cmp::{Ordering as Comparison, Reverse};
use std::sync::Arc;

use smallvec::SmallVec;

use crate::scalar::Scalar;
use crate::structure::ModuleOrder;
use crate::word::{Letter, Ordering};

pub type Letters = SmallVec<[Letter; 12]>;

/// A sum of terms. Once it is reduced they are distinct, and the largest comes first.
pub type Vector = Vec<(ModuleTerm, Scalar)>;

/// A component of a direct sum of free modules: `block` is the summand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub block: u32,
    pub component: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModuleTerm {
    pub place: Place,
    pub word: Letters,
}

impl Place {
    /// A pseudo-component for the relations of the ring, which apply in every other.
    pub const RING: Self = Self { block: 0, component: 0 };

    /// The block of the module itself. The blocks between the ring's and this hold images, and are
    /// eliminated.
    pub const MEMBERS: u32 = u32::MAX;

    pub fn is_member(self) -> bool {
        self.block == Self::MEMBERS
    }
}

impl ModuleTerm {
    pub fn between(&self, left: &[Letter], right: &[Letter]) -> Self {
        Self { place: self.place, word: joined(left, &self.word, right) }
    }
}

pub fn joined(left: &[Letter], middle: &[Letter], right: &[Letter]) -> Letters {
    let mut word = Letters::with_capacity(left.len() + middle.len() + right.len());
    for part in [left, middle, right] {
        word.extend_from_slice(part);
    }
    word
}

pub fn marker(ordering: &Ordering) -> Letter {
    ordering.letters().len() as Letter
}

/// What is to be eliminated from a module.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Unwanted {
    pub generators: Vec<usize>,
    pub components: Vec<usize>,
}

/// An admissible well-ordering of terms. Auxiliary terms are the largest, then those with more
/// unwanted letters, then those in unwanted components; a [`ModuleOrder`] decides the rest.
#[derive(Clone)]
pub struct TermOrder {
    pub ordering: Arc<Ordering>,
    pub members: ModuleOrder,
    pub auxiliary: ModuleOrder,
    pub unwanted: Unwanted,
}

/// A term in a form that compares by a [`TermOrder`].
pub struct Ranked {
    class: Class,
    /// The word without the marker, whose position is `marked_at`.
    word: Letters,
    marked_at: Option<u32>,
    place: Place,
    ordering: Arc<Ordering>,
}

/// The part of a term's rank that is compared before its word, the most significant field first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Class {
    is_auxiliary: bool,
    unwanted_letters: u32,
    is_unwanted_component: bool,
    position: Reverse<Place>,
}

impl TermOrder {
    pub fn marker(&self) -> Letter {
        marker(&self.ordering)
    }

    pub fn rank(&self, term: ModuleTerm) -> Ranked {
        let class = self.class(&term);
        let ModuleTerm { place, mut word } = term;
        let marker = self.marker();
        let marked_at = word.iter().position(|&letter| letter == marker);
        if let Some(at) = marked_at {
            word.remove(at);
        }
        let marked_at = marked_at.map(|at| at as u32);
        Ranked { class, word, marked_at, place, ordering: self.ordering.clone() }
    }

    /// Whether the term is neither auxiliary nor has a letter or component that is to be
    /// eliminated. Then the same holds for every smaller term.
    pub fn is_wanted(&self, term: &ModuleTerm) -> bool {
        let class = self.class(term);
        !class.is_auxiliary && class.unwanted_letters == 0 && !class.is_unwanted_component
    }

    fn class(&self, term: &ModuleTerm) -> Class {
        let is_auxiliary = !term.place.is_member();
        let Unwanted { generators, components } = &self.unwanted;
        let letters = self.ordering.letters();
        let signed = term.word.iter().filter_map(|&letter| letters.get(usize::from(letter)));
        let unwanted = signed.filter(|letter| generators.contains(&letter.generator));
        Class {
            is_auxiliary,
            unwanted_letters: if generators.is_empty() { 0 } else { unwanted.count() as u32 },
            is_unwanted_component: !is_auxiliary
                && components.contains(&(term.place.component as usize)),
            position: Reverse(match if is_auxiliary { self.auxiliary } else { self.members } {
                ModuleOrder::PositionOverTerm => term.place,
                ModuleOrder::TermOverPosition => Place::RING,
            }),
        }
    }
}

impl Ranked {
    pub fn into_term(self) -> ModuleTerm {
        let mut word = self.word;
        if let Some(at) = self.marked_at {
            word.insert(at as usize, marker(&self.ordering));
        }
        ModuleTerm { place: self.place, word }
    }
}

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Comparison {
        (self.class.cmp(&other.class))
            .then_with(|| self.ordering.compare(&self.word, &other.word))
            .then_with(|| (self.marked_at, other.place).cmp(&(other.marked_at, self.place)))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Comparison> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}
