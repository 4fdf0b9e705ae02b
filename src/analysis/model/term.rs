//! Expressions, with their names resolved and their types known.

use num_bigint::BigInt;

use super::{Id, Meaning, Statement};
use crate::algebra::element::Monomial;
use crate::algebra::structure::{ModuleOrder, Shape, Side};
use crate::analysis::Builtin;
use crate::parse::Span;

#[derive(Clone, Debug)]
pub struct Term {
    pub span: Span,
    pub of_type: Type,
    pub node: Node,
}

#[derive(Clone, Debug)]
pub enum Node {
    Number(BigInt),
    Infinity,
    Nothing,
    Truth(bool),
    ModuleOrder(ModuleOrder),
    /// The parameter of the coefficient field with this index.
    Parameter(usize),
    Word(Monomial),
    /// `@i`, counted from 0.
    Basis(usize),
    /// The name of a structure or a `let`.
    Defined {
        id: Id,
        is_literal: bool,
    },
    /// Each term, and whether it is subtracted.
    Sum(Vec<(bool, Term)>),
    /// Each factor, and whether it divides.
    Product(Vec<(bool, Term)>),
    Power(Box<[Term; 2]>),
    Conjugate(Box<[Term; 2]>),
    Commutator {
        in_group: bool,
        entries: Vec<Term>,
    },
    Tuple(Vec<Term>),
    Set(Vec<Term>),
    Rule(Box<[Term; 2]>),
    Quotient(Box<[Term; 2]>),
    Call(Builtin, Vec<Term>),
    /// The source, the target and the images.
    Map(Box<[Term; 3]>),
    /// One for each generator, in their order.
    Images(Vec<Term>),
    /// A map and its argument.
    Apply(Box<[Term; 2]>),
}

/// Each [`Id`] is the structure in whose generators the value is written: its home.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Truth,
    /// Arithmetic on numerals. Where an element is expected, it is one.
    Constant,
    /// A computed number, or `infinity`.
    Count,
    /// A tuple of constants: a list of numbers or a vector.
    Constants(usize),
    List,
    /// A rational function in `t`.
    Series,
    /// `none`
    Nothing,
    ModuleOrder,
    Scalar(Id),
    Element(Id, Shape),
    Set(Option<Id>),
    Structure(Id),
    OneSidedQuotient(Id),
    /// The shape is `None` for a module whose generators are all 0, which fits any shape.
    Submodule(Id, Side, Option<Shape>),
    Subgroup(Id),
    /// A set of subgroups.
    Subgroups(Id),
    /// With its source and its target.
    Map(Id, Id),
    /// `{ a -> x, … }`, with the source and the target.
    Images(Id, Id),
    Unnamed(Unnamed),
}

/// A value that has no home: a group that a function gives, or something in one. Its generators
/// get names only by a declaration, so it is shown as the expression that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unnamed {
    Group { is_polycyclic: bool },
    Subgroup,
    Set,
    Images,
}

impl Type {
    pub fn is_subgroup(self) -> bool {
        matches!(self, Self::Subgroup(_) | Self::Unnamed(Unnamed::Subgroup))
    }

    pub fn home(self) -> Option<Id> {
        match self {
            Self::Scalar(home)
            | Self::Element(home, _)
            | Self::Structure(home)
            | Self::OneSidedQuotient(home)
            | Self::Submodule(home, ..)
            | Self::Subgroup(home)
            | Self::Subgroups(home) => Some(home),
            Self::Set(home) => home,
            _ => None,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Constant | Self::Count)
    }

    pub fn is_scalar(self) -> bool {
        self.is_number() || matches!(self, Self::Scalar(_))
    }

    /// The shape that it has as an element, if it can be one.
    pub fn shape(self) -> Option<Shape> {
        match self {
            Self::Element(_, shape) => Some(shape),
            Self::Constants(length) => Some(Shape::Vector(length)),
            _ => self.is_scalar().then_some(Shape::Ring),
        }
    }
}

impl Term {
    /// Whether the other side of an `=` is read as written, with no relation applied.
    pub fn is_literal(&self) -> bool {
        match self.node {
            Node::Call(function, _) => function.is_literal(),
            Node::Defined { is_literal, .. } => is_literal,
            _ => false,
        }
    }

    /// Whether many values would be right for it, of which a search finds one.
    pub fn is_one_of_many(&self) -> bool {
        matches!(self.node, Node::Call(Builtin::Conjugator | Builtin::Lift, _))
    }

    /// The term itself, or the value of the `let` that it names.
    pub fn unfolded<'a>(&'a self, statements: &'a [Statement]) -> &'a Self {
        let mut term = self;
        while let Node::Defined { id, .. } = term.node
            && let Some(Meaning::Let(value)) = &statements[id].meaning
        {
            term = value;
        }
        term
    }

    pub fn is_number(&self, value: u8) -> bool {
        matches!(&self.node, Node::Number(number) if *number == value.into())
    }

    pub fn children(&self) -> Box<dyn Iterator<Item = &Term> + '_> {
        match &self.node {
            Node::Sum(parts) | Node::Product(parts) => Box::new(parts.iter().map(|(_, part)| part)),
            Node::Power(pair) | Node::Conjugate(pair) | Node::Rule(pair) | Node::Quotient(pair) => {
                Box::new(pair.iter())
            }
            Node::Apply(pair) => Box::new(pair.iter()),
            Node::Map(parts) => Box::new(parts.iter()),
            Node::Commutator { entries, .. }
            | Node::Images(entries)
            | Node::Tuple(entries)
            | Node::Set(entries)
            | Node::Call(_, entries) => Box::new(entries.iter()),
            _ => Box::new(std::iter::empty()),
        }
    }
}
