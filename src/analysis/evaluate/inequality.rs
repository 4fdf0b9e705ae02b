//! Decides `<` and `<=`: the order of numbers, and the inclusion of subgroups, ideals and modules.

use super::kernel::Inclusion;
use super::value::unexpected;
use super::{Evaluated, Evaluator, Module, Quantity, Reading, Value};
use crate::algebra::element::Element;
use crate::algebra::structure::Side;
use crate::algebra::work::budget::{Outcome, Stop};
use crate::algebra::work::race::all_hold;
use crate::algebra::work::tuning::modules::CLAIMS_PACE;
use crate::analysis::model::Term;

use super::claims::{Decision, Evidence};

impl Evaluator<'_> {
    pub(super) fn inequality(
        &self,
        smaller: &Term,
        larger: &Term,
        is_strict: bool,
    ) -> Evaluated<Decision> {
        let claimed = if is_strict { Inclusion::Proper } else { Inclusion::Within };
        if let Some(decision) = self.compare_with_kernel([smaller, larger], claimed)? {
            return Ok(decision);
        }
        let value = |term| self.value(term, Reading::InStructure);
        let (smaller, larger) = (value(smaller)?, value(larger)?);
        if let (Value::Number(smaller), Value::Number(larger)) = (&smaller, &larger) {
            let is_at_most = match (smaller, larger) {
                (Quantity::Finite(smaller), Quantity::Finite(larger)) => smaller <= larger,
                (_, larger) => *larger == Quantity::Infinity,
            };
            return Ok((is_at_most && !(is_strict && smaller == larger)).into());
        }
        Ok(match self.outsider(&smaller, &larger)? {
            Some(witness) => Decision { truth: false, evidence: Evidence::Witness(witness) },
            None => (!is_strict || self.outsider(&larger, &smaller)?.is_some()).into(),
        })
    }

    /// A member of `inner` that `outer` lacks.
    fn outsider(&self, inner: &Value, outer: &Value) -> Evaluated<Option<Element>> {
        match (inner, outer) {
            (Value::Subgroup(inner), Value::Subgroup(outer)) => {
                Ok(self.outside_subgroup([inner, outer])?)
            }
            (Value::Submodule(inner), Value::Submodule(outer)) => {
                Ok(self.outside_module(inner, outer)?)
            }
            _ => unexpected(),
        }
    }

    fn outside_module(&self, inner: &Module, outer: &Module) -> Outcome<Option<Element>> {
        if inner.serial == outer.serial {
            return Ok(None);
        }
        let lacked = |members: &[Element]| {
            self.first_to_fail(members, |member, turn| turn.contains(outer, member))
        };
        let generators = inner.generators(self.budget)?;
        let (found, side) = (lacked(&generators)?, outer.recipe.side());
        if found.is_some() || side == Side::Both || side == inner.recipe.side() {
            return Ok(found);
        }
        // The sides differ, so testing generators suffices only if `outer` is in fact two-sided.
        let multiples = outer.opposite_multiples(&generators, self.budget)?;
        if let Some(found) = lacked(&multiples)? {
            return Ok(Some(found));
        }
        let own = outer.opposite_multiples(&outer.generators(self.budget)?, self.budget)?;
        if generators.iter().all(Element::is_zero) || lacked(&own)?.is_none() {
            return Ok(None);
        }
        Err(Stop::undecided("the larger side is not closed on the same side as the smaller"))
    }

    /// The members take turns, since one may be refuted while another is never decided.
    pub(super) fn first_to_fail<T: Clone>(
        &self,
        members: &[T],
        holds: impl Fn(&T, &Evaluator) -> Outcome<bool>,
    ) -> Outcome<Option<T>> {
        let failed = std::cell::RefCell::new(None);
        all_hold(CLAIMS_PACE, members, self.budget, |member, budget| {
            let holds = holds(member, &Evaluator { budget, ..*self })?;
            failed.replace_with(|earlier| {
                earlier.take().or_else(|| (!holds).then(|| member.clone()))
            });
            Ok(holds)
        })?;
        Ok(failed.into_inner())
    }
}
