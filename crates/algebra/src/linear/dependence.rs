//! Which columns of a matrix depend on earlier ones, and how.
//!
//! An [`IncrementalEchelon`] answers as each column arrives. Where few answers are needed exactly, a
//! [`Rank`] finds the dependent columns cheaply, and a [`Dependence`] expresses them all at once.

use rustc_hash::FxHashMap;

use super::accumulator::Accumulator;
use super::{Echelon, Row, RowValues};
use crate::scalar::{Coefficients, Prime, Scalar};
use crate::work::budget::{Budget, Outcome, Stop, Ticker};

/// Distinct coordinates, with values that are not 0.
pub type Column = Vec<(u32, Scalar)>;

/// A prime that is unlikely to divide anything that people write.
const PROBE: u64 = 2_038_074_743;

/// A callback after each elimination step, with the number of terms touched and the factor. It may
/// stop the elimination.
pub type OnStep<'a> = &'a mut dyn FnMut(usize, &Scalar) -> Outcome<()>;

/// An echelon form of a growing list of independent columns.
pub struct IncrementalEchelon {
    field: Coefficients,
    /// By the pivot, which is the largest coordinate and has the value 1.
    reduced: FxHashMap<u32, Reduced>,
    /// The column under elimination is `remainder`, plus `combination` of the independent columns.
    remainder: Accumulator,
    combination: Accumulator,
}

/// The pivot plus `rest` is that `combination` of the independent columns. A [`Rank`] keeps none.
struct Reduced {
    rest: Column,
    combination: Column,
}

impl IncrementalEchelon {
    pub fn new(field: Coefficients) -> Self {
        let (reduced, remainder, combination) = Default::default();
        Self { field, reduced, remainder, combination }
    }

    /// The column as a combination of the independent ones, the latest first, or `None` if it becomes
    /// the next of them. After a stop nothing has changed.
    pub fn express(&mut self, column: &Column, ticker: &mut Ticker) -> Outcome<Option<Column>> {
        self.load(column);
        self.eliminate(Some(ticker), &mut |_, _| Ok(()))?;
        Ok((!self.keep_remainder(true)?).then(|| self.combination.drain()))
    }

    fn load(&mut self, column: &Column) {
        self.remainder.set(column);
        self.combination.set(&[]);
    }

    /// Cancels the largest coordinate of the remainder for as long as that is a pivot. Only a ticker
    /// can stop it in the middle of a step.
    fn eliminate(&mut self, mut ticker: Option<&mut Ticker>, on_step: OnStep) -> Outcome<()> {
        let field = &self.field;
        while let Some(known) = self.remainder.largest().and_then(|pivot| self.reduced.get(&pivot))
            && let Some((_, factor)) = self.remainder.pop()
        {
            let terms = self.remainder.term_count() + known.rest.len();
            self.remainder.add(
                &field.negate(&factor),
                &known.rest,
                field,
                ticker.as_deref_mut(),
            )?;
            self.combination.add(&factor, &known.combination, field, ticker.as_deref_mut())?;
            on_step(terms, &factor)?;
        }
        Ok(())
    }

    /// Gives the remainder a pivot, unless it is 0, and tells whether it did.
    fn keep_remainder(&mut self, with_combination: bool) -> Outcome<bool> {
        let Some((pivot, leading)) = self.remainder.pop() else { return Ok(false) };
        let field = &self.field;
        let inverse = field.invert(&leading);
        let inverse = inverse.ok_or_else(|| Stop::invalid("this needs coefficients in a field"))?;
        let scaled = |column: Column, factor: &Scalar| -> Column {
            column.into_iter().map(|(place, old)| (place, field.multiply(&old, factor))).collect()
        };
        let rest = scaled(self.remainder.drain(), &inverse);
        let mut combination = scaled(self.combination.drain(), &field.negate(&inverse));
        if with_combination {
            combination.push((self.reduced.len() as u32, inverse));
        }
        self.reduced.insert(pivot, Reduced { rest, combination });
        Ok(true)
    }
}

/// The rank of a growing list of columns. Over the rationals it is taken modulo a prime, so the
/// first column that seems dependent, and all after it, need a [`Dependence`] to confirm them.
pub struct Rank {
    echelon: IncrementalEchelon,
    probe: Option<Prime>,
}

impl Rank {
    pub fn new(field: &Coefficients) -> Self {
        let probe = Prime::new(PROBE).filter(|_| field.is_rationals());
        let field = probe.map_or(field.clone(), Coefficients::Prime);
        Self { echelon: IncrementalEchelon::new(field), probe }
    }

    pub fn get(&self) -> usize {
        self.echelon.reduced.len()
    }

    /// Whether the column is independent of those before it. After a stop nothing has changed.
    pub fn add(&mut self, column: &Column, on_step: OnStep) -> Outcome<bool> {
        self.echelon.load(&self.probe(column));
        self.echelon.eliminate(None, on_step)?;
        self.echelon.keep_remainder(false)
    }

    /// The column modulo the prime, if there is one. It counts as 0 if the prime divides a denominator.
    pub fn probe(&self, column: &Column) -> Column {
        let probed = |(place, value): &(u32, Scalar)| Some((*place, self.probed(value)?));
        let mut column = column.iter().map(probed).collect::<Option<Column>>().unwrap_or_default();
        column.retain(|(_, value)| !value.is_zero());
        column
    }

    /// Reduces a probed column, which becomes empty if it depends on those added. A stop loses nothing.
    pub fn reduce(&mut self, rest: &mut Column, on_step: OnStep) -> Outcome<()> {
        let largest = rest.iter().map(|(place, _)| place).max();
        if !largest.is_some_and(|pivot| self.echelon.reduced.contains_key(pivot)) {
            return Ok(());
        }
        self.echelon.load(rest);
        let outcome = self.echelon.eliminate(None, on_step);
        *rest = self.echelon.remainder.drain();
        outcome
    }

    /// `None` if the prime divides the denominator.
    fn probed(&self, value: &Scalar) -> Option<Scalar> {
        let (Some(prime), Some((top, bottom))) = (self.probe, value.to_fraction()) else {
            return Some(value.clone());
        };
        let [top, bottom] =
            [top, bottom].map(|part| Scalar::Small(part.residue(prime).cast_signed()));
        self.echelon.field.divide(&top, &bottom)
    }
}

/// The exact dependences among columns, read off the reduced echelon form.
pub struct Dependence {
    field: Coefficients,
    columns: usize,
    echelon: Echelon,
}

impl Dependence {
    pub fn new<'a>(field: &Coefficients, columns: impl Iterator<Item = &'a Column>) -> Self {
        let mut rows: Vec<(Vec<u32>, Vec<Scalar>)> = Vec::new();
        let mut count = 0;
        for column in columns {
            for (place, value) in column {
                rows.resize_with(rows.len().max(*place as usize + 1), Default::default);
                rows[*place as usize].0.push(count);
                rows[*place as usize].1.push(value.clone());
            }
            count += 1;
        }
        let row = |(columns, values)| Row { columns, coefficients: RowValues::new(field, values) };
        let echelon = Echelon::new(field, rows.into_iter().map(row).collect());
        Self { field: field.clone(), columns: count as usize, echelon }
    }

    /// For each column, `None` if it is independent of the earlier ones, or else its coordinates
    /// in those that are, in increasing order.
    pub fn run(&mut self, budget: &Budget) -> Outcome<Vec<Option<Column>>> {
        let mut combinations = vec![Some(Column::new()); self.columns];
        for pivot in self.echelon.run(budget)? {
            combinations[pivot.column as usize] = None;
            for (column, value) in
                pivot.tail.columns.iter().zip(pivot.tail.coefficients.to_scalars())
            {
                if let Some(combination) = &mut combinations[*column as usize] {
                    combination.push((pivot.column, self.field.negate(&value)));
                }
            }
        }
        Ok(combinations)
    }
}
