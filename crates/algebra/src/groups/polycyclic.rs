//! Polycyclic presentations of subgroups, quotients and products, and kernels of maps.
//!
//! Source: Holt, Eick and O'Brien, "Handbook of Computational Group Theory" (2005), chapter 8.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Group;
use super::words::{conjugate, exponent_sums, letters, shifted, with_relations};
use crate::element::Monomial;
use crate::linear::lattice::Lattice;
use crate::polycyclic::PcGroup;
use crate::presentation::Relation;
use crate::structure::{Monoid, Structure};
use crate::work::budget::{Budget, Outcome, Stop};

pub fn as_group(group: Arc<PcGroup>) -> Arc<Group> {
    Group::new(group.clone(), Some(group))
}

fn collected(generators: usize, relations: Vec<Relation>) -> Outcome<Arc<PcGroup>> {
    PcGroup::new(&with_relations(generators, relations), false)
}

fn power(generator: usize, exponent: BigInt) -> Monomial {
    let mut word = Monomial::one();
    word.push_large(generator, exponent);
    word
}

/// The first generator of a word, and its exponent.
pub fn lead(word: &Monomial) -> Option<(usize, BigInt)> {
    word.runs().next().map(|run| (run.generator, run.exponent()))
}

/// The generator and its relative order, if this is a power relation.
fn power_relation(relation: &Relation) -> Option<(usize, BigInt)> {
    relation.words().filter(|(left, _)| left.runs().len() == 1).and_then(|(left, _)| lead(left))
}

/// The group, if a relator says of each pair of generators that it commutes.
pub fn of_abelian(
    generators: usize,
    relators: &[Monomial],
    budget: &Budget,
) -> Outcome<Option<Arc<PcGroup>>> {
    let pair = |relator: &Monomial| {
        let own: Vec<usize> = relator.runs().map(|run| run.generator).collect();
        let commutes = relator.length() == 4 && own.len() == 4 && exponent_sums(relator).is_zero();
        commutes.then(|| (own[0].min(own[1]), own[0].max(own[1])))
    };
    let pairs: FxHashSet<_> = relators.iter().filter_map(pair).collect();
    if pairs.len() < generators * generators.saturating_sub(1) / 2 {
        return Ok(None);
    }
    let mut lattice = Lattice::new(generators);
    relators.iter().try_for_each(|relator| lattice.insert(exponent_sums(relator), budget))?;
    let relation = |entries: &[(usize, BigInt)]| {
        let mut right = Monomial::one();
        entries[1..].iter().for_each(|(generator, entry)| right.push_large(*generator, -entry));
        Relation::of_words(power(entries[0].0, entries[0].1.clone()), right)
    };
    let rows = lattice.hermite(budget)?;
    collected(generators, rows.iter().map(|row| relation(row.entries())).collect()).map(Some)
}

/// The quotient by a normal subgroup with this induced sequence, whose words become the power
/// relations of their first generators.
pub fn quotient(group: &PcGroup, normal: &[Monomial], budget: &Budget) -> Outcome<Arc<PcGroup>> {
    let leads: Vec<_> = normal.iter().filter_map(lead).collect();
    let is_replaced = |(generator, _)| leads.iter().any(|(own, _)| *own == generator);
    let mut relations = group.consistent_relations(budget)?;
    relations.retain(|relation| !power_relation(relation).is_some_and(is_replaced));
    for (word, (generator, exponent)) in normal.iter().zip(leads.clone()) {
        let mut rest = Monomial::one();
        word.runs().skip(1).for_each(|run| rest.push_large(run.generator, run.exponent()));
        relations.push(Relation::of_words(power(generator, exponent), rest.inverse()));
    }
    collected(group.ordering().generators(), relations)
}

pub fn product(factors: &[&PcGroup], budget: &Budget) -> Outcome<Arc<PcGroup>> {
    let (mut relations, mut offset) = (Vec::new(), 0);
    for factor in factors {
        let own = factor.consistent_relations(budget)?;
        let moved =
            |(u, v)| Relation::of_words(shifted(u, offset as isize), shifted(v, offset as isize));
        relations.extend(own.iter().filter_map(Relation::words).map(moved));
        offset += factor.ordering().generators();
    }
    super::words::expect_few(offset)?;
    collected(offset, relations)
}

/// Generators of the kernel of `f`: the `x` of the pairs `(1, x)` in the induced sequence of the
/// graph `{(f(x), x)}`.
pub fn kernel(
    source: &PcGroup,
    target: &PcGroup,
    images: &[Monomial],
    budget: &Budget,
) -> Outcome<Vec<Monomial>> {
    let offset = target.ordering().generators();
    let pair = |(image, own): (&Monomial, Monomial)| image.times(&shifted(&own, offset as isize));
    let pairs: Vec<_> = images.iter().zip(letters(images.len())).map(pair).collect();
    let graph = product(&[target, source], budget)?.closure(&pairs, &[], budget)?;
    let inside = graph.iter().filter(|word| lead(word).is_some_and(|(first, _)| first >= offset));
    Ok(inside.map(|word| shifted(word, -(offset as isize))).collect())
}

/// Writes a member of a subgroup as a word in the given induced sequence of that subgroup.
pub fn in_sequence(
    group: &PcGroup,
    sequence: &[Monomial],
    member: &Monomial,
    budget: &Budget,
) -> Outcome<Monomial> {
    let (mut rest, mut word) = (group.normal_form(member, budget)?, Monomial::one());
    for (place, own) in sequence.iter().enumerate() {
        if let (Some((first, exponent)), Some((generator, step))) = (lead(&rest), lead(own))
            && first == generator
        {
            let count = exponent / step;
            let back = group.power(own, &-&count, budget)?;
            rest = group.normal_form(&back.times(&rest), budget)?;
            word.push_large(place, count);
        }
    }
    rest.is_one()
        .then_some(word)
        .ok_or_else(|| Stop::undecided("an induced sequence is incomplete"))
}

/// The subgroup with this induced sequence, on its words as generators.
pub fn subgroup(group: &PcGroup, sequence: &[Monomial], budget: &Budget) -> Outcome<Arc<PcGroup>> {
    let leads: Vec<_> = sequence.iter().filter_map(lead).collect();
    let orders: FxHashMap<_, _> =
        group.consistent_relations(budget)?.iter().filter_map(power_relation).collect();
    let in_sequence = |member: &Monomial| in_sequence(group, sequence, member, budget);
    let (own, mut relations) = (letters(sequence.len()), Vec::new());
    for (a, (first, exponent)) in leads.iter().enumerate() {
        if let Some(order) = orders.get(first).map(|order| order / exponent) {
            let value = in_sequence(&group.power(&sequence[a], &order, budget)?)?;
            relations.push(Relation::of_words(power(a, order), value));
        }
        for b in a + 1..sequence.len() {
            budget.check()?;
            let image = in_sequence(&conjugate(&sequence[b], &sequence[a]))?;
            if image != own[b] {
                relations.push(Relation::of_words(own[b].times(&own[a]), own[a].times(&image)));
            }
        }
    }
    collected(sequence.len(), relations)
}
