//! The algebra that some matrices generate. Its basis comes from FGLM.

use std::sync::Arc;

use super::algebra::Algebra;
use super::quotient::Quotient;
use crate::fglm::{Conversion, Entries};
use crate::scalar::{Coefficients, Scalar};
use crate::structure::Ring;
use crate::word::Ordering;
use crate::work::budget::{Budget, Guarded, Outcome};

/// The algebra that square matrices of one size generate.
pub fn algebra_of_matrices(
    field: Coefficients,
    matrices: Vec<Vec<Vec<Scalar>>>,
    ordering: Ordering,
) -> Outcome<Arc<dyn Ring>> {
    let entries = Box::new(Entries::new(&matrices, &ordering));
    let conversion = Conversion::of_words(&field, entries, ordering.clone());
    let (recording, conversion) = (conversion.recording().clone(), Guarded::new(conversion));
    let basis = move |budget: &Budget| conversion.lock(budget)?.run(budget);
    Ok(Algebra::assuming(recording, Quotient::from_basis(field, ordering, basis)))
}
