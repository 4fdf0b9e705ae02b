//! FGLM for algebras: changes of ordering, and generators given by matrices or by elements of
//! another algebra.

use std::cmp::Ordering as Comparison;
use std::sync::Arc;

use super::index::{Slot, ValueSet};
use super::span::{Representation, Span, Vector};
use super::walk::{Dependence, Found, Oracle, Terms, Walk, spell};
use crate::element::{Monomial, Polynomial, Rule, Sum};
use crate::scalar::{Coefficients, Scalar};
use crate::structure::Ring;
use crate::word::{Letter, Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Stop};

/// The search for all relations among some values. It ends if they span a finite dimension.
pub struct Conversion {
    recording: Coefficients,
    alphabet: Ordering,
    /// Whether terms divide by exponents, not as subwords.
    by_exponents: bool,
    walk: Walk<Vector>,
    span: Span,
    /// The degree of each normal word.
    degrees: Vec<u64>,
}

/// An oracle that stops a walk at its first word above a degree.
struct Bounded<'a> {
    span: &'a mut Span,
    alphabet: &'a Ordering,
    degrees: &'a mut Vec<u64>,
    bound: u64,
    is_reached: bool,
}

impl Oracle<Vector> for Bounded<'_> {
    fn probe(&mut self, prefix: u32, letter: Letter, budget: &Budget) -> Outcome<Option<Vector>> {
        let degree = self.degrees[prefix as usize] + self.alphabet.degree(&[letter]);
        if degree > self.bound {
            self.is_reached = true;
            return Err(Stop::undecided("the walk has passed its degree"));
        }
        let tail = self.span.probe(prefix, letter, budget)?;
        self.degrees.extend(tail.is_none().then_some(degree));
        Ok(tail)
    }
}

impl Conversion {
    /// The conversion to the basis of `source` under another ordering of words.
    pub fn new(source: Arc<dyn Ring>, ordering: Ordering) -> Self {
        let letters = letters_as_elements(&ordering);
        Self::of_elements(source, letters, ordering)
    }

    /// The search for the left annihilator of a module's first vector in a PBW algebra, under an
    /// order on exponent vectors.
    pub fn of_module(
        field: &Coefficients,
        letters: usize,
        module: Box<dyn Representation>,
        compare: impl Fn(&[u32], &[u32]) -> Comparison + Send + Sync + 'static,
    ) -> Self {
        let compare = Box::new(move |u: &[Letter], v: &[Letter]| {
            compare(&exponents(u, letters), &exponents(v, letters))
        });
        let alphabet = Ordering::as_declared(OrderingKind::Shortlex, letters, false);
        let walk = Walk::new(Terms::Sorted { letters, compare });
        Self { by_exponents: true, walk, ..Self::of_words(field, module, alphabet) }
    }

    /// The reduced basis.
    pub fn run(&mut self, budget: &Budget) -> Outcome<Vec<Rule>> {
        self.up_to(u64::MAX, budget)
    }

    /// The reduced basis up to a degree, in any dimension. The ordering must go by that degree.
    pub fn up_to(&mut self, bound: u64, budget: &Budget) -> Outcome<Vec<Rule>> {
        if !self.span.begin(budget)? {
            return Ok(vec![Rule { lead: Monomial::one(), tail: Sum::zero() }]);
        }
        let (span, alphabet, degrees) = (&mut self.span, &self.alphabet, &mut self.degrees);
        let mut oracle = Bounded { span, alphabet, degrees, bound, is_reached: false };
        if let Err(stop) = self.walk.run(&mut oracle, budget)
            && !oracle.is_reached
        {
            return Err(stop);
        }
        let Found { words, rules, .. } = self.walk.found();
        let mut least_leads: Vec<Vec<u32>> = Vec::new();
        let mut basis = Vec::new();
        for Dependence { prefix, letter, tail } in rules {
            let lead = [spell(words, *prefix), vec![*letter]].concat();
            if self.alphabet.degree(&lead) > bound {
                break;
            } else if self.by_exponents {
                let lead = exponents(&lead, self.alphabet.generators());
                if least_leads.iter().any(|old| old.iter().zip(&lead).all(|(a, b)| a <= b)) {
                    continue;
                }
                least_leads.push(lead);
            }
            let term = |(word, coefficient): &(u32, Scalar)| {
                (self.alphabet.decode(&spell(words, *word)), coefficient.clone())
            };
            let tail = Sum::from_distinct(tail.iter().map(term).collect());
            basis.push(Rule { lead: self.alphabet.decode(&lead), tail });
        }
        Ok(basis)
    }

    /// The field that logs what the elimination divides by.
    pub fn recording(&self) -> &Coefficients {
        &self.recording
    }

    /// The search for the relations among elements of a ring. `letters` has the value of each
    /// letter of `ordering`.
    pub fn of_elements(ring: Arc<dyn Ring>, letters: Vec<Polynomial>, ordering: Ordering) -> Self {
        let field = ring.field().clone();
        let regular = NormalForms { ring, letters, words: ValueSet::default() };
        Self::of_words(&field, Box::new(regular), ordering)
    }

    pub fn of_words(
        field: &Coefficients,
        representation: Box<dyn Representation>,
        ordering: Ordering,
    ) -> Self {
        let recording = field.recording();
        let span = Span::new(recording.clone(), representation);
        let walk = Walk::new(Terms::Words(ordering.clone()));
        Self { recording, alphabet: ordering, by_exponents: false, walk, span, degrees: vec![0] }
    }
}

fn letters_as_elements(ordering: &Ordering) -> Vec<Polynomial> {
    (0..).take(ordering.letters().len()).map(|letter| ordering.decode(&[letter]).into()).collect()
}

fn exponents(word: &[Letter], letters: usize) -> Vec<u32> {
    let mut exponents = vec![0; letters];
    word.iter().for_each(|&letter| exponents[usize::from(letter)] += 1);
    exponents
}

/// A ring acting on itself, with the normal words that have been met as coordinates.
struct NormalForms {
    ring: Arc<dyn Ring>,
    letters: Vec<Polynomial>,
    words: ValueSet<Monomial>,
}

impl NormalForms {
    fn coordinates(&mut self, element: &Polynomial, budget: &Budget) -> Outcome<Vector> {
        // Smaller words get smaller numbers, so that pivots tend to be leading words.
        let terms = self.ring.normal_form(element, budget)?.into_terms().into_iter().rev();
        let coordinate = |(word, coefficient)| {
            let (Slot::Old(number) | Slot::New(number)) = self.words.insert(word, budget)?;
            Ok((number, coefficient))
        };
        terms.map(coordinate).collect()
    }
}

impl Representation for NormalForms {
    fn start(&mut self, budget: &Budget) -> Outcome<Vector> {
        self.coordinates(&Monomial::one().into(), budget)
    }

    fn image(&mut self, coordinate: u32, letter: Letter, budget: &Budget) -> Outcome<Vector> {
        let word = self.words.values()[coordinate as usize].clone().into();
        let product = self.ring.multiply(&word, &self.letters[usize::from(letter)], budget)?;
        self.coordinates(&product, budget)
    }
}
