//! One finding about a text, for every output format.

use super::Code;
use crate::parse::{Edit, Fix, Span, SyntaxError, SyntaxErrorKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    /// One line, which stands on its own.
    pub message: String,
    pub span: Span,
    /// Further places, each with its part in the finding. One may be `span` itself.
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub fixes: Vec<Fix>,
    pub(super) cause: Option<Cause>,
    /// The offset in the message at which the values of indices, such as `n = 4`, start.
    values_at: Option<usize>,
}

/// What later steps need to know of a finding, beyond its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Latex,
    /// Nothing anywhere has this name.
    UnknownName,
    UnknownFunction,
}

const CLAIM_FAILS: &str = "the claim fails";

/// Why a command or an action gave no result. It has no place in the text.
#[derive(Clone, Debug)]
pub struct Complaint {
    pub code: Code,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    /// Editors show these. They never change an exit status.
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        let (related, notes, fixes, cause, values_at) = Default::default();
        Self { code, message, span, related, notes, fixes, cause, values_at }
    }

    pub(super) fn claim_fails(span: Span, reason: &str) -> Self {
        Self::new(Code::ClaimFails, span, format!("{CLAIM_FAILS}: {reason}"))
    }

    /// Takes the name as it is shown.
    pub(super) fn unknown_name(span: Span, name: &str) -> Self {
        let error = Self::new(Code::UnknownName, span, format!("unknown name `{name}`"));
        Self { cause: Some(Cause::UnknownName), ..error }
    }

    pub fn severity(&self) -> Severity {
        self.code.page().severity
    }

    pub fn with_related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn with_fix(mut self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        self.fixes.push(Fix::new(title, edits));
        self
    }

    /// Adds a [`Fix::change_to`].
    pub fn with_change(mut self, shown: &str, edit: Edit) -> Self {
        self.fixes.push(Fix::change_to(shown, edit));
        self
    }

    /// Adds "did you mean" to the message, with its fix.
    pub fn suggesting(mut self, text: &str) -> Self {
        self.message = format!("{}; did you mean `{text}`?", self.message);
        let edit = Edit::replace(self.span, text);
        self.with_change(&format!("`{text}`"), edit)
    }

    /// Adds values of indices, such as `n = 4`, to the message, before any that it has already.
    pub fn for_values(mut self, values: &str) -> Self {
        match self.values_at {
            _ if values.is_empty() => {}
            _ if self.code == Code::ClaimFails => {
                self.message.insert_str(CLAIM_FAILS.len(), &format!(" for {values}"))
            }
            Some(at) => self.message.insert_str(at, &format!("{values}, ")),
            None => {
                self.message += " (for ";
                self.values_at = Some(self.message.len());
                self.message.extend([values, ")"]);
            }
        }
        self
    }

    /// The message and the notes, a line each.
    pub fn full_message(&self) -> String {
        let lines: Vec<&str> =
            [&self.message].into_iter().chain(&self.notes).map(String::as_str).collect();
        lines.join("\n")
    }

    /// Follows its statement, which has moved from one offset to another.
    pub fn moved(mut self, from: u32, to: u32) -> Self {
        // A place in an earlier statement may have moved by another distance.
        self.related.retain(|(span, _)| from == to || span.start >= from);
        let shift = |offset: u32| offset.wrapping_sub(from).wrapping_add(to);
        let related = self.related.iter_mut().map(|(span, _)| span);
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        for span in related.chain(edits).chain([&mut self.span]) {
            *span = Span::new(shift(span.start), shift(span.end));
        }
        self
    }
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Self {
        let code = match error.kind {
            SyntaxErrorKind::Syntax | SyntaxErrorKind::Latex => Code::Syntax,
            SyntaxErrorKind::TooLarge => Code::TooLarge,
            SyntaxErrorKind::MixedSeparators => Code::MixedSeparators,
        };
        Self {
            cause: (error.kind == SyntaxErrorKind::Latex).then_some(Cause::Latex),
            fixes: error.fix.iter().cloned().collect(),
            ..Self::new(code, error.span, &error.message)
        }
    }
}
