//! Edits that keep the user's comments, indentation, separators and line ends.

use super::print::{INDENT, LINE_WIDTH, fill};
use crate::parse::{
    Declaration, Edit, List, Presentation, Rule, Separators, Span, TokenKind, Tree,
};

const LINE_BREAKS: [char; 2] = ['\n', '\r'];

pub fn line_start(tree: &Tree, offset: u32) -> u32 {
    tree.text[..offset as usize].rfind(LINE_BREAKS).map_or(0, |at| at as u32 + 1)
}

/// The end of the line that holds the offset, before its line break.
pub fn line_end(tree: &Tree, offset: u32) -> u32 {
    tree.text[offset as usize..]
        .find(LINE_BREAKS)
        .map_or(tree.text.len() as u32, |length| offset + length as u32)
}

pub fn column(tree: &Tree, offset: u32) -> usize {
    tree.slice(Span::new(line_start(tree, offset), offset)).chars().count()
}

/// Replaces a span by text whose `\n` become the line ends of the file.
pub fn replace(tree: &Tree, span: Span, text: &str) -> Edit {
    let first_break = tree.tokens.iter().find(|token| token.kind == TokenKind::LineBreak);
    Edit::replace(
        span,
        text.replace('\n', first_break.map_or("\n", |token| tree.slice(token.span))),
    )
}

/// Puts lines after the one on which a statement ends.
pub fn insert_after(tree: &Tree, statement: Span, lines: &str) -> Edit {
    replace(tree, Span::at(line_end(tree, statement.end)), &format!("\n{lines}"))
}

/// States an ordering, in the place of the one that is there.
pub fn set_ordering(declaration: &Declaration, ordering: &str) -> Edit {
    match &declaration.ordering {
        Some(clause) => Edit::replace(clause.span, format!("ordering {ordering}")),
        None => Edit::insert(declaration.body.span().end, format!(" ordering {ordering}")),
    }
}

pub fn reverse_rule(tree: &Tree, rule: &Rule) -> [Edit; 2] {
    let (left, right) = (rule.left.span, rule.right.span);
    [Edit::replace(left, tree.slice(right)), Edit::replace(right, tree.slice(left))]
}

/// Adds relations after the last, separated as the others are.
pub fn append_relations(tree: &Tree, presentation: &Presentation, added: &[String]) -> Vec<Edit> {
    let list = &presentation.relations;
    let Some(close) = presentation.close.filter(|_| !added.is_empty()) else { return Vec::new() };
    let end = previous_token(tree, close.start).end;
    let needs_comma = !list.items.is_empty() && list.trailing_comma.is_none();
    let opening = if presentation.bar.is_none() {
        " |"
    } else if needs_comma {
        ","
    } else {
        ""
    };
    let last_line = list.items.last().map(|last| line_start(tree, last.span.start));
    let indent = last_line
        .filter(|&line| line > presentation.open.start)
        .map_or(INDENT, |line| indentation(tree, line));
    let insert = |offset, text: &str| replace(tree, Span::at(offset), text);
    let closes_on_own_line = line_start(tree, close.start) > end;
    let has_commas = match list.separators {
        Separators::None => list.trailing_comma.is_some() || !closes_on_own_line,
        separators => separators != Separators::LineBreaks,
    };
    let lines = |separator: &str| {
        added.iter().map(|item| format!("{indent}{item}")).collect::<Vec<_>>().join(separator)
    };
    let lines = if !has_commas {
        lines("\n")
    } else if added.len() > 20 {
        fill(added, indent)
    } else {
        lines(",\n")
    };
    let opening = if has_commas || presentation.bar.is_none() { opening } else { "" };
    let inline = format!("{opening} {}", added.join(", "));
    if closes_on_own_line {
        let trailing = if list.trailing_comma.is_some() { "," } else { "" };
        let body = insert(line_start(tree, close.start), &format!("{lines}{trailing}\n"));
        if opening.is_empty() { vec![body] } else { vec![insert(end, opening), body] }
    } else if has_commas && column(tree, line_end(tree, end)) + inline.len() <= LINE_WIDTH {
        vec![insert(end, &inline)]
    } else {
        vec![replace(tree, Span::new(end, close.start), &format!("{opening}\n{lines}\n"))]
    }
}

/// Removes an item of a list with its comma, and its line if nothing else is on that.
pub fn remove_item<T>(
    tree: &Tree,
    list: &List<T>,
    place: usize,
    span_of: impl Fn(&T) -> Span,
) -> Vec<Edit> {
    let item = span_of(&list.items[place]);
    let (before, after) = (previous_token(tree, item.start), next_token(tree, item.end));
    let has_own_comma = tree.slice(after) == "," && after.start <= line_end(tree, item.end);
    let mut removed = if has_own_comma { item.to(after) } else { item };
    let (line, end) = (line_start(tree, removed.start), line_end(tree, removed.end));
    let (left, right) =
        (tree.slice(Span::new(line, removed.start)), tree.slice(Span::new(removed.end, end)));
    match (left.trim().is_empty(), right.trim().is_empty()) {
        (true, true) => {
            removed = Span::new(
                line - if tree.text[..line as usize].ends_with("\r\n") { 2 } else { 1 },
                end,
            )
        }
        (true, false) => removed.end = end - right.trim_start().len() as u32,
        (false, _) => removed.start = line + left.trim_end().len() as u32,
    }
    let stray_comma = (!has_own_comma && tree.slice(before) == ",").then_some(before);
    stray_comma.into_iter().chain([removed]).map(|span| Edit::replace(span, "")).collect()
}

fn indentation(tree: &Tree, line: u32) -> &str {
    let rest = &tree.text[line as usize..];
    &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()]
}

fn previous_token(tree: &Tree, offset: u32) -> Span {
    let before = &tree.tokens[..tree.tokens.partition_point(|token| token.span.start < offset)];
    before
        .iter()
        .rfind(|token| !token.kind.is_trivia())
        .map_or(Span::at(offset), |token| token.span)
}

fn next_token(tree: &Tree, offset: u32) -> Span {
    let after = &tree.tokens[tree.tokens.partition_point(|token| token.span.start < offset)..];
    after.iter().find(|token| !token.kind.is_trivia()).map_or(Span::at(offset), |token| token.span)
}
