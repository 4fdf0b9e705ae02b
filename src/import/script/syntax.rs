//! Reads expressions of the foreign languages. A sum or a product is one node with all its
//! operands, and nesting is limited, so that no input overflows the stack.

use super::{Dialect, Node, NodeKind, Script, Token, TokenKind, Words};
use crate::import::{ImportError, Result, refuse};
use crate::parse::{MAX_DIGITS, MAX_NESTING, Span};

/// Keywords that may follow an operand, and are never read as juxtaposed with it.
const INFIX_WORDS: Words = Words("for if in and or then else do from to list when end");

/// Reads the tokens of one statement.
pub struct Cursor<'a> {
    pub(super) script: Script<'a>,
    tokens: &'a [Token],
    /// The last token taken.
    last: Span,
    pub(super) depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(script: Script<'a>, tokens: &'a [Token]) -> Self {
        let last = tokens.first().map_or(Span::at(0), |token| token.span);
        Self { script, tokens, last, depth: 0 }
    }

    /// All the tokens, as expressions with commas between them.
    pub fn all(mut self) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        while !self.tokens.is_empty() {
            nodes.push(self.expression()?);
            if !self.tokens.is_empty() {
                self.expect(",")?;
            }
        }
        Ok(nodes)
    }

    /// All the tokens, as one expression.
    pub fn one(mut self) -> Result<Node> {
        let node = self.expression()?;
        if self.tokens.is_empty() { Ok(node) } else { self.unexpected("an operator or the end") }
    }

    /// The name or the call that the tokens start with.
    pub fn operand(mut self) -> Result<Node> {
        self.postfix()
    }

    pub(super) fn expression(&mut self) -> Result<Node> {
        let first = self.sum()?;
        self.rest_of_expression(first)
    }

    /// Split off from `expression`, so that nested brackets take little of the stack.
    fn rest_of_expression(&mut self, first: Node) -> Result<Node> {
        let first = self.operators(first, 0)?;
        let start = first.span;
        let kind = if first.is_name() && self.eat("->") {
            self.descend()?;
            let body = self.expression()?;
            self.depth -= 1;
            NodeKind::Function(start, Box::new(body))
        } else if self.eat("..") {
            NodeKind::Range(Box::new([first, self.sum()?]))
        } else if self.eat(":=") {
            NodeKind::Entry(start, Box::new(self.sum()?))
        } else if self.peek() == "=" {
            let mut sides = vec![first];
            while self.eat("=") {
                sides.push(self.sum()?);
            }
            NodeKind::Chain(sides)
        } else {
            return Ok(first);
        };
        Ok(self.node(start, kind))
    }

    pub(super) fn sum(&mut self) -> Result<Node> {
        let start = self.next_span();
        let mut terms = vec![(self.sign().unwrap_or(false), self.product()?)];
        if terms[0].0 && starts_with_division(&terms[0].1) {
            return refuse(start, "a sign before a division with a remainder needs brackets");
        }
        while let Some(negative) = self.sign() {
            terms.push((negative, self.product()?));
        }
        Ok(self.flat(start, terms, NodeKind::Sum))
    }

    fn sign(&mut self) -> Option<bool> {
        if self.eat("-") { Some(true) } else { self.eat("+").then_some(false) }
    }

    fn product(&mut self) -> Result<Node> {
        let start = self.next_span();
        let (outer, mut factors) = (self.depth, vec![(false, self.signed(Self::power)?)]);
        loop {
            if let Some(operator) = self.division() {
                self.descend()?;
                let (left, right) = (self.flat(start, factors, NodeKind::Product), self.power()?);
                factors = vec![(false, self.binary(operator, left, right))];
                continue;
            }
            let divides = self.eat("/") || self.eat("//");
            if !divides && !self.eat("*") && !self.at_implied_product() {
                self.depth = outer;
                return Ok(self.flat(start, factors, NodeKind::Product));
            }
            factors.push((divides, self.signed(Self::power)?));
        }
    }

    fn at_implied_product(&self) -> bool {
        self.script.dialect == Dialect::Polynomial
            && self.script.slice(self.last).starts_with(|first: char| first.is_ascii_digit())
            && self.tokens.first().is_some_and(|next| next.kind == TokenKind::Name)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Node>) -> Result<Node> {
        let start = self.next_span();
        if !self.eat("-") {
            return operand(self);
        }
        let term = operand(self)?;
        Ok(self.node(start, NodeKind::Sum(vec![(true, term)])))
    }

    fn power(&mut self) -> Result<Node> {
        let outer = self.depth;
        let mut base = self.postfix()?;
        let dialect = self.script.dialect;
        if matches!(dialect, Dialect::Julia | Dialect::Macaulay2) && self.at_argument(&base) {
            return self.juxtaposition(base);
        } else if dialect == Dialect::Python && self.peek() == "^" {
            return refuse(self.next_span(), "in Python `^` is no power, which is written `**`");
        }
        while self.eat("^")
            || (dialect == Dialect::Singular || dialect.is_python()) && self.eat("**")
        {
            if self.depth > outer && self.script.dialect != Dialect::Singular {
                return refuse(base.span.to(self.last), "a power of a power needs brackets");
            }
            let (start, exponent) = (base.span, self.signed(Self::postfix)?);
            self.descend()?;
            base = self.node(start, NodeKind::Power(Box::new([base, exponent])));
        }
        self.depth = outer;
        Ok(base)
    }

    fn at_argument(&self, base: &Node) -> bool {
        let Some(next) = self.tokens.first().filter(|_| !INFIX_WORDS.has(self.peek())) else {
            return false;
        };
        match base.kind {
            NodeKind::Token(TokenKind::Number) => next.kind == TokenKind::Name,
            _ => {
                self.script.dialect == Dialect::Macaulay2
                    && (next.kind != TokenKind::Symbol || self.peek() == "{")
            }
        }
    }

    /// `2x^2`, and Macaulay2's calls without brackets.
    fn juxtaposition(&mut self, base: Node) -> Result<Node> {
        self.descend()?;
        let (start, operand) = (base.span, self.power()?);
        self.depth -= 1;
        let kind = match base.kind {
            NodeKind::Token(TokenKind::Number) => {
                NodeKind::Product(vec![(false, base), (false, operand)])
            }
            _ => NodeKind::Call(Box::new(base), vec![operand]),
        };
        Ok(self.node(start, kind))
    }

    pub(super) fn postfix(&mut self) -> Result<Node> {
        let atom = self.atom()?;
        self.suffixes(atom)
    }

    /// Split off from `postfix`, so that nested brackets take little of the stack.
    fn suffixes(&mut self, mut node: Node) -> Result<Node> {
        let outer = self.depth;
        let is_magma = self.script.dialect == Dialect::Magma;
        while self.script.dialect != Dialect::Polynomial {
            let start = node.span;
            let kind = if self.eat("(") {
                NodeKind::Call(Box::new(node), self.items(")")?)
            } else if self.eat("[") {
                NodeKind::Index(Box::new(node), self.items("]")?)
            } else if self.script.dialect == Dialect::Gap
                && self.peek() == "."
                && self.tokens.get(1).is_some_and(|next| self.script.word(*next) == "(")
            {
                self.bump();
                self.descend()?;
                NodeKind::Subscript(Box::new([node, self.atom()?]))
            } else if self.eat(".") {
                NodeKind::Member(Box::new(node), self.operand_token()?.span)
            } else if self.eat("<|") {
                NodeKind::FreeAlgebra(Box::new(node), self.items("|>")?)
            } else if self.script.dialect == Dialect::Macaulay2 && self.eat("_") {
                self.descend()?;
                NodeKind::Subscript(Box::new([node, self.atom()?]))
            } else if is_magma && self.eat("!") {
                NodeKind::Coercion(Box::new([node, self.atom()?]))
            } else if is_magma && self.eat("<") {
                self.constructor(start)?
            } else {
                break;
            };
            self.descend()?;
            node = self.node(start, kind);
        }
        self.depth = outer;
        Ok(node)
    }

    fn constructor(&mut self, name: Span) -> Result<NodeKind> {
        let left = self.until_closer()?;
        let right = if self.eat("|") { self.until_closer()? } else { Vec::new() };
        self.expect(">")?;
        Ok(NodeKind::Constructor { name, left, right })
    }

    pub(super) fn atom(&mut self) -> Result<Node> {
        let start = self.next_span();
        let dialect = self.script.dialect;
        let has_braces = dialect == Dialect::Magma || dialect.ends_statements_with_lines();
        let kind = if matches!(self.peek(), "not" | "!")
            && !matches!(dialect, Dialect::Magma | Dialect::Polynomial)
        {
            return self.negation();
        } else if dialect == Dialect::Julia && self.eat(":") {
            self.operand_token().map(|_| NodeKind::Token(TokenKind::Text))?
        } else if self.eat("(") {
            let mut items = self.items(")")?;
            match items.len() {
                1 if !self.has_trailing_comma(&items[0]) => {
                    NodeKind::Group(Box::new(items.remove(0)))
                }
                _ => NodeKind::Tuple(items),
            }
        } else if self.eat("[") {
            NodeKind::List(self.items("]")?)
        } else if has_braces && self.eat("{") {
            NodeKind::List(self.items("}")?)
        } else {
            NodeKind::Token(self.operand_token()?.kind)
        };
        Ok(self.node(start, kind))
    }

    /// Whether the bracket that was just closed is a tuple `(item,)`.
    fn has_trailing_comma(&self, item: &Node) -> bool {
        let mut after =
            self.script.tokens_in(Span::new(item.span.end, self.last.end.max(item.span.end)));
        self.script.dialect.ends_statements_with_lines()
            && after.any(|token| self.script.word(token) == ",")
    }

    fn operand_token(&mut self) -> Result<Token> {
        if self.script.dialect == Dialect::Magma && self.eat("$") {
            return Ok(Token { kind: TokenKind::Name, span: self.last });
        }
        let Some(&token) = self.tokens.first().filter(|token| token.kind != TokenKind::Symbol)
        else {
            return self.unexpected("an expression");
        };
        if matches!(token.kind, TokenKind::Number | TokenKind::Monomial)
            && token.span.len() > MAX_DIGITS
        {
            let cause = format!("this number has more digits than the limit of {MAX_DIGITS}");
            return Err(ImportError::too_large(token.span, cause));
        }
        self.bump();
        Ok(token)
    }

    fn items(&mut self, closer: &str) -> Result<Vec<Node>> {
        let items = self.until_closer()?;
        self.expect(closer)?;
        Ok(items)
    }

    fn until_closer(&mut self) -> Result<Vec<Node>> {
        self.descend()?;
        let mut items = Vec::new();
        while !matches!(self.peek(), ")" | "]" | "}" | ">" | "|" | "|>" | "") {
            let hole = Node { span: self.next_span(), kind: NodeKind::Hole };
            let item = if self.peek() == "," { hole } else { self.expression()? };
            items.push(if self.peek() == "for" { self.comprehension(item)? } else { item });
            if !self.eat(",") {
                break;
            }
        }
        self.depth -= 1;
        Ok(items)
    }

    pub(super) fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let cause = format!("brackets or powers are nested deeper than the limit of {MAX_NESTING}");
        Err(ImportError::too_large(self.last, cause))
    }

    /// A sum or a product, unless it is just its one part.
    fn flat(
        &self,
        start: Span,
        mut parts: Vec<(bool, Node)>,
        kind: fn(Vec<(bool, Node)>) -> NodeKind,
    ) -> Node {
        match parts[..] {
            [(false, _)] => parts.remove(0).1,
            _ => self.node(start, kind(parts)),
        }
    }

    pub(super) fn node(&self, start: Span, kind: NodeKind) -> Node {
        Node { span: start.to(self.last), kind }
    }

    pub(super) fn peek(&self) -> &'a str {
        self.tokens.first().map_or("", |token| self.script.slice(token.span))
    }

    pub(super) fn next_span(&self) -> Span {
        self.tokens.first().map_or(self.last, |token| token.span)
    }

    pub(super) fn bump(&mut self) {
        self.last = self.next_span();
        self.tokens = &self.tokens[1..];
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let found = self.peek() == symbol;
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { self.unexpected(&format!("`{symbol}`")) }
    }

    pub(super) fn unexpected<T>(&self, expected: &str) -> Result<T> {
        let found =
            self.tokens.first().map_or("the end".to_owned(), |token| self.script.quote(token.span));
        refuse(self.next_span(), format!("expected {expected}, found {found}"))
    }
}

fn starts_with_division(node: &Node) -> bool {
    match &node.kind {
        NodeKind::Product(factors) => starts_with_division(&factors[0].1),
        kind => matches!(kind, NodeKind::Binary(..)),
    }
}
