//! Accepts or rejects certificates, in exact arithmetic and with no search.
//!
//! Nothing in this folder depends on a prover, and no verdict is given without it. `None` rejects.

pub mod endless;
pub mod heights;
mod interpretation;
pub mod pairs;
pub mod tiling;

use super::certificate::{Step, View};
use super::system::System;
use crate::work::budget::{Budget, Outcome};

/// For each rule, whether it is left.
pub type Kept = Vec<bool>;

/// If the steps prove termination: the origins of the rules that each one removes.
pub fn removals(
    system: &System,
    steps: &[Step],
    budget: &Budget,
) -> Outcome<Option<Vec<Vec<usize>>>> {
    let (mut rest, mut removed) = (system.clone(), Vec::new());
    for step in steps {
        let Some(kept) = apply(&rest, step, budget)? else { return Ok(None) };
        let gone = rest.rules.iter().zip(&kept).filter(|(_, kept)| !**kept);
        removed.push(gone.map(|(rule, _)| rule.origin).collect());
        rest.retain(&kept);
    }
    Ok(rest.is_settled().then_some(removed))
}

pub fn apply(system: &System, step: &Step, budget: &Budget) -> Outcome<Option<Kept>> {
    budget.check()?;
    match step {
        Step::Weights(weights) => Ok(interpretation::by_weights(system, weights)),
        Step::Matrices(matrices) => interpretation::by_matrices(system, matrices, budget),
        Step::Cycles => {
            let mut kept: Kept = system.rules.iter().map(|rule| !rule.is_pair).collect();
            pairs::components(system, budget)?
                .concat()
                .into_iter()
                .for_each(|pair| kept[pair] = true);
            Ok(Some(kept))
        }
        Step::MatchBound(automaton) => {
            let is_proof = is_plain(system) && heights::is_closed(system, automaton, budget)?;
            Ok(is_proof.then(|| vec![false; system.rules.len()]))
        }
        Step::Within(view, steps) => {
            let Some(mut inner) = viewed(system, view, usize::MAX, budget)? else {
                return Ok(None);
            };
            for step in steps {
                let Some(kept) = apply(&inner, step, budget)? else { return Ok(None) };
                inner.retain(&kept);
            }
            Ok(Some(pulled_back(system, &inner)))
        }
    }
}

/// The hypothesis of the theorems on forward closures and dependency pairs.
fn is_plain(system: &System) -> bool {
    !system.is_of_pairs && system.rules.iter().all(|rule| !rule.left.is_empty())
}

/// `None` also if the view would have more than `most` letters in all.
pub fn viewed(
    system: &System,
    view: &View,
    most: usize,
    budget: &Budget,
) -> Outcome<Option<System>> {
    match view {
        _ if !is_plain(system) => Ok(None),
        View::Mirror => Ok(Some(system.mirrored())),
        View::Tiled(tiles) => tiling::tiled(system, tiles, most, budget),
        View::Pairs => Ok(pairs::with_pairs(system, most)),
    }
}

/// The rules of `system` that are left, when `rest` is left of a view of it. Each rewriting in a
/// mirrored or tiled system is one by the origins of its rules, so `rest` terminates if they do.
pub fn pulled_back(system: &System, rest: &System) -> Kept {
    if rest.is_of_pairs {
        return vec![!rest.is_settled(); system.rules.len()];
    }
    let mut kept = vec![false; system.rules.len()];
    rest.rules.iter().for_each(|rule| kept[rule.origin] = true);
    kept
}
