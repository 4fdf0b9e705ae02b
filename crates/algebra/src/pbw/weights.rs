//! Searches for admissible orderings by linear programming.
//!
//! Finitely many comparisons in an admissible ordering can always be made by weights, so a linear
//! program finds an ordering wherever there is one. Its solution is in floating point, and counts
//! only after an exact check. Source: Bueso, Gómez-Torrecillas and Lobillo, "Re-filtering and
//! exactness of the Gelfand-Kirillov dimension" (2001).

use std::collections::BTreeMap;

use super::order::TermOrder;
use super::relations::Relations;
use crate::linear::weights::{LinearProgram, Required, Scaling, Unknown};
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::tuning::pbw::PROGRAM_POLL;

/// The largest common denominator that is tried for a solution.
const LARGEST_SCALE: u32 = 10_000;

/// An admissible ordering, and one by degree if possible.
pub fn admissible_ordering(relations: &Relations, budget: &Budget) -> Outcome<Option<Ordering>> {
    let variables = relations.variables() as usize;
    let plain = |kind| Ordering::as_declared(kind, variables, false);
    let admits = |ordering: &Ordering| relations.upward(&TermOrder::new(ordering)).is_none();
    if let Some(ordering) = Some(plain(OrderingKind::Glex)).filter(admits) {
        return Ok(Some(ordering));
    }
    let weighted = solve(relations, &vec![true; variables], 1, budget)?.map(|weights| {
        plain(OrderingKind::Shortlex).with_weights(|letter| weights[letter.generator])
    });
    Ok(weighted.into_iter().chain([plain(OrderingKind::Tlex)]).find(admits))
}

/// Positive weights under which no word of a tail is heavier than its pair `x y`.
pub fn filtering(relations: &Relations, budget: &Budget) -> Outcome<Vec<u32>> {
    let weights = solve(relations, &vec![true; relations.variables() as usize], 0, budget)?;
    weights.ok_or_else(|| Stop::too_large("the relations need weights above 4,000,000,000"))
}

/// Weights that are positive just on the variables to be eliminated, under which no word of a tail
/// is heavier than its pair. Any admissible ordering can break their ties.
pub fn eliminating(relations: &Relations, unwanted: &[bool], budget: &Budget) -> Outcome<Vec<u32>> {
    for (pair, word) in relations.tail_words() {
        let (x, y) = (pair.earlier as usize, pair.later as usize);
        let stray = word.iter().map(|power| power.variable as usize).find(|&z| unwanted[z]);
        if let Some(z) = stray.filter(|_| !unwanted[x] && !unwanted[y]) {
            let text = "no admissible ordering eliminates {}: the relation of {} and {}, which \
                        stay, brings it back";
            return Err(Stop::misshapen(None, text, &[z, x, y]));
        }
    }
    solve(relations, unwanted, 0, budget)?.ok_or_else(|| {
        Stop::invalid(
            "no admissible ordering eliminates these generators: under every ordering that puts \
             them above the others, some relation goes upward",
        )
    })
}

/// Weights, 0 unless `positive`, under which each pair outweighs its tail by at least `margin`.
fn solve(
    relations: &Relations,
    positive: &[bool],
    margin: i32,
    budget: &Budget,
) -> Outcome<Option<Vec<u32>>> {
    let unknown = |&positive: &bool| match positive {
        true => Unknown::WEIGHT,
        false => Unknown { least: 0.0, most: 0.0, ..Unknown::WEIGHT },
    };
    let condition = |row| (Vec::from_iter(row), Required::AtLeast(margin));
    let program = LinearProgram {
        unknowns: positive.iter().map(unknown).collect(),
        conditions: differences(relations).into_iter().map(condition).collect(),
        poll_period: Some(PROGRAM_POLL),
    };
    let ones: Vec<u32> = positive.iter().map(|&positive| u32::from(positive)).collect();
    if program.accepts(&ones) {
        return Ok(Some(ones));
    }
    program.integer_solution(Scaling::up_to(LARGEST_SCALE), budget)
}

/// The exponents of each pair, less those of a word of its tail.
fn differences(relations: &Relations) -> Vec<BTreeMap<usize, i64>> {
    let mut rows = Vec::new();
    for (pair, word) in relations.tail_words() {
        let mut row = BTreeMap::from([(pair.earlier as usize, 1), (pair.later as usize, 1)]);
        for power in word {
            *row.entry(power.variable as usize).or_default() -= i64::from(power.exponent);
        }
        rows.push(row);
    }
    // The rows that are dropped are positive under all positive weights.
    rows.retain(|row| {
        row.values().any(|&count| count < 0) || row.values().all(|&count| count == 0)
    });
    rows
}
