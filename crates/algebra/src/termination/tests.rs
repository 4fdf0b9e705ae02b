//! Verdicts against known results and plain rewriting, and the checker against damaged certificates.

use rustc_hash::FxHashSet;

use super::certificate::{HeightAutomaton, Matrices, Semiring, Tiles, View};
use super::match_bounds::MatchBoundCompletion;
use super::*;
use crate::word::Letter;
use crate::work::budget::Stop;

fn word(text: &str) -> Word {
    text.bytes().map(|letter| Letter::from(letter - b'a')).collect()
}

/// Of rules such as `ab>ba, aa>`.
fn system(rules: &str) -> System {
    let sides = rules.split(", ").map(|rule| rule.split_once('>').unwrap());
    let letters = rules.bytes().max().unwrap() - b'a' + 1;
    System::new(letters.into(), sides.map(|(left, right)| (word(left), word(right))))
}

fn answer(rules: &str) -> Answer {
    Decision::new(system(rules)).run(&Budget::default()).unwrap().unwrap()
}

fn kept(rules: &str, step: Step) -> Option<Vec<bool>> {
    checker::apply(&system(rules), &step, &Budget::default()).unwrap()
}

#[test]
fn proves_termination_where_no_ordering_does() {
    for rules in [
        "aa>aba",
        "aabb>bbbaaa",
        "abc>adc, ed>eb",
        "ab>bba, bc>cbb",
        "aa>bc, bb>ac, cc>ab",
        "abb>a, aa>bbb, bba>aba",
        // Each block of four `a` moves to the left, and is not made again.
        "abaaaa>aaaaabaab",
    ] {
        assert!(matches!(answer(rules), Answer::Terminates(_)), "{rules}");
    }
}

#[test]
fn finds_long_loops_in_both_directions_and_growth_without_a_loop() {
    for rules in [
        "aaaab>bbaaaaa",
        "baaaa>aaaaabb",
        "aab>bbcaa, ac>aa",
        "a>b, >a",
        "a>b, bbbc>ccaaaa",
        "a>, ab>bbca, b>, ccc>a",
    ] {
        assert!(!matches!(answer(rules), Answer::Terminates(_)), "{rules}");
    }
    // Geser and Zantema show that these rules have no loop.
    assert!(matches!(answer("bc>dc, bd>db, ad>abb"), Answer::Endless { .. }));
}

#[test]
fn goes_on_after_each_stop() {
    let (mut decision, mut stops) = (Decision::new(system("aa>bc, bb>ac, cc>ab")), 0);
    let found = loop {
        match decision.run(&Budget::default().slice(Duration::from_micros(200 * stops))) {
            Err(Stop::Time) => stops += 1,
            found => break found,
        }
    };
    assert!(stops > 0 && matches!(found, Ok(Some(Answer::Terminates(_)))));
}

#[test]
fn rejects_damaged_weights_and_matrices() {
    assert_eq!(kept("aa>b, ab>ba", Step::Weights(vec![1, 1])), Some(vec![false, true]));
    assert_eq!(kept("aa>b, ab>ba", Step::Weights(vec![1, 3])), None);
    assert_eq!(kept("aa>b, ab>ba", Step::Weights(vec![1])), None);
    let matrices = |semiring, a: [u64; 4], b: [u64; 4]| {
        Step::Matrices(Matrices { semiring, dimension: 2, entries: vec![a.into(), b.into()] })
    };
    // The maps `2 x` and `x + 1`.
    let natural = |a| matrices(Semiring::Natural, a, [1, 1, 0, 1]);
    assert_eq!(kept("ab>ba", natural([2, 0, 0, 1])), Some(vec![false]));
    assert_eq!(kept("ab>bba", natural([2, 0, 0, 1])), Some(vec![true]));
    assert_eq!(kept("ab>bbba", natural([2, 0, 0, 1])), None);
    // A constant map would hide the `b` that this loop makes.
    assert_eq!(kept("b>ab", natural([0, 0, 0, 1])), None);
    // Both sides overflow.
    assert_eq!(kept("aab>aaab", natural([u64::MAX / 2, 0, 0, 1])), None);
    let arctic = |b| matrices(Semiring::Arctic, [1, 2, 2, 1], b);
    assert_eq!(kept("aa>aba", arctic([1, 0, 0, 0])), Some(vec![true]));
    assert_eq!(kept("aa>aba", arctic([0, 0, 0, 0])), None);
}

#[test]
fn rejects_proofs_that_leave_rules_or_cycles() {
    let removals = |rules, steps: &[Step]| {
        checker::removals(&system(rules), steps, &Budget::default()).unwrap()
    };
    assert_eq!(removals("aa>b, ab>ba", &[Step::Weights(vec![1, 1])]), None);
    let graph = [Step::Within(View::Pairs, vec![Step::Cycles])];
    assert_eq!(removals("ab>ba", &graph), None);
    assert_eq!(removals("ab>acb", &graph), Some(vec![vec![0]]));
    assert_eq!(removals("ab>acb, c>", &graph), None);
    assert_eq!(removals("ab>ac, ac>ab", &graph), None);
}

#[test]
fn rejects_tiles_with_one_missing() {
    for (rules, width, counted) in
        [("aa>aba", 2, ""), ("ab>c, ca>aab", 3, ""), ("abaaa>aaaabb", 2, "aaa")]
    {
        let tiles = tiles::covering(&system(rules), width, &word(counted), &Budget::default());
        let tiles = tiles.unwrap().unwrap();
        let is_accepted =
            |tiles: Tiles| kept(rules, Step::Within(View::Tiled(tiles), vec![])).is_some();
        assert!(is_accepted(tiles.clone()), "{rules}");
        for place in 0..tiles.codes.len() {
            let mut damaged = tiles.clone();
            damaged.codes.remove(place);
            assert!(!is_accepted(damaged), "{rules}");
        }
    }
}

#[test]
fn rejects_damaged_match_bounds() {
    let (rules, budget) = ("aabb>bbbaaa", &Budget::default());
    let found =
        MatchBoundCompletion::new(system(rules).into()).run(Clock { turn: budget, whole: budget });
    let Step::MatchBound(automaton) = found.unwrap().unwrap().step else { panic!() };
    let accepts = |rules, automaton: &HeightAutomaton| {
        kept(rules, Step::MatchBound(automaton.clone())).is_some()
    };
    assert!(accepts(rules, &automaton));
    assert!(!accepts("ab>bbbaaa", &automaton));
    let mut flat = automaton.clone();
    flat.states
        .iter_mut()
        .flat_map(|state| &mut state.edge)
        .for_each(|edge| edge.1 = edge.1.min(2));
    assert!(!accepts(rules, &flat));
    // Each run of states that reads a right side is needed.
    for place in
        (0..automaton.states.len()).filter(|&place| automaton.states[place].edge.is_some()).take(30)
    {
        let mut damaged = automaton.clone();
        damaged.states[place].edge = None;
        assert!(!accepts(rules, &damaged), "{place}");
    }
}

#[test]
fn rejects_damaged_loops_and_languages() {
    let budget = &Budget::default();
    let is_loop = |start, steps: &[_]| {
        let derivation = Derivation { start: word(start), steps: steps.to_vec() };
        endless::is_loop(&system("ab>bbaa"), &derivation, budget).unwrap()
    };
    assert!(is_loop("abb", &[(0, 0), (0, 3)]));
    for steps in [&[][..], &[(0, 0)], &[(0, 0), (0, 2)], &[(0, 0), (1, 3)], &[(0, 9)]] {
        assert!(!is_loop("abb", steps), "{steps:?}");
    }
    // The words `a w c`, with `w` in `b` and `d`, and not empty.
    let edges = [(0, 0, 1), (1, 1, 2), (1, 3, 2), (2, 1, 2), (2, 3, 2), (2, 2, 3)];
    let endless = |edges: Vec<_>| {
        let language = Language { states: 4, edges };
        endless::endless_word(&system("bc>dc, bd>db, ad>abb"), &language, budget).unwrap()
    };
    assert_eq!(endless(edges.into()).map(|word| word.len()), Some(3));
    assert_eq!(endless([&edges[..], &[(1, 2, 3)]].concat()), None);
    for place in 0..edges.len() {
        assert_eq!(endless([&edges[..place], &edges[place + 1..]].concat()), None, "{place}");
    }
}

/// Follows every rewriting of a word. `Some(false)` if one comes back to a word that holds an
/// earlier one, and `None` if there are too many words to tell. `done` has those with no such way.
fn always_ends(system: &System, path: &mut Vec<Word>, done: &mut FxHashSet<Word>) -> Option<bool> {
    let last = path[path.len() - 1].clone();
    let holds = |earlier: &Word| last.windows(earlier.len().max(1)).any(|part| part == earlier);
    if done.contains(&last) {
        return Some(true);
    } else if path[..path.len() - 1].iter().any(holds) {
        return Some(false);
    } else if last.len() > 24 || done.len() > 2000 || path.len() > 60 {
        return None;
    }
    for rule in &system.rules {
        for start in (0..last.len()).filter(|&start| last[start..].starts_with(&rule.left)) {
            path.push([&last[..start], &rule.right, &last[start + rule.left.len()..]].concat());
            let ends = always_ends(system, path, done);
            path.pop();
            if ends != Some(true) {
                return ends;
            }
        }
    }
    done.insert(last);
    Some(true)
}

fn random_system(random: &mut fastrand::Rng) -> System {
    let (letters, rules) = (random.u16(2..4), random.usize(1..4));
    let mut word = |lengths| (0..random.usize(lengths)).map(|_| random.u16(..letters)).collect();
    System::new(letters.into(), (0..rules).map(|_| (word(2..4), word(1..5))))
}

fn has_short_loop(system: &System) -> bool {
    let letters = system.letters;
    let word =
        |code: usize| (0..5).map(|place| (code / letters.pow(place) % letters) as Letter).collect();
    let mut done = FxHashSet::default();
    (0..letters.pow(5))
        .any(|code| always_ends(system, &mut vec![word(code)], &mut done) == Some(false))
}

#[test]
fn random_systems_agree_with_plain_rewriting() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(16), [0; 2]);
    for _ in 0..150 {
        let system = random_system(&mut random);
        let budget = Budget::default().slice(Duration::from_secs(1));
        let start = match Decision::new(system.clone()).run(&budget) {
            Ok(Some(Answer::Terminates(_))) => None,
            Ok(Some(
                Answer::Loop(Derivation { start, .. }) | Answer::Endless { word: start, .. },
            )) => Some(start),
            _ => continue,
        };
        counts[usize::from(start.is_some())] += 1;
        match start {
            Some(start) => assert_ne!(
                always_ends(&system, &mut vec![start], &mut FxHashSet::default()),
                Some(true),
                "{system:?}"
            ),
            None => assert!(!has_short_loop(&system), "{system:?}"),
        }
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

/// In the race a loop is found first, which would hide a prover that is wrong.
#[test]
fn the_rules_of_a_loop_are_never_all_removed() {
    let mut random = fastrand::Rng::with_seed(17);
    for system in
        std::iter::repeat_with(|| random_system(&mut random)).filter(has_short_loop).take(40)
    {
        let budget = &Budget::default().slice(Duration::from_millis(60));
        let mut search = Search::new(system.clone().into(), Plan::All(0));
        assert_ne!(
            search.run(Clock { turn: budget, whole: budget }, &|_| false),
            Ok(true),
            "{system:?}"
        );
    }
}
