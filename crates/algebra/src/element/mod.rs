//! The plain values that pass between the engines and the rest of the program.
//!
//! They name generators by their place in the declaration, so they mean the same under every
//! ordering. No relation is ever applied to them here.

mod monomial;
mod ordered_sum;
mod packed_runs;
mod size;
mod sum;

pub use monomial::{Monomial, Run};
pub(crate) use ordered_sum::OrderedSum;
pub use size::Size;
pub use sum::Sum;

use crate::scalar::{Coefficients, Scalar};

/// A generator or its inverse, numbered by its rank in an ordering, so letters compare as numbers.
pub type Letter = u16;

pub type Polynomial = Sum<Monomial>;

/// An element of the free two-sided module: a sum of terms `u @i v`.
pub type Tensor = Sum<TensorTerm>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TensorTerm {
    /// Counts from 0: this is `@1`.
    pub component: usize,
    pub left: Monomial,
    pub right: Monomial,
}

/// Anything that an ideal or a module can hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Ring(Polynomial),
    Vector(Vec<Polynomial>),
    Tensor(Tensor),
}

impl Element {
    /// Roughly the size of all coefficients together.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Ring(polynomial) => polynomial.bits(),
            Self::Vector(entries) => entries.iter().map(Sum::bits).sum(),
            Self::Tensor(tensor) => tensor.bits(),
        }
    }

    /// The entries of a vector. An element of the ring has one entry, and a tensor none.
    pub fn entries(&self) -> &[Polynomial] {
        match self {
            Self::Ring(entry) => std::slice::from_ref(entry),
            Self::Vector(entries) => entries,
            Self::Tensor(_) => &[],
        }
    }

    /// As [`Self::entries`].
    pub fn entries_mut(&mut self) -> &mut [Polynomial] {
        match self {
            Self::Ring(entry) => std::slice::from_mut(entry),
            Self::Vector(entries) => entries,
            Self::Tensor(_) => &mut [],
        }
    }

    /// Whether it is 0 as written.
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Ring(polynomial) => polynomial.is_zero(),
            Self::Vector(entries) => entries.iter().all(Sum::is_zero),
            Self::Tensor(tensor) => tensor.is_zero(),
        }
    }
}

/// `lead -> tail`. In a group or monoid the tail is one word with the coefficient 1.
///
/// The relation is always `lead - tail`. So over `ZZ`, where its leading coefficient `c` need not
/// be 1, the tail starts with `(1 - c) lead`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub lead: Monomial,
    pub tail: Polynomial,
}

impl Rule {
    pub fn of_words(lead: Monomial, tail: Monomial) -> Self {
        Self { lead, tail: tail.into() }
    }

    /// The leading term and what it equals, if the leading coefficient is not 1.
    pub fn unless_monic(&self) -> Option<[Polynomial; 2]> {
        let ((word, value), rest) = self.tail.terms().split_first()?;
        let coefficient = || Coefficients::Integers.subtract(&Scalar::ONE, value);
        (*word == self.lead)
            .then(|| [Sum::term(word.clone(), coefficient()), Sum::from_distinct(rest.to_vec())])
    }
}
