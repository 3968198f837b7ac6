use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Mutex, PoisonError},
};

/// Remembers results, and forgets them all when it is full.
pub(crate) struct Memo<K, V, const MOST: usize>(Mutex<HashMap<K, Arc<V>>>);

impl<K, V, const MOST: usize> Default for Memo<K, V, MOST> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Clone + Eq + Hash, V, const MOST: usize> Memo<K, V, MOST> {
    pub fn get(&self, key: &K, make: impl FnOnce() -> V) -> Arc<V> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = known().get(key) {
            return value.clone();
        }
        let value = Arc::new(make());
        let mut known = known();
        if known.len() >= MOST {
            known.clear();
        }
        known.insert(key.clone(), value.clone());
        value
    }
}
