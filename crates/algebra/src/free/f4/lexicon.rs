//! Numbers short words, and keeps links for the normal ones and a form for the others. Threads add
//! to it together, and read it without locks.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};

use hashbrown::HashTable;
use parking_lot::Mutex;

use super::packed::mix;
use crate::linear::{self, StoredRow};
use crate::work::budget::{Budget, Outcome, Stop};

/// Words that are used together share one of so many hash tables, which then stays in the cache.
const GROUPS: usize = 512;

/// Each table is in so many parts, each with its own lock.
const SHARDS: usize = 16;

/// Pages double in size after every fourth, from 16 items on. These hold over 2^30.
const PAGES: usize = 4 * 25;

/// Normal and reducible words are numbered apart, each from 0.
#[derive(Clone, Copy)]
pub enum Number {
    Normal(u32),
    Reducible(u32),
}

impl Number {
    /// Never 0.
    fn encode(self) -> u32 {
        match self {
            Self::Normal(number) => 2 * number + 2,
            Self::Reducible(number) => 2 * number + 3,
        }
    }

    #[inline(always)]
    fn decode(code: u32) -> Self {
        let number = (code / 2).wrapping_sub(1);
        if code & 1 == 0 { Self::Normal(number) } else { Self::Reducible(number) }
    }
}

/// Words are given by their [`super::packed::Packed::Short`] keys.
pub struct Lexicon {
    groups: [OnceLock<Box<[Shard; SHARDS]>>; GROUPS],
    /// For each normal word, the two halves of its key and then its links: the numbers of its
    /// products with a letter at either end, which are 0 until they are set.
    normal: Pages<AtomicU32>,
    reducible: Pages<Reducible>,
}

#[derive(Default)]
pub struct Reducible {
    key: AtomicU64,
    /// The normal form, whose columns are the numbers of normal words.
    pub form: OnceLock<StoredRow>,
    /// Held while the form is summed, so that no two threads do that.
    pub summing: Mutex<()>,
}

impl Reducible {
    pub fn key(&self) -> u64 {
        self.key.load(Relaxed)
    }
}

/// Aligned so that locking it takes no other cache line from a thread.
#[derive(Default)]
#[repr(align(64))]
struct Shard(Mutex<HashTable<Slot>>);

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Slot {
    key: u64,
    code: u32,
}

impl Lexicon {
    /// With so many links for each normal word.
    pub fn new(links: usize) -> Self {
        let groups = std::array::from_fn(|_| OnceLock::new());
        Self { groups, normal: Pages::new(2 + links), reducible: Pages::new(1) }
    }

    /// Every number of a normal word that the caller has seen is below this.
    pub fn normal_words(&self) -> usize {
        self.normal.count.0.load(Relaxed)
    }

    #[inline(always)]
    pub fn key(&self, normal: u32) -> u64 {
        let halves = self.normal.get(normal);
        u64::from(halves[0].load(Relaxed)) | u64::from(halves[1].load(Relaxed)) << 32
    }

    #[inline(always)]
    pub fn link(&self, normal: u32, link: usize) -> Option<Number> {
        let code = self.normal.get(normal)[link.wrapping_add(2)].load(Acquire);
        (code != 0).then(|| Number::decode(code))
    }

    pub fn set_link(&self, normal: u32, link: usize, target: Number) {
        self.normal.get(normal)[link + 2].store(target.encode(), Release);
    }

    #[inline(always)]
    pub fn reducible(&self, number: u32) -> &Reducible {
        &self.reducible.get(number)[0]
    }

    /// The number of a word, which must always come with the same `group`.
    pub fn intern(
        &self,
        key: u64,
        group: u64,
        is_normal: impl FnOnce() -> bool,
        budget: &Budget,
    ) -> Outcome<Number> {
        let shards = self.groups[mix(group) as usize % GROUPS].get_or_init(Box::default);
        let hash = mix(key);
        let mut shard = shards[(hash >> 32) as usize % SHARDS].0.lock();
        if let Some(slot) = shard.find(hash, |slot| { slot.key } == key) {
            return Ok(Number::decode(slot.code));
        }
        let number = if is_normal() {
            let number = self.normal.push(budget)?;
            self.normal.get(number)[0].store(key as u32, Relaxed);
            self.normal.get(number)[1].store((key >> 32) as u32, Relaxed);
            Number::Normal(number)
        } else {
            let number = self.reducible.push(budget)?;
            self.reducible(number).key.store(key, Relaxed);
            Number::Reducible(number)
        };
        shard.insert_unique(hash, Slot { key, code: number.encode() }, |slot| mix(slot.key));
        Ok(number)
    }
}

/// A list of items that never move, each of `width` cells.
struct Pages<T> {
    pages: [OnceLock<Box<[T]>>; PAGES],
    width: usize,
    count: Count,
}

#[repr(align(64))]
struct Count(AtomicUsize);

impl<T: Default> Pages<T> {
    fn new(width: usize) -> Self {
        let pages = std::array::from_fn(|_| OnceLock::new());
        Self { pages, width, count: Count(AtomicUsize::new(0)) }
    }

    /// The number of a new item.
    fn push(&self, budget: &Budget) -> Outcome<u32> {
        let number = self.count.0.fetch_add(1, Relaxed);
        if number >= 1 << 30 {
            return Err(Stop::too_large("a table has more than 1,000,000,000 words"));
        }
        let (page, _, items) = position(number as u32);
        if self.pages[page].get().is_none() {
            linear::reserve(items * self.width * size_of::<T>(), budget)?;
            self.pages[page]
                .get_or_init(|| (0..items * self.width).map(|_| T::default()).collect());
        }
        Ok(number as u32)
    }

    /// The cells from those of an item on.
    #[inline(always)]
    fn get(&self, number: u32) -> &[T] {
        let (page, place, _) = position(number);
        self.pages[page].get().map_or(&[], |cells| &cells[place.wrapping_mul(self.width)..])
    }
}

/// The page of an item, its place there, and the size of that page.
#[inline(always)]
fn position(number: u32) -> (usize, usize, usize) {
    let shifted = number as usize + 64;
    let bits = shifted.ilog2() as usize - 2;
    (4 * bits + (shifted >> bits) - 20, shifted & ((1 << bits) - 1), 1 << bits)
}
