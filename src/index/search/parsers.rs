//! An index's query parsers.

use once_cell::sync::OnceCell;
use tantivy::Index;
use tantivy::tokenizer::{TextAnalyzer, TokenizerManager};

use super::options::{Match, Options};
use crate::Mode;
use crate::index::error::{Error, Result};
use crate::index::store::Store;
use crate::search::{HanQuery, HanQueryParser, stop_words};

/// What else a word finds.
#[derive(Clone, Copy)]
pub(in crate::index) struct Spellings {
    pub loose: bool,
    #[cfg(feature = "sound")]
    pub sound: bool,
    pub regional: bool,
}

impl Default for Spellings {
    fn default() -> Self {
        Self {
            loose: true,
            #[cfg(feature = "sound")]
            sound: false,
            regional: false,
        }
    }
}

pub(in crate::index) struct Parsers {
    spellings: Spellings,
    all_words: HanQueryParser,
    /// It leaves out function words.
    content_words: OnceCell<HanQueryParser>,
}

impl Parsers {
    pub fn new(store: &Store, spellings: Spellings) -> Result<Self> {
        let boosts = store.boosts()?;
        let all_words = (store.fields.texts.iter())
            .fold(parser(store, store.index(), spellings)?, |parser, (key, field)| {
                parser.with_boost(*field, boosts.get(key))
            });
        Ok(Self { spellings, all_words, content_words: OnceCell::new() })
    }

    /// For [`Match::Auto`], it is the query that ranks.
    pub(super) fn parse(&self, options: &Options) -> Result<HanQuery> {
        let (parser, query) = (configure(&self.all_words, options), &options.query);
        Ok(match (options.mode, options.floor) {
            (Match::Best | Match::Auto, None) => parser.parse_best(query)?,
            (Match::Best | Match::Auto, Some(floor)) => {
                parser.with_floor(floor).parse_best(query)?
            }
            (Match::All, None) => parser.parse(query)?,
            (Match::Any, None) => parser.with_floor(0.0).parse_best(query)?,
            (Match::AnyTerm, None) => parser.parse_any(query)?,
            (_, Some(_)) => {
                return Err(Error::Invalid(r#"floor is only for match "best" and "auto""#.into()));
            }
        })
    }

    /// A query for the documents that have every content word.
    pub(super) fn parse_content_words(&self, store: &Store, options: &Options) -> Result<HanQuery> {
        let parser = self.content_words.get_or_try_init(|| {
            let mut index = store.index().clone();
            index.set_tokenizers(TokenizerManager::default());
            crate::register_with(&index, store.tokenizer());
            let words = TextAnalyzer::builder(store.tokenizer().clone().with_mode(Mode::Search));
            index.tokenizers().register("han", words.filter(stop_words()).build());
            parser(store, &index, self.spellings)
        })?;
        Ok(configure(parser, options).parse(&options.query)?)
    }
}

/// Its queries can name the searched fields and no others, so that a search box cannot probe the
/// stored data.
fn parser(store: &Store, index: &Index, spellings: Spellings) -> Result<HanQueryParser> {
    let parser = HanQueryParser::new(index, store.fields.texts.iter().map(|&(_, field)| field))?
        .with_allowed_fields([])
        .with_loose_spelling(spellings.loose)
        .with_regional_vocabulary(spellings.regional);
    #[cfg(feature = "sound")]
    let parser = parser.with_sound(spellings.sound);
    Ok(parser)
}

fn configure(parser: &HanQueryParser, options: &Options) -> HanQueryParser {
    parser.clone().with_syntax(options.has_syntax).with_prefix(options.has_prefix)
}
