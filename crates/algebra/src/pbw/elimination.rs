//! The part of a module without some generators and components.
//!
//! Under an ordering that puts every unwanted term above the others, the members of a basis that
//! are free of them generate that part. Source: Levandovskyy, "Non-commutative computer algebra for
//! polynomial algebras" (2005), chapter 2.

use super::bases::Target;
use super::groebner::{CompletionGoal, Lead};
use super::module::{Module, Question};
use super::vector::Vector;
use crate::element::Element;
use crate::structure::ModuleOrder;
use crate::work::budget::{Budget, Outcome};

impl Module {
    /// The reduced basis of the part without these generators and components, less the members that
    /// are 0 in the ring.
    pub fn part_without(
        &self,
        generators: &[usize],
        components: &[usize],
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        let (unwanted, upper) =
            (marks(self.frame.generators, generators), marks(self.rank, components));
        let target = Target { order: ModuleOrder::TermOverPosition, unwanted, upper };
        let restricted = self.memo.get(Question::Restriction(target.clone()), || {
            let (pbw, members) = (&self.ring.pbw, self.wanted_members(&target, budget)?);
            let order =
                pbw.order.clone().for_modules(self.target(ModuleOrder::PositionOverTerm).order);
            // In one component they are a basis for this order too.
            let closure = if self.rank <= 1 { CompletionGoal::Basis } else { CompletionGoal::Left };
            Ok(pbw.problem(self.frame.action, order, closure, members))
        })?;
        let mut basis = Vec::new();
        for member in restricted.basis(None, budget)?.vectors(budget)? {
            if !self.normal_vector(&member, budget)?.is_empty() {
                basis.push(self.frame.decode(member, self.shape));
            }
        }
        Ok(basis)
    }

    fn wanted_members(&self, target: &Target, budget: &Budget) -> Outcome<Vec<Vector>> {
        let is_wanted = |lead: &Lead| {
            target.upper.get(lead.component as usize) != Some(&true)
                && !self.has_unwanted(target, &lead.powers)
        };
        let mut basis = self.groebner(target, budget)?.basis(None, budget)?;
        basis.leads.retain(is_wanted);
        basis.vectors(budget)
    }
}

/// Whether each of `count` numbers is marked; empty if none is.
fn marks(count: u32, marked: &[usize]) -> Vec<bool> {
    let mut marks = Vec::new();
    for &at in marked.iter().filter(|&&at| at < count as usize) {
        marks.resize(count as usize, false);
        marks[at] = true;
    }
    marks
}
