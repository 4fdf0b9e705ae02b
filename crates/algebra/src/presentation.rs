//! What a declaration says, with no names and no positions. Equal values present equal structures.

use crate::element::{Monomial, Polynomial};
use crate::scalar::{Coefficients, Scalar};
use crate::word::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Group,
    Monoid,
    Semigroup,
    Algebra,
}

/// Generators and relations. A `pbw` is presented as an algebra and a `pcgroup` as a group, with
/// only the relations that were written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Presentation {
    pub kind: Kind,
    /// The rationals, outside algebras.
    pub field: Coefficients,
    /// The ordering of words, which also fixes the number of generators.
    pub ordering: Ordering,
    pub relations: Vec<Relation>,
}

/// `left = right` or `left -> right`, expanded as written: `b^a` is `a^-1 b a`, and `[b, a]` is
/// `b^-1 a^-1 b a` or `b a - a b`. A relator has the right side 1, or 0 in an algebra. The chain
/// `u = v = w` gives `u = w` and `v = w`.
///
/// Outside algebras each side is one word with the coefficient 1. The left side of a rule is
/// always one term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    pub left: Polynomial,
    pub right: Polynomial,
    pub is_rule: bool,
}

impl Presentation {
    /// About the memory that a copy takes, leaving out large numbers.
    pub fn bytes(&self) -> usize {
        let terms = self.word_bytes().map(|word| word + size_of::<(Monomial, Scalar)>());
        size_of_val(&*self.relations) + terms.sum::<usize>()
    }

    /// The memory of the runs of each word.
    pub fn word_bytes(&self) -> impl Iterator<Item = usize> {
        let sides = self.relations.iter().flat_map(|relation| [&relation.left, &relation.right]);
        sides.flat_map(Polynomial::terms).map(|(word, _)| word.runs().len() * Monomial::RUN_BYTES)
    }
}

impl Relation {
    pub fn of_words(left: Monomial, right: Monomial) -> Self {
        Self { left: left.into(), right: right.into(), is_rule: false }
    }

    /// Both sides, where each is one term.
    pub fn words(&self) -> Option<(&Monomial, &Monomial)> {
        match (self.left.terms(), self.right.terms()) {
            ([(left, _)], [(right, _)]) => Some((left, right)),
            _ => None,
        }
    }
}

/// The concrete values of all generators of a structure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Values {
    /// The images of the points `0..n`, with one `n` for all. They act on the right. In a group
    /// they are permutations.
    Transformations(Vec<Vec<u32>>),
    /// Square matrices of one size, by rows. In a group a singular one is an error.
    Matrices(Coefficients, Vec<Vec<Vec<Scalar>>>),
}
