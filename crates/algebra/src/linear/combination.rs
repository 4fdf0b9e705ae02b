//! Linear combinations of sparse rows, over the rationals or a prime below 2^31.

use std::borrow::Cow;

use multiversion::multiversion;
use rustc_hash::FxHashMap;

use super::arithmetic::WordPrime;
use super::digits::{self, Numbers, Slice};
use super::row::lcm;
use super::stored::{StoredRow, Summand};
use super::sums::{Sums, read_lane, write_lane};
use super::sweep::poll;
use crate::scalar::{Coefficients, Integer};
use crate::work::budget::{Budget, Outcome};

/// The common denominator divided by each row's, cached on first use since long ones repeat.
type Scales<'a> = FxHashMap<Cow<'a, Integer>, Option<Numbers>>;

/// The buffers in which one combination after another is summed.
#[derive(Default)]
pub struct Combiner {
    slots: Slots,
    buffers: Buffers,
}

/// Numbers the columns of a combination as they turn up.
#[derive(Default)]
struct Slots {
    /// The slot of each column, counted from 1, or 0.
    of_columns: Vec<u32>,
    columns: Vec<i32>,
}

#[derive(Default)]
struct Buffers {
    short: Vec<i128>,
    long: Sums<1>,
    digits: Vec<i32>,
    /// The columns and numerators of the result.
    columns: Vec<i32>,
    numerators: Numbers,
    work: usize,
}

impl Slots {
    #[inline(always)]
    fn of(&mut self, column: i32) -> usize {
        let slot = &mut self.of_columns[column as usize];
        if *slot == 0 {
            self.columns.push(column);
            *slot = self.columns.len() as u32;
        }
        (*slot as usize).wrapping_sub(1)
    }
}

impl Combiner {
    pub fn works_in(field: &Coefficients) -> bool {
        field.is_rationals() || field.as_prime().and_then(WordPrime::new).is_some()
    }

    /// The sum of each coefficient of `factors` times its row, in lowest terms. All columns are
    /// below `columns`.
    pub fn combine(
        &mut self,
        field: &Coefficients,
        factors: &StoredRow,
        rows: &[Summand],
        columns: usize,
        budget: &Budget,
    ) -> Outcome<StoredRow> {
        let Self { slots, buffers } = self;
        slots.columns.drain(..).for_each(|column| slots.of_columns[column as usize] = 0);
        slots.of_columns.resize(columns.max(slots.of_columns.len()), 0);
        buffers.columns.clear();
        buffers.digits.clear();
        buffers.numerators.clear();
        let (numerators, denominator) = (factors.numerators(), factors.denominator());
        if let Some(prime) = field.as_prime() {
            buffers.add_short(numerators, 1, rows, slots, budget)?;
            return Ok(buffers.residues(slots, prime.get()));
        }
        let (mut common, mut height, mut scales) = (Integer::ONE, 0, Scales::default());
        for row in rows {
            let own = row.denominator();
            height = height.max(row.numerators().height());
            let is_new = match (common.to_i64(), own.to_i64()) {
                (Some(common), Some(own)) => own > 1 && common % own != 0,
                _ => !scales.contains_key(&own) && scales.insert(own.clone(), None).is_none(),
            };
            if is_new {
                common = lcm(&common, &own);
                poll(&mut buffers.work, common.bits() as usize, budget)?;
            }
        }
        let bits = numerators.height() + common.bits() + height + Integer::from(rows.len()).bits();
        if let Some(common) = common.to_i64().filter(|_| bits <= 126) {
            buffers.add_short(numerators, common, rows, slots, budget)?;
            buffers.take_short(slots);
        } else {
            add_long(buffers, numerators, &common, &mut scales, rows, slots, budget)?;
        }
        let denominator = common * &*denominator;
        Ok(match buffers.numerators.without_content(&denominator) {
            Some((content, numerators)) => StoredRow::of_fractions(
                &buffers.columns,
                &numerators,
                denominator.div_exact(&content),
            ),
            None => StoredRow::of_fractions(&buffers.columns, &buffers.numerators, denominator),
        })
    }
}

impl Buffers {
    /// For sums that have at most 126 bits over the denominator `common`.
    fn add_short(
        &mut self,
        factors: Slice,
        common: i64,
        rows: &[Summand],
        slots: &mut Slots,
        budget: &Budget,
    ) -> Outcome<()> {
        self.short.clear();
        let mut add = |column: i32, product: i128| match self.short.get_mut(slots.of(column)) {
            Some(sum) => *sum = sum.wrapping_add(product),
            None => self.short.push(product),
        };
        for (factor, row) in factors.iter().zip(rows) {
            let mut factor = digits::read_small(factor);
            if common > 1 {
                let own = row.denominator().to_i64().unwrap_or(common);
                factor = factor.wrapping_mul((common / own).into());
            }
            let (columns, values) = (row.columns(), row.numerators());
            if let Some(values) = values.as_single_digits() {
                for (&column, &value) in columns.iter().zip(values) {
                    add(column, factor.wrapping_mul(value.into()));
                }
            } else {
                for (&column, value) in columns.iter().zip(values.iter()) {
                    add(column, factor.wrapping_mul(digits::read_small(value)));
                }
            }
            poll(&mut self.work, 4 * columns.len() + 16, budget)?;
        }
        Ok(())
    }

    fn take_short(&mut self, slots: &Slots) {
        for (&column, &sum) in slots.columns.iter().zip(&self.short).filter(|(_, sum)| **sum != 0) {
            self.digits.clear();
            digits::write_small(sum, &mut self.digits);
            self.columns.push(column);
            self.numerators.push(&self.digits);
        }
    }

    fn residues(&mut self, slots: &Slots, prime: u64) -> StoredRow {
        for (&column, sum) in slots.columns.iter().zip(&self.short) {
            let residue = (sum.cast_unsigned() % u128::from(prime)) as i32;
            if residue != 0 {
                self.columns.push(column);
                self.digits.push(residue);
            }
        }
        StoredRow::short(&self.columns, &self.digits, 1)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn add_long<'a>(
    buffers: &mut Buffers,
    factors: Slice,
    common: &Integer,
    scales: &mut Scales<'a>,
    rows: &'a [Summand],
    slots: &mut Slots,
    budget: &Budget,
) -> Outcome<()> {
    let Buffers { long: sums, digits: own, .. } = buffers;
    let mut digits = Vec::new();
    sums.clear();
    for (factor, row) in factors.iter().zip(rows) {
        let (columns, values) = (row.columns(), row.numerators());
        let scale = scales.entry(row.denominator()).or_default();
        let scale = scale
            .get_or_insert_with(|| [common.div_exact(&row.denominator())].into_iter().collect());
        let missing = (1 + slots.columns.len() + columns.len()).saturating_sub(sums.slots());
        sums.add_slots(missing, budget)?;
        digits.clear();
        write_lane(&mut digits, 0, factor);
        // The multiplier is made in slot 0.
        sums.spread(&digits, scale.as_slice(), 0..1, budget)?;
        sums.take(0, &mut digits);
        sums.spread(&digits, values, columns.iter().map(|&column| slots.of(column) + 1), budget)?;
    }
    for (slot, &column) in slots.columns.iter().enumerate() {
        sums.take(slot + 1, &mut digits);
        if !digits.is_empty() {
            read_lane(&digits, 0, own);
            buffers.columns.push(column);
            buffers.numerators.push(own);
        }
    }
    Ok(())
}
