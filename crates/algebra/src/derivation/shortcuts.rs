//! Shortens a draft. Each chain in turn takes the cheapest path through its own lines, where two
//! lines are joined if they are equal, or one or two uses apart. It may cite any lemma that does
//! not rest on it. A change is kept unless the whole draft grows.

use rustc_hash::FxHashMap;

use super::calculus::{Calculus, Work};
use super::draft::{Chain, Draft, Usage};
use crate::work::budget::Outcome;

/// A shortcut spans at most so many steps, unless it joins equal lines.
const WINDOW: usize = 16;

/// Of the equations given that no step cites yet, the first so many are tried for detours.
const SPARE_EQUATIONS: usize = 32;

/// The cost of a step. One that cites a lemma also bears a share of that lemma's steps.
const STEP: usize = 64;

/// The shares that successive passes charge, in parts of [`STEP`].
const SHARES: [usize; 4] = [1, 1, STEP, STEP];

/// The cheapest way to a line: its cost, the line that it comes from, and the steps from there.
type Way<L> = (usize, usize, Vec<(L, usize)>);

/// The chains that may be cited, by their keys.
type Index = FxHashMap<u64, Vec<usize>>;

impl<C: Calculus> Draft<'_, C> {
    /// Goes on until a whole cycle of passes gains nothing, or `work` has counted `allowance`.
    pub fn shorten(&mut self, has_detours: bool, allowance: u64, work: &mut Work) -> Outcome<()> {
        let mut index = Index::default();
        for chain in (self.free..self.goal).chain(self.usage().order) {
            index.entry(self.calculus.key(self.chains[chain].ends())).or_default().push(chain);
        }
        let (mut usage, mut idle_passes) = (self.usage(), 0);
        for (pass, share) in SHARES.into_iter().cycle().enumerate() {
            let before = usage.steps;
            for number in usage.order.clone().into_iter().rev() {
                if work.done > allowance || (number != self.goal && usage.uses[number] == 0) {
                    continue;
                }
                work.spend(usage.steps + self.chains.len() / 8)?;
                let search = Search::new(self, &index, &usage, number, share, has_detours);
                // A detour is looked for from its first line, so every other pass goes backward.
                let mut chain = self.chains[number].clone();
                let turn = |chain: &mut Chain<_>| (pass % 2 == 1).then(|| chain.reverse());
                turn(&mut chain);
                let mut chain = search.cheapest(&chain, allowance, work)?;
                turn(&mut chain);
                let old = std::mem::replace(&mut self.chains[number], chain);
                match self.usage() {
                    new if new.steps <= usage.steps => usage = new,
                    _ => self.chains[number] = old,
                }
            }
            self.inline(work)?;
            usage = self.usage();
            idle_passes = if usage.steps < before { 0 } else { idle_passes + 1 };
            if idle_passes == SHARES.len() || work.done > allowance || usage.steps <= 1 {
                break;
            }
        }
        Ok(())
    }
}

struct Search<'a, C: Calculus> {
    draft: &'a Draft<'a, C>,
    index: &'a Index,
    /// The cost of citing each chain, or `None` where that is not allowed.
    costs: Vec<Option<usize>>,
    /// The chains that a detour may start with.
    detours: Vec<usize>,
}

impl<'a, C: Calculus> Search<'a, C> {
    fn new(
        draft: &'a Draft<'a, C>,
        index: &'a Index,
        usage: &Usage,
        number: usize,
        share: usize,
        has_detours: bool,
    ) -> Self {
        let mut costs = vec![None; draft.chains.len()];
        costs[..draft.goal].fill(Some(STEP));
        for &chain in usage.order.iter().filter(|&&chain| chain != number && chain != draft.goal) {
            let by = &draft.chains[chain].by;
            if by.iter().all(|&cited| costs[cited].is_some()) {
                costs[chain] = Some(STEP + share * by.len() / usage.uses[chain]);
            }
        }
        let is_near =
            |&chain: &usize| usage.uses[chain] > 0 || chain < draft.free + SPARE_EQUATIONS;
        let allowed =
            (draft.free..costs.len()).filter(|&chain| has_detours && costs[chain].is_some());
        Self { draft, index, detours: allowed.filter(is_near).collect(), costs }
    }

    /// The cost and the number of a chain that makes the step for less than `most`.
    fn citation(
        &self,
        step: [&C::Line; 2],
        most: usize,
        work: &mut Work,
    ) -> Outcome<Option<(usize, usize)>> {
        let (calculus, mut best) = (self.draft.calculus, None);
        if most <= STEP || step[0] == step[1] {
            return Ok(None);
        }
        work.spend(C::LETTER_WORK * (16 + C::letters(step[0]) + C::letters(step[1])))?;
        for &chain in self.index.get(&calculus.key(step)).into_iter().flatten() {
            let most = best.map_or(most, |(cost, _)| cost);
            let Some(cost) = self.costs[chain].filter(|&cost| cost < most) else { continue };
            if self.draft.makes(step, chain, work)? {
                best = Some((cost, chain));
            }
        }
        Ok(best)
    }

    fn cheapest(
        &self,
        Chain { lines, by }: &Chain<C::Line>,
        allowance: u64,
        work: &mut Work,
    ) -> Outcome<Chain<C::Line>> {
        let mut ways: Vec<Way<C::Line>> = vec![(usize::MAX, 0, Vec::new()); lines.len()];
        ways[0].0 = 0;
        let last_places: FxHashMap<&C::Line, usize> = lines.iter().zip(0..).collect();
        for (from, line) in lines.iter().enumerate().take(by.len()) {
            let (so_far, again) = (ways[from].0, last_places[line]);
            let next = so_far + self.costs[by[from]].unwrap_or(STEP);
            if next < ways[from + 1].0 {
                ways[from + 1] = (next, from, vec![(lines[from + 1].clone(), by[from])]);
            }
            if again > from && so_far < ways[again].0 {
                ways[again] = (so_far, from, Vec::new());
            }
            if work.done > allowance {
                continue;
            }
            let mut starts = vec![(line.clone(), None)];
            for &chain in &self.detours {
                let ends = self.draft.chains[chain].ends();
                work.spend(C::letters(line).saturating_mul(C::letters(ends[0])))?;
                let neighbours = self.draft.calculus.neighbours(line, ends);
                starts.extend(neighbours.into_iter().map(|next| (next, Some(chain))));
            }
            // What the chain costs as it stands is the price to beat.
            let mut standing = so_far;
            for to in from + 1..lines.len().min(from + 1 + WINDOW) {
                standing += self.costs[by[to - 1]].unwrap_or(STEP);
                for (start, first) in &starts {
                    let spent = so_far + first.and_then(|chain| self.costs[chain]).unwrap_or(0);
                    let most = ways[to].0.min(standing).saturating_sub(spent);
                    if let Some((cost, last)) = self.citation([start, &lines[to]], most, work)? {
                        let first = first.map(|chain| (start.clone(), chain));
                        let steps = first.into_iter().chain([(lines[to].clone(), last)]);
                        ways[to] = (spent + cost, from, steps.collect());
                    }
                }
            }
        }
        let (mut steps, mut at) = (Vec::new(), by.len());
        while at > 0 {
            steps.extend(ways[at].2.drain(..).rev());
            at = ways[at].1;
        }
        let mut chain = Chain::starting(lines[0].clone());
        steps.into_iter().rev().for_each(|(line, by)| chain.push(line, by));
        Ok(chain)
    }
}
