//! The compiled dictionary, and the user's own words.

mod filter;
mod format;
pub(crate) mod hash;
mod nodes;
pub(crate) mod records;
mod user;

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use once_cell::sync::Lazy;

pub(crate) use self::filter::PairFilter;
use self::format::Layout;
pub(crate) use self::format::{RULE_COUNT, Tables};
pub(crate) use self::user::{UserEntry, UserLexicon, UserVariants};
use crate::error::{Error, Result};
use crate::normalize::{Cells, FIRST};

#[repr(C, align(64))]
struct CacheAligned<T: ?Sized>(T);

static EMBEDDED: &CacheAligned<[u8]> = &CacheAligned(*include_bytes!("../../dict/han.dict"));

// A test verifies these bytes. Doing so here would read every page before the first token.
static BUILT_IN: Lazy<Compiled> = Lazy::new(|| Compiled {
    layout: Layout::read(&EMBEDDED.0).expect("the embedded dictionary is valid"),
    bytes: Cow::Borrowed(&EMBEDDED.0),
});

struct Compiled {
    bytes: Cow<'static, [u8]>,
    layout: Layout,
}

impl Compiled {
    fn tables(&self) -> Tables<'_> {
        self.layout.tables(&self.bytes).expect("the tables were verified at load")
    }
}

/// A compiled lexicon with its trained weights. The default is the one built into the crate.
///
/// Clones share the data, across threads too.
///
/// ```
/// use tantivy_han::Dictionary;
///
/// assert!(Dictionary::default().word_count() > 300_000);
/// assert!(Dictionary::from_bytes(b"no dictionary".to_vec()).is_err());
/// ```
#[derive(Clone, Default)]
pub struct Dictionary {
    /// `None` is the built-in one, so that cloning it touches no shared counter.
    loaded: Option<Arc<Compiled>>,
}

impl Dictionary {
    /// Reads a file written by `tantivy-han train`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as for [`from_bytes`](Self::from_bytes).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let read = || {
            // Look at the start first, so that a huge file of another sort is not read whole.
            let mut file = File::open(&path)?;
            let mut bytes = Vec::new();
            file.by_ref().take(8).read_to_end(&mut bytes)?;
            if bytes == EMBEDDED.0[..8] {
                file.read_to_end(&mut bytes)?;
            }
            Self::from_bytes(bytes)
        };
        read().map_err(|error: Error| error.in_file(path.as_ref()))
    }

    /// Takes the bytes of a compiled dictionary. A `&'static [u8]` is not copied.
    ///
    /// # Errors
    ///
    /// If the bytes are truncated, corrupt, of a newer format, or no dictionary at all.
    pub fn from_bytes(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Self> {
        let bytes = bytes.into();
        let layout = Layout::read(&bytes)?;
        layout.verify(&bytes)?;
        Ok(Self { loaded: Some(Arc::new(Compiled { bytes, layout })) })
    }

    /// The compiled file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.compiled().bytes
    }

    /// The number of words and names of two or more characters. Variant characters make no new word.
    pub fn word_count(&self) -> usize {
        self.compiled().layout.words
    }

    /// Whether the lexicon has `word` as an ordinary word, in any spelling. Any single character
    /// that the dictionary knows counts.
    ///
    /// ```
    /// let dictionary = tantivy_han::Dictionary::default();
    /// assert!(dictionary.contains("图书馆") && !dictionary.contains("館書圖"));
    /// ```
    pub fn contains(&self, word: &str) -> bool {
        thread_local! {
            // Making a window takes far longer than a look-up.
            static CELLS: RefCell<Box<Cells>> = RefCell::new(Box::new(Cells::new()));
        }
        let tables = self.tables();
        CELLS.with_borrow_mut(|cells| {
            cells.start(word);
            let id = |cell| tables.id(cells.chars[cell], cells.classes[cell]);
            tables.contains(&Vec::from_iter((FIRST..cells.end).map(id)))
        })
    }

    pub(crate) fn checksum(&self) -> u32 {
        self.compiled().layout.checksum
    }

    #[inline(always)]
    pub(crate) fn tables(&self) -> Tables<'_> {
        // Slicing the file anew would show in the time of a short query.
        static BUILT_IN_TABLES: Lazy<Tables> = Lazy::new(|| BUILT_IN.tables());
        self.loaded.as_deref().map_or_else(|| *BUILT_IN_TABLES, Compiled::tables)
    }

    fn compiled(&self) -> &Compiled {
        self.loaded.as_deref().unwrap_or_else(|| &BUILT_IN)
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary")
            .field("words", &self.word_count())
            .field("checksum", &self.checksum())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_embedded_dictionary_passes_the_checks_that_it_is_spared() {
        assert_eq!(
            Dictionary::from_bytes(&EMBEDDED.0).unwrap().checksum(),
            Dictionary::default().checksum()
        );
    }
}
