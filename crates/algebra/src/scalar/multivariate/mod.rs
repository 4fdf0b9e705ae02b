//! Rational functions in several parameters.
//!
//! Each is a quotient of coprime Laurent polynomials over `ZZ` or `GF(p)`. Powers of the parameters
//! are units there, so the most common denominators need no gcd at all.
//!
//! Source: Knuth, "The Art of Computer Programming", volume 2, sections 4.5.1 and 4.6.1.

mod array;
mod factored;
mod frame;
mod galois;
mod gcd;
mod images;
mod product;
mod sparse;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::Arc;

pub use factored::{Factored, Factors};
pub use sparse::Sparse;

use super::dense::Base;
use super::{Integer, Scalar, rational};
use crate::work::limits;

/// What the exponents of a term count for in the size of a scalar.
const BITS_OF_A_TERM: u64 = 32;

/// No parameter divides the denominator. It is monic or, over the integers, has a positive leading
/// coefficient.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quotient {
    numerator: Sparse,
    denominator: Arc<Sparse>,
}

/// The scalar of a quotient in its canonical form.
fn scalar(numerator: Sparse, denominator: Arc<Sparse>) -> Scalar {
    match (numerator.as_constant(), denominator.as_constant()) {
        _ if numerator.is_zero() => Scalar::ZERO,
        (Some(top), Some(bottom)) => rational::scalar((top.clone(), bottom.clone())),
        _ => Scalar::Multivariate(Arc::new(Quotient { numerator, denominator })),
    }
}

impl Quotient {
    /// The scalar of coprime polynomials.
    pub(super) fn of_coprime(numerator: &Sparse, denominator: &Sparse, base: Base) -> Scalar {
        let (shift, factor) = denominator.normalizing_unit(base);
        let [top, bottom] = [numerator, denominator].map(|f| f.times_term(&shift, &factor, base));
        scalar(top, Arc::new(bottom))
    }

    /// Both scalars as quotients, if either is a [`Scalar::Multivariate`].
    pub(super) fn pair<'a>(a: &'a Scalar, b: &'a Scalar) -> Option<[Cow<'a, Self>; 2]> {
        let ((Scalar::Multivariate(one), _) | (_, Scalar::Multivariate(one))) = (a, b) else {
            return None;
        };
        Some([a, b].map(|scalar| Self::of(scalar, one.numerator.variables())))
    }

    fn of(scalar: &Scalar, variables: usize) -> Cow<'_, Self> {
        if let Scalar::Multivariate(quotient) = scalar {
            return Cow::Borrowed(quotient);
        }
        let (top, bottom) = scalar.to_fraction().unwrap_or_default();
        Cow::Owned(Self {
            numerator: Sparse::constant(variables, top),
            denominator: Arc::new(Sparse::constant(variables, bottom)),
        })
    }

    /// The numerator and the denominator, without negative exponents.
    pub(super) fn polynomials(&self) -> [Sparse; 2] {
        let shift: Vec<i32> = self.numerator.lowest().iter().map(|low| (-low).max(0)).collect();
        [&self.numerator, &*self.denominator].map(|f| f.clone().shifted(&shift))
    }

    /// The largest absolute value of an exponent.
    pub(super) fn degree(&self) -> usize {
        self.numerator.largest_exponent().max(self.denominator.largest_exponent())
    }

    /// How many exponents a product has at most, before like terms are added up.
    pub(super) fn exponents_of_product(&self, other: &Self) -> usize {
        let above = self.numerator.len() * other.numerator.len();
        above.max(self.denominator.len() * other.denominator.len()) * self.numerator.variables()
    }

    /// Roughly the size in bits. It passes the limit on bits whenever the degree passes the limit
    /// on degrees.
    pub(super) fn bits(&self) -> u64 {
        let coefficients =
            self.numerator.coefficients().iter().chain(self.denominator.coefficients());
        let digits: u64 = coefficients.map(|value| value.bits() + BITS_OF_A_TERM).sum();
        digits.max(self.degree() as u64 * limits::NUMBER_BITS / limits::PARAMETER_DEGREE as u64)
    }

    pub(super) fn negated(&self, base: Base) -> Scalar {
        scalar(self.numerator.negated(base), self.denominator.clone())
    }

    pub(super) fn inverted(&self, base: Base) -> Scalar {
        Self::of_coprime(&self.denominator, &self.numerator, base)
    }

    pub(super) fn plus(&self, other: &Self, base: Base) -> Scalar {
        let (a, b) = (&self.numerator, &other.numerator);
        if self.denominator == other.denominator {
            let sum = a.plus(b, base);
            let (top, bottom) = cancel(Cow::Owned(sum), &self.denominator, base);
            return scalar(top.into_owned(), bottom);
        }
        let crossed = |first: &Sparse, second: &Sparse| {
            a.times(second, base).plus(&b.times(first, base), base)
        };
        let Some(split) = self.denominator.split(&other.denominator, base) else {
            let sum = crossed(&self.denominator, &other.denominator);
            return scalar(sum, product(&self.denominator, &other.denominator, base));
        };
        let [first, second] = &split.rests;
        let sum = crossed(first, second);
        match sum.split(&split.common, base) {
            None => scalar(sum, Arc::new(self.denominator.times(second, base))),
            Some(gcd::Split { rests: [top, common], .. }) => {
                scalar(top, Arc::new(common.times(first, base).times(second, base)))
            }
        }
    }

    pub(super) fn times(&self, other: &Self, base: Base) -> Scalar {
        let (a, d) = cancel(Cow::Borrowed(&self.numerator), &other.denominator, base);
        let (c, b) = cancel(Cow::Borrowed(&other.numerator), &self.denominator, base);
        scalar(a.times(&c, base), product(&b, &d, base))
    }
}

fn cancel<'a>(
    numerator: Cow<'a, Sparse>,
    denominator: &Arc<Sparse>,
    base: Base,
) -> (Cow<'a, Sparse>, Arc<Sparse>) {
    match numerator.split(denominator, base) {
        Some(gcd::Split { rests: [top, bottom], .. }) => (Cow::Owned(top), Arc::new(bottom)),
        None => (numerator, denominator.clone()),
    }
}

fn product(f: &Arc<Sparse>, g: &Arc<Sparse>, base: Base) -> Arc<Sparse> {
    let is_one = |f: &Sparse| f.as_constant().is_some_and(Integer::is_one);
    match (is_one(f), is_one(g)) {
        (true, _) => g.clone(),
        (_, true) => f.clone(),
        _ => Arc::new(f.times(g, base)),
    }
}
