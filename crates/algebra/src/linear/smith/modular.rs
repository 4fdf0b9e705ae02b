//! The Smith form of a dense integer matrix, in which plain elimination makes the numbers swell.
//!
//! The matrix is eliminated modulo primes until their product passes Hadamard's bound. That proves
//! its rank `r`, and gives a minor of size `r - 1` and the greatest common divisor of the minors of
//! size `r` that contain it. The order of the torsion divides the latter. At a prime that does not
//! divide the former the two agree, and the torsion is cyclic. For the other primes the matrix is
//! eliminated modulo their powers.
//!
//! Source: Havas, Holt and Rees, "Recognizing badly presented Z-modules" (1993).

use std::cmp::Ordering;

use num_bigint::BigUint;

use super::pivots::{Modulus, Pivots, word_bits};
use crate::linear::lattice::Lattice;
use crate::scalar::{Integer, Prime};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome, Stop};

/// Primes below this are found by trial, and treated one by one in machine words.
const SMALL_PRIMES: i64 = 1 << 13;

/// An integer matrix with at least one entry that is not 0.
pub struct Dense {
    pub rows: Vec<Vec<Integer>>,
    pub columns: usize,
}

/// The minors that border the block of all pivots but the last, exactly or modulo some number.
#[derive(Default)]
struct Minors {
    /// The row and the place of each pivot, and then a mark that is larger than any. An unlucky
    /// prime has later pivots or fewer, and so a larger list.
    pivots: Vec<(usize, usize)>,
    /// The minor of all pivots but the last, and that of all. Then those with another column for
    /// the last pivot, and then those with another row.
    values: Vec<Integer>,
}

impl Dense {
    /// The rank, and the invariant factors above 1 in increasing order.
    pub fn rank_and_torsion(&self, budget: &Budget) -> Outcome<(usize, Vec<BigUint>)> {
        let Minors { pivots, values } = self.minors(budget)?;
        let (rank, inner, corner) = (pivots.len() - 1, &values[0], &values[1]);
        let (row, column) = values[2..].split_at(self.columns - rank + 1);
        // The minors that border `inner` form a matrix of rank 1, so one row and one column of it
        // determine them all.
        let content = |line: &[Integer]| line.iter().fold(corner.abs(), |all, own| all.gcd(own));
        let mut order = (content(row) * content(column)).div_exact(&corner.abs());
        let (mut shared, mut parts) = (order.gcd(inner), Vec::new());
        for prime in (2..SMALL_PRIMES).map(Integer::from) {
            if shared.div_rem(&prime).1.is_zero() {
                shared = shared.div_exact(&part_with_primes(&shared, &prime));
                let powers = std::iter::successors(Some(prime.clone()), |own| Some(own * &prime));
                let fitting = powers.take_while(|own| own.bits() <= self.word_bits().into()).last();
                parts.push((part_with_primes(&order, &prime), fitting.unwrap_or(prime)));
            }
        }
        // As a rule this quotient is the largest invariant factor.
        let largest = order.div_exact(&order.gcd(inner));
        parts.push((part_with_primes(&order, &shared), largest));
        // The largest factor comes first.
        let mut chain = vec![Integer::ONE; rank];
        for (part, guess) in parts.into_iter().filter(|(part, _)| !part.is_one()) {
            let factors = self.torsion_dividing(&part, part.gcd(&guess), rank, budget)?;
            chain.iter_mut().zip(factors).for_each(|(all, own)| *all *= own);
            order = order.div_exact(&part);
        }
        chain[0] *= order;
        let factors = chain.iter().rev().filter(|factor| !factor.is_one());
        Ok((rank, factors.map(|factor| factor.to_big().into_parts().1).collect()))
    }

    fn word_bits(&self) -> u32 {
        word_bits(self.columns.min(self.rows.len()))
    }

    fn minors(&self, budget: &Budget) -> Outcome<Minors> {
        let mut known = Minors { pivots: vec![(usize::MAX, usize::MAX)], values: Vec::new() };
        let (mut product, mut needed) = (Integer::ONE, u64::MAX);
        for prime in (2..1 << self.word_bits()).rev().filter_map(Prime::new) {
            let image = self.minors_modulo(prime.get() as u32, budget)?;
            match image.pivots.cmp(&known.pivots) {
                Ordering::Greater => continue,
                Ordering::Equal => {}
                Ordering::Less => {
                    (product, needed) = (Integer::ONE, self.minor_bits(image.pivots.len()) + 2);
                    let values = vec![Integer::ZERO; image.values.len()];
                    known = Minors { pivots: image.pivots, values };
                }
            }
            let inverse = prime.invert(product.residue(prime));
            for (value, own) in known.values.iter_mut().zip(&image.values) {
                let missing = prime.multiply((own - &*value).residue(prime), inverse);
                // Digits of either sign give the value that is nearest to 0.
                let excess = if missing > prime.get() / 2 { prime.get() } else { 0 };
                value.add_product(&product, &(missing.cast_signed() - excess.cast_signed()).into());
            }
            product *= Integer::from(prime.get());
            if product.bits() > needed {
                return Ok(known);
            }
        }
        Err(Stop::too_large("the relation matrix has too many digits"))
    }

    /// Hadamard's bound on the bits of a minor of at most this size.
    fn minor_bits(&self, size: usize) -> u64 {
        let mut squares = [self.rows.len(), self.columns].map(|count| vec![Integer::ZERO; count]);
        for (place, row) in self.rows.iter().enumerate() {
            for (column, entry) in row.iter().enumerate() {
                squares[0][place].add_product(entry, entry);
                squares[1][column].add_product(entry, entry);
            }
        }
        let [by_rows, by_columns] = squares.map(|mut lengths| {
            lengths.compact_sort_by(|one, other| other.cmp(one));
            let longest = lengths.iter().take(size).filter(|own| !own.is_zero());
            longest.fold(Integer::ONE, |all, own| all * own).bits().div_ceil(2)
        });
        by_rows.min(by_columns)
    }

    fn minors_modulo(&self, prime: u32, budget: &Budget) -> Outcome<Minors> {
        let (mut pivots, mut minors) = (Pivots::new(prime, self.columns), Minors::default());
        let times = |a: &Integer, b: &Integer| Integer::from(prime.sum(&(a * b)));
        minors.values = vec![Integer::ONE; 2];
        for (number, row) in self.rows.iter().enumerate() {
            budget.check()?;
            let remainder = pivots.remainder(row);
            if let Some(place) = pivots.push(&remainder.entries) {
                let inner = minors.values[1].clone();
                minors.pivots.push((number, place));
                minors.values = vec![inner.clone(), times(&inner, &remainder.entries[place])];
                minors.values.extend(remainder.entries.iter().map(|entry| times(&inner, entry)));
            } else {
                minors.values.push(times(&minors.values[0], &remainder.last_removed));
            }
        }
        minors.pivots.push((usize::MAX, 0));
        Ok(minors)
    }

    /// The invariant factors at the primes of `part`, the largest first. Their product is known to
    /// divide `part`, and `modulus` is a guess at the largest.
    fn torsion_dividing(
        &self,
        part: &Integer,
        mut modulus: Integer,
        rank: usize,
        budget: &Budget,
    ) -> Outcome<Vec<Integer>> {
        loop {
            let factors = match modulus.to_i64().filter(|own| own >> self.word_bits() == 0) {
                Some(1) => Vec::new(),
                Some(small) => self.invariants_modulo(small as u32, budget)?,
                None => self.invariants_modulo(modulus.clone(), budget)?,
            };
            // Each `Z` has become a factor as large as the modulus.
            let factors: Vec<_> = factors.into_iter().rev().skip(self.columns - rank).collect();
            let slack = modulus.div_exact(factors.first().unwrap_or(&Integer::ONE));
            let product = factors.iter().fold(Integer::ONE, |all, own| all * own);
            if [&modulus, &product, &part_with_primes(part, &slack)].contains(&part) {
                return Ok(factors);
            }
            let wider = part.gcd(&(&modulus * &modulus));
            modulus = if wider == modulus { part.clone() } else { wider };
        }
    }

    /// The invariant factors of `G / m G`, for the group `G` presented and the modulus `m`.
    fn invariants_modulo<M: Modulus>(&self, modulus: M, budget: &Budget) -> Outcome<Vec<Integer>> {
        let number = modulus.get().to_big();
        let (mut pivots, mut left) = (Pivots::new(modulus, self.columns), Vec::new());
        for row in &self.rows {
            budget.check()?;
            let entries = pivots.remainder(row).entries;
            if !entries.iter().all(Integer::is_zero) && pivots.push(&entries).is_none() {
                left.push(row);
            }
        }
        let mut lattice = Lattice::new(pivots.free_columns());
        for column in 0..pivots.free_columns() {
            lattice.insert([(column, number.clone())].into_iter().collect(), budget)?;
        }
        for row in left {
            budget.check()?;
            let entries = pivots.remainder(row).entries;
            lattice.insert(entries.iter().map(Integer::to_big).enumerate().collect(), budget)?;
        }
        let invariants = lattice.invariants(budget)?.into_iter();
        Ok(invariants.map(|factor| num_bigint::BigInt::from(factor).into()).collect())
    }
}

/// The largest divisor of a positive number all of whose primes divide `primes`.
fn part_with_primes(number: &Integer, primes: &Integer) -> Integer {
    let mut part = number.gcd(primes);
    loop {
        let larger = number.gcd(&(&part * &part));
        if larger == part {
            return part;
        }
        part = larger;
    }
}
