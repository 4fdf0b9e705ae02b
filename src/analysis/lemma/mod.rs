//! Lemmas: what they mean, which equations they may cite, and which claims they settle.

mod derive;
mod steps;
mod why;
mod witness;

use std::sync::Arc;

use super::evaluate::Arithmetic;
use super::model::{Body, Claim, ClaimKind, Id, Meaning, Node, Term, Type};
use super::{Analysis, Evaluated, Evaluator, Failure, Reading};
use crate::algebra::derivation::{Checker, Equation};
use crate::algebra::element::{Monomial, Polynomial, Sum};
use crate::algebra::presentation::Kind;
use crate::algebra::sort::CompactSort;
use crate::algebra::structure::Shape;
use crate::parse;
pub use derive::Author;
pub use why::{Support, insert_before};

#[derive(Debug)]
pub struct Lemma {
    pub name: String,
    pub home: Id,
    pub lines: Vec<Term>,
    /// One for each line but the first.
    pub citations: Vec<Option<Cited>>,
    /// The lemma before it about the same structure.
    pub previous: Option<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cited {
    /// Counted from 1, as written.
    Equation(usize),
    Lemma(Id),
}

/// What later statements need to know of a lemma.
#[derive(Default)]
pub struct Checked {
    /// The first and the last line. `None` if some line has an error.
    pub ends: Option<Equation>,
    /// Whether its steps are right, and those of all that it cites.
    pub is_proved: bool,
}

/// The structure of a claim that is a list of equations: `u = v`, `size(G) = 1` or `dim(A) = 0`.
pub fn home_of_equations(claim: &Claim) -> Option<Id> {
    let ClaimKind::Equal { subject, expected, common } = &claim.kind else { return None };
    match (common, &subject.node) {
        (Type::Element(home, Shape::Ring), _) => Some(*home),
        (_, Node::Call(function, arguments)) => {
            let collapses = match function.name() {
                "size" => expected.is_number(1),
                "dim" => expected.is_number(0),
                _ => false,
            };
            match arguments.as_slice() {
                [Term { node: Node::Defined { id, .. }, of_type, .. }] if collapses => {
                    (*of_type == Type::Structure(*id)).then_some(*id)
                }
                _ => None,
            }
        }
        _ => None,
    }
}

impl Analysis {
    pub fn lemma(&self, id: Id) -> Option<&Lemma> {
        match self.meaning(id)? {
            Meaning::Lemma(lemma) => Some(lemma),
            _ => None,
        }
    }

    pub fn lemma_syntax(&self, id: Id) -> Option<&parse::Lemma> {
        match &self.syntax(id).kind {
            parse::StatementKind::Lemma(lemma) => Some(lemma),
            _ => None,
        }
    }

    /// The lemmas that a lemma or a claim can rest on, the latest first.
    pub fn lemmas_before(&self, id: Id) -> impl Iterator<Item = (Id, &Lemma)> {
        let with_id = |id: Id| Some((id, self.lemma(id)?));
        let latest = self.statements[id].needs.iter().rev().find_map(|&need| with_id(need));
        std::iter::successors(latest, move |(_, lemma)| with_id(lemma.previous?))
    }

    /// What follows `by`.
    pub fn citation(&self, cited: Cited) -> String {
        match cited {
            Cited::Equation(number) => number.to_string(),
            Cited::Lemma(id) => self.lemma(id).map(|lemma| lemma.name.clone()).unwrap_or_default(),
        }
    }
}

impl Evaluator<'_> {
    pub fn checker(&self, home: Id) -> Evaluated<Checker> {
        let (instance, kind) = (self.instance(home)?, self.analysis.scope(home).kind());
        let (field, ordering) = (instance.field().clone(), instance.structure().ordering().clone());
        Ok(Checker { kind, field, ordering })
    }

    /// The equations that `by` counts. A structure without written relations has none.
    pub fn equations(&self, home: Id) -> Evaluated<Vec<Equation>> {
        let original = self.analysis.scope(home).original;
        // An error in the relations is reported at their declaration.
        self.instance(original)?;
        let body = self.analysis.declaration(original).map(|declaration| &declaration.body);
        let (Some(Body::Presentation { relations, .. }), Some(presentation)) =
            (body, self.presentation(original)?)
        else {
            return Ok(Vec::new());
        };
        let mut equations: Vec<Equation> =
            presentation.relations.into_iter().map(|own| [own.left, own.right]).collect();
        // For `u = v = w`, engines have `u = w` and `v = w`, but `by` counts `u = v` and `v = w`.
        let mut start = 0;
        for relation in relations {
            let end = start + (relation.sides.len() - 1).max(1);
            (start + 1..end).for_each(|next| equations[next - 1][1] = equations[next][0].clone());
            start = end;
        }
        Ok(equations)
    }

    /// Elements of a structure, multiplied out, with no relation applied.
    pub fn as_written<'t>(
        &self,
        terms: impl IntoIterator<Item = &'t Term>,
        home: Id,
    ) -> Evaluated<Vec<Polynomial>> {
        let arithmetic: Arithmetic = self.arithmetic(home, Reading::AsWritten)?;
        let line = |term| match self.analysis.scope(home).kind() {
            Kind::Algebra => self.polynomial(term, &arithmetic),
            kind => self.word(term, kind, &arithmetic).map(Sum::from),
        };
        terms.into_iter().map(line).collect()
    }

    /// The equations that together say what a claim says, each from its left side to its right.
    /// `home` is what [`home_of_equations`] gives.
    pub fn claimed_equations(&self, claim: &Claim, home: Id) -> Evaluated<Vec<Equation>> {
        if let ClaimKind::Equal { subject, expected, common: Type::Element(..) } = &claim.kind {
            let mut sides = [subject, expected];
            sides.compact_sort_by_key(|side| side.span.start);
            let sides = self.as_written(sides, home)?.try_into();
            return sides.map(|sides| vec![sides]).map_err(|_| Failure::Upstream);
        }
        let scope = self.analysis.scope(home);
        let power = |generator, exponent| Sum::from(Monomial::power_of(generator, exponent));
        let generators = 0..self.instance(home)?.structure().ordering().generators();
        Ok(match scope.kind() {
            Kind::Algebra => vec![[power(0, 0), Sum::zero()]],
            // Without generators a semigroup is empty, and no equation says otherwise.
            Kind::Semigroup if generators.is_empty() => Vec::new(),
            Kind::Semigroup => {
                let others = generators.skip(1).map(|other| [power(other, 1), power(0, 1)]);
                others.chain([[power(0, 2), power(0, 1)]]).collect()
            }
            Kind::Group | Kind::Monoid => {
                generators.map(|own| [power(own, 1), power(0, 0)]).collect()
            }
        })
    }

    /// The checked lemmas that prove what the claim at `id` says, before any `not`: one for each of
    /// its equations.
    pub fn settling_lemmas(&self, id: Id, claim: &Claim) -> Evaluated<Option<Vec<Id>>> {
        let has_lemmas = self.analysis.lemmas_before(id).next().is_some();
        let Some(home) = home_of_equations(claim).filter(|_| has_lemmas) else { return Ok(None) };
        // A literal side must match as written, and any valid conjugator will do: neither is plain
        // equality in the structure.
        let is_special =
            |side: &Term| side.is_literal() || self.analysis.unfolded(side).is_one_of_many();
        if matches!(&claim.kind, ClaimKind::Equal { subject, expected, .. }
            if is_special(subject) || is_special(expected))
        {
            return Ok(None);
        }
        let (checker, mut found) = (self.checker(home)?, Vec::new());
        'equations: for [left, right] in self.claimed_equations(claim, home)? {
            for (lemma, _) in self.analysis.lemmas_before(id) {
                let checked = self.checked(lemma)?;
                if let Some(ends) = checked.ends.as_ref().filter(|_| checked.is_proved)
                    && checker.accepts([&left, &right], Some(ends), self.budget)?
                {
                    found.push(lemma);
                    continue 'equations;
                }
            }
            return Ok(None);
        }
        Ok(Some(found).filter(|found| !found.is_empty()))
    }

    /// The outcome of an earlier lemma. Its errors are reported there, not here.
    pub fn checked(&self, id: Id) -> Evaluated<Arc<Checked>> {
        let fingerprint = |id: Id| self.analysis.statements[id].fingerprint;
        let known = |id| self.cache.lemmas.lock().get(&fingerprint(id)).cloned();
        if let Some(known) = known(id) {
            return Ok(known);
        }
        // Earliest first, so that a long chain of lemmas needs no deep recursion.
        let earlier = self.analysis.lemmas_before(id).map(|(earlier, _)| earlier);
        let unknown: Vec<Id> = earlier.take_while(|&earlier| known(earlier).is_none()).collect();
        let check = |id| match self.check_lemma(id) {
            Ok((checked, _)) => Ok(checked),
            Err(failure) if failure.is_open() => Err(failure),
            Err(_) => {
                self.cache.lemmas.lock().insert(fingerprint(id), Arc::default());
                Ok(Arc::default())
            }
        };
        unknown.into_iter().rev().try_for_each(|earlier| check(earlier).map(drop))?;
        check(id)
    }
}
