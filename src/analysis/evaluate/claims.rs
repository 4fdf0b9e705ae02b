//! Decides claims, and keeps the evidence that explains a verdict.

use super::arithmetic::reshaped;
use super::kernel::Inclusion;
use super::set::canonical;
use super::value::unexpected;
use super::{Evaluated, Evaluator, Reading, Value};
use crate::algebra::element::{Element, Polynomial};
use crate::algebra::structure::Shape;
use crate::algebra::work::budget::Stop;
use crate::algebra::work::race::all_of;
use crate::analysis::model::{Claim, ClaimKind, Id, Node, Term, Type};

/// Whether a claim is true before any `not`, and the evidence found while deciding it.
pub struct Decision {
    pub truth: bool,
    pub evidence: Evidence,
}

pub enum Evidence {
    /// No evidence beyond the values of the two sides.
    Value,
    /// One side asks for a conjugator or a lift, and the other was tested against the definition.
    Candidate { is_subject: bool },
    /// The two sides, as elements of this structure.
    Elements(Id, [Element; 2]),
    /// A few elements that only the subject has, and a few that only the other side has.
    Difference([Vec<Element>; 2]),
    /// A member of only one of the two sides.
    Witness(Element),
}

impl From<bool> for Decision {
    fn from(truth: bool) -> Self {
        Self { truth, evidence: Evidence::Value }
    }
}

impl Evaluator<'_> {
    pub fn decide(&self, claim: &Claim) -> Evaluated<Decision> {
        let (decision, home) = match &claim.kind {
            ClaimKind::Equal { subject, expected, common } => {
                (self.equality(subject, expected, *common), common.home())
            }
            ClaimKind::In { member, container } => {
                (self.membership(member, container).map(Decision::from), container.of_type.home())
            }
            ClaimKind::Inequality { smaller, larger, is_strict } => {
                (self.inequality(smaller, larger, *is_strict), smaller.of_type.home())
            }
            ClaimKind::Predicate(term) => (
                self.value(term, Reading::InStructure)
                    .map(|truth| matches!(truth, Value::Truth(true)).into()),
                None,
            ),
        };
        decision.map_err(|failure| failure.inside_method().at(claim.span, home))
    }

    fn equality(&self, subject: &Term, expected: &Term, common: Type) -> Evaluated<Decision> {
        if let Some(decision) = self.group_equality([subject, expected])? {
            return Ok(decision);
        }
        if let Some(decision) = self.compare_with_kernel([subject, expected], Inclusion::Equal)? {
            return Ok(decision);
        }
        let reading = if subject.is_literal() || expected.is_literal() {
            Reading::AsWritten
        } else {
            Reading::InStructure
        };
        if let Type::Element(home, shape) = common {
            let sides = [subject, expected];
            return match self.element_equality(sides, home, shape, reading) {
                // `1/2` is no element in characteristic 2, but it is still the number 1/2.
                Err(failure) if !failure.is_open() && self.are_one_number(sides) => Ok(true.into()),
                decision => decision,
            };
        }
        if common == Type::Series {
            return Ok(
                (self.rational_function(subject)? == self.rational_function(expected)?).into()
            );
        }
        let differing = |witness: Option<Element>| {
            witness.map_or(true.into(), |witness| Decision {
                truth: false,
                evidence: Evidence::Witness(witness),
            })
        };
        Ok(match (self.value(subject, reading)?, self.value(expected, reading)?) {
            (Value::Truth(one), Value::Truth(other)) => (one == other).into(),
            (Value::Nothing, Value::Nothing) => true.into(),
            (Value::Map(one), Value::Map(other)) => {
                let pairs = one.images.iter().zip(&other.images);
                let is_same = |(u, v): (&Polynomial, &Polynomial)| {
                    one.target.equal(
                        &Element::Ring(u.clone()),
                        &Element::Ring(v.clone()),
                        self.budget,
                    )
                };
                all_of(pairs.map(is_same))?.into()
            }
            (Value::Set(_) | Value::Subgroups(_), _) if matches!(common, Type::Unnamed(_)) => {
                if self.analysis.source(subject.span) != self.analysis.source(expected.span) {
                    return Err(Stop::undecided("declare the group, to compare sets in it").into());
                }
                true.into()
            }
            (Value::Set(one), Value::Set(other)) => {
                self.expect_one_field(subject, expected)?;
                let difference =
                    self.set_difference([&one, &other], common.home(), subject.span)?;
                difference.map_or(true.into(), |difference| Decision {
                    truth: false,
                    evidence: Evidence::Difference(difference),
                })
            }
            (Value::Submodule(one), Value::Submodule(other))
            | (Value::OneSidedQuotient(one), Value::OneSidedQuotient(other))
                if one.serial == other.serial || matches!(common, Type::Submodule(..)) =>
            {
                differing(self.separate(&one, &other)?)
            }
            (Value::Subgroup(one), Value::Subgroup(other)) => {
                differing(self.separate_subgroups(&one, &other)?)
            }
            (Value::Structure(one), Value::Structure(other)) if one.serial == other.serial => {
                true.into()
            }
            (Value::Structure(_) | Value::OneSidedQuotient(_), _) => {
                return Err(Stop::undecided("different structures are not tested for isomorphism; compare their sizes or bases, or ask `isomorphic` of groups").into());
            }
            (one, other) => (one.into_list()? == other.into_list()?).into(),
        })
    }

    /// Whether both sides are plain arithmetic, with the same rational numbers as its result.
    fn are_one_number(&self, sides: [&Term; 2]) -> bool {
        let [one, other] = sides.map(|side| match side.of_type {
            Type::Constant | Type::Constants(_) => {
                self.value(side, Reading::InStructure).and_then(Value::into_list).ok()
            }
            _ => None,
        });
        one.is_some() && one == other
    }

    /// The bases of two structures can be compared where their scalars mean the same.
    fn expect_one_field(&self, one: &Term, other: &Term) -> Evaluated<()> {
        match one.of_type.home().zip(other.of_type.home()) {
            Some((one, other)) if self.instance(one)?.field() != self.instance(other)?.field() => {
                Err(Stop::invalid("these sets are over different fields").into())
            }
            _ => Ok(()),
        }
    }

    fn element_equality(
        &self,
        sides: [&Term; 2],
        home: Id,
        shape: Shape,
        reading: Reading,
    ) -> Evaluated<Decision> {
        let has_choice = sides.iter().any(|side| self.analysis.unfolded(side).is_one_of_many());
        if has_choice && let Some(decision) = self.test_candidates(sides, home, shape)? {
            return Ok(decision);
        }
        let side = |term| self.element_or_none(term, home, shape, reading);
        let (one, other) = match (side(sides[0])?, side(sides[1])?) {
            (Some(one), Some(other)) => (one, other),
            (one, other) => return Ok((one == other).into()),
        };
        if reading == Reading::AsWritten {
            return Ok((canonical(one) == canonical(other)).into());
        }
        Ok(Decision {
            truth: self.instance(home)?.equal(&one, &other, self.budget)?,
            evidence: Evidence::Elements(home, [one, other]),
        })
    }

    /// `None` where the term is `none`, as is a conjugator or a lift that does not exist.
    pub(super) fn element_or_none(
        &self,
        term: &Term,
        home: Id,
        shape: Shape,
        reading: Reading,
    ) -> Evaluated<Option<Element>> {
        if matches!(term.node, Node::Nothing | Node::Call(..) | Node::Defined { .. })
            && !term.of_type.is_scalar()
        {
            match self.value(term, reading)? {
                Value::Nothing => return Ok(None),
                Value::Element(element) => return Ok(Some(reshaped(element, shape))),
                _ => {}
            }
        }
        self.member(term, home, shape, &self.arithmetic(home, reading)?).map(Some)
    }

    fn membership(&self, member: &Term, container: &Term) -> Evaluated<bool> {
        if let (Type::Count, Node::Set(items) | Node::Tuple(items)) =
            (member.of_type, &self.analysis.unfolded(container).node)
        {
            let numbers = items.iter().map(|item| self.quantity(item));
            return Ok(numbers.collect::<Evaluated<Vec<_>>>()?.contains(&self.quantity(member)?));
        }
        if let Some(is_member) = self.in_kernel(member, container)? {
            return Ok(is_member);
        }
        if let Some(commutes) = self.commutes(member, container)? {
            return Ok(commutes);
        }
        match (self.value(container, Reading::InStructure)?, container.of_type.home()) {
            (Value::Set(set), home) => self.set_contains(&set, member, home, container.span),
            (Value::Submodule(module), Some(home)) => Ok(self.contains(
                &module,
                &self.element(member, &self.arithmetic(home, Reading::InStructure)?)?,
            )?),
            (Value::Subgroup(group), Some(home)) => Ok(group
                .engine
                .contains(&self.words(std::slice::from_ref(member), home)?[0], self.budget)?),
            _ => unexpected(),
        }
    }
}
