//! Rules for the terms of a free module, and division by them.
//!
//! Source: Bluhm and Kreuzer, "Computation of two-sided syzygies over non-commutative rings"
//! (2007), section 2.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::meter::{Meter, arithmetic_work};
use super::term::{Letters, ModuleTerm, Place, Ranked, TermOrder, Vector, joined};
use crate::element::OrderedSum;
use crate::scalar::{Coefficients, Scalar};
use crate::sort::CompactSort;
use crate::word::{Automaton, Letter};
use crate::work::budget::{Budget, Outcome};

/// At most so many binomial relations of the ring are applied to a term as soon as it is made.
const EAGER_STEPS: usize = 64;

/// `lead -> tail`. The leading term is this word in the component whose [`Rules`] hold it.
#[derive(Clone)]
pub struct Rule {
    pub lead: Letters,
    pub tail: Vector,
}

/// The rules whose leading terms lie in one component. No leading word occurs in another.
#[derive(Clone)]
pub struct Rules {
    pub automaton: Automaton,
    /// The rules by their numbers in the automaton. `None` once a leading word has become
    /// reducible.
    pub list: Vec<Option<Rule>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleId {
    pub place: Place,
    pub number: usize,
}

/// The relations of the ring and the rules of each component, which need not be a Gröbner basis.
/// Clones share them.
#[derive(Clone)]
pub struct Basis {
    pub field: Coefficients,
    pub order: TermOrder,
    relations: Arc<Rules>,
    places: BTreeMap<Place, Arc<Rules>>,
}

impl Rules {
    /// For words in `letters` letters and the marker.
    pub fn new(letters: usize, list: Vec<Rule>, budget: &Budget) -> Outcome<Self> {
        let leads: Vec<_> = list.iter().map(|rule| &rule.lead[..]).collect();
        let automaton = Automaton::new(letters + 1, &leads, budget)?;
        Ok(Self { automaton, list: list.into_iter().map(Some).collect() })
    }

    pub fn empty(letters: usize) -> Self {
        Self { automaton: Automaton::empty(letters + 1), list: Vec::new() }
    }

    /// A rule whose lead occurs in the word, with what stands to its left and to its right.
    fn divisor<'w>(&self, word: &'w [Letter]) -> Option<(&Rule, [&'w [Letter]; 2])> {
        let found = self.automaton.find(word)?;
        Some((self.list[found.pattern].as_ref()?, [&word[..found.start], &word[found.end..]]))
    }
}

impl Basis {
    pub fn new(field: Coefficients, order: TermOrder, relations: Arc<Rules>) -> Self {
        Self { field, order, relations, places: BTreeMap::new() }
    }

    /// The relations of the ring alone, under another order of the module's terms.
    pub fn relations_under(&self, order: TermOrder) -> Self {
        Self::new(self.field.clone(), order, self.relations.clone())
    }

    pub fn rules(&self, place: Place) -> Option<&Rules> {
        if place == Place::RING { Some(&self.relations) } else { Some(self.places.get(&place)?) }
    }

    pub fn rule(&self, id: RuleId) -> Option<&Rule> {
        self.rules(id.place)?.list[id.number].as_ref()
    }

    pub fn rules_in(&self, place: Place) -> impl Iterator<Item = (RuleId, &Rule)> {
        let list = self.rules(place).into_iter().flat_map(|rules| rules.list.iter().enumerate());
        list.filter_map(move |(number, rule)| Some((RuleId { place, number }, rule.as_ref()?)))
    }

    /// All but the relations of the ring.
    pub fn module_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.places.keys().flat_map(|&place| self.rules_in(place))
    }

    /// The rules of the module in which nothing occurs that is to be eliminated, smallest leading
    /// term first.
    pub fn wanted_rules(&self) -> Vec<(RuleId, &Rule)> {
        let lead =
            |(id, rule): &(RuleId, &Rule)| ModuleTerm { place: id.place, word: rule.lead.clone() };
        let mut rules: Vec<_> =
            self.module_rules().filter(|rule| self.order.is_wanted(&lead(rule))).collect();
        rules.compact_sort_by_key(|rule| self.order.rank(lead(rule)));
        rules
    }

    pub fn is_reducible(&self, place: Place, word: &[Letter]) -> bool {
        let occurs = |rules: &Rules| rules.automaton.find(word).is_some();
        occurs(&self.relations) || self.places.get(&place).is_some_and(|rules| occurs(rules))
    }

    /// Adds a rule with an irreducible leading term. Returns it, and the rules whose leading terms
    /// it divides.
    pub fn insert(&mut self, lead: ModuleTerm, tail: Vector) -> Outcome<(RuleId, Vec<RuleId>)> {
        let ModuleTerm { place, word } = lead;
        let rules = self.rules_mut(place);
        // No budget: a stop here would lose the rule.
        let displaced = rules.automaton.insert(&word, &Budget::default())?;
        let id = RuleId { place, number: rules.list.len() };
        rules.list.push(Some(Rule { lead: word, tail }));
        let mut displaced: Vec<_> =
            displaced.into_iter().map(|number| RuleId { place, number }).collect();
        if place == Place::RING {
            let is_stale = |rule: &Rule| self.is_reducible(Place::RING, &rule.lead);
            displaced
                .extend(self.module_rules().filter(|(_, rule)| is_stale(rule)).map(|(id, _)| id));
        }
        Ok((id, displaced))
    }

    /// As [`Self::insert`], for a reduced element. `None` if it is 0.
    pub fn insert_element(&mut self, element: Vector) -> Outcome<Option<(RuleId, Vec<RuleId>)>> {
        let mut terms = element.into_iter();
        let Some((lead, leading)) = terms.next() else { return Ok(None) };
        let factor = self.field.negate(&self.field.invert(&leading).unwrap_or(Scalar::ONE));
        let tail =
            terms.map(|(term, value)| (term, self.field.multiply(&value, &factor))).collect();
        self.insert(lead, tail).map(Some)
    }

    /// Removes a rule whose lead another divides, and returns its element.
    pub fn retire(&mut self, id: RuleId) -> Option<Vector> {
        let rule = self.rules_mut(id.place).list[id.number].take()?;
        Some(self.element(id.place, &rule))
    }

    pub fn set_tail(&mut self, id: RuleId, tail: Vector) {
        if let Some(rule) = &mut self.rules_mut(id.place).list[id.number] {
            rule.tail = tail;
        }
    }

    /// `lead - tail`.
    pub fn element(&self, place: Place, rule: &Rule) -> Vector {
        let tail = self.opposite(&rule.tail);
        std::iter::once((ModuleTerm { place, word: rule.lead.clone() }, Scalar::ONE))
            .chain(tail)
            .collect()
    }

    pub fn remainder(&self, vector: &[(ModuleTerm, Scalar)], meter: &mut Meter) -> Outcome<Vector> {
        Division::of(vector, self, meter).finish(self, meter)
    }

    pub fn opposite(&self, vector: &[(ModuleTerm, Scalar)]) -> Vector {
        vector.iter().map(|(term, value)| (term.clone(), self.field.negate(value))).collect()
    }

    fn rules_mut(&mut self, place: Place) -> &mut Rules {
        let letters = self.order.ordering.letters().len();
        Arc::make_mut(match place {
            Place::RING => &mut self.relations,
            _ => self.places.entry(place).or_insert_with(|| Arc::new(Rules::empty(letters))),
        })
    }
}

/// A division under way. Its terms always add up to the dividend, modulo the rules.
#[derive(Default)]
pub struct Division {
    remainder: Vector,
    /// The terms still to be divided. All are smaller than those of the remainder.
    pending: OrderedSum<Ranked>,
}

impl Division {
    pub fn of(vector: &[(ModuleTerm, Scalar)], basis: &Basis, meter: &mut Meter) -> Self {
        let mut division = Self::default();
        division.add_multiple(vector, &Scalar::ONE, [&[], &[]], basis, meter);
        division
    }

    pub fn add_multiple(
        &mut self,
        vector: &[(ModuleTerm, Scalar)],
        factor: &Scalar,
        [left, right]: [&[Letter]; 2],
        basis: &Basis,
        meter: &mut Meter,
    ) {
        for (term, value) in vector {
            self.add(term.between(left, right), basis.field.multiply(factor, value), basis, meter);
        }
    }

    pub fn add(
        &mut self,
        mut term: ModuleTerm,
        mut value: Scalar,
        basis: &Basis,
        meter: &mut Meter,
    ) {
        for _ in 0..EAGER_STEPS {
            meter.count(8 + term.word.len());
            let Some((rule, [left, right])) = basis.relations.divisor(&term.word) else { break };
            let [(only, factor)] = rule.tail.as_slice() else { break };
            term.word = joined(left, &only.word, right);
            value = basis.field.multiply(&value, factor);
        }
        meter.count(48 + arithmetic_work(&value));
        self.pending.add(basis.order.rank(term), value, &basis.field);
    }

    /// Divides until the largest term is irreducible, and returns that. It may be asked again
    /// once there are more rules.
    pub fn leading_term(
        &mut self,
        basis: &Basis,
        meter: &mut Meter,
    ) -> Outcome<Option<ModuleTerm>> {
        let lead = self.next_irreducible(basis, &|_| true, meter)?;
        Ok(lead.map(|(term, value)| {
            self.pending.add(basis.order.rank(term.clone()), value, &basis.field);
            term
        }))
    }

    pub fn finish(&mut self, basis: &Basis, meter: &mut Meter) -> Outcome<Vector> {
        self.finish_by(basis, &|_| true, meter)
    }

    /// Finishes the division by the ring's relations and the rules that `is_allowed` accepts.
    pub fn finish_by(
        &mut self,
        basis: &Basis,
        is_allowed: &dyn Fn(&Rule) -> bool,
        meter: &mut Meter,
    ) -> Outcome<Vector> {
        while let Some(term) = self.next_irreducible(basis, is_allowed, meter)? {
            self.remainder.push(term);
        }
        Ok(std::mem::take(&mut self.remainder))
    }

    fn next_irreducible(
        &mut self,
        basis: &Basis,
        is_allowed: &dyn Fn(&Rule) -> bool,
        meter: &mut Meter,
    ) -> Outcome<Option<(ModuleTerm, Scalar)>> {
        loop {
            meter.pass()?;
            let Some((ranked, value)) = self.pending.pop_largest() else { return Ok(None) };
            let term = ranked.into_term();
            meter.count(16 + term.word.len());
            let by_module = || basis.places.get(&term.place)?.divisor(&term.word);
            if let Some((relation, [left, right])) = basis.relations.divisor(&term.word) {
                for (part, factor) in &relation.tail {
                    let part = ModuleTerm { place: term.place, ..part.between(left, right) };
                    self.add(part, basis.field.multiply(&value, factor), basis, meter);
                }
            } else if let Some((rule, sides)) = by_module().filter(|(rule, _)| is_allowed(rule)) {
                self.add_multiple(&rule.tail, &value, sides, basis, meter);
            } else {
                return Ok(Some((term, value)));
            }
        }
    }
}
