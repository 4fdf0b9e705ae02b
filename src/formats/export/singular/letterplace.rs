//! Free algebras, which Letterplace cuts off at a length.

use super::{PROCEDURES, Singular, block, blocks, listed};
use crate::algebra::element::{Element, Polynomial};
use crate::algebra::structure::Side;
use crate::algebra::word::OrderingKind;
use crate::analysis::Evaluated;
use crate::formats::export::expression::Expression;
use crate::formats::export::questions::Query;
use crate::formats::export::refuse;
use crate::formats::export::subject::Content;

const USUAL_BOUND: usize = 10;

/// A basis is complete if the bound leaves room for all its overlaps.
const TRUNCATION: &str = r#"proc upTo(ideal basis, int limit) {
    for (int place = 1; place <= ncols(basis); place++) {
        if (deg(basis[place]) > limit) { basis[place] = 0; }
    }
    return(simplify(basis, 2));
}
proc ifComplete(ideal basis, int bound, string answer) {
    if (size(upTo(basis, (bound + 1) div 2)) < size(basis)) { return("unknown"); }
    return(answer);
}"#;

/// Over the integers, leading words that do not overlap form critical pairs too, and no degree
/// bound covers them all.
const OVER_INTEGERS: &str = r#"proc ifSettled(ideal basis, int bound, string answer) {
    if (answer == "true" || homog(basis)) { return(answer); }
    for (int place = 1; place <= ncols(basis); place++) {
        if (leadcoef(basis[place])^2 > 1) { return("unknown"); }
    }
    return(ifComplete(basis, bound, answer));
}"#;

impl Singular<'_> {
    pub(super) fn letterplace(&mut self, degree: Option<u32>) -> Evaluated<()> {
        let subject = self.subject;
        let relators = subject.relators(self.script)?;
        let bound = self.bound(&relators, degree)?;
        let ordering = self.word_ordering();
        if ordering.is_none() {
            subject
                .note_lost_ordering("Letterplace has none like it, so this is `Dp`", self.script);
        }
        let letters: Vec<_> =
            self.notation.printer().letter_list(subject.ordering()).into_iter().rev().collect();
        let name = self.names.structure.clone();
        self.script.line("LIB \"freegb.lib\";");
        self.base_ring(&letters, ordering.as_deref().unwrap_or("Dp"))?;
        self.script.line(format!(
            "// Letterplace has no words of more than {bound} letters; `--degree` sets that."
        ));
        self.script.line(format!("def {name} = freeAlgebra(base, {bound});\nsetring {name};"));
        self.ideal("relations", &relators);
        self.parts(false)?;
        if !subject.questions.is_empty() {
            self.script.line(format!("{PROCEDURES}\n{TRUNCATION}"));
            if !subject.field.is_field() {
                self.script.line(OVER_INTEGERS);
            }
        }
        for question in &subject.questions {
            if let Some(answer) = self.free_answer(&question.query, bound, ordering.is_some()) {
                self.print(question, &answer);
            }
        }
        Ok(())
    }

    /// The stated bound, the degree that claims ask for, or room for the first overlaps.
    fn bound(&self, relators: &[Polynomial], stated: Option<u32>) -> Evaluated<usize> {
        let mut polynomials: Vec<_> = relators.iter().collect();
        for part in &self.subject.parts {
            let Content::Module(_, elements) = &part.content else { continue };
            polynomials.extend(elements.iter().filter_map(|element| match element {
                Element::Ring(polynomial) => Some(polynomial),
                _ => None,
            }));
        }
        let mut asked = None;
        for question in &self.subject.questions {
            match &question.query {
                Query::Basis { degree, .. } => asked = asked.max(*degree),
                Query::Equal(Expression::Polynomial(f), Expression::Polynomial(g)) => {
                    polynomials.extend([f, g]);
                }
                Query::Member(Expression::Polynomial(f), _)
                | Query::NormalForm(Expression::Polynomial(f)) => polynomials.push(f),
                _ => {}
            }
        }
        let words = polynomials.into_iter().flat_map(Polynomial::terms);
        let longest = words.map(|(word, _)| word.length()).fold(2, usize::max);
        match (stated, asked) {
            (Some(stated), _) if (stated as usize) < longest => {
                refuse(format!("Letterplace needs a `--degree` of at least {longest} here"))
            }
            (Some(degree), _) | (_, Some(degree)) => Ok(longest.max(degree as usize)),
            _ => Ok(USUAL_BOUND.max(longest.saturating_mul(2))),
        }
    }

    /// The word ordering in Singular's syntax, on the letters listed largest first.
    fn word_ordering(&self) -> Option<String> {
        let ordering = self.subject.ordering();
        let count = ordering.letters().len();
        let weights = |name| ordering.weights().map(|weights| block(name, weights.iter().rev()));
        let mut all = Vec::from_iter(weights("a"));
        match ordering.kind() {
            _ if !self.subject.orders_words() => return None,
            OrderingKind::Lex => return weights("Wp"),
            OrderingKind::Shortlex => all.push("Dp".to_owned()),
            OrderingKind::ShortlexRight => all.push("dp".to_owned()),
            OrderingKind::Tlex => all.push("lp".to_owned()),
            OrderingKind::Glex => {
                let unit = |one| block("a", (0..count).map(|place| u8::from(place == one)));
                all.push(block("a", vec![1; count]));
                all.extend((0..count - 1).map(unit).chain(["Dp".to_owned()]));
            }
            OrderingKind::Wreath | OrderingKind::WreathRight => return None,
        }
        Some(blocks(all))
    }

    fn free_answer(&mut self, query: &Query, bound: usize, has_ordering: bool) -> Option<String> {
        let part = match query {
            Query::Index(part) | Query::Member(_, part) => Some(*part),
            _ => None,
        };
        // Singular's strong bases are not unique, and its dimensions need a field.
        let is_field = self.subject.field.is_field();
        if !is_field && !matches!(query, Query::Member(..) | Query::Equal(..)) {
            return None;
        }
        let generators = match part {
            Some(part) if self.side(part) != Some(Side::Both) => return None,
            Some(part) => format!("relations + {}", self.names.parts[part]),
            None => "relations".to_owned(),
        };
        let element = |element| self.notation.expression(element);
        let is_weighted = self.subject.ordering().weights().is_some();
        let (answer, needs_all) = match query {
            Query::Size | Query::Index(_) => ("dimensionBy(@)".to_owned(), true),
            Query::Member(f, _) => (format!("truthOf(reduce(poly({}), @) == 0)", element(f)), true),
            Query::Equal(f, g) => {
                (format!("truthOf(reduce(poly({} - ({})), @) == 0)", element(f), element(g)), true)
            }
            _ if !has_ordering => return None,
            Query::NormalForm(f) => (format!("string(reduce(poly({}), @))", element(f)), true),
            Query::Basis { part: None, degree: None, is_counted } => {
                (listed("@", *is_counted), true)
            }
            Query::Basis { part: None, degree: Some(degree), is_counted }
                if !is_weighted && *degree as usize <= bound =>
            {
                (listed(&format!("upTo(@, {degree})"), *is_counted), false)
            }
            _ => return None,
        };
        let guard = if is_field { "ifComplete" } else { "ifSettled" };
        let answer = if needs_all { format!("{guard}(@, {bound}, {answer})") } else { answer };
        Some(answer.replace('@', &self.basis(part, &format!("twostd({generators})"))))
    }
}
