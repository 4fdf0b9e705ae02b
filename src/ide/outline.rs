//! The shape of a text: its symbols, its folds, and the colours of its tokens.

use super::Snapshot;
use crate::algebra::sort::CompactSort;
use crate::analysis::model::{Id, Role, Symbol};
use crate::parse::{Span, StatementKind, Token, TokenKind};

pub struct DocumentSymbol {
    pub name: String,
    /// The keyword that declares it.
    pub detail: String,
    pub kind: SymbolKind,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<DocumentSymbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Structure,
    Generator,
    Value,
}

/// It spans two lines or more.
pub struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Keyword,
    Comment,
    Number,
    Operator,
    Function,
    /// A field, an ordering, `infinity` and the like.
    Constant,
    /// The parameter of a field or a family, or an index.
    Parameter,
    Structure,
    Generator,
    Value,
}

const INNER_KEYWORDS: [&str; 6] = ["ordering", "weights", "degrees", "levels", "not", "in"];
const CONSTANTS: [&str; 11] =
    ["QQ", "RR", "CC", "ZZ", "GF", "infinity", "none", "true", "false", "top", "pot"];

impl Snapshot {
    pub fn symbols(&self) -> Vec<DocumentSymbol> {
        self.analysis.ids().filter_map(|id| self.symbol(id)).collect()
    }

    fn symbol(&self, id: Id) -> Option<DocumentSymbol> {
        let tree = &self.analysis.tree;
        let symbol = |name_span, span, detail: &str, kind, children| DocumentSymbol {
            name: tree.name(name_span).into_owned(),
            detail: detail.into(),
            kind,
            span,
            name_span,
            children,
        };
        let generators = self
            .analysis
            .presentation_syntax(id)
            .into_iter()
            .flat_map(|body| &body.generators.items);
        let children = generators.map(|generator| {
            symbol(generator.name, generator.span, "generator", SymbolKind::Generator, Vec::new())
        });
        let kind = if self.analysis.declaration_syntax(id).is_some() {
            SymbolKind::Structure
        } else {
            SymbolKind::Value
        };
        Some(symbol(
            self.analysis.name_span(id)?,
            self.span(id),
            tree.slice(tree.statements[id].keyword),
            kind,
            children.collect(),
        ))
    }

    /// Statements of several lines, and runs of comment lines.
    pub fn folds(&self) -> Vec<Fold> {
        let tree = &self.analysis.tree;
        let mut folds: Vec<Fold> = tree
            .statements
            .iter()
            .map(|statement| Fold { span: statement.span, is_comment: false })
            .collect();
        let lines = tree.tokens.split(|token| token.kind == TokenKind::LineBreak);
        let mut run: Option<Span> = None;
        for line in lines.chain([&[][..]]) {
            match line
                .iter()
                .find(|token| token.kind != TokenKind::Space)
                .filter(|first| first.kind == TokenKind::Comment)
            {
                Some(comment) => run = Some(run.unwrap_or(comment.span).to(comment.span)),
                None => folds.extend(run.take().map(|span| Fold { span, is_comment: true })),
            }
        }
        folds.retain(|fold| tree.slice(fold.span).contains(['\n', '\r']));
        folds.compact_sort_by_key(|fold| fold.span.start);
        folds
    }

    /// In order, each within one line: a span, its colour, and whether a name is declared there.
    pub fn highlights(&self) -> Vec<(Span, Highlight, bool)> {
        let mut highlights = Vec::new();
        let mut names = self.analysis.occurrences.iter().peekable();
        for token in &self.analysis.tree.tokens {
            let before = highlights.len();
            while let Some(name) = names.next_if(|name| name.span.start < token.span.end) {
                highlights.push((
                    name.span,
                    self.highlight_of(name.symbol),
                    name.role == Role::Declaration,
                ));
            }
            if highlights.len() == before {
                highlights.extend(
                    self.highlight_of_token(token).map(|highlight| (token.span, highlight, false)),
                );
            }
        }
        highlights
    }

    fn highlight_of(&self, symbol: Symbol) -> Highlight {
        match symbol {
            Symbol::Defined(id) if self.analysis.declaration_syntax(id).is_some() => {
                Highlight::Structure
            }
            Symbol::Defined(_) => Highlight::Value,
            Symbol::Generator { .. } | Symbol::Indexed { .. } => Highlight::Generator,
            Symbol::Parameter(..) | Symbol::Index { .. } => Highlight::Parameter,
            Symbol::Builtin(_) => Highlight::Function,
        }
    }

    fn highlight_of_token(&self, token: &Token) -> Option<Highlight> {
        use TokenKind::*;
        match token.kind {
            Comment => Some(Highlight::Comment),
            Number | Superscript => Some(Highlight::Number),
            Basis => Some(Highlight::Constant),
            Plus | Minus | Star | Slash | Caret | Equals | NotEquals | Arrow | ElementOf
            | NotElementOf | Inequality | DotDot | Dots => Some(Highlight::Operator),
            Keyword => Some(Highlight::Keyword),
            Name => {
                let id = self.statement_at(token.span.start)?;
                let (statement, name) =
                    (&self.analysis.tree.statements[id], self.analysis.tree.name(token.span));
                let clause = self
                    .analysis
                    .declaration_syntax(id)
                    .and_then(|declaration| declaration.ordering.as_ref());
                if (statement.keyword == token.span && statement.kind != StatementKind::Unknown)
                    || self.analysis.lemma_syntax(id).is_some_and(|lemma| lemma.is_by(token.span))
                    || INNER_KEYWORDS.contains(&&*name)
                {
                    return Some(Highlight::Keyword);
                }
                (CONSTANTS.contains(&&*name)
                    || clause.is_some_and(|clause| clause.name == token.span))
                .then_some(Highlight::Constant)
            }
            _ => None,
        }
    }
}
