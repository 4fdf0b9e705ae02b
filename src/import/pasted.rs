//! Foreign text in a `.pres` document. It is read as `relator import` reads a file.

use super::detect::{self, Format};
use super::{Options, Result, finish, read, typed};
use crate::parse::{Span, Statement, StatementKind, Tree, is_statement_keyword, parse};

/// In bytes. An editor asks for a conversion at every move of the cursor, so it has to be quick.
const LONGEST_PASTE: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pasted {
    pub span: Span,
    /// Such as `GAP`, or `text` for LaTeX and plain text.
    pub system: &'static str,
    /// What to put in the place of the span.
    pub text: String,
}

/// Converts the run of foreign lines that `place` touches.
pub fn find_pasted(tree: &Tree, place: Span) -> Option<Pasted> {
    let span = foreign_runs(tree)
        .find(|span| span.start <= place.end && place.start <= span.end)
        .filter(|span| span.len() <= LONGEST_PASTE)?;
    let format = detect::format(tree.slice(span)).ok()?;
    // A bare `a b = b a` under a structure is rather a claim that lacks its `assert`.
    let is_plain = tree.slice(span).chars().all(|next| next.is_ascii() && !"<|:\\$".contains(next));
    let is_under_structure =
        !declared_names(tree, Span::new(span.start, tree.text.len() as u32)).is_empty();
    if matches!(format, Format::Typed)
        && is_plain
        && is_under_structure
        && !tree.slice(span).contains(['[', ','])
    {
        return None;
    }
    let text = convert_as(format, tree, span).ok()?;
    Some(Pasted { span, system: format.system(), text })
}

/// The first few runs of lines that are another system's input, each with that system.
pub fn find_scripts(tree: &Tree) -> Vec<(Span, &'static str)> {
    let system = |span: Span| {
        // The start tells enough.
        let mut start = tree.slice(span);
        start = start.char_indices().nth(1 << 14).map_or(start, |(end, _)| &start[..end]);
        detect::format(start).ok().filter(|format| !matches!(format, Format::Typed))
    };
    foreign_runs(tree).take(8).filter_map(|span| Some((span, system(span)?.system()))).collect()
}

/// Whether a conversion has dropped no prose, and has not taken claims for a presentation.
pub fn is_evident(converted: &str) -> bool {
    !typed::DOUBTS.iter().any(|note| converted.contains(note)) && parse(converted).errors.is_empty()
}

/// Converts one statement that is in LaTeX or in plain text.
pub fn convert_statement(tree: &Tree, statement: &Statement) -> Result<String> {
    let source = tree.slice(statement.span);
    let transcribed = || typed::transcribe(source, &|stem| has_subscripts(tree, stem));
    let keyword = tree.slice(statement.keyword);
    if !is_native(tree, statement) {
        convert_as(Format::Typed, tree, statement.span)
    } else if matches!(keyword, "group" | "monoid" | "semigroup" | "algebra")
        && !source.contains("ordering")
    {
        convert_as(Format::Typed, tree, statement.span).or_else(|error| {
            transcribed().ok().filter(|text| parse(text).errors.is_empty()).ok_or(error)
        })
    } else {
        transcribed()
    }
}

fn convert_as(format: Format, tree: &Tree, span: Span) -> Result<String> {
    let document = read(format, tree.slice(span), Options::default())?;
    let imported = finish(document, &declared_names(tree, span))?;
    let line_break = if tree.text.contains("\r\n") { "\r\n" } else { "\n" };
    Ok(imported.text.trim_end().replace('\n', line_break))
}

fn foreign_runs(tree: &Tree) -> impl Iterator<Item = Span> {
    let is_foreign = |statement: &Statement| statement.broken && !is_native(tree, statement);
    let runs = tree.statements.chunk_by(move |a, b| is_foreign(a) == is_foreign(b));
    runs.filter(move |run| is_foreign(&run[0])).map(|run| run[0].span.to(run[run.len() - 1].span))
}

/// Whether it is a `.pres` statement: it starts with a keyword, but not as in GAP's `group := …`
/// or in `group = …`. A word that only looks like one, as `Let` does in
/// prose, is foreign.
fn is_native(tree: &Tree, statement: &Statement) -> bool {
    let rest = tree.slice(Span::new(statement.keyword.end, statement.span.end)).trim_start();
    statement.kind != StatementKind::Unknown
        && is_statement_keyword(tree.slice(statement.keyword))
        && !rest.starts_with([':', '=', '.'])
}

/// The names that the text declares outside `span`.
fn declared_names(tree: &Tree, span: Span) -> Vec<String> {
    let name = |statement: &Statement| match &statement.kind {
        StatementKind::Declaration(declaration) => declaration.name,
        StatementKind::Let { name, .. } => *name,
        // `G = < … >` will be a declaration.
        StatementKind::Unknown => Some(statement.keyword),
        _ => None,
    };
    let names = tree.statements.iter().filter_map(name).filter(|name| !span.touches(name.start));
    names.map(|name| tree.name(name).into_owned()).collect()
}

/// Whether a declaration has generators like `x_1`, so that `x_{1}` is not `x1`.
fn has_subscripts(tree: &Tree, stem: &str) -> bool {
    let declarations = tree.statements.iter().filter(|statement| {
        !statement.broken && matches!(statement.kind, StatementKind::Declaration(_))
    });
    let start = format!("{stem}_");
    declarations.take(100).any(|statement| tree.slice(statement.span).contains(&start))
}
