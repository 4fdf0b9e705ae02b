//! Work, kept by meaning and not by position, so that an edit elsewhere restarts nothing.

use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluate::{Instance, InstanceKey, Module, Reading, SubgroupKey, SubgroupValue, Value};
use super::model::Fingerprint;
use crate::algebra::structure::SubmoduleDefinition;

/// A number that is given out once. It names an engine in the keys of its modules and subgroups.
pub type Serial = u64;

#[derive(Default)]
pub struct Cache {
    /// The value of each structure and `let`, or `None` where it has an error.
    pub(super) values: Mutex<FxHashMap<(Fingerprint, Reading), Option<Value>>>,
    /// The structures in which `eval` has waited in vain for a normal form.
    pub(super) slow_normal_forms: Mutex<FxHashSet<Fingerprint>>,
    pub(super) lemmas: Mutex<FxHashMap<Fingerprint, Arc<super::lemma::Checked>>>,
    /// The instances of families and ranges that hold, or are done, with nothing to report.
    pub(super) settled: Mutex<FxHashMap<Fingerprint, super::Verdict>>,
    pub(super) instances: Store<InstanceKey, Instance>,
    pub(super) modules: Store<(Serial, SubmoduleDefinition), Module>,
    pub(super) subgroups: Store<SubgroupKey, SubgroupValue>,
    pool: CachePool,
}

/// Caches that count against one memory cap, as those of the files open in an editor do.
#[derive(Clone, Default)]
pub struct CachePool(Arc<Mutex<Vec<Weak<Cache>>>>);

impl CachePool {
    pub fn new_cache(&self) -> Arc<Cache> {
        let cache = Arc::new(Cache { pool: self.clone(), ..Cache::default() });
        let mut members = self.0.lock();
        members.retain(|member| member.strong_count() > 0);
        members.push(Arc::downgrade(&cache));
        cache
    }
}

impl Cache {
    /// Forgets the statements that a text no longer has, and all but a few engines that only they used.
    pub fn retain(&self, live: &FxHashSet<Fingerprint>) {
        self.values.lock().retain(|(fingerprint, _), _| live.contains(fingerprint));
        self.slow_normal_forms.lock().retain(|fingerprint| live.contains(fingerprint));
        self.lemmas.lock().retain(|fingerprint, _| live.contains(fingerprint));
        self.settled.lock().retain(|fingerprint, _| live.contains(fingerprint));
        self.subgroups.trim(SPARE);
        self.modules.trim(SPARE);
        self.instances.trim(SPARE);
    }

    /// Frees all memory that no running computation holds, here and in the rest of the pool.
    pub fn clear(&self) {
        self.clear_own();
        self.neighbours().iter().for_each(|neighbour| neighbour.clear_own());
    }

    /// Whether another cache of the pool holds work.
    pub fn has_neighbour_with_work(&self) -> bool {
        self.neighbours().iter().any(|neighbour| !neighbour.instances.0.lock().map.is_empty())
    }

    fn neighbours(&self) -> Vec<Arc<Self>> {
        let members = self.pool.0.lock();
        let others = members.iter().filter(|member| !std::ptr::eq(member.as_ptr(), self));
        others.filter_map(Weak::upgrade).collect()
    }

    fn clear_own(&self) {
        self.values.lock().clear();
        self.slow_normal_forms.lock().clear();
        self.lemmas.lock().clear();
        self.settled.lock().clear();
        self.subgroups.clear();
        self.modules.clear();
        self.instances.clear();
    }
}

pub fn next_serial() -> Serial {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Relaxed)
}

/// How many unused engines of a sort are kept, so that an undo finds its work again.
const SPARE: usize = 16;

/// How many entries may be added before unused ones are looked for.
const SLACK: usize = 256;

pub(super) struct Store<K, V>(Mutex<Entries<K, V>>);

struct Entries<K, V> {
    /// Each value, and when it was last asked for.
    map: FxHashMap<K, (Arc<V>, Serial)>,
    size_when_trimmed: usize,
}

impl<K, V> Default for Store<K, V> {
    fn default() -> Self {
        Self(Mutex::new(Entries { map: FxHashMap::default(), size_when_trimmed: 0 }))
    }
}

impl<K: Eq + Hash, V> Store<K, V> {
    /// No lock is held while the value is made. Of two that are made at once, the first stays.
    pub fn get_or_make<E>(
        &self,
        key: K,
        make: impl FnOnce(&K) -> Result<V, E>,
    ) -> Result<Arc<V>, E> {
        if let Some(value) = self.get(&key) {
            return Ok(value);
        }
        let made = make(&key)?;
        Ok(self.keep(key, made))
    }

    fn get(&self, key: &K) -> Option<Arc<V>> {
        let mut entries = self.0.lock();
        let (value, used) = entries.map.get_mut(key)?;
        *used = next_serial();
        Some(value.clone())
    }

    fn keep(&self, key: K, made: V) -> Arc<V> {
        let made = (Arc::new(made), next_serial());
        let mut entries = self.0.lock();
        let value = entries.map.entry(key).or_insert(made).0.clone();
        let is_crowded = entries.map.len() > 2 * entries.size_when_trimmed + SLACK;
        drop(entries);
        if is_crowded {
            self.trim(SLACK / 2);
        }
        value
    }

    fn trim(&self, spare: usize) {
        let mut entries = self.0.lock();
        let is_unused = |value: &Arc<V>| Arc::strong_count(value) == 1;
        let mut ages: Vec<Serial> = entries
            .map
            .values()
            .filter(|(value, _)| is_unused(value))
            .map(|(_, used)| *used)
            .collect();
        ages.sort_unstable();
        let oldest_kept = ages.len().checked_sub(spare).map_or(0, |first| ages[first]);
        // Dropping an engine takes a moment, in which others may need the lock.
        let _dropped: Vec<_> = entries
            .map
            .extract_if(|_, (value, used)| is_unused(value) && *used < oldest_kept)
            .collect();
        entries.size_when_trimmed = entries.map.len();
        drop(entries);
    }

    fn clear(&self) {
        let _dropped = std::mem::take(&mut self.0.lock().map);
    }
}
