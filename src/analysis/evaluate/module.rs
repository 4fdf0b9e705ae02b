//! Ideals and modules: membership, equality as sets, and quotients.

use std::collections::hash_map::Entry;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    DeclaredAs, Engine, Evaluated, Evaluator, Instance, InstanceKey, Reading, Value, fitted,
};
use crate::algebra::element::{Element, Sum};
use crate::algebra::free;
use crate::algebra::structure::{
    BettiNumbers, Obstruction, Shape, Side, Submodule, SubmoduleDefinition,
};
use crate::algebra::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::algebra::work::race::{all_hold, all_of, in_rounds};
use crate::algebra::work::resume::cached;
use crate::algebra::work::tuning::modules::CLAIMS_PACE;
use crate::analysis::Builtin;
use crate::analysis::cache::{Serial, next_serial};
use crate::analysis::model::{Term, Type};

/// An ideal or a module.
pub struct Module {
    pub serial: Serial,
    pub ring: Arc<Instance>,
    pub recipe: SubmoduleDefinition,
    pub engine: Arc<dyn Submodule>,
    /// The same module over [`Instance::in_pbw`].
    in_pbw: Option<Arc<dyn Submodule>>,
    /// The resolutions of the quotient by it, by their length.
    resolutions: Guarded<FxHashMap<usize, BettiNumbers>>,
    obstruction: OnceLock<Option<Obstruction>>,
}

/// How many members of a partial basis are tried as witnesses of inequality.
const WITNESSES: usize = 200;

impl Module {
    /// The engine for questions that do not depend on the ordering.
    pub fn invariant(&self) -> &dyn Submodule {
        &**self.in_pbw.as_ref().unwrap_or(&self.engine)
    }

    /// Elements that generate all of it.
    pub fn generators(&self, budget: &Budget) -> Outcome<Vec<Element>> {
        match &self.recipe {
            SubmoduleDefinition::Generated { elements, .. } => Ok(elements.clone()),
            _ => {
                let mut seen = FxHashSet::default();
                let mut generators = self.invariant().generators(budget)?;
                generators
                    .retain(|generator| !generator.is_zero() && seen.insert(generator.clone()));
                Ok(generators)
            }
        }
    }

    /// Whether it is given by generators that are all 0, so that it fits any shape.
    pub fn has_no_generators(&self) -> bool {
        self.recipe.written_generators().is_ok_and(|all| all.iter().all(Element::is_zero))
    }

    /// The Betti numbers of the quotient by this module, which is one-sided.
    pub fn betti(&self, last: usize, budget: &Budget) -> Outcome<Vec<usize>> {
        let engine = self.in_pbw.as_ref().unwrap_or(&self.engine);
        match self.resolutions.lock(budget)?.entry(last) {
            Entry::Occupied(known) => known.into_mut()(budget),
            Entry::Vacant(new) => {
                let (ring, form) =
                    (self.ring.invariant().ring()?, (self.recipe.side(), self.recipe.shape()));
                let degrees = free::degrees(&*ring, &**engine, form, budget)?;
                new.insert(engine.clone().betti(last, degrees)?)(budget)
            }
        }
    }

    /// `None` if its generators are a Gröbner basis as they stand.
    pub fn obstruction(&self, budget: &Budget) -> Outcome<&Option<Obstruction>> {
        cached(&self.obstruction, || self.engine.obstruction(budget))
    }

    /// The function that makes its sort of ideal or module from generators.
    pub fn constructor(&self) -> Builtin {
        match (self.recipe.shape() == Shape::Ring, self.recipe.side()) {
            (true, Side::Both) => Builtin::Ideal,
            (true, Side::Left) => Builtin::LeftIdeal,
            (true, Side::Right) => Builtin::RightIdeal,
            (false, Side::Both) => Builtin::Module,
            (false, Side::Left) => Builtin::LeftModule,
            (false, Side::Right) => Builtin::RightModule,
        }
    }

    /// The generators times each letter, on the side where the module need not be closed. It is
    /// two-sided only if it contains these products.
    pub(super) fn opposite_multiples(
        &self,
        generators: &[Element],
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        let (arithmetic, ordering) =
            (self.ring.arithmetic(budget), self.ring.structure().ordering());
        let letters = (0..ordering.letters().len())
            .map(|letter| Element::Ring(ordering.decode(&[letter as _]).into()));
        let pairs = letters
            .flat_map(|letter| generators.iter().map(move |generator| (letter.clone(), generator)));
        match self.recipe.side() {
            Side::Left => pairs
                .map(|(letter, generator)| arithmetic.multiply(generator.clone(), &letter))
                .collect(),
            Side::Right => {
                pairs.map(|(letter, generator)| arithmetic.multiply(letter, generator)).collect()
            }
            Side::Both => Ok(Vec::new()),
        }
    }
}

impl Evaluator<'_> {
    pub fn module(
        &self,
        ring: &Arc<Instance>,
        recipe: SubmoduleDefinition,
    ) -> Outcome<Arc<Module>> {
        self.cache.modules.get_or_make((ring.serial, recipe), |(_, recipe)| {
            let engine = ring.ring()?.submodule(recipe)?;
            let in_pbw = ring.in_pbw.clone().map(|in_pbw| in_pbw.submodule(recipe)).transpose()?;
            Ok(Module {
                serial: next_serial(),
                ring: ring.clone(),
                recipe: recipe.clone(),
                engine,
                in_pbw,
                resolutions: Guarded::default(),
                obstruction: OnceLock::new(),
            })
        })
    }

    /// The `M` of `A / M` or `A^n / M`, as a submodule of that very free module.
    pub fn divisor(&self, whole: &Term, part: &Term) -> Evaluated<Arc<Module>> {
        let (ring, shape) = match self.value(whole, Reading::InStructure)? {
            Value::OneSidedQuotient(zero) => (zero.ring.clone(), zero.recipe.shape()),
            algebra => (algebra.into_structure()?, Shape::Ring),
        };
        let shape = if shape == Shape::Vector(1) { Shape::Ring } else { shape };
        let part = self.value(part, Reading::InStructure)?.into_module()?;
        if part.ring.serial == ring.serial && part.recipe.shape() == shape {
            return Ok(part);
        }
        // It may be a module over an algebra that maps onto this one.
        let elements = part.generators(self.budget)?.into_iter().map(|own| fitted(own, shape));
        let (side, elements) = (part.recipe.side(), elements.collect::<Outcome<_>>()?);
        Ok(self.module(&ring, SubmoduleDefinition::Generated { side, shape, elements })?)
    }

    pub(super) fn quotient(&self, whole: &Term, part: &Term) -> Evaluated<Value> {
        if !matches!(part.of_type, Type::Submodule(..)) {
            let group = self.value(whole, Reading::InStructure)?.into_structure()?;
            let normal = self.value(part, Reading::InStructure)?.into_subgroup()?;
            return self.quotient_group(&group, &normal);
        }
        let ideal = self.divisor(whole, part)?;
        if ideal.recipe.side() != Side::Both || !matches!(whole.of_type, Type::Structure(_)) {
            return Ok(Value::OneSidedQuotient(ideal));
        }
        let divide = |_: &_| {
            let in_pbw = ideal.in_pbw.clone().map(Submodule::quotient).transpose()?;
            let quotient = Engine::Ring(ideal.engine.clone().quotient()?);
            Ok::<_, Stop>(Instance::new(quotient, DeclaredAs::Nothing).also_in_pbw(in_pbw))
        };
        Ok(Value::Structure(
            self.cache.instances.get_or_make(InstanceKey::Quotient(ideal.serial), divide)?,
        ))
    }

    /// Syzygies are told by evaluating them, and members of an intersection part by part, so
    /// neither needs a basis of its own.
    pub fn contains(&self, module: &Module, element: &Element) -> Outcome<bool> {
        if module.has_no_generators() {
            return module.ring.is_zero(element, self.budget);
        }
        let (ring, element) = (&module.ring, fitted(element.clone(), module.recipe.shape())?);
        match &module.recipe {
            _ if element.is_zero() => Ok(true),
            SubmoduleDefinition::Generated { .. } => {
                module.invariant().contains(&element, self.budget)
            }
            SubmoduleDefinition::Syzygies { side, shape, elements } => {
                self.is_syzygy(ring, element, *side, *shape, elements)
            }
            SubmoduleDefinition::Intersection(parts) => {
                all_hold(CLAIMS_PACE, parts, self.budget, |part, budget| {
                    let evaluator = Evaluator { budget, ..*self };
                    evaluator.contains(&*evaluator.module(ring, part.clone())?, &element)
                })
            }
        }
    }

    fn is_syzygy(
        &self,
        ring: &Instance,
        candidate: Element,
        side: Side,
        shape: Shape,
        images: &[Element],
    ) -> Outcome<bool> {
        let arithmetic = ring.arithmetic(self.budget);
        let value = match candidate {
            Element::Tensor(tensor) => {
                let (inside, outside) = tensor
                    .into_terms()
                    .into_iter()
                    .partition(|(term, _)| term.component < images.len());
                if !ring.is_zero(&Element::Tensor(Sum::from_distinct(outside)), self.budget)? {
                    return Ok(false);
                }
                arithmetic.apply(&Sum::from_distinct(inside), images, shape)?
            }
            Element::Vector(cofactors) => {
                let product = |(cofactor, image): (_, &Element)| match side {
                    Side::Right => arithmetic.multiply(image.clone(), &Element::Ring(cofactor)),
                    _ => arithmetic.multiply(Element::Ring(cofactor), image),
                };
                arithmetic.sum(
                    cofactors.into_iter().zip(images).map(product).collect::<Outcome<_>>()?,
                    shape,
                )?
            }
            Element::Ring(_) => return Ok(false),
        };
        ring.is_zero(&value, self.budget)
    }

    /// An element that one of the two has and the other lacks, or `None` if they are equal.
    pub(super) fn separate(&self, one: &Module, other: &Module) -> Outcome<Option<Element>> {
        if one.serial == other.serial {
            return Ok(None);
        }
        let mut witness = None;
        let mut proved = [FxHashSet::default(), FxHashSet::default()];
        in_rounds(CLAIMS_PACE, self.budget, |turn| {
            let mut check = |members: Vec<Element>, of: usize| {
                all_of(members.into_iter().map(|member| {
                    if proved[of].contains(&member)
                        || self.for_one_turn(turn, |evaluator| {
                            evaluator.contains([one, other][of], &member)
                        })?
                    {
                        proved[of].insert(member);
                        return Ok(true);
                    }
                    witness = Some(member);
                    Ok(false)
                }))
            };
            all_of([(one, 1), (other, 0)].into_iter().map(|(module, opposite)| {
                match self.for_one_turn(turn, |evaluator| module.generators(evaluator.budget)) {
                    Ok(generators) if one.recipe.side() == other.recipe.side() => {
                        check(generators, opposite)
                    }
                    // Equal sets that are closed on different sides are closed on both.
                    Ok(generators) => {
                        let multiples = module.opposite_multiples(&generators, self.budget)?;
                        all_of(
                            [(generators, opposite), (multiples, 1 - opposite)]
                                .into_iter()
                                .map(|(members, of)| check(members, of)),
                        )
                    }
                    Err(stop) => {
                        let known = module
                            .engine
                            .partial_basis(self.budget)
                            .map(|partial| partial.0.first(WITNESSES));
                        if check(known.unwrap_or_default(), opposite) == Ok(false) {
                            Ok(false)
                        } else {
                            Err(stop)
                        }
                    }
                }
            }))
        })?;
        Ok(witness)
    }

    fn for_one_turn<T>(
        &self,
        length: Duration,
        question: impl FnOnce(&Evaluator) -> Outcome<T>,
    ) -> Outcome<T> {
        self.budget.check()?;
        question(&Evaluator { budget: &self.budget.slice(length), ..*self })
    }
}
