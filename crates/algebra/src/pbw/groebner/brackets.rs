//! The brackets `[x, g]` of variables with members, and the pairs that they make needless.
//!
//! If `f` and `g` have coprime leading terms, their pair reduces to `[f, g]`. So it is needless
//! wherever that bracket is known to be a sum of smaller multiples of members:
//!
//! - The variables of `f` commute with those of `g`.
//! - The ideal is two-sided, and the brackets of all members with all variables are reduced.
//! - `f` is `x + c`, a bracket never raises the length, and all `[x, g]` are reduced. By the Jacobi
//!   identity that last holds for `[x, y]` once it does for `x` and `y`, so only generators of the
//!   Lie algebra of such variables need brackets.
//!
//! Source of the first remark: Levandovskyy and Schönemann, "Plural" (2003).

use std::collections::BTreeSet;

use super::CompletionGoal;
use crate::pbw::exponents::Power;
use crate::pbw::order::TermOrder;
use crate::pbw::relations::{Pair, Relations};
use crate::pbw::terms::{TermId, Terms};

pub struct Brackets {
    is_ideal: bool,
    is_two_sided: bool,
    /// Whether the third criterion above, for members `x + c`, applies.
    uses_scalars: bool,
    /// The variables `x` that have a member `x + c`.
    scalars: BTreeSet<u32>,
    /// The variables among `scalars` whose brackets must be reduced: generators of their Lie
    /// algebra.
    acting: BTreeSet<u32>,
    /// The variables that each member uses.
    supports: Vec<Support>,
}

struct Support {
    /// The variables used, folded into 64 bits.
    used: u64,
    /// The variables that fail to commute with one that is used, folded likewise.
    clashing: u64,
    is_scalar: bool,
}

/// The brackets that must be reduced because of a new member.
pub struct Plan {
    /// Its brackets with these variables.
    pub variables: Vec<u32>,
    /// The brackets of these earlier members with a variable that has just joined `acting`.
    pub earlier: Vec<(usize, u32)>,
}

impl Brackets {
    pub fn new(
        relations: &Relations,
        order: &TermOrder,
        closure: CompletionGoal,
        is_ideal: bool,
    ) -> Self {
        let weighs_one = |variable| order.degree(&[Power::letter(variable)]) == 1;
        let by_length = order.is_graded() && (0..relations.variables()).all(weighs_one);
        let is_left_ideal = is_ideal && closure == CompletionGoal::Left;
        Self {
            is_ideal,
            is_two_sided: closure == CompletionGoal::TwoSided,
            uses_scalars: is_left_ideal && by_length && relations.is_almost_commutative(order),
            scalars: BTreeSet::new(),
            acting: BTreeSet::new(),
            supports: Vec::new(),
        }
    }

    /// Takes note of the next member.
    pub fn insert(&mut self, row: &[TermId], terms: &Terms, relations: &Relations) -> Plan {
        let mut is_used = vec![false; relations.variables() as usize];
        for power in row.iter().flat_map(|&term| terms.powers(term)) {
            is_used[power.variable as usize] = true;
        }
        let used = || (0..relations.variables()).filter(|&variable| is_used[variable as usize]);
        let mut clashing: Vec<u32> =
            used().flat_map(|used| relations.neighbours(used)).copied().collect();
        clashing.sort_unstable();
        clashing.dedup();
        let scalar = scalar_variable(row, terms).filter(|_| self.uses_scalars);
        let add = |set: u64, variable: u32| set | 1 << (variable % 64);
        self.supports.push(Support {
            used: used().fold(0, add),
            clashing: clashing.iter().copied().fold(0, add),
            is_scalar: scalar.is_some(),
        });
        clashing.retain(|variable| self.is_two_sided || self.acting.contains(variable));
        let acting = scalar.filter(|&variable| !self.is_generated(variable, relations));
        self.scalars.extend(scalar);
        self.acting.extend(acting);
        let clash = |variable: u32| {
            let members = self.supports.iter().enumerate().take(self.supports.len() - 1);
            members
                .filter(move |(_, old)| old.clashing & add(0, variable) != 0)
                .map(move |(member, _)| (member, variable))
        };
        Plan { variables: clashing, earlier: acting.into_iter().flat_map(clash).collect() }
    }

    /// Whether the pair of two members is needless if their leading terms are coprime.
    pub fn settle(&self, first: usize, second: usize) -> bool {
        let (first, second) = (&self.supports[first], &self.supports[second]);
        let by_brackets = self.is_two_sided || first.is_scalar || second.is_scalar;
        self.is_ideal && (by_brackets || first.clashing & second.used == 0)
    }

    /// Whether the variable is central, or the bracket of two variables of `scalars` gives it
    /// modulo the others.
    fn is_generated(&self, variable: u32, relations: &Relations) -> bool {
        let is_scalar = |other: &u32| self.scalars.contains(other);
        let yields = |pair: Pair| {
            let tail = relations.swap(pair).into_iter().flat_map(|swap| &swap.tail);
            let letters = tail.flat_map(|(word, _)| word).map(|power| power.variable);
            letters.filter(|letter| !is_scalar(letter)).eq([variable])
        };
        let pairs = |&x: &u32| {
            relations.neighbours(x).iter().filter(|y| is_scalar(y)).map(move |&y| Pair::of(x, y))
        };
        relations.neighbours(variable).is_empty() || self.scalars.iter().flat_map(pairs).any(yields)
    }
}

/// The `x` of a row `x + c`.
fn scalar_variable(row: &[TermId], terms: &Terms) -> Option<u32> {
    let &[Power { variable, exponent: 1 }] = terms.powers(row[0]) else { return None };
    row[1..].iter().all(|&term| terms.powers(term).is_empty()).then_some(variable)
}
