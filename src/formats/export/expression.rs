//! Elements as the file writes them, so that `(a b)^1000000` is never multiplied out.

use super::refuse;
use super::subject::Subject;
use crate::algebra::element::{Monomial, Polynomial};
use crate::algebra::presentation::Kind;
use crate::analysis::model::{Node, Term};
use crate::analysis::{Evaluated, Reading, Value};

pub enum Expression {
    Word(Monomial),
    /// In an algebra, every element has this form.
    Polynomial(Polynomial),
    Product(Vec<Expression>),
    /// The exponent is in decimal.
    Power(Box<Expression>, String),
    Conjugate(Box<[Expression; 2]>),
    Commutator(Vec<Expression>),
}

impl Subject<'_> {
    pub fn expression(&self, term: &Term) -> Evaluated<Expression> {
        if self.kind == Kind::Algebra {
            let arithmetic = self.evaluator.arithmetic(self.home, Reading::AsWritten)?;
            return self.evaluator.polynomial(term, &arithmetic).map(Expression::Polynomial);
        }
        let power =
            |base, exponent| Ok(Expression::Power(Box::new(self.expression(base)?), exponent));
        match &term.node {
            _ if term.of_type.is_scalar() => self.word(term).map(Expression::Word),
            Node::Product(factors) => {
                let mut product = Vec::new();
                for (divides, factor) in factors {
                    product.push(if *divides {
                        power(factor, "-1".to_owned())?
                    } else {
                        self.expression(factor)?
                    });
                }
                Ok(Expression::Product(product))
            }
            Node::Power(pair) => match self.number(&pair[1])? {
                zero if zero == "0" => Ok(Expression::Word(Monomial::one())),
                fraction if fraction.contains(['/', 'i']) => refuse("an exponent is an integer"),
                exponent => power(&pair[0], exponent),
            },
            Node::Conjugate(pair) => {
                let pair = [self.expression(&pair[0])?, self.expression(&pair[1])?];
                Ok(Expression::Conjugate(Box::new(pair)))
            }
            Node::Commutator { entries, .. } => {
                let entries = entries.iter().map(|entry| self.expression(entry));
                entries.collect::<Evaluated<_>>().map(Expression::Commutator)
            }
            _ => self.word(term).map(Expression::Word),
        }
    }

    /// The word of a term, with no relation applied.
    pub fn word(&self, term: &Term) -> Evaluated<Monomial> {
        let arithmetic = self.evaluator.arithmetic(self.home, Reading::AsWritten)?;
        self.evaluator.word(term, self.kind, &arithmetic)
    }

    pub fn number(&self, term: &Term) -> Evaluated<String> {
        match self.evaluator.value(term, Reading::InStructure)? {
            Value::Number(number) => Ok(number.to_string()),
            _ => refuse("expected a number"),
        }
    }
}
