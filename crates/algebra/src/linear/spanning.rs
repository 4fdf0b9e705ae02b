//! Proves that a rational echelon form spans some integer rows, by congruences.
//!
//! Let `E` be a common denominator of the echelon rows `R_j` that a row `s` uses. The entries of
//! `E (s - Σ s_j R_j)` are integers, and the heights of `s` and `R` bound them. So they are 0 once
//! they vanish modulo primes whose product passes that bound.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::arithmetic::{Arithmetic, WordPrime};
use super::residues::{MOST_PRIMES, PRIME_BITS, Residues, nth_prime, residue};
use super::row::lcm;
use super::sweep::Sweep;
use super::{Pivot, Row, tasks};
use crate::scalar::Integer;
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};
use crate::work::resume::started;

/// A proof under way.
pub struct Spanning {
    pub pivots: Vec<Pivot>,
    columns: usize,
    /// The rows that are still in doubt, and how many more primes each needs.
    open: Vec<(usize, usize)>,
}

impl Spanning {
    /// `known(row)` is the number of primes modulo which the row is known to lie in the span.
    pub fn new(
        pivots: Vec<Pivot>,
        rows: &[Row],
        columns: usize,
        known: impl Fn(usize) -> usize,
    ) -> Self {
        let bits = |pivot: &&Pivot| pivot.tail.coefficients.fractions().1.bits();
        let mut rising: Vec<_> = pivots.iter().collect();
        rising.compact_sort_by_key(bits);
        // For each pivot, the bits that a row gains if it uses none that come later in this order.
        let (mut growth, summands) = (vec![0; columns], Integer::from(pivots.len() + 1).bits());
        let (mut denominators, mut largest_entry) = (Integer::ONE, 0);
        for pivot in rising {
            let (numerators, denominator) = pivot.tail.coefficients.fractions();
            denominators = lcm(&denominators, denominator);
            largest_entry =
                largest_entry.max((numerators.height() + 1).saturating_sub(denominator.bits()));
            growth[pivot.column as usize] = denominators.bits() + largest_entry + summands;
        }
        let needed = |row: &Row| {
            let most = row.columns.iter().map(|&column| growth[column as usize]).max();
            (row.height() + most.unwrap_or(0)).div_ceil(PRIME_BITS) as usize
        };
        let open = (0..).zip(rows).map(|(at, row)| (at, needed(row).saturating_sub(known(at))));
        let mut open: Vec<_> = open.collect();
        // Rows that need the same primes then share a batch.
        open.compact_sort_by_key(|&(_, needed)| needed.div_ceil(8));
        Self { pivots, columns, open }
    }

    /// Whether the rows lie in the span. It takes the primes from `primes_tried` on, and counts
    /// them there, so that none is used twice. After a stop it goes on where it was.
    pub fn run(
        &mut self,
        rows: &[Row],
        primes_tried: &mut usize,
        budget: &Budget,
    ) -> Outcome<bool> {
        loop {
            self.open.retain(|(_, needed)| *needed > 0);
            let Some(most) = self.open.iter().map(|(_, needed)| *needed).max() else {
                return Ok(true);
            };
            // Take so few primes that the echelon form's residues stay within a few times its size.
            let tails = self.pivots.iter().map(|pivot| pivot.tail.coefficients.fractions().0);
            let (digits, terms) = tails.fold((0, 1), |(d, t), own| (d + own.size(), t + own.len()));
            let count = most.min((8 * digits.div_ceil(terms)).clamp(8, MOST_PRIMES));
            let primes = (*primes_tried..).take(count).map(nth_prime);
            let primes = primes.collect::<Outcome<Vec<_>>>()?;
            *primes_tried += primes.len();
            if !self.check(rows, primes, budget)? {
                return Ok(false);
            }
        }
    }

    fn check(&mut self, rows: &[Row], primes: Vec<WordPrime>, budget: &Budget) -> Outcome<bool> {
        let columns = self.columns;
        let tails = || self.pivots.iter().map(|pivot| &pivot.tail);
        let involved = || tails().chain(self.open.iter().map(|&(row, _)| &rows[row]));
        let threads = tasks::threads_for(involved().map(Row::cost).sum());
        let residues = Residues::new(primes, involved().map(Row::height).max().unwrap_or(0));
        let mut images = vec![Image::default(); self.pivots.len()];
        let work = tails().zip(&mut images);
        tasks::for_each(work, threads, budget, |_: &mut Option<()>, (tail, image)| {
            *image = Image::of(tail, &residues);
            Ok(())
        })?;
        let mut of_columns = vec![None; columns];
        for (pivot, image) in self.pivots.iter().zip(&images) {
            of_columns[pivot.column as usize] = Some((&pivot.tail.columns[..], &image.values[..]));
        }
        let undefined = images.iter().fold(0, |lanes, image| lanes | image.undefined);
        let usable = || (0..).zip(residues.primes()).filter(|(lane, _)| undefined >> lane & 1 == 0);
        let is_refuted = AtomicBool::new(false);
        let batches = self.open.chunks_mut(WordPrime::LANES).filter(|_| !is_refuted.load(Relaxed));
        tasks::for_each(batches, threads, budget, |sweep, batch| {
            let sweep = started(sweep, || Sweep::new(columns, budget))?;
            let own = |&(row, _): &(usize, usize)| {
                (&rows[row].columns, residues.of(rows[row].coefficients.fractions().0))
            };
            let own: Vec<_> = batch.iter().map(own).collect();
            let most = batch.iter().map(|(_, needed)| *needed).max().unwrap_or(0);
            for (lane, prime) in usable().take(most) {
                for (row, (columns, values)) in own.iter().enumerate() {
                    let terms = columns.iter().zip(&values[lane * columns.len()..]);
                    terms.for_each(|(&column, value)| sweep.set(row, column, value));
                }
                let substitution = |column: usize| {
                    of_columns[column].map(|(tail, values)| (tail, &values[lane * tail.len()..]))
                };
                let remainders = sweep.run(prime, substitution, budget)?;
                if remainders.iter().any(|remainder| !remainder.columns.is_empty()) {
                    is_refuted.store(true, Relaxed);
                    break;
                }
                batch.iter_mut().for_each(|(_, needed)| *needed = needed.saturating_sub(1));
            }
            Ok(())
        })?;
        Ok(!is_refuted.into_inner())
    }
}

/// A rational row modulo each of some primes in turn.
#[derive(Clone, Default)]
struct Image {
    values: Vec<u32>,
    /// A bit for each prime that divides the denominator.
    undefined: u64,
}

impl Image {
    fn of(row: &Row, residues: &Residues) -> Self {
        let (numerators, denominator) = row.coefficients.fractions();
        let mut image = Self { values: residues.of(numerators), undefined: 0 };
        let lanes = image.values.chunks_mut(numerators.len().max(1));
        for (lane, (values, prime)) in lanes.zip(residues.primes()).enumerate() {
            match residue(denominator, *prime) {
                0 => image.undefined |= 1 << lane,
                1 => {}
                other => {
                    let inverse = prime.invert(&other);
                    values.iter_mut().for_each(|value| *value = prime.multiply(value, &inverse));
                }
            }
        }
        image
    }
}
