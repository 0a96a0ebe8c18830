//! The files that an index has read. It is one more document, so it changes in the same commit.

use std::collections::BTreeMap;
use std::fs::Metadata;
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};
use tantivy_han::files::Encoding;
use tantivy_han::index::{Batch, Error, HanIndex, Result};

const ID: &str = "catalog";

/// Each file after its absolute path.
#[derive(Default, Serialize, Deserialize)]
pub struct Catalog(pub BTreeMap<String, Entry>);

#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    pub number: u64,
    pub stamp: String,
    /// A binary file has none.
    pub passages: usize,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    id: String,
    /// As a string, since an index makes a column for every key of an object.
    json: String,
}

impl Catalog {
    pub fn load(index: &HanIndex) -> Result<Self> {
        let Some(Stored { json, .. }) = index.get(ID)? else { return Ok(Self::default()) };
        serde_json::from_str(&json).map_err(unusable)
    }

    pub fn save(&self, batch: &mut Batch<'_>) -> Result<()> {
        batch.add(Stored { id: ID.into(), json: serde_json::to_string(self).map_err(unusable)? })
    }
}

impl Entry {
    pub fn ids(&self) -> impl Iterator<Item = String> {
        (0..self.passages).map(|passage| format!("{}.{passage}", self.number))
    }
}

/// What changes when a file must be read again.
pub fn stamp(file: &Metadata, encoding: Encoding) -> String {
    let modified = file.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    let modified = modified.unwrap_or_default().as_nanos();
    format!("{} {modified} {} {encoding}", file.len(), changed(file))
}

/// Copying and unpacking can keep a file's time of modification, but not this one.
#[cfg(unix)]
fn changed(file: &Metadata) -> String {
    use std::os::unix::fs::MetadataExt;
    format!("{}.{}", file.ctime(), file.ctime_nsec())
}

#[cfg(not(unix))]
fn changed(_: &Metadata) -> String {
    String::new()
}

fn unusable(error: serde_json::Error) -> Error {
    Error::Invalid(format!("the index's list of files cannot be used: {error}"))
}
