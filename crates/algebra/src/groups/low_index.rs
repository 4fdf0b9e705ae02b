//! The conjugacy classes of subgroups of low index.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::cosets::Cosets;
use super::words::{conjugate, exponent_sums, presentation, spelled};
use super::{Group, MOST_LISTED, Subgroup};
use crate::element::Monomial;
use crate::linear::smith;
use crate::monoid::all_actions;
use crate::monoid::concrete::group::PermutationGroup;
use crate::monoid::concrete::permutation::{period, shape};
use crate::sort::CompactSort;
use crate::structure::Size;
use crate::word::free_words::root_length;
use crate::work::budget::{Budget, Outcome};

/// Bounds on the search for relators of a permutation group that is too large to list.
const WORDS_TRIED: usize = 20_000;
const LONGEST_RELATOR: usize = 1000;
const RELATORS_KEPT: usize = 100;

pub struct LowIndexSubgroups {
    within: Arc<Subgroup>,
    /// Subgroups of `within` as a group of its own, one for each class, by increasing index.
    found: Vec<Subgroup>,
}

impl Group {
    fn tables_up_to(&self, index: usize, budget: &Budget) -> Outcome<Vec<Cosets>> {
        let large = self.given_permutations(budget)?.filter(|own| own.size > MOST_LISTED.into());
        let relators = match large {
            Some(group) => &short_relators(group, budget)?,
            None => self.relators(budget)?,
        };
        let mut tables = Vec::new();
        for action in all_actions(presentation(self.generators(), relators), index, budget)? {
            budget.check()?;
            let table = Cosets::of_action(&action);
            // Short relators may present a larger group, with actions that this one lacks.
            match large {
                Some(group) if group.graph(&table.maps(), budget)?.size != group.size => {}
                _ => tables.push(table),
            }
        }
        Ok(tables)
    }

    /// The abelian invariants of the subgroups of this index, one for each class, sorted.
    pub(super) fn homology_of_covers(
        &self,
        index: usize,
        budget: &Budget,
    ) -> Outcome<Vec<Vec<BigUint>>> {
        let mut all = Vec::new();
        for table in self.tables_up_to(index, budget)?.iter().filter(|table| table.len() == index) {
            let relators = table.rewritten(self.relators(budget)?, budget)?;
            let rows: Vec<_> =
                relators.into_iter().map(|word| exponent_sums(&spelled(word))).collect();
            all.push(smith::invariants(table.edges().len(), &rows, budget)?);
        }
        all.compact_sort();
        Ok(all)
    }
}

/// The shortest relators `w^n`, for short words `w` of order `n`, up to rotation and inversion.
fn short_relators(group: &PermutationGroup, budget: &Budget) -> Outcome<Vec<Monomial>> {
    let (mut words, mut powers) = (vec![Vec::<u32>::new()], Vec::new());
    for next in 0..WORDS_TRIED {
        let Some(word) = words.get(next).cloned() else { break };
        let onward =
            (0..2 * group.generators.len() as u32).filter(|own| word.last() != Some(&(own ^ 1)));
        words
            .extend(onward.take(WORDS_TRIED - words.len()).map(|own| [&word[..], &[own]].concat()));
        let (Some(first), Some(last)) = (word.first(), word.last()) else { continue };
        let inverse: Vec<_> = word.iter().rev().map(|own| own ^ 1).collect();
        let rotations = |own: &[u32]| [own, own].concat();
        let is_least = |own: Vec<u32>| own.windows(word.len()).all(|turned| *word <= *turned);
        if first ^ 1 != *last
            && root_length(&word) == word.len()
            && is_least(rotations(&word))
            && is_least(rotations(&inverse))
        {
            let base = spelled(word.iter().copied());
            let order = period(shape(&group.evaluate(std::slice::from_ref(&base), budget)?[0]).1);
            powers.push((&order * word.len(), base, order));
        }
    }
    powers.compact_sort_by(|one, other| one.0.cmp(&other.0));
    powers.retain(|(length, ..)| *length <= LONGEST_RELATOR.into());
    powers.iter().take(RELATORS_KEPT).map(|(_, base, order)| base.repeated(order)).collect()
}

impl LowIndexSubgroups {
    pub fn new(within: Arc<Subgroup>, index: usize, budget: &Budget) -> Outcome<Self> {
        let group = within.as_group(budget)?;
        let found = group
            .tables_up_to(index, budget)?
            .into_iter()
            .map(|table| group.of_cosets(table))
            .collect();
        Ok(Self { within, found })
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// The index of the subgroup at a place of the list, and its generators.
    pub fn get(&self, place: usize, budget: &Budget) -> Outcome<(usize, Vec<Monomial>)> {
        let own = &self.found[place];
        Ok((own.cosets(budget)?.len(), self.within.embed(own.generators(budget)?, budget)?))
    }

    /// Whether the list has exactly one subgroup of each class.
    pub fn are_represented_by(&self, candidates: &[&Subgroup], budget: &Budget) -> Outcome<bool> {
        if candidates.len() < self.count() {
            return Ok(false);
        }
        let listed = (0..self.count()).map(|place| Ok((self.get(place, budget)?.1, place)));
        let listed = listed.collect::<Outcome<FxHashMap<_, _>>>()?;
        let mut met: Vec<Option<&Subgroup>> = vec![None; self.count()];
        for &candidate in candidates {
            let known = listed.get(candidate.generators(budget)?).copied();
            let Some(place) =
                known.map_or_else(|| self.class_of(candidate, budget), |own| Ok(Some(own)))?
            else {
                return Ok(false);
            };
            if let Some(earlier) = met[place].replace(candidate)
                && earlier.member_outside(candidate, budget)?.is_some()
            {
                return Ok(false);
            }
        }
        Ok(met.iter().all(Option::is_some))
    }

    /// The first class with a conjugate that holds the candidate, and is no larger.
    fn class_of(&self, candidate: &Subgroup, budget: &Budget) -> Outcome<Option<usize>> {
        let words = candidate.generators(budget)?;
        let ratio = candidate.index(budget)?.divided_by(self.within.index(budget)?);
        for (place, own) in self.found.iter().enumerate() {
            let table = own.cosets(budget)?;
            if ratio.as_ref().is_some_and(|ratio| *ratio != Size::from(table.len())) {
                continue;
            }
            for coset in 0..table.len() as u32 {
                let is_match = if self.within.is_whole() {
                    let ends = words.iter().map(|word| table.trace(coset, word, budget));
                    ends.collect::<Outcome<Vec<_>>>()?.iter().all(|&end| end == coset)
                } else {
                    let way = &self.within.embed(&[table.word(coset)], budget)?[0];
                    let moved = self
                        .get(place, budget)?
                        .1
                        .iter()
                        .map(|word| conjugate(word, way))
                        .collect();
                    let moved = self.within.group.subgroup(moved)?;
                    moved.member_outside(candidate, budget)?.is_none()
                        && moved.first_outside(words, budget)?.is_none()
                };
                if is_match {
                    return Ok(Some(place));
                }
            }
        }
        Ok(None)
    }
}
