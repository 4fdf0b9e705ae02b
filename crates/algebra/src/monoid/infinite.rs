//! The proofs that a group, a monoid or a subgroup is infinite.
//!
//! Every race for a size enters those of [`PROOFS`] that apply to its subject.

use super::presented::{OrderingAttempt, Solver, are_infinitely_many_alone};
use crate::element::Monomial;
use crate::fglm::Arithmetic;
use crate::presentation::{Kind, Values};
use crate::structure::{Monoid, Size};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::method::Method;
use crate::work::race::{Race, Step, Turn};
use crate::work::tuning::{FULL, infinite as share};

/// What is to be proved infinite.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Presented(&'a Solver),
    /// A subgroup of a presented group, which was declared with the ordering of `attempt`.
    Subgroup {
        solver: &'a Solver,
        attempt: &'a OrderingAttempt,
        generators: &'a [Monomial],
    },
    /// A monoid of values, or the subgroup that `generators` generate in it.
    Values {
        monoid: &'a dyn Monoid,
        generators: Option<&'a [Monomial]>,
    },
}

/// Starts a proof, which wins once it shows the subject infinite. `None` if it does not apply.
type Start = for<'a> fn(Subject<'a>) -> Option<Step<'a, ()>>;

const PROOFS: [(Method, u32, Start); 5] = [
    (Method::IsolatedWords, share::ISOLATED_WORDS, isolated_words),
    (Method::Cover, share::COVERS, infinite_cover),
    (Method::Cover, share::GENERATOR_IN_COVERS, generator_of_infinite_order),
    (Method::NormalPowers, share::NORMAL_POWERS, normal_powers),
    (Method::InfiniteOrder, share::ELEMENT_ORDERS, element_of_infinite_order),
];

/// The proofs that apply, each with its name and its share.
pub fn proofs(subject: Subject<'_>) -> impl Iterator<Item = (Method, u32, Step<'_, ()>)> {
    PROOFS
        .into_iter()
        .filter_map(move |(method, share, start)| Some((method, share, start(subject)?)))
}

/// Enters the proofs that apply into a race for the size of the subject.
pub fn enter<'a>(race: &mut Race<'a, Size>, subject: Subject<'a>) {
    for (method, share, mut step) in proofs(subject) {
        race.enter(method, share, move |turn| {
            Ok(step(turn)?.answered(|()| Turn::Won(Size::Infinite)))
        });
    }
}

/// The size by a method that ends only for a finite subject, in turns with the proofs that apply.
pub fn or_count<'a>(
    subject: Subject<'a>,
    method: Method,
    mut count: impl FnMut(&Budget) -> Outcome<Size> + 'a,
    budget: &Budget,
) -> Outcome<Size> {
    let mut race = Race::new();
    enter(&mut race, subject);
    if race.is_empty() {
        return count(budget).map(|size| budget.proved(method, size));
    }
    race.enter(method, FULL, move |turn| count(turn).map(Turn::Won));
    race.run(budget, || Ok(None))
}

/// Infinitely many words contain no side of a relation.
fn isolated_words(subject: Subject<'_>) -> Option<Step<'_, ()>> {
    let Subject::Presented(solver) = subject else { return None };
    if solver.relations.kind() == Kind::Group {
        return None;
    }
    let mut is_open = true;
    Some(Box::new(move |turn| {
        let is_infinite = is_open && are_infinitely_many_alone(&solver.relations, turn)?;
        is_open = false;
        Ok(is_infinite.then_some(()).into())
    }))
}

/// A subgroup of small index has an infinite abelianization, or the like in a monoid.
pub fn infinite_cover(subject: Subject<'_>) -> Option<Step<'_, ()>> {
    let Subject::Presented(solver) = subject else { return None };
    // The size of an abelian group is read off its relations.
    if solver.relations.is_abelian_group() {
        return None;
    }
    Some(Box::new(solver.ask_quotients(|cover, turn| Ok(cover.is_infinite(turn)?.then_some(())))))
}

/// A generator of the subgroup has infinite order in a cover.
fn generator_of_infinite_order(subject: Subject<'_>) -> Option<Step<'_, ()>> {
    let Subject::Subgroup { solver, generators, .. } = subject else { return None };
    Some(Box::new(solver.ask_quotients(move |cover, turn| {
        for generator in generators {
            if cover.has_infinite_order(generator, turn)? {
                return Ok(Some(()));
            }
        }
        Ok(None)
    })))
}

/// A generator of the subgroup, or the product of all, has a conjugate whose powers are all normal.
fn normal_powers(subject: Subject<'_>) -> Option<Step<'_, ()>> {
    let Subject::Subgroup { solver, attempt, generators } = subject else { return None };
    Some(Box::new(move |turn| {
        let Some(system) = attempt.solved().or(solver.solved()) else { return Ok(Turn::Idle) };
        let product = generators.iter().fold(Monomial::one(), |product, word| product.times(word));
        for word in generators.iter().chain([&product]) {
            if system.is_aperiodic(&system.evaluate(word, turn)?, turn)? {
                return Ok(Turn::Won(()));
            }
        }
        Ok(Turn::Idle)
    }))
}

/// Some product of the generators has infinite order. An infinite monoid of matrices has such an
/// element (Schur for groups; McNaughton and Zalcstein), so with counting this decides finiteness
/// wherever orders are decided.
fn element_of_infinite_order(subject: Subject<'_>) -> Option<Step<'_, ()>> {
    let Subject::Values { monoid, generators } = subject else { return None };
    let is_finite = match monoid.values(&[], &Budget::default()) {
        Ok(Some(Values::Transformations(_))) => true,
        Ok(Some(Values::Matrices(field, _))) => {
            field.characteristic().is_some() && field.degree().is_some()
        }
        _ => false,
    };
    let letters = (0..monoid.ordering().generators()).map(|letter| Monomial::power_of(letter, 1));
    let generators = generators.map_or_else(|| letters.collect(), <[_]>::to_vec);
    if is_finite || generators.is_empty() {
        return None;
    }
    // An order may never be found, so a word whose turn ends waits, and others go first.
    let (mut count, mut waiting) = (0, std::collections::VecDeque::new());
    let mut is_retry = false;
    Some(Box::new(move |turn| {
        is_retry = !is_retry;
        let mut again = if is_retry { waiting.pop_front() } else { None };
        loop {
            turn.check()?;
            let number = again.take().unwrap_or_else(|| {
                count += 1;
                count - 1
            });
            match monoid.order(&product_number(number, &generators), turn) {
                Ok(Size::Infinite) => return Ok(Turn::Won(())),
                Err(Stop::Time) => waiting.push_back(number),
                Err(stop) if stop.is_exhaustion() => return Err(stop),
                _ => {}
            }
        }
    }))
}

/// The generators; then all products by length, in turn with random ones that grow slowly longer.
fn product_number(number: usize, generators: &[Monomial]) -> Monomial {
    let (count, mut product) = (generators.len(), Monomial::one());
    if number >= count && (number - count).is_multiple_of(2) {
        let mut random = fastrand::Rng::with_seed(number as u64);
        for _ in 0..count * (1 + (number - count + 1).ilog2() as usize) {
            product.append(&generators[random.usize(..count)]);
        }
        return product;
    }
    let mut digits = 1 + if number < count { number } else { count + (number - count) / 2 };
    while digits > 0 {
        product.append(&generators[(digits - 1) % count]);
        digits = (digits - 1) / count;
    }
    product
}
