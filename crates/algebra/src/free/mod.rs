//! Algebras given by generators and relations, monoid rings, and their ideals.
//!
//! `f4` computes Gröbner bases. A `solver::Solver` lets it take turns with quicker ways to the
//! same basis, and a `quotient::Quotient` runs the solver as far as each question needs. Where
//! the basis may never end, it also takes `detours`.

mod algebra;
mod bounded;
mod detours;
mod eliminate;
mod f4;
mod graph;
mod ideal;
mod infinite;
mod integers;
mod modular;
mod modules;
mod monoid_ring;
mod of_matrices;
mod product;
mod quotient;
mod shortcut;
mod solver;
mod subalgebra;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::algebra::Algebra;
pub use self::detours::separating_matrices;
pub use self::graph::Graph;
pub(crate) use self::integers::{no_basis_of_words, without_denominators};
pub use self::integers::{not_finitely_generated, power_of_cyclic};
pub use self::modules::degrees;
use self::monoid_ring::MonoidRing;
pub use self::of_matrices::algebra_of_matrices;
use self::quotient::Quotient;
pub(crate) use self::shortcut::listed;
use self::solver::{Base, Problem};
pub use self::subalgebra::subalgebra;
use crate::element::Rule;
use crate::presentation::{Kind, Presentation};
use crate::scalar::Coefficients;
use crate::structure::{Monoid, Ring};
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome, Stop};

/// The free algebra modulo the relations.
pub fn algebra(presentation: Presentation) -> Outcome<Arc<dyn Ring>> {
    let field = presentation.field.clone();
    if !field.is_field() {
        let relations = presentation.relations.iter().map(|own| own.left.minus(&own.right, &field));
        return integers::algebra(presentation.ordering.clone(), None, relations.collect());
    }
    let base = Base::Relations(solver::relations_of(&presentation, &field).into());
    Ok(Algebra::of(Quotient::new(Problem::of_ring(field, presentation.ordering, base))))
}

/// The ring whose basis is the elements of a group or monoid.
pub fn monoid_ring(field: Coefficients, monoid: Arc<dyn Monoid>) -> Outcome<Arc<dyn Ring>> {
    if monoid.kind() == Kind::Semigroup {
        return Err(Stop::invalid(
            "a semigroup has no 1, so declare it as a monoid to get its ring",
        ));
    }
    if !field.is_field() {
        return integers::algebra(monoid.ordering().clone(), Some(monoid), Vec::new());
    }
    Ok(Arc::new(MonoidRing::new(field, monoid)))
}

/// The algebra with the reduced basis that `basis` computes. That is called again after a stop,
/// and never after it has succeeded.
pub fn from_basis(
    field: Coefficients,
    ordering: Ordering,
    basis: impl Fn(&Budget) -> Outcome<Vec<Rule>> + Send + Sync + 'static,
) -> Arc<dyn Ring> {
    Algebra::of(Quotient::from_basis(field, ordering, basis))
}
