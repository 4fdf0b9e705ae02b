//! A presented algebra in the PBW engine, where every ideal has a finite basis.
//!
//! A *swap* is a consequence `y x = q x y + …` of the relations. If each pair of letters has one,
//! and they define a PBW algebra, then the algebra is a quotient of that: its *cover*. If the pairs
//! without one are made to commute, the result is only an image. With no swaps at all it is the
//! largest commutative quotient.
//!
//! Each letter counts as a generator of its own here, an inverse too, and is numbered by its rank.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::{Arc, OnceLock};

use super::Measure;
use crate::element::{Element, Monomial, Polynomial, Sum};
use crate::free::bounded::BoundedBases;
use crate::free::f4::Rules;
use crate::free::shortcut::listed;
use crate::free::solver::{Base, Problem};
use crate::pbw::Pbw;
use crate::presentation::{Kind, Presentation, Relation};
use crate::scalar::{Coefficients, Scalar};
use crate::structure::{ModuleOrder, Ring, Shape, Side, Size, Submodule, SubmoduleDefinition};
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::resume::cached;

/// The degree up to which swaps show that follow from the relations by linear algebra.
const EVIDENT: u64 = 2;

/// The degree up to which swaps of inverses show, as `Y x = q^-1 x Y` from `Y (y x - q x y) Y`.
const HIDDEN: u64 = 4;

/// For each pair `(x, y)` with `x < y` that has one, a polynomial with the terms `y x` and `x y`
/// that is 0 in the algebra.
pub type Swaps = BTreeMap<(usize, usize), Polynomial>;

/// The search for a cover.
pub struct Cover {
    problem: Problem,
    /// The two-sided part of the problem, in numbered letters.
    numbered: OnceLock<Problem>,
    consequences: BoundedBases,
    evident: OnceLock<Option<Solvable>>,
    hidden: OnceLock<Option<Solvable>>,
}

/// The ideal of a problem, in a PBW algebra.
pub struct Solvable {
    /// The problem's ordering, which numbers the letters.
    ordering: Ordering,
    pub ring: Arc<dyn Ring>,
    pub swaps: Swaps,
    ideal: Arc<dyn Submodule>,
}

impl Cover {
    pub fn new(problem: Problem) -> Self {
        let (numbered, consequences, evident, hidden) = Default::default();
        Self { problem, numbered, consequences, evident, hidden }
    }

    /// The cover, if it takes no completion to see it.
    pub fn evident(&self, budget: &Budget) -> Outcome<&Solvable> {
        cached(&self.evident, || self.search(EVIDENT, budget))?.as_ref().ok_or_else(no_cover)
    }

    pub fn hidden(&self, budget: &Budget) -> Outcome<&Solvable> {
        match self.evident(budget) {
            Err(Stop::Undecided(_)) => {
                cached(&self.hidden, || self.search(HIDDEN, budget))?.as_ref().ok_or_else(no_cover)
            }
            found => found,
        }
    }

    pub fn commutative_image(&self, budget: &Budget) -> Outcome<Solvable> {
        self.with_swaps(Swaps::new(), budget)?.ok_or_else(no_cover)
    }

    /// The image in which just the pairs without a written swap commute, if that is neither the
    /// cover nor commutative.
    pub fn swapping_image(&self, budget: &Budget) -> Outcome<Solvable> {
        let swaps = written_swaps(&self.numbered(budget)?.relations(budget)?);
        if swaps.is_empty() || swaps.len() == self.pairs().count() {
            return Err(no_cover());
        }
        self.with_swaps(swaps, budget)?.ok_or_else(no_cover)
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let letters = self.problem.alphabet.ordering().letters().len();
        (0..letters).flat_map(|y| (0..y).map(move |x| (x, y)))
    }

    fn numbered(&self, budget: &Budget) -> Outcome<&Problem> {
        cached(&self.numbered, || {
            let Problem { field, alphabet, generators, .. } = &self.problem;
            let (ordering, relations) = (alphabet.ordering(), self.problem.relations(budget)?);
            let further = generators.iter().filter(|_| alphabet.side() == Side::Both);
            let relations = relations.iter().chain(further).map(|f| numbered(ordering, f));
            let plain =
                Ordering::as_declared(OrderingKind::Shortlex, ordering.letters().len(), false);
            let base = Base::Relations(relations.collect::<Outcome<_>>()?);
            Ok(Problem::of_ring(field.clone(), plain, base))
        })
    }

    fn search(&self, degree: u64, budget: &Budget) -> Outcome<Option<Solvable>> {
        let problem = self.numbered(budget)?;
        let written = written_swaps(&problem.relations(budget)?);
        if self.pairs().all(|pair| written.contains_key(&pair))
            && let Some(cover) = self.with_swaps(written.clone(), budget)?
        {
            return Ok(Some(cover));
        }
        let known = self.consequences.run(problem, &problem.field, degree, budget)?;
        'attempts: for mut swaps in [written, Swaps::new()] {
            for pair in self.pairs() {
                budget.check()?;
                if let Entry::Vacant(place) = swaps.entry(pair) {
                    let Some(swap) = derived_swap(known.rules(), pair, budget)? else {
                        continue 'attempts;
                    };
                    place.insert(swap);
                }
            }
            if let Some(cover) = self.with_swaps(swaps, budget)? {
                return Ok(Some(cover));
            }
        }
        Ok(None)
    }

    fn with_swaps(&self, swaps: Swaps, budget: &Budget) -> Outcome<Option<Solvable>> {
        let Problem { field, alphabet, generators, .. } = &self.problem;
        let (ordering, plain) = (alphabet.ordering().clone(), self.numbered(budget)?);
        let preferred = match ordering.is_graded() {
            true => ordering.restricted(ordering.letters()),
            false => plain.alphabet.ordering().clone(),
        };
        let Some(ring) = pbw_algebra(field, preferred, false, &swaps, budget)? else {
            return Ok(None);
        };
        let mut ideal = generated(ring.clone(), Side::Both, plain.relations(budget)?.to_vec())?;
        if alphabet.side() != Side::Both {
            let generators = generators.iter().map(|generator| numbered(&ordering, generator));
            ideal =
                generated(ideal.quotient()?, alphabet.side(), generators.collect::<Outcome<_>>()?)?;
        }
        Ok(Some(Solvable { ordering, ring, swaps, ideal }))
    }
}

impl Solvable {
    pub fn measure(&self, measure: Measure, budget: &Budget) -> Outcome<Size> {
        match measure {
            Measure::Span(element) => {
                let element = Element::Ring(numbered(&self.ordering, element)?);
                self.ideal.contains(&element, budget).map(Measure::of_span)
            }
            Measure::Dimension => self.ideal.codimension(budget),
            Measure::Growth => self.ideal.gkdim(budget),
        }
    }

    /// The quotient by a two-sided ideal, if it has as many normal words of each degree as the
    /// problem. That is so where both orderings go by the same degree: each then counts the
    /// dimension that the words up to a degree span.
    pub fn filtered_alike(&self) -> Outcome<Arc<dyn Ring>> {
        let own = &self.ordering;
        if !own.is_graded() || *self.ring.ordering() != own.restricted(own.letters()) {
            return Err(no_cover());
        }
        self.quotient()
    }

    /// The PBW algebra modulo the ideal, which must be two-sided, in numbered letters.
    pub fn quotient(&self) -> Outcome<Arc<dyn Ring>> {
        self.ideal.clone().quotient()
    }

    /// A left basis of a two-sided ideal, in numbered letters.
    pub fn basis(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        left_basis(&*self.ideal, budget)
    }

    /// The swaps and the basis of a two-sided ideal, in the letters of the problem.
    pub fn relations(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        let basis = self.basis(budget)?;
        Ok(self.swaps.values().chain(&basis).map(|f| lettered(&self.ordering, f)).collect())
    }

    pub fn assumed_nonzero(&self, budget: &Budget) -> Outcome<Vec<Scalar>> {
        self.ideal.assumed_nonzero(budget)
    }
}

impl Pbw {
    /// The algebra presented, even if it is degenerate.
    pub fn ring(self: Arc<Self>, budget: &Budget) -> Outcome<Arc<dyn Ring>> {
        match self.clone().unless_degenerate(budget)? {
            Some(ring) => Ok(ring),
            None => crate::free::algebra(self.full_presentation(budget)?),
        }
    }
}

fn no_cover() -> Stop {
    Stop::undecided("the relations do not make it a quotient of a PBW algebra")
}

/// The PBW algebra with these swaps, in which the other pairs commute, if there is one. Unless the
/// ordering `is_stated`, it may get another.
pub fn pbw_algebra(
    field: &Coefficients,
    ordering: Ordering,
    is_stated: bool,
    swaps: &Swaps,
    budget: &Budget,
) -> Outcome<Option<Arc<dyn Ring>>> {
    let rule = |(&(x, y), swap): (_, &Polynomial)| {
        let left = Sum::term(product(y, x), coefficient(swap, &product(y, x)));
        Relation { right: left.minus(swap, field), left, is_rule: true }
    };
    let relations = swaps.iter().map(rule).collect();
    let presentation =
        Presentation { kind: Kind::Algebra, field: field.clone(), ordering, relations };
    match Pbw::new(&presentation, is_stated, budget).and_then(|pbw| pbw.unless_degenerate(budget)) {
        Err(stop) if !stop.is_exhaustion() => Ok(None),
        found => found,
    }
}

pub fn generated(
    ring: Arc<dyn Ring>,
    side: Side,
    generators: Vec<Polynomial>,
) -> Outcome<Arc<dyn Submodule>> {
    let elements = generators.into_iter().map(Element::Ring).collect();
    ring.submodule(&SubmoduleDefinition::Generated { side, shape: Shape::Ring, elements })
}

pub fn left_basis(ideal: &dyn Submodule, budget: &Budget) -> Outcome<Vec<Polynomial>> {
    let basis = listed(&ideal.basis(ModuleOrder::PositionOverTerm, None, budget)?, budget)?;
    let polynomial = |member| if let Element::Ring(f) = member { Some(f) } else { None };
    Ok(basis.into_iter().filter_map(polynomial).collect())
}

/// For each pair, the simplest relation that has both of its products.
fn written_swaps(relations: &[Polynomial]) -> Swaps {
    let cost =
        |f: &Polynomial| (f.terms().iter().map(|(word, _)| word.length()).max(), f.terms().len());
    let mut swaps = Swaps::new();
    for relation in relations {
        for (word, _) in relation.terms().iter().filter(|(word, _)| word.length() == 2) {
            let mut letters = word.runs().map(|run| run.generator);
            if let (Some(y), Some(x)) = (letters.next(), letters.next())
                && x < y
                && is_swap(relation, (x, y))
                && swaps.get(&(x, y)).is_none_or(|old| cost(relation) < cost(old))
            {
                swaps.insert((x, y), relation.clone());
            }
        }
    }
    swaps
}

/// A swap from the rules: `y x - q x y` less its remainder, where `q` cancels the leading term of
/// the remainder of `x y`.
fn derived_swap(
    rules: &Rules,
    (x, y): (usize, usize),
    budget: &Budget,
) -> Outcome<Option<Polynomial>> {
    let field = &rules.context().field;
    let (inverted, ordered) = (Sum::from(product(y, x)), Sum::from(product(x, y)));
    let (above, below) = (rules.reduce(&inverted, budget)?, rules.reduce(&ordered, budget)?);
    let lead = below.terms().first().filter(|(word, _)| word.length() == 2);
    let factor = lead.and_then(|(word, own)| field.divide(&coefficient(&above, word), own));
    let factor = factor.filter(|factor| !factor.is_zero()).unwrap_or(Scalar::ONE);
    let swap = inverted
        .minus(&above, field)
        .minus(&ordered.minus(&below, field).scaled(&factor, field), field);
    Ok(is_swap(&swap, (x, y)).then_some(swap))
}

fn is_swap(f: &Polynomial, (x, y): (usize, usize)) -> bool {
    [product(x, y), product(y, x)].iter().all(|word| !coefficient(f, word).is_zero())
}

fn product(first: usize, second: usize) -> Monomial {
    Monomial::power_of(first, 1).times(&Monomial::power_of(second, 1))
}

fn coefficient(f: &Polynomial, word: &Monomial) -> Scalar {
    f.terms().iter().find(|(own, _)| own == word).map_or(Scalar::ZERO, |(_, value)| value.clone())
}

/// The polynomial with each letter renamed to its rank. Powers are not written out.
pub fn numbered(ordering: &Ordering, f: &Polynomial) -> Outcome<Polynomial> {
    let term = |(word, value): &(Monomial, Scalar)| {
        let mut new = Monomial::one();
        for run in word.runs() {
            let letter = ordering.letter(run.generator, run.is_inverse());
            let letter = letter
                .ok_or_else(|| Stop::misshapen(None, "{} has no inverse here", &[run.generator]))?;
            new.push_large(letter.into(), run.exponent().into_parts().1.into());
        }
        Ok((new, value.clone()))
    };
    f.terms().iter().map(term).collect::<Outcome<_>>().map(Sum::from_distinct)
}

/// Undoes [`numbered`].
pub fn lettered(ordering: &Ordering, f: &Polynomial) -> Polynomial {
    let term = |(word, value): &(Monomial, Scalar)| {
        let mut new = Monomial::one();
        for run in word.runs() {
            let (letter, exponent) = (ordering.letters()[run.generator], run.exponent());
            new.push_large(letter.generator, if letter.inverse { -exponent } else { exponent });
        }
        (new, value.clone())
    };
    Sum::from_distinct(f.terms().iter().map(term).collect())
}
