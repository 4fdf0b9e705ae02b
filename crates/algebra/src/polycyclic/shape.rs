//! Reads relations as the laws of a polycyclic presentation.
//!
//! A relation is about its first generator `a`. Read around its circle, the relator either has
//! all its `a` together, and is a power relation, or is `a^-1 X a Y`, and says that `X^a = Y^-1`.

use rustc_hash::FxHashSet;

use super::collected::{Syllable, mirrored, monomial, syllables};
use crate::element::Monomial;
use crate::presentation::Presentation;
use crate::scalar::Integer;
use crate::sort::CompactSort;
use crate::work::budget::{Outcome, Stop};

/// What a law rewrites, given its generator `a`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// `a^m`, with `m` positive.
    Power(Integer),
    /// `b^a` for a later `b`; with `b^-1` if `inverted`, and with `a^-1` if `backward`.
    Conjugate { later: usize, inverted: bool, backward: bool },
}

/// A generator, and the later one that it conjugates, if any.
pub type Subject = (usize, Option<usize>);

/// A relation `head = value`, where the value is a word in the generators after `generator`.
#[derive(Clone, Debug)]
pub struct Law {
    /// The place in the presentation.
    pub place: Option<usize>,
    pub generator: usize,
    pub head: Head,
    pub value: Monomial,
}

impl Law {
    /// The same law in the opposite group, with words read from the right.
    pub fn mirrored(&self) -> Self {
        let mut head = self.head.clone();
        if let Head::Conjugate { backward, .. } = &mut head {
            *backward = !*backward;
        }
        Self { head, value: mirrored(&self.value), ..*self }
    }

    /// The same law on the generators that come `offset` places later.
    pub fn shifted(&self, offset: usize) -> Self {
        let mut head = self.head.clone();
        if let Head::Conjugate { later, .. } = &mut head {
            *later += offset;
        }
        let value = monomial(syllables(&self.value).map(|(letter, e)| (letter + offset, e)));
        Self { generator: self.generator + offset, head, value, ..*self }
    }

    /// As `a^m -> w` or `b a -> a w`.
    pub fn sides(&self) -> (Monomial, Monomial) {
        match &self.head {
            Head::Power(order) => (monomial([(self.generator, order.clone())]), self.value.clone()),
            Head::Conjugate { later, inverted, backward } => {
                let by = letter(self.generator, *backward);
                (letter(*later, *inverted).times(&by), by.times(&self.value))
            }
        }
    }

    pub fn subject(&self) -> Subject {
        (self.generator, self.later())
    }

    /// The generator whose conjugate it gives.
    pub fn later(&self) -> Option<usize> {
        match self.head {
            Head::Power(_) => None,
            Head::Conjugate { later, .. } => Some(later),
        }
    }
}

pub fn letter(generator: usize, inverse: bool) -> Monomial {
    Monomial::power_of(generator, if inverse { -1 } else { 1 })
}

enum Reading {
    Trivial,
    Plain(Law),
    /// A power relation written as `w = a^m`. It is an error if `a` has another power relation.
    Turned(Law),
    /// `a b = c a` conjugates `c` by `a`, or `b` by `a^-1`.
    Either(Law, Law),
}

/// The laws, for the group itself or, if `reversed`, for the opposite group.
pub fn read(presentation: &Presentation, reversed: bool) -> Outcome<Vec<Law>> {
    let (mut laws, mut turned, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
    for (place, relation) in presentation.relations.iter().enumerate() {
        let Some((left, right)) = relation.words() else {
            return Err(Stop::misshapen(Some(place), "each side must be one word", &[]));
        };
        let side = |word| {
            if reversed { syllables(word).rev().collect() } else { syllables(word).collect() }
        };
        match (Equation { place, left: side(left), right: side(right) }).read()? {
            Reading::Trivial => {}
            Reading::Plain(law) => laws.push(law),
            Reading::Turned(law) => turned.push(law),
            Reading::Either(first, second) => doubtful.push([first, second]),
        }
    }
    let taken: FxHashSet<_> = laws.iter().map(Law::subject).collect();
    if let Some(law) = turned.iter().find(|law| taken.contains(&law.subject())) {
        let later = law.value.runs().map(|run| run.generator).min();
        return Err(too_early(law.place, later, law.generator));
    }
    laws.append(&mut turned);
    laws.extend(settle(doubtful, taken));
    laws.compact_sort_by_key(|law| (law.generator, law.place));
    Ok(laws)
}

/// Chooses readings so that as few pairs as possible are left without a relation, and so commute.
fn settle(mut doubtful: Vec<[Law; 2]>, mut taken: FxHashSet<Subject>) -> Vec<Law> {
    let mut laws = Vec::new();
    while !doubtful.is_empty() {
        let is_taken = |law: &Law| taken.contains(&law.subject());
        let forced = doubtful.iter().rposition(|readings| readings.iter().any(is_taken));
        let [first, second] = doubtful.remove(forced.unwrap_or(0));
        let law = if is_taken(&first) && !is_taken(&second) { second } else { first };
        taken.insert(law.subject());
        laws.push(law);
    }
    laws
}

fn too_early(place: Option<usize>, later: Option<usize>, generator: usize) -> Stop {
    match later {
        Some(later) => Stop::misshapen(
            place,
            "{} cannot stand on the right of a relation for {}: only later generators can",
            &[generator, later],
        ),
        None => Stop::misshapen(place, "write the power relation of {} once", &[generator]),
    }
}

struct Equation {
    place: usize,
    left: Vec<Syllable>,
    right: Vec<Syllable>,
}

impl Equation {
    fn read(&self) -> Outcome<Reading> {
        let inverse = self.right.iter().rev().map(|(generator, exponent)| (*generator, -exponent));
        let relator: Vec<Syllable> = self.left.iter().cloned().chain(inverse).collect();
        let Some(first) = relator.iter().map(|(generator, _)| *generator).min() else {
            return Ok(Reading::Trivial);
        };
        if self.left == self.right {
            return Ok(Reading::Trivial);
        }
        let places: Vec<usize> = (0..relator.len()).filter(|&at| relator[at].0 == first).collect();
        let negative = places.iter().filter(|&&at| relator[at].1.is_negative()).count();
        let reading = match places[..] {
            _ if negative == 0 || negative == places.len() => self.power(first, &relator, &places),
            [open, close] if [open, close].iter().all(|&at| relator[at].1.abs().is_one()) => {
                self.conjugation(first, &relator, open, close)
            }
            _ => None,
        };
        reading.ok_or_else(|| self.fault(first))
    }

    fn law(&self, generator: usize, head: Head, value: Monomial) -> Law {
        Law { place: Some(self.place), generator, head, value }
    }

    fn power(&self, first: usize, relator: &[Syllable], places: &[usize]) -> Option<Reading> {
        let follows = |at: usize| relator[(at + 1) % relator.len()].0 == first;
        let mut ends = places.iter().copied().filter(|&at| !follows(at));
        let end = ends.next().unwrap_or(0);
        if ends.next().is_some() {
            return None;
        }
        let around = relator[end + 1..].iter().chain(&relator[..end]);
        let rest = monomial(around.filter(|(generator, _)| *generator != first).cloned());
        let total = places.iter().fold(Integer::ZERO, |sum, &at| sum + &relator[at].1);
        let value = if total.is_negative() { rest } else { rest.inverse() };
        let law = self.law(first, Head::Power(total.abs()), value);
        if self.left.is_empty() || places[0] < self.left.len() {
            // `c a = b` is taken for a mistake, and not for a definition of `a`.
            let is_slip = total.abs().is_one() && self.left.len() > 1 && !self.right.is_empty();
            return (!is_slip).then_some(Reading::Plain(law));
        }
        let is_power = self.right.len() == 1 && !total.abs().is_one();
        let cancels = |(generator, exponent): &Syllable| {
            let opposite = (*generator, -exponent);
            self.left.len() <= 4 && self.left.contains(&opposite)
        };
        (is_power && !self.left.iter().any(cancels)).then_some(Reading::Turned(law))
    }

    fn conjugation(
        &self,
        first: usize,
        relator: &[Syllable],
        open: usize,
        close: usize,
    ) -> Option<Reading> {
        let inner = monomial(relator[open + 1..close].iter().cloned());
        let outer = monomial(relator[close + 1..].iter().chain(&relator[..open]).cloned());
        if inner.is_one() && outer.is_one() {
            return Some(Reading::Trivial);
        }
        // Both say what becomes of one of the two words; `flip` gives the subject as it is written.
        let law = |subject: &Monomial, other: &Monomial, backward: bool, flip: bool| {
            let run = subject.runs().next().filter(|_| subject.length() == 1)?;
            let inverted = run.is_inverse() != flip;
            let head = Head::Conjugate { later: run.generator, inverted, backward };
            Some(self.law(first, head, if flip { other.clone() } else { other.inverse() }))
        };
        let backward = !relator[open].1.is_negative();
        let split = self.left.len();
        if close < split || open >= split {
            return law(&inner, &outer, backward, open >= split).map(Reading::Plain);
        }
        let of_inner = law(&inner, &outer, backward, open + 1 == split);
        let of_outer = law(&outer, &inner, !backward, open == 0);
        match (of_inner, of_outer) {
            (Some(inner), Some(outer)) => Some(Reading::Either(outer, inner)),
            (inner, outer) => outer.or(inner).map(Reading::Plain),
        }
    }

    fn fault(&self, first: usize) -> Stop {
        let place = Some(self.place);
        let letters =
            |side: &[Syllable]| side.iter().map(|(letter, _)| *letter).collect::<Vec<_>>();
        let (left, right) = (letters(&self.left), letters(&self.right));
        let other = left.iter().chain(&right).copied().find(|&letter| letter != first);
        match (&left[..], other) {
            ([], _) | (_, None) => {}
            (_, Some(_)) if !left.contains(&first) => {
                return too_early(place, left.iter().copied().min(), first);
            }
            (&[by, subject, again], _) if by == again && subject == first => {
                let text = "{} cannot be conjugated by the later generator {}: \
                            conjugate the later one, or list them the other way round";
                return Stop::misshapen(place, text, &[first, by]);
            }
            _ => {}
        }
        let text = "this is no power relation of {}, and no conjugate of one later generator by {}: \
                    the other side may only use generators after {}";
        Stop::misshapen(place, text, &[first; 3])
    }
}
