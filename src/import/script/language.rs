//! What has to be known of a language to skip its statements safely.

use super::Dialect;

/// A set of words, with spaces between them. `Is*` stands for all that start with `Is`.
#[derive(Clone, Copy)]
pub struct Words(pub &'static str);

impl Words {
    pub const NONE: Self = Self("");

    pub fn has(self, word: &str) -> bool {
        self.0.split_ascii_whitespace().any(|entry| match entry.strip_suffix('*') {
            Some(start) => word.starts_with(start),
            None => word == entry,
        })
    }
}

/// The words between which a `;` does not end the statement.
#[derive(Clone, Copy)]
pub struct Blocks {
    pub open: Words,
    pub close: Words,
}

impl Blocks {
    pub const NONE: Self = Self { open: Words::NONE, close: Words::NONE };
}

pub struct Language {
    pub dialect: Dialect,
    /// The prompt for a new statement, and that for a further line of one.
    pub prompts: [&'static str; 2],
    pub blocks: Blocks,
    /// What starts a loop or a condition.
    pub control: Words,
    /// What stands between the head of a loop or a condition and its body.
    pub bodies: Words,
    /// What starts the text of a function.
    pub functions: Words,
    /// The other reserved words that stand between the parts of a statement.
    pub keywords: Words,
    /// What ends the script.
    pub exits: Words,
    /// The signs that change the variables before them.
    pub assignments: Words,
    /// What changes the variables after it, as in `for i` or `int i, j`.
    pub binders: Words,
    /// Functions that change the variables in their brackets.
    pub binding_calls: Words,
    /// Whether two variables can hold one list, and a function can change a list that it is given.
    pub shares_lists: bool,
    /// Whether a function can assign to the variables of the script.
    pub functions_reach_out: bool,
    /// Library functions that change nothing. Any other may change the lists that it is given.
    pub readers: Words,
    /// Library functions that change a list, and so are a danger even where they are only named.
    pub writers: Words,
    /// Names for earlier results, such as GAP's `last`. They may hold any list of the script.
    pub histories: Words,
    /// What gives values to variables that it does not name.
    pub generator_binders: Words,
    /// What runs code that cannot be seen. That may change anything, and define any function.
    pub loaders: Words,
}

impl Language {
    pub fn is_control(&self, word: &str) -> bool {
        self.control.has(word) || self.functions.has(word)
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        [self.keywords, self.binders, self.blocks.open, self.blocks.close]
            .iter()
            .any(|words| words.has(word))
            || self.is_control(word)
    }
}
