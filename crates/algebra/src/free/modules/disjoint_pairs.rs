//! The pairs of leads without a marker that stand apart in one word.
//!
//! For polynomials, `g w h` is the same whichever factor is rewritten. For vectors it is not: the
//! two results differ by `g_j w h_i - g_i w h_j` in each other place `j`, where `i` is the place of
//! the leads. So each word `w` gives a pair, unless a relation or a third lead occurs. They are
//! enumerated letter by letter, and a branch is cut only where that is proved to lose nothing.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::{Basis, Division, Rule, RuleId};
use super::meter::Meter;
use super::overlap::Overlap;
use super::term::{Letters, ModuleTerm, Place, Vector, joined};
use crate::scalar::Scalar;
use crate::word::{Automaton, Letter, State, Step};
use crate::work::budget::Outcome;

/// The critical pairs of two rules in which the word between their leading words starts with
/// `middle`.
pub struct Gap {
    pub left: RuleId,
    pub right: RuleId,
    pub middle: Letters,
}

/// The pair with just `middle` between the leading words, if there is one, and the families whose
/// `middle` is a letter longer.
pub type Branches = (Option<Overlap>, Vec<Gap>);

impl Gap {
    /// Splits the family by the next letter. A pair need only resolve in the components that
    /// `matters` accepts.
    pub fn widen(
        &self,
        basis: &Basis,
        matters: impl Fn(Place) -> bool,
        meter: &mut Meter,
    ) -> Outcome<Option<Branches>> {
        let (Some(g), Some(h)) = (basis.rule(self.left), basis.rule(self.right)) else {
            return Ok(None);
        };
        let Some(reader) = Reader::new(basis, self.left.place) else { return Ok(None) };
        let length = g.lead.len() + self.middle.len() + h.lead.len();
        meter.count(64 + 2 * (length + usize::from(reader.letters)));
        let state = reader.start(&g.lead).and_then(|state| reader.read(state, &self.middle));
        let Some(state) = state else { return Ok(None) };
        // These tests are expensive. Run only at lengths that are powers of 2, they still end every
        // branch that they can.
        if self.middle.len().is_power_of_two()
            && (!reader.can_reach(state, &h.lead, meter)?
                || differences_vanish(basis, self.left.place, [g, h], matters, meter)?)
        {
            return Ok(None);
        }
        let pair = reader.can_end(state, &h.lead).then(|| {
            let word = joined(&g.lead, &self.middle, &h.lead);
            Overlap::spanning(word, self.left, self.right, h.lead.len())
        });
        let onward = (0..reader.letters).filter(|&letter| reader.read(state, &[letter]).is_some());
        let wider =
            onward.map(|letter| Self { middle: joined(&self.middle, &[letter], &[]), ..*self });
        Ok(Some((pair, wider.collect())))
    }
}

/// Reads words that hold no relation, and no lead of one place but those at their two ends.
struct Reader<'a> {
    automata: [&'a Automaton; 2],
    letters: Letter,
}

impl<'a> Reader<'a> {
    fn new(basis: &'a Basis, place: Place) -> Option<Self> {
        let automata = [&basis.rules(Place::RING)?.automaton, &basis.rules(place)?.automaton];
        Some(Self { automata, letters: basis.order.marker() })
    }

    fn start(&self, lead: &[Letter]) -> Option<[State; 2]> {
        let Step::To(ring) = self.automata[0].step(State::START, lead[0]) else { return None };
        self.read([ring, State::START], &lead[1..])
    }

    fn can_end(&self, states: [State; 2], lead: &[Letter]) -> bool {
        let last = lead.len() - 1;
        let is_normal =
            |[ring, _]: [State; 2]| matches!(self.automata[0].step(ring, lead[last]), Step::To(_));
        self.read(states, &lead[..last]).is_some_and(is_normal)
    }

    fn read(&self, states: [State; 2], word: &[Letter]) -> Option<[State; 2]> {
        word.iter().try_fold(states, |states, &letter| {
            match [0, 1].map(|which| self.automata[which].step(states[which], letter)) {
                [Step::To(first), Step::To(second)] => Some([first, second]),
                _ => None,
            }
        })
    }

    /// Whether some word leads from these states to ones where the lead `ending` can end the pair.
    fn can_reach(&self, states: [State; 2], ending: &[Letter], meter: &mut Meter) -> Outcome<bool> {
        let (mut seen, mut waiting) = (FxHashSet::from_iter([states]), vec![states]);
        while let Some(states) = waiting.pop() {
            meter.count(ending.len() + 8 * usize::from(self.letters));
            meter.pass()?;
            if self.can_end(states, ending) {
                return Ok(true);
            }
            let onward = (0..self.letters).filter_map(|letter| self.read(states, &[letter]));
            waiting.extend(onward.filter(|&next| seen.insert(next)));
        }
        Ok(false)
    }
}

/// Whether `g_j ⊗ h_i = g_i ⊗ h_j` in every other place `j`, modulo the rules that lie wholly in
/// that place. Then the pair resolves for every middle word.
fn differences_vanish(
    basis: &Basis,
    own: Place,
    rules: [&Rule; 2],
    matters: impl Fn(Place) -> bool,
    meter: &mut Meter,
) -> Outcome<bool> {
    let terms = || rules.iter().flat_map(|rule| &rule.tail).filter(|(term, _)| matters(term.place));
    if terms().any(|(term, _)| term.word.contains(&basis.order.marker())) {
        return Ok(false);
    }
    let others: BTreeSet<Place> =
        terms().map(|(term, _)| term.place).filter(|&j| j != own).collect();
    let [g, h] = rules.map(|rule| basis.element(own, rule));
    for other in others {
        let is_inside = |rule: &Rule| {
            rule.tail.iter().all(|(term, _)| term.place == other || !matters(term.place))
        };
        let mut entry = |vector: &Vector, place: Place| -> Outcome<Vector> {
            let moved = |(term, value): &(ModuleTerm, Scalar)| {
                (term.place == place)
                    .then(|| (ModuleTerm { place: other, ..term.clone() }, value.clone()))
            };
            let entry: Vector = vector.iter().filter_map(moved).collect();
            let mut rest =
                Division::of(&entry, basis, meter).finish_by(basis, &is_inside, meter)?;
            rest.retain(|(term, _)| term.place == other);
            Ok(rest)
        };
        let first = [entry(&g, other)?, entry(&h, own)?];
        let second = [entry(&g, own)?, entry(&h, other)?];
        if !are_equal_products(&first, &second, basis) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `a ⊗ b = c ⊗ d`: both are 0, or `a = λ c` and `d = λ b`.
fn are_equal_products([a, b]: &[Vector; 2], [c, d]: &[Vector; 2], basis: &Basis) -> bool {
    let (Some(a_first), Some(c_first)) = (a.first().filter(|_| !b.is_empty()), c.first()) else {
        return (a.is_empty() || b.is_empty()) && (c.is_empty() || d.is_empty());
    };
    let scaled = |vector: &Vector, factor: &Scalar| -> FxHashMap<ModuleTerm, Scalar> {
        let scale = |(term, value): &(ModuleTerm, Scalar)| {
            (term.clone(), basis.field.multiply(value, factor))
        };
        vector.iter().map(scale).collect()
    };
    scaled(a, &c_first.1) == scaled(c, &a_first.1) && scaled(d, &c_first.1) == scaled(b, &a_first.1)
}
