//! The kernel of a map, and whether it is injective or surjective, for each kind of structure.

use std::sync::Arc;

use super::{Engine, Evaluated, Evaluator, Map, Value};
use crate::algebra::element::{Element, Monomial, Polynomial};
use crate::algebra::free::Graph;
use crate::algebra::groups::{Homomorphism, MonoidMap};
use crate::algebra::presentation::Kind;
use crate::algebra::structure::{Shape, Side, Size, SubmoduleDefinition};
use crate::algebra::work::budget::{Budget, Outcome, Stop};
use crate::algebra::work::method::Method;
use crate::algebra::work::race::{all_hold, first_answer};
use crate::algebra::work::resume::cached;
use crate::algebra::work::tuning::groups::PACE;
use crate::algebra::{Goal, RingMap, Walked};

/// A map in the form that the engine for groups, monoids or algebras takes.
enum Specific {
    Groups(Arc<Homomorphism>),
    Monoids(MonoidMap),
    Algebras(RingMap),
}

impl Map {
    fn words(&self) -> Vec<Monomial> {
        self.images.iter().flat_map(Polynomial::terms).map(|(word, _)| word.clone()).collect()
    }

    /// The map as a group homomorphism. Call it only for maps of groups.
    pub fn homomorphism(&self) -> Outcome<&Arc<Homomorphism>> {
        cached(&self.of_groups, || {
            Homomorphism::new(
                self.source.group()?.clone(),
                self.target.group()?.clone(),
                self.words(),
            )
        })
    }

    fn specific(&self, budget: &Budget) -> Outcome<Specific> {
        Ok(match &self.source.engine {
            Engine::Monoid(source) if source.kind() == Kind::Group => {
                Specific::Groups(self.homomorphism()?.clone())
            }
            Engine::Monoid(source) => Specific::Monoids(MonoidMap {
                source: source.clone(),
                target: self.target.monoid()?,
                images: self.words(),
            }),
            Engine::Ring(_) => Specific::Algebras(self.ring_map(budget)?),
        })
    }

    pub(super) fn ring_map(&self, budget: &Budget) -> Outcome<RingMap> {
        let (source, target) = (self.source.ring()?, self.target.ring()?);
        let ordering = source.ordering();
        let with_image = |letter: usize| {
            let word = ordering.decode(&[letter as _]);
            self.apply(&word.clone().into(), budget).map(|image| (word, image))
        };
        let letters = (0..ordering.letters().len()).map(with_image).collect::<Outcome<_>>()?;
        Ok(RingMap { source, target, letters })
    }

    fn graph(&self, map: &RingMap) -> &Graph {
        let values = || map.letters.iter().map(|(_, image)| image.clone()).collect();
        self.graph.get_or_init(|| Graph::of_map(map.source.clone(), map.target.clone(), values()))
    }

    pub fn is_surjective(&self, budget: &Budget) -> Outcome<bool> {
        match self.specific(budget)? {
            Specific::Groups(map) => map.is_surjective(budget),
            Specific::Monoids(map) => map.is_surjective(budget),
            Specific::Algebras(map) => {
                let by_walk =
                    |turn: &Budget| Ok(matches!(map.walk(Goal::Preimages, turn)?, Walked::Onto(_)));
                let by_graph = |turn: &Budget| self.graph(&map).is_onto(turn);
                first_answer(
                    PACE,
                    &[(Method::Conversion, &by_walk), (Method::Elimination, &by_graph)],
                    budget,
                )
            }
        }
    }

    pub fn is_injective(&self, budget: &Budget) -> Outcome<bool> {
        let map = match self.specific(budget)? {
            Specific::Groups(map) => return map.is_injective(budget),
            Specific::Monoids(map) => return map.is_injective(budget),
            Specific::Algebras(map) => map,
        };
        let by_walk =
            |turn: &Budget| Ok(matches!(map.walk(Goal::KernelElement, turn)?, Walked::Closed(_)));
        let by_inverse = |turn: &Budget| match map.walk(Goal::Preimages, turn)? {
            Walked::Onto(preimages) => self.is_undone_by(preimages, turn),
            _ if map.source.size(turn)? == Size::Infinite => Ok(false),
            _ => Err(Stop::undecided("the map is not onto, so it has no inverse")),
        };
        let by_graph = |turn: &Budget| {
            let is_zero = |relation: &Polynomial, turn: &Budget| {
                self.source.is_zero(&Element::Ring(relation.clone()), turn)
            };
            all_hold(PACE, &self.graph(&map).relations(turn)?, turn, is_zero)
        };
        first_answer(
            PACE,
            &[
                (Method::Conversion, &by_walk),
                (Method::Elimination, &by_graph),
                (Method::InverseMap, &by_inverse),
            ],
            budget,
        )
    }

    fn is_undone_by(&self, mut preimages: Vec<Polynomial>, budget: &Budget) -> Outcome<bool> {
        preimages.truncate(self.target.structure().ordering().generators());
        let back = Self::new(self.target.clone(), self.source.clone(), preimages);
        let returns = |&place: &usize, turn: &Budget| {
            let image = Element::Ring(back.apply(&self.images[place], turn)?);
            self.source.equal(&image, &Element::Ring(Monomial::power_of(place, 1).into()), turn)
        };
        Ok(back.broken_relation(budget)?.is_none()
            && all_hold(PACE, &Vec::from_iter(0..self.images.len()), budget, returns)?)
    }

    pub fn is_bijective(&self, budget: &Budget) -> Outcome<bool> {
        all_hold(PACE, &[Self::is_surjective, Self::is_injective], budget, |holds, turn| {
            holds(self, turn)
        })
    }

    /// Generators of the kernel of a map of algebras.
    pub fn kernel_ideal(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        cached(&self.kernel, || self.find_kernel(budget)).cloned()
    }

    fn find_kernel(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        let map = self.ring_map(budget)?;
        let open = || Stop::undecided("the image has infinite dimension, and the kernel is not 0");
        let by_walk = |turn: &Budget| match map.walk(Goal::Nothing, turn)? {
            Walked::Closed(generators) => Ok(generators),
            _ => Err(open()),
        };
        // If `g` gives preimages, the kernel is generated by `x - g(f(x))` and the relations of the
        // target under `g`.
        let by_preimages = |turn: &Budget| {
            let Walked::Onto(preimages) = map.walk(Goal::Preimages, turn)? else {
                return Err(open());
            };
            let ordering = self.target.structure().ordering();
            if preimages.len() > ordering.generators() {
                return self.is_injective(turn)?.then(Vec::new).ok_or_else(open);
            }
            let (back, field) = (
                Self::new(self.target.clone(), self.source.clone(), preimages),
                self.source.field(),
            );
            let mut generators = Vec::new();
            for (place, image) in self.images.iter().enumerate() {
                generators.push(
                    back.apply(image, turn)?.minus(&Monomial::power_of(place, 1).into(), field),
                );
            }
            for relation in self.target.structure().presentation(turn)?.relations {
                generators.push(back.apply(&relation.left.minus(&relation.right, field), turn)?);
            }
            generators.retain(|generator| !generator.is_zero());
            Ok(generators)
        };
        let by_graph = |turn: &Budget| {
            let mut generators = self.graph(&map).relations(turn)?;
            // Generators that reduce to 0 in the source add nothing to the kernel.
            generators.retain(|generator| {
                !map.source.reduce(generator, turn).is_ok_and(|rest| rest.is_zero())
            });
            Ok(generators)
        };
        first_answer(
            PACE,
            &[
                (Method::Conversion, &by_walk),
                (Method::Elimination, &by_graph),
                (Method::InverseMap, &by_preimages),
            ],
            budget,
        )
    }
}

impl Evaluator<'_> {
    pub fn kernel(&self, map: &Map) -> Evaluated<Value> {
        if map.source.ring().is_err() {
            let (key, find) = (("kernel", vec![map.serial], Vec::new()), || {
                map.homomorphism()?.kernel(self.budget)
            });
            return Ok(Value::Subgroup(self.made_subgroup(&map.source, key, find)?));
        }
        let elements = map.kernel_ideal(self.budget)?.into_iter().map(Element::Ring).collect();
        let recipe =
            SubmoduleDefinition::Generated { side: Side::Both, shape: Shape::Ring, elements };
        Ok(Value::Submodule(self.module(&map.source, recipe)?))
    }
}
