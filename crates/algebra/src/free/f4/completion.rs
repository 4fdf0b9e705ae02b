//! The reduced Gröbner basis of a two-sided ideal in a free algebra, by F4.
//!
//! The rules and the waiting polynomials always generate the ideal. Each round takes all open
//! pairs and waiting polynomials of the lowest degree. Only finitely many words lie below a
//! degree, so every pair gets its turn, and the rules tend to the reduced basis even where that is
//! infinite. For homogeneous input they are exact below the degree at hand.
//!
//! Sources: Faugère, "A new efficient algorithm for computing Gröbner bases (F4)" (1999); Mora, "An
//! introduction to commutative and noncommutative Gröbner bases" (1994).

use std::collections::BTreeMap;
use std::sync::Arc;

use super::alphabet::{Alphabet, Spelled};
use super::division::Dividend;
use super::grading::Grading;
use super::normal_forms::NormalForms;
use super::pairs::{NEVER, Pairs};
use super::partial_basis::{self, Known};
use super::round::Round;
use super::rules::{Context, Rewrite, Rules};
use crate::element::{Polynomial, Rule};
use crate::scalar::{Coefficients, Scalar};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome, Progress, Stop};

/// The generators of an ideal.
#[derive(Clone, Copy, Default)]
pub struct Input<'a> {
    /// A reduced basis of a two-sided ideal, under the same ordering.
    pub basis: &'a [Rule],
    /// Further generators of a two-sided ideal.
    pub relations: &'a [Polynomial],
    /// Generators of the left, right or two-sided ideal, as the alphabet's side says.
    pub generators: &'a [Polynomial],
}

/// A completion under way. [`Self::prepare`] and [`Self::commit`] take turns, and each resumes
/// after a stop.
pub struct F4Completion {
    rules: Arc<Rules>,
    pairs: Pairs,
    /// The polynomials that are still to be reduced, by degree.
    waiting: BTreeMap<u64, Vec<Dividend>>,
    /// Every pair and polynomial below this degree has been reduced, apart from those in `stage`.
    next_degree: u64,
    /// The degree of the last round.
    degree: u64,
    /// The largest degree of a relation or generator.
    input_degree: u64,
    stage: Stage,
    /// The table of normal forms. `None` until it seems worth keeping.
    table: Option<Box<NormalForms>>,
    /// Whether the last table was dropped to make room, and that was enough.
    is_cramped: bool,
}

enum Stage {
    Selecting,
    Reducing(Round),
    /// Adds the rules that a round has found. Those numbered from `first` on are already in.
    Inserting {
        arrivals: Vec<Arc<Rewrite>>,
        first: usize,
    },
    /// Looks for tails that the rules from `first` on make reducible.
    Checking {
        first: usize,
        checked: usize,
        stale: Vec<usize>,
    },
    Renewing(Vec<usize>, Round),
    Replacing(Vec<(usize, Arc<Rewrite>)>),
}

impl F4Completion {
    pub fn new(
        field: Coefficients,
        alphabet: Alphabet,
        input: Input,
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut polynomials = spell(&alphabet, input, budget)?;
        let grading = Grading::find(&alphabet, &polynomials, budget)?;
        let context = Arc::new(Context { field, alphabet, grading });
        let mut waiting: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for polynomial in polynomials.drain(input.basis.len()..).filter(|terms| !terms.is_empty()) {
            let terms = context.pack(polynomial);
            let degree = context.largest_degree(&terms.words);
            waiting.entry(degree).or_default().push(Dividend::Terms(Arc::new(terms)));
        }
        let rewrites = polynomials.into_iter().map(|mut terms| {
            let (lead, _) = terms.remove(0);
            terms.compact_sort_by(|(u, _), (v, _)| context.alphabet.compare(v, u));
            context.rewrite(lead, context.pack(terms))
        });
        let rules = Arc::new(Rules::new(context.clone(), rewrites.collect(), budget)?);
        let next_degree = waiting.keys().next().copied().unwrap_or(NEVER);
        let pairs = Pairs::resolved(&rules);
        let degrees = rules.iter().map(|rule| rule.degree).chain(waiting.keys().copied());
        let input_degree = degrees.max().unwrap_or(0);
        let (stage, table, is_cramped) = (Stage::Selecting, None, false);
        Ok(Self {
            rules,
            pairs,
            waiting,
            next_degree,
            degree: 0,
            input_degree,
            stage,
            table,
            is_cramped,
        })
    }

    pub fn known(&self) -> Known {
        let open =
            if matches!(self.stage, Stage::Selecting) { self.next_degree } else { self.degree };
        let is_exact = open == NEVER || self.rules.context().grading.is_homogeneous();
        Known::new(self.rules.clone(), if is_exact { open } else { 0 })
    }

    /// Whether nothing is left to do up to this degree.
    pub fn has_passed(&self, degree: u64) -> bool {
        matches!(self.stage, Stage::Selecting) && self.next_degree > degree
    }

    /// Frees a large table once a question is answered. Making it again costs less than one more
    /// degree.
    pub fn rest(&mut self) {
        if let Some(table) = self.table.as_mut().filter(|table| table.is_large()) {
            *table = NormalForms::new(self.rules.context());
        }
    }

    /// Does the long part of the next step, which leaves the rules as they are.
    pub fn prepare(&mut self, budget: &Budget) -> Outcome<()> {
        let mut result = self.advance(budget);
        if result == Err(Stop::Memory) && self.table.take().is_some() {
            // Reducing without the table is slower, but may need less memory.
            self.is_cramped = true;
            result = self.advance(budget);
        }
        if result == Err(Stop::Memory) && std::mem::take(&mut self.is_cramped) {
            self.table = Some(NormalForms::new(self.rules.context()));
        }
        result
    }

    fn advance(&mut self, budget: &Budget) -> Outcome<()> {
        let rules = self.rules.clone();
        loop {
            self.stage = match &mut self.stage {
                Stage::Selecting if self.next_degree == NEVER => return Ok(()),
                Stage::Selecting => self.select(budget)?,
                Stage::Reducing(round) => {
                    let elements = rules.iter().count();
                    budget.report(Progress::Basis { elements, degree: self.degree });
                    let context = rules.context();
                    self.table.take_if(|_| !NormalForms::applies(context, self.degree));
                    let arrivals = round.run(&rules, self.table.as_deref(), budget)?;
                    if self.table.is_none()
                        && !self.is_cramped
                        && NormalForms::would_help(context, round.shape)
                    {
                        self.table = NormalForms::applies(context, self.degree + 1)
                            .then(|| NormalForms::new(context));
                    }
                    Stage::Inserting { arrivals, first: rules.numbers() }
                }
                Stage::Checking { first, checked, stale } => {
                    find_stale(&rules, *first, checked, stale, budget)?;
                    renewal(&rules, std::mem::take(stale))
                }
                Stage::Renewing(numbers, round) => {
                    let renewed = round.run(&rules, None, budget)?;
                    Stage::Replacing(numbers.drain(..).zip(renewed).collect())
                }
                Stage::Inserting { .. } | Stage::Replacing(_) => return Ok(()),
            };
        }
    }

    /// Changes the rules as prepared. They are copied first if a [`Known`] still holds them.
    pub fn commit(&mut self, budget: &Budget) -> Outcome<()> {
        let result = self.change_rules(budget);
        if self.next_degree == NEVER && matches!(self.stage, Stage::Selecting) {
            self.table = None;
        }
        result
    }

    fn change_rules(&mut self, budget: &Budget) -> Outcome<()> {
        match &mut self.stage {
            Stage::Inserting { arrivals, first } => {
                let first = *first;
                let mut arrivals = std::mem::take(arrivals);
                let result = self.insert_all(&mut arrivals, budget);
                self.stage = match result {
                    Ok(()) if first == self.rules.numbers() => Stage::Selecting,
                    Ok(()) => Stage::Checking { first, checked: 0, stale: Vec::new() },
                    Err(_) => Stage::Inserting { arrivals, first },
                };
                return result;
            }
            Stage::Replacing(renewed) => {
                for (number, rewrite) in renewed.drain(..) {
                    Arc::make_mut(&mut self.rules).replace(number, rewrite);
                }
                self.stage = Stage::Selecting;
            }
            _ => {}
        }
        Ok(())
    }

    fn select(&mut self, budget: &Budget) -> Outcome<Stage> {
        if self.has_closed(budget)? {
            self.next_degree = NEVER;
            return Ok(Stage::Selecting);
        }
        let (mut dividends, next_pair) = self.pairs.take(&self.rules, self.next_degree, budget)?;
        self.degree = self.next_degree;
        dividends.extend(self.waiting.remove(&self.degree).into_iter().flatten());
        self.next_degree =
            self.waiting.keys().next().map_or(next_pair, |&next| next.min(next_pair));
        Ok(Stage::Reducing(Round::new(self.rules.context(), dividends)))
    }

    /// Whether a one-sided ideal is known to be complete, though the relations may never be.
    ///
    /// Reduction is confluent below `next_degree`. If each normal word times each relation lies
    /// below it, the normal words carry a module, and no more of them can become reducible.
    fn has_closed(&self, budget: &Budget) -> Outcome<bool> {
        let context = self.rules.context();
        let room = self.next_degree.checked_sub(self.input_degree + 1);
        let applies = context.alphabet.marker().is_some() && context.respects_degrees();
        let Some(room) = room.filter(|_| applies) else { return Ok(false) };
        let heaviest = context.grading.weights().iter().copied().max().unwrap_or(1);
        partial_basis::are_all_shorter(&self.rules, (room / heaviest) as usize, budget)
    }

    /// Adds new rules to the basis, starting with the last, which has the smallest leading word.
    fn insert_all(&mut self, arrivals: &mut Vec<Arc<Rewrite>>, budget: &Budget) -> Outcome<()> {
        while let Some(rewrite) = arrivals.last().cloned() {
            if self.rules.automaton().find(&rewrite.lead).is_some() {
                self.postpone(rewrite);
            } else {
                let degree = self.rules.context().grading.degree(&rewrite.lead);
                let displaced = Arc::make_mut(&mut self.rules).insert(rewrite, budget)?;
                displaced.into_iter().for_each(|rewrite| self.postpone(rewrite));
                self.pairs.add_rule(degree);
                self.next_degree = self.next_degree.min(degree + 1);
            }
            arrivals.pop();
            if arrivals.len() % 64 == 63 {
                budget.check()?;
            }
        }
        Ok(())
    }

    /// Puts a rule whose leading word has become reducible back among the waiting polynomials.
    fn postpone(&mut self, rewrite: Arc<Rewrite>) {
        self.next_degree = self.next_degree.min(rewrite.degree);
        self.waiting.entry(rewrite.degree).or_default().push(Dividend::Rule(rewrite));
    }
}

/// The input with its words written out: first the given basis, each rule with its leading word
/// first.
fn spell(alphabet: &Alphabet, input: Input, budget: &Budget) -> Outcome<Vec<Spelled>> {
    let mut polynomials = Vec::new();
    for rule in input.basis {
        let mut terms = alphabet.spell(&rule.tail, budget)?;
        terms.insert(0, (alphabet.ordering().encode(&rule.lead)?, Scalar::ONE));
        polynomials.push(terms);
    }
    for relation in input.relations {
        polynomials.push(alphabet.spell(relation, budget)?);
    }
    for generator in input.generators {
        let terms = alphabet.spell(generator, budget)?.into_iter();
        polynomials.push(terms.map(|(word, scalar)| (alphabet.marked(word), scalar)).collect());
    }
    Ok(polynomials)
}

fn find_stale(
    rules: &Rules,
    first: usize,
    checked: &mut usize,
    stale: &mut Vec<usize>,
    budget: &Budget,
) -> Outcome<()> {
    let new = (first..rules.numbers()).filter_map(|number| rules.get(number));
    let lowest = new.map(|rule| rules.context().grading.degree(&rule.lead)).min().unwrap_or(NEVER);
    let mut ticker = budget.ticker();
    while *checked < rules.numbers() {
        let number = *checked;
        *checked += 1;
        // In an echelon form no lead is a word of a tail, but it may occur in one of higher degree.
        let is_exposed = |degree| degree > lowest || (degree == lowest && number < first);
        if let Some(rule) = rules.get(number).filter(|rule| is_exposed(rule.degree)) {
            if !rules.are_normal(&rule.tail.words) {
                stale.push(number);
            }
            ticker.tick(rule.tail.words.len())?;
        }
    }
    Ok(())
}

fn renewal(rules: &Rules, stale: Vec<usize>) -> Stage {
    let context = rules.context();
    let numbered = |number: usize| Some((number, rules.get(number)?.clone()));
    let mut stale: Vec<_> = stale.into_iter().filter_map(numbered).collect();
    // The order in which a round gives its rules back.
    stale.compact_sort_by(|(_, a), (_, b)| context.alphabet.compare(&b.lead, &a.lead));
    let (numbers, tails) =
        stale.into_iter().map(|(number, rule)| (number, Dividend::Tail(rule))).unzip();
    Stage::Renewing(numbers, Round::new(context, tails))
}

#[cfg(test)]
mod tests;
