//! Buchberger's criterion, for generators as they stand.
//!
//! Together with the basis of the ring's ideal, they are a left basis if every S-vector reduces to
//! 0, and a two-sided one if each of them times each letter does too. Source: Kandri-Rody and
//! Weispfenning, "Non-commutative Gröbner bases in algebras of solvable type" (1990).

use super::exponents::{self, Power, Powers};
use super::groebner::{CompletionGoal, Groebner};
use super::module::Module;
use super::vector::{self, Action, Entry, Vector};
use crate::element::Element;
use crate::scalar::Scalar;
use crate::sort::CompactSort;
use crate::structure::{FailingPair, ModuleOrder, Obstruction, Ring, Side};
use crate::work::budget::{Budget, Outcome};

impl Module {
    pub fn failing_pair(
        &self,
        generators: &[Element],
        budget: &Budget,
    ) -> Outcome<Option<Obstruction>> {
        let (pbw, frame) = (&self.ring.pbw, self.frame);
        let divider = |rows| {
            let order = pbw.order.clone().for_modules(ModuleOrder::PositionOverTerm);
            Groebner::new(pbw.problem(frame.action, order, CompletionGoal::Basis, rows))
        };
        let written = frame.encode_all(generators)?;
        let relations = self.ring.rows(frame.action, &vector::components(&written), budget)?;
        let (free, ring) = (divider(Vec::new()), divider(relations.clone()));
        // The ring's relations follow the generators in `rows`, and have no entry in `places`.
        let (mut rows, mut places) = (Vec::new(), Vec::new());
        for (place, generator) in written.iter().enumerate() {
            let normal = ring.normal_form(generator, budget)?;
            places.extend((!normal.is_empty()).then_some(place));
            rows.extend((!normal.is_empty()).then_some(normal));
        }
        for relation in &relations {
            rows.push(free.reduce(relation, budget)?);
        }
        let basis = divider(with_least_leads(&rows, budget)?);
        let obstruction = |member: Vector, pair| {
            let remainder = basis.normal_form(&member, budget)?;
            let remainder = (!remainder.is_empty()).then(|| frame.decode(remainder, self.shape));
            Ok(remainder.map(|remainder| Obstruction { pair: Some(pair), remainder }))
        };
        for ([first, second], lcm) in pairs(&rows, places.len(), budget)? {
            let field = self.ring.field();
            let mut difference = Vector::new();
            for (row, sign) in [(first, Scalar::ONE), (second, field.negate(&Scalar::ONE))] {
                let left: Powers = exponents::excess(&lcm, &rows[row][0].word).collect();
                let mut multiple = free.reduce(&between(&left, &rows[row], &[]), budget)?;
                let factor = field.divide(&sign, &multiple[0].coefficient).unwrap_or(sign);
                for entry in &mut multiple {
                    entry.coefficient = field.multiply(&entry.coefficient, &factor);
                }
                difference.extend(multiple);
            }
            let term = vec![Entry::new(rows[first][0].component, &lcm, Scalar::ONE)];
            let (term, second) = (frame.decode(term, self.shape), places.get(second).copied());
            let pair = FailingPair::Overlap { first: places[first], second, term };
            if let found @ (Ok(Some(_)) | Err(_)) = obstruction(difference, pair) {
                return found;
            }
        }
        if self.side == Side::Both && frame.action == Action::Plain {
            for (row, &generator) in rows.iter().zip(&places) {
                for letter in (0..frame.generators).map(|variable| [Power::letter(variable)]) {
                    let pair =
                        FailingPair::Multiple { generator, letter: exponents::monomial(&letter) };
                    if let Some(found) = obstruction(between(&[], row, &letter), pair)? {
                        return Ok(Some(found));
                    }
                }
            }
        }
        Ok(None)
    }
}

fn between(left: &[Power], row: &Vector, right: &[Power]) -> Vector {
    let entry = |entry: &Entry| {
        Entry::new(entry.component, &[left, &entry.word, right].concat(), entry.coefficient.clone())
    };
    row.iter().map(entry).collect()
}

fn divides(lead: &Entry, component: u32, word: &[Power]) -> bool {
    lead.component == component && exponents::divides(&lead.word, word)
}

/// The rows whose leads are the minimal generators of the module of all their leads.
fn with_least_leads(rows: &[Vector], budget: &Budget) -> Outcome<Vec<Vector>> {
    let mut sorted: Vec<_> = rows.iter().collect();
    sorted.compact_sort_by_key(|row| exponents::length(&row[0].word));
    let mut least: Vec<Vector> = Vec::new();
    for row in sorted {
        budget.check()?;
        if !least.iter().any(|other| divides(&other[0], row[0].component, &row[0].word)) {
            least.push(row.clone());
        }
    }
    Ok(least)
}

/// The pairs that have one of the first `generators` rows and do not follow from smaller ones by
/// the chain criterion, each with the least common multiple of its leads, shortest first.
fn pairs(
    rows: &[Vector],
    generators: usize,
    budget: &Budget,
) -> Outcome<Vec<([usize; 2], Powers)>> {
    let (mut pairs, mut ticker) = (Vec::new(), budget.ticker());
    let lcm = |a: &Entry, b: &Entry| {
        exponents::sum(&a.word, &exponents::excess(&b.word, &a.word).collect::<Powers>())
    };
    for first in 0..generators {
        for second in first + 1..rows.len() {
            let (a, b) = (&rows[first][0], &rows[second][0]);
            ticker.tick(4 * rows.len())?;
            let common = lcm(a, b);
            let is_link = |third: &Vector| {
                divides(&third[0], a.component, &common)
                    && [a, b].iter().all(|end| lcm(end, &third[0]) != common)
            };
            if a.component == b.component && !rows.iter().any(is_link) {
                pairs.push(([first, second], common));
            }
        }
    }
    pairs.compact_sort_by_key(|(_, common)| exponents::length(common));
    Ok(pairs)
}
