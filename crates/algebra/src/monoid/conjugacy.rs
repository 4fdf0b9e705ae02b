//! The search for a `w` with `u w = w v`.
//!
//! In a group the conjugates of `u` and of `v` are listed in turn until they meet. A class that
//! closes first proves that there is no conjugator. In a monoid the elements `w` are tried in turn.
//! Letters are always taken as declared, so the result does not depend on the ordering.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::sync::Arc;

use super::free_words;
use crate::element::Monomial;
use crate::fglm::{Arithmetic, Slot, ValueSet, make_room};
use crate::presentation::Kind;
use crate::structure::Monoid;
use crate::word::{Letter, Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Progress, Stop};
use crate::work::method::Method;

/// So many values are visited breadth first, which gives short conjugators. After them the
/// lightest come first, which reaches far ones.
const BREADTH_FIRST: usize = 1 << 12;

/// Passes on a conjugator once the monoid has confirmed it.
pub fn verified(
    monoid: &dyn Monoid,
    [u, v]: [&Monomial; 2],
    found: Option<Monomial>,
    budget: &Budget,
) -> Outcome<Option<Monomial>> {
    let reason = budget.reason();
    if let Some(w) = &found
        && !monoid.equal(&u.times(w), &w.times(v), budget)?
    {
        return Err(Stop::undecided("the conjugator that was found failed its check"));
    }
    // The answer is owed to the method that found it, and not to the check.
    Ok(budget.proved(reason.unwrap_or(Method::ConjugatorSearch.into()), found))
}

pub struct ConjugatorSearch<A: Arithmetic> {
    arithmetic: Arc<A>,
    kind: Kind,
    alphabet: Ordering,
    letters: Vec<A::Value>,
    ends: [A::Value; 2],
    /// In a group, the conjugates of `u` and of `v`. Elsewhere the first lists the candidates `w`.
    trees: [Tree<A::Value>; 2],
}

/// Values, each reached from an earlier one by a letter.
struct Tree<V> {
    values: ValueSet<V>,
    origins: Vec<(u32, Letter)>,
    /// The weights and numbers of the values whose neighbours are yet to be found.
    open: BinaryHeap<Reverse<(usize, u32)>>,
    /// The value whose neighbours are being found, and the next letter to apply to it.
    current: Option<(u32, Letter)>,
}

impl<A: Arithmetic> ConjugatorSearch<A> {
    pub fn new(
        arithmetic: Arc<A>,
        kind: Kind,
        generators: usize,
        [u, v]: [&Monomial; 2],
        budget: &Budget,
    ) -> Outcome<Self> {
        let alphabet =
            Ordering::as_declared(OrderingKind::Shortlex, generators, kind == Kind::Group);
        let letters = arithmetic.letters(&alphabet, budget)?;
        let ends = [arithmetic.evaluate(u, budget)?, arithmetic.evaluate(v, budget)?];
        let root = |end: &A::Value| match kind {
            Kind::Group => Tree::new(end.clone(), false, budget),
            _ => Tree::new(arithmetic.one(), kind == Kind::Semigroup, budget),
        };
        let trees = [root(&ends[0])?, root(&ends[1])?];
        Ok(Self { arithmetic, kind, alphabet, letters, ends, trees })
    }

    pub fn visited(&self) -> usize {
        self.trees[0].origins.len() + self.trees[1].origins.len()
    }

    pub fn run(&mut self, budget: &Budget) -> Outcome<Option<Monomial>> {
        loop {
            if let Some(answer) = self.step(budget)? {
                return Ok(answer);
            }
        }
    }

    /// Follows one more letter. The answer, once there is one, is a conjugator or `None`.
    pub fn step(&mut self, budget: &Budget) -> Outcome<Option<Option<Monomial>>> {
        if self.kind != Kind::Semigroup && self.ends[0] == self.ends[1] {
            return Ok(Some(Some(Monomial::one())));
        }

        budget.check()?;
        budget.report(Progress::Search { visited: self.visited() });
        let is_second_smaller = self.trees[1].origins.len() < self.trees[0].origins.len();
        let side = usize::from(self.kind == Kind::Group && is_second_smaller);
        let Some((from, letter)) = self.trees[side].next_edge(self.letters.len()) else {
            return Ok(Some(None));
        };
        let value =
            self.follow(&self.trees[side].values.values()[from as usize], letter, budget)?;
        let path = || self.trees[side].path(from, Some(letter), &self.alphabet);
        if self.kind != Kind::Group {
            if self.trees[0].values.find(&value).is_none() && self.intertwines(&value, budget)? {
                return Ok(Some(Some(path())));
            }
        } else if let Some(met) = self.trees[1 - side].values.find(&value) {
            let w = path().times(&self.trees[1 - side].path(met, None, &self.alphabet).inverse());
            return Ok(Some(Some(free_words::cancelled(&if side == 0 { w } else { w.inverse() }))));
        }
        let is_far = self.trees[side].origins.len() >= BREADTH_FIRST;
        let weight = if is_far { self.arithmetic.weight(&value) } else { 0 };
        self.trees[side].add(value, weight, (from, letter), budget)?;
        Ok(None)
    }

    fn follow(&self, value: &A::Value, letter: Letter, budget: &Budget) -> Outcome<A::Value> {
        let product =
            self.arithmetic.multiply(value, &self.letters[usize::from(letter)], budget)?;
        match self.alphabet.inverse(letter) {
            Some(inverse) => {
                self.arithmetic.multiply(&self.letters[usize::from(inverse)], &product, budget)
            }
            None => Ok(product),
        }
    }

    fn intertwines(&self, w: &A::Value, budget: &Budget) -> Outcome<bool> {
        let [u, v] = &self.ends;
        Ok(self.arithmetic.multiply(u, w, budget)? == self.arithmetic.multiply(w, v, budget)?)
    }
}

impl<V: Eq + Hash> Tree<V> {
    fn new(root: V, is_hidden: bool, budget: &Budget) -> Outcome<Self> {
        let values = ValueSet::starting_with(root, is_hidden, budget)?;
        Ok(Self { values, origins: vec![(0, 0)], open: BinaryHeap::new(), current: Some((0, 0)) })
    }

    /// The next value and letter to try. They stay the same until [`Self::add`] records the result,
    /// so a stop loses nothing.
    fn next_edge(&mut self, letters: usize) -> Option<(u32, Letter)> {
        if self.current.is_none_or(|(_, letter)| usize::from(letter) == letters) {
            self.current = self.open.pop().map(|Reverse((_, number))| (number, 0));
        }
        self.current
    }

    fn add(
        &mut self,
        value: V,
        weight: usize,
        edge: (u32, Letter),
        budget: &Budget,
    ) -> Outcome<()> {
        make_room(&mut self.origins, 1, budget)?;
        if let Slot::New(number) = self.values.insert(value, budget)? {
            self.origins.push(edge);
            self.open.push(Reverse((weight, number)));
        }
        self.current = Some((edge.0, edge.1 + 1));
        Ok(())
    }

    fn path(&self, mut number: u32, last: Option<Letter>, alphabet: &Ordering) -> Monomial {
        let mut letters = Vec::from_iter(last);
        while number != 0 {
            let (origin, letter) = self.origins[number as usize];
            letters.push(letter);
            number = origin;
        }
        letters.reverse();
        alphabet.decode(&letters)
    }
}
