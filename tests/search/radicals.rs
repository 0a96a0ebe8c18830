//! Radicals in place of ideographs, as text from a PDF has them.
//!
//! `radicals.tsv` has every radical of Unicode's `EquivalentUnifiedIdeograph.txt`, with its ideograph.

use super::support::Library;

#[test]
fn every_radical_and_its_ideograph_find_each_other_even_in_quotes() {
    let pairs = include_str!("radicals.tsv").lines().map(|line| line.split_once('\t').unwrap());
    let pairs = Vec::from_iter(pairs);
    let texts = pairs.iter().flat_map(|(radical, ideograph)| [radical, ideograph]);
    let library = Library::of(&Vec::from_iter(texts.map(|it| format!("第{it}部"))));
    for (index, (radical, ideograph)) in pairs.iter().enumerate() {
        assert!(library.found(&format!("\"第{ideograph}部\"")).contains(&(2 * index)), "{radical}");
        assert!(
            library.found(&format!("\"第{radical}部\"")).contains(&(2 * index + 1)),
            "{radical}"
        );
    }
}

#[test]
fn a_word_with_a_radical_is_found_and_highlighted() {
    for (query, html) in [
        ("门牌", "<b>⻔牌</b>号码"),
        ("青海", "<b>⻘海</b>湖"),
        ("市民", "<b>市⺠</b>センター"),
        ("⻢车", "<b>马车</b>"),
    ] {
        let text = html.replace("<b>", "").replace("</b>", "");
        let library = Library::of(&[&text]);
        assert_eq!(library.found(query), [0], "{query}");
        assert_eq!(library.html(query, &text), html);
    }
}
