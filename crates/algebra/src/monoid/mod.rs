//! Groups, monoids and semigroups: by relations in `presented`, by values in `concrete`.
//!
//! The methods for a question run in turn, and the first proof wins. Every answer is canonical, so
//! it does not matter which method gave it.

mod complete_system;
pub(crate) mod concrete;
mod conjugacy;
mod image;
mod infinite;
mod members;
mod ordered_basis;
mod powers;
mod presented;
#[cfg(test)]
mod tests;

pub use concrete::permutation::cycles_by_least_point;
pub use concrete::{from_values, generated_in};
pub use presented::{Separation, Witness, presented, presented_with, witness};

pub(crate) use image::substituted;
pub use image::{Image, PolycyclicImages};
pub(crate) use presented::artin_group;
pub(crate) use presented::{all_actions, free_basis, some_actions};

use crate::word::free_words;
