//! Gröbner bases of left modules over a PBW algebra, computed on demand.

mod accumulator;
mod brackets;
mod completion;
mod integers;
mod pairs;
mod reducer;
mod sums;

use std::sync::Arc;

use parking_lot::MutexGuard;

use self::completion::PbwCompletion;
use self::integers::IntegerSums;
use self::sums::{FieldSums, ResidueSums};
use super::exponents::Powers;
use super::order::TermOrder;
use super::relations::Relations;
use super::vector::{Entry, Vector};
use crate::scalar::{Coefficients, Scalar};
use crate::structure::{Listing, Partial};
use crate::work::budget::{Budget, Guarded, Outcome};

pub struct Problem {
    pub relations: Arc<Relations>,
    pub order: TermOrder,
    pub closure: CompletionGoal,
    pub generators: Vec<Vector>,
}

/// What a completion is to compute from its generators.
///
/// Tags are the components from `tags` on, which the ordering must put below the others. They
/// record each member as a combination of the generators, and form no pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionGoal {
    Left,
    TwoSided,
    /// The generators are known to be a left basis.
    Basis,
    /// Syzygies: the remainders that lie wholly in the tags are kept, and generate all such
    /// elements (Schreyer's theorem).
    Kernel {
        tags: u32,
    },
    /// Lifts: the remainders that lie wholly in the tags are dropped.
    Tracked {
        tags: u32,
    },
}

impl CompletionGoal {
    pub fn is_tag(self, component: u32) -> bool {
        matches!(self, Self::Kernel { tags } | Self::Tracked { tags } if component >= tags)
    }

    /// Renumbers the components of a vector that lies in the tags, so that the first tag is 0.
    pub fn untagged(self, mut vector: Vector) -> Vector {
        if let Self::Kernel { tags } | Self::Tracked { tags } = self {
            vector.iter_mut().for_each(|entry| entry.component -= tags);
        }
        vector
    }

    fn keeps(self, component: u32) -> bool {
        !matches!(self, Self::Tracked { tags } if component >= tags)
    }

    fn forms_pairs(self, component: u32) -> bool {
        self != Self::Basis && !self.is_tag(component)
    }
}

/// The leading term of a member.
#[derive(Clone, Debug)]
pub struct Lead {
    member: usize,
    pub component: u32,
    pub powers: Powers,
    pub degree: u64,
}

/// A completion, whatever its arithmetic.
trait Engine: Send {
    /// The least sugar of the work left, or `None` if the members are a basis.
    fn pending_sugar(&self) -> Option<u64>;

    /// Finishes one round.
    fn advance(&mut self, budget: &Budget) -> Outcome<()>;

    /// The component of the leading term of the remainder.
    fn remaining_component(&mut self, vector: &[Entry], budget: &Budget) -> Outcome<Option<u32>>;

    fn remainder(&mut self, vector: &[Entry], budget: &Budget) -> Outcome<Vector>;

    /// The leading terms of the members, smallest first.
    fn leads(&self) -> Vec<Lead>;

    /// The member with this number, made monic.
    fn member(&self, member: usize) -> Vector;
}

pub struct Groebner {
    engine: Guarded<Box<dyn Engine>>,
    closure: CompletionGoal,
    /// The grading, if the relations and the generators are homogeneous.
    grading: Option<TermOrder>,
    /// The coefficients, recording the polynomials in the parameter that the completion divides by.
    field: Coefficients,
}

/// A reduced basis, or all of it up to a degree.
pub struct Basis {
    source: Arc<Groebner>,
    pub leads: Vec<Lead>,
}

impl Groebner {
    pub fn new(problem: Problem) -> Self {
        let Problem { relations, order, closure, generators } = &problem;
        let degrees_agree = |vector: &Vector| {
            vector.windows(2).all(|pair| order.degree(&pair[0].word) == order.degree(&pair[1].word))
        };
        let is_homogeneous =
            relations.is_homogeneous(order) && generators.iter().all(degrees_agree);
        let (closure, grading) = (*closure, is_homogeneous.then(|| order.clone()));
        let field = relations.field.recording();
        let engine: Box<dyn Engine> = match field.as_prime() {
            None if field.is_rationals() => {
                Box::new(PbwCompletion::new(problem, IntegerSums::default()))
            }
            Some(prime) => Box::new(PbwCompletion::new(problem, ResidueSums::new(prime))),
            None => Box::new(PbwCompletion::new(problem, FieldSums::new(field.clone()))),
        };
        Self { engine: Guarded::new(engine), closure, grading, field }
    }

    pub fn closure(&self) -> CompletionGoal {
        self.closure
    }

    pub fn is_homogeneous(&self) -> bool {
        self.grading.is_some()
    }

    pub fn basis(self: &Arc<Self>, degree: Option<u64>, budget: &Budget) -> Outcome<Basis> {
        let mut leads = self.complete(degree, budget)?.leads();
        leads.retain(|lead| degree.is_none_or(|degree| lead.degree <= degree));
        Ok(Basis { source: Arc::clone(self), leads })
    }

    /// The members up to a degree, once all tasks up to that sugar degree are done.
    pub fn bounded(self: &Arc<Self>, degree: u64, budget: &Budget) -> Outcome<Basis> {
        let mut engine = self.engine.lock(budget)?;
        while engine.pending_sugar().is_some_and(|sugar| sugar <= degree) {
            engine.advance(budget)?;
        }
        let mut leads = engine.leads();
        leads.retain(|lead| lead.degree <= degree);
        Ok(Basis { source: Arc::clone(self), leads })
    }

    /// The members so far whose leading terms are wanted.
    pub fn partial<T: 'static>(
        self: &Arc<Self>,
        is_wanted: impl Fn(&Lead) -> bool,
        decode: impl Fn(Vector) -> T + Send + Sync + 'static,
        budget: &Budget,
    ) -> Outcome<Partial<T>> {
        let mut leads = self.engine.lock(budget)?.leads();
        leads.retain(is_wanted);
        Ok(Partial(self.listing(leads, decode)))
    }

    /// The remainder by the members so far.
    pub fn reduce(&self, vector: &[Entry], budget: &Budget) -> Outcome<Vector> {
        self.engine.lock(budget)?.remainder(vector, budget)
    }

    pub fn normal_form(&self, vector: &[Entry], budget: &Budget) -> Outcome<Vector> {
        self.complete(self.degree(vector), budget)?.remainder(vector, budget)
    }

    /// Whether the vector reduces to 0, or to tags. It stops as soon as it does.
    pub fn contains(&self, vector: &[Entry], budget: &Budget) -> Outcome<bool> {
        let (mut engine, degree) = (self.engine.lock(budget)?, self.degree(vector));
        loop {
            let remaining = engine.remaining_component(vector, budget)?;
            if remaining.is_none_or(|component| self.closure.is_tag(component)) {
                return Ok(true);
            } else if self.is_complete(&**engine, degree) {
                return Ok(false);
            }
            engine.advance(budget)?;
        }
    }

    pub fn assumed_nonzero(&self) -> Vec<Scalar> {
        self.field.recorded()
    }

    /// Up to which degree a homogeneous basis is needed to reduce the vector.
    fn degree(&self, vector: &[Entry]) -> Option<u64> {
        let grading = self.grading.as_ref()?;
        Some(vector.iter().map(|entry| grading.degree(&entry.word)).max().unwrap_or(0))
    }

    fn is_complete(&self, engine: &dyn Engine, degree: Option<u64>) -> bool {
        let bound = degree.filter(|_| self.grading.is_some());
        engine.pending_sugar().is_none_or(|sugar| bound.is_some_and(|bound| sugar > bound))
    }

    fn complete(
        &self,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<MutexGuard<'_, Box<dyn Engine>>> {
        let mut engine = self.engine.lock(budget)?;
        while !self.is_complete(&**engine, degree) {
            engine.advance(budget)?;
        }
        Ok(engine)
    }

    fn listing<T: 'static>(
        self: &Arc<Self>,
        leads: Vec<Lead>,
        decode: impl Fn(Vector) -> T + Send + Sync + 'static,
    ) -> Listing<T> {
        let source = Arc::clone(self);
        Listing::new(leads.len().into(), move |count| {
            let engine = source.engine.lock(&Budget::default()).expect("this budget never ends");
            leads.iter().take(count).map(|lead| decode(engine.member(lead.member))).collect()
        })
    }
}

impl Basis {
    pub fn vectors(&self, budget: &Budget) -> Outcome<Vec<Vector>> {
        let engine = self.source.engine.lock(budget)?;
        self.leads.iter().map(|lead| budget.check().map(|()| engine.member(lead.member))).collect()
    }

    pub fn listing<T: 'static>(
        self,
        decode: impl Fn(Vector) -> T + Send + Sync + 'static,
    ) -> Listing<T> {
        self.source.listing(self.leads, decode)
    }
}
