//! What a check of rules, of a PBW algebra or of a polycyclic presentation finds.

use crate::element::{Monomial, Polynomial, Rule};
use crate::word::Ordering;

#[derive(Clone, Debug)]
pub struct Convergence {
    /// The rules that go upward in the ordering stated, by their place in the presentation.
    pub upward: Vec<usize>,
    pub termination: Termination,
    pub confluence: Confluence,
}

#[derive(Clone, Debug)]
pub enum Termination {
    Proved(TerminationProof),
    /// A rewriting whose last element contains the first word again.
    Loop {
        relations: Vec<usize>,
        steps: Vec<Polynomial>,
    },
    /// No rewriting of this word ends. It lies in a language that is closed under rewriting and has
    /// no normal word, and whose automaton has so many states.
    Endless {
        word: Monomial,
        states: usize,
    },
    Unknown,
}

/// Why every rewriting ends.
#[derive(Clone, Debug)]
pub enum TerminationProof {
    /// Every rule decreases in this ordering: the one stated, or else one that was searched.
    Ordering(Ordering),
    /// The rules are removed in these steps, until none is left.
    Removals(Vec<Removal>),
}

/// One step of a termination proof: removes rules, so that the system terminates if the rest does.
#[derive(Clone, Debug)]
pub struct Removal {
    /// A phrase that follows "by".
    pub method: String,
    /// The letters that have weight, where weights are the whole method.
    pub weights: Vec<(Monomial, u32)>,
    pub rules: Vec<Rule>,
}

impl Termination {
    /// An ordering of the language in which every rule decreases, if that is the proof.
    pub fn ordering(&self) -> Option<&Ordering> {
        match self {
            Self::Proved(TerminationProof::Ordering(ordering)) => Some(ordering),
            _ => None,
        }
    }

    pub fn verdict(&self) -> Option<bool> {
        match self {
            Self::Proved(_) => Some(true),
            Self::Loop { .. } | Self::Endless { .. } => Some(false),
            Self::Unknown => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Confluence {
    AllResolve,
    /// The first few pairs with two normal forms, shortest overlap first. Never empty.
    Unresolved(Vec<CriticalPair>),
    /// Termination is not proved, and some reduction did not end.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct CriticalPair {
    pub overlap: Monomial,
    pub sides: [Reduction; 2],
}

/// One way to reduce an overlap.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The rule applied first.
    pub rule: Rule,
    /// Its place in the presentation, or `None` if it is implied.
    pub relation: Option<usize>,
    /// The first few results, the first being that of `rule`.
    pub steps: Vec<Polynomial>,
    pub normal_form: Polynomial,
}

impl Reduction {
    /// Whether the steps reach the normal form.
    pub fn is_whole(&self) -> bool {
        let is_normal =
            |last: &Polynomial| last.clone().sorted() == self.normal_form.clone().sorted();
        self.steps.last().is_some_and(is_normal)
    }
}

impl Convergence {
    /// Whether the rules terminate and are confluent, where that is proved either way.
    pub fn verdict(&self) -> Option<bool> {
        match (self.termination.verdict(), &self.confluence) {
            (Some(false), _) | (_, Confluence::Unresolved(_)) => Some(false),
            (Some(true), Confluence::AllResolve) => Some(true),
            _ => None,
        }
    }
}
