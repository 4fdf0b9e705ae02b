//! Checks that rules are convergent as written, for words and for polynomials alike.
//!
//! Rules terminate if they all decrease in one admissible well-ordering, and where none is found
//! the provers of `termination/` take over. Rules that terminate are confluent exactly if their
//! critical pairs resolve.
//!
//! Sources: Book and Otto, "String-Rewriting Systems" (1993), chapter 2; Bergman, "The diamond
//! lemma for ring theory" (1978).

mod confluence;
mod letter_order;
mod polynomial;
mod rules;
mod search;
mod strong_confluence;
mod termination;
#[cfg(test)]
mod tests;
mod weights;

use std::sync::{Arc, OnceLock};

use confluence::{Checker, Examined};
use rules::WrittenRule;
use termination::Provers;

use crate::convergence::{Confluence, Convergence, Termination, TerminationProof};
use crate::element::Polynomial;
use crate::presentation::{Kind, Presentation};
use crate::structure::Size;
use crate::word::{NormalSet, Ordering};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::method::Method;
use crate::work::resume::{cached, started};

/// What is known of the rules of a presentation. Each question goes on from there.
///
/// Equations are oriented by the presentation's ordering, and a group's cancellations count.
pub struct RuleCheck {
    presentation: Arc<Presentation>,
    ordering_is_stated: bool,
    rules: OnceLock<Vec<WrittenRule>>,
    ordering: OnceLock<Option<Ordering>>,
    provers: Guarded<Option<Provers>>,
    termination: OnceLock<Termination>,
    /// The check of critical pairs and its result: without a proof of termination, and with one.
    pairs: [(Guarded<Examined>, OnceLock<Confluence>); 2],
    is_strongly_confluent: OnceLock<bool>,
    has_upward_rule: OnceLock<bool>,
}

impl RuleCheck {
    pub fn new(presentation: Arc<Presentation>, ordering_is_stated: bool) -> Self {
        let (rules, ordering, provers, termination, pairs, is_strongly_confluent, has_upward_rule) =
            Default::default();
        Self {
            presentation,
            ordering_is_stated,
            rules,
            ordering,
            provers,
            termination,
            pairs,
            is_strongly_confluent,
            has_upward_rule,
        }
    }

    /// All that a declaration reports. If the time runs out for the provers, termination is unknown.
    pub fn convergence(&self, budget: &Budget) -> Outcome<Convergence> {
        let upward: Vec<usize> = match self.ordering_is_stated {
            true => self.upward_rules(budget)?.filter_map(|rule| rule.relation).collect(),
            false => Vec::new(),
        };
        let confluence = self.critical_pairs(budget)?.clone();
        // A rule that goes upward is the error to mend first, so it does not wait for the provers.
        if !upward.is_empty() && self.ordering(budget)?.is_none() {
            return Ok(Convergence { upward, termination: Termination::Unknown, confluence });
        }
        Ok(match self.termination(budget) {
            Err(Stop::Time) => {
                Convergence { upward, termination: Termination::Unknown, confluence }
            }
            found => Convergence {
                upward,
                termination: found?.clone(),
                confluence: self.critical_pairs(budget)?.clone(),
            },
        })
    }

    pub fn termination(&self, budget: &Budget) -> Outcome<&Termination> {
        if let Some(found) = self.ordering(budget)? {
            let proved = || Termination::Proved(TerminationProof::Ordering(found.clone()));
            return Ok(
                budget.proved(Method::DecreasingOrdering, self.termination.get_or_init(proved))
            );
        }
        let (rules, mut provers) = (self.rules(budget)?, self.provers.lock(budget)?);
        let found = cached(&self.termination, || {
            let provers =
                started(&mut provers, || Provers::new(rules, &self.presentation, budget))?;
            provers.run(rules, &self.presentation, budget)
        })?;
        *provers = None;
        Ok(match found {
            Termination::Proved(TerminationProof::Removals(steps)) => {
                budget.proved(Method::RuleRemoval.of_size(steps.len()), found)
            }
            _ => found,
        })
    }

    pub fn known_termination(&self) -> Option<&Termination> {
        self.termination.get()
    }

    /// Whether the critical pairs resolve. It does not wait for the provers of termination, but
    /// uses what they have found.
    pub fn critical_pairs(&self, budget: &Budget) -> Outcome<&Confluence> {
        let Presentation { ordering: own, field, .. } = &*self.presentation;
        let (rules, found) = (self.rules(budget)?, self.ordering(budget)?);
        let resolve = |rules: &[WrittenRule], ordering, terminates: bool| {
            let (examined, result) = &self.pairs[usize::from(terminates)];
            cached(result, || {
                confluence::check(
                    rules,
                    ordering,
                    field,
                    terminates,
                    &mut *examined.lock(budget)?,
                    budget,
                )
            })
        };
        match (found, self.pairs[1].1.get()) {
            (_, Some(known)) => Ok(known),
            (Some(found), _) if found != own => resolve(
                &Vec::from_iter(rules.iter().map(|rule| rule.recoded(own, found))),
                found,
                true,
            ),
            (Some(_), _) => resolve(rules, own, true),
            (None, _) => match (resolve(rules, own, false)?, self.known_termination()) {
                (Confluence::Unknown, Some(Termination::Proved(_))) => resolve(rules, own, true),
                (settled, _) => Ok(settled),
            },
        }
    }

    /// `None` if no method settles it.
    pub fn is_convergent(&self, budget: &Budget) -> Outcome<Option<bool>> {
        if matches!(self.critical_pairs(budget)?, Confluence::Unresolved(_)) {
            return Ok(Some(false));
        }
        Ok(match self.termination(budget)?.verdict() {
            Some(true) => Some(matches!(self.critical_pairs(budget)?, Confluence::AllResolve)),
            other => other,
        })
    }

    /// `None` if no method settles it.
    pub fn is_confluent(&self, budget: &Budget) -> Outcome<Option<bool>> {
        if matches!(self.critical_pairs(budget)?, Confluence::Unresolved(_)) {
            return Ok(Some(false));
        }
        let strongly = || strong_confluence::holds(self.rules(budget)?, budget);
        if self.ordering(budget)?.is_none() && *cached(&self.is_strongly_confluent, strongly)? {
            return Ok(Some(true));
        }
        match self.termination(budget)? {
            Termination::Proved(_) => self.is_convergent(budget),
            _ => Ok(None),
        }
    }

    /// Whether some rule increases in the presentation's ordering. The engine cannot use it then.
    pub fn has_upward_rule(&self, budget: &Budget) -> Outcome<bool> {
        let has_rules = || self.presentation.relations.iter().any(|relation| relation.is_rule);
        let found = || Ok(has_rules() && self.upward_rules(budget)?.next().is_some());
        cached(&self.has_upward_rule, found).copied()
    }

    /// The number of normal words, if the rules are convergent.
    pub fn size(&self, budget: &Budget) -> Outcome<Size> {
        let size = match self.convergent(budget)?.automaton.normal_words().size(budget)? {
            Size::Finite(count) if self.presentation.kind == Kind::Semigroup => {
                Size::Finite(count - 1u32)
            }
            size => size,
        };
        Ok(budget.proved(Method::WrittenRules, size))
    }

    /// Whether two elements have one normal form, if the rules are convergent.
    pub fn equal(&self, left: &Polynomial, right: &Polynomial, budget: &Budget) -> Outcome<bool> {
        let difference = left.minus(right, &self.presentation.field);
        let are_equal = self.convergent(budget)?.vanishes(&difference, budget)?;
        Ok(budget.proved(Method::WrittenRules, are_equal))
    }

    fn convergent(&self, budget: &Budget) -> Outcome<Checker<'_>> {
        if self.is_convergent(budget)? != Some(true) {
            return Err(Stop::undecided("the rules are not known to be convergent"));
        }
        let Presentation { ordering, field, .. } = &*self.presentation;
        Checker::new(self.rules(budget)?, ordering, field, true, budget)
    }

    fn rules(&self, budget: &Budget) -> Outcome<&[WrittenRule]> {
        Ok(cached(&self.rules, || rules::oriented(&self.presentation, budget))?)
    }

    fn upward_rules(&self, budget: &Budget) -> Outcome<impl Iterator<Item = &WrittenRule>> {
        let ordering = &self.presentation.ordering;
        let rules = self.rules(budget)?.iter();
        Ok(rules.filter(move |rule| !rule.descents().all(|descent| descent.holds(ordering))))
    }

    /// An ordering in which all rules decrease. This search does not depend on the clock.
    fn ordering(&self, budget: &Budget) -> Outcome<Option<&Ordering>> {
        let found = cached(&self.ordering, || {
            let descents: Vec<_> =
                self.rules(budget)?.iter().flat_map(WrittenRule::descents).collect();
            search::orient(&descents, &self.presentation.ordering, budget)
        });
        Ok(found?.as_ref())
    }
}

/// An ordering in which every rule decreases: the presentation's own if that will do, and else the
/// simplest that is found. Equations play no part, since any ordering orients them.
pub fn search_ordering(presentation: &Presentation, budget: &Budget) -> Outcome<Option<Ordering>> {
    if !presentation.field.is_field() {
        let field = crate::scalar::Coefficients::Rationals;
        return search_ordering(&Presentation { field, ..presentation.clone() }, budget);
    }
    let rules = rules::written(presentation, |relation| relation.is_rule, budget)?;
    let descents: Vec<_> = rules.iter().flat_map(WrittenRule::descents).collect();
    search::orient(&descents, &presentation.ordering, budget)
}
