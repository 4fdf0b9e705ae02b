//! The abelian group that a large sparse integer matrix presents.
//!
//! An entry 1 or -1 eliminates a generator. Such pivots are taken in the order of the fill that
//! they may cause. What is left goes to a [`Lattice`], or if it is large and dense to [`modular`].
//!
//! Source: Havas, Holt and Rees, "Recognizing badly presented Z-modules" (1993).

mod modular;
mod pivots;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use self::modular::Dense;
use super::lattice::{IntegerVector, Lattice};
use crate::scalar::Integer;
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};

/// A matrix with fewer rows or columns is too small for its numbers to swell much.
const LEAST_DENSE: usize = 24;

/// A dense matrix gets no more pivots once an entry has so many bits. They would lengthen the
/// numbers faster than they shrink the matrix.
const LONG_ENTRY: u64 = 8;

/// The entries that are not 0, by increasing column.
type Row = Vec<(usize, Integer)>;

/// As [`Lattice::invariants`].
pub fn invariants(
    columns: usize,
    rows: &[IntegerVector],
    budget: &Budget,
) -> Outcome<Vec<BigUint>> {
    let small = |row: &IntegerVector| {
        row.entries().iter().map(|(own, entry)| (*own, entry.into())).collect()
    };
    let (mut rows, mut left): (Vec<Row>, _) = (rows.iter().map(small).collect(), columns);
    while let eliminated @ 1.. = eliminate_some(&mut rows, columns, budget)? {
        left -= eliminated;
    }
    let (rank, mut chain) = match dense(&rows, columns, budget)? {
        Some(matrix) => matrix.rank_and_torsion(budget)?,
        None => by_lattice(&rows, columns, left, budget)?,
    };
    chain.resize(chain.len() + left - rank, BigUint::ZERO);
    Ok(chain)
}

/// Whether at least one entry in `sparsity` is not 0, among so many columns that are in use.
fn is_dense(rows: &[Row], used: usize, sparsity: usize) -> bool {
    let entries: usize = rows.iter().map(Vec::len).sum();
    rows.len().min(used) >= LEAST_DENSE && entries * sparsity >= rows.len() * used
}

fn dense(rows: &[Row], columns: usize, budget: &Budget) -> Outcome<Option<Dense>> {
    let (mut places, mut used) = (vec![usize::MAX; columns], 0);
    for &(column, _) in rows.iter().flatten() {
        if places[column] == usize::MAX {
            (places[column], used) = (used, used + 1);
        }
    }
    if !is_dense(rows, used, 8) {
        return Ok(None);
    }
    budget.reserve(2 * rows.len() * used * size_of::<Integer>())?;
    let spread = |row: &Row| {
        let mut all = vec![Integer::ZERO; used];
        row.iter().for_each(|(column, entry)| all[places[*column]] = entry.clone());
        all
    };
    Ok(Some(Dense { rows: rows.iter().map(spread).collect(), columns: used }))
}

/// The rank and the torsion. Of the columns, only `left` are not eliminated.
fn by_lattice(
    rows: &[Row],
    columns: usize,
    left: usize,
    budget: &Budget,
) -> Outcome<(usize, Vec<BigUint>)> {
    // The transpose has the same torsion, and as a rule far fewer columns.
    let mut transposed = vec![Vec::new(); columns];
    for (place, row) in rows.iter().enumerate() {
        row.iter().for_each(|(column, entry)| transposed[*column].push((place, entry.to_big())));
    }
    let (width, mut vectors) = match rows.len() <= left {
        true => (rows.len(), transposed),
        false => {
            let big = |row: &Row| row.iter().map(|(own, entry)| (*own, entry.to_big())).collect();
            (columns, rows.iter().map(big).collect())
        }
    };
    vectors.compact_sort_by_key(Vec::len);
    let mut lattice = Lattice::new(width);
    vectors.into_iter().try_for_each(|own| lattice.insert(own.into_iter().collect(), budget))?;
    let mut chain = lattice.invariants(budget)?;
    chain.retain(|factor| *factor != BigUint::ZERO);
    Ok((lattice.rank(), chain))
}

/// Eliminates with the pivots 1 or -1 that cause the least fill, and returns their number.
fn eliminate_some(rows: &mut Vec<Row>, columns: usize, budget: &Budget) -> Outcome<usize> {
    rows.retain(|row| !row.is_empty());
    let mut users = vec![Vec::new(); columns];
    for (place, row) in rows.iter().enumerate() {
        row.iter().for_each(|(column, _)| users[*column].push(place));
    }
    let used = users.iter().filter(|own| !own.is_empty()).count();
    if is_dense(rows, used, 2) && rows.iter().flatten().any(|own| own.1.bits() >= LONG_ENTRY) {
        return Ok(0);
    }
    let cheapest = |(place, row): (usize, &Row)| {
        let units = row.iter().filter(|(_, entry)| entry.bits() == 1);
        let (count, column) = units.map(|(column, _)| (users[*column].len(), *column)).min()?;
        Some(((count - 1) * (row.len() - 1), place, column))
    };
    let mut pivots: Vec<_> = rows.iter().enumerate().filter_map(cheapest).collect();
    pivots.compact_sort();
    let dearest = pivots.first().map_or(0, |(fill, ..)| fill + fill / 2 + 4);
    let (mut is_changed, mut count) = (vec![false; rows.len()], 0);
    for (fill, place, column) in pivots {
        if fill > dearest || is_changed[place] {
            continue;
        }
        let (pivot, mut ticker) = (std::mem::take(&mut rows[place]), budget.ticker());
        let entry =
            |row: &Row| Some(row[row.binary_search_by_key(&column, |own| own.0).ok()?].1.clone());
        let unit = entry(&pivot).unwrap_or_default();
        for other in std::mem::take(&mut users[column]) {
            let Some(own) = entry(&rows[other]) else { continue };
            ticker.tick(4 * (pivot.len() + rows[other].len()))?;
            let old = std::mem::take(&mut rows[other]);
            rows[other] =
                plus_multiple(old, &-(&own * &unit), &pivot, |new| users[new].push(other));
            is_changed[other] = true;
        }
        budget.check()?;
        count += 1;
    }
    Ok(count)
}

fn plus_multiple(row: Row, factor: &Integer, other: &Row, mut on_fill: impl FnMut(usize)) -> Row {
    let (mut sum, mut row) =
        (Row::with_capacity(row.len() + other.len()), row.into_iter().peekable());
    for (column, entry) in other {
        sum.extend(std::iter::from_fn(|| row.next_if(|own| own.0 < *column)));
        let own = row.next_if(|own| own.0 == *column);
        if own.is_none() {
            on_fill(*column);
        }
        let total = own.map_or(Integer::ZERO, |own| own.1) + factor * entry;
        sum.extend((!total.is_zero()).then_some((*column, total)));
    }
    sum.extend(row);
    sum
}
