//! Orders, dimensions and other counts that may be infinite.

use num_bigint::BigUint;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Size {
    Finite(BigUint),
    Infinite,
}

impl Size {
    /// The largest of the sizes, or 0. The iterator is not read past an infinite one.
    pub(crate) fn largest<E>(sizes: impl Iterator<Item = Result<Self, E>>) -> Result<Self, E> {
        let mut largest = BigUint::ZERO;
        for size in sizes {
            let Self::Finite(size) = size? else { return Ok(Self::Infinite) };
            largest = largest.max(size);
        }
        Ok(Self::Finite(largest))
    }

    /// As in Lagrange's theorem. `None` if the divisor is infinite.
    pub fn divided_by(self, divisor: Self) -> Option<Self> {
        match (self, divisor) {
            (_, Self::Infinite) => None,
            (Self::Infinite, _) => Some(Self::Infinite),
            (Self::Finite(whole), Self::Finite(part)) => Some(Self::Finite(whole / part)),
        }
    }
}

impl From<usize> for Size {
    fn from(count: usize) -> Self {
        Self::Finite(count.into())
    }
}
