//! Finds weights under which no rule gains, and some lose.
//!
//! That is a linear program. A tiled system has far more rules than letters, so the program starts
//! with few of them, and takes in those that its solution violates.

use rustc_hash::FxHashSet;

use super::system::System;
use crate::linear::weights::{LinearForm, LinearProgram, Required, Scaling, Unknown, value_at};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};
use crate::work::tuning::termination::PROGRAM_POLL;

const LARGEST_DENOMINATOR: u32 = 5000;
const ROUNDING_ERROR: f64 = 1e-7;
/// What a unit of weight costs, where a rule that loses weight earns 1.
const COST: f64 = 1e-4;
/// The fewest violated rows that join the program at once.
const BATCH: usize = 24;

pub struct WeightSearch {
    /// The loss of each rule, in the letters that may have weight.
    rows: Vec<LinearForm>,
    letters: usize,
    /// The rows in the program.
    active: Vec<usize>,
}

impl WeightSearch {
    pub fn new(system: &System, budget: &Budget) -> Outcome<Self> {
        let (mut ticker, mut counts) = (budget.ticker(), vec![0; system.letters]);
        let mut distinct = FxHashSet::default();
        for rule in &system.rules {
            ticker.tick(16 + rule.left.len() + rule.right.len())?;
            rule.left.iter().for_each(|&letter| counts[usize::from(letter)] += 1);
            rule.right.iter().for_each(|&letter| counts[usize::from(letter)] -= 1);
            let letters = rule.left.iter().chain(&rule.right).map(|&letter| usize::from(letter));
            let taken = letters.map(|letter| (letter, std::mem::take(&mut counts[letter])));
            distinct.insert(taken.filter(|entry| entry.1 != 0).collect::<LinearForm>());
        }
        let mut rows = Vec::from_iter(distinct);
        // Where a rule can lose nothing, the letters that it gains weigh nothing.
        let mut is_weightless = vec![false; system.letters];
        loop {
            let before = rows.len();
            ticker.tick(16 * before)?;
            rows.retain_mut(|row| {
                row.retain(|&(letter, _)| !is_weightless[letter]);
                let may_lose = row.iter().any(|&(_, count)| count > 0);
                if !may_lose {
                    row.iter().for_each(|&(letter, _)| is_weightless[letter] = true);
                }
                may_lose
            });
            if rows.len() == before {
                return Ok(Self { rows, letters: system.letters, active: Vec::new() });
            }
        }
    }

    pub fn run(&mut self, budget: &Budget) -> Outcome<Option<Vec<u32>>> {
        let (mut total, mut is_gained) = (vec![0; self.letters], vec![false; self.letters]);
        for &(letter, count) in self.rows.iter().flatten() {
            total[letter] += count;
            is_gained[letter] |= count < 0;
        }
        let only_lost = (0..self.letters).map(|x| u32::from(total[x] > 0 && !is_gained[x]));
        let only_lost: Vec<u32> = only_lost.collect();
        if only_lost.contains(&1) {
            return Ok(Some(only_lost));
        } else if total.iter().all(|&count| count <= 0) {
            return Ok(None);
        }
        let total: LinearForm =
            total.into_iter().enumerate().filter(|entry| entry.1 != 0).collect();
        // The plain program tells soonest that there are no weights. The one that rewards losses of
        // weight removes more rules.
        let Some(plain) = self.solve(&total, false, budget)? else { return Ok(None) };
        if let Some(real) = self.solve(&total, true, budget)?
            && let Some(weights) = self.rounded(&real, &total, budget)?
        {
            return Ok(Some(weights));
        }
        let least = plain.iter().copied().filter(|&x| x > ROUNDING_ERROR).fold(f64::MAX, f64::min);
        self.rounded(&Vec::from_iter(plain.iter().map(|weight| weight / least)), &total, budget)
    }

    /// Real weights that violate no row, and make the `total` of the rows positive.
    fn solve(
        &mut self,
        total: &LinearForm,
        rewards_losses: bool,
        budget: &Budget,
    ) -> Outcome<Option<Vec<f64>>> {
        loop {
            budget.check()?;
            let cost = if rewards_losses { COST } else { 1.0 };
            let mut unknowns =
                vec![Unknown { cost, least: 0.0, most: f64::INFINITY }; self.letters];
            let mut conditions = vec![(total.clone(), Required::AtLeast(self.rows.len() as i32))];
            for &row in &self.active {
                let mut form = self.rows[row].clone();
                if rewards_losses {
                    form.push((unknowns.len(), -1));
                    unknowns.push(Unknown { cost: -1.0, least: 0.0, most: 1.0 });
                }
                conditions.push((form, Required::AtLeast(0)));
            }
            let program = LinearProgram { unknowns, conditions, poll_period: Some(PROGRAM_POLL) };
            let Some(mut real) = program.real_solution(budget)? else { return Ok(None) };
            real.truncate(self.letters);
            let loss = |row: &LinearForm| {
                row.iter().map(|&(x, count)| real[x] * count as f64).sum::<f64>()
            };
            let losses = self.rows.iter().map(loss).enumerate();
            let mut violated: Vec<_> = losses.filter(|&(_, loss)| loss < -ROUNDING_ERROR).collect();
            violated.compact_sort_by(|a, b| a.1.total_cmp(&b.1));
            let known: FxHashSet<usize> = self.active.iter().copied().collect();
            let new = violated.iter().map(|entry| entry.0).filter(|row| !known.contains(row));
            // The worst rows are much alike, so the batch is spread over the worse half.
            let batch = BATCH.max(known.len() / 3);
            self.active.extend(new.step_by(1 + violated.len() / (2 * batch)).take(batch));
            if self.active.len() == known.len() {
                return Ok(Some(real));
            }
        }
    }

    fn rounded(
        &self,
        real: &[f64],
        total: &LinearForm,
        budget: &Budget,
    ) -> Outcome<Option<Vec<u32>>> {
        for weights in Scaling::up_to(LARGEST_DENOMINATOR).multiples(real) {
            budget.check()?;
            let mut rows = self.active.iter().map(|&row| &self.rows[row]).chain(&self.rows);
            if rows.all(|row| value_at(row, &weights) >= 0) && value_at(total, &weights) > 0 {
                return Ok(Some(weights));
            }
        }
        Ok(None)
    }
}
