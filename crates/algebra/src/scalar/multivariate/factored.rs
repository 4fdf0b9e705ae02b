//! Rational functions with factored denominators, for the long sums of an elimination.
//!
//! The denominators of one matrix are products of a few polynomials. Held as exponents of those, they
//! have a common multiple without a gcd. An image in one variable shows which of them are worth a
//! trial division. That may miss a common factor, which costs time and nothing else: a value is
//! brought to lowest terms when it becomes a scalar again.
//!
//! Source: Bach, Driscoll and Shallit, "Factor refinement" (1993).

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use fastrand::Rng;
use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;

use super::galois::Galois;
use super::images::Image;
use super::{Sparse, scalar};
use crate::scalar::dense::Base;
use crate::scalar::{Coefficients, Integer, Scalar};
use crate::sort::CompactSort;

/// Setting up a product takes about as long as multiplying by so many terms.
const FIXED_COST: usize = 32;

/// The exponent of each factor in a denominator. Missing ones are 0, and a negative one multiplies.
type Exponents = Vec<i32>;

/// A Laurent polynomial over the prime field, divided by powers of the [`Factors`].
#[derive(Clone)]
pub struct Factored {
    numerator: Scalar,
    exponents: Exponents,
    /// Whether trial divisions have nothing more to find.
    is_cancelled: bool,
}

impl Factored {
    pub const ZERO: Self = Self::whole(Scalar::ZERO);
    pub const ONE: Self = Self::whole(Scalar::ONE);

    const fn whole(numerator: Scalar) -> Self {
        Self { numerator, exponents: Vec::new(), is_cancelled: true }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    fn is_term(&self) -> bool {
        let is_sum =
            matches!(&self.numerator, Scalar::Multivariate(own) if own.numerator.len() > 1);
        !is_sum && self.exponents.is_empty()
    }
}

struct Factor {
    /// Primitive, and no unit.
    polynomial: Sparse,
    /// The image in one variable, without the zeros between the multiples of `step`.
    variable: usize,
    step: usize,
    image: Vec<u64>,
    /// The later factors that it has been split into.
    parts: OnceLock<Exponents>,
}

/// What a polynomial has in common with a factor.
enum Common {
    Nothing,
    /// The whole factor divides the polynomial, with this quotient.
    Whole(Sparse),
    /// A proper divisor of the factor: the gcd, and the factor's quotient by it.
    Part([Sparse; 2]),
}

/// The images of a polynomial in each variable, as far as they have been needed.
type Probe = Vec<Vec<u64>>;

/// A growing list of factors, which does the arithmetic of [`Factored`] values.
pub struct Factors {
    field: Coefficients,
    base: Base,
    galois: Galois,
    point: Vec<(usize, u64)>,
    all: RwLock<Vec<Arc<Factor>>>,
    /// Factors may be added only under this lock.
    known: Mutex<Known>,
    /// Cached products of factors, by which numerators are brought to a common denominator.
    batches: Mutex<FxHashMap<Exponents, Arc<[Scalar]>>>,
}

#[derive(Default)]
struct Known {
    /// The places of the factors that have not been split.
    current: Vec<usize>,
    denominators: FxHashMap<Arc<Sparse>, (Arc<Sparse>, Exponents)>,
    reciprocals: FxHashMap<Exponents, Scalar>,
}

impl Factors {
    /// It starts with the factors of the denominators of these scalars. `None` unless the field has
    /// several parameters.
    pub fn new(field: &Coefficients, scalars: &mut dyn Iterator<Item = &Scalar>) -> Option<Self> {
        let Coefficients::Parametric(own) = field else { return None };
        let galois = (own.count > 1).then(|| Galois::all_over(own.base).next())??;
        let mut random = Rng::with_seed(1);
        let point = (0..own.count).map(|variable| (variable, galois.random(&mut random))).collect();
        let (all, known, batches) = Default::default();
        let factors =
            Self { field: field.clone(), base: own.base, galois, point, all, known, batches };
        let mut denominators: Vec<_> = scalars.filter_map(denominator).collect();
        denominators.compact_sort_by_key(|denominator| denominator.len());
        denominators.into_iter().for_each(|denominator| drop(factors.factorization(denominator)));
        Some(factors)
    }

    pub fn is_empty(&self) -> bool {
        self.all.read().is_empty()
    }

    pub fn read(&self, value: &Scalar) -> Factored {
        let (Scalar::Multivariate(quotient), Some(denominator)) = (value, denominator(value))
        else {
            return Factored::whole(value.clone());
        };
        let (content, exponents) = self.factorization(denominator);
        Factored {
            numerator: scalar(quotient.numerator.clone(), content),
            exponents,
            is_cancelled: true,
        }
    }

    pub fn write(&self, value: &Factored) -> Scalar {
        if value.exponents.is_empty() {
            return value.numerator.clone();
        }
        let known = self.known.lock().reciprocals.get(&value.exponents).cloned();
        let reciprocal = known.unwrap_or_else(|| {
            let mut product = self.one();
            for factor in self.between(&[], &value.exponents) {
                product = product.times(&factor.polynomial, self.base);
            }
            let reciprocal = scalar(self.one(), Arc::new(product));
            self.known.lock().reciprocals.insert(value.exponents.clone(), reciprocal.clone());
            reciprocal
        });
        self.field.multiply(&self.raised(value.clone(), &[]), &reciprocal)
    }

    pub fn negated(&self, a: &Factored) -> Factored {
        Factored { numerator: self.field.negate(&a.numerator), ..a.clone() }
    }

    /// The inverse of a value that is not 0. The field records the inversion as usual.
    pub fn inverse(&self, a: &Factored) -> Factored {
        self.field.invert(&self.write(a));
        let mut inverse = self.read(&self.field.invert(&a.numerator).unwrap_or(Scalar::ZERO));
        merge(&mut inverse.exponents, &a.exponents, |own, other| own - other);
        inverse
    }

    pub fn product(&self, a: &Factored, b: &Factored) -> Factored {
        let mut exponents = a.exponents.clone();
        merge(&mut exponents, &b.exponents, |own, other| own + other);
        let is_cancelled = (a.is_term() && b.is_cancelled) || (b.is_term() && a.is_cancelled);
        Factored {
            numerator: self.field.multiply(&a.numerator, &b.numerator),
            exponents,
            is_cancelled,
        }
    }

    pub fn sum(&self, a: Factored, b: Factored) -> Factored {
        if a.is_zero() || b.is_zero() {
            return if a.is_zero() { b } else { a };
        }
        let mut exponents = a.exponents.clone();
        merge(&mut exponents, &b.exponents, i32::max);
        match self.field.add(&self.raised(a, &exponents), &self.raised(b, &exponents)) {
            numerator if numerator.is_zero() => Factored::ZERO,
            numerator => Factored { numerator, exponents, is_cancelled: false },
        }
    }

    /// The same value, without the factors that are seen to divide its numerator.
    pub fn cancelled(&self, value: Factored) -> Factored {
        let (Scalar::Multivariate(quotient), false) = (&value.numerator, value.is_cancelled) else {
            return value;
        };
        let (mut top, mut exponents) = (Cow::Borrowed(&quotient.numerator), value.exponents);
        let (mut place, mut probe) = (0, Probe::new());
        while let Some(&exponent) = exponents.get(place) {
            if exponent == 0 {
                place += 1;
                continue;
            }
            let factor = self.all.read()[place].clone();
            if let Some(parts) = factor.parts.get() {
                exponents[place] = 0;
                merge(&mut exponents, parts, |own, part| own + exponent * part);
                continue;
            }
            if exponent < 0 {
                place += 1;
                continue;
            }
            match self.common(&top, &mut probe, &factor) {
                Common::Nothing => place += 1,
                Common::Whole(rest) => (top, exponents[place]) = (Cow::Owned(rest), exponent - 1),
                Common::Part(parts) => self.split(&mut self.known.lock(), place, parts),
            }
        }
        while exponents.pop_if(|exponent| *exponent == 0).is_some() {}
        let numerator = match top {
            Cow::Owned(top) => scalar(top, quotient.denominator.clone()),
            Cow::Borrowed(_) => value.numerator.clone(),
        };
        Factored { numerator, exponents, is_cancelled: true }
    }

    fn one(&self) -> Sparse {
        Sparse::constant(self.point.len(), Integer::ONE)
    }

    /// The value's numerator over the denominator with these exponents, at least its own.
    fn raised(&self, value: Factored, exponents: &[i32]) -> Scalar {
        let mut missing = exponents.to_vec();
        merge(&mut missing, &value.exponents, |upper, lower| upper - lower);
        if missing.iter().all(|exponent| *exponent == 0) {
            return value.numerator;
        }
        let known = self.batches.lock().get(&missing).cloned();
        let batches = known.unwrap_or_else(|| {
            let batches = self.in_batches(self.between(&[], &missing));
            self.batches.lock().insert(missing, batches.clone());
            batches
        });
        batches.iter().fold(value.numerator, |top, batch| self.field.multiply(&top, batch))
    }

    /// Multiplies short factors together, since each product with a long numerator has a fixed cost.
    fn in_batches(&self, factors: Vec<Arc<Factor>>) -> Arc<[Scalar]> {
        let mut batches: Vec<Sparse> = Vec::new();
        for Factor { polynomial, .. } in factors.iter().map(|factor| &**factor) {
            match batches.last_mut().map(|last| (last.times(polynomial, self.base), last)) {
                Some((own, last)) if own.len() <= last.len() + polynomial.len() + FIXED_COST => {
                    *last = own;
                }
                _ => batches.push(polynomial.clone()),
            }
        }
        batches.into_iter().map(|batch| scalar(batch, Arc::new(self.one()))).collect()
    }

    /// The factors that raise the lower exponents to the upper ones.
    fn between(&self, lower: &[i32], upper: &[i32]) -> Vec<Arc<Factor>> {
        if lower == upper {
            return Vec::new();
        }
        let (all, mut missing) = (self.all.read(), Vec::new());
        for place in 0..lower.len().max(upper.len()) {
            let [from, to] = [lower, upper].map(|own| own.get(place).copied().unwrap_or(0));
            missing.extend((from..to).map(|_| all[place].clone()));
        }
        missing
    }

    fn common(&self, f: &Sparse, probe: &mut Probe, factor: &Factor) -> Common {
        if f.len() == 1 {
            return Common::Nothing;
        }
        probe.resize(self.point.len(), Vec::new());
        if probe[factor.variable].is_empty() {
            probe[factor.variable] = self.image(f, factor.variable);
        }
        // A polynomial in `x^step` that divides `f` also divides the part of `f` in each class of
        // exponents modulo `step`.
        let class = probe[factor.variable].iter().step_by(factor.step).copied().collect();
        let length = self.galois.gcd(class, factor.image.clone()).len();
        if length <= 1 {
            return Common::Nothing;
        }
        let whole = (length == factor.image.len()).then(|| f.over(&factor.polynomial, self.base));
        if let Some(rest) = whole.flatten() {
            probe.clear();
            return Common::Whole(rest);
        }
        match f.split(&factor.polynomial, self.base) {
            Some(split) if split.rests[1].len() > 1 => {
                let [_, rest] = split.rests;
                Common::Part([split.common, rest])
            }
            _ => Common::Nothing,
        }
    }

    fn image(&self, f: &Sparse, variable: usize) -> Vec<u64> {
        let others: Vec<_> = self.point.iter().copied().filter(|own| own.0 != variable).collect();
        let image = Image::new(f, &self.galois);
        image.gathered(&image.at(&others, &self.galois), variable, &self.galois)
    }

    /// The constant factor of a denominator, and the exponents of the others.
    fn factorization(&self, denominator: &Arc<Sparse>) -> (Arc<Sparse>, Exponents) {
        let mut known = self.known.lock();
        if let Some(found) = known.denominators.get(denominator) {
            return found.clone();
        }
        let content = self.base.content(&[denominator.coefficients()]);
        let primitive = Sparse::clone(denominator).shrunk(&content, self.base);
        let content = Arc::new(Sparse::constant(self.point.len(), content));
        let found = (content, self.exponents_of(&mut known, primitive));
        known.denominators.insert(denominator.clone(), found.clone());
        found
    }

    /// The exponents of the factors in a primitive polynomial. What the known factors leave of it
    /// becomes a new factor.
    fn exponents_of(&self, known: &mut Known, mut f: Sparse) -> Exponents {
        let (mut exponents, mut probe, mut next) = (Exponents::new(), Probe::new(), 0);
        let mut count = |place: usize| {
            exponents.resize(exponents.len().max(place + 1), 0);
            exponents[place] += 1;
        };
        while let Some(&place) = known.current.iter().find(|place| **place >= next) {
            let factor = self.all.read()[place].clone();
            match self.common(&f, &mut probe, &factor) {
                Common::Nothing => next = place + 1,
                Common::Whole(rest) => {
                    count(place);
                    f = rest;
                }
                Common::Part(parts) => self.split(known, place, parts),
            }
        }
        if f.len() > 1 {
            let factor = Arc::new(self.factor(f));
            let mut all = self.all.write();
            count(all.len());
            known.current.push(all.len());
            all.push(factor);
        }
        exponents
    }

    fn split(&self, known: &mut Known, place: usize, parts: [Sparse; 2]) {
        if known.current.contains(&place) {
            known.current.retain(|own| *own != place);
            known.denominators.clear();
            let [mut first, second] = parts.map(|part| self.exponents_of(known, part));
            merge(&mut first, &second, |own, other| own + other);
            self.all.read()[place].parts.get_or_init(|| first);
        }
    }

    fn factor(&self, polynomial: Sparse) -> Factor {
        let degrees = polynomial.highest();
        let occurring = (0..degrees.len()).filter(|own| degrees[*own] > 0);
        let variable = occurring.min().unwrap_or(0);
        let step = polynomial.step(variable, 0).max(1) as usize;
        let image = self.image(&polynomial, variable).into_iter().step_by(step).collect();
        Factor { polynomial, variable, step, image, parts: OnceLock::new() }
    }
}

/// The denominator of a scalar, unless it is constant.
fn denominator(value: &Scalar) -> Option<&Arc<Sparse>> {
    let Scalar::Multivariate(quotient) = value else { return None };
    Some(&quotient.denominator).filter(|denominator| denominator.len() > 1)
}

fn merge(exponents: &mut Exponents, others: &[i32], combine: impl Fn(i32, i32) -> i32) {
    exponents.resize(exponents.len().max(others.len()), 0);
    for (place, own) in exponents.iter_mut().enumerate() {
        *own = combine(*own, others.get(place).copied().unwrap_or(0));
    }
}
