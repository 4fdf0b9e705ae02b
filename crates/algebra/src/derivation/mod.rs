//! Derivations: chains of elements in which each step uses one equation once.
//!
//! Recording completions under several orderings take turns at a goal. What each finds is cut down
//! to the facts that the goal uses, and shortened. The shortest result is kept, and [`Checker`]
//! passes each of its steps. Turns count work, so the result is the same whenever the time suffices.

mod calculus;
mod check;
mod completion;
mod draft;
mod polynomials;
mod repeats;
mod shortcuts;
mod words;

use calculus::{Calculus, Work};
pub use check::Checker;
use completion::{End, RecordingCompletion};
use draft::Draft;

use crate::element::Polynomial;
use crate::presentation::Kind;
use crate::sort::CompactSort;
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::race::Rounds;
use crate::work::tuning::derivations as tuning;

/// Both sides, as written. Outside algebras each is one word.
pub type Equation = [Polynomial; 2];

/// The last lemma runs from the left side of the goal to its right side.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub lemmas: Vec<Lemma>,
}

#[derive(Clone, Debug)]
pub struct Lemma {
    pub lines: Vec<Polynomial>,
    /// What each step cites: the equations given count from 0, and the lemmas go on from there.
    pub by: Vec<Option<usize>>,
}

impl Lemma {
    pub fn ends(&self) -> Equation {
        [self.lines[0].clone(), self.lines[self.lines.len() - 1].clone()]
    }
}

impl Derivation {
    pub fn steps(&self) -> usize {
        self.lemmas.iter().map(|lemma| lemma.by.len()).sum()
    }

    /// Gives the last lemma the very sides of the goal, and at least one step.
    fn ending_in(mut self, [left, right]: &Equation) -> Self {
        if let Some(last) = self.lemmas.last_mut() {
            last.by.resize(last.by.len().max(1), None);
            last.lines.resize(last.by.len(), left.clone());
            last.lines[0] = left.clone();
            last.lines.push(right.clone());
        }
        self
    }

    fn is_accepted(
        &self,
        checker: &Checker,
        equations: &[Equation],
        budget: &Budget,
    ) -> Outcome<bool> {
        let mut known = equations.to_vec();
        for lemma in &self.lemmas {
            for (pair, by) in lemma.lines.windows(2).zip(&lemma.by) {
                if !checker.accepts([&pair[0], &pair[1]], by.map(|by| &known[by]), budget)? {
                    return Ok(false);
                }
            }
            known.push(lemma.ends());
        }
        Ok(true)
    }
}

/// Derives a goal from equations. The checker's ordering is tried first.
pub fn derive(
    checker: &Checker,
    equations: &[Equation],
    goal: &Equation,
    budget: &Budget,
) -> Outcome<Derivation> {
    let (sides, ordering) = (goal.each_ref(), &checker.ordering);
    let citations = std::iter::once(None).chain((0..equations.len()).map(Some));
    for by in citations {
        if checker.accepts(sides, by.map(|by| &equations[by]), budget)? {
            return Ok(Derivation { lemmas: vec![Lemma { lines: goal.to_vec(), by: vec![by] }] });
        }
    }
    let orderings = orderings(ordering, checker.kind).into_iter();
    let found = match checker.kind {
        Kind::Algebra if !checker.field.is_field() => {
            return Err(Stop::undecided("derivations are searched over fields only"));
        }
        Kind::Algebra if !is_about_words(ordering, equations, goal) => {
            let calculus =
                |ordering| polynomials::Polynomials { ordering, field: checker.field.clone() };
            shortest(orderings.map(calculus), equations, goal, budget)
        }
        _ => shortest(orderings.map(words::Words::new), equations, goal, budget),
    };
    let found = found?.ending_in(goal);
    // Shortening may have used up the time, and the check is quick.
    assert!(found.is_accepted(checker, equations, &Budget::default())?, "a derived step is wrong");
    Ok(found)
}

/// Whether a question in an algebra is one in a monoid, whose derivations are easier to read.
fn is_about_words(ordering: &Ordering, equations: &[Equation], goal: &Equation) -> bool {
    ordering.letters().len() == ordering.generators()
        && equations.iter().chain([goal]).flatten().all(|side| check::as_word(side).is_some())
}

fn orderings(own: &Ordering, kind: Kind) -> Vec<Ordering> {
    use OrderingKind::{Shortlex, ShortlexRight, Wreath, WreathRight};
    let kinds: &[_] = if kind == Kind::Algebra {
        &[Shortlex]
    } else {
        &[Shortlex, Wreath, ShortlexRight, WreathRight]
    };
    let mut all = vec![own.clone()];
    for &kind in kinds {
        let upward = own.letters().to_vec();
        let mut downward = upward.clone();
        downward.compact_sort_by_key(|letter| std::cmp::Reverse(letter.generator));
        for ordering in [upward, downward].map(|letters| Ordering::new(kind, letters)) {
            if !all.contains(&ordering) {
                all.push(ordering);
            }
        }
    }
    all
}

fn shortest<C: Calculus>(
    calculi: impl Iterator<Item = C>,
    equations: &[Equation],
    goal: &Equation,
    budget: &Budget,
) -> Outcome<Derivation> {
    let mut running = Vec::new();
    for (place, calculus) in calculi.enumerate() {
        let mut work = Work::new(budget);
        let share = if place == 0 { tuning::OWN_SHARE } else { 1 };
        running.push((
            RecordingCompletion::new(calculus, equations, goal, &mut work)?,
            work,
            share,
        ));
    }
    let (mut best, mut failure) = (None, draft::too_long());
    let mut search = || {
        let (mut rounds, mut last_allowance) = (Rounds::new(tuning::PACE), u64::MAX);
        while !running.is_empty() && rounds.allowance() <= last_allowance {
            let mut paused = Vec::new();
            for (mut completion, mut work, share) in running.drain(..) {
                match completion.run(rounds.allowance() * share, &mut work)? {
                    End::Paused => paused.push((completion, work, share)),
                    End::Complete { is_exact: false } => {}
                    End::Complete { is_exact: true } => {
                        let text = "it does not follow from the written equations alone";
                        return Err(Stop::undecided(text));
                    }
                    End::Met(fact) => {
                        match improve(&mut best, &completion, fact, budget) {
                            Err(Stop::Undecided(_)) => continue,
                            outcome => outcome?,
                        }
                        let more = tuning::further_search(rounds.allowance());
                        last_allowance = last_allowance.min(more);
                    }
                }
                if best.as_ref().is_some_and(|best| best.steps() <= 2) {
                    return Ok(());
                }
            }
            running = paused;
            rounds.advance();
        }
        Ok(())
    };
    match search() {
        Err(Stop::Cancelled) => return Err(Stop::Cancelled),
        Err(stop) => failure = stop,
        Ok(()) => {}
    }
    best.ok_or(failure)
}

/// Replaces the best derivation so far by that of a completion, if that is shorter.
fn improve<C: Calculus>(
    best: &mut Option<Derivation>,
    completion: &RecordingCompletion<C>,
    met: usize,
    budget: &Budget,
) -> Outcome<()> {
    let work = &mut Work::new(budget);
    let mut draft = Draft::new(completion, met, work)?;
    let fewest = best.as_ref().map_or(usize::MAX, Derivation::steps);
    // The time may end at any stage, so each offers its result.
    let mut offer = |draft: &Draft<C>| {
        let steps = draft.usage().steps;
        if best.as_ref().is_none_or(|best| steps < best.steps())
            && let Some(shorter) = draft.finish()
        {
            *best = Some(shorter);
        }
        steps
    };
    draft.inline(work)?;
    draft.name_repeats(work)?;
    offer(&draft);
    for has_detours in [false, true] {
        draft.shorten(has_detours, work.done + tuning::SHORTENING, work)?;
        draft.name_repeats(work)?;
        if offer(&draft) / 2 > fewest {
            break;
        }
    }
    if best.is_some() { Ok(()) } else { Err(draft::too_long()) }
}
