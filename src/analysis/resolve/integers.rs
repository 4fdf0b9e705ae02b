//! The integers that are needed before any algebra is done: subscripts, the ends of ranges,
//! conditions, and the arguments of families.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Context, Reported, Resolved, Resolver};
use crate::analysis::model::{Id, Meaning, Node, Role, Symbol, Term, Type};
use crate::analysis::print::abridge;
use crate::analysis::{
    Analysis, Budget, Builtin, Cache, Code, Diagnostic, Evaluator, Failure, Reading, Stop, Value,
    evaluate::Quantity,
};
use crate::parse::{Expr, ExprKind, MAX_NESTING, Span, Spelled, Tree};

/// Arithmetic on numerals needs no text, no cache and no limit on time.
static BLANK: LazyLock<(Analysis, Cache, Budget)> =
    LazyLock::new(|| (super::resolve(Tree::default(), false), Cache::default(), Budget::default()));

/// Against the limits on spelling out, this many bits of a number count as one item.
const BITS_PER_STEP: u64 = 64;

impl Resolver<'_> {
    pub(super) fn integer(&mut self, expr: &Expr) -> Resolved<BigInt> {
        if expr.kind == ExprKind::Name
            && let Some(value) = self.index(&self.tree.name(expr.span), expr.span)
        {
            return Ok(value);
        }
        let number = self.fraction(expr)?;
        if number.is_integer() || self.is_probe {
            return Ok(number.to_integer());
        }
        let message = format!("expected a whole number, found {}", abridge(&number.to_string()));
        let span = expr.span;
        Err(match &expr.kind {
            ExprKind::Spelled(item) if let Spelled::Item(_, indices) = **item => {
                self.with_indices(Some(indices), |resolver| resolver.type_error(span, message))
            }
            _ => self.type_error(span, message),
        })
    }

    /// The rational value of an expression. In a probe, an error gives 1 instead.
    pub(super) fn fraction(&mut self, expr: &Expr) -> Resolved<BigRational> {
        let term = self.expression(expr, Context::of(None));
        let number = term.and_then(|term| self.folded(term, 0));
        if self.is_probe { Ok(number.unwrap_or_else(|_| BigInt::from(1).into())) } else { number }
    }

    /// The value of the index or parameter of this name, which stands at `span`.
    pub(super) fn index(&mut self, name: &str, span: Span) -> Option<BigInt> {
        let mut in_scope = self.instances.in_scope(self.indices);
        let found = in_scope.find(|own| self.tree.name(own.name) == name)?;
        let (declared, value) = (found.name, found.value.clone());
        drop(in_scope);
        self.record_index(span, declared, Role::Use);
        Some(value)
    }

    pub(super) fn is_index(&self, name: &str) -> bool {
        self.instances.in_scope(self.indices).any(|own| self.tree.name(own.name) == name)
    }

    pub(super) fn record_index(&mut self, span: Span, declared: Span, role: Role) {
        if self.occurrences.is_some() && !span.is_empty() && !self.recorded.contains(&span) {
            let token = self.tree.tokens.partition_point(|token| token.span.start < declared.start);
            self.record(span, Symbol::Index { token }, role);
        }
    }

    /// The value of the `let` of this name, if that is an integer and needs no algebra.
    pub(super) fn integer_let(&mut self, name: &str, span: Span) -> Option<BigInt> {
        let id = self.definition_of(name)?;
        let value = self.trial(|resolver| resolver.let_value(id, span, 0))?;
        value.is_integer().then(|| {
            self.need(id);
            if !span.is_empty() {
                self.record(span, Symbol::Defined(id), Role::Use);
            }
            value.to_integer()
        })
    }

    /// `left mod right`
    pub(super) fn remainder(&mut self, left: Term, right: Term) -> Resolved<Term> {
        self.each([&left, &right], Self::expect_number)?;
        let span = left.span.to(right.span);
        Ok(Term { span, of_type: Type::Count, node: Node::Call(Builtin::Mod, vec![left, right]) })
    }

    /// Whether it is arithmetic that comes to 1. It reports nothing.
    pub(super) fn is_one(&mut self, term: &Term) -> bool {
        self.trial(|resolver| resolver.folded(term.clone(), 0)) == Some(BigInt::from(1).into())
    }

    /// Evaluates from the leaves up, so that the size of each step can be counted.
    fn folded(&mut self, mut term: Term, lets: usize) -> Resolved<BigRational> {
        self.expect_number(&term)?;
        let span = term.span;
        let parts: Vec<&mut Term> = match &mut term.node {
            Node::Number(number) => return Ok(std::mem::take(number).into()),
            &mut Node::Defined { id, .. } => return self.let_value(id, span, lets),
            Node::Sum(parts) | Node::Product(parts) => {
                parts.iter_mut().map(|(_, part)| part).collect()
            }
            Node::Power(pair) => pair.iter_mut().collect(),
            Node::Call(_, parts) if parts.iter().all(|part| part.of_type.is_number()) => {
                parts.iter_mut().collect()
            }
            Node::Infinity => return Err(self.type_error(span, "expected a finite number")),
            _ => return Err(self.needs_algebra(span)),
        };
        for part in parts.into_iter().filter(|part| !matches!(part.node, Node::Number(_))) {
            let (span, of_type) = (part.span, part.of_type);
            let node = std::mem::replace(&mut part.node, Node::Nothing);
            let (above, below) = self.folded(Term { span, of_type, node }, lets)?.into_raw();
            let number = |number| Term { span, of_type, node: Node::Number(number) };
            part.node = if below == 1.into() {
                Node::Number(above)
            } else {
                Node::Product(vec![(false, number(above)), (true, number(below))])
            };
        }
        let (analysis, cache, budget) = &*BLANK;
        match (Evaluator { analysis, cache, budget }).value(&term, Reading::InStructure) {
            Ok(Value::Number(Quantity::Finite(number))) => {
                let words =
                    ((number.numer().bits() + number.denom().bits()) / BITS_PER_STEP) as usize;
                self.spend(words.saturating_sub(1) * 4, span).map(|()| number)
            }
            Err(Failure::Error(error)) => Err(self.report(*error)),
            Err(Failure::Stopped { stop: Stop::Invalid(why), span: place, .. }) => {
                Err(self.type_error(place.unwrap_or(span), why.text))
            }
            Err(Failure::Stopped { stop: Stop::TooLarge(why), .. }) => {
                let message = format!("this is too large: {}", why.text);
                Err(self.report(Diagnostic::new(Code::TooLarge, span, message)))
            }
            _ => Err(self.needs_algebra(span)),
        }
    }

    fn let_value(&mut self, id: Id, span: Span, lets: usize) -> Resolved<BigRational> {
        if !self.numbers.contains_key(&id) {
            let term = match &self.statements[id].meaning {
                Some(Meaning::Let(term)) if term.of_type.is_number() && lets < MAX_NESTING => {
                    term.clone()
                }
                _ => return Err(self.needs_algebra(span)),
            };
            let value = self.trial(|resolver| resolver.folded(term, lets + 1));
            self.numbers.insert(id, value);
        }
        self.numbers[&id].clone().ok_or_else(|| self.needs_algebra(span))
    }

    fn needs_algebra(&mut self, span: Span) -> Reported {
        let message = "this number has to be known before any structure is computed";
        let note = "subscripts, ranges, conditions and the arguments of a family take arithmetic on \
                    numerals, indices, and `let`s of such";
        self.report(Diagnostic::new(Code::Type, span, message).with_note(note))
    }
}
