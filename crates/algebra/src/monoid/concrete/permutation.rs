//! Maps of the points `0..n` to themselves, most often permutations. They act on the right.

use std::cmp::Reverse;

use num_bigint::BigUint;

use crate::sort::CompactSort;

/// The image of each point.
pub type Map = Vec<u32>;

pub fn identity(degree: usize) -> Map {
    (0..degree as u32).collect()
}

/// Moves each of `points` on by `map`.
#[inline]
pub fn apply(points: &mut [u32], map: &[u32]) {
    points.iter_mut().for_each(|point| *point = map[*point as usize]);
}

pub fn compose(first: &[u32], second: &[u32]) -> Map {
    first.iter().map(|&point| second[point as usize]).collect()
}

pub fn invert(map: &[u32]) -> Option<Map> {
    let mut inverse = vec![u32::MAX; map.len()];
    map.iter().zip(0..).for_each(|(&image, point)| inverse[image as usize] = point);
    (!inverse.contains(&u32::MAX)).then_some(inverse)
}

pub fn is_identity(map: &[u32]) -> bool {
    map.iter().zip(0..).all(|(&image, point)| image == point)
}

/// `map^by`, for a permutation `by`.
pub fn conjugate(map: &[u32], by: &[u32]) -> Map {
    let mut conjugate = vec![0; map.len()];
    by.iter().zip(map).for_each(|(&from, &image)| conjugate[from as usize] = by[image as usize]);
    conjugate
}

pub fn commutator(first: &[u32], second: &[u32]) -> Map {
    compose(&invert(first).unwrap_or_default(), &conjugate(first, second))
}

/// The longest way from a point to a cycle, and the lengths of the cycles in increasing order.
pub fn shape(map: &[u32]) -> (usize, Vec<usize>) {
    const UNSEEN: usize = usize::MAX;
    const ON_PATH: usize = usize::MAX - 1;
    let (mut heights, mut lengths, mut path) = (vec![UNSEEN; map.len()], Vec::new(), Vec::new());
    for mut point in 0..map.len() {
        while heights[point] == UNSEEN {
            heights[point] = ON_PATH;
            path.push(point);
            point = map[point] as usize;
        }
        if let Some(start) = path.iter().position(|&earlier| earlier == point) {
            lengths.push(path.len() - start);
            path.drain(start..).for_each(|point| heights[point] = 0);
        }
        path.drain(..).rev().for_each(|point| heights[point] = heights[map[point] as usize] + 1);
    }
    lengths.sort_unstable();
    (heights.into_iter().max().unwrap_or(0), lengths)
}

/// The order of a permutation with cycles of these lengths.
pub fn period(lengths: Vec<usize>) -> BigUint {
    lengths.into_iter().fold(1u32.into(), |period, length| num_integer::lcm(period, length.into()))
}

/// The cycles of a permutation, longest first. Fixed points count.
pub fn cycles(map: &[u32]) -> Vec<Vec<u32>> {
    let mut cycles: Vec<_> = cycles_by_least_point(map).collect();
    cycles.compact_sort_by_key(|cycle| Reverse(cycle.len()));
    cycles
}

/// The cycles as they are written: each starts at its least point, and those points increase.
pub fn cycles_by_least_point(map: &[u32]) -> impl Iterator<Item = Vec<u32>> {
    let mut is_seen = vec![false; map.len()];
    let unseen_from = move |start| -> Vec<u32> {
        let onward = std::iter::successors(Some(start), |&point| Some(map[point as usize]));
        let is_new = |&point: &u32| !std::mem::replace(&mut is_seen[point as usize], true);
        onward.take_while(is_new).collect()
    };
    (0..map.len() as u32).map(unseen_from).filter(|cycle| !cycle.is_empty())
}
