//! The Rust half of the PostgreSQL extension `tantivy_han`.
//!
//! PostgreSQL reports an error with `longjmp`, which must not pass over Rust's frames, and a panic
//! must not pass over PostgreSQL's. So only the C files call the server, and these functions hand
//! them every outcome as a `Reply`.

mod analysis;
mod boundary;
mod highlight;
mod parser;
mod pg_search;
mod query;
mod substring;
mod terms;
mod typed;

use boundary::{Interrupt, Reply, Text};
use query::Requirement;
use tantivy_han::Mode;

/// `han_grams(text)`
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_grams(text: Text<'_>, interrupt: Interrupt) -> Reply {
    Reply::of(|| terms::between_spaces(Mode::Grams, text.read()?, interrupt))
}

/// `han_words(text)`
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_words(text: Text<'_>, interrupt: Interrupt) -> Reply {
    Reply::of(|| terms::between_spaces(Mode::Search, text.read()?, interrupt))
}

/// `han_highlight(text, query, max_chars)`
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_highlight(
    text: Text<'_>,
    query: Text<'_>,
    max_chars: i32,
    interrupt: Interrupt,
) -> Reply {
    Reply::of(|| highlight::html(text.read()?, query.read()?, max_chars, interrupt))
}

/// `han_fingerprint()`
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_fingerprint() -> Reply {
    Reply::of(|| Ok(terms::fingerprint()))
}

/// `han_query_json(query, exact, every_word)`
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_query_json(query: Text<'_>, exact: bool, every_word: bool) -> Reply {
    let requirement = match (exact, every_word) {
        (true, _) => Requirement::Substring,
        (false, true) => Requirement::EveryWord,
        (false, false) => Requirement::EnoughWords,
    };
    Reply::of(|| Ok(serde_json::to_vec(&query::build(query.read()?, requirement)?)?))
}

/// `han_contains(text, query)`, as one byte.
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_contains(
    text: Text<'_>,
    query: Text<'_>,
    interrupt: Interrupt,
) -> Reply {
    Reply::of(|| Ok([u8::from(substring::contains(text.read()?, query.read()?, interrupt)?)]))
}

/// The GIN keys of a text, in four bytes each.
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_text_keys(text: Text<'_>, interrupt: Interrupt) -> Reply {
    Reply::of(|| substring::text_keys(text.read()?, interrupt).map(native_bytes))
}

/// The GIN keys of a query, in four bytes each.
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_query_keys(query: Text<'_>, interrupt: Interrupt) -> Reply {
    Reply::of(|| substring::query_keys(query.read()?, interrupt).map(native_bytes))
}

/// The tokens of the text search parser `han`.
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_parse_units(text: Text<'_>, interrupt: Interrupt) -> Reply {
    Reply::of(|| parser::units(text.read()?, interrupt))
}

/// The tokens of the text search parser `han_words`.
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_parse_words(text: Text<'_>, interrupt: Interrupt) -> Reply {
    Reply::of(|| parser::words(text.read()?, interrupt))
}

/// The lexeme that the text search dictionary `han` makes of a token.
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_normalize(token: Text<'_>) -> Reply {
    Reply::of(|| Ok(tantivy_han::normalize(token.read()?)))
}

/// Frees a reply.
#[unsafe(no_mangle)]
pub extern "C" fn tantivy_han_free(reply: Reply) {
    drop(reply);
}

fn native_bytes(keys: Vec<u32>) -> Vec<u8> {
    keys.into_iter().flat_map(u32::to_ne_bytes).collect()
}
