//! A filter for function words.

use tantivy::tokenizer::StopWordFilter;

use crate::query::STOP_WORDS;

/// A filter that drops common Chinese and Japanese function words, in any script.
///
/// It belongs on a word field with normalised terms. BM25 gives these words little weight
/// anyway; the filter makes the index smaller, and lets 台北的車站 find 台北車站.
///
/// ```
/// use tantivy::tokenizer::TextAnalyzer;
/// use tantivy_han::HanTokenizer;
/// use tantivy_han::search::stop_words;
///
/// let mut analyzer = TextAnalyzer::builder(HanTokenizer::default()).filter(stop_words()).build();
/// let mut terms = Vec::new();
/// analyzer.token_stream("电影与音乐").process(&mut |token| terms.push(token.text.clone()));
/// assert_eq!(terms, ["電影", "音樂"]);
/// ```
pub fn stop_words() -> StopWordFilter {
    StopWordFilter::remove(STOP_WORDS.iter().cloned())
}
