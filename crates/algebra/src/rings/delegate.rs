//! A ring that has the normal words of another structure passes the questions about them on.

use num_bigint::BigUint;

use crate::element::{Monomial, Rule, Size};
use crate::presentation::Presentation;
use crate::scalar::PowerSeries;
use crate::structure::{Listing, OneSide, Partial, Structure};
use crate::word::Ordering;
use crate::work::budget::{Budget, Outcome};

/// Whatever implements this is a [`Structure`], with the answers of its delegate.
pub trait Delegating: Send + Sync {
    /// A structure with the same generators, ordering and reduced basis.
    fn delegate(&self) -> &dyn Structure;

    /// The answer to [`Structure::size`].
    fn own_size(&self, budget: &Budget) -> Outcome<Size> {
        self.delegate().size(budget)
    }

    /// The answer to [`Structure::growth`].
    fn own_growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        self.delegate().growth(length, budget)
    }

    /// The answer to [`Structure::basis`].
    fn own_basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Listing<Rule>> {
        self.delegate().basis(degree, budget)
    }

    /// The answer to [`Structure::presentation`].
    fn own_presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        self.delegate().presentation(budget)
    }
}

impl<T: Delegating> Structure for T {
    fn ordering(&self) -> &Ordering {
        self.delegate().ordering()
    }

    fn size(&self, budget: &Budget) -> Outcome<Size> {
        self.own_size(budget)
    }

    fn growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        self.own_growth(length, budget)
    }

    fn series(&self, budget: &Budget) -> Outcome<PowerSeries> {
        self.delegate().series(budget)
    }

    fn words(&self, budget: &Budget) -> Outcome<Listing<Monomial>> {
        self.delegate().words(budget)
    }

    fn basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Listing<Rule>> {
        self.own_basis(degree, budget)
    }

    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Rule>> {
        self.delegate().partial_basis(budget)
    }

    fn border(&self, side: OneSide, budget: &Budget) -> Outcome<Listing<Rule>> {
        self.delegate().border(side, budget)
    }

    fn presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        self.own_presentation(budget)
    }
}
