//! Looks for critical pairs that do not resolve.
//!
//! Call a rule *minimal* if its left side holds no other, and repeats no earlier one. The minimal
//! rules alone leave the same words normal as all do. So a terminating system is confluent exactly
//! if, under the minimal rules, their minimal overlaps resolve and so does one inclusion in each
//! other rule.

use rayon::prelude::*;

use super::polynomial::SortedSum;
use super::rules::WrittenRule;
use crate::convergence::{Confluence, CriticalPair, Reduction};
use crate::element::{Monomial, Polynomial};
use crate::scalar::{Coefficients, Scalar};
use crate::sort::CompactSort;
use crate::word::{Automaton, Letter, Ordering, Reach, Reducer, Word};
use crate::work::budget::{Budget, Outcome, Ticker};
use crate::work::limits;
use crate::work::resume::started;

const PAIRS_SHOWN: usize = 8;
const STEPS_SHOWN: usize = 8;

/// The rules whose pairs make the task of one thread.
const TASK_RULES: usize = 1024;

/// Without a proof of termination, a reduction is given up after writing this many letters, and
/// the search after this many such reductions.
const PATIENCE: usize = 1 << 18;
const MOST_UNENDED: usize = 16;

/// The first rule applies at the start of a word, and the second at `start`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Ambiguity {
    length: usize,
    rules: [usize; 2],
    start: usize,
}

#[derive(Clone, Default)]
struct Findings {
    /// The shortest few ambiguities with two normal forms, sorted.
    unresolved: Vec<Ambiguity>,
    unended: usize,
}

pub struct Checker<'a> {
    rules: &'a [WrittenRule],
    ordering: &'a Ordering,
    field: &'a Coefficients,
    pub automaton: Automaton,
    terminates: bool,
    /// The length of each left side and the right side, if the rules terminate and are on words.
    word_rules: Option<Vec<(usize, &'a [Letter])>>,
}

/// The findings of the tasks that are done, so that a check goes on after a stop.
#[derive(Default)]
pub struct Examined(Vec<Option<Findings>>);

/// Resolves all critical pairs. The flag promises that the rules terminate; without it a reduction
/// may be given up.
pub fn check(
    rules: &[WrittenRule],
    ordering: &Ordering,
    field: &Coefficients,
    terminates: bool,
    examined: &mut Examined,
    budget: &Budget,
) -> Outcome<Confluence> {
    let checker = Checker::new(rules, ordering, field, terminates, budget)?;
    let findings = checker.examine_all(examined, budget)?;
    if findings.unresolved.is_empty() {
        return match findings.unended {
            0 => Ok(Confluence::AllResolve),
            _ if terminates => Err(Monomial::too_long()),
            _ => Ok(Confluence::Unknown),
        };
    }
    let explain = |ambiguity| checker.explain(ambiguity, &mut budget.ticker());
    findings.unresolved.into_iter().map(explain).collect::<Outcome<_>>().map(Confluence::Unresolved)
}

impl Findings {
    fn add(&mut self, ambiguity: Ambiguity) {
        self.unresolved
            .insert(self.unresolved.partition_point(|&less| less < ambiguity), ambiguity);
        self.unresolved.truncate(PAIRS_SHOWN);
    }

    /// The length past which an overlap would not be among the failures reported.
    fn longest(&self) -> usize {
        self.unresolved
            .get(PAIRS_SHOWN - 1)
            .map_or(usize::MAX, |last| last.length.saturating_sub(1))
    }
}

impl<'a> Checker<'a> {
    pub fn new(
        rules: &'a [WrittenRule],
        ordering: &'a Ordering,
        field: &'a Coefficients,
        terminates: bool,
        budget: &Budget,
    ) -> Outcome<Self> {
        let leads: Vec<&Word> = rules.iter().map(|rule| &rule.lead).collect();
        let automaton = Automaton::new(ordering.letters().len(), &leads, budget)?;
        let word_rules = rules.iter().map(|rule| Some((rule.lead.len(), rule.word_tail()?)));
        let word_rules = if terminates { word_rules.collect() } else { None };
        Ok(Self { rules, ordering, field, automaton, terminates, word_rules })
    }

    /// Whether a polynomial reduces to 0, under rules that terminate.
    pub fn vanishes(&self, polynomial: &Polynomial, budget: &Budget) -> Outcome<bool> {
        let (mut ticker, mut reducer) = (budget.ticker(), Reducer::default());
        let mut sum = SortedSum::zero(self.ordering, self.field);
        for (word, factor) in polynomial.terms() {
            let mut word = self.ordering.encode(word)?;
            if let Some(rules) = &self.word_rules {
                let (sides, longest) = (|rule: usize| rules[rule], limits::WORD_LENGTH);
                let normal =
                    reducer.reduce(&self.automaton, sides, &[&word[..]], longest, &mut ticker)?;
                word = normal.ok_or_else(Monomial::too_long)?.to_vec();
            }
            sum.add(word, factor.clone());
        }
        Ok(self.normal_form(sum, &mut ticker)?.ok_or_else(Monomial::too_long)?.is_zero())
    }

    fn examine_all(&self, Examined(done): &mut Examined, budget: &Budget) -> Outcome<Findings> {
        let mut shortest_first: Vec<usize> = (0..self.rules.len()).collect();
        shortest_first.compact_sort_by_key(|&rule| self.rules[rule].lead.len());
        let (first, rest) = shortest_first.split_at(TASK_RULES.min(self.rules.len()));
        done.resize(1 + rest.len().div_ceil(TASK_RULES), None);
        let mut findings =
            started(&mut done[0], || self.examine(first, usize::MAX, budget))?.clone();
        if !rest.is_empty() && findings.unended < MOST_UNENDED {
            let longest = findings.longest();
            let tasks = rest.par_chunks(TASK_RULES).zip(&mut done[1..]);
            let tasks =
                tasks.map(|(task, done)| started(done, || self.examine(task, longest, budget)));
            for more in tasks.collect::<Outcome<Vec<_>>>()? {
                more.unresolved.iter().for_each(|&ambiguity| findings.add(ambiguity));
                findings.unended += more.unended;
            }
        }
        Ok(findings)
    }

    fn examine(&self, rules: &[usize], longest: usize, budget: &Budget) -> Outcome<Findings> {
        let (mut ticker, mut reducers) = (budget.ticker(), Default::default());
        let (mut findings, mut ambiguities) = (Findings::default(), Vec::new());
        for &rule in rules {
            self.list_ambiguities(rule, longest.min(findings.longest()), &mut ambiguities);
            ticker.tick(16 + ambiguities.len())?;
            for ambiguity in ambiguities.drain(..) {
                if ambiguity.length > findings.longest() || findings.unended == MOST_UNENDED {
                    continue;
                }
                match self.resolves(ambiguity, &mut reducers, &mut ticker)? {
                    Some(true) => {}
                    Some(false) => findings.add(ambiguity),
                    None => findings.unended += 1,
                }
            }
        }
        Ok(findings)
    }

    fn list_ambiguities(&self, first: usize, longest: usize, list: &mut Vec<Ambiguity>) {
        let lead = &self.rules[first].lead;
        if self.automaton.holds(first) {
            let is_wanted = |reach: Reach| reach.shortest <= longest;
            self.automaton.overlaps_where(first, is_wanted, |second, shared| {
                let start = lead.len() - shared;
                let length = start + self.rules[second].lead.len();
                list.push(Ambiguity { length, rules: [first, second], start });
            });
        } else if let Some(inner) = self.automaton.find(lead) {
            let rules = [first, inner.pattern];
            list.push(Ambiguity { length: lead.len(), rules, start: inner.start });
        }
    }

    /// `None` if a reduction is given up.
    fn resolves(
        &self,
        ambiguity: Ambiguity,
        [one, other]: &mut [Reducer; 2],
        ticker: &mut Ticker,
    ) -> Outcome<Option<bool>> {
        let word = self.word(ambiguity);
        let [(first, _), (second, start)] = ambiguity.applications();
        if self.word_rules.is_some() {
            let left = self.normal_word(one, &word, first, 0, ticker)?;
            let right = self.normal_word(other, &word, second, start, ticker)?;
            return Ok(left.zip(right).map(|(left, right)| left == right));
        }
        let mut difference = self.rewritten(&word, first, 0);
        if self.terminates {
            let minus_one = self.field.negate(&Scalar::ONE);
            difference.add_rewritten(&minus_one, &word, start, &self.rules[second]);
            return Ok(self.normal_form(difference, ticker)?.map(|rest| rest.is_zero()));
        }
        let left = self.normal_form(difference, ticker)?;
        let right = self.normal_form(self.rewritten(&word, second, start), ticker)?;
        Ok(left.zip(right).map(|(left, right)| left.decoded() == right.decoded()))
    }

    fn word(&self, Ambiguity { rules: [first, second], start, .. }: Ambiguity) -> Word {
        let (outer, inner) = (&self.rules[first].lead, &self.rules[second].lead);
        [outer, inner.get(outer.len() - start..).unwrap_or_default()].concat()
    }

    fn rewritten(&self, word: &[Letter], rule: usize, start: usize) -> SortedSum<'a> {
        let mut sum = SortedSum::zero(self.ordering, self.field);
        sum.add_rewritten(&Scalar::ONE, word, start, &self.rules[rule]);
        sum
    }

    /// The normal form of a word after one given step, where there are `word_rules`. `None` if it
    /// grows too long.
    fn normal_word<'r>(
        &self,
        reducer: &'r mut Reducer,
        word: &[Letter],
        rule: usize,
        start: usize,
        ticker: &mut Ticker,
    ) -> Outcome<Option<&'r [Letter]>> {
        let rules = self.word_rules.as_deref().unwrap_or_default();
        let (length, middle) = rules[rule];
        let factors = [&word[..start], middle, &word[start + length..]];
        let sides = |rule: usize| rules[rule];
        reducer.reduce(&self.automaton, sides, &factors, limits::WORD_LENGTH, ticker)
    }

    /// `None` if the reduction does not seem to end.
    fn normal_form(
        &self,
        mut sum: SortedSum<'a>,
        ticker: &mut Ticker,
    ) -> Outcome<Option<SortedSum<'a>>> {
        let mut normal = SortedSum::zero(self.ordering, self.field);
        let mut written = 0;
        while let Some((word, factor)) = sum.pop_largest() {
            let Some(found) = self.automaton.find(&word) else {
                normal.add(word, factor);
                continue;
            };
            let letters =
                sum.add_rewritten(&factor, &word, found.start, &self.rules[found.pattern]);
            let work = 8 * letters + factor.bits() as usize;
            ticker.tick(1 + work)?;
            written += work / 8;
            if !self.terminates && written > PATIENCE {
                return Ok(None);
            }
        }
        Ok(Some(normal))
    }

    fn explain(&self, ambiguity: Ambiguity, ticker: &mut Ticker) -> Outcome<CriticalPair> {
        let word = self.word(ambiguity);
        let [one, other] = ambiguity
            .applications()
            .map(|(rule, start)| self.reduction(&word, rule, start, ticker));
        Ok(CriticalPair { overlap: self.ordering.decode(&word), sides: [one?, other?] })
    }

    /// The reduction of one side of an ambiguity, as it is reported. It must be known to end.
    fn reduction(
        &self,
        word: &[Letter],
        rule: usize,
        start: usize,
        ticker: &mut Ticker,
    ) -> Outcome<Reduction> {
        let mut sum = self.rewritten(word, rule, start);
        let normal_form = if self.word_rules.is_some() {
            let mut reducer = Reducer::default();
            let normal = self.normal_word(&mut reducer, word, rule, start, ticker)?;
            self.ordering.decode(normal.ok_or_else(Monomial::too_long)?).into()
        } else {
            self.normal_form(sum.clone(), ticker)?.ok_or_else(Monomial::too_long)?.decoded()
        };
        let mut steps = vec![sum.decoded()];
        while steps.len() < STEPS_SHOWN && self.step(&mut sum).is_some() {
            steps.push(sum.decoded());
        }
        let rule = &self.rules[rule];
        Ok(Reduction {
            rule: rule.decoded(self.ordering),
            relation: rule.relation,
            steps,
            normal_form,
        })
    }

    /// Rewrites the largest term that is not normal, if there is one.
    fn step(&self, sum: &mut SortedSum) -> Option<()> {
        let reducible = |word: &Word| self.automaton.find(word).map(|found| (word.clone(), found));
        let (word, found) = sum.words().find_map(reducible)?;
        let factor = sum.remove(&word)?;
        sum.add_rewritten(&factor, &word, found.start, &self.rules[found.pattern]);
        Some(())
    }
}

impl Ambiguity {
    /// Each rule, and where it applies.
    fn applications(self) -> [(usize, usize); 2] {
        [(self.rules[0], 0), (self.rules[1], self.start)]
    }
}
