//! The critical pairs that are still to be reduced.
//!
//! The chain criterion holds in every PBW algebra. The product criterion holds only where the
//! caller vouches for it. Source: Gebauer and Möller, "On an installation of Buchberger's
//! algorithm" (1988).

use crate::pbw::exponents::{self, Power, Powers};
use crate::pbw::terms::{TermId, Terms};
use crate::sort::CompactSort;
use crate::work::budget::Outcome;

#[derive(Clone, Copy)]
pub struct Pair {
    pub members: [usize; 2],
    /// The least common multiple of their leading terms.
    pub lcm: TermId,
    pub sugar: u64,
    mask: u64,
    leads: [TermId; 2],
}

/// The leading term of a member, with what the criteria need to know of it.
#[derive(Clone, Copy)]
pub struct Head {
    pub member: usize,
    pub lead: TermId,
    /// By how much its sugar exceeds the degree of its leading term.
    pub surplus: u64,
    pub cost: usize,
}

#[derive(Default)]
pub struct Pairs {
    pending: Vec<Pair>,
    /// The members whose leading terms have no later divisor.
    heads: Vec<Head>,
}

/// A possible partner of a new member, with the factor that takes the new leading term to their
/// least common multiple.
struct Candidate {
    head: usize,
    factor: (usize, usize),
    mask: u64,
    length: u64,
    is_needed: bool,
}

impl Pairs {
    pub fn least_sugar(&self) -> Option<u64> {
        self.pending.iter().map(|pair| pair.sugar).min()
    }

    pub fn take(&mut self, sugar: u64) -> Vec<Pair> {
        self.pending.extract_if(.., |pair| pair.sugar <= sugar).collect()
    }

    /// Pairs a new member with the others, and returns those that it makes redundant.
    /// `commutes` says whether the product criterion holds between it and another member.
    pub fn insert(
        &mut self,
        new: Head,
        commutes: impl Fn(usize) -> bool,
        terms: &mut Terms,
    ) -> Outcome<Vec<usize>> {
        let pairs = self.new_pairs(new, commutes, terms)?;
        let mask = terms.mask(new.lead);
        self.pending.retain(|pair| mask & !pair.mask != 0 || !is_chained(pair, new.lead, terms));
        self.pending.extend(pairs);
        let redundant = self.heads.extract_if(.., |head| terms.divides(new.lead, head.lead));
        let redundant = redundant.map(|head| head.member).collect();
        self.heads.push(new);
        Ok(redundant)
    }

    /// The heads of the term's component, less most of those that the chain criterion strikes out:
    /// where one head exceeds the term by a single letter, no other head needs that letter.
    fn possible_partners(&self, term: TermId, terms: &Terms) -> Vec<usize> {
        let mut exponents = vec![0; terms.order().variables()];
        terms
            .powers(term)
            .iter()
            .for_each(|power| exponents[power.variable as usize] = power.exponent);
        let (mut letters, mut excesses) = (0, Vec::with_capacity(self.heads.len()));
        let bit = |variable: u32| 1u64.checked_shl(variable).unwrap_or(0);
        for (at, head) in self.heads.iter().enumerate() {
            if terms.component(head.lead) == terms.component(term) {
                let (mut length, mut variables) = (0u32, 0);
                for power in terms.powers(head.lead) {
                    let excess = power.exponent.saturating_sub(exponents[power.variable as usize]);
                    length = length.wrapping_add(excess);
                    variables |= if excess > 0 { bit(power.variable) } else { 0 };
                }
                letters |= if length == 1 { variables } else { 0 };
                excesses.push((at, if length == 1 { 0 } else { variables }));
            }
        }
        excesses
            .into_iter()
            .filter(|(_, variables)| variables & letters == 0)
            .map(|(at, _)| at)
            .collect()
    }

    fn new_pairs(
        &self,
        new: Head,
        commutes: impl Fn(usize) -> bool,
        terms: &mut Terms,
    ) -> Outcome<Vec<Pair>> {
        let (component, lead) =
            (terms.component(new.lead), Powers::from_slice(terms.powers(new.lead)));
        let mut factors: Vec<Power> = Vec::new();
        let mut candidates = Vec::new();
        for at in self.possible_partners(new.lead, terms) {
            let (head, start) = (self.heads[at], factors.len());
            factors.extend(exponents::excess(terms.powers(head.lead), &lead));
            let factor = &factors[start..];
            let is_coprime = factor == terms.powers(head.lead);
            candidates.push(Candidate {
                head: at,
                factor: (start, factors.len()),
                mask: terms.masks().of(factor),
                length: exponents::length(factor),
                is_needed: !(is_coprime && commutes(head.member)),
            });
        }
        let factor = |candidate: &Candidate| &factors[candidate.factor.0..candidate.factor.1];
        candidates.compact_sort_by_key(|candidate| {
            (
                candidate.length,
                factor(candidate),
                candidate.is_needed,
                self.heads[candidate.head].cost,
            )
        });
        candidates.dedup_by_key(|candidate| factor(candidate));
        let mut least: Vec<&Candidate> = Vec::new();
        for candidate in &candidates {
            let shorter = &least[..least.partition_point(|other| other.length < candidate.length)];
            let divides = |other: &&Candidate| {
                other.mask & !candidate.mask == 0
                    && exponents::divides(factor(other), factor(candidate))
            };
            if !shorter.iter().any(divides) {
                least.push(candidate);
            }
        }
        let pair = |candidate: &Candidate| {
            let old = self.heads[candidate.head];
            let lcm = terms.intern(component, &exponents::sum(&lead, factor(candidate)))?;
            Ok(Pair {
                members: [old.member, new.member],
                lcm,
                sugar: terms.degree(lcm).saturating_add(old.surplus.max(new.surplus)),
                mask: terms.mask(lcm),
                leads: [old.lead, new.lead],
            })
        };
        least.into_iter().filter(|candidate| candidate.is_needed).map(pair).collect()
    }
}

/// Whether the pair follows from the two smaller pairs of its members with a third term.
fn is_chained(pair: &Pair, third: TermId, terms: &Terms) -> bool {
    let beyond = |term| exponents::excess(terms.powers(term), terms.powers(third));
    terms.divides(third, pair.lcm)
        && pair.leads.iter().all(|&lead| !beyond(lead).eq(beyond(pair.lcm)))
}
