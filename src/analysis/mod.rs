//! From a tree to its meaning: names, types, values, verdicts and diagnostics.
//!
//! An [`Analysis`] is made at once and does no algebra. An [`Evaluator`] computes, under a budget,
//! through a [`Cache`] that outlives edits. The command line and the editor share both.

mod cache;
mod check;
mod codes;
mod diagnostic;
mod evaluate;
mod functions;
mod instances;
mod kinds;
pub mod layout;
pub mod lemma;
pub mod model;
pub mod print;
mod resolve;
mod slips;
mod source;
#[cfg(test)]
pub mod tests;

pub use crate::algebra::work::budget::{Budget, Cancellation, Outcome, Stop};
pub use cache::{Cache, CachePool};
pub use check::{
    Grounds, Limits, Row, Status, Verdict, describe_progress, in_a_line, oriented, parse_size,
};
pub use codes::Code;
pub use diagnostic::{Complaint, Diagnostic, Severity};
pub use evaluate::{
    DeclaredAs, Evaluated, Evaluator, Failure, Instance, Map, Module, Reading, Set, SubgroupValue,
    Value,
};
pub use functions::Builtin;
pub use kinds::KindRow;
pub use resolve::ORDERINGS;
pub use source::Writer;

use crate::parse::{self, Span, TokenKind, Tree};
use model::{Body, Id, Meaning, Occurrence, Scope, Statement, Term};

/// Threads that analyse need this much stack for the deepest nesting that the parser accepts.
pub const STACK_BYTES: usize = 64 << 20;

#[derive(Debug)]
pub struct Analysis {
    pub tree: Tree,
    /// One for each statement of the tree, and then one for each instance.
    pub statements: Vec<Statement>,
    /// All that is wrong with the syntax, the names and the types.
    pub diagnostics: Vec<Diagnostic>,
    /// In the order of the text. [`Analysis::within`] fills it only if asked to.
    pub occurrences: Vec<Occurrence>,
    instances: instances::Instances,
    /// Long ranges have been cut short, for a quick look. Nothing is evaluated in a sketch.
    pub is_sketch: bool,
}

impl Analysis {
    /// As [`Self::within`], with no cap.
    #[cfg(test)]
    pub fn new(text: &str) -> Self {
        resolve::resolve(parse::parse(text), false)
    }

    /// The scope of a structure that a type or a scope refers to.
    pub fn scope(&self, home: Id) -> &Scope {
        self.statements[home].scope.as_ref().expect("a home is a declaration with a scope")
    }

    pub fn meaning(&self, id: Id) -> Option<&Meaning> {
        self.statements[id].meaning.as_ref()
    }

    /// The declaration of a statement, as resolved.
    pub fn declaration(&self, id: Id) -> Option<&model::Declaration> {
        match self.meaning(id)? {
            Meaning::Declaration(declaration) => Some(declaration),
            _ => None,
        }
    }

    /// The declaration of a statement, as written.
    pub fn declaration_syntax(&self, id: Id) -> Option<&parse::Declaration> {
        match &self.syntax(id).kind {
            parse::StatementKind::Declaration(declaration) => Some(declaration),
            _ => None,
        }
    }

    pub fn presentation_syntax(&self, id: Id) -> Option<&parse::Presentation> {
        match &self.declaration_syntax(id)?.body {
            parse::Body::Presentation(presentation) => Some(presentation),
            _ => None,
        }
    }

    /// The name that a statement declares.
    pub fn name_span(&self, id: Id) -> Option<Span> {
        match &self.syntax(id).kind {
            parse::StatementKind::Declaration(declaration) => declaration.name,
            parse::StatementKind::Lemma(lemma) => lemma.name,
            parse::StatementKind::Let { name, .. } => *name,
            parse::StatementKind::Map(map) => map.name,
            _ => None,
        }
    }

    /// The sound declaration of this name.
    pub fn structure_named(&self, name: &str) -> Result<Id, Complaint> {
        self.expect_read()?;
        let name = parse::normalize_name(name);
        let declared = self.ids().filter(|&id| self.declaration_syntax(id).is_some());
        let names: Vec<_> =
            declared.filter_map(|id| Some((id, self.tree.name(self.name_span(id)?)))).collect();
        let Some(&(id, _)) = names.iter().rfind(|(_, own)| *own == name) else {
            let near = print::near_name(&name, names.iter().map(|(_, own)| &**own));
            let listed: Vec<_> = names.iter().map(|(_, own)| format!("`{own}`")).collect();
            let mut hint = match listed.is_empty() {
                true => "; the file has none".to_owned(),
                false => format!("; the file has {}", print::abridge(&listed.join(", "))),
            };
            hint.extend(near.map(|near| format!("; did you mean `{near}`?")));
            return Err(Complaint {
                code: Code::UnknownName,
                message: format!("no structure `{name}` is declared{hint}"),
            });
        };
        let message = if self.is_family(id) {
            format!("`{name}` is a family: declare one of its instances under a name of its own")
        } else {
            format!("the declaration of `{name}` has an error; `relator check` shows it")
        };
        self.declaration(id).map(|_| id).ok_or(Complaint { code: Code::Type, message })
    }

    /// Whether a declaration claims that its relations are convergent.
    pub fn claims_convergence(&self, id: Id) -> bool {
        let Some(Body::Presentation { relations, .. }) =
            self.declaration(id).map(|declaration| &declaration.body)
        else {
            return false;
        };
        self.scope(id).row().has_fixed_form() || relations.iter().any(|relation| relation.is_rule)
    }

    /// Whether a structure is a `pcgroup`, its ring, or a quotient of that.
    pub fn is_polycyclic(&self, home: Id) -> bool {
        std::iter::successors(Some(home), |&id| self.scope(id).source)
            .any(|id| self.scope(id).row().is_polycyclic)
    }

    /// The term itself, or the value of the `let` that it names.
    pub fn unfolded<'a>(&'a self, term: &'a Term) -> &'a Term {
        term.unfolded(&self.statements)
    }

    /// The text of an expression on one line, without its comments.
    pub fn source(&self, span: Span) -> String {
        let mut line = String::new();
        let mut open_brackets = Vec::new();
        let first = self.tree.tokens.partition_point(|token| token.span.end <= span.start);
        let mut tokens = self.tree.tokens[first..]
            .iter()
            .take_while(|token| token.span.start < span.end)
            .filter(|token| !token.kind.is_trivia())
            .peekable();
        while let Some(token) = tokens.next() {
            line += self
                .tree
                .slice(Span::new(token.span.start.max(span.start), token.span.end.min(span.end)));
            if token.kind.opens() {
                open_brackets.push(token.kind);
            } else if token.kind.closes() {
                open_brackets.pop();
            }
            let Some(next) = tokens.peek().filter(|next| next.span.start > token.span.end) else {
                continue;
            };
            // In braces, a line break between two operands is a separator.
            let breaks =
                self.tree.slice(Span::new(token.span.end, next.span.start)).contains(['\n', '\r']);
            let ends_operand = token.kind.closes()
                || matches!(
                    token.kind,
                    TokenKind::Name | TokenKind::Number | TokenKind::Basis | TokenKind::Superscript
                );
            let separates = breaks
                && open_brackets.last() == Some(&TokenKind::OpenBrace)
                && ends_operand
                && next.kind.starts_operand();
            line += if separates { ", " } else { " " };
        }
        line
    }

    /// The written statements.
    pub fn ids(&self) -> std::ops::Range<Id> {
        0..self.tree.statements.len()
    }
}
