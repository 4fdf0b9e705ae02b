//! What a `for` or a run stands for: the hover that shows it, and the edit that writes it out.

use super::Snapshot;
use super::hover::{Extent, Hover, Page};
use crate::algebra::work::tuning::editor::HOVER_TIME;
use crate::analysis::model::{Body, Id, Meaning, Node, Symbol, Term, Type};
use crate::analysis::print::{INDENT, LINE_WIDTH, counted, fill};
use crate::analysis::{Evaluator, Writer, layout};
use crate::parse::{
    self, Edit, Expr, ExprKind, List, RelationKind, Separators, Span, StatementKind, TokenKind,
};

/// How many items a hover lists.
const HOVER_ITEMS: usize = 10;

/// A piece of text that stands for several items.
#[derive(Clone, Copy)]
pub struct Repetition {
    span: Span,
    of: Items,
}

#[derive(Clone, Copy)]
enum Items {
    Statements,
    /// With the place of the item in its list.
    Generators(usize),
    Relations(usize),
    Values,
}

impl Snapshot {
    /// On the words of a clause, an index, the dots of a run, or the name of a family.
    pub(super) fn spelling_hover(&self, extent: Extent, id: Id, offset: u32) -> Option<Hover> {
        let (analysis, mut page) = (&self.analysis, Page::new(extent));
        let room = page.room(HOVER_ITEMS);
        let named = self.occurrence_at(offset);
        if let Some((span, Symbol::Defined(family))) = named.map(|own| (own.span, own.symbol))
            && analysis.is_family(family)
            && self
                .terms_around(id, span)
                .last()
                .is_none_or(|term| !matches!(term.node, Node::Defined { .. }))
        {
            let keyword = analysis.tree.slice(analysis.syntax(family).keyword);
            let instances = counted(analysis.instances_of(family).len(), "instance");
            page.paragraph(format!("A `{keyword}` family, with {instances} in this file."));
            let lines = analysis.tree.slice(self.span(family)).lines();
            let code = lines.clone().map(|line| line.split('#').next().unwrap_or(line).to_owned());
            page.column(code.take(room).collect(), &lines.count().into());
            return page.finish(span);
        }
        let tokens = &analysis.tree.tokens;
        let token = tokens.get(tokens.partition_point(|token| token.span.end <= offset))?;
        let is_on_clause =
            matches!(token.kind, TokenKind::Keyword | TokenKind::DotDot | TokenKind::Dots)
                || named.is_some_and(|own| matches!(own.symbol, Symbol::Index { .. }));
        let repetition = self.repetition_at(id, offset).filter(|_| is_on_clause)?;
        // A family is shown in its first instance that has something to show.
        let budget = self.brief_budget(HOVER_TIME);
        let owners = if analysis.is_family(id) { analysis.instances_of(id) } else { &[id][..] };
        let spelled = |&owner: &Id| {
            Some((owner, spelled_items(self.evaluator(&budget), owner, repetition, room)?))
        };
        match owners
            .iter()
            .filter_map(spelled)
            .find(|(_, (count, _))| *count > 1)
            .or_else(|| owners.last().and_then(spelled))
        {
            Some((owner, (count, items))) => {
                let noun = match repetition.of {
                    Items::Statements => "statement",
                    Items::Generators(_) => "generator",
                    Items::Relations(_) => "relation",
                    Items::Values => "item",
                };
                let place = if owner == id {
                    String::new()
                } else {
                    format!(" in `{}`", analysis.scope(owner).name)
                };
                page.paragraph(format!("This spells out {}{place}.", counted(count, noun)));
                page.column(items, &count.into());
            }
            None if owners.is_empty() => page.paragraph(
                "This is spelled out for each instance of the family, and the file names none.",
            ),
            None => return None,
        }
        page.finish(repetition.span)
    }

    /// Whether [`Self::spell_out`] has something to do here.
    pub(super) fn can_spell_out(&self, id: Id, offset: u32) -> bool {
        let budget = self.brief_budget(HOVER_TIME);
        let is_spelled =
            |repetition| spelled_items(self.evaluator(&budget), id, repetition, 1).is_some();
        !self.analysis.is_family(id)
            && (self.repetition_at(id, offset).is_some_and(is_spelled)
                || self.named_instance(id).is_some())
    }

    /// Replaces a `for` or a run by its items, or the `B(4)` of `group B4 = B(4)` by its presentation.
    pub(super) fn spell_out(&self, evaluator: Evaluator, id: Id, offset: u32) -> Option<Vec<Edit>> {
        let tree = &self.analysis.tree;
        let Some(repetition) = self.repetition_at(id, offset) else {
            return self.write_instance(evaluator, id);
        };
        let (_, mut items) = spelled_items(evaluator, id, repetition, usize::MAX)?;
        let presentation = self.analysis.presentation_syntax(id);
        let start = repetition.span.start;
        let before = tree.slice(Span::new(layout::line_start(tree, start), start));
        let indent = &before[..before.len() - before.trim_start().len()];
        let has_own_lines = match repetition.of {
            Items::Generators(place) if items.is_empty() => {
                return Some(layout::remove_item(tree, &presentation?.generators, place, |own| {
                    own.span
                }));
            }
            Items::Relations(place) if items.is_empty() => {
                return Some(layout::remove_item(tree, &presentation?.relations, place, |own| {
                    own.span
                }));
            }
            Items::Statements => true,
            Items::Generators(_) => goes_by_lines(&presentation?.generators, before),
            Items::Relations(_) => goes_by_lines(&presentation?.relations, before),
            Items::Values => false,
        };
        let text = if has_own_lines {
            items.iter_mut().for_each(keep_off_the_line_before);
            items.join(&format!("\n{indent}"))
        } else if layout::column(tree, start)
            + items.iter().map(|item| item.len() + 2).sum::<usize>()
            <= LINE_WIDTH
        {
            items.join(", ")
        } else {
            fill(&items, if before == indent { indent } else { INDENT }).trim_start().to_owned()
        };
        Some(vec![layout::replace(tree, repetition.span, &text)])
    }

    /// The instance that a declaration names, and the place where it does, if that can be written out.
    fn named_instance(&self, id: Id) -> Option<(Id, Span)> {
        let analysis = &self.analysis;
        let Body::Derived(Term { node: Node::Defined { id: instance, .. }, span, .. }) =
            &analysis.declaration(id)?.body
        else {
            return None;
        };
        let (family, declaration) =
            (analysis.declaration_syntax(*instance)?, analysis.declaration(*instance)?);
        let parts = family
            .ordering
            .iter()
            .map(|own| own.span)
            .chain(analysis.presentation_syntax(*instance)?.field.iter().map(|own| own.span));
        let has_index = |part: Span| {
            analysis
                .occurrences
                .iter()
                .any(|own| part.covers(own.span) && matches!(own.symbol, Symbol::Index { .. }))
        };
        let is_plain = matches!(declaration.body, Body::Presentation { .. })
            && family.kind == analysis.declaration_syntax(id)?.kind
            && analysis.declaration(id)?.ordering.is_none()
            && !parts.into_iter().any(has_index);
        (analysis.origin(*instance) != *instance && is_plain).then_some((*instance, *span))
    }

    fn write_instance(&self, evaluator: Evaluator, id: Id) -> Option<Vec<Edit>> {
        let (analysis, (instance, span)) = (&self.analysis, self.named_instance(id)?);
        let Body::Presentation { field, relations } = &analysis.declaration(instance)?.body else {
            return None;
        };
        let scope = analysis.scope(instance);
        let letters = scope.generators.names.iter().enumerate().flat_map(|(place, name)| {
            std::iter::once(name.clone())
                .chain((scope.is_ring() && scope.has_inverse(place)).then(|| format!("{name}^-1")))
        });
        let relations = relations.iter().map(|relation| Writer(evaluator).relation(relation));
        let relations = fill(&relations.collect::<Option<Vec<_>>>()?, INDENT);
        let field = field.as_ref().map(|field| analysis.source(field.span)).unwrap_or_default();
        let ordering = analysis
            .declaration_syntax(instance)?
            .ordering
            .as_ref()
            .map(|own| format!(" {}", analysis.source(own.span)));
        let relations =
            if relations.is_empty() { " ".to_owned() } else { format!(" |\n{relations}\n") };
        let text = format!(
            "{field}< {}{relations}>{}",
            letters.collect::<Vec<_>>().join(", "),
            ordering.unwrap_or_default()
        );
        Some(vec![layout::replace(&analysis.tree, span, &text)])
    }

    /// The outermost `for` or run around an offset.
    fn repetition_at(&self, id: Id, offset: u32) -> Option<Repetition> {
        let statement = self.analysis.syntax(id);
        let whole = Some(Repetition { span: statement.span, of: Items::Statements });
        let outermost: Vec<&Expr> = match &statement.kind {
            StatementKind::Assert(claim) if !claim.clauses.is_empty() => return whole,
            StatementKind::Eval(Expr { kind: ExprKind::For(_), .. }) => return whole,
            StatementKind::Eval(value) | StatementKind::Let { value, .. } => vec![value],
            StatementKind::Map(map) => vec![&map.images],
            StatementKind::Assert(claim) => claim.kind.sides(),
            StatementKind::Declaration(declaration) => match &declaration.body {
                parse::Body::Expr(expr) | parse::Body::GroupRing { group: expr, .. } => vec![expr],
                parse::Body::Presentation(body) => {
                    let mut generators = body.generators.items.iter().enumerate();
                    if let Some((place, own)) = generators.find(|(_, own)| own.span.touches(offset))
                    {
                        let repeats =
                            !own.clauses.is_empty() || matches!(own.written.kind, ExprKind::Run(_));
                        let is_plain = own.value.is_none() && !own.is_inverse;
                        return (repeats && is_plain).then_some(Repetition {
                            span: own.span,
                            of: Items::Generators(place),
                        });
                    }
                    let place = body.relations.items.partition_point(|own| own.span.end < offset);
                    let relation =
                        body.relations.items.get(place).filter(|own| own.span.touches(offset))?;
                    match &relation.kind {
                        RelationKind::For(_) => {
                            return Some(Repetition {
                                span: relation.span,
                                of: Items::Relations(place),
                            });
                        }
                        RelationKind::Relator(word) => vec![word],
                        RelationKind::Chain(sides) => sides.iter().collect(),
                        RelationKind::Rule(rule) => vec![&rule.left, &rule.right],
                    }
                }
            },
            _ => return None,
        };
        let holder =
            |parts: Vec<_>| parts.into_iter().find(|part: &&Expr| part.span.touches(offset));
        let found = std::iter::successors(holder(outermost), |expr| holder(expr.parts()))
            .find(|expr| matches!(expr.kind, ExprKind::For(_) | ExprKind::Run(_)))?;
        Some(Repetition { span: found.span, of: Items::Values })
    }
}

/// How many items there are in this statement or instance, and the source of the first few.
fn spelled_items(
    evaluator: Evaluator,
    id: Id,
    repetition: Repetition,
    most: usize,
) -> Option<(usize, Vec<String>)> {
    fn first<T>(
        all: &[T],
        most: usize,
        write: impl Fn(&T) -> Option<String>,
    ) -> Option<(usize, Vec<String>)> {
        Some((all.len(), all.iter().take(most).map(write).collect::<Option<_>>()?))
    }
    let (analysis, writer) = (evaluator.analysis, Writer(evaluator));
    match (repetition.of, analysis.meaning(id)?) {
        (Items::Statements, Meaning::Instances(instances)) => {
            first(instances, most, |&own| writer.statement(own))
        }
        (Items::Generators(item), _) => {
            let generators = &analysis.scope(id).generators;
            let own =
                generators.names.iter().zip(&generators.items).filter(|(_, own)| **own == item);
            first(&own.collect::<Vec<_>>(), most, |(name, _)| Some((*name).clone()))
        }
        (Items::Relations(_), Meaning::Declaration(declaration)) => {
            let Body::Presentation { relations, .. } = &declaration.body else { return None };
            let own: Vec<_> =
                relations.iter().filter(|own| repetition.span.covers(own.span)).collect();
            first(&own, most, |own| writer.relation(own))
        }
        (_, meaning) => {
            // Where integers are worked out at once, as in a subscript, no terms are left to find.
            let outermost =
                meaning.terms().into_iter().find(|term| term.span.covers(repetition.span));
            let holds = |term: &&Term| {
                term.span.covers(repetition.span) && !repetition.span.covers(term.span)
            };
            let list =
                std::iter::successors(outermost, |term| term.children().filter(holds).last())
                    .last()?;
            let own =
                list.children().enumerate().filter(|(_, term)| repetition.span.covers(term.span));
            let own: Vec<_> = own.collect();
            first(&own, most, |&(place, term)| match list.of_type {
                Type::Images(from, _) => writer.image(from, place, term),
                _ => writer.term(term),
            })
            .filter(|(count, _)| *count > 0)
        }
    }
}

/// Whether line breaks separate the items. `before` is the text before one of them on its line.
fn goes_by_lines<T>(list: &List<T>, before: &str) -> bool {
    match list.separators {
        Separators::None => before.trim().is_empty() && list.trailing_comma.is_none(),
        separators => separators == Separators::LineBreaks,
    }
}

/// A line that starts with a sign would continue the item before it.
fn keep_off_the_line_before(item: &mut String) {
    if item.starts_with('-') {
        let end = item.find(" = ").or_else(|| item.find(" -> ")).unwrap_or(item.len());
        *item = format!("({}){}", &item[..end], &item[end..]);
    }
}
