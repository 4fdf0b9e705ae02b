//! Square matrices over any field, acting on row vectors.
//!
//! If the unit vectors have few images, the matrices are transformations of those, and everything
//! known about transformations applies.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::Model;
use super::permutation::Map;
use super::transformations::Transformations;
use crate::element::Monomial;
use crate::fglm::{Arithmetic, Slot, ValueSet};
use crate::presentation::{Kind, Values};
use crate::scalar::{Coefficients, Prime, Scalar};
use crate::word::SignedGenerator;
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::limits;

/// Rows one after another.
type Matrix = Vec<Scalar>;

/// Past so many entries, or an entry of so many bits, the orbit is taken to be of no use.
const MOST_ENTRIES: usize = 1 << 20;
const MOST_BITS: u64 = 256;

pub struct Matrices {
    field: Coefficients,
    size: usize,
    generators: Vec<Matrix>,
    /// Empty outside groups.
    inverses: Vec<Matrix>,
    most_powers: Option<u64>,
    orbit: Guarded<Orbit>,
}

enum Orbit {
    Growing { vectors: ValueSet<Vec<Scalar>>, maps: Vec<Map> },
    Ended(Option<Arc<Transformations>>),
}

impl Matrices {
    pub fn new(kind: Kind, field: Coefficients, matrices: Vec<Vec<Vec<Scalar>>>) -> Outcome<Self> {
        let size = matrices.first().map_or(1, Vec::len);
        if size == 0 {
            return Err(Stop::invalid("a matrix needs at least one row"));
        }
        let inverse = |(place, rows): (usize, &Vec<Vec<Scalar>>)| {
            let singular =
                || Stop::misshapen(None, "{} is singular, so it has no inverse", &[place]);
            invert(rows.clone(), &field).ok_or_else(singular)
        };
        let inverted = matrices.iter().enumerate().filter(|_| kind == Kind::Group);
        let inverses = inverted.map(inverse).collect::<Outcome<_>>()?;
        let orbit =
            Orbit::Growing { vectors: ValueSet::default(), maps: vec![Map::new(); matrices.len()] };
        Ok(Self {
            // Over a number field of degree `d`, it is a rational matrix of `d` times the size.
            most_powers: (field.degree().filter(|_| field.characteristic().is_none()))
                .and_then(|degree| most_rational_powers(size * degree)),
            field,
            size,
            generators: matrices.into_iter().map(|rows| rows.concat()).collect(),
            inverses,
            orbit: Guarded::new(orbit),
        })
    }

    /// Whether the orbit closes.
    fn grow_orbit(
        &self,
        vectors: &mut ValueSet<Vec<Scalar>>,
        maps: &mut [Map],
        budget: &Budget,
    ) -> Outcome<bool> {
        for unit in self.one().chunks(self.size) {
            vectors.insert(unit.to_vec(), budget)?;
        }
        while let Some((map, matrix)) =
            maps.iter_mut().zip(&self.generators).min_by_key(|(map, _)| map.len())
            && let Some(vector) = vectors.values().get(map.len())
        {
            budget.check()?;
            if vectors.values().len() * self.size.max(8) > MOST_ENTRIES
                || vector.iter().any(|entry| entry.bits() > MOST_BITS)
            {
                return Ok(false);
            }
            let image = self.multiply(vector, matrix, budget)?;
            let (Slot::Old(point) | Slot::New(point)) = vectors.insert(image, budget)?;
            map.push(point);
        }
        Ok(true)
    }

    /// The trace of multiplying by a scalar of a number field, on the powers of its generator.
    fn rational_trace(
        &self,
        mut scalar: Scalar,
        degree: usize,
        budget: &Budget,
    ) -> Outcome<BigRational> {
        let (root, mut sum) = (self.field.parameters().remove(0), BigRational::default());
        for place in 0..degree {
            budget.check()?;
            let entry = self.field.fraction(&scalar).0.get(place).and_then(Scalar::to_rational);
            sum += entry.unwrap_or_default();
            scalar = self.field.multiply(&scalar, &root);
        }
        Ok(sum)
    }

    fn trace(&self, matrix: &Matrix) -> Scalar {
        matrix
            .iter()
            .step_by(self.size + 1)
            .fold(Scalar::ZERO, |sum, entry| self.field.add(&sum, entry))
    }
}

impl Arithmetic for Matrices {
    type Value = Matrix;

    fn one(&self) -> Matrix {
        let entry = |place: usize| Scalar::Small(place.is_multiple_of(self.size + 1).into());
        (0..self.size * self.size).map(entry).collect()
    }

    fn letter(&self, letter: SignedGenerator, _budget: &Budget) -> Outcome<Matrix> {
        let matrices = if letter.inverse { &self.inverses } else { &self.generators };
        let no_inverse = || Stop::misshapen(None, "{} has no inverse here", &[letter.generator]);
        matrices.get(letter.generator).cloned().ok_or_else(no_inverse)
    }

    /// The first factor may have any number of rows.
    fn multiply(&self, a: &Matrix, b: &Matrix, budget: &Budget) -> Outcome<Matrix> {
        let (field, mut ticker) = (&self.field, budget.ticker());
        let mut product = vec![Scalar::ZERO; a.len()];
        for (sums, factors) in product.chunks_mut(self.size).zip(a.chunks(self.size)) {
            for (factor, row) in factors.iter().zip(b.chunks(self.size)) {
                if factor.bits() > limits::NUMBER_BITS {
                    return Err(Stop::undecided("an entry of a matrix has passed 300,000 digits"));
                }
                ticker.tick(self.size * (1 + factor.bits() as usize / 8))?;
                for (sum, entry) in sums.iter_mut().zip(row) {
                    if !factor.is_zero() && !entry.is_zero() {
                        *sum = field.add(sum, &field.multiply(factor, entry));
                    }
                }
            }
        }
        Ok(product)
    }

    /// If powers repeat, the eigenvalues are 0 or roots of unity. Their sum is then algebraic. In
    /// characteristic 0 its trace down to `QQ` is an integer, at most the size of the matrix over
    /// `QQ`, and that only for the identity.
    fn is_aperiodic(&self, matrix: &Matrix, budget: &Budget) -> Outcome<bool> {
        let (field, trace) = (&self.field, self.trace(matrix));
        let (trace, degree) = match (trace.to_rational(), field.degree()) {
            (None, None) => return Ok(true),
            _ if field.characteristic().is_some() => return Ok(false),
            (Some(trace), _) => (trace, 1),
            (None, Some(degree)) => (self.rational_trace(trace, degree, budget)?, degree),
        };
        let size = BigInt::from(self.size * degree);
        Ok(!trace.is_integer()
            || trace.numer().abs() > size
            || (*trace.numer() == size && *matrix != self.one()))
    }

    fn most_powers(&self) -> Option<u64> {
        self.most_powers
    }
}

impl Model for Matrices {
    fn on_points(self: Arc<Self>, budget: &Budget) -> Outcome<Option<Arc<Transformations>>> {
        let mut orbit = self.orbit.lock(budget)?;
        let ended = match &mut *orbit {
            Orbit::Ended(points) => return Ok(points.clone()),
            Orbit::Growing { vectors, maps } => {
                let closes = !maps.is_empty() && self.grow_orbit(vectors, maps, budget)?;
                let points = closes
                    .then(|| Transformations::new(Kind::Monoid, std::mem::take(maps), self.size));
                points.transpose()?.map(Arc::new)
            }
        };
        *orbit = Orbit::Ended(ended.clone());
        Ok(ended)
    }

    fn values(&self, words: &[Monomial], budget: &Budget) -> Outcome<Option<Values>> {
        let rows =
            |word| Ok(self.evaluate(word, budget)?.chunks(self.size).map(<[_]>::to_vec).collect());
        Ok(Some(Values::Matrices(
            self.field.clone(),
            words.iter().map(rows).collect::<Outcome<_>>()?,
        )))
    }

    /// Conjugate matrices have powers with equal traces.
    fn are_apart(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<bool> {
        let (u, v) = (self.evaluate(u, budget)?, self.evaluate(v, budget)?);
        let (mut p, mut q) = (self.one(), self.one());
        for _ in 0..self.size {
            (p, q) = (self.multiply(&p, &u, budget)?, self.multiply(&q, &v, budget)?);
            if self.trace(&p) != self.trace(&q) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Gauss-Jordan elimination.
fn invert(mut rows: Vec<Vec<Scalar>>, field: &Coefficients) -> Option<Matrix> {
    let size = rows.len();
    for (place, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|column| Scalar::Small((column == place).into())));
    }
    for column in 0..size {
        let pivot = (column..size).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, pivot);
        let scale = field.invert(&rows[column][column])?;
        let pivot: Vec<_> =
            rows[column].iter().map(|entry| field.multiply(entry, &scale)).collect();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = field.subtract(entry, &field.multiply(&factor, above));
            }
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().flat_map(|row| row.into_iter().skip(size)).collect())
}

/// A bound on the number of powers of a rational matrix, if they repeat. A prime power `q > 2` in
/// the period takes up `phi(q)` of the dimensions, and the powers cycle from the `size`-th on.
fn most_rational_powers(size: usize) -> Option<u64> {
    let mut periods = vec![1u64; size + 1];
    for prime in (2..=size + 1).filter(|&number| Prime::new(number as u64).is_some()) {
        for room in (1..=size).rev() {
            let mut power = prime;
            while let Some(rest) = room.checked_sub(power - power / prime) {
                periods[room] = periods[room].max(periods[rest].checked_mul(power as u64)?);
                power *= prime;
            }
        }
    }
    periods[size].checked_mul(2)?.checked_add(size as u64 + 1)
}
