//! Expressions of the foreign languages, as trees.

use std::cmp::Ordering;

use super::TokenKind;
use crate::parse::Span;

#[derive(Debug)]
pub struct Node {
    pub span: Span,
    pub kind: NodeKind,
}

#[derive(Debug)]
pub enum NodeKind {
    Token(TokenKind),
    /// Nothing, between the commas of a list.
    Hole,
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Node)>),
    /// Each factor with whether it divides.
    Product(Vec<(bool, Node)>),
    Power(Box<[Node; 2]>),
    /// `u = v = w`
    Chain(Vec<Node>),
    /// `1..4`
    Range(Box<[Node; 2]>),
    Binary(Operator, Box<[Node; 2]>),
    Not(Box<Node>),
    /// `x -> x^2`
    Function(Span, Box<Node>),
    /// `item for x in list if condition`: the item, and its clauses.
    Comprehension(Box<Node>, Vec<Node>),
    /// `name := value` in a record.
    Entry(Span, Box<Node>),
    /// `[a, b]`, and Magma's `{a, b}`
    List(Vec<Node>),
    /// `(a)`
    Group(Box<Node>),
    /// `(a, b)`
    Tuple(Vec<Node>),
    Call(Box<Node>, Vec<Node>),
    Index(Box<Node>, Vec<Node>),
    /// Macaulay2's `x_1`, and GAP's `F.(i)`
    Subscript(Box<[Node; 2]>),
    /// Macaulay2's `QQ<|x, y|>`
    FreeAlgebra(Box<Node>, Vec<Node>),
    /// `F.1` or `F.a`
    Member(Box<Node>, Span),
    /// Magma's `G ! 1`
    Coercion(Box<[Node; 2]>),
    /// Magma's `name< left | right >`
    Constructor {
        name: Span,
        left: Vec<Node>,
        right: Vec<Node>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    /// Tests whether the operands compare in this way. `false` negates: `<=` is `(Greater, false)`.
    Compare(Ordering, bool),
    Remainder,
    /// The quotient without its remainder.
    Quotient,
    /// `x in list`, in the head of a loop.
    Each,
    /// Julia's `1:4`
    Through,
    /// `key => value`, and Python's `key: value`
    Pair,
}

impl Node {
    /// What is in the brackets of `(a, b)` or `(a)`, or else the node alone.
    pub fn entries(&self) -> &[Node] {
        match &self.kind {
            NodeKind::Tuple(entries) => entries,
            NodeKind::Group(inner) => std::slice::from_ref(inner),
            _ => std::slice::from_ref(self),
        }
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, NodeKind::Token(TokenKind::Name))
    }
}
