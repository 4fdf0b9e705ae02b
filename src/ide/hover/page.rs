//! Builds Markdown. Whatever comes from the user's file goes into code, where it stays text:
//! names and printed values hold no backtick.

use std::cell::Cell;

use super::Hover;
use crate::algebra::structure::Size;
use crate::analysis::print::abridge;
use crate::parse::Span;

/// How much a page says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// Lists and long values are cut, so that the page needs no scrolling.
    #[default]
    Screen,
    /// Values are whole, and a list has [`PANEL_ITEMS`] items, each on a line of its own.
    Panel,
    /// The same with [`MOST_ITEMS`] items.
    Full,
}

#[derive(Default)]
pub struct Page {
    blocks: Vec<String>,
    extent: Extent,
    is_cut: Cell<bool>,
}

const PANEL_ITEMS: usize = 100;
const MOST_ITEMS: usize = 1000;

/// An editor's hover is about this wide, and has room for this many short items on a line.
const WIDTH: usize = 64;
const ITEMS_ON_A_LINE: usize = 12;

const RULE: &str = "---";

impl Page {
    pub fn new(extent: Extent) -> Self {
        Self { extent, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// How many items to show of a list, of which a screen has room for `on_screen`.
    pub fn room(&self, on_screen: usize) -> usize {
        match self.extent {
            Extent::Screen => on_screen,
            Extent::Panel => PANEL_ITEMS,
            Extent::Full => MOST_ITEMS,
        }
    }

    /// How many items to give to [`Self::list`].
    pub fn items_on(&self, lines: usize) -> usize {
        self.room(lines * ITEMS_ON_A_LINE)
    }

    /// Records that something was left out for want of room.
    pub fn mark_cut(&self) {
        self.is_cut.set(true);
    }

    /// A value, without its middle if that does not fit.
    pub fn shortened(&self, text: &str) -> String {
        let shown = if self.extent == Extent::Screen { abridge(text) } else { text.to_owned() };
        if shown != text {
            self.mark_cut();
        }
        shown
    }

    /// Markdown, in which names and values are between backticks.
    pub fn paragraph(&mut self, markdown: impl Into<String>) {
        self.blocks.push(markdown.into());
    }

    /// A message, which may name generators outside backticks.
    pub fn sentence(&mut self, message: &str) {
        let escaped = |(place, piece): (usize, &str)| match place % 2 {
            0 => piece
                .chars()
                .flat_map(|next| {
                    "\\*_[]<>&#~".contains(next).then_some('\\').into_iter().chain([next])
                })
                .collect(),
            _ => piece.to_owned(),
        };
        self.paragraph(
            message.split('`').enumerate().map(escaped).collect::<Vec<String>>().join("`"),
        );
    }

    pub fn code(&mut self, lines: impl IntoIterator<Item = String>) {
        let lines: Vec<String> = lines.into_iter().map(|line| self.shortened(&line)).collect();
        if !lines.is_empty() {
            self.blocks.push(format!("```pres\n{}\n```", lines.join("\n")));
        }
    }

    /// `items`, the first few of `count` in all, each on a line.
    pub fn column(&mut self, mut items: Vec<String>, count: &Size) {
        let rest = match count {
            Size::Finite(count) if *count <= items.len().into() => None,
            Size::Finite(count) => Some(format!("# … and {} more", count - items.len())),
            Size::Infinite => Some("# …".into()),
        };
        items.extend(rest.inspect(|_| self.mark_cut()));
        self.code(items);
    }

    /// `items`, the first few of `count` in all. On a screen, as many as fit on `lines` lines, and
    /// one at least.
    pub fn list(&mut self, items: Vec<String>, count: &Size, lines: usize) {
        let height = |row: &String| row.chars().count().div_ceil(WIDTH);
        let is_all = |shown: usize| *count == shown.into();
        let has_room = is_all(items.len()) && items.iter().map(height).sum::<usize>() <= lines;
        if self.extent != Extent::Screen || has_room {
            return self.column(items, count);
        }
        let (mut rows, mut shown) = (Vec::<String>::new(), 0);
        for item in items {
            let is_full = rows.iter().map(height).sum::<usize>() + height(&item) > lines;
            match rows.last_mut() {
                Some(row) if row.chars().count() + 2 + item.chars().count() <= WIDTH => {
                    row.extend([", ", &item]);
                }
                Some(_) if is_full => break,
                last => {
                    last.into_iter().for_each(|row| row.push(','));
                    rows.push(item);
                }
            }
            shown += 1;
        }
        if !is_all(shown) {
            self.mark_cut();
            rows.last_mut().into_iter().for_each(|row| *row += ", …");
        }
        self.code(rows);
    }

    /// A horizontal rule, to set off what follows.
    pub fn rule(&mut self) {
        if self.blocks.last().is_some_and(|last| last != RULE) {
            self.paragraph(RULE);
        }
    }

    /// The hover on this part of the text, unless the page is empty.
    pub fn finish(mut self, span: Span) -> Option<Hover> {
        self.blocks.pop_if(|last| last == RULE);
        let (markdown, is_cut) = (self.blocks.join("\n\n"), self.is_cut.get());
        (!self.is_empty()).then_some(Hover { span, markdown, is_cut })
    }
}
