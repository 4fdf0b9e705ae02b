//! A completion that records where each rule came from, until both sides of a goal meet.
//!
//! No fact is ever changed, and its moves use earlier facts only. A rule that is displaced stays a
//! fact. Overlaps are taken in rounds, up to a length that rises when a round brings little.
//!
//! The completions that decide claims record nothing, and are much faster for it.
//!
//! Sources: Knuth and Bendix, "Simple word problems in universal algebras" (1970); Bergman, "The
//! diamond lemma for ring theory" (1978).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Equation;
use super::calculus::{Calculus, Fact, Rules, Work};
use crate::rewriting::cancellations;
use crate::word::{Automaton, Letter, Reach, Word};
use crate::work::budget::{Outcome, Progress};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Fact(usize),
    /// The last `shared` letters of one left side are the first of another.
    Overlap {
        left: usize,
        right: usize,
        shared: usize,
    },
}

/// An equation that may become a rule. The least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The length of its longest word, or 0 if it must not wait.
    longest: usize,
    letters: usize,
    /// How many steps it takes with every lemma written out.
    cost: u64,
    origin: Origin,
}

pub enum End {
    /// The fact of this number implies the goal in one use.
    Met(usize),
    Paused,
    /// No rule is left to find. Unless some were too long to record, the goal does not follow.
    Complete {
        is_exact: bool,
    },
}

pub struct RecordingCompletion<C: Calculus> {
    pub calculus: C,
    pub rules: Rules<C>,
    /// The first `free` facts are the cancellations; the given equations follow, up to `given`.
    pub free: usize,
    pub given: usize,
    pub goal: [C::Line; 2],
    costs: Vec<u64>,
    candidates: BinaryHeap<Reverse<Candidate>>,
    /// The overlaps still to be resolved in this round, with rules numbered as patterns.
    overlaps: Vec<(usize, usize, usize)>,
    /// The overlaps up to the length `limit`, among the first `listed` patterns, have been listed.
    limit: usize,
    listed: usize,
    /// The number of rules at the last look at the goal, and the work at which the next is due.
    looked: (Option<usize>, u64),
    is_exact: bool,
}

impl<C: Calculus> RecordingCompletion<C> {
    pub fn new(
        calculus: C,
        equations: &[Equation],
        goal: &Equation,
        work: &mut Work,
    ) -> Outcome<Self> {
        let ordering = calculus.ordering();
        let encode = |[left, right]: &Equation| -> Outcome<_> {
            Ok([calculus.encode(left)?, calculus.encode(right)?].map(|line| calculus.shown(line)))
        };
        let free = cancellations(ordering).map(|pair| [C::of_word(&pair), C::of_word(&[])]);
        let mut facts: Vec<_> = free.map(|sides| Fact { sides, moves: Vec::new() }).collect();
        let free = facts.len();
        for equation in equations {
            work.budget.check()?;
            facts.push(Fact { sides: encode(equation)?, moves: Vec::new() });
        }
        let automaton = Automaton::new(ordering.letters().len(), &[] as &[Word], work.budget)?;
        let mut completion = Self {
            goal: encode(goal)?,
            free,
            given: facts.len(),
            costs: (0..facts.len()).map(|fact| u64::from(fact >= free)).collect(),
            rules: Rules { facts, automaton, by_pattern: Vec::new() },
            calculus,
            candidates: BinaryHeap::new(),
            overlaps: Vec::new(),
            limit: 0,
            listed: 0,
            looked: (None, 0),
            is_exact: true,
        };
        (0..completion.given).for_each(|fact| completion.take_up(fact));
        Ok(completion)
    }

    /// Goes on until `work` has counted `allowance`.
    pub fn run(&mut self, allowance: u64, work: &mut Work) -> Outcome<End> {
        while work.done < allowance {
            if let Some((left, right, shared)) = self.overlaps.pop() {
                self.consider(left, right, shared, work)?;
                continue;
            }
            let next = self.candidates.peek().map(|next| next.0.longest);
            let is_admitting = next.is_some_and(|longest| longest <= self.limit);
            let is_due = !is_admitting || (next != Some(0) && work.done >= self.looked.1);
            if is_due && let Some(fact) = self.meet(work)? {
                return Ok(End::Met(fact));
            }
            if is_admitting {
                self.admit(work)?;
            } else if !self.start_round(next, work)? {
                return Ok(End::Complete { is_exact: self.is_exact });
            }
        }
        Ok(End::Paused)
    }

    fn take_up(&mut self, fact: usize) {
        let letters = self.rules.facts[fact].sides.iter().map(C::letters).sum();
        let (cost, origin) = (self.costs[fact], Origin::Fact(fact));
        self.candidates.push(Reverse(Candidate { longest: 0, letters, cost, origin }));
    }

    fn lead(&self, fact: usize) -> &[Letter] {
        C::words(&self.rules.facts[fact].sides[0]).next().unwrap_or_default()
    }

    fn cost(&self, fact: &Fact<C>) -> u64 {
        fact.moves.iter().fold(0, |cost, &(used, _)| cost.saturating_add(self.costs[used]))
    }

    /// The reduced equation, unless that is trivial.
    fn resolve(&mut self, origin: Origin, work: &mut Work) -> Outcome<Option<Fact<C>>> {
        let (calculus, facts) = (&self.calculus, &self.rules.facts);
        let (mut sides, middle) = match origin {
            Origin::Fact(fact) => (facts[fact].sides.clone(), vec![(fact, C::between(&[], &[]))]),
            Origin::Overlap { left, right, shared } => {
                let (first, second) = (self.lead(left), self.lead(right));
                let (head, tail) = (&first[..first.len() - shared], &second[shared..]);
                let word = C::of_word(&[first, tail].concat());
                let mut moves = [(left, C::between(&[], tail)), (right, C::between(head, &[]))];
                let apply =
                    |(fact, place): &(usize, _)| calculus.apply(&word, &facts[*fact].sides, place);
                let sides = moves.each_ref().map(apply);
                calculus.reverse(&mut moves[0].1);
                (sides, moves.into())
            }
        };
        let Some([before, after]) = calculus.reduce(&mut sides, &self.rules, work)? else {
            self.is_exact = false;
            return Ok(None);
        };
        let moves = || [calculus.backward(before), middle, after].concat();
        Ok((sides[0] != sides[1]).then(|| calculus.orient(Fact { sides, moves: moves() })))
    }

    fn consider(
        &mut self,
        left: usize,
        right: usize,
        shared: usize,
        work: &mut Work,
    ) -> Outcome<()> {
        let [left, right] = [left, right].map(|pattern| self.rules.by_pattern[pattern]);
        let origin = Origin::Overlap { left, right, shared };
        if let Some(fact) = self.resolve(origin, work)? {
            let longest = fact.sides.iter().flat_map(C::words).map(<[Letter]>::len).max();
            let (letters, cost) = (fact.sides.iter().map(C::letters).sum(), self.cost(&fact));
            let longest = longest.unwrap_or(0).max(1);
            self.candidates.push(Reverse(Candidate { longest, letters, cost, origin }));
        }
        Ok(())
    }

    fn admit(&mut self, work: &mut Work) -> Outcome<()> {
        let Some(Reverse(Candidate { origin, .. })) = self.candidates.pop() else { return Ok(()) };
        let Some(fact) = self.resolve(origin, work)? else { return Ok(()) };
        let (number, lead) = (self.rules.facts.len(), C::words(&fact.sides[0]).next());
        let lead = lead.unwrap_or_default();
        work.spend(100 + 20 * lead.len())?;
        let displaced = self.rules.automaton.insert(lead, work.budget)?;
        self.costs.push(self.cost(&fact));
        self.rules.facts.push(fact);
        self.rules.by_pattern.push(number);
        displaced.into_iter().for_each(|pattern| self.take_up(self.rules.by_pattern[pattern]));
        Ok(())
    }

    /// Reduces the goal, unless the rules are those of the last time.
    fn meet(&mut self, work: &mut Work) -> Outcome<Option<usize>> {
        let (rules, start) = (Some(self.rules.by_pattern.len()), work.done);
        if self.looked.0 == rules {
            return Ok(None);
        }
        let core = self.calculus.core(self.goal.each_ref());
        let whole = (core != self.goal).then(|| self.goal.clone());
        for sides in std::iter::once(core).chain(whole) {
            let mut reduced = sides.clone();
            match self.calculus.reduce(&mut reduced, &self.rules, work)? {
                Some([down, up]) if reduced[0] == reduced[1] => {
                    let moves = [down, self.calculus.backward(up)].concat();
                    self.rules.facts.push(Fact { sides, moves });
                    return Ok(Some(self.rules.facts.len() - 1));
                }
                moves => self.is_exact &= moves.is_some(),
            }
        }
        self.looked = (rules, 2 * work.done - start);
        Ok(None)
    }

    /// Lists the overlaps that are new, or newly short enough. False if nothing is left to do.
    /// `waiting` is the length that the next candidate waits for.
    fn start_round(&mut self, waiting: Option<usize>, work: &mut Work) -> Outcome<bool> {
        let (automaton, patterns) = (&self.rules.automaton, self.rules.by_pattern.len());
        let (old_limit, listed) = (self.limit, self.listed);
        let limit = old_limit + usize::from(patterns - listed <= patterns / 8);
        let (mut found, mut beyond) = (Vec::new(), waiting);
        for left in 0..patterns {
            let mut visited = 1;
            let wanted = |Reach { shortest, newest }| {
                visited += 4;
                if shortest > limit {
                    beyond = Some(beyond.map_or(shortest, |least| least.min(shortest)));
                }
                shortest <= limit && (limit > old_limit || left.max(newest) >= listed)
            };
            let length = |pattern: usize| self.lead(self.rules.by_pattern[pattern]).len();
            automaton.overlaps_where(left, wanted, |right, shared| {
                if left.max(right) >= listed || length(left) + length(right) - shared > old_limit {
                    found.push((left, right, shared));
                }
            });
            work.spend(visited)?;
        }
        work.budget.report(Progress::Completion { rules: patterns, longest: limit });
        (self.limit, self.listed) = (limit, patterns);
        if found.is_empty() {
            // No overlap has a length in between.
            let Some(beyond) = beyond else { return Ok(limit == old_limit) };
            self.limit = if limit > old_limit { limit.max(beyond - 1) } else { limit };
        }
        self.overlaps = found;
        Ok(true)
    }
}
