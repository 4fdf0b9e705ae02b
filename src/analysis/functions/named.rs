//! The named groups.

use std::sync::Arc;

use super::Function;
use super::groups::GROUP_OR_SUBGROUP;
use super::types::{NEW_GROUP, Takes, Types, one};
use crate::algebra::groups::{Group, Named, direct_product, free_product};
use crate::algebra::work::budget::{Budget, Outcome};
use crate::analysis::evaluate::{Call, Evaluated, Instance, Value};

/// Twice this still fits an `isize`, as an exponent must.
const MAX_PARAMETER: usize = isize::MAX as usize / 2;

const OF_A_NUMBER: Types = Types::Plain(&[one("n", Takes::Number)], NEW_GROUP);
const LINEAR: Types = Types::Plain(&[one("n", Takes::Number), one("q", Takes::Number)], NEW_GROUP);
const PRODUCT: Types =
    Types::Plain(&[one("G", GROUP_OR_SUBGROUP).optional().repeated()], NEW_GROUP);

macro_rules! named {
    ($name:literal, $types:ident, $summary:literal, $make:expr) => {
        Function {
            name: $name,
            types: $types,
            is_literal: false,
            summary: $summary,
            evaluate: |call| named(call, $name, $make),
        }
    };
}

pub const FUNCTIONS: &[Function] = &[
    named!("cyclic", OF_A_NUMBER, "The cyclic group of order `n`, which is infinite for 0.", |n| {
        Named::Cyclic(n[0])
    }),
    named!(
        "dihedral",
        OF_A_NUMBER,
        "The dihedral group of order `2 n`: a rotation, then a reflection.",
        |n| Named::Dihedral(n[0])
    ),
    named!(
        "dicyclic",
        OF_A_NUMBER,
        "The dicyclic group of order `4 n`. For 2 it is the quaternion group.",
        |n| Named::Dicyclic(n[0])
    ),
    named!(
        "symmetric",
        OF_A_NUMBER,
        "The symmetric group on `n` points: `(1,2)`, then `(1,…,n)`.",
        |n| Named::Symmetric(n[0])
    ),
    named!("alternating", OF_A_NUMBER, "The alternating group on `n` points.", |n| {
        Named::Alternating(n[0])
    }),
    named!(
        "GL",
        LINEAR,
        "The invertible `n` by `n` matrices over the field with `q` elements.",
        |n| Named::GeneralLinear(n[0], n[1])
    ),
    named!("SL", LINEAR, "Those of determinant 1.", |n| Named::SpecialLinear(n[0], n[1])),
    named!("PSL", LINEAR, "`SL(n, q)` modulo its center.", |n| Named::ProjectiveSpecialLinear(
        n[0], n[1]
    )),
    named!("free", OF_A_NUMBER, "The free group of rank `n`.", |n| Named::Free(n[0])),
    named!("braid", OF_A_NUMBER, "The braid group on `n` strands, on Artin's generators.", |n| {
        Named::Braid(n[0])
    }),
    Function {
        name: "direct_product",
        types: PRODUCT,
        is_literal: false,
        summary: "The direct product, on the generators of one factor after another.",
        evaluate: |call| product(call, "direct_product", direct_product),
    },
    Function {
        name: "free_product",
        types: PRODUCT,
        is_literal: false,
        summary: "The free product, on the generators of one factor after another.",
        evaluate: |call| product(call, "free_product", free_product),
    },
];

fn named(call: &Call, function: &'static str, name: fn(&[u64]) -> Named) -> Evaluated<Value> {
    let number = |place| call.natural(place, MAX_PARAMETER).map(|number| number as u64);
    let numbers = (0..call.arguments.len()).map(number).collect::<Evaluated<Vec<_>>>()?;
    call.made(function, &numbers, || Ok(Instance::of_group(name(&numbers).group(call.budget)?)))
}

type Product = fn(&[Arc<Group>], &Budget) -> Outcome<Arc<Group>>;

fn product(call: &Call, function: &'static str, multiply: Product) -> Evaluated<Value> {
    let factors = (0..call.arguments.len()).map(|place| call.own_group(place));
    let factors = factors.collect::<Evaluated<Vec<_>>>()?;
    let serials: Vec<_> = factors.iter().map(|factor| factor.serial).collect();
    call.made(function, &serials, || {
        let groups = factors.iter().map(|factor| factor.group().cloned());
        Ok(Instance::of_group(multiply(&groups.collect::<Outcome<Vec<_>>>()?, call.budget)?))
    })
}
