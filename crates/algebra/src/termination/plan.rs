//! Which provers work on a system. Their shares are in `work/tuning.rs`.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use super::certificate::Semiring::{Arctic, Natural};
use super::certificate::{Semiring, Step, View};
use super::match_bounds::MatchBoundCompletion;
use super::matrices::{MatrixSearch, Shape};
use super::search::{Clock, Entry, Found, Prover, Within};
use super::system::System;
use super::{formula, tiles};
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome};
use crate::work::resume::started;
use crate::work::tuning::{FULL, termination as tuning};

/// The most letters in the rules of a view: for weights alone, and for all provers.
const MOST_FOR_WEIGHTS: usize = 12 << 20;
const MOST_FOR_ALL: usize = 20_000;
/// The most letters in rules whose tiles count, and in tiled rules that get dependency pairs.
const MOST_FOR_COUNTS: usize = 400;
const MOST_FOR_PAIRS: usize = 3000;
const MOST_CLAUSES: usize = 3 << 20;

const WIDTHS: [u32; 12] = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 19, 24];
const COUNTING_WIDTHS: [u32; 3] = [2, 3, 5];
const LONGEST_COUNTED: usize = 16;

/// The semiring, the dimension, the highest levels of letters and of words, and the share.
const SHAPES: [(Semiring, usize, usize, usize, u32); 14] = [
    (Arctic, 2, 4, 8, FULL),
    (Arctic, 3, 2, 4, FULL),
    (Arctic, 4, 2, 4, FULL * 2),
    (Arctic, 5, 2, 4, FULL * 2),
    (Arctic, 6, 2, 3, FULL / 2),
    (Arctic, 8, 2, 3, FULL / 4),
    (Arctic, 4, 4, 8, FULL / 2),
    (Natural, 2, 4, 16, FULL),
    (Natural, 3, 3, 7, FULL),
    (Natural, 4, 2, 4, FULL),
    (Natural, 5, 1, 3, FULL),
    (Natural, 6, 1, 3, FULL / 2),
    (Natural, 8, 1, 2, FULL / 4),
    (Natural, 5, 3, 7, FULL / 4),
];

/// What is tried once weights remove nothing more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plan {
    Nothing,
    Matrices,
    /// Dependency pairs, with their graph and weights.
    Pairs,
    /// All provers, on a system that has been tiled so many times.
    All(u32),
}

pub fn entries(system: &Arc<System>, plan: Plan) -> Vec<Entry> {
    match plan {
        Plan::Nothing => Vec::new(),
        Plan::Matrices => matrices(system, FULL),
        Plan::Pairs if system.size() > MOST_FOR_PAIRS => Vec::new(),
        Plan::Pairs => both_ways(system, &|system| vec![pairs(system, Plan::Nothing)]),
        Plan::All(depth) => {
            let mut entries = both_ways(system, &|system| directed(system, depth));
            entries.extend(matrices(system, tuning::MATRICES));
            entries
        }
    }
}

/// The same provers on a system and on its mirror image.
fn both_ways(system: &Arc<System>, provers: &dyn Fn(&Arc<System>) -> Vec<Entry>) -> Vec<Entry> {
    let mut entries = provers(system);
    for Entry { share, handicap, mut prover } in provers(&Arc::new(system.mirrored())) {
        let within =
            |found: Found| Found { step: Step::Within(View::Mirror, vec![found.step]), ..found };
        let prover = Box::new(move |clock: Clock| Ok(prover.run(clock)?.map(within)));
        entries.push(Entry { share, handicap, prover });
    }
    entries
}

fn pairs(system: &Arc<System>, plan: Plan) -> Entry {
    let share = if plan == Plan::Nothing { FULL } else { tuning::PAIRS };
    on_demand(system, share, tuning::VIEW_HANDICAP, move |system, budget| {
        Within::new(system, View::Pairs, MOST_FOR_ALL, plan, budget)
    })
}

/// The provers that may do differently on a system and on its mirror image.
fn directed(system: &Arc<System>, depth: u32) -> Vec<Entry> {
    let is_small = system.size() < tuning::FEW_LETTERS;
    let bounds = if is_small { tuning::MATCH_BOUNDS_OF_FEW } else { tuning::MATCH_BOUNDS };
    let mut entries = vec![
        on_demand(system, bounds >> (2 * depth), Duration::ZERO, |system, _| {
            Ok(Some(MatchBoundCompletion::new(system.clone())))
        }),
        Entry { share: tuning::TILES, handicap: Duration::ZERO, prover: ever_wider(system) },
        pairs(system, Plan::Matrices),
        Entry {
            share: tuning::COUNTS >> (2 * depth),
            handicap: tuning::VIEW_HANDICAP,
            prover: counts(system),
        },
    ];
    if depth < tuning::MOST_TILINGS {
        entries.push(on_demand(
            system,
            tuning::TILED_SEARCH,
            tuning::VIEW_HANDICAP,
            move |system, budget| tiled(system, 2, &[], MOST_FOR_ALL, Plan::All(depth + 1), budget),
        ));
    }
    entries
}

fn matrices(system: &Arc<System>, scale: u32) -> Vec<Entry> {
    let entry = |(semiring, dimension, entries, products, share)| {
        let shape = Shape { semiring, dimension, entries, products };
        let clauses = Some(shape.cost(system))
            .filter(|&clauses| clauses <= MOST_CLAUSES && formula::takes(system))?;
        let start = move |system: &Arc<System>, budget: &Budget| {
            MatrixSearch::new(system.clone(), shape, budget).map(Some)
        };
        Some(on_demand(
            system,
            share * scale / FULL,
            tuning::CLAUSE_HANDICAP * clauses as u32,
            start,
        ))
    };
    SHAPES.into_iter().filter_map(entry).collect()
}

/// A prover that is made in its first turn.
fn on_demand<P: Prover + 'static>(
    system: &Arc<System>,
    share: u32,
    handicap: Duration,
    start: impl Fn(&Arc<System>, &Budget) -> Outcome<Option<P>> + Send + 'static,
) -> Entry {
    let (system, mut state) = (system.clone(), None);
    let prover = move |clock: Clock| {
        let prover = started(&mut state, || start(&system, clock.whole))?;
        prover.as_mut().map_or(Ok(None), |prover| prover.run(clock))
    };
    Entry { share, handicap, prover: Box::new(prover) }
}

fn tiled(
    system: &Arc<System>,
    width: u32,
    counted: &[Letter],
    most: usize,
    plan: Plan,
    budget: &Budget,
) -> Outcome<Option<Within>> {
    let Some(tiles) = tiles::covering(system, width, counted, budget)? else { return Ok(None) };
    Within::new(system, View::Tiled(tiles), most, plan, budget)
}

/// Tiles of one width after another, until there are too many.
fn ever_wider(system: &Arc<System>) -> Box<dyn Prover> {
    let tilings = WIDTHS.map(|width| (width, Word::new()));
    in_turn(system.clone(), tilings.into(), MOST_FOR_WEIGHTS)
}

/// Narrow tiles that count a factor of a left side. Such a factor may be passed along by the rules
/// as if it were one letter, as `a^4` is by `a b a^4 -> a^5 b a^2 b`.
fn counts(system: &Arc<System>) -> Box<dyn Prover> {
    let mut factors = BTreeSet::new();
    if system.size() <= MOST_FOR_COUNTS {
        for rule in &system.rules {
            factors.extend(
                (2..=rule.left.len().min(LONGEST_COUNTED))
                    .flat_map(|n| rule.left.windows(n).map(move |factor| (n, factor))),
            );
        }
    }
    let of_width = |width| factors.iter().map(move |(_, factor)| (width, factor.to_vec()));
    in_turn(system.clone(), COUNTING_WIDTHS.into_iter().flat_map(of_width).collect(), MOST_FOR_ALL)
}

/// Weights and dependency pairs on each tiling, given by its width and the word that it counts.
fn in_turn(
    system: Arc<System>,
    mut tilings: VecDeque<(u32, Word)>,
    most: usize,
) -> Box<dyn Prover> {
    let mut state = None;
    Box::new(move |clock: Clock| {
        while let Some((width, counted)) = tilings.front() {
            clock.turn.check()?;
            let start = || tiled(&system, *width, counted, most, Plan::Pairs, clock.whole);
            let found = started(&mut state, start)?.as_mut().map(|search| search.run(clock));
            match found.transpose()? {
                Some(Some(found)) => return Ok(Some(found)),
                // The tiled system is too large, and wider tiles would be more numerous still.
                None if counted.is_empty() => break,
                _ => {}
            }
            tilings.pop_front();
            state = None;
        }
        Ok(None)
    })
}
