//! Ideals and modules in the ring of a finite extension of a polycyclic group.
//!
//! Their bases in words may be infinite. So for the questions that do not depend on an ordering,
//! completion takes turns with a [`search`] for a polycyclic subgroup of finite index, over whose
//! ring the [`restricted`] module always has a finite basis.

mod restricted;
mod ring;
mod search;

use std::cell::Cell;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use self::restricted::Restricted;
use self::search::{Cover, Search, not_found};
use super::Group;
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Schedule, first_answer_on};
use crate::work::resume::{cached, started};
use crate::work::tuning::FULL;
use crate::work::tuning::extensions::{HEAD_START, SEARCH};
use crate::work::tuning::groups::PACE;

struct Extension {
    group: Arc<Group>,
    search: Guarded<Option<Search>>,
    /// `None` once the search has given up.
    cover: OnceLock<Option<Cover>>,
}

impl Extension {
    fn cover(&self, budget: &Budget) -> Outcome<&Cover> {
        let mut search = self.search.lock(budget)?;
        let cover = cached(&self.cover, || {
            match started(&mut search, || Ok(Search::new(self.group.generators())))?
                .run(&self.group, budget)
            {
                Err(stop) if stop.is_exhaustion() => Err(stop),
                cover => Ok(cover.ok()),
            }
        })?;
        *search = None;
        cover.as_ref().ok_or_else(not_found)
    }

    /// False if the search has given up, or the group is known finite, so that completion ends.
    fn may_help(&self, budget: &Budget) -> bool {
        !matches!(self.cover.get(), Some(None)) && self.group.known_size(budget).is_none()
    }
}

/// The race for one ideal or module: completion in words against restriction to the subgroup.
struct Rivals {
    restricted: Restricted,
    schedule: Mutex<Schedule>,
}

impl Rivals {
    fn new(restricted: Restricted) -> Arc<Self> {
        let mut schedule = Schedule::new(PACE, 2);
        schedule.charge(1, HEAD_START);
        Arc::new(Self { restricted, schedule: Mutex::new(schedule) })
    }

    /// Any failure of `by_words` but a spent budget is final, and so is a proof by `by_subgroup`
    /// that the question has no meaning.
    fn race<T>(
        &self,
        by_words: &dyn Fn(&Budget) -> Outcome<T>,
        by_subgroup: &dyn Fn(&Restricted, &Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        let (extension, reason) = (&self.restricted.extension, Cell::new(None));
        if extension.cover.get().is_some_and(Option::is_none) {
            return by_words(budget);
        }
        let share = if extension.cover.get().is_some() { FULL } else { SEARCH };
        self.schedule.lock().set_share(1, share);
        let words = |turn: &Budget| match by_words(turn) {
            Err(stop) if stop.is_exhaustion() => Err(stop),
            answer => {
                reason.set(turn.reason());
                Ok(answer)
            }
        };
        let subgroup = |turn: &Budget| {
            if !extension.may_help(turn) {
                return Err(not_found());
            }
            match by_subgroup(&self.restricted, turn) {
                Err(stop) if !matches!(stop, Stop::Invalid(_)) => Err(stop),
                answer => Ok(answer),
            }
        };
        let methods =
            [(Method::GroebnerBasis, &words as _), (Method::FiniteExtension, &subgroup as _)];
        let answer = first_answer_on(&self.schedule, &methods, budget)?;
        match reason.get() {
            Some(reason) => budget.proved(reason, answer),
            None => answer,
        }
    }
}
