//! One step of F4: some polynomials are divided by the rules, in independent blocks.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::division::{Dividend, Division, Remainders, Shape};
use super::normal_forms::NormalForms;
use super::packed::Words;
use super::rules::{Context, Rewrite, Rules, Terms};
use crate::linear::{Echelon, Pivot, Row, tasks};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome, Stop};

/// The estimated cost of reducing one term of a dividend, in nanoseconds.
const COST_OF_A_TERM: usize = 100;

/// A block whose dividends have fewer terms than this on average is split among threads.
const SHORT_DIVIDEND: usize = 16;
const MOST_PARTS: usize = 4;

/// A step under way. It must be given the same rules each time it runs.
pub struct Round {
    /// The homogeneous blocks of the dividends, the largest first.
    blocks: Vec<Block>,
    terms: usize,
    /// The total size of the round's matrices, once it has ended.
    pub shape: Shape,
}

struct Block {
    dividends: Vec<Dividend>,
    /// How many matrices the dividends of the block are spread over.
    parts: usize,
    state: State,
    shape: Shape,
}

enum State {
    Waiting,
    Dividing(Division),
    Eliminating(Words, Echelon),
    Done(Vec<Arc<Rewrite>>),
}

impl Round {
    /// For a [`Dividend::Tail`] it finds the same rule with a reduced tail. For the other kinds,
    /// which may not be mixed with that, it finds rules with new leads that span the remainders.
    pub fn new(context: &Context, dividends: Vec<Dividend>) -> Self {
        let mut blocks: BTreeMap<u64, (usize, Vec<Dividend>)> = BTreeMap::new();
        for dividend in dividends {
            let (terms, members) = blocks.entry(block_of(context, &dividend)).or_default();
            *terms += terms_of(&dividend);
            members.push(dividend);
        }
        let mut blocks: Vec<_> = blocks.into_values().collect();
        blocks.compact_sort_by_key(|(terms, _)| std::cmp::Reverse(*terms));
        let terms: usize = blocks.iter().map(|(terms, _)| terms).sum();
        let start = |(own, dividends): (usize, Vec<Dividend>)| {
            // Short dividends are mostly preprocessing, which one matrix does on one thread.
            let is_split = own > terms / 2 && own < dividends.len() * SHORT_DIVIDEND;
            let parts = if is_split { tasks::threads_for(own * COST_OF_A_TERM) } else { 1 };
            Block {
                dividends,
                parts: parts.min(MOST_PARTS),
                state: State::Waiting,
                shape: Shape::default(),
            }
        };
        Self { blocks: blocks.into_iter().map(start).collect(), terms, shape: Shape::default() }
    }

    /// The rules found, the largest lead first.
    pub fn run(
        &mut self,
        rules: &Rules,
        table: Option<&NormalForms>,
        budget: &Budget,
    ) -> Outcome<Vec<Arc<Rewrite>>> {
        let threads =
            if self.blocks.len() > 1 { tasks::threads_for(self.terms * COST_OF_A_TERM) } else { 1 };
        let result = tasks::for_each(self.open(), threads, budget, |_: &mut Option<()>, block| {
            block.run(rules, table, budget)
        });
        if result == Err(Stop::Memory) {
            // Unfinished matrices would leave no room for any other question.
            self.open().for_each(|block| block.state = State::Waiting);
        }
        result?;
        let mut found = Vec::new();
        for block in self.blocks.drain(..) {
            self.shape += block.shape;
            if let State::Done(rewrites) = block.state {
                found.extend(rewrites);
            }
        }
        found.compact_sort_by(|a, b| rules.context().alphabet.compare(&b.lead, &a.lead));
        Ok(found)
    }

    fn open(&mut self) -> impl Iterator<Item = &mut Block> {
        self.blocks.iter_mut().filter(|block| !matches!(block.state, State::Done(_)))
    }
}

impl Block {
    fn run(&mut self, rules: &Rules, table: Option<&NormalForms>, budget: &Budget) -> Outcome<()> {
        let context = rules.context();
        loop {
            self.state = match &mut self.state {
                State::Waiting => State::Dividing(Division::new(&self.dividends, self.parts)),
                State::Dividing(division) => {
                    let remainders = division.run(rules, table, budget)?;
                    self.shape = remainders.shape;
                    self.after_division(context, remainders)
                }
                State::Eliminating(words, echelon) => {
                    let pivots = echelon.run(budget)?.into_iter();
                    State::Done(pivots.map(|pivot| rewrite_of(context, words, pivot)).collect())
                }
                State::Done(_) => return Ok(()),
            };
        }
    }

    fn after_division(&self, context: &Context, remainders: Remainders) -> State {
        let renewed = |(dividend, row): (&Dividend, &Row)| match dividend {
            Dividend::Tail(rule) => Some(context.rewrite(rule.lead.clone(), remainders.terms(row))),
            _ => None,
        };
        match self.dividends.iter().zip(&remainders.rows).map(renewed).collect() {
            Some(rules) => State::Done(rules),
            None => {
                State::Eliminating(remainders.words, Echelon::new(&context.field, remainders.rows))
            }
        }
    }
}

fn rewrite_of(context: &Context, words: &Words, Pivot { column, tail }: Pivot) -> Arc<Rewrite> {
    let lead = context.alphabet.unpack(words.get(column as usize));
    let words = words.select(tail.columns.into_iter());
    context.rewrite(lead, Terms { words, coefficients: Arc::new(tail.coefficients) })
}

fn block_of(context: &Context, dividend: &Dividend) -> u64 {
    let grading = &context.grading;
    match dividend {
        Dividend::Terms(terms) => terms
            .words
            .iter()
            .next()
            .map_or(0, |word| grading.block(&context.alphabet.unpack(word))),
        Dividend::Tail(rule) | Dividend::Rule(rule) => grading.block(&rule.lead),
        Dividend::Overlap { left, right, shared } => {
            grading.block(left.lead.iter().chain(&right.lead[*shared..]))
        }
    }
}

fn terms_of(dividend: &Dividend) -> usize {
    match dividend {
        Dividend::Terms(terms) => terms.words.len(),
        Dividend::Tail(rule) | Dividend::Rule(rule) => rule.tail.words.len() + 1,
        Dividend::Overlap { left, right, .. } => left.tail.words.len() + right.tail.words.len(),
    }
}
