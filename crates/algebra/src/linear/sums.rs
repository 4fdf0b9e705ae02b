//! Sums of products of long integers, whose carries are put off.
//!
//! A slot holds `N` sums side by side, where `N` is 1 or 8. Vector instructions run across the
//! eight sums, or along the digits of the one.
//!
//! No sum overflows: a slot counts the products of digits that any one place in it has got, and its
//! carries are passed on before there are more than [`MOST_PRODUCTS`].

use super::arithmetic::Line;
use super::digits::{Slice, split};
use super::products::{Group, add_groups, add_line};
use super::sweep::poll;
use crate::work::budget::{Budget, Outcome};

const ZERO: Line = Line([0; 8]);

/// So many products of two digits, a digit and a carry add up to less than 2^63.
const MOST_PRODUCTS: usize = 500;

/// A longer factor is applied in pieces of so many digits, which fill whole lines.
const PIECE: usize = 256;

/// `N` integers side by side, the least digits first. The last digits are not all 0.
pub type Digits<const N: usize> = Vec<[i64; N]>;

#[derive(Default)]
pub struct Sums<const N: usize> {
    /// `width` lines for each slot.
    lines: Vec<Line>,
    width: usize,
    /// For each slot, the products since its last carry.
    loads: Vec<u16>,
    /// The digits of a single multiplier in lines, moved up by each number of places below 8.
    shifted: Vec<Group>,
    padded: Vec<i64>,
    work: usize,
}

impl<const N: usize> Sums<N> {
    /// Leaves no slots.
    pub fn clear(&mut self) {
        self.lines.clear();
        self.loads.clear();
        self.width = 0;
    }

    pub fn slots(&self) -> usize {
        self.loads.len()
    }

    /// Adds slots that hold 0.
    #[inline(never)]
    pub fn add_slots(&mut self, more: usize, budget: &Budget) -> Outcome<()> {
        super::grow(&mut self.lines, more * self.width, budget)?;
        self.loads.resize(self.loads.len() + more, 0);
        self.lines.resize(self.loads.len() * self.width, ZERO);
        Ok(())
    }

    /// Makes room in every slot for so many digits.
    #[inline(always)]
    pub fn reserve(&mut self, digits: usize, budget: &Budget) -> Outcome<()> {
        let width = (digits * N).div_ceil(8);
        if width > self.width { self.widen(width + width / 4, budget) } else { Ok(()) }
    }

    #[cold]
    fn widen(&mut self, width: usize, budget: &Budget) -> Outcome<()> {
        let slots = self.slots();
        super::grow(&mut self.lines, slots * (width - self.width), budget)?;
        self.lines.resize(slots * width, ZERO);
        for slot in (0..slots).rev().filter(|_| self.width > 0) {
            self.lines.copy_within(slot * self.width..(slot + 1) * self.width, slot * width);
            self.lines[slot * width + self.width..(slot + 1) * width].fill(ZERO);
        }
        self.width = width;
        Ok(())
    }

    /// Moves the sums of a slot to `digits`, and leaves it 0.
    #[inline(always)]
    pub fn take(&mut self, slot: usize, digits: &mut Digits<N>) {
        let mut carries = [0_i64; N];
        digits.clear();
        self.loads[slot] = 0;
        let lines = &mut self.lines[slot * self.width..][..self.width];
        let mut used = lines.len();
        while used > 0 && is_zero(&lines[used - 1].0) {
            used -= 1;
        }
        digits.resize(used * (8 / N), [0; N]);
        for (line, digits) in lines.iter_mut().zip(digits.chunks_exact_mut(8 / N)) {
            let sums = std::mem::replace(line, ZERO);
            for (digit, sums) in digits.iter_mut().zip(sums.0.as_chunks().0) {
                *digit = pass_on(sums, &mut carries);
            }
        }
        while !is_zero(&carries) {
            digits.push(pass_on(&[0; N], &mut carries));
        }
        while digits.pop_if(|last| is_zero(last)).is_some() {}
    }

    /// Adds `digits` times each of the factors to the slot that goes with it.
    #[inline(always)]
    pub fn spread(
        &mut self,
        digits: &[[i64; N]],
        factors: Slice,
        slots: impl Iterator<Item = usize>,
        budget: &Budget,
    ) -> Outcome<()> {
        self.reserve(digits.len() + factors.width() - 1, budget)?;
        if let ([digit], Some(factors)) = (digits, factors.as_single_digits()) {
            for (slot, &factor) in slots.zip(factors) {
                self.charge(slot, 1, budget)?;
                add_line(&mut self.lines[slot.wrapping_mul(self.width)], *digit, factor);
            }
            return poll(&mut self.work, factors.len() + 16, budget);
        }
        if N == 1 {
            self.shift(digits.as_flattened(), factors.width());
        }
        let cost = digits.len() * N / 8 + 1;
        for (slot, factor) in slots.zip(factors.iter()) {
            let (mut rest, mut start) = (factor, 0_usize);
            while !rest.is_empty() {
                let piece;
                (piece, rest) = rest.split_at(rest.len().min(PIECE));
                self.charge(slot, piece.len().min(digits.len()), budget)?;
                let lines = &mut self.lines[slot.wrapping_mul(self.width)..][start..self.width];
                if N == 1 {
                    // Only zeros fall beyond the slot.
                    add_groups(lines, &self.shifted, piece, [1, 0]);
                } else {
                    add_across(lines, digits, piece);
                }
                start = start.wrapping_add(PIECE * N / 8);
                poll(&mut self.work, cost.wrapping_mul(piece.len()), budget)?;
            }
        }
        Ok(())
    }

    /// Prepares a multiplier for factors of at most `width` digits.
    #[inline(always)]
    fn shift(&mut self, digits: &[i64], width: usize) {
        let shifts = width.min(8);
        self.padded.clear();
        self.padded.extend([0; 8]);
        self.padded.extend_from_slice(digits);
        self.padded.extend([0; 16]);
        self.shifted.resize((digits.len() + shifts - 1).div_ceil(8), [ZERO; 8]);
        for (index, group) in self.shifted.iter_mut().enumerate() {
            let window = &self.padded[8 * index..][..16];
            for (shift, line) in group.iter_mut().enumerate() {
                if shift < shifts {
                    line.0.copy_from_slice(&window[8 - shift..][..8]);
                }
            }
        }
    }

    /// Counts more products for a slot, and first passes on its carries if it might overflow.
    #[inline(always)]
    fn charge(&mut self, slot: usize, products: usize, budget: &Budget) -> Outcome<()> {
        if usize::from(self.loads[slot]) > MOST_PRODUCTS.wrapping_sub(products) {
            self.carry(slot, budget)?;
        }
        self.loads[slot] = self.loads[slot].wrapping_add(products as u16);
        Ok(())
    }

    #[cold]
    fn carry(&mut self, slot: usize, budget: &Budget) -> Outcome<()> {
        let mut digits = Vec::with_capacity(self.width * 8 / N + 2);
        self.take(slot, &mut digits);
        self.reserve(digits.len(), budget)?;
        let lines = self.lines[slot * self.width..].iter_mut();
        for (line, digits) in lines.zip(digits.as_flattened().chunks(8)) {
            line.0[..digits.len()].copy_from_slice(digits);
        }
        Ok(())
    }
}

/// Puts the digits of one of the numbers in `own`. The last is not 0.
#[inline(always)]
pub fn read_lane<const N: usize>(digits: &[[i64; N]], lane: usize, own: &mut Vec<i32>) {
    let length = digits.iter().rposition(|all| all[lane] != 0).map_or(0, |last| last + 1);
    own.clear();
    own.extend(digits[..length].iter().map(|all| all[lane] as i32));
}

/// Sets one of the numbers, which was 0.
pub fn write_lane<const N: usize>(digits: &mut Digits<N>, lane: usize, own: &[i32]) {
    digits.resize(digits.len().max(own.len()), [0; N]);
    digits.iter_mut().zip(own).for_each(|(all, &digit)| all[lane] = digit.into());
}

/// One step of carrying: adds the carries to the sums, returns the digits, and leaves the new
/// carries in `carries`.
#[inline(always)]
fn pass_on<const N: usize>(sums: &[i64; N], carries: &mut [i64; N]) -> [i64; N] {
    let mut digits = [0; N];
    for lane in 0..N {
        (digits[lane], carries[lane]) = split(sums[lane].wrapping_add(carries[lane]));
    }
    digits
}

#[inline(always)]
fn is_zero<const N: usize>(sums: &[i64; N]) -> bool {
    sums.iter().fold(0, |any, sum| any | sum) == 0
}

/// Adds eight numbers times a factor.
#[inline(always)]
fn add_across<const N: usize>(lines: &mut [Line], digits: &[[i64; N]], factor: &[i32]) {
    for (place, &factor) in factor.iter().enumerate() {
        for (line, digits) in lines[place..].iter_mut().zip(digits) {
            add_line(line, *digits, factor);
        }
    }
}
