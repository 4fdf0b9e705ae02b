//! The vocabulary in which a row states its types. `resolve/calls.rs` checks calls against it.

use crate::algebra::presentation::Kind;
use crate::algebra::structure::{Shape, Side};
use crate::analysis::model::{Id, Scope, Type, Unnamed};

/// In a signature, it repeats the parameter before it.
pub const REPEATED: &str = "…";

#[derive(Clone, Copy)]
pub enum Types {
    /// Each argument is checked against its own parameter.
    Plain(&'static [Parameter], Gives),
    /// The arguments must fit one another, as vectors of one length do.
    Joint { parameters: &'static [&'static str], required: usize, rule: Joint },
}

impl Types {
    /// The names of the parameters, and the least number of arguments.
    pub(super) fn outline(self) -> (Vec<&'static str>, usize) {
        match self {
            Self::Joint { parameters, required, .. } => (parameters.to_vec(), required),
            Self::Plain(parameters, _) => {
                let names = parameters.iter().flat_map(|parameter| {
                    std::iter::once(parameter.name).chain(parameter.repeats.then_some(REPEATED))
                });
                (names.collect(), parameters.iter().filter(|own| !own.is_optional).count())
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Parameter {
    name: &'static str,
    pub takes: Takes,
    is_optional: bool,
    repeats: bool,
}

/// A parameter for exactly one argument.
pub const fn one(name: &'static str, takes: Takes) -> Parameter {
    Parameter { name, takes, is_optional: false, repeats: false }
}

impl Parameter {
    /// It may be left out. No required parameter may follow.
    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// It takes all further arguments too, so it is the last.
    pub const fn repeated(self) -> Self {
        Self { repeats: true, ..self }
    }
}

/// What a parameter accepts. The elements among the arguments of a call lie in one structure.
#[derive(Clone, Copy)]
pub enum Takes {
    Number,
    /// An element of any structure, but no vector or `@` element.
    Element,
    /// An element of a group. In a group ring, it is read in the group.
    GroupElement,
    /// A value that passes a test. The name of a structure wins over that of a generator.
    Value(Sort),
    /// The same, where words of a monoid ring are read in the monoid, and `1` is its identity.
    WordOrValue(Sort),
}

/// A class of values, such as "a group or a subgroup".
#[derive(Clone, Copy)]
pub struct Sort {
    /// It completes the message "expected …, found …".
    pub expected: &'static str,
    pub accepts: fn(Found) -> bool,
}

/// What is known of an argument before anything is computed.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub of_type: Type,
    /// The scope of the structure that the argument is, lies in, or maps from.
    pub scope: Option<&'a Scope>,
}

impl Found<'_> {
    pub fn is_structure(self) -> bool {
        matches!(self.of_type, Type::Structure(_) | Type::Unnamed(Unnamed::Group { .. }))
    }

    pub fn is_subgroup(self) -> bool {
        self.of_type.is_subgroup()
    }

    pub fn is_quotient_module(self) -> bool {
        matches!(self.of_type, Type::OneSidedQuotient(_))
    }

    /// Whether it is, or lies in, a structure of this kind.
    pub fn is_in(self, kind: Kind) -> bool {
        self.scope.is_some_and(|scope| scope.kind() == kind)
            || (kind == Kind::Group && matches!(self.of_type, Type::Unnamed(_)))
    }
}

/// What a parameter for the values that pass a test takes.
pub const fn value(expected: &'static str, accepts: fn(Found) -> bool) -> Takes {
    Takes::Value(Sort { expected, accepts })
}

pub const STRUCTURE: Takes = value("a structure", |found| found.is_structure());

/// The type of the value of a call.
#[derive(Clone, Copy)]
pub enum Gives {
    Fixed(Type),
    /// A type in the structure of the elements among the arguments, or else of the first argument.
    AtHome(fn(Id, &Scope) -> Type),
    /// As `AtHome`, but the `Unnamed` type if the first argument lies in no declared structure.
    Inside(fn(Id, &Scope) -> Type, Unnamed),
    /// A type that follows from those of the arguments.
    Depending(fn(&[Found]) -> Type),
}

pub const TRUTH: Gives = Gives::Fixed(Type::Truth);
/// A number, or `infinity`.
pub const NUMBER: Gives = Gives::Fixed(Type::Count);
pub const LIST: Gives = Gives::Fixed(Type::List);
pub const SET: Gives = Gives::Inside(|home, _| Type::Set(Some(home)), Unnamed::Set);
pub const ELEMENT: Gives = Gives::AtHome(|home, _| Type::Element(home, Shape::Ring));
pub const SUBGROUP: Gives = Gives::Inside(|home, _| Type::Subgroup(home), Unnamed::Subgroup);
/// A group on new generators, which [`Call::made`](crate::analysis::evaluate::Call::made) keeps.
pub const NEW_GROUP: Gives = Gives::Fixed(Type::Unnamed(Unnamed::Group { is_polycyclic: false }));

/// The typing rules that look at all arguments together.
#[derive(Clone, Copy)]
pub enum Joint {
    /// An element of any shape, and perhaps a module with members of that shape.
    NormalForm,
    /// The same two, which give an `@` element.
    Lift,
    /// A structure or module, and a degree or module ordering.
    Basis,
    /// Elements of one shape, which give a submodule. Syzygies may have one submodule instead.
    Span(Side, Spanned),
    /// An `@` element, and images of one shape.
    Apply,
    /// A group or subgroup; or an algebra, and perhaps a degree.
    Center,
    /// Elements of a group; or of an algebra, and perhaps a degree.
    Centralizer,
    /// Submodules of one side and shape.
    Intersect,
    /// A submodule, and generators or `@i`.
    Eliminate,
    /// Algebras, which give one on their generators.
    Algebra,
    /// Factors, which give a plain product and no call.
    Product,
    /// The same for a sum.
    Sum,
}

/// The submodule that is made of a list of elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spanned {
    Ideal,
    Module,
    Syzygies,
}
