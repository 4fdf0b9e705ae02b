//! Coset enumeration as a method in a race.
//!
//! A group is enumerated over a cyclic subgroup of some order `n`, which takes about an `n`-th of
//! the work. Its size is `n` times the index. With a relator `w^n`, the subgroup of `w` comes first,
//! and `w` mostly shows its order on the cosets. Otherwise the enumeration has to find the order.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::faithful::Faithful;
use super::ordering_attempt::OrderingAttempt;
use super::relations::Relations;
use crate::fglm::Action;
use crate::presentation::Kind;
use crate::rewriting::{CosetEnumeration, CosetTable};
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::Turn;
use crate::work::resume::started;
use crate::work::tuning::cosets::{BYTES_A_SECOND, FIRST_CAPACITY, THRIFTY_GROWTH};

/// An enumeration whose table grows only with the time spent, and never past its part of the
/// memory, so that a hopeless one leaves room for the other methods.
pub struct Throttled {
    enumeration: CosetEnumeration,
    capacity: usize,
}

impl Throttled {
    pub fn new(enumeration: CosetEnumeration) -> Self {
        Self { enumeration, capacity: FIRST_CAPACITY }
    }

    /// Whether the table so far shows that a word lies in the subgroup.
    pub fn is_inside(&self, word: &[Letter]) -> bool {
        self.enumeration.trace(word).is_some_and(|end| Some(end) == self.enumeration.trace(&[]))
    }

    pub fn take_turn(&mut self, budget: &Budget) -> Outcome<Turn<Arc<CosetTable>>> {
        let limit = budget.free_memory().saturating_add(self.enumeration.bytes()) / 3 * 2;
        self.enumeration.set_capacity(self.capacity.min(limit));
        match self.enumeration.run(budget) {
            Err(Stop::Memory) if self.capacity < limit => {
                let rest = Duration::from_secs_f64(self.capacity as f64 / BYTES_A_SECOND);
                self.capacity = self.capacity.saturating_mul(2);
                Ok(Turn::Rest(if self.enumeration.is_wasteful() {
                    rest
                } else {
                    rest / THRIFTY_GROWTH
                }))
            }
            result => result.map(Turn::Won),
        }
    }
}

/// Runs a turn of an enumeration. While the completion is promising, the enumeration's share of the
/// time is divided by `parts`.
pub fn giving_way<T>(
    completion: &OrderingAttempt,
    parts: u32,
    turn: impl FnOnce() -> Outcome<Turn<T>>,
) -> Outcome<Turn<T>> {
    let (start, outcome) = (Instant::now(), turn());
    let factor = if completion.is_promising() { parts } else { 1 };
    match outcome {
        Err(Stop::Time) => Ok(Turn::Rest(start.elapsed() * (factor - 1))),
        Ok(Turn::Rest(time)) => Ok(Turn::Rest(time * factor)),
        outcome => outcome,
    }
}

/// The search for a faithful action.
#[derive(Default)]
pub struct Cosets {
    /// The subgroups yet to try, the next one last: a generator, and an exponent that makes it 1
    /// if one is known.
    subgroups: Vec<(Word, Option<i64>)>,
    current: Option<Throttled>,
    /// Once its table has been dropped for the sake of completion, it waits for this many free
    /// bytes.
    awaited_memory: usize,
}

impl Cosets {
    pub fn take_turn(&mut self, relations: &Relations, budget: &Budget) -> Outcome<Turn<Faithful>> {
        if budget.free_memory() < self.awaited_memory {
            return Err(Stop::Memory);
        }
        self.awaited_memory = 0;
        if self.subgroups.is_empty() {
            self.subgroups = cyclic_subgroups(relations);
        }
        while let Some((generator, exponent)) = self.subgroups.last() {
            let presentation = relations.presentation();
            let start = || match exponent {
                None => CosetEnumeration::with_order(presentation, generator),
                Some(_) if generator.is_empty() => CosetEnumeration::new(presentation, &[]),
                Some(_) => CosetEnumeration::new(presentation, std::slice::from_ref(generator)),
            };
            let current = started(&mut self.current, || start().map(Throttled::new))?;
            let table = match current.take_turn(budget)? {
                Turn::Won(table) => table,
                other => return Ok(other.answered(|_| Turn::Idle)),
            };
            if let Some(multiple) = exponent.or(table.order()) {
                let action = Action::on_cosets(&table, relations.ordering(), budget)?;
                if let Some(faithful) = Faithful::new(action, table, generator, multiple) {
                    return Ok(Turn::Won(faithful));
                }
            }
            self.current = None;
            self.subgroups.pop();
        }
        Ok(Turn::Idle)
    }

    /// Frees the table, and tells whether there was one.
    pub fn give_way(&mut self, budget: &Budget) -> bool {
        let had_table = self.current.take().is_some();
        if had_table {
            self.awaited_memory = budget.free_memory().saturating_mul(2);
        }
        had_table
    }
}

/// The trivial subgroup is the last resort, should the exponents overflow.
fn cyclic_subgroups(relations: &Relations) -> Vec<(Word, Option<i64>)> {
    let (mut subgroups, roots) = (vec![(Word::new(), Some(1))], relations.roots());
    if relations.kind() != Kind::Group {
        return subgroups;
    }
    let mut uses = vec![0usize; relations.generators()];
    for run in relations.sides().flat_map(|(u, v)| u.runs().chain(v.runs())) {
        uses[run.generator] = uses[run.generator].saturating_add(run.length());
    }
    for (root, _) in roots.iter().filter(|(root, _)| root.len() == 1) {
        uses[relations.ordering().letters()[usize::from(root[0])].generator] = 0;
    }
    // The more often a generator occurs, the more of the table it folds up.
    let commonest = (0..uses.len()).rev().max_by_key(|&own| uses[own]).filter(|&own| uses[own] > 0);
    let letter = commonest.and_then(|generator| relations.ordering().letter(generator, false));
    match (roots.into_iter().next(), letter) {
        (None | Some((_, 2)), Some(letter)) => subgroups.push((vec![letter], None)),
        (Some((root, exponent)), _) => {
            subgroups.extend([(root.clone(), None), (root, Some(exponent as i64))])
        }
        (None, None) => {}
    }
    subgroups
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::Size;
    use crate::testing::Notation;

    fn faithful(notation: &Notation, relations: &str) -> Faithful {
        let relations = Relations::new(notation.presentation(relations).into()).unwrap();
        match Cosets::default().take_turn(&relations, &Budget::default()) {
            Ok(Turn::Won(faithful)) => faithful,
            _ => panic!("the enumeration has not ended"),
        }
    }

    #[test]
    fn exponents_tell_apart_what_the_cosets_do_not() {
        let (notation, budget) = (Notation::new(Kind::Group, "a, b"), &Budget::default());
        // The subgroup of `a` is normal in each. In the second, `a` has a smaller order than stated.
        for relations in ["a b a = b, a^3 = b^2", "a^12, a b a = b, a^3 = b^2"] {
            let dicyclic = faithful(&notation, relations);
            assert_eq!(dicyclic.size(false), 12.into());
            let action = dicyclic.action(budget).unwrap();
            for (u, v, are_equal) in [
                ("a^6", "1", true),
                ("a^3", "1", false),
                ("b a^600000000000000000000001", "a^-1 b", true),
                ("b^-4000000000000000000002 a", "a^4", true),
                ("b a", "a b", false),
            ] {
                let [u, v] = [u, v].map(|word| notation.word(word));
                assert_eq!(dicyclic.equal(&u, &v, budget), Ok(are_equal));
                let images = [u, v].map(|word| action.images_of_base(&word, budget));
                assert_eq!(images[0] == images[1], are_equal);
            }
        }
    }

    #[test]
    fn a_cyclic_subgroup_of_finite_index_may_be_infinite() {
        let notation = Notation::new(Kind::Group, "a, b");
        let dihedral = faithful(&notation, "b^2, a b a = b");
        assert_eq!((dihedral.size(false), dihedral.has_action()), (Size::Infinite, false));
        let equal = |u, v| dihedral.equal(&notation.word(u), &notation.word(v), &Budget::default());
        assert_eq!([equal("b a^70 b", "a^-70"), equal("a^70", "1")], [Ok(true), Ok(false)]);
    }
}
