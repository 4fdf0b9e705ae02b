//! Sparse rows, with coefficients in the form that the kernels of their field read fastest.

use super::arithmetic::WordPrime;
use super::digits::{Numbers, Slice};
use crate::scalar::{Coefficients, Integer, Scalar};

/// A list of scalars. The field decides the variant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RowValues {
    /// Modulo a prime below 2^31.
    Residues(Vec<u32>),
    /// Rational numbers over one positive denominator, which need not be the least.
    Fractions {
        numerators: Numbers,
        denominator: Integer,
    },
    Scalars(Vec<Scalar>),
}

/// A combination of distinct columns with coefficients that are not 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub columns: Vec<u32>,
    pub coefficients: RowValues,
}

/// A row of an echelon form, solved for its first column: `column = tail`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pivot {
    pub column: u32,
    /// By increasing column.
    pub tail: Row,
}

impl Row {
    /// A bound on the bits of the numerators.
    pub(super) fn height(&self) -> u64 {
        self.coefficients.fractions().0.height()
    }

    /// What a modular step on the row costs at least, in nanoseconds or so.
    pub(super) fn cost(&self) -> usize {
        20 * self.columns.len() + self.coefficients.fractions().0.size()
    }
}

impl RowValues {
    pub fn new(field: &Coefficients, scalars: Vec<Scalar>) -> Self {
        match field.as_prime() {
            None if field.is_rationals() => Self::over_common_denominator(&scalars),
            Some(prime) if WordPrime::new(prime).is_some() => {
                Self::Residues(scalars.iter().map(|scalar| residue(scalar) as u32).collect())
            }
            _ => Self::Scalars(scalars),
        }
    }

    pub fn to_scalars(&self) -> Vec<Scalar> {
        match self {
            Self::Residues(residues) => {
                residues.iter().map(|&residue| Scalar::Small(residue.into())).collect()
            }
            Self::Fractions { numerators, denominator } => {
                let field = Coefficients::Rationals;
                let factor = field.invert(&denominator.clone().into()).unwrap_or(Scalar::ONE);
                numerators
                    .as_slice()
                    .integers()
                    .map(|top| field.multiply(&top.into(), &factor))
                    .collect()
            }
            Self::Scalars(scalars) => scalars.clone(),
        }
    }

    /// The coefficients at `places`, in that order.
    pub fn select(&self, places: &[usize]) -> Self {
        fn pick<T: Clone>(values: &[T], places: &[usize]) -> Vec<T> {
            places.iter().map(|&place| values[place].clone()).collect()
        }
        match self {
            Self::Residues(residues) => Self::Residues(pick(residues, places)),
            Self::Fractions { numerators, denominator } => Self::Fractions {
                numerators: numerators.select(places),
                denominator: denominator.clone(),
            },
            Self::Scalars(scalars) => Self::Scalars(pick(scalars, places)),
        }
    }

    /// The same scalars, over the least denominator.
    pub fn in_lowest_terms(mut self) -> Self {
        if let Self::Fractions { numerators, denominator } = &mut self
            && let Some((content, quotients)) = numerators.without_content(denominator)
        {
            (*numerators, *denominator) = (quotients, denominator.div_exact(&content));
        }
        self
    }

    /// The numerators and the denominator. Other fields have no numerators.
    #[inline]
    pub(super) fn fractions(&self) -> (Slice<'_>, &Integer) {
        static ONE: Integer = Integer::ONE;
        match self {
            Self::Fractions { numerators, denominator } => (numerators.as_slice(), denominator),
            _ => (Slice::of_single_digits(&[]), &ONE),
        }
    }

    fn over_common_denominator(scalars: &[Scalar]) -> Self {
        let fractions: Vec<_> = scalars.iter().filter_map(Scalar::to_fraction).collect();
        let denominator = fractions.iter().fold(Integer::ONE, |all, (_, own)| lcm(&all, own));
        let numerators = fractions.iter().map(|(top, own)| top * &denominator.div_exact(own));
        Self::Fractions { numerators: numerators.collect(), denominator }
    }
}

/// The value of a scalar of a prime field.
pub(super) fn residue(scalar: &Scalar) -> u64 {
    match scalar {
        Scalar::Small(value) => value.cast_unsigned(),
        _ => 0,
    }
}

/// Both numbers must be positive.
pub(super) fn lcm(a: &Integer, b: &Integer) -> Integer {
    match a.div_rem(b).1 {
        rest if rest.is_zero() => a.clone(),
        rest => a * &b.div_exact(&rest.gcd(b)),
    }
}
