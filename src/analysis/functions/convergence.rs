//! The two halves of `convergent`.

use super::Function;
use super::types::{TRUTH, Takes, Types, one, value};
use crate::algebra::work::budget::Stop;
use crate::analysis::evaluate::{Call, Evaluated, Value};
use crate::analysis::model::{Node, Term, Type};
use crate::analysis::{Analysis, Builtin};

pub(super) const NO_PROOF: &str = "neither a proof that the rules terminate nor a loop was found";
const NO_PAIR: &str = "no word with two normal forms was found, but that proves confluence only \
    of rules that terminate";

pub(super) const HAS_RULES: Takes = value("a structure, an ideal or a module", |found| {
    found.is_structure() || matches!(found.of_type, Type::Submodule(..))
});

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "terminating",
        types: Types::Plain(&[one("X", HAS_RULES)], TRUTH),
        is_literal: false,
        summary: "Whether every rewriting by the relations as written ends.",
        evaluate: |call| match call.value(0)? {
            // Generators are oriented by the ordering.
            Value::Submodule(_) => Ok(Value::Truth(true)),
            other => settled(other.into_structure()?.termination(call.budget)?.verdict(), NO_PROOF),
        },
    },
    Function {
        name: "confluent",
        types: Types::Plain(&[one("X", HAS_RULES)], TRUTH),
        is_literal: false,
        summary: "Whether any two rewritings of one element, by the relations as written, can be \
            continued until they meet.",
        evaluate: |call| match generators_are_basis(call)? {
            Some(truth) => Ok(Value::Truth(truth)),
            None => settled(call.structure(0)?.is_confluent(call.budget)?, NO_PAIR),
        },
    },
];

/// `None` if the argument is no ideal or module.
pub(super) fn generators_are_basis(call: &Call) -> Evaluated<Option<bool>> {
    if !matches!(call.arguments[0].of_type, Type::Submodule(..)) {
        return Ok(None);
    } else if !has_written_generators(call.evaluator.analysis, &call.arguments[0]) {
        let text = "this is about written generators, and this ideal or module has none of its own";
        return Err(Stop::invalid(text).into());
    }
    Ok(Some(call.module(0)?.obstruction(call.budget)?.is_none()))
}

/// Whether the text lists the generators. Those of any other ideal depend on a search.
fn has_written_generators(analysis: &Analysis, module: &Term) -> bool {
    use Builtin as F;
    let mut waiting = vec![module];
    while let Some(next) = waiting.pop() {
        match &analysis.unfolded(next).node {
            Node::Sum(parts) => waiting.extend(parts.iter().map(|(_, part)| part)),
            Node::Call(F::Ideal | F::LeftIdeal | F::RightIdeal, _)
            | Node::Call(F::Module | F::LeftModule | F::RightModule, _) => {}
            _ => return false,
        }
    }
    true
}

fn settled(truth: Option<bool>, why_not: &str) -> Evaluated<Value> {
    Ok(Value::Truth(truth.ok_or_else(|| Stop::undecided(why_not))?))
}
