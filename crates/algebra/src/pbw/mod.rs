//! PBW algebras: those whose ordered words `x1^a1 … xn^an` are a basis.
//!
//! Right modules are left modules over the opposite algebra, and modules of tensors are left
//! modules over the enveloping algebra, so one completion for left modules answers everything.

mod bases;
mod betti;
mod bounded;
mod conjugator;
mod criterion;
mod degeneracy;
mod elimination;
mod exponents;
mod fglm;
mod fixed_form;
mod groebner;
mod homogenization;
mod memo;
mod module;
mod multiplier;
mod normal_terms;
mod order;
mod product;
mod quotient;
mod relations;
mod ring;
mod shape;
mod staircase;
mod syzygies;
mod terms;
#[cfg(test)]
mod tests;
mod vector;
mod weights;

use std::sync::{Arc, OnceLock};

use self::groebner::{CompletionGoal, Problem};
use self::multiplier::Multiplier;
use self::order::TermOrder;
use self::quotient::Quotient;
use self::relations::Relations;
use self::shape::Places;
use self::vector::{Action, Frame, Vector};
use super::convergence::CriticalPair;
use super::element::Rule;
use super::presentation::{Presentation, Relation};
use super::structure::{Listing, Ring};
use super::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};

/// Relations of the right shape, with an ordering that is admissible for them.
pub struct Pbw {
    /// The presentation as written, but with the admissible ordering.
    presentation: Presentation,
    places: Places,
    order: TermOrder,
    relations: Arc<Relations>,
    opposite: OnceLock<Arc<Relations>>,
    envelope: OnceLock<Arc<Relations>>,
    multiplier: Guarded<Multiplier>,
    check: Guarded<degeneracy::Check>,
}

impl Pbw {
    pub fn new(
        presentation: &Presentation,
        ordering_is_stated: bool,
        budget: &Budget,
    ) -> Outcome<Arc<Self>> {
        let (relations, places) = shape::read(presentation, ordering_is_stated, budget)?;
        let mut presentation = presentation.clone();
        if let Some(pair) = relations.upward(&TermOrder::new(&presentation.ordering)) {
            let place = places.get(&pair).copied();
            if ordering_is_stated {
                return Err(shape::upward(pair, place));
            }
            let found = weights::admissible_ordering(&relations, budget)?;
            presentation.ordering = found.ok_or_else(|| shape::unorderable(pair, place))?;
        }
        Ok(Self::assemble(presentation, Arc::new(relations), places))
    }

    /// The relations with the implied ones, even if the ordering stated does not suit them.
    pub fn written_out(presentation: &Presentation, budget: &Budget) -> Outcome<Presentation> {
        let (relations, places) = shape::read(presentation, true, budget)?;
        Self::assemble(presentation.clone(), Arc::new(relations), places).full_presentation(budget)
    }

    /// The first few words `z y x` that have two normal forms.
    pub fn degeneracies(&self, budget: &Budget) -> Outcome<Vec<CriticalPair>> {
        self.check.lock(budget)?.run(self, budget)
    }

    /// The rules of the pairs that have no relation, and so commute. There can be millions.
    pub fn implied_rules(self: &Arc<Self>) -> Listing<Rule> {
        let (this, generators) = (Arc::clone(self), self.relations.variables() as usize);
        let count = generators * generators.saturating_sub(1) / 2 - self.places.len();
        Listing::new(count.into(), move |count| this.unwritten().take(count).collect())
    }

    /// The algebra presented, if its ordered words are a basis.
    pub(crate) fn unless_degenerate(
        self: Arc<Self>,
        budget: &Budget,
    ) -> Outcome<Option<Arc<dyn Ring>>> {
        Ok(self.degeneracies(budget)?.is_empty().then(|| Quotient::whole(self) as _))
    }

    fn assemble(
        presentation: Presentation,
        relations: Arc<Relations>,
        places: Places,
    ) -> Arc<Self> {
        let order = TermOrder::new(&presentation.ordering);
        Arc::new(Self {
            multiplier: Guarded::new(Multiplier::new(Arc::clone(&relations), order.clone())),
            presentation,
            places,
            order,
            relations,
            opposite: OnceLock::new(),
            envelope: OnceLock::new(),
            check: Guarded::default(),
        })
    }

    fn reordered(&self, ordering: Ordering) -> Outcome<Arc<Self>> {
        if ordering.levels().is_some() {
            return Err(Stop::invalid("a PBW algebra takes no levels"));
        }
        if let Some(pair) = self.relations.upward(&TermOrder::new(&ordering)) {
            return Err(shape::upward(pair, None));
        }
        let presentation = Presentation { ordering, ..self.presentation.clone() };
        Ok(Self::assemble(presentation, Arc::clone(&self.relations), self.places.clone()))
    }

    fn unwritten(&self) -> impl Iterator<Item = Rule> {
        let pairs = self.relations.pairs().filter(|pair| !self.places.contains_key(pair));
        pairs.map(|pair| self.relations.rule(pair))
    }

    pub(crate) fn full_presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        let mut presentation = self.presentation.clone();
        let mut ticker = budget.ticker();
        for Rule { lead, tail } in self.unwritten() {
            ticker.tick(50)?;
            presentation.relations.push(Relation {
                left: lead.into(),
                right: tail,
                is_rule: false,
            });
        }
        Ok(presentation)
    }

    /// An admissible ordering by degree.
    fn graded_order(&self, budget: &Budget) -> Outcome<TermOrder> {
        let letters = self.presentation.ordering.letters().to_vec();
        let shortlex = TermOrder::new(&Ordering::new(OrderingKind::Shortlex, letters));
        if self.order.is_graded() {
            Ok(self.order.clone())
        } else if self.relations.upward(&shortlex).is_none() {
            Ok(shortlex)
        } else {
            Ok(self.order.clone().graded_by(&weights::filtering(&self.relations, budget)?))
        }
    }

    fn frame(&self, action: Action) -> Frame {
        Frame { action, generators: self.relations.variables() }
    }

    /// A completion problem over the algebra that acts. `order` is given for the algebra itself.
    fn problem(
        &self,
        action: Action,
        order: TermOrder,
        closure: CompletionGoal,
        generators: Vec<Vector>,
    ) -> Problem {
        let relations = match action {
            Action::Plain => &self.relations,
            Action::Opposite => self.opposite.get_or_init(|| Arc::new(self.relations.opposite())),
            Action::Envelope => self.envelope.get_or_init(|| Arc::new(self.relations.envelope())),
        };
        Problem {
            relations: Arc::clone(relations),
            order: order.acting(action),
            closure,
            generators,
        }
    }
}
