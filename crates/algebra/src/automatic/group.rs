//! A group whose letters are closed under inversion, and its relators.

use std::collections::BTreeSet;

use crate::presentation::Presentation;
use crate::sort::CompactSort;
use crate::word::{Letter, Ordering, OrderingKind, Word};

pub struct Group {
    pub ordering: Ordering,
    inverses: Word,
    pub relators: Vec<Word>,
}

impl Group {
    /// `None` unless the ordering is plain shortlex, and each letter has a letter as its inverse.
    /// In a monoid, relations must say so from both sides.
    pub fn new(presentation: &Presentation) -> Option<Self> {
        let ordering = &presentation.ordering;
        if ordering.kind() != OrderingKind::Shortlex || ordering.weights().is_some() {
            return None;
        }
        let sides = || presentation.relations.iter().filter_map(|relation| relation.words());
        let ones = sides().filter(|(u, v)| u.is_one() || v.is_one()).flat_map(|(u, v)| [u, v]);
        let pairs: BTreeSet<Word> = ones
            .filter(|word| word.length() == 2)
            .filter_map(|w| ordering.encode(w).ok())
            .collect();
        let letters = 0..ordering.letters().len() as Letter;
        let mut inverses: Vec<_> = letters.map(|letter| ordering.inverse(letter)).collect();
        // An involution may be the only inverse that another letter has.
        let (squares, others): (Vec<_>, Vec<_>) = pairs.iter().partition(|pair| pair[0] == pair[1]);
        for pair in others.into_iter().chain(squares) {
            let [x, y] = [pair[0], pair[1]].map(usize::from);
            if inverses[x].or(inverses[y]).is_none() && pairs.contains(&[pair[1], pair[0]][..]) {
                (inverses[x], inverses[y]) = (Some(pair[1]), Some(pair[0]));
            }
        }
        let inverses = inverses.into_iter().collect::<Option<_>>()?;
        let mut group = Self { ordering: ordering.clone(), inverses, relators: Vec::new() };
        for (u, v) in sides() {
            let (u, v) = (ordering.encode(u).ok()?, ordering.encode(v).ok()?);
            group.relators.push([u, group.inverse_word(&v)].concat());
        }
        group.relators.compact_sort_by_key(Vec::len);
        Some(group)
    }

    pub fn letters(&self) -> std::ops::Range<Letter> {
        0..self.inverses.len() as Letter
    }

    pub fn inverse(&self, letter: Letter) -> Letter {
        self.inverses[usize::from(letter)]
    }

    pub fn inverse_word(&self, word: &[Letter]) -> Word {
        word.iter().rev().map(|&letter| self.inverse(letter)).collect()
    }

    /// An equivalent equation with its larger side first, which is at most two letters longer.
    pub fn rule(&self, u: &[Letter], v: &[Letter]) -> [Word; 2] {
        let front = u.iter().zip(v).take_while(|(x, y)| x == y).count();
        let (u, v) = (&u[front..], &v[front..]);
        let back = u.iter().rev().zip(v.iter().rev()).take_while(|(x, y)| x == y).count();
        let (u, v) = (&u[..u.len() - back], &v[..v.len() - back]);
        let (u, v) = if (u.len(), u) < (v.len(), v) { (v, u) } else { (u, v) };
        let (kept, moved) = u.split_at(u.len() - (u.len() - v.len()).saturating_sub(1) / 2);
        [kept.to_vec(), [v, &self.inverse_word(moved)].concat()]
    }
}
