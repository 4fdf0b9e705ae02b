//! Where in a text its presentations are.

use std::ops::Range;

use super::cursor::{CONDITION_WORDS, Cursor, closer_of};
use super::lexer::{Kind, Token};
use super::terms::Reader;
use crate::import::script::Words;
use crate::import::{Result, refuse};
use crate::parse::StructureKind;

/// Short words of prose, which could pass for products of letters.
const ENGLISH: Words = Words(
    "is be by in of on to as at an it so we or do no has the let Let Is If In So We The then Then \
     not but can set two its one our see How Out say here Here does this This given",
);

/// The parts of one presentation, as places among the tokens.
pub struct Site {
    /// Where its head ends.
    pub opener: usize,
    /// `None` if only relations are given.
    pub generators: Option<Range<usize>>,
    pub relations: Range<usize>,
    /// Just past its last token.
    pub end: usize,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `< generators | relations >`, or `K< generators > / (relations)`.
    Bracketed,
    /// `K[generators] / (relations)`
    Polynomials,
    /// Generators and relations stand in the prose.
    Loose,
}

/// The presentations in angle brackets; or else those in other brackets; or else one in the prose.
pub fn sites(text: &str, tokens: &[Token]) -> Result<Vec<Site>> {
    // Wikipedia gives each formula twice, once without its exponents.
    let has_copies =
        text.contains("\\displaystyle") && text.contains("\\langle") && text.contains('⟨');
    for wants_angles in [true, false] {
        let (mut sites, mut at) = (Vec::new(), 0);
        while let Some(token) = tokens.get(at) {
            let is_angle = matches!(&*token.text, "<" | "⟨");
            let is_copy = has_copies && &text[token.span.range()] == "⟨";
            let site =
                if closer_of(&token.text).is_some() && (is_angle || !wants_angles) && !is_copy {
                    bracketed(tokens, at)?
                } else {
                    None
                };
            at = site.as_ref().map_or(at + 1, |site| site.end);
            sites.extend(site);
        }
        if !sites.is_empty() {
            return Ok(sites);
        }
    }
    Ok(Vec::from_iter(loose(tokens)))
}

/// The end of the list of generators that starts here, if one does.
fn generators_from(tokens: &[Token], start: usize) -> Option<(usize, Reader<'_>)> {
    Cursor::new(tokens, start).is(Kind::Letter).then_some(())?;
    let mut reader = Reader::new(Cursor::new(tokens, start), StructureKind::Group);
    reader.generators().ok().map(|_| (reader.cursor.at, reader))
}

fn bracketed(tokens: &[Token], opener: usize) -> Result<Option<Site>> {
    let open = Cursor::new(tokens, opener);
    let is_angle = matches!(open.peek(), "<" | "⟨");
    if !open.ahead(1).is(Kind::Letter) || matches!(open.previous(), "_" | "^") {
        return Ok(None);
    }
    let closer = closer(open);
    let inside = &tokens[..closer.unwrap_or(tokens.len())];
    let mut depth = 0_i32;
    let bar = (opener + 1..inside.len()).take(4000).find(|&at| {
        depth +=
            i32::from("({".contains(&inside[at].text)) - i32::from(")}".contains(&inside[at].text));
        depth == 0 && matches!(&*inside[at].text, "|" | ":" | ";") || depth > 4
    });
    let is_list =
        |end: usize| generators_from(&tokens[..end], opener + 1).is_some_and(|(own, _)| own == end);
    let Some(closer) = closer else {
        return match bar {
            Some(bar) if is_angle && is_list(bar) => {
                refuse(open.span(), "this bracket is never closed")
            }
            _ => Ok(None),
        };
    };
    let site = |end, relations, after, form| {
        Some(Site { opener, generators: Some(opener + 1..end), relations, end: after, form })
    };
    if let Some(bar) = bar.filter(|_| depth == 0) {
        let is_wordy =
            Cursor::new(&tokens[..bar], opener).words().any(|(_, word)| word.chars().count() > 2);
        let is_meant = open.peek() == "⟨"
            || is_list(bar) && (is_angle || !is_wordy && !tokens[opener + 1].is_prose);
        return Ok(site(bar, bar + 1..closer, closer + 1, Form::Bracketed).filter(|_| is_meant));
    }
    let mut after = Cursor::new(tokens, closer + 1);
    let is_fraction = after.peek() == "}"
        && after.ahead(1).peek() == "{"
        && tokens[..opener].iter().rev().take(12).any(|token| token.text == "frac");
    if open.peek() == "(" && !(open.previous() == "F" && is_doubled(after.ahead(1)))
        || !(after.peek() == "/" || is_fraction)
        || open.peek() != "⟨" && !is_list(closer)
    {
        return Ok(None);
    }
    after.at += 1 + usize::from(is_fraction);
    let (relations, end) = ideal(after)?;
    let form = if open.peek() == "[" { Form::Polynomials } else { Form::Bracketed };
    Ok(site(closer, relations, end + usize::from(is_fraction), form))
}

/// In plain text, the `>` of `|i - j| > 1` closes nothing.
fn closer(open: Cursor) -> Option<usize> {
    if open.peek() != "<" {
        return open.closer();
    }
    let places = || (open.at + 1..open.tokens.len()).map(|at| Cursor::new(open.tokens, at));
    let found = places().filter(|place| matches!(place.peek(), ">" | "⟩")).find(|place| {
        let next = place.ahead(1);
        let is_operand =
            !next.is_apart() && (next.is(Kind::Number) || next.word().chars().count() == 1);
        let mut later =
            place.tokens[next.at..].iter().filter(|token| matches!(&*token.text, "<" | ">"));
        !(is_operand && later.next().is_some_and(|token| token.text == ">"))
    });
    found.map(|place| place.at)
}

/// Whether `⟨⟨` opens a normal closure here.
pub fn is_doubled(cursor: Cursor) -> bool {
    matches!(cursor.peek(), "<" | "⟨") && cursor.ahead(1).peek() == cursor.peek()
}

/// The generators of the ideal after a `/`, and the end of it all.
fn ideal(mut cursor: Cursor) -> Result<(Range<usize>, usize)> {
    let (named, name) = (cursor, cursor.word());
    if name.chars().count() == 1 {
        // `…/I, where I = (…)`, or `… the ideal generated by …`
        let later = || named.ahead(1).words();
        if let Some((place, _)) =
            later().find(|(place, word)| *word == name && place.ahead(1).peek() == "=")
        {
            cursor = place.ahead(2);
        } else if let Some((place, _)) =
            later().find(|(place, word)| word == "generated" && place.ahead(9).word() == "by")
        {
            let run =
                formulas(place.ahead(11), &|word| word.chars().count() > 3 || ENGLISH.has(word));
            return Ok((run.clone(), run.end));
        }
    }
    let is_doubled = is_doubled(cursor);
    let inner = cursor.ahead(usize::from(is_doubled));
    match closer(inner) {
        Some(closer) => Ok((
            inner.at + 1..closer,
            (closer + 1 + usize::from(is_doubled)).min(cursor.tokens.len()),
        )),
        None => cursor.unexpected("the generators of the ideal, in brackets"),
    }
}

/// `a, b | …`, `generated by a, b with …`, SnapPy's `Generators: … Relators: …`, or bare relations.
fn loose(tokens: &[Token]) -> Option<Site> {
    let all = Cursor::new(tokens, 0);
    let in_angles = (0..tokens.len())
        .filter(|&at| matches!(&*tokens[at].text, "<" | "⟨"))
        .take(20)
        .find_map(|opener| {
            let closer = closer(Cursor::new(tokens, opener))?;
            let (end, reader) = generators_from(&tokens[..closer], opener + 1)?;
            (end == closer).then_some((opener, opener + 1..end, reader))
        });
    let after_word = || {
        let (mut place, _) = all
            .words()
            .find(|(_, word)| Words("generators Generators generated gens").has(word))?;
        let opener = place.at;
        while place.eat(":")
            || place.eat("=")
            || place.eat_word(Words(
                "generators Generators generated gens by the two three four elements are",
            ))
        {}
        let run = formulas(place, &|word| word.chars().count() > 3 || ENGLISH.has(word));
        generators_from(&tokens[..run.end], run.start)
            .map(|(end, reader)| (opener, run.start..end, reader))
    };
    let before_bar = || {
        generators_from(tokens, 0)
            .filter(|(end, _)| all.ahead(*end).peek() == "|")
            .map(|(end, reader)| (0, 0..end, reader))
    };
    let declared = in_angles.or_else(after_word).or_else(before_bar);
    let from = declared.as_ref().map_or(0, |(_, generators, _)| generators.end);
    let is_foreign = |word: &str| match &declared {
        Some((.., reader)) if reader.spells(word) => {
            word.len() > 1 && ENGLISH.has(word) && word.len() < 3
        }
        _ => ENGLISH.has(word) || word.chars().collect::<std::collections::BTreeSet<_>>().len() > 3,
    };
    let rest = all.ahead(from);
    let announced = rest.words().find(|(_, word)| {
        Words("relators Relators relations Relations relator relation").has(word)
    });
    let announced = announced
        .map(|(place, word)| place.ahead(word.len()))
        .or((rest.peek() == "|").then_some(rest.ahead(1)));
    let mut relations = announced.map(|mut place| {
        place.eat(":");
        formulas(place, &is_foreign)
    });
    let mut place = rest;
    while relations.as_ref().is_none_or(Range::is_empty) && !place.is_over() {
        let run = formulas(place, &is_foreign);
        let has = |sign: &str| tokens[run.clone()].iter().any(|token| token.text == sign);
        place.at = run.end.max(place.at + place.letters().len().max(1));
        relations = (has("=") || has("^") && run.len() + 1 >= tokens.len()).then_some(run);
    }
    let relations = relations.filter(|run| !run.is_empty());
    let end = relations.as_ref().map_or((from + 1).min(tokens.len()), |run| run.end);
    let (opener, generators) = match declared {
        Some((opener, generators, _)) => (opener, Some(generators)),
        None => (relations.as_ref()?.start, None),
    };
    Some(Site {
        opener,
        generators,
        relations: relations.unwrap_or(end..end),
        end,
        form: Form::Loose,
    })
}

/// The formulas from here to the next prose, without the words and the commas at their ends.
fn formulas(mut cursor: Cursor, is_foreign: &dyn Fn(&str) -> bool) -> Range<usize> {
    let (mut start, mut end) = (None, cursor.at);
    while let Some(token) = cursor.token() {
        let (word, next) = (cursor.word(), cursor.ahead(cursor.letters().len().max(1)));
        let is_link =
            word == "and" || CONDITION_WORDS.has(&word) || matches!(&*token.text, "," | ";");
        let is_in_formula = matches!(next.peek(), "^" | "_" | "=")
            || matches!(cursor.previous(), "=" | "^" | "_" | "}");
        let is_stop = matches!(&*token.text, "?" | "!" | ":")
            || token.text == "." && !next.is_tight()
            || token.text == ">" && !cursor.ahead(1).is(Kind::Number);
        if !is_link
            && (token.is_prose
                || is_stop
                || !word.is_empty() && is_foreign(&word) && !is_in_formula)
        {
            break;
        } else if !is_link {
            start.get_or_insert(cursor.at);
            end = next.at;
        }
        cursor = next;
    }
    start.unwrap_or(end)..end
}
