//! The flags that say how to search.

use tantivy_han::index::{HanIndex, HanIndexBuilder, Match, Search};

use crate::failure::{Failure, Outcome};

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
    #[arg(long, value_name = "SHARE", value_parser = share)]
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
    /// For a FILE, build the compact index, which is less than half the size
    #[arg(long)]
    pub compact: bool,
}

impl Method {
    pub fn for_files(self) -> Self {
        Self { best: !self.any, ..self }
    }

    /// clap cannot tell that a folder implies `--best`.
    pub fn check(self) -> Outcome {
        match self {
            Self { floor: Some(_), best: false, .. } => Err(Failure::Usage("--floor needs --best")),
            _ => Ok(()),
        }
    }

    pub fn builder(self) -> HanIndexBuilder {
        HanIndex::builder().with_loose_spelling(self.loose || self.best).with_sound(self.sound)
    }

    pub fn search<'a>(self, index: &'a HanIndex, query: &str) -> Search<'a> {
        let mode = match self {
            Self { best: true, .. } => Match::Best,
            Self { any: true, .. } => Match::AnyTerm,
            _ => Match::All,
        };
        let search = index.search(query).with_match(mode);
        let search = search.with_syntax(!self.no_syntax).with_prefix(self.prefix);
        self.floor.into_iter().fold(search, Search::with_floor)
    }
}

fn share(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("must be a number from 0 to 1")
}
