//! The names and the style of a target, and what only exports print.

use super::Target;
use super::expression::Expression;
use super::names::Names;
use super::subject::Subject;
use crate::algebra::scalar::Coefficients;
use crate::analysis::print::{Printer, Style, Syntax};

pub struct Notation<'a> {
    pub target: Target,
    pub field: &'a Coefficients,
    pub generators: Vec<String>,
    /// Empty where inverses are written as powers.
    pub inverses: Vec<String>,
    pub parameters: Vec<String>,
    /// The empty word.
    pub one: String,
}

impl<'a> Notation<'a> {
    pub fn new(target: Target, subject: &'a Subject, names: &Names, one: &str) -> Self {
        Self {
            target,
            field: &subject.field,
            generators: names.generators.clone(),
            inverses: Vec::new(),
            parameters: names.parameters.clone(),
            one: one.to_owned(),
        }
    }

    /// Makes the inverses of the generators, if there are any, letters of their own.
    pub fn spell_inverses(&mut self, subject: &Subject, names: &mut Names) {
        if subject.scope.has_inverses {
            self.inverses = names.inverses();
        }
    }

    pub fn printer(&self) -> Printer<'_> {
        let syntax = if self.target == Target::Latex { Syntax::Latex } else { Syntax::Script };
        let style = Style { syntax, inverses: &self.inverses, one: &self.one };
        Printer { names: &self.generators, parameters: &self.parameters, field: self.field, style }
    }

    pub fn expression(&self, expression: &Expression) -> String {
        let all = |parts: &[Expression]| -> Vec<_> {
            parts.iter().map(|part| self.expression(part)).collect()
        };
        let printer = self.printer();
        let power = |base: &Expression, exponent: &str| {
            let mut text = self.atom(base);
            printer.raise(&mut text, exponent);
            text
        };
        match expression {
            Expression::Word(word) => printer.word(word),
            Expression::Polynomial(polynomial) => printer.polynomial(polynomial),
            Expression::Product(factors) => all(factors).join(printer.times()),
            Expression::Power(base, exponent) if exponent == "1" => self.atom(base),
            Expression::Power(base, exponent) => power(base, exponent),
            Expression::Conjugate(pair) if self.target == Target::Latex => {
                power(&pair[0], &self.expression(&pair[1]))
            }
            Expression::Conjugate(pair) => power(&pair[0], &self.atom(&pair[1])),
            Expression::Commutator(entries) => {
                let list = all(entries).join(", ");
                match (self.target, entries.len()) {
                    (Target::Gap, 2) => format!("Comm({list})"),
                    (Target::Gap, _) => format!("LeftNormedComm([{list}])"),
                    (Target::Magma, _) => format!("({list})"),
                    _ => format!("[{list}]"),
                }
            }
        }
    }

    /// The expression as the base of a power: in brackets, unless it needs none.
    pub fn atom(&self, expression: &Expression) -> String {
        let is_atom = match expression {
            Expression::Word(word) => {
                word.length() <= 1 && word.runs().all(|run| !run.is_inverse())
            }
            other => matches!(other, Expression::Commutator(_)),
        };
        let text = self.expression(expression);
        if is_atom { text } else { format!("({text})") }
    }
}
