//! Sums and products of elements.
//!
//! Small products are written out with no relation applied, which is right in every structure and
//! does not depend on how far an engine has got. Only large ones go to the engine, if there is one.

use super::Engine;
use super::scalar::{bounded, reciprocal};
use crate::algebra::element::{Element, Monomial, Polynomial, Sum, Tensor, TensorTerm};
use crate::algebra::inverse;
use crate::algebra::scalar::{Coefficients, Scalar};
use crate::algebra::structure::Shape;
use crate::algebra::word::Ordering;
use crate::algebra::work::budget::{Budget, Outcome, Stop};
use crate::algebra::work::limits;

/// Up to this many terms, a product is written out.
const FEW_TERMS: usize = 256;

/// Up to this many letters, a word is left as it is.
pub const FEW_LETTERS: usize = 4096;

pub struct Arithmetic<'a> {
    pub field: Coefficients,
    /// Applies the structure's relations. With `None`, no relation is applied.
    pub engine: Option<Engine>,
    pub has_inverses: bool,
    /// The generators without an inverse, in order. Empty if all have one, or none has.
    pub without_inverse: Vec<usize>,
    pub budget: &'a Budget,
}

impl<'a> Arithmetic<'a> {
    /// The ordering tells which generators have inverses.
    pub fn new(
        field: Coefficients,
        engine: Option<Engine>,
        ordering: &Ordering,
        budget: &'a Budget,
    ) -> Self {
        let (generators, letters) = (ordering.generators(), ordering.letters().len());
        let is_mixed = generators < letters && letters < 2 * generators;
        let candidates = 0..if is_mixed { generators } else { 0 };
        let without_inverse =
            candidates.filter(|&own| ordering.letter(own, true).is_none()).collect();
        Self { field, engine, has_inverses: letters > generators, without_inverse, budget }
    }

    /// Each part must have the shape, or be 0.
    pub fn sum(&self, parts: Vec<Element>, shape: Shape) -> Outcome<Element> {
        let rank = if let Shape::Vector(rank) = shape { rank } else { 1 };
        let (mut entries, mut tensor) = (vec![Vec::new(); rank], Vec::new());
        for part in parts {
            match reshaped(part, shape) {
                Element::Ring(polynomial) => entries[0].extend(polynomial.into_terms()),
                Element::Vector(own) => entries
                    .iter_mut()
                    .zip(own)
                    .for_each(|(entry, own)| entry.extend(own.into_terms())),
                Element::Tensor(own) => tensor.extend(own.into_terms()),
            }
        }
        self.budget.check()?;
        if tensor.len() + entries.iter().map(Vec::len).sum::<usize>() > 2 * limits::TERMS {
            return Err(too_many_terms());
        }
        let mut entries = entries.into_iter().map(|terms| Sum::collect(terms, &self.field));
        Ok(match shape {
            Shape::Ring => Element::Ring(entries.next().unwrap_or_else(Sum::zero)),
            Shape::Vector(_) => Element::Vector(entries.collect()),
            Shape::Tensor => Element::Tensor(Sum::collect(tensor, &self.field)),
        })
    }

    pub fn difference(&self, left: Element, right: &Element, shape: Shape) -> Outcome<Element> {
        self.sum(vec![left, self.negated(right)], shape)
    }

    pub fn negated(&self, element: &Element) -> Element {
        self.scaled(element, &self.field.negate(&Scalar::ONE))
    }

    pub fn scaled(&self, element: &Element, factor: &Scalar) -> Element {
        match element {
            Element::Ring(polynomial) => Element::Ring(polynomial.scaled(factor, &self.field)),
            Element::Vector(entries) => Element::Vector(
                entries.iter().map(|entry| entry.scaled(factor, &self.field)).collect(),
            ),
            Element::Tensor(tensor) => Element::Tensor(tensor.scaled(factor, &self.field)),
        }
    }

    /// At most one of the two is a vector or an `@` element.
    pub fn multiply(&self, left: Element, right: &Element) -> Outcome<Element> {
        Ok(match (left, right) {
            (Element::Ring(f), Element::Ring(g)) => Element::Ring(self.product(f, g)?),
            (Element::Ring(f), Element::Vector(entries)) => Element::Vector(
                entries
                    .iter()
                    .map(|entry| self.product(f.clone(), entry))
                    .collect::<Outcome<_>>()?,
            ),
            (Element::Vector(entries), Element::Ring(g)) => Element::Vector(
                entries.into_iter().map(|entry| self.product(entry, g)).collect::<Outcome<_>>()?,
            ),
            (Element::Ring(f), Element::Tensor(tensor)) => {
                Element::Tensor(self.expand(&f, tensor, |word, term| TensorTerm {
                    left: word.times(&term.left),
                    ..term.clone()
                })?)
            }
            (Element::Tensor(tensor), Element::Ring(g)) => {
                Element::Tensor(self.expand(&tensor, g, |term, word| TensorTerm {
                    right: term.right.times(word),
                    ..term.clone()
                })?)
            }
            _ => {
                return Err(Stop::invalid(
                    "vectors and `@` elements cannot be multiplied with each other",
                ));
            }
        })
    }

    /// Reserves memory before words with this many runs (syllables) are written out. It asks for
    /// twice their size, since a word that grows or is handed on exists twice for a moment.
    pub fn reserve_runs(&self, runs: usize) -> Outcome<()> {
        if runs <= FEW_LETTERS {
            Ok(())
        } else {
            self.budget.reserve(runs.saturating_mul(2 * Monomial::RUN_BYTES))
        }
    }

    pub fn product(&self, left: Polynomial, right: &Polynomial) -> Outcome<Polynomial> {
        let terms = left.terms().len().saturating_mul(right.terms().len());
        if let (Some(Engine::Ring(ring)), true) = (&self.engine, terms > FEW_TERMS) {
            return bounded_sum(ring.multiply(&left, right, self.budget)?);
        }
        if terms <= limits::TERMS {
            let written = runs(&left) * right.terms().len() + runs(right) * left.terms().len();
            if written > limits::WORD_LENGTH {
                return Err(limits::too_many_letters("written out, it"));
            }
            self.reserve_runs(written)?;
        }
        let [(suffix, factor)] = right.terms() else {
            return self.expand(&left, right, Monomial::times);
        };
        // In place, so that a long word costs its length and not the square of it.
        let mut terms = left.into_terms();
        for (word, coefficient) in &mut terms {
            word.append(suffix);
            coefficient.check_product(factor)?;
            *coefficient = bounded(self.field.multiply(coefficient, factor))?;
        }
        Ok(Sum::from_distinct(terms))
    }

    /// Multiplies out, with `join` as the product of two terms.
    pub fn expand<A, B, C: Clone + Ord + std::hash::Hash>(
        &self,
        left: &Sum<A>,
        right: &Sum<B>,
        join: impl Fn(&A, &B) -> C,
    ) -> Outcome<Sum<C>> {
        if left.terms().len().saturating_mul(right.terms().len()) > limits::TERMS {
            return Err(too_many_terms());
        }
        let mut terms = Vec::new();
        let mut ticker = self.budget.ticker();
        for (a, c) in left.terms() {
            for (b, d) in right.terms() {
                ticker.tick(64 + (c.bits() + d.bits()) as usize)?;
                c.check_product(d)?;
                terms.push((join(a, b), bounded(self.field.multiply(c, d))?));
            }
        }
        Ok(Sum::collect(terms, &self.field))
    }

    pub fn inverse(&self, element: &Polynomial) -> Outcome<Polynomial> {
        let lacking = |word: &Monomial| {
            let mut generators = word.runs().map(|run| run.generator);
            generators.find(|own| self.without_inverse.binary_search(own).is_ok())
        };
        match (element.terms(), &self.engine) {
            ([], _) => Err(Stop::invalid("this divides by 0")),
            ([(word, coefficient)], _)
                if word.is_one() || (self.has_inverses && lacking(word).is_none()) =>
            {
                Ok(Sum::term(word.inverse(), reciprocal(coefficient, &self.field)?))
            }
            ([(word, _)], engine) if let Some(lacking) = lacking(word) => {
                let found = engine.as_ref().map(|own| inverse(&*own.ring()?, element, self.budget));
                found.filter(|found| !matches!(found, Err(Stop::Invalid(_)))).unwrap_or_else(|| {
                    Err(Stop::misshapen(None, "`{}` is not listed with an inverse", &[lacking]))
                })
            }
            (_, Some(Engine::Ring(ring))) => inverse(&**ring, element, self.budget),
            _ if self.has_inverses => Err(Stop::invalid(
                "only a scalar times a word can be inverted where elements are read as written",
            )),
            _ => Err(Stop::invalid(
                "only a scalar can be inverted here, since the generators have no inverses",
            )),
        }
    }

    /// Reduces a word that has grown long, unless that would pass a limit.
    pub fn shrink(&self, element: Element) -> Outcome<Element> {
        match (&element, &self.engine) {
            (Element::Ring(sum), Some(engine))
                if sum.terms().iter().any(|(word, _)| word.runs().len() > FEW_LETTERS) =>
            {
                match engine.reduce(sum, self.budget) {
                    Err(Stop::TooLarge(_)) => Ok(element),
                    reduced => reduced.map(Element::Ring),
                }
            }
            _ => Ok(element),
        }
    }

    /// The image of a tensor under `@i ↦ images[i]`, which must all be there.
    pub fn apply(&self, tensor: &Tensor, images: &[Element], shape: Shape) -> Outcome<Element> {
        let image = |(term, coefficient): &(TensorTerm, Scalar)| {
            let missing = || {
                Stop::invalid(format!(
                    "`@{}` has no element to stand for: there are only {}",
                    term.component + 1,
                    images.len()
                ))
            };
            let left = Element::Ring(Sum::term(term.left.clone(), coefficient.clone()));
            self.budget.check()?;
            self.multiply(
                self.multiply(left, images.get(term.component).ok_or_else(missing)?)?,
                &Element::Ring(term.right.clone().into()),
            )
        };
        self.sum(tensor.terms().iter().map(image).collect::<Outcome<_>>()?, shape)
    }
}

/// The total number of runs (syllables) in the words of a polynomial.
pub fn runs(sum: &Polynomial) -> usize {
    sum.terms().iter().map(|(word, _)| word.runs().len()).sum()
}

/// Gives 0 any shape, and turns an element into a vector of length 1 or back.
pub fn reshaped(element: Element, shape: Shape) -> Element {
    match (element, shape) {
        (Element::Ring(entry), Shape::Vector(1)) => Element::Vector(vec![entry]),
        (Element::Vector(mut entries), Shape::Ring) if entries.len() == 1 => {
            Element::Ring(entries.remove(0))
        }
        (element, _) if !element.is_zero() => element,
        (_, Shape::Ring) => Element::Ring(Sum::zero()),
        (_, Shape::Vector(rank)) => Element::Vector(vec![Sum::zero(); rank]),
        (_, Shape::Tensor) => Element::Tensor(Sum::zero()),
    }
}

pub fn bounded_sum(sum: Polynomial) -> Outcome<Polynomial> {
    sum.terms().iter().try_for_each(|(_, coefficient)| bounded(coefficient.clone()).map(drop))?;
    Ok(sum)
}

pub fn too_many_terms() -> Stop {
    limits::too_many_terms("multiplied out, it")
}
