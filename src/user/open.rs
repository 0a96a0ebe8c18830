//! The ways to make a user dictionary: from entries, a text or a file.

use std::path::Path;

use super::builder::UserDictionaryBuilder;
use super::dictionary::UserDictionary;
use crate::error::Result;

impl UserDictionary {
    /// Starts an empty one.
    pub fn builder() -> UserDictionaryBuilder {
        UserDictionaryBuilder::default()
    }

    /// Reads entries, one a line. The layouts can be mixed.
    ///
    /// | Line | Layout |
    /// |---|---|
    /// | `云计算 5 n` | jieba's `word [frequency] [tag]` |
    /// | `"iPhone 15"` | a word in quotes, taken as it is |
    /// | `東京スカイツリー,名詞,トウキョウスカイツリー` | lindera's `word,tag,reading` |
    /// | `関西国際空港,関西 国際空港` | kuromoji's `word,parts[,readings,tag]` |
    /// | `雲端運算,5,n,雲端 運算` | `word,frequency[,tag[,parts]]` |
    /// | `とうきょう,東京,地名` | an input method's `reading,word,tag` |
    /// | `喆 = 哲` | a variant and its standard spelling |
    /// | `北大, 北京大學` | Solr's synonyms, which a `HanQueryParser` finds by each other |
    /// | `手機 => iPhone, Pixel` | Solr's synonyms in one direction |
    /// | `# …` | a comment |
    ///
    /// Tabs or semicolons may separate the columns too. Tags and readings are ignored. A line such
    /// as `tv,television` is a word and its tag here, so give a list of synonyms to
    /// [`add_synonyms`](UserDictionaryBuilder::add_synonyms).
    ///
    /// ```
    /// use tantivy_han::{Segmenter, UserDictionary};
    ///
    /// let words = UserDictionary::parse("# Products\n蓝牙耳机 5 n\nA咖,名詞,エーカ")?;
    /// let segmenter = Segmenter::new().with_user_dictionary(words);
    /// let words: Vec<_> = segmenter.segment("A咖的藍牙耳機").map(|word| word.text).collect();
    /// assert_eq!(words, ["A咖", "的", "藍牙耳機"]);
    /// # Ok::<(), tantivy_han::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If half of the lines are malformed, or none can be used. The error names the first. Fewer
    /// are [skipped](Self::skipped).
    pub fn parse(text: &str) -> Result<Self> {
        let mut builder = Self::builder();
        builder.add_lines(text)?;
        Ok(builder.build())
    }

    /// Reads a file in the format of [`parse`](Self::parse), in UTF-8 or, with the feature
    /// `files`, UTF-16. For other encodings, parse the result of `files::read_to_string`.
    ///
    /// ```no_run
    /// use tantivy_han::{HanTokenizer, UserDictionary};
    ///
    /// let words = UserDictionary::open("userdict.txt")?;
    /// let tokenizer = HanTokenizer::default().with_user_dictionary(words);
    /// # Ok::<(), tantivy_han::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as for `parse`. The error names the file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_all(&[path])
    }

    pub(crate) fn open_all(paths: &[impl AsRef<Path>]) -> Result<Self> {
        let mut builder = Self::builder();
        for path in paths.iter().map(AsRef::as_ref) {
            builder.set_file(path).add_lines(&read(path)?).map_err(|error| error.in_file(path))?;
        }
        Ok(builder.build())
    }
}

#[cfg(feature = "files")]
fn read(path: &Path) -> Result<String> {
    crate::files::read_to_string(path, None)
}

#[cfg(not(feature = "files"))]
fn read(path: &Path) -> Result<String> {
    use crate::error::Error;

    let bytes = std::fs::read(path).map_err(|error| Error::from(error).in_file(path))?;
    // UTF-16 can be valid UTF-8, but then its line breaks hold NULs.
    String::from_utf8(bytes).ok().filter(|text| !text.contains('\0')).ok_or_else(|| {
        let reason = "the text is not UTF-8: convert it, or enable the feature `files`";
        Error::Invalid(reason.into()).in_file(path)
    })
}
