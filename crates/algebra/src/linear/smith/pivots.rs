//! Dense elimination modulo any number, with the units as pivots.
//!
//! Unlike the echelon forms over fields it keeps the rows in their order and shows each pivot, so
//! that it gives minors too.

use multiversion::multiversion;

use crate::scalar::Integer;

/// Residues, and sums of their products that are reduced only when they are read.
pub trait Modulus {
    type Sum: Clone + Default;
    type Residue;

    fn get(&self) -> Integer;

    fn sum(&self, entry: &Integer) -> Self::Sum;

    fn residue(&self, sum: &Self::Sum) -> Self::Residue;

    fn integer(residue: &Self::Residue) -> Integer;

    fn add_multiple(sums: &mut [Self::Sum], factor: &Self::Residue, row: &[Self::Residue]);
}

/// A modulus with at most [`word_bits`] bits.
impl Modulus for u32 {
    type Sum = u64;
    type Residue = u32;

    fn get(&self) -> Integer {
        Self::integer(self)
    }

    #[inline]
    fn sum(&self, entry: &Integer) -> u64 {
        let modulus = i64::from(*self);
        let small = entry.to_i64().filter(|own| (-modulus..modulus).contains(own));
        let rest = small.or_else(|| entry.div_rem(&self.get()).1.to_i64()).unwrap_or_default();
        (if rest < 0 { rest + modulus } else { rest }).cast_unsigned()
    }

    #[inline]
    fn residue(&self, sum: &u64) -> u32 {
        (sum % u64::from(*self)) as u32
    }

    fn integer(residue: &u32) -> Integer {
        i64::from(*residue).into()
    }

    fn add_multiple(sums: &mut [u64], factor: &u32, row: &[u32]) {
        add_words(sums, *factor, row);
    }
}

/// The bits that a modulus may have, so that a residue plus `pivots` products fits a machine word.
pub fn word_bits(pivots: usize) -> u32 {
    (63 - (pivots + 1).ilog2()) / 2
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn add_words(sums: &mut [u64], factor: u32, row: &[u32]) {
    for (sum, &entry) in sums.iter_mut().zip(row) {
        // By `word_bits` nothing wraps.
        *sum = sum.wrapping_add(u64::from(factor).wrapping_mul(entry.into()));
    }
}

impl Modulus for Integer {
    type Sum = Integer;
    type Residue = Integer;

    fn get(&self) -> Integer {
        self.clone()
    }

    fn sum(&self, entry: &Integer) -> Integer {
        entry.clone()
    }

    fn residue(&self, sum: &Integer) -> Integer {
        sum.div_mod_floor(self).1
    }

    fn integer(residue: &Integer) -> Integer {
        residue.clone()
    }

    fn add_multiple(sums: &mut [Integer], factor: &Integer, row: &[Integer]) {
        sums.iter_mut().zip(row).for_each(|(sum, entry)| sum.add_product(factor, entry));
    }
}

pub struct Pivots<M: Modulus> {
    modulus: M,
    /// The columns, with those of the pivots first.
    order: Vec<usize>,
    /// For each pivot, the combination of the later columns that its column equals.
    tails: Vec<Vec<M::Residue>>,
}

/// What the pivots leave of a row.
pub struct Remainder {
    /// In the columns that have no pivot.
    pub entries: Vec<Integer>,
    /// The entry that the latest pivot has removed.
    pub last_removed: Integer,
}

impl<M: Modulus> Pivots<M> {
    pub fn new(modulus: M, columns: usize) -> Self {
        Self { modulus, order: (0..columns).collect(), tails: Vec::new() }
    }

    pub fn free_columns(&self) -> usize {
        self.order.len() - self.tails.len()
    }

    pub fn remainder(&self, row: &[Integer]) -> Remainder {
        let modulus = &self.modulus;
        let mut sums: Vec<_> = self.order.iter().map(|&own| modulus.sum(&row[own])).collect();
        let mut factor = modulus.residue(&M::Sum::default());
        for (place, tail) in self.tails.iter().enumerate() {
            factor = modulus.residue(&sums[place]);
            M::add_multiple(&mut sums[place + 1..], &factor, tail);
        }
        let entries = sums[self.tails.len()..].iter().map(|sum| M::integer(&modulus.residue(sum)));
        Remainder { entries: entries.collect(), last_removed: M::integer(&factor) }
    }

    /// Makes the first unit among the entries of a remainder a pivot, and tells its place there.
    pub fn push(&mut self, entries: &[Integer]) -> Option<usize> {
        let (modulus, number) = (&self.modulus, self.modulus.get());
        let place = entries.iter().position(|entry| entry.gcd(&number).is_one())?;
        let factor = -entries[place].extended_gcd(&number).1;
        let scaled = |entry: &Integer| modulus.residue(&modulus.sum(&(entry * &factor)));
        let mut tail: Vec<_> = entries.iter().map(scaled).collect();
        tail.swap(0, place);
        tail.remove(0);
        let count = self.tails.len();
        self.order.swap(count, count + place);
        for (earlier, own) in self.tails.iter_mut().enumerate() {
            own.swap(count - earlier - 1, count - earlier - 1 + place);
        }
        self.tails.push(tail);
        Some(place)
    }
}
