//! The shares and durations that steer methods. They decide how soon an answer comes, and never
//! whether it is right. Sizes that suit one kernel stay beside that kernel.

use std::time::Duration;

use super::race::Pace;

/// The share of a method that is as likely to win as any.
pub const FULL: u32 = 64;

/// The shortest turn in a `Race`, and the first of a full share. A smaller
/// share has to save up for it, and so costs nothing where the answer comes soon.
pub const SHORTEST_TURN: Duration = Duration::from_micros(250);

/// A race that ends sooner starts no thread.
pub const ON_ONE_THREAD: Duration = Duration::from_millis(20);

/// The turn of a full share in a `Race`. It grows slowly, since there are many
/// methods and each takes its turn before the winner's result is used.
pub fn race_turn(elapsed: Duration) -> Duration {
    (elapsed / 16).clamp(SHORTEST_TURN, (elapsed / 64).max(Duration::from_millis(20)))
}

/// The search for a complete system or a size, in a presented group or monoid.
pub mod basis {
    use super::{Duration, FULL, Pace, SHORTEST_TURN};

    /// Knuth-Bendix completion.
    pub const COMPLETION: u32 = FULL;
    /// An ordering that is not by degree is seldom chosen unless it suits the relations.
    pub const UNGRADED_COMPLETION: u32 = FULL * 2;
    /// Completion under shortlex, for FGLM to start from, when another ordering is asked for.
    pub const SHORTLEX_FOR_GRADED: u32 = FULL / 8;
    pub const SHORTLEX_FOR_UNGRADED: u32 = FULL / 2;
    /// All the fallback orderings together, and their turns among themselves.
    pub const FALLBACK_ORDERINGS: u32 = FULL / 16;
    pub const FALLBACK_PACE: Pace = Pace::of_time(SHORTEST_TURN, 1);
    /// The turns of the orderings among which a user looks for one that completes.
    pub const ALTERNATIVES_PACE: Pace = Pace::of_time(Duration::from_millis(2), 2);
    /// Coset enumeration wins most finite groups, and few monoids.
    pub const GROUP_COSETS: u32 = FULL * 2;
    pub const MONOID_COSETS: u32 = FULL / 2;
    /// The enumeration of the whole group, beside that for a subgroup.
    pub const SECOND_COSETS: u32 = FULL / 4;
    /// While the completion is promising, this divides the share of a group's coset enumeration.
    pub const COSETS_GIVE_WAY: u32 = 4;
    /// After this much work, about a second's, a completion is no longer taken to be promising.
    pub const PROMISING_WORK: u64 = 40_000_000;
    /// The size of an abelian group, from its relation matrix.
    pub const ABELIANIZATION: u32 = FULL;
    /// Covers, whose proof that the structure is infinite ends a hopeless coset enumeration.
    pub const COVERS: u32 = FULL / 32;
    /// Up to this many elements FGLM is sure to end soon, and gets nearly all the time. Above it
    /// completion may well be faster, as a large structure can have few rules.
    pub const FEW_ELEMENTS: u32 = 1 << 22;
    pub const SMALL_FGLM: u32 = FULL * 16;
    pub const LARGE_FGLM: u32 = FULL / 2;
    /// FGLM for the first normal words of a structure that may be infinite.
    pub const ENDLESS_FGLM: u32 = FULL / 2;
    /// How long completion waits to free a coset table that another thread is using.
    pub const COSET_TABLE_WAIT: Duration = Duration::from_millis(100);
}

/// Subgroups, maps and isomorphisms.
pub mod groups {
    use super::{Duration, Pace};

    /// Most of these methods start afresh in each turn, so the turns double.
    pub const PACE: Pace = Pace::of_time(Duration::from_millis(10), 1);
    /// The wait for one equality in a search, which doubles with each round of the search.
    pub const FIRST_EQUALITY: Duration = Duration::from_millis(10);
    /// The time for each larger index, when the editor lists subgroups.
    pub const LISTING_TIME: Duration = Duration::from_secs(1);
    /// The time for the name in a lens. In an infinite group the search need not end.
    pub const NAMING_FINITE: Duration = Duration::from_secs(1);
    pub const NAMING_INFINITE: Duration = Duration::from_millis(100);
}

/// Ideals in the ring of a group that may be a finite extension of a polycyclic one.
pub mod extensions {
    use super::{Duration, FULL};

    /// Completion runs for this long before the search for the subgroup gets a turn.
    pub const HEAD_START: Duration = Duration::from_millis(50);
    /// The share of that search. Most groups have no such subgroup.
    pub const SEARCH: u32 = FULL / 3;
    /// The share of the search for actions, beside each subgroup that they have given.
    pub const ACTIONS: u32 = FULL * 8;
    /// A lift that completion finds in this time is the one that is shown.
    pub const LIFT_BY_WORDS: Duration = Duration::from_millis(500);
}

/// The search for an automatic structure. It lives on the share of the completion that feeds it,
/// and counts in that completion's units of work, which take a few times as long as its own.
pub mod automatic {
    use super::{Duration, FULL};

    /// How long two words are rewritten by word differences, before a turn of completion for them.
    pub const SHORTENING: Duration = Duration::from_millis(2);
    /// The search starts after `START` units of completion, with a credit of `FIRST_CREDIT`.
    pub const START: u64 = 20_000;
    pub const FIRST_CREDIT: i64 = 100_000;
    /// The search earns `PROMISING` units for each unit of completion once the word differences
    /// have stopped growing, and until then one for every `UNPROMISING` units.
    pub const PROMISING: u64 = 24;
    pub const UNPROMISING: u64 = 6;
    /// Before this much completion the differences may only seem to have stopped growing.
    pub const LEAST_EVIDENCE: u64 = 250_000;
    /// A round of corrections, and the check of the axioms, are given up at these multiples of the
    /// completion's work, which counts as at least `LEAST_COMPLETION`.
    pub const ROUND: u64 = 128;
    pub const AXIOMS: u64 = 2048;
    pub const LEAST_COMPLETION: u64 = 100_000;
    /// The search's own share, while the differences are stable or the axioms are being checked.
    pub const ON_TRACK: u32 = FULL * 8;
    /// That share beside a subgroup's coset enumeration, where the search seldom gives the answer.
    pub const BESIDE_SUBGROUP: u32 = FULL;
}

/// Coset enumeration.
pub mod cosets {
    use super::{FULL, Pace, SHORTEST_TURN};

    /// A table may take this many bytes before it first waits for the other methods.
    pub const FIRST_CAPACITY: usize = 32 << 20;
    /// After that a wasteful one may grow by this many bytes for each second of its share.
    pub const BYTES_A_SECOND: f64 = 56e6;
    /// One whose scans keep up with its definitions may grow so many times faster.
    pub const THRIFTY_GROWTH: u32 = 8;
    /// The turns of HLT, which has a full share, and of Felsch.
    pub const PACE: Pace = Pace::of_time(SHORTEST_TURN, 16);

    /// Felsch's share, by how many times more it reads for a coset than HLT. That is about the
    /// length of a relator. Below 12 it mostly wins, and above 24 seldom.
    pub fn felsch_share(cost: f64) -> u32 {
        ((f64::from(FULL) * (14.0 / cost).powi(3)) as u32).clamp(FULL / 32, FULL * 8)
    }
}

/// Questions about the words of a group or monoid.
pub mod words {
    use super::{Duration, FULL};

    /// Looking for the answer among the normal words that FGLM has listed so far.
    pub const FIRST_WORDS: u32 = FULL;
    /// FGLM on permutations or matrices.
    pub const ENUMERATION_OF_VALUES: u32 = FULL * 4;
    /// Reducing a word to 1, and a power to a short word, by an unfinished completion.
    pub const REDUCTION_TO_ONE: u32 = FULL / 8;
    pub const POWER: u32 = FULL / 4;
    /// Completing until two words meet, and telling them apart in covers.
    pub const MEETING: u32 = FULL;
    pub const SEPARATION: u32 = FULL;
    /// A search for an order or a conjugator, once there is a complete system.
    pub const SEARCH: u32 = FULL * 4;
    /// A method that only matters where no complete system is found.
    pub const WITHOUT_BASIS: u32 = FULL / 4;
    pub const CONJUGATOR_WITHOUT_BASIS: u32 = FULL / 2;
    /// How long the search for a conjugator waits for a complete system, which makes it canonical.
    pub const CONJUGATOR_DELAY: Duration = Duration::from_millis(50);
    /// The steps that the search for a conjugator of permutations takes before backtracking joins.
    pub const STEPS_BEFORE_BACKTRACK: usize = 1 << 14;
    /// The search for the period of an element, where its power could be written out instead: the
    /// steps for a matrix, and the time for an element of another monoid.
    pub const PERIOD_STEPS: usize = 1 << 13;
    pub const PERIOD_ATTEMPT: Duration = Duration::from_millis(200);
}

/// Presented groups that another engine can take over.
pub mod known {
    use super::{FULL, Pace, SHORTEST_TURN};

    /// The search for a polycyclic presentation, and the turns of the guesses among themselves.
    pub const SEARCH: u32 = FULL / 8;
    pub const PACE: Pace = Pace::of_time(SHORTEST_TURN, 1);
    /// The search where a size is wanted, which in a small finite group is only in the way.
    pub const SEARCH_FOR_SIZE: u32 = FULL / 16;
    /// There is no search in a group whose size is known to have at most so many bits.
    pub const LISTED_BITS: u64 = 16;
    /// Asking an engine that is sure to answer.
    pub const DECIDED: u32 = FULL * 16;
    pub const NILPOTENT_QUOTIENTS: u32 = FULL / 16;
    /// Telling the first words apart in covers.
    pub const SEPARATED_WORDS: u32 = FULL / 8;
    /// The steps that the search for a short conjugator takes before cyclic sliding.
    pub const STEPS_BEFORE_SLIDING: usize = 1 << 9;
}

/// Subgroups of a presented group.
pub mod subgroups {
    use super::FULL;

    pub const COSETS_FOR_INDEX: u32 = FULL * 5;
    /// While the completion is promising, `COSETS_FOR_INDEX` is divided by this.
    pub const INDEX_GIVES_WAY: u32 = 16;
    pub const COSETS_FOR_MEMBERSHIP: u32 = FULL * 2;
    /// Tracing a word through the unfinished coset table.
    pub const TRACING: u32 = FULL;
    pub const MEMBER_LIST: u32 = FULL;
    pub const FOLDING: u32 = FULL / 4;
    pub const COVERS_FOR_MEMBERSHIP: u32 = FULL / 4;
    pub const COVERS_FOR_INDEX: u32 = FULL / 8;
}

/// Proofs that a group, a monoid or a subgroup is infinite.
pub mod infinite {
    use super::FULL;

    pub const ISOLATED_WORDS: u32 = FULL / 16;
    pub const COVERS: u32 = FULL / 8;
    pub const GENERATOR_IN_COVERS: u32 = FULL / 4;
    pub const NORMAL_POWERS: u32 = FULL / 4;
    pub const ELEMENT_ORDERS: u32 = FULL / 8;
}

/// Quotients of free algebras.
pub mod free {
    use super::{Duration, FULL, Pace};

    pub const PACE: Pace = Pace::of_time(Duration::from_millis(1), 2);
    /// The share of F4 on homogeneous input, which seldom gains from a shortcut.
    pub const HOMOGENEOUS_F4: u32 = FULL * 4;
    /// F4 runs for this long before a shortcut that is slower on easy input gets a turn.
    pub const LAST_RESORT_DELAY: Duration = Duration::from_millis(10);
    /// The time for a fact that is used only if it is at hand.
    pub const GLANCE: Duration = Duration::from_micros(500);
    /// How long to wait for another thread's step of F4 before looking at what it has found.
    pub const STEP_WAIT: Duration = Duration::from_millis(5);
    /// How much completion a large product pays for, for each run of letters in it.
    pub const TIME_PER_RUN: Duration = Duration::from_nanos(200);
}

/// Ways around the basis of a free algebra, for questions that do not depend on the ordering.
pub mod detours {
    use super::{Duration, FULL};

    /// F4 runs for this long first, unless a detour gave the last answer.
    pub const DELAY: Duration = Duration::from_millis(10);
    /// The same for the completion of a module.
    pub const MODULE_DELAY: Duration = Duration::from_millis(100);
    /// A monoid ring is asked as a presented algebra for one part in so many of the monoid's time.
    pub const MONOID_RING_PART: u32 = 8;
    /// The search for a PBW algebra that maps onto it, and the completion there, which is sure to end.
    pub const SEARCH_FOR_COVER: u32 = FULL / 32;
    pub const COVER: u32 = FULL / 8;
    /// All other orderings and quotients together.
    pub const VIEWS: u32 = FULL / 16;
    /// Shares within `VIEWS`: the commutative quotient, matrices of numbers, generic matrices, and
    /// the other orderings and quotients by how likely they are to help.
    pub const COMMUTATIVE: u32 = FULL * 2;
    pub const MATRICES: u32 = FULL * 4;
    pub const GENERIC: u32 = FULL * 2;
    pub const LIKELY: u32 = FULL / 2;
    pub const UNLIKELY: u32 = FULL / 8;
}

/// Ideals and modules. A unit of work takes a few nanoseconds.
pub mod modules {
    use super::{Duration, Pace};

    /// The ring's basis, then the module's. The ring's engine is the faster, so its turn is long.
    pub const RING_PACE: Pace = Pace::of_time(Duration::from_millis(200), 1);
    /// The methods for one module. They count work, so that a lift is the same on every run.
    pub const WORK_PACE: Pace = Pace::of_work(20_000, 4, 2_000_000);
    /// Linear algebra is sure to end and its numbers do not swell, so it may do this many times the
    /// work of a completion, and has a head start.
    pub const LINEAR_FACTOR: u64 = 4;
    pub const LINEAR_HEAD_START: u64 = 10_000_000;
    /// Most modules are complete after this much work. Only the others try a linear closure.
    pub const CLOSURE_DELAY: u64 = 1_000_000;
    /// The work for a short lift: by one division, and by a walk through the terms. In finite
    /// dimension the walk is sure to succeed, so it may go further.
    pub const DIVISION_WORK: u64 = 1_000_000;
    pub const FINITE_WALK_WORK: u64 = 400_000_000;
    pub const INFINITE_WALK_WORK: u64 = 10_000_000;
    /// Membership in each part of an intersection, within an engine.
    pub const PARTS_PACE: Pace = Pace::of_time(Duration::from_millis(5), 1);
    /// The presentations of an algebra, of which one with a finite basis gives its Betti numbers.
    pub const PRESENTATIONS_PACE: Pace = Pace::of_time(Duration::from_millis(10), 2);
    /// The memberships into which a claim about modules falls apart.
    pub const CLAIMS_PACE: Pace = Pace::of_time(Duration::from_millis(10), 1);
}

/// PBW algebras.
pub mod pbw {
    use super::{Duration, Pace};

    pub const PACE: Pace = Pace::of_time(Duration::from_millis(5), 4);
    /// How often the linear program for an ordering pauses to poll the budget.
    pub const PROGRAM_POLL: Duration = Duration::from_millis(100);
}

/// What is shown beside a result that is proved already.
pub mod showing {
    use super::Duration;

    /// The longest wait for the normal form of an element that is shown.
    pub const PATIENCE: Duration = Duration::from_secs(2);
    /// The wait once a structure's normal form has timed out, so that many `eval`s do not add up.
    pub const GLANCE: Duration = Duration::from_millis(100);
    /// The time for wording why a claim fails, and its fix.
    pub const EXPLAINING_TIME: Duration = Duration::from_millis(500);
}

/// How long the editor lets the engines work on each of its own questions.
pub mod editor {
    use super::Duration;

    /// Reading the relations of a declaration, to see which actions suit their shape.
    pub const SHAPE_TIME: Duration = Duration::from_millis(100);
    /// A question that decides whether an action is offered. The background has asked it before.
    pub const MOMENT: Duration = Duration::from_millis(5);
    /// The action for the centre: finding the dimension, and then each larger degree.
    pub const DIMENSION_TIME: Duration = Duration::from_secs(1);
    pub const DEGREE_TIME: Duration = Duration::from_millis(500);
    /// Reading off what is known, after an action has run out of its budget.
    pub const GRACE: Duration = Duration::from_millis(500);
    /// More of a picture of growth, once there is something to show.
    pub const PICTURE_TIME: Duration = Duration::from_secs(1);
    /// A statement's turn in the first round, and the same if it needs what has been slow before.
    pub const FIRST_TURN: Duration = Duration::from_millis(40);
    pub const FIRST_SLOW_TURN: Duration = Duration::from_millis(2);
    /// A hover on something new, and on something that is known to be slow.
    pub const HOVER_TIME: Duration = Duration::from_millis(300);
    pub const SLOW_HOVER_TIME: Duration = Duration::from_millis(4);
    /// The hints on relations, which must not hold verdicts up.
    pub const HINTS_TIME: Duration = Duration::from_millis(200);
    /// The overlaps in the panel. They are known by then, so this is only for a lock.
    pub const OVERLAPS_TIME: Duration = Duration::from_millis(50);
    /// A series in the panel. One that takes longer is left to `eval series(…)`.
    pub const SERIES_TIME: Duration = Duration::from_millis(100);
}

/// The time for proving that an element has no annihilator, for each word that a search for a
/// conjugator has visited.
pub const ANNIHILATOR_TIME: Duration = Duration::from_micros(100);

/// The search for derivations and witnesses. Work is counted in letters read.
pub mod derivations {
    use super::{Duration, Pace};

    /// The recording completions, one for each ordering.
    pub const PACE: Pace = Pace::of_work(20_000, 2, 20_000_000);
    /// The structure's own ordering may do this many times the work of each other.
    pub const OWN_SHARE: u64 = 4;
    /// The work for each stage of shortening one derivation.
    pub const SHORTENING: u64 = 10_000_000;
    /// The time for a search that has little hope.
    pub const GLANCE: Duration = Duration::from_secs(1);

    /// How far the other orderings go on, in the hope of a shorter derivation, after the first has
    /// been found at this allowance.
    pub fn further_search(allowance: u64) -> u64 {
        (2 * allowance).min(allowance + 10_000_000).max(500_000)
    }

    /// The part of a statement's time that goes to a witness, since there may be none.
    pub fn witness_time(time: Duration) -> Duration {
        (time / 16).max(GLANCE)
    }
}

/// The provers of termination. Those that also run on the mirror image have their share twice.
pub mod termination {
    use super::{Duration, FULL, Pace};

    pub const PACE: Pace = Pace::of_time(Duration::from_millis(2), 8);
    /// The share of all provers that remove rules, against the searches for endless rewriting.
    pub const REMOVAL: u32 = FULL * 6;
    pub const LOOPS: u32 = FULL / 6;
    pub const PATTERNS: u32 = FULL / 4;
    /// A loop says more than a pattern, so it has a head start.
    pub const PATTERN_HANDICAP: Duration = Duration::from_millis(5);
    /// The shares of the provers within `REMOVAL`.
    pub const MATCH_BOUNDS: u32 = FULL * 2;
    /// Rules with few letters in all have a match bound at once, or seldom at all.
    pub const FEW_LETTERS: usize = 200;
    pub const MATCH_BOUNDS_OF_FEW: u32 = FULL / 2;
    pub const TILES: u32 = FULL;
    pub const COUNTS: u32 = FULL;
    pub const PAIRS: u32 = FULL * 4;
    /// All provers again, on tiles of width 2, and how often that may be repeated.
    pub const TILED_SEARCH: u32 = FULL;
    pub const MOST_TILINGS: u32 = 2;
    /// Each shape of matrices, where there are no dependency pairs.
    pub const MATRICES: u32 = FULL / 4;
    pub const VIEW_HANDICAP: Duration = Duration::from_millis(5);
    /// A large formula waits until the small ones have had this long for each of its clauses.
    pub const CLAUSE_HANDICAP: Duration = Duration::from_nanos(100);
    /// Rules that no ordering orients, against the engine, in a question of equality or size.
    pub const QUESTION_PACE: Pace = Pace::of_time(Duration::from_millis(10), 1);
    /// How often a linear program pauses to poll the budget.
    pub const PROGRAM_POLL: Duration = Duration::from_millis(5);
    /// The first limit on the time of one linear program.
    pub const PROGRAM_TIME: Duration = Duration::from_millis(50);
}
