//! A place among the tokens, and the words that letters make.

use super::lexer::{Kind, Token};
use crate::import::script::Words;
use crate::import::{Result, quote, refuse};
use crate::parse::Span;

/// Words that may stand before or in a condition on indices.
pub const CONDITION_WORDS: Words = Words(
    "for For all every each any if when whenever where with such that indices subscripts are \
     taken read mod modulo",
);

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// The tokens, cut off where reading has to end.
    pub tokens: &'a [Token],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token], at: usize) -> Self {
        Self { tokens, at }
    }

    pub fn token(&self) -> Option<&'a Token> {
        self.tokens.get(self.at)
    }

    pub fn ahead(self, count: usize) -> Self {
        Self { at: self.at + count, ..self }
    }

    /// Empty at the end.
    pub fn peek(&self) -> &'a str {
        self.token().map_or("", |token| &token.text)
    }

    pub fn previous(&self) -> &'a str {
        self.tokens.get(self.at.wrapping_sub(1)).map_or("", |token| &token.text)
    }

    pub fn is(&self, kind: Kind) -> bool {
        self.token().is_some_and(|token| token.kind == kind)
    }

    /// Whether no space stands before the next token.
    pub fn is_tight(&self) -> bool {
        self.token().is_some_and(|token| !token.is_spaced)
    }

    pub fn is_apart(&self) -> bool {
        self.token().is_some_and(|token| token.is_apart)
    }

    pub fn is_over(&self) -> bool {
        self.at >= self.tokens.len()
    }

    pub fn bump(&mut self) -> &'a str {
        let text = self.peek();
        self.at += usize::from(!self.is_over());
        text
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.peek() == sign;
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { self.unexpected(&format!("`{sign}`")) }
    }

    /// The letters from here to the next space or sign, as far as a word or a name can go.
    pub fn letters(&self) -> &'a [Token] {
        let rest = self.tokens.get(self.at..).unwrap_or_default();
        let goes_on = |&(index, token): &(usize, &Token)| {
            token.kind == Kind::Letter && (index == 0 || !token.is_spaced)
        };
        &rest[..rest.iter().enumerate().take(32).take_while(goes_on).count()]
    }

    /// The word that starts here. It is empty inside one.
    pub fn word(&self) -> String {
        let before = self.tokens.get(self.at.wrapping_sub(1));
        let is_inside = self.is_tight() && before.is_some_and(|token| token.kind == Kind::Letter);
        self.letters().iter().filter(|_| !is_inside).map(|token| &*token.text).collect()
    }

    pub fn eat_word(&mut self, words: Words) -> bool {
        let found = words.has(&self.word());
        self.at += if found { self.letters().len() } else { 0 };
        found
    }

    /// Each word from here on, with its place.
    pub fn words(self) -> impl DoubleEndedIterator<Item = (Self, String)> {
        let places = (self.at..self.tokens.len()).map(move |at| Self { at, ..self });
        places.map(|place| (place, place.word())).filter(|(_, word)| !word.is_empty())
    }

    /// The place of the bracket that closes the one here.
    pub fn closer(&self) -> Option<usize> {
        let (opener, mut depth) = (self.peek(), 0);
        let closer = closer_of(opener)?;
        let place = self.tokens[self.at..].iter().position(|token| {
            depth += i32::from(token.text == opener) - i32::from(token.text == closer);
            depth == 0
        });
        place.map(|place| self.at + place)
    }

    pub fn span(&self) -> Span {
        self.token().or(self.tokens.last()).map_or(Span::at(0), |token| token.span)
    }

    /// From the token at `start` to the last one taken.
    pub fn span_from(&self, start: usize) -> Span {
        let last = self.tokens.get(self.at.wrapping_sub(1)).filter(|_| start < self.at);
        last.map_or(self.span(), |last| self.tokens[start].span.to(last.span))
    }

    pub fn unexpected<T>(&self, expected: &str) -> Result<T> {
        match self.token() {
            Some(token) if token.kind == Kind::Unknown => {
                refuse(token.span, format!("{} has no counterpart here", quote(&token.text)))
            }
            Some(token) => {
                refuse(token.span, format!("expected {expected}, found {}", quote(&token.text)))
            }
            None => refuse(self.span(), format!("expected {expected} after this")),
        }
    }
}

pub fn closer_of(opener: &str) -> Option<&'static str> {
    let pairs =
        [("(", ")"), ("[", "]"), ("{", "}"), ("⦃", "⦄"), ("⟨", "⟩"), ("⟪", "⟫"), ("<", ">")];
    pairs.into_iter().find(|(own, _)| *own == opener).map(|(_, closer)| closer)
}

pub fn is_comparison(sign: &str) -> bool {
    matches!(sign, "<" | ">" | "≤" | "≥" | "≠" | "∈")
}
