//! The options that every subcommand takes.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use tantivy_han::files::Encoding;
use tantivy_han::{Dictionary, HanTokenizer, Result, Segmenter, UserDictionary};

use crate::failure;
use crate::input::Input;

#[derive(clap::Args)]
#[command(next_help_heading = "Dictionaries and files")]
pub struct Settings {
    /// A compiled dictionary to use in place of the built-in one
    #[arg(long, value_name = "FILE")]
    dict: Option<PathBuf>,
    /// Your own words and variants, as jieba, lindera or kuromoji take them (repeatable)
    #[arg(long, value_name = "FILE")]
    pub user_dict: Vec<Input>,
    /// Synonyms for `search`: Solr's lines, or SudachiDict's synonyms.txt (repeatable)
    #[arg(long, value_name = "FILE")]
    pub synonyms: Vec<Input>,
    /// The encoding of files that are not UTF-8 or UTF-16: big5, gbk, gb18030, shift_jis, euc-jp,
    /// or auto, which is the default for a folder or an index
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

impl Settings {
    pub fn has_dictionary(&self) -> bool {
        self.dict.is_some()
    }

    pub fn dictionary(&self) -> Result<Dictionary> {
        self.dict.as_ref().map_or_else(|| Ok(Dictionary::default()), Dictionary::open)
    }

    pub fn user_dictionary(&self) -> Result<UserDictionary> {
        let mut builder = UserDictionary::builder();
        for input in &self.user_dict {
            builder.set_file(input.name());
            input.parse_entries(self.encoding, |text| builder.add_lines(text).map(drop))?;
        }
        for input in &self.synonyms {
            builder.set_file(input.name());
            input.parse_entries(self.encoding, |text| builder.add_synonyms(text).map(drop))?;
        }
        let dictionary = builder.build();
        for line in dictionary.skipped() {
            failure::warn(format_args!("skipped {line}"));
        }
        Ok(dictionary)
    }

    pub fn segmenter(&self, dictionary: Dictionary) -> Result<Segmenter> {
        Ok(Segmenter::new()
            .with_dictionary(dictionary)
            .with_user_dictionary(self.user_dictionary()?))
    }

    pub fn tokenizer(&self) -> Result<HanTokenizer> {
        Ok(HanTokenizer::default()
            .with_dictionary(self.dictionary()?)
            .with_user_dictionary(self.user_dictionary()?))
    }
}

/// Reads the value of an option that counts something.
pub fn count(value: &str) -> Result<NonZeroUsize, &'static str> {
    value.parse().or(Err("give a whole number, 1 or more"))
}
