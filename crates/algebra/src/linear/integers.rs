//! Exact reduction of `N` rational rows together, without fractions.
//!
//! The rows are held as integers over one denominator. Where a substitution does not divide out,
//! they are scaled by the least factor that makes it. Nothing is modular or rounded, so the
//! remainders need no further proof.

use multiversion::multiversion;

use super::digits::{self, Numbers};
use super::matrix::Schedule;
use super::sums::{Digits, Sums, read_lane, write_lane};
use super::sweep::{Marks, poll};
use super::{Row, RowValues};
use crate::scalar::Integer;
use crate::work::budget::{Budget, Outcome};

/// What one term costs, in nanoseconds or so.
pub const COST: usize = 3;

/// The buffer of the rows under reduction.
pub struct IntegerSweep<const N: usize> {
    slots: Slots,
    sums: Sums<N>,
    /// The value of the column at hand.
    digits: Digits<N>,
    lane: Vec<i32>,
    denominator: Integer,
    forecast: Forecast,
}

/// Guesses the denominator that new rows should start with, since scaling costs more the later it
/// comes. The guess is mostly the denominator of the rows before.
struct Forecast {
    /// The product of small factors that rows have needed. They add little to a long denominator.
    small: Integer,
    runs: usize,
}

impl Forecast {
    /// Rows differ, so after so many runs the large factors are forgotten.
    const PERIOD: usize = 32;

    fn next_denominator(&mut self, last: &Integer) -> Integer {
        self.runs += 1;
        if self.runs.is_multiple_of(Self::PERIOD) { &self.small } else { last }.clone()
    }

    fn note_factor(&mut self, factor: &Integer, denominator: &Integer) {
        if factor.bits() <= 32 && self.small.bits() + factor.bits() <= denominator.bits() / 8 {
            self.small *= factor;
        }
    }
}

/// Gives a slot of sums only to the columns in use, since the sums may be long.
struct Slots {
    /// The slot of each column, counted from 1, or 0.
    of_columns: Vec<u32>,
    marks: Marks,
    vacant: Vec<u32>,
}

impl Slots {
    /// If the column has no slot yet, it takes a vacant one, which must exist.
    #[inline(always)]
    fn of(&mut self, column: u32) -> usize {
        let slot = &mut self.of_columns[column as usize];
        if *slot == 0 {
            *slot = self.vacant.pop().unwrap_or_default();
            self.marks.flags()[column as usize] = 1;
        }
        (*slot as usize).wrapping_sub(1)
    }

    #[inline(always)]
    fn vacate(&mut self, column: usize) -> usize {
        self.marks.flags()[column] = 0;
        let slot = std::mem::take(&mut self.of_columns[column]);
        self.vacant.push(slot);
        slot as usize - 1
    }
}

impl<const N: usize> IntegerSweep<N> {
    pub fn new(columns: usize, budget: &Budget) -> Outcome<Self> {
        super::reserve(columns * size_of::<u32>(), budget)?;
        let (of_columns, marks) = (vec![0; columns], Marks::new(columns));
        Ok(Self {
            slots: Slots { of_columns, marks, vacant: Vec::new() },
            sums: Sums::default(),
            digits: Vec::new(),
            lane: Vec::new(),
            denominator: Integer::ONE,
            forecast: Forecast { small: Integer::ONE, runs: 0 },
        })
    }

    /// The remainders of up to `N` rows.
    pub fn run(
        &mut self,
        schedule: &Schedule,
        seeds: &[(u32, Option<u32>)],
        budget: &Budget,
    ) -> Outcome<Vec<Row>> {
        self.sums.clear();
        self.slots.vacant.clear();
        self.denominator = self.forecast.next_denominator(&self.denominator);
        let remainders = pass(self, schedule, seeds, budget)?;
        let row = |(columns, mut numerators): (Vec<u32>, Numbers)| {
            numerators.shrink_to_fit();
            let denominator = self.denominator.clone();
            let coefficients = RowValues::Fractions { numerators, denominator };
            Row { columns: schedule.restore(columns), coefficients }
        };
        Ok(remainders.into_iter().take(seeds.len()).map(row).collect())
    }

    fn load(&mut self, seeds: &[(u32, Option<u32>)], budget: &Budget) -> Outcome<()> {
        let signed: Numbers = [self.denominator.clone(), -&self.denominator].into_iter().collect();
        self.make_room(2 * seeds.len(), budget)?;
        for (lane, &(plus, minus)) in seeds.iter().enumerate() {
            let unit = std::array::from_fn(|other| i64::from(other == lane));
            let slots = [plus].into_iter().chain(minus).map(|column| self.slots.of(column));
            self.sums.spread(&[unit], signed.as_slice(), slots, budget)?;
        }
        Ok(())
    }

    /// Sees to it that so many slots are vacant.
    #[inline(always)]
    fn make_room(&mut self, slots: usize, budget: &Budget) -> Outcome<()> {
        if slots > self.slots.vacant.len() {
            let (before, more) = (self.sums.slots(), slots - self.slots.vacant.len() + 16);
            self.sums.add_slots(more, budget)?;
            self.slots.vacant.extend((before + 1..=before + more).rev().map(|slot| slot as u32));
        }
        Ok(())
    }

    /// Divides `self.digits`. Returns the factor by which they had to be scaled first.
    fn divide(&mut self, divisor: &Integer) -> Integer {
        let (mut factor, mut divisor) = (Integer::ONE, divisor.clone());
        let mut quotients = [Integer::ZERO; N];
        for lane in 0..N {
            read_lane(&self.digits, lane, &mut self.lane);
            if self.lane.is_empty() {
                continue;
            }
            let value = digits::read(&self.lane);
            let (mut quotient, rest) = value.div_rem(&divisor);
            if !rest.is_zero() {
                let common = divisor.gcd(&rest);
                let more = divisor.div_exact(&common);
                quotients[..lane].iter_mut().for_each(|earlier| *earlier *= &more);
                (quotient, factor, divisor) = (value.div_exact(&common), factor * more, common);
            }
            quotients[lane] = quotient;
        }
        self.digits.clear();
        for (lane, quotient) in quotients.iter().enumerate().filter(|(_, own)| !own.is_zero()) {
            self.lane.clear();
            digits::write(quotient, &mut self.lane);
            write_lane(&mut self.digits, lane, &self.lane);
        }
        factor
    }

    /// Multiplies every column and the denominator.
    #[inline(always)]
    fn scale(&mut self, factor: Integer, budget: &Budget) -> Outcome<()> {
        self.denominator *= &factor;
        self.forecast.note_factor(&factor, &self.denominator);
        let (factor, mut digits) = (Numbers::from_iter([factor]), Vec::new());
        let mut is_vacant = vec![false; self.sums.slots()];
        self.slots.vacant.iter().for_each(|&slot| is_vacant[slot as usize - 1] = true);
        for slot in (0..self.sums.slots()).filter(|&slot| !is_vacant[slot]) {
            self.sums.take(slot, &mut digits);
            if !digits.is_empty() {
                self.sums.spread(&digits, factor.as_slice(), [slot].into_iter(), budget)?;
            }
        }
        Ok(())
    }
}

/// The columns and numerators that are left of each row.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn pass<const N: usize>(
    sweep: &mut IntegerSweep<N>,
    schedule: &Schedule,
    seeds: &[(u32, Option<u32>)],
    budget: &Budget,
) -> Outcome<Vec<(Vec<u32>, Numbers)>> {
    sweep.load(seeds, budget)?;
    let mut remainders = vec![(Vec::new(), Numbers::default()); N];
    let (mut from, mut work) = (0, 0);
    while let Some(column) = sweep.slots.marks.next(from) {
        from = column + 1;
        sweep.sums.take(sweep.slots.vacate(column), &mut sweep.digits);
        poll(&mut work, 16 + 32 * sweep.digits.len(), budget)?;
        if sweep.digits.is_empty() {
            continue;
        }
        let Some(step) = schedule.steps.get(column) else {
            for (lane, (columns, numerators)) in remainders.iter_mut().enumerate() {
                if sweep.digits.iter().any(|all| all[lane] != 0) {
                    read_lane(&sweep.digits, lane, &mut sweep.lane);
                    columns.push(column as u32);
                    numerators.push(&sweep.lane);
                }
            }
            continue;
        };
        let (factors, denominator) = schedule.matrix.shared[step.shared()].fractions();
        if !denominator.is_one() {
            let factor = sweep.divide(denominator);
            if !factor.is_one() {
                sweep.scale(factor, budget)?;
            }
        }
        let columns = &schedule.matrix.entries[step.entries()];
        sweep.make_room(columns.len(), budget)?;
        let slots = columns.iter().map(|&column| sweep.slots.of(column));
        sweep.sums.spread(&sweep.digits, factors, slots, budget)?;
    }
    Ok(remainders)
}
