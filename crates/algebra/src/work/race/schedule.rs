//! The accounts of a race: how much each method has had, and how long its next turn is.

use std::time::{Duration, Instant};

use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::tuning::FULL;

/// How turns lengthen, in nanoseconds or in units of work.
///
/// A turn is a fixed fraction of what the method has had so far. So a step that cannot be resumed
/// fits into a turn in the end, and the losers waste no more than that fraction in their last turn.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    first: u64,
    divisor: u64,
    longest: u64,
}

impl Pace {
    /// Turns of time: what has been spent over `divisor`, and at least `first`.
    pub const fn of_time(first: Duration, divisor: u64) -> Self {
        Self { first: first.as_nanos() as u64, divisor, longest: u64::MAX }
    }

    /// Turns of work, which make the winner the same on every run.
    pub const fn of_work(first: u64, divisor: u64, longest: u64) -> Self {
        Self { first, divisor, longest }
    }

    fn turn_after(self, spent: u64) -> u64 {
        (spent / self.divisor).clamp(self.first, self.longest)
    }
}

/// Rounds in each of which every method has one turn.
#[derive(Clone, Copy, Debug)]
pub struct Rounds {
    pace: Pace,
    /// The sum of the turns of all earlier rounds.
    before: u64,
}

impl Rounds {
    pub fn new(pace: Pace) -> Self {
        Self { pace, before: 0 }
    }

    pub fn advance(&mut self) {
        self.before = self.allowance();
    }

    /// For a pace of work: how much a full share may have done by the end of this round.
    pub fn allowance(&self) -> u64 {
        self.before.saturating_add(self.pace.turn_after(self.before))
    }

    /// For a pace of time: the length of a turn in this round.
    pub fn turn(&self) -> Duration {
        Duration::from_nanos(self.pace.turn_after(self.before))
    }
}

/// Runs a method for one turn. `None` if the turn has ended, and the budget has not.
pub fn turn<T>(
    length: Duration,
    budget: &Budget,
    method: impl FnOnce(&Budget) -> Outcome<T>,
) -> Outcome<Option<T>> {
    match method(&budget.slice(length)) {
        Err(Stop::Time) => budget.check().map(|()| None),
        outcome => outcome.map(Some),
    }
}

/// The time that one method has had.
#[derive(Clone, Copy, Debug)]
pub(super) struct Account {
    /// As a multiple of [`FULL`].
    share: f64,
    /// In seconds, divided by the share. The race keeps this equal across its methods.
    spent: f64,
}

impl Account {
    pub fn new(share: u32) -> Self {
        Self { share: f64::from(share) / f64::from(FULL), spent: 0.0 }
    }

    pub fn limit_share(&mut self, most: u32) {
        self.share = self.share.min(Self::new(most).share);
    }

    pub fn charge(&mut self, time: Duration) {
        self.spent += time.as_secs_f64() / self.share;
    }

    /// The turn that brings it up to `level` seconds, unless that is shorter than `least`. Time
    /// left unused in earlier rounds is forfeited, but for the little that adds up to such a turn.
    pub fn catch_up(&mut self, level: f64, round: Duration, least: Duration) -> Option<Duration> {
        let most = round.as_secs_f64() + least.as_secs_f64() / self.share;
        self.spent = self.spent.max(level - most);
        let credit = Duration::from_secs_f64((level - self.spent).max(0.0) * self.share);
        // Rounding must not cost a full share its first turn.
        (credit + Duration::from_nanos(1) >= least).then_some(credit)
    }

    /// Makes it due in the next round, however small its share.
    pub fn forgive(&mut self) {
        self.spent = f64::NEG_INFINITY;
    }
}

/// The accounts of methods that are known by their places. An engine keeps it with their state, so
/// that the next question goes on with the method whose turn it is.
#[derive(Debug)]
pub struct Schedule {
    pace: Pace,
    accounts: Vec<Account>,
    /// The method that gave the last answer may well know the next, so it has one turn first.
    pub(super) favourite: Option<usize>,
}

/// A turn that has begun. [`Schedule::end`] charges it.
#[must_use]
pub struct Slot {
    pub place: usize,
    pub length: Duration,
    start: Instant,
}

impl Schedule {
    /// For so many methods, each with a full share.
    pub fn new(pace: Pace, methods: usize) -> Self {
        Self { pace, accounts: vec![Account::new(FULL); methods], favourite: None }
    }

    /// The turn of the running method that is furthest behind, the first among equals. A method
    /// that runs alone is not interrupted.
    pub fn next(&self, is_running: impl Fn(usize) -> bool) -> Option<Slot> {
        let running = || (0..self.accounts.len()).filter(|&place| is_running(place));
        let by_time =
            |&a: &usize, &b: &usize| self.accounts[a].spent.total_cmp(&self.accounts[b].spent);
        let favourite = self.favourite.filter(|&place| is_running(place));
        let slot = self.begin(favourite.or_else(|| running().min_by(by_time))?);
        Some(if running().count() == 1 { Slot { length: Duration::MAX, ..slot } } else { slot })
    }

    /// A turn for this method, whether it is due or not.
    pub fn begin(&self, place: usize) -> Slot {
        let Account { share, spent } = self.accounts[place];
        let length = Duration::from_nanos(self.pace.turn_after((spent * 1e9) as u64));
        Slot { place, length: length.mul_f64(share), start: Instant::now() }
    }

    pub fn end(&mut self, slot: Slot) {
        self.charge(slot.place, slot.start.elapsed());
    }

    /// Counts time as spent by this method, so that the others get that far ahead.
    pub fn charge(&mut self, place: usize, time: Duration) {
        self.accounts[place].charge(time);
    }

    pub fn set_share(&mut self, place: usize, share: u32) {
        self.accounts[place].share = Account::new(share).share;
    }

    /// For a method that starts afresh.
    pub fn reset(&mut self, place: usize) {
        self.accounts[place].spent = 0.0;
    }
}
