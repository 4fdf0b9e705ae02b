//! What a text means: its statements with names resolved and types checked. Nothing is computed yet.

mod term;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::instances::Indices;
use super::{Builtin, KindRow};
use crate::algebra::presentation::Kind;
use crate::algebra::word::{Ordering, OrderingKind, SignedGenerator};
use crate::algebra::work::limits::GENERATORS;
use crate::parse::{Span, StructureKind};
pub use term::{Node, Term, Type, Unnamed};

/// The place of a statement in the file, or a later number for an instance of one. It also
/// identifies the structure or `let` that it declares.
pub type Id = usize;

/// A hash of a statement's tokens and of all that they refer to. Blanks, comments and the place
/// in the file do not count.
pub type Fingerprint = u128;

#[derive(Debug)]
pub struct Statement {
    /// `None` where this statement, or one that it needs, has an error.
    pub meaning: Option<Meaning>,
    /// What a declaration makes available. It is there even if the relations have an error.
    pub scope: Option<Box<Scope>>,
    /// The current structure before this statement.
    pub current: Option<Id>,
    /// The earlier statements that it refers to.
    pub needs: Vec<Id>,
    pub fingerprint: Fingerprint,
}

impl Statement {
    /// One that is yet to be resolved, under this current structure.
    pub fn after(current: Option<Id>) -> Self {
        Self { meaning: None, scope: None, current, needs: Vec::new(), fingerprint: 0 }
    }
}

#[derive(Debug)]
pub enum Meaning {
    Declaration(Box<Declaration>),
    Lemma(Box<super::lemma::Lemma>),
    Let(Term),
    Eval(Term),
    Assert(Box<Claim>),
    /// A claim or `eval` over a range; or a family, with the instances that the file names.
    Instances(Vec<Id>),
    Use,
}

/// What later statements need to know of a declared structure: its kind and its names.
#[derive(Clone, Debug)]
pub struct Scope {
    pub name: String,
    pub keyword: StructureKind,
    pub generators: Arc<Generators>,
    /// The parameters of the field.
    pub parameters: Arc<[String]>,
    /// The declaration that names the parameters of the field.
    pub field_owner: Id,
    /// Whether any generator has an inverse.
    pub has_inverses: bool,
    /// The first declaration of this very structure, under whatever ordering.
    pub original: Id,
    /// The structure that this one is a quotient or the ring of.
    pub source: Option<Id>,
}

impl Scope {
    pub fn kind(&self) -> Kind {
        self.row().kind
    }

    /// What its keyword can do.
    pub fn row(&self) -> KindRow {
        KindRow::of(self.keyword)
    }

    pub fn has_inverse(&self, generator: usize) -> bool {
        self.has_inverses && self.generators.listed_inverses.get(generator) != Some(&false)
    }

    /// The ordering of this kind, with the letters as they are declared.
    pub fn ordering(&self, kind: OrderingKind) -> Ordering {
        let letters = (0..self.generators.names.len()).flat_map(|generator| {
            [false, true].map(|inverse| SignedGenerator { generator, inverse })
        });
        Ordering::new(
            kind,
            letters.filter(|own| !own.inverse || self.has_inverse(own.generator)).collect(),
        )
    }

    pub fn is_ring(&self) -> bool {
        self.kind() == Kind::Algebra
    }
}

#[derive(Debug, Default)]
pub struct Generators {
    /// The declaration that lists the generators. Derived structures share them.
    pub owner: Id,
    pub names: Vec<String>,
    pub places: FxHashMap<String, usize>,
    /// The different lengths of the names, in bytes.
    pub lengths: Vec<usize>,
    /// For each name, the place of the item that declares it in the list as written.
    pub items: Vec<usize>,
    /// What each name is to the editor.
    pub symbols: Vec<Symbol>,
    /// The first generator of each indexed family, by its stem.
    pub stems: FxHashMap<String, usize>,
    /// Which generators of an algebra are listed with their inverse. Empty if none is.
    pub listed_inverses: Vec<bool>,
    /// Only a computation tells how many there are. They are `g1`, `g2`, …, and are not listed.
    pub are_numbered: bool,
}

impl Generators {
    pub fn name(&self, place: usize) -> String {
        self.names.get(place).cloned().unwrap_or_else(|| numbered_name(place))
    }

    pub fn symbol(&self, place: usize) -> Symbol {
        self.symbols.get(place).copied().unwrap_or(Symbol::Generator { owner: self.owner, place })
    }

    pub fn place(&self, name: &str) -> Option<usize> {
        if !self.are_numbered {
            return self.places.get(name).copied();
        }
        let place = name.strip_prefix('g')?.parse::<usize>().ok()?.checked_sub(1)?;
        (place < GENERATORS && numbered_name(place) == name).then_some(place)
    }
}

pub fn numbered_name(place: usize) -> String {
    format!("g{}", place + 1)
}

#[derive(Debug)]
pub struct Declaration {
    pub body: Body,
    /// `None` where none is stated.
    pub ordering: Option<StatedOrdering>,
}

#[derive(Clone, Debug)]
pub enum StatedOrdering {
    Words(Ordering),
    Reversed,
}

#[derive(Debug)]
pub enum Body {
    Presentation {
        field: Option<FieldTerm>,
        relations: Vec<Relation>,
    },
    Transformations(Vec<Vec<u32>>),
    Matrices {
        field: FieldTerm,
        matrices: Vec<Vec<Vec<Term>>>,
    },
    /// Generators that are elements of another structure.
    Elements {
        field: Option<FieldTerm>,
        parent: Id,
        elements: Vec<Term>,
    },
    Ring {
        field: FieldTerm,
        monoid: Term,
    },
    /// Another structure, or a quotient of one.
    Derived(Term),
}

/// A relator has one side, a rule two, and a chain two or more.
#[derive(Debug)]
pub struct Relation {
    pub span: Span,
    pub sides: Vec<Term>,
    pub is_rule: bool,
    pub indices: Indices,
}

#[derive(Debug)]
pub struct FieldTerm {
    pub span: Span,
    pub base: BaseField,
    pub parameters: usize,
    pub modulus: Option<Term>,
}

#[derive(Debug)]
pub enum BaseField {
    Rationals,
    Integers,
    Prime(Term),
}

#[derive(Debug)]
pub struct Claim {
    pub span: Span,
    pub negated: bool,
    pub kind: ClaimKind,
}

#[derive(Debug)]
pub enum ClaimKind {
    /// `subject` is the side that a failure reports on, and `expected` the side that a fix
    /// replaces. Both are compared as values of the type `common`.
    Equal {
        subject: Term,
        expected: Term,
        common: Type,
    },
    In {
        member: Term,
        container: Term,
    },
    /// Of numbers, or the inclusion of subgroups, ideals or modules.
    Inequality {
        smaller: Term,
        larger: Term,
        is_strict: bool,
    },
    Predicate(Term),
}

impl Meaning {
    /// The outermost terms of the statement.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Lemma(lemma) => lemma.lines.iter().collect(),
            Self::Let(term) | Self::Eval(term) => vec![term],
            Self::Use | Self::Instances(_) => Vec::new(),
            Self::Assert(claim) => match &claim.kind {
                ClaimKind::Equal { subject, expected, .. } => vec![subject, expected],
                ClaimKind::In { member, container } => vec![member, container],
                ClaimKind::Inequality { smaller, larger, .. } => vec![smaller, larger],
                ClaimKind::Predicate(term) => vec![term],
            },
            Self::Declaration(declaration) => match &declaration.body {
                Body::Presentation { relations, .. } => {
                    relations.iter().flat_map(|relation| &relation.sides).collect()
                }
                Body::Elements { elements, .. } => elements.iter().collect(),
                Body::Ring { monoid: term, .. } | Body::Derived(term) => vec![term],
                Body::Transformations(_) | Body::Matrices { .. } => Vec::new(),
            },
        }
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Defined(Id),
    /// In a family, the place is that of its item in the list as written.
    Generator {
        owner: Id,
        place: usize,
    },
    /// The generators `s_1`, `s_2`, … together, by the first item that declares them.
    Indexed {
        owner: Id,
        item: usize,
    },
    /// An index or a parameter of a family, by the place of the token that declares it.
    Index {
        token: usize,
    },
    Parameter(Id, usize),
    Builtin(Builtin),
}

/// A name in the text, or a piece of a word that is run together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declaration,
    Use,
    /// A capital that stands for the inverse.
    Capital,
}
