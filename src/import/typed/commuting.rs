//! The relations that `k[x, y]` leaves unwritten.

use super::Lists;
use super::dots::{self, Linear};
use crate::import::{Result, refuse};

const MOST_COMMUTING_VARIABLES: usize = 100;

/// The relations that make a free algebra a polynomial ring.
pub(super) fn commutators(lists: &Lists) -> Result<Vec<String>> {
    let variables: Vec<_> =
        lists.generators.iter().filter(|item| !item.text.ends_with("^-1")).collect();
    let [outer, inner] = lists.spare.map(String::from);
    let clause = |index: &str, ends: &Option<[Linear; 2]>| {
        ends.as_ref()
            .map_or(String::new(), |[first, last]| format!(" for {index} in {first}..{last}"))
    };
    let mut relations = Vec::new();
    for (place, x) in variables.iter().enumerate() {
        if !x.conditions.is_empty() || place == MOST_COMMUTING_VARIABLES {
            return refuse(
                x.span,
                "the variables of a polynomial ring are read as a list of at most 100, with dots",
            );
        }
        for (distance, y) in variables[place..].iter().enumerate() {
            let mut run = y.run.clone();
            match &mut run {
                Some([first, _]) if distance == 0 => {
                    *first = Linear { letters: outer.clone(), number: 1 }
                }
                None if distance == 0 => continue,
                _ => {}
            }
            let mut own = dots::subscripts(&y.text).into_iter();
            let other = dots::with_subscripts(&y.text, || {
                own.next()
                    .map_or(String::new(), |(.., index)| index.to_string().replace(&outer, &inner))
            });
            relations.push(format!(
                "{other} {0} = {0} {other}{1}{2}",
                x.text,
                clause(&outer, &x.run),
                clause(&inner, &run)
            ));
        }
    }
    Ok(relations)
}
