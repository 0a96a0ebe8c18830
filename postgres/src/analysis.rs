//! What the other modules share to read a text.

use std::sync::LazyLock;

use tantivy::Index;
use tantivy::schema::Schema;
use tantivy::tokenizer::{Token, TokenStream};
use tantivy_han::search::HanField;

use crate::boundary::{Interrupt, Result};

/// Query parsers and registered tokenizers need an index. This one stays empty, so it starts no
/// thread in the server's process.
pub static EMPTY_INDEX: LazyLock<(Index, HanField)> = LazyLock::new(|| {
    let mut schema = Schema::builder();
    let field = HanField::declare(&mut schema, "text");
    let index = Index::create_in_ram(schema.build());
    tantivy_han::register(&index);
    (index, field)
});

/// Visits the tokens of `stream`, until the statement is cancelled.
pub fn for_each_token(
    mut stream: impl TokenStream,
    interrupt: Interrupt,
    mut visit: impl FnMut(&Token),
) -> Result<()> {
    while let Some(token) = stream.next() {
        interrupt.check()?;
        visit(token);
    }
    Ok(())
}

/// A test for each token of `Mode::Search` in turn. Those that pass cover every unit once.
pub fn shortest_words() -> impl FnMut(&Token) -> bool {
    let mut next_position = 0;
    // Of the tokens at one position, the shortest comes first.
    move |word| {
        let is_next = word.position >= next_position;
        if is_next {
            next_position = word.position + word.position_length;
        }
        is_next
    }
}

/// As many whole characters of `text` as fit in `max_bytes`.
pub fn prefix(text: &str, max_bytes: usize) -> &str {
    let end = (0..=max_bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}
