//! A document's text, and the way between byte offsets and the protocol's UTF-16 positions.

use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};

use crate::parse::{Edit, Span};

/// Cheap to clone. Every position is valid: one beyond the end of its line or of the text means
/// that end, and one inside a character means that character's start.
#[derive(Clone, Debug)]
pub struct Text(Rope);

impl Text {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn contents(&self) -> String {
        String::from(&self.0)
    }

    pub fn bytes(&self) -> usize {
        self.0.len_bytes()
    }

    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            *self = Self::new(&change.text);
            return;
        };
        let (start, end) = self.characters(range);
        self.0.remove(start..end);
        self.0.insert(start, &change.text);
    }

    pub fn offset(&self, position: Position) -> u32 {
        self.span(Range::new(position, position)).start
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = self.characters(range);
        (self.0.char_to_byte(start)..self.0.char_to_byte(end)).into()
    }

    pub fn position(&self, offset: u32) -> Position {
        let character = self.0.byte_to_char(self.0.len_bytes().min(offset as usize));
        let line = self.0.char_to_line(character);
        let line_start = self.0.char_to_utf16_cu(self.0.line_to_char(line));
        Position::new(line as u32, (self.0.char_to_utf16_cu(character) - line_start) as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text)).collect()
    }

    /// The ends of a range as indices of characters, the smaller first.
    fn characters(&self, range: Range) -> (usize, usize) {
        let (start, end) = (self.character(range.start), self.character(range.end));
        (start.min(end), start.max(end))
    }

    fn character(&self, position: Position) -> usize {
        let Some(line) = self.0.get_line(position.line as usize) else {
            return self.0.len_chars();
        };
        let backwards = line.chars_at(line.len_chars()).reversed();
        let line_break = backwards.take_while(|c| matches!(c, '\r' | '\n')).count();
        let column = (position.character as usize).min(line.len_utf16_cu() - line_break);
        self.0.line_to_char(position.line as usize) + line.utf16_cu_to_char(column)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units_and_lines_end_as_in_the_protocol() {
        let text = Text::new("é𝔸b\r\nc\rd\u{2028}e\n");
        let places =
            [(0, 0, 0), (2, 0, 1), (6, 0, 3), (9, 1, 0), (11, 2, 0), (15, 2, 2), (17, 3, 0)];
        for (offset, line, column) in places {
            assert_eq!(text.position(offset), Position::new(line, column));
            assert_eq!(text.offset(Position::new(line, column)), offset);
        }
    }

    #[test]
    fn positions_outside_the_text_go_to_the_nearest_place() {
        let text = Text::new("a𝔸\r\nb");
        assert_eq!(text.offset(Position::new(0, 2)), 1);
        assert_eq!(text.offset(Position::new(0, u32::MAX)), 5);
        assert_eq!(text.offset(Position::new(u32::MAX, 0)), 8);
        assert_eq!(text.position(u32::MAX), Position::new(1, 1));
        let backwards = Range::new(Position::new(1, 0), Position::new(0, 1));
        assert_eq!(text.span(backwards), Span::new(1, 7));
    }
}
