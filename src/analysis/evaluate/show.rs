//! The value of a term, as text that a claim can repeat.

use std::time::Duration;

use super::{Evaluated, Evaluator, Failure, Module, Quantity, Reading, Set, Subgroups, Value};
use crate::algebra::element::{Element, Monomial, Polynomial};
use crate::algebra::work::budget::{Outcome, Stop};
use crate::algebra::work::tuning::showing::{GLANCE, PATIENCE};
use crate::analysis::Builtin;
use crate::analysis::model::{Id, Term, Type};
use crate::analysis::print::{self, Printer, Source};

/// Printing cannot be interrupted, so the numbers of one value have about 10,000,000 digits at most.
const MAX_PRINTED_BITS: u64 = 33_000_000;

pub struct Shown {
    pub source: Source,
    /// The value is a correct element, but is not known to be in normal form.
    pub is_only_reduced: bool,
}

impl Evaluator<'_> {
    /// As [`Self::show_within`], but fails if the budget runs out before the normal form is found.
    pub fn show(&self, term: &Term) -> Evaluated<Source> {
        let shown = self.show_within(term, Duration::MAX)?;
        if shown.is_only_reduced {
            self.budget.check()?;
        }
        Ok(shown.source)
    }

    /// An element is given in its normal form if that is found soon, and else reduced by the rules
    /// known so far. `time` is what the whole statement may take.
    pub fn show_within(&self, term: &Term, time: Duration) -> Evaluated<Shown> {
        // Most of the time is kept for reducing, in case no normal form is found.
        let patience = time / 4;
        let shown = || {
            let (value, is_only_reduced) =
                match (self.value(term, Reading::InStructure)?, term.of_type.home()) {
                    (Value::Element(element), Some(home)) if !term.is_literal() => {
                        let (element, is_normal) = self.simplified(element, home, patience)?;
                        (Value::Element(element), !is_normal)
                    }
                    (value, _) => (value, false),
                };
            Ok(Shown { source: self.show_value(value, term)?, is_only_reduced })
        };
        shown().map_err(|failure: Failure| failure.at(term.span, term.of_type.home()))
    }

    /// An equal element, and whether it is proved to be the normal form.
    fn simplified(
        &self,
        element: Element,
        home: Id,
        patience: Duration,
    ) -> Evaluated<(Element, bool)> {
        let instance = self.instance(home)?;
        let structure = self.analysis.statements[home].fingerprint;
        let is_slow = self.cache.slow_normal_forms.lock().contains(&structure);
        let normal_form = |element: &Element, longest: Duration| {
            instance.normal_form(element, &self.budget.slice(patience.min(longest)))
        };
        match normal_form(&element, if is_slow { GLANCE } else { PATIENCE }) {
            Ok(normal) => return Ok((normal, true)),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled.into()),
            Err(Stop::Time) if self.budget.check().is_ok() => {
                self.cache.slow_normal_forms.lock().insert(structure);
            }
            Err(_) => {}
        }
        let reduced = match instance.reduce(&element, self.budget) {
            Ok(reduced) => reduced,
            Err(Stop::Time | Stop::Memory | Stop::Undecided(_)) => element,
            Err(stop) if stop == Monomial::too_long() => element,
            Err(stop) => return Err(stop.into()),
        };
        // If it was the reduction that took long, what is left to do is quick.
        Ok(normal_form(&reduced, GLANCE).map_or((reduced, false), |normal| (normal, true)))
    }

    fn show_value(&self, value: Value, term: &Term) -> Evaluated<Source> {
        let home = term.of_type.home();
        if let Value::List(numbers) = &value {
            printable(numbers.iter().map(Quantity::bits))?;
        }
        Ok(match value {
            Value::Nothing => Source::Plain("none".into()),
            Value::Identified(name, _) => Source::Plain(name),
            Value::Map(map) if let Type::Images(from, to) = term.of_type => {
                Source::Set(self.show_images(&map.images, from, to)?)
            }
            _ if matches!(term.of_type, Type::Unnamed(_)) => {
                Source::Plain(self.analysis.source(term.span))
            }
            Value::Truth(truth) => Source::Plain(truth.to_string()),
            Value::Number(number) => Source::Plain(number.to_string()),
            Value::List(numbers) => {
                Source::Call("", numbers.iter().map(ToString::to_string).collect())
            }
            Value::Series(series) => Source::Plain(print::series(&series)),
            Value::Structure(_) | Value::OneSidedQuotient(_) | Value::Map(_) => {
                Source::Plain(self.analysis.source(term.span))
            }
            Value::Element(element) => {
                Source::Plain(self.show_elements(&[element], home)?.concat())
            }
            Value::Set(set) => Source::Set(self.show_set(&set, home)?),
            Value::Submodule(module) => self.show_module(&module, home)?,
            Value::Subgroup(group) => self.show_subgroup(group.generators(self.budget)?, home)?,
            Value::Subgroups(set) => {
                let line = |words: &[Monomial]| Ok(self.show_subgroup(words, home)?.to_string());
                let lines: Evaluated<_> = match set {
                    Subgroups::LowIndex(_, found) => (0..found.count())
                        .map(|place| line(&found.get(place, self.budget)?.1))
                        .collect(),
                    Subgroups::Written(all) => self
                        .distinct_subgroups(&all)?
                        .iter()
                        .map(|own| line(own.generators(self.budget)?))
                        .collect(),
                };
                Source::Set(lines?)
            }
        })
    }

    pub fn show_subgroup(&self, generators: &[Monomial], home: Option<Id>) -> Evaluated<Source> {
        let words = |printer: Printer| generators.iter().map(|word| printer.word(word)).collect();
        Ok(Source::Call(Builtin::Subgroup.name(), self.printed(home, words)?))
    }

    /// `a -> x` for each generator of the source.
    pub fn show_images(&self, images: &[Polynomial], from: Id, to: Id) -> Evaluated<Vec<String>> {
        let generators = &self.analysis.scope(from).generators;
        self.printed(Some(to), |printer| {
            let item = |(place, image)| {
                format!("{} -> {}", generators.name(place), printer.polynomial(image))
            };
            images.iter().enumerate().map(item).collect()
        })
    }

    /// Prints with the names and the field of a structure.
    pub fn printed<T>(&self, home: Option<Id>, print: impl FnOnce(Printer) -> T) -> Evaluated<T> {
        Ok(match home {
            Some(home) => {
                print(Printer::new(self.analysis.scope(home), self.instance(home)?.field()))
            }
            None => print(Printer::NAMELESS),
        })
    }

    pub fn show_elements(&self, elements: &[Element], home: Option<Id>) -> Evaluated<Vec<String>> {
        printable(elements.iter().map(Element::bits))?;
        self.printed(home, |printer| {
            elements.iter().map(|element| printer.element(element)).collect()
        })
    }

    pub fn show_set(&self, set: &Set, home: Option<Id>) -> Evaluated<Vec<String>> {
        match (set, set.count()) {
            (Set::Written(elements), _) => {
                self.show_elements(&self.distinct(elements, home)?, home)
            }
            (_, count) => {
                self.show_first(set, count.map_or(Ok(0), |count| self.listable(count))?, home)
            }
        }
    }

    pub fn show_first(&self, set: &Set, count: usize, home: Option<Id>) -> Evaluated<Vec<String>> {
        match set {
            Set::Rules(rules) => {
                let rules = rules.take(count, self.budget)?;
                printable(rules.iter().map(|rule| rule.tail.bits()))?;
                self.printed(home, |printer| rules.iter().map(|rule| printer.rule(rule)).collect())
            }
            Set::Words(_, words) => {
                let words = words.take(count, self.budget)?;
                self.printed(home, |printer| words.iter().map(|word| printer.word(word)).collect())
            }
            Set::Classes(classes, _) => {
                let words = classes.words(self.budget)?;
                self.printed(home, |printer| {
                    words.iter().take(count).map(|word| printer.word(word)).collect()
                })
            }
            Set::Basis(elements) | Set::Terms(_, elements) | Set::Span(_, elements) => {
                self.show_elements(&elements.take(count, self.budget)?, home)
            }
            Set::Written(elements) => {
                self.show_elements(&elements[..count.min(elements.len())], home)
            }
        }
    }

    /// An ideal or a module, by generators.
    pub fn show_module(&self, module: &Module, home: Option<Id>) -> Evaluated<Source> {
        Ok(Source::Call(
            module.constructor().name(),
            self.show_elements(&module.generators(self.budget)?, home)?,
        ))
    }
}

fn printable(bits: impl Iterator<Item = u64>) -> Outcome<()> {
    if bits.sum::<u64>() > MAX_PRINTED_BITS {
        return Err(Stop::too_large("its numbers have more than 10,000,000 digits"));
    }
    Ok(())
}
