//! Slips that newcomers make: each gets the right words, and a fix.
//!
//! They are told after the fact, from an error and the text around it, so that neither the parser
//! nor the resolver has a path for them.

use super::diagnostic::Cause;
use super::model::{Id, Scope};
use super::{Analysis, Builtin, Code, Diagnostic};
use crate::algebra::sort::CompactSort;
use crate::import::{convert_statement, find_scripts, is_evident};
use crate::parse::{
    Edit, Fix, Span, Statement, StatementKind, Token, TokenKind, is_statement_keyword, parse,
};

/// Each look may parse a statement again, so their number and its length are bounded.
const ERRORS_LOOKED_AT: usize = 100;
const LONGEST_STATEMENT: usize = 1 << 14;

impl Analysis {
    pub(super) fn with_slips(mut self) -> Self {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        let scripts = find_scripts(&self.tree);
        let mut pointed_out = None;
        for error in diagnostics.iter_mut().take(ERRORS_LOOKED_AT) {
            let start = error.span.start;
            let after = self.tree.statements.partition_point(|own| own.span.start <= start);
            let Some(id) = after.checked_sub(1) else { continue };
            let slip = Slip { analysis: &self, id, statement: &self.tree.statements[id] };
            match (scripts.iter().find(|(span, _)| span.touches(start)), error.code) {
                (Some(&(_, system)), _) if pointed_out.replace(system).is_none() => {
                    error.notes.push(format!(
                        "this looks like {system} input, which `relator import` converts"
                    ));
                }
                (Some(_), _) => {}
                _ if slip.statement.span.len() > LONGEST_STATEMENT => {}
                (_, Code::Syntax) => slip.in_syntax(error),
                (_, Code::UnknownName) => slip.unknown_name(error),
                (_, Code::Type) => slip.lost_caret(error),
                _ => {}
            }
        }
        // The arguments of an unknown function were taken for a vector.
        diagnostics.dedup_by(|next, first| {
            first.cause == Some(Cause::UnknownFunction)
                && next.code == Code::Type
                && next.span.start <= first.span.end
        });
        Self { diagnostics, ..self }
    }
}

struct Slip<'a> {
    analysis: &'a Analysis,
    id: Id,
    statement: &'a Statement,
}

impl Slip<'_> {
    fn in_syntax(&self, error: &mut Diagnostic) {
        let (tree, span) = (&self.analysis.tree, self.statement.span);
        let source = tree.slice(span);
        let body = source.strip_suffix('.').unwrap_or(source).trim_end();
        let stop = Edit::replace(Span::new(span.start + body.len() as u32, span.end), "");
        let parses = |start: &str| {
            let mended = parse(&format!("{start}{body}"));
            matches!(&mended.statements[..], [only] if !only.broken)
        };
        let starting = |title: &str, start: &str| {
            let edits = [Edit::insert(span.start, start), stop.clone()];
            Fix::new(title, &edits[..1 + usize::from(body != source)])
        };
        let is_keyword = is_statement_keyword(tree.slice(self.statement.keyword));
        if is_keyword && body != source && parses("") {
            error.message = "a statement ends without a full stop".to_owned();
            error.fixes = vec![Fix::new("Remove the full stop", [stop]).keeping_meaning(true)];
            return;
        } else if self.statement.kind == StatementKind::Unknown {
            match self.missing_head(body).filter(|(_, start)| parses(start)) {
                Some((title, start)) => {
                    error.fixes.push(starting(title, &start).keeping_meaning(true))
                }
                None if !self.has_known_names() => {}
                None if parses("eval ") => {
                    error.fixes.push(starting("Add `eval`", "eval ").keeping_meaning(true))
                }
                None if parses("assert ") => error.fixes.push(starting("Add `assert`", "assert ")),
                None => {}
            }
            if error.fixes.is_empty() && self.scope().is_some() && parses("let ") {
                error.fixes.push(starting("Add `let`", "let "));
            }
        }
        self.convert(error, is_keyword);
    }

    fn convert(&self, error: &mut Diagnostic, is_keyword: bool) {
        let (tree, is_latex) = (&self.analysis.tree, error.cause == Some(Cause::Latex));
        if !is_latex
            && (is_keyword
                || self.statement.kind == StatementKind::Unknown && !error.fixes.is_empty())
        {
            return;
        }
        match convert_statement(tree, self.statement) {
            Ok(text) => {
                let title = if is_latex { "Convert the LaTeX" } else { "Convert this formula" };
                let is_evident = is_evident(&text);
                error.fixes.push(
                    Fix::new(title, [Edit::replace(self.statement.span, text)])
                        .keeping_meaning(is_evident),
                );
                if !is_keyword && !is_evident {
                    error.notes.push(
                        "`relator import` reads a presentation in LaTeX or plain text".to_owned(),
                    );
                }
            }
            Err(cause) if is_latex => {
                error.message = format!("this is LaTeX, and cannot be converted: {cause}")
            }
            Err(_) => {}
        }
    }

    /// What has to stand before `G = < … >`, `< … >` or `A = QQ< … >`, and the title of that fix.
    fn missing_head(&self, body: &str) -> Option<(&'static str, String)> {
        let (head, rest) = body.split_once(['<', '⟨'])?;
        let (name, field) =
            head.split_once('=').map_or((None, head), |(name, field)| (Some(name), field));
        let is_field = ["QQ", "ZZ", "GF(", "RR", "CC", "ℚ", "ℤ", "ℝ", "ℂ"]
            .iter()
            .any(|known| field.trim().starts_with(known));
        let (title, keyword, usual) = match field.trim() {
            "" if !rest.contains('+') => ("Declare a group", "group", "G"),
            _ if is_field => ("Declare an algebra", "algebra", "A"),
            _ => return None,
        };
        let is_taken = self.analysis.ids().any(|id| {
            let tree = &self.analysis.tree;
            self.declared_name(id).unwrap_or(tree.slice(tree.statements[id].keyword)) == usual
        });
        let name = if name.is_some() {
            String::new()
        } else {
            (!is_taken).then(|| format!("{usual} = "))?
        };
        Some((title, format!("{keyword} {name}")))
    }

    /// Whether each name in the statement is a function, is declared, or is made of generators.
    fn has_known_names(&self) -> bool {
        let tree = &self.analysis.tree;
        let names =
            self.tokens(self.statement.span).iter().filter(|token| token.kind == TokenKind::Name);
        names.map(|token| tree.name(token.span)).take(20).all(|name| {
            Builtin::named(&name).is_some()
                || matches!(&*name, "in" | "not" | "for" | "infinity")
                || self.scope().is_some_and(|scope| foreign_letters(&name, scope).is_empty())
                || (0..self.id).rev().take(1000).any(|id| self.declared_name(id) == Some(&name))
        })
    }

    fn unknown_name(&self, error: &mut Diagnostic) {
        let tree = &self.analysis.tree;
        if error.cause != Some(Cause::UnknownName) {
            return;
        }
        let name = tree.name(error.span);
        // Reading `a4` as `a^4` is a safe fix, unless `a4` may be a generator that the list lacks.
        let is_numbered = |own: &String| own.ends_with(|last: char| last.is_ascii_digit());
        if self
            .scope()
            .is_some_and(|scope| !scope.generators.names.iter().take(100).any(is_numbered))
        {
            error.fixes.iter_mut().for_each(|fix| {
                fix.keeps_meaning = fix.edits.iter().all(|edit| edit.text.contains('^'))
                    && !tree.text[error.span.end as usize..].starts_with('^')
            });
        }
        let declaration = self.analysis.presentation_syntax(self.id);
        if declaration.is_none()
            && name.chars().count() > 1
            && tree.text[error.span.end as usize..].starts_with('(')
        {
            return unknown_function(&name, error);
        }
        let Some((field, scope)) = declaration.and_then(|own| own.field.as_ref()).zip(self.scope())
        else {
            return;
        };
        let has_room = field.arguments.iter().all(|own| own.modulus.is_none())
            && (scope.parameters.is_empty() || tree.slice(field.span).ends_with(')'));
        if let [letter] = foreign_letters(&name, scope)[..]
            && has_room
            && scope.is_ring()
            && !tree.text[..error.span.start as usize].ends_with('^')
        {
            let (at, added, closing) = match scope.parameters.is_empty() {
                true => (field.span.end, format!("({letter})"), ""),
                false => (field.span.end - 1, format!(", {letter}"), ")"),
            };
            let before = tree.slice(Span::new(field.span.start, at));
            let title = format!("Make `{letter}` a parameter: `{before}{added}{closing}`");
            // Only `q` is fixed unasked: any other letter is as likely a typo.
            let fix = Fix::new(title, [Edit::insert(at, added)]);
            error.fixes.push(fix.keeping_meaning(letter == 'q' && scope.parameters.is_empty()));
        }
    }

    /// `bab−1` in a group, as copying from a PDF leaves `b a b^-1`.
    fn lost_caret(&self, error: &mut Diagnostic) {
        if !self.scope().is_some_and(|scope| scope.has_inverses && !scope.is_ring()) {
            return;
        }
        let (tree, tokens) = (&self.analysis.tree, self.tokens(error.span));
        let (mut edits, mut depth) = (Vec::new(), 0);
        for (index, token) in tokens.iter().enumerate() {
            let kind = |back: usize| tokens.get(index.wrapping_sub(back)).map(|token| token.kind);
            let opens_integer = token.kind.opens()
                && (depth > 0
                    || kind(1) == Some(TokenKind::Caret)
                    || token.kind == TokenKind::OpenBrace);
            depth = (depth + usize::from(opens_integer))
                .saturating_sub(usize::from(token.kind.closes()));
            let follows_base = matches!(
                kind(1),
                Some(TokenKind::Name | TokenKind::CloseParen | TokenKind::CloseBracket)
            );
            if token.kind == TokenKind::Minus && depth == 0 {
                let has_number =
                    tokens.get(index + 1).is_some_and(|next| next.kind == TokenKind::Number);
                if kind(1) == Some(TokenKind::Caret) {
                    continue;
                } else if !follows_base
                    || !has_number
                    || kind(2) == Some(TokenKind::Caret)
                    || tokens[index - 1].span.end != token.span.start
                {
                    return;
                }
                edits.push(Edit::replace(token.span, "^-"));
            }
        }
        let calls = tokens.iter().any(|token| Builtin::named(&tree.name(token.span)).is_some());
        if !edits.is_empty() && !calls {
            error.fixes.push(Fix::new("Write the exponent with `^`", edits).keeping_meaning(true));
        }
    }

    /// The scope of the structure that the statement declares, or else of the current one.
    fn scope(&self) -> Option<&Scope> {
        let own = &self.analysis.statements[self.id];
        own.scope.as_deref().or_else(|| self.analysis.statements[own.current?].scope.as_deref())
    }

    fn declared_name(&self, id: Id) -> Option<&str> {
        self.analysis.name_span(id).map(|span| self.analysis.tree.slice(span))
    }

    fn tokens(&self, span: Span) -> &[Token] {
        let all = &self.analysis.tree.tokens;
        let place = |offset: u32| all.partition_point(|token| token.span.start < offset);
        &all[place(span.start)..place(span.end)]
    }
}

/// The letters of a name that no generator has.
fn foreign_letters(name: &str, scope: &Scope) -> Vec<char> {
    let is_known = |letter: char| {
        let small = if scope.has_inverses { letter.to_ascii_lowercase() } else { letter };
        scope.generators.names.iter().take(100).any(|own| own.contains([letter, small]))
            || scope.parameters.iter().any(|own| own.contains(letter))
    };
    let mut letters: Vec<_> = name
        .chars()
        .take(100)
        .filter(|&letter| letter.is_alphabetic() && !is_known(letter))
        .collect();
    letters.compact_sort();
    letters.dedup();
    letters
}

fn unknown_function(name: &str, error: &mut Diagnostic) {
    let plain = |name: &str| {
        name.chars().take(64).filter(|&next| next != '_').collect::<String>().to_lowercase()
    };
    let wanted = plain(name);
    let likeness = |own: &str| {
        let shares =
            own.len().min(wanted.len()) > 2 && (wanted.contains(own) || own.contains(&wanted));
        strsim::jaro_winkler(&wanted, own).max(if shares { 0.9 } else { 0.0 })
    };
    let mut near: Vec<_> =
        Builtin::all().map(|own| (likeness(&plain(own.name())), own.name())).collect();
    near.retain(|(likeness, _)| *likeness >= 0.8);
    near.compact_sort_by(|a, b| b.0.total_cmp(&a.0));
    near.truncate(3);
    // What was suggested may be a family, or a value that the bracket multiplies.
    let suggested =
        error.fixes.iter().filter_map(|fix| fix.edits.first()).map(|edit| edit.text.clone());
    let mut names: Vec<String> = suggested.collect();
    for (_, own) in near {
        names.extend((!names.iter().any(|known| known == own)).then(|| own.to_owned()));
    }
    let shown: Vec<_> = names.iter().map(|own| format!("`{own}`")).collect();
    *error = Diagnostic::new(
        error.code,
        error.span,
        format!("unknown function `{}`", super::print::abridge(name)),
    );
    error.cause = Some(Cause::UnknownFunction);
    if names.is_empty() {
        error.notes.push("the page `docs/functions.md` lists the functions".to_owned());
    } else {
        error.message += &format!("; did you mean {}?", shown.join(" or "));
    }
    for (own, shown) in names.into_iter().zip(shown) {
        error.fixes.push(Fix::change_to(&shown, Edit::replace(error.span, own)));
    }
}
