//! Pieces of the sentences in messages.

use crate::algebra::work::budget::Explanation;

/// An engine's sentence, with the names of the generators filled in.
pub fn explanation(explanation: &Explanation, names: &[String]) -> String {
    let mut generators = explanation
        .generators
        .iter()
        .map(|&generator| names.get(generator).map_or("a generator", String::as_str));
    let mut pieces = explanation.text.split("{}");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        text.extend([generators.next().unwrap_or("{}"), piece]);
    }
    text
}

/// Cuts the middle out of a text that is too long for a message.
pub fn abridge(text: &str) -> String {
    const HEAD: usize = 200;
    const TAIL: usize = 40;
    let head_end = text.char_indices().nth(HEAD).map(|(at, _)| at);
    let tail_start = text.char_indices().nth_back(TAIL).map(|(at, _)| at);
    match head_end.zip(tail_start) {
        Some((head_end, tail_start)) if head_end < tail_start => {
            format!("{} … {}", &text[..head_end], &text[tail_start..])
        }
        _ => text.to_owned(),
    }
}

/// `1 rule`, `2 rules`.
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    match count.as_str() {
        "1" => format!("1 {noun}"),
        "infinity" => format!("infinitely many {noun}s"),
        _ => format!("{count} {noun}s"),
    }
}

/// The known name that is a slip away from this one.
pub fn near_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = (name.chars().count() / 3).min(3);
    let lowered = name.to_lowercase();
    let candidates = known
        .into_iter()
        .filter(|known| name.len() < 100 && known.len().abs_diff(name.len()) <= 2 * tolerance);
    let distances = candidates
        .map(|known| (strsim::damerau_levenshtein(&lowered, &known.to_lowercase()), known));
    distances.min().filter(|(distance, _)| *distance <= tolerance).map(|(_, known)| known)
}
