//! The tokenizers and layouts that are compared.

use tantivy::Index;
use tantivy::schema::{Field, IndexRecordOption, SchemaBuilder, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{LowerCaser, NgramTokenizer, TextAnalyzer, Tokenizer};
use tantivy_han::search::{FieldOptions, HanField};
use tantivy_jieba::JiebaTokenizer;

use crate::Result;
use crate::base_forms::BaseForms;

const PEER_TOKENIZER: &str = "peer";
const JAPANESE_SETS: [&str; 2] = ["amagasaki", "jsquad"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SetUp {
    Jieba,
    Vibrato,
    Ngrams,
    Words,
    Full,
    Compact,
}

/// The fields that hold a passage. They store no text.
#[derive(Clone, Copy)]
pub enum Body {
    Plain(Field),
    Han(HanField),
}

impl SetUp {
    pub fn name(self) -> &'static str {
        match self {
            Self::Jieba => "`tantivy-jieba`",
            Self::Vibrato => "`vibrato`, base forms",
            Self::Ngrams => "`NgramTokenizer(1, 2)`",
            Self::Words => "`han_words` alone",
            Self::Full => "`HanField`",
            Self::Compact => "`HanField`, compact",
        }
    }

    pub fn is_peer(self) -> bool {
        matches!(self, Self::Jieba | Self::Vibrato | Self::Ngrams)
    }

    /// Whether it can be measured on the set of that name.
    pub fn reads(self, set: &str) -> bool {
        self != Self::Vibrato || (JAPANESE_SETS.contains(&set) && BaseForms::new().is_some())
    }

    pub fn declare(self, schema: &mut SchemaBuilder, name: &str) -> Body {
        let tokenizer = match self {
            Self::Jieba | Self::Vibrato | Self::Ngrams => PEER_TOKENIZER,
            Self::Words => "han_words",
            Self::Full | Self::Compact => {
                let options =
                    FieldOptions::default().with_stored(false).with_compact(self == Self::Compact);
                return Body::Han(HanField::declare_with(schema, name, options));
            }
        };
        let indexing = TextFieldIndexing::default()
            .set_tokenizer(tokenizer)
            .set_index_option(IndexRecordOption::WithFreqsAndPositions);
        let options = TextOptions::default().set_indexing_options(indexing);
        Body::Plain(schema.add_text_field(name, options))
    }

    pub fn register(self, index: &Index) -> Result<()> {
        tantivy_han::register(index);
        let peer = match self {
            Self::Jieba => in_lower_case(JiebaTokenizer::new()),
            Self::Vibrato => in_lower_case(BaseForms::new().ok_or("IPADIC is missing")?),
            Self::Ngrams => in_lower_case(NgramTokenizer::all_ngrams(1, 2)?),
            Self::Words | Self::Full | Self::Compact => return Ok(()),
        };
        index.tokenizers().register(PEER_TOKENIZER, peer);
        Ok(())
    }
}

impl Body {
    pub fn fields(self) -> Vec<Field> {
        match self {
            Self::Plain(field) => vec![field],
            Self::Han(field) => field.fields().collect(),
        }
    }
}

fn in_lower_case(tokenizer: impl Tokenizer) -> TextAnalyzer {
    TextAnalyzer::builder(tokenizer).filter(LowerCaser).build()
}
