//! Claims about a conjugator or a lift. Many are right, so a claim may name any of them. The
//! candidate is tested by the definition, and the verdict does not depend on what a search finds.

use super::element::shape_of;
use super::{Decision, Evaluated, Evaluator, Evidence, Reading};
use crate::algebra::element::{Element, Monomial, Tensor, TensorTerm};
use crate::algebra::structure::{Shape, Side, SubmoduleDefinition};
use crate::analysis::Builtin;
use crate::analysis::model::{Id, Node, Term};

impl Evaluator<'_> {
    /// Decides `=` by testing whether one side is a conjugator or lift that the other asks for.
    /// With `None`, the values of the sides have to be compared.
    pub(super) fn test_candidates(
        &self,
        sides: [&Term; 2],
        home: Id,
        shape: Shape,
    ) -> Evaluated<Option<Decision>> {
        let mut refusal = None;
        for (question, candidate, is_subject) in
            [(sides[0], sides[1], false), (sides[1], sides[0], true)]
        {
            if self.analysis.unfolded(question).is_one_of_many()
                && let Some(candidate) =
                    self.element_or_none(candidate, home, shape, Reading::InStructure)?
                && let Some(truth) = self.accepts(question, &candidate, home)?
            {
                let decision = Decision { truth, evidence: Evidence::Candidate { is_subject } };
                if truth {
                    return Ok(Some(decision));
                }
                refusal = refusal.or(Some(decision));
            }
        }
        Ok(refusal)
    }

    /// Whether an element of `home` is a valid conjugator or lift for the call `question`. `None`
    /// if the term has just one value, or if the definition does not tell.
    pub(super) fn accepts(
        &self,
        question: &Term,
        candidate: &Element,
        home: Id,
    ) -> Evaluated<Option<bool>> {
        let call = self.analysis.unfolded(question);
        let (Node::Call(function, arguments), Some(own)) = (&call.node, call.of_type.home()) else {
            return Ok(None);
        };
        let is_right = match (*function, candidate) {
            (Builtin::Conjugator, Element::Ring(sum)) => {
                let is_word = matches!(sum.terms(), [(_, coefficient)] if coefficient.is_one());
                (is_word || self.analysis.scope(own).is_ring())
                    .then(|| self.is_conjugator(candidate, arguments, own))
                    .transpose()?
            }
            (Builtin::Lift, Element::Tensor(lift)) => self.is_lift(lift, arguments, own)?,
            _ => None,
        };
        // An invalid candidate may still equal a valid one in a quotient.
        let is_same = self.analysis.scope(own).original == self.analysis.scope(home).original;
        Ok(is_right.filter(|&is_right| is_right || is_same))
    }

    /// Whether `u w = w v`, where in an algebra `w` is not 0.
    fn is_conjugator(&self, candidate: &Element, pair: &[Term], home: Id) -> Evaluated<bool> {
        let (instance, arithmetic) =
            (self.instance(home)?, self.arithmetic(home, Reading::InStructure)?);
        let left = arithmetic.multiply(self.element(&pair[0], &arithmetic)?, candidate)?;
        let right =
            arithmetic.multiply(candidate.clone(), &self.element(&pair[1], &arithmetic)?)?;
        let is_excluded =
            self.analysis.scope(home).is_ring() && instance.is_zero(candidate, self.budget)?;
        Ok(!is_excluded && instance.equal(&left, &right, self.budget)?)
    }

    /// For the arguments `(f, I)`: whether `lift` gives `f` when the generators of `I` are put in.
    /// `None` if, as written, it has an `@i` too many or multiplies from the wrong side.
    fn is_lift(&self, lift: &Tensor, arguments: &[Term], home: Id) -> Evaluated<Option<bool>> {
        let module = self.value(&arguments[1], Reading::InStructure)?.into_module()?;
        let SubmoduleDefinition::Generated { side, shape, elements } = &module.recipe else {
            return Ok(None);
        };
        let fits = |(term, _): &(TensorTerm, _)| {
            let forbidden_factor = match side {
                Side::Left => Some(&term.right),
                Side::Right => Some(&term.left),
                Side::Both => None,
            };
            term.component < elements.len() && forbidden_factor.is_none_or(Monomial::is_one)
        };
        let arithmetic = self.arithmetic(home, Reading::InStructure)?;
        let wanted = self.shaped(&arguments[0], *shape, &arithmetic)?;
        if !lift.terms().iter().all(fits) || shape_of(&wanted) != *shape {
            return Ok(None);
        }
        let image = arithmetic.apply(lift, elements, *shape)?;
        Ok(Some(self.instance(home)?.equal(&image, &wanted, self.budget)?))
    }
}
