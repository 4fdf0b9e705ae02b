//! A finite monoid as FGLM leaves it, and its multiplication table.
//!
//! The table is the border basis. Each entry follows from the reduced basis and from entries for
//! smaller words, with no help from the oracle: if `s x` reduces to `v`, then `y s x` equals `y v`.
//! Entries are derived when first needed, so a normal form costs one look-up a letter, amortized.
//!
//! Sources: Borges-Trenard, Borges-Quintana and Mora (2000), algorithm 16; Froidure and Pin,
//! "Algorithms for computing finite semigroups" (1997).

use std::sync::Arc;

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::action::Action;
use super::index::make_room;
use super::walk::{ABSENT, Dependence, Found, Node, Oracle, Terms, Walk, spell};
use crate::element::{Monomial, Rule};
use crate::presentation::Kind;
use crate::scalar::PowerSeries;
use crate::structure::{Listing, Partial};
use crate::word::{Letter, Ordering, Word};
use crate::work::budget::{Budget, Guarded, Outcome, Ticker};

/// The elements of a monoid as an oracle for FGLM: a word depends on earlier ones if it equals one
/// of them.
pub trait Elements: Oracle<u32> {
    /// The normal word that equals this one, if it has been found.
    fn find(&mut self, word: &Monomial, budget: &Budget) -> Outcome<Option<u32>>;
}

/// FGLM for a monoid, under way.
pub struct Enumeration {
    kind: Kind,
    ordering: Ordering,
    walk: Walk<u32>,
    oracle: Box<dyn Elements>,
}

impl Enumeration {
    pub(super) fn new(kind: Kind, ordering: &Ordering, oracle: Box<dyn Elements>) -> Self {
        let walk = Walk::new(Terms::Words(ordering.clone()));
        Self { kind, ordering: ordering.clone(), walk, oracle }
    }

    pub fn run(&mut self, budget: &Budget) -> Outcome<()> {
        self.walk.run(&mut *self.oracle, budget)
    }

    /// The normal form, if the enumeration has reached it.
    pub fn normal_form(&mut self, word: &Monomial, budget: &Budget) -> Outcome<Option<Monomial>> {
        let number = self.oracle.find(word, budget)?;
        Ok(number.map(|number| self.ordering.decode(&spell(&self.walk.found().words, number))))
    }

    /// The growth up to `length`, if the enumeration has passed all words up to that length.
    pub fn growth(&self, length: usize) -> Option<Vec<BigUint>> {
        let words = &self.walk.found().words;
        let bound = self.ordering.heaviest().saturating_mul(length as u64);
        let reached = self.ordering.degree(&spell(words, words.len() as u32 - 1));
        (self.ordering.is_graded() && reached > bound).then(|| growth(self.kind, words, length))
    }

    /// The rules up to `degree`, if the enumeration has passed all words up to that degree.
    pub fn basis(&self, degree: u64) -> Option<Vec<Rule>> {
        let Found { words, rules, .. } = self.walk.found();
        let weight = |number: u32| self.ordering.degree(&spell(words, number));
        let is_wanted = |rule: &&Dependence<u32>| {
            weight(rule.prefix) + self.ordering.degree(&[rule.letter]) <= degree
        };
        let wanted = rules.iter().take_while(is_wanted);
        (self.ordering.is_graded() && weight(words.len() as u32 - 1) > degree)
            .then(|| wanted.map(|rule| decode(&self.ordering, words, rule)).collect())
    }

    /// The first rules, of those found so far.
    pub fn partial_basis(&self) -> Partial<Rule> {
        const COPIED: usize = 1000;
        let Found { words, rules, .. } = self.walk.found();
        let first = rules.iter().take(COPIED).map(|rule| decode(&self.ordering, words, rule));
        Partial(first.collect::<Vec<_>>().into())
    }

    /// To be called once [`Self::run`] has succeeded.
    pub fn into_table(self) -> Table {
        let Found { words, rules, extensions: mut right } = self.walk.into_found();
        let letters = self.ordering.letters().len();
        for rule in &rules {
            right[rule.prefix as usize * letters + usize::from(rule.letter)] = rule.tail;
        }
        let products = Guarded::new(Products { letters, right, left: Vec::new() });
        Table { kind: self.kind, ordering: self.ordering, words, rules, products }
    }
}

pub struct Table {
    kind: Kind,
    ordering: Ordering,
    words: Vec<Node>,
    rules: Vec<Dependence<u32>>,
    products: Guarded<Products>,
}

impl Table {
    pub fn ordering(&self) -> &Ordering {
        &self.ordering
    }

    pub fn size(&self) -> usize {
        self.words.len() - self.first_word()
    }

    /// The number of normal words of each length up to `length`.
    pub fn growth(&self, length: usize) -> Vec<BigUint> {
        growth(self.kind, &self.words, length)
    }

    pub fn series(&self) -> Outcome<PowerSeries> {
        let weights = self.ordering.positive_weights();
        let mut degrees = vec![0];
        for node in &self.words[1..] {
            let weight = weights.map_or(1, |weights| weights[usize::from(node.last)]);
            degrees.push(degrees[node.prefix as usize] + u64::from(weight));
        }
        PowerSeries::of_terms(degrees[self.first_word()..].iter().map(|&degree| (degree, 1)))
    }

    pub fn words(self: Arc<Self>) -> Listing<Monomial> {
        Listing::new(self.size().into(), move |count| {
            let end = self.words.len().min(count.saturating_add(self.first_word()));
            // Each word is built from its prefix, so that a long power costs one run and not all
            // its letters.
            let mut words = vec![Monomial::one()];
            for node in self.words.iter().take(end).skip(1) {
                words.push(words[node.prefix as usize].times(&self.ordering.decode(&[node.last])));
            }
            words.truncate(end);
            words.split_off(self.first_word().min(end))
        })
    }

    /// The reduced basis, or its rules up to a degree.
    pub fn basis(self: Arc<Self>, degree: Option<u64>) -> Listing<Rule> {
        let is_wanted = move |table: &Self, rule: &Dependence<u32>| {
            degree.is_none_or(|most| table.ordering.degree(&lead(&table.words, rule)) <= most)
        };
        let total = self.rules.iter().filter(|rule| is_wanted(&self, rule)).count();
        Listing::new(total.into(), move |count| {
            let rules = self.rules.iter().filter(|rule| is_wanted(&self, rule)).take(count);
            rules.map(|rule| decode(&self.ordering, &self.words, rule)).collect()
        })
    }

    pub fn normal_form(&self, word: &[Letter], budget: &Budget) -> Outcome<Word> {
        let (mut products, mut ticker) = (self.products.lock(budget)?, budget.ticker());
        let mut number = 0;
        for &letter in word {
            ticker.tick(1)?;
            number = products.right(&self.words, number, letter, &mut ticker, budget)?;
        }
        Ok(spell(&self.words, number))
    }

    /// The action of the monoid on itself.
    pub fn action(&self, budget: &Budget) -> Outcome<Action> {
        let (mut products, mut ticker) = (self.products.lock(budget)?, budget.ticker());
        for number in 0..self.words.len() as u32 {
            for letter in (0..).take(products.letters) {
                products.right(&self.words, number, letter, &mut ticker, budget)?;
            }
        }
        budget.reserve(size_of_val(&*products.right))?;
        Ok(Action {
            alphabet: self.ordering.clone(),
            images: products.right.clone(),
            base: vec![0],
        })
    }

    fn first_word(&self) -> usize {
        usize::from(self.kind == Kind::Semigroup)
    }
}

fn growth(kind: Kind, words: &[Node], length: usize) -> Vec<BigUint> {
    let mut lengths = vec![0u32; words.len()];
    let mut counts = vec![0usize; length + 1];
    counts[0] = usize::from(kind != Kind::Semigroup);
    for (number, node) in words.iter().enumerate().skip(1) {
        lengths[number] = lengths[node.prefix as usize] + 1;
        if let Some(count) = counts.get_mut(lengths[number] as usize) {
            *count += 1;
        }
    }
    counts.into_iter().map(BigUint::from).collect()
}

fn lead(words: &[Node], rule: &Dependence<u32>) -> Word {
    let mut lead = spell(words, rule.prefix);
    lead.push(rule.letter);
    lead
}

fn decode(ordering: &Ordering, words: &[Node], rule: &Dependence<u32>) -> Rule {
    Rule::of_words(ordering.decode(&lead(words, rule)), ordering.decode(&spell(words, rule.tail)))
}

/// The products of normal words and letters, at `word * letters + letter`, or [`ABSENT`].
struct Products {
    letters: usize,
    right: Vec<u32>,
    /// The products with the letter on the left. Empty until they are needed.
    left: Vec<u32>,
}

#[derive(Clone, Copy)]
enum Entry {
    Right(u32, Letter),
    Left(u32, Letter),
}

impl Products {
    #[inline]
    fn right(
        &mut self,
        words: &[Node],
        word: u32,
        letter: Letter,
        ticker: &mut Ticker,
        budget: &Budget,
    ) -> Outcome<u32> {
        let entry = Entry::Right(word, letter);
        if *self.cell(entry) == ABSENT {
            self.derive(words, entry, ticker, budget)?;
        }
        Ok(*self.cell(entry))
    }

    #[inline]
    fn cell(&mut self, entry: Entry) -> &mut u32 {
        let (table, word, letter) = match entry {
            Entry::Right(word, letter) => (&mut self.right, word, letter),
            Entry::Left(word, letter) => (&mut self.left, word, letter),
        };
        &mut table[word as usize * self.letters + usize::from(letter)]
    }

    fn derive(
        &mut self,
        words: &[Node],
        entry: Entry,
        ticker: &mut Ticker,
        budget: &Budget,
    ) -> Outcome<()> {
        if self.left.is_empty() {
            make_room(&mut self.left, self.right.len(), budget)?;
            self.left.resize(self.right.len(), ABSENT);
            self.left[..self.letters].copy_from_slice(&self.right[..self.letters]);
        }
        let mut wanted = SmallVec::<[Entry; 32]>::from_slice(&[entry]);
        while let Some(&entry) = wanted.last() {
            ticker.tick(4)?;
            match self.product_from_smaller(words, entry) {
                Ok(product) => {
                    *self.cell(entry) = product;
                    wanted.pop();
                }
                Err(missing) => wanted.push(missing),
            }
        }
        Ok(())
    }

    /// The value of an entry, or another entry that is needed first.
    fn product_from_smaller(&mut self, words: &[Node], entry: Entry) -> Result<u32, Entry> {
        let mut known = |entry| Some(*self.cell(entry)).filter(|&cell| cell != ABSENT).ok_or(entry);
        match entry {
            Entry::Right(word, letter) => {
                let Node { suffix, first, .. } = words[word as usize];
                let reduced = known(Entry::Right(suffix, letter))?;
                known(Entry::Left(reduced, first))
            }
            Entry::Left(word, letter) => {
                let Node { prefix, last, .. } = words[word as usize];
                let reduced = known(Entry::Left(prefix, letter))?;
                known(Entry::Right(reduced, last))
            }
        }
    }
}
