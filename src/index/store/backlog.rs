//! Limits the bytes that wait for tantivy's indexing thread. Its own limit is 10,000 documents.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::{Duration, Instant};

use tantivy::schema::document::{ReferenceValue, Value};
use tantivy::{Document, TantivyDocument};

const MAX_BYTES: usize = 16 << 20;
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// The thread may have died, which only the next document can find out.
const MAX_WAIT: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Backlog(Arc<AtomicUsize>);

/// A document that counts until tantivy drops it.
pub struct Queued {
    document: TantivyDocument,
    bytes: usize,
    backlog: Arc<AtomicUsize>,
}

impl Backlog {
    /// Waits until there is room.
    pub fn admit(&self, document: TantivyDocument) -> Queued {
        let start = Instant::now();
        while self.0.load(Relaxed) > MAX_BYTES && start.elapsed() < MAX_WAIT {
            thread::sleep(POLL_INTERVAL);
        }
        let bytes = size(&document);
        self.0.fetch_add(bytes, Relaxed);
        Queued { document, bytes, backlog: self.0.clone() }
    }
}

/// About how many bytes `document` takes.
pub fn size(document: &TantivyDocument) -> usize {
    document.iter_fields_and_values().map(|(_, value)| size_of_value(value)).sum()
}

fn size_of_value<'a>(value: impl Value<'a>) -> usize {
    size_of::<u64>()
        + match value.as_value() {
            ReferenceValue::Leaf(leaf) => leaf.as_str().map_or(0, str::len),
            ReferenceValue::Array(items) => items.map(size_of_value).sum(),
            ReferenceValue::Object(entries) => {
                entries.map(|(key, value)| key.len() + size_of_value(value)).sum()
            }
        }
}

impl Drop for Queued {
    fn drop(&mut self) {
        self.backlog.fetch_sub(self.bytes, Relaxed);
    }
}

impl Document for Queued {
    type Value<'a> = <TantivyDocument as Document>::Value<'a>;
    type FieldsValuesIter<'a> = <TantivyDocument as Document>::FieldsValuesIter<'a>;

    fn iter_fields_and_values(&self) -> Self::FieldsValuesIter<'_> {
        self.document.iter_fields_and_values()
    }
}
