//! Polycyclic presentations and nilpotent quotients of groups, however they are declared.

use std::sync::Arc;

use super::{DeclaredAs, Instance};
use crate::algebra::element::Monomial;
use crate::algebra::nilpotent::{Recognition, of_finite};
use crate::algebra::polycyclic::PcGroup;
use crate::algebra::structure::Size;
use crate::algebra::work::budget::{Budget, Cause, Outcome, Stop};

impl Instance {
    /// For groups only. A group that is given by values has its presentation computed first.
    pub fn recognition(&self, budget: &Budget) -> Outcome<&Arc<Recognition>> {
        if let Some(known) = self.recognition.get() {
            return Ok(known);
        }
        let presentation = match self.has_relations() {
            true => self.presentation(budget)?,
            false => self.group()?.presentation(budget)?,
        };
        Ok(self.recognition.get_or_init(|| Recognition::new(presentation.into())))
    }

    /// A `pcgroup` that is isomorphic to this group, and its generators as words here.
    pub fn polycyclic_form(&self, budget: &Budget) -> Outcome<(Arc<PcGroup>, Vec<Monomial>)> {
        let text = "the group is not polycyclic, so it has no polycyclic presentation";
        match self.find_polycyclic_form(budget)? {
            Some(found) => Ok(found),
            None if matches!(self.structure().size(budget), Ok(Size::Finite(_))) => Err(
                Stop::invalid("the group is not solvable, so it has no polycyclic presentation"),
            ),
            None => Err(Stop::invalid(text)),
        }
    }

    fn find_polycyclic_form(
        &self,
        budget: &Budget,
    ) -> Outcome<Option<(Arc<PcGroup>, Vec<Monomial>)>> {
        let group = self.monoid()?;
        match self.recognition.get() {
            _ if self.is_ascending() => Ok(None),
            Some(recognition) => recognition.polycyclic(&*group, budget),
            None if self.has_relations() => self.recognition(budget)?.polycyclic(&*group, budget),
            None if group.size(budget)? != Size::Infinite => of_finite(&*group, budget),
            None => {
                let form = self.group()?.polycyclic_form(budget)?;
                Ok(Some((form.collected.clone(), form.sequence.clone())))
            }
        }
    }

    pub fn hirsch(&self, budget: &Budget) -> Outcome<usize> {
        match self.polycyclic() {
            Ok(group) => group.hirsch(budget),
            Err(stop) if self.is_ascending() => Err(stop),
            Err(_) if self.structure().size(budget)? != Size::Infinite => Ok(0),
            Err(_) => self.polycyclic_form(budget)?.0.hirsch(budget),
        }
    }

    pub fn is_nilpotent(&self, budget: &Budget) -> Outcome<bool> {
        match self.polycyclic() {
            Ok(group) => group.is_nilpotent(budget),
            Err(_) if self.is_ascending() => Ok(false),
            Err(_) => self.recognition(budget)?.is_nilpotent(&*self.monoid()?, budget),
        }
    }

    /// Whether the relations are known without listing the group.
    pub fn has_relations(&self) -> bool {
        !self.is_derived()
            || self.recognition.get().is_some()
            || self.monoid().is_ok_and(|own| own.has_relations())
    }

    /// Whether this is a `pcgroup` that has been proved not to be polycyclic.
    fn is_ascending(&self) -> bool {
        matches!(&self.declared_as, DeclaredAs::Uncollectable { why, .. }
            if why.cause == Some(Cause::NotPolycyclic))
    }
}
