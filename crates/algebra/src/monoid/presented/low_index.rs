//! The actions of a presented group or monoid on few points, by backtracking over partial tables.
//!
//! The first gap of a table gets each possible image in turn, and the relations fill what follows
//! from it. New points are numbered as they appear, so no table is met twice. In a group only the
//! least of the tables with conjugate stabilizers is kept.
//!
//! Source: Sims, "Computation with Finitely Presented Groups" (1994), section 5.6.

mod rules;
mod search;

use std::ops::RangeInclusive;
use std::sync::Arc;

use rayon::prelude::*;

use self::rules::Rules;
use self::search::{Found, Search};
use super::relations::Relations;
use crate::fglm::Action;
use crate::presentation::Presentation;
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};

const MOST_POINTS: usize = 32;

/// After this many actions of one degree the search moves on, since larger degrees promise more.
const MOST_OF_A_DEGREE: usize = 100;

/// Longer relations, or more letters, make each step of the search too slow to be of use.
const MOST_LETTERS: usize = 1 << 15;
const WIDEST_ALPHABET: usize = 64;

/// The tree is cut into at least so many branches, which the threads share.
const BRANCHES: usize = 200;

/// Bounds on the work of a trial search, which tells which names (extra generators for subwords)
/// are worth their columns. If the plain search takes less than the lower one, none is tried.
const TRIAL_WORK: RangeInclusive<usize> = 2_000..=1_000_000;

/// Names are added until `IDLE_NAMES` in a row have not helped, or there are `MOST_NAMES`.
const IDLE_NAMES: usize = 3;
const MOST_NAMES: usize = 24;

/// Some actions on 2, 3, … points, for covers.
pub struct LowIndex {
    /// `None` if the search would be of no use.
    search: Option<(Rules, Search)>,
    degree: usize,
    found: usize,
}

impl LowIndex {
    pub fn new(relations: &Relations) -> Self {
        let lengths = relations.sides().flat_map(|(u, v)| [u.length(), v.length()]);
        let is_feasible = lengths.fold(0, usize::saturating_add) <= MOST_LETTERS
            && (1..=WIDEST_ALPHABET).contains(&relations.ordering().letters().len());
        let rules = is_feasible.then(|| Rules::new(relations).ok()).flatten();
        let search = rules.map(|rules| (Search::new(&rules, 2), rules));
        Self { search: search.map(|(search, rules)| (rules, search)), degree: 2, found: 0 }
    }

    pub fn next_action(&mut self, budget: &Budget) -> Outcome<Option<Action>> {
        self.next_up_to(MOST_POINTS, budget)
    }

    fn next_up_to(&mut self, points: usize, budget: &Budget) -> Outcome<Option<Action>> {
        let Some((rules, search)) = &mut self.search else { return Ok(None) };
        loop {
            let is_wanted = self.found < MOST_OF_A_DEGREE;
            match is_wanted.then(|| search.next(rules, usize::MAX, budget)).transpose()?.flatten() {
                Some(_) if search.points() == self.degree => {
                    self.found += 1;
                    return Ok(Some(search.action(rules)));
                }
                Some(_) => {}
                None if self.degree >= points => return Ok(None),
                None => {
                    (self.degree, self.found) = (self.degree + 1, 0);
                    *search = Search::new(rules, self.degree);
                }
            }
        }
    }
}

/// The first `count` of the actions that covers use, on at most so many points.
pub fn some_actions(
    presentation: Presentation,
    points: usize,
    count: usize,
    budget: &Budget,
) -> Outcome<Vec<Action>> {
    let mut search = LowIndex::new(&Relations::new(Arc::new(presentation))?);
    std::iter::from_fn(|| search.next_up_to(points, budget).transpose()).take(count).collect()
}

/// The action on the cosets of one subgroup from each conjugacy class with at most this index,
/// by increasing index.
pub fn all_actions(
    presentation: Presentation,
    index: usize,
    budget: &Budget,
) -> Outcome<Vec<Action>> {
    let plain = Rules::new(&Relations::new(Arc::new(presentation))?)?;
    budget.reserve(plain.table_bytes(index))?;
    let Some(named) = with_best_names(&plain, index, budget)? else {
        return search_all(&plain, index, budget);
    };
    let mut all = search_all(&named, index, budget)?;
    for action in &mut all {
        budget.check()?;
        renumber_least(action);
    }
    all.compact_sort_by(|a, b| (a.images.len(), &a.images).cmp(&(b.images.len(), &b.images)));
    Ok(all)
}

/// The rules with the names that make a trial search to a smaller index cheapest. `None` if the
/// plain rules are best.
fn with_best_names(plain: &Rules, index: usize, budget: &Budget) -> Outcome<Option<Rules>> {
    let Some(mut rules) = plain.with_name() else { return Ok(None) };
    let (mut points, mut least) = (index, usize::MAX);
    while least > *TRIAL_WORK.end() {
        points -= points.div_ceil(4);
        least = Search::work(plain, points, *TRIAL_WORK.end(), budget)?;
    }
    if least < *TRIAL_WORK.start() {
        return Ok(None);
    }
    let (mut best, mut idle) = (None, 0);
    for _ in 0..MOST_NAMES {
        let (work, next) = (Search::work(&rules, points, least, budget)?, rules.with_name());
        idle += 1;
        if work < least {
            (best, least, idle) = (Some(rules), work, 0);
        }
        let Some(next) = next.filter(|_| idle < IDLE_NAMES) else { break };
        rules = next;
    }
    Ok(best)
}

/// Gives an action the numbering that a search without names finds it with.
fn renumber_least(action: &mut Action) {
    let (points, letters) = (action.degree(), action.alphabet.letters().len());
    let numbered_from = |start: usize| {
        let (mut new_of_old, mut old_of_new) = (vec![u32::MAX; points], vec![start]);
        let mut images = Vec::with_capacity(points * letters);
        new_of_old[start] = 0;
        while let Some(&old) = old_of_new.get(images.len() / letters) {
            for &image in &action.images[old * letters..][..letters] {
                let new = &mut new_of_old[image as usize];
                if *new == u32::MAX {
                    *new = old_of_new.len() as u32;
                    old_of_new.push(image as usize);
                }
                images.push(*new);
            }
        }
        images
    };
    action.images = (0..points).map(numbered_from).min().unwrap_or_default();
}

fn search_all(rules: &Rules, index: usize, budget: &Budget) -> Outcome<Vec<Action>> {
    budget.reserve(rules.table_bytes(index))?;
    let explore = |mut search: Search, depth: usize| {
        let (mut actions, mut branches) = (Vec::new(), Vec::new());
        while let Some(found) = search.next(rules, depth, budget)? {
            budget.reserve(rules.table_bytes(index))?;
            match found {
                Found::Action => actions.push(search.action(rules)),
                Found::Branch => branches.push(search.branch()),
            }
        }
        Ok((actions, branches))
    };
    let (mut all, mut branches) = (Vec::new(), vec![Search::new(rules, index)]);
    while !branches.is_empty() {
        let explored: Outcome<Vec<_>> = if branches.len() < BRANCHES {
            branches.drain(..).map(|search| explore(search, 1)).collect()
        } else {
            branches
                .par_drain(..)
                .with_max_len(1)
                .map(|search| explore(search, usize::MAX))
                .collect()
        };
        for (actions, deeper) in explored? {
            all.extend(actions);
            branches.extend(deeper);
        }
    }
    all.compact_sort_by_key(Action::degree);
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presentation::Kind;
    use crate::testing::Notation;

    const FIGURE_EIGHT: &str = "a b^-1 a^-1 b a = b a b^-1 a^-1 b";

    #[test]
    fn names_change_no_action() {
        let (notation, budget) = (Notation::new(Kind::Group, "a, b"), &Budget::default());
        for relators in [FIGURE_EIGHT, "a^2, (a b)^4, [a, b]^3", "a^3 b^5", "(a^2 b^-1)^2, b^6"] {
            let relations = Relations::new(notation.presentation(relators).into()).unwrap();
            let tables = |rules: Rules| {
                let mut actions = search_all(&rules, 6, budget).unwrap();
                if rules.width > 4 {
                    actions.iter_mut().for_each(renumber_least);
                }
                let mut tables: Vec<_> = actions.into_iter().map(|own| own.images).collect();
                tables.compact_sort();
                tables
            };
            let levels = std::iter::successors(Rules::new(&relations).ok(), Rules::with_name);
            let all: Vec<_> = levels.map(tables).collect();
            assert!(all.len() > 1 && all.iter().all(|own| *own == all[0]), "{relators}");
        }
    }

    /// The count is GAP's.
    #[test]
    fn the_figure_eight_knot_gains_from_names() {
        let presentation = Notation::new(Kind::Group, "a, b").presentation(FIGURE_EIGHT);
        let plain = Rules::new(&Relations::new(presentation.clone().into()).unwrap()).unwrap();
        assert!(with_best_names(&plain, 13, &Budget::default()).unwrap().is_some());
        assert_eq!(all_actions(presentation, 13, &Budget::default()).unwrap().len(), 215);
    }
}
