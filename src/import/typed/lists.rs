//! Lists of generators and of relations, with the conditions that follow their items.

use super::dots::{Linear, Run, spread, subscripts};
use super::lexer::Kind;
use super::terms::{DELTA, Reader, written};
use crate::import::script::Words;
use crate::import::{Result, refuse};
use crate::parse::Span;

#[derive(Clone)]
pub struct Item {
    pub text: String,
    pub span: Span,
    /// If the item stands for what `…` leaves out, the first and last value of its index.
    pub run: Option<[Linear; 2]>,
    pub conditions: Vec<Condition>,
}

/// A comparison of two integers, with `<`, `<=`, `=` or `!=`.
#[derive(Clone, PartialEq, Eq)]
pub struct Condition {
    pub left: String,
    pub sign: &'static str,
    pub right: String,
}

impl Reader<'_> {
    /// Reads generators as far as they go, and enters them in the alphabet.
    pub fn generators(&mut self) -> Result<Vec<Item>> {
        let items = self.list(Self::generator, false)?;
        for item in &items {
            let name = item.text.trim_end_matches("^-1");
            let stem = subscripts(name).first().map(|(stem, ..)| (*stem).to_owned());
            self.alphabet.stems.extend(stem.clone());
            if subscripts(name).iter().all(|(.., index)| index.letters.is_empty()) {
                self.alphabet.names.insert(name.to_owned());
            } else {
                self.alphabet.ranged.extend(stem);
            }
        }
        Ok(items)
    }

    /// Reads relations up to the end.
    pub fn relations(&mut self) -> Result<Vec<Item>> {
        if self.cursor.ahead(1).is_over() && matches!(self.cursor.peek(), "" | "-" | "∅") {
            return Ok(Vec::new());
        }
        let items = self.list(Self::relation, true)?;
        if self.cursor.is_over() {
            Ok(items)
        } else {
            self.cursor.unexpected("`,` or the end of the relations")
        }
    }

    fn list(
        &mut self,
        item: fn(&mut Self) -> Result<Vec<Item>>,
        are_relations: bool,
    ) -> Result<Vec<Item>> {
        let (start, mut items, mut last) = (self.cursor.at, Vec::<Item>::new(), 0);
        loop {
            if !items.is_empty() && self.at_condition() {
                let conditions = self.conditions()?;
                items[last..]
                    .iter_mut()
                    .for_each(|item| item.conditions.extend(conditions.iter().cloned()));
            } else if self.cursor.peek() == "…" {
                items.push(self.item(self.cursor.at, "…".to_owned()));
                self.cursor.bump();
                if self.cursor.is(Kind::Letter) {
                    continue;
                }
            } else {
                last = items.len();
                items.extend(item(self)?);
            }
            let mut is_parted =
                self.cursor.is_apart() && are_relations || self.cursor.peek() == "…";
            while self.cursor.eat(",")
                || are_relations && self.cursor.eat(";")
                || self.is_prose(self.cursor) && self.cursor.eat_word(Words("and"))
            {
                is_parted = true;
            }
            // In prose, "with" and "such that" may end the generators.
            let is_bound =
                !are_relations && self.is_prose(self.cursor) && self.cursor.word() != "for";
            if self.cursor.is_over() || is_bound || !is_parted && !self.at_condition() {
                return self.without_dots(items, start);
            }
        }
    }

    fn item(&self, start: usize, text: String) -> Item {
        Item { text, span: self.cursor.span_from(start), run: None, conditions: Vec::new() }
    }

    fn without_dots(&mut self, items: Vec<Item>, start: usize) -> Result<Vec<Item>> {
        if items.iter().all(|item| item.text != "…") {
            return Ok(items);
        }
        let (span, mut result) = (self.cursor.span_from(start), Vec::new());
        let mut rest = &items[..];
        for Run { block, range } in
            spread(items.iter().map(|item| item.text.clone()).collect(), self.spare[0], span)?
        {
            match rest.iter().position(|item| item.text == block[0]).filter(|_| range.is_none()) {
                Some(place) => {
                    result.push(rest[place].clone());
                    rest = &rest[place + 1..];
                }
                None => result.extend(block.into_iter().map(|text| Item {
                    text,
                    span,
                    run: range.clone(),
                    conditions: Vec::new(),
                })),
            }
        }
        let extras = |items: &[Item]| {
            items
                .iter()
                .map(|item| {
                    item.conditions.len() + usize::from(item.run.is_some() && item.span != span)
                })
                .sum::<usize>()
        };
        if extras(&result) < extras(&items) {
            return refuse(span, "dots between items that have conditions are not read");
        }
        Ok(result)
    }

    /// `a`, `x1`, `σ_{n-1}`, `K^{-1}` or `K^{±1}`
    fn generator(&mut self) -> Result<Vec<Item>> {
        let (start, letters) = (self.cursor.at, self.cursor.letters());
        if letters.is_empty() {
            return self.cursor.unexpected("a generator");
        }
        // `σ1, …, σn−1`
        let is_last =
            self.cursor.tokens[..start].iter().rev().take(8).any(|token| token.text == "…")
                && letters.len() == 2
                && self.alphabet.stems.contains(&letters[0].text);
        let mut name: String =
            (0..letters.len() - usize::from(is_last)).map(|_| self.cursor.bump()).collect();
        let (stem, mut signs) = (name.clone(), self.inverse_signs()?);
        if self.cursor.eat("_") {
            name += &self.subscript()?;
        } else if is_last || self.cursor.is(Kind::Number) && !self.cursor.is_apart() {
            name += &self.lost_subscript()?;
        }
        self.alphabet.stems.extend((stem != name).then_some(stem));
        if signs == [""] {
            signs = self.inverse_signs()?;
        }
        Ok(signs.iter().map(|sign| self.item(start, format!("{name}{sign}"))).collect())
    }

    fn inverse_signs(&mut self) -> Result<&'static [&'static str]> {
        if !self.cursor.eat("^") {
            return Ok(&[""]);
        }
        let is_braced = self.cursor.eat("{");
        let has_both = self.cursor.eat("±");
        if has_both {
            self.cursor.eat("1");
        } else {
            ["-", "1"].into_iter().try_for_each(|sign| self.cursor.expect(sign))?;
        }
        if is_braced {
            self.cursor.expect("}")?;
        }
        Ok(if has_both { &["", "^-1"] } else { &["^-1"] })
    }

    fn relation(&mut self) -> Result<Vec<Item>> {
        let (start, before) = (self.cursor.at, self.found.generators);
        let mut sides = vec![written(&self.side()?)];
        let sign = if self.cursor.peek() == "→" { "→" } else { "=" };
        while (sign == "=" || sides.len() == 1) && self.cursor.eat(sign) {
            let is_gap = self.cursor.peek() == "…" && sign == "=";
            sides.push(if is_gap { self.cursor.bump().to_owned() } else { written(&self.side()?) });
        }
        let span = self.cursor.span_from(start);
        if self.found.generators == before && sides.concat().contains(char::is_alphabetic) {
            return refuse(
                span,
                "a relation without generators can be read as one of the algebra or of its field: declare the field in a `.pres` file",
            );
        } else if sides.len() == 1 && matches!(self.kind.keyword(), "monoid" | "semigroup") {
            if self.kind.keyword() == "semigroup" {
                return refuse(span, "a relation of a semigroup has two sides");
            }
            self.note("A word that stands alone is read as equal to 1.");
            sides.push("1".to_owned());
        }
        let mut items = Vec::new();
        let (runs, plain): (Vec<_>, Vec<_>) = spread(sides.clone(), self.spare[0], span)?
            .into_iter()
            .partition(|run| run.range.is_some());
        let plain: Vec<_> = plain.into_iter().flat_map(|run| run.block).collect();
        for Run { block, range } in runs {
            let text = format!("{} = {}", block.join(" = "), plain.last().unwrap_or(&sides[0]));
            items.push(Item { run: range, ..self.item(start, text) });
        }
        if items.is_empty() || plain.len() > 1 {
            items.push(self.item(start, plain.join(if sign == "=" { " = " } else { " -> " })));
        }
        let Some(delta) = self.found.delta.take() else { return Ok(items) };
        let [(.., left), (.., right)] = &subscripts(&delta)[..] else {
            return refuse(span, "Kronecker's delta has two indices");
        };
        self.note("`δ` is read as Kronecker's delta.");
        let case = |(value, sign): (&str, &'static str)| {
            let condition = Condition { left: left.to_string(), sign, right: right.to_string() };
            let with_value = move |item: &Item| Item {
                text: item.text.replace(DELTA, value),
                conditions: vec![condition.clone()],
                ..item.clone()
            };
            items.iter().map(with_value).collect::<Vec<_>>()
        };
        Ok([("1", "="), ("0", "!=")].into_iter().flat_map(case).collect())
    }
}
