//! The lemmas that a goal needs, as chains of lines.
//!
//! Every step of a chain is one use of the ends of the chain that it cites, and no chain rests on
//! itself. Each change keeps that, and the ends of all chains, so work may stop at any time.

use rustc_hash::FxHashMap;

use super::calculus::{Calculus, Work};
use super::completion::RecordingCompletion;
use super::{Derivation, Lemma};
use crate::work::budget::{Outcome, Stop};

/// The most letters in all lines together: at first, and in the result.
const MOST_LETTERS: usize = 100_000_000;
const MOST_SHOWN_LETTERS: usize = 5_000_000;

#[derive(Clone)]
pub struct Chain<L> {
    pub lines: Vec<L>,
    /// The chain that each step cites. An equation that is given has two lines, and cites nothing.
    pub by: Vec<usize>,
}

impl<L: PartialEq> Chain<L> {
    pub fn starting(line: L) -> Self {
        Self { lines: vec![line], by: Vec::new() }
    }

    pub fn ends(&self) -> [&L; 2] {
        [&self.lines[0], &self.lines[self.lines.len() - 1]]
    }

    /// Adds a step, unless it changes nothing.
    pub fn push(&mut self, line: L, by: usize) {
        if *self.ends()[1] != line {
            self.lines.push(line);
            self.by.push(by);
        }
    }

    pub fn reverse(&mut self) {
        self.lines.reverse();
        self.by.reverse();
    }
}

pub struct Draft<'a, C: Calculus> {
    pub calculus: &'a C,
    /// The cancellations, the equations given, the goal, and then lemmas, perhaps unused.
    pub chains: Vec<Chain<C::Line>>,
    pub free: usize,
    pub goal: usize,
}

/// Which chains the goal rests on.
pub struct Usage {
    /// Those with steps, each after all that it cites. The goal is the last.
    pub order: Vec<usize>,
    /// How many steps cite each chain.
    pub uses: Vec<usize>,
    /// The steps that are left once the lemmas with one use are written out.
    pub steps: usize,
}

pub fn too_long() -> Stop {
    Stop::undecided("the derivation that was found is too long to write out")
}

impl<'a, C: Calculus> Draft<'a, C> {
    /// Replays the moves of the fact `met`, and of all that it uses. Of facts that differ only in
    /// form, as the rotations of a relator do, the earliest stands for all.
    pub fn new(
        completion: &'a RecordingCompletion<C>,
        met: usize,
        work: &mut Work,
    ) -> Outcome<Self> {
        let RecordingCompletion { calculus, rules, free, given, goal, .. } = completion;
        let facts = &rules.facts;
        let ends = |fact: usize| facts[fact].sides.clone().map(|line| calculus.shown(line));
        let mut alike: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for (fact, own) in facts.iter().enumerate().skip(*free) {
            work.spend(4 * C::letters(&own.sides[0]))?;
            alike.entry(calculus.key(ends(fact).each_ref())).or_default().push(fact);
        }
        let unproved = |fact| Chain { lines: ends(fact).into(), by: Vec::new() };
        let mut chains: Vec<_> = (0..*given).map(unproved).collect();
        chains.push(Chain::starting(goal[0].clone()));
        let mut chain_of: FxHashMap<usize, usize> = (0..*given).map(|fact| (fact, fact)).collect();
        let mut waiting = Vec::new();
        let budget = work.budget;
        let mut cite = |fact, chains: &mut Vec<_>, waiting: &mut Vec<_>| -> Outcome<usize> {
            if let Some(&known) = chain_of.get(&fact) {
                return Ok(known);
            }
            let (sides, mut earliest) = (ends(fact), fact);
            for &other in &alike[&calculus.key(sides.each_ref())] {
                if calculus.transport(sides.each_ref(), &ends(other), budget)?.is_some() {
                    earliest = other;
                    break;
                }
            }
            let chain = *chain_of.entry(earliest).or_insert_with(|| {
                waiting.push((earliest, chains.len()));
                chains.push(unproved(earliest));
                chains.len() - 1
            });
            chain_of.insert(fact, chain);
            Ok(chain)
        };
        if goal[0] != goal[1] {
            let by = cite(met, &mut chains, &mut waiting)?;
            chains[*given].push(goal[1].clone(), by);
        }
        let mut letters = 0;
        while let Some((fact, number)) = waiting.pop() {
            let mut line = facts[fact].sides[0].clone();
            let mut chain = Chain::starting(calculus.shown(line.clone()));
            for (used, place) in calculus.arranged(&facts[fact], facts) {
                line = calculus.apply(&line, &facts[used].sides, &place);
                work.spend(4 * C::letters(&line))?;
                letters += C::letters(&line);
                if letters > MOST_LETTERS {
                    return Err(too_long());
                }
                let shown = calculus.shown(line.clone());
                if shown != *chain.ends()[1] {
                    chain.push(shown, cite(used, &mut chains, &mut waiting)?);
                }
            }
            chains[number] = chain;
        }
        Ok(Self { calculus, chains, free: *free, goal: *given })
    }

    pub fn usage(&self) -> Usage {
        let (mut order, mut uses) = (Vec::new(), vec![0; self.chains.len()]);
        let mut path = vec![(self.goal, self.chains[self.goal].by.iter())];
        while let Some((chain, rest)) = path.last_mut() {
            let Some(&cited) = rest.next() else {
                order.push(*chain);
                path.pop();
                continue;
            };
            uses[cited] += 1;
            if cited > self.goal && uses[cited] == 1 {
                path.push((cited, self.chains[cited].by.iter()));
            }
        }
        let written: usize = order.iter().map(|&chain| self.chains[chain].by.len()).sum();
        let steps = written - order.iter().filter(|&&chain| uses[chain] == 1).count();
        Usage { order, uses, steps }
    }

    /// Whether a step is one use of a chain.
    pub fn makes(&self, step: [&C::Line; 2], chain: usize, work: &mut Work) -> Outcome<bool> {
        work.spend(8 * C::LETTER_WORK * (16 + C::letters(step[0]) + C::letters(step[1])))?;
        let ends = self.chains[chain].ends().map(Clone::clone);
        Ok(self.calculus.transport(step, &ends, work.budget)?.is_some())
    }

    /// Writes out the lemmas that have one use or one step.
    pub fn inline(&mut self, work: &mut Work) -> Outcome<()> {
        self.inline_where(|chain, _| chain.by.len() <= 1, work)?;
        self.inline_where(|_, uses| uses == 1, work)
    }

    fn inline_where(
        &mut self,
        is_wanted: fn(&Chain<C::Line>, usize) -> bool,
        work: &mut Work,
    ) -> Outcome<()> {
        let Usage { order, uses, .. } = self.usage();
        let mut letters = 0;
        for number in order {
            let old = &self.chains[number];
            let mut new = Chain::starting(old.lines[0].clone());
            for (pair, &by) in old.lines.windows(2).zip(&old.by) {
                let (cited, step) = (&self.chains[by], [&pair[0], &pair[1]]);
                let inner = if by > self.goal && is_wanted(cited, uses[by]) {
                    self.calculus.transport(step, &cited.lines, work.budget)?
                } else {
                    None
                };
                let Some(lines) = inner else {
                    new.push(pair[1].clone(), by);
                    continue;
                };
                let mut inner = Chain { lines, by: cited.by.clone() };
                if inner.lines[0] != pair[0] {
                    inner.reverse();
                }
                let added = inner.lines.iter().map(C::letters).sum();
                work.spend(added)?;
                letters += added;
                if letters > 2 * MOST_LETTERS {
                    return Err(too_long());
                }
                inner
                    .lines
                    .into_iter()
                    .skip(1)
                    .zip(inner.by)
                    .for_each(|(line, by)| new.push(line, by));
            }
            self.chains[number] = new;
        }
        Ok(())
    }

    /// `None` if it is too long to write out.
    pub fn finish(&self) -> Option<Derivation> {
        let order = self.usage().order;
        let lines = order.iter().flat_map(|&chain| &self.chains[chain].lines);
        if lines.map(C::letters).sum::<usize>() > MOST_SHOWN_LETTERS {
            return None;
        }
        let numbers: FxHashMap<usize, usize> = order.iter().copied().zip(self.goal..).collect();
        let number = |by: &usize| numbers.get(by).unwrap_or(by).checked_sub(self.free);
        let lemma = |&chain: &usize| Lemma {
            lines: self.chains[chain].lines.iter().map(|line| self.calculus.decode(line)).collect(),
            by: self.chains[chain].by.iter().map(number).collect(),
        };
        Some(Derivation { lemmas: order.iter().map(lemma).collect() })
    }
}
