//! Which completion of a module answers which question.
//!
//! Sides here are those of the table, so they are swapped in a reversed group. Where multiples
//! from the right do not respect commutative prefixes, a right module is worked with as the left
//! module that `g -> g^-1` takes it to.

use std::sync::Arc;

use parking_lot::Mutex;

use super::completion::GroupRingCompletion;
use super::module::Module;
use super::reduction::Multiples;
use super::vector::{Arithmetic, Cofactor, GroupRingTerm, Vector};
use crate::element::Polynomial;
use crate::polycyclic::collected::Collected;
use crate::scalar::squaring::power;
use crate::scalar::{Integer, Scalar};
use crate::structure::{ModuleOrder, OneSide, Side};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};

/// Modulo a two-sided ideal, a power whose exponent has more bits is found by squaring.
const SMALL_EXPONENT_BITS: u64 = 10;

/// One way to complete a module.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Plan {
    pub multiples: Multiples,
    pub order: ModuleOrder,
    /// Whether it works on the image under `g -> g^-1`.
    pub is_starred: bool,
    /// Whether it keeps each vector in terms of the generators.
    pub is_traced: bool,
}

impl Plan {
    pub fn new(hand: OneSide, order: ModuleOrder) -> Self {
        Self { multiples: Multiples::From(hand), order, is_starred: false, is_traced: false }
    }

    /// Applies `g -> g^-1` if the plan works on that image. Applied twice, it gives the vector
    /// back.
    fn turn(self, vector: Vector, arithmetic: &Arithmetic) -> Outcome<Vector> {
        if self.is_starred { arithmetic.starred(&vector) } else { Ok(vector) }
    }
}

type Slot = Arc<Guarded<Option<GroupRingCompletion>>>;

/// The completions of one module that have been asked for.
#[derive(Default)]
pub struct Completions(Mutex<Vec<(Plan, Slot)>>);

impl Completions {
    /// The members found so far by the first completion that is neither starred nor traced.
    pub fn members(&self, budget: &Budget) -> Outcome<Vec<Vector>> {
        let is_plain = |(plan, _): &&(Plan, Slot)| !plan.is_starred && !plan.is_traced;
        let slot = self.0.lock().iter().find(is_plain).map(|(_, slot)| slot.clone());
        Ok(slot
            .unwrap_or_default()
            .lock(budget)?
            .iter()
            .flat_map(GroupRingCompletion::members)
            .cloned()
            .collect())
    }

    fn slot(&self, plan: Plan) -> Slot {
        let mut slots = self.0.lock();
        if let Some((_, slot)) = slots.iter().find(|(known, _)| *known == plan) {
            return slot.clone();
        }
        let slot = Slot::default();
        slots.push((plan, slot.clone()));
        slot
    }
}

impl Module {
    fn hand(&self) -> OneSide {
        if self.side == Side::Both || self.side == self.ring.good_side() {
            OneSide::Left
        } else {
            OneSide::Right
        }
    }

    /// The plan for questions that do not depend on the ordering.
    pub fn working_plan(&self, order: ModuleOrder, budget: &Budget) -> Outcome<Plan> {
        if self.hand() == OneSide::Left || self.ring.group.table(budget)?.is_unipotent() {
            return Ok(Plan::new(self.hand(), order));
        }
        Ok(Plan { is_starred: true, ..Plan::new(OneSide::Left, order) })
    }

    /// The plan for normal forms and bases.
    pub fn ordered_plan(&self, order: ModuleOrder, budget: &Budget) -> Outcome<Plan> {
        let plan = self.working_plan(order, budget)?;
        if !plan.is_starred {
            return Ok(plan);
        }
        if self.ring.group.table(budget)?.hirsch() == 0 {
            return Ok(Plan { multiples: Multiples::Scalar, is_starred: false, ..plan });
        }
        let (side, remedy) = match self.side {
            Side::Left => ("left", "without `ordering reversed`"),
            _ => ("right", "with `ordering reversed`"),
        };
        Err(Stop::invalid(format!(
            "in this presentation {side} multiples do not respect commutative prefixes, so a {side} \
             ideal or module need not have a finite basis or normal forms; membership, equality \
             and `dim` work, and the same group {remedy} has bases on this side"
        )))
    }

    pub fn with<T>(
        &self,
        plan: Plan,
        budget: &Budget,
        work: impl FnOnce(&mut GroupRingCompletion, &Arithmetic) -> Outcome<T>,
    ) -> Outcome<T> {
        let slot = self.completions.slot(plan);
        let arithmetic = Arithmetic { field: &self.field, ..self.ring.arithmetic(budget)? };
        match &mut *slot.lock(budget)? {
            Some(completion) => work(completion, &arithmetic),
            none => work(none.insert(self.start(plan, &arithmetic)?), &arithmetic),
        }
    }

    fn start(&self, plan: Plan, arithmetic: &Arithmetic) -> Outcome<GroupRingCompletion> {
        let budget = arithmetic.collector.budget;
        let mut generators = Vec::new();
        for (generator, row) in self.rows(budget)?.iter().enumerate() {
            let mut vector = plan.turn(self.ring.read(row, plan.order, arithmetic)?, arithmetic)?;
            let cofactor = Cofactor { generator, left: Collected::ONE, right: Collected::ONE };
            vector.trace.extend(plan.is_traced.then_some((cofactor, Scalar::ONE)));
            generators.push(vector);
        }
        let relations =
            self.ring.modulus.as_ref().map(|ideal| ideal.generators_from(self.hand(), budget));
        for relation in relations.transpose()?.into_iter().flatten() {
            let relation = plan.turn(relation, arithmetic)?;
            generators.extend((0..self.rank()).map(|component| {
                let placed = |(term, coefficient): &(GroupRingTerm, Scalar)| {
                    (
                        GroupRingTerm::new(component, term.word.clone(), plan.order),
                        coefficient.clone(),
                    )
                };
                Vector { terms: relation.terms.iter().map(placed).collect(), trace: Vec::new() }
            }));
        }
        let is_closed_right = self.side == Side::Both || plan.multiples == Multiples::Scalar;
        Ok(GroupRingCompletion::new(generators, plan.multiples, is_closed_right))
    }

    pub fn completed(&self, plan: Plan, budget: &Budget) -> Outcome<Vec<Vector>> {
        self.with(plan, budget, |completion, arithmetic| {
            let basis = completion.complete(arithmetic)?.elements();
            basis.into_iter().map(|vector| plan.turn(vector, arithmetic)).collect()
        })
    }

    pub fn reduced(&self, row: &[Polynomial], plan: Plan, budget: &Budget) -> Outcome<Vector> {
        self.with(plan, budget, |completion, arithmetic| {
            let vector = plan.turn(self.ring.read(row, plan.order, arithmetic)?, arithmetic)?;
            let is_small =
                vector.terms.iter().all(|(term, _)| term.word.bits() <= SMALL_EXPONENT_BITS);
            if is_small || plan.is_traced {
                return completion.decide(vector, arithmetic);
            }
            let basis = completion.complete(arithmetic)?;
            let reduce = |vector| basis.normal_form(vector, arithmetic);
            let is_two_sided = self.side == Side::Both || arithmetic.collector.table.is_abelian();
            if !is_two_sided || self.rank() != 1 {
                return reduce(vector);
            }
            let terms = vector.terms.iter().map(|term| by_squaring(term, &reduce, arithmetic));
            let terms =
                terms.collect::<Outcome<Vec<_>>>()?.into_iter().flat_map(|power| power.terms);
            reduce(arithmetic.sum(terms.collect())?)
        })
    }
}

/// Reduces a term with large exponents modulo a two-sided ideal, by repeated squaring.
fn by_squaring(
    (term, coefficient): &(GroupRingTerm, Scalar),
    reduce: &impl Fn(Vector) -> Outcome<Vector>,
    arithmetic: &Arithmetic,
) -> Outcome<Vector> {
    let single = |word, coefficient| arithmetic.sum(vec![(term.with_word(word), coefficient)]);
    let mut product = single(Collected::ONE, coefficient.clone())?;
    for (generator, exponent) in term.word.syllables() {
        let sign = Integer::from(if exponent.is_negative() { -1i64 } else { 1 });
        let base = single(Collected::new([(*generator, sign)]), Scalar::ONE)?;
        let (_, count) = exponent.to_big().into_parts();
        let times = |f: &Vector, g: &Vector| reduce(arithmetic.multiply(f, g)?);
        if let Some(power) = power(&base, &count, times)? {
            product = times(&product, &power)?;
        }
    }
    Ok(product)
}
