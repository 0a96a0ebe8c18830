//! Turns a query into a [`Plan`](super::plan::Plan).
//!
//! `strict` compiles what a hit must have. For `parse_best`, `best` first takes out the free words,
//! which become one [`Coverage`](super::plan::Coverage) node in these steps:
//!
//! | File | Step |
//! |---|---|
//! | `analyzed` | cuts the text into units and words |
//! | `words` | tells content words from wording, and weighs them |
//! | `slots` | parts the text into what the floor counts |
//! | `evidence` | lists the units, pairs, phrases and words that score |
//! | `clauses` | makes one clause of the same evidence in all fields |
//! | `expansions`, `word_variants`, `spellings`, `forms` | find other spellings, and make their nodes |
//! | `substitutes` | lets those stand in for clauses |
//! | `whole`, `respelt` | matches all of the text, in any spelling |
//! | `coverage` | takes those steps, and works out which slots each clause covers |
//!
//! A *chunk* is unquoted text between two spaces, and a *stretch* is chunks that follow each other.
//! A *run* is letters or digits that make one unit.

mod analyzed;
mod best;
mod clauses;
mod context;
mod coverage;
mod evidence;
mod expansions;
mod forms;
mod ordinary;
mod request;
mod respelt;
mod settings;
mod slots;
mod spellings;
mod stretch;
mod strict;
mod substitutes;
mod terms;
mod whole;
mod word_variants;

pub(super) use self::request::Request;
pub(super) use self::settings::Settings;
pub(super) use self::slots::FloorRule;
pub use self::terms::{FloorCondition, WeightedTerms};
