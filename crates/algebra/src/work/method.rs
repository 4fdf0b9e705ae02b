//! The names of the methods, by which an answer says how it was proved.

use std::fmt;

/// A way to prove an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Method {
    CompleteSystem,
    PartialSystem,
    AutomaticStructure,
    FallbackOrdering,
    CosetTable,
    /// FGLM in a monoid, which lists the normal words in order.
    Enumeration,
    Abelianization,
    /// An action on a few points, together with the abelianizations of its stabilizers.
    Cover,
    WordClasses,
    IsolatedWords,
    NormalPowers,
    PowerSearch,
    ConjugatorSearch,
    MemberList,
    FreeReduction,
    Folding,
    Values,
    StabilizerChain,
    Collection,
    PolycyclicRing,
    FiniteExtension,
    FieldImage,
    Garside,
    Dynnikov,
    CyclicSliding,
    Polycyclic,
    NilpotentQuotient,
    SeparatedWords,
    NormalLetters,
    InfiniteOrder,
    InverseMap,
    GroebnerBasis,
    GradedBasis,
    Homogenization,
    /// FGLM in an algebra.
    Conversion,
    Resolution,
    LargeQuotient,
    PbwBasis,
    /// Stands for the next few methods in a race. The one that answers gives its own name.
    Views,
    OtherOrdering,
    CommutativeQuotient,
    SmallerQuotient,
    Matrices,
    LiftedMatrices,
    GenericMatrices,
    GrowthBounds,
    Elimination,
    Transcendence,
    FiniteMonoid,
    DecreasingOrdering,
    RuleRemoval,
    WrittenRules,
}

/// The method that proved an answer, and how large its proof is.
///
/// It is displayed as a phrase that follows "by": "a coset table of 60 rows".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reason {
    pub method: Method,
    /// In the method's own unit, such as rules or rows.
    pub size: Option<usize>,
}

impl Method {
    pub fn of_size(self, size: usize) -> Reason {
        Reason { method: self, size: Some(size) }
    }

    /// A phrase that follows "by", and the unit of its size in the singular.
    fn words(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::CompleteSystem => ("a complete rewriting system", Some("rule")),
            Self::PartialSystem => ("rewriting with consequences of the relations", None),
            Self::AutomaticStructure => ("an automatic structure", Some("state")),
            Self::FallbackOrdering => ("a complete system under another ordering", None),
            Self::CosetTable => ("a coset table", Some("row")),
            Self::Enumeration => ("an enumeration", Some("element")),
            Self::Abelianization => ("the abelianization", None),
            Self::Cover => ("a finite action and its abelianized stabilizers", None),
            Self::WordClasses => ("applying the relations in both directions", None),
            Self::IsolatedWords => ("infinitely many words to which no relation applies", None),
            Self::NormalPowers => ("a word all of whose powers are normal", None),
            Self::PowerSearch => ("a search through the powers", None),
            Self::ConjugatorSearch => ("a search through the conjugates", None),
            Self::MemberList => ("listing the members of the subgroup", None),
            Self::FreeReduction => ("free reduction", None),
            Self::Folding => ("Stallings folding", None),
            Self::Values => ("the values of the generators", None),
            Self::StabilizerChain => ("a stabilizer chain", None),
            Self::Collection => ("collection in a polycyclic presentation", None),
            Self::PolycyclicRing => ("collection and Gröbner bases in the group ring", None),
            Self::FiniteExtension => ("a module over a polycyclic subgroup of finite index", None),
            Self::FieldImage => ("the same algebra over a field", None),
            Self::Garside => ("Garside normal forms", None),
            Self::Dynnikov => ("the Dynnikov coordinates of the braid", None),
            Self::CyclicSliding => ("cyclic sliding", None),
            Self::Polycyclic => ("a polycyclic presentation", None),
            Self::NilpotentQuotient => ("a nilpotent quotient", None),
            Self::SeparatedWords => ("quotients that tell the smaller words apart", None),
            Self::NormalLetters => ("the letters of the normal words", None),
            Self::InfiniteOrder => ("an element of infinite order", None),
            Self::InverseMap => ("a search for maps", None),
            Self::GroebnerBasis => ("a Gröbner basis", Some("element")),
            Self::GradedBasis => ("a Gröbner basis under an ordering by degree", None),
            Self::Homogenization => ("a homogenized Gröbner basis", None),
            Self::Conversion => ("FGLM conversion", None),
            Self::Resolution => ("a free resolution", None),
            Self::LargeQuotient => ("a quotient that is known to be infinite", None),
            Self::PbwBasis => ("a Gröbner basis in a PBW algebra", None),
            Self::Views => ("a quotient, or another ordering", None),
            Self::OtherOrdering => ("a Gröbner basis under another ordering", None),
            Self::CommutativeQuotient => ("the largest commutative quotient", None),
            Self::SmallerQuotient => ("a quotient by further relations", None),
            Self::Matrices => ("a representation by small matrices", None),
            Self::LiftedMatrices => ("a representation that lifts from a prime field", None),
            Self::GenericMatrices => ("a representation by matrices of unknowns", None),
            Self::GrowthBounds => ("a quotient that grows as fast as a partial basis allows", None),
            Self::Elimination => ("elimination from the graph of the map", None),
            Self::Transcendence => ("a generator without a minimal polynomial", None),
            Self::FiniteMonoid => ("the finiteness of the monoid", None),
            Self::DecreasingOrdering => ("an ordering in which every rule decreases", None),
            Self::RuleRemoval => ("a removal of the rules", Some("step")),
            Self::WrittenRules => ("the rules as written, which are convergent", None),
        }
    }
}

impl From<Method> for Reason {
    fn from(method: Method) -> Self {
        Self { method, size: None }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.method.words(), self.size) {
            (_, Some(1)) if self.method == Method::Cover => out.write_str("the abelianization"),
            (_, Some(points)) if self.method == Method::Cover => {
                write!(out, "an action on {points} points with its abelianized stabilizers")
            }
            ((name, Some(unit)), Some(1)) => write!(out, "{name} of 1 {unit}"),
            ((name, Some(unit)), Some(size)) => write!(out, "{name} of {size} {unit}s"),
            ((name, _), _) => out.write_str(name),
        }
    }
}
