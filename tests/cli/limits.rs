//! Input past a limit is refused, and every engine stops on input that never ends.

use crate::support::run;

#[test]
fn input_past_a_limit_is_too_large() {
    let generators: Vec<String> = (0..10_001).map(|number| format!("x{number}")).collect();
    let inputs = [
        format!("eval {}1{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("eval {}", "9".repeat(100_001)),
        format!("monoid M = < {} >", generators.join(", ")),
        "eval 9^(9^(9^9))".into(),
        "pbw A = GF(32003)< x, y >\neval (x + y)^100000".into(),
        "algebra A = QQ< x >\neval (x + 1)^100000".into(),
        "pcgroup P = < a, b >\nalgebra R = QQ[P]\neval (a + b + 1)^100000".into(),
        "pbw U = QQ< e, f, h | [e, f] = h, [h, e] = 2 e, [h, f] = -2 f >\neval (e + f)^100000"
            .into(),
        "group F = < a, b >\neval growth(F, 10000)".into(),
        "algebra A = QQ< x, y >\neval (x + y)^100000".into(),
        "algebra A = QQ< x, y | (x + y)^100000 >".into(),
        "pbw W = QQ< x, d | d x = x d + 1 >\neval (x + d)^100000".into(),
        "algebra A = QQ(q)< x >\neval (q + 1)^(10^9) x".into(),
        "group G = < a, b | (((a b)^1000)^1000)^1000 >".into(),
        "group F = < a, b >\neval (a b)^(10^30)".into(),
        "pcgroup P = < t, x, y | x^t = x^2 y, y^t = x y >\neval x^(t^(10^12))".into(),
        "group G = < a = (1,2000000000) >".into(),
        "group F = < a >\neval words(F)".into(),
    ];
    for input in inputs {
        let report = run(&["--memory", "200M"], &input);
        assert_eq!((report.codes(), report.status), (vec!["too-large"], 1), "{:.200}", input);
    }
}

/// Each has an infinite answer, or one that no known method reaches.
const ENDLESS: [&str; 8] = [
    "monoid B = < a, b, c, d | a b a = b a b, b c b = c b c, c d c = d c d, c a = a c, d a = a d, d b = b d >\neval count(basis(B))",
    "group G = < a, b | a^2, b^3, (a b)^7, [a, b]^23 >\neval size(G)",
    "group G = QQ< a = [[1, 2], [0, 1]], b = [[1, 0], [3, 1]] >\neval count(basis(G))",
    "group S = < a = (1,2), b = (1,2,3,4,5,6,7,8,9,10,11,12) >\neval count(basis(S))",
    "algebra A = QQ< z, y, x | y x y - z y z, x y x - z x y, z x z - y z x, x^3 + y^3 + z^3 + x y z >\neval count(basis(A))",
    "algebra A = QQ< y, x >\neval count(basis(module(y x @1 y + @2, @1 y^2 + x @1)))",
    "pbw U = QQ< e, f, h | f e = e f - h, h e = e h + 2 e, h f = f h - 2 f >\neval count(basis(left_ideal(e^400 + f h^3, f^401 + e^2 h)))",
    "pcgroup H = < a, b, c | [b, a] = c >\nalgebra R = QQ[H]\neval count(basis(left_ideal(a^91 + b^70 c + 3, b^83 - a^2 c^55 + a)))",
];

#[test]
fn every_engine_stops_when_the_time_is_up() {
    // Its rules grow long, but so slowly that it would hardly fill the memory.
    let braids = "monoid B = < a, b | a b a = b a b >\neval count(basis(B))";
    for input in ENDLESS.into_iter().chain([braids]) {
        let report = run(&["--timeout", "0.3"], format!("{input}\neval 1 + 1"));
        assert_eq!(
            (report.statuses(), report.codes(), report.status),
            (vec!["unknown", "done"], vec!["undecided"], 3),
            "{input}"
        );
    }
}

#[test]
fn every_engine_stops_when_the_memory_is_full_and_frees_it() {
    for input in ENDLESS {
        let report = run(
            &["--memory", "2M", "--timeout", "600"],
            format!("{input}\ngroup Small = < s, t | s^2, t^3, (s t)^5 >\nassert size(Small) = 60"),
        );
        assert_eq!(report.statuses(), ["unknown", "holds"], "{input}");
        assert!(
            report.column("diagnostics", "message")[0].contains("within 2M of memory"),
            "{}",
            report.file
        );
    }
}

#[test]
fn large_degrees_and_long_normal_words_are_quick() {
    let text = "monoid M = < a | a^50000 = 1 >\nassert right_border(M) = { a^50000 -> 1 }\ngroup G = < t = (1,1000000) >\nassert abelian_invariants(G) = (2)";
    assert_eq!(run(&[], text).statuses(), ["holds", "holds"]);
}

#[test]
fn long_words_and_long_chains_of_definitions_are_no_danger() {
    let word = "ab".repeat(500_000);
    assert_eq!(
        run(&[], format!("group G = < a, b | a^2, b^3, (a b)^5 >\nassert {word} = 1")).statuses(),
        ["holds"]
    );
    let chain: String = (1..5000)
        .map(|number| format!("let w{number} = w{} w{}\n", number - 1, number - 1))
        .collect();
    // The order of 2 modulo 5 is 4, and 4999 is 3 modulo 4.
    let text = format!(
        "group G = < a, b | a^2, b^3, (a b)^5 >\nassert size(G) = 60\nlet w0 = a b\n{chain}assert w4999 = (a b)^8"
    );
    assert_eq!(run(&[], text).statuses(), ["holds", "holds"]);
}
