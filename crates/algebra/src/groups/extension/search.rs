//! The search for a polycyclic subgroup of finite index in a presented group.
//!
//! The candidates are the group itself, and the stabilizers and kernels of its actions on few
//! points. Each gets a presentation by Reidemeister and Schreier, and they take turns at being
//! proved polycyclic. Once an action is not solvable, the subgroups from those that are have an image
//! that is not, and drop out.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::element::Monomial;
use crate::groups::cosets::{Cosets, too_many};
use crate::groups::words::{exponent_sums, image, letters_of, presentation};
use crate::groups::{Group, Simplified};
use crate::linear::smith;
use crate::monoid::concrete::permutation::{Map, compose, identity};
use crate::monoid::{some_actions, substituted};
use crate::nilpotent::Recognition;
use crate::polycyclic::PcGroup;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::{Schedule, turn};
use crate::work::resume::started;
use crate::work::tuning::extensions::ACTIONS;
use crate::work::tuning::groups::PACE;

const MOST_POINTS: usize = 24;
const MOST_ACTIONS: usize = 2000;

/// The most candidate subgroups from solvable actions. As many again may come from the others.
const MOST_CANDIDATES: usize = 48;

/// The largest index of a candidate. An ideal becomes a module of that rank over its group ring.
const LARGEST_INDEX: usize = 1440;

/// A polycyclic subgroup `H`, and the cosets `H t` of the group.
pub struct Cover {
    table: Cosets,
    pub subgroup: Arc<PcGroup>,
    /// For each coset `H t` and letter `x` in turn, the `h` with `t x = h t'`.
    labels: Vec<Monomial>,
    /// The generators of the subgroup, as words in the group.
    sequence: Vec<Monomial>,
}

impl Cover {
    pub fn index(&self) -> usize {
        self.table.len()
    }

    /// `t w = h t'` for the representative `t` of a coset: gives `h` and the coset of `t'`.
    pub fn split(&self, coset: usize, word: &Monomial) -> Outcome<(Monomial, usize)> {
        let (mut inside, mut coset) = (Monomial::one(), coset as u32);
        for letter in letters_of(word)? {
            inside.append(
                &self.labels[2 * self.table.generators() * coset as usize + letter as usize],
            );
            coset = self.table.step(coset, letter);
        }
        Ok((inside, coset as usize))
    }

    /// `h t`, as a word in the group.
    pub fn join(&self, inside: &Monomial, coset: usize) -> Outcome<Monomial> {
        Ok(substituted(inside, &self.sequence)?.times(&self.table.word(coset as u32)))
    }
}

struct Candidate {
    table: Cosets,
    presented: Option<(Simplified, Arc<Recognition>)>,
}

pub struct Search {
    /// `None` for one that has failed.
    candidates: Vec<Option<Candidate>>,
    seen: FxHashSet<Vec<Map>>,
    /// The degree of the actions to be searched next.
    points: usize,
    /// The disjoint union of the actions so far, as far as its kernel keeps a small index.
    meet: Vec<Map>,
    /// Whether all actions so far are solvable.
    may_be_solvable: bool,
    /// Place 0 is the search for actions, and the candidates follow.
    schedule: Schedule,
}

pub fn not_found() -> Stop {
    Stop::undecided("no polycyclic subgroup of finite index was found")
}

impl Search {
    pub fn new(generators: usize) -> Self {
        let mut schedule = Schedule::new(PACE, 1 + 2 * MOST_CANDIDATES);
        schedule.set_share(0, ACTIONS);
        let (candidates, seen, meet) =
            (Vec::new(), FxHashSet::default(), vec![vec![0]; generators]);
        Self { candidates, seen, points: 1, meet, may_be_solvable: true, schedule }
    }

    pub fn run(&mut self, group: &Group, budget: &Budget) -> Outcome<Cover> {
        loop {
            let is_running = |place: usize| match place.checked_sub(1) {
                Some(place) => self.candidates.get(place).is_some_and(Option::is_some),
                None => self.points <= MOST_POINTS,
            };
            let slot = self.schedule.next(is_running).ok_or_else(not_found)?;
            let place = slot.place.checked_sub(1);
            let outcome = turn(slot.length, budget, |budget| match place {
                Some(place) => self.prove(place, group, budget),
                None => self.widen(group, budget).map(|()| None),
            });
            self.schedule.end(slot);
            match (outcome, place) {
                (Ok(Some(Some(cover))), _) => return Ok(cover),
                (Ok(_), _) => {}
                (Err(stop), _) if stop.is_exhaustion() => return Err(stop),
                (Err(_), Some(place)) => self.candidates[place] = None,
                (Err(_), None) => self.points = usize::MAX,
            }
        }
    }

    /// Adds the candidates from the actions on one more point.
    fn widen(&mut self, group: &Group, budget: &Budget) -> Outcome<()> {
        let actions = match self.points {
            1 => Vec::new(),
            points => some_actions(group.presentation(budget)?, points, MOST_ACTIONS, budget)?,
        };
        let points = self.points;
        for action in actions.iter().filter(|action| action.degree() == points) {
            let stabilizer = Cosets::of_action(action);
            let maps = stabilizer.maps();
            if self.seen.contains(&maps) {
                continue;
            }
            let is_solvable =
                self.points < 5 || Group::of_maps(maps.clone())?.is_solvable(budget)?;
            if self.may_be_solvable && !is_solvable {
                self.candidates.fill_with(|| None);
                self.candidates.resize_with(MOST_CANDIDATES, || None);
                (self.meet, self.may_be_solvable) = (vec![vec![0]; maps.len()], false);
            }
            if is_solvable == self.may_be_solvable && self.has_room() {
                let shift = self.meet.first().map_or(0, Vec::len) as u32;
                let beside = |(old, new): (&Map, &Map)| {
                    old.iter().copied().chain(new.iter().map(|own| own + shift)).collect()
                };
                let both: Vec<Map> = self.meet.iter().zip(&maps).map(beside).collect();
                if kernel(&both, budget)?.is_some() {
                    self.meet = both;
                }
                kernel(&maps, budget)?
                    .into_iter()
                    .chain([stabilizer])
                    .for_each(|own| self.add(own));
            }
            self.seen.insert(maps);
        }
        kernel(&self.meet, budget)?.into_iter().for_each(|own| self.add(own));
        let goes_on = actions.len() < MOST_ACTIONS && (self.may_be_solvable || self.has_room());
        self.points = if goes_on { self.points + 1 } else { usize::MAX };
        Ok(())
    }

    fn has_room(&self) -> bool {
        self.candidates.len()
            < if self.may_be_solvable { MOST_CANDIDATES } else { 2 * MOST_CANDIDATES }
    }

    fn add(&mut self, table: Cosets) {
        if self.has_room() && self.seen.insert(table.maps()) {
            self.candidates.push(Some(Candidate { table, presented: None }));
        }
    }

    fn prove(&mut self, place: usize, group: &Group, budget: &Budget) -> Outcome<Option<Cover>> {
        let Some(Candidate { table, presented }) = &mut self.candidates[place] else {
            return Ok(None);
        };
        let edges = table.edges();
        let (simplified, recognition) = started(presented, || {
            let relators = table.rewritten(group.relators(budget)?, budget)?;
            let simplified = Simplified::new(edges.len(), relators, budget)?;
            let rows: Vec<_> = simplified.relators.iter().map(exponent_sums).collect();
            if smith::invariants(simplified.kept.len(), &rows, budget)?.is_empty() {
                return Err(not_found());
            }
            let recognition =
                Recognition::new(presentation(simplified.kept.len(), &simplified.relators).into());
            Ok((simplified, recognition))
        })?;
        // A free subgroup of rank 2 meets every subgroup of finite index in another.
        if recognition.is_large() {
            self.candidates.fill_with(|| None);
            self.points = usize::MAX;
            return Ok(None);
        }
        let found = recognition.isomorphic(budget)?;
        let letters = 2 * table.generators();
        let mut labels = vec![Monomial::one(); letters * table.len()];
        for (&(coset, letter), word) in edges.iter().zip(simplified.images(budget)?) {
            let label = image(&word, &found.images, &*found.group, budget)?;
            labels[letters * table.step(coset, letter) as usize + letter as usize + 1] =
                label.inverse();
            labels[letters * coset as usize + letter as usize] = label;
        }
        let kept: Vec<_> = simplified.kept.iter().map(|&own| table.generator(edges[own])).collect();
        let sequence =
            found.sequence.iter().map(|word| substituted(word, &kept)).collect::<Outcome<_>>()?;
        Ok(Some(Cover { table: table.clone(), subgroup: found.group.clone(), labels, sequence }))
    }
}

/// The table of the kernel of an action, unless its index is too large.
fn kernel(maps: &[Map], budget: &Budget) -> Outcome<Option<Cosets>> {
    let mut steps = 0..LARGEST_INDEX * maps.len();
    let step = |element: &Map, own: usize| {
        steps.next().map(|_| compose(element, &maps[own])).ok_or_else(too_many)
    };
    match Cosets::of_orbit(identity(maps.first().map_or(0, Vec::len)), maps.len(), step, budget) {
        Err(Stop::Undecided(_)) => Ok(None),
        table => table.map(Some),
    }
}
