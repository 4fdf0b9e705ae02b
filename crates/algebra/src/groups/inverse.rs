//! Searches for the inverse of a homomorphism, and for words that it identifies.
//!
//! If preimages of the target's generators are found, the map is onto. It is then injective exactly
//! if those preimages define a homomorphism that undoes it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::words::{image, letters, spelled};
use super::{Group, Homomorphism};
use crate::element::Monomial;
use crate::monoid::concrete::group::evaluate;
use crate::monoid::concrete::permutation::{Map, compose, identity, invert, is_identity};
use crate::presentation::Kind;
use crate::structure::{Monoid, Size};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{all_hold, first_answer};
use crate::work::tuning::groups::{FIRST_EQUALITY, PACE};

/// A probe takes the actions on at most so many points each, and so many in all.
const POINTS_OF_AN_ACTION: usize = 7;
const POINTS: usize = 160;

/// So many words are tried in the first round, and four times as many in each next.
const FIRST_WORDS: usize = 64;

/// A finite quotient of a group, which tells most words apart at once.
pub struct Probe {
    /// Each generator, then its inverse.
    letters: Vec<Map>,
    pub degree: usize,
}

/// The freely reduced words by length, each with its value.
pub struct Words {
    pub all: Vec<(Vec<u32>, Map)>,
}

impl Words {
    /// `letters` has the value of each letter.
    pub fn new(letters: &[Map], degree: usize, count: usize, budget: &Budget) -> Outcome<Self> {
        let (mut all, mut next) = (vec![(Vec::new(), identity(degree))], 0);
        while let Some((word, value)) = all.get(next).filter(|_| all.len() < count).cloned() {
            budget.check()?;
            let onward =
                (0..).zip(letters).filter(|(letter, _)| word.last() != Some(&(letter ^ 1)));
            all.extend(
                onward.map(|(letter, map)| ([&word[..], &[letter]].concat(), compose(&value, map))),
            );
            next += 1;
        }
        Ok(Self { all })
    }
}

/// Whether a word is soon proved to be 1. `None` if that takes longer than the round allows.
pub fn is_soon_one(
    group: &Group,
    word: &Monomial,
    round: u32,
    budget: &Budget,
) -> Outcome<Option<bool>> {
    let verdict = group.is_one(word, &budget.slice(FIRST_EQUALITY * 2u32.pow(round.min(24))));
    budget.check()?;
    Ok(verdict.ok())
}

impl Probe {
    pub fn new(group: &Group, budget: &Budget) -> Outcome<Self> {
        let mut maps = vec![Map::new(); group.generators()];
        if let Some(given) = group.given_permutations(budget)? {
            maps.clone_from(&given.generators);
        } else if group.monoid.has_relations() {
            let tables = group.some_tables(POINTS_OF_AN_ACTION, budget)?;
            // Evenly spaced through the list, so that actions of larger degree are taken too.
            let step = (tables.len() * POINTS_OF_AN_ACTION).div_ceil(POINTS).max(1);
            for table in tables.iter().step_by(step) {
                for (map, own) in maps.iter_mut().zip(table.maps()) {
                    let offset = map.len() as u32;
                    map.extend(own.into_iter().map(|point| point + offset));
                }
            }
        }
        Ok(Self { degree: maps.first().map_or(0, Vec::len), letters: with_inverses(maps) })
    }

    pub fn words(&self, count: usize, budget: &Budget) -> Outcome<Words> {
        Words::new(&self.letters, self.degree, count, budget)
    }

    pub fn generators(&self) -> Vec<Map> {
        self.letters.iter().step_by(2).cloned().collect()
    }

    /// One round of the search, with a probe of the target.
    pub fn is_injective(
        &self,
        map: &Homomorphism,
        round: u32,
        budget: &Budget,
    ) -> Outcome<Option<bool>> {
        let words = self.images_of_words(map, round, budget)?;
        for (word, _) in words.all[1..].iter().filter(|(_, value)| is_identity(value)) {
            let word = spelled(word.iter().copied());
            if is_soon_one(&map.target, &map.apply(&word, budget)?, round, budget)? == Some(true)
                && is_soon_one(&map.source, &word, round, budget)? == Some(false)
            {
                return Ok(Some(false));
            }
        }
        let Some(preimages) = self.preimages_among(map, &words, round, budget)? else {
            return Ok(None);
        };
        undoes(&*map.source.monoid, &*map.target.monoid, &map.images, &preimages, budget).map(Some)
    }

    /// The images of the inverse map, if this round finds them.
    pub fn inverse(
        &self,
        map: &Homomorphism,
        round: u32,
        budget: &Budget,
    ) -> Outcome<Option<Vec<Monomial>>> {
        let words = self.images_of_words(map, round, budget)?;
        let Some(preimages) = self.preimages_among(map, &words, round, budget)? else {
            return Ok(None);
        };
        let turn = &budget.slice(FIRST_EQUALITY * 4u32.pow(round.min(12)));
        let verdict =
            undoes(&*map.source.monoid, &*map.target.monoid, &map.images, &preimages, turn);
        budget.check()?;
        Ok((verdict == Ok(true)).then_some(preimages))
    }

    fn images_of_words(&self, map: &Homomorphism, round: u32, budget: &Budget) -> Outcome<Words> {
        let values = evaluate(self.degree, &self.generators(), &map.images, budget)?;
        let count = FIRST_WORDS.saturating_mul(4usize.saturating_pow(round));
        Words::new(&with_inverses(values), self.degree, count, budget)
    }

    fn preimages_among(
        &self,
        map: &Homomorphism,
        words: &Words,
        round: u32,
        budget: &Budget,
    ) -> Outcome<Option<Vec<Monomial>>> {
        let mut preimages = Vec::new();
        'generators: for (wanted, letter) in
            self.generators().iter().zip(letters(map.target.generators()))
        {
            for (word, _) in words.all.iter().filter(|(_, value)| value == wanted) {
                let word = spelled(word.iter().copied());
                let quotient = map.apply(&word, budget)?.times(&letter.inverse());
                if is_soon_one(&map.target, &quotient, round, budget)? == Some(true) {
                    preimages.push(word);
                    continue 'generators;
                }
            }
            return Ok(None);
        }
        Ok(Some(preimages))
    }
}

fn with_inverses(maps: Vec<Map>) -> Vec<Map> {
    maps.into_iter().flat_map(|map| [map.clone(), invert(&map).unwrap_or_default()]).collect()
}

/// Whether preimages of the target's generators define a homomorphism that undoes the map.
fn undoes(
    source: &dyn Monoid,
    target: &dyn Monoid,
    images: &[Monomial],
    preimages: &[Monomial],
    budget: &Budget,
) -> Outcome<bool> {
    let relations = target.presentation(budget)?.relations;
    let back = |word| image(word, preimages, source, budget);
    let mut pairs = Vec::new();
    for (own, letter) in images.iter().zip(letters(images.len())) {
        pairs.push((back(own)?, letter));
    }
    for (u, v) in relations.iter().filter_map(|relation| relation.words()) {
        pairs.push((back(u)?, back(v)?));
    }
    all_hold(PACE, &pairs, budget, |(u, v), turn| source.equal(u, v, turn))
}

/// A homomorphism from a monoid or a semigroup.
pub struct MonoidMap {
    pub source: Arc<dyn Monoid>,
    pub target: Arc<dyn Monoid>,
    pub images: Vec<Monomial>,
}

/// How a walk through the image ended.
enum Walked {
    /// With a preimage of each letter of the target.
    Onto(Vec<Monomial>),
    /// With two different elements that have one image.
    Collision,
    /// With all of a finite image.
    Closed,
}

impl MonoidMap {
    pub fn is_surjective(&self, budget: &Budget) -> Outcome<bool> {
        let by_walk = |turn: &Budget| Ok(matches!(self.walk(false, true, turn)?, Walked::Onto(_)));
        let by_letters =
            |turn: &Budget| self.misses_a_letter(turn)?.then_some(false).ok_or_else(open);
        first_answer(
            PACE,
            &[(Method::MemberList, &by_walk), (Method::FreeReduction, &by_letters)],
            budget,
        )
    }

    /// Whether no relation applies to 1 or to a generator, and some generator is no image.
    fn misses_a_letter(&self, budget: &Budget) -> Outcome<bool> {
        if self.target.kind() == Kind::Group || !self.target.has_relations() {
            return Ok(false);
        }
        let relations = self.target.presentation(budget)?.relations;
        let mut sides = relations.iter().filter_map(|relation| relation.words());
        let is_plain = sides.all(|(u, v)| u.length() > 1 && v.length() > 1);
        Ok(is_plain
            && letters(self.target.ordering().generators())
                .iter()
                .any(|own| !self.images.contains(own)))
    }

    pub fn is_injective(&self, budget: &Budget) -> Outcome<bool> {
        let by_walk = |turn: &Budget| Ok(matches!(self.walk(true, false, turn)?, Walked::Closed));
        let by_inverse = |turn: &Budget| match self.walk(false, true, turn)? {
            Walked::Onto(preimages) if self.source.kind() == self.target.kind() => {
                undoes(&*self.source, &*self.target, &self.images, &preimages, turn)
            }
            Walked::Closed if self.source.size(turn)? == Size::Infinite => Ok(false),
            _ => Err(open()),
        };
        first_answer(
            PACE,
            &[(Method::MemberList, &by_walk), (Method::InverseMap, &by_inverse)],
            budget,
        )
    }

    /// Lists the image by the length of a preimage, until one of the things asked for turns up.
    fn walk(&self, until_collision: bool, until_onto: bool, budget: &Budget) -> Outcome<Walked> {
        let (source, target) = (&*self.source, &*self.target);
        let mut wanted = letters(target.ordering().generators());
        if target.kind() == Kind::Group {
            wanted.extend(wanted.clone().iter().map(Monomial::inverse));
        }
        wanted.extend((target.kind() != Kind::Semigroup).then(Monomial::one));
        let wanted = wanted
            .iter()
            .map(|word| target.normal_form(word, budget))
            .collect::<Outcome<Vec<_>>>()?;
        let mut preimages: FxHashMap<Monomial, Monomial> = FxHashMap::default();
        if source.kind() != Kind::Semigroup {
            preimages.insert(Monomial::one(), Monomial::one());
        }
        let mut waiting = std::collections::VecDeque::from([(Monomial::one(), Monomial::one())]);
        loop {
            let found = wanted.iter().map(|own| preimages.get(own).cloned());
            if let Some(found) = found.collect::<Option<Vec<_>>>().filter(|_| until_onto) {
                return Ok(Walked::Onto(found));
            }
            let Some((word, value)) = waiting.pop_front() else { return Ok(Walked::Closed) };
            for (letter, own) in letters(self.images.len()).iter().zip(&self.images) {
                budget.check()?;
                let (word, value) =
                    (word.times(letter), target.normal_form(&value.times(own), budget)?);
                match preimages.get(&value) {
                    Some(other) if until_collision && !source.equal(&word, other, budget)? => {
                        return Ok(Walked::Collision);
                    }
                    Some(_) => {}
                    None => {
                        preimages.insert(value.clone(), word.clone());
                        waiting.push_back((word, value));
                    }
                }
            }
        }
    }
}

fn open() -> Stop {
    Stop::undecided("the image is infinite, and no inverse map was found")
}
