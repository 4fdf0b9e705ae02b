//! The order of a cyclic subgroup, found while its cosets are enumerated.
//!
//! Let `h` generate the subgroup, and let each coset `c` stand for a fixed member, the first for 1.
//! An entry from `c` to `d` under `x` has an exponent `e` with `c x = h^e d` in the group. So the
//! exponents round a relator add up to a power of `h` that is 1. Once the table is finished, the
//! greatest common divisor `n` of these sums is the order of `h`, since the group then acts
//! transitively on the pairs of a coset and an exponent modulo `n`.
//!
//! Source: the modified Todd-Coxeter procedure, in Holt, Eick and O'Brien, "Handbook of
//! Computational Group Theory" (2005), section 5.3.

use num_integer::Integer;

use super::table::{Column, Coset};

/// In this column a dead coset `c` has the `e` with `c = h^e d`, for the coset `d` that replaces it.
/// A live one has 0.
pub const OFFSET: Column = 0;

#[derive(Debug)]
pub struct Exponents {
    /// One for each cell of the table.
    pub cells: Vec<i64>,
    /// A power of the generator that is 1.
    period: i128,
    has_overflowed: bool,
}

impl Exponents {
    pub fn new(cells: usize) -> Self {
        Self { cells: vec![0; cells], period: 0, has_overflowed: false }
    }

    #[inline]
    pub fn get(&self, coset: Coset, column: Column) -> i128 {
        self.cells[coset as usize + column as usize].into()
    }

    #[inline]
    pub fn set(&mut self, coset: Coset, column: Column, exponent: i128) {
        let fitting = i64::try_from(exponent).unwrap_or_else(|_| self.reduced(exponent));
        self.cells[coset as usize + column as usize] = fitting;
    }

    #[cold]
    fn reduced(&mut self, exponent: i128) -> i64 {
        let rest = exponent.checked_rem(self.period).and_then(|rest| i64::try_from(rest).ok());
        self.has_overflowed |= rest.is_none();
        rest.unwrap_or(0)
    }

    /// Notes that this power of the generator is 1.
    #[inline]
    pub fn relate(&mut self, exponent: i128) {
        if exponent != 0 && exponent.checked_rem(self.period) != Some(0) {
            self.period = self.period.gcd(&exponent);
        }
    }

    /// Whether no power is known to be 1 yet, so that nothing keeps the exponents small.
    #[inline]
    pub fn lacks_period(&self) -> bool {
        self.period == 0
    }

    /// The order of `h`, once the table is finished: 0 for infinity, and `None` after an overflow.
    pub fn order(&self) -> Option<i64> {
        i64::try_from(self.period).ok().filter(|_| !self.has_overflowed)
    }
}
