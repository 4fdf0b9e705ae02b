//! The normal forms that a homogeneous completion has needed, kept from one degree to the next.
//!
//! Below the degree at hand the rules are final, and so is the normal form of each word. For a word
//! `v y` with `v` reducible, it is the sum of the forms of `n y` over the terms `n` of the form of
//! `v`, and likewise for `x v`. So no chain of reductions is followed twice, and the only words that
//! turn up are normal ones with one more letter at either end. They are computed when asked for.
//!
//! Source: the multiplication tables of Faugère, Gianni, Lazard and Mora, "Efficient computation of
//! zero-dimensional Gröbner bases by change of ordering" (1993), here on both sides.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::division::Shape;
use super::lexicon::{Lexicon, Number};
use super::packed::{Packed, SHORT_BITS};
use super::rules::{Context, Rules, Terms};
use crate::linear::{Combiner, StoredRow, Summand, tasks};
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome, Stop, Ticker};

/// With more letters the table is not used: each normal word has two links for each letter.
const MOST_LETTERS: usize = 32;

/// The most words that one task looks up.
const WORDS_PER_TASK: usize = 16;

/// The table. It must only be asked for words up to a degree below which the rules are final, and
/// to which it [applies](Self::applies).
pub struct NormalForms {
    words: Lexicon,
    idle: Mutex<Vec<Scratch>>,
    /// The size of a recent form, from which the work for the next ones is guessed.
    recent_size: AtomicUsize,
    /// The digits in all large forms.
    large_size: AtomicUsize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    First,
    Last,
}

/// A first step in the reduction of a word.
pub enum Rewriting<'a> {
    /// It is the lead of a rule with this tail.
    ByRule(&'a Terms),
    /// The normal form of the rest of the word, times the letter at this end.
    ByForm(&'a StoredRow, End, Letter),
}

/// A [`Rewriting`] whose form need not be known yet.
#[derive(Clone, Copy)]
enum Plan<'a> {
    ByRule(&'a Terms),
    ByForm(u32, End, Letter),
}

/// A reducible word whose form is wanted. It gets its block and its plan when its turn comes.
type Wanted<'a> = (u32, Option<(u64, Plan<'a>)>);

/// Buffers that are kept between tasks, since they are as long as the table.
#[derive(Default)]
struct Scratch {
    combiner: Combiner,
    letters: Word,
}

/// One thread at work on the table.
struct Worker<'a> {
    table: &'a NormalForms,
    rules: &'a Rules,
    budget: &'a Budget,
    ticker: Ticker<'a>,
    scratch: Scratch,
    /// A stack of words whose normal forms are needed. Each waits for those after it.
    wanted: Vec<Wanted<'a>>,
    /// The words of the step at hand, and their forms.
    links: Vec<Option<Number>>,
    terms: Vec<Number>,
    summands: Vec<Summand<'a>>,
}

impl NormalForms {
    /// Whether a table can serve a round of this degree. Its words must be short.
    pub fn applies(Context { field, alphabet, grading }: &Context, degree: u64) -> bool {
        let lightest = grading.weights().iter().copied().min().unwrap_or(1);
        grading.is_homogeneous()
            && alphabet.letters() <= MOST_LETTERS
            && degree / lightest <= (SHORT_BITS / alphabet.packing().bits_of(1)) as u64
            && Combiner::works_in(field)
    }

    /// Whether a round without a table has met many reducible words on the way to few normal ones.
    /// The table cuts such chains short, and only adds work and memory where there are none.
    pub fn would_help(context: &Context, shape: Shape) -> bool {
        let Shape { matrices, rows, reducible_words, normal_words } = shape;
        // Modulo a prime a step costs least. So does a matrix of one batch, until it is huge.
        let per_normal_word = if context.field.is_rationals() { 2 } else { 4 };
        reducible_words > (12 * rows).max(per_normal_word * normal_words)
            && (rows > 8 * matrices || reducible_words > 1 << 20)
    }

    pub fn new(context: &Context) -> Box<Self> {
        let (idle, recent_size, large_size) = Default::default();
        Box::new(Self {
            words: Lexicon::new(2 * context.alphabet.letters()),
            idle,
            recent_size,
            large_size,
        })
    }

    /// Whether it takes some tens of megabytes.
    pub fn is_large(&self) -> bool {
        self.large_size.load(Relaxed) + 64 * self.words.normal_words() > 1 << 23
    }

    /// The word of a column of a form.
    #[inline]
    pub fn word(&self, column: i32) -> Packed<'static> {
        Packed::Short(self.words.key(column as u32))
    }

    /// For each reducible word, `finish` applied to its first reduction step. Where an end is
    /// given, the word must still be reducible without its letter at that end.
    pub fn rewritings<T: Send>(
        &self,
        words: &[(Packed, Option<End>)],
        rules: &Rules,
        budget: &Budget,
        finish: impl Fn(Rewriting) -> T + Sync,
    ) -> Outcome<Vec<Option<T>>> {
        let mut found: Vec<_> = words.iter().map(|_| None).collect();
        let cost = 1000 + 16 * self.recent_size.load(Relaxed);
        let threads = tasks::threads_for(words.len() * cost);
        let size = words.len().div_ceil(4 * threads).clamp(1, WORDS_PER_TASK);
        let work = words.chunks(size).zip(found.chunks_mut(size));
        tasks::for_each(work, threads, budget, |worker, (words, found)| {
            let worker = worker.get_or_insert_with(|| Worker::new(self, rules, budget));
            for (&(word, end), found) in words.iter().zip(found) {
                *found = worker.rewriting(key_of(word)?, end)?.map(&finish);
            }
            Ok(())
        })?;
        Ok(found)
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.table.idle.lock().push(std::mem::take(&mut self.scratch));
    }
}

impl<'a> Worker<'a> {
    fn new(table: &'a NormalForms, rules: &'a Rules, budget: &'a Budget) -> Self {
        let (scratch, ticker) = (table.idle.lock().pop().unwrap_or_default(), budget.ticker());
        let (wanted, links, terms, summands) = Default::default();
        Self { table, rules, budget, ticker, scratch, wanted, links, terms, summands }
    }

    fn rewriting(&mut self, key: u64, end: Option<End>) -> Outcome<Option<Rewriting<'a>>> {
        Ok(match self.plan(key, end)? {
            None => None,
            Some((_, Plan::ByRule(tail))) => Some(Rewriting::ByRule(tail)),
            Some((_, Plan::ByForm(rest, end, letter))) => {
                Some(Rewriting::ByForm(self.form(rest)?, end, letter))
            }
        })
    }

    /// The block of a word and how to reduce it. `None` if it is normal.
    fn plan(&mut self, key: u64, end: Option<End>) -> Outcome<Option<(u64, Plan<'a>)>> {
        let Context { alphabet, grading, .. } = &**self.rules.context();
        let letters = spell(key, self.rules, &mut self.scratch.letters);
        let Some(found) = self.rules.automaton().find(letters) else { return Ok(None) };
        let (block, last) = (grading.block(letters), letters.len() - 1);
        let end = match end {
            Some(end) => end,
            None if found.end <= last => End::Last,
            None if found.start > 0 => End::First,
            None => {
                let rule = self.rules.get(found.pattern);
                return Ok(rule.map(|rule| (block, Plan::ByRule(&rule.tail))));
            }
        };
        let (width, length) = (alphabet.packing().bits_of(1), alphabet.packing().bits_of(last));
        let (rest, group, letter) = match end {
            End::First => (key >> width, grading.block(&letters[1..]), letters[0]),
            End::Last => (
                key & ((1 << length) - 1) | 1 << length,
                grading.block(&letters[..last]),
                letters[last],
            ),
        };
        self.ticker.tick(32)?;
        match self.table.words.intern(rest, group, || false, self.budget)? {
            Number::Reducible(rest) => Ok(Some((block, Plan::ByForm(rest, end, letter)))),
            Number::Normal(_) => Err(misused()),
        }
    }

    /// The normal form of a reducible word.
    fn form(&mut self, goal: u32) -> Outcome<&'a StoredRow> {
        let words = &self.table.words;
        self.wanted.clear();
        loop {
            if let Some(form) = words.reducible(goal).form.get() {
                return Ok(form);
            }
            let (number, plan) = self.wanted.pop().unwrap_or((goal, None));
            let word = words.reducible(number);
            if word.form.get().is_none() {
                let (block, plan) = match plan {
                    Some(known) => known,
                    None => self.plan(word.key(), None)?.ok_or_else(misused)?,
                };
                self.wanted.push((number, Some((block, plan))));
                self.advance(number, block, plan)?;
            }
        }
    }

    /// Finds the form of a word, or else notes the forms that it needs as wanted.
    fn advance(&mut self, number: u32, block: u64, plan: Plan<'a>) -> Outcome<()> {
        let words = &self.table.words;
        self.terms.clear();
        let factors = match plan {
            Plan::ByRule(tail) => {
                for word in tail.words.iter() {
                    let term = self.intern(key_of(word)?, block)?;
                    self.terms.push(term);
                }
                &StoredRow::new(&vec![0; tail.words.len()], &tail.coefficients)
            }
            Plan::ByForm(rest, end, letter) => {
                let Some(form) = words.reducible(rest).form.get() else {
                    self.wanted.push((rest, None));
                    return Ok(());
                };
                self.multiply(form, end, letter, block)?;
                form
            }
        };
        let word = words.reducible(number);
        if let Some(_summing) = self.gather().then(|| word.summing.lock())
            && word.form.get().is_none()
        {
            let (field, columns) = (&self.rules.context().field, words.normal_words());
            let combiner = &mut self.scratch.combiner;
            let sum = combiner.combine(field, factors, &self.summands, columns, self.budget)?;
            if number.is_multiple_of(64) {
                self.table.recent_size.store(sum.size(), Relaxed);
            }
            if sum.size() >= 256 {
                self.table.large_size.fetch_add(sum.size(), Relaxed);
            }
            word.form.get_or_init(|| sum);
        }
        self.ticker.tick(16 + self.terms.len())
    }

    /// Puts the words of a form, each with a further letter, in `terms`.
    fn multiply(&mut self, form: &StoredRow, end: End, letter: Letter, block: u64) -> Outcome<()> {
        let (words, link) = (&self.table.words, 2 * usize::from(letter) + end as usize);
        let (width, letter) =
            (self.rules.context().alphabet.packing().bits_of(1), u64::from(letter));
        // All links are read first, so that the processor waits for their memory only once.
        self.links.clear();
        self.links.extend(form.columns().iter().map(|&normal| words.link(normal as u32, link)));
        for (place, &normal) in form.columns().iter().enumerate() {
            let product = match self.links[place] {
                Some(product) => product,
                None => {
                    let key = words.key(normal as u32);
                    let key = match end {
                        End::First => key << width | letter,
                        End::Last => key + (((1 << width | letter) - 1) << key.ilog2()),
                    };
                    let product = self.intern(key, block)?;
                    words.set_link(normal as u32, link, product);
                    product
                }
            };
            self.terms.push(product);
        }
        Ok(())
    }

    fn intern(&mut self, key: u64, block: u64) -> Outcome<Number> {
        self.ticker.tick(16)?;
        let letters = &mut self.scratch.letters;
        let is_normal = || self.rules.automaton().find(spell(key, self.rules, letters)).is_none();
        self.table.words.intern(key, block, is_normal, self.budget)
    }

    /// Lists the forms of `terms`, and tells whether all are known. The others are then wanted.
    fn gather(&mut self) -> bool {
        self.summands.clear();
        for &term in &self.terms {
            match term {
                Number::Normal(number) => self.summands.push(Summand::Unit(number as i32)),
                Number::Reducible(number) => match self.table.words.reducible(number).form.get() {
                    Some(form) => self.summands.push(Summand::Row(form)),
                    None => self.wanted.push((number, None)),
                },
            }
        }
        self.summands.len() == self.terms.len()
    }
}

fn spell<'a>(key: u64, rules: &Rules, letters: &'a mut Word) -> &'a [Letter] {
    letters.clear();
    rules.context().alphabet.packing().unpack(Packed::Short(key), letters);
    letters
}

fn key_of(word: Packed) -> Outcome<u64> {
    if let Packed::Short(key) = word { Ok(key) } else { Err(misused()) }
}

fn misused() -> Stop {
    Stop::undecided("the table of normal forms does not reach this degree")
}
