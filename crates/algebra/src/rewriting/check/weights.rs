//! Finds small positive weights under which no given word is lighter than the one it is to exceed.
//!
//! That is a linear program. Its solver works in floating point, so its solution is scaled to
//! integers and checked exactly.

use std::collections::BTreeSet;

use super::letter_order::surplus;
use super::rules::Descent;
use crate::linear::weights::{LinearForm, LinearProgram, Required, Scaling, Unknown};
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome};
use crate::work::tuning::termination::PROGRAM_POLL;

/// The largest common denominator that is tried for a solution.
const LARGEST_DENOMINATOR: u32 = 1000;

/// Weights by generator: the least that leave no demand violated, and then the least that also
/// leave as few ties as any weights can.
pub fn candidates(descents: &[Descent], own: &Ordering, budget: &Budget) -> Outcome<Vec<Vec<u32>>> {
    let generator = |letter| own.letters()[usize::from(letter)].generator;
    let (mut ticker, mut distinct) = (budget.ticker(), BTreeSet::new());
    for Descent { from, to } in descents {
        ticker.tick(16 + from.len() + to.len())?;
        let row = surplus(from, to, generator);
        if row.iter().any(|&(_, count)| count < 0) {
            if row.iter().all(|&(_, count)| count < 0) {
                return Ok(Vec::new());
            }
            distinct.insert(row);
        }
    }
    let (rows, generators) = (Vec::from_iter(distinct), own.generators());
    let least_weights = |strict: &[bool]| {
        let required = strict.iter().map(|&strict| Required::AtLeast(strict.into()));
        let conditions = rows.iter().cloned().zip(required).collect();
        LinearProgram {
            unknowns: vec![Unknown::WEIGHT; generators],
            conditions,
            poll_period: Some(PROGRAM_POLL),
        }
        .integer_solution(Scaling::up_to(LARGEST_DENOMINATOR), budget)
    };
    let mut found = Vec::from_iter(least_weights(&vec![false; rows.len()])?);
    if let Some(strict) = strict_rows(&rows, generators, budget)? {
        found.extend(least_weights(&strict)?);
    }
    Ok(found)
}

/// Which rows can be positive while none is negative. Solutions add up, so one makes them all so:
/// each row gets a margin in `0..=1`, and the sum of the margins is maximized.
fn strict_rows(
    rows: &[LinearForm],
    generators: usize,
    budget: &Budget,
) -> Outcome<Option<Vec<bool>>> {
    let mut unknowns = vec![Unknown { cost: 0.0, ..Unknown::WEIGHT }; generators];
    unknowns.resize(generators + rows.len(), Unknown { cost: -1.0, least: 0.0, most: 1.0 });
    let with_margin = |(row, margin): (&LinearForm, usize)| {
        ([row, &[(margin, -1)][..]].concat(), Required::AtLeast(0))
    };
    let conditions = rows.iter().zip(generators..).map(with_margin).collect();
    let solution = LinearProgram { unknowns, conditions, poll_period: Some(PROGRAM_POLL) }
        .real_solution(budget)?;
    Ok(solution.map(|values| values[generators..].iter().map(|&margin| margin > 0.5).collect()))
}
