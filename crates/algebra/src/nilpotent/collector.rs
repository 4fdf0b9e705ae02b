//! Collection in a weighted nilpotent presentation.
//!
//! A product is a vector of exponents. Two generators whose weights add up to more than the class
//! commute, so most conjugations only add multiples of commutators to that vector. Power relations
//! are applied last, by [`Collector::normalize`].
//!
//! Source: Vaughan-Lee, "Collection from the left" (1990).

use std::mem::take;
use std::sync::OnceLock;

use crate::scalar::Integer;
use crate::work::budget::{Budget, Outcome, Stop, Ticker};

/// Generators, ascending, with their exponents.
pub type Word = Vec<(usize, Integer)>;

/// Up to this exponent, repeating a step is cheaper than doubling it.
const REPEATED: i64 = 4;

/// Conjugation by a longer exponent would nest too deeply.
const MOST_BITS: u64 = 400;

/// The relations of a nilpotent group. Generators past those that have a level are central.
pub struct Table {
    pub class: usize,
    pub levels: Vec<Level>,
    /// The number of all generators.
    pub width: usize,
}

/// The power relation of one generator `a`, and its commutators with the later generators.
pub struct Level {
    pub weight: usize,
    /// The relative order, and that power of `a`.
    pub power: Option<(Integer, Word)>,
    /// One for each later generator, as far as the weights let it be moved by `a`.
    pub pairs: Vec<Pair>,
    /// From this generator on, `[b, a]` commutes with `b` and all after it.
    pub linear_from: usize,
}

pub struct Pair {
    forward: Commutator,
    backward: OnceLock<Commutator>,
}

/// `[b, a^n]`, and then `[b, a^(2 n)]` once that has been needed.
struct Commutator {
    word: Word,
    doubled: OnceLock<Box<Commutator>>,
}

/// The conjugator `generator^(±2^doublings)`.
#[derive(Clone, Copy)]
struct Step {
    generator: usize,
    is_backward: bool,
    doublings: u64,
}

impl Pair {
    pub fn new(commutator: Word) -> Self {
        Self { forward: Commutator::new(commutator), backward: OnceLock::new() }
    }

    pub fn commutator(&self) -> &Word {
        &self.forward.word
    }
}

impl Commutator {
    fn new(word: Word) -> Self {
        Self { word, doubled: OnceLock::new() }
    }
}

impl Table {
    /// The generators from here on commute with this one and all after it.
    pub fn end(&self, generator: usize) -> usize {
        generator + 1 + self.levels[generator].pairs.len()
    }

    pub fn pair(&self, later: usize, generator: usize) -> &Pair {
        &self.levels[generator].pairs[later - generator - 1]
    }
}

pub struct Collector<'a> {
    table: &'a Table,
    ticker: Ticker<'a>,
    /// The generators from here on commute with each other.
    abelian_from: usize,
    /// Syllables that have been taken out of a vector, to be multiplied in again.
    lifted: Word,
}

impl<'a> Collector<'a> {
    pub fn new(table: &'a Table, budget: &'a Budget) -> Self {
        let abelian_from = table.levels.partition_point(|level| !level.pairs.is_empty());
        Self { table, ticker: budget.ticker(), abelian_from, lifted: Word::new() }
    }

    pub fn vector(&self, word: &[(usize, Integer)]) -> Vec<Integer> {
        let mut vector = vec![Integer::ZERO; self.table.width];
        add(&mut vector, word, &Integer::ONE);
        vector
    }

    /// Multiplies by a power of a generator.
    #[inline]
    pub fn times(&mut self, vector: &mut [Integer], a: usize, exponent: &Integer) -> Outcome<()> {
        if a < self.abelian_from {
            self.pass(vector, a, exponent)?;
        }
        vector[a] += exponent;
        Ok(())
    }

    /// Multiplies by a power of a word.
    pub fn times_power(
        &mut self,
        vector: &mut [Integer],
        word: &[(usize, Integer)],
        exponent: &Integer,
    ) -> Outcome<()> {
        self.ticker.tick(word.len())?;
        let is_abelian = match word {
            [(a, _), (b, _), ..] => *a >= self.abelian_from || *b >= self.table.end(*a),
            _ => true,
        };
        let (moving, rest) = word.split_at(word.partition_point(|(a, _)| *a < self.abelian_from));
        if is_abelian {
            moving.iter().try_for_each(|(a, own)| self.times(vector, *a, &(own * exponent)))?;
            add(vector, rest, exponent);
        } else if let Some(count @ 0..=REPEATED) = exponent.to_i64() {
            for _ in 0..count {
                moving.iter().try_for_each(|(a, own)| self.times(vector, *a, own))?;
                add(vector, rest, &Integer::ONE);
            }
        } else if let Some(count @ -4..0) = exponent.to_i64() {
            for _ in count..0 {
                add(vector, rest, &Integer::from(-1i64));
                moving.iter().rev().try_for_each(|(a, own)| self.times(vector, *a, &-own))?;
            }
        } else {
            let (mut base, mut left) = (word.to_vec(), exponent.clone());
            while !left.is_zero() {
                let (half, odd) = left.div_rem(&2i64.into());
                self.times_power(vector, &base, &odd)?;
                if !half.is_zero() {
                    let mut square = self.vector(&base);
                    self.times_power(&mut square, &base, &Integer::ONE)?;
                    base = sparse(square);
                }
                left = half;
            }
        }
        Ok(())
    }

    /// Brings each exponent into the range of its relative order.
    pub fn normalize(&mut self, vector: &mut [Integer]) -> Outcome<()> {
        for (a, level) in self.table.levels.iter().enumerate() {
            let Some((order, power)) = &level.power else { continue };
            if vector[a].is_negative() || vector[a] >= *order {
                let (quotient, remainder) = vector[a].div_mod_floor(order);
                vector[a] = remainder;
                let bottom = self.lift(vector, a + 1, self.table.end(a));
                self.times_power(vector, power, &quotient)?;
                while let Some((b, exponent)) = self.next_lifted(bottom) {
                    self.times(vector, b, &exponent)?;
                }
            }
        }
        Ok(())
    }

    /// Conjugates the part of the vector after `a` by a power of `a`.
    fn pass(&mut self, vector: &mut [Integer], a: usize, exponent: &Integer) -> Outcome<()> {
        let (table, end) = (self.table, self.table.end(a));
        self.ticker.tick(end - a)?;
        let Some(first) = (a + 1..end).find(|&b| !vector[b].is_zero()) else { return Ok(()) };
        if 2 * table.levels[a].weight + table.levels[first].weight > table.class {
            for b in first..end {
                if !vector[b].is_zero() {
                    let factor = &vector[b] * exponent;
                    add(vector, table.pair(b, a).commutator(), &factor);
                }
            }
            return Ok(());
        } else if exponent.bits() > MOST_BITS {
            return Err(Stop::too_large("an exponent in a nilpotent quotient has over 120 digits"));
        }
        let mut step = Step { generator: a, is_backward: exponent.is_negative(), doublings: 0 };
        let mut left = exponent.abs();
        while !left.is_zero() {
            let (half, odd) = left.div_rem(&2i64.into());
            if odd.is_one() {
                self.conjugate(vector, step)?;
            }
            (left, step.doublings) = (half, step.doublings + 1);
        }
        Ok(())
    }

    fn conjugate(&mut self, vector: &mut [Integer], step: Step) -> Outcome<()> {
        let (table, a) = (self.table, step.generator);
        let linear_from = table.levels[a].linear_from;
        // A commutator changes only later exponents, which are done by then.
        for b in (linear_from..table.end(a)).rev() {
            if !vector[b].is_zero() {
                let (commutator, exponent) = (&self.commutator(b, step)?.word, vector[b].clone());
                self.ticker.tick(commutator.len())?;
                add(vector, commutator, &exponent);
            }
        }
        let Some(first) = (a + 1..linear_from).find(|&b| !vector[b].is_zero()) else {
            return Ok(());
        };
        let bottom = self.lift(vector, first, table.end(first).max(linear_from));
        while let Some((b, exponent)) = self.next_lifted(bottom) {
            if b >= linear_from {
                self.times(vector, b, &exponent)?;
                continue;
            }
            let commutator = &self.commutator(b, step)?.word;
            if exponent.is_one() {
                self.times(vector, b, &exponent)?;
                self.times_power(vector, commutator, &exponent)?;
            } else {
                let image = [&[(b, Integer::ONE)], &commutator[..]].concat();
                self.times_power(vector, &image, &exponent)?;
            }
        }
        Ok(())
    }

    /// The commutator of `b` with the conjugator.
    fn commutator(&mut self, b: usize, step: Step) -> Outcome<&'a Commutator> {
        let table = self.table;
        let pair = table.pair(b, step.generator);
        let mut half = Step { doublings: 0, ..step };
        let mut known = match (step.is_backward, pair.backward.get()) {
            (false, _) => &pair.forward,
            (true, Some(backward)) => backward,
            (true, None) => {
                // `[b, a^-1]` is the inverse of `[b, a]`, conjugated by `a^-1`.
                let mut vector = self.vector(&[]);
                self.times_power(&mut vector, pair.commutator(), &Integer::from(-1i64))?;
                self.conjugate(&mut vector, half)?;
                pair.backward.get_or_init(|| Commutator::new(sparse(vector)))
            }
        };
        while half.doublings < step.doublings {
            known = match known.doubled.get() {
                Some(doubled) => doubled,
                None => {
                    // `[b, c c] = [b, c] [b, c]^c`.
                    let (mut moved, mut vector) =
                        (self.vector(&known.word), self.vector(&known.word));
                    self.conjugate(&mut moved, half)?;
                    self.times_power(&mut vector, &sparse(moved), &Integer::ONE)?;
                    known.doubled.get_or_init(|| Box::new(Commutator::new(sparse(vector))))
                }
            };
            half.doublings += 1;
        }
        Ok(known)
    }

    /// Takes the exponents in this range out of the vector, and gives the height of the stack below.
    fn lift(&mut self, vector: &mut [Integer], start: usize, end: usize) -> usize {
        let bottom = self.lifted.len();
        for b in (start..end).rev() {
            if !vector[b].is_zero() {
                self.lifted.push((b, take(&mut vector[b])));
            }
        }
        bottom
    }

    fn next_lifted(&mut self, bottom: usize) -> Option<(usize, Integer)> {
        if self.lifted.len() > bottom { self.lifted.pop() } else { None }
    }
}

#[inline]
pub fn add(vector: &mut [Integer], word: &[(usize, Integer)], factor: &Integer) {
    for (place, entry) in word {
        vector[*place].add_product(entry, factor);
    }
}

pub fn sparse(vector: Vec<Integer>) -> Word {
    vector.into_iter().enumerate().filter(|(_, entry)| !entry.is_zero()).collect()
}
