//! Proves that matrices which satisfy the relations lift, and that they lie in a family.
//!
//! The relations are polynomial equations in the entries. Suppose that their differentials at a
//! solution are independent. Modulo a prime `p`, Hensel's lemma then lifts it to a solution in the
//! `p`-adic integers. That is a representation in the characteristic 0, and an element whose value
//! is not 0 modulo `p` is not 0 there.
//!
//! Suppose that the differential of the trace of a word is independent of them too. Then the
//! solution lifts with any trace that has the right residue: in the `p`-adic integers, or in the
//! power series over the algebra's own field. So the word has infinitely many traces, and hence no
//! minimal polynomial. The dimension is infinite.
//!
//! Source: Eisenbud, "Commutative Algebra with a View Toward Algebraic Geometry" (1995), chapter 7.

use rustc_hash::FxHashSet;

use super::matrices::{Equations, Matrices, Row};
use crate::element::Sum;
use crate::free::f4::Spelled;
use crate::linear::dependence::Rank;
use crate::scalar::{Coefficients, Scalar};
use crate::word::Letter;
use crate::work::budget::{Budget, Outcome};

/// The traces of products of two letters are tried for so many letters.
const PAIRED_LETTERS: usize = 4;

/// The span of some differentials at a solution.
pub struct Tangents<'a> {
    equations: &'a Equations,
    matrices: &'a Matrices,
    rank: Rank,
}

impl<'a> Tangents<'a> {
    /// The span of the equations' differentials, if they are independent. With `as_two_sided`, the
    /// matrices must solve the two-sided ideal that a one-sided one generates.
    pub fn if_smooth(
        equations: &'a Equations,
        matrices: &'a Matrices,
        as_two_sided: bool,
        budget: &Budget,
    ) -> Outcome<Option<Self>> {
        let (field, size) = (&equations.field, matrices.size);
        let mut tangents = Self { equations, matrices, rank: Rank::new(field) };
        for (polynomial, is_whole) in equations.by_letter.iter().flatten() {
            if as_two_sided
                && !is_whole
                && !matrices.kill(polynomial, true, field, &mut budget.ticker())?
            {
                return Ok(None);
            }
            let rows = if *is_whole || as_two_sided { size } else { 1 };
            for place in 0..rows * size {
                if !tangents.extend(polynomial, &[(place / size, place % size)], budget)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(tangents))
    }

    /// Whether the trace of some short word is free to change.
    pub fn move_a_trace(mut self, budget: &Budget) -> Outcome<bool> {
        let letters = 0..self.equations.letters as Letter;
        let paired = letters.clone().take(PAIRED_LETTERS);
        let pairs = paired.flat_map(|second| (0..=second).map(move |first| vec![first, second]));
        let diagonal: Vec<_> = (0..self.matrices.size).map(|place| (place, place)).collect();
        for word in letters.map(|letter| vec![letter]).chain(pairs) {
            if self.extend(&vec![(word, Scalar::ONE)], &diagonal, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the differential of the sum of some entries of a polynomial, and tells whether it is
    /// independent of those before.
    fn extend(
        &mut self,
        polynomial: &Spelled,
        entries: &[(usize, usize)],
        budget: &Budget,
    ) -> Outcome<bool> {
        let (matrices, field, mut terms) = (self.matrices, &self.equations.field, Vec::new());
        let (places, mut ticker) = (0..matrices.size, budget.ticker());
        for ((word, coefficient), &(row, column)) in
            polynomial.iter().flat_map(|term| entries.iter().map(move |entry| (term, entry)))
        {
            // The entry is `before * letter * after`, for each letter of the word.
            let mut befores = vec![matrices.unit(row)];
            for (place, &letter) in word.iter().enumerate() {
                ticker.tick(256)?;
                befores.push(matrices.times(&befores[place], letter, field));
            }
            let mut after: Row =
                matrices.unit(column).iter().map(|own| field.multiply(own, coefficient)).collect();
            for (&letter, before) in word.iter().zip(&befores).rev() {
                ticker.tick(256)?;
                let mut longer: Row = places.clone().map(|_| Scalar::ZERO).collect();
                for (i, j) in places.clone().flat_map(|i| places.clone().map(move |j| (i, j))) {
                    terms.push((
                        matrices.place(letter, i, j) as u32,
                        field.multiply(&before[i], &after[j]),
                    ));
                    longer[i] = field
                        .add(&longer[i], &field.multiply(matrices.entry(letter, i, j), &after[j]));
                }
                after = longer;
            }
        }
        self.rank.add(&Sum::collect(terms, field).into_terms(), &mut |work, _| ticker.tick(work))
    }
}

/// Leaves out `v u = 1` beside `u v = 1`, which implies it for square matrices over a commutative
/// ring. `field` must be the algebra's own: modulo 3, `v u = 4` would look the same.
pub fn drop_second_inverses(equations: &mut Vec<(Spelled, bool)>, field: &Coefficients) {
    let whole = equations.iter().filter(|(_, is_whole)| *is_whole);
    let pairs: FxHashSet<_> = whole.filter_map(|(f, _)| inverse_pair(f, field)).collect();
    let is_implied = |[v, u]: [Letter; 2]| u < v && pairs.contains(&[u, v]);
    equations.retain(|(f, _)| !inverse_pair(f, field).is_some_and(is_implied));
}

/// The letters of a relation `u v = 1`.
fn inverse_pair(polynomial: &Spelled, field: &Coefficients) -> Option<[Letter; 2]> {
    let [(one, a), (other, b)] = &polynomial[..] else { return None };
    let is_difference = field.add(a, b).is_zero();
    match (&one[..], &other[..]) {
        (&[u, v], []) | ([], &[u, v]) if is_difference => Some([u, v]),
        _ => None,
    }
}
