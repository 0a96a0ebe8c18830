//! An index of files, with one document for each passage.

mod catalog;
mod read;
mod text;
mod update;
mod walk;

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use tantivy::index::SegmentId;
use tantivy_han::index::HanIndexBuilder;
use tantivy_han::{Error, Result};

pub use self::text::LineMap;
pub use self::update::update;

/// The searched keys of a [`Passage`], with their boosts.
const FIELDS: [(&str, f32); 3] = [("title", 2.0), ("headings", 1.0), ("text", 1.0)];
/// An empty file by which this command knows its own index. It is there before any other.
const MARKER: &str = ".tantivy-han-files";
/// The key that the passages of one file share.
pub const FILE: &str = "file";

#[derive(Serialize, Deserialize)]
pub struct Passage {
    id: String,
    /// The file's number in the catalog.
    file: u64,
    pub path: String,
    /// The file's own title, if it has one, and its name.
    title: Vec<String>,
    /// Those that it is under, the outermost first.
    headings: Vec<String>,
    text: String,
    pub lines: LineMap,
}

pub fn with_fields(builder: HanIndexBuilder) -> HanIndexBuilder {
    FIELDS.into_iter().fold(builder, |builder, (key, boost)| builder.with_field(key, boost))
}

/// Whether `folder` holds an index, and not files to search.
pub fn is_index(folder: &Path) -> bool {
    let has = |name| folder.join(name).exists();
    has(".tantivy-han-fingerprint") || has(MARKER) && has("meta.json")
}

/// Refuses an index that another program made, whose documents are not passages of files.
pub fn check_is_ours(index: &Path) -> Result<()> {
    if index.join(MARKER).exists() {
        return Ok(());
    }
    let reason = "it holds an index that `tantivy-han index` did not make";
    Err(Error::Invalid(reason.into()).in_file(index))
}

/// Makes `folder` ready for the index, unless it holds anything else.
pub fn claim(folder: &Path) -> Result<()> {
    let blame = |error| Error::Io(error).in_file(folder);
    if is_index(folder) {
        check_is_ours(folder)?;
    }
    fs::create_dir_all(folder).map_err(blame)?;
    let is_ours = folder.join(MARKER).exists();
    for entry in fs::read_dir(folder).map_err(blame)? {
        let name = entry.map_err(blame)?.file_name();
        let name = name.to_string_lossy();
        if !(is_bookkeeping(&name) || is_ours && (name == "meta.json" || is_segment(&name))) {
            let reason = format!("it holds {name}: give the index a folder of its own");
            return Err(Error::Invalid(reason).in_file(folder));
        }
    }
    if is_ours { Ok(()) } else { fs::write(folder.join(MARKER), "").map_err(blame) }
}

/// Locks, lists, what a killed writer leaves, and what file managers put in any folder.
fn is_bookkeeping(name: &str) -> bool {
    let starts = ["tantivy-", "managed.json", "meta.json.tmp", "DS_Store"];
    let hidden = name.strip_prefix('.').map(|name| name.trim_start_matches('.'));
    hidden.is_some_and(|name| starts.iter().any(|start| name.starts_with(start)))
        || ["Thumbs.db", "desktop.ini"].contains(&name)
}

fn is_segment(name: &str) -> bool {
    name.split_once('.').is_some_and(|(id, _)| SegmentId::from_uuid_string(id).is_ok())
}
