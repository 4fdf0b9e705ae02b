//! The polynomials in the parameters that a computation took not to be 0.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use parking_lot::Mutex;

use super::Integer;
use super::dense::Base;
use super::multivariate::Sparse;
use crate::sort::CompactSort;

/// The polynomials are split by gcds only until the products of their sizes add up to this.
const SPLITTING_WORK: usize = 2_000_000;

/// The polynomials that a field has inverted, if it records them. All logs compare equal, so that
/// recording does not change the identity of a field.
#[derive(Clone, Debug, Default)]
pub struct Log(Option<Arc<Mutex<BTreeSet<Sparse>>>>);

impl PartialEq for Log {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Eq for Log {}

impl Hash for Log {
    fn hash<H: Hasher>(&self, _state: &mut H) {}
}

impl Log {
    pub fn started() -> Self {
        Self(Some(Arc::default()))
    }

    /// Logs an inversion. `inverted` gives the numerator and denominator, and is called only if the
    /// field records.
    pub fn record(&self, base: Base, inverted: &dyn Fn() -> [Sparse; 2]) {
        let Some(log) = &self.0 else { return };
        let mut log = log.lock();
        for part in inverted() {
            let dividing = part.lowest().into_iter().enumerate().filter(|(_, power)| *power > 0);
            log.extend(dividing.map(|(variable, _)| line(&part, variable, 0, base)));
            log.extend((part.len() > 1).then(|| part.primitive(base)));
        }
    }

    /// Distinct polynomials with the roots of those recorded, smallest first. They are squarefree
    /// and coprime as far as that is cheap.
    pub fn factors(&self, base: Base) -> Vec<Sparse> {
        let mut waiting: Vec<Sparse> = self.0.iter().flat_map(|log| log.lock().clone()).collect();
        waiting.compact_sort_by_key(|f| std::cmp::Reverse(size(f)));
        let mut factors = Vec::new();
        let mut work = 0;
        while let Some(f) = waiting.pop() {
            work += size(&f) * (size(&f) + factors.iter().map(Sparse::len).sum::<usize>());
            if work > SPLITTING_WORK || f.len() == 1 {
                factors.push(f);
            } else if let Some(parts) = evident_factors(base, &f) {
                waiting.extend(parts);
            } else {
                insert_coprime(base, f, &mut factors);
            }
        }
        factors.compact_sort_by_key(|f| {
            let degree = f.terms().map(|(powers, _)| powers.iter().sum::<i32>()).max();
            (degree, f.len(), std::cmp::Reverse(f.highest()), f.coefficients().to_vec(), f.clone())
        });
        factors.dedup();
        factors
    }
}

fn size(f: &Sparse) -> usize {
    let digits = f.coefficients().iter().map(Integer::bits).sum::<u64>() as usize / 32;
    (f.len() * f.variables()).max(f.largest_exponent()) + digits
}

/// One of the variables of `f`, plus a constant.
fn line(f: &Sparse, variable: usize, constant: i64, base: Base) -> Sparse {
    Sparse::in_variable(f.variables(), variable, &base.image(vec![constant.into(), Integer::ONE]))
}

/// Smaller polynomials with the same roots, if `f` has a factor that is repeated, lacks a variable,
/// or is `x - 1` or `x + 1`.
fn evident_factors(base: Base, f: &Sparse) -> Option<Vec<Sparse>> {
    if let Base::Residues(prime) = base
        && let Some(root) = f.deflated(prime.get())
    {
        return Some(vec![root]);
    }
    let occurring = f.highest().into_iter().enumerate().filter(|(_, degree)| *degree > 0);
    let mut others = occurring.flat_map(|(own, _)| {
        [line(f, own, -1, base), line(f, own, 1, base), f.derivative(own, base)]
    });
    others.find_map(|other| {
        let split = f.split(&other, base)?;
        let [rest, _] = split.rests;
        (rest.len() > 1).then(|| vec![split.common, rest])
    })
}

/// Adds a squarefree polynomial to coprime squarefree ones, and keeps them so.
fn insert_coprime(base: Base, mut f: Sparse, factors: &mut Vec<Sparse>) {
    for known in std::mem::take(factors) {
        match known.split(&f, base) {
            Some(split) => {
                let [rest_of_known, rest] = split.rests;
                factors.extend([split.common, rest_of_known]);
                f = rest;
            }
            None => factors.push(known),
        }
    }
    factors.push(f);
    factors.retain(|factor| factor.as_constant().is_none());
}
