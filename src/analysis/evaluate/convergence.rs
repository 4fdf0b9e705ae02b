//! Whether the written relations of a structure are convergent, and what follows if they are.

use super::{DeclaredAs, Instance};
use crate::algebra::convergence::{Confluence, Convergence, Termination};
use crate::algebra::element::Element;
use crate::algebra::rewriting::RuleCheck;
use crate::algebra::scalar::Coefficients;
use crate::algebra::structure::Size;
use crate::algebra::work::budget::{Budget, Outcome, Stop};
use crate::algebra::work::race::in_rounds;
use crate::algebra::work::tuning::termination::QUESTION_PACE;

impl Instance {
    pub fn convergence(&self, budget: &Budget) -> Outcome<Convergence> {
        self.rules()
            .map_or_else(|| self.fixed_form(budget).cloned(), |rules| rules.convergence(budget))
    }

    pub fn termination(&self, budget: &Budget) -> Outcome<&Termination> {
        match self.rules() {
            Some(rules) => rules.termination(budget),
            None => Ok(&self.fixed_form(budget)?.termination),
        }
    }

    /// Whether the rewriting rules terminate, if an earlier question has settled that.
    pub fn known_termination(&self) -> Option<&Termination> {
        self.rules()?.known_termination()
    }

    pub fn critical_pairs(&self, budget: &Budget) -> Outcome<&Confluence> {
        match self.rules() {
            Some(rules) => rules.critical_pairs(budget),
            None => Ok(&self.fixed_form(budget)?.confluence),
        }
    }

    /// `None` if no method settles it.
    pub fn is_convergent(&self, budget: &Budget) -> Outcome<Option<bool>> {
        match self.rules() {
            Some(rules) => rules.is_convergent(budget),
            None if matches!(self.declared_as, DeclaredAs::Uncollectable { .. }) => Ok(Some(false)),
            None => Ok(self.fixed_form(budget)?.verdict()),
        }
    }

    /// `None` if no method settles it.
    pub fn is_confluent(&self, budget: &Budget) -> Outcome<Option<bool>> {
        match self.rules() {
            Some(rules) => rules.is_confluent(budget),
            None => Ok(self.fixed_form(budget)?.verdict()),
        }
    }

    /// The number of elements, or the dimension.
    pub fn size(&self, budget: &Budget) -> Outcome<Size> {
        let by_engine = |turn: &Budget| self.invariant().structure().size(turn);
        self.with_rules(&by_engine, &|rules, turn| rules.size(turn), budget)
    }

    /// The two must have the same shape.
    pub fn equal(&self, left: &Element, right: &Element, budget: &Budget) -> Outcome<bool> {
        let by_engine = |turn: &Budget| self.equal_in_engine(left, right, turn);
        let (Element::Ring(u), Element::Ring(v)) = (left, right) else { return by_engine(budget) };
        self.with_rules(&by_engine, &|rules, turn| rules.equal(u, v, turn), budget)
    }

    /// For a question that does not depend on the ordering. Rules that go upward in it may be
    /// convergent all the same, where the engine's completion never ends. So the two take turns.
    fn with_rules<T>(
        &self,
        by_engine: &dyn Fn(&Budget) -> Outcome<T>,
        by_rules: &dyn Fn(&RuleCheck, &Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        let may_help = |rules: &&RuleCheck| {
            *self.field() != Coefficients::Integers && rules.has_upward_rule(budget) == Ok(true)
        };
        let Some(rules) = self.rules().filter(may_help) else { return by_engine(budget) };
        in_rounds(QUESTION_PACE, budget, |length| match by_rules(rules, &budget.slice(length)) {
            Ok(answer) => Ok(answer),
            Err(Stop::Time) => match by_engine(&budget.slice(length)) {
                Err(stop) if stop != Stop::Time => by_rules(rules, budget).or(Err(stop)),
                outcome => outcome,
            },
            Err(_) => by_engine(budget),
        })
    }
}
