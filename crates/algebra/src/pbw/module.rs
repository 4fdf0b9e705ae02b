//! Ideals and modules, each kept as a left module over the algebra that acts on it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use num_bigint::BigUint;

use parking_lot::Mutex;

use super::bases::Target;
use super::fglm::Fglm;
use super::groebner::{CompletionGoal, Lead};
use super::memo::Memo;
use super::quotient::{self, Quotient};
use super::staircase::Staircase;
use super::vector::{self, Action, Frame, Vector};
use crate::element::{Element, Tensor};
use crate::scalar::Scalar;
use crate::structure::{
    BettiNumbers, Degrees, Listing, ModuleOrder, NormalComponent, Obstruction, Partial, Ring,
    Shape, Side, Size, Submodule, SubmoduleDefinition,
};
use crate::word::NormalSet;
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::Schedule;

pub struct Module {
    pub ring: Arc<Quotient>,
    pub frame: Frame,
    pub side: Side,
    pub shape: Shape,
    /// The rank of the free module that it lies in.
    pub rank: u32,
    pub source: Source,
    pub memo: Memo<Question>,
    /// The schedule of the methods for the basis under each ordering, and under the key `None` for
    /// questions that need no particular ordering.
    pub races: Memo<Option<Target>, Mutex<Schedule>>,
    pub conversions: Memo<Target, Fglm>,
}

pub enum Source {
    Generated(Vec<Element>),
    Syzygies(Shape, Vec<Element>),
    Intersection(Vec<Module>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Question {
    /// The basis under an ordering by degree, where the ring's ordering is not one.
    Graded,
    Direct(Target),
    /// A completion that stops at this degree.
    Bounded(u64),
    Homogenized(Target),
    /// The result of the homogenized completion or of FGLM, reduced.
    Converted(Target),
    /// The generators of syzygies or of an intersection.
    Kernel,
    Lift,
    /// What an elimination leaves, in the usual ordering.
    Restriction(Target),
}

impl Module {
    pub fn new(ring: Arc<Quotient>, recipe: &SubmoduleDefinition) -> Outcome<Self> {
        let (side, shape) = (recipe.side(), recipe.shape());
        let source = match recipe {
            SubmoduleDefinition::Generated { elements, .. } => Source::Generated(elements.clone()),
            SubmoduleDefinition::Syzygies { shape, elements, .. } => {
                Source::Syzygies(*shape, elements.clone())
            }
            SubmoduleDefinition::Intersection(parts) => {
                let parts = parts.iter().map(|part| Self::new(Arc::clone(&ring), part));
                Source::Intersection(parts.collect::<Outcome<_>>()?)
            }
        };
        let rank = match &source {
            Source::Generated(elements) => rank(shape, elements)?,
            Source::Syzygies(_, elements) => elements.len() as u32,
            Source::Intersection(parts) => parts.iter().map(|part| part.rank).max().unwrap_or(0),
        };
        let frame = ring.pbw.frame(Action::of(side, shape));
        Ok(Self {
            ring,
            frame,
            side,
            shape,
            rank,
            source,
            memo: Memo::new(),
            races: Memo::new(),
            conversions: Memo::new(),
        })
    }

    pub fn assumptions(&self) -> Vec<Scalar> {
        let mut all = self.ring.assumptions();
        if let Source::Intersection(parts) = &self.source {
            all.extend(parts.iter().flat_map(Self::assumptions));
        }
        [all, self.own_assumptions()].concat()
    }

    /// Generators of the module over the PBW algebra that maps onto this one, and how they
    /// generate it. In the components that they do not use, the ring's ideal is left out.
    pub fn preimage(&self, budget: &Budget) -> Outcome<(CompletionGoal, Vec<Vector>)> {
        let (closure, mut generators) = match &self.source {
            Source::Generated(elements) => {
                let is_two_sided = self.side == Side::Both && self.frame.action == Action::Plain;
                let closure =
                    if is_two_sided { CompletionGoal::TwoSided } else { CompletionGoal::Left };
                (closure, self.frame.encode_all(elements)?)
            }
            _ => (CompletionGoal::Left, self.kernel(budget)?),
        };
        let components: BTreeSet<u32> =
            if self.shape == Shape::Ring { [0].into() } else { vector::components(&generators) };
        generators.extend(self.ring.rows(self.frame.action, &components, budget)?);
        Ok((closure, generators))
    }

    /// The normal form of an element of the free module over the ring, not reduced by this module.
    pub fn normal_vector(&self, vector: &Vector, budget: &Budget) -> Outcome<Vector> {
        self.ring.normal_vector(self.frame.action, vector, budget)
    }

    fn encode(&self, element: &Element, budget: &Budget) -> Outcome<Vector> {
        let vector = self.frame.encode(element)?;
        if self.ring.has_ideal() { self.normal_vector(&vector, budget) } else { Ok(vector) }
    }

    /// Whether a leading term is made of normal words of the ring.
    fn is_normal(&self, lead: &Lead, ring: &Staircase) -> bool {
        self.frame.factors(&lead.powers).iter().all(|word| ring.is_normal(word))
    }

    /// The normal terms of each component that holds a lead, and those of every other component.
    fn staircases(&self, budget: &Budget) -> Outcome<(Vec<Staircase>, Staircase)> {
        let mut leads: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        for lead in self.ask(|groebner, budget| groebner.basis(None, budget), budget)?.leads {
            leads.entry(lead.component).or_default().push(lead);
        }
        let others = self.ring.groebner(self.frame.action, budget)?.basis(None, budget)?.leads;
        let staircase = |leads| Staircase::of(self.frame.variables(), leads);
        Ok((leads.into_values().map(staircase).collect(), staircase(others)))
    }
}

/// The components of the free module that elements of this shape lie in.
pub fn rank(shape: Shape, elements: &[Element]) -> Outcome<u32> {
    let used = |element: &Element| match element {
        Element::Tensor(tensor) => tensor.terms().iter().map(|(term, _)| term.component + 1).max(),
        _ => None,
    };
    let rank = match shape {
        Shape::Ring => 1,
        Shape::Vector(rank) => rank,
        Shape::Tensor => elements.iter().filter_map(used).max().unwrap_or(0),
    };
    vector::component(rank)
}

impl Submodule for Module {
    fn contains(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        match &self.source {
            Source::Generated(_) => {
                let vector = self.encode(element, budget)?;
                self.ask(|groebner, budget| groebner.contains(&vector, budget), budget)
            }
            Source::Syzygies(shape, elements) => {
                let syzygy = self.normal_vector(&self.frame.encode(element)?, budget)?;
                self.maps_to(&syzygy, *shape, elements, None, budget)
            }
            Source::Intersection(parts) => parts
                .iter()
                .try_fold(true, |so_far, part| Ok(so_far && part.contains(element, budget)?)),
        }
    }

    fn normal_form(&self, element: &Element, budget: &Budget) -> Outcome<Element> {
        let groebner = self.groebner(&self.target(ModuleOrder::PositionOverTerm), budget)?;
        Ok(self
            .frame
            .decode(groebner.normal_form(&self.encode(element, budget)?, budget)?, self.shape))
    }

    fn basis(
        &self,
        order: ModuleOrder,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<Listing<Element>> {
        let ring = self.ring.staircase(None, budget)?;
        let mut basis = self.groebner(&self.target(order), budget)?.basis(degree, budget)?;
        basis.leads.retain(|lead| self.is_normal(lead, &ring));
        let (frame, shape) = (self.frame, self.shape);
        Ok(basis.listing(move |member| frame.decode(member, shape)))
    }

    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Element>> {
        let (ring, (mut basis, _)) =
            (self.ring.staircase(None, budget)?, self.bounded(degree, budget)?);
        basis.leads.retain(|lead| self.is_normal(lead, &ring));
        let (frame, shape) = (self.frame, self.shape);
        Ok(basis.listing(move |member| frame.decode(member, shape)))
    }

    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Element>> {
        let Some(groebner) = self.started() else { return self.partial_kernel(budget) };
        let (ring, frame, shape) = (self.ring.staircase(None, budget)?, self.frame, self.shape);
        groebner.partial(
            |lead| self.is_normal(lead, &ring),
            move |member| frame.decode(member, shape),
            budget,
        )
    }

    fn generators(&self, budget: &Budget) -> Outcome<Vec<Element>> {
        if let Source::Generated(elements) = &self.source {
            return Ok(elements.clone());
        }
        let mut generators = Vec::new();
        // The kernel's own generators are as a rule many more, and a basis is soon made of them.
        for vector in self.graded_basis(budget)? {
            let normal = self.normal_vector(&vector, budget)?;
            generators.extend((!normal.is_empty()).then(|| self.frame.decode(normal, self.shape)));
        }
        Ok(generators)
    }

    fn lift(&self, element: &Element, budget: &Budget) -> Outcome<Option<Tensor>> {
        let Source::Generated(generators) = &self.source else {
            return Err(Stop::invalid(
                "`lift` needs an ideal or module that is given by generators",
            ));
        };
        if !self.contains(element, budget)? {
            return Ok(None);
        }
        self.express(element, generators, budget).map(Some)
    }

    fn eliminate(
        &self,
        generators: &[usize],
        components: &[usize],
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        self.part_without(generators, components, budget)
    }

    fn codimension(&self, budget: &Budget) -> Outcome<Size> {
        let (led, other) = self.staircases(budget)?;
        let unled = self.rank as usize - led.len();
        let mut total = BigUint::ZERO;
        for (staircase, copies) in
            led.iter().map(|staircase| (staircase, 1)).chain([(&other, unled)])
        {
            match staircase.size(budget)? {
                Size::Finite(size) => total += size * copies,
                Size::Infinite if copies > 0 => return Ok(Size::Infinite),
                Size::Infinite => {}
            }
        }
        Ok(Size::Finite(total))
    }

    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        let (led, other) = self.staircases(budget)?;
        let unled = (led.len() < self.rank as usize).then_some(&other);
        Size::largest(led.iter().chain(unled).map(|staircase| staircase.growth_degree(budget)))
    }

    fn normal_components(
        &self,
        length: Option<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Box<dyn NormalComponent>>> {
        self.components(length, budget)
    }

    fn betti(self: Arc<Self>, last: usize, degrees: Degrees) -> Outcome<BettiNumbers> {
        Ok(self.betti_numbers(last, degrees))
    }

    fn obstruction(&self, budget: &Budget) -> Outcome<Option<Obstruction>> {
        self.failing_pair(&self.generators(budget)?, budget)
    }

    fn quotient(self: Arc<Self>) -> Outcome<Arc<dyn Ring>> {
        if (self.side, self.shape) != (Side::Both, Shape::Ring) {
            return Err(Stop::invalid("only a two-sided ideal has a quotient algebra"));
        }
        Ok(Quotient::by(self))
    }

    fn assumed_nonzero(&self, _budget: &Budget) -> Outcome<Vec<Scalar>> {
        Ok(quotient::distinct(self.assumptions()))
    }
}
