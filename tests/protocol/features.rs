//! Hover, verdicts in the text, completion, colours, folds and formatting.

use serde_json::json;

use crate::connection::Connection;
use crate::editor::{Editor, list, strings};
use crate::{S3, positions};

#[track_caller]
fn hover_has(text: &str, marked: &str, pieces: &[&str]) {
    Editor::checked(text)
        .hover_where(marked, |hover| pieces.iter().all(|piece| hover.contains(piece)));
}

#[test]
fn hover_on_an_element_shows_its_normal_form() {
    let text = "monoid M = < a, b | a^2 -> 1, b^2 -> 1, b a b -> a b a >\nlet w = b^3 a^3\n";
    hover_has(text, "$w", &["b a\n", "b^2 -> 1"]);
    hover_has("pcgroup P = < a, b, c | [b, a] = c >\neval (b a)\n", "$(b a)", &["a b c"]);
}

#[test]
fn hover_on_a_finite_structure_shows_its_size_basis_and_borders() {
    let text = "monoid M = < a, b | a^2 = 1, b^2 = 1, (a b)^3 = 1 >\n";
    hover_has(text, "$M", &["6", "shortlex", "b a b -> a b a", "ight border", "eft border"]);
}

#[test]
fn hover_on_other_structures_shows_what_was_assumed_or_implied() {
    hover_has("pbw U = QQ< x, y, z | y x = x y + z >\n", "$U", &["z x", "z y"]);
    hover_has("pcgroup P = < a, b, c | [b, a] = c >\n", "$P", &["nilpotent", "Hirsch length", "3"]);
    hover_has("algebra A = QQ(q)< x, y | (q - 1) y x = x y >\n", "$A", &["q - 1"]);
    hover_has("pbw R = QQ< x, y >\nlet M = left_module((x, y), (x, 0))\n", "$M", &["(0, y)"]);
}

#[test]
fn what_is_assumed_of_matrices_is_assumed_under_another_ordering() {
    // `b = a / (q - 1)`
    let text = "algebra A = QQ(q)< a = [[0, q - 1], [0, 0]], b = [[0, 1], [0, 0]] >\n\
                algebra B = A ordering wreath(a, b)\n";
    for name in ["$A", "$B"] {
        hover_has(text, name, &["assumed to be non-zero: `q - 1`"]);
    }
}

#[test]
fn hints_give_verdicts_and_values_and_the_editor_is_told_to_fetch_them() {
    let mut editor =
        Editor::checked(&format!("{S3}assert a^2 = 1  # yes\nassert a = b\neval size(G)\n"));
    let hints = editor.ask_about_file("inlayHint");
    assert_eq!(strings(&hints, "/label"), ["✓ holds", "✗ fails", "= 6"]);
    assert_eq!(hints[0]["position"], editor.at("a^2 = 1$")["position"]);
    editor.notice("workspace/inlayHint/refresh");
    editor.notice("workspace/codeLens/refresh");
}

#[test]
fn a_lens_sums_up_a_declaration() {
    let mut editor = Editor::checked("monoid M = < a, b | a^2 -> 1, b^2 -> 1, b a b -> a b a >\n");
    let lenses = editor.ask_about_file("codeLens");
    assert_eq!(lenses[0]["command"]["title"], "convergent · 3 rules · size 6");
}

#[test]
fn completion_offers_what_fits_the_place() {
    let mut editor = Editor::open(&format!("{S3}group H = G ordering \neval \n\n"));
    let places = [
        ("eval $", ["G", "a", "conjugator"]),
        ("ordering $", ["shortlex", "tlex", "wreath"]),
        ("eval \n$", ["group", "assert", "dihedral"]),
    ];
    for (marked, wanted) in places {
        let items = editor.ask_at("completion", marked);
        let labels = strings(&items, "/label");
        assert!(wanted.iter().all(|label| labels.contains(label)), "{labels:?}");
    }
}

#[test]
fn every_grammar_knows_every_function() {
    let grammars = [
        include_str!("../../syntax/pres.tmLanguage.json"),
        include_str!("../../syntax/pres.vim"),
        include_str!("../../syntax/tree-sitter/grammar.js"),
    ];
    let items = Editor::open(&format!("{S3}eval \n")).ask_at("completion", "eval $");
    let functions: Vec<_> = list(&items).iter().filter(|item| item["kind"] == 3).collect();
    assert!(functions.len() > 30);
    for grammar in grammars {
        let words: Vec<_> = grammar.split(|c: char| !c.is_alphabetic() && c != '_').collect();
        for function in &functions {
            assert!(words.contains(&function["label"].as_str().unwrap()), "{function}");
        }
    }
}

#[test]
fn signature_help_follows_the_argument() {
    let help = Editor::open(&format!("{S3}eval conjugator(a, \n")).ask_at("signatureHelp", "(a, $");
    let signature = &help["signatures"][0];
    assert_eq!(signature["label"], "conjugator(u, v)");
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(signature["parameters"], json!([{ "label": [11, 12] }, { "label": [14, 15] }]));
}

#[test]
fn semantic_tokens_tell_the_kinds_of_names_apart() {
    let mut connection = Connection::start();
    connection.ask("initialize", json!({ "capabilities": {} }));
    let legend =
        connection.receive()["result"]["capabilities"]["semanticTokensProvider"]["legend"].take();
    let tokens =
        Editor::open("group 𝔾 = < a >\nlet w = nf(aA)\n").ask_about_file("semanticTokens/full");
    let numbers: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let types = strings(&legend["tokenTypes"], "");
    let found: Vec<_> =
        numbers.chunks(5).map(|token| (token[0], token[1], token[2], types[token[3]])).collect();
    let expected = [
        (0, 0, 5, "keyword"),
        (0, 6, 2, "type"),
        (0, 3, 1, "operator"),
        (0, 4, 1, "parameter"),
        (1, 0, 3, "keyword"),
        (0, 4, 1, "variable"),
        (0, 2, 1, "operator"),
        (0, 2, 2, "function"),
        (0, 3, 1, "parameter"),
        (0, 1, 1, "parameter"),
    ];
    assert_eq!(found, expected);
}

#[test]
fn comments_and_long_statements_fold() {
    let folds = Editor::open("# one\n# two\nmonoid M = < a |\n    a^2 = 1\n>\neval a\n")
        .ask_about_file("foldingRange");
    let line = |fold: &serde_json::Value, end: &str| fold[end].as_u64().unwrap();
    let mut lines: Vec<_> =
        list(&folds).iter().map(|fold| (line(fold, "startLine"), line(fold, "endLine"))).collect();
    lines.sort_unstable();
    assert_eq!(lines, [(0, 1), (2, 4)]);
}

#[test]
fn formatting_keeps_comments_and_line_ends_and_then_has_nothing_to_do() {
    let mut editor = Editor::open("# é\r\ngroup   G=<a,b|a^2>\r\neval a\r\n");
    let edits = editor.ask_about_file("formatting");
    let formatted = positions::apply(&editor.text, &edits);
    assert_eq!(formatted, "# é\r\ngroup G = < a, b | a^2 >\r\neval a\r\n");
    assert_eq!(Editor::open(&formatted).ask_about_file("formatting"), json!([]));
}
