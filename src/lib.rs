//! A tantivy tokenizer for mixed Chinese and Japanese text.
