//! The named groups, and direct and free products.

use std::sync::Arc;

use super::words::{commutator, expect_few, letters, shifted, spelled};
use super::{Group, polycyclic};
use crate::element::Monomial;
use crate::monoid::concrete::permutation::{Map, identity};
use crate::structure::Size;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::limits::grouped;

/// A named group acts on at most so many points.
const MOST_POINTS: u64 = 1_000_000;

/// The parameters of a linear group are the dimension and the order of the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    Cyclic(u64),
    Dihedral(u64),
    Dicyclic(u64),
    Symmetric(u64),
    Alternating(u64),
    GeneralLinear(u64, u64),
    SpecialLinear(u64, u64),
    ProjectiveSpecialLinear(u64, u64),
    Free(u64),
    Braid(u64),
}

impl Named {
    pub fn group(self, budget: &Budget) -> Outcome<Arc<Group>> {
        let power = |generator, exponent: u64| Monomial::power_of(generator, exponent as i64);
        let inverted = || spelled([3, 0, 2, 0]);
        match self {
            Self::Cyclic(order) => Group::presented(1, &[power(0, order)]),
            Self::Free(rank) => Group::presented(rank as usize, &[]),
            Self::Dihedral(0) | Self::Dicyclic(0) | Self::Braid(0) => {
                Err(Stop::invalid("this group needs a number from 1 on"))
            }
            Self::Dihedral(n) => {
                Group::presented(2, &[power(0, n), power(1, 2), spelled([0, 2, 0, 2])])
            }
            Self::Dicyclic(n) => Group::presented(
                2,
                &[power(0, 2 * n), power(0, n).times(&power(1, 2).inverse()), inverted()],
            ),
            Self::Braid(strands) => braid(strands as usize - 1, budget),
            Self::Symmetric(..=1) | Self::Alternating(..=2) => Group::presented(0, &[]),
            Self::Symmetric(n) => Group::of_maps(vec![cycle(0..2, n)?, cycle(0..n, n)?]),
            Self::Alternating(n) => Group::of_maps(vec![cycle(0..3, n)?, cycle(1 - n % 2..n, n)?]),
            Self::GeneralLinear(n, q)
            | Self::SpecialLinear(n, q)
            | Self::ProjectiveSpecialLinear(n, q) => self.linear(n as usize, q, budget),
        }
    }

    /// A linear group, acting on the nonzero vectors or on the lines. The transvections along one
    /// axis and a cyclic shift of the axes generate the special linear group.
    fn linear(self, dimension: usize, size: u64, budget: &Budget) -> Outcome<Arc<Group>> {
        if dimension == 0 {
            return Err(Stop::invalid("a matrix needs at least one row"));
        }
        let vectors = size.checked_pow(dimension.min(64) as u32).unwrap_or(u64::MAX);
        expect_few_points(vectors)?;
        let field = Field::new(size, budget)?;
        let is_projective = matches!(self, Self::ProjectiveSpecialLinear(..));
        let digits =
            |number: u64| (0..dimension as u32).map(|own| number / size.pow(own) % size).collect();
        let last = |vector: &[u64]| vector.iter().rfind(|&&entry| entry != 0).copied().unwrap_or(1);
        let mut points: Vec<Vec<u64>> = (1..vectors).map(digits).collect();
        points.retain(|vector| !is_projective || last(vector) == 1);
        let on_points = |act: &dyn Fn(&mut [u64])| {
            let image = |point: &Vec<u64>| {
                let mut vector = point.clone();
                act(&mut vector);
                let scale = if is_projective { field.inverse(last(&vector)) } else { 1 };
                vector.iter_mut().for_each(|entry| *entry = field.multiply(*entry, scale));
                points.partition_point(|own| own.iter().rev().lt(vector.iter().rev())) as u32
            };
            budget.check().map(|()| points.iter().map(image).collect::<Map>())
        };
        let mut maps = Vec::new();
        if dimension > 1 {
            for &factor in &field.powers[..field.degree] {
                maps.push(on_points(&|own| {
                    own[1] = field.add(own[1], field.multiply(factor, own[0]))
                })?);
            }
            let sign = if dimension.is_multiple_of(2) { field.prime - 1 } else { 1 };
            maps.push(on_points(&|own| {
                own.rotate_right(1);
                own[0] = field.multiply(own[0], sign);
            })?);
        }
        if matches!(self, Self::GeneralLinear(..)) && size > 2 {
            maps.push(on_points(&|own| own[0] = field.multiply(own[0], field.powers[1]))?);
        }
        Group::of_maps(maps)
    }
}

fn expect_few_points(points: u64) -> Outcome<()> {
    let refusal = || {
        Stop::too_large(format!(
            "the group would act on more than {} points",
            grouped(MOST_POINTS as usize)
        ))
    };
    (points <= MOST_POINTS).then_some(()).ok_or_else(refusal)
}

fn cycle(points: std::ops::Range<u64>, degree: u64) -> Outcome<Map> {
    expect_few_points(degree)?;
    let mut map = identity(degree as usize);
    map[points.start as usize..points.end as usize].rotate_left(1);
    Ok(map)
}

fn braid(generators: usize, budget: &Budget) -> Outcome<Arc<Group>> {
    expect_few(generators)?;
    let mut relators = Vec::new();
    for a in (0..2 * generators as u32).step_by(2) {
        budget.check()?;
        for b in (a + 2..2 * generators as u32).step_by(2) {
            relators.push(if b == a + 2 {
                spelled([a, b, a, b + 1, a + 1, b + 1])
            } else {
                spelled([a, b, a + 1, b + 1])
            });
        }
    }
    Group::presented(generators, &relators)
}

/// With repetitions, in increasing order.
pub fn prime_factors(mut number: u64) -> Vec<u64> {
    let (mut factors, mut divisor) = (Vec::new(), 2);
    while divisor <= number / divisor {
        while number.is_multiple_of(divisor) {
            factors.push(divisor);
            number /= divisor;
        }
        divisor += 1;
    }
    factors.extend((number > 1).then_some(number));
    factors
}

/// A small finite field. An element is a polynomial, whose coefficients are the digits of a number.
struct Field {
    prime: u64,
    degree: usize,
    /// The powers of a primitive element.
    powers: Vec<u64>,
    logarithms: Vec<usize>,
}

impl Field {
    fn new(size: u64, budget: &Budget) -> Outcome<Self> {
        let factors = prime_factors(size);
        let Some(&prime) = factors.first().filter(|&first| Some(first) == factors.last()) else {
            return Err(Stop::invalid("the size of a finite field is a power of a prime"));
        };
        let mut field = Self {
            prime,
            degree: factors.len(),
            powers: Vec::new(),
            logarithms: vec![0; size as usize],
        };
        // Tries each value of `x^degree`, until the powers of `x` are all elements but 0.
        for reduced in (1..size).filter(|own| own % prime != 0) {
            budget.check()?;
            let next = |&own: &u64| {
                Some(field.combined(own * prime % size, own * prime / size, reduced))
                    .filter(|&next| next != 1)
            };
            field.powers = std::iter::successors(Some(1), next).collect();
            if field.powers.len() as u64 == size - 1 {
                break;
            }
        }
        field
            .powers
            .iter()
            .enumerate()
            .for_each(|(place, &own)| field.logarithms[own as usize] = place);
        Ok(field)
    }

    /// `first + factor second`, for a factor in the prime field.
    fn combined(&self, first: u64, factor: u64, second: u64) -> u64 {
        let digit = |weight: u64| {
            (first / weight + factor * (second / weight % self.prime)) % self.prime * weight
        };
        (0..self.degree as u32).map(|place| digit(self.prime.pow(place))).sum()
    }

    fn add(&self, first: u64, second: u64) -> u64 {
        self.combined(first, 1, second)
    }

    fn multiply(&self, first: u64, second: u64) -> u64 {
        let sum = self.logarithms[first as usize] + self.logarithms[second as usize];
        if first == 0 || second == 0 { 0 } else { self.powers[sum % self.powers.len()] }
    }

    fn inverse(&self, unit: u64) -> u64 {
        self.powers[(self.powers.len() - self.logarithms[unit as usize]) % self.powers.len()]
    }
}

/// Its generators are those of the factors, one factor after another.
pub fn free_product(factors: &[Arc<Group>], budget: &Budget) -> Outcome<Arc<Group>> {
    let (generators, relators) = side_by_side(factors, budget)?;
    Group::presented(generators, &relators)
}

pub fn direct_product(factors: &[Arc<Group>], budget: &Budget) -> Outcome<Arc<Group>> {
    if let Some(groups) = factors
        .iter()
        .map(|own| own.declared.as_deref().filter(|own| !own.is_reversed()))
        .collect::<Option<Vec<_>>>()
    {
        return polycyclic::product(&groups, budget).map(polycyclic::as_group);
    } else if factors.iter().any(|own| !own.monoid.has_relations())
        && !factors
            .iter()
            .map(|own| own.size(budget))
            .collect::<Outcome<Vec<_>>>()?
            .contains(&Size::Infinite)
    {
        let actions =
            factors.iter().map(|own| own.permutations(budget)).collect::<Outcome<Vec<_>>>()?;
        let (degree, mut offset, mut maps) =
            (actions.iter().map(|own| own.degree).sum(), 0, Vec::new());
        for action in actions {
            for own in &action.generators {
                budget.check()?;
                let mut map = identity(degree);
                map[offset..]
                    .iter_mut()
                    .zip(own)
                    .for_each(|(image, own)| *image = own + offset as u32);
                maps.push(map);
            }
            offset += action.degree;
        }
        return Group::of_maps(maps);
    }
    let (generators, mut relators) = side_by_side(factors, budget)?;
    let (all, mut start) = (letters(generators), 0);
    for factor in factors {
        let (own, later) = all[start..].split_at(factor.generators());
        for first in own {
            budget.check()?;
            relators.extend(later.iter().map(|second| commutator(first, second)));
        }
        start += own.len();
    }
    Group::presented(generators, &relators)
}

fn side_by_side(factors: &[Arc<Group>], budget: &Budget) -> Outcome<(usize, Vec<Monomial>)> {
    let (mut generators, mut relators) = (0, Vec::new());
    for factor in factors {
        relators
            .extend(factor.relators(budget)?.iter().map(|own| shifted(own, generators as isize)));
        generators += factor.generators();
    }
    expect_few(generators).map(|()| (generators, relators))
}
