//! The answers to the questions about one module.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::basis::{Basis, Rule, RuleId};
use super::betti::betti_numbers;
use super::bounded::BoundedBases;
use super::completion::{Goal, obstruction};
use super::count::NormalTerms;
use super::evaluate::{as_tensor, discrepancy};
use super::form::{Form, decode_tensor};
use super::kernel_problem::{System, parts};
use super::meter::Meter;
use super::normal_terms::Accepted;
use super::solver::Solver;
use super::term::{Place, Unwanted, Vector};
use super::work::{Purpose, Work};
use crate::element::{Element, Sum, Tensor};
use crate::free::detours::SubmoduleDetours;
use crate::free::from_basis;
use crate::free::shortcut::listed;
use crate::scalar::{Coefficients, Scalar};
use crate::structure::ModuleOrder::{PositionOverTerm, TermOverPosition};
use crate::structure::{
    BettiNumbers, Degrees, Listing, ModuleOrder, NormalComponent, Obstruction, Partial, Ring,
    Shape, Side, Size, Submodule, SubmoduleDefinition,
};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::race::all_hold;
use crate::work::tuning::modules::PARTS_PACE;

/// The module with this definition. It does no work yet.
pub fn submodule(ring: Arc<dyn Ring>, recipe: &SubmoduleDefinition) -> Outcome<Arc<dyn Submodule>> {
    let parts = match recipe {
        SubmoduleDefinition::Intersection(_) => {
            parts(recipe).into_iter().map(|part| ring.clone().submodule(part)).collect()
        }
        _ => Ok(Vec::new()),
    }?;
    let field = ring.field().recording();
    let work = Work::new(ring.clone(), field.clone(), recipe.clone());
    Ok(Arc::new(Module {
        detours: SubmoduleDetours::new(&ring),
        bounded: BoundedBases::default(),
        ring,
        field,
        recipe: recipe.clone(),
        parts,
        work: Guarded::new(work),
        lifting: Guarded::new(None),
        zero: OnceLock::new(),
    }))
}

struct Module {
    ring: Arc<dyn Ring>,
    /// The coefficients of the ring, recording what the work on this module inverts.
    field: Coefficients,
    recipe: SubmoduleDefinition,
    /// The modules that are intersected, if this is an intersection.
    parts: Vec<Arc<dyn Submodule>>,
    work: Guarded<Work>,
    detours: SubmoduleDetours,
    bounded: BoundedBases,
    /// The syzygies of the generators, and the element whose lift was left unfinished.
    lifting: Guarded<Option<(Work, Element)>>,
    /// The zero module of tensors, by which a tensor is tested for being 0.
    zero: OnceLock<Arc<dyn Submodule>>,
}

impl Submodule for Module {
    fn contains(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        match &self.recipe {
            SubmoduleDefinition::Generated { .. } => {
                let vector = self.encode(element, budget)?;
                let own = |budget: &Budget| {
                    self.ask_default(budget, |solver, _, turn| solver.contains(&vector, turn))
                };
                self.detours.contains(&self.recipe, element, &own, budget)
            }
            SubmoduleDefinition::Syzygies { side, shape, elements } => {
                let tensor = as_tensor(element, *side);
                let beyond =
                    tensor.terms().iter().filter(|(term, _)| term.component >= elements.len());
                let beyond = Element::Tensor(Sum::from_distinct(beyond.cloned().collect()));
                let image = discrepancy(&tensor, elements, None, *shape, &self.field, budget)?;
                Ok(self.is_zero(&beyond, budget)? && self.is_zero(&image, budget)?)
            }
            SubmoduleDefinition::Intersection(_) => {
                all_hold(PARTS_PACE, &self.parts, budget, |part, turn| part.contains(element, turn))
            }
        }
    }

    fn normal_form(&self, element: &Element, budget: &Budget) -> Outcome<Element> {
        let is_syzygy = matches!(self.recipe, SubmoduleDefinition::Syzygies { .. })
            && self.contains(element, budget)?;
        let vector = if is_syzygy { Vector::new() } else { self.encode(element, budget)? };
        let remainder = match vector.is_empty() {
            true => vector,
            false => {
                self.ask_default(budget, |solver, _, turn| solver.normal_form(&vector, turn))?
            }
        };
        Ok(self.form().decode(&remainder, self.ring.ordering()))
    }

    fn basis(
        &self,
        order: ModuleOrder,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<Listing<Element>> {
        Ok(self.reduced_basis(&Purpose::basis(order), degree, budget)?.into())
    }

    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Element>> {
        let basis = self.bounded.run(&self.recipe, &*self.ring, &self.field, degree, budget)?;
        Ok(self.members(&basis, Some(degree), budget)?.into())
    }

    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Element>> {
        let count =
            |basis: &Basis| basis.module_rules().filter(|(id, _)| id.place.is_member()).count();
        let fullest =
            self.work.lock(budget)?.partial_bases().max_by_key(|basis| count(basis)).cloned();
        let Some(basis) = fullest else { return Ok(Partial(Vec::new().into())) };
        let form = self.form();
        Ok(Partial(Listing::new(count(&basis).into(), move |wanted| {
            let decode = |(id, rule): (RuleId, &Rule)| {
                form.decode(&basis.element(id.place, rule), &basis.order.ordering)
            };
            basis.wanted_rules().into_iter().take(wanted).map(decode).collect()
        })))
    }

    fn generators(&self, budget: &Budget) -> Outcome<Vec<Element>> {
        match &self.recipe {
            SubmoduleDefinition::Generated { elements, .. } => Ok(elements.clone()),
            _ => self.reduced_basis(&Purpose::under_any_order(Goal::Generators), None, budget),
        }
    }

    fn lift(&self, element: &Element, budget: &Budget) -> Outcome<Option<Tensor>> {
        let SubmoduleDefinition::Generated { shape, elements, .. } = &self.recipe else {
            return Err(Stop::invalid("only a module that is given by generators has lifts"));
        };
        let Some(lift) = self.find_lift(element, elements, budget)? else { return Ok(None) };
        let error = discrepancy(&lift, elements, Some(element), *shape, &self.field, budget)?;
        if !self.is_zero(&error, budget)? {
            return Err(Stop::undecided("the lift that was found did not pass its check"));
        }
        Ok(Some(lift))
    }

    fn eliminate(
        &self,
        generators: &[usize],
        components: &[usize],
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        let unwanted =
            Unwanted { generators: generators.to_vec(), components: components.to_vec() };
        self.reduced_basis(&Purpose { unwanted, ..Purpose::basis(PositionOverTerm) }, None, budget)
    }

    fn codimension(&self, budget: &Budget) -> Outcome<Size> {
        // The parts of an intersection of tensors may differ in their rank.
        for part in self.parts.iter().filter(|_| self.recipe.shape() != Shape::Tensor) {
            if part.codimension(budget)? == Size::Infinite {
                return Ok(Size::Infinite);
            }
        }
        let (basis, last) = self.ask_default(budget, |solver, system, turn| {
            Ok((solver.any_basis(turn)?, system.units.last().map(|(unit, _)| unit.place)))
        })?;
        let mut total = BigUint::ZERO;
        for component in last.into_iter().flat_map(|last| 0..=last.component) {
            budget.check()?;
            let place = Place { block: Place::MEMBERS, component };
            match NormalTerms::new(&basis, place, self.form(), budget)?.count(budget)? {
                Size::Finite(count) => total += count,
                Size::Infinite => return Ok(Size::Infinite),
            }
        }
        Ok(Size::Finite(total))
    }

    /// The quotient by an intersection embeds in the product of those by its parts, and maps onto
    /// each.
    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        if !self.parts.is_empty() {
            return Size::largest(self.parts.iter().map(|part| part.gkdim(budget)));
        }
        let (basis, is_homogeneous) = self.work.lock(budget)?.ask(
            &Purpose::basis(TermOverPosition),
            budget,
            |solver, system, turn| Ok((solver.basis(None, turn)?, system.grading.is_homogeneous)),
        )?;
        let components = self.components(&basis, budget)?;
        let degree = Size::largest(components.iter().map(|words| words.growth_degree(budget)))?;
        // Otherwise short terms may have long normal forms, and the module may grow faster.
        let is_exact = is_homogeneous || self.ring.ordering().is_graded();
        if is_exact || degree == Size::Infinite || degree == Size::from(0) {
            return Ok(degree);
        }
        Err(Stop::undecided("the normal words of this ordering do not show the growth"))
    }

    fn normal_components(
        &self,
        length: Option<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Box<dyn NormalComponent>>> {
        let ordering = self.ring.ordering();
        let degree = length.map(|length| ordering.heaviest().saturating_mul(length as u64));
        let basis = self.ask_default(budget, |solver, system, turn| {
            solver.basis(degree.and_then(|degree| system.grading.bound(degree, ordering)), turn)
        })?;
        Ok(self.components(&basis, budget)?.into_iter().map(|own| Box::new(own) as _).collect())
    }

    fn betti(self: Arc<Self>, last: usize, degrees: Degrees) -> Outcome<BettiNumbers> {
        Ok(betti_numbers(self.ring.clone(), self.clone(), self.recipe.clone(), last, degrees))
    }

    fn obstruction(&self, budget: &Budget) -> Outcome<Option<Obstruction>> {
        obstruction(&*self.ring, &self.recipe, budget)
    }

    fn quotient(self: Arc<Self>) -> Outcome<Arc<dyn Ring>> {
        let (field, ordering) = (self.ring.field().clone(), self.ring.ordering().clone());
        let quotient = OnceLock::new();
        Ok(from_basis(field, ordering, move |budget| {
            let ring = match quotient.get() {
                Some(ring) => ring,
                None => {
                    let elements = self.generators(budget)?;
                    let ideal = SubmoduleDefinition::Generated {
                        side: Side::Both,
                        shape: Shape::Ring,
                        elements,
                    };
                    let ring = self.ring.clone().submodule(&ideal)?.quotient()?;
                    quotient.get_or_init(|| ring)
                }
            };
            listed(&ring.basis(None, budget)?, budget)
        }))
    }

    fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        // Inverting the assumptions of the ring and the detours enters them in the field's log,
        // which splits all its polynomials at their common factors.
        for assumed in [self.ring.assumed_nonzero(budget)?, self.detours.assumed_nonzero()].concat()
        {
            self.field.invert(&assumed);
        }
        Ok(self.field.recorded())
    }
}

impl Module {
    fn form(&self) -> Form {
        Form::of(&self.recipe)
    }

    fn encode(&self, element: &Element, budget: &Budget) -> Outcome<Vector> {
        self.form().encode(element, Place::MEMBERS, &*self.ring, budget)
    }

    fn components(&self, basis: &Basis, budget: &Budget) -> Outcome<Vec<Accepted>> {
        let Form { side, shape } = self.form();
        let words = |component| {
            let own = basis.rules_in(Place { block: Place::MEMBERS, component });
            let leads = basis.rules_in(Place::RING).chain(own).map(|(_, rule)| rule.lead.to_vec());
            budget.check()?;
            Accepted::new(leads.collect(), side, basis.order.ordering.clone(), budget)
        };
        (0..shape.rank() as u32).map(words).collect()
    }

    fn ask_default<T>(
        &self,
        budget: &Budget,
        question: impl FnMut(&mut Solver, &System, &Budget) -> Outcome<T>,
    ) -> Outcome<T> {
        self.work.lock(budget)?.ask(&Purpose::basis(PositionOverTerm), budget, question)
    }

    /// The elements of the reduced basis whose leading terms have at most that degree, if one is
    /// given.
    fn reduced_basis(
        &self,
        purpose: &Purpose,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        let ordering = self.ring.ordering();
        let basis = self.work.lock(budget)?.ask(purpose, budget, |solver, system, turn| {
            solver.basis(degree.and_then(|degree| system.grading.bound(degree, ordering)), turn)
        })?;
        self.members(&basis, degree, budget)
    }

    /// The rules of the module up to a degree, with their tails reduced.
    fn members(
        &self,
        basis: &Basis,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        let ordering = self.ring.ordering();
        let (marker, meter) = (basis.order.marker(), &mut Meter::unlimited(budget));
        let mut elements = Vec::new();
        for (id, rule) in basis.wanted_rules() {
            let own_degree =
                rule.lead.split(|&letter| letter == marker).map(|word| ordering.degree(word));
            if degree.is_none_or(|most| own_degree.sum::<u64>() <= most) {
                let rule =
                    Rule { lead: rule.lead.clone(), tail: basis.remainder(&rule.tail, meter)? };
                elements.push(self.form().decode(&basis.element(id.place, &rule), ordering));
            }
        }
        Ok(elements)
    }

    fn find_lift(
        &self,
        element: &Element,
        generators: &[Element],
        budget: &Budget,
    ) -> Outcome<Option<Tensor>> {
        let Form { side, shape } = self.form();
        let mut lifting = self.lifting.lock(budget)?;
        let (work, unfinished) = lifting.get_or_insert_with(|| {
            let recipe =
                SubmoduleDefinition::Syzygies { side, shape, elements: generators.to_vec() };
            (Work::new(self.ring.clone(), self.ring.field().clone(), recipe), element.clone())
        });
        if unfinished != element {
            work.forget();
            *unfinished = element.clone();
        }
        let image = self.form().encode(element, System::FIRST_BLOCK, &*self.ring, budget)?;
        let purpose = Purpose::under_any_order(Goal::Cofactors);
        let found = work.ask(&purpose, budget, |solver, _, turn| solver.preimage(&image, turn))?;
        work.forget();
        Ok(found.map(|vector| decode_tensor(&vector, self.ring.ordering())))
    }

    fn is_zero(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        match element {
            _ if element.is_zero() => Ok(true),
            Element::Ring(polynomial) => self.ring.is_zero(polynomial, budget),
            Element::Vector(entries) => entries
                .iter()
                .try_fold(true, |so_far, entry| Ok(so_far && self.ring.is_zero(entry, budget)?)),
            Element::Tensor(_) => {
                let recipe = SubmoduleDefinition::Generated {
                    side: Side::Both,
                    shape: Shape::Tensor,
                    elements: Vec::new(),
                };
                let zero = submodule(self.ring.clone(), &recipe)?;
                self.zero.get_or_init(|| zero).contains(element, budget)
            }
        }
    }
}
