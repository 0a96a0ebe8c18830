//! Queries as pg_search reads them from JSON. They are made of terms, so no text is ever parsed.

use std::ops::Bound;

use serde::Serialize;
use tantivy::tokenizer::Token;

/// The names that `index.sql` gives the fields.
#[derive(Clone, Copy, Serialize)]
pub enum Field {
    #[serde(rename = "han_grams")]
    Grams,
    #[serde(rename = "han_words")]
    Words,
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Query {
    Empty,
    Term { field: Field, value: String },
    Phrase { field: Field, phrases: Vec<String> },
    Boolean { must: Vec<Self>, should: Vec<Self> },
    Boost { factor: f32, query: Box<Self> },
    ConstScore { score: f32, query: Box<Self> },
    ScoreFilter { bounds: [(Bound<f32>, Bound<f32>); 1], query: Box<Self> },
}

impl Query {
    pub fn term(field: Field, term: &str) -> Self {
        Self::Term { field, value: term.into() }
    }

    /// The grams of a substring are an unbroken run of the text's.
    pub fn substring(grams: &[Token]) -> Self {
        let field = Field::Grams;
        match grams {
            [] => Self::Empty,
            [unit] => Self::term(field, &unit.text),
            [_, pair, _] if pair.position_length == 2 => Self::term(field, &pair.text),
            _ => Self::Phrase { field, phrases: grams.iter().map(|it| it.text.clone()).collect() },
        }
    }

    pub fn all(must: Vec<Self>) -> Self {
        Self::Boolean { must, should: Vec::new() }
    }

    pub fn any(should: Vec<Self>) -> Self {
        Self::Boolean { must: Vec::new(), should }
    }

    /// Matches where the weights of the matching `parts` add up to `least`.
    pub fn at_least(least: f32, parts: Vec<(Self, f32)>) -> Self {
        let sum = Self::any(parts.into_iter().map(|(it, weight)| it.with_score(weight)).collect());
        Self::ScoreFilter {
            bounds: [(Bound::Included(least), Bound::Unbounded)],
            query: sum.into(),
        }
    }

    pub fn boosted(self, factor: f32) -> Self {
        Self::Boost { factor, query: self.into() }
    }

    pub fn with_score(self, score: f32) -> Self {
        Self::ConstScore { score, query: self.into() }
    }
}
