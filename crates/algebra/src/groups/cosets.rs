//! Complete coset tables, and the presentations of subgroups that they give.
//!
//! Cosets are numbered as a breadth-first search meets them, so a subgroup has one table. Each
//! edge outside the tree of that search is a generator of the subgroup, and each relator, read
//! from each coset, is a relator in those (Reidemeister and Schreier).
//!
//! Source: Holt, Eick and O'Brien, "Handbook of Computational Group Theory" (2005), section 5.3.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::words::{alphabet, letters_of, presentation, spelled};
use super::{Group, MOST_LISTED};
use crate::element::Monomial;
use crate::fglm::Action;
use crate::monoid::concrete::permutation::{Map, invert};
use crate::rewriting::CosetEnumeration;
use crate::word::free_words::{cancelled, root_length};
use crate::work::budget::{Budget, Outcome, Progress, Stop};

#[derive(Clone)]
pub struct Cosets {
    action: Action,
    /// For each coset but the first, the coset and the letter that it was reached from.
    pub tree: Vec<(u32, u32)>,
    letters: usize,
}

pub fn too_many() -> Stop {
    Stop::undecided("this needs a list of all elements or cosets, and there are too many")
}

/// The table of a subgroup. `None` if the enumeration needs room for far more than `most` cosets.
pub fn enumerate(
    group: &Group,
    words: &[Monomial],
    most: usize,
    budget: &Budget,
) -> Outcome<Option<Cosets>> {
    let presentation = presentation(group.generators(), group.relators(budget)?);
    let words = words.iter().map(|word| presentation.ordering.encode(word));
    let mut enumeration =
        CosetEnumeration::new(&presentation, &words.collect::<Outcome<Vec<_>>>()?)?;
    let capacity = most.saturating_mul(64 * group.generators());
    enumeration.set_capacity(capacity);
    match enumeration.run(budget) {
        Err(Stop::Memory) if capacity < budget.free_memory() => Ok(None),
        table => Ok(Some(Cosets::of_action(&Action::on_cosets(
            &*table?,
            &presentation.ordering,
            budget,
        )?))),
    }
}

impl Cosets {
    /// The coset table of the stabilizer of point 0.
    pub fn of_action(action: &Action) -> Self {
        let step =
            |point, letter: usize| action.step(point, action.column(letter / 2, letter % 2 == 1));
        Self::numbered(action.degree(), action.alphabet.generators(), step)
    }

    /// The coset table of the stabilizer of a point with a finite orbit.
    pub fn of_orbit<T: Clone + Eq + Hash>(
        start: T,
        generators: usize,
        mut step: impl FnMut(&T, usize) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut places = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut waiting = std::collections::VecDeque::from([start]);
        let mut maps = vec![Map::new(); generators];
        while let Some(point) = waiting.pop_front() {
            budget.check()?;
            budget.report(Progress::Enumeration { elements: places.len() });
            for (generator, map) in maps.iter_mut().enumerate() {
                let next = places.len() as u32;
                map.push(*places.entry(step(&point, generator)?).or_insert_with_key(|new| {
                    waiting.push_back(new.clone());
                    next
                }));
            }
            if places.len() > MOST_LISTED {
                return Err(too_many());
            }
        }
        let letters: Vec<Map> =
            maps.into_iter().flat_map(|map| [invert(&map).unwrap_or_default(), map]).collect();
        Ok(Self::numbered(places.len(), generators, |point, letter| {
            letters[letter ^ 1][point as usize]
        }))
    }

    fn numbered(degree: usize, generators: usize, step: impl Fn(u32, usize) -> u32) -> Self {
        let (mut new_of_old, mut old_of_new) = (vec![u32::MAX; degree], vec![0]);
        let (mut images, mut tree) = (Vec::new(), vec![(0, u32::MAX)]);
        new_of_old[0] = 0;
        let mut next = 0;
        while let Some(&old) = old_of_new.get(next) {
            for letter in 0..2 * generators {
                let image = step(old, letter);
                if new_of_old[image as usize] == u32::MAX {
                    new_of_old[image as usize] = old_of_new.len() as u32;
                    old_of_new.push(image);
                    tree.push((next as u32, letter as u32));
                }
                images.push(new_of_old[image as usize]);
            }
            next += 1;
        }
        let action = Action { alphabet: alphabet(generators), images, base: vec![0] };
        Self { action, tree, letters: 2 * generators }
    }

    pub fn len(&self) -> usize {
        self.tree.len()
    }

    pub fn generators(&self) -> usize {
        self.letters / 2
    }

    #[inline]
    pub fn step(&self, coset: u32, letter: u32) -> u32 {
        self.action.images[coset as usize * self.letters + letter as usize]
    }

    pub fn trace(&self, coset: u32, word: &Monomial, budget: &Budget) -> Outcome<u32> {
        self.action.trace(coset, word, &mut budget.ticker())
    }

    pub fn maps(&self) -> Vec<Map> {
        let map = |own| (0..self.len() as u32).map(|coset| self.step(coset, 2 * own)).collect();
        (0..self.generators() as u32).map(map).collect()
    }

    /// The letters of the least word that leads to a coset.
    pub fn way(&self, mut coset: u32) -> Vec<u32> {
        let mut way = Vec::new();
        while coset != 0 {
            way.push(self.tree[coset as usize].1);
            coset = self.tree[coset as usize].0;
        }
        way.reverse();
        way
    }

    pub fn word(&self, coset: u32) -> Monomial {
        spelled(self.way(coset))
    }

    /// The edges outside the tree, each a coset and the letter of a generator.
    pub fn edges(&self) -> Vec<(u32, u32)> {
        let from = |coset| (0..self.letters as u32).step_by(2).map(move |letter| (coset, letter));
        let is_outside = |&(coset, letter): &(u32, u32)| {
            let end = self.step(coset, letter);
            self.tree[end as usize] != (coset, letter)
                && self.tree[coset as usize] != (end, letter + 1)
        };
        (0..self.len() as u32).flat_map(from).filter(is_outside).collect()
    }

    /// The Schreier generator of an edge.
    pub fn generator(&self, (coset, letter): (u32, u32)) -> Monomial {
        let back = self.word(self.step(coset, letter)).inverse();
        cancelled(&self.word(coset).times(&spelled([letter])).times(&back))
    }

    pub fn schreier_generators(&self, budget: &Budget) -> Outcome<Vec<Monomial>> {
        self.edges().into_iter().map(|edge| budget.check().map(|()| self.generator(edge))).collect()
    }

    /// The relators of the subgroup, in letters for [`Self::edges`].
    pub fn rewritten(&self, relators: &[Monomial], budget: &Budget) -> Outcome<Vec<Vec<u32>>> {
        let mut labels = vec![None; self.len() * self.letters];
        let place = |coset: u32, letter: u32| coset as usize * self.letters + letter as usize;
        for ((coset, letter), number) in self.edges().into_iter().zip(0..) {
            labels[place(coset, letter)] = Some(2 * number);
            labels[place(self.step(coset, letter), letter + 1)] = Some(2 * number + 1);
        }
        let mut rewritten = Vec::new();
        for relator in relators {
            let relator = letters_of(relator)?;
            // A power gives conjugate relators from the cosets that its root passes.
            let (root, mut is_passed) = (root_length(&relator), vec![false; self.len()]);
            for mut coset in 0..self.len() as u32 {
                if is_passed[coset as usize] {
                    continue;
                }
                budget.check()?;
                let mut word = Vec::new();
                for (read, &letter) in relator.iter().enumerate() {
                    is_passed[coset as usize] |= read % root == 0;
                    word.extend(labels[place(coset, letter)]);
                    coset = self.step(coset, letter);
                }
                rewritten.push(word);
            }
        }
        Ok(rewritten)
    }
}
