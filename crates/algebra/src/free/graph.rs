//! The relations among some elements of an algebra, and the subalgebra that they generate, by
//! elimination.
//!
//! The *graph* has a letter `a` for each element `f(a)`, beside the letters of the algebra, and the
//! further relations `a - f(a)`. Under an ordering that eliminates the algebra's letters, the
//! members of its basis that are free of them generate all relations. An element lies in the
//! subalgebra just if its normal form is free of them.
//!
//! In a free algebra that basis may be infinite. It is finite if the algebra is a quotient of a PBW
//! algebra `B`, and the elements satisfy the relations of a PBW algebra `A`. Then `B ⊗ A^op` acts on
//! it, `a` by multiplying with `f(a)` on the right, and the graph is the left ideal that kills 1.
//!
//! Source: Levandovskyy, "Intersection of ideals with non-commutative subalgebras" (2006).

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::detours::solvable::{
    Cover, Swaps, generated, left_basis, lettered, numbered, pbw_algebra,
};
use super::f4::Alphabet;
use super::quotient::Quotient;
use super::solver::{Base, Problem, relations_of};
use crate::element::{Element, Monomial, Polynomial, Rule, Sum};
use crate::fglm::Conversion;
use crate::scalar::Scalar;
use crate::structure::{Ring, Side, Submodule};
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Entrant, Schedule, all_hold, first_answer_on};
use crate::work::resume::cached;
use crate::work::tuning::free::PACE;

/// How ties are broken in a free algebra. Where one basis is infinite, its mirror image may not be.
const TIES: [OrderingKind; 2] = [OrderingKind::Shortlex, OrderingKind::ShortlexRight];

/// In the graph, the letters of the elements come first, by their ranks, and then the target's.
pub struct Graph {
    /// The ordering of the letters that stand for the elements.
    ordering: Ordering,
    /// An algebra on those letters that maps to the target, if one is known.
    source: Option<Arc<dyn Ring>>,
    target: Arc<dyn Ring>,
    values: Vec<Polynomial>,
    in_free: [OnceLock<Arc<Quotient>>; TIES.len()],
    target_cover: Cover,
    source_cover: OnceLock<Cover>,
    in_pbw: OnceLock<Solvable>,
    /// The graph over the largest commutative quotient of the target. `None` in that graph itself.
    commutative: Option<OnceLock<Box<Self>>>,
    schedule: Mutex<Schedule>,
}

/// The graph in `B ⊗ A^op`.
struct Solvable {
    ideal: Arc<dyn Submodule>,
    /// The relations of `A`.
    swaps: Vec<Polynomial>,
}

impl Graph {
    /// `values` has an element of `target` for each letter of `ordering`.
    pub fn new(ordering: Ordering, target: Arc<dyn Ring>, values: Vec<Polynomial>) -> Self {
        let (field, base) = (target.field().clone(), Base::Structure(target.clone()));
        let target_cover = Cover::new(Problem::of_ring(field, target.ordering().clone(), base));
        let (in_free, source_cover, in_pbw) = Default::default();
        let schedule = Schedule::new(PACE, TIES.len() + 2).into();
        Self {
            ordering,
            source: None,
            target,
            values,
            in_free,
            target_cover,
            source_cover,
            in_pbw,
            commutative: Some(OnceLock::new()),
            schedule,
        }
    }

    /// For a homomorphism, with the image of each letter.
    pub fn of_map(source: Arc<dyn Ring>, target: Arc<dyn Ring>, values: Vec<Polynomial>) -> Self {
        let ordering = source.ordering().clone();
        Self { source: Some(source), ..Self::new(ordering, target, values) }
    }

    /// Generators of the two-sided ideal of all relations among the elements.
    pub fn relations(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        let in_free = |graph: &Quotient, turn: &Budget| {
            let basis = graph.complete(turn)?;
            let (context, mut rules) = (basis.context(), basis.sorted());
            rules.retain(|rule| context.alphabet.eliminated_in(&rule.lead) == 0);
            Ok(rules.iter().map(|rule| context.polynomial(rule)).collect())
        };
        let in_pbw = |graph: &Solvable, turn: &Budget| {
            let basis = left_basis(&*graph.ideal, turn)?;
            let kept = basis.iter().filter(|member| self.is_free_of_target(member));
            Ok(graph.swaps.iter().cloned().chain(kept.map(reversed)).collect())
        };
        // A map is injective if it is still so into a quotient.
        let in_quotient = |graph: &Self, turn: &Budget| {
            let relations = graph.relations(turn)?;
            let is_known = |relation: &Polynomial, turn: &Budget| {
                self.source.as_ref().map_or(Ok(false), |source| source.is_zero(relation, turn))
            };
            match all_hold(PACE, &relations, turn, is_known)? {
                true => {
                    relations.iter().map(|relation| numbered(&self.ordering, relation)).collect()
                }
                false => Err(Stop::undecided("a quotient of the target has more relations")),
            }
        };
        let relations: Vec<_> = self.race(&in_free, &in_pbw, &in_quotient, budget)?;
        Ok(relations.iter().map(|relation| lettered(&self.ordering, relation)).collect())
    }

    /// Whether the elements generate all of the target.
    pub fn is_onto(&self, budget: &Budget) -> Outcome<bool> {
        let all_are_reached = |normal_form: &dyn Fn(Polynomial) -> Outcome<Polynomial>| {
            self.target_letters().try_fold(true, |so_far, letter| {
                Ok(so_far
                    && self.is_free_of_target(&normal_form(Monomial::power_of(letter, 1).into())?))
            })
        };
        let in_free = |graph: &Quotient, turn: &Budget| {
            all_are_reached(&|letter| graph.normal_form(&letter, turn))
        };
        let in_pbw = |graph: &Solvable, turn: &Budget| {
            all_are_reached(
                &|letter| match graph.ideal.normal_form(&Element::Ring(letter), turn)? {
                    Element::Ring(remainder) => Ok(remainder),
                    _ => Err(Stop::invalid("an ideal holds only elements of its algebra")),
                },
            )
        };
        let in_quotient = |graph: &Self, turn: &Budget| match graph.is_onto(turn)? {
            true => Err(Stop::undecided("the map is onto a quotient of the target")),
            false => Ok(false),
        };
        self.race(&in_free, &in_pbw, &in_quotient, budget)
    }

    /// What the completions so far have divided by.
    pub fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        let in_pbw = self
            .in_pbw
            .get()
            .map_or(Ok(Vec::new()), |graph| graph.ideal.assumed_nonzero(budget))?;
        let commutative = self.commutative.as_ref().and_then(OnceLock::get);
        let inherited =
            commutative.map_or(Ok(Vec::new()), |graph| graph.assumed_nonzero(budget))?;
        let in_free = self.in_free.iter().filter_map(OnceLock::get);
        Ok(in_free
            .fold([in_pbw, inherited].concat(), |so_far, graph| graph.assumed_nonzero(so_far)))
    }

    fn race<T>(
        &self,
        in_free: &dyn Fn(&Quotient, &Budget) -> Outcome<T>,
        in_pbw: &dyn Fn(&Solvable, &Budget) -> Outcome<T>,
        in_quotient: &dyn Fn(&Self, &Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        if !self.target.field().is_field() {
            return Err(Stop::undecided("elimination needs coefficients in a field"));
        }
        let free = |place: usize, turn: &Budget| {
            in_free(cached(&self.in_free[place], || self.free(TIES[place], turn))?, turn)
        };
        let ways: [Entrant<T>; 4] = [
            (Method::Elimination, &|turn| {
                in_pbw(cached(&self.in_pbw, || self.solvable(turn))?, turn)
            }),
            (Method::Elimination, &|turn| free(0, turn)),
            (Method::Elimination, &|turn| free(1, turn)),
            (Method::CommutativeQuotient, &|turn| in_quotient(self.commutative(turn)?, turn)),
        ];
        first_answer_on(&self.schedule, &ways, budget)
    }

    fn commutative(&self, budget: &Budget) -> Outcome<&Self> {
        let cell = self.commutative.as_ref().filter(|_| !self.target_letters().is_empty());
        let cell = cell.ok_or_else(|| Stop::undecided("the target is commutative already"))?;
        let make = || {
            let target = self.target_cover.commutative_image(budget)?.quotient()?;
            let graph = Self::new(self.ordering.clone(), target, self.numbered_values()?);
            Ok(Box::new(Self { commutative: None, ..graph }))
        };
        Ok(cached(cell, make)?)
    }

    fn numbered_values(&self) -> Outcome<Vec<Polynomial>> {
        self.values.iter().map(|value| numbered(self.target.ordering(), value)).collect()
    }

    fn target_letters(&self) -> std::ops::Range<usize> {
        self.values.len()..self.values.len() + self.target.ordering().letters().len()
    }

    fn is_free_of_target(&self, f: &Polynomial) -> bool {
        f.terms()
            .iter()
            .flat_map(|(word, _)| word.runs())
            .all(|run| run.generator < self.values.len())
    }

    /// The polynomials `a - f(a)`.
    fn definitions(&self) -> Outcome<Vec<Polynomial>> {
        let definition = |(letter, value): (usize, &Polynomial)| {
            let value = shifted(&numbered(self.target.ordering(), value)?, self.values.len());
            Ok(Sum::from(Monomial::power_of(letter, 1)).minus(&value, self.target.field()))
        };
        self.values.iter().enumerate().map(definition).collect()
    }

    fn free(&self, kind: OrderingKind, budget: &Budget) -> Outcome<Arc<Quotient>> {
        let mut relations = self.definitions()?;
        relations.extend(
            numbered_relations(&*self.target, budget)?
                .iter()
                .map(|f| shifted(f, self.values.len())),
        );
        let ordering = Ordering::as_declared(kind, self.target_letters().end, false);
        Ok(Quotient::plain(Problem {
            field: self.target.field().clone(),
            alphabet: Alphabet::new(ordering, Side::Both)
                .eliminating(&Vec::from_iter(self.target_letters())),
            base: Base::Relations(relations.into()),
            generators: [].into(),
        }))
    }

    fn solvable(&self, budget: &Budget) -> Outcome<Solvable> {
        let unfit = || Stop::undecided("no ordering of a PBW algebra eliminates the target");
        let (field, first) = (self.target.field(), self.values.len());
        if first == 0 || self.target_letters().is_empty() {
            return Err(unfit());
        }
        let target = self.target_cover.hidden(budget)?;
        let source =
            cached(&self.source_cover, || self.cover_of_values(target.quotient()?, budget))?;
        let source = source.hidden(budget)?;
        let mut swaps: Swaps =
            source.swaps.iter().map(|(pair, swap)| (*pair, reversed(swap))).collect();
        swaps.extend(
            target
                .swaps
                .iter()
                .map(|((x, y), swap)| ((x + first, y + first), shifted(swap, first))),
        );
        let weights = target.ring.ordering().positive_weights();
        let weight = |letter: usize| {
            letter.checked_sub(first).map_or(0, |own| weights.map_or(1, |all| all[own]))
        };
        let mut generators = self.definitions()?;
        generators.extend(target.basis(budget)?.iter().map(|member| shifted(member, first)));
        for kind in [OrderingKind::Shortlex, OrderingKind::Glex, OrderingKind::Tlex] {
            let ordering = Ordering::as_declared(kind, self.target_letters().end, false);
            let ordering = ordering.with_weights(|letter| weight(letter.generator));
            if let Some(ring) = pbw_algebra(field, ordering, true, &swaps, budget)? {
                let ideal = generated(ring, Side::Left, generators)?;
                return Ok(Solvable { ideal, swaps: source.swaps.values().cloned().collect() });
            }
        }
        Err(unfit())
    }

    /// The search for a PBW cover of the algebra that has the source's relations and all those of
    /// degree 2 among the values. `target` is in numbered letters.
    fn cover_of_values(&self, target: Arc<dyn Ring>, budget: &Budget) -> Outcome<Cover> {
        let field = self.target.field();
        let plain = Ordering::as_declared(OrderingKind::Shortlex, self.values.len(), false);
        let mut walk = Conversion::of_elements(target, self.numbered_values()?, plain.clone());
        let difference = |Rule { lead, tail }| Sum::from(lead).minus(&tail, field);
        let mut relations: Vec<_> = walk.up_to(2, budget)?.into_iter().map(difference).collect();
        if let Some(source) = &self.source {
            relations.splice(..0, numbered_relations(&**source, budget)?);
        }
        Ok(Cover::new(Problem::of_ring(field.clone(), plain, Base::Relations(relations.into()))))
    }
}

fn numbered_relations(ring: &dyn Ring, budget: &Budget) -> Outcome<Vec<Polynomial>> {
    let relations = relations_of(&ring.presentation(budget)?, ring.field());
    relations.iter().map(|relation| numbered(ring.ordering(), relation)).collect()
}

/// The polynomial with `by` added to the number of each generator.
fn shifted(f: &Polynomial, by: usize) -> Polynomial {
    respelled(f, |old, new| {
        old.runs().for_each(|run| new.push_large(run.generator + by, run.exponent()))
    })
}

/// With each word read backwards.
fn reversed(f: &Polynomial) -> Polynomial {
    respelled(f, |old, new| {
        old.runs().rev().for_each(|run| new.push_large(run.generator, run.exponent()))
    })
}

/// The polynomial with each word rewritten by `spell`, which must be injective.
fn respelled(f: &Polynomial, spell: impl Fn(&Monomial, &mut Monomial)) -> Polynomial {
    let term = |(old, value): &(Monomial, Scalar)| {
        let mut new = Monomial::one();
        spell(old, &mut new);
        (new, value.clone())
    };
    Sum::from_distinct(f.terms().iter().map(term).collect())
}
