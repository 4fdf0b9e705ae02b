//! The work towards the basis under one ordering.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::relations::Relations;
use crate::automatic::{AutomaticStructure, Group, Search};
use crate::element::{Monomial, Rule};
use crate::fglm::Arithmetic;
use crate::monoid::complete_system::{self, CompleteSystem};
use crate::monoid::ordered_basis::Target;
use crate::monoid::powers::Rewriter;
use crate::presentation::Kind;
use crate::rewriting::{KnuthBendix, System};
use crate::structure::{Listing, Partial};
use crate::word::{Letter, Ordering, SignedGenerator, Word};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::resume::started;
use crate::work::tuning::automatic::{SHORTENING, START};
use crate::work::tuning::basis::PROMISING_WORK;

/// Squaring with a partial system gives up at this length.
const LONGEST_POWER: usize = 1 << 16;

/// So many rules of a partial system can be listed.
const LISTED: usize = 1000;

pub struct OrderingAttempt {
    pub target: Target,
    relations: Arc<Relations>,
    completion: Guarded<Option<KnuthBendix>>,
    /// The search for an automatic structure, once begun. The inner `None` says there can be none.
    search: Guarded<Option<Option<Search>>>,
    /// Other threads read it while the completion runs.
    is_promising: AtomicBool,
}

impl OrderingAttempt {
    pub fn new(relations: Arc<Relations>, ordering: Ordering) -> Arc<Self> {
        let target = Target::new(relations.kind(), ordering);
        Arc::new(Self {
            target,
            relations,
            completion: Guarded::new(None),
            search: Guarded::new(None),
            is_promising: AtomicBool::new(false),
        })
    }

    pub fn solved(&self) -> Option<&Arc<CompleteSystem>> {
        self.target.solved.get()
    }

    /// Whether the completion is under way, and looks like one that will end.
    pub fn is_promising(&self) -> bool {
        self.solved().is_none() && self.is_promising.load(Relaxed)
    }

    /// A turn of the completion, or of the search for an automatic structure that it feeds.
    pub fn complete(&self, budget: &Budget) -> Outcome<Arc<CompleteSystem>> {
        if let Some(solved) = self.solved() {
            return Ok(solved.clone());
        }
        if let Some(structure) = self.search_if_due(budget)? {
            return Ok(self.solve_by(structure));
        }
        let system = self.with_completion(budget, |completion| {
            let system = completion.run(budget);
            let is_promising = completion.is_levelling_off() && completion.work() < PROMISING_WORK;
            self.is_promising.store(is_promising, Relaxed);
            system
        })?;
        Ok(self
            .target
            .solved
            .get_or_init(|| CompleteSystem::by_rules(self.target.kind, system))
            .clone())
    }

    /// A further turn for an automatic structure that is on its way. `None` if none is.
    pub fn press_on(&self, budget: &Budget) -> Outcome<Option<Arc<CompleteSystem>>> {
        match &mut *self.search.lock(budget)? {
            Some(Some(search)) if search.is_on_track() => {
                // After a job the race must go on, so that the next one can start.
                search.run(budget)?.map(|found| Some(self.solve_by(found))).ok_or(Stop::Time)
            }
            _ => Ok(None),
        }
    }

    /// `None` once it is the completion's turn.
    fn search_if_due(&self, budget: &Budget) -> Outcome<Option<AutomaticStructure>> {
        if self.with_completion(budget, |completion| Ok(completion.work() < START))? {
            return Ok(None);
        }
        let start = || Group::new(&self.relations.under(&self.target.ordering)).map(Search::new);
        let mut search = self.search.lock(budget)?;
        let Some(search) = search.get_or_insert_with(start) else { return Ok(None) };
        while self.with_completion(budget, |completion| Ok(search.is_due(completion, budget)))? {
            if let Some(structure) = search.run(budget)? {
                return Ok(Some(structure));
            }
        }
        Ok(None)
    }

    fn solve_by(&self, structure: AutomaticStructure) -> Arc<CompleteSystem> {
        let Target { solved, kind, .. } = &self.target;
        solved.get_or_init(|| CompleteSystem::by_automata(*kind, structure)).clone()
    }

    /// Makes a word smaller by the word differences found so far.
    fn shorten(&self, word: Word, budget: &Budget) -> Outcome<Word> {
        let search = self.search.lock(budget)?;
        let shortener = search.iter().flatten().find_map(Search::shortener).cloned();
        drop(search);
        match shortener {
            Some(shortener) => shortener.shorten(word, &mut 0, budget),
            None => Ok(word),
        }
    }

    /// Frees the memory of unfinished work, unless another thread is at it.
    pub fn abandon(&self, budget: &Budget) {
        if let Ok(mut completion) = self.completion.lock(budget) {
            *completion = None;
        }
        if let Ok(mut search) = self.search.lock(budget) {
            *search = None;
        }
        if let Ok(mut enumeration) = self.target.enumeration.lock(budget) {
            *enumeration = None;
        }
    }

    pub fn is_homogeneous(&self, budget: &Budget) -> Outcome<bool> {
        Ok(self.target.kind != Kind::Group
            && self.with_completion(budget, |completion| Ok(completion.is_homogeneous()))?)
    }

    /// For homogeneous relations: reads a system that is complete up to `degree`.
    pub fn up_to<T>(
        &self,
        degree: u64,
        budget: &Budget,
        read: impl FnOnce(&System) -> Outcome<T>,
    ) -> Outcome<T> {
        self.with_completion(budget, |completion| read(completion.run_to_degree(degree, budget)?))
    }

    /// For homogeneous relations: the normal form, by completing up to the degree of the word.
    pub fn graded_normal_form(&self, word: &[Letter], budget: &Budget) -> Outcome<Word> {
        self.up_to(self.target.ordering.degree(word), budget, |rules| rules.reduce(word, budget))
    }

    /// Whether two words are equal. It completes only until they reduce to the same word.
    pub fn equal(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<bool> {
        let encode = |word: &Monomial| match word.length() {
            ..LONGEST_POWER => self.target.ordering.encode(word),
            // If both fail, the first stop counts: it may only be the end of this turn.
            _ => self
                .rewrite(budget, |rewriter| rewriter.evaluate(word))
                .or_else(|stop| self.target.ordering.encode(word).map_err(|_| stop)),
        };
        let (u, v) = (encode(u)?, encode(v)?);
        let shorten = |word: &Word| self.shorten(word.clone(), &budget.slice(SHORTENING));
        if shorten(&u).is_ok_and(|u| shorten(&v) == Ok(u)) {
            return Ok(true);
        }
        self.with_completion(budget, |completion| completion.run_until_equal(&u, &v, budget))
    }

    /// Reduces a word by the rules found so far. It starts no completion.
    pub fn reduce(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial> {
        if let Some(solved) = self.solved() {
            return solved.normal_form(word, budget);
        } else if self.completion.lock(budget)?.is_none() {
            return Ok(word.clone());
        }
        let word = self.rewrite(budget, |rewriter| rewriter.evaluate(word))?;
        let shorter = self.shorten(word.clone(), &budget.slice(SHORTENING));
        Ok(self.target.ordering.decode(&shorter.unwrap_or(word)))
    }

    /// Lends out a rewriter that uses the rules found so far.
    pub fn rewrite<T>(
        &self,
        budget: &Budget,
        work: impl FnOnce(Rewriter) -> Outcome<T>,
    ) -> Outcome<T> {
        self.with_completion(budget, |completion| {
            let reduce = &|word: &[Letter]| completion.partial().reduce(word, budget);
            work(Rewriter { ordering: &self.target.ordering, reduce, longest: LONGEST_POWER })
        })
    }

    pub fn partial_basis(&self, budget: &Budget) -> Outcome<Partial<Rule>> {
        Ok(Partial(match (self.solved(), &*self.completion.lock(budget)?) {
            (Some(solved), _) => solved.whole_basis(),
            (None, None) => Vec::new().into(),
            (None, Some(completion)) => {
                let first =
                    Listing::from(complete_system::rules_of(completion.partial(), None, LISTED));
                Listing::new(completion.partial().len().into(), move |count| first.first(count))
            }
        }))
    }

    fn with_completion<T>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&mut KnuthBendix) -> Outcome<T>,
    ) -> Outcome<T> {
        let start = || KnuthBendix::new(&self.relations.under(&self.target.ordering));
        work(started(&mut *self.completion.lock(budget)?, start)?)
    }
}

/// Words under an unfinished completion. Unless the relations are homogeneous, different values
/// may be equal, so only what a search finds is proved, not what it misses.
pub struct PartialWords {
    pub attempt: Arc<OrderingAttempt>,
    pub is_homogeneous: bool,
}

impl Arithmetic for PartialWords {
    type Value = Word;

    fn one(&self) -> Word {
        Word::new()
    }

    fn letter(&self, letter: SignedGenerator, _budget: &Budget) -> Outcome<Word> {
        self.attempt.target.ordering.encode(&complete_system::word_of(letter))
    }

    fn multiply(&self, a: &Word, b: &Word, budget: &Budget) -> Outcome<Word> {
        let product = [&a[..], b].concat();
        if self.is_homogeneous {
            return self.attempt.graded_normal_form(&product, budget);
        }
        self.attempt.rewrite(budget, |rewriter| (rewriter.reduce)(&product))
    }

    fn evaluate(&self, word: &Monomial, budget: &Budget) -> Outcome<Word> {
        self.multiply(&self.attempt.target.ordering.encode(word)?, &Word::new(), budget)
    }

    fn weight(&self, word: &Word) -> usize {
        word.len()
    }
}
