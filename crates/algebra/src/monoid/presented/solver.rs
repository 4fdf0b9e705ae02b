//! What is known of a presented structure under all orderings, and the methods that add to it.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use num_bigint::BigUint;

use super::cosets::{Cosets, giving_way};
use super::cover::Cover;
use super::faithful::Faithful;
use super::fallback_orderings::FallbackOrderings;
use super::ordering_attempt::OrderingAttempt;
use super::quotients::Quotients;
use super::relations::Relations;
use crate::element::Monomial;
use crate::fglm::{Arithmetic, Enumeration};
use crate::monoid::complete_system::CompleteSystem;
use crate::monoid::infinite::{self, Subject};
use crate::presentation::{Kind, Presentation};
use crate::structure::Size;
use crate::word::{Ordering, OrderingKind};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::method::{Method, Reason};
use crate::work::race::{Race, Step, Turn};
use crate::work::tuning::automatic::{BESIDE_SUBGROUP, ON_TRACK};
use crate::work::tuning::basis as tuning;

pub struct Solver {
    pub relations: Arc<Relations>,
    /// Under the declared ordering.
    home: Arc<OrderingAttempt>,
    /// Under shortlex, which seldom makes words long. It may be the same as `home`.
    easy: Arc<OrderingAttempt>,
    fallbacks: OnceLock<FallbackOrderings>,
    cosets: Guarded<Cosets>,
    quotients: Guarded<Quotients>,
    faithful: OnceLock<Faithful>,
    size: OnceLock<(Size, Reason)>,
    /// The first complete system found. One under a fallback ordering may have more generators.
    solved: OnceLock<Arc<CompleteSystem>>,
}

impl Solver {
    pub fn new(presentation: Arc<Presentation>) -> Outcome<Self> {
        let relations = Arc::new(Relations::new(presentation)?);
        let ordering = relations.ordering();
        let home = OrderingAttempt::new(relations.clone(), ordering.clone());
        let shortlex = Ordering::new(OrderingKind::Shortlex, ordering.letters().to_vec());
        let easy = if shortlex == *ordering {
            home.clone()
        } else {
            OrderingAttempt::new(relations.clone(), shortlex)
        };
        Ok(Self {
            quotients: Guarded::new(Quotients::new(relations.clone())),
            relations,
            home,
            easy,
            fallbacks: OnceLock::new(),
            cosets: Guarded::default(),
            faithful: OnceLock::new(),
            size: OnceLock::new(),
            solved: OnceLock::new(),
        })
    }

    pub fn home(&self) -> &Arc<OrderingAttempt> {
        &self.home
    }

    pub fn easy(&self) -> &Arc<OrderingAttempt> {
        &self.easy
    }

    pub fn attempt(&self, ordering: Ordering) -> Arc<OrderingAttempt> {
        let same = [&self.home, &self.easy]
            .into_iter()
            .find(|attempt| attempt.target.ordering == ordering);
        same.cloned().unwrap_or_else(|| OrderingAttempt::new(self.relations.clone(), ordering))
    }

    pub fn solved(&self) -> Option<&Arc<CompleteSystem>> {
        self.solved.get()
    }

    /// Rewrites a word in the generators of [`Self::solved`] as one in the declared generators.
    pub fn as_declared(&self, word: Monomial) -> Outcome<Monomial> {
        match self.fallbacks.get() {
            Some(fallbacks) => fallbacks.without_names(&word),
            None => Ok(word),
        }
    }

    /// The size, if it follows from what is known.
    pub fn size(&self, budget: &Budget) -> Outcome<Option<(Size, Reason)>> {
        if let (None, Some(solved)) = (self.size.get(), self.solved()) {
            let size = solved.size(budget)?;
            self.size.get_or_init(|| (size, solved.reason()));
        }
        Ok(self.size.get().cloned())
    }

    /// Whether two words are equal, if a coset table has been finished.
    pub fn equal_on_cosets(
        &self,
        u: &Monomial,
        v: &Monomial,
        budget: &Budget,
    ) -> Outcome<Option<(bool, Reason)>> {
        let Some(faithful) = self.faithful.get() else { return Ok(None) };
        Ok(Some((faithful.equal(u, v, budget)?, faithful.reason())))
    }

    pub fn abelianization(&self, budget: &Budget) -> Outcome<Arc<Cover>> {
        self.quotients.lock(budget)?.abelianization(budget)
    }

    /// Makes a method of a question for covers. It asks the abelianization, and then covers on ever
    /// more points, until one answers.
    pub fn ask_quotients<T>(
        &self,
        mut question: impl FnMut(&Cover, &Budget) -> Outcome<Option<T>>,
    ) -> impl FnMut(&Budget) -> Outcome<Turn<T>> {
        let mut asked = 0;
        move |budget| loop {
            let Some(cover) = self.quotients.lock(budget)?.get(asked, budget)? else {
                return Ok(Turn::Idle);
            };
            if let Some(answer) = question(&cover, budget)? {
                let reason = Method::Cover.of_size(cover.points().len());
                return Ok(Turn::Won(budget.proved(reason, answer)));
            }
            asked += 1;
            budget.check()?;
        }
    }

    /// Enters the methods that lead to the complete system under the ordering of `attempt`.
    pub fn enter_for_basis<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        attempt: &'a Arc<OrderingAttempt>,
    ) {
        let (own, share) = match attempt.target.ordering.is_graded() {
            true => (tuning::COMPLETION, tuning::SHORTLEX_FOR_GRADED),
            false => (tuning::UNGRADED_COMPLETION, tuning::SHORTLEX_FOR_UNGRADED),
        };
        race.enter(Method::CompleteSystem, own, move |turn| self.complete(attempt, turn));
        self.enter_automatic(race, attempt);
        if !Arc::ptr_eq(attempt, &self.easy) {
            // Another basis is of use only for FGLM.
            race.enter(Method::CompleteSystem, share, move |turn| match self.size(turn)? {
                None => self.complete(&self.easy, turn),
                Some(_) => Ok(Turn::Idle),
            });
        }
        self.enter_enumerations(race, attempt);
    }

    /// The methods that lead to the basis of `attempt`, or at least to its first normal words.
    pub fn enter_for_first_words<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        attempt: &'a Arc<OrderingAttempt>,
    ) {
        self.enter_for_basis(race, attempt);
        if attempt.target.ordering.is_graded() {
            self.enter_fallbacks(race);
            race.enter(Method::Enumeration, tuning::ENDLESS_FGLM, move |turn| {
                match self.solved() {
                    Some(_) => self.run_conversion(attempt, turn),
                    None => Ok(Turn::Idle),
                }
            });
        }
    }

    /// The methods that lead to a basis under any ordering.
    pub fn enter_for_any_basis<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        attempt: &'a Arc<OrderingAttempt>,
    ) {
        let until_solved = move |attempt, turn: &Budget| match self.solved() {
            None => self.complete(attempt, turn),
            Some(_) => Ok(Turn::Idle),
        };
        race.enter(Method::CompleteSystem, tuning::COMPLETION, move |turn| {
            until_solved(attempt, turn)
        });
        if !Arc::ptr_eq(attempt, &self.easy) {
            race.enter(Method::CompleteSystem, tuning::COMPLETION, move |turn| {
                until_solved(&self.easy, turn)
            });
        }
        self.enter_automatic(race, &self.easy);
        self.enter_fallbacks(race);
        self.enter_enumerations(race, &self.easy);
    }

    /// The methods after which [`Self::size`] has an answer.
    pub fn enter_for_size<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        attempt: &'a Arc<OrderingAttempt>,
    ) {
        self.enter_for_any_basis(race, attempt);
        for (method, share, proof) in infinite::proofs(Subject::Presented(self)) {
            self.enter_proof(race, method, share, proof);
            // Most of these proofs come at once or never.
            race.hasten_last();
        }
    }

    /// An automatic structure that is on its way deserves more time than a completion.
    fn enter_automatic<'a, T>(&'a self, race: &mut Race<'a, T>, attempt: &'a OrderingAttempt) {
        let share = if race.has(Method::CosetTable) { BESIDE_SUBGROUP } else { ON_TRACK };
        race.enter(Method::AutomaticStructure, share, move |turn| {
            Ok(attempt
                .press_on(turn)?
                .map_or(Turn::Idle, |solved| self.finish(attempt, solved, turn)))
        });
    }

    fn enter_fallbacks<'a, T>(&'a self, race: &mut Race<'a, T>) {
        self.fallbacks.get().inspect(|fallbacks| fallbacks.resume());
        race.enter(Method::FallbackOrdering, tuning::FALLBACK_ORDERINGS, move |turn| {
            if self.solved().is_some() {
                return Ok(Turn::Idle);
            }
            let solved = self
                .fallbacks
                .get_or_init(|| FallbackOrderings::new(&self.relations))
                .take_turn(turn)?;
            Ok(solved.map_or(Turn::Idle, |solved| self.learn_basis(solved, turn)))
        });
    }

    /// Enters a proof that the structure is infinite, whose result is kept for later questions.
    #[track_caller]
    fn enter_proof<'a, T>(
        &'a self,
        race: &mut Race<'a, T>,
        method: Method,
        share: u32,
        mut proof: Step<'a, ()>,
    ) {
        race.enter(method, share, move |turn| match self.size(turn)? {
            Some(_) => Ok(Turn::Idle),
            None => Ok(proof(turn)?.answered(|()| self.learn_size(Size::Infinite, method.into()))),
        });
    }

    /// The methods for a finite structure: one that finds its size, and then FGLM.
    fn enter_enumerations<'a, T>(&'a self, race: &mut Race<'a, T>, attempt: &'a OrderingAttempt) {
        if self.relations.is_abelian_group() {
            race.enter(Method::Abelianization, tuning::ABELIANIZATION, move |turn| {
                if self.size(turn)?.is_some() {
                    return Ok(Turn::Idle);
                }
                let size = self.abelianization(turn)?.lattice().index();
                Ok(self.learn_size(size, Method::Abelianization.into()))
            });
        } else {
            let (share, parts) = match self.relations.kind() {
                _ if race.has(Method::CosetTable) => {
                    (tuning::SECOND_COSETS, tuning::COSETS_GIVE_WAY)
                }
                Kind::Group => (tuning::GROUP_COSETS, tuning::COSETS_GIVE_WAY),
                _ => (tuning::MONOID_COSETS, 1),
            };
            race.enter_beside(Method::CosetTable, share, move |turn| {
                giving_way(&self.easy, parts, || self.enumerate_cosets(turn))
            });
        }
        if let Some(proof) = infinite::infinite_cover(Subject::Presented(self)) {
            self.enter_proof(race, Method::Cover, tuning::COVERS, proof);
        }
        for (share, most) in
            [(tuning::SMALL_FGLM, tuning::FEW_ELEMENTS), (tuning::LARGE_FGLM, u32::MAX / 4)]
        {
            race.enter(Method::Enumeration, share, move |turn| self.convert(attempt, most, turn));
        }
    }

    fn complete<T>(&self, attempt: &OrderingAttempt, budget: &Budget) -> Outcome<Turn<T>> {
        match attempt.complete(budget) {
            Ok(solved) => Ok(self.finish(attempt, solved, budget)),
            Err(Stop::Memory) if self.free_memory(budget)? => Err(Stop::Time),
            Err(stop) => Err(stop),
        }
    }

    /// Takes the coset table, or else the fallback orderings, out of memory. False if both are gone.
    fn free_memory(&self, budget: &Budget) -> Outcome<bool> {
        let wait = Budget::default().slice(tuning::COSET_TABLE_WAIT);
        let had_table = self.cosets.lock(&wait)?.give_way(budget);
        Ok(had_table || self.fallbacks.get().is_some_and(|fallbacks| fallbacks.give_way(budget)))
    }

    fn enumerate_cosets<T>(&self, budget: &Budget) -> Outcome<Turn<T>> {
        if self.size(budget)?.is_some() {
            return Ok(Turn::Idle);
        }
        let turn = self.cosets.lock(budget)?.take_turn(&self.relations, budget);
        if self.solved().is_some() {
            // Another thread has won meanwhile, and found the table in use.
            self.drop_cosets();
        }
        Ok(turn?.answered(|found| {
            let faithful = self.faithful.get_or_init(|| found);
            self.learn_size(
                faithful.size(self.relations.kind() == Kind::Semigroup),
                faithful.reason(),
            )
        }))
    }

    /// FGLM, if the structure is known to have at most `most` elements.
    fn convert<T>(
        &self,
        attempt: &OrderingAttempt,
        most: u32,
        budget: &Budget,
    ) -> Outcome<Turn<T>> {
        let is_small =
            |(size, _)| matches!(size, Size::Finite(size) if size <= BigUint::from(most));
        if attempt.solved().is_some() || !self.size(budget)?.is_some_and(is_small) {
            return Ok(Turn::Idle);
        }
        self.run_conversion(attempt, budget)
    }

    fn run_conversion<T>(&self, attempt: &OrderingAttempt, budget: &Budget) -> Outcome<Turn<T>> {
        match attempt.target.enumerate(|| self.conversion(&attempt.target.ordering, budget), budget)
        {
            Ok(solved) => Ok(self.finish(attempt, solved, budget)),
            Err(Stop::Memory) => {
                // Completion may still succeed, in that memory.
                *attempt.target.enumeration.lock(budget)? = None;
                Err(Stop::Memory)
            }
            Err(stop) => Err(stop),
        }
    }

    fn conversion(&self, to: &Ordering, budget: &Budget) -> Outcome<Enumeration> {
        let kind = self.relations.kind();
        match (self.faithful.get(), self.solved()) {
            (Some(faithful), solved) if faithful.has_action() || solved.is_none() => {
                Ok(faithful.action(budget)?.enumeration(kind, to))
            }
            (_, Some(solved)) => solved.clone().conversion(to, budget),
            // With no coset table and no complete system, only an abelian group is known finite.
            (_, None) => self.abelianization(budget)?.enumeration(kind, to, budget),
        }
    }

    fn learn_size<T>(&self, size: Size, reason: Reason) -> Turn<T> {
        self.size.get_or_init(|| (size, reason));
        self.drop_cosets();
        Turn::Learned
    }

    fn learn_basis<T>(&self, solved: Arc<CompleteSystem>, budget: &Budget) -> Turn<T> {
        if self.solved.set(solved).is_ok() {
            self.drop_cosets();
            if let Some(fallbacks) = self.fallbacks.get() {
                fallbacks.give_way(budget);
            }
        }
        Turn::Learned
    }

    fn finish<T>(
        &self,
        attempt: &OrderingAttempt,
        solved: Arc<CompleteSystem>,
        budget: &Budget,
    ) -> Turn<T> {
        attempt.abandon(budget);
        self.learn_basis(solved, budget)
    }

    fn drop_cosets(&self) {
        if let Ok(mut cosets) = self.cosets.lock(&Budget::default().slice(Duration::ZERO)) {
            *cosets = Cosets::default();
        }
    }
}
