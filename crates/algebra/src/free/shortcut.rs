//! Ways to a reduced basis that may be quicker than F4 from the relations.

use std::sync::Arc;
use std::time::Duration;

use num_traits::ToPrimitive;

use super::algebra::Algebra;
use super::quotient::Quotient;
use crate::element::{Polynomial, Rule};
use crate::fglm::Conversion;
use crate::presentation::{Kind, Presentation, Relation};
use crate::scalar::Coefficients;
use crate::structure::{Listing, Size, Structure};
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::resume::started;
use crate::work::tuning::FULL;
use crate::work::tuning::free::LAST_RESORT_DELAY;
use crate::{linear, monoid};

type Method = dyn FnMut(&Budget) -> Outcome<Start> + Send;

/// A resumable method.
pub struct Shortcut {
    method: Box<Method>,
    found: Option<Start>,
    /// How long F4 runs before the shortcut gets its first turn.
    pub delay: Duration,
    pub share: u32,
}

/// The result of a shortcut, from which F4 starts again.
#[derive(Clone)]
pub struct Start {
    /// A reduced basis of a two-sided ideal.
    pub basis: Vec<Rule>,
    /// Generators to use in the place of the given ones. If there are any, no other shortcut is
    /// tried.
    pub generators: Option<Arc<[Polynomial]>>,
}

impl Shortcut {
    /// The method is not called again once it has succeeded.
    pub fn new(method: impl FnMut(&Budget) -> Outcome<Start> + Send + 'static) -> Self {
        Self { method: Box::new(method), found: None, delay: Duration::ZERO, share: FULL }
    }

    /// For a method that is slower than F4 on easy input.
    pub fn as_last_resort(method: impl FnMut(&Budget) -> Outcome<Start> + Send + 'static) -> Self {
        Self { delay: LAST_RESORT_DELAY, ..Self::new(method) }
    }

    pub fn with_share(self, share: u32) -> Self {
        Self { share, ..self }
    }

    /// The method gives the whole basis.
    pub fn by(mut method: impl FnMut(&Budget) -> Outcome<Vec<Rule>> + Send + 'static) -> Self {
        Self::new(move |budget| Ok(Start { basis: method(budget)?, generators: Some([].into()) }))
    }

    /// A shortcut that asks the group, monoid or algebra that the ideal lies in for its basis.
    pub fn from_base(base: Arc<dyn Structure>) -> Self {
        Self::new(move |budget| {
            Ok(Start { basis: listed(&base.basis(None, budget)?, budget)?, generators: None })
        })
    }

    /// FGLM, if the source turns out to have finite dimension.
    pub fn by_conversion(source: Arc<Quotient>, ordering: Ordering) -> Self {
        let mut conversion = None;
        Self::by(move |budget| {
            if conversion.is_none() {
                source.require_finite(budget)?;
            }
            let start = || Conversion::new(Algebra::of(source.clone()), ordering.clone());
            conversion.get_or_insert_with(start).run(budget)
        })
    }

    /// Relations that equate words present a monoid, whose rules are the basis. They may come from
    /// coset enumeration, which is of no help where every relation keeps the length.
    pub fn through_monoid(
        field: &Coefficients,
        ordering: &Ordering,
        relations: &[Polynomial],
    ) -> Option<Self> {
        let equation = |relation: &Polynomial| match relation.terms() {
            [(u, a), (v, b)] if field.add(a, b).is_zero() => {
                Some(Relation::of_words(u.clone(), v.clone()))
            }
            _ => None,
        };
        let relations: Vec<_> = relations.iter().map(equation).collect::<Option<_>>()?;
        if relations.iter().filter_map(Relation::words).all(|(u, v)| u.length() == v.length()) {
            return None;
        }
        let (kind, field, ordering) = (Kind::Monoid, Coefficients::Rationals, ordering.clone());
        Some(Self::from_base(
            monoid::presented(Presentation { kind, field, ordering, relations }).ok()?,
        ))
    }

    pub fn run(&mut self, budget: &Budget) -> Outcome<&Start> {
        Ok(started(&mut self.found, || (self.method)(budget))?)
    }
}

/// All of a finite listing.
pub fn listed<T>(listing: &Listing<T>, budget: &Budget) -> Outcome<Vec<T>> {
    let count = match listing.count() {
        Size::Finite(count) => count.to_usize(),
        Size::Infinite => None,
    };
    let count = count.ok_or_else(|| Stop::undecided("the basis is infinite"))?;
    linear::reserve(count.saturating_mul(4 * size_of::<T>()), budget)?;
    Ok(listing.first(count))
}
