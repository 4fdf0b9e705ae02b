//! The syntax tree. Names and numbers are spans: [`Tree::name`](super::Tree::name) and
//! [`Tree::digits`](super::Tree::digits) give their text in its normal form.
//!
//! A file may have millions of statements, relations and expressions. Each is as large as its
//! largest variant, so large variants are boxed.

use super::{Clause, Comparison, Indexed, Repeated, Span, Spelled};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// From the first token to the last, without a comment that follows.
    pub span: Span,
    /// The first token.
    pub keyword: Span,
    pub kind: StatementKind,
    /// It has one error, and holds what was read up to there. It must not be evaluated.
    pub broken: bool,
}

/// A name is `None` only in a broken statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StatementKind {
    Declaration(Box<Declaration>),
    Let {
        name: Option<Span>,
        value: Expr,
    },
    Lemma(Box<super::Lemma>),
    /// With clauses, the expression is an [`ExprKind::For`].
    Eval(Expr),
    Assert(Box<Claim>),
    Use {
        name: Option<Span>,
        /// The bracket after the name of a family.
        arguments: Option<Box<Expr>>,
    },
    Map(Box<super::Map>),
    /// Text that starts with no keyword. It is always broken.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub kind: StructureKind,
    pub name: Option<Span>,
    /// If there are any, the declaration is that of a family.
    pub parameters: Vec<Span>,
    pub body: Body,
    pub ordering: Option<OrderingClause>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StructureKind {
    Group,
    Monoid,
    Semigroup,
    Algebra,
    Pbw,
    PcGroup,
}

impl StructureKind {
    pub const ALL: [Self; 6] =
        [Self::Group, Self::Monoid, Self::Semigroup, Self::Algebra, Self::Pbw, Self::PcGroup];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Group => "group",
            Self::Monoid => "monoid",
            Self::Semigroup => "semigroup",
            Self::Algebra => "algebra",
            Self::Pbw => "pbw",
            Self::PcGroup => "pcgroup",
        }
    }
}

/// What follows the `=` of a declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    Presentation(Presentation),
    /// `K[G]`
    GroupRing {
        span: Span,
        field: Field,
        group: Expr,
    },
    /// `G` or `A / I`
    Expr(Expr),
}

impl Body {
    pub fn span(&self) -> Span {
        match self {
            Self::Presentation(Presentation { span, .. })
            | Self::GroupRing { span, .. }
            | Self::Expr(Expr { span, .. }) => *span,
        }
    }
}

/// `K< generators | relations >`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Presentation {
    pub span: Span,
    pub field: Option<Field>,
    pub open: Span,
    pub generators: List<Generator>,
    pub bar: Option<Span>,
    pub relations: List<Relation>,
    /// `None` only in a broken statement.
    pub close: Option<Span>,
}

/// A name and the brackets after it: `QQ` has none, `GF(7)` one and `GF(2)(w | w^2 + w + 1)` two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub span: Span,
    pub name: Span,
    pub arguments: Vec<FieldArgument>,
}

/// `(items)` or `(items | modulus)`. There is at least one item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldArgument {
    pub span: Span,
    pub items: Vec<Expr>,
    pub modulus: Option<Expr>,
}

/// Items that commas or line breaks separate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List<T> {
    pub items: Vec<T>,
    pub separators: Separators,
    pub trailing_comma: Option<Span>,
}

/// What stands between the items of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separators {
    /// There are fewer than two items.
    None,
    Commas,
    LineBreaks,
    Mixed,
}

/// `a`, `a = value`, `x^-1`, `s_{i} for i in 1..n` or `s_1, ..., s_n`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generator {
    pub span: Span,
    /// The span of `written`.
    pub name: Span,
    /// A name, perhaps with subscripts, or a run of such.
    pub written: Expr,
    pub is_inverse: bool,
    pub value: Option<Expr>,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation {
    pub span: Span,
    pub kind: RelationKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RelationKind {
    Relator(Expr),
    /// `u = v = w`, with two sides or more.
    Chain(Vec<Expr>),
    Rule(Box<Rule>),
    For(Box<Repeated<Relation>>),
}

/// `left -> right`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub left: Expr,
    pub arrow: Span,
    pub right: Expr,
}

/// `ordering NAME(letters) weights(n, …) levels(n, …)`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderingClause {
    pub span: Span,
    /// Any name; it is empty only in a broken statement.
    pub name: Span,
    pub letters: Option<Arguments>,
    /// Or `degrees(n, …)`, which are weights that may be 0.
    pub weights: Option<Arguments>,
    pub levels: Option<Arguments>,
}

/// A bracketed list in an ordering clause. The span takes in the word before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arguments {
    pub span: Span,
    pub items: Vec<Expr>,
}

/// What follows `assert`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// It includes every `not`.
    pub span: Span,
    /// An odd number of `not`, counting `not in` and `∉`.
    pub negated: bool,
    pub kind: ClaimKind,
    /// The `for` and `if` clauses, which come after `span`.
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClaimKind {
    Equal(Expr, Expr),
    NotEqual(Expr, Expr),
    In(Expr, Expr),
    /// With `<`, `<=`, `>` or `>=`.
    Inequality(Expr, Comparison, Expr),
    Predicate(Expr),
}

impl ClaimKind {
    pub fn sides(&self) -> Vec<&Expr> {
        match self {
            Self::Equal(left, right)
            | Self::NotEqual(left, right)
            | Self::In(left, right)
            | Self::Inequality(left, _, right) => vec![left, right],
            Self::Predicate(only) => vec![only],
        }
    }
}

/// An expression. Its depth is at most a few times [`MAX_NESTING`](super::MAX_NESTING).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

impl Expr {
    /// The expressions directly inside it, but for subscripts and repeated items.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Sum(terms) => terms.iter().map(|term| &term.expr).collect(),
            ExprKind::Product(factors) => factors.iter().map(|factor| &factor.expr).collect(),
            ExprKind::Power(power) => vec![&power.base, &power.exponent],
            ExprKind::Rule(rule) => vec![&rule.left, &rule.right],
            ExprKind::Group(inner) => vec![inner],
            ExprKind::Tuple(items) | ExprKind::Brackets(items) | ExprKind::Set(items) => {
                items.iter().collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The parser does not know which names are functions. So `f(x)` is the product of `f` and `(x)`,
/// `f(x)^2` that of `f` and `(x)^2`, and `a^f(x)` that of `a^f` and `(x)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    Name,
    /// A natural number, perhaps in superscript.
    Number,
    /// `@i`; the digits of the span are `i`.
    Basis,
    /// Two terms or more, or one with a sign: `-x`, and the exponent of `a^-1` or `a⁻¹`.
    Sum(Box<[Term]>),
    /// Two factors or more. The first never divides.
    Product(Box<[Factor]>),
    Power(Box<Power>),
    /// `(x)`, or `{x}` as an exponent.
    Group(Box<Expr>),
    /// `()`, `(x,)` or `(x, y, …)`
    Tuple(Box<[Expr]>),
    /// `[x, y, …]` of any length: a commutator, a transformation, a matrix or its row.
    Brackets(Box<[Expr]>),
    /// `{ x, y, … }`
    Set(Box<[Expr]>),
    /// Only as an item of a set.
    Rule(Box<Rule>),
    /// `s_{i+1}` or `x_{i,j}`
    Indexed(Box<Indexed>),
    /// `s_1, ..., s_n`, only as an item of a list.
    Run(Box<[Expr; 2]>),
    /// Only as an item of a list, or after `eval`.
    For(Box<Repeated<Expr>>),
    /// Made only by the analysis, never by the parser.
    Spelled(Box<Spelled>),
    /// Only in a broken statement, where an expression should have been.
    Missing,
}

/// The span of `expr` leaves the sign out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub negative: bool,
    pub expr: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// It follows a `/`.
    pub divides: bool,
    pub expr: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Power {
    pub base: Expr,
    pub exponent: Expr,
}
