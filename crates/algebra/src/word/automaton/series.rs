//! The generating function of the paths from the start of a graph.
//!
//! Let `x_k` count the paths of length `k` to each state. A polynomial `q` with `sum q_j x_(d-j) = 0`
//! is a denominator. It is guessed modulo primes, from a random projection of the `x_k`, and then
//! checked on the exact vectors, which also gives the numerator.
//!
//! Sources: Massey, "Shift-register synthesis and BCH decoding" (1969); Wiedemann, "Solving sparse
//! linear equations over finite fields" (1986).

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::scalar::{PowerSeries, Prime};
use crate::work::budget::{Budget, Outcome};

/// A recurrence is tried once it has predicted this many further terms, and its coefficients are
/// this many bits short of the modulus.
const MARGIN: usize = 12;

pub struct Paths {
    /// The targets of the edges of each state. The start is 0.
    pub rows: Vec<Vec<u32>>,
    /// Paths count only if they end in such a state.
    pub is_counted: Vec<bool>,
}

impl Paths {
    /// The generating function of a graph without cycles, which is a polynomial.
    pub fn polynomial(&self, budget: &Budget) -> Outcome<PowerSeries> {
        let one = vec![BigInt::one()];
        let numerator = self.numerator(&one, self.rows.len(), budget)?;
        PowerSeries::quotient(numerator.unwrap_or_default(), one)
    }

    pub fn series(&self, budget: &Budget) -> Outcome<PowerSeries> {
        let (mut denominator, mut modulus) = (Vec::new(), BigInt::one());
        for prime in (1 << 30..1 << 31).rev().filter_map(Prime::new) {
            let image = self.recurrence(prime, budget)?;
            // An unlucky prime or projection gives a recurrence that is too short.
            if image.len() < denominator.len() {
                continue;
            } else if image.len() > denominator.len() {
                (denominator, modulus) = (vec![BigInt::zero(); image.len()], BigInt::one());
            }
            let (inverse, product) = (prime.invert(prime.reduce(&modulus)), &modulus * prime.get());
            for (coefficient, residue) in denominator.iter_mut().zip(image) {
                let error = prime.add(residue, prime.negate(prime.reduce(coefficient)));
                *coefficient += &modulus * prime.multiply(error, inverse);
                if &*coefficient * 2 > product {
                    *coefficient -= &product;
                }
            }
            modulus = product;
            if denominator.iter().all(|coefficient| coefficient.abs() << MARGIN < modulus)
                && let Some(numerator) = self.numerator(&denominator, denominator.len(), budget)?
            {
                return PowerSeries::quotient(numerator, denominator);
            }
        }
        unreachable!("the primes outlast any budget")
    }

    /// The series times the denominator, if the vectors prove that it has at most so many terms.
    fn numerator(
        &self,
        denominator: &[BigInt],
        terms: usize,
        budget: &Budget,
    ) -> Outcome<Option<Vec<BigInt>>> {
        let (mut numerator, mut ticker) = (Vec::new(), budget.ticker());
        let (mut sums, mut reached) = (vec![BigInt::zero(); self.rows.len()], Vec::new());
        for degree in 0..=terms {
            if let Some(coefficient) = denominator.get(degree) {
                sums[0] += coefficient;
                reached.push(0);
            }
            // A state may be listed twice, but its sum is taken only once.
            let level = reached.drain(..).map(|state| (state, std::mem::take(&mut sums[state])));
            let level: Vec<_> = level.filter(|(_, sum)| !sum.is_zero()).collect();
            if level.is_empty() && degree + 1 >= denominator.len() {
                return Ok(Some(numerator));
            }
            PowerSeries::check_degree(degree as u64)?;
            let counted = level.iter().filter(|(state, _)| self.is_counted[*state]);
            numerator.push(counted.map(|(_, sum)| sum).sum());
            for (state, sum) in &level {
                ticker.tick((1 + self.rows[*state].len()) * (8 + sum.bits() as usize / 64))?;
                for &next in &self.rows[*state] {
                    if sums[next as usize].is_zero() {
                        reached.push(next as usize);
                    }
                    sums[next as usize] += sum;
                }
            }
        }
        Ok(None)
    }

    /// The shortest recurrence of a projection modulo a prime below 2^31. It starts with 1.
    fn recurrence(&self, prime: Prime, budget: &Budget) -> Outcome<Vec<u64>> {
        let (modulus, mut ticker) = (prime.get(), budget.ticker());
        let dot = |pairs: &mut dyn Iterator<Item = (&u64, &u64)>| {
            (pairs.map(|(a, b)| u128::from(a * b)).sum::<u128>() % u128::from(modulus)) as u64
        };
        let mut random = fastrand::Rng::with_seed(modulus);
        let projection: Vec<_> = self.rows.iter().map(|_| random.u64(..modulus)).collect();
        let mut counts = vec![0; self.rows.len()];
        counts[0] = 1;
        // The recurrence before its length last grew, its error then, and the terms since.
        let (mut current, mut earlier, mut earlier_error, mut shift) = (vec![1], vec![1], 1, 0);
        let mut terms = Vec::new();
        while terms.len() < 2 * current.len() + MARGIN {
            terms.push(dot(&mut counts.iter().zip(&projection)));
            let mut next = vec![0; counts.len()];
            for (row, count) in self.rows.iter().zip(counts) {
                ticker.tick(4 + row.len())?;
                row.iter().for_each(|&target| next[target as usize] += count);
            }
            counts = next.into_iter().map(|count| count % modulus).collect();
            shift += 1;
            let error = dot(&mut current.iter().zip(terms.iter().rev()));
            if error == 0 {
                continue;
            }
            let factor = prime.negate(prime.multiply(error, prime.invert(earlier_error)));
            let mut corrected = current.clone();
            corrected.resize(current.len().max(earlier.len() + shift), 0);
            for (coefficient, &other) in corrected[shift..].iter_mut().zip(&earlier) {
                *coefficient = prime.add(*coefficient, prime.multiply(factor, other));
            }
            if corrected.len() > current.len() {
                (earlier, earlier_error, shift) = (current, error, 0);
            }
            current = corrected;
        }
        Ok(current)
    }
}
