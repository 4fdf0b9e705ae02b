//! Word rules with their automaton. Every rule decreases in the ordering, and no left side occurs
//! in another.

use std::ops::Deref;

use crate::element::Monomial;
use crate::sort::CompactSort;
use crate::word::{Automaton, Letter, Ordering, Reducer, Word};
use crate::work::budget::{Budget, Outcome, Ticker};
use crate::work::limits;

/// A left side past this length may be quicker to add by building the automaton anew.
const LONG_LEFT_SIDE: usize = 2048;

/// Rules that hold in a monoid. Words with one normal form are equal; others may be equal too.
#[derive(Clone, Debug)]
pub struct System {
    ordering: Ordering,
    automaton: Automaton,
    /// The rules, numbered as in the automaton. Those that a newer rule made redundant stay until
    /// the next compaction.
    rules: Vec<Sides>,
    text: Word,
    held: usize,
}

/// The reduced convergent system of a monoid. Equal words have one normal form.
#[derive(Clone, Debug)]
pub struct ConvergentSystem(pub(super) System);

/// The left side starts at `start` in the text, and the right side follows it.
#[derive(Clone, Copy, Debug)]
struct Sides {
    start: usize,
    left: u32,
    right: u32,
}

impl System {
    pub(super) fn empty(ordering: Ordering) -> Self {
        let automaton = Automaton::empty(ordering.letters().len());
        Self { ordering, automaton, rules: Vec::new(), text: Word::new(), held: 0 }
    }

    pub fn ordering(&self) -> &Ordering {
        &self.ordering
    }

    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The number of rules.
    pub fn len(&self) -> usize {
        self.held
    }

    /// The rules, oldest first.
    pub fn rules(&self) -> impl Iterator<Item = (&[Letter], &[Letter])> {
        self.numbers().map(|rule| self.sides(rule))
    }

    /// The rules, smallest left side first.
    pub fn sorted(&self) -> Vec<(&[Letter], &[Letter])> {
        let mut rules: Vec<_> = self.rules().collect();
        rules.compact_sort_by(|a, b| self.ordering.compare(a.0, b.0));
        rules
    }

    pub fn reduce(&self, word: &[Letter], budget: &Budget) -> Outcome<Word> {
        let mut reducer = Reducer::default();
        let reduced =
            self.reduce_with(&mut reducer, &[word], limits::WORD_LENGTH, &mut budget.ticker())?;
        reduced.map(<[Letter]>::to_vec).ok_or_else(Monomial::too_long)
    }

    /// As [`Reducer::reduce`].
    #[inline]
    pub(super) fn reduce_with<'a>(
        &self,
        reducer: &'a mut Reducer,
        factors: &[&[Letter]],
        longest: usize,
        ticker: &mut Ticker,
    ) -> Outcome<Option<&'a [Letter]>> {
        let rule = |rule| {
            let (left, right) = self.sides(rule);
            (left.len(), right)
        };
        reducer.reduce(&self.automaton, rule, factors, longest, ticker)
    }

    /// The length of the longest left side.
    pub(super) fn longest(&self) -> usize {
        self.numbers().map(|rule| self.rules[rule].left as usize).max().unwrap_or(0)
    }

    /// The numbers of the rules that are not redundant.
    pub(super) fn numbers(&self) -> impl Iterator<Item = usize> {
        (0..self.rules.len()).filter(|&rule| self.automaton.holds(rule))
    }

    /// The number that the next rule gets.
    pub(super) fn next_number(&self) -> usize {
        self.rules.len()
    }

    #[inline]
    pub(super) fn sides(&self, rule: usize) -> (&[Letter], &[Letter]) {
        let Sides { start, left, right } = self.rules[rule];
        self.text[start..][..left as usize + right as usize].split_at(left as usize)
    }

    /// Adds a rule whose left side is normal. Returns the rules that this displaces, whose sides
    /// can be read until the next compaction.
    pub(super) fn insert(
        &mut self,
        left: &[Letter],
        right: &[Letter],
        budget: &Budget,
    ) -> Outcome<Vec<usize>> {
        let displaced = if left.len() > LONG_LEFT_SIDE.max(self.text.len() / 16) {
            self.rebuild_with(left, budget)?
        } else {
            self.automaton.insert(left, budget)?
        };
        self.rules.push(Sides::append(&mut self.text, left, right));
        self.held = self.held + 1 - displaced.len();
        Ok(displaced)
    }

    /// Inserting a power into an automaton that has one like it can take quadratic time. Building
    /// anew is linear, and holds no rule that was displaced before.
    fn rebuild_with(&mut self, left: &[Letter], budget: &Budget) -> Outcome<Vec<usize>> {
        let old = (0..self.rules.len()).map(|rule| self.sides(rule).0);
        let patterns: Vec<_> = old.chain([left]).collect();
        let automaton = Automaton::new(self.ordering.letters().len(), &patterns, budget)?;
        let displaced = self.numbers().filter(|&rule| !automaton.holds(rule)).collect();
        self.automaton = automaton;
        Ok(displaced)
    }

    pub(super) fn set_right_side(&mut self, rule: usize, right: &[Letter]) {
        let sides = &mut self.rules[rule];
        let middle = sides.start + sides.left as usize;
        if right.len() <= sides.right as usize {
            self.text[middle..][..right.len()].copy_from_slice(right);
        } else {
            let start = std::mem::replace(&mut sides.start, self.text.len());
            self.text.extend_from_within(start..middle);
            self.text.extend_from_slice(right);
        }
        sides.right = right.len() as u32;
    }

    /// Drops the redundant rules, and renumbers the others in the same order.
    pub(super) fn compact(&mut self) {
        let mut text = Word::new();
        let sides = self.numbers().map(|rule| self.sides(rule));
        self.rules = sides.map(|(left, right)| Sides::append(&mut text, left, right)).collect();
        self.text = text;
        self.automaton = self.automaton.compacted();
    }
}

impl ConvergentSystem {
    /// For a caller that knows the reduced convergent system, and goes on to add all its rules.
    pub fn without_rules(ordering: Ordering) -> Self {
        Self(System::empty(ordering))
    }

    pub fn add(&mut self, left: &[Letter], right: &[Letter], budget: &Budget) -> Outcome<()> {
        self.0.insert(left, right, budget).map(drop)
    }
}

impl Deref for ConvergentSystem {
    type Target = System;

    fn deref(&self) -> &System {
        &self.0
    }
}

impl Sides {
    /// No word is longer than [`limits::WORD_LENGTH`], so the lengths fit.
    fn append(text: &mut Word, left: &[Letter], right: &[Letter]) -> Self {
        let sides = Self { start: text.len(), left: left.len() as u32, right: right.len() as u32 };
        text.extend_from_slice(left);
        text.extend_from_slice(right);
        sides
    }
}
