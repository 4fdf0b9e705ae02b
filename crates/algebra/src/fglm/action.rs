//! A faithful action on finitely many points, as an oracle for FGLM.
//!
//! An element is known by the images of a few base points, which are packed into machine words.
//! So permutations, transformations, matrices with a finite orbit, coset tables and multiplication
//! tables are all enumerated by one kernel.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use smallvec::SmallVec;

use super::index::{Index, Slot, make_room};
use super::table::{Elements, Enumeration};
use super::walk::Oracle;
use crate::element::{Monomial, Run};
use crate::presentation::Kind;
use crate::rewriting::CosetTable;
use crate::word::{Letter, Ordering};
use crate::work::budget::{Budget, Outcome, Ticker};

#[derive(Clone)]
pub struct Action {
    /// The ordering that numbers the letters.
    pub alphabet: Ordering,
    /// The image of each point under each letter, at `point * letters + letter`.
    pub images: Vec<u32>,
    /// Points such that two words that agree on them are equal, as FGLM needs.
    pub base: Vec<u32>,
}

impl Action {
    /// The action on the cosets of a subgroup. Its base is the subgroup's own coset.
    pub fn on_cosets(table: &CosetTable, alphabet: &Ordering, budget: &Budget) -> Outcome<Self> {
        let (letters, mut images) = (alphabet.letters().len(), Vec::new());
        make_room(&mut images, table.len() * letters, budget)?;
        for coset in 0..table.len() as u32 {
            images.extend((0..).take(letters).map(|letter| table.image(coset, letter)));
        }
        Ok(Self { alphabet: alphabet.clone(), images, base: vec![0] })
    }

    pub fn degree(&self) -> usize {
        self.images.len().checked_div(self.alphabet.letters().len()).unwrap_or(1)
    }

    pub fn column(&self, generator: usize, inverse: bool) -> usize {
        self.alphabet.letter(generator, inverse).map_or(0, usize::from)
    }

    #[inline]
    pub fn step(&self, point: u32, column: usize) -> u32 {
        self.images[point as usize * self.alphabet.letters().len() + column]
    }

    /// The images of the base points under a word, whose exponents may be of any size.
    pub fn images_of_base(&self, word: &Monomial, budget: &Budget) -> Outcome<Vec<u32>> {
        let mut ticker = budget.ticker();
        self.base.iter().map(|&point| self.trace(point, word, &mut ticker)).collect()
    }

    pub fn trace(&self, mut point: u32, word: &Monomial, ticker: &mut Ticker) -> Outcome<u32> {
        let degree = self.degree();
        for run in word.runs() {
            let column = self.column(run.generator, run.is_inverse());
            let steps = match run.length() {
                short if short <= degree => short,
                _ => self.wind(point, &run).0,
            };
            point = (0..steps).fold(point, |point, _| self.step(point, column));
            ticker.tick(steps)?;
        }
        Ok(point)
    }

    /// For a run longer than the degree: a small number of steps that end on the same point, the
    /// cycle through that point, and how many more times the whole run goes round it.
    pub fn wind(&self, point: u32, run: &Run) -> (usize, Vec<u32>, BigUint) {
        let (column, degree) = (self.column(run.generator, run.is_inverse()), self.degree());
        let start = (0..degree).fold(point, |point, _| self.step(point, column));
        let next = |&point: &u32| Some(self.step(point, column)).filter(|&next| next != start);
        let cycle: Vec<u32> = std::iter::successors(Some(start), next).collect();
        let further = run.exponent().magnitude() - degree;
        let rest = (&further % cycle.len()).to_usize().unwrap_or(0);
        let rounds = further / cycle.len();
        (degree + rest, cycle, rounds)
    }

    pub fn enumeration(self: Arc<Self>, kind: Kind, ordering: &Ordering) -> Enumeration {
        let letters = ordering.letters().iter();
        let columns = letters.map(|letter| self.column(letter.generator, letter.inverse)).collect();
        let bits = self.degree().max(2).next_power_of_two().trailing_zeros();
        let tuples = pack(&self.base, bits);
        let oracle = Tuples {
            action: self,
            columns,
            bits,
            per_word: (u64::BITS / bits) as usize,
            width: tuples.len(),
            tuples,
            index: Index::default(),
            is_semigroup: kind == Kind::Semigroup,
        };
        Enumeration::new(kind, ordering, Box::new(oracle))
    }
}

fn pack(points: &[u32], bits: u32) -> Vec<u64> {
    let word = |points: &[u32]| {
        points.iter().rev().fold(0, |word, &point| word << bits | u64::from(point))
    };
    let words = points.chunks((u64::BITS / bits) as usize).map(word);
    if points.is_empty() { vec![0] } else { words.collect() }
}

#[inline]
fn hash(tuple: &[u64]) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0xf135_7aea_2e62_a9c5);
    tuple.iter().copied().fold(0, mix)
}

/// Whether `tuple` is stored under `number`.
#[inline]
fn is_stored(tuples: &[u64], number: usize, tuple: &[u64]) -> bool {
    tuples[number * tuple.len()..].iter().zip(tuple).all(|(old, new)| old == new)
}

struct Tuples {
    action: Arc<Action>,
    /// The action's letter for each letter of the enumeration.
    columns: Vec<usize>,
    /// The bits that one point takes in a packed tuple.
    bits: u32,
    per_word: usize,
    /// The machine words of one tuple.
    width: usize,
    /// The images of the base under each normal word.
    tuples: Vec<u64>,
    /// Finds the tuples of all normal words but the empty one, which in a semigroup equals no
    /// other.
    index: Index,
    is_semigroup: bool,
}

impl Tuples {
    #[inline]
    fn image(&self, mut packed: u64, points: usize, column: usize) -> u64 {
        let (mask, letters) = ((1 << self.bits) - 1, self.columns.len());
        let (mut image, mut shift) = (0, 0);
        for _ in 0..points {
            // A point is below the degree, so the place lies in the table; shifts stay below 64.
            let place = ((packed & mask) as usize).wrapping_mul(letters).wrapping_add(column);
            image |= u64::from(self.action.images[place]).wrapping_shl(shift);
            packed = packed.wrapping_shr(self.bits);
            shift = shift.wrapping_add(self.bits);
        }
        image
    }
}

impl Oracle<u32> for Tuples {
    fn anticipate(&self, candidates: &[(u32, Letter)]) {
        if self.width == 1 {
            let hash = |&(prefix, letter): &(u32, Letter)| {
                let (tuple, column) =
                    (self.tuples[prefix as usize], self.columns[usize::from(letter)]);
                hash(&[self.image(tuple, self.action.base.len(), column)])
            };
            self.index.warm(&candidates.iter().map(hash).collect::<SmallVec<[u64; 128]>>());
        }
    }

    fn probe(&mut self, prefix: u32, letter: Letter, budget: &Budget) -> Outcome<Option<u32>> {
        if self.width > 32 {
            budget.check()?;
        }
        make_room(&mut self.tuples, self.width, budget)?;
        let (start, column) = (self.tuples.len(), self.columns[usize::from(letter)]);
        let mut left = self.action.base.len();
        for place in prefix as usize * self.width..(prefix as usize + 1) * self.width {
            let points = left.min(self.per_word);
            self.tuples.push(self.image(self.tuples[place], points, column));
            left -= points;
        }
        let (old, new) = self.tuples.split_at(start);
        let slot = if !self.is_semigroup && is_stored(old, 0, new) {
            Ok(Slot::Old(0))
        } else {
            let number = start / self.width;
            self.index.insert(hash(new), number, |other| is_stored(old, other, new), budget)
        };
        if !matches!(slot, Ok(Slot::New(_))) {
            self.tuples.truncate(start);
        }
        Ok(slot?.old())
    }
}

impl Elements for Tuples {
    fn find(&mut self, word: &Monomial, budget: &Budget) -> Outcome<Option<u32>> {
        let tuple = pack(&self.action.images_of_base(word, budget)?, self.bits);
        let is_value = |number| is_stored(&self.tuples, number, &tuple);
        Ok(if !self.is_semigroup && is_value(0) {
            Some(0)
        } else {
            self.index.find(hash(&tuple), is_value)
        })
    }
}
