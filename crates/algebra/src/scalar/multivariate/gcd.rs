//! Greatest common divisors of Laurent polynomials.
//!
//! Values in a finite field bound the degree of the gcd in each variable, and mostly show that there
//! is no common factor. Otherwise a candidate is interpolated. It counts only if it divides both
//! polynomials exactly, and is all of the gcd only if it reaches the bounds. After repeated bad luck
//! the primitive remainder sequence decides, which needs none.
//!
//! Source: Brown, "On Euclid's algorithm and the computation of polynomial greatest common
//! divisors" (1971).

use fastrand::Rng;
use smallvec::smallvec;

use super::frame::{Frame, difference, sum};
use super::galois::Galois;
use super::images::{Image, Interpolation, degree_bounds};
use super::sparse::{Powers, Sparse};
use crate::scalar::dense::Base;
use crate::scalar::{Integer, Prime, kronecker};
use crate::sort::CompactSort;

const ATTEMPTS: usize = 12;

/// Coefficients that are this many bits shorter than their modulus are worth a trial division.
const SPARE_BITS: u64 = 6;

/// The normalized gcd of two polynomials, and their coprime quotients by it.
pub struct Split {
    pub common: Sparse,
    pub rests: [Sparse; 2],
}

impl Sparse {
    /// The gcd, constant factors included. `None` if it is a unit, or either polynomial is 0.
    pub fn split(&self, other: &Self, base: Base) -> Option<Split> {
        let found = primitive_split([self, other], base);
        if base != Base::Integers || self.is_zero() || other.is_zero() {
            return found;
        }
        let pair = found.as_ref().map_or([self, other], |split| split.rests.each_ref());
        let content = base.content(&pair.map(Self::coefficients)).abs();
        if content.is_one() {
            return found;
        }
        let Split { common, rests } = found.unwrap_or_else(|| Split {
            common: Self::constant(self.variables(), Integer::ONE),
            rests: [self.clone(), other.clone()],
        });
        let common = common.times_term(&[], &content, base);
        Some(Split { common, rests: rests.map(|rest| rest.shrunk(&content, base)) })
    }
}

/// As [`Sparse::split`], but common constant factors stay in the quotients.
fn primitive_split(pair: [&Sparse; 2], base: Base) -> Option<Split> {
    if pair.iter().any(|f| f.len() <= 1) {
        return None;
    }
    let frame = Frame::of(pair);
    let origins = pair.map(|f| frame.extent(f).origin);
    let [f, g] = [0, 1].map(|own| frame.compress(pair[own], &origins[own]));
    let Split { common, rests } = by_images([&f, &g], base)?;
    let common = frame.expand(&common, &[]);
    let lowest = common.lowest();
    let rests = [0, 1].map(|own| frame.expand(&rests[own], &sum(&origins[own], &lowest)));
    Some(Split { common: common.primitive(base), rests })
}

/// The gcd from images in finite fields. In each polynomial the least exponent of each variable
/// must be 0.
fn by_images(pair: [&Sparse; 2], base: Base) -> Option<Split> {
    let (degrees, mut random) = (pair.map(Sparse::highest), Rng::with_seed(0));
    for (attempt, field) in Galois::all_over(base).take(ATTEMPTS).enumerate() {
        let bounds = degree_bounds(pair, &field, &mut random);
        let main =
            (0..bounds.len()).max_by_key(|own| bounds[*own]).filter(|own| bounds[*own] > 0)?;
        let mut whole = (0..2).filter(|own| degrees[*own] == bounds);
        if let Some(split) = whole.find_map(|own| by_divisor(pair, pair[own].clone(), base)) {
            return Some(split);
        }
        let is_absent = |own: &usize| bounds[*own] == 0 && degrees.iter().any(|all| all[*own] > 0);
        if let Some(absent) = (0..bounds.len()).find(is_absent) {
            let parts = pair.into_iter().flat_map(|f| f.by_powers_of(absent).into_values());
            return by_divisor(pair, gcd_of_all(parts.collect(), base)?, base);
        }
        let fields = &mut Galois::all_over(base).skip(attempt);
        let Some(split) = by_interpolation(pair, main, &bounds, base, fields, &mut random) else {
            continue;
        };
        let is_whole = split.common.highest() == bounds;
        let more = (!is_whole).then(|| primitive_split(split.rests.each_ref(), base)).flatten();
        return Some(match more {
            Some(more) => Split { common: split.common.times(&more.common, base), ..more },
            None => split,
        });
    }
    by_divisor(pair, by_remainders(pair, base), base)
}

/// `None` unless the primitive part of the candidate divides both, and is no unit.
fn by_divisor([f, g]: [&Sparse; 2], candidate: Sparse, base: Base) -> Option<Split> {
    let common = (candidate.len() > 1).then(|| candidate.primitive(base))?;
    Some(Split { rests: [f.over(&common, base)?, g.over(&common, base)?], common })
}

/// A common divisor that is likely the gcd, but for its factors that are free of `main`.
fn by_interpolation(
    pair: [&Sparse; 2],
    main: usize,
    bounds: &[i32],
    base: Base,
    fields: &mut dyn Iterator<Item = Galois>,
    random: &mut Rng,
) -> Option<Split> {
    let lead = common_lead(pair, main, base);
    let spans =
        pair[0].highest().iter().map(|degree| u64::from(degree.unsigned_abs())).sum::<u64>();
    let most_bits = kronecker::height(pair[0].coefficients()) + 2 * spans + 64;
    let (mut guess, mut modulus) = (Sparse::with_capacity(bounds.len(), 0), Integer::ONE);
    while modulus.bits() < most_bits {
        let field = &fields.next()?;
        let images = [pair[0], pair[1], &lead].map(|f| Image::unshifted(f, field));
        let image =
            Interpolation { field, images, main, degree: bounds[main] as usize }.run(random)?;
        guess = if base == Base::Integers {
            lifted(&guess, &modulus, &image, field.prime)
        } else {
            image
        };
        modulus *= Integer::from(field.prime.get());
        let is_modular = base != Base::Integers;
        if is_modular || kronecker::height(guess.coefficients()) + SPARE_BITS < modulus.bits() {
            let fits = *difference(&guess.highest(), &guess.lowest()) == *bounds;
            let candidate = if fits { guess.clone() } else { without_content(&guess, main, base) };
            let split = by_divisor(pair, candidate, base);
            if split.is_some() || is_modular {
                return split;
            }
        }
    }
    None
}

/// The gcd of the leading coefficients, as polynomials without negative exponents.
fn common_lead(pair: [&Sparse; 2], main: usize, base: Base) -> Sparse {
    let [a, b] = pair.map(|f| f.leading_in(main));
    let shift: Powers = a.lowest().into_iter().zip(b.lowest()).map(|(a, b)| a.min(b)).collect();
    let one = || Sparse::constant(shift.len(), Integer::ONE);
    a.split(&b, base).map_or_else(one, |split| split.common).shifted(&shift)
}

/// The Chinese remainder theorem, with coefficients that are the least in size.
fn lifted(known: &Sparse, modulus: &Integer, image: &Sparse, prime: Prime) -> Sparse {
    let (base, inverse) = (Base::Integers, prime.invert(modulus.residue(prime)));
    let correction = image.plus(&known.negated(base), base).mapped(|_, error| {
        let digit = prime.multiply(error.residue(prime), inverse);
        let wrapped = if digit > prime.get() / 2 { prime.get() } else { 0 };
        modulus * Integer::from(digit.cast_signed() - wrapped.cast_signed())
    });
    known.plus(&correction, base)
}

/// The gcd up to a constant factor. `None` if it is a unit.
fn gcd_of_all(mut all: Vec<Sparse>, base: Base) -> Option<Sparse> {
    all.compact_sort_by_key(|f| std::cmp::Reverse(f.len()));
    let shortest = all.pop().filter(|f| f.len() > 1)?.primitive(base);
    all.iter()
        .rev()
        .try_fold(shortest, |common, f| Some(primitive_split([&common, f], base)?.common))
}

/// The gcd of the coefficients in a variable. `None` if it is a unit.
fn content(f: &Sparse, variable: usize, base: Base) -> Option<Sparse> {
    gcd_of_all(f.by_powers_of(variable).into_values().collect(), base)
}

fn without_content(f: &Sparse, variable: usize, base: Base) -> Sparse {
    let quotient = content(f, variable, base).and_then(|content| f.over(&content, base));
    quotient.unwrap_or_else(|| f.clone()).primitive(base)
}

/// The gcd up to a constant factor, by Euclid's algorithm in one variable.
pub(super) fn by_remainders(pair: [&Sparse; 2], base: Base) -> Sparse {
    let variable = pair[0].highest().iter().position(|degree| *degree > 0).unwrap_or(0);
    let [mut f, mut g] = pair.map(|f| without_content(f, variable, base));
    while !g.is_zero() {
        let (lead, degree) = (g.leading_in(variable), g.highest()[variable]);
        while !f.is_zero() && f.highest()[variable] >= degree {
            let mut shift: Powers = smallvec![0; f.variables()];
            shift[variable] = f.highest()[variable] - degree;
            let factor = f.leading_in(variable).negated(base).shifted(&shift);
            f = f.times(&lead, base).plus(&g.times(&factor, base), base);
        }
        let remainder = without_content(&f, variable, base);
        f = std::mem::replace(&mut g, remainder);
    }
    let contents: Option<Vec<_>> = pair.iter().map(|f| content(f, variable, base)).collect();
    match contents.and_then(|contents| gcd_of_all(contents, base)) {
        Some(common) => f.times(&common, base),
        None => f,
    }
}
