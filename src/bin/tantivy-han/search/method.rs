//! The flags that say how to search.

use tantivy_han::search::{HanQuery, HanQueryParser, QueryError};

#[derive(Clone, Copy, clap::Args)]
pub struct Method {
    /// Rank by the words, of which a line needs only enough: for keywords and questions alike.
    /// Quotes, +word, -word and AND still filter. It implies --loose
    #[arg(long, conflicts_with = "any")]
    best: bool,
    /// Take queries as plain text, and rank by any of their terms
    #[arg(long)]
    any: bool,
    /// Take queries as plain text: quotes, -word, AND, OR and NOT mean nothing special
    #[arg(long)]
    no_syntax: bool,
    /// The share of a query that a hit of --best must cover, from 0 (any character) to 1 (all)
    #[arg(long, value_name = "SHARE", requires = "best", value_parser = share)]
    floor: Option<f32>,
    /// Also find other spellings and inflections: りんご finds リンゴ, and 泳ぐ finds 泳いだ
    #[arg(long)]
    loose: bool,
    /// Also find words by pinyin, zhuyin, kana or romaji: tushuguan finds 圖書館
    #[arg(long)]
    sound: bool,
    /// Let the end of a query be unfinished: py finds Python
    #[arg(long)]
    prefix: bool,
    /// Build the compact index, which is less than half the size
    #[arg(long)]
    pub compact: bool,
}

impl Method {
    pub fn parser(self, parser: HanQueryParser) -> HanQueryParser {
        let parser = parser
            .with_syntax(!self.no_syntax)
            .with_loose_spelling(self.loose || self.best)
            .with_sound(self.sound)
            .with_prefix(self.prefix);
        match self.floor {
            Some(share) => parser.with_floor(share),
            None => parser,
        }
    }

    pub fn parse(self, parser: &HanQueryParser, query: &str) -> Result<HanQuery, QueryError> {
        match self {
            Self { best: true, .. } => parser.parse_best(query),
            Self { any: true, .. } => parser.parse_any(query),
            _ => parser.parse(query),
        }
    }
}

fn share(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("must be a number from 0 to 1")
}
