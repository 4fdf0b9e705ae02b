//! What completion and shortening need to know of the lines of a derivation, which are words or
//! polynomials.

use std::hash::Hash;

use crate::element::Polynomial;
use crate::word::{Automaton, Letter, Ordering};
use crate::work::budget::{Budget, Outcome, Ticker};

/// An equation that holds, and how it follows from earlier ones.
pub struct Fact<C: Calculus> {
    /// In a rule, the first is one word, and larger than the second.
    pub sides: [C::Line; 2],
    /// They lead from the first side to the second. An equation that is given has none.
    pub moves: Moves<C>,
}

/// Each uses the fact of that number once.
pub type Moves<C> = Vec<(usize, <C as Calculus>::Place)>;

/// The facts so far, of which some serve as rules.
pub struct Rules<C: Calculus> {
    pub facts: Vec<Fact<C>>,
    pub automaton: Automaton,
    /// The fact of each pattern of the automaton.
    pub by_pattern: Vec<usize>,
}

/// A reduction with more moves is given up, since nobody could read it.
pub const MOST_MOVES: usize = 50_000;

pub trait Calculus: Sized {
    /// Equal elements of the free monoid or algebra on the letters are equal values.
    type Line: Clone + Eq + Hash;
    /// Where in a line a fact is used, and in which direction.
    type Place: Clone;

    /// The work of handling a letter of a line.
    const LETTER_WORK: usize;

    fn ordering(&self) -> &Ordering;

    fn encode(&self, element: &Polynomial) -> Outcome<Self::Line>;

    fn decode(&self, line: &Self::Line) -> Polynomial;

    fn of_word(word: &[Letter]) -> Self::Line;

    /// The words that occur in a line, the largest first.
    fn words(line: &Self::Line) -> impl Iterator<Item = &[Letter]>;

    /// The place for using a fact from left to right, in the context `head … tail`.
    fn between(head: &[Letter], tail: &[Letter]) -> Self::Place;

    fn reverse(&self, place: &mut Self::Place);

    fn apply(&self, line: &Self::Line, sides: &[Self::Line; 2], place: &Self::Place) -> Self::Line;

    /// Reduces an equation, and gives the moves of each side. `None` if that takes too many.
    fn reduce(
        &self,
        sides: &mut [Self::Line; 2],
        rules: &Rules<Self>,
        work: &mut Work,
    ) -> Outcome<Option<[Moves<Self>; 2]>>;

    /// Turns a reduced equation, whose sides differ, into a rule.
    fn orient(&self, fact: Fact<Self>) -> Fact<Self>;

    /// The moves of a fact, as they read best.
    fn arranged(&self, fact: &Fact<Self>, _facts: &[Fact<Self>]) -> Moves<Self> {
        fact.moves.clone()
    }

    /// The line as a derivation shows it.
    fn shown(&self, line: Self::Line) -> Self::Line {
        line
    }

    /// A smaller equation of which this one is a use, or else itself.
    fn core(&self, sides: [&Self::Line; 2]) -> [Self::Line; 2] {
        sides.map(Clone::clone)
    }

    /// Lines without what they all start and end with, but for a margin of so many letters.
    fn trimmed(&self, _lines: &[Self::Line], _margin: usize) -> Option<Vec<Self::Line>> {
        None
    }

    /// A hash that an equation shares with every step that uses it once.
    fn key(&self, sides: [&Self::Line; 2]) -> u64;

    /// If a step is one use of the first and the last of some lines: those lines in the context of
    /// the step, in their own order. They start with one line of the step, and end with the other.
    fn transport(
        &self,
        step: [&Self::Line; 2],
        lines: &[Self::Line],
        budget: &Budget,
    ) -> Outcome<Option<Vec<Self::Line>>>;

    /// Lines that are one use of an equation away, and not much longer.
    fn neighbours(&self, _line: &Self::Line, _sides: [&Self::Line; 2]) -> Vec<Self::Line> {
        Vec::new()
    }

    fn letters(line: &Self::Line) -> usize {
        Self::words(line).map(|word| word.len() + 1).sum()
    }

    /// The moves of the reverse derivation, from the last line to the first.
    fn backward(&self, mut moves: Moves<Self>) -> Moves<Self> {
        moves.reverse();
        moves.iter_mut().for_each(|(_, place)| self.reverse(place));
        moves
    }
}

/// Counts work, in letters read. Searches end by this count, so their result is the same each time.
pub struct Work<'a> {
    pub budget: &'a Budget,
    ticker: Ticker<'a>,
    pub done: u64,
}

impl<'a> Work<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, ticker: budget.ticker(), done: 0 }
    }

    pub fn spend(&mut self, letters: usize) -> Outcome<()> {
        self.done += letters as u64;
        self.ticker.tick(letters)
    }
}
