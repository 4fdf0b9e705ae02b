//! The step from one class to the next.
//!
//! Each relation that defines no generator gets a tail: a new central generator. Consistency and
//! the relators of the group give linear relations among the tails, and those that survive are the
//! generators of the next weight.

use rustc_hash::FxHashSet;

use super::collector::{Collector, Level, Pair, Table, Word, add, sparse};
use super::{Definition, Generator, Quotient};
use crate::element::Monomial;
use crate::linear::lattice::{IntegerVector, Lattice};
use crate::scalar::Integer;
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};

pub(super) struct Extension {
    /// The relations with their tails, which follow the generators.
    table: Table,
    images: Vec<Word>,
    /// The last columns are the tails that may survive, with these definitions.
    candidates: Vec<Definition>,
    /// Each tail in terms of the columns. The tail of a commutator with a generator of weight 1, of
    /// a power or of an image is a column, and the others follow from them.
    values: Vec<Option<Word>>,
    columns: usize,
    /// The last is next.
    checks: Vec<Check>,
    lattice: Lattice,
}

/// A word with two collections, by its generators.
#[derive(Clone, Copy)]
enum Check {
    /// `c b a`, where `[b, a]` defines a generator. It gives the tail of `c` and that generator.
    Tail([usize; 3], usize),
    Triple([usize; 3]),
    /// `b^m a`, and `b a^m`.
    LaterPower([usize; 2]),
    EarlierPower([usize; 2]),
    /// `a^(m + 1)`.
    OwnPower(usize),
    Relator(usize),
}

impl Extension {
    pub fn new(old: &Quotient, relators: usize, budget: &Budget) -> Outcome<Self> {
        let (class, count) = (old.class + 1, old.generators.len());
        let weight = |a: usize| old.generators[a].weight;
        let past = |most: usize| old.generators.partition_point(|a| a.weight <= most);
        let end = |a: usize| past(class - weight(a)).max(a + 1);
        let pairs: usize = (0..count).map(|a| end(a) - a - 1).sum();
        budget.reserve(pairs.saturating_mul(256))?;
        let defined: FxHashSet<_> = old.definitions().into_iter().collect();
        let (mut tails, mut candidates) = (Vec::new(), Vec::new());
        let (mut plain, mut surviving, mut derived) = (Vec::new(), Vec::new(), Vec::new());
        let mut with_tail = |mut word: Word, origin: Option<Definition>| {
            if origin.is_some_and(|origin| defined.contains(&origin)) {
                return word;
            }
            match origin {
                Some(Definition::Commutator(b, a)) if weight(a) > 1 => {
                    derived.push((b, a, tails.len()))
                }
                Some(Definition::Commutator(b, _)) if weight(b) < old.class => {
                    plain.push(tails.len())
                }
                Some(origin) if class == 1 || matches!(origin, Definition::Commutator(..)) => {
                    candidates.push(origin);
                    surviving.push(tails.len());
                }
                _ => plain.push(tails.len()),
            }
            word.push((count + tails.len(), Integer::ONE));
            tails.push(None);
            word
        };
        let mut images = Vec::new();
        for (letter, image) in old.images.iter().enumerate() {
            images.push(with_tail(image.clone(), Some(Definition::Letter(letter))));
        }
        let mut levels = Vec::new();
        for (a, generator) in old.generators.iter().enumerate() {
            budget.check()?;
            let power = generator.power.clone().map(|(order, word)| (order, with_tail(word, None)));
            let pair = |b: usize| {
                let word = generator.commutators.get(b - a - 1).cloned().unwrap_or_default();
                Pair::new(with_tail(word, Some(Definition::Commutator(b, a))))
            };
            let pairs = (a + 1..end(a)).map(pair).collect();
            let linear_from = past((class - weight(a)) / 2).max(a + 1);
            levels.push(Level { weight: weight(a), power, pairs, linear_from });
        }
        let columns = plain.len() + surviving.len();
        for (column, tail) in plain.into_iter().chain(surviving).enumerate() {
            tails[tail] = Some(vec![(column, Integer::ONE)]);
        }
        let table = Table { class, levels, width: count + tails.len() };
        let mut checks: Vec<_> = (0..relators).map(Check::Relator).collect();
        checks.extend(overlaps(&table, budget)?);
        // A tail needs those of greater total weight, and of equal weight with a lighter generator.
        derived.compact_sort_by_key(|&(b, a, _)| (weight(a) + weight(b), weight(b)));
        for (c, generator, tail) in derived {
            if let Definition::Commutator(b, a) = old.generators[generator].definition {
                checks.push(Check::Tail([c, b, a], tail));
            }
        }
        let lattice = Lattice::new(columns);
        Ok(Self { table, images, candidates, values: tails, columns, checks, lattice })
    }

    /// The quotient of the next class. After a stop it goes on with the check that it was at.
    pub fn run(
        &mut self,
        old: &Quotient,
        relators: &[Monomial],
        budget: &Budget,
    ) -> Outcome<Quotient> {
        let (count, collector) = (old.generators.len(), &mut Collector::new(&self.table, budget));
        while let Some(&check) = self.checks.last() {
            budget.check()?;
            let [mut left, mut right] = self.collections(check, relators, collector)?;
            collector.normalize(&mut left)?;
            collector.normalize(&mut right)?;
            assert!(left[..count] == right[..count], "the quotient so far is consistent");
            let (mut sum, mut own) = (vec![Integer::ZERO; self.columns], Integer::ZERO);
            for (tail, (left, right)) in left[count..].iter().zip(&right[count..]).enumerate() {
                match (&self.values[tail], check) {
                    _ if left == right => {}
                    (Some(value), _) => add(&mut sum, value, &(left - right)),
                    (None, Check::Tail(_, wanted)) if wanted == tail => own = right - left,
                    (None, _) => unreachable!("a tail is derived before it is needed"),
                }
            }
            if let Check::Tail(_, tail) = check {
                assert!(own.is_one(), "the relation is applied once");
                self.values[tail] = Some(sparse(sum));
            } else {
                self.lattice.insert(integer_vector(&sparse(sum)), budget)?;
            }
            self.checks.pop();
        }
        self.quotient(old, budget)
    }

    fn collections(
        &self,
        check: Check,
        relators: &[Monomial],
        collector: &mut Collector,
    ) -> Outcome<[Vec<Integer>; 2]> {
        const ONE: Integer = Integer::ONE;
        let table = &self.table;
        let power = |a: usize| table.levels[a].power.clone().unwrap_or_default();
        // Each side is a collected word, times syllables.
        let sides: [(Word, Word); 2] = match check {
            Check::Tail([c, b, a], _) | Check::Triple([c, b, a]) => {
                let swapped = |b: usize, a: usize| {
                    [&[(a, ONE), (b, ONE)], &table.pair(b, a).commutator()[..]].concat()
                };
                [(swapped(c, b), vec![(a, ONE)]), (vec![(c, ONE)], swapped(b, a))]
            }
            Check::LaterPower([b, a]) => {
                let (order, word) = power(b);
                [(vec![(b, order)], vec![(a, ONE)]), (word, vec![(a, ONE)])]
            }
            Check::EarlierPower([b, a]) => {
                let (order, word) = power(a);
                [(vec![(b, ONE)], vec![(a, order)]), (vec![(b, ONE)], word)]
            }
            Check::OwnPower(a) => [(power(a).1, vec![(a, ONE)]), (vec![(a, ONE)], power(a).1)],
            Check::Relator(place) => {
                let mut value = collector.vector(&[]);
                for run in relators[place].runs() {
                    let image = &self.images[run.generator];
                    collector.times_power(&mut value, image, &run.exponent().into())?;
                }
                return Ok([value, collector.vector(&[])]);
            }
        };
        let [left, right] = sides.map(|(start, syllables)| {
            let mut vector = collector.vector(&start);
            collector.times_power(&mut vector, &syllables, &ONE).map(|()| vector)
        });
        Ok([left?, right?])
    }

    /// Writes each tail in the columns that the Hermite form leaves.
    fn quotient(&self, old: &Quotient, budget: &Budget) -> Outcome<Quotient> {
        let (count, class) = (old.generators.len(), self.table.class);
        let mut rows = vec![None; self.columns];
        for row in self.lattice.hermite(budget)? {
            let column = row.entries()[0].0;
            rows[column] = Some(row);
        }
        let order = |column: usize| Some(Integer::from(&rows[column].as_ref()?.entries()[0].1));
        let survivors: Vec<_> =
            (0..self.columns).filter(|&column| order(column) != Some(Integer::ONE)).collect();
        let renamed = |value: &[(usize, Integer)]| -> Outcome<Word> {
            let reduced = self.lattice.reduce(integer_vector(value), budget)?;
            let name = |column: usize| count + survivors.partition_point(|&other| other < column);
            Ok(reduced
                .entries()
                .iter()
                .map(|(column, entry)| (name(*column), entry.into()))
                .collect())
        };
        let resolved = |word: &Word| -> Outcome<Word> {
            let mut word = word.clone();
            if let Some((tail, _)) = word.pop_if(|(last, _)| *last >= count) {
                word.extend(renamed(self.values[tail - count].as_deref().unwrap_or_default())?);
            }
            Ok(word)
        };
        let mut generators = Vec::new();
        for (level, old) in self.table.levels.iter().zip(&old.generators) {
            let power =
                level.power.as_ref().map(|(order, word)| Ok((order.clone(), resolved(word)?)));
            let commutators = level.pairs.iter().map(|pair| resolved(pair.commutator()));
            let (power, commutators) = (power.transpose()?, commutators.collect::<Outcome<_>>()?);
            generators.push(Generator { power, commutators, ..*old });
        }
        for &column in &survivors {
            // The commutators of the greatest weight generate the new layer, so no other is left.
            let definition = self.candidates[column + self.candidates.len() - self.columns];
            let power =
                order(column).map(|order| Ok((order.clone(), renamed(&[(column, order)])?)));
            let (power, commutators) = (power.transpose()?, Vec::new());
            generators.push(Generator { weight: class, definition, power, commutators });
        }
        let images = self.images.iter().map(resolved).collect::<Outcome<_>>()?;
        Ok(Quotient { class, generators, images })
    }
}

/// The overlaps that the weights do not resolve. Those of the later generators are the sparser,
/// and so are listed last, to be checked first.
fn overlaps(table: &Table, budget: &Budget) -> Outcome<Vec<Check>> {
    let mut checks = Vec::new();
    let weight = |a: usize| table.levels[a].weight;
    let has_power = |a: usize| table.levels[a].power.is_some();
    for a in 0..table.levels.len() {
        budget.reserve(size_of_val(&*checks))?;
        checks.extend((has_power(a) && 2 * weight(a) <= table.class).then_some(Check::OwnPower(a)));
        for b in a + 1..table.end(a) {
            checks.extend(has_power(b).then_some(Check::LaterPower([b, a])));
            checks.extend(has_power(a).then_some(Check::EarlierPower([b, a])));
            let is_light = |&c: &usize| weight(a) + weight(b) + weight(c) <= table.class;
            checks.extend(
                (b + 1..table.end(b)).take_while(is_light).map(|c| Check::Triple([c, b, a])),
            );
        }
    }
    Ok(checks)
}

fn integer_vector(word: &[(usize, Integer)]) -> IntegerVector {
    word.iter().map(|(column, entry)| (*column, entry.to_big())).collect()
}
