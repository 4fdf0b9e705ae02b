//! Says in one sentence how a claim was decided.

use std::fmt;

use self::Grounds::{By, Fact};
use crate::algebra::work::method::{Method, Reason};
use crate::analysis::evaluate::{Decision, Evidence};
use crate::analysis::lemma::Cited;
use crate::analysis::model::{Body, Id, Meaning, Node, Term, Type};
use crate::analysis::{Evaluator, Verdict};

/// How a claim that holds or fails was decided.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Grounds {
    /// What follows "by", such as "a coset table of 60 rows".
    By(String),
    /// A whole clause, such as "the sides have different normal forms".
    Fact(String),
}

impl fmt::Display for Grounds {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            By(method) => write!(formatter, "by {method}"),
            Fact(clause) => formatter.write_str(clause),
        }
    }
}

impl Evaluator<'_> {
    /// `named` is the method that the engines gave for their last answer.
    pub(super) fn reason_for(&self, id: Id, decision: &Decision, named: Option<Reason>) -> Grounds {
        let terms = self.analysis.meaning(id).map(Meaning::terms).unwrap_or_default();
        if let [Term { node: Node::Call(function, _), .. }] = terms.as_slice()
            && (matches!(function.name(), "convergent" | "confluent")
                || (function.name() == "terminating" && named.is_none()))
        {
            return By("a check of the rules as they are written".into());
        }
        let home = match &decision.evidence {
            Evidence::Elements(_, [one, other]) if one == other && named.is_none() => {
                return Fact("the sides are the same once they are multiplied out".into());
            }
            Evidence::Elements(home, _) => Some(*home),
            Evidence::Candidate { .. } => {
                return By("substituting the value that is claimed".into());
            }
            _ => terms.iter().find_map(|term| self.asked_structure(term)),
        };
        let Some(reason) = named.or_else(|| Some(self.own_method(home?)?.into())) else {
            return match home {
                Some(home) => {
                    By(format!("a direct computation in `{}`", self.analysis.scope(home).name))
                }
                None if terms.len() == 1 => By("a direct computation".into()),
                None => By("comparing the values of the sides".into()),
            };
        };
        let is_quotient = matches!(
            reason.method,
            Method::Abelianization
                | Method::Cover
                | Method::CommutativeQuotient
                | Method::SmallerQuotient
                | Method::Matrices
                | Method::LiftedMatrices
                | Method::GenericMatrices
        );
        match &decision.evidence {
            Evidence::Elements(..) if is_quotient && !decision.truth => {
                Fact(format!("the sides differ in {reason}"))
            }
            Evidence::Elements(..) if reason.method == Method::GroebnerBasis && decision.truth => {
                Fact("the difference of the sides reduces to 0".into())
            }
            // Rules tell words apart only once they are complete, as far as those words go.
            Evidence::Elements(..) if reason.method == Method::PartialSystem && !decision.truth => {
                Fact("the sides have different normal forms".into())
            }
            _ => By(reason.to_string()),
        }
    }

    /// The reason for the instance that decides a claim over a range, or else for the last one.
    pub(super) fn reason_for_range(
        &self,
        instances: &[Id],
        verdicts: &[Option<Verdict>],
        decisive: Option<usize>,
    ) -> Option<Grounds> {
        let Some(place) = decisive.or(instances.len().checked_sub(1)) else {
            return Some(Fact("the range is empty".into()));
        };
        let start = if decisive.is_some() { "" } else { "instance by instance; " };
        let (values, reason) =
            (self.analysis.values_of(instances[place]), verdicts[place].as_ref()?.reason.as_ref()?);
        Some(Fact(format!("{start}for {values}, {reason}")))
    }

    pub(super) fn by_lemmas(&self, lemmas: &[Id]) -> Grounds {
        let name = |&id| format!("`{}`", self.analysis.citation(Cited::Lemma(id)));
        let noun = if lemmas.len() == 1 { "lemma" } else { "lemmas" };
        By(format!("the {noun} {}", lemmas.iter().map(name).collect::<Vec<_>>().join(", ")))
    }

    /// The structure that a term is about. `None` for plain numbers.
    fn asked_structure(&self, term: &Term) -> Option<Id> {
        let term = self.analysis.unfolded(term);
        let own = term.of_type.home().filter(|_| !matches!(term.of_type, Type::Scalar(_)));
        let inner = |child: &Term| match child.node {
            Node::Defined { .. } => child.of_type.home(),
            _ => self.asked_structure(child),
        };
        own.or_else(|| term.children().find_map(inner))
    }

    /// The method of an engine that has only one, and so names none.
    fn own_method(&self, home: Id) -> Option<Method> {
        let (analysis, scope) = (self.analysis, self.analysis.scope(home));
        let body = analysis.declaration(scope.original).map(|declaration| &declaration.body);
        Some(match (analysis.is_polycyclic(home), scope.is_ring(), body) {
            (true, false, _) => Method::Collection,
            (true, true, _) => Method::PolycyclicRing,
            (
                _,
                _,
                Some(Body::Matrices { .. } | Body::Transformations(_) | Body::Elements { .. }),
            ) => Method::Values,
            (_, true, _) => Method::GroebnerBasis,
            (_, false, _) => return None,
        })
    }
}
