//! What is read off a weak basis: remainders, the strong basis, and the additive group.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::language::{Language, Wanted};
use super::letters::Terms;
use super::members::{Member, Members, Multiple};
use super::origin::Origin;
use crate::element::{Element, Monomial, Polynomial, Sum};
use crate::free::product::combine;
use crate::linear::lattice::IntegerVector;
use crate::linear::smith;
use crate::scalar::squaring::power;
use crate::scalar::{Coefficients, Scalar};
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome, Stop};

/// A longer word is reduced in halves, and its powers by squaring.
const LONG_WORD: usize = 64;

/// So many elements of an infinite basis are worked out, to be shown.
const SHOWN: usize = 64;

/// The reduced strong basis, or some of its shortest elements if it is infinite.
pub struct Strong {
    pub members: Vec<Arc<Member>>,
    pub is_infinite: bool,
}

pub fn not_finitely_generated() -> Stop {
    Stop::invalid("the additive group is not finitely generated, so it has no such invariants")
}

impl Members {
    pub fn remainder_of(&self, terms: Terms, budget: &Budget) -> Outcome<Arc<Member>> {
        self.remainder(vec![Multiple::of(Member::new(terms, Origin::default()))], budget)
    }

    pub fn reduce(&self, element: &Element, budget: &Budget) -> Outcome<Arc<Member>> {
        let shortened = || element.entries().iter().map(|entry| self.shortened(entry, budget));
        let element = match element {
            Element::Tensor(_) => element,
            _ => &Element::Vector(shortened().collect::<Outcome<_>>()?),
        };
        self.remainder_of(self.context.letters.spell(element, budget)?, budget)
    }

    /// The remainder of a ring element by the members without a marker.
    pub fn reduce_plain(&self, polynomial: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        self.reduce_spelled(&self.shortened(polynomial, budget)?, budget)
    }

    fn reduce_spelled(&self, polynomial: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        let letters = &self.context.letters;
        let remainder = self.remainder_of(letters.spell_plain(polynomial, budget)?, budget)?;
        Ok(letters.polynomial(remainder.words.iter().zip(&*remainder.values)))
    }

    /// An equal polynomial whose long words are reduced.
    fn shortened(&self, polynomial: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        let (field, mut terms) = (&Coefficients::Integers, Vec::new());
        for (word, value) in polynomial.terms() {
            if word.length() <= LONG_WORD {
                terms.push((word.clone(), value.clone()));
            } else {
                terms.extend(self.long_word(word, budget)?.scaled(value, field).into_terms());
            }
        }
        Ok(Sum::collect(terms, field))
    }

    fn long_word(&self, word: &Monomial, budget: &Budget) -> Outcome<Polynomial> {
        let times = |f: &Polynomial, g: &Polynomial| {
            let product = combine(&Coefficients::Integers, f, g, budget, |u, v| Ok(u.times(v)))?;
            self.reduce_spelled(&product, budget)
        };
        if word.length() <= LONG_WORD {
            return self.reduce_spelled(&word.clone().into(), budget);
        } else if let (Some(run), 1) = (word.runs().next(), word.runs().len()) {
            let letter = Monomial::power_of(run.generator, if run.is_inverse() { -1 } else { 1 });
            let power = power(&letter.into(), run.exponent().magnitude(), times)?;
            return Ok(power.unwrap_or_else(|| Sum::term(Monomial::one(), Scalar::ONE)));
        }
        let mut halves = [Monomial::one(), Monomial::one()];
        for (place, run) in word.runs().enumerate() {
            halves[2 * place / word.runs().len()].push_large(run.generator, run.exponent());
        }
        times(&self.long_word(&halves[0], budget)?, &self.long_word(&halves[1], budget)?)
    }

    /// Smallest leading word first. The moduli must be final up to the degree.
    pub fn strong(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Strong> {
        let letters = &self.context.letters;
        let fits = |word: &[Letter]| {
            degree.is_none_or(|degree| letters.ordering.degree(&letters.unmarked(word)) <= degree)
        };
        let mut is_infinite = false;
        let leads: Vec<Word> = if self.is_chain() {
            let leads = self.iter().map(|(_, member)| member.lead());
            let own = leads.filter(|lead| letters.is_term(letters.place_after(lead)) && fits(lead));
            own.map(<[_]>::to_vec).collect()
        } else {
            let language = Language::new(self, Wanted::Leading, budget)?;
            is_infinite = degree.is_none() && !language.is_finite();
            language.words(if is_infinite { SHOWN } else { usize::MAX }, &fits, budget)?
        };
        let places = letters.descending(leads.iter().map(Vec::as_slice));
        let leads: Vec<_> = places.iter().rev().map(|&own| leads[own as usize].clone()).collect();
        Ok(Strong { members: self.led_by(&leads, budget)?, is_infinite })
    }

    /// Whether every modulus is 0 or 1, so that the normal words are a basis of the quotient.
    pub fn is_monic(&self, budget: &Budget) -> Outcome<bool> {
        Ok(self.iter().all(|(_, member)| member.coefficient().is_one())
            || Language::new(self, Wanted::Torsion, budget)?.is_empty())
    }

    /// The basis must be complete. Each word whose modulus is not 1 enlarges the span of the smaller
    /// ones, so the group is finitely generated exactly if there are finitely many.
    pub fn additive_group(&self, budget: &Budget) -> Outcome<Option<Vec<BigUint>>> {
        let language = Language::new(self, Wanted::Normal, budget)?;
        if !language.is_finite() {
            return Ok(None);
        }
        let mut words = language.words(usize::MAX, &|_| true, budget)?;
        let columns: FxHashMap<Word, usize> = words.iter().cloned().zip(0..).collect();
        words.retain(|word| !self.modulus(word).is_zero());
        let row = |member: &Arc<Member>| -> IntegerVector {
            let terms = member.words.iter().zip(&*member.values);
            terms.map(|(word, value)| (columns[word], value.to_big())).collect()
        };
        let rows: Vec<_> = self.led_by(&words, budget)?.iter().map(row).collect();
        smith::invariants(columns.len(), &rows, budget).map(Some)
    }
}
