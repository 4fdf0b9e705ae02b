//! A group's relators as words in the columns of the table, and their symmetries.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::table::{Column, MARKS};
use crate::sort::CompactSort;
use crate::word::{Letter, Ordering, Word};

/// A relator whose symmetry saves scanning this many letters gets the mark `open` as well as
/// `closed`.
const WORTH_A_HINT: usize = 8;

/// The columns of a group's table. An involution and its inverse share one.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The column of each letter.
    pub columns: Vec<Column>,
    /// For each column, counted from 0, that of the inverse letter.
    pub inverses: Vec<Column>,
}

/// A word that leads from a coset back to it.
#[derive(Clone, Debug)]
pub struct Relator {
    pub word: Vec<Column>,
    /// The inverse of each letter, in the same order.
    pub inverted: Vec<Column>,
    /// The `e` for which the word equals `h^e`, where `h` generates the cyclic subgroup.
    pub exponent: i8,
    /// The least shift that maps the cyclic word to itself.
    pub period: usize,
    /// Whether it is a cyclic shift of its inverse.
    pub has_mirror: bool,
    /// The places from which a scan follows the same cycle as from place 0.
    pub equivalent_places: Vec<u32>,
    /// The status bit of the cosets at which this relator is known to hold, or 0 if it has none.
    pub closed: u32,
    /// The status bit of the cosets at which a lookahead has just failed to trace it, or 0. It only
    /// saves repeating that scan.
    pub open: u32,
}

impl Relator {
    /// How many letters need no scan of their own, thanks to the symmetry.
    fn saving(&self) -> usize {
        self.word.len() - self.word.len() / self.equivalent_places.len()
    }
}

/// The cyclic conjugates of the relators and of their inverses.
#[derive(Clone, Debug, Default)]
pub struct Conjugates {
    /// Where they lie in `doubled`, by their first column.
    ranges: Vec<Vec<Range<usize>>>,
    /// Each relator and each inverse, twice over.
    doubled: Vec<Column>,
}

impl Conjugates {
    pub fn new(relators: &[Relator], alphabet: &Alphabet) -> Self {
        let (mut ranges, mut doubled) = (vec![Vec::new(); alphabet.inverses.len()], Vec::new());
        for relator in relators {
            let backwards: Vec<_> = relator.inverted.iter().rev().copied().collect();
            let directions = if relator.has_mirror { 1 } else { 2 };
            for word in [&relator.word, &backwards].into_iter().take(directions) {
                for (start, &first) in (doubled.len()..).zip(&word[..relator.period]) {
                    ranges[first as usize].push(start..start + word.len());
                }
                doubled.extend(word.iter().chain(word));
            }
        }
        Self { ranges, doubled }
    }

    #[inline]
    pub fn starting_with(&self, column: Column) -> impl Iterator<Item = &[Column]> {
        self.ranges[column as usize].iter().map(|range| &self.doubled[range.clone()])
    }
}

impl Alphabet {
    pub fn new(ordering: &Ordering, relations: &[(Word, Word)]) -> Self {
        let separate = Self::with_involutions(ordering, &FxHashSet::default());
        let squares = relations.iter().filter_map(|(u, v)| match separate.cycle(u, v)[..] {
            [x, y] if x == y => Some(ordering.letters()[separate.letter(x)].generator),
            _ => None,
        });
        Self::with_involutions(ordering, &squares.collect())
    }

    fn with_involutions(ordering: &Ordering, involutions: &FxHashSet<usize>) -> Self {
        let mut alphabet = Self { columns: vec![0; ordering.letters().len()], inverses: vec![0] };
        let mut firsts = Vec::new();
        for generator in 0..ordering.generators() {
            let first = alphabet.inverses.len() as Column;
            firsts.push(first);
            if involutions.contains(&generator) {
                alphabet.inverses.push(first);
            } else {
                alphabet.inverses.extend([first + 1, first]);
            }
        }
        for (column, letter) in alphabet.columns.iter_mut().zip(ordering.letters()) {
            let first = firsts[letter.generator];
            *column = if letter.inverse { alphabet.inverses[first as usize] } else { first };
        }
        alphabet
    }

    #[inline]
    pub fn inverse(&self, column: Column) -> Column {
        self.inverses[column as usize]
    }

    fn letter(&self, column: Column) -> usize {
        self.columns.iter().take_while(|&&other| other != column).count()
    }

    /// `u v^-1`, freely reduced.
    pub fn quotient(&self, u: &[Letter], v: &[Letter]) -> Vec<Column> {
        let column = |&letter: &Letter| self.columns[usize::from(letter)];
        let mut word = Vec::with_capacity(u.len() + v.len());
        for next in u.iter().map(column).chain(v.iter().rev().map(|x| self.inverse(column(x)))) {
            if word.pop_if(|last| *last == self.inverse(next)).is_none() {
                word.push(next);
            }
        }
        word
    }

    /// `u v^-1`, cyclically reduced.
    fn cycle(&self, u: &[Letter], v: &[Letter]) -> Vec<Column> {
        let word = self.quotient(u, v);
        let ends = word.iter().zip(word.iter().rev()).take(word.len() / 2);
        let cancelled = ends.take_while(|&(&first, &last)| first == self.inverse(last)).count();
        word[cancelled..word.len() - cancelled].to_vec()
    }

    /// Shortest first. The marks go to those whose symmetry saves the most scanning.
    pub fn relators(&self, relations: &[(Word, Word)]) -> Vec<Relator> {
        let mut seen = FxHashSet::default();
        let cycles = relations.iter().map(|(u, v)| self.cycle(u, v));
        let distinct = cycles.filter(|word| !word.is_empty() && seen.insert(word.clone()));
        let mut relators: Vec<_> = distinct.map(|word| self.symmetric_relator(word)).collect();
        relators.compact_sort_by_key(|relator| relator.word.len());
        let mut by_saving: Vec<_> = relators.iter_mut().collect();
        by_saving.compact_sort_by_key(|relator| Reverse(relator.saving()));
        let mut marks = (0..MARKS).map(|bit| 1 << bit);
        for relator in by_saving {
            relator.closed = marks.next().unwrap_or(0);
            if relator.saving() >= WORTH_A_HINT {
                relator.open = marks.next().unwrap_or(0);
            }
        }
        relators
    }

    pub fn relator(&self, word: Vec<Column>) -> Relator {
        let inverted = word.iter().map(|&column| self.inverse(column)).collect();
        let (period, equivalent_places) = (word.len(), vec![0]);
        Relator {
            exponent: 0,
            period,
            has_mirror: false,
            equivalent_places,
            closed: 0,
            open: 0,
            word,
            inverted,
        }
    }

    fn symmetric_relator(&self, word: Vec<Column>) -> Relator {
        let mut relator = self.relator(word);
        let word = &relator.word;
        let backwards: Vec<_> = relator.inverted.iter().rev().copied().collect();
        let twice = || word.iter().chain(word).copied();
        relator.period = find(word, twice().skip(1)).map_or(word.len(), |shift| shift + 1);
        let mirror = find(&backwards, twice());
        relator.has_mirror = mirror.is_some();
        let shifts = (0..word.len()).step_by(relator.period);
        let places = shifts.flat_map(|place| [place, place + mirror.unwrap_or(0)]);
        relator.equivalent_places = places.map(|place| place as u32).collect();
        relator.equivalent_places.dedup();
        relator
    }
}

/// Where a pattern first starts in a text, in linear time (Knuth, Morris and Pratt).
fn find(pattern: &[Column], mut text: impl Iterator<Item = Column>) -> Option<usize> {
    let extend = |borders: &[usize], mut matched: usize, next: Column| {
        while matched > 0 && pattern[matched] != next {
            matched = borders[matched];
        }
        matched + usize::from(pattern[matched] == next)
    };
    let mut borders = vec![0, 0];
    for &next in &pattern[1..] {
        borders.push(extend(&borders, borders[borders.len() - 1], next));
    }
    let mut matched = 0;
    let last = text.position(|next| {
        matched = extend(&borders, matched, next);
        matched == pattern.len()
    });
    last.map(|last| last + 1 - pattern.len())
}
