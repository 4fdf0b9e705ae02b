//! Ideals and modules over an algebra over `ZZ`, as [`Submodule`]s.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::letters::{GAP, Letters};
use super::members::Member;
use super::problem::Problem;
use super::ring::Algebra;
use super::solver::Solver;
use crate::element::{Element, Polynomial, Sum, Tensor, TensorTerm};
use crate::rings::blocks;
use crate::sort::CompactSort;
use crate::structure::{
    Listing, ModuleOrder, NormalComponent, Partial, Ring, Shape, Side, Size, Submodule,
    SubmoduleDefinition,
};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::resume::cached;

pub struct Module {
    ring: Arc<Algebra>,
    recipe: SubmoduleDefinition,
    /// The solvers under position over term and under term over position. The third is for lifts,
    /// or for the elimination that finds generators of syzygies and intersections.
    solvers: [OnceLock<Arc<Solver>>; 3],
}

fn needs_field(what: &str) -> Stop {
    Stop::undecided(format!("over `ZZ` no method here finds {what}; take `QQ` or `GF(p)`"))
}

impl Module {
    pub fn new(ring: Arc<Algebra>, recipe: SubmoduleDefinition) -> Self {
        Self { ring, recipe, solvers: Default::default() }
    }

    fn solver(&self, budget: &Budget) -> Outcome<&Arc<Solver>> {
        self.solver_in(0, ModuleOrder::PositionOverTerm, budget)
    }

    /// The solver for questions that any order answers. It avoids position over term, which pays
    /// for eliminating components.
    fn quickest(&self, budget: &Budget) -> Outcome<&Arc<Solver>> {
        match self.recipe.shape() {
            Shape::Ring | Shape::Vector(1) => self.solver(budget),
            _ => self.solver_in(1, ModuleOrder::TermOverPosition, budget),
        }
    }

    fn solver_in(&self, slot: usize, order: ModuleOrder, budget: &Budget) -> Outcome<&Arc<Solver>> {
        cached(&self.solvers[slot], || {
            let (side, shape) = (self.recipe.side(), self.recipe.shape());
            self.solver_of(side, shape, self.generators(budget)?, order).map(Arc::new)
        })
    }

    fn solver_of(
        &self,
        side: Side,
        shape: Shape,
        generators: Vec<Element>,
        order: ModuleOrder,
    ) -> Outcome<Solver> {
        let markers = match shape {
            Shape::Ring => usize::from(side != Side::Both),
            Shape::Vector(rank) => rank,
            // The last stands for every `@i` that no generator has.
            Shape::Tensor => {
                let terms = generators.iter().flat_map(|own| match own {
                    Element::Tensor(tensor) => tensor.terms(),
                    _ => &[],
                });
                terms.map(|(term, _)| term.component + 2).max().unwrap_or(1)
            }
        };
        let beneath = &self.ring.solver.problem;
        let letters = Letters { side, shape, markers, order, ..beneath.letters.clone() };
        if letters.count() >= usize::from(GAP) {
            return Err(Stop::too_large(
                "over `ZZ`, letters and components together are at most 65,534",
            ));
        }
        let (monoid, relations) = (beneath.monoid.clone(), beneath.all_relations());
        Ok(Solver::new(Problem { letters, monoid, relations, generators: generators.into() }))
    }

    /// Two-sided modules have moduli that depend on where the marker stands.
    fn require_bases(&self) -> Outcome<()> {
        match (self.recipe.side(), self.recipe.shape()) {
            (Side::Both, Shape::Vector(_) | Shape::Tensor) => {
                Err(needs_field("bases and normal forms of two-sided modules"))
            }
            _ => Ok(()),
        }
    }

    /// The part of a tensor that the generators reach, and each other component on the spare marker.
    fn parts(&self, element: &Element, budget: &Budget) -> Outcome<Vec<Element>> {
        let Element::Tensor(tensor) = element else { return Ok(vec![element.clone()]) };
        let spare = self.quickest(budget)?.problem.letters.markers - 1;
        let (reached, mut others): (Vec<_>, Vec<_>) =
            tensor.terms().iter().cloned().partition(|(term, _)| term.component < spare);
        others.compact_sort_by_key(|(term, _)| term.component);
        let moved = others.chunk_by(|a, b| a.0.component == b.0.component).map(|terms| {
            let moved = |(term, value)| (TensorTerm { component: spare, ..term }, value);
            terms.iter().cloned().map(moved).collect()
        });
        let parts = [reached].into_iter().chain(moved);
        Ok(parts.map(|terms| Element::Tensor(Sum::from_distinct(terms))).collect())
    }

    /// The members whose leading terms `reduce` leaves alone, as elements.
    fn beyond_the_ring(
        &self,
        solver: &Solver,
        members: Vec<Arc<Member>>,
        reduce: &dyn Fn(&Polynomial) -> Outcome<Polynomial>,
    ) -> Outcome<Vec<Element>> {
        let (letters, mut elements) = (&solver.problem.letters, Vec::new());
        for member in members {
            let lead = letters.polynomial(member.words.iter().zip(&*member.values).take(1));
            if letters.markers > 0 || reduce(&lead)? == lead {
                elements.push(letters.element(&member.words, &member.values));
            }
        }
        Ok(elements)
    }

    /// Generators of the part of a one-sided module that is 0 in its first `skipped` components.
    fn last_components(
        &self,
        rows: Vec<Vec<Polynomial>>,
        skipped: usize,
        budget: &Budget,
    ) -> Outcome<Vec<Element>> {
        let width = skipped + rank(self.recipe.shape());
        let wider = cached(&self.solvers[2], || {
            let rows = rows.into_iter().map(Element::Vector).collect();
            let order = ModuleOrder::PositionOverTerm;
            self.solver_of(self.recipe.side(), Shape::Vector(width), rows, order).map(Arc::new)
        })?;
        let (letters, members) = (&wider.problem.letters, wider.complete(budget)?);
        let leads = members.iter().map(|(_, member)| member.lead());
        let leads = leads.filter(|lead| letters.components(lead).any(|own| own >= skipped));
        let mut leads: Vec<_> = leads.map(<[_]>::to_vec).collect();
        leads.compact_sort_by(Ord::cmp);
        let element = |member: &Arc<Member>| {
            let whole = letters.element(&member.words, &member.values);
            shaped(whole.entries()[skipped..].to_vec(), self.recipe.shape())
        };
        Ok(members.led_by(&leads, budget)?.iter().map(element).collect())
    }
}

fn rank(shape: Shape) -> usize {
    if let Shape::Vector(rank) = shape { rank } else { 1 }
}

fn shaped(mut entries: Vec<Polynomial>, shape: Shape) -> Element {
    if shape == Shape::Ring { Element::Ring(entries.remove(0)) } else { Element::Vector(entries) }
}

impl Submodule for Module {
    fn contains(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        let solver = self.quickest(budget)?;
        let parts = self.parts(element, budget)?;
        parts.iter().try_fold(true, |all, part| Ok(all && solver.contains(part, budget)?))
    }

    fn normal_form(&self, element: &Element, budget: &Budget) -> Outcome<Element> {
        self.require_bases()?;
        let solver = self.solver(budget)?;
        let remainder = solver.normal_form(element, budget)?;
        Ok(solver.problem.letters.element(&remainder.words, &remainder.values))
    }

    fn basis(
        &self,
        order: ModuleOrder,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<Listing<Element>> {
        self.require_bases()?;
        let solver = match order {
            ModuleOrder::PositionOverTerm => self.solver(budget)?,
            ModuleOrder::TermOverPosition => self.quickest(budget)?,
        };
        let strong = solver.basis(degree, budget)?;
        // What is left of an infinite basis without that of the ring may be finite.
        if strong.is_infinite
            && solver.problem.letters.markers == 0
            && !self.ring.has_finite_basis(budget)?
        {
            return Err(needs_field("the whole basis of an ideal in a ring whose own is infinite"));
        }
        let normal_form = |lead: &Polynomial| self.ring.normal_form(lead, budget);
        let reduced = |lead: &Polynomial| self.ring.reduce(lead, budget);
        let elements =
            self.beyond_the_ring(solver, strong.members, &|lead| match reduced(lead)? {
                same if same == *lead => normal_form(lead),
                other => Ok(other),
            })?;
        Ok(super::listing(elements, strong.is_infinite))
    }

    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Element>> {
        self.require_bases()?;
        let solver = self.solver(budget)?;
        let of_ring = self.ring.solver.bounded_basis(degree, budget)?;
        let mut members = solver.bounded_basis(degree, budget)?;
        members.retain(|own| {
            !of_ring
                .iter()
                .any(|other| (own.lead(), own.coefficient()) == (other.lead(), other.coefficient()))
        });
        let element = |own: &Arc<Member>| solver.problem.letters.element(&own.words, &own.values);
        Ok(members.iter().map(element).collect::<Vec<_>>().into())
    }

    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Element>> {
        let started = self.solvers[..2].iter().find_map(OnceLock::get);
        let Some(solver) = started.filter(|_| self.require_bases().is_ok()) else {
            return Ok(Partial(Vec::new().into()));
        };
        let reduced = |lead: &Polynomial| self.ring.reduce(lead, budget);
        Ok(Partial(self.beyond_the_ring(solver, solver.partial_basis(), &reduced)?.into()))
    }

    /// Syzygies and intersections come from the elimination of components.
    fn generators(&self, budget: &Budget) -> Outcome<Vec<Element>> {
        let row = |own: &Element| own.entries().to_vec();
        match &self.recipe {
            SubmoduleDefinition::Generated { elements, .. } => Ok(elements.clone()),
            recipe if recipe.side() == Side::Both => {
                Err(needs_field("generators of two-sided syzygies and intersections"))
            }
            SubmoduleDefinition::Syzygies { shape, elements, .. } => {
                let rows = blocks::graph(elements.iter().map(row).collect());
                self.last_components(rows, rank(*shape), budget)
            }
            SubmoduleDefinition::Intersection(parts) => {
                let rows = |part: &SubmoduleDefinition| {
                    let part = Self::new(self.ring.clone(), part.clone());
                    Ok(part.generators(budget)?.iter().map(row).collect())
                };
                let (parts, rank) = (
                    parts.iter().map(rows).collect::<Outcome<Vec<_>>>()?,
                    rank(self.recipe.shape()),
                );
                let skipped = parts.len() * rank;
                self.last_components(blocks::diagonal(parts, rank, budget)?, skipped, budget)
            }
        }
    }

    fn lift(&self, element: &Element, budget: &Budget) -> Outcome<Option<Tensor>> {
        if !self.contains(element, budget)? {
            return Ok(None);
        }
        let lifter = self.solver_in(2, ModuleOrder::TermOverPosition, budget)?;
        lifter
            .origin(&self.parts(element, budget)?[0], budget)?
            .tensor(&*self.ring, budget)
            .map(Some)
    }

    fn eliminate(&self, _: &[usize], _: &[usize], _: &Budget) -> Outcome<Vec<Element>> {
        Err(needs_field("eliminations"))
    }

    fn codimension(&self, budget: &Budget) -> Outcome<Size> {
        let solver = self.solver(budget)?;
        solver.rational(&*solver.complete(budget)?, budget)?.codimension(budget)
    }

    fn gkdim(&self, budget: &Budget) -> Outcome<Size> {
        let solver = self.solver(budget)?;
        solver.rational(&*solver.complete(budget)?, budget)?.gkdim(budget)
    }

    fn additive_group(&self, budget: &Budget) -> Outcome<Vec<BigUint>> {
        if self.recipe.shape() == Shape::Tensor {
            return Err(needs_field("the quotient by a module of `@` elements"));
        }
        self.quickest(budget)?.additive_group(budget)
    }

    fn normal_components(
        &self,
        length: Option<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Box<dyn NormalComponent>>> {
        self.require_bases()?;
        let solver = self.solver(budget)?;
        solver.rational(&*solver.complete(budget)?, budget)?.normal_components(length, budget)
    }

    fn quotient(self: Arc<Self>) -> Outcome<Arc<dyn Ring>> {
        if (self.recipe.side(), self.recipe.shape()) != (Side::Both, Shape::Ring) {
            return Err(Stop::invalid("only the quotient by a two-sided ideal is an algebra"));
        }
        // The generators of a two-sided ideal take no work.
        Algebra::of(self.solver(&Budget::default())?.clone())
    }
}
