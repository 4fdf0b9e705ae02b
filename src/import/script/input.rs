//! What the system itself reads of a text: no prompts, no answers, and broken lines joined.

use super::{Dialect, Language, Script, Token, TokenKind};
use crate::import::{ImportError, Result, span_in};
use crate::parse::Span;

/// Calls `read` on the input in `text`, and moves the place of an error back into `text`.
pub fn read_input<T>(
    text: &str,
    language: &Language,
    read: impl FnOnce(Script) -> Result<T>,
) -> Result<T> {
    let mut input = String::with_capacity(text.len());
    // Where each line starts in the input, and where in the text.
    let mut starts = vec![(0, 0)];
    for line in typed_lines(text, language) {
        starts.push((input.len() as u32, span_in(text, line).start));
        input.push_str(before_backslash(line, language).unwrap_or(line));
    }
    read(Script::new(&input, language.dialect)).map_err(|error| {
        let in_text = |offset: u32, last_byte: u32| {
            let line = starts.partition_point(|&(start, _)| start <= last_byte) - 1;
            offset - starts[line].0 + starts[line].1
        };
        let Span { start, end } = error.span;
        let span = Span::new(in_text(start, start), in_text(end, end.saturating_sub(1).max(start)));
        ImportError { span, ..error }
    })
}

/// The line before its final backslash, which joins it to the next even inside a number or a name.
/// Inside a comment, only Singular joins lines.
fn before_backslash<'a>(line: &'a str, language: &Language) -> Option<&'a str> {
    let start = line.trim_end_matches(['\r', '\n']).strip_suffix('\\')?;
    let dialect = language.dialect;
    (dialect == Dialect::Singular || !Script::new(line, dialect).has_comment()).then_some(start)
}

/// A text in which no line starts with the prompt and a name is no transcript, and is all input.
fn typed_lines<'a>(text: &'a str, language: &Language) -> Vec<&'a str> {
    let lines: Vec<_> =
        text.split_inclusive(if text.contains('\n') { '\n' } else { '\r' }).collect();
    if language.dialect.ends_statements_with_lines() {
        return super::transcript::typed_lines(lines, language);
    }
    let asks = |line: &&str| {
        after(line, language.prompts[0])
            .is_some_and(|rest| rest.trim_start().starts_with(char::is_alphabetic))
    };
    if !lines.iter().any(asks) {
        return lines;
    }
    let lines: Vec<_> = lines.into_iter().map(|line| Line::new(line, language)).collect();
    // For each line, the next that has code, and whether a statement ends before the next prompt.
    let mut ahead = vec![(None, false); lines.len() + 1];
    for (index, line) in lines.iter().enumerate().rev() {
        let (next, ends) = ahead[index + 1];
        let next = if line.tokens.is_empty() { next } else { Some(line) };
        ahead[index] = (next, !line.starts_anew && (ends || line.ends_statement()));
    }
    let mut typed = Vec::new();
    let (mut is_unfinished, mut is_joined_comment, mut is_echo) = (false, false, false);
    for (line, &(next, ends_later)) in lines.iter().zip(&ahead[1..]) {
        // Of several lines that are pasted at once, only the first gets a prompt. And the very
        // first prompt is often not copied.
        let is_pasted = line.ends_statement()
            || ends_later && line.runs_on(next, language)
            || typed.is_empty() && line.words().any(|word| word == ":=");
        if line.is_prompted || is_unfinished || is_joined_comment || is_pasted && !is_echo {
            typed.push(line.script.text);
            if !line.tokens.is_empty() && !is_joined_comment {
                is_unfinished = !line.ends_statement();
            }
            is_joined_comment =
                line.script.has_comment() && before_backslash(line.script.text, language).is_some();
        }
        // GAP repeats a line after a syntax error or warning.
        is_echo = line.script.text.starts_with("Syntax ");
    }
    typed
}

/// A line of a transcript, without its prompts.
struct Line<'a> {
    script: Script<'a>,
    tokens: Vec<Token>,
    is_prompted: bool,
    /// It has the prompt for a new statement. Magma has no other prompt.
    starts_anew: bool,
}

impl<'a> Line<'a> {
    fn new(line: &'a str, language: &Language) -> Self {
        let [first, further] = language.prompts;
        let mut text = line;
        while let Some(rest) = after(text, first).or_else(|| after(text, further)) {
            text = rest;
        }
        // After an error GAP prompts with `brk>`, and `quit` only leaves that prompt.
        let in_break = line.strip_prefix("brk").and_then(|rest| rest.split_once('>'));
        if let Some((_, rest)) = in_break.filter(|(level, _)| level.len() <= 3) {
            text = if rest.trim_start().starts_with("quit") { &rest[rest.len()..] } else { rest };
        }
        let script = Script::new(text, language.dialect);
        Self {
            script,
            tokens: script.tokens().collect(),
            is_prompted: text.len() < line.len(),
            starts_anew: in_break.is_some() || after(line, first).is_some(),
        }
    }

    fn words(&self) -> impl DoubleEndedIterator<Item = &'a str> {
        self.tokens.iter().map(|token| self.script.slice(token.span))
    }

    fn ends_statement(&self) -> bool {
        let last = self.words().next_back();
        last == Some(";") || last == Some("}") && self.script.dialect == Dialect::Singular
    }

    fn starts_with_name(&self) -> bool {
        self.tokens.first().is_some_and(|token| token.kind == TokenKind::Name)
    }

    /// Whether it may start a statement that goes on in the next line. Mistaking output for such a
    /// start only makes that statement unreadable, which is safe. Missing a start is not.
    fn runs_on(&self, next: Option<&Line>, language: &Language) -> bool {
        let count =
            |brackets: [&str; 3]| self.words().filter(|word| brackets.contains(word)).count();
        let is_keyword =
            |word: &str| word.starts_with(char::is_alphabetic) && language.is_keyword(word);
        let ends_in_operator = self.tokens.last().is_some_and(|last| {
            last.kind == TokenKind::Symbol && !matches!(self.script.slice(last.span), ")" | "]")
        });
        let is_continued = next.is_some_and(|next| {
            !next.starts_anew
                && next
                    .words()
                    .next()
                    .is_some_and(|word| language.keywords.has(word) || "+-*/^,;=:=(".contains(word))
        });
        self.starts_with_name()
            && (ends_in_operator
                || before_backslash(self.script.text, language).is_some()
                || is_continued
                || count(["(", "[", "{"]) != count([")", "]", "}"])
                || self.words().any(|word| matches!(word, ";" | ":=") || is_keyword(word)))
    }
}

/// The line after its prompt and one space. A `>` before `;` closes a bracket of Magma instead.
fn after<'a>(line: &'a str, prompt: &str) -> Option<&'a str> {
    let rest = line.trim_start().strip_prefix(prompt)?;
    let closes_bracket = prompt == ">" && rest.starts_with(';');
    (!closes_bracket).then(|| rest.strip_prefix(' ').unwrap_or(rest))
}
