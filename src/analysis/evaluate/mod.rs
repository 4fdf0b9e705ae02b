//! Computes the values of terms, under a budget and through the cache.

mod arithmetic;
mod calls;
mod claims;
mod commuting;
mod convergence;
mod declaration;
mod declared_as;
mod element;
pub(super) mod engines;
mod group;
mod inequality;
mod instance;
mod kernel;
mod map;
mod map_properties;
mod module;
mod module_arithmetic;
mod one_of_many;
mod polycyclic;
mod power;
mod scalar;
mod set;
mod show;
mod value;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::model::{Id, Meaning, Node, Term, Type};
use super::{Analysis, Builtin, Cache, Code, Diagnostic};
use crate::algebra::element::Monomial;
use crate::algebra::sort::CompactSort;
use crate::algebra::structure::Shape;
use crate::algebra::work::budget::{Budget, Stop};
use crate::parse::Span;
pub use arithmetic::{Arithmetic, reshaped};
pub use calls::Call;
pub use claims::{Decision, Evidence};
pub use declaration::{InstanceKey, written_relation};
pub use declared_as::DeclaredAs;
pub use group::{SubgroupKey, SubgroupValue, Subgroups};
pub use instance::{Engine, Instance};
pub use map::Map;
pub use module::Module;
pub use module_arithmetic::{common_shape, fitted};
pub use value::{Quantity, Set, Value, unexpected};

pub type Evaluated<T> = Result<T, Failure>;

/// Why a term has no value.
#[derive(Clone, Debug)]
pub enum Failure {
    /// An engine stopped. The place and the structure are filled in on the way out.
    Stopped {
        stop: Stop,
        span: Option<Span>,
        home: Option<Id>,
    },
    Error(Box<Diagnostic>),
    /// A statement that this one needs has an error, which is reported there.
    Upstream,
    /// A fault of this program, with the message of its panic.
    Panicked(String),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped { stop, span: None, home: None }
    }
}

impl Failure {
    fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::Error(Box::new(Diagnostic::new(code, span, message)))
    }

    pub fn panicked(payload: &(dyn std::any::Any + Send)) -> Self {
        Self::Panicked(Self::panic_message(payload))
    }

    pub fn panic_message(payload: &(dyn std::any::Any + Send)) -> String {
        let message = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref::<&str>().copied());
        message.unwrap_or("a panic").to_owned()
    }

    /// Says where it happened, unless that is known more closely already.
    fn at(self, place: Span, structure: Option<Id>) -> Self {
        match self {
            Self::Stopped { stop, span, home } => {
                Self::Stopped { stop, span: span.or(Some(place)), home: home.or(structure) }
            }
            other => other,
        }
    }

    /// Names the values of the indices, such as `i = 2`.
    fn for_values(self, values: &str) -> Self {
        match self {
            Self::Error(error) => Self::Error(Box::new(error.for_values(values))),
            Self::Stopped { stop: Stop::Invalid(mut why), span, home } if !values.is_empty() => {
                why.text += &format!(" (for {values})");
                Self::Stopped { stop: Stop::Invalid(why), span, home }
            }
            other => other,
        }
    }

    /// Turns a size limit that a method's own work passed into "undecided": it is no fault of the
    /// text. A limit that a term passed has a span already, and stays an error.
    pub(super) fn inside_method(self) -> Self {
        match self {
            Self::Stopped { stop: Stop::TooLarge(mut why), span: None, home } => {
                why.text.insert_str(0, "a method met a size limit: ");
                Self::Stopped { stop: Stop::Undecided(why), span: None, home }
            }
            other => other,
        }
    }

    /// As [`Self::inside_method`], but only for a word that is too long, since rewriting meets
    /// words far longer than its result. Any other limit may be passed by the result itself.
    pub(super) fn inside_rewriting(self) -> Self {
        match &self {
            Self::Stopped { stop, .. } if *stop == Monomial::too_long() => self.inside_method(),
            _ => self,
        }
    }

    /// Whether it leaves the question open, rather than showing a fault in it.
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Stopped { stop, .. } if stop.is_exhaustion() || matches!(stop, Stop::Undecided(_)))
    }
}

/// Whether relations may be applied while an element is worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Any equal element will do.
    InStructure,
    /// Multiplied out, with no relation applied.
    AsWritten,
}

#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub analysis: &'a Analysis,
    pub cache: &'a Cache,
    pub budget: &'a Budget,
}

impl Evaluator<'_> {
    pub fn value(&self, term: &Term, reading: Reading) -> Evaluated<Value> {
        let home = || {
            term.of_type.home().or_else(|| term.children().find_map(|child| child.of_type.home()))
        };
        self.unplaced_value(term, reading).map_err(|failure| failure.at(term.span, home()))
    }

    fn unplaced_value(&self, term: &Term, reading: Reading) -> Evaluated<Value> {
        Ok(match (&term.node, term.of_type) {
            (Node::Defined { id, .. }, Type::Element(..) | Type::Set(_)) => {
                self.defined(*id, reading)?
            }
            (Node::Defined { id, .. }, _) => self.defined(*id, Reading::InStructure)?,
            (Node::Call(function, arguments), _) => {
                self.call(*function, arguments, term).map_err(|failure| match *function {
                    Builtin::Nf => failure.inside_rewriting(),
                    _ => failure.inside_method(),
                })?
            }
            (Node::Map(parts), _) => Value::Map(self.map(parts).map_err(Failure::inside_method)?),
            (Node::Apply(pair), _) => self.value_of_map(pair)?,
            (Node::Infinity, _) => Value::Number(Quantity::Infinity),
            (Node::Truth(truth), _) => Value::Truth(*truth),
            (Node::Quotient(pair), _) if pair[0].of_type.is_subgroup() => {
                let side = |term| self.value(term, reading)?.into_subgroup();
                self.section([&side(&pair[0])?, &side(&pair[1])?])
                    .map_err(Failure::inside_method)?
            }
            (Node::Quotient(pair), _) => {
                self.quotient(&pair[0], &pair[1]).map_err(Failure::inside_method)?
            }
            (_, Type::Submodule(..) | Type::OneSidedQuotient(_)) => {
                self.module_arithmetic(term).map_err(Failure::inside_method)?
            }
            (Node::Set(items), Type::Subgroups(_)) => {
                let items = items.iter().map(|item| self.value(item, reading)?.into_subgroup());
                Value::Subgroups(Subgroups::Written(items.collect::<Evaluated<_>>()?))
            }
            (Node::Set(items), of_type) => {
                Value::Set(self.written_set(items, of_type.home(), reading)?)
            }
            (Node::Tuple(entries), Type::Constants(_) | Type::List) => Value::List(
                entries.iter().map(|entry| self.quantity(entry)).collect::<Evaluated<_>>()?,
            ),
            (_, Type::Series) => Value::Series(self.rational_function(term)?),
            (_, Type::Constant | Type::Count) => {
                Value::Number(Quantity::Finite(self.rational(term)?))
            }
            (_, Type::Scalar(home) | Type::Element(home, _)) => {
                let shape = term.of_type.shape().unwrap_or(Shape::Ring);
                Value::Element(self.member(term, home, shape, &self.arithmetic(home, reading)?)?)
            }
            _ => Value::Nothing,
        })
    }

    /// The structure that a declaration makes.
    pub fn instance(&self, home: Id) -> Evaluated<Arc<Instance>> {
        self.defined(home, Reading::InStructure)?.into_structure()
    }

    /// The value of an earlier structure or `let`. Its own errors are reported there, not here.
    pub fn defined(&self, id: Id, reading: Reading) -> Evaluated<Value> {
        if let Some(known) = self.known(id, reading) {
            return known.ok_or(Failure::Upstream);
        }
        // Earliest first, so that a long chain of definitions needs no deep recursion.
        for need in self.unknown_needs(id, reading) {
            if let Err(Failure::Stopped { stop, home, .. }) =
                self.define(need, self.reading_of(need, reading))
                && stop.is_exhaustion()
            {
                return Err(Failure::Stopped { stop, span: None, home });
            }
        }
        self.define(id, reading).map_err(|failure| {
            match (failure.is_open() || reading == Reading::AsWritten, failure) {
                (true, Failure::Stopped { stop, home, .. }) => {
                    Failure::Stopped { stop, span: None, home }
                }
                _ => Failure::Upstream,
            }
        })
    }

    /// The value of a structure or `let`, with its own errors.
    pub fn define(&self, id: Id, reading: Reading) -> Evaluated<Value> {
        if let Some(Some(known)) = self.known(id, reading) {
            return Ok(known);
        }
        let value = match self.analysis.meaning(id) {
            _ if self.analysis.is_sketch => Err(Stop::Cancelled.into()),
            Some(Meaning::Let(term)) => {
                self.value(term, reading).and_then(|value| self.shrunk(value, term, reading))
            }
            Some(Meaning::Declaration(declaration)) => {
                let name = self.analysis.name_span(id).unwrap_or_default();
                self.declare(id, declaration)
                    .map(Value::Structure)
                    .map_err(|failure| failure.at(name, Some(id)))
            }
            _ => Err(Failure::Upstream),
        };
        let is_settled = value
            .as_ref()
            .err()
            .is_none_or(|failure| !failure.is_open() && reading == Reading::InStructure);
        if is_settled {
            self.cache
                .values
                .lock()
                .insert((self.analysis.statements[id].fingerprint, reading), value.clone().ok());
        }
        value
    }

    /// The cached value, which is `Some(None)` for a statement with an error.
    fn known(&self, id: Id, reading: Reading) -> Option<Option<Value>> {
        self.cache.values.lock().get(&(self.analysis.statements[id].fingerprint, reading)).cloned()
    }

    /// How to read a `let` that is needed under `reading`. Only elements and sets have two readings.
    fn reading_of(&self, id: Id, reading: Reading) -> Reading {
        match self.analysis.meaning(id) {
            Some(Meaning::Let(Term { of_type: Type::Element(..) | Type::Set(_), .. })) => reading,
            _ => Reading::InStructure,
        }
    }

    /// All that a statement needs, directly or not, and that has no value yet. Earliest first.
    fn unknown_needs(&self, id: Id, reading: Reading) -> Vec<Id> {
        let mut found = FxHashSet::default();
        let mut pending = vec![id];
        while let Some(next) = pending.pop() {
            let needs = self.analysis.statements[next].needs.iter().copied();
            pending.extend(needs.filter(|&need| {
                self.known(need, self.reading_of(need, reading)).is_none() && found.insert(need)
            }));
        }
        let mut needs: Vec<Id> = found.into_iter().collect();
        needs.compact_sort_by_key(|&need| (self.analysis.origin(need), need));
        needs
    }

    /// Keeps a chain such as `let v = u u`, `let w = v v` from doubling for ever.
    fn shrunk(&self, value: Value, term: &Term, reading: Reading) -> Evaluated<Value> {
        match (value, term.of_type) {
            (Value::Element(element), Type::Element(home, _)) if !term.is_literal() => {
                Ok(Value::Element(self.arithmetic(home, reading)?.shrink(element)?))
            }
            (value, _) => Ok(value),
        }
    }
}
