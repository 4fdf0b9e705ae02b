//! Finds an order of the letters under which one kind of ordering makes given words descend.
//!
//! The letters are chosen from the largest down, each time the latest one that may come next, so
//! that the order stays as near to the given one as it can. Only the wreath orderings have to take
//! a choice back: for the others a choice never rules out a letter that was possible before.

use std::collections::BinaryHeap;

use super::rules::Descent;
use crate::sort::CompactSort;
use crate::word::Letter;
use crate::word::OrderingKind::{self, *};
use crate::work::budget::{Budget, Outcome};

/// The search for a wreath ordering may read this many letters, and more for a large input.
const WREATH_WORK: usize = 1 << 24;

/// A constraint on the order of the letters: one of `winners` must be larger than all `losers`.
struct Contest {
    winners: Vec<Letter>,
    losers: Vec<Letter>,
}

/// The letters `0..letters`, smallest first.
pub fn find(
    kind: OrderingKind,
    descents: &[Descent],
    letters: usize,
    budget: &Budget,
) -> Outcome<Option<Vec<Letter>>> {
    if matches!(kind, Wreath | WreathRight) {
        return WreathSearch::new(kind, descents, letters).run(budget);
    }
    let (mut ticker, mut contests) = (budget.ticker(), Vec::new());
    for &Descent { from, to } in descents {
        ticker.tick(16 + from.len() + to.len())?;
        match from.len().cmp(&to.len()) {
            by_length if matches!(kind, Lex | Tlex) || by_length.is_eq() => {}
            by_length if by_length.is_gt() => continue,
            _ => return Ok(None),
        }
        let mut counts = Vec::new();
        if matches!(kind, Tlex | Glex) {
            counts = surplus(from, to, usize::from);
        }
        if counts.is_empty() {
            let differs = |(x, y): &(&Letter, &Letter)| x != y;
            let difference = match kind {
                ShortlexRight => from.iter().zip(to).rfind(differs),
                _ => from.iter().zip(to).find(differs),
            };
            counts.extend(
                difference.into_iter().flat_map(|(&x, &y)| [(x.into(), 1), (y.into(), -1)]),
            );
        }
        let having = |sign| {
            counts
                .iter()
                .filter(move |entry| entry.1.signum() == sign)
                .map(|entry| entry.0 as Letter)
        };
        contests.push(Contest { winners: having(1).collect(), losers: having(-1).collect() });
    }
    Ok(settle(&contests, letters))
}

/// How many more letters of each class `from` has than `to`, where that is not 0. Sorted.
pub fn surplus(
    from: &[Letter],
    to: &[Letter],
    class: impl Fn(Letter) -> usize,
) -> Vec<(usize, i64)> {
    let runs = |word, sign| <[Letter]>::chunk_by(word, |x, y| x == y).map(move |run| (run, sign));
    let signed = runs(from, 1).chain(runs(to, -1));
    let mut counts: Vec<_> =
        signed.map(|(run, sign)| (class(run[0]), sign * run.len() as i64)).collect();
    counts.compact_sort();
    let classes = counts.chunk_by(|a, b| a.0 == b.0);
    let sums = classes.map(|class| (class[0].0, class.iter().map(|entry| entry.1).sum()));
    sums.filter(|&(_, sum)| sum != 0).collect()
}

/// Whether `from` is `to` with letters left out, so that it is the larger in no ordering.
pub fn is_hopeless(descent: &Descent) -> bool {
    let mut rest = descent.to.iter();
    descent.from.iter().all(|letter| rest.any(|other| other == letter))
}

fn settle(contests: &[Contest], letters: usize) -> Option<Vec<Letter>> {
    let (mut obstacles, mut wins) = (vec![0; letters], vec![Vec::new(); letters]);
    for (number, contest) in contests.iter().enumerate() {
        contest.losers.iter().for_each(|&letter| obstacles[usize::from(letter)] += 1_usize);
        contest.winners.iter().for_each(|&letter| wins[usize::from(letter)].push(number));
    }
    let mut free: BinaryHeap<usize> = (0..letters).filter(|&x| obstacles[x] == 0).collect();
    let (mut is_won, mut order) = (vec![false; contests.len()], Vec::new());
    while let Some(letter) = free.pop() {
        order.push(letter as Letter);
        for &number in &wins[letter] {
            if std::mem::replace(&mut is_won[number], true) {
                continue;
            }
            for loser in contests[number].losers.iter().map(|&loser| usize::from(loser)) {
                obstacles[loser] -= 1;
                if obstacles[loser] == 0 {
                    free.push(loser);
                }
            }
        }
    }
    order.reverse();
    (order.len() == letters).then_some(order)
}

/// The search for a wreath ordering. Choosing the next largest letter satisfies a descent, or
/// reduces it to one between two factors of its words.
struct WreathSearch<'a> {
    kind: OrderingKind,
    /// What each descent has been reduced to, or `None` once it is satisfied.
    open: Vec<Option<Descent<'a>>>,
    /// For each letter, the descents in which it occurs.
    occurrences: Vec<Vec<usize>>,
    /// The letters chosen, largest first, each with the length that `changes` had before.
    chosen: Vec<(usize, usize)>,
    is_chosen: Vec<bool>,
    changes: Vec<(usize, Descent<'a>)>,
    work_left: usize,
}

impl<'a> WreathSearch<'a> {
    fn new(kind: OrderingKind, descents: &[Descent<'a>], letters: usize) -> Self {
        let (mut occurrences, mut size) = (vec![Vec::new(); letters], letters);
        for (number, descent) in descents.iter().enumerate() {
            for &letter in descent.from.iter().chain(descent.to) {
                let list = &mut occurrences[usize::from(letter)];
                if list.last() != Some(&number) {
                    list.push(number);
                    size += descent.from.len() + descent.to.len();
                }
            }
        }
        Self {
            kind,
            open: descents.iter().copied().map(Some).collect(),
            occurrences,
            chosen: Vec::new(),
            is_chosen: vec![false; letters],
            changes: Vec::new(),
            work_left: WREATH_WORK + 16 * size + letters * letters,
        }
    }

    fn run(mut self, budget: &Budget) -> Outcome<Option<Vec<Letter>>> {
        let (letters, mut ticker) = (self.is_chosen.len(), budget.ticker());
        let mut below = letters;
        while self.chosen.len() < letters && self.work_left > 0 {
            let before = self.work_left;
            match (0..below).rfind(|&letter| !self.is_chosen[letter]) {
                Some(letter) if self.choose(letter) => below = letters,
                None if self.chosen.is_empty() => break,
                Some(_) => below = self.take_back().0,
                None => below = self.retreat(),
            }
            ticker.tick(8 + before - self.work_left)?;
        }
        let order = self.chosen.iter().rev().map(|&(letter, _)| letter as Letter);
        Ok((self.chosen.len() == letters).then(|| order.collect()))
    }

    /// Takes back a choice that led nowhere, and returns the letter below which to go on. A letter
    /// that only satisfied descents cannot be to blame, so no other is tried in its place.
    fn retreat(&mut self) -> usize {
        let (letter, has_cut) = self.take_back();
        if has_cut { letter } else { 0 }
    }

    /// Makes this the next largest letter, and returns whether every descent can still hold.
    fn choose(&mut self, letter: usize) -> bool {
        self.chosen.push((letter, self.changes.len()));
        self.is_chosen[letter] = true;
        let is_top = |x: &Letter| usize::from(*x) == letter;
        for &number in &self.occurrences[letter] {
            self.work_left = self.work_left.saturating_sub(1);
            let Some(descent @ Descent { from, to }) = self.open[number] else { continue };
            self.work_left = self.work_left.saturating_sub(from.len() + to.len());
            let [above, below] = [from, to].map(|word| word.iter().filter(|x| is_top(x)).count());
            let differ = |(u, v): &(&[Letter], &[Letter])| u != v;
            let pieces = match self.kind {
                _ if above < below => return false,
                _ if above == 0 => continue,
                _ if above > below => None,
                Wreath => from.split(is_top).zip(to.split(is_top)).find(differ),
                _ => from.rsplit(is_top).zip(to.rsplit(is_top)).find(differ),
            };
            self.changes.push((number, descent));
            self.open[number] = pieces.map(|(from, to)| Descent { from, to });
            if self.open[number].as_ref().is_some_and(is_hopeless) {
                return false;
            }
        }
        true
    }

    /// Undoes the last choice. Returns its letter, and whether that had reduced a descent to
    /// factors.
    fn take_back(&mut self) -> (usize, bool) {
        let (letter, changes) = self.chosen.pop().unwrap_or_default();
        self.is_chosen[letter] = false;
        let mut has_cut = false;
        for (number, descent) in self.changes.drain(changes..) {
            has_cut |= self.open[number].replace(descent).is_some();
        }
        (letter, has_cut)
    }
}
