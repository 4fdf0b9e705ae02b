//! The engines of relator. They know no source text, no protocol and no I/O.
//!
//! Engines meet the rest of the program through the traits of [`structure`], and exchange the
//! plain values of [`element`]. Inside, each keeps a representation of its own.
//!
//! This crate is a part of `relator`, which has the stable API. Nothing here is stable.

mod automatic;
pub mod convergence;
pub mod derivation;
pub mod element;
mod fglm;
pub mod fixed_form;
pub mod free;
mod garside;
pub mod groups;
mod linear;
pub mod monoid;
pub mod nilpotent;
pub mod pbw;
pub mod polycyclic;
pub mod presentation;
pub mod redundancy;
mod resolution;
pub mod rewriting;
mod rings;
pub mod scalar;
pub mod sort;
pub mod structure;
mod termination;
#[cfg(test)]
mod testing;
pub mod word;
pub mod work;

pub use rings::constructions::middle_words;
pub use rings::map::{Goal, RingMap, Walked};
pub use rings::{centralizer, inverse::inverse, span::outside_span};
