//! Turns an equation into a rule.

use super::batch::{Simplified, Simplifier};
use super::pool::{Equations, Pool};
use super::units::{End, Units};
use crate::rewriting::System;
use crate::word::{Letter, Ordering, Reducer, Word};
use crate::work::budget::{Budget, Outcome};
use crate::work::limits;

/// The rules, and the equations that are to become rules.
#[derive(Debug)]
pub struct Knowledge {
    pub system: System,
    pub units: Units,
    /// Defining relations and what reduction has made of them. They become rules at any size.
    pub defining: Pool,
    /// Consequences. They become rules once they are no larger than the threshold.
    pub derived: Pool,
    /// Consequences that newer rules may reduce, and that wait for that.
    pub unreduced: Equations,
    pub threshold: usize,
    /// The least size of an equation that was dropped as too long, if any was. The system is not
    /// proved complete until those are derived again.
    pub forgotten: Option<usize>,
    /// No reduction is given up below this length.
    pub least_cap: usize,
    /// How many rules there have ever been.
    pub insertions: usize,
    /// By rule: whether it came from `defining`.
    is_defining: Vec<bool>,
    reducers: [Reducer; 2],
    sides: [Word; 2],
    moved: Word,
}

impl Knowledge {
    pub fn new(ordering: Ordering) -> Self {
        Self {
            units: Units::new(&ordering),
            system: System::empty(ordering),
            defining: Pool::default(),
            derived: Pool::default(),
            unreduced: Equations::default(),
            threshold: 0,
            forgotten: None,
            least_cap: 64,
            insertions: 0,
            is_defining: Vec::new(),
            reducers: Default::default(),
            sides: Default::default(),
            moved: Word::new(),
        }
    }

    /// The length at which a reduction of words of this size is given up. Under the wreath
    /// orderings words can grow without measure, by rules that would soon be replaced.
    pub fn length_cap(&self, size: usize) -> usize {
        (4 * self.threshold.max(size)).max(self.least_cap).min(limits::WORD_LENGTH)
    }

    pub fn simplifier(&self, size: usize) -> Simplifier<'_> {
        Simplifier { system: &self.system, units: &self.units, longest: self.length_cap(size) }
    }

    pub fn note_forgotten(&mut self, size: usize) {
        self.forgotten = Some(self.forgotten.map_or(size, |smallest| smallest.min(size)));
    }

    pub fn compact(&mut self) {
        self.is_defining = self.system.numbers().map(|rule| self.is_defining[rule]).collect();
        self.system.compact();
    }

    /// Reduces the smallest equation that may become a rule, adds it unless it is trivial or too
    /// large, and returns its size.
    pub fn admit_next(&mut self, budget: &Budget) -> Outcome<Option<usize>> {
        let mut sides = std::mem::take(&mut self.sides);
        let largest = self.threshold.min(self.defining.smallest_size().unwrap_or(usize::MAX));
        let is_defining = !self.derived.pop_into(largest, &mut sides);
        if is_defining && !self.defining.pop_into(usize::MAX, &mut sides) {
            self.sides = sides;
            return Ok(None);
        }
        let size = sides[0].len() + sides[1].len();
        let admitted = self.admit(&mut sides, is_defining, budget);
        if admitted.is_err() {
            self.pool(is_defining).push(&sides[0], &sides[1]);
        }
        self.sides = sides;
        admitted.map(|()| Some(size))
    }

    /// Makes a rule of an equation. After a stop, `sides` holds an equation that implies the one
    /// given, so the caller can put it back.
    fn admit(&mut self, sides: &mut [Word; 2], is_defining: bool, budget: &Budget) -> Outcome<()> {
        if !self.simplify(sides, budget)? {
            return Ok(());
        }
        if !is_defining && sides[0].len() + sides[1].len() > self.threshold {
            self.derived.push(&sides[0], &sides[1]);
            return Ok(());
        }
        let mut rule = sides.clone();
        loop {
            let mut balanced = rule.clone();
            let [left, right] = &mut balanced;
            if !self.units.balance(self.system.ordering(), left, right)
                || !self.simplify(&mut balanced, budget)?
            {
                break;
            }
            rule = balanced;
        }
        self.insert(&rule[0], &rule[1], is_defining, budget)?;
        if rule != *sides {
            // The equation follows from the rule by cancellation, but its sides need not yet have
            // one normal form.
            self.pool(is_defining).push(&sides[0], &sides[1]);
        }
        Ok(())
    }

    /// Makes `sides` two different normal words, the larger first, if that can be done.
    fn simplify(&mut self, sides: &mut [Word; 2], budget: &Budget) -> Outcome<bool> {
        let longest = self.length_cap(sides[0].len() + sides[1].len());
        let simplifier = Simplifier { system: &self.system, units: &self.units, longest };
        let factored = [[&sides[0][..], &[]], [&sides[1][..], &[]]];
        match simplifier.simplify(&mut self.reducers, &factored, &mut budget.ticker())? {
            Simplified::Trivial => Ok(false),
            Simplified::TooLong => {
                self.note_forgotten(longest);
                Ok(false)
            }
            Simplified::Open(u, v) => {
                let larger = usize::from(self.system.ordering().compare(u, v).is_lt());
                u.clone_into(&mut sides[larger]);
                v.clone_into(&mut sides[1 - larger]);
                Ok(true)
            }
        }
    }

    fn insert(
        &mut self,
        left: &[Letter],
        right: &[Letter],
        is_defining: bool,
        budget: &Budget,
    ) -> Outcome<()> {
        for rule in self.system.insert(left, right, budget)? {
            let (left, right) = self.system.sides(rule);
            if self.is_defining[rule] {
                self.defining.push(left, right);
            } else {
                self.unreduced.push(left, right);
            }
        }
        self.is_defining.push(is_defining);
        self.insertions += 1;
        self.units.learn(left, right);
        // These are the overlaps with the cancellation rules, which nearly always give more.
        for end in [End::First, End::Last] {
            if let Some(rest) = self.units.move_across(end, 1, left, right, &mut self.moved) {
                self.derived.push(rest, &self.moved);
            }
        }
        Ok(())
    }

    fn pool(&mut self, is_defining: bool) -> &mut Pool {
        if is_defining { &mut self.defining } else { &mut self.derived }
    }
}
