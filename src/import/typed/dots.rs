//! What dots leave out, told from the subscripts of the items on their two sides.

use std::fmt;

use crate::import::{Result, refuse};
use crate::parse::Span;

/// An integer as a part with letters, which may be empty, plus a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Linear {
    pub letters: String,
    pub number: i64,
}

impl Linear {
    pub fn of(text: &str) -> Self {
        let ends = [" + ", " - "].into_iter().filter_map(|sign| {
            let (letters, number) = text.rsplit_once(sign)?;
            Some((letters, number.parse::<i32>().ok()? * if sign == " + " { 1 } else { -1 }))
        });
        let whole = text.parse().ok().map(|number| ("", number));
        let (letters, number) = whole.into_iter().chain(ends).next().unwrap_or((text, 0));
        Self { letters: letters.to_owned(), number: number.into() }
    }

    pub fn plus(&self, number: i64) -> Self {
        Self { letters: self.letters.clone(), number: self.number + number }
    }

    /// By how much it exceeds the other, if that is a number.
    pub fn minus(&self, other: &Self) -> Option<i64> {
        (self.letters == other.letters).then_some(self.number - other.number)
    }
}

impl fmt::Display for Linear {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match (&*self.letters, self.number) {
            ("", number) => write!(formatter, "{number}"),
            (letters, 0) => write!(formatter, "{letters}"),
            (letters, number) => write!(
                formatter,
                "{letters} {} {}",
                if number < 0 { '-' } else { '+' },
                number.abs()
            ),
        }
    }
}

/// One item as it was written, or a block of items for each value of an index.
pub struct Run {
    pub block: Vec<String>,
    pub range: Option<[Linear; 2]>,
}

impl Run {
    pub fn clause(&self, index: char) -> String {
        self.range
            .as_ref()
            .map_or(String::new(), |[first, last]| format!(" for {index} in {first}..{last}"))
    }
}

/// Each subscripted name in a text: its stem, which of its indices this is, and the index.
pub fn subscripts(text: &str) -> Vec<(&str, usize, Linear)> {
    let mut all = Vec::new();
    for (at, _) in text.match_indices("_{") {
        let stem = text[..at]
            .rsplit(|next: char| next.is_ascii() && !next.is_ascii_alphabetic() && next != '\'')
            .next();
        let indices = text[at + 2..].split('}').next().unwrap_or_default().split(',');
        all.extend(
            indices
                .enumerate()
                .map(|(place, index)| (stem.unwrap_or_default(), place, Linear::of(index))),
        );
    }
    all
}

/// The text with other indices, which `new` gives in the order of [`subscripts`].
pub fn with_subscripts(text: &str, mut new: impl FnMut() -> String) -> String {
    let mut parts = text.split("_{");
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (indices, rest) = part.split_once('}').unwrap_or((part, ""));
        result += &format!(
            "_{{{}}}{rest}",
            indices.split(',').map(|_| new()).collect::<Vec<_>>().join(",")
        );
    }
    result
}

/// Turns each `…`, with the neighbouring items that follow its pattern, into a run over `index`.
pub fn spread(items: Vec<String>, index: char, span: Span) -> Result<Vec<Run>> {
    let (mut runs, mut rest) = (Vec::new(), &items[..]);
    let single = |item: &String| Run { block: vec![item.clone()], range: None };
    while let Some(gap) = rest.iter().position(|item| item == "…") {
        let (before, after) = (&rest[..gap], &rest[gap + 1..]);
        let mut periods = 1..=before.len().min(after.len()).min(8);
        let found =
            periods.find_map(|period| Pattern::between(&before[gap - period..], &after[..period]));
        let Some((run, taken)) = found.and_then(|pattern| pattern.extended(before, after, index))
        else {
            return refuse(
                span,
                "it is not clear what these dots leave out: the subscripts around them have to count by 1",
            );
        };
        runs.extend(before[..gap - taken[0]].iter().map(single));
        runs.push(run);
        rest = &after[taken[1]..];
    }
    runs.extend(rest.iter().map(single));
    Ok(runs)
}

/// A block of items whose subscripts either stay, or move with one index.
struct Pattern<'a> {
    first: &'a [String],
    /// For each subscript that moves, by how much it exceeds the index.
    offsets: Vec<Option<i64>>,
    ends: [Linear; 2],
}

impl<'a> Pattern<'a> {
    fn between(first: &'a [String], last: &[String]) -> Option<Self> {
        let (start, end) = (first.join(";"), last.join(";"));
        let (mut ends, mut offsets) = (None, Vec::new());
        for ((.., from), (.., to)) in subscripts(&start).into_iter().zip(subscripts(&end)) {
            offsets.push(if from == to {
                None
            } else {
                Some(from.minus(&ends.get_or_insert([from.clone(), to])[0])?)
            });
        }
        let pattern = Self { first, offsets, ends: ends? };
        (pattern.at(&pattern.ends[1]) == last).then_some(pattern)
    }

    fn at(&self, value: &Linear) -> Vec<String> {
        let mut offsets = self.offsets.iter();
        let item = |item: &String| {
            let mut own = subscripts(item).into_iter();
            with_subscripts(item, || match (own.next(), offsets.next()) {
                (_, Some(Some(offset))) => value.plus(*offset).to_string(),
                (own, _) => own.map_or(String::new(), |(.., index)| index.to_string()),
            })
        };
        self.first.iter().map(item).collect()
    }

    /// The run, and how many items it takes on either side of the dots.
    fn extended(
        &self,
        before: &[String],
        after: &[String],
        index: char,
    ) -> Option<(Run, [usize; 2])> {
        let (period, [from, to]) = (self.first.len(), self.ends.clone());
        let earlier = |steps: usize| {
            before.len().checked_sub((steps + 1) * period).map(|at| &before[at..at + period])
        };
        let step = match (to.minus(&from), from.letters.is_empty(), to.letters.is_empty()) {
            (Some(distance), ..) => distance.signum(),
            (_, true, _) => 1,
            (_, _, true) => -1,
            _ => {
                [1, -1].into_iter().find(|&step| earlier(1) == Some(&self.at(&from.plus(-step))))?
            }
        };
        let back = (1..)
            .take_while(|&steps| earlier(steps) == Some(&self.at(&from.plus(-step * steps as i64))))
            .count();
        let later = |steps: usize| after.get(steps * period..(steps + 1) * period);
        let on = (1..)
            .take_while(|&steps| later(steps) == Some(&self.at(&to.plus(step * steps as i64))))
            .count();
        // `x_1, x_3, …` counts by 2.
        let skips = back == 0
            && earlier(1).and_then(|other| Pattern::between(other, self.first)).is_some_and(
                |other| {
                    other.ends[1].minus(&other.ends[0]).is_some_and(|distance| distance * step > 1)
                },
            );
        if skips || self.first.concat().contains(&format!(" for {index} ")) {
            return None;
        }
        let (from, to) = (from.plus(-step * back as i64), to.plus(step * on as i64));
        let (value, range) = match step {
            1 => (index.to_string(), [from, to]),
            _ => match to {
                to if to.letters.is_empty() => {
                    (format!("{} - {index}", from.plus(to.number)), [to, from])
                }
                to => (format!("{from} + {to} - {index}"), [to, from]),
            },
        };
        let block = self.at(&Linear { letters: value, number: 0 });
        Some((Run { block, range: Some(range) }, [(back + 1) * period, (on + 1) * period]))
    }
}
