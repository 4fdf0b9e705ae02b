//! Dense polynomials in one variable over `ZZ` or `GF(p)`: lowest degree first, and no leading 0.

use super::{Integer, Prime, kronecker};

pub type Dense = Vec<Integer>;

/// The ring of coefficients of dense polynomials. Its methods do their arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Integers,
    /// Every coefficient lies in `[0, p)`.
    Residues(Prime),
}

/// `scale dividend = quotient divisor + remainder`. The scale is 1 where the division is exact.
pub struct Division {
    pub scale: Integer,
    pub quotient: Dense,
    pub remainder: Dense,
}

/// From this many terms in both factors on, one product of large integers is faster.
const KRONECKER_TERMS: usize = 48;

pub fn one() -> Dense {
    vec![Integer::ONE]
}

pub fn variable() -> Dense {
    vec![Integer::ZERO, Integer::ONE]
}

pub fn is_one(f: &[Integer]) -> bool {
    matches!(f, [constant] if constant.is_one())
}

pub fn leading(f: &[Integer]) -> Integer {
    f.last().cloned().unwrap_or_default()
}

pub fn trimmed(mut f: Dense) -> Dense {
    while f.pop_if(|coefficient| coefficient.is_zero()).is_some() {}
    f
}

fn residue(value: &Integer) -> u64 {
    value.to_i64().unwrap_or_default().cast_unsigned()
}

impl Base {
    /// The image of a polynomial over the integers.
    pub fn image(self, f: Dense) -> Dense {
        trimmed(match self {
            Self::Integers => f,
            Self::Residues(prime) => f.iter().map(|value| value.residue(prime).into()).collect(),
        })
    }

    pub fn add(self, f: &[Integer], g: &[Integer]) -> Dense {
        let (longer, shorter) = if f.len() < g.len() { (g, f) } else { (f, g) };
        let mut sum = longer.to_vec();
        self.add_multiple(&mut sum, &Integer::ONE, shorter);
        trimmed(sum)
    }

    pub fn negate(self, f: &[Integer]) -> Dense {
        f.iter().map(|value| self.opposite(value)).collect()
    }

    pub fn subtract(self, f: &[Integer], g: &[Integer]) -> Dense {
        self.add(f, &self.negate(g))
    }

    pub fn scale(self, f: &[Integer], factor: &Integer) -> Dense {
        self.multiply(std::slice::from_ref(factor), f)
    }

    pub fn multiply(self, f: &[Integer], g: &[Integer]) -> Dense {
        let terms = |f: &[Integer]| f.iter().filter(|value| !value.is_zero()).count();
        let (sparser, denser) = if terms(f) <= terms(g) { (f, g) } else { (g, f) };
        match terms(sparser) {
            0 => return Dense::new(),
            KRONECKER_TERMS.. => return self.image(kronecker::multiply(f, g)),
            _ => {}
        }
        let mut product = vec![Integer::ZERO; f.len() + g.len() - 1];
        for (degree, factor) in sparser.iter().enumerate() {
            self.add_multiple(&mut product[degree..], factor, denser);
        }
        product
    }

    pub fn derivative(self, f: &[Integer]) -> Dense {
        let terms = f.iter().enumerate().skip(1);
        self.image(terms.map(|(degree, value)| value * Integer::from(degree)).collect())
    }

    /// Division by a polynomial that is not 0, scaled only as far as the integers need it.
    pub fn divide(self, dividend: &[Integer], divisor: &[Integer]) -> Division {
        let (mut remainder, mut scale) = (dividend.to_vec(), Integer::ONE);
        let mut quotient = vec![Integer::ZERO; (dividend.len() + 1).saturating_sub(divisor.len())];
        let (lead, lower) = (leading(divisor), &divisor[..divisor.len() - 1]);
        let inverse = self.reciprocal(&lead);
        for degree in (0..quotient.len()).rev() {
            let top = remainder.pop().unwrap_or_default();
            let factor = match &inverse {
                Some(inverse) => self.product(&top, inverse),
                None => {
                    let missing = lead.abs().div_exact(&top.gcd(&lead));
                    if !missing.is_one() {
                        let all = remainder.iter_mut().chain(&mut quotient).chain([&mut scale]);
                        all.for_each(|value| *value *= &missing);
                    }
                    (top * missing).div_exact(&lead)
                }
            };
            self.add_multiple(&mut remainder[degree..], &self.opposite(&factor), lower);
            quotient[degree] = factor;
        }
        Division { scale, quotient, remainder: trimmed(remainder) }
    }

    /// The exact quotient, or `None` if the division leaves a remainder.
    pub fn quotient(self, dividend: &[Integer], divisor: &[Integer]) -> Option<Dense> {
        let division = self.divide(dividend, divisor);
        (division.scale.is_one() && division.remainder.is_empty()).then_some(division.quotient)
    }

    /// The common constant factor of the polynomials, chosen so that dividing by it leaves the last
    /// one monic or, over the integers, with a positive leading coefficient.
    pub fn content(self, polynomials: &[&[Integer]]) -> Integer {
        let lead = polynomials.last().map(|last| leading(last)).unwrap_or_default();
        if self != Self::Integers {
            return lead;
        }
        let mut content = lead.abs();
        for value in polynomials.iter().copied().flatten() {
            if content.is_one() {
                break;
            }
            content = content.gcd(value);
        }
        if lead.is_negative() { -content } else { content }
    }

    /// The quotient by a constant that divides every coefficient.
    pub fn shrink(self, mut f: Dense, divisor: &Integer) -> Dense {
        if divisor.is_one() || f.is_empty() {
            return f;
        }
        match self.reciprocal(divisor) {
            Some(inverse) => f.iter_mut().for_each(|value| *value = self.product(value, &inverse)),
            None => f.iter_mut().for_each(|value| *value = value.div_exact(divisor)),
        }
        f
    }

    /// The polynomial without its [`Self::content`].
    pub fn primitive(self, f: Dense) -> Dense {
        let content = self.content(&[&f]);
        self.shrink(f, &content)
    }

    /// The inverse of a unit.
    pub fn reciprocal(self, value: &Integer) -> Option<Integer> {
        match self {
            _ if value.is_one() => Some(Integer::ONE),
            Self::Integers => None,
            Self::Residues(prime) => Some(prime.invert(residue(value)).into()),
        }
    }

    fn opposite(self, value: &Integer) -> Integer {
        match self {
            Self::Integers => -value,
            Self::Residues(prime) => prime.negate(residue(value)).into(),
        }
    }

    #[inline]
    pub fn sum(self, a: &Integer, b: &Integer) -> Integer {
        match self {
            Self::Integers => a + b,
            Self::Residues(prime) => prime.add(residue(a), residue(b)).into(),
        }
    }

    #[inline]
    pub fn product(self, a: &Integer, b: &Integer) -> Integer {
        match self {
            Self::Integers => a * b,
            Self::Residues(prime) => prime.multiply(residue(a), residue(b)).into(),
        }
    }

    fn add_multiple(self, sum: &mut [Integer], factor: &Integer, f: &[Integer]) {
        if factor.is_zero() {
            return;
        }
        let pairs = sum.iter_mut().zip(f).filter(|(_, value)| !value.is_zero());
        match self {
            Self::Integers if factor.is_one() => pairs.for_each(|(sum, value)| *sum += value),
            Self::Integers => pairs.for_each(|(sum, value)| *sum += factor * value),
            Self::Residues(prime) => pairs.for_each(|(sum, value)| {
                let product = prime.multiply(residue(factor), residue(value));
                *sum = prime.add(residue(sum), product).into();
            }),
        }
    }
}
