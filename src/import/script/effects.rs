//! What a statement could do, told from its tokens alone, since it may not even parse.
//!
//! Every doubt is settled toward more effects: one too many costs a refusal, and one too few a
//! wrong import.

use std::collections::BTreeSet;

use super::{Dialect, Language, Script, Token, TokenKind, span_of};
use crate::parse::Span;

#[derive(Default)]
pub struct Effects<'a> {
    pub span: Span,
    pub assigned: BTreeSet<&'a str>,
    /// The names that stand before `(`.
    pub called: BTreeSet<&'a str>,
    /// The other names.
    pub named: BTreeSet<&'a str>,
    /// The parameters of functions like `x -> x^2`.
    pub parameters: BTreeSet<&'a str>,
    /// It assigns to an entry, or calls a function that has no name of its own.
    pub writes: bool,
    /// It runs code that cannot be seen.
    pub loads: bool,
    /// It makes a function that may be stored, and called by any later statement.
    pub stores_function: bool,
}

/// What is known inside one pair of brackets, or one function.
#[derive(Default)]
struct Level<'a> {
    /// The names since the last `;` or keyword, which an assignment sign would change.
    targets: Vec<&'a str>,
    has_entry: bool,
    /// A binder came before, so that names are changed without a sign.
    binds: bool,
    /// A `:=` here gives an option or a field of a record, and is no assignment.
    has_fields: bool,
    /// These are the arguments of a function like `List`, which only calls a function it is given.
    only_calls: bool,
    /// The brackets are not those of a call or an index, so an assignment to them, like
    /// `(f, g) = …` or `G<[x]> := …`, changes what is in them.
    only_groups: bool,
}

impl<'a> Effects<'a> {
    pub fn of_statement(script: Script<'a>, language: &Language, tokens: &[Token]) -> Self {
        Self::scan(script, language, tokens, None)
    }

    /// If the statement only defines a function: its name, and the effects of a call.
    pub fn of_definition(
        script: Script<'a>,
        language: &Language,
        tokens: &[Token],
    ) -> Option<(&'a str, Self)> {
        let words: Vec<_> = tokens.iter().map(|token| script.word(*token)).collect();
        let is_function = |word: &str| language.functions.has(word);
        let (name, start) = match words[..] {
            [name, ":=", _, "->", ..] => (name, 2),
            [name, ":=", keyword, ..] if is_function(keyword) => (name, 3),
            ["static", keyword, name, ..] if is_function(keyword) => (name, 3),
            [keyword, name, ..] if is_function(keyword) => (name, 2),
            _ => return None,
        };
        // Anything after the function's end, such as `(3)`, is carried out at once.
        let last = words.len() - 1;
        let is_arrow = words.get(3) == Some(&"->");
        let is_whole = is_arrow
            || matches!(words[last.saturating_sub(1)..], [_, "end" | "}"] | ["end", _])
            || language.dialect == Dialect::Magma && words[last] == ">";
        if !is_whole || name == "(" {
            return None;
        }
        if !language.functions_reach_out {
            return Some((name, Self { span: span_of(tokens), ..Self::default() }));
        }
        let mut body = start;
        let mut locals = BTreeSet::new();
        if is_arrow {
            locals.insert(words[start]);
            body += 2;
        }
        for (opener, closer) in [("(", ")"), ("local", ";")] {
            if !is_arrow && words.get(body) == Some(&opener) {
                let length = words[body..].iter().position(|word| *word == closer)?;
                locals.extend(&words[body..body + length]);
                body += length + 1;
            }
        }
        let mut effects = Self::scan(script, language, &tokens[body..], Some(locals));
        effects.span = span_of(tokens);
        // Singular's `alias` passes a variable itself, and not its value.
        effects.loads |= words.iter().any(|word| language.loaders.has(word));
        Some((name, effects))
    }

    /// `locals` are given for the body of a function.
    fn scan(
        script: Script<'a>,
        language: &Language,
        tokens: &[Token],
        locals: Option<BTreeSet<&'a str>>,
    ) -> Self {
        let is_singular = language.dialect == Dialect::Singular;
        let declares_locals = is_singular && locals.is_some();
        let mut locals = locals.unwrap_or_default();
        let mut effects = Self { span: span_of(tokens), ..Self::default() };
        let word_at = |index: usize| tokens.get(index).map_or("", |token| script.word(*token));
        let (mut level, mut outer) = (Level::default(), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            let (previous, word, next) =
                (word_at(index.wrapping_sub(1)), word_at(index), word_at(index + 1));
            // Singular reads a file with `< "name"`.
            let reads_file = is_singular && word == "<" && matches!(previous, "" | ";" | "{" | "}");
            // It makes a procedure of a string with `proc name = "text"`.
            let reads_text = is_singular && previous == "proc" && next == "=";
            effects.loads |= reads_file || reads_text || language.loaders.has(word);
            // Julia defines a function by `f(x) = …`, and `from m import *` may assign to any name.
            effects.stores_function |=
                language.dialect == Dialect::Julia && (previous, word) == (")", "=");
            effects.loads |= (previous, word) == ("import", "*");
            if language.generator_binders.has(word) {
                effects.named.insert(word);
            }
            if language.functions.has(word) && previous != "end" {
                effects.stores_function |= !std::mem::take(&mut level.only_calls);
                effects.parameters.insert(previous);
            }
            match word {
                "(" | "[" | "{" => {
                    effects.writes |= word == "(" && matches!(previous, ")" | "]" | "end");
                    level.has_entry = true;
                    let only_groups = index == 0
                        || tokens[index - 1].kind != TokenKind::Name && previous != "]"
                        || language.is_keyword(previous)
                        // The name may be an answer that a transcript has on the line before.
                        || script.slice(tokens[index - 1].span.to(token.span)).contains(['\r', '\n']);
                    let inner = Level {
                        binds: language.binding_calls.has(previous),
                        has_fields: match language.dialect {
                            Dialect::Singular | Dialect::Macaulay2 => false,
                            Dialect::Julia => !only_groups,
                            _ => true,
                        },
                        only_calls: previous != "rec" && language.readers.has(previous),
                        only_groups,
                        ..Level::default()
                    };
                    outer.push(std::mem::replace(&mut level, inner));
                }
                "function" if language.dialect == Dialect::Gap => {
                    outer.push(std::mem::take(&mut level));
                }
                ")" | "]" | "}" => {
                    let inner = std::mem::replace(&mut level, outer.pop().unwrap_or_default());
                    if word == "}" && is_singular {
                        level.start_clause(false);
                    } else if inner.only_groups {
                        level.targets.extend(inner.targets);
                    }
                }
                "end" if language.dialect == Dialect::Gap => {
                    level = outer.pop().unwrap_or_default();
                }
                "." => level.has_entry = true,
                _ if language.assignments.has(word) => {
                    if !level.has_fields {
                        // Python's `+=` changes a list in place.
                        let is_in_place =
                            level.has_entry || word.ends_with('=') && word.starts_with(['+', '*']);
                        effects.writes |= is_in_place && !level.targets.is_empty();
                        effects.assigned.extend(level.targets.iter().copied());
                    }
                    level.start_clause(false);
                }
                _ if word == ";" || language.is_keyword(word) => {
                    effects.writes |= word == "del";
                    level.start_clause(language.binders.has(word) && next != "(");
                }
                _ if token.kind != TokenKind::Name => {}
                _ if previous == "." || locals.contains(word) => {
                    effects.writes |= next == "(";
                    // A local variable may hold a list of the script, whose entry would change.
                    level.targets.push("");
                }
                _ if level.binds && declares_locals => {
                    // A name declared under a condition may still be the script's variable.
                    if outer.len() == 1 {
                        locals.insert(word);
                    }
                }
                _ if level.has_fields && next == ":=" => {}
                _ => {
                    if level.binds || previous == "~" {
                        effects.assigned.insert(word);
                    }
                    level.targets.push(word);
                    let names = if next == "(" { &mut effects.called } else { &mut effects.named };
                    names.insert(word);
                }
            }
        }
        effects.assigned.remove("");
        effects
    }
}

impl Level<'_> {
    fn start_clause(&mut self, binds: bool) {
        self.targets.clear();
        (self.has_entry, self.binds) = (false, binds);
    }
}
