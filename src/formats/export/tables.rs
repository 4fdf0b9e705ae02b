//! The multiplication tables that collectors and G-algebras are built from.

use num_bigint::BigInt;
use num_traits::One;

use super::subject::Subject;
use super::{Script, refuse};
use crate::algebra::element::{Monomial, Polynomial, Sum};
use crate::algebra::scalar::Scalar;
use crate::algebra::structure::Monoid;
use crate::analysis::Evaluated;

/// Both tables have an entry for each pair of generators.
const MOST_GENERATORS: usize = 1000;

pub struct PolycyclicTable {
    /// The relative order of each generator that has one, and the value of that power.
    pub powers: Vec<Option<(BigInt, Monomial)>>,
    /// Pairs of generators that commute are left out.
    pub conjugates: Vec<Conjugate>,
    pub is_reversed: bool,
}

/// `later^(earlier^sign) = value`. The sign -1 comes only for an infinite relative order.
pub struct Conjugate {
    pub later: usize,
    pub earlier: usize,
    pub sign: i64,
    pub value: Monomial,
}

pub struct PbwTable {
    /// Pairs of generators that commute are left out.
    pub commutations: Vec<Commutation>,
    /// For a quotient of a `pbw`, the generators of the ideal that is divided out.
    pub relators: Vec<Polynomial>,
}

/// `later earlier = factor earlier later + tail`, with the tail in normal words.
pub struct Commutation {
    pub later: usize,
    pub earlier: usize,
    pub factor: Scalar,
    pub tail: Polynomial,
}

impl Subject<'_> {
    fn pairs(&self) -> Evaluated<impl Iterator<Item = (usize, usize)>> {
        let count = self.generators();
        if count > MOST_GENERATORS {
            return refuse(format!("this export takes at most {MOST_GENERATORS} generators"));
        }
        Ok((0..count)
            .flat_map(move |earlier| (earlier + 1..count).map(move |later| (earlier, later))))
    }

    /// `None` unless this is a `pcgroup` that a collector accepts.
    pub fn polycyclic_table(&self, script: &mut Script) -> Evaluated<Option<PolycyclicTable>> {
        let Some(written) = self.instance.declared_as.collected() else { return Ok(None) };
        let (budget, is_reversed) = (self.evaluator.budget, written.is_reversed());
        if !written.inconsistencies(budget)?.is_empty() {
            script.note("The presentation is inconsistent, so this is a finitely presented group.");
            return Ok(None);
        }
        let group = if is_reversed { written.with_direction(false) } else { written.clone() };
        let mut powers = vec![None; self.generators()];
        for relation in group.consistent_relations(budget)? {
            let Some((left, _)) = relation.words() else { continue };
            if let [run] = left.runs().collect::<Vec<_>>()[..] {
                powers[run.generator] = Some((run.exponent(), group.normal_form(left, budget)?));
            }
        }
        if powers.iter().flatten().any(|(order, _)| *order <= BigInt::one()) {
            script.note("A relative order is 1, so this is a finitely presented group.");
            return Ok(None);
        }
        let mut conjugates = Vec::new();
        for (earlier, later) in self.pairs()? {
            let letter = Monomial::power_of(later, 1);
            for sign in [1, -1].into_iter().filter(|&sign| sign > 0 || powers[earlier].is_none()) {
                let by = Monomial::power_of(earlier, sign);
                let value = group.normal_form(&by.inverse().times(&letter).times(&by), budget)?;
                if value != letter {
                    conjugates.push(Conjugate { later, earlier, sign, value });
                }
            }
        }
        Ok(Some(PolycyclicTable { powers, conjugates, is_reversed }))
    }

    /// `None` unless this is a `pbw` that is not degenerate, or a quotient of one.
    pub fn pbw_table(&self, script: &mut Script) -> Evaluated<Option<PbwTable>> {
        let (Some(base), budget) = (self.pbw_base(), self.evaluator.budget) else {
            return Ok(None);
        };
        if let Some(algebra) = base.declared_as.pbw()
            && !algebra.degeneracies(budget)?.is_empty()
        {
            script.note("The relations are degenerate, so this is no G-algebra.");
            return Ok(None);
        }
        let ring = base.ring()?;
        let mut commutations = Vec::new();
        for (earlier, later) in self.pairs()? {
            let [first, second] = [earlier, later].map(|place| Monomial::power_of(place, 1));
            let product = ring.normal_form(&second.times(&first).into(), budget)?;
            let sorted = first.times(&second);
            let (lead, tail): (Vec<_>, Vec<_>) =
                product.into_terms().into_iter().partition(|(word, _)| *word == sorted);
            let Some((_, factor)) = lead.into_iter().next() else {
                return refuse("a relation of this `pbw` lacks the sorted product of its pair");
            };
            if !factor.is_one() || !tail.is_empty() {
                let tail = Sum::from_distinct(tail);
                commutations.push(Commutation { later, earlier, factor, tail });
            }
        }
        let mut relators = Vec::new();
        if base.serial != self.instance.serial {
            for relation in self.instance.structure().presentation(budget)?.relations {
                let relator = relation.left.minus(&relation.right, &self.field);
                relators.push(ring.normal_form(&relator, budget)?);
            }
            relators.retain(|relator| !relator.is_zero());
        }
        Ok(Some(PbwTable { commutations, relators }))
    }
}
