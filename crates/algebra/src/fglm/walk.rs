//! FGLM: the normal words and the reduced basis of a structure, from an oracle that can tell
//! whether a word depends on smaller ones.
//!
//! Words are visited in increasing order, and only those whose proper prefixes and suffixes are
//! all normal. So each is either the next normal word or a leading word of the reduced basis.
//! For a fixed letter `x` the words `s x` increase with `s`, so one cursor for each letter stands
//! in for the paper's priority queue.
//!
//! Source: Borges-Trenard, Borges-Quintana and Mora, "Computing Gröbner bases by FGLM techniques
//! in a non-commutative setting" (2000), algorithm 10.

use std::cmp::Ordering as Comparison;
use std::collections::VecDeque;

use smallvec::SmallVec;

use super::index::make_room;
use crate::word::{Letter, Ordering, OrderingKind, Word};
use crate::work::budget::{Budget, Outcome, Progress, Ticker};

/// The values of the normal words, which are numbered from 0, the empty word.
pub trait Oracle<Tail>: Send {
    /// The normal word numbered `prefix`, times `letter`, in terms of the normal words so far; or
    /// `None` if it is independent of them, and so becomes the next. After a stop the question may
    /// be asked again.
    fn probe(&mut self, prefix: u32, letter: Letter, budget: &Budget) -> Outcome<Option<Tail>>;

    /// A hint that these words are likely to be probed next.
    fn anticipate(&self, _candidates: &[(u32, Letter)]) {}
}

pub type CompareWords = Box<dyn Fn(&[Letter], &[Letter]) -> Comparison + Send + Sync>;

/// The terms that are visited, and their order.
pub enum Terms {
    Words(Ordering),
    /// Only the words whose letters never decrease, as in a PBW algebra.
    Sorted {
        letters: usize,
        compare: CompareWords,
    },
}

impl Terms {
    fn letters(&self) -> usize {
        match self {
            Self::Words(ordering) => ordering.letters().len(),
            Self::Sorted { letters, .. } => *letters,
        }
    }

    fn compare(&self, u: &[Letter], v: &[Letter]) -> Comparison {
        match self {
            Self::Words(ordering) => ordering.compare(u, v),
            Self::Sorted { compare, .. } => compare(u, v),
        }
    }

    fn is_shortlex(&self) -> bool {
        matches!(self, Self::Words(ordering)
            if ordering.kind() == OrderingKind::Shortlex && ordering.weights().is_none())
    }
}

/// A normal word, by the numbers of the words that remain without its last and its first letter.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub prefix: u32,
    pub suffix: u32,
    pub first: Letter,
    pub last: Letter,
}

/// The rule `prefix letter -> tail`.
pub struct Dependence<Tail> {
    pub prefix: u32,
    pub letter: Letter,
    pub tail: Tail,
}

/// What a walk has found. Words and rules are in increasing order.
pub struct Found<Tail> {
    pub words: Vec<Node>,
    pub rules: Vec<Dependence<Tail>>,
    /// At `word * letters + letter`: the number of that product if it is normal, else [`ABSENT`].
    pub extensions: Vec<u32>,
}

pub const ABSENT: u32 = u32::MAX;

pub fn spell(words: &[Node], mut number: u32) -> Word {
    let mut word = Word::new();
    while number != 0 {
        let node = words[number as usize];
        word.push(node.last);
        number = node.prefix;
    }
    word.reverse();
    word
}

pub struct Walk<Tail> {
    terms: Terms,
    letters: usize,
    found: Found<Tail>,
    /// For each letter, the first normal word that has not been extended by it.
    cursors: Vec<u32>,
    /// The next candidate of each letter that has one, in increasing order.
    queue: VecDeque<Word>,
    /// The letters that have no candidate in the queue.
    idle: Vec<Letter>,
}

impl<Tail> Walk<Tail> {
    /// Past `CACHED` normal words an oracle's look-ups miss the cache, so it is told the candidates
    /// in advance, for `AHEAD` prefixes at a time.
    const CACHED: u32 = 1 << 15;
    const AHEAD: u32 = 64;

    pub fn new(terms: Terms) -> Self {
        let letters = terms.letters();
        let extensions = vec![ABSENT; letters];
        Self {
            terms,
            letters,
            found: Found { words: vec![Node::default()], rules: Vec::new(), extensions },
            cursors: vec![0; letters],
            queue: VecDeque::new(),
            idle: (0..).take(letters).collect(),
        }
    }

    /// Ends only if there are finitely many normal words.
    pub fn run(&mut self, oracle: &mut dyn Oracle<Tail>, budget: &Budget) -> Outcome<()> {
        if self.terms.is_shortlex() {
            self.run_breadth_first(oracle, budget)
        } else {
            self.run_merging(oracle, budget)
        }
    }

    pub fn found(&self) -> &Found<Tail> {
        &self.found
    }

    pub fn into_found(self) -> Found<Tail> {
        self.found
    }

    /// Under shortlex the letters simply take turns, so no word is spelled or compared.
    fn run_breadth_first(&mut self, oracle: &mut dyn Oracle<Tail>, budget: &Budget) -> Outcome<()> {
        let mut ticker = budget.ticker();
        while let Some(&prefix) = self.cursors.last()
            && (prefix as usize) < self.found.words.len()
        {
            if prefix >= Self::CACHED && prefix.is_multiple_of(Self::AHEAD) {
                self.announce(prefix, oracle);
            }
            for letter in (0..).take(self.letters) {
                if self.cursors[usize::from(letter)] == prefix {
                    if self.is_candidate(prefix, letter) {
                        ticker.tick(8)?;
                        self.visit(prefix, letter, oracle, budget)?;
                    }
                    self.cursors[usize::from(letter)] = prefix + 1;
                }
            }
        }
        Ok(())
    }

    fn announce(&self, start: u32, oracle: &dyn Oracle<Tail>) {
        let mut candidates = SmallVec::<[_; 128]>::new();
        for prefix in start..(start + Self::AHEAD).min(self.found.words.len() as u32) {
            let letters =
                (0..).take(self.letters).filter(|&letter| self.is_candidate(prefix, letter));
            letters.for_each(|letter| candidates.push((prefix, letter)));
        }
        oracle.anticipate(&candidates);
    }

    fn run_merging(&mut self, oracle: &mut dyn Oracle<Tail>, budget: &Budget) -> Outcome<()> {
        let mut ticker = budget.ticker();
        loop {
            self.refill_queue(&mut ticker)?;
            let Some(&letter) = self.queue.front().and_then(|word| word.last()) else {
                return Ok(());
            };
            self.visit(self.cursors[usize::from(letter)], letter, oracle, budget)?;
            self.cursors[usize::from(letter)] += 1;
            self.queue.pop_front();
            self.idle.push(letter);
        }
    }

    fn refill_queue(&mut self, ticker: &mut Ticker) -> Outcome<()> {
        let end = self.found.words.len() as u32;
        for place in (0..self.idle.len()).rev() {
            let letter = self.idle[place];
            let start = self.cursors[usize::from(letter)];
            let candidate = (start..end).find(|&prefix| self.is_candidate(prefix, letter));
            self.cursors[usize::from(letter)] = candidate.unwrap_or(end);
            if let Some(prefix) = candidate {
                let mut word = spell(&self.found.words, prefix);
                word.push(letter);
                let work = 16 + 4 * word.len();
                let rank = self.queue.partition_point(|old| self.terms.compare(old, &word).is_lt());
                self.queue.insert(rank, word);
                self.idle.swap_remove(place);
                ticker.tick(work)?;
            }
        }
        Ok(())
    }

    /// Whether `prefix letter` must be tested: it is one of the terms visited, and normal without
    /// its first letter.
    #[inline]
    fn is_candidate(&self, prefix: u32, letter: Letter) -> bool {
        let node = self.found.words[prefix as usize];
        let is_term = matches!(self.terms, Terms::Words(_)) || node.last <= letter;
        prefix == 0 || is_term && self.found.extensions[self.place(node.suffix, letter)] != ABSENT
    }

    #[inline]
    fn place(&self, word: u32, letter: Letter) -> usize {
        word as usize * self.letters + usize::from(letter)
    }

    #[inline]
    fn visit(
        &mut self,
        prefix: u32,
        letter: Letter,
        oracle: &mut dyn Oracle<Tail>,
        budget: &Budget,
    ) -> Outcome<()> {
        make_room(&mut self.found.words, 1, budget)?;
        make_room(&mut self.found.rules, 1, budget)?;
        make_room(&mut self.found.extensions, self.letters, budget)?;
        match oracle.probe(prefix, letter, budget)? {
            Some(tail) => self.found.rules.push(Dependence { prefix, letter, tail }),
            None => self.add_word(prefix, letter, budget),
        }
        Ok(())
    }

    #[inline]
    fn add_word(&mut self, prefix: u32, last: Letter, budget: &Budget) {
        let parent = self.found.words[prefix as usize];
        let (suffix, first) = match prefix {
            0 => (0, last),
            _ => (self.found.extensions[self.place(parent.suffix, last)], parent.first),
        };
        let (number, place) = (self.found.words.len(), self.place(prefix, last));
        self.found.extensions[place] = number as u32;
        self.found.extensions.resize((number + 1) * self.letters, ABSENT);
        self.found.words.push(Node { prefix, suffix, first, last });
        if number < 1024 || number.is_multiple_of(256) {
            budget.report(Progress::Enumeration { elements: number + 1 });
        }
    }
}
