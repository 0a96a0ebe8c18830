//! Function words of Chinese and Japanese.

use std::collections::HashSet;

use once_cell::sync::Lazy;

use crate::normalize::{normalize, variants};

// Both lists are model-labelled. A word is left out if one of its spellings is also an everyday
// content word in either language, as 地, 會, 著, 都 and 等 are.
const CHINESE: &str = "的 了 是 在 和 與 及 或 之 於 也 而 但 就 又 把 被 從 這 那 個 些 其 此 嗎 呢 吧 啊 \
    呀 以及 或者 而且 並且 但是 因為 所以 如果 雖然 由於 對於 這個 那個 這些 那些 什麼";
const JAPANESE: &str = "の に は を が と で も へ や か な て た だ から まで より など です ます \
    ある あり いる する し れる られる れ こと もの これ それ あれ この その あの また および";

/// Their terms.
pub(crate) static STOP_WORDS: Lazy<HashSet<String>> = Lazy::new(|| {
    let words = [CHINESE, JAPANESE].into_iter().flat_map(str::split_whitespace).map(normalize);
    words.map(|word| variants::respell(&word).map_or(word, String::from)).collect()
});

pub(super) fn is_stop_word(term: &str) -> bool {
    STOP_WORDS.contains(term)
}
