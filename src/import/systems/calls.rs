//! Finds what a call means: a row of the language's table, a method, or a conversion.

use super::{Session, free_kind, gap};
use crate::import::script::{Dialect, Interpreter, Language, Node, NodeKind, Value};
use crate::import::{Result, refuse};
use crate::parse::{Span, StructureKind};

impl Session<'_> {
    /// Whether the function is known. If not, the error names it, and not a fault in its arguments.
    fn is_familiar(&self, function: &str) -> bool {
        let Language { readers, writers, generator_binders, .. } = self.state.language;
        [readers, writers, generator_binders].iter().any(|words| words.has(function))
            || free_kind(function).is_some()
            || gap::is_quotient(function)
            || self.operation(function).is_some()
    }

    pub(super) fn call(
        &mut self,
        function: &Node,
        arguments: &[Node],
        span: Span,
    ) -> Result<Value> {
        let dialect = self.script.dialect;
        let (name, place, object) = match &function.kind {
            NodeKind::Member(object, method) if dialect.is_python() => {
                (format!(".{}", self.script.slice(*method)), *method, Some(self.evaluate(object)?))
            }
            _ => (self.script.slice(function.span).to_owned(), function.span, None),
        };
        if self.state.is_defined(&name) {
            return match (self.state.last_value(&name), arguments) {
                (Some(Value::Structure(_)), [argument]) if dialect.ends_statements_with_lines() => {
                    let structure = self.structure(function)?;
                    self.applied_structure(Value::Structure(structure), argument, span)
                }
                (Some(Value::Field(_)), [argument]) if dialect == Dialect::Macaulay2 => self
                    .evaluate(function)
                    .and_then(|field| self.applied_structure(field, argument, span)),
                _ => self.state.unknown_function(place),
            };
        }
        if dialect == Dialect::Macaulay2 {
            match (self.named_field(&name, span), arguments) {
                (Some(field), [variables]) => {
                    return self.applied_structure(field?, variables, span);
                }
                (_, [field, variables @ ..]) if name == "freeAlgebra" => {
                    let field = self.evaluate(field)?;
                    return self.ring_over(field, StructureKind::Algebra, variables, span);
                }
                _ => {}
            }
        }
        let mut call = match self.arguments(&name, arguments, span) {
            Err(error) if !error.too_large && !self.is_familiar(&name) => {
                return self.state.unknown_function(place);
            }
            call => call?,
        };
        call.values.splice(..0, object);
        let applied = self.operation(&name).map(|operation| self.apply(operation, &call));
        match (applied.transpose()?.flatten(), &*name, &call.values[..]) {
            (Some(value), ..) => Ok(value),
            _ if dialect.ends_statements_with_lines() || call.function.is_some() => {
                self.state.unknown_function(place)
            }
            (_, "One" | "Identity" | "Id", [Value::Structure(structure)])
            | (_, "One" | "Identity", [Value::Element(structure, _)]) => {
                self.identity(*structure, span)
            }
            (_, "Inverse", [word]) => self.power(word.clone(), Value::Integer((-1).into()), span),
            _ if dialect == Dialect::Magma => self.magma_call(place, call.values, span),
            _ => self.gap_call(place, call.values, span),
        }
    }

    /// `F(word)`, and the free algebra `QQ{x, y}` of Macaulay2's package NCAlgebra.
    fn applied_structure(&mut self, applied: Value, argument: &Node, span: Span) -> Result<Value> {
        match (applied, &argument.kind) {
            (field @ Value::Field(_), NodeKind::List(variables)) => {
                self.ring_over(field, StructureKind::Algebra, variables, span)
            }
            (Value::Structure(structure), _) if self.script.dialect != Dialect::Macaulay2 => {
                self.evaluate(argument).and_then(|value| self.coerce(structure, &value, span))
            }
            _ => refuse(span, format!("{} is not followed", self.script.quote(span))),
        }
    }
}
