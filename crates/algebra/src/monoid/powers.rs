//! Powers: of words by squaring, and the order of an element.
//!
//! In a group the order comes from baby steps and giant steps, in about its square root.
//! Source: Terr, "A modification of Shanks' baby-step giant-step algorithm" (2000).

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::free_words;
use crate::element::Monomial;
use crate::fglm::{Arithmetic, Slot, ValueSet};
use crate::scalar::squaring::power_by;
use crate::structure::Size;
use crate::word::{Letter, Ordering, Word};
use crate::work::budget::{Budget, Outcome};
use crate::work::limits;

/// Powers up to this length are written out, and longer ones found by squaring.
const WRITTEN_OUT: usize = 1 << 12;

/// The word `outer base^count outer^-1`, where `base` does not cancel with itself.
pub struct Power {
    outer: Monomial,
    pub base: Monomial,
    pub count: BigUint,
}

impl Power {
    pub fn new(word: &Monomial, exponent: &BigInt) -> Self {
        // Only a word with an inverse in it can cancel with its own next copy.
        let (outer, base) = match word.runs().any(|run| run.is_inverse()) {
            true => free_words::cyclically_cancelled(word),
            false => (Monomial::one(), word.clone()),
        };
        let base = if exponent.is_negative() { base.inverse() } else { base };
        Self { outer, base, count: exponent.magnitude().clone() }
    }

    /// Whether writing it out costs little.
    pub fn is_short(&self) -> bool {
        self.base.runs().len() <= 1 || &self.count * self.base.runs().len() <= WRITTEN_OUT.into()
    }

    pub fn is_writable(&self) -> bool {
        &self.count * self.base.runs().len() <= limits::WORD_LENGTH.into()
    }

    /// As [`Self::written_out`], for a power that may be too long for the memory.
    pub fn written_out_within(&self, budget: &Budget) -> Outcome<Monomial> {
        let power = self.base.repeated_within(&self.count, budget)?;
        if self.outer.is_one() {
            return Ok(power);
        }
        budget.reserve(3 * power.runs().len() * Monomial::RUN_BYTES)?;
        Ok(self.around(&power))
    }

    pub fn written_out(&self) -> Outcome<Monomial> {
        Ok(self.around(&self.base.repeated(&self.count)?))
    }

    /// The whole power, given that of the base.
    pub fn around(&self, power: &Monomial) -> Monomial {
        self.outer.times(power).times(&self.outer.inverse())
    }
}

/// Reduction by a rewriting system, complete or not, extended to huge powers by squaring.
pub struct Rewriter<'a> {
    pub ordering: &'a Ordering,
    pub reduce: &'a dyn Fn(&[Letter]) -> Outcome<Word>,
    /// The length past which squaring gives up.
    pub longest: usize,
}

impl Rewriter<'_> {
    /// Reduces a word without writing out its long runs.
    pub fn evaluate(&self, word: &Monomial) -> Outcome<Word> {
        let mut letters = Word::new();
        for run in word.runs() {
            let letter = self.ordering.letter(run.generator, run.is_inverse());
            match letter {
                Some(letter) if run.length() <= WRITTEN_OUT => {
                    letters.resize(letters.len() + run.length(), letter);
                }
                Some(letter) => letters.extend(self.power(&[letter], run.exponent().magnitude())?),
                None => return self.ordering.encode(word),
            }
            if letters.len() > limits::WORD_LENGTH {
                letters = (self.reduce)(&letters)?;
                if letters.len() > limits::WORD_LENGTH / 2 {
                    return Err(Monomial::too_long());
                }
            }
        }
        (self.reduce)(&letters)
    }

    pub fn power(&self, base: &[Letter], count: &BigUint) -> Outcome<Word> {
        power_by(Word::new(), count, |root, digit| {
            let extra = if digit.is_one { base } else { &[] };
            if 2 * root.len() + extra.len() > self.longest {
                return Err(Monomial::too_long());
            }
            (self.reduce)(&[&root, &root, extra].concat())
        })
    }

    pub fn whole_power(&self, power: &Power) -> Outcome<Monomial> {
        let word = self.power(&self.evaluate(&power.base)?, &power.count)?;
        Ok(power.around(&self.ordering.decode(&word)))
    }
}

/// The powers repeat with `period`, from the exponent `start` on, which is at least 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    pub start: usize,
    pub period: BigUint,
}

impl Cycle {
    /// How many different powers there are. `None` stands for powers that never repeat.
    pub fn order(cycle: Option<Self>) -> Size {
        cycle.map_or(Size::Infinite, |cycle| Size::Finite(cycle.period + cycle.start - 1u32))
    }

    /// The least exponent with the same power.
    pub fn least(&self, count: &BigUint) -> BigUint {
        if *count <= self.start.into() {
            return count.clone();
        }
        (count - self.start) % &self.period + self.start
    }
}

/// The search for the first repetition among the powers of a value.
pub struct CycleSearch<A: Arithmetic> {
    arithmetic: Arc<A>,
    base: A::Value,
    /// The first, second, … power.
    powers: ValueSet<A::Value>,
    /// In a group, the giant step: the product of all `powers`.
    giant: Option<A::Value>,
}

impl<A: Arithmetic> CycleSearch<A> {
    pub fn new(arithmetic: Arc<A>, base: A::Value, is_unit: bool) -> Self {
        let giant = is_unit.then(|| arithmetic.one());
        Self { arithmetic, base, powers: ValueSet::default(), giant }
    }

    /// `None` if the powers are proved never to repeat.
    pub fn run(&mut self, budget: &Budget) -> Outcome<Option<Cycle>> {
        loop {
            if let Some(cycle) = self.run_for(usize::MAX, budget)? {
                return Ok(cycle);
            }
        }
    }

    /// The result of [`Self::run`], if so many further powers give it.
    pub fn run_for(&mut self, steps: usize, budget: &Budget) -> Outcome<Option<Option<Cycle>>> {
        let arithmetic = &*self.arithmetic;
        for _ in 0..steps {
            budget.check()?;
            let exponent = self.powers.values().len() + 1;
            let power = match self.powers.values().last() {
                Some(last) => arithmetic.multiply(last, &self.base, budget)?,
                None => self.base.clone(),
            };
            if (exponent <= 64 && arithmetic.is_aperiodic(&power, budget)?)
                || arithmetic.most_powers().is_some_and(|most| exponent as u64 > most + 1)
            {
                return Ok(Some(None));
            }
            let giant = self.giant.as_ref().map(|giant| arithmetic.multiply(giant, &power, budget));
            let giant = giant.transpose()?;
            let met = giant.as_ref().and_then(|giant| self.powers.find(giant));
            if let Slot::Old(earlier) = self.powers.insert(power, budget)? {
                let start = earlier as usize + 1;
                return Ok(Some(Some(Cycle { start, period: (exponent - start).into() })));
            }
            // This giant step covers the orders from `sum - exponent + 1` to `sum`.
            let sum = BigUint::from(exponent) * (exponent + 1) / 2u32;
            if let Some(earlier) = met {
                return Ok(Some(Some(Cycle { start: 1, period: sum - (earlier + 1) })));
            } else if giant == Some(arithmetic.one()) {
                return Ok(Some(Some(Cycle { start: 1, period: sum })));
            }
            self.giant = giant;
        }
        Ok(None)
    }
}
