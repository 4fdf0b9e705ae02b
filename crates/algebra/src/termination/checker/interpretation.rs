//! Checks weights and matrix interpretations.
//!
//! A word has the product of the matrices of its letters. Its value is the top right entry of that
//! if they are natural, and the top left one if they are arctic. No step may raise the value, and a
//! rule that always lowers it is removed.
//!
//! Sources: Hofbauer and Waldmann, "Termination of string rewriting with matrix interpretations"
//! (2006); Koprowski and Waldmann, "Arctic termination … below zero" (2008).

use super::{Kept, pairs};
use crate::termination::certificate::{Matrices, Semiring};
use crate::termination::system::{System, WordRule};
use crate::word::Letter;
use crate::work::budget::{Budget, Outcome, Ticker};

pub fn by_weights(system: &System, weights: &[u32]) -> Option<Kept> {
    let weigh = |word: &[Letter]| -> Option<u64> {
        word.iter().map(|&letter| weights.get(usize::from(letter)).copied().map(u64::from)).sum()
    };
    let is_kept = |rule: &WordRule| Some(weigh(&rule.left)?.checked_sub(weigh(&rule.right)?)? == 0);
    system.rules.iter().map(is_kept).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    MayRise,
    NeverRises,
    Falls,
}

pub fn by_matrices(system: &System, matrices: &Matrices, budget: &Budget) -> Outcome<Option<Kept>> {
    let Matrices { semiring, dimension, entries } = matrices;
    // With these entries positive, a strict decrease survives in any context. A dependency pair has
    // no left context.
    let is_monotone = |matrix: &Vec<u64>| match semiring {
        Semiring::Natural => matrix[matrix.len() - 1] > 0 && (system.is_of_pairs || matrix[0] > 0),
        Semiring::Arctic => matrix[0] > 0,
    };
    let fits = |matrix: &Vec<u64>| matrix.len() == dimension * dimension && is_monotone(matrix);
    if *dimension == 0 || entries.len() != system.letters || !entries.iter().all(fits) {
        return Ok(None);
    }
    let (mut ticker, mut changes) = (budget.ticker(), Vec::new());
    for rule in &system.rules {
        changes.push(change(rule, matrices, &mut ticker)?);
        if !rule.is_pair && changes.last() == Some(&Change::MayRise) {
            return Ok(None);
        }
    }
    if !system.is_of_pairs {
        return Ok(Some(changes.iter().map(|&change| change != Change::Falls).collect()));
    }
    // An infinite chain of dependency pairs eventually stays in one component of their graph.
    let mut kept = vec![true; changes.len()];
    for component in pairs::components(system, budget)? {
        if component.iter().all(|&pair| changes[pair] != Change::MayRise) {
            component.into_iter().for_each(|pair| kept[pair] = changes[pair] != Change::Falls);
        }
    }
    Ok(Some(kept))
}

fn change(rule: &WordRule, matrices: &Matrices, ticker: &mut Ticker) -> Outcome<Change> {
    let (size, mut sides) = (matrices.dimension, Vec::new());
    for row in 0..if rule.is_pair { 1 } else { size } {
        let left = row_of_product(&rule.left, row, matrices, ticker)?;
        sides.extend(left.into_iter().zip(row_of_product(&rule.right, row, matrices, ticker)?));
    }
    // The arithmetic saturates, so the largest number stands for any from there on.
    if sides.iter().any(|&(left, right)| left < right || right == u64::MAX) {
        return Ok(Change::MayRise);
    }
    let falls = match matrices.semiring {
        Semiring::Natural => sides[size - 1].0 > sides[size - 1].1,
        Semiring::Arctic => sides.iter().all(|&(left, right)| left > right || right == 0),
    };
    Ok(if falls { Change::Falls } else { Change::NeverRises })
}

fn row_of_product(
    word: &[Letter],
    row: usize,
    matrices: &Matrices,
    ticker: &mut Ticker,
) -> Outcome<Vec<u64>> {
    let Matrices { semiring, dimension: size, ref entries } = *matrices;
    let mut vector: Vec<u64> = (0..size).map(|column| u64::from(column == row)).collect();
    for &letter in word {
        ticker.tick(size * size)?;
        let matrix = &entries[usize::from(letter)];
        let entry = |column: usize| {
            let terms = (0..size).map(|k| semiring.times(vector[k], matrix[k * size + column]));
            terms.fold(0, |sum, term| semiring.plus(sum, term))
        };
        vector = (0..size).map(entry).collect();
    }
    Ok(vector)
}
