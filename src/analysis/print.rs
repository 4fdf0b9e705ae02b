//! Values as text: as source, which reads back as the same value, or in the style of an export.

mod prose;
mod wrapping;

use std::fmt::{self, Write};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed as _;

use super::ORDERINGS;
use super::model::{Scope, numbered_name};
use crate::algebra::element::{Element, Monomial, Polynomial, Rule, Sum, TensorTerm};
use crate::algebra::groups::{Name, Named};
use crate::algebra::monoid::cycles_by_least_point;
use crate::algebra::presentation::Relation;
use crate::algebra::scalar::{Coefficients, ParameterTerm, Scalar};
use crate::algebra::structure::Size;
use crate::algebra::word::{Ordering, SignedGenerator, root_length};
pub use prose::{abridge, counted, explanation, near_name};
pub use wrapping::{INDENT, LINE_WIDTH, Source, fill};

/// How products, powers and fractions are spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// `1/2 x y^2`
    Pres,
    /// `1/2*x*y^2`, as GAP, Magma and Singular read it.
    Script,
    /// `\frac{1}{2} x y^{2}`
    Latex,
}

#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub syntax: Syntax,
    /// Names for the inverses of the generators. Empty where they are written as powers.
    pub inverses: &'a [String],
    /// The empty word.
    pub one: &'a str,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub names: &'a [String],
    pub parameters: &'a [String],
    pub field: &'a Coefficients,
    pub style: Style<'a>,
}

/// Whether a term is negative, and its text without the sign.
type Signed = (bool, String);

impl<'a> Printer<'a> {
    /// For numbers, which need no names.
    pub const NAMELESS: Self = Self {
        names: &[],
        parameters: &[],
        field: &Coefficients::Rationals,
        style: Style { syntax: Syntax::Pres, inverses: &[], one: "1" },
    };

    pub fn new(scope: &'a Scope, field: &'a Coefficients) -> Self {
        Self {
            names: &scope.generators.names,
            parameters: &scope.parameters,
            field,
            ..Self::NAMELESS
        }
    }

    pub fn word(&self, word: &Monomial) -> String {
        if word.is_one() { self.style.one.into() } else { self.letters(word) }
    }

    /// A word, as a power of a shorter one if it is one.
    pub fn relator(&self, word: &Monomial) -> String {
        let runs: Vec<_> = word.runs().map(|run| (run.generator, run.exponent())).collect();
        let mut root = Monomial::one();
        let length = if runs.is_empty() { 0 } else { root_length(&runs) };
        runs[..length]
            .iter()
            .for_each(|(generator, exponent)| root.push_large(*generator, exponent.clone()));
        if length == runs.len() {
            return self.word(word);
        }
        let mut text = format!("({})", self.word(&root));
        self.raise(&mut text, runs.len() / length);
        text
    }

    pub fn polynomial(&self, polynomial: &Polynomial) -> String {
        if polynomial.is_zero() && self.style.one != "1" {
            return format!("0{}{}", self.times(), self.style.one);
        }
        self.sum(polynomial, |word| self.word(word))
    }

    pub fn scalar(&self, scalar: &Scalar) -> String {
        match (self.style.syntax, self.field.terms(scalar)) {
            (Syntax::Pres, [above, below]) if is_constant(&below) => self.in_parameters(&above),
            _ => signed_sum([self.factor(scalar)].into_iter()),
        }
    }

    pub fn element(&self, element: &Element) -> String {
        match element {
            Element::Ring(polynomial) => self.polynomial(polynomial),
            Element::Vector(entries) => {
                let entries: Vec<String> =
                    entries.iter().map(|entry| self.polynomial(entry)).collect();
                format!("({})", entries.join(", "))
            }
            Element::Tensor(tensor) => self.sum(tensor, |TensorTerm { component, left, right }| {
                format!("{} @{} {}", self.letters(left), component + 1, self.letters(right))
                    .trim()
                    .to_owned()
            }),
        }
    }

    pub fn rule(&self, rule: &Rule) -> String {
        self.sides(rule).join(" -> ")
    }

    pub fn sides(&self, rule: &Rule) -> [String; 2] {
        match rule.unless_monic() {
            Some(sides) => sides.map(|side| self.polynomial(&side)),
            None => [self.word(&rule.lead), self.polynomial(&rule.tail)],
        }
    }

    pub fn equation(&self, relation: &Relation) -> String {
        format!("{} = {}", self.polynomial(&relation.left), self.polynomial(&relation.right))
    }

    /// What follows the word `ordering`.
    pub fn ordering(&self, ordering: &Ordering) -> String {
        let mut text = ORDERINGS
            .iter()
            .find(|(_, kind, _)| *kind == ordering.kind())
            .map_or("", |(name, ..)| name)
            .to_owned();
        let has_inverses = ordering.letters().len() > ordering.generators();
        let declared = Ordering::as_declared(ordering.kind(), ordering.generators(), has_inverses);
        if declared.letters() != ordering.letters() {
            text += &format!("({})", self.letter_list(ordering).join(", "));
        }
        let weights = if ordering.weights().is_some_and(|weights| weights.contains(&0)) {
            "degrees"
        } else {
            "weights"
        };
        for (label, numbers) in [(weights, ordering.weights()), ("levels", ordering.levels())] {
            let Some(numbers) = numbers else { continue };
            let number = |letter: &SignedGenerator| {
                Some(
                    numbers[usize::from(ordering.letter(letter.generator, letter.inverse)?)]
                        .to_string(),
                )
            };
            let mut listed: Vec<String> = declared.letters().iter().filter_map(number).collect();
            if has_inverses && listed.chunks(2).all(|pair| pair[0] == pair[1]) {
                listed = listed.into_iter().step_by(2).collect();
            }
            text += &format!(" {label}({})", listed.join(", "));
        }
        text
    }

    /// The letters of an ordering, smallest first.
    pub fn letter_list(&self, ordering: &Ordering) -> Vec<String> {
        let power = |letter: &SignedGenerator| {
            Monomial::power_of(letter.generator, if letter.inverse { -1 } else { 1 })
        };
        ordering.letters().iter().map(|letter| self.word(&power(letter))).collect()
    }

    pub fn times(&self) -> &'static str {
        if self.style.syntax == Syntax::Script { "*" } else { " " }
    }

    /// Appends an exponent to a base that needs no brackets.
    pub fn raise(&self, base: &mut String, exponent: impl fmt::Display) {
        let _ = match self.style.syntax {
            Syntax::Latex => write!(base, "^{{{exponent}}}"),
            Syntax::Pres | Syntax::Script => write!(base, "^{exponent}"),
        };
    }

    /// Empty for the empty word.
    fn letters(&self, word: &Monomial) -> String {
        let mut text = String::new();
        for run in word.runs() {
            text += if text.is_empty() { "" } else { self.times() };
            let inverse = self.style.inverses.get(run.generator).filter(|_| run.is_inverse());
            match inverse.or(self.names.get(run.generator)) {
                Some(name) => text += name,
                None => text += &numbered_name(run.generator),
            }
            match (run.small_exponent(), inverse) {
                (Some(1), None) | (Some(-1), Some(_)) => {}
                (_, Some(_)) => self.raise(&mut text, -run.exponent()),
                (Some(exponent), None) => self.raise(&mut text, exponent),
                (None, None) => self.raise(&mut text, run.exponent()),
            }
        }
        text
    }

    pub fn sum<T>(&self, sum: &Sum<T>, print_term: impl Fn(&T) -> String) -> String {
        let terms = sum.terms().iter();
        signed_sum(terms.map(|(term, scalar)| self.scaled(self.factor(scalar), print_term(term))))
    }

    fn scaled(&self, (is_negative, factor): Signed, term: String) -> Signed {
        let text = match (factor.as_str(), term.as_str()) {
            ("1", _) => term,
            (_, "1") => factor,
            _ => format!("{factor}{}{term}", self.times()),
        };
        (is_negative, text)
    }

    /// A scalar as it can stand before a product.
    fn factor(&self, scalar: &Scalar) -> Signed {
        let syntax = self.style.syntax;
        if let Some(number) = self.number(scalar) {
            let size = number.abs();
            let text = if syntax == Syntax::Latex && !size.is_integer() {
                format!("\\frac{{{}}}{{{}}}", size.numer(), size.denom())
            } else {
                size.to_string()
            };
            return (number.is_negative(), text);
        }
        let [mut above, below] = self.field.terms(scalar);
        let lead = above.first().and_then(|(_, lead)| self.number(lead));
        let is_negative = lead.is_some_and(|lead| lead.is_negative())
            && (syntax == Syntax::Pres || (is_constant(&below) && above.len() == 1));
        if is_negative {
            above.iter_mut().for_each(|(_, value)| *value = self.field.negate(value));
        }
        let [top, bottom] = [&above, &below].map(|terms| self.in_parameters(terms));
        let bracketed =
            |text: &str, is_needed| if is_needed { format!("({text})") } else { text.to_owned() };
        let text = match syntax {
            _ if is_constant(&below) => bracketed(&top, above.len() > 1),
            Syntax::Pres => {
                let top = bracketed(&top, above.len() > 1 || top.contains('/'));
                format!("{top}/{}", bracketed(&bottom, bottom.contains(' ')))
            }
            Syntax::Script => format!("(({top})/({bottom}))"),
            Syntax::Latex => format!("\\frac{{{top}}}{{{bottom}}}"),
        };
        (is_negative, text)
    }

    /// A polynomial in the only parameter, from its coefficients, lowest degree first.
    pub fn in_parameter(&self, coefficients: &[Scalar]) -> String {
        self.in_parameters(&rising(coefficients).into_iter().rev().collect::<Vec<_>>())
    }

    fn in_parameters(&self, terms: &[ParameterTerm]) -> String {
        let spelling = Self {
            names: self.parameters,
            style: Style { inverses: &[], one: "1", ..self.style },
            ..*self
        };
        signed_sum(terms.iter().map(|(powers, coefficient)| {
            let mut word = Monomial::one();
            (0..).zip(powers).for_each(|(place, power)| word.push_large(place, (*power).into()));
            self.scaled(self.factor(coefficient), spelling.word(&word))
        }))
    }

    /// A scalar of the prime field. Residues are taken around 0, where `-1` is easier to read.
    fn number(&self, scalar: &Scalar) -> Option<BigRational> {
        let number = scalar.to_rational()?;
        match self.field.characteristic() {
            Some(prime) if *number.numer() > (prime.get() / 2).into() => {
                Some(number - BigInt::from(prime.get()))
            }
            _ => Some(number),
        }
    }
}

fn is_constant(terms: &[ParameterTerm]) -> bool {
    terms.iter().flat_map(|(powers, _)| powers).all(|power| *power == 0)
}

/// The terms of a polynomial in one parameter, from all its coefficients.
fn rising(coefficients: &[Scalar]) -> Vec<ParameterTerm> {
    let terms = coefficients.iter().enumerate().filter(|(_, value)| !value.is_zero());
    terms.map(|(degree, value)| (vec![degree], value.clone())).collect()
}

fn signed_sum(terms: impl Iterator<Item = Signed>) -> String {
    let mut text = String::new();
    for (is_negative, term) in terms {
        let signs = if text.is_empty() { ["", "-"] } else { [" + ", " - "] };
        text.extend([signs[usize::from(is_negative)], &term]);
    }
    if text.is_empty() { "0".into() } else { text }
}

pub fn size(size: &Size) -> String {
    match size {
        Size::Finite(count) => count.to_string(),
        Size::Infinite => "infinity".into(),
    }
}

/// The name of a group as source, such as `direct_product(cyclic(2), symmetric(3))`.
pub fn group_name(name: &Name) -> String {
    let named = |name: &Named| match name {
        Named::Cyclic(n) => format!("cyclic({n})"),
        Named::Dihedral(n) => format!("dihedral({n})"),
        Named::Dicyclic(n) => format!("dicyclic({n})"),
        Named::Symmetric(n) => format!("symmetric({n})"),
        Named::Alternating(n) => format!("alternating({n})"),
        Named::GeneralLinear(n, q) => format!("GL({n}, {q})"),
        Named::SpecialLinear(n, q) => format!("SL({n}, {q})"),
        Named::ProjectiveSpecialLinear(n, q) => format!("PSL({n}, {q})"),
        Named::Free(n) => format!("free({n})"),
        Named::Braid(n) => format!("braid({n})"),
    };
    let call = |function, factors: &[Named]| {
        Source::Call(function, factors.iter().map(named).collect()).to_string()
    };
    match name {
        Name::Named(name) => named(name),
        Name::Direct(factors) => call("direct_product", factors),
        Name::Free(factors) => call("free_product", factors),
    }
}

/// A rational function in `t` as a power series is written: in rising powers, over `1 - …`.
pub fn series(series: &Scalar) -> String {
    let field = Coefficients::Rationals;
    let (above, below) = field.rational_functions().fraction(series);
    let lowest = below.iter().find_map(|coefficient| field.invert(coefficient));
    let printer = Printer { parameters: &["t".to_owned()], ..Printer::NAMELESS };
    let [above, below] = [above, below].map(|mut polynomial| {
        polynomial.iter_mut().for_each(|c| *c = field.multiply(c, lowest.as_ref().unwrap_or(c)));
        printer.in_parameters(&rising(&polynomial))
    });
    match (above.contains(' '), below == "1") {
        (_, true) => above,
        (true, false) => format!("({above})/({below})"),
        (false, false) => format!("{above}/({below})"),
    }
}

/// The images of the points, counted from 1.
pub fn images(map: &[u32]) -> String {
    map.iter().map(|image| (image + 1).to_string()).collect::<Vec<_>>().join(", ")
}

/// A permutation in cycles. Empty for the identity.
pub fn cycles(map: &[u32]) -> String {
    let written = |cycle: Vec<u32>| {
        let points: Vec<_> = cycle.iter().map(|point| (point + 1).to_string()).collect();
        format!("({})", points.join(","))
    };
    cycles_by_least_point(map).filter(|cycle| cycle.len() > 1).map(written).collect()
}
