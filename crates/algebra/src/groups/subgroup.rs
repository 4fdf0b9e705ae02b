//! A subgroup, in whichever form it was found. The other forms are computed when they are needed.

use std::sync::{Arc, OnceLock};

use num_traits::ToPrimitive;

use super::cosets::{self, Cosets};
use super::own_group::Embedded;
use super::words::letters;
use super::{Group, Homomorphism, MOST_LISTED, SMALL_SIZE};
use crate::element::Monomial;
use crate::monoid::concrete::group::PermutationGroup;
use crate::monoid::concrete::permutation::{Map, compose, identity};
use crate::structure::{self, Size};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::all_hold;
use crate::work::resume::cached;
use crate::work::tuning::groups::PACE;

pub struct Subgroup {
    pub group: Arc<Group>,
    pub(super) form: Form,
    /// Whether it is normal by its definition.
    pub(super) is_normal: bool,
    generators: OnceLock<Vec<Monomial>>,
    permutations: OnceLock<PermutationGroup>,
    cosets: OnceLock<Cosets>,
    pub(super) own: OnceLock<Embedded>,
}

pub(super) enum Form {
    Generated(Arc<dyn structure::Subgroup>),
    /// The normal closure of words in a presented group, and the quotient by it.
    Closure(Vec<Monomial>, Arc<Group>),
    Kernel(Arc<Homomorphism>),
    Permutations,
    Cosets,
}

impl Group {
    pub fn subgroup(self: &Arc<Self>, generators: Vec<Monomial>) -> Outcome<Subgroup> {
        let subgroup = self.in_form(Form::Generated(self.monoid.clone().subgroup(&generators)?));
        Ok(Subgroup { generators: generators.into(), ..subgroup })
    }

    pub fn whole(self: &Arc<Self>) -> Outcome<Subgroup> {
        self.subgroup(letters(self.generators())).map(Subgroup::known_normal)
    }

    pub(super) fn of_permutations(self: &Arc<Self>, members: PermutationGroup) -> Subgroup {
        Subgroup { permutations: members.into(), ..self.in_form(Form::Permutations) }
    }

    pub(super) fn of_cosets(self: &Arc<Self>, table: Cosets) -> Subgroup {
        Subgroup { cosets: table.into(), ..self.in_form(Form::Cosets) }
    }

    pub(super) fn in_form(self: &Arc<Self>, form: Form) -> Subgroup {
        let (generators, permutations, cosets, own) = Default::default();
        Subgroup {
            group: self.clone(),
            form,
            is_normal: false,
            generators,
            permutations,
            cosets,
            own,
        }
    }
}

impl Subgroup {
    pub(super) fn known_normal(self) -> Self {
        self.normal_if(true)
    }

    pub(super) fn normal_if(self, is_normal: bool) -> Self {
        Self { is_normal, ..self }
    }

    /// Whether it is plainly the whole group.
    pub(super) fn is_whole(&self) -> bool {
        matches!(self.form, Form::Generated(_))
            && self.generators.get() == Some(&letters(self.group.generators()))
    }

    pub fn generators(&self, budget: &Budget) -> Outcome<&[Monomial]> {
        let group = &self.group;
        let if_finite = |turn: &Budget| {
            let (whole, own) = (group.permutations(turn)?, self.permutations(turn)?);
            if whole.size > SMALL_SIZE.into() {
                return whole.words(&own.few_generators(turn)?, turn);
            }
            let listed = group.listed(turn)?;
            let members = own.generators.iter().map(|map| listed.place(map, whole, turn));
            let least = listed.least_generators(&members.collect::<Outcome<Vec<_>>>()?, turn)?;
            Ok(least.into_iter().map(|element| listed.word(element)).collect())
        };
        let by_cosets = |turn: &Budget| match &self.form {
            Form::Closure(words, _) if words.is_empty() => Ok(Vec::new()),
            _ => Ok(self.presentation(turn)?.0),
        };
        let find = || match self.form {
            Form::Permutations => if_finite(budget),
            _ => group.or_in_form(
                group.either(if_finite, by_cosets, budget),
                |form| form.preimages(&form.image_of(self, budget)?, budget),
                budget,
            ),
        };
        cached(&self.generators, find).map(Vec::as_slice)
    }

    /// Its image in a group on the same generators: a quotient, or the same under another ordering.
    pub fn carried_to(&self, group: &Arc<Group>, budget: &Budget) -> Outcome<Self> {
        match &self.form {
            Form::Closure(words, _) => group.normal_closure(words, budget),
            _ => Ok(group.subgroup(self.generators(budget)?.to_vec())?.normal_if(self.is_normal)),
        }
    }

    /// Elements that generate it as a normal subgroup, if it is one.
    pub fn normal_generators(&self, budget: &Budget) -> Outcome<&[Monomial]> {
        match &self.form {
            Form::Closure(words, _) => Ok(words),
            _ => self.generators(budget),
        }
    }

    /// This subgroup in the faithful permutation action of the whole group, which is finite.
    pub(super) fn permutations(&self, budget: &Budget) -> Outcome<&PermutationGroup> {
        let whole = self.group.permutations(budget)?;
        if self.is_whole() {
            return Ok(whole);
        }
        cached(&self.permutations, || match (&self.form, self.generators.get()) {
            (Form::Closure(words, _), _) => {
                whole.normal_closure(whole.evaluate(words, budget)?, budget)
            }
            (_, Some(words)) => {
                PermutationGroup::new(whole.degree, whole.evaluate(words, budget)?, budget)
            }
            (_, None) => {
                let table = self.cosets(budget)?;
                let (mut own, size) =
                    (whole.generated(Vec::new(), budget)?, &whole.size / table.len());
                for edge in table.edges() {
                    if own.size < size {
                        own =
                            own.joined(whole.evaluate(&[table.generator(edge)], budget)?, budget)?;
                    }
                }
                Ok(own)
            }
        })
    }

    pub(super) fn cosets(&self, budget: &Budget) -> Outcome<&Cosets> {
        cached(&self.cosets, || {
            let Size::Finite(index) = self.index(budget)? else {
                return Err(Stop::undecided(
                    "this is decided only for subgroups of finite index, and in finite or polycyclic groups",
                ));
            };
            index.to_usize().filter(|&index| index <= MOST_LISTED).ok_or_else(cosets::too_many)?;
            let count = self.group.generators();
            match &self.form {
                Form::Closure(_, quotient) => quotient.cayley_graph(&letters(count), budget),
                Form::Kernel(map) => map.target.cayley_graph(&map.images, budget),
                Form::Generated(_) if self.group.monoid.has_relations() => {
                    let table = cosets::enumerate(
                        &self.group,
                        self.generators(budget)?,
                        usize::MAX,
                        budget,
                    )?;
                    table.ok_or_else(cosets::too_many)
                }
                _ => {
                    let whole = self.group.permutations(budget)?;
                    let chain =
                        self.permutations(budget)?.ordered(identity(whole.degree), budget)?;
                    let step = |map: &Map, own: usize| {
                        Ok(chain.least_in_coset(compose(map, &whole.generators[own])))
                    };
                    Cosets::of_orbit(
                        chain.least_in_coset(identity(whole.degree)),
                        count,
                        step,
                        budget,
                    )
                }
            }
        })
    }

    pub fn contains(&self, word: &Monomial, budget: &Budget) -> Outcome<bool> {
        match &self.form {
            Form::Generated(engine) => engine.contains(word, budget),
            Form::Closure(_, quotient) => quotient.is_one(word, budget),
            Form::Kernel(map) => map.target.is_one(&map.apply(word, budget)?, budget),
            Form::Cosets => Ok(self.cosets(budget)?.trace(0, word, budget)? == 0),
            Form::Permutations => {
                let maps = self
                    .group
                    .permutations(budget)?
                    .evaluate(std::slice::from_ref(word), budget)?;
                Ok(self.permutations(budget)?.contains(&maps[0]))
            }
        }
    }

    pub fn index(&self, budget: &Budget) -> Outcome<Size> {
        match &self.form {
            Form::Generated(_) if self.is_whole() => Ok(1.into()),
            Form::Generated(engine) => engine.index(budget),
            Form::Closure(_, quotient) => quotient.size(budget),
            Form::Kernel(map) => map.image.size(budget),
            Form::Cosets => Ok(self.cosets(budget)?.len().into()),
            Form::Permutations => Ok(Size::Finite(
                &self.group.permutations(budget)?.size / &self.permutations(budget)?.size,
            )),
        }
    }

    pub fn size(&self, budget: &Budget) -> Outcome<Size> {
        match &self.form {
            Form::Generated(engine) => return engine.size(budget),
            Form::Permutations => return Ok(Size::Finite(self.permutations(budget)?.size.clone())),
            Form::Closure(words, _) if words.is_empty() => return Ok(1.into()),
            _ => {}
        }
        if let Some(size) = self.group.size(budget)?.divided_by(self.index(budget)?) {
            return Ok(size);
        }
        // The group and the index are both infinite.
        let is_infinite = match &self.form {
            Form::Kernel(map) if map.is_injective(budget)? => return Ok(1.into()),
            Form::Closure(words, _)
                if all_hold(PACE, words, budget, |word, turn| self.group.is_one(word, turn))? =>
            {
                return Ok(1.into());
            }
            Form::Closure(words, _) => {
                self.group.subgroup(words.clone())?.size(budget)? == Size::Infinite
            }
            _ => self.group.is_free(budget)?,
        };
        let open =
            || Stop::undecided("the group is infinite, and so is the index of this subgroup");
        let first = is_infinite.then_some(Size::Infinite).ok_or_else(open);
        self.group.or_in_form(first, |form| form.image_of(self, budget)?.size(budget), budget)
    }

    /// The canonical induced polycyclic sequence, in a `pcgroup`.
    pub fn induced_sequence(&self, budget: &Budget) -> Outcome<Option<Vec<Monomial>>> {
        let Some(group) = &self.group.declared else { return Ok(None) };
        structure::Monoid::subgroup(group.clone(), self.generators(budget)?)?
            .induced_sequence(budget)
    }

    /// A member that another subgroup of the same group lacks.
    pub fn member_outside(&self, other: &Self, budget: &Budget) -> Outcome<Option<Monomial>> {
        let is_found = |own: &Self| matches!(own.form, Form::Permutations);
        if (is_found(self) || is_found(other)) && Arc::ptr_eq(&self.group, &other.group) {
            let (own, outer) = (self.permutations(budget)?, other.permutations(budget)?);
            if own.generators.iter().all(|map| outer.contains(map)) {
                return Ok(None);
            }
        }
        let words =
            if other.is_normal { self.normal_generators(budget) } else { self.generators(budget) };
        let words = match (words, &self.form) {
            (Err(stop @ Stop::Undecided(_)), Form::Closure(words, _)) => {
                let outside = other.first_outside(words, budget)?;
                return if outside.is_some() || other.is_normal(budget)? {
                    Ok(outside)
                } else {
                    Err(stop)
                };
            }
            (Err(stop @ Stop::Undecided(_)), Form::Kernel(map)) => {
                let is_inside = match &other.form {
                    // A normal `N` in the kernel is all of it if the map on `G / N` is injective.
                    Form::Closure(words, quotient)
                        if self.first_outside(words, budget)?.is_none() =>
                    {
                        Homomorphism::new(quotient.clone(), map.target.clone(), map.images.clone())?
                            .is_injective(budget)?
                    }
                    _ => map.is_injective(budget)?,
                };
                return if is_inside { Ok(None) } else { Err(stop) };
            }
            (words, _) => words?,
        };
        other.first_outside(words, budget)
    }

    pub(super) fn first_outside(
        &self,
        words: &[Monomial],
        budget: &Budget,
    ) -> Outcome<Option<Monomial>> {
        let (own, outside) =
            (self.generators.get().map_or(&[][..], Vec::as_slice), std::cell::Cell::new(None));
        // They take turns, since one may be refuted while another is never decided.
        all_hold(PACE, words, budget, |word, turn| {
            let is_inside = own.contains(word) || self.contains(word, turn)?;
            outside.set((!is_inside).then(|| word.clone()));
            Ok(is_inside)
        })?;
        Ok(outside.take())
    }
}

impl Group {
    /// The action of words on the finite subgroup that they generate.
    pub(super) fn cayley_graph(&self, words: &[Monomial], budget: &Budget) -> Outcome<Cosets> {
        if let Some(group) = self.given_permutations(budget)? {
            let maps = group.evaluate(words, budget)?;
            let step = |points: &Map, own: usize| Ok(compose(points, &maps[own]));
            return Cosets::of_orbit(group.base(), words.len(), step, budget);
        }
        let step = |element: &Monomial, own: usize| {
            self.monoid.normal_form(&element.times(&words[own]), budget)
        };
        Cosets::of_orbit(Monomial::one(), words.len(), step, budget)
    }
}
