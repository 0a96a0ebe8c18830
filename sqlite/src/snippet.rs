//! `han_snippet(table, column)` and `han_snippet(table, column, max_chars)`

use std::ffi::{c_char, c_int, c_void};
use std::ops::Range;
use std::ptr::null;

use tantivy_han::Snippet;

use crate::ffi::{self, Fts5Context, Fts5ExtensionApi, PhraseIterator};
use crate::sqlite::{Call, Result, bytes_of, check, decode};

/// NULL if the column is NULL, or the table keeps no text.
pub fn html(call: &Call, row: &Row) -> Result<Option<String>> {
    let max_chars = match call.argument_count() {
        1 => Snippet::DEFAULT_MAX_CHARS,
        2 => (call.integer(1).filter(|&count| count >= 0))
            .map(|count| count.try_into().unwrap_or(usize::MAX))
            .ok_or("max_chars must be a whole number, and not negative")?,
        _ => return Err("it takes the table, a column's number, and perhaps max_chars".into()),
    };
    let column = (call.integer(0).and_then(|column| column.try_into().ok()))
        .filter(|column| (0..row.column_count()).contains(column))
        .ok_or("the column must be the number of one of the table's, counted from 0")?;
    let Some(text) = row.text(column)? else { return Ok(None) };
    let tokens = row.tokens(&text)?;
    // A match is past the last token if external content has changed behind the index.
    let matches = row.matches(column)?.into_iter().filter_map(|(phrase, positions)| {
        let tokens = tokens.get(positions)?;
        Some((phrase, tokens.first()?.start as usize..tokens.last()?.end as usize))
    });
    // Most programs would read the result only as far as a NUL.
    Ok(Some(Snippet::from_matches(&text, matches, max_chars).to_html().replace('\0', " ")))
}

/// The row of a full-text table that an auxiliary function is called for.
pub struct Row<'a> {
    api: &'a Fts5ExtensionApi,
    context: *mut Fts5Context,
}

impl<'a> Row<'a> {
    /// # Safety
    ///
    /// FTS5 gave both to a function that is still running.
    pub unsafe fn new(api: &'a Fts5ExtensionApi, context: *mut Fts5Context) -> Self {
        Self { api, context }
    }

    fn column_count(&self) -> c_int {
        // SAFETY: the context is live.
        unsafe { (self.api.column_count)(self.context) }
    }

    fn text(&self, column: c_int) -> Result<Option<String>> {
        let (mut text, mut length) = (null(), 0);
        // SAFETY: the context is live, and the text is copied before the next call.
        unsafe {
            check((self.api.column_text)(self.context, column, &mut text, &mut length))?;
            Ok((!text.is_null()).then(|| decode(bytes_of(text, length)).into_owned()))
        }
    }

    /// The bytes of the token at each position, by the table's own tokenizer.
    fn tokens(&self, text: &str) -> Result<Vec<Range<c_int>>> {
        unsafe extern "C" fn push(
            tokens: *mut c_void,
            flags: c_int,
            _term: *const c_char,
            _length: c_int,
            start: c_int,
            end: c_int,
        ) -> c_int {
            // SAFETY: it is the vector below, which nothing else uses during the call.
            let tokens = unsafe { &mut *tokens.cast::<Vec<Range<c_int>>>() };
            if flags & ffi::TOKEN_COLOCATED == 0 {
                // An empty token is a later unit of the last one's character.
                let shared = tokens.last().filter(|_| start == end).cloned();
                tokens.push(shared.unwrap_or(start..end));
            }
            ffi::OK
        }

        let mut tokens = Vec::new();
        let (bytes, length) = (text.as_ptr().cast(), text.len() as c_int);
        // SAFETY: the context is live, and the text and the vector outlive the call.
        check(unsafe {
            (self.api.tokenize)(self.context, bytes, length, (&raw mut tokens).cast(), push)
        })?;
        Ok(tokens)
    }

    /// The index of the phrase, and the positions, of each match in a column.
    fn matches(&self, column: c_int) -> Result<Vec<(usize, Range<usize>)>> {
        let (api, context, mut matches) = (self.api, self.context, Vec::new());
        // SAFETY: the context is live, and each iterator is advanced only until it ends.
        unsafe {
            for phrase in 0..(api.phrase_count)(context) {
                let size = (api.phrase_size)(context, phrase) as usize;
                let (mut iterator, mut found_in, mut first) = (PhraseIterator([null(); 2]), 0, 0);
                check((api.phrase_first)(
                    context,
                    phrase,
                    &mut iterator,
                    &mut found_in,
                    &mut first,
                ))?;
                while found_in >= 0 {
                    if found_in == column
                        && let Ok(first) = usize::try_from(first)
                    {
                        matches.push((phrase as usize, first..first + size));
                    }
                    (api.phrase_next)(context, &mut iterator, &mut found_in, &mut first);
                }
            }
        }
        Ok(matches)
    }
}
