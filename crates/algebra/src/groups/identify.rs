//! The name of a group: a named group or a product of such, proved by an isomorphism.
//!
//! The size of the derived subgroup and the abelianization are known for each named group, and
//! multiply in a direct product. That leaves few candidates, and fixes the abelian factor of each.

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::named::prime_factors;
use super::{Group, Named, direct_product, free_product};
use crate::sort::CompactSort;
use crate::structure::Size;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Entrant, first_answer};
use crate::work::tuning::groups::PACE;

/// The largest parameter of a factor, and the most strands of a braid group, that are tried.
const MOST_PARAMETER: u64 = 100_000;
const MOST_STRANDS: u64 = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Name {
    Named(Named),
    Direct(Vec<Named>),
    Free(Vec<Named>),
}

impl Name {
    fn product(kind: fn(Vec<Named>) -> Self, factors: Vec<Named>) -> Self {
        match factors[..] {
            [] => Self::Named(Named::Cyclic(1)),
            [only] => Self::Named(only),
            _ => kind(factors),
        }
    }

    pub fn group(&self, budget: &Budget) -> Outcome<Arc<Group>> {
        let groups = |names: &[Named]| {
            names.iter().map(|own| own.group(budget)).collect::<Outcome<Vec<_>>>()
        };
        match self {
            Self::Named(name) => name.group(budget),
            Self::Direct(names) => direct_product(&groups(names)?, budget),
            Self::Free(names) => free_product(&groups(names)?, budget),
        }
    }
}

/// A named group that is not abelian.
struct Factor {
    name: Named,
    /// The size of its derived subgroup.
    derived: BigUint,
    /// The prime powers that make up its abelianization.
    abelian: Vec<u64>,
}

impl Group {
    pub fn identify(self: &Arc<Self>, budget: &Budget) -> Outcome<Name> {
        let if_abelian = |turn: &Budget| {
            self.is_abelian(turn)?.then_some(()).ok_or_else(no_name)?;
            let orders = self.small_invariants(turn)?;
            Ok(Name::product(Name::Direct, orders.into_iter().map(Named::Cyclic).collect()))
        };
        let if_finite = |turn: &Budget| self.identify_finite(turn);
        let if_infinite = |turn: &Budget| match self.size(turn)? {
            Size::Infinite => self.identify_infinite(turn),
            Size::Finite(_) => Err(no_name()),
        };
        let methods: [Entrant<_>; 3] = [
            (Method::Abelianization, &if_abelian),
            (Method::Enumeration, &if_finite),
            (Method::InverseMap, &if_infinite),
        ];
        first_answer(PACE, &methods, budget)
    }

    fn small_invariants(&self, budget: &Budget) -> Outcome<Vec<u64>> {
        let small =
            |order: &BigUint| order.to_u64().filter(|own| own >> 62 == 0).ok_or_else(no_name);
        self.abelian_invariants(budget)?.iter().map(small).collect()
    }

    fn identify_finite(self: &Arc<Self>, budget: &Budget) -> Outcome<Name> {
        let (size, orders) = (self.finite_size(budget)?, self.small_invariants(budget)?);
        let derived = &size / orders.iter().copied().product::<BigUint>();
        if derived.is_one() || orders.iter().any(|order| order >> 40 != 0) {
            return Err(no_name());
        }
        let (abelian, factors) = (
            orders.into_iter().flat_map(prime_powers).collect::<Vec<_>>(),
            factors(&derived, budget)?,
        );
        // Products of many factors are far more numerous, so they come last.
        for count in 1..derived.bits() as usize {
            let mut names = Vec::new();
            products(&factors, count, (&derived, &abelian), &mut Vec::new(), &mut names, budget)?;
            names.compact_sort_by_key(Vec::len);
            for name in names.into_iter().map(|own| Name::product(Name::Direct, own)) {
                if self.is_isomorphic(&name.group(budget)?, budget)? {
                    return Ok(name);
                }
            }
        }
        Err(no_name())
    }

    fn identify_infinite(self: &Arc<Self>, budget: &Budget) -> Outcome<Name> {
        if self.is_abelian(budget)? {
            return Err(no_name());
        }
        let simplified = self.simplified(budget)?;
        let mut orders = Some(vec![0u64; simplified.kept.len()]);
        for relator in &simplified.relators {
            match (relator.runs().next().filter(|_| relator.runs().len() == 1), &mut orders) {
                (Some(run), Some(orders)) => {
                    orders[run.generator] = orders[run.generator].gcd(&(run.length() as u64))
                }
                _ => orders = None,
            }
        }
        if let Some(mut orders) = orders {
            orders.sort_unstable();
            let rank = orders.iter().filter(|&&order| order == 0).count();
            let free =
                [Named::Cyclic(0), Named::Free(rank as u64)].into_iter().take(rank).next_back();
            let cyclic = orders.into_iter().filter(|&order| order > 1).map(Named::Cyclic);
            return Ok(Name::product(Name::Free, cyclic.chain(free).collect()));
        }
        let orders = self.small_invariants(budget)?;
        let with_abelian = |factor, rest: &[u64]| {
            Name::product(
                Name::Direct,
                std::iter::once(factor).chain(rest.iter().copied().map(Named::Cyclic)).collect(),
            )
        };
        let rank = orders.iter().filter(|&&order| order == 0).count();
        let braids = (3..=MOST_STRANDS)
            .filter(|_| rank > 0)
            .map(|own| with_abelian(Named::Braid(own), &orders[..orders.len() - 1]));
        let free = (2..=rank)
            .map(|own| with_abelian(Named::Free(own as u64), &orders[..orders.len() - own]));
        let cyclic = Name::product(Name::Free, orders.iter().copied().map(Named::Cyclic).collect());
        let names: Vec<Name> = braids.chain(free).chain([cyclic]).collect();
        let groups = names.iter().map(|name| name.group(budget)).collect::<Outcome<Vec<_>>>()?;
        let test = |place: usize| {
            let (name, group) = (&names[place], &groups[place]);
            move |turn: &Budget| {
                self.is_isomorphic(group, turn)?.then(|| name.clone()).ok_or_else(no_name)
            }
        };
        let tests: Vec<_> = (0..names.len()).map(test).collect();
        let methods: Vec<Entrant<Name>> =
            tests.iter().map(|test| (Method::InverseMap, test as _)).collect();
        first_answer(PACE, &methods, budget)
    }
}

fn no_name() -> Stop {
    Stop::undecided(
        "no named group, and no direct product of such, was found to be isomorphic to it",
    )
}

fn prime_powers(number: u64) -> Vec<u64> {
    prime_factors(number)
        .chunk_by(|one, other| one == other)
        .map(|own| own.iter().product())
        .collect()
}

/// The named groups whose derived subgroups have sizes that divide this one. Of two names for one
/// group, the more usual comes first.
fn factors(multiple: &BigUint, budget: &Budget) -> Outcome<Vec<Factor>> {
    let mut factors = Vec::new();
    let mut offer = |name, derived: BigUint, abelian: &[u64]| {
        let fits = multiple.is_multiple_of(&derived);
        factors.extend(fits.then(|| Factor { name, derived, abelian: abelian.to_vec() }));
        fits
    };
    let mut half = BigUint::from(3u32);
    for n in 3.. {
        budget.check()?;
        match n {
            3 => {}
            4 => _ = offer(Named::Alternating(n), 4u32.into(), &[3]),
            _ => _ = offer(Named::Alternating(n), half.clone(), &[]),
        }
        if !offer(Named::Symmetric(n), half.clone(), &[2]) && n > 3 {
            break;
        }
        half *= n + 1;
    }
    let most = multiple.to_u64().map_or(MOST_PARAMETER, |own| own.min(MOST_PARAMETER));
    for n in (2..=most).filter(|&n| (multiple % n).bits() == 0) {
        offer(Named::Dihedral(2 * n), n.into(), &[2, 2]);
        if n % 2 == 1 && n > 3 {
            offer(Named::Dihedral(n), n.into(), &[2]);
        }
        offer(Named::Dicyclic(n), n.into(), if n % 2 == 0 { &[2, 2] } else { &[4] });
        if n == 2 {
            offer(Named::SpecialLinear(2, 3), 8u32.into(), &[3]);
        }
        for dimension in (2..).take_while(|_| prime_powers(n).len() == 1) {
            budget.check()?;
            let power = |exponent| BigUint::from(n).pow(exponent);
            let special = (2..=dimension)
                .map(|own| (power(own) - 1u32) * power(own - 1))
                .product::<BigUint>();
            let (dimension, center) = (u64::from(dimension), u64::from(dimension).gcd(&(n - 1)));
            if &special / center > *multiple {
                break;
            } else if dimension > 2 || n > 3 {
                offer(Named::ProjectiveSpecialLinear(dimension, n), &special / center, &[]);
                if center > 1 {
                    offer(Named::SpecialLinear(dimension, n), special.clone(), &[]);
                }
            }
            if center > 1 {
                offer(Named::GeneralLinear(dimension, n), special, &prime_powers(n - 1));
            }
        }
    }
    Ok(factors)
}

/// Adds the products with these invariants and so many factors, that start with `chosen`.
fn products(
    factors: &[Factor],
    count: usize,
    (derived, abelian): (&BigUint, &[u64]),
    chosen: &mut Vec<Named>,
    found: &mut Vec<Vec<Named>>,
    budget: &Budget,
) -> Outcome<()> {
    budget.check()?;
    if derived.is_one() != (chosen.len() == count) {
        return Ok(());
    } else if derived.is_one() {
        let (mut powers, mut orders) = (abelian.to_vec(), Vec::<u64>::new());
        powers.sort_unstable();
        for power in powers.into_iter().rev() {
            match orders.iter_mut().find(|order| order.gcd(&power) == 1) {
                Some(order) => *order *= power,
                None => orders.push(power),
            }
        }
        found.push(
            orders.into_iter().rev().map(Named::Cyclic).chain(chosen.iter().copied()).collect(),
        );
        return Ok(());
    }
    for (place, factor) in
        factors.iter().enumerate().filter(|(_, own)| derived.is_multiple_of(&own.derived))
    {
        let mut rest = abelian.to_vec();
        let mut take = |power| rest.iter().position(|own| own == power).map(|at| rest.remove(at));
        if factor.abelian.iter().all(|power| take(power).is_some()) {
            chosen.push(factor.name);
            let left = derived / &factor.derived;
            products(&factors[place..], count, (&left, &rest), chosen, found, budget)?;
            chosen.pop();
        }
    }
    Ok(())
}
