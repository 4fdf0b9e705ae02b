//! The runs of a word in memory. Most words have one or two, which need no allocation.

use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackedRun {
    pub generator: u32,
    /// 0 stands for the next of the word's large exponents.
    pub exponent: i32,
}

/// A list of runs, with the size of a `Vec`. `Many` may hold few runs too, so compare the slices.
#[derive(Clone, Debug, Default)]
pub enum PackedRuns {
    #[default]
    Zero,
    One([PackedRun; 1]),
    Two([PackedRun; 2]),
    Many(Vec<PackedRun>),
}

impl PackedRuns {
    #[inline]
    pub fn push(&mut self, run: PackedRun) {
        *self = match self {
            Self::Many(runs) => return runs.push(run),
            Self::Zero => Self::One([run]),
            Self::One([first]) => Self::Two([*first, run]),
            Self::Two([first, second]) => {
                let mut runs = Vec::with_capacity(4);
                runs.extend([*first, *second, run]);
                Self::Many(runs)
            }
        }
    }

    pub fn pop(&mut self) -> Option<PackedRun> {
        let last = self.last().copied();
        match self {
            Self::Many(runs) => _ = runs.pop(),
            Self::Two([first, _]) => *self = Self::One([*first]),
            _ => *self = Self::Zero,
        }
        last
    }
}

impl Deref for PackedRuns {
    type Target = [PackedRun];

    #[inline]
    fn deref(&self) -> &[PackedRun] {
        match self {
            Self::Zero => &[],
            Self::One(runs) => runs,
            Self::Two(runs) => runs,
            Self::Many(runs) => runs,
        }
    }
}

impl DerefMut for PackedRuns {
    #[inline]
    fn deref_mut(&mut self) -> &mut [PackedRun] {
        match self {
            Self::Zero => &mut [],
            Self::One(runs) => runs,
            Self::Two(runs) => runs,
            Self::Many(runs) => runs,
        }
    }
}
