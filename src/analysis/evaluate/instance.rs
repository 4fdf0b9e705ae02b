//! A structure with its engine, and what can be asked of its elements whatever their shape.

use std::sync::{Arc, OnceLock};

use super::element::shape_of;
use super::{Arithmetic, DeclaredAs};
use crate::algebra::convergence::Convergence;
use crate::algebra::element::{Element, Monomial, Polynomial, Sum, TensorTerm};
use crate::algebra::groups::Group;
use crate::algebra::nilpotent::Recognition;
use crate::algebra::polycyclic::PcGroup;
use crate::algebra::presentation::Presentation;
use crate::algebra::rewriting::RuleCheck;
use crate::algebra::scalar::Coefficients;
use crate::algebra::sort::CompactSort;
use crate::algebra::structure::{Monoid, Ring, Shape, Side, Structure, SubmoduleDefinition};
use crate::algebra::work::budget::{Budget, Outcome, Stop};
use crate::algebra::work::resume::cached;
use crate::analysis::cache::{Serial, next_serial};

pub struct Instance {
    pub serial: Serial,
    pub engine: Engine,
    pub declared_as: DeclaredAs,
    rules: OnceLock<RuleCheck>,
    /// The same algebra in the PBW engine, if its relations have that shape. There every ideal has
    /// a finite basis, so it answers the questions that do not depend on the ordering.
    pub(super) in_pbw: Option<Arc<dyn Ring>>,
    /// For a group. If it has a written presentation, its engine shares this value.
    pub(super) recognition: OnceLock<Arc<Recognition>>,
    convergence: OnceLock<Convergence>,
    pub(super) group: OnceLock<Arc<Group>>,
    /// The serials of the groups that this is a quotient of, and last its own. A change of ordering
    /// keeps them.
    pub(super) lineage: Vec<Serial>,
}

#[derive(Clone)]
pub enum Engine {
    Monoid(Arc<dyn Monoid>),
    Ring(Arc<dyn Ring>),
}

impl Engine {
    pub fn structure(&self) -> &dyn Structure {
        match self {
            Self::Monoid(monoid) => &**monoid,
            Self::Ring(ring) => &**ring,
        }
    }

    pub fn ring(&self) -> Outcome<Arc<dyn Ring>> {
        match self {
            Self::Ring(ring) => Ok(ring.clone()),
            Self::Monoid(_) => Err(Stop::invalid("this needs an algebra")),
        }
    }

    /// Reduces by what is known so far.
    pub fn reduce(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        match self {
            Self::Monoid(monoid) => {
                element.try_map(&Coefficients::Rationals, |word| monoid.reduce(word, budget))
            }
            Self::Ring(ring) => ring.reduce(element, budget),
        }
    }

    pub fn normal_form(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        match self {
            Self::Monoid(monoid) => {
                element.try_map(&Coefficients::Rationals, |word| monoid.normal_form(word, budget))
            }
            Self::Ring(ring) => ring.normal_form(element, budget),
        }
    }
}

impl Instance {
    pub fn new(engine: Engine, declared_as: DeclaredAs) -> Self {
        let serial = next_serial();
        Self {
            serial,
            lineage: vec![serial],
            group: OnceLock::new(),
            engine,
            declared_as,
            rules: OnceLock::new(),
            in_pbw: None,
            recognition: OnceLock::new(),
            convergence: OnceLock::new(),
        }
    }

    /// Marks it as the same structure as another.
    pub(super) fn standing_for(mut self, source: &Self) -> Self {
        self.lineage.clone_from(&source.lineage);
        self
    }

    pub(super) fn also_in_pbw(self, in_pbw: Option<Arc<dyn Ring>>) -> Self {
        Self { in_pbw, ..self }
    }

    /// The engine for questions that do not depend on the ordering.
    pub fn invariant(&self) -> Engine {
        self.in_pbw.clone().map_or_else(|| self.engine.clone(), Engine::Ring)
    }

    pub fn structure(&self) -> &dyn Structure {
        self.engine.structure()
    }

    pub fn monoid(&self) -> Outcome<Arc<dyn Monoid>> {
        match &self.engine {
            Engine::Monoid(monoid) => Ok(monoid.clone()),
            Engine::Ring(_) => Err(Stop::invalid("this needs a group or a monoid")),
        }
    }

    pub fn ring(&self) -> Outcome<Arc<dyn Ring>> {
        self.engine.ring()
    }

    pub fn polycyclic(&self) -> Outcome<Arc<PcGroup>> {
        self.declared_as.polycyclic()
    }

    /// The relations as they were written, or else as the engine derives them.
    pub fn presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        match &self.declared_as {
            DeclaredAs::Rules { presentation, .. } => Ok((**presentation).clone()),
            DeclaredAs::Polycyclic(group) => group.as_written(),
            _ => self.structure().presentation(budget),
        }
    }

    /// Whether it is given by values, or made from another structure.
    pub fn is_derived(&self) -> bool {
        matches!(self.declared_as, DeclaredAs::Nothing)
    }

    /// The coefficients of an algebra. For any other structure, the rationals.
    pub fn field(&self) -> &Coefficients {
        match &self.engine {
            Engine::Monoid(_) => &Coefficients::Rationals,
            Engine::Ring(ring) => ring.field(),
        }
    }

    pub fn arithmetic<'a>(&self, budget: &'a Budget) -> Arithmetic<'a> {
        Arithmetic::new(
            self.field().clone(),
            Some(self.engine.clone()),
            self.structure().ordering(),
            budget,
        )
    }

    /// What is known of the written relations, unless they have a fixed form.
    pub(super) fn rules(&self) -> Option<&RuleCheck> {
        let DeclaredAs::Rules { presentation, is_stated } = &self.declared_as else { return None };
        Some(self.rules.get_or_init(|| RuleCheck::new(presentation.clone(), *is_stated)))
    }

    /// The check of a `pbw` or `pcgroup`.
    pub(super) fn fixed_form(&self, budget: &Budget) -> Outcome<&Convergence> {
        cached(&self.convergence, || self.declared_as.convergence(budget))
    }

    pub fn normal_form(&self, element: &Element, budget: &Budget) -> Outcome<Element> {
        if matches!(element, Element::Tensor(_)) && *self.field() == Coefficients::Integers {
            // This refuses a quotient whose normal words are no basis, where the form would not be unique.
            self.structure().size(budget)?;
        }
        self.entry_by_entry(element, budget, |entry| self.engine.normal_form(entry, budget))
    }

    /// Reduces by what is known so far.
    pub fn reduce(&self, element: &Element, budget: &Budget) -> Outcome<Element> {
        self.entry_by_entry(element, budget, |entry| self.engine.reduce(entry, budget))
    }

    pub fn is_zero(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        match (element, &self.invariant()) {
            _ if element.is_zero() => Ok(true),
            (Element::Ring(polynomial), Engine::Ring(ring)) => ring.is_zero(polynomial, budget),
            (Element::Vector(entries), Engine::Ring(ring)) => entries
                .iter()
                .try_fold(true, |so_far, entry| Ok(so_far && ring.is_zero(entry, budget)?)),
            // Over ZZ normal forms are not linear, so those of the two words do not decide.
            (Element::Tensor(_), Engine::Ring(ring)) if *ring.field() == Coefficients::Integers => {
                let zero = SubmoduleDefinition::Generated {
                    side: Side::Both,
                    shape: Shape::Tensor,
                    elements: Vec::new(),
                };
                ring.clone().submodule(&zero)?.contains(element, budget)
            }
            _ => Ok(self.reduce(element, budget)?.is_zero()
                || self.normal_form(element, budget)?.is_zero()),
        }
    }

    pub(super) fn equal_in_engine(
        &self,
        left: &Element,
        right: &Element,
        budget: &Budget,
    ) -> Outcome<bool> {
        if let (Engine::Monoid(monoid), Element::Ring(left), Element::Ring(right)) =
            (&self.engine, left, right)
            && let ([(u, c)], [(v, d)]) = (left.terms(), right.terms())
        {
            return Ok(c == d && (u == v || monoid.equal(u, v, budget)?));
        }
        self.is_zero(
            &self.arithmetic(budget).difference(left.clone(), right, shape_of(left))?,
            budget,
        )
    }

    /// Applies a linear map to each entry of a vector, or to both words of each term of a tensor.
    fn entry_by_entry(
        &self,
        element: &Element,
        budget: &Budget,
        map: impl Fn(&Polynomial) -> Outcome<Polynomial>,
    ) -> Outcome<Element> {
        let tensor = match element {
            Element::Ring(polynomial) => return Ok(Element::Ring(map(polynomial)?)),
            Element::Vector(entries) => {
                return Ok(Element::Vector(entries.iter().map(map).collect::<Outcome<_>>()?));
            }
            Element::Tensor(tensor) => tensor,
        };
        let arithmetic = self.arithmetic(budget);
        let mut terms = Vec::new();
        for (TensorTerm { component, left, right }, coefficient) in tensor.terms() {
            let (left, right) =
                (map(&Sum::term(left.clone(), coefficient.clone()))?, map(&right.clone().into())?);
            let join = |left: &Monomial, right: &Monomial| TensorTerm {
                component: *component,
                left: left.clone(),
                right: right.clone(),
            };
            terms.extend(arithmetic.expand(&left, &right, join)?.into_terms());
        }
        terms.compact_sort_by_key(|(term, _)| term.component);
        Ok(Element::Tensor(Sum::collect(terms, self.field())))
    }
}
