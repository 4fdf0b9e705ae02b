//! The reduced echelon form of rational rows: guessed from its images modulo primes, then proved.
//!
//! The first prime shows which rows are independent, and later ones eliminate only those. The guess
//! `R` has as many rows as an image, and a rank does not grow modulo a prime. So once [`Spanning`]
//! has proved that `R` spans all the rows, both span the same space. An unlucky prime has fewer or
//! later pivots: it can delay the result, and not change it.
//!
//! Source: Stein, "Modular Forms, a Computational Approach" (2007), algorithm 7.6.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::arithmetic::{Arithmetic, WordPrime};
use super::elimination::Elimination;
use super::reconstruction::Moduli;
use super::residues::{Residues, nth_prime, residue};
use super::spanning::Spanning;
use super::sweep::Sparse;
use super::{Pivot, Row, RowValues, tasks};
use crate::work::budget::{Budget, Outcome};

/// So many primes fill the vector lanes. More would often be more than are needed.
const PRIMES_AT_ONCE: usize = 8;

#[derive(Default)]
pub struct Lifting {
    columns: usize,
    primes_tried: usize,
    under_way: Option<Batch>,
    /// The primes that are lucky as far as is known: those that gave the best pivot columns.
    primes: Vec<WordPrime>,
    /// How many of `primes` were used on all the rows.
    thorough_primes: usize,
    /// Whether the next prime may leave out the rows that seem dependent.
    trusts_rank: bool,
    /// The rows that were eliminated modulo every one of `primes`, in increasing order.
    independent: Vec<usize>,
    pivots: Vec<Candidate>,
    /// The number of primes beyond which to try the next reconstruction.
    last_hopeless: usize,
    proof: Option<Spanning>,
}

struct Candidate {
    column: u32,
    /// The tail modulo each prime.
    images: Vec<Sparse<u32>>,
    /// The rational reconstruction, which is congruent to the image modulo each prime.
    tail: Option<Row>,
}

/// The eliminations modulo a few primes.
struct Batch {
    residues: Residues,
    /// The rows by their numbers, with their residues once those are taken.
    rows: Vec<(usize, Vec<u32>)>,
    images: Vec<Image>,
}

struct Image {
    elimination: Elimination<u32>,
    echelon: Option<Vec<(u32, Sparse<u32>)>>,
}

impl Lifting {
    pub fn new(columns: usize) -> Self {
        Self { columns, ..Self::default() }
    }

    pub fn run(&mut self, rows: &[Row], budget: &Budget) -> Outcome<Vec<Pivot>> {
        if rows.len() <= 1 {
            return Ok(rows.iter().map(solved).collect());
        }
        loop {
            if let Some(proof) = &mut self.proof {
                if proof.run(rows, &mut self.primes_tried, budget)? {
                    return Ok(std::mem::take(&mut proof.pivots));
                }
                (self.proof, self.trusts_rank) = (None, false);
            } else if self.primes.len() > self.last_hopeless {
                self.proof = self.reconstruct(budget)?.then(|| self.start_proof(rows));
                self.last_hopeless = self.primes.len() + self.primes.len() / 8;
            } else {
                self.add_primes(rows, budget)?;
                budget.check()?;
            }
        }
    }

    fn add_primes(&mut self, rows: &[Row], budget: &Budget) -> Outcome<()> {
        let batch = self.under_way.take().map_or_else(|| self.next_batch(rows), Ok)?;
        self.under_way.insert(batch).run(rows, budget)?;
        let Some(Batch { residues, rows: seen, images }) = self.under_way.take() else {
            return Ok(());
        };
        for (prime, image) in residues.primes().iter().zip(images) {
            let independent = image.elimination.independent_rows().iter().map(|&at| seen[at].0);
            if self.accept(*prime, image.echelon.unwrap_or_default(), independent) {
                self.thorough_primes += usize::from(seen.len() == rows.len());
            }
        }
        self.trusts_rank = true;
        self.drop_incongruent_tails(residues.primes().len().min(self.primes.len()));
        Ok(())
    }

    fn next_batch(&mut self, rows: &[Row]) -> Outcome<Batch> {
        let (count, numbers) = match self.trusts_rank {
            true => (self.primes.len().clamp(1, PRIMES_AT_ONCE), self.independent.clone()),
            false => (1, (0..rows.len()).collect()),
        };
        let primes = (self.primes_tried..).take(count).map(nth_prime).collect::<Outcome<_>>()?;
        self.primes_tried += count;
        let height = numbers.iter().map(|&row| rows[row].height()).max().unwrap_or(0);
        let image = |_| Image { elimination: Elimination::new(self.columns), echelon: None };
        Ok(Batch {
            residues: Residues::new(primes, height),
            rows: numbers.into_iter().map(|row| (row, Vec::new())).collect(),
            images: (0..count).map(image).collect(),
        })
    }

    /// Keeps an image unless its prime is shown to be unlucky, and tells whether it did.
    fn accept(
        &mut self,
        prime: WordPrime,
        echelon: Vec<(u32, Sparse<u32>)>,
        independent: impl Iterator<Item = usize>,
    ) -> bool {
        let columns: Vec<_> = echelon.iter().map(|(column, _)| *column).collect();
        let best: Vec<_> = self.pivots.iter().map(|pivot| pivot.column).collect();
        match (columns.len(), Reverse(&columns)).cmp(&(best.len(), Reverse(&best))) {
            Ordering::Less => return false,
            Ordering::Equal => {}
            Ordering::Greater => {
                let fresh = |column| Candidate { column, images: Vec::new(), tail: None };
                self.pivots = columns.into_iter().map(fresh).collect();
                self.independent = independent.collect();
                (self.primes, self.thorough_primes, self.last_hopeless) = (Vec::new(), 0, 0);
            }
        }
        self.primes.push(prime);
        self.pivots.iter_mut().zip(echelon).for_each(|(own, (_, image))| own.images.push(image));
        true
    }

    /// Compares the tails with their images modulo the last few primes.
    fn drop_incongruent_tails(&mut self, count: usize) {
        let tails = self.pivots.iter().filter_map(|pivot| pivot.tail.as_ref());
        let Some(height) = tails.map(Row::height).max() else { return };
        let first = self.primes.len() - count;
        let residues = Residues::new(self.primes[first..].to_vec(), height);
        for Candidate { images, tail, .. } in &mut self.pivots {
            tail.take_if(|tail| !is_congruent(tail, &images[first..], &residues));
        }
    }

    /// Tries rational reconstruction of the missing tails, and tells whether it found them all.
    fn reconstruct(&mut self, budget: &Budget) -> Outcome<bool> {
        let moduli = Moduli::new(&self.primes, budget)?;
        let open = self.pivots.iter().filter(|pivot| pivot.tail.is_none());
        let terms: usize = open.map(|pivot| pivot.images[0].columns.len()).sum();
        let threads = tasks::threads_for(terms * (8 + self.primes.len()).pow(2));
        let has_failed = AtomicBool::new(false);
        let is_due = |pivot: &&mut Candidate| pivot.tail.is_none() && !has_failed.load(Relaxed);
        let open = self.pivots.iter_mut().filter(is_due);
        tasks::for_each(open, threads, budget, |_: &mut Option<()>, pivot| {
            pivot.tail = moduli.reconstruct(&pivot.images, budget)?;
            has_failed.fetch_or(pivot.tail.is_none(), Relaxed);
            Ok(())
        })?;
        Ok(!has_failed.into_inner())
    }

    /// A row lies in the span of the guess modulo each prime that has seen it.
    fn start_proof(&mut self, rows: &[Row]) -> Spanning {
        let pivot =
            |own: &mut Candidate| Some(Pivot { column: own.column, tail: own.tail.take()? });
        let pivots = self.pivots.iter_mut().filter_map(pivot).collect();
        Spanning::new(pivots, rows, self.columns, |row| {
            match self.independent.binary_search(&row) {
                Ok(_) => self.primes.len(),
                Err(_) => self.thorough_primes,
            }
        })
    }
}

impl Batch {
    fn run(&mut self, rows: &[Row], budget: &Budget) -> Outcome<()> {
        let cost = self.rows.iter().map(|&(row, _)| rows[row].cost()).sum();
        let (threads, residues) = (tasks::threads_for(cost), &self.residues);
        let open = self.rows.chunks_mut(WordPrime::LANES).filter(|some| some[0].1.is_empty());
        tasks::for_each(open, threads, budget, |_: &mut Option<()>, some| {
            for (row, values) in some {
                *values = residues.of(rows[*row].coefficients.fractions().0);
            }
            Ok(())
        })?;
        let (seen, is_alone) = (&self.rows, self.images.len() == 1);
        let open = self.images.iter_mut().enumerate().filter(|(_, image)| image.echelon.is_none());
        tasks::for_each(open, threads, budget, |_: &mut Option<()>, (lane, image)| {
            let row = |index: usize| {
                let (columns, values) = (&rows[seen[index].0].columns[..], &seen[index].1);
                (columns, Cow::from(&values[lane * columns.len()..][..columns.len()]))
            };
            let prime = &residues.primes()[lane];
            image.echelon =
                Some(image.elimination.run(prime, seen.len(), row, is_alone, budget)?);
            Ok(())
        })
    }
}

/// The echelon form of a single row: the row solved for its first column.
fn solved(row: &Row) -> Pivot {
    let values: Vec<_> = row.coefficients.fractions().0.integers().collect();
    let mut places: Vec<_> = (0..values.len()).collect();
    places.sort_unstable_by_key(|&place| row.columns[place]);
    let (lead, rest) = (&values[places[0]], &places[1..]);
    let moved =
        |&place: &usize| if lead.is_negative() { values[place].clone() } else { -&values[place] };
    let numerators = rest.iter().map(moved).collect();
    let coefficients = RowValues::Fractions { numerators, denominator: lead.abs() };
    let columns = rest.iter().map(|&place| row.columns[place]).collect();
    let tail = Row { columns, coefficients: coefficients.in_lowest_terms() };
    Pivot { column: row.columns[places[0]], tail }
}

/// Whether the numerators are each image times the denominator.
fn is_congruent(tail: &Row, images: &[Sparse<u32>], residues: &Residues) -> bool {
    let (numerators, denominator) = tail.coefficients.fractions();
    let own = residues.of(numerators);
    images.iter().zip(residues.primes()).enumerate().all(|(lane, (image, prime))| {
        let denominator = residue(denominator, *prime);
        let own = tail.columns.iter().zip(own[lane * numerators.len()..].iter().copied());
        let scaled = image.values.iter().map(|value| prime.multiply(value, &denominator));
        let is_present = |(_, value): &(&u32, u32)| *value != 0;
        own.filter(is_present).eq(image.columns.iter().zip(scaled).filter(is_present))
    })
}
