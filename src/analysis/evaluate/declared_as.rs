//! The written relations of a structure, which `convergent`, hover and the exports are about.

use std::sync::Arc;

use crate::algebra::convergence::Convergence;
use crate::algebra::fixed_form::FixedForm;
use crate::algebra::pbw::Pbw;
use crate::algebra::polycyclic::PcGroup;
use crate::algebra::presentation::Presentation;
use crate::algebra::word::Ordering;
use crate::algebra::work::budget::{Budget, Cause, Explanation, Outcome, Stop};
use crate::analysis::Code;

#[derive(Clone)]
pub enum DeclaredAs {
    /// The presentation has the ordering that values use, which was stated or else searched.
    Rules {
        presentation: Arc<Presentation>,
        is_stated: bool,
    },
    Pbw(Arc<Pbw>),
    /// A `pbw` with a relation that goes upward. The engine for any algebra gives its values.
    Upward(Box<Explanation>),
    Polycyclic(Arc<PcGroup>),
    /// A `pcgroup` with a conjugation that cannot be undone. The engine for any group gives its
    /// values.
    Uncollectable {
        group: Arc<PcGroup>,
        why: Box<Explanation>,
        /// Whether a word with two normal forms was found before that.
        has_clashes: bool,
    },
    /// The structure is given by values, or derived from another.
    Nothing,
}

impl DeclaredAs {
    /// The relations of a `pbw` or `pcgroup`.
    pub fn fixed_form(&self) -> Option<Arc<dyn FixedForm>> {
        match self {
            Self::Pbw(algebra) => Some(algebra.clone()),
            Self::Polycyclic(group) | Self::Uncollectable { group, .. } => Some(group.clone()),
            Self::Rules { .. } | Self::Upward(_) | Self::Nothing => None,
        }
    }

    /// The group of a `pcgroup` whose words can be collected.
    pub fn collected(&self) -> Option<&Arc<PcGroup>> {
        if let Self::Polycyclic(group) = self { Some(group) } else { None }
    }

    /// The algebra of a `pbw` whose relations all go down.
    pub fn pbw(&self) -> Option<&Arc<Pbw>> {
        if let Self::Pbw(algebra) = self { Some(algebra) } else { None }
    }

    /// The error in relations whose convergence cannot even be checked.
    pub fn fault(&self) -> Option<(Code, &Explanation)> {
        match self {
            Self::Upward(why) => Some((Code::NotDecreasing, why)),
            Self::Uncollectable { why, has_clashes: false, .. } => Some((Code::Inconsistent, why)),
            _ => None,
        }
    }

    /// Checks the relations of a `pbw` or `pcgroup` for convergence.
    pub(super) fn convergence(&self, budget: &Budget) -> Outcome<Convergence> {
        if let Some((_, why)) = self.fault() {
            return Err(Stop::Undecided(Box::new(why.clone())));
        }
        let text = "`convergent` and its halves are about written relations, and this structure has none of its own";
        self.fixed_form().ok_or_else(|| Stop::invalid(text))?.convergence(budget)
    }

    pub(super) fn polycyclic(&self) -> Outcome<Arc<PcGroup>> {
        match self {
            Self::Polycyclic(group) => Ok(group.clone()),
            Self::Uncollectable { why, .. } if why.cause != Some(Cause::NotPolycyclic) => {
                Err(Stop::undecided(
                    "no polycyclic presentation was found in which words can be collected",
                ))
            }
            _ => Err(Stop::invalid("this needs a `pcgroup` that is polycyclic")),
        }
    }

    /// What still holds of the written relations when the structure is given another ordering.
    pub(super) fn reordered(&self, ordering: &Ordering) -> Self {
        match self {
            Self::Rules { presentation, .. } => {
                let ordering = ordering.clone();
                let presentation = Arc::new(Presentation { ordering, ..(**presentation).clone() });
                Self::Rules { presentation, is_stated: true }
            }
            Self::Pbw(_) => self.clone(),
            Self::Upward(_) | Self::Polycyclic(_) | Self::Uncollectable { .. } | Self::Nothing => {
                Self::Nothing
            }
        }
    }
}
