//! Centres and centralizers in an algebra. They are sets that are compared by what they span.

use std::sync::Arc;

use super::value::unexpected;
use super::{Call, Evaluated, Evaluator, Instance, Reading, Set, Value, reshaped};
use crate::algebra::centralizer::{centralizer, commutes, generators};
use crate::algebra::element::{Element, Polynomial};
use crate::algebra::outside_span;
use crate::algebra::structure::Shape;
use crate::algebra::work::budget::{Outcome, Stop};
use crate::analysis::Builtin;
use crate::analysis::model::{Id, Node, Term, Type};
use crate::parse::Span;

const MAX_DEGREE: usize = 1_000_000;

impl Call<'_> {
    /// The value of `center` or `centralizer` in an algebra.
    pub fn commuting(&self) -> Evaluated<Value> {
        let (subjects, degree) = without_degree(self.arguments);
        let degree = degree.map(|term| self.evaluator.natural(term, MAX_DEGREE)).transpose()?;
        let (instance, elements) = self.evaluator.commuting_with(subjects, self.home()?)?;
        let basis =
            centralizer(&*instance.ring()?, &elements, degree.map(|own| own as u64), self.budget)?;
        let basis: Vec<_> = basis.into_iter().map(Element::Ring).collect();
        Ok(Value::Set(Set::Span(instance, basis.into())))
    }
}

fn without_degree(arguments: &[Term]) -> (&[Term], Option<&Term>) {
    match arguments {
        [others @ .., last] if !others.is_empty() && last.of_type.is_number() => {
            (others, Some(last))
        }
        _ => (arguments, None),
    }
}

impl Evaluator<'_> {
    /// The algebra, and the elements that the arguments stand for.
    fn commuting_with(
        &self,
        subjects: &[Term],
        home: Id,
    ) -> Evaluated<(Arc<Instance>, Vec<Polynomial>)> {
        if let [whole @ Term { of_type: Type::Structure(_), .. }] = subjects {
            let instance = self.value(whole, Reading::InStructure)?.into_structure()?;
            let generators = generators(&*instance.ring()?);
            return Ok((instance, generators));
        }
        let arithmetic = self.arithmetic(home, Reading::InStructure)?;
        let elements = subjects.iter().map(|term| self.polynomial(term, &arithmetic));
        Ok((self.instance(home)?, elements.collect::<Evaluated<_>>()?))
    }

    /// Membership in a whole centre or centralizer, in any dimension. `None` for other containers.
    pub(super) fn commutes(&self, member: &Term, container: &Term) -> Evaluated<Option<bool>> {
        let container = self.analysis.unfolded(container);
        let (Node::Call(Builtin::Center | Builtin::Centralizer, arguments), Type::Set(Some(home))) =
            (&container.node, container.of_type)
        else {
            return Ok(None);
        };
        let ((subjects, None), Some(Shape::Ring)) =
            (without_degree(arguments), member.of_type.shape())
        else {
            return Ok(None);
        };
        let (instance, elements) = self.commuting_with(subjects, home)?;
        let member = self.polynomial(member, &self.arithmetic(home, Reading::InStructure)?)?;
        Ok(Some(commutes(&*instance.ring()?, &member, &elements, self.budget)?))
    }

    /// A few elements of each set that the other does not span. `None` if there are none.
    pub(super) fn span_difference(
        &self,
        sets: [&Set; 2],
        span: Span,
    ) -> Evaluated<Option<[Vec<Element>; 2]>> {
        let outside = |own: &Set, other: &Set| {
            let ((_, Set::Span(algebra, _)) | (Set::Span(algebra, _), _)) = (own, other) else {
                return unexpected();
            };
            let members = |set| self.members(set, &algebra.arithmetic(self.budget), span);
            self.outside_span(algebra, &members(other)?, &members(own)?)
        };
        let outside = [outside(sets[0], sets[1])?, outside(sets[1], sets[0])?];
        Ok(outside.iter().any(|own| !own.is_empty()).then_some(outside))
    }

    /// Some of the candidates outside the linear span of the elements. Empty only if all lie in it.
    pub(super) fn outside_span(
        &self,
        algebra: &Instance,
        elements: &[Element],
        candidates: &[Element],
    ) -> Evaluated<Vec<Element>> {
        let polynomials = |elements: &[Element]| -> Outcome<Vec<_>> {
            let polynomial = |element: &Element| match reshaped(element.clone(), Shape::Ring) {
                Element::Ring(polynomial) => Ok(polynomial),
                _ => Err(Stop::invalid("a center or centralizer holds no vectors or `@` elements")),
            };
            elements.iter().map(polynomial).collect()
        };
        let (elements, candidates) = (polynomials(elements)?, polynomials(candidates)?);
        let outside = outside_span(&*algebra.ring()?, &elements, &candidates, self.budget)?;
        Ok(outside.into_iter().map(Element::Ring).collect())
    }
}
