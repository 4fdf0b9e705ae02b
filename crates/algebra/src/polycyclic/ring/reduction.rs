//! Reduction by commutative prefixes, and saturation.
//!
//! A term that has the leading term of `f` as a commutative prefix leads the multiple of `f` that
//! moves the one to the other. That holds for left multiples in every polycyclic group, and for
//! right multiples where the relations have the nilpotent shape.
//!
//! Source: Reinert, "Introducing reduction to polycyclic group rings" (1996), lemmas 5, 6, 11 and 15.

use std::collections::BTreeMap;

use super::vector::{Accumulator, Arithmetic, GroupRingTerm, Vector};
use crate::polycyclic::collected::Collected;
use crate::scalar::{Coefficients, Integer, Scalar};
use crate::structure::OneSide;
use crate::work::budget::Outcome;

/// The multiples that may cancel a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multiples {
    From(OneSide),
    /// Only scalar ones: plain linear algebra, for a finite group.
    Scalar,
}

impl Multiples {
    pub fn hand(self) -> OneSide {
        if self == Self::From(OneSide::Left) { OneSide::Left } else { OneSide::Right }
    }

    pub fn reach(self, lead: &GroupRingTerm, term: &GroupRingTerm) -> bool {
        if self == Self::Scalar { lead == term } else { lead.divides(term) }
    }
}

/// A coefficient over `ZZ`, as an integer. Over a field, the leading coefficients of a basis are 1.
pub fn integer(scalar: &Scalar) -> Integer {
    scalar.to_integer().unwrap_or(Integer::ONE)
}

pub fn divides(a: &Scalar, b: &Scalar) -> bool {
    a.is_one() || integer(b).div_rem(&integer(a)).1.is_zero()
}

/// A reduction under way. A stop loses one step at most.
#[derive(Default)]
pub struct Reduction {
    open: Accumulator,
    done: Vec<(GroupRingTerm, Scalar)>,
}

impl Reduction {
    pub fn add(&mut self, vector: Vector, field: &Coefficients) {
        self.open.add(vector, field);
    }

    /// The reduction of all but the leading term.
    pub fn of_tail(vector: &Vector, field: &Coefficients) -> Self {
        let mut reduction = Self::default();
        reduction.add(vector.clone(), field);
        reduction.done.extend(reduction.open.terms.pop_largest());
        reduction
    }

    /// The reducers are monic, or over `ZZ` have positive leading coefficients.
    pub fn run<'v>(
        &mut self,
        reducers: impl Iterator<Item = &'v Vector> + Clone,
        multiples: Multiples,
        arithmetic: &Arithmetic,
    ) -> Outcome<Vector> {
        while let Some((term, coefficient)) = self.open.terms.largest() {
            arithmetic.collector.tick(64)?;
            let fitting = reducers.clone().filter(|reducer| multiples.reach(reducer.lead(), term));
            let best = fitting.min_by_key(|f| (integer(f.leading_coefficient()), f.terms.len()));
            let step = |reducer| arithmetic.step(term, coefficient, reducer, multiples.hand());
            match best.map(step).transpose()?.flatten() {
                Some(multiple) => self.open.add(multiple, arithmetic.field),
                None => self.done.extend(self.open.terms.pop_largest()),
            }
        }
        let Self { open, done } = std::mem::take(self);
        Ok(Vector { terms: done, ..open.into_vector() })
    }
}

impl Arithmetic<'_> {
    /// A member of the module that cancels the term, or over `ZZ` as much of it as it can.
    fn step(
        &self,
        term: &GroupRingTerm,
        coefficient: &Scalar,
        reducer: &Vector,
        hand: OneSide,
    ) -> Outcome<Option<Vector>> {
        let factor = if reducer.leading_coefficient().is_one() {
            if let Some(leap) = self.leap(term, coefficient, reducer, hand)? {
                return Ok(Some(leap));
            }
            coefficient.clone()
        } else {
            integer(coefficient).div_mod_floor(&integer(reducer.leading_coefficient())).0.into()
        };
        if factor.is_zero() {
            return Ok(None);
        }
        let by = self.cofactor(&reducer.lead().word, &term.word, hand)?;
        self.multiple(reducer, &self.field.negate(&factor), &by, hand).map(Some)
    }

    /// Many steps by a binomial at once: each multiplies the term by the same element.
    fn leap(
        &self,
        term: &GroupRingTerm,
        coefficient: &Scalar,
        reducer: &Vector,
        hand: OneSide,
    ) -> Outcome<Option<Vector>> {
        let [(lead, _), (tail, factor)] = &reducer.terms[..] else { return Ok(None) };
        let is_short = term.word.bits() < 4;
        if is_short || !reducer.trace.is_empty() || lead.component() != tail.component() {
            return Ok(None);
        }
        let difference = self.difference(&lead.word, &tail.word, hand)?;
        let Some(first) = difference.letters().next() else { return Ok(None) };
        let stride = (lead.word.exponent(first) - tail.word.exponent(first)).abs();
        let distance = (term.word.exponent(first) - lead.word.exponent(first)).abs();
        let steps = distance.div_rem(&stride).0 + Integer::ONE;
        let word =
            self.moved(&term.word, &self.collector.power(&difference, &steps)?, other(hand))?;
        let factor =
            self.field.power(&self.field.negate(factor), &steps.to_big(), self.collector.budget)?;
        let terms = vec![
            (term.clone(), self.field.negate(coefficient)),
            (term.with_word(word), self.product(coefficient, &factor)?),
        ];
        Ok(Some(Vector { terms, trace: Vec::new() }))
    }

    /// The quotient of two words that stays the same when both are multiplied from that side.
    fn difference(&self, from: &Collected, to: &Collected, hand: OneSide) -> Outcome<Collected> {
        self.cofactor(from, to, other(hand))
    }

    /// The least term to which `term` can be moved so that it leads the multiple, if there is one.
    ///
    /// Another term whose difference starts with `a^d` agrees with the moved one before `a`, and
    /// has `d` more there. So each exponent is found on its own.
    pub fn least_lead(
        &self,
        vector: &Vector,
        term: &GroupRingTerm,
    ) -> Outcome<Option<GroupRingTerm>> {
        let mut least: BTreeMap<usize, Integer> = BTreeMap::new();
        for (rival, _) in vector.terms.iter().take_while(|(rival, _)| rival.block >= term.block) {
            self.collector.tick(4)?;
            let Some(first) =
                term.word.first_difference(&rival.word).filter(|_| rival.block == term.block)
            else {
                if rival > term {
                    return Ok(None);
                }
                continue;
            };
            let mut gap = rival.word.exponent(first) - term.word.exponent(first);
            if let Some(order) = self.collector.table.order(first) {
                gap = gap.div_mod_floor(order).1;
            }
            let known = least.entry(first).or_insert_with(|| gap.clone());
            if known.is_negative() != gap.is_negative() {
                return Ok(None);
            }
            *known = gap.min(known.clone());
        }
        let exponent =
            |(generator, gap): (usize, Integer)| match self.collector.table.order(generator) {
                Some(order) => (generator, order - gap),
                None if gap.is_negative() => (generator, -gap),
                None => (generator, -Integer::ONE),
            };
        Ok(Some(term.with_word(Collected::new(least.into_iter().map(exponent)))))
    }
}

fn other(hand: OneSide) -> OneSide {
    if hand == OneSide::Left { OneSide::Right } else { OneSide::Left }
}
