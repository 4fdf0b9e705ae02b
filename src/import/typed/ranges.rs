//! Which letters are indices and which are parameters, and the `for` clauses of each item.

use std::collections::BTreeMap;

use super::dots::{Linear, subscripts, with_subscripts};
use super::lists::{Condition, Item};
use crate::import::{Result, refuse};

type Ends = [Linear; 2];

pub struct Ranges<'a> {
    /// The letters that stand for integers.
    pub integers: &'a [String],
    /// The letter that serves as the index of what `…` leaves out.
    pub spare: char,
    /// The letters that the structure depends on.
    pub parameters: Vec<String>,
    /// The letters that run over a range somewhere.
    pub indices: Vec<String>,
    /// For a stem and the place of an index, the values that the generators have.
    pub bounds: BTreeMap<(String, usize), Ends>,
    pub modulus: Option<Linear>,
    pub notes: Vec<String>,
}

/// The `for` clauses of an item, and what is left of its conditions.
struct Clauses {
    ranges: Vec<(String, Ends)>,
    filters: Vec<Condition>,
}

impl Ranges<'_> {
    /// The generators as they are printed.
    pub fn generators(&mut self, items: &[Item]) -> Result<Vec<String>> {
        let (mut printed, mut parts) = (Vec::new(), BTreeMap::<_, Vec<Ends>>::new());
        for (place, item) in items.iter().enumerate() {
            // In `a_i, b_i (1 ≤ i ≤ g)` the range is that of both.
            let shared =
                items[place..].iter().map(|item| &item.conditions).find(|all| !all.is_empty());
            let conditions = self.concerning(item, shared.map_or(&[], |all| all));
            let is_bound = |letter: &String| {
                conditions.iter().any(|own| own.left == *letter)
                    && conditions.iter().any(|own| own.right == *letter)
            };
            let indices: Vec<_> =
                self.letters_in(&item.text).into_iter().filter(is_bound).collect();
            let clauses = self.clauses(item, &indices, &conditions)?;
            let own = item.run.clone().map(|ends| (self.spare.to_string(), ends));
            for (stem, place, index) in subscripts(&item.text) {
                let range =
                    clauses.ranges.iter().chain(&own).find(|(letter, _)| *letter == index.letters);
                let ends = range.map_or([index.clone(), index.clone()], |(_, ends)| {
                    ends.clone().map(|end| end.plus(index.number))
                });
                if range.is_none()
                    && item.run.is_none()
                    && self
                        .letters_in(&index.letters)
                        .iter()
                        .any(|letter| !self.parameters.contains(letter))
                {
                    return refuse(item.span, "the range of this generator's index is not given");
                }
                let is_fixed = ends.iter().all(|end| {
                    self.letters_in(&end.letters).iter().all(|letter| !indices.contains(letter))
                });
                parts.entry((stem.to_owned(), place)).or_default().extend(is_fixed.then_some(ends));
            }
            let text = self.with_clauses(item, item.text.clone(), &clauses, &indices);
            let run =
                item.text.strip_suffix(&format!("_{{{}}}", self.spare)).zip(item.run.as_ref());
            printed.push(run.map_or(text, |(stem, [first, last])| {
                format!("{stem}_{{{first}}}, ..., {stem}_{{{last}}}")
            }));
        }
        self.bounds =
            parts.into_iter().filter_map(|(key, parts)| Some((key, joined(parts)?))).collect();
        Ok(printed)
    }

    /// The relations as they are printed. `shared` are the conditions that follow them all.
    pub fn relations(&mut self, items: &[Item], shared: &[Condition]) -> Result<Vec<String>> {
        let mut printed = Vec::new();
        for (place, item) in items.iter().enumerate() {
            let mut conditions = item.conditions.clone();
            conditions.extend(self.concerning(item, shared));
            let indices = self.indices_of(item, &conditions);
            let later = items[place..].iter().take(100).find(|later| !later.conditions.is_empty());
            if let Some(later) = later.filter(|_| item.conditions.is_empty() && !indices.is_empty())
            {
                self.check_reach(item, &indices, later)?;
            }
            if let Some(letter) =
                item.conditions.iter().flat_map(|own| self.letters_of(own)).find(|letter| {
                    !indices.contains(letter)
                        && !self.parameters.contains(letter)
                        && self.letters_in(&item.text).contains(letter)
                })
            {
                let cause = format!(
                    "this can be read as one relation for each `{letter}`, which is no finite presentation, or as a family in `{letter}`: for that, leave out the condition"
                );
                return refuse(item.span, cause);
            }
            let clauses = self.clauses(item, &indices, &conditions)?;
            let text = self.wrapped(item, &clauses)?;
            printed.push(self.with_clauses(item, text, &clauses, &indices));
        }
        Ok(printed)
    }

    /// The letters in subscripts that are no parameters, and those that have both bounds.
    fn indices_of(&self, item: &Item, conditions: &[Condition]) -> Vec<String> {
        let lowered: Vec<_> = subscripts(&item.text)
            .iter()
            .flat_map(|(.., index)| self.letters_in(&index.letters))
            .collect();
        let own = self.letters_in(&item.text);
        let has_bounds = |letter: &String| {
            let is_order = |own: &&Condition| own.sign.starts_with('<');
            conditions.iter().filter(is_order).any(|own| own.left == *letter)
                && conditions.iter().filter(is_order).any(|own| own.right == *letter)
        };
        let mut indices = Vec::new();
        for letter in conditions.iter().flat_map(|own| self.letters_of(own)).chain(own.clone()) {
            let is_index =
                own.contains(&letter) && (lowered.contains(&letter) || has_bounds(&letter));
            if is_index && !self.parameters.contains(&letter) && !indices.contains(&letter) {
                indices.push(letter);
            }
        }
        indices
    }

    /// A condition that restricts a later relation could be meant for this one too.
    fn check_reach(&mut self, item: &Item, indices: &[String], later: &Item) -> Result<()> {
        let theirs = self.indices_of(later, &later.conditions);
        if theirs.is_empty() || !theirs.iter().all(|index| indices.contains(index)) {
            return Ok(());
        }
        let notes = self.notes.len();
        let stated = self.clauses(later, &theirs, &later.conditions)?;
        let is_evident =
            self.clauses(later, &theirs, &[]).is_ok_and(|evident| evident.ranges == stated.ranges)
                && stated.filters.is_empty();
        self.notes.truncate(notes);
        let is_delta = later.conditions[0].sign == "=";
        if is_evident || is_delta {
            return Ok(());
        }
        refuse(
            item.span,
            "this relation can be read for all its indices, or only for those of the condition that follows a later one: give it a range of its own",
        )
    }

    /// The conditions that speak of no index that the item lacks.
    fn concerning(&self, item: &Item, conditions: &[Condition]) -> Vec<Condition> {
        let own = self.letters_in(&item.text);
        let lowered: Vec<_> = subscripts(&item.text)
            .iter()
            .flat_map(|(.., index)| self.letters_in(&index.letters))
            .collect();
        let concerns = |condition: &&Condition| {
            let letters = self.letters_of(condition);
            let is_foreign =
                |letter: &String| !own.contains(letter) && self.is_ever_index(letter, conditions);
            letters
                .iter()
                .any(|letter| lowered.contains(letter) && !self.parameters.contains(letter))
                && !letters.iter().any(is_foreign)
        };
        conditions.iter().filter(concerns).cloned().collect()
    }

    fn is_ever_index(&self, letter: &String, conditions: &[Condition]) -> bool {
        let stands =
            |side: fn(&Condition) -> &String| conditions.iter().any(|own| side(own) == letter);
        !self.parameters.contains(letter)
            && (!self.bounds.is_empty() || stands(|own| &own.left) && stands(|own| &own.right))
    }

    fn clauses(
        &mut self,
        item: &Item,
        indices: &[String],
        conditions: &[Condition],
    ) -> Result<Clauses> {
        let (mut ranges, mut filters) = (Vec::new(), conditions.to_vec());
        for (place, index) in indices.iter().enumerate() {
            let mut ends = Vec::new();
            for side in 0..2 {
                let stated = filters.iter().position(|own| {
                    let (near, far) =
                        if side == 0 { (&own.right, &own.left) } else { (&own.left, &own.right) };
                    own.sign.starts_with('<')
                        && near == index
                        && self
                            .letters_in(far)
                            .iter()
                            .all(|letter| !indices[place..].contains(letter))
                });
                let stated = stated.map(|at| filters.remove(at)).map(|own| {
                    let gap = i64::from(own.sign == "<");
                    if side == 0 {
                        Linear::of(&own.left).plus(gap)
                    } else {
                        Linear::of(&own.right).plus(-gap)
                    }
                });
                let evident = self.evident_end(item, index, side);
                let beyond = stated
                    .as_ref()
                    .zip(evident.as_ref())
                    .and_then(|(stated, evident)| stated.minus(evident));
                if beyond.is_some_and(|beyond| if side == 0 { beyond < 0 } else { beyond > 0 }) {
                    let cause = "a subscript leaves the range of the generators: it can be read cyclically, which `indices mod n` would say, or the relation left out";
                    return refuse(item.span, cause);
                } else if stated.is_none() && self.modulus.is_none() {
                    self.notes.push(
                        "An index without a range runs as far as there are generators.".to_owned(),
                    );
                }
                // With `i < j ≤ n`, the bound of `j` serves for `i` too.
                let onward = filters
                    .iter()
                    .filter(|own| side == 1 && own.sign.starts_with('<') && own.left == *index)
                    .find_map(|own| {
                        filters.iter().find(|next| {
                            next.sign.starts_with('<')
                                && next.left == own.right
                                && self
                                    .letters_in(&next.right)
                                    .iter()
                                    .all(|letter| !indices.contains(letter))
                        })
                    });
                let onward = onward.map(|next| Linear::of(&next.right));
                if stated.is_none() && onward.is_some() && self.modulus.is_none() {
                    self.notes.pop();
                }
                let Some(end) = stated.or(onward).or(evident) else {
                    return refuse(item.span, format!("the range of `{index}` is not given"));
                };
                ends.push(end);
            }
            ranges.push((index.clone(), [ends[0].clone(), ends[1].clone()]));
        }
        // A condition on the parameters alone says for which the family is meant.
        filters.retain(|own| self.letters_of(own).iter().any(|letter| indices.contains(letter)));
        Ok(Clauses { ranges, filters })
    }

    /// The least or the greatest value of an index for which all generators of the item exist.
    fn evident_end(&self, item: &Item, index: &str, side: usize) -> Option<Linear> {
        let uses = subscripts(&item.text)
            .into_iter()
            .filter(|(.., own)| self.letters_in(&own.letters).iter().any(|letter| letter == index));
        let mut best: Option<Linear> = None;
        for (stem, place, own) in uses {
            let offset = if self.modulus.is_some() { 0 } else { own.number };
            let end = self
                .bounds
                .get(&(stem.to_owned(), place))
                .filter(|_| own.letters == index || self.modulus.is_some())?[side]
                .plus(-offset);
            if best.as_ref().map_or(Some(true), |best| {
                end.minus(best).map(|excess| (excess > 0) == (side == 0))
            })? {
                best = Some(end);
            }
        }
        best
    }

    /// The text with its subscripts reduced, if the source says so.
    fn wrapped(&mut self, item: &Item, clauses: &Clauses) -> Result<String> {
        let Some(modulus) = &self.modulus else { return Ok(item.text.clone()) };
        let mut reduced = Vec::new();
        for (stem, place, index) in subscripts(&item.text) {
            let first = self.bounds.get(&(stem.to_owned(), place)).filter(|[first, last]| {
                first.letters.is_empty() && last.plus(1 - first.number) == *modulus
            });
            let Some([first, _]) = first.filter(|_| clauses.filters.is_empty()) else {
                return refuse(
                    item.span,
                    "indices are read modulo the number of generators only, and with no other condition",
                );
            };
            let stays = index.number == 0
                && clauses.ranges.iter().any(|(letter, ends)| {
                    *letter == index.letters
                        && Some(ends) == self.bounds.get(&(stem.to_owned(), place))
                });
            let shifted = Linear {
                letters: format!(
                    "{} mod {}",
                    bracketed(&index.plus(-first.number)),
                    bracketed(modulus)
                ),
                number: first.number,
            };
            reduced.push(if stays { index } else { shifted }.to_string());
        }
        let mut reduced = reduced.into_iter();
        Ok(with_subscripts(&item.text, || reduced.next().unwrap_or_default()))
    }

    /// Appends the clauses, and takes the other letters for parameters.
    fn with_clauses(
        &mut self,
        item: &Item,
        mut text: String,
        clauses: &Clauses,
        indices: &[String],
    ) -> String {
        let own = item.run.clone().map(|ends| (self.spare.to_string(), ends));
        for (index, [first, last]) in clauses.ranges.iter().chain(&own) {
            text += &format!(" for {index} in {first}..{last}");
        }
        for (place, Condition { left, sign, right }) in clauses.filters.iter().enumerate() {
            let word = if place == 0 { "if" } else { "and" };
            text += &match (left.parse::<i64>(), sign.strip_prefix('<')) {
                (Ok(_), Some(rest)) => format!(" {word} {right} >{rest} {left}"),
                _ => format!(" {word} {left} {sign} {right}"),
            };
        }
        for letter in self.letters_in(&text) {
            if !indices.contains(&letter) && !self.parameters.contains(&letter) {
                self.parameters.push(letter);
            }
        }
        self.indices.extend(indices.iter().cloned());
        text
    }

    fn letters_of(&self, condition: &Condition) -> Vec<String> {
        self.letters_in(&format!("{} {}", condition.left, condition.right))
    }

    /// The integer letters in a text, except those that a `for` in it binds.
    fn letters_in(&self, text: &str) -> Vec<String> {
        let words: Vec<_> = text
            .split(|next: char| next.is_ascii() && !next.is_ascii_alphabetic() && next != '\'')
            .collect();
        let is_free = |letter: &&String| !text.contains(&format!(" for {letter} in "));
        let letters = words
            .into_iter()
            .filter_map(|word| self.integers.iter().find(|letter| *letter == word));
        let mut seen = Vec::new();
        for letter in letters {
            if !seen.contains(letter) {
                seen.push(letter.clone());
            }
        }
        seen.iter().filter(is_free).cloned().collect()
    }
}

fn bracketed(integer: &Linear) -> String {
    let text = integer.to_string();
    if text.contains([' ', '-', '/']) { format!("({text})") } else { text }
}

/// The range that these make together, if there is no gap in it.
fn joined(mut parts: Vec<Ends>) -> Option<Ends> {
    parts.sort_by_key(|[first, _]| (!first.letters.is_empty(), first.number));
    parts.dedup();
    let mut parts = parts.into_iter();
    let mut whole = parts.next()?;
    for [first, last] in parts {
        first.minus(&whole[1]).filter(|&gap| gap == 1)?;
        whole[1] = last;
    }
    Some(whole)
}
