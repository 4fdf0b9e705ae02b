//! Arithmetic on foreign expressions. Integers are computed; all else is only written down.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{Node, NodeKind, Operator, Script, TokenKind, conditions};
use crate::import::field::Field;
use crate::import::formula::Formula;
use crate::import::structure::Relation;
use crate::import::{ImportError, Result, refuse};
use crate::parse::{MAX_DIGITS, Span};

#[derive(Clone)]
pub enum Value {
    Integer(BigInt),
    /// Singular's `bigint`, which never wraps around.
    Long(BigInt),
    /// A fraction, or a function of a field's parameter, that lies in no algebra yet.
    Scalar(Formula),
    Field(Rc<Field>),
    /// A permutation, as it is written here.
    Cycles(Rc<str>),
    /// The index of a free structure or a ring, and a word or a polynomial in it.
    Element(usize, Formula),
    /// The index of a free structure, and Magma's `u = v` in it.
    Relation(usize, Relation),
    /// The components of an element of a free module over the current ring.
    Vector(Vec<Formula>),
    Text(Rc<str>),
    /// The index of a list. Several variables may hold the same.
    List(usize),
    /// The index of an ideal, or in Singular also of a module or a matrix.
    Table(usize),
    /// The index of a group, a monoid, a semigroup or a ring.
    Structure(usize),
}

/// A budget of symbols. Without it, a short script that repeats `w := w*w` would fill the memory.
#[derive(Clone)]
pub struct Fuel {
    symbols: usize,
    /// How many more turns all loops together may take. An entry of a range counts as one.
    turns: usize,
}

const MOST_TURNS: usize = 100_000;

impl Fuel {
    pub fn for_text(text: &str) -> Self {
        Self { symbols: (1 << 20) + 16 * text.len(), turns: MOST_TURNS }
    }

    pub fn turn(&mut self, count: usize, span: Span) -> Result<()> {
        let Some(left) = self.turns.checked_sub(count) else {
            return refuse(
                span,
                "a loop or a range is not followed past the limit of 100,000 turns",
            );
        };
        self.turns = left;
        Ok(())
    }

    /// If a loop has run since `before`, refunds the fuel spent since, and allows no further loop.
    pub fn forgive_loop(&mut self, before: &Self) -> bool {
        let has_looped = self.turns < before.turns;
        if has_looped {
            *self = Self { turns: 0, ..*before };
        }
        has_looped
    }

    pub fn spend(&mut self, amount: usize, span: Span) -> Result<()> {
        self.symbols = self.symbols.checked_sub(amount).ok_or_else(|| {
            let cause = "with its variables written out, the script grows past the limit of a million symbols";
            ImportError::too_large(span, cause.to_owned())
        })?;
        Ok(())
    }

    pub fn copy(&mut self, value: &Value, span: Span) -> Result<Value> {
        self.spend(value.size(), span).map(|()| value.clone())
    }
}

impl Value {
    /// The fuel that a copy costs.
    pub fn size(&self) -> usize {
        match self {
            Self::Integer(integer) | Self::Long(integer) => digits(integer),
            Self::Element(_, formula) | Self::Scalar(formula) => formula.size(),
            Self::Relation(_, relation) => relation.size(),
            Self::Vector(components) => components.iter().map(Formula::size).sum(),
            Self::Text(text) | Self::Cycles(text) => 1 + text.len(),
            _ => 1,
        }
    }

    /// An integer that fits 32 bits.
    pub fn small(&self, span: Span) -> Result<i64> {
        match self {
            Self::Integer(integer) => i32::try_from(integer)
                .map(i64::from)
                .or_else(|_| refuse(span, "a number past the limit of 2^31 is not followed here")),
            _ => refuse(span, "expected a number"),
        }
    }

    pub fn count(&self, span: Span) -> Result<usize> {
        match self {
            Self::Integer(integer) => {
                usize::try_from(integer).or_else(|_| refuse(span, "this number is out of range"))
            }
            _ => refuse(span, "expected a number"),
        }
    }
}

/// Evaluates expressions. A language overrides the arithmetic in which it differs from the others.
pub trait Interpreter<'a> {
    fn script(&self) -> Script<'a>;

    fn fuel(&mut self) -> &mut Fuel;

    /// The value of what is not arithmetic: a name, a call, a list.
    fn special(&mut self, node: &Node) -> Result<Value>;

    /// The value as an element of the structure `owner`.
    fn element(&mut self, value: Value, owner: usize, span: Span) -> Result<Formula>;

    /// Whether the structure is a group, in which elements divide and conjugate.
    fn has_inverses(&self, _owner: usize) -> bool {
        false
    }

    fn has_sums(&self, _owner: usize) -> bool {
        true
    }

    fn is_commutative(&self, _owner: usize) -> bool {
        false
    }

    /// The ring in which `1/2` lies, if a quotient of integers is a scalar and not an integer.
    fn home_of_fractions(&self) -> Option<usize> {
        None
    }

    fn evaluate(&mut self, node: &Node) -> Result<Value> {
        match &node.kind {
            NodeKind::Token(TokenKind::Number) => {
                let digits = self.script().slice(node.span);
                digits
                    .parse()
                    .map(Value::Integer)
                    .or_else(|_| refuse(node.span, "expected a number"))
            }
            NodeKind::Group(inner) => self.evaluate(inner),
            NodeKind::Sum(terms) => {
                let terms = self.operands(terms)?;
                self.sum(terms, node.span)
            }
            NodeKind::Product(factors) => {
                let factors = self.factors(factors)?;
                self.product(factors, node.span)
            }
            NodeKind::Power(pair) => {
                let (base, exponent) = (self.evaluate(&pair[0])?, self.evaluate(&pair[1])?);
                self.power(base, exponent, node.span)
            }
            NodeKind::Binary(Operator::Each | Operator::Through | Operator::Pair, _) => {
                self.special(node)
            }
            NodeKind::Binary(operator, pair) => conditions::evaluate(self, *operator, pair),
            NodeKind::Not(inner) => self.holds(inner).map(|holds| Value::Integer((!holds).into())),
            _ => self.special(node),
        }
    }

    fn holds(&mut self, condition: &Node) -> Result<bool> {
        conditions::integer(self, condition).map(|value| !value.is_zero())
    }

    fn count(&mut self, node: &Node) -> Result<usize> {
        self.evaluate(node)?.count(node.span)
    }

    fn operands(&mut self, nodes: &[(bool, Node)]) -> Result<Vec<(bool, Value)>> {
        nodes.iter().map(|(flag, node)| Ok((*flag, self.evaluate(node)?))).collect()
    }

    fn factors(&mut self, nodes: &[(bool, Node)]) -> Result<Vec<(bool, Value)>> {
        self.operands(nodes)
    }

    fn elements(
        &mut self,
        values: Vec<(bool, Value)>,
        owner: usize,
        span: Span,
    ) -> Result<Vec<(bool, Formula)>> {
        values
            .into_iter()
            .map(|(flag, value)| Ok((flag, self.element(value, owner, span)?)))
            .collect()
    }

    fn sum(&mut self, terms: Vec<(bool, Value)>, span: Span) -> Result<Value> {
        add(self, terms, span)
    }

    fn product(&mut self, factors: Vec<(bool, Value)>, span: Span) -> Result<Value> {
        multiply(self, factors, span)
    }

    fn power(&mut self, base: Value, exponent: Value, span: Span) -> Result<Value> {
        raise(self, base, exponent, span)
    }
}

pub fn raise<'a>(
    interpreter: &mut (impl Interpreter<'a> + ?Sized),
    base: Value,
    exponent: Value,
    span: Span,
) -> Result<Value> {
    match (base, exponent) {
        (Value::Integer(base), Value::Integer(exponent)) => match interpreter.home_of_fractions() {
            Some(owner) => {
                Ok(Value::Element(owner, Formula::integer(base).power(Formula::integer(exponent))))
            }
            None => integer_power(interpreter.fuel(), &base, &exponent, span).map(Value::Integer),
        },
        (Value::Element(owner, base), Value::Integer(exponent)) => {
            if exponent.is_negative() && !base.is_scalar() && !interpreter.has_inverses(owner) {
                return refuse(span, "only the elements of a group have negative powers");
            }
            Ok(Value::Element(owner, base.power(Formula::integer(exponent))))
        }
        (Value::Element(owner, base), exponent) if interpreter.has_inverses(owner) => {
            Ok(Value::Element(owner, base.power(interpreter.element(exponent, owner, span)?)))
        }
        (Value::Element(..) | Value::Integer(_), _) => refuse(span, "expected an integer exponent"),
        _ => refuse(span, "expected a number or an element before `^`"),
    }
}

pub fn add<'a>(
    interpreter: &mut (impl Interpreter<'a> + ?Sized),
    terms: Vec<(bool, Value)>,
    span: Span,
) -> Result<Value> {
    if let Some(owner) = owner(&terms) {
        if !interpreter.has_sums(owner) {
            return refuse(span, "words have no sum and no negative");
        }
        return Ok(Value::Element(owner, Formula::sum(interpreter.elements(terms, owner, span)?)));
    }
    let mut sum = BigInt::zero();
    for (negative, term) in terms {
        let term = integer(term, span)?;
        sum += if negative { -term } else { term };
    }
    Ok(Value::Integer(sum))
}

pub fn multiply<'a>(
    interpreter: &mut (impl Interpreter<'a> + ?Sized),
    factors: Vec<(bool, Value)>,
    span: Span,
) -> Result<Value> {
    let Some(owner) = owner(&factors).or(interpreter.home_of_fractions()) else {
        return multiply_integers(interpreter.fuel(), factors, span);
    };
    let factors = interpreter.elements(factors, owner, span)?;
    if !interpreter.has_inverses(owner)
        && factors.iter().any(|(divides, factor)| *divides && !factor.is_scalar())
    {
        return refuse(span, "only a scalar or an element of a group can divide");
    }
    let commutes = interpreter.is_commutative(owner);
    Ok(Value::Element(
        owner,
        if commutes { Formula::commutative_product(factors) } else { Formula::product(factors) },
    ))
}

fn multiply_integers(fuel: &mut Fuel, factors: Vec<(bool, Value)>, span: Span) -> Result<Value> {
    let mut product = BigInt::from(1);
    for (divides, factor) in factors {
        let factor = integer(factor, span)?;
        pay_for_digits(fuel, digits(&product) + digits(&factor), span)?;
        if !divides {
            product *= factor;
        } else if !factor.is_zero() && (&product % &factor).is_zero() {
            product /= factor;
        } else {
            return refuse(span, "this quotient of integers is no integer");
        }
    }
    Ok(Value::Integer(product))
}

fn integer_power(fuel: &mut Fuel, base: &BigInt, exponent: &BigInt, span: Span) -> Result<BigInt> {
    if exponent.is_negative() {
        return refuse(span, "a negative power of an integer is no integer");
    }
    // An exponent past `u32` is past the limit, since each factor is charged at least one bit.
    let exponent = u32::try_from(exponent).unwrap_or(u32::MAX);
    let bits = base.bits().saturating_sub(1).max(1) * u64::from(exponent);
    pay_for_digits(fuel, usize::try_from(bits * 3 / 10).unwrap_or(usize::MAX), span)?;
    Ok(base.pow(exponent))
}

fn owner(operands: &[(bool, Value)]) -> Option<usize> {
    operands.iter().find_map(
        |(_, value)| if let Value::Element(owner, _) = value { Some(*owner) } else { None },
    )
}

fn integer(value: Value, span: Span) -> Result<BigInt> {
    match value {
        Value::Integer(integer) => Ok(integer),
        _ => refuse(span, "expected numbers or elements"),
    }
}

/// About how many decimal digits it has.
fn digits(integer: &BigInt) -> usize {
    1 + integer.bits() as usize * 3 / 10
}

fn pay_for_digits(fuel: &mut Fuel, digits: usize, span: Span) -> Result<()> {
    if digits > MAX_DIGITS {
        return Err(ImportError::too_large(
            span,
            format!("this number has more digits than the limit of {MAX_DIGITS}"),
        ));
    }
    fuel.spend(digits, span)
}
