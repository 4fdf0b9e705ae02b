//! The innermost loops of long arithmetic: lines of eight digits, times single digits.

use super::arithmetic::Line;

/// A line to go with each of eight digits in a row.
pub type Group = [Line; 8];

/// Fewer digits than this are not worth filling up to a group.
const FEW: usize = 3;

/// Adds to the first `N` sums. It works on copies, which cannot overlap, so that it compiles to
/// vector instructions.
#[inline(always)]
pub fn add_line<const N: usize>(line: &mut Line, digits: [i64; N], factor: i32) {
    let mut sums = [0; N];
    for lane in 0..N {
        sums[lane] = line.0[lane].wrapping_add(times(digits[lane], factor.into()));
    }
    line.0[..N].copy_from_slice(&sums);
}

/// The product of the low 32 bits of `a` and `b`. One vector instruction computes several.
#[inline(always)]
pub fn times(a: i64, b: i64) -> i64 {
    i64::from(a as i32).wrapping_mul(i64::from(b as i32))
}

/// Adds `groups[k][j]` times digit `j` to `lines[k]`, as far as both reach. After each eight digits
/// it starts again, so many lines and groups further on as `steps` says.
#[inline(always)]
pub fn add_groups(lines: &mut [Line], groups: &[Group], digits: &[i32], steps: [usize; 2]) {
    let done = match digits.len() {
        length if length < FEW => 0,
        length if length % 8 < FEW => add_quickly(lines, groups, &digits[..length & !7], steps),
        _ => add_quickly(lines, groups, digits, steps),
    };
    add_plainly(lines, groups, digits, done, steps);
}

/// As [`add_groups`], for the digits from `first` on.
#[inline(always)]
pub fn add_plainly(
    lines: &mut [Line],
    groups: &[Group],
    digits: &[i32],
    first: usize,
    steps: [usize; 2],
) {
    for (place, &digit) in (first..digits.len()).zip(&digits[first..]) {
        let (line, group) =
            ((place / 8).wrapping_mul(steps[0]), (place / 8).wrapping_mul(steps[1]));
        for (line, group) in lines[line..].iter_mut().zip(&groups[group..]) {
            add_line(line, group[place % 8].0, digit);
        }
    }
}

/// [`add_groups`] by AVX2. Returns the number of digits done: all, or none without AVX2.
#[inline(always)]
fn add_quickly(lines: &mut [Line], groups: &[Group], digits: &[i32], steps: [usize; 2]) -> usize {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the function is safe but for its instructions, which this processor has.
        unsafe { add_by_avx2(lines, groups, digits, steps) };
        return digits.len();
    }
    let _ = (lines, groups, digits, steps);
    0
}

/// Holds eight digits in registers. What the compiler makes of such loops by itself was measured to
/// take from 1.6 to 4 times as long.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn add_by_avx2(lines: &mut [Line], groups: &[Group], digits: &[i32], steps: [usize; 2]) {
    use std::arch::x86_64::{
        _mm256_add_epi64 as add, _mm256_extract_epi64 as lane, _mm256_mul_epi32 as multiply,
        _mm256_set1_epi32 as repeat, _mm256_setr_epi64x as vector,
    };
    let load = |Line(all): &Line, at: usize| vector(all[at], all[at + 1], all[at + 2], all[at + 3]);
    let (whole, rest) = digits.as_chunks::<8>();
    let last = std::array::from_fn(|place| rest.get(place).copied().unwrap_or(0));
    for start in 0..digits.len().div_ceil(8) {
        let (eight, mut factors) = (whole.get(start).unwrap_or(&last), [repeat(0); 8]);
        for place in 0..8 {
            factors[place] = repeat(eight[place]);
        }
        let (line, group) = (start.wrapping_mul(steps[0]), start.wrapping_mul(steps[1]));
        for (line, group) in lines[line..].iter_mut().zip(&groups[group..]) {
            for at in [0, 4] {
                let mut sums = load(line, at);
                for place in 0..8 {
                    sums = add(sums, multiply(load(&group[place], at), factors[place]));
                }
                let sums = [lane::<0>(sums), lane::<1>(sums), lane::<2>(sums), lane::<3>(sums)];
                line.0[at..at + 4].copy_from_slice(&sums);
            }
        }
    }
}
