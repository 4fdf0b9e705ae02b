//! The questions that engines answer.
//!
//! Every `Ok` is proved. Constructors do no long work; each question does as little as it needs,
//! keeps what it has done when the budget ends, and goes on from there when asked again. No value
//! depends on earlier questions, on timing or on the number of threads. An answer that is already
//! known is given even on a spent budget where that costs next to nothing. Sums come back with
//! their largest term first, and listings with their smallest leading term first.

mod modules;

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

pub use self::modules::{BettiNumbers, Degrees, FailingPair, NormalComponent, Obstruction};
pub use crate::element::Size;
use crate::element::{Element, Monomial, Polynomial, Rule, Tensor};
use crate::presentation::{Kind, Presentation, Values};
use crate::scalar::{Coefficients, PowerSeries, Scalar};
use crate::word::{Acceptor, Ordering};
use crate::work::budget::{Budget, Outcome, Stop, allocated_bytes};

/// A group, a monoid, a semigroup or an algebra.
pub trait Structure: Send + Sync {
    fn ordering(&self) -> &Ordering;

    /// The number of elements, or the dimension. A semigroup has no empty word, here or below.
    fn size(&self, budget: &Budget) -> Outcome<Size>;

    /// How many normal words have the length 0, 1, …, `length`.
    fn growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>>;

    /// The growth series of the normal words, by [`Ordering::positive_weights`] or else by length.
    fn series(&self, budget: &Budget) -> Outcome<PowerSeries>;

    /// The normal words, counted without listing them.
    fn words(&self, budget: &Budget) -> Outcome<Listing<Monomial>>;

    /// The reduced basis, or its elements up to a degree.
    fn basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Listing<Rule>>;

    /// What is known of the basis so far. It does no new work.
    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Rule>>;

    fn border(&self, side: OneSide, budget: &Budget) -> Outcome<Listing<Rule>>;

    /// Defining relations, implied ones included, but for the cancellations of a group.
    fn presentation(&self, budget: &Budget) -> Outcome<Presentation>;
}

/// A group, a monoid or a semigroup.
pub trait Monoid: Structure {
    fn kind(&self) -> Kind;

    /// An equal word, reduced by what is known so far. It starts no completion.
    fn reduce(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial>;

    /// A word equal to the power, found by squaring where the exponent is large. The exponent is
    /// negative only in a group.
    fn power(&self, word: &Monomial, exponent: &BigInt, budget: &Budget) -> Outcome<Monomial>;

    fn normal_form(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial>;

    /// The minimal automaton of the normal words, and of the empty word.
    fn acceptor(&self, _budget: &Budget) -> Outcome<Acceptor> {
        Err(Stop::undecided(
            "only a group or monoid that is given by relations has an acceptor here",
        ))
    }

    /// Stops as soon as the two sides meet.
    fn equal(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<bool>;

    /// How many different powers `w, w^2, …` the word has.
    fn order(&self, word: &Monomial, budget: &Budget) -> Outcome<Size>;

    /// Asked of groups only: a divisor chain without 1, then a 0 for each infinite factor.
    fn abelian_invariants(&self, budget: &Budget) -> Outcome<Vec<BigUint>>;

    /// A verified `w` with `u w = w v`, or `None` where it is proved that there is none.
    fn conjugator(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<Option<Monomial>>;

    /// Asked of groups only.
    fn subgroup(self: Arc<Self>, generators: &[Monomial]) -> Outcome<Arc<dyn Subgroup>>;

    /// The same structure under another ordering, by FGLM if it is finite.
    fn reordered(self: Arc<Self>, ordering: Ordering) -> Outcome<Arc<dyn Monoid>>;

    /// The values of these words, if the generators are transformations or matrices.
    fn values(&self, _words: &[Monomial], _budget: &Budget) -> Outcome<Option<Values>> {
        Ok(None)
    }

    /// Whether [`Structure::presentation`] is at hand, with no elements to list first.
    fn has_relations(&self) -> bool {
        true
    }

    /// The generators as permutations, if their values give a faithful action on few points.
    fn as_permutations(&self, _budget: &Budget) -> Outcome<Option<Vec<Vec<u32>>>> {
        Ok(None)
    }
}

pub trait Subgroup: Send + Sync {
    fn contains(&self, word: &Monomial, budget: &Budget) -> Outcome<bool>;

    fn index(&self, budget: &Budget) -> Outcome<Size>;

    fn size(&self, budget: &Budget) -> Outcome<Size>;

    /// As [`Monoid::abelian_invariants`], in a group that is or may turn out to be polycyclic.
    fn abelian_invariants(&self, _budget: &Budget) -> Outcome<Option<Vec<BigUint>>> {
        Ok(None)
    }

    /// The canonical induced polycyclic sequence, in a polycyclic group.
    fn induced_sequence(&self, _budget: &Budget) -> Outcome<Option<Vec<Monomial>>> {
        Ok(None)
    }
}

/// An algebra of any kind.
pub trait Ring: Structure {
    fn field(&self) -> &Coefficients;

    /// An equal polynomial, reduced by what is known so far. It starts no completion.
    fn reduce(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial>;

    /// A polynomial equal to the product. It need not be reduced, but an engine that can keep it
    /// small does. Past [`crate::work::limits::TERMS`] it stops at once.
    fn multiply(&self, f: &Polynomial, g: &Polynomial, budget: &Budget) -> Outcome<Polynomial>;

    fn normal_form(&self, element: &Polynomial, budget: &Budget) -> Outcome<Polynomial>;

    /// Stops as soon as the element reduces to 0.
    fn is_zero(&self, element: &Polynomial, budget: &Budget) -> Outcome<bool>;

    fn gkdim(&self, budget: &Budget) -> Outcome<Size>;

    /// What completion finds from the overlaps up to a degree. An engine that has no such
    /// completion gives that part of the reduced basis.
    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Rule>> {
        self.basis(Some(degree), budget)
    }

    /// Asked over `ZZ` only: the invariants of the additive group, as [`Monoid::abelian_invariants`].
    fn additive_group(&self, _budget: &Budget) -> Outcome<Vec<BigUint>> {
        Err(Stop::undecided("no method here finds the additive group of this algebra"))
    }

    /// A verified `w`, not 0, with `f w = w g`, or `None` where it is proved that there is none.
    fn conjugator(
        self: Arc<Self>,
        f: &Polynomial,
        g: &Polynomial,
        budget: &Budget,
    ) -> Outcome<Option<Polynomial>>;

    fn submodule(self: Arc<Self>, recipe: &SubmoduleDefinition) -> Outcome<Arc<dyn Submodule>>;

    /// The same algebra under another ordering, by FGLM if its dimension is finite.
    fn reordered(self: Arc<Self>, ordering: Ordering) -> Outcome<Arc<dyn Ring>>;

    /// The polynomials in the parameter that the basis so far assumed not to be 0.
    fn assumed_nonzero(&self, _budget: &Budget) -> Outcome<Vec<Scalar>> {
        Ok(Vec::new())
    }
}

/// An ideal or a module over a [`Ring`]. The elements given to it have its shape.
pub trait Submodule: Send + Sync {
    /// Stops as soon as the element reduces to 0.
    fn contains(&self, element: &Element, budget: &Budget) -> Outcome<bool>;

    /// Under position over term.
    fn normal_form(&self, element: &Element, budget: &Budget) -> Outcome<Element>;

    /// The reduced basis, or its elements up to a degree.
    fn basis(
        &self,
        order: ModuleOrder,
        degree: Option<u64>,
        budget: &Budget,
    ) -> Outcome<Listing<Element>>;

    /// As [`Ring::bounded_basis`], under position over term.
    fn bounded_basis(&self, degree: u64, budget: &Budget) -> Outcome<Listing<Element>> {
        self.basis(ModuleOrder::PositionOverTerm, Some(degree), budget)
    }

    /// The members found so far. It does no new work.
    fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Element>>;

    /// Elements that are proved to generate all of it. They may come sooner than a basis.
    fn generators(&self, budget: &Budget) -> Outcome<Vec<Element>>;

    /// Asked only of [`SubmoduleDefinition::Generated`]: the element in those generators, or `None` if it is
    /// no member.
    fn lift(&self, element: &Element, budget: &Budget) -> Outcome<Option<Tensor>>;

    /// The reduced basis of the part without these generators and components.
    fn eliminate(
        &self,
        generators: &[usize],
        components: &[usize],
        budget: &Budget,
    ) -> Outcome<Vec<Element>>;

    /// The dimension of the quotient by this submodule.
    fn codimension(&self, budget: &Budget) -> Outcome<Size>;

    /// The Gelfand-Kirillov dimension of the quotient by this submodule. Not asked of tensors.
    fn gkdim(&self, budget: &Budget) -> Outcome<Size>;

    /// As [`Ring::additive_group`], for the quotient by it.
    fn additive_group(&self, _budget: &Budget) -> Outcome<Vec<BigUint>> {
        Err(Stop::undecided("no method here finds the additive group of this quotient"))
    }

    /// The normal words of each component, under position over term: all, or at least those up to
    /// a length. It is not asked of tensors.
    fn normal_components(
        &self,
        _length: Option<usize>,
        _budget: &Budget,
    ) -> Outcome<Vec<Box<dyn NormalComponent>>> {
        Err(Stop::undecided("the normal words of a quotient module are not found in this ring"))
    }

    /// Asked of one-sided modules only: the ranks 0 to `last` of a minimal free resolution of the
    /// quotient by it.
    fn betti(self: Arc<Self>, _last: usize, _degrees: Degrees) -> Outcome<BettiNumbers> {
        Err(Stop::undecided("Betti numbers need a connected graded algebra over a field"))
    }

    /// Asked only of [`SubmoduleDefinition::Generated`]: `None` if those generators are a Gröbner
    /// basis, under position over term.
    fn obstruction(&self, _budget: &Budget) -> Outcome<Option<Obstruction>> {
        Err(Stop::undecided("generators are not tested as they stand in this ring"))
    }

    /// Asked of two-sided ideals only.
    fn quotient(self: Arc<Self>) -> Outcome<Arc<dyn Ring>>;

    /// As [`Ring::assumed_nonzero`].
    fn assumed_nonzero(&self, _budget: &Budget) -> Outcome<Vec<Scalar>> {
        Ok(Vec::new())
    }
}

/// How an ideal or module is defined.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SubmoduleDefinition {
    /// The elements, perhaps none, all have the shape given.
    Generated { side: Side, shape: Shape, elements: Vec<Element> },
    /// The syzygies of at least one element of `shape`: tensors on both sides, vectors on one.
    Syzygies { side: Side, shape: Shape, elements: Vec<Element> },
    /// At least two parts, of one side and shape.
    Intersection(Vec<SubmoduleDefinition>),
}

impl SubmoduleDefinition {
    pub fn side(&self) -> Side {
        match self {
            Self::Generated { side, .. } | Self::Syzygies { side, .. } => *side,
            Self::Intersection(parts) => parts.first().map_or(Side::Both, Self::side),
        }
    }

    pub fn written_generators(&self) -> Outcome<&[Element]> {
        match self {
            Self::Generated { elements, .. } => Ok(elements),
            _ => Err(Stop::invalid("this needs an ideal or module that is given by generators")),
        }
    }

    /// The shape of its members.
    pub fn shape(&self) -> Shape {
        match self {
            Self::Generated { shape, .. } => *shape,
            Self::Syzygies { side: Side::Both, .. } => Shape::Tensor,
            Self::Syzygies { elements, .. } => Shape::Vector(elements.len()),
            Self::Intersection(parts) => parts.first().map_or(Shape::Ring, Self::shape),
        }
    }
}

/// The variant of an [`Element`]. Tensors have no fixed rank, and only two-sided modules hold them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Ring,
    Vector(usize),
    Tensor,
}

impl Shape {
    /// The number of entries of an element that is no tensor.
    pub fn rank(self) -> usize {
        if let Self::Vector(rank) = self { rank } else { 1 }
    }
}

/// From where a ring multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
    Both,
}

/// Which border is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OneSide {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModuleOrder {
    PositionOverTerm,
    TermOverPosition,
}

/// A whole set, counted, whose elements are only made when they are asked for.
#[derive(Clone)]
pub struct Listing<T> {
    count: Size,
    first: Arc<dyn Fn(usize) -> Vec<T> + Send + Sync>,
}

impl<T> Listing<T> {
    /// `first(n)` gives the first `n` elements, or all if there are fewer.
    pub fn new(count: Size, first: impl Fn(usize) -> Vec<T> + Send + Sync + 'static) -> Self {
        Self { count, first: Arc::new(first) }
    }

    pub fn count(&self) -> &Size {
        &self.count
    }

    pub fn first(&self, count: usize) -> Vec<T> {
        (self.first)(count)
    }

    /// As [`Self::first`], which cannot be interrupted. So it is asked for ever longer beginnings,
    /// with the budget polled between them.
    pub fn take(&self, count: usize, budget: &Budget) -> Outcome<Vec<T>> {
        const GROWTH: usize = 4;
        let mut lengths: Vec<usize> = std::iter::successors(Some(count), |length| {
            (*length > 1000).then_some(length / GROWTH)
        })
        .collect();
        while let Some(length) = lengths.pop().filter(|length| *length < count) {
            let before = allocated_bytes();
            let beginning = self.first(length);
            budget.reserve(GROWTH * allocated_bytes().saturating_sub(before))?;
            drop(beginning);
        }
        let items = self.first(count);
        if items.len() < count && self.count != items.len().into() {
            return Err(Stop::too_large("the elements of this set cannot all be written out"));
        }
        Ok(items)
    }
}

impl<T: Clone + Send + Sync + 'static> From<Vec<T>> for Listing<T> {
    fn from(all: Vec<T>) -> Self {
        Self::new(all.len().into(), move |count| all.iter().take(count).cloned().collect())
    }
}

/// True elements of an ideal, a module or a congruence, which may not be all of a basis. They
/// prove membership and equality, and never the opposite.
#[derive(Clone)]
pub struct Partial<T>(pub Listing<T>);
