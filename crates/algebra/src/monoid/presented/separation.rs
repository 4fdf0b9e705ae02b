//! The first normal words, without a solution of the word problem.
//!
//! The words that an unfinished completion leaves alone include the normal ones. So one of them is
//! normal if covers tell it from all the others up to some bound.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Presented;
use super::cover::Cover;
use super::ordering_attempt::OrderingAttempt;
use crate::element::Monomial;
use crate::presentation::Kind;
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Race, Turn};
use crate::work::tuning::known::SEPARATED_WORDS;

/// With more words than this, the listing starts again under the rules found meanwhile.
const MOST_WORDS: usize = 1 << 17;

#[derive(Clone, Copy)]
enum Goal<'a> {
    NormalForm(&'a Monomial),
    /// All normal words up to this degree.
    Degree(u64),
}

#[derive(Default)]
struct Separation {
    /// For a normal form: the reduced word, which bounds the others.
    last: Option<Word>,
    /// The words that are not yet told from all others, each with a hash of its images. A collision
    /// only keeps two words together for longer.
    open: Vec<(u64, Word)>,
    normal: Vec<Word>,
    /// How many of the open words have been extended by a letter, and whether that is all.
    extended: usize,
    is_listed: bool,
    /// How many of the open words have had their images in the current cover hashed.
    hashed: usize,
}

impl Separation {
    fn list(&mut self, goal: Goal, attempt: &OrderingAttempt, budget: &Budget) -> Outcome<()> {
        let ordering = &attempt.target.ordering;
        if self.open.is_empty() {
            if let Goal::NormalForm(word) = goal {
                self.last = Some(attempt.rewrite(budget, |rewriter| rewriter.evaluate(word))?);
            }
            self.open.push((0, Word::new()));
        }
        while let Some((_, prefix)) = self.open.get(self.extended) {
            budget.check()?;
            let mut longer = Vec::new();
            for letter in 0..ordering.letters().len() as Letter {
                let word = [&prefix[..], &[letter]].concat();
                let is_wanted = match (goal, &self.last) {
                    (Goal::Degree(most), _) => ordering.degree(&word) <= most,
                    (_, last) => {
                        last.as_ref().is_some_and(|last| ordering.compare(&word, last).is_le())
                    }
                };
                if is_wanted && is_reduced(&word, attempt, budget)? {
                    longer.push((0, word));
                }
            }
            self.open.append(&mut longer);
            self.extended += 1;
            if self.open.len() > MOST_WORDS {
                *self = Self::default();
                return Err(Stop::Time);
            }
        }
        self.open.retain(|(_, word)| !word.is_empty() || attempt.target.kind != Kind::Semigroup);
        self.is_listed = true;
        Ok(())
    }

    /// Drops the words that have become reducible, and tells the others apart by the cover.
    fn refine(&mut self, cover: &Cover, attempt: &OrderingAttempt, budget: &Budget) -> Outcome<()> {
        while let Some((hash, word)) = self.open.get_mut(self.hashed) {
            budget.check()?;
            if is_reduced(word, attempt, budget)? {
                let images = cover.signature(&attempt.target.ordering.decode(word), budget)?;
                *hash = FxBuildHasher.hash_one((*hash, images));
                self.hashed += 1;
            } else {
                self.open.swap_remove(self.hashed);
            }
        }
        self.hashed = 0;
        let mut counts: FxHashMap<u64, usize> = FxHashMap::default();
        self.open.iter().for_each(|(hash, _)| *counts.entry(*hash).or_default() += 1);
        let alone = self.open.extract_if(.., |(hash, _)| counts[&*hash] == 1);
        self.normal.extend(alone.map(|(_, word)| word));
        Ok(())
    }

    /// Whether the goal is reached. For a normal form only the words with its hash stay open.
    fn is_done(&mut self, attempt: &OrderingAttempt, budget: &Budget) -> Outcome<bool> {
        let Some(last) = &mut self.last else { return Ok(self.open.is_empty()) };
        *last = attempt.rewrite(budget, |rewriter| (rewriter.reduce)(last))?;
        if let Some(own) = self.open.iter().find(|(_, word)| word == last).map(|(hash, _)| *hash) {
            self.open.retain(|(hash, _)| *hash == own);
        }
        Ok(self.normal.contains(last))
    }
}

fn is_reduced(word: &[Letter], attempt: &OrderingAttempt, budget: &Budget) -> Outcome<bool> {
    Ok(attempt.rewrite(budget, |rewriter| (rewriter.reduce)(word))? == word)
}

impl Presented {
    pub(super) fn enter_separated_normal_form<'a>(
        &'a self,
        race: &mut Race<'a, Monomial>,
        word: &'a Monomial,
    ) {
        let ordering = &self.attempt.target.ordering;
        self.enter_separation(race, Goal::NormalForm(word), |found| {
            ordering.decode(found.last.as_deref().unwrap_or_default())
        });
    }

    pub(super) fn enter_separated_growth<'a>(
        &'a self,
        race: &mut Race<'a, Vec<BigUint>>,
        length: usize,
    ) {
        let degree = self.attempt.target.ordering.heaviest().saturating_mul(length as u64);
        self.enter_separation(race, Goal::Degree(degree), move |found| {
            let mut counts = vec![BigUint::ZERO; length + 1];
            let short = found.normal.iter().filter(|word| word.len() <= length);
            short.for_each(|word| counts[word.len()] += 1u32);
            counts
        });
    }

    fn enter_separation<'a, T: 'a>(
        &'a self,
        race: &mut Race<'a, T>,
        goal: Goal<'a>,
        answer: impl Fn(&Separation) -> T + 'a,
    ) {
        let attempt = &*self.attempt;
        if !attempt.target.ordering.is_graded() {
            return;
        }
        let state = Rc::new(RefCell::new(Separation::default()));
        let shared = state.clone();
        let mut ask = self.solver.ask_quotients(move |cover, turn| {
            let mut state = shared.borrow_mut();
            state.refine(cover, attempt, turn)?;
            Ok(state.is_done(attempt, turn)?.then(|| answer(&state)))
        });
        race.enter(Method::SeparatedWords, SEPARATED_WORDS, move |turn| {
            if self.any_solved().is_some() {
                return Ok(Turn::Idle);
            } else if !state.borrow().is_listed {
                state.borrow_mut().list(goal, attempt, turn)?;
            }
            ask(turn)
        });
    }
}
