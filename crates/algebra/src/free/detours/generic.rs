//! Matrices of size 2 whose entries are unknowns.
//!
//! The entries of the relations generate an ideal of a polynomial ring, and the matrices are a
//! representation over the quotient. So an element is not 0 if one of its entries lies outside that
//! ideal. This needs no solution in the field itself, which a search would have to hit.
//!
//! Almost any two matrices have a basis in which the first is a companion matrix and the second is
//! triangular, and that saves three unknowns.

use std::sync::Arc;

use super::matrices::{equations_of, spelled};
use super::solvable::{Swaps, generated, pbw_algebra};
use crate::element::{Element, Monomial, Polynomial, Sum};
use crate::free::f4::{Alphabet, Spelled};
use crate::free::solver::Problem;
use crate::scalar::Scalar;
use crate::structure::{Ring, Side, Submodule};
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Stop};

/// The most letters for which generic matrices are tried. More would need too many unknowns.
pub const MOST_LETTERS: usize = 6;

pub struct Generic {
    alphabet: Alphabet,
    unknowns: Unknowns,
    ideal: Arc<dyn Submodule>,
}

/// A polynomial ring, and a matrix over it for each letter.
struct Unknowns {
    ring: Arc<dyn Ring>,
    matrices: Vec<[[Polynomial; 2]; 2]>,
}

impl Generic {
    pub fn new(problem: &Problem, budget: &Budget) -> Outcome<Self> {
        let (alphabet, mut count) = (problem.alphabet.clone(), 0);
        let mut entry = |letter, row, column| match (letter, row, column) {
            (0, 0, 0) | (1, 0, 1) => Sum::zero(),
            (0, 0, 1) => Monomial::one().into(),
            _ => {
                count += 1;
                Monomial::power_of(count - 1, 1).into()
            }
        };
        let matrix = |letter| [0, 1].map(|row| [0, 1].map(|column| entry(letter, row, column)));
        let matrices = (0..alphabet.ordering().letters().len()).map(matrix).collect();
        let ordering = Ordering::as_declared(OrderingKind::Shortlex, count, false);
        let ring = pbw_algebra(&problem.field, ordering, true, &Swaps::new(), budget)?;
        let ring =
            ring.ok_or_else(|| Stop::undecided("these coefficients have no polynomial ring"))?;
        let (unknowns, mut generators) = (Unknowns { ring, matrices }, Vec::new());
        for (polynomial, is_whole) in equations_of(problem, budget)? {
            generators.extend(unknowns.entries(&polynomial, is_whole, budget)?);
        }
        let ideal = generated(unknowns.ring.clone(), Side::Left, generators)?;
        Ok(Self { alphabet, unknowns, ideal })
    }

    /// Whether the element is 0 in this representation.
    pub fn kills(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool> {
        let (element, is_whole) =
            (spelled(&self.alphabet, element, budget)?, self.alphabet.side() == Side::Both);
        let mut entries = self.unknowns.entries(&element, is_whole, budget)?.into_iter();
        entries.try_fold(true, |so_far, entry| {
            Ok(so_far && self.ideal.contains(&Element::Ring(entry), budget)?)
        })
    }

    pub fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        self.ideal.assumed_nonzero(budget)
    }
}

impl Unknowns {
    /// The entries of the polynomial's value at the matrices: all if `is_whole`, or the first row.
    fn entries(
        &self,
        polynomial: &Spelled,
        is_whole: bool,
        budget: &Budget,
    ) -> Outcome<Vec<Polynomial>> {
        let (field, mut entries) = (self.ring.field(), Vec::new());
        for start in 0..=usize::from(is_whole) {
            let mut sum = [Sum::zero(), Sum::zero()];
            for (word, coefficient) in polynomial {
                let mut row = [Sum::zero(), Sum::zero()];
                row[start] = Sum::term(Monomial::one(), coefficient.clone());
                for &letter in word {
                    budget.check()?;
                    let part = |at: usize, column: usize| {
                        self.ring.multiply(
                            &row[at],
                            &self.matrices[usize::from(letter)][at][column],
                            budget,
                        )
                    };
                    row = [
                        part(0, 0)?.plus(&part(1, 0)?, field),
                        part(0, 1)?.plus(&part(1, 1)?, field),
                    ];
                }
                sum = [sum[0].plus(&row[0], field), sum[1].plus(&row[1], field)];
            }
            entries.extend(sum);
        }
        Ok(entries)
    }
}
