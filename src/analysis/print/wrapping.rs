//! Lists as source, wrapped between their items.

use std::fmt;

/// Inserted text is wrapped at this column.
pub const LINE_WIDTH: usize = 100;

pub const INDENT: &str = "    ";

/// A value as source: one piece, or a list that can be wrapped between its items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Plain(String),
    Set(Vec<String>),
    /// A call, or a bare list where the name is empty.
    Call(&'static str, Vec<String>),
}

impl Source {
    /// The text for a place that is `column` characters into its line.
    pub fn wrapped(&self, column: usize) -> String {
        let line = self.to_string();
        match self {
            Self::Set(items) | Self::Call(_, items)
                if items.is_empty() || column + line.chars().count() <= LINE_WIDTH =>
            {
                line
            }
            Self::Set(items) => format!("{{\n{}\n}}", fill(items, INDENT)),
            Self::Call(name, items) => format!("{name}(\n{}\n)", fill(items, INDENT)),
            Self::Plain(_) => line,
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Plain(text) => formatter.write_str(text),
            Self::Set(items) if items.is_empty() => formatter.write_str("{}"),
            Self::Set(items) => write!(formatter, "{{ {} }}", items.join(", ")),
            Self::Call(name, items) => write!(formatter, "{name}({})", items.join(", ")),
        }
    }
}

/// Items with commas between them, on as few indented lines as fit.
pub fn fill(items: &[String], indent: &str) -> String {
    let mut text = String::new();
    let mut column = 0;
    for item in items {
        let width = item.chars().count();
        if text.is_empty() || column + width + 3 > LINE_WIDTH {
            text.extend([if text.is_empty() { "" } else { ",\n" }, indent]);
            column = indent.len();
        } else {
            text += ", ";
            column += 2;
        }
        text += item;
        column += width;
    }
    text
}
