//! Subgroups and quotients of groups, and the claims about them.

use std::sync::Arc;

use super::value::unexpected;
use super::{
    Call, Decision, DeclaredAs, Engine, Evaluated, Evaluator, Evidence, Instance, InstanceKey,
    Reading, Set, Value,
};
use crate::algebra::element::{Element, Monomial};
use crate::algebra::groups::{Group, LowIndexSubgroups, Subgroup};
use crate::algebra::work::budget::{Budget, Outcome, Stop};
use crate::algebra::work::resume::cached;
use crate::analysis::Builtin;
use crate::analysis::cache::{Serial, next_serial};
use crate::analysis::model::{Node, Term, Type};

/// A subgroup.
pub struct SubgroupValue {
    pub serial: Serial,
    pub group: Arc<Instance>,
    pub engine: Arc<Subgroup>,
}

/// The function that makes a subgroup, the serials of its arguments, and its words.
pub type SubgroupKey = (&'static str, Vec<Serial>, Vec<Monomial>);

/// A set of subgroups.
#[derive(Clone)]
pub enum Subgroups {
    LowIndex(Arc<Instance>, Arc<LowIndexSubgroups>),
    Written(Vec<Arc<SubgroupValue>>),
}

impl SubgroupValue {
    pub fn generators(&self, budget: &Budget) -> Outcome<&[Monomial]> {
        self.engine.generators(budget)
    }

    /// Fails unless it is a subgroup of this group. A subgroup of `G / N` is written in the
    /// generators of `G`, but is no subgroup of `G`.
    pub fn expect_inside(&self, group: &Instance) -> Outcome<()> {
        let elsewhere = || Stop::invalid("this subgroup lies in a quotient: declare that first");
        (self.group.lineage == group.lineage).then_some(()).ok_or_else(elsewhere)
    }
}

impl Instance {
    pub fn of_group(group: Arc<Group>) -> Self {
        let declared_as =
            group.declared.clone().map_or(DeclaredAs::Nothing, DeclaredAs::Polycyclic);
        let instance = Self::new(Engine::Monoid(group.monoid.clone()), declared_as);
        instance.group.get_or_init(|| group);
        instance
    }

    /// The structure as a group. Call it only for groups.
    pub fn group(&self) -> Outcome<&Arc<Group>> {
        cached(&self.group, || {
            let group = Group::new(self.monoid()?, self.polycyclic().ok());
            if let Some(shared) = self.recognition.get() {
                group.recognition.get_or_init(|| shared.clone());
            }
            Ok(group)
        })
    }

    /// Whether this is the group `other`, under any ordering, or a quotient of it.
    fn is_image_of(&self, other: &Self) -> bool {
        other.lineage.last().is_some_and(|own| self.lineage.contains(own))
    }
}

impl Call<'_> {
    /// An argument that is a group or a subgroup, as a group of its own.
    pub fn own_group(&self, place: usize) -> Evaluated<Arc<Instance>> {
        self.evaluator.own_group(self.value(place)?)
    }

    /// An argument that is a group or a subgroup, as a subgroup: a group is one of itself.
    pub fn group_or_subgroup(&self, place: usize) -> Evaluated<Arc<SubgroupValue>> {
        match self.value(place)? {
            Value::Subgroup(subgroup) => Ok(subgroup),
            other => {
                let group = other.into_structure()?;
                let key = ("whole", vec![group.serial], Vec::new());
                Ok(self.evaluator.made_subgroup(&group, key, || group.group()?.whole())?)
            }
        }
    }
}

impl Evaluator<'_> {
    /// The cached subgroup for this key. `make` runs only if there is none yet.
    pub fn made_subgroup(
        &self,
        group: &Arc<Instance>,
        key: SubgroupKey,
        make: impl FnOnce() -> Outcome<Subgroup>,
    ) -> Outcome<Arc<SubgroupValue>> {
        self.cache.subgroups.get_or_make(key, |_| {
            Ok(SubgroupValue {
                serial: next_serial(),
                group: group.clone(),
                engine: make()?.into(),
            })
        })
    }

    pub fn subgroup(
        &self,
        group: &Arc<Instance>,
        generators: &[Monomial],
    ) -> Outcome<Arc<SubgroupValue>> {
        let key = ("subgroup", vec![group.serial], generators.to_vec());
        self.made_subgroup(group, key, || group.group()?.subgroup(generators.to_vec()))
    }

    pub fn own_group(&self, value: Value) -> Evaluated<Arc<Instance>> {
        let Value::Subgroup(subgroup) = value else { return value.into_structure() };
        let make = |_: &_| subgroup.engine.as_group(self.budget).cloned().map(Instance::of_group);
        let key = InstanceKey::Made("subgroup", vec![subgroup.serial]);
        Ok(self.cache.instances.get_or_make(key, make)?)
    }

    /// The subgroup under another ordering, or its image in a quotient.
    fn carried_to(
        &self,
        group: &Arc<Instance>,
        subgroup: &Arc<SubgroupValue>,
    ) -> Outcome<Arc<SubgroupValue>> {
        if group.serial == subgroup.group.serial {
            return Ok(subgroup.clone());
        } else if !group.is_image_of(&subgroup.group) {
            return Err(Stop::invalid("this subgroup lies in another group"));
        }
        let key = ("image", vec![group.serial, subgroup.serial], Vec::new());
        self.made_subgroup(group, key, || subgroup.engine.carried_to(group.group()?, self.budget))
    }

    /// The two subgroups in one group. If one lies in a quotient, the other is mapped into it.
    pub fn side_by_side(&self, pair: [&Arc<SubgroupValue>; 2]) -> Outcome<[Arc<SubgroupValue>; 2]> {
        let group = &pair[usize::from(!pair[0].group.is_image_of(&pair[1].group))].group;
        Ok([self.carried_to(group, pair[0])?, self.carried_to(group, pair[1])?])
    }

    /// `H / N` for a subgroup `H`.
    pub(super) fn section(&self, pair: [&Arc<SubgroupValue>; 2]) -> Evaluated<Value> {
        let [outer, normal] = self.side_by_side(pair)?;
        let key = InstanceKey::Made("section", vec![outer.serial, normal.serial]);
        let divide =
            |_: &_| outer.engine.divided_by(&normal.engine, self.budget).map(Instance::of_group);
        Ok(Value::Structure(self.cache.instances.get_or_make(key, divide)?))
    }

    pub(super) fn quotient_group(
        &self,
        group: &Arc<Instance>,
        normal: &Arc<SubgroupValue>,
    ) -> Evaluated<Value> {
        let normal = self.carried_to(group, normal)?;
        let divide = |_: &_| {
            let mut quotient = Instance::of_group(normal.engine.quotient(self.budget)?);
            quotient.lineage.splice(..0, group.lineage.iter().copied());
            Ok::<_, Stop>(quotient)
        };
        Ok(Value::Structure(
            self.cache.instances.get_or_make(InstanceKey::Quotient(normal.serial), divide)?,
        ))
    }

    /// A member of the first that the second lacks.
    pub(super) fn outside_subgroup(
        &self,
        pair: [&Arc<SubgroupValue>; 2],
    ) -> Outcome<Option<Element>> {
        let [inner, outer] = self.side_by_side(pair)?;
        if inner.serial == outer.serial {
            return Ok(None);
        }
        let found = inner.engine.member_outside(&outer.engine, self.budget)?;
        Ok(found.map(|word| Element::Ring(word.into())))
    }

    /// A member of only one of the two. One inclusion may be refuted while the other is open.
    pub(super) fn separate_subgroups(
        &self,
        one: &Arc<SubgroupValue>,
        other: &Arc<SubgroupValue>,
    ) -> Outcome<Option<Element>> {
        let witness = std::cell::RefCell::new(None);
        self.first_to_fail(&[[one, other], [other, one]], |pair, turn| {
            witness.replace(turn.outside_subgroup(*pair)?);
            Ok(witness.borrow().is_none())
        })?;
        Ok(witness.into_inner())
    }

    pub fn distinct_subgroups(
        &self,
        written: &[Arc<SubgroupValue>],
    ) -> Outcome<Vec<Arc<SubgroupValue>>> {
        let mut distinct = Vec::new();
        for subgroup in written {
            if !self.is_among(subgroup, &distinct)? {
                distinct.push(subgroup.clone());
            }
        }
        Ok(distinct)
    }

    fn is_among(&self, subgroup: &Arc<SubgroupValue>, all: &[Arc<SubgroupValue>]) -> Outcome<bool> {
        let differs =
            |own: &_, turn: &Evaluator| Ok(turn.separate_subgroups(subgroup, own)?.is_some());
        Ok(self.first_to_fail(all, differs)?.is_some())
    }

    /// Decides `=` where a side is one of many right values: a name of a group, an isomorphism, or
    /// representatives of classes. `None` for any other claim.
    pub(super) fn group_equality(&self, sides: [&Term; 2]) -> Evaluated<Option<Decision>> {
        let value = |term| self.value(term, Reading::InStructure);
        let sides = sides.map(|side| self.analysis.unfolded(side));
        let identified = sides.map(|side| match &side.node {
            Node::Call(Builtin::Identify, arguments) => Some(&arguments[0]),
            _ => None,
        });
        let are_isomorphic = |one, other| {
            let (one, other) = (self.own_group(value(one)?)?, self.own_group(value(other)?)?);
            Evaluated::Ok(one.group()?.is_isomorphic(other.group()?, self.budget)?)
        };
        let is_subject = matches!(sides[0].node, Node::Set(_))
            || matches!(sides[1].node, Node::Call(Builtin::Classes, _));
        let (question, candidate) =
            if is_subject { (sides[1], sides[0]) } else { (sides[0], sides[1]) };
        let truth = match (&question.node, &candidate.node) {
            _ if identified.iter().any(Option::is_some) => {
                let truth = are_isomorphic(
                    identified[0].unwrap_or(sides[0]),
                    identified[1].unwrap_or(sides[1]),
                )?;
                let is_subject = identified[0].is_none();
                return Ok(Some(Decision { truth, evidence: Evidence::Candidate { is_subject } }));
            }
            (Node::Call(Builtin::Isomorphism, pair), Node::Nothing) => {
                return Ok(Some((!are_isomorphic(&pair[0], &pair[1])?).into()));
            }
            (Node::Call(Builtin::Isomorphism, pair), Node::Images(_)) => {
                let (source, target) =
                    (value(&pair[0])?.into_structure()?, value(&pair[1])?.into_structure()?);
                let map = self.images(source, target, candidate)?;
                map.broken_relation(self.budget)?.is_none() && map.is_bijective(self.budget)?
            }
            (Node::Call(Builtin::Classes, _), _)
                if let Type::Set(Some(home)) = question.of_type =>
            {
                let Set::Classes(classes, _) = value(question)?.into_set()? else {
                    return unexpected();
                };
                let arithmetic = self.arithmetic(home, Reading::InStructure)?;
                let elements =
                    self.members(&value(candidate)?.into_set()?, &arithmetic, candidate.span)?;
                let words = elements.iter().map(|element| match element {
                    Element::Ring(sum) if matches!(sum.terms(), [(_, own)] if own.is_one()) => {
                        Some(sum.terms()[0].0.clone())
                    }
                    _ => None,
                });
                words
                    .collect::<Option<Vec<_>>>()
                    .map_or(Ok(false), |words| classes.are_represented_by(&words, self.budget))?
            }
            _ if sides.iter().any(|side| matches!(side.of_type, Type::Subgroups(_))) => {
                self.same_subgroups(value(question)?, value(candidate)?)?
            }
            _ => return Ok(None),
        };
        Ok(Some(Decision { truth, evidence: Evidence::Candidate { is_subject } }))
    }

    fn same_subgroups(&self, question: Value, candidate: Value) -> Evaluated<bool> {
        let written = |value| match value {
            Value::Subgroups(Subgroups::Written(all)) => Ok(all),
            Value::Subgroups(Subgroups::LowIndex(group, found)) => (0..found.count())
                .map(|own| self.subgroup(&group, &found.get(own, self.budget)?.1))
                .collect(),
            _ => Ok(Vec::new()),
        };
        let candidates = written(candidate)?;
        if let Value::Subgroups(Subgroups::LowIndex(group, found)) = question {
            let carried = candidates
                .iter()
                .map(|own| self.carried_to(&group, own))
                .collect::<Outcome<Vec<_>>>()?;
            let engines: Vec<_> = carried.iter().map(|own| &*own.engine).collect();
            return Ok(found.are_represented_by(&engines, self.budget)?);
        }
        let own = written(question)?;
        for (some, all) in [(&own, &candidates), (&candidates, &own)] {
            if self.first_to_fail(some, |subgroup, turn| turn.is_among(subgroup, all))?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
