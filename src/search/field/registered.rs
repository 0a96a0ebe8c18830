//! Hands a parser the user dictionary that was registered with its index.
//!
//! A parser is made from an index alone, which holds nothing of ours but tokenizers, and cannot
//! give one back as its own type. So one more tokenizer carries the dictionary. It has no tokens,
//! and when it is run it leaves the dictionary with the calling thread.

use std::cell::Cell;

use tantivy::Index;
use tantivy::tokenizer::{PreTokenizedStream, PreTokenizedString, Tokenizer};

use crate::user::UserDictionary;

const NAME: &str = "han_synonyms";

thread_local! {
    static DELIVERED: Cell<Option<UserDictionary>> = const { Cell::new(None) };
}

/// It takes the place of any earlier one.
pub(in crate::search) fn register_dictionary(index: &Index, dictionary: &UserDictionary) {
    index.tokenizers().register(NAME, Carrier(dictionary.clone()));
}

/// It is empty if none was registered.
pub(in crate::search) fn registered_dictionary(index: &Index) -> UserDictionary {
    if let Some(mut carrier) = index.tokenizers().get(NAME) {
        carrier.token_stream("");
    }
    DELIVERED.take().unwrap_or_default()
}

#[derive(Clone)]
struct Carrier(UserDictionary);

impl Tokenizer for Carrier {
    type TokenStream<'a> = PreTokenizedStream;

    fn token_stream(&mut self, _: &str) -> PreTokenizedStream {
        DELIVERED.set(Some(self.0.clone()));
        PreTokenizedString { text: String::new(), tokens: Vec::new() }.into()
    }
}

#[cfg(test)]
mod tests {
    use tantivy::schema::Schema;

    use super::*;

    #[test]
    fn each_index_gives_its_own_latest_dictionary() {
        let [index, other] = [(); 2].map(|()| Index::create_in_ram(Schema::builder().build()));
        for entries in ["雲端原生", "雲端原生\n藍牙耳機"] {
            register_dictionary(&index, &UserDictionary::parse(entries).unwrap());
        }
        assert_eq!(registered_dictionary(&index).word_count(), 2);
        assert_eq!(registered_dictionary(&other).word_count(), 0);
    }
}
