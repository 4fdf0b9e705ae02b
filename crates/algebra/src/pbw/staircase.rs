//! The exponent vectors that no leading term divides: their number, growth and dimension.
//!
//! A power `p` splits them into those that `p` does not divide, and `p` times those of the quotient
//! ideal. Splitting ends at leading terms that share no variable, where there are formulas. Source:
//! Bigatti, "Computation of Hilbert-Poincaré series" (1997).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::exponents::{self, Masks, Power, Powers};
use super::groebner::Lead;
use super::order::TermOrder;
use crate::scalar::PowerSeries;
use crate::sort::CompactSort;
use crate::structure::Size;
use crate::word::NormalSet;
use crate::work::budget::{Budget, Outcome, Ticker};

#[derive(Clone)]
pub struct Staircase {
    variables: u32,
    /// The minimal generators of the ideal of leading terms.
    leads: Vec<Powers>,
}

impl Staircase {
    /// No lead may divide another.
    pub fn new(variables: u32, leads: Vec<Powers>) -> Self {
        Self { variables, leads }
    }

    pub fn of(variables: u32, leads: Vec<Lead>) -> Self {
        Self::new(variables, leads.into_iter().map(|lead| lead.powers).collect())
    }

    /// Whether every word is normal.
    pub fn is_whole(&self) -> bool {
        self.leads.is_empty()
    }

    pub fn leads(&self) -> impl Iterator<Item = &[Power]> {
        self.leads.iter().map(|lead| &lead[..])
    }

    pub fn is_normal(&self, powers: &[Power]) -> bool {
        !self.leads.iter().any(|lead| exponents::divides(lead, powers))
    }

    pub fn is_finite(&self) -> bool {
        let bounded = self.leads.iter().filter(|lead| lead.len() == 1).count();
        bounded == self.variables as usize || !self.is_normal(&[])
    }
}

impl NormalSet for Staircase {
    fn size(&self, budget: &Budget) -> Outcome<Size> {
        if !self.is_finite() {
            return Ok(Size::Infinite);
        }
        let mut size = BigUint::zero();
        self.split(u64::MAX, budget, |_, leads| {
            size += leads.iter().map(|lead| exponents::length(lead)).product::<BigUint>();
            Ok(())
        })?;
        Ok(Size::Finite(size))
    }

    /// The Hilbert series. Its numerator comes from the leads with each variable `x` of weight `w`
    /// replaced by `x^w`.
    fn series(&self, weights: Option<&[u32]>, budget: &Budget) -> Outcome<PowerSeries> {
        let weight = |variable: u32| weights.map_or(1, |weights| weights[variable as usize]);
        let mut weighted = self.clone();
        for power in weighted.leads.iter_mut().flatten() {
            PowerSeries::check_degree(
                u64::from(power.exponent) * u64::from(weight(power.variable)),
            )?;
            power.exponent *= weight(power.variable);
        }
        let mut series = PowerSeries::of_terms([])?;
        weighted.split(u64::MAX, budget, |shift, leads| {
            let mut part = PowerSeries::of_terms([(shift, 1)])?;
            for lead in leads {
                budget.check()?;
                part =
                    part.times(&PowerSeries::of_terms([(0, 1), (exponents::length(lead), -1)])?)?;
            }
            series = series.plus(&part)?;
            Ok(())
        })?;
        (0..self.variables).try_fold(series, |series, variable| {
            budget.check()?;
            series.repeated(weight(variable).into())
        })
    }

    /// The Gelfand-Kirillov dimension. In a PBW algebra every admissible ordering gives the same.
    fn growth_degree(&self, budget: &Budget) -> Outcome<Size> {
        let mut dimension = 0;
        if !self.is_finite() {
            self.split(u64::MAX, budget, |_, leads| {
                dimension = dimension.max(self.variables as usize - leads.len());
                Ok(())
            })?;
        }
        Ok(dimension.into())
    }

    fn growth(&self, longest: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        budget.reserve(longest.saturating_mul(2 * size_of::<BigInt>()))?;
        let mut series = vec![BigInt::zero(); longest + 1];
        let mut ticker = budget.ticker();
        self.split(longest as u64, budget, |shift, leads| {
            let mut numerator = BTreeMap::from([(shift, BigInt::from(1))]);
            for lead in leads {
                ticker.tick(20 * numerator.len())?;
                let length = exponents::length(lead);
                for (degree, count) in numerator.clone() {
                    if degree + length <= longest as u64 {
                        *numerator.entry(degree + length).or_default() -= count;
                    }
                }
            }
            let wanted = numerator.range(..=longest as u64);
            wanted.for_each(|(&degree, count)| series[degree as usize] += count);
            Ok(())
        })?;
        for _ in 0..self.variables {
            let mut total = BigInt::zero();
            for count in &mut series {
                ticker.tick(10)?;
                total += &*count;
                count.clone_from(&total);
            }
        }
        Ok(series.into_iter().map(|count| count.into_parts().1).collect())
    }
}

impl Staircase {
    /// The smallest normal words, or all if there are fewer than `count`.
    pub fn first(&self, count: usize, order: &TermOrder) -> Vec<Powers> {
        let item = |word: Powers| Reverse((order.key(0, &word), word));
        let start = self.is_normal(&[]).then(|| item(Powers::new()));
        let mut waiting: BinaryHeap<_> = start.into_iter().collect();
        let mut words = Vec::new();
        while words.len() < count
            && let Some(Reverse((_, word))) = waiting.pop()
        {
            let last = word.last().map_or(0, |power| power.variable);
            let longer =
                (last..self.variables).map(|next| exponents::sum(&word, &[Power::letter(next)]));
            waiting.extend(longer.filter(|word| self.is_normal(word)).map(item));
            words.push(word);
        }
        words
    }

    /// Splits the normal words into parts, each a monomial times the normal words of some pairwise
    /// coprime leading terms, and visits the length of that monomial with those terms. Words longer
    /// than `longest` may be miscounted.
    fn split(
        &self,
        longest: u64,
        budget: &Budget,
        mut visit: impl FnMut(u64, &[Powers]) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut parts: Vec<_> =
            self.is_normal(&[]).then(|| (0, self.leads.clone())).into_iter().collect();
        let mut ticker = budget.ticker();
        while let Some((shift, mut leads)) = parts.pop() {
            ticker.tick(20 * leads.len() + self.variables as usize)?;
            let Some(room) = longest.checked_sub(shift) else { continue };
            leads.retain(|lead| exponents::length(lead) <= room);
            let Some(pivot) = self.pivot(&leads) else {
                visit(shift, &leads)?;
                continue;
            };
            parts.push((
                shift + u64::from(pivot.exponent),
                self.divided(&leads, pivot, &mut ticker)?,
            ));
            leads.retain(|lead| !exponents::divides(&[pivot], lead));
            leads.push(Powers::from_slice(&[pivot]));
            parts.push((shift, leads));
        }
        Ok(())
    }

    /// The median power of the variable that the most leading terms share. It is a normal word.
    fn pivot(&self, leads: &[Powers]) -> Option<Power> {
        let mut counts = vec![0usize; self.variables as usize];
        leads.iter().flatten().for_each(|power| counts[power.variable as usize] += 1);
        let shared = (0..self.variables).filter(|&variable| counts[variable as usize] > 1);
        let variable = shared.max_by_key(|&variable| counts[variable as usize])?;
        let mixed = leads.iter().filter(|lead| lead.len() > 1).flatten();
        let mut powers: Vec<_> = mixed.filter(|power| power.variable == variable).collect();
        powers.compact_sort_by(Ord::cmp);
        Some(*powers[powers.len() / 2])
    }

    /// The minimal generators of the ideal quotient `leads : pivot`.
    fn divided(&self, leads: &[Powers], pivot: Power, ticker: &mut Ticker) -> Outcome<Vec<Powers>> {
        let quotients = leads.iter().map(|lead| exponents::excess(lead, &[pivot]).collect());
        least(quotients.collect(), self.variables as usize, ticker)
    }
}

/// The minimal generators of the ideal of these exponent vectors.
pub fn least(mut all: Vec<Powers>, variables: usize, ticker: &mut Ticker) -> Outcome<Vec<Powers>> {
    all.compact_sort_by_key(|lead| exponents::length(lead));
    let masks = Masks::new(variables);
    let mut least: Vec<(u64, Powers)> = Vec::new();
    for lead in all {
        ticker.tick(least.len())?;
        let mask = masks.of(&lead);
        if !least.iter().any(|(bits, old)| bits & !mask == 0 && exponents::divides(old, &lead)) {
            least.push((mask, lead));
        }
    }
    Ok(least.into_iter().map(|(_, lead)| lead).collect())
}
