//! The pairs of members whose leading words stand apart.
//!
//! Members `f = a u + f'` and `g = b v + g'` have a pair on `u w v` for every word `w`. With
//! `d = gcd(a, b)` its S-polynomial is `(f' w g - f w g') / d`, which over a field needs no work.
//! Here the pairs are listed degree by degree, and the list ends once all that remain are proved
//! to resolve. It is enough that for each prime `p` a multiple prime to `p` resolves, and that is so if:
//!
//! - `p` divides all coefficients of `f` and `g` as often as `d`, so that the formula is a
//!   representation;
//! - the chain criterion holds at `p`; or
//! - a longer leading word at either end has a coefficient that `p` divides less often.
//!
//! A finite automaton tells which members are left over for longer `w`. Their pairs all resolve if
//! the S-polynomial reduces to 0 with a new letter for `w`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::letters::{GAP, Place};
use super::members::{Combination, Cursor, Member, Members, difference};
use crate::scalar::Integer;
use crate::sort::CompactSort;
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome};

/// A degree that is never reached.
pub const NEVER: u64 = u64::MAX;

/// After a walk through this many words, it is worth trying to prove that all later pairs resolve.
const LONG_WALK: usize = 1000;

/// How far the pairs have been listed. Members are given by their numbers.
pub struct Apart {
    /// Every pair below this degree has been listed.
    pub next: u64,
    /// A pair has been listed if its degree is at most this for both of its members.
    taken: FxHashMap<usize, u64>,
    /// The members that are on the left of no further pair.
    closed: FxHashSet<usize>,
    /// The pairs that resolve whatever stands between them.
    settled: FxHashSet<(usize, usize)>,
}

/// The words that start with one leading word, up to a degree.
#[derive(Default)]
struct Walk {
    visited: usize,
    /// The steps that lead beyond the degree, and the least degree that they reach.
    exits: FxHashSet<(Reading, Letter)>,
    beyond: Option<u64>,
}

/// The automata's states after a word that starts with the left leading word: for the whole word,
/// and for the rest after its first letter.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Reading {
    place: Place,
    whole: Cursor,
    rest: Cursor,
}

/// The largest divisor of `number` that is prime to `other`.
fn prime_to(mut number: Integer, other: &Integer) -> Integer {
    loop {
        match number.gcd(other) {
            common if common.is_one() => return number,
            common => number = number.div_exact(&common),
        }
    }
}

impl Reading {
    /// Of the primes of `doubt`, those at which a pair with these coefficients may be needed.
    fn doubt(&self, doubt: &Integer, left: &Integer, lcm: &Integer) -> Integer {
        let inner = &self.rest.modulus;
        prime_to(doubt.gcd(&inner.div_exact(&inner.gcd(lcm))), &left.div_exact(&self.whole.modulus))
    }
}

type Numbered<'a> = (usize, &'a Arc<Member>);

fn may_pair(member: &Member) -> bool {
    !member.coefficient().is_one() && !member.lead().is_empty()
}

impl Apart {
    pub fn new() -> Self {
        let (taken, closed, settled) = Default::default();
        Self { next: NEVER, taken, closed, settled }
    }

    pub fn add(&mut self, member: &Member, degree: u64) {
        if may_pair(member) {
            self.next = self.next.min(degree + 1);
            self.closed.clear();
        }
    }

    /// The pairs up to a degree that have not been listed. `is_last` if no other work is left.
    pub fn take(
        &mut self,
        members: &Members,
        degree: u64,
        is_last: bool,
        budget: &Budget,
    ) -> Outcome<Vec<Combination>> {
        let degree_of = |member: &Member| members.context.degree(member.lead());
        let mut all: Vec<Numbered> = members.iter().filter(|(_, own)| may_pair(own)).collect();
        all.compact_sort_by_key(|(_, member)| degree_of(member));
        let (mut pairs, mut closed, mut next) = (Vec::new(), Vec::new(), NEVER);
        for &left in &all {
            budget.check()?;
            let is_closed = self.closed.contains(&left.0);
            let mut partners = all.iter().take_while(|_| !is_closed);
            let Some(nearest) = partners.find(|&&right| !self.doubt(left, right).is_one()) else {
                closed.push(left.0);
                continue;
            };
            let least = degree_of(left.1) + degree_of(nearest.1);
            if least > degree {
                next = next.min(least);
                continue;
            }
            let walk = self.walk(members, left, degree, &mut pairs, budget)?;
            let is_worth_it = is_last || walk.visited > LONG_WALK;
            let beyond = walk.beyond;
            match beyond {
                Some(beyond)
                    if !is_worth_it || !self.all_resolve(members, left, walk, budget)? =>
                {
                    next = next.min(beyond);
                }
                _ => closed.push(left.0),
            }
        }
        for (number, _) in all {
            let taken = self.taken.entry(number).or_default();
            *taken = degree.max(*taken);
        }
        self.closed.extend(closed);
        self.next = next;
        Ok(pairs)
    }

    /// An integer whose product with the pair's S-polynomial resolves for every middle word.
    fn doubt(&self, (left, f): Numbered, (right, g): Numbered) -> Integer {
        let gcd = f.coefficient().gcd(g.coefficient());
        let doubt = gcd.div_exact(&gcd.gcd(&f.content).gcd(&g.content));
        if doubt.is_one() || self.settled.contains(&(left, right)) { Integer::ONE } else { doubt }
    }

    /// Reads a letter after the left member. It gives the members that end there and pair with it,
    /// and the next state if any can follow.
    fn step<'a>(
        &self,
        members: &'a Members,
        left: Numbered,
        reading: &Reading,
        letter: Letter,
    ) -> (Vec<Numbered<'a>>, Option<Reading>) {
        let (a, mut partners) = (left.1.coefficient(), Vec::new());
        let Some(place) = members.context.letters.advance(reading.place, letter) else {
            return (partners, None);
        };
        let rest = members.step(&reading.rest, letter, &mut |right| {
            partners.extend(members.get(right).filter(|g| may_pair(g)).map(|g| (right, g)));
        });
        partners.retain(|&right| {
            let b = right.1.coefficient();
            let doubt = reading.doubt(&self.doubt(left, right), a, &(a.div_exact(&a.gcd(b)) * b));
            !prime_to(doubt, &b.div_exact(&rest.modulus)).is_one()
        });
        let next =
            Reading { place, whole: members.step(&reading.whole, letter, &mut |_| {}), rest };
        (partners, (!next.doubt(a, a, a).is_one()).then_some(next))
    }

    fn walk(
        &self,
        members: &Members,
        left: Numbered,
        degree: u64,
        pairs: &mut Vec<Combination>,
        budget: &Budget,
    ) -> Outcome<Walk> {
        let (context, lead) = (&members.context, left.1.lead());
        let taken = |number| self.taken.get(&number).copied().unwrap_or(0);
        let (mut walk, mut ticker) = (Walk::default(), budget.ticker());
        let place = context.letters.place_after(lead);
        let start =
            Reading { place, whole: members.cursor(lead), rest: members.cursor(&lead[1..]) };
        let mut open: Vec<(Word, u64, Reading)> =
            vec![(lead.to_vec(), context.degree(lead), start)];
        while let Some((word, own, reading)) = open.pop() {
            walk.visited += 1;
            for letter in 0..context.letters.count() as Letter {
                ticker.tick(32 + word.len() / 8)?;
                let own = own + context.weight(letter);
                let (partners, next) = self.step(members, left, &reading, letter);
                if partners.is_empty() && next.is_none() {
                    continue;
                } else if own > degree {
                    walk.beyond = Some(walk.beyond.map_or(own, |least| least.min(own)));
                    walk.exits.insert((reading.clone(), letter));
                    continue;
                }
                let word = [&word[..], &[letter]].concat();
                for (right, g) in partners {
                    let start = word.len() - g.lead().len();
                    if start >= lead.len() && own > taken(left.0).min(taken(right)) {
                        pairs.push(difference(&word, [(0, left.1), (start, g)]));
                    }
                }
                open.extend(next.map(|next| (word, own, next)));
            }
        }
        Ok(walk)
    }

    /// Whether every pair beyond the walk is proved to resolve.
    fn all_resolve(
        &mut self,
        members: &Members,
        left: Numbered,
        walk: Walk,
        budget: &Budget,
    ) -> Outcome<bool> {
        let (letters, mut ticker) = (&members.context.letters, budget.ticker());
        let (mut open, mut seen) = (Vec::from_iter(walk.exits), FxHashSet::default());
        while let Some((reading, letter)) = open.pop() {
            ticker.tick(32)?;
            let (partners, next) = self.step(members, left, &reading, letter);
            for (right, g) in partners {
                let word = [left.1.lead(), &[GAP], g.lead()].concat();
                let pair = difference(&word, [(0, left.1), (left.1.lead().len() + 1, g)]);
                if !members.remainder(pair, budget)?.is_zero() {
                    return Ok(false);
                }
                self.settled.insert((left.0, right));
            }
            if let Some(next) = next.filter(|next| seen.insert(next.clone())) {
                open.extend((0..letters.count() as Letter).map(|own| (next.clone(), own)));
            }
        }
        Ok(true)
    }
}
