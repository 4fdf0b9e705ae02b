//! A call of a built-in function as its evaluator sees it, and the work that evaluators share with
//! the editor's actions.

use std::sync::Arc;

use super::arithmetic::reshaped;
use super::value::unexpected;
use super::{
    Arithmetic, Engine, Evaluated, Evaluator, Failure, Instance, InstanceKey, Map, Module, Reading,
    SubgroupValue, Value,
};
use crate::algebra::element::{Element, Monomial};
use crate::algebra::structure::{Shape, SubmoduleDefinition};
use crate::algebra::work::budget::{Budget, Stop};
use crate::analysis::Builtin;
use crate::analysis::model::{Id, Term, Type};

/// Arguments go by their place, from 0, and are evaluated each time they are asked for.
pub struct Call<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub budget: &'a Budget,
    pub arguments: &'a [Term],
    /// The type of the result.
    pub of_type: Type,
}

impl Call<'_> {
    /// The structure that the result lies in, or else the one that the first argument lies in.
    pub fn home(&self) -> Evaluated<Id> {
        let home = self.of_type.home().or_else(|| self.arguments.first()?.of_type.home());
        home.map_or_else(unexpected, Ok)
    }

    /// The structure of [`Self::home`], with its engine.
    pub fn instance(&self) -> Evaluated<Arc<Instance>> {
        // A structure like `tensor(A, B)` has no statement at which its errors are reported.
        match self.evaluator.instance(self.home()?) {
            Err(Failure::Upstream) if !self.arguments.is_empty() => {
                self.value(0).and(Err(Failure::Upstream))
            }
            instance => instance,
        }
    }

    pub fn arithmetic(&self) -> Evaluated<Arithmetic<'_>> {
        self.evaluator.arithmetic(self.home()?, Reading::InStructure)
    }

    pub fn value(&self, place: usize) -> Evaluated<Value> {
        self.evaluator.value(&self.arguments[place], Reading::InStructure)
    }

    pub fn structure(&self, place: usize) -> Evaluated<Arc<Instance>> {
        self.value(place)?.into_structure()
    }

    pub fn module(&self, place: usize) -> Evaluated<Arc<Module>> {
        self.value(place)?.into_module()
    }

    pub fn subgroup(&self, place: usize) -> Evaluated<Arc<SubgroupValue>> {
        self.value(place)?.into_subgroup()
    }

    pub fn map(&self, place: usize) -> Evaluated<Arc<Map>> {
        if let Value::Map(map) = self.value(place)? { Ok(map) } else { unexpected() }
    }

    pub fn element(&self, place: usize) -> Evaluated<Element> {
        self.evaluator.element(&self.arguments[place], &self.arithmetic()?)
    }

    /// All arguments, as elements of a group or monoid.
    pub fn words(&self) -> Evaluated<Vec<Monomial>> {
        self.evaluator.words(self.arguments, self.home()?)
    }

    /// The structure that a function gives. It is made once for each `key`, which holds the
    /// numbers and the serials of the arguments.
    pub fn made(
        &self,
        function: &'static str,
        key: &[u64],
        make: impl FnOnce() -> Evaluated<Instance>,
    ) -> Evaluated<Value> {
        let key = InstanceKey::Made(function, key.to_vec());
        Ok(Value::Structure(self.evaluator.cache.instances.get_or_make(key, |_| make())?))
    }

    pub fn integer(&self, place: usize) -> Evaluated<num_bigint::BigInt> {
        self.evaluator.integer(&self.arguments[place])
    }

    /// An integer from 0 to `limit`. Any other number is an error at that argument.
    pub fn natural(&self, place: usize, limit: usize) -> Evaluated<usize> {
        self.evaluator.natural(&self.arguments[place], limit)
    }
}

impl Evaluator<'_> {
    pub(super) fn call(
        &self,
        function: Builtin,
        arguments: &[Term],
        call: &Term,
    ) -> Evaluated<Value> {
        let call = Call { evaluator: self, budget: self.budget, arguments, of_type: call.of_type };
        (function.row().evaluate)(&call)
    }

    pub fn words(&self, terms: &[Term], home: Id) -> Evaluated<Vec<Monomial>> {
        let (kind, arithmetic) =
            (self.analysis.scope(home).kind(), self.arithmetic(home, Reading::InStructure)?);
        terms.iter().map(|term| self.word(term, kind, &arithmetic)).collect()
    }

    pub fn lift(&self, module: &Module, element: &Element) -> Evaluated<Value> {
        if !matches!(module.recipe, SubmoduleDefinition::Generated { .. }) {
            return Err(Stop::invalid(
                "`lift` needs an ideal or module that is given by generators",
            )
            .into());
        } else if !self.contains(module, element)? {
            return Ok(Value::Nothing);
        }
        let lift =
            module.engine.lift(&reshaped(element.clone(), module.recipe.shape()), self.budget)?;
        Ok(lift.map_or(Value::Nothing, |tensor| Value::Element(Element::Tensor(tensor))))
    }

    /// Evaluates the terms to elements of one shape: polynomials, vectors or `@` elements.
    pub fn alike(&self, terms: &[Term], home: Id) -> Evaluated<(Shape, Vec<Element>)> {
        let arithmetic = self.arithmetic(home, Reading::InStructure)?;
        let shape = terms
            .iter()
            .filter_map(|term| term.of_type.shape())
            .find(|shape| *shape != Shape::Ring)
            .unwrap_or(Shape::Ring);
        Ok((
            shape,
            terms
                .iter()
                .map(|term| self.shaped(term, shape, &arithmetic))
                .collect::<Evaluated<_>>()?,
        ))
    }

    pub fn conjugator(&self, pair: &[Term], home: Id) -> Evaluated<Option<Element>> {
        let found = match self.instance(home)?.engine.clone() {
            Engine::Monoid(monoid) => {
                let words = self.words(pair, home)?;
                monoid.conjugator(&words[0], &words[1], self.budget)?.map(Into::into)
            }
            Engine::Ring(ring) => {
                let arithmetic = self.arithmetic(home, Reading::InStructure)?;
                ring.conjugator(
                    &self.polynomial(&pair[0], &arithmetic)?,
                    &self.polynomial(&pair[1], &arithmetic)?,
                    self.budget,
                )?
            }
        };
        Ok(found.map(Element::Ring))
    }
}
