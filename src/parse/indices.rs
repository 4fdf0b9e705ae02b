//! Subscripts, runs with dots, and the clauses `for` and `if` with their conditions.
//!
//! No word is reserved, so `for` and `if` start a clause only where they cannot be factors.

use super::parser::Parser;
use super::{
    Clause, Comparison, Condition, Expr, ExprKind, Indexed, Range, Repeated, Span, SyntaxError,
    Token, TokenKind,
};

/// Every way to read `for` or `if` as a product of generators uses one of these names.
pub(super) const PIECES_OF_CLAUSES: [&str; 7] = ["for", "fo", "or", "o", "if", "i", "f"];

impl Parser<'_> {
    /// A name, with its subscripts if `_{` follows. The next token is the name.
    pub(super) fn indexed_name(&mut self) -> Expr {
        let stem = self.bump();
        let touches = self.start() == stem.end && self.text[stem.range()].ends_with('_');
        if !(touches && self.at(TokenKind::OpenBrace)) {
            return Expr { span: stem, kind: ExprKind::Name };
        }
        self.enter();
        let mut subscripts = vec![self.expression()];
        while self.eat(TokenKind::Comma).is_some() {
            subscripts.push(self.expression());
        }
        self.leave(TokenKind::CloseBrace, "`,` or `}`");
        let indexed = Indexed { stem, subscripts: subscripts.into() };
        self.node(stem.start, ExprKind::Indexed(Box::new(indexed)))
    }

    /// Takes the `, ...,` of a run, if that is next.
    pub(super) fn dots(&mut self) -> bool {
        let is_run = self.at(TokenKind::Comma)
            && self.ahead().nth(1).is_some_and(|next| next.kind == TokenKind::Dots);
        if is_run {
            self.bump();
            self.bump();
            self.eat(TokenKind::Comma);
        }
        is_run
    }

    /// What follows an item of a list of expressions: the rest of a run, and clauses.
    pub(super) fn rest_of_item(&mut self, mut item: Expr) -> Expr {
        let start = item.span.start;
        if self.dots() {
            let last = self.expression();
            item = self.node(start, ExprKind::Run(Box::new([item, last])));
        }
        self.with_clauses(item)
    }

    pub(super) fn with_clauses(&mut self, item: Expr) -> Expr {
        let (start, clauses) = (item.span.start, self.clauses());
        if clauses.is_empty() {
            return item;
        }
        self.node(start, ExprKind::For(Box::new(Repeated { item, clauses })))
    }

    pub(super) fn clauses(&mut self) -> Vec<Clause> {
        let mut clauses = Vec::new();
        if !self.at_clause() {
            return clauses;
        }
        let outer = (self.in_clause.replace(self.open.len()), self.stop_word.take());
        loop {
            if self.at_word("for") || self.at_further_index() {
                self.take_as(if self.at_word("for") {
                    TokenKind::Keyword
                } else {
                    TokenKind::Comma
                });
                clauses.push(self.for_clause());
            } else if self.at_word("if") {
                self.take_as(TokenKind::Keyword);
                clauses.push(Clause::If(self.condition()));
            } else {
                break;
            }
        }
        (self.in_clause, self.stop_word) = outer;
        clauses
    }

    /// Whether the next name ends an expression, as the start of a clause or a word of one.
    pub(super) fn at_clause_word(&self) -> bool {
        // Most factors are told apart by their first letter.
        let first = self.current().map(|token| self.text.as_bytes()[token.span.start as usize]);
        if !matches!(first, Some(b'f' | b'i' | b'a' | b'o')) {
            return false;
        }
        let is_inside = self.in_clause == Some(self.open.len());
        (is_inside && ["for", "if", "and", "or"].iter().any(|word| self.at_word(word)))
            || self.at_clause()
    }

    fn at_clause(&self) -> bool {
        let (is_for, is_if) = (self.at_word("for"), self.at_word("if"));
        if !is_for && !is_if {
            return false;
        }
        let second = self.ahead_on_line().nth(1).map(|token| token.kind);
        let has = |name: &str| self.is_shadowed(name);
        if is_if {
            let may_be_word = has("if") || (has("i") && has("f"));
            return !may_be_word
                && second.is_some_and(|kind| kind.starts_operand() || kind == TokenKind::Minus);
        }
        let may_be_word = PIECES_OF_CLAUSES[..4].iter().any(|name| has(name));
        match second {
            Some(TokenKind::Name) => !may_be_word || self.at_index_in_range(),
            // `for 1 <= i < j` gets the error of a clause.
            second => !may_be_word && second == Some(TokenKind::Number),
        }
    }

    /// Whether `, j in 1..n` follows a clause.
    fn at_further_index(&self) -> bool {
        self.at(TokenKind::Comma) && self.at_index_in_range()
    }

    /// Whether `i in …..` follows the next token.
    fn at_index_in_range(&self) -> bool {
        /// The first bound is looked for among so many tokens, which keeps parsing linear.
        const LONGEST_BOUND: usize = 64;
        let mut ahead = self.ahead_on_line().skip(1);
        ahead.next().is_some_and(|name| name.kind == TokenKind::Name)
            && ahead.next().is_some_and(|word| self.is_in(word))
            && ahead.take(LONGEST_BOUND).any(|token| token.kind == TokenKind::DotDot)
    }

    fn is_in(&self, token: Token) -> bool {
        token.kind == TokenKind::ElementOf || self.is_word(token, "in")
    }

    /// What follows `for`.
    fn for_clause(&mut self) -> Clause {
        let mut indices = Vec::new();
        loop {
            indices.extend(
                self.expect(TokenKind::Name, "the name of an index, as in `for i in 1..n`"),
            );
            if self.eat(TokenKind::Comma).is_none() {
                break;
            }
        }
        match self.peek() {
            Some(word) if word.kind == TokenKind::ElementOf => _ = self.bump(),
            Some(word) if self.is_in(word) => _ = self.take_as(TokenKind::Keyword),
            Some(sign) if sign.kind == TokenKind::Equals => {
                let error = SyntaxError::syntax(sign.span, "a range is written `for i in 1..n`");
                self.fail(error.with_fix("Write `in`", [super::Edit::replace(sign.span, " in ")]));
            }
            _ => self.fail_expecting("`in`, as in `for i in 1..n`"),
        }
        let first = self.expression();
        let range = match first.kind {
            ExprKind::Set(members) => Range::Listed(members),
            _ => {
                if self.eat(TokenKind::Dots).is_none() {
                    self.expect(TokenKind::DotDot, "`..`, as in `for i in 1..n`");
                }
                Range::Between(Box::new([first, self.expression()]))
            }
        };
        Clause::For { indices, range }
    }

    fn condition(&mut self) -> Condition {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.simple_condition()];
            while self.eat_keyword("and") {
                parts.push(self.simple_condition());
            }
            alternatives.push(Condition::All(parts));
            if !self.eat_keyword("or") {
                return Condition::Any(alternatives);
            }
        }
    }

    fn simple_condition(&mut self) -> Condition {
        let mut negated = false;
        while self.eat_keyword("not") {
            negated = !negated;
        }
        let condition = if self.at_bracketed_condition() {
            self.enter();
            let outer = self.in_clause.replace(self.open.len());
            let inner = self.condition();
            self.in_clause = outer;
            self.leave(TokenKind::CloseParen, "`)`");
            inner
        } else {
            self.chain_of_comparisons()
        };
        if negated { Condition::Not(Box::new(condition)) } else { condition }
    }

    /// `i < j`, or `1 <= i < j`.
    fn chain_of_comparisons(&mut self) -> Condition {
        if let Some(bar) = self.peek().filter(|next| next.kind == TokenKind::Bar) {
            self.fail(SyntaxError::syntax(bar.span, "an absolute value is written `abs(i - j)`"));
        }
        let (first, mut rest) = (self.expression(), Vec::new());
        let in_angles = self.open.last().is_some_and(|open| open.kind == TokenKind::OpenAngle);
        while rest.is_empty() || !(in_angles && self.at(TokenKind::CloseAngle)) {
            let Some(comparison) = self.comparison() else { break };
            rest.push((comparison, self.expression()));
        }
        if rest.is_empty() {
            self.fail_expecting("a comparison: `=`, `!=`, `<`, `<=`, `>` or `>=`");
        }
        Condition::Chain(first, rest)
    }

    /// Takes the sign of a comparison.
    pub(super) fn comparison(&mut self) -> Option<Comparison> {
        let token = self.peek()?;
        let comparison = self.comparison_of(token)?;
        let is_angle = token.kind.opens() || token.kind.closes();
        self.take_as(if is_angle { TokenKind::Inequality } else { token.kind });
        Some(comparison)
    }

    pub(super) fn comparison_of(&self, token: Token) -> Option<Comparison> {
        Some(match (token.kind, &self.text[token.span.range()]) {
            (TokenKind::Equals, _) => Comparison::Equal,
            (TokenKind::NotEquals, _) => Comparison::NotEqual,
            (_, "<") => Comparison::Less,
            (_, ">") => Comparison::Greater,
            (TokenKind::Inequality, "<=" | "≤" | "⩽") => Comparison::AtMost,
            (TokenKind::Inequality, _) => Comparison::AtLeast,
            _ => return None,
        })
    }

    /// Whether the bracket that is next holds a condition, and not a number.
    fn at_bracketed_condition(&self) -> bool {
        if !self.at(TokenKind::OpenParen) {
            return false;
        }
        let mut depth = 0;
        for token in self.ahead() {
            if self.comparison_of(token).is_some() {
                return true;
            }
            depth += i32::from(token.kind.opens()) - i32::from(token.kind.closes());
            if depth == 0 || self.is_word(token, "for") {
                break;
            }
        }
        false
    }

    fn eat_keyword(&mut self, word: &str) -> bool {
        self.at_word(word).then(|| self.take_as(TokenKind::Keyword)).is_some()
    }

    /// The `(m, n)` after the name of a family.
    pub(super) fn parameters(&mut self) -> Vec<Span> {
        let mut parameters = Vec::new();
        if self.at(TokenKind::OpenParen) {
            self.enter();
            loop {
                parameters.extend(self.expect(TokenKind::Name, "the name of a parameter"));
                if self.eat(TokenKind::Comma).is_none() {
                    break;
                }
            }
            self.leave(TokenKind::CloseParen, "`,` or `)`");
        }
        parameters
    }
}
