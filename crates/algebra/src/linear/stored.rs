//! Rows that are kept by the million, over the rationals or a prime below 2^31.

use std::borrow::Cow;
use std::sync::Arc;

use super::RowValues;
use super::digits::{Numbers, Slice};
use crate::scalar::{Coefficients, Integer};

/// A compact sparse row, whose columns are below 2^31.
pub struct StoredRow(Storage);

enum Storage {
    /// The denominator, the columns, and for each of them a digit or a residue.
    Short(Box<[i32]>),
    Long(Box<(Box<[i32]>, Arc<RowValues>)>),
}

impl StoredRow {
    pub fn new(columns: &[i32], coefficients: &Arc<RowValues>) -> Self {
        match &**coefficients {
            RowValues::Residues(residues) => {
                let residues: Vec<_> = residues.iter().map(|own| own.cast_signed()).collect();
                Self::short(columns, &residues, 1)
            }
            _ => Self(Storage::Long(Box::new((columns.into(), coefficients.clone())))),
        }
    }

    pub(super) fn short(columns: &[i32], values: &[i32], denominator: i32) -> Self {
        let mut all = Vec::with_capacity(1 + 2 * columns.len());
        all.push(denominator);
        all.extend_from_slice(columns);
        all.extend_from_slice(values);
        Self(Storage::Short(all.into()))
    }

    pub(super) fn of_fractions(
        columns: &[i32],
        numerators: &Numbers,
        denominator: Integer,
    ) -> Self {
        let small = denominator.to_i64().and_then(|small| i32::try_from(small).ok());
        if let (Some(digits), Some(small)) = (numerators.as_slice().as_single_digits(), small) {
            return Self::short(columns, digits, small);
        }
        let numerators = numerators.clone();
        Self::new(columns, &Arc::new(RowValues::Fractions { numerators, denominator }))
    }

    #[inline]
    pub fn columns(&self) -> &[i32] {
        match &self.0 {
            Storage::Short(all) => &all[1..=all.len() / 2],
            Storage::Long(long) => &long.0,
        }
    }

    /// About the number of digits in all.
    pub fn size(&self) -> usize {
        self.numerators().size()
    }

    pub fn coefficients(&self, field: &Coefficients) -> Arc<RowValues> {
        if let Storage::Long(long) = &self.0 {
            return long.1.clone();
        }
        let values = self.numerators().as_single_digits().unwrap_or_default();
        Arc::new(if field.is_rationals() {
            let numerators = Numbers::of_single_digits(values);
            RowValues::Fractions { numerators, denominator: self.denominator().into_owned() }
        } else {
            RowValues::Residues(values.iter().map(|value| value.cast_unsigned()).collect())
        })
    }

    #[inline]
    pub(super) fn numerators(&self) -> Slice<'_> {
        match &self.0 {
            Storage::Short(all) => Slice::of_single_digits(&all[1 + all.len() / 2..]),
            Storage::Long(long) => long.1.fractions().0,
        }
    }

    #[inline]
    pub(super) fn denominator(&self) -> Cow<'_, Integer> {
        match &self.0 {
            Storage::Short(all) => Cow::Owned(Integer::Small(all[0].into())),
            Storage::Long(long) => Cow::Borrowed(long.1.fractions().1),
        }
    }
}

/// One of the rows of a combination.
#[derive(Clone, Copy)]
pub enum Summand<'a> {
    /// A single column, with the coefficient 1.
    Unit(i32),
    Row(&'a StoredRow),
}

impl Summand<'_> {
    #[inline]
    pub(super) fn columns(&self) -> &[i32] {
        match self {
            Self::Unit(column) => std::slice::from_ref(column),
            Self::Row(row) => row.columns(),
        }
    }

    #[inline]
    pub(super) fn numerators(&self) -> Slice<'_> {
        match self {
            Self::Unit(_) => Slice::of_single_digits(&[1]),
            Self::Row(row) => row.numerators(),
        }
    }

    #[inline]
    pub(super) fn denominator(&self) -> Cow<'_, Integer> {
        match self {
            Self::Unit(_) => Cow::Owned(Integer::ONE),
            Self::Row(row) => row.denominator(),
        }
    }
}
