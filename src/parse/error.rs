//! What the parser reports.

use super::{Edit, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
    pub message: String,
    pub fix: Option<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    Syntax,
    Latex,
    TooLarge,
    /// A warning: the statement is not broken.
    MixedSeparators,
}

/// A change that mends an error. The edits are in order and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// Whether the message already shows the new text, so that a report need not repeat the title.
    pub is_in_message: bool,
    /// Whether the text can mean only what the fix writes, so that `--fix` may apply it.
    pub keeps_meaning: bool,
}

impl Fix {
    pub fn new(title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self {
            title: title.into(),
            edits: edits.into(),
            is_in_message: false,
            keeps_meaning: false,
        }
    }

    pub fn keeping_meaning(self, keeps_meaning: bool) -> Self {
        Self { keeps_meaning, ..self }
    }

    /// Changes a piece of text to what the message names: `shown` completes "Change to …".
    pub fn change_to(shown: &str, edit: Edit) -> Self {
        Self { is_in_message: true, ..Self::new(format!("Change to {shown}"), [edit]) }
    }
}

impl SyntaxError {
    pub(super) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self { kind: SyntaxErrorKind::Syntax, span, message: message.into(), fix: None }
    }

    pub(super) fn too_large(span: Span, message: String) -> Self {
        Self { kind: SyntaxErrorKind::TooLarge, span, message, fix: None }
    }

    pub(super) fn with_fix(self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self { fix: Some(Fix::new(title, edits)), ..self }
    }

    /// Lets `--fix` apply its fix.
    pub(super) fn evident(self) -> Self {
        Self { fix: self.fix.map(|fix| fix.keeping_meaning(true)), ..self }
    }

    pub(super) fn with_replacement(self, text: &str) -> Self {
        let edit = Edit::replace(self.span, text);
        Self { fix: Some(Fix::change_to(&format!("`{text}`"), edit)), ..self }
    }
}
