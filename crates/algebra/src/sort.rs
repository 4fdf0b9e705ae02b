//! Stable sorts that share one compiled copy of the sorting algorithm.
//!
//! The standard sorts are compiled anew for each call, at several thousand instructions each. These
//! sort a list of positions through a dynamic comparison, and then permute. Inner loops keep the
//! standard ones.

use std::cmp::Ordering;

pub trait CompactSort<T> {
    fn compact_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Each key is computed once.
    fn compact_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn compact_sort(&mut self)
    where
        T: Ord,
    {
        self.compact_sort_by(T::cmp);
    }
}

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > 1 {
            permute(self, sorted_places(self.len(), &mut |a, b| compare(&self[a], &self[b])));
        }
    }

    fn compact_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let mut keys = Vec::with_capacity(self.len());
            for item in &*self {
                keys.push(key(item));
            }
            permute(self, sorted_places(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])));
        }
    }
}

#[inline(never)]
fn sorted_places(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&a, &b| compare(a, b));
    places
}

/// Brings the item at `sources[i]` to the place `i`, one cycle of the permutation at a time.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let items: Vec<_> = (0..count).map(|place| (random.u8(..12), place)).collect();
            let [mut expected, mut by_comparison, mut by_key] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            by_comparison.compact_sort_by(|a, b| a.0.cmp(&b.0));
            by_key.compact_sort_by_key(|item| item.0);
            assert_eq!([&by_comparison, &by_key], [&expected; 2]);
        }
    }
}
