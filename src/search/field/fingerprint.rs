//! A record, beside an index, of the tokenizer that built it.

use std::path::Path;

use tantivy::directory::error::{LockError, OpenReadError};
use tantivy::directory::{Directory, INDEX_WRITER_LOCK};
use tantivy::error::DataCorruption;
use tantivy::{Index, IndexMeta};

use crate::tokenizer::{Drift, Fingerprint, HanTokenizer, Mode};

/// tantivy's garbage collector leaves alone a file whose name starts with a dot.
const FILE: &str = ".tantivy-han-fingerprint";

/// Tells how far `tokenizer` differs from the one that `index` was built with.
///
/// Call it whenever the index is created or opened, with the tokenizer that you
/// [register](crate::register_with).
///
/// | The index has | Result |
/// |---|---|
/// | no documents | [`Drift::None`], and `tokenizer` is recorded as the one that builds it |
/// | no documents yet, a record and an open writer | the drift from that record, which stays as it is |
/// | documents and a record | the drift from that record, which stays as it is |
/// | documents and no record | [`Drift::All`], as nothing vouches for them |
///
/// If two different tokenizers are checked before an index has had a writer, nothing tells which
/// will build it. Once it has documents, both then report drift until [`record_fingerprint`].
///
/// The record is the file `.tantivy-han-fingerprint` in the index's directory.
///
/// # Errors
///
/// If the record cannot be read or written.
///
/// ```
/// use tantivy_han::search::{HanField, check_fingerprint, record_fingerprint};
/// use tantivy_han::{Drift, HanTokenizer};
///
/// # let mut schema = tantivy::schema::Schema::builder();
/// # HanField::compact(&mut schema, "body");
/// # let index = tantivy::Index::create_in_ram(schema.build());
/// # let index_everything_again = || ();
/// let tokenizer = HanTokenizer::default();
/// tantivy_han::register_with(&index, &tokenizer);
/// if check_fingerprint(&index, &tokenizer)? != Drift::None {
///     index_everything_again();
///     record_fingerprint(&index, &tokenizer)?;
/// }
/// # Ok::<(), tantivy::TantivyError>(())
/// ```
pub fn check_fingerprint(index: &Index, tokenizer: &HanTokenizer) -> tantivy::Result<Drift> {
    let (own, record) = (fingerprint(tokenizer), read(index)?);
    let drift = record.map_or(Drift::All, |built| own.drift_from(built));
    let has_documents =
        |meta: &IndexMeta| meta.segments.iter().any(|segment| segment.num_docs() > 0);
    if drift == Drift::None || has_documents(&index.load_metas()?) {
        return Ok(drift);
    }
    // Held until the record is written, so that no commit comes in between.
    let lock = record.map(|_| index.directory().acquire_lock(&INDEX_WRITER_LOCK)).transpose();
    let _lock = match lock {
        Err(LockError::LockBusy) => return Ok(drift),
        lock => lock?,
    };
    let meta = index.load_metas()?;
    if has_documents(&meta) {
        return Ok(drift);
    }
    let rival = record.filter(|_| meta.opstamp == 0);
    write(index, rival.map_or(own, |rival| own.shared_with(rival)))?;
    Ok(Drift::None)
}

/// Records that `tokenizer` indexed every document of `index`, for [`check_fingerprint`].
///
/// Call it once a reindexing is committed, or to vouch for an index that has no record.
///
/// # Errors
///
/// If the record cannot be written.
pub fn record_fingerprint(index: &Index, tokenizer: &HanTokenizer) -> tantivy::Result<()> {
    write(index, fingerprint(tokenizer))
}

/// Registration ignores the tokenizer's own mode. `Words` is the one that every setting affects.
fn fingerprint(tokenizer: &HanTokenizer) -> Fingerprint {
    tokenizer.clone().with_mode(Mode::Words).fingerprint()
}

fn write(index: &Index, fingerprint: Fingerprint) -> tantivy::Result<()> {
    Ok(index.directory().atomic_write(Path::new(FILE), format!("{fingerprint}\n").as_bytes())?)
}

fn read(index: &Index) -> tantivy::Result<Option<Fingerprint>> {
    let bytes = match index.directory().atomic_read(Path::new(FILE)) {
        Err(OpenReadError::FileDoesNotExist(_)) => return Ok(None),
        result => result?,
    };
    match String::from_utf8_lossy(&bytes).parse() {
        Ok(fingerprint) => Ok(Some(fingerprint)),
        Err(error) => Err(DataCorruption::new(FILE.into(), error.to_string()).into()),
    }
}
