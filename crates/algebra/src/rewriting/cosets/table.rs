//! The table of an enumeration under way: one flat array, a row for each coset.
//!
//! A coset is the index at which its row starts, so a step costs one addition and one load. The
//! first cell of a row is its status, and columns count from 1. Row 0 stands for "undefined" and
//! stays zero.

use std::cmp::Ordering;

use super::exponents::{Exponents, OFFSET};
use crate::work::budget::{Budget, Outcome, Ticker};

pub type Coset = u32;
pub type Column = u32;

pub const UNDEFINED: Coset = 0;

/// The status bit of a coset that was merged into another. The other bits then name that one. In a
/// live coset they are marks, which say what is known of the relators there; a merge keeps the
/// marks of both cosets.
const DEAD: u32 = 1 << 31;

pub const MARKS: usize = 31;

#[derive(Debug)]
pub struct Table {
    cells: Vec<u32>,
    width: u32,
    alive: usize,
    /// Dead cosets whose rows are still to be merged into those that replace them. The latest
    /// goes first, which follows chains of rows that lie together in memory.
    pub dying: Vec<Coset>,
    /// Only where the order of a cyclic subgroup is wanted.
    pub exponents: Option<Exponents>,
}

/// A removal of the dead rows, under way. Live rows keep their order.
#[derive(Debug)]
pub struct Compaction {
    /// For each 32 cells: a bit for each live row that starts there, and the live rows before.
    ranks: Vec<(u32, u32)>,
    surveyed: Coset,
    read: Coset,
}

impl Table {
    /// The most cells in a table.
    pub const LARGEST: usize = DEAD as usize;

    /// The table of one coset.
    pub fn new(columns: usize, has_exponents: bool) -> Self {
        let width = columns + 1;
        let (cells, exponents) =
            (vec![0; 2 * width], has_exponents.then(|| Exponents::new(2 * width)));
        Self { cells, width: width as u32, alive: 1, dying: Vec::new(), exponents }
    }

    /// The coset of the identity. No coincidence removes it.
    pub fn first(&self) -> Coset {
        self.width
    }

    /// The row after this one.
    #[inline]
    pub fn next(&self, coset: Coset) -> Coset {
        coset + self.width
    }

    /// The row that the next definition gets.
    #[inline]
    pub fn end(&self) -> Coset {
        self.cells.len() as Coset
    }

    pub fn width(&self) -> usize {
        self.width as usize
    }

    pub fn columns(&self) -> std::ops::Range<Column> {
        1..self.width
    }

    pub fn alive(&self) -> usize {
        self.alive
    }

    pub fn dead(&self) -> usize {
        self.cells.len() / self.width() - 1 - self.alive
    }

    /// Whether a collapse has left the live rows so scattered that a compaction pays at once.
    #[inline]
    pub fn is_mostly_dead(&self) -> bool {
        self.cells.len() > (2 * self.alive + 4096) * self.width()
    }

    pub fn bytes(&self) -> usize {
        self.cells.capacity() * self.cell_bytes()
    }

    fn cell_bytes(&self) -> usize {
        size_of::<Coset>() + if self.exponents.is_some() { size_of::<i64>() } else { 0 }
    }

    #[inline]
    pub fn get(&self, coset: Coset, column: Column) -> Coset {
        self.cells[coset as usize + column as usize]
    }

    #[inline]
    pub fn set(&mut self, coset: Coset, column: Column, image: Coset) {
        self.cells[coset as usize + column as usize] = image;
    }

    #[inline]
    pub fn is_alive(&self, coset: Coset) -> bool {
        self.cells[coset as usize] < DEAD
    }

    /// Whether the coset is alive and lacks this mark.
    #[inline]
    pub fn awaits(&self, coset: Coset, mark: u32) -> bool {
        self.cells[coset as usize] & (DEAD | mark) == 0
    }

    #[inline]
    pub fn mark(&mut self, coset: Coset, mark: u32) {
        self.cells[coset as usize] |= mark;
    }

    /// For a live coset.
    #[inline]
    pub fn unmark(&mut self, coset: Coset, mark: u32) {
        self.cells[coset as usize] &= !mark;
    }

    /// Makes room for `rows` in all, unless that takes more than `bytes`.
    pub fn reserve(&mut self, rows: usize, bytes: usize, budget: &Budget) -> Outcome<usize> {
        let free = budget.free_memory().saturating_add(self.bytes());
        let most = (bytes.min(free - free / 16) / self.cell_bytes()).min(Self::LARGEST);
        let cells = rows.saturating_add(1).saturating_mul(self.width()).min(most);
        if cells > self.cells.capacity() {
            budget.reserve((cells - self.cells.capacity()) * self.cell_bytes())?;
            if let Some(exponents) = &mut self.exponents {
                exponents.cells.reserve_exact(cells - self.cells.len());
            }
            self.cells.reserve_exact(cells - self.cells.len());
        }
        Ok(cells.max(self.cells.len()))
    }

    #[inline]
    pub fn define(&mut self) -> Coset {
        let coset = self.end();
        self.cells.extend(std::iter::repeat_n(UNDEFINED, self.width()));
        if let Some(exponents) = &mut self.exponents {
            exponents.cells.resize(self.cells.len(), 0);
        }
        self.alive += 1;
        coset
    }

    /// The live coset that this one is known to equal.
    #[inline]
    pub fn survivor(&mut self, coset: Coset) -> Coset {
        if self.is_alive(coset) { coset } else { self.follow_and_shorten(coset) }
    }

    fn follow_and_shorten(&mut self, mut coset: Coset) -> Coset {
        let survivor = self.follow(coset);
        if let Some(exponents) = &mut self.exponents {
            let next = |&dead: &Coset| {
                Some(self.cells[dead as usize] ^ DEAD).filter(|&own| own != survivor)
            };
            let chain = std::iter::successors(Some(coset), next);
            let mut rest: i128 = chain.clone().map(|dead| exponents.get(dead, OFFSET)).sum();
            for dead in chain {
                let own = exponents.get(dead, OFFSET);
                exponents.set(dead, OFFSET, rest);
                rest -= own;
            }
        }
        while coset != survivor {
            coset = std::mem::replace(&mut self.cells[coset as usize], DEAD | survivor) ^ DEAD;
        }
        survivor
    }

    /// As [`Self::survivor`], with no change.
    #[inline]
    pub fn follow(&self, mut coset: Coset) -> Coset {
        while !self.is_alive(coset) {
            coset = self.cells[coset as usize] ^ DEAD;
        }
        coset
    }

    /// Notes that two cosets are equal. The younger dies.
    #[inline]
    pub fn merge(&mut self, one: Coset, other: Coset) {
        let (one, other) = (self.survivor(one), self.survivor(other));
        if one != other {
            let (older, younger) = (one.min(other), one.max(other));
            let marks = std::mem::replace(&mut self.cells[younger as usize], DEAD | older);
            self.mark(older, marks);
            self.dying.push(younger);
            self.alive -= 1;
        }
    }

    /// As [`Self::merge`]. In a table with exponents, `exponent` gives the `e` with
    /// `one = h^e other`.
    #[inline]
    pub fn merge_up_to(&mut self, one: Coset, other: Coset, exponent: impl FnOnce(&Self) -> i128) {
        if self.exponents.is_some() {
            self.note_offset(one, other, exponent(self));
        }
        self.merge(one, other);
    }

    fn note_offset(&mut self, one: Coset, other: Coset, exponent: i128) {
        let (first, second) = (self.survivor(one), self.survivor(other));
        let Some(exponents) = &mut self.exponents else { return };
        let exponent = exponent + exponents.get(other, OFFSET) - exponents.get(one, OFFSET);
        match first.cmp(&second) {
            Ordering::Less => exponents.set(second, OFFSET, -exponent),
            Ordering::Equal => exponents.relate(exponent),
            Ordering::Greater => exponents.set(first, OFFSET, exponent),
        }
    }

    #[inline]
    pub fn exponent(&self, coset: Coset, column: Column) -> i128 {
        self.exponents.as_ref().map_or(0, |exponents| exponents.get(coset, column))
    }

    /// The sum of the exponents along a path, all of whose entries are defined.
    #[inline]
    pub fn exponent_along(&self, coset: Coset, word: &[Column]) -> i128 {
        let step = |(coset, sum): (Coset, i128), &column: &Column| {
            // Fewer than 2^32 terms of 64 bits cannot overflow.
            (self.get(coset, column), sum.wrapping_add(self.exponent(coset, column)))
        };
        word.iter().fold((coset, 0), step).1
    }

    /// Starts to remove the dead rows. All coincidences must have been processed.
    pub fn start_compaction(&self) -> Compaction {
        let ranks = Vec::with_capacity(self.cells.len() / 32 + 1);
        Compaction { ranks, surveyed: UNDEFINED, read: self.first() }
    }

    /// Until this has succeeded the table is not to be read. `resolves` says whether live rows
    /// may name dead cosets.
    pub fn compact(
        &mut self,
        compaction: &mut Compaction,
        resolves: bool,
        ticker: &mut Ticker,
    ) -> Outcome<()> {
        while compaction.surveyed < self.end() {
            let coset = compaction.surveyed;
            if self.is_alive(coset) {
                compaction.count(coset);
                for column in self.columns().filter(|_| resolves) {
                    let image = self.survivor(self.get(coset, column));
                    self.set(coset, column, image);
                }
            }
            compaction.surveyed = self.next(coset);
            ticker.tick(if resolves { self.width() } else { 1 })?;
        }
        while compaction.read < self.end() {
            let old = compaction.read;
            if self.is_alive(old) {
                let new = self.renamed(compaction, old);
                self.cells[new as usize] = self.cells[old as usize];
                for column in self.columns() {
                    self.set(new, column, self.renamed(compaction, self.get(old, column)));
                }
                if let Some(exponents) = &mut self.exponents {
                    let row = old as usize..(old + self.width) as usize;
                    exponents.cells.copy_within(row, new as usize);
                }
            }
            compaction.read = self.next(old);
            ticker.tick(self.width())?;
        }
        self.cells.truncate((self.alive + 1) * self.width());
        if let Some(exponents) = &mut self.exponents {
            exponents.cells.truncate(self.cells.len());
        }
        Ok(())
    }

    /// The new name of the first live coset from this one on.
    #[inline]
    pub fn renamed(&self, compaction: &Compaction, coset: Coset) -> Coset {
        let rank =
            compaction.ranks.get(coset as usize / 32).map_or(self.alive as u32 + 1, |rank| {
                rank.1 + (rank.0 & !(u32::MAX << (coset % 32))).count_ones()
            });
        rank * self.width
    }

    /// The images in a full table with no dead row, row by row, with cosets numbered from 0.
    pub fn take_images(&mut self) -> Vec<u32> {
        let (mut cells, width) = (std::mem::take(&mut self.cells), self.width());
        for row in 0..self.alive {
            for column in 1..width {
                cells[row * (width - 1) + column - 1] =
                    cells[(row + 1) * width + column] / self.width - 1;
            }
        }
        cells.truncate(self.alive * (width - 1));
        cells.shrink_to_fit();
        cells
    }
}

impl Compaction {
    #[inline]
    fn count(&mut self, coset: Coset) {
        while self.ranks.len() <= coset as usize / 32 {
            let before = self.ranks.last().map_or(0, |&(bits, before)| before + bits.count_ones());
            self.ranks.push((0, before));
        }
        self.ranks[coset as usize / 32].0 |= 1 << (coset % 32);
    }
}
