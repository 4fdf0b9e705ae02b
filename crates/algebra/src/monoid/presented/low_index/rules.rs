//! The relations as the search reads them, perhaps with names for parts of long relators.
//!
//! A relator forces an entry only when all its other entries are known. With a further generator
//! for a subword that occurs more than once, what is known of the subword in one place helps in the
//! others, before its letters are known.

use std::collections::BTreeMap;

use super::Relations;
use super::search::Row;
use crate::element::Monomial;
use crate::presentation::Kind;
use crate::sort::CompactSort;
use crate::word::free_words::{cyclically_cancelled, root_length, rotation};
use crate::word::{Letter, Ordering, Word};
use crate::work::budget::Outcome;

/// The relations, in the columns of the table. An involution has one column for both its letters.
#[derive(Clone)]
pub struct Rules {
    pub alphabet: Ordering,
    pub width: usize,
    pub column_of: Vec<Letter>,
    /// Empty outside groups.
    pub inverses: Vec<Letter>,
    relators: Vec<Word>,
    /// The relators and their inverses, each written twice: a column, and that of its inverse.
    pub cycles: Vec<[Letter; 2]>,
    /// For each column, what follows it in each relator: a start and an end in `cycles`.
    pub rotations: Vec<Vec<(usize, usize)>>,
    /// The relations of a monoid.
    pub sides: Vec<(Word, Word)>,
}

impl Rules {
    pub fn new(relations: &Relations) -> Outcome<Self> {
        let alphabet = relations.ordering().clone();
        let (width, is_group) = (alphabet.letters().len(), relations.kind() == Kind::Group);
        let mut rules = Self {
            column_of: (0..width as Letter).collect(),
            sides: if is_group { Vec::new() } else { relations.encoded()? },
            inverses: Vec::new(),
            relators: Vec::new(),
            cycles: Vec::new(),
            rotations: Vec::new(),
            alphabet,
            width,
        };
        if is_group {
            let relator = |(u, v): (&Monomial, &Monomial)| {
                rules.alphabet.encode(&cyclically_cancelled(&u.times(&v.inverse())).1)
            };
            let relators = relations.sides().map(relator).collect::<Outcome<_>>()?;
            rules.add_relators(relators);
        }
        Ok(rules)
    }

    fn add_relators(&mut self, mut relators: Vec<Word>) {
        let is_square = |word: &Word| matches!(word[..], [first, second] if first == second);
        let squared: Vec<Letter> =
            relators.iter().filter(|word| is_square(word)).map(|word| word[0]).collect();
        for letter in 0..self.column_of.len() as Letter {
            let (inverse, next) =
                (self.alphabet.inverse(letter).unwrap_or(letter), self.inverses.len() as Letter);
            if letter < inverse {
                let is_involution = squared.contains(&letter) || squared.contains(&inverse);
                let other = next + Letter::from(!is_involution);
                self.inverses.extend(if is_involution { vec![next] } else { vec![other, next] });
                self.column_of[usize::from(letter)] = next;
                self.column_of[usize::from(inverse)] = other;
            }
        }
        relators.retain(|word| !word.is_empty() && !is_square(word));
        let in_columns =
            |word: &Word| word.iter().map(|&own| self.column_of[usize::from(own)]).collect();
        self.relators = relators.iter().map(in_columns).collect();
        self.list_rotations();
    }

    /// The same group, with a generator for the commonest pair of letters in the long relators.
    pub fn with_name(&self) -> Option<Self> {
        let inverse = |column: Letter| self.inverses[usize::from(column)];
        let inverted = |[first, second]: [Letter; 2]| [inverse(second), inverse(first)];
        let mut counts = BTreeMap::<_, usize>::new();
        for root in self.relators.iter().filter_map(|relator| divisible_root(relator)) {
            for (&first, &second) in root.iter().zip(root.iter().cycle().skip(1)) {
                *counts.entry([first, second].min(inverted([first, second]))).or_default() += 1;
            }
        }
        let (pair, _) = counts.into_iter().rev().max_by_key(|&(_, count)| count)?;
        let name = Letter::try_from(self.width + 1).ok()? - 1;
        let names = [(pair, name), (inverted(pair), name + 1)];
        let mut named = self.clone();
        for relator in &mut named.relators {
            if let Some(root) = divisible_root(relator) {
                let [one, other] = [0, 1].map(|start| abbreviated(root, start, &names));
                *relator = if other.len() < one.len() { other } else { one }
                    .repeat(relator.len() / root.len());
            }
        }
        named.relators.push(vec![pair[0], pair[1], name + 1]);
        named.inverses.extend([name + 1, name]);
        named.list_rotations();
        Some(named)
    }

    fn list_rotations(&mut self) {
        self.width = self.inverses.len();
        (self.cycles, self.rotations) = (Vec::new(), vec![Vec::new(); self.width]);
        self.relators.compact_sort_by_key(Vec::len);
        for forward in self.relators.iter().cloned() {
            let backward: Word =
                forward.iter().rev().map(|&own| self.inverses[usize::from(own)]).collect();
            let is_new = rotation(&forward, &backward).is_none();
            for word in std::iter::once(forward).chain(is_new.then_some(backward)) {
                let start = self.cycles.len();
                let twice = word.iter().chain(&word);
                self.cycles.extend(twice.map(|&own| [own, self.inverses[usize::from(own)]]));
                for (place, &column) in word[..root_length(&word)].iter().enumerate() {
                    self.rotations[usize::from(column)]
                        .push((start + place + 1, start + place + word.len()));
                }
            }
        }
    }

    /// About the memory that a search takes.
    pub fn table_bytes(&self, points: usize) -> usize {
        points.saturating_mul(self.width).saturating_mul(4 * size_of::<Row>())
    }
}

/// The `w` of a relator `w^n`, if a name could shorten it.
fn divisible_root(relator: &[Letter]) -> Option<&[Letter]> {
    Some(&relator[..root_length(relator)]).filter(|root| root.len() > 1 && relator.len() > 3)
}

/// A cyclic word, read from `start`, with each of these pairs replaced by its name.
fn abbreviated(word: &[Letter], start: usize, names: &[([Letter; 2], Letter)]) -> Word {
    let mut short = Word::new();
    for &letter in word[start..].iter().chain(&word[..start]) {
        short.push(letter);
        if let Some((_, name)) = names.iter().find(|(pair, _)| short.ends_with(pair)) {
            short.truncate(short.len() - 2);
            short.push(*name);
        }
    }
    short
}
