//! Derivations whose lines are words: in groups, monoids and semigroups.

use super::calculus::{Calculus, Fact, MOST_MOVES, Moves, Rules, Work};
use super::check::{as_word, common_prefix, common_suffix, replacement};
use crate::element::Polynomial;
use crate::word::{Letter, Ordering, State, Step, Word, free_words};
use crate::work::budget::{Budget, Outcome, Stop};

/// A neighbour of a line is longer by at most this many letters.
const GROWTH: usize = 2;

pub struct Words {
    ordering: Ordering,
    is_group: bool,
    /// Outside groups the inverses are formal ones, numbered after the letters.
    inverses: Vec<Letter>,
}

#[derive(Clone, Copy)]
pub struct Place {
    start: u32,
    is_backward: bool,
}

impl Words {
    pub fn new(ordering: Ordering) -> Self {
        let count = ordering.letters().len() as Letter;
        let inverses = (0..count).map(|x| ordering.inverse(x).unwrap_or(x + count));
        let inverses = inverses.chain(0..count).collect();
        Self { is_group: count > 0 && ordering.inverse(0).is_some(), inverses, ordering }
    }

    fn inverse(&self, word: &[Letter]) -> Word {
        word.iter().rev().map(|&letter| self.inverses[usize::from(letter)]).collect()
    }

    /// Freely reduced.
    fn product(&self, factors: &[&[Letter]]) -> Word {
        let mut product = Word::with_capacity(factors.iter().map(|factor| factor.len()).sum());
        for &letter in factors.iter().copied().flatten() {
            if product.pop_if(|last| self.inverses[usize::from(*last)] == letter).is_none() {
                product.push(letter);
            }
        }
        product
    }

    /// `u v^-1` for the sides `u` and `v`, cyclically reduced.
    fn relator(&self, sides: [&[Letter]; 2]) -> Word {
        let [u, v] = stripped(sides);
        let mut word = self.product(&[u, &self.inverse(v)]);
        let pairs = word.iter().zip(word.iter().rev()).take(word.len() / 2);
        let outer = pairs.take_while(|&(&x, &y)| self.inverses[usize::from(x)] == y).count();
        word.truncate(word.len() - outer);
        word.drain(..outer);
        word
    }

    fn rewrite(
        word: &mut Word,
        rules: &Rules<Self>,
        work: &mut Work,
    ) -> Outcome<Option<Moves<Self>>> {
        let mut unread: Word = word.drain(..).rev().collect();
        let (mut states, mut moves) = (vec![State::START], Vec::new());
        work.spend(16 + unread.len())?;
        while let Some(letter) = unread.pop() {
            word.push(letter);
            match rules.automaton.step(states[states.len() - 1], letter) {
                Step::To(state) => states.push(state),
                Step::Match(_) if moves.len() == MOST_MOVES => return Ok(None),
                Step::Match(pattern) => {
                    let fact = rules.by_pattern[pattern];
                    let [left, right] = &rules.facts[fact].sides;
                    word.truncate(word.len() - left.len());
                    states.truncate(word.len() + 1);
                    unread.extend(right.iter().rev());
                    moves.push((fact, Self::between(word, &[])));
                    work.spend(4 + right.len())?;
                }
            }
        }
        Ok(Some(moves))
    }

    /// In a group, puts the lines in a context so that they lead from `before` to `after`. That
    /// needs `before after^-1` to be conjugate to `first last^-1`, for the first and last line.
    fn conjugated(&self, [before, after]: [&Word; 2], lines: &[Word]) -> Option<Vec<Word>> {
        let undone = self.inverse(&lines[lines.len() - 1]);
        let relator = self.product(&[&lines[0], &undone]);
        let quotient = self.product(&[before, &self.inverse(after)]);
        let [from, to] = [&relator, &quotient].map(|word| self.ordering.decode(word));
        let found = self.ordering.encode(&free_words::conjugator(&from, &to)?).ok()?;
        // The conjugator may be multiplied by a power of the relator, so there is a choice.
        let contexts = [Word::new(), self.inverse(&relator), relator].map(|turn| {
            let by = self.product(&[&turn, &found]);
            (self.inverse(&by), self.product(&[&undone, &by, after]))
        });
        let (head, tail) = contexts.iter().min_by_key(|(head, tail)| head.len() + tail.len())?;
        Some(lines.iter().map(|line| self.product(&[head, line, tail])).collect())
    }
}

/// The two words without their common prefix and suffix.
fn stripped([u, v]: [&[Letter]; 2]) -> [&[Letter]; 2] {
    let start = common_prefix(u, v);
    let end = common_suffix(&u[start..], &v[start..]);
    [&u[start..u.len() - end], &v[start..v.len() - end]]
}

/// A hash that is invariant under rotation: a sum over the cyclic subwords of four letters.
fn cyclic_hash(word: &[Letter]) -> u64 {
    let mut window = 0_u64;
    let windows = word.iter().cycle().take(word.len() + 3).map(|&letter| {
        window = window << Letter::BITS | u64::from(letter);
        let mixed = (window ^ 0x5bd1_e995).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    });
    windows.skip(3).fold(0, u64::wrapping_add)
}

impl Calculus for Words {
    type Line = Word;
    type Place = Place;

    const LETTER_WORK: usize = 1;

    fn ordering(&self) -> &Ordering {
        &self.ordering
    }

    fn encode(&self, element: &Polynomial) -> Outcome<Word> {
        self.ordering.encode(as_word(element).ok_or_else(|| Stop::invalid("expected a word"))?)
    }

    fn decode(&self, line: &Word) -> Polynomial {
        self.ordering.decode(line).into()
    }

    fn of_word(word: &[Letter]) -> Word {
        word.to_vec()
    }

    fn words(line: &Word) -> impl Iterator<Item = &[Letter]> {
        std::iter::once(&line[..])
    }

    fn between(head: &[Letter], _tail: &[Letter]) -> Place {
        Place { start: head.len() as u32, is_backward: false }
    }

    fn reverse(&self, place: &mut Place) {
        place.is_backward ^= true;
    }

    fn apply(&self, line: &Word, [left, right]: &[Word; 2], place: &Place) -> Word {
        let (old, new) = if place.is_backward { (right, left) } else { (left, right) };
        let start = place.start as usize;
        [&line[..start], new, &line[start + old.len()..]].concat()
    }

    fn reduce(
        &self,
        [left, right]: &mut [Word; 2],
        rules: &Rules<Self>,
        work: &mut Work,
    ) -> Outcome<Option<[Moves<Self>; 2]>> {
        let moves = Self::rewrite(left, rules, work)?.zip(Self::rewrite(right, rules, work)?);
        Ok(moves.map(Into::into))
    }

    /// In a group, letters cross to the right side as long as it stays the smaller.
    fn orient(&self, Fact { sides: [mut left, mut right], mut moves }: Fact<Self>) -> Fact<Self> {
        if self.ordering.compare(&left, &right).is_lt() {
            (left, right, moves) = (right, left, self.backward(moves));
        }
        let mut cancellations = Vec::new();
        while self.is_group
            && self.ordering.is_graded()
            && let Some(last) = left.pop()
        {
            right.push(self.inverses[usize::from(last)]);
            if self.ordering.compare(&left, &right).is_le() {
                right.pop();
                left.push(last);
                break;
            }
            // The first facts are the cancellations, one for each letter.
            cancellations.push((usize::from(last), Self::between(&left, &[])));
        }
        Fact { sides: [left, right], moves: [self.backward(cancellations), moves].concat() }
    }

    fn shown(&self, line: Word) -> Word {
        if self.is_group { self.product(&[&line]) } else { line }
    }

    fn core(&self, [u, v]: [&Word; 2]) -> [Word; 2] {
        stripped([u, v]).map(<[Letter]>::to_vec)
    }

    fn trimmed(&self, lines: &[Word], margin: usize) -> Option<Vec<Word>> {
        let start = lines.iter().map(|line| common_prefix(line, &lines[0])).min()?;
        let end =
            lines.iter().map(|line| common_suffix(&line[start..], &lines[0][start..])).min()?;
        let (start, end) = (start.saturating_sub(margin), end.saturating_sub(margin));
        let trimmed: Vec<Word> =
            lines.iter().map(|line| line[start..line.len() - end].to_vec()).collect();
        // A semigroup has no empty word.
        (self.is_group || trimmed.iter().all(|line| !line.is_empty())).then_some(trimmed)
    }

    fn key(&self, [u, v]: [&Word; 2]) -> u64 {
        let relator = self.relator([u, v]);
        cyclic_hash(&relator).wrapping_add(cyclic_hash(&self.inverse(&relator)))
    }

    fn transport(
        &self,
        [before, after]: [&Word; 2],
        lines: &[Word],
        budget: &Budget,
    ) -> Outcome<Option<Vec<Word>>> {
        let (first, last) = (&lines[0], &lines[lines.len() - 1]);
        for [from, to] in [[before, after], [after, before]] {
            if let Some(start) = replacement([from, to], [first, last], budget)? {
                let (head, tail) = (&from[..start], &from[start + first.len()..]);
                return Ok(Some(
                    lines.iter().map(|line| self.product(&[head, line, tail])).collect(),
                ));
            }
        }
        let mut steps = [[before, after], [after, before]].into_iter().filter(|_| self.is_group);
        Ok(steps.find_map(|step| self.conjugated(step, lines)))
    }

    fn neighbours(&self, line: &Word, [left, right]: [&Word; 2]) -> Vec<Word> {
        let mut found = Vec::new();
        let mut replace = |start: usize, length: usize, new: &[Letter]| {
            found.push(self.product(&[&line[..start], new, &line[start + length..]]));
        };
        if !self.is_group {
            for (old, new) in [(left, right), (right, left)] {
                let starts = (0..=line.len()).filter(|&start| line[start..].starts_with(old));
                starts.for_each(|start| replace(start, old.len(), new));
            }
            return found;
        }
        let relator = self.relator([left, right]);
        let (length, root) = (relator.len(), free_words::root_length(&relator));
        for twice in [self.inverse(&relator).repeat(2), relator.repeat(2)] {
            for (start, turn) in
                (0..line.len()).flat_map(|at| (0..root).map(move |turn| (at, turn)))
            {
                let rotation = &twice[turn..turn + length];
                let shared = common_prefix(&line[start..], rotation);
                // A match that could start earlier gives the same word.
                let is_first = start == 0 || line[start - 1] != rotation[length - 1];
                if shared > 0 && is_first && 2 * shared + GROWTH >= length {
                    replace(start, shared, &self.inverse(&rotation[shared..]));
                }
            }
        }
        found
    }
}
