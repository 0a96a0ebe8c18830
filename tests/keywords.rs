//! The key words and phrases of a text.

#[path = "common/random_text.rs"]
mod random_text;

use std::collections::HashSet;

use tantivy_han::{Segmenter, normalize};

fn keywords(text: &str, limit: usize) -> Vec<&str> {
    Segmenter::new().keywords(text, limit).iter().map(|keyword| keyword.text).collect()
}

#[test]
fn a_repeated_phrase_comes_first_and_its_parts_are_left_out() {
    let text = "我们研究了神经网络的结构。神经网络可以识别图像，但是神经网络需要很多数据。";
    let found = keywords(text, usize::MAX);
    assert_eq!(found[0], "神经网络");
    assert!(found[1..].iter().all(|it| !it.contains("神经") && !it.contains("网络")), "{found:?}");
}

#[test]
fn spellings_count_together_and_come_as_first_written() {
    assert_eq!(keywords("颱風和地震。地震和图书馆，圖書館和図書館。", 1), ["图书馆"]);
}

#[test]
fn rarer_and_earlier_words_are_better() {
    assert_eq!(keywords("公司和鸚鵡", 2), ["鸚鵡", "公司"]);
    let score = |text| {
        let keywords = Segmenter::new().keywords(text, usize::MAX);
        keywords.iter().find(|keyword| keyword.text == "鸚鵡").unwrap().score
    };
    assert!(score("鸚鵡和公司") > score("公司和鸚鵡"));
}

#[test]
fn japanese_gives_nouns_and_no_inflected_words() {
    let text = "再生可能エネルギーは安くなった。りんごの栽培にも便利な太陽光発電を使います。";
    let found = keywords(text, usize::MAX);
    for noun in ["再生可能エネルギー", "りんご", "栽培", "太陽光発電"] {
        assert!(found.contains(&noun), "{noun} in {found:?}");
    }
    assert_eq!(found.len(), 4, "{found:?}");
}

#[test]
fn each_sentence_has_the_stop_words_of_its_language() {
    assert_eq!(keywords("他們都喜歡。東京都に行く。", 1), ["東京都"]);
}

#[test]
fn names_and_acronyms_are_keywords() {
    let mut found = keywords("陳雅婷在WHO。Who is it?", usize::MAX);
    found.sort_unstable();
    assert_eq!(found, ["WHO", "陳雅婷"]);
}

#[test]
fn punctuation_and_spaces_end_a_phrase() {
    assert_eq!(keywords("鸚鵡，鸚鵡 鸚鵡\n鸚鵡", usize::MAX), ["鸚鵡"]);
}

#[test]
fn a_text_without_content_words_has_none() {
    for text in [
        "",
        "。。。",
        "因為這是我們的",
        "他也是，我們都是",
        "それはどうですか",
        "2031年3月 12.5% 😀",
        "貓",
    ] {
        assert_eq!(keywords(text, 5), [""; 0], "{text}");
    }
}

#[test]
fn any_text_gives_distinct_slices_of_itself_best_first() {
    let (segmenter, mut count) = (Segmenter::new(), 0);
    for text in random_text::samples(200) {
        let all = segmenter.keywords(&text, usize::MAX);
        assert!(all.is_sorted_by(|a, b| a.score >= b.score), "{text:?}");
        assert!(all.iter().all(|it| it.text == &text[it.start..it.end]), "{text:?}");
        let distinct = HashSet::<String>::from_iter(all.iter().map(|it| normalize(it.text)));
        assert_eq!(distinct.len(), all.len(), "{text:?}");
        assert_eq!(segmenter.clone().with_parts(true).keywords(&text, 2), all[..all.len().min(2)]);
        count += all.len();
    }
    assert!(count > 200, "{count}");
}
