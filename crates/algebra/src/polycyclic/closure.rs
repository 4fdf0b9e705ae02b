//! The induced polycyclic sequence of a subgroup or a normal closure.
//!
//! Words in echelon form are such a sequence once their powers and commutators reduce to 1;
//! conjugates by inverses need no test, as the group is Noetherian.
//!
//! Source: Sims, "Computation with Finitely Presented Groups" (1994), section 9.5.

use std::collections::BTreeSet;

use super::collected::Collected;
use super::collector::Collector;
use super::sequence::{Entry, Sequence};
use super::table::Table;
use crate::work::budget::Outcome;

/// An exponent with more bits is taken as a sign of coefficient explosion.
const SWOLLEN_BITS: u64 = 256;

/// After coefficient explosion, the commutators inserted of each weight number at most this plus
/// the number of generators.
const COMMUTATORS_OF_A_WEIGHT: usize = 48;

/// An element that must lie in the subgroup. Numbers name entries of the sequence by their first
/// generators.
enum Task {
    Member(Entry),
    Power(usize),
    Commutator(usize, usize),
    /// The commutator with one of the normalizers.
    Conjugate(usize, usize),
}

/// The resumable computation of a [`Sequence`].
#[derive(Default)]
pub struct Closure {
    sequence: Sequence,
    tasks: Vec<Task>,
    /// The entries whose powers and commutators are still to be made tasks.
    changed: BTreeSet<usize>,
    normalizers: Vec<Collected>,
    generators: Vec<Collected>,
    /// The iterated commutators of the generators of the highest weight so far; empty once there
    /// are no more.
    frontier: Vec<Collected>,
    /// All words lie in `G_first`.
    first: usize,
    kernel: Vec<Collected>,
}

impl Closure {
    /// The least subgroup that has the generators and is normalized by the normalizers.
    pub fn new(generators: Vec<Collected>, normalizers: Vec<Collected>) -> Self {
        Self { normalizers, ..Self::of_graph(0, generators.into_iter().map(Entry::from).collect()) }
    }

    /// The subgroup with these generators.
    pub fn of_subgroup(generators: Vec<Collected>) -> Self {
        let closure = Self::new(generators.clone(), Vec::new());
        Self { frontier: generators.clone(), generators, ..closure }
    }

    /// A known subgroup, with one more generator.
    pub fn extending(sequence: Sequence, word: Collected) -> Self {
        Self { sequence, ..Self::new(vec![word], Vec::new()) }
    }

    /// The normal closure in `G_first`.
    pub fn normal(generators: Vec<Collected>, first: usize, table: &Table) -> Self {
        Self::new(generators, table.essential(first).map(Collected::generator).collect())
    }

    /// The subgroup of `G_first` that the words generate, each with its image under a homomorphism
    /// as its shadow.
    pub fn of_graph(first: usize, entries: Vec<Entry>) -> Self {
        Self { tasks: entries.into_iter().map(Task::Member).collect(), first, ..Self::default() }
    }

    /// The images of 1 other than 1 that were found. If there are any, the shadows define no
    /// homomorphism.
    pub fn kernel(&self) -> &[Collected] {
        &self.kernel
    }

    pub fn run(&mut self, collector: &Collector) -> Outcome<Sequence> {
        loop {
            while let Some(task) = self.tasks.last() {
                collector.tick(4)?;
                let entry = self.sequence.sift(self.element(task, collector)?, collector)?;
                if !self.frontier.is_empty() && entry.word.bits() > SWOLLEN_BITS {
                    while !self.frontier.is_empty() {
                        self.descend(collector)?;
                    }
                    continue;
                }
                let leftovers = self.insert(entry, collector)?;
                self.tasks.pop();
                self.tasks.extend(leftovers.into_iter().map(Task::Member));
            }
            let whole_from = self.whole_from(collector)?;
            match self.changed.first() {
                Some(&first) if whole_from > 0 => self.schedule(first, whole_from, collector)?,
                _ => break,
            }
        }
        for first in self.sequence.entries.keys().rev().copied().collect::<Vec<_>>() {
            self.sequence.tidy(first, collector)?;
        }
        Ok(self.sequence.clone())
    }

    /// Queues some iterated commutators of the next weight, ahead of the other tasks.
    ///
    /// Their exponents are small. Without them, the cofactors of the gcds in each layer of the
    /// series blow up the exponents in the next, which has no entry yet to reduce them by.
    fn descend(&mut self, collector: &Collector) -> Outcome<()> {
        let depth = |words: &[Collected]| words.iter().filter_map(|w| w.letters().next()).min();
        let (old, count) = (&self.frontier, self.generators.len());
        let width = COMMUTATORS_OF_A_WEIGHT + count;
        let mut next = Vec::new();
        for trial in 0..(old.len() * count).min(4 * width) {
            let (place, round) = (trial % old.len(), trial / old.len());
            let by = &self.generators[(place + round + 1) % count];
            next.extend(Some(collector.commutator(&old[place], by)?).filter(|w| !w.is_one()));
            if next.len() == width {
                break;
            }
        }
        if depth(&next) <= depth(old) {
            next.clear();
        }
        self.tasks.extend(next.iter().map(|word| Task::Member(word.clone().into())));
        self.frontier = next;
        Ok(())
    }

    /// The first `i` such that the entries show all of `G_i` to lie in the subgroup, or 0 if that
    /// is all of `G_first`.
    fn whole_from(&self, collector: &Collector) -> Outcome<usize> {
        collector.tick(self.sequence.entries.len() as u64)?;
        let is_whole = |generator: &usize| {
            self.sequence.entry(*generator).is_some_and(|entry| entry.word.starts_with(*generator))
        };
        let gap = collector.table.essential(self.first).rfind(|generator| !is_whole(generator));
        Ok(gap.map_or(0, |gap| gap + 1))
    }

    fn schedule(&mut self, first: usize, whole_from: usize, collector: &Collector) -> Outcome<()> {
        self.sequence.tidy(first, collector)?;
        self.changed.remove(&first);
        // A commutator lies beyond the earlier of its two words, but its shadow may be new.
        let has_shadow = !self.sequence.entries[&first].shadow.is_one();
        let end = if has_shadow || first + 1 < whole_from { usize::MAX } else { whole_from - 1 };
        let others = self.sequence.entries.range(..end).map(|(other, _)| *other);
        let matters = |other: usize| has_shadow || !collector.table.tails_commute(first, other);
        let settled = others
            .filter(|&other| other != first && matters(other) && !self.changed.contains(&other));
        self.tasks.extend(settled.map(|other| Task::Commutator(first, other)));
        self.tasks.extend((0..self.normalizers.len()).map(|by| Task::Conjugate(first, by)));
        self.tasks.push(Task::Power(first));
        Ok(())
    }

    fn element(&self, task: &Task, collector: &Collector) -> Outcome<Entry> {
        let entries = &self.sequence.entries;
        match task {
            Task::Member(entry) => Ok(entry.clone()),
            Task::Power(first) => {
                let Some(order) = collector.table.order(*first) else {
                    return Ok(Entry::default());
                };
                entries[first].power(&order.div_exact(entries[first].leading_exponent()), collector)
            }
            Task::Commutator(u, v) => Ok(Entry {
                word: collector.commutator(&entries[u].word, &entries[v].word)?,
                shadow: collector.commutator(&entries[u].shadow, &entries[v].shadow)?,
            }),
            Task::Conjugate(first, by) => {
                Ok(collector.commutator(&entries[first].word, &self.normalizers[*by])?.into())
            }
        }
    }

    /// Takes in a sifted element, and gives what remains of it and of the entry that it replaces.
    fn insert(&mut self, entry: Entry, collector: &Collector) -> Outcome<Vec<Entry>> {
        let Some((first, exponent)) = entry.word.lead().cloned() else {
            self.kernel.extend((!entry.shadow.is_one()).then_some(entry.shadow));
            return Ok(Vec::new());
        };
        let entry = self.sequence.reduce(entry, first + 1, collector)?;
        let old = self.sequence.entry(first).cloned().unwrap_or_default();
        let modulus = self.sequence.modulus(first, collector.table).unwrap_or_default();
        let (gcd, own_share, old_share) = exponent.extended_gcd(&modulus);
        let new = entry.power(&own_share, collector)?.times_power(&old, &old_share, collector)?;
        let new = self.sequence.reduce(new, first + 1, collector)?;
        let mut leftovers = Vec::new();
        for former in [entry, old] {
            let quotient = former.leading_exponent().div_exact(&gcd);
            leftovers.push(former.times_power(&new, &-quotient, collector)?);
        }
        self.sequence.entries.insert(first, new);
        self.changed.insert(first);
        Ok(leftovers)
    }
}
