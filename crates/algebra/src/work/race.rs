//! The scheduler: resumable methods take turns at one question, each with its share.
//!
//! No method is dropped for being slow, and turns grow without bound. So whatever one method would
//! answer alone, the race answers given enough time. The winner is named in the budget.
//!
//! | for | use |
//! | --- | --- |
//! | the first answer of methods that pass results to each other | `Race` |
//! | the first answer of independent methods | [`first_answer`] |
//! | whether all of several claims hold | [`all_hold`] |
//! | methods that replace each other's state | a [`Schedule`] in the engine |
//! | a winner that does not depend on the clock | [`Rounds`] at [`Pace::of_work`] |

pub mod ledger;
mod schedule;
#[cfg(test)]
mod tests;

use std::convert::Infallible;
use std::panic::Location;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use self::ledger::Entry;
use self::schedule::Account;
pub use self::schedule::{Pace, Rounds, Schedule, Slot, turn};
use super::budget::{Budget, Outcome, Stop};
use super::method::{Method, Reason};
use super::tuning;

/// How a turn ended, if not with the end of its time.
pub(crate) enum Turn<T> {
    Won(T),
    /// The method has stored a result that others can use. Those that have failed try again.
    Learned,
    /// The method has nothing to do until another learns something.
    Idle,
    /// The method gives this much of its time to the others.
    Rest(Duration),
}

impl<T> Turn<T> {
    /// Passes an answer on to `receive`.
    pub fn answered<U>(self, receive: impl FnOnce(T) -> Turn<U>) -> Turn<U> {
        match self {
            Self::Won(answer) => receive(answer),
            Self::Learned => Turn::Learned,
            Self::Idle => Turn::Idle,
            Self::Rest(time) => Turn::Rest(time),
        }
    }

    /// For a shortcut that may fail now and work later. It is idle after a failure, but not when
    /// it merely ran out of time, since a race of idle methods ends.
    pub fn unless_failed(outcome: Outcome<Option<T>>) -> Outcome<Self> {
        match outcome {
            Err(Stop::Time) => Err(Stop::Time),
            outcome => Ok(outcome.ok().flatten().into()),
        }
    }
}

impl<T> From<Option<T>> for Turn<T> {
    fn from(answer: Option<T>) -> Self {
        answer.map_or(Self::Idle, Self::Won)
    }
}

/// One turn of a method. It goes on from where the last one ended.
pub(crate) type Step<'a, T> = Box<dyn FnMut(&Budget) -> Outcome<Turn<T>> + 'a>;

/// The same for a method that never answers itself, and can run on another thread.
type Helper<'a> = Box<dyn FnMut(&Budget) -> Outcome<Turn<Infallible>> + Send + 'a>;

struct Racer<S> {
    entry: Entry,
    step: S,
    account: Account,
    failure: Option<Stop>,
}

/// Methods that work on one question, and pass results to each other through the engine's state.
pub(crate) struct Race<'a, T> {
    racers: Vec<Racer<Step<'a, T>>>,
    beside: Option<Racer<Helper<'a>>>,
}

/// One round of a [`Race`].
#[derive(Clone, Copy)]
struct Round {
    /// The length of the turn of a method with a full share.
    length: Duration,
    /// The seconds that a method with a full share has had by the end of this round.
    level: f64,
}

impl<'a, T> Race<'a, T> {
    pub fn new() -> Self {
        Self { racers: Vec::new(), beside: None }
    }

    #[track_caller]
    pub fn enter(
        &mut self,
        method: Method,
        share: u32,
        step: impl FnMut(&Budget) -> Outcome<Turn<T>> + 'a,
    ) {
        self.racers.push(Racer::new(method, share, Box::new(step)));
    }

    /// The one method that moves to a second thread in a long race.
    #[track_caller]
    pub fn enter_beside(
        &mut self,
        method: Method,
        share: u32,
        step: impl FnMut(&Budget) -> Outcome<Turn<Infallible>> + Send + 'a,
    ) {
        self.beside = Some(Racer::new(method, share, Box::new(step)));
    }

    /// Gives the method that was entered last a turn in the first round, however small its share.
    pub fn hasten_last(&mut self) {
        if let Some(racer) = self.racers.last_mut() {
            racer.account.forgive();
        }
    }

    pub fn has(&self, method: Method) -> bool {
        self.racers.iter().any(|racer| racer.entry.0 == method)
    }

    pub fn is_empty(&self) -> bool {
        self.racers.is_empty() && self.beside.is_none()
    }

    /// The first answer. `known` gives it, with its reason, if it follows from what has been
    /// learned in this race or before.
    pub fn run(
        mut self,
        budget: &Budget,
        mut known: impl FnMut() -> Outcome<Option<(T, Reason)>>,
    ) -> Outcome<T> {
        let known = &mut || Ok(known()?.map(|(answer, reason)| budget.proved(reason, answer)));
        let (start, mut level) = (Instant::now(), 0.0);
        loop {
            let elapsed = start.elapsed();
            let length = tuning::race_turn(elapsed);
            level += length.as_secs_f64();
            let round = Round { length, level };
            let is_parallel = elapsed > tuning::ON_ONE_THREAD && rayon::current_num_threads() > 1;
            let mut beside = Turn::Idle;
            let main = match &mut self.beside {
                Some(racer) if is_parallel => rayon::in_place_scope(|scope| {
                    // A longer turn than the others take together would leave this thread idle.
                    racer.account.limit_share(tuning::FULL);
                    scope.spawn(|_| beside = racer.take_turn(round, budget));
                    take_turns(&mut self.racers, round, budget, known)
                }),
                _ => take_turns(&mut self.racers, round, budget, known),
            };
            let main = match main? {
                Turn::Won(answer) => return Ok(answer),
                main => main,
            };
            if let Some(racer) = self.beside.as_mut().filter(|_| !is_parallel) {
                beside = racer.take_turn(round, budget);
            }
            let end = match (main, beside) {
                (Turn::Idle, Turn::Idle) => Err(self.failure()),
                (Turn::Learned, _) | (_, Turn::Learned) => {
                    self.racers.iter_mut().for_each(|racer| racer.failure = None);
                    Ok(())
                }
                _ => Ok(()),
            };
            if let Err(stop) = budget.check().and(end) {
                return known()?.ok_or(stop);
            }
        }
    }

    fn failure(&self) -> Stop {
        let beside = self.beside.iter().map(|racer| &racer.failure);
        most_telling(self.racers.iter().map(|racer| &racer.failure).chain(beside))
    }
}

/// One round. It is idle only if every method is.
fn take_turns<T>(
    racers: &mut [Racer<Step<T>>],
    round: Round,
    budget: &Budget,
    known: &mut dyn FnMut() -> Outcome<Option<T>>,
) -> Outcome<Turn<T>> {
    let mut result = Turn::Idle;
    for racer in racers {
        if let Some(answer) = known()? {
            return Ok(Turn::Won(answer));
        }
        match racer.take_turn(round, budget) {
            Turn::Won(answer) => return Ok(Turn::Won(won(racer.entry.0, answer, budget))),
            Turn::Idle => {}
            _ if matches!(result, Turn::Learned) => {}
            progress => result = progress,
        }
    }
    Ok(known()?.map_or(result, Turn::Won))
}

impl<S> Racer<S> {
    #[track_caller]
    fn new(method: Method, share: u32, step: S) -> Self {
        Self {
            entry: Entry(method, Location::caller()),
            step,
            account: Account::new(share),
            failure: None,
        }
    }

    fn take_turn<T>(&mut self, round: Round, budget: &Budget) -> Turn<T>
    where
        S: FnMut(&Budget) -> Outcome<Turn<T>>,
    {
        if self.failure.is_some() {
            return Turn::Idle;
        }
        let least = tuning::SHORTEST_TURN.max(round.length / 4);
        let Some(length) = self.account.catch_up(round.level, round.length, least) else {
            return Turn::Rest(Duration::ZERO);
        };
        let start = Instant::now();
        let result = self.entry.book(|| (self.step)(&budget.slice(length)));
        self.account.charge(start.elapsed());
        match result {
            Ok(Turn::Rest(time)) => self.account.charge(time),
            Ok(Turn::Idle) => {
                // Idle methods must all be seen in one round for the race to end.
                self.account.forgive();
                return Turn::Idle;
            }
            Ok(turn) => return turn,
            Err(Stop::Time) => {}
            Err(stop) => self.failure = Some(stop),
        }
        Turn::Rest(Duration::ZERO)
    }
}

/// Names the winner, unless it has named itself together with the size of its proof.
fn won<T>(method: Method, answer: T, budget: &Budget) -> T {
    let own = budget.reason().filter(|reason| reason.method == method);
    budget.proved(own.unwrap_or(method.into()), answer)
}

/// The first stop that a larger budget might overcome, or else the first of all.
fn most_telling<'a>(failures: impl Iterator<Item = &'a Option<Stop>>) -> Stop {
    let stop = failures.flatten().min_by_key(|stop| !stop.is_exhaustion());
    stop.cloned().unwrap_or_else(|| Stop::undecided("no method here settles this"))
}

/// A method that needs no other, and keeps its own state between turns.
pub type Entrant<'a, T> = (Method, &'a dyn Fn(&Budget) -> Outcome<T>);

/// The first answer of methods with equal shares. One that fails leaves its time to the others.
#[track_caller]
pub fn first_answer<T>(pace: Pace, methods: &[Entrant<T>], budget: &Budget) -> Outcome<T> {
    first_answer_on(&Mutex::new(Schedule::new(pace, methods.len())), methods, budget)
}

/// As [`first_answer`], on a schedule that is kept for every race of these methods.
#[track_caller]
pub fn first_answer_on<T>(
    schedule: &Mutex<Schedule>,
    methods: &[Entrant<T>],
    budget: &Budget,
) -> Outcome<T> {
    let mut failures = vec![None; methods.len()];
    loop {
        let Some(slot) = schedule.lock().next(|place| failures[place].is_none()) else {
            return Err(most_telling(failures.iter()));
        };
        let (place, (method, step)) = (slot.place, methods[slot.place]);
        let turn = || step(&budget.slice(slot.length)).map(Turn::Won);
        let outcome = Entry(method, Location::caller()).book(turn).and_then(|turn| match turn {
            Turn::Won(answer) => Ok(answer),
            _ => Err(most_telling([].iter())),
        });
        let mut schedule = schedule.lock();
        schedule.end(slot);
        schedule.favourite = outcome.is_ok().then_some(place);
        match outcome {
            Ok(answer) => return Ok(won(method, answer, budget)),
            Err(Stop::Time) => budget.check()?,
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(stop) => failures[place] = Some(stop),
        }
    }
}

/// Whether `holds` is true of every claim. They take turns, since one may be refuted while another
/// is never decided.
pub fn all_hold<C>(
    pace: Pace,
    claims: &[C],
    budget: &Budget,
    holds: impl Fn(&C, &Budget) -> Outcome<bool>,
) -> Outcome<bool> {
    let mut verdicts = vec![Err(Stop::Time); claims.len()];
    in_rounds(pace, budget, |length| {
        all_of(claims.iter().zip(&mut verdicts).map(|(claim, verdict)| {
            if *verdict == Err(Stop::Time) {
                *verdict = holds(claim, &budget.slice(length));
            }
            verdict.clone()
        }))
    })
}

/// Repeats `round`, with ever longer turns, for as long as it runs out of time.
pub fn in_rounds<T>(
    pace: Pace,
    budget: &Budget,
    mut round: impl FnMut(Duration) -> Outcome<T>,
) -> Outcome<T> {
    let mut rounds = Rounds::new(pace);
    loop {
        match round(rounds.turn()) {
            Err(Stop::Time) => budget.check()?,
            outcome => return outcome,
        }
        rounds.advance();
    }
}

/// One round of [`all_hold`]: false as soon as one verdict is, even if earlier ones are open.
pub fn all_of(verdicts: impl Iterator<Item = Outcome<bool>>) -> Outcome<bool> {
    let mut all = Ok(true);
    for verdict in verdicts {
        match verdict {
            Ok(false) => return Ok(false),
            Err(stop) if all != Err(Stop::Time) => all = Err(stop),
            _ => {}
        }
    }
    all
}
