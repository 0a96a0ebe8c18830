use tantivy_han::{Mode, UserDictionary};

use crate::{matches, parse, terms};

#[test]
fn variant_characters_are_equal_in_every_mode() {
    for mode in [Mode::Words, Mode::Search, Mode::Grams] {
        let standard = terms(&UserDictionary::default(), mode, "自由的理由");
        assert_ne!(terms(&UserDictionary::default(), mode, "自甴的理曱"), standard);
        for entries in ["甴 = 曱 = 由", "甴 = 曱\n曱\t＝\t由", "曱 = 由\n甴 = 曱\n由 = 甴"]
        {
            assert_eq!(terms(&parse(entries), mode, "自甴的理曱"), standard, "{entries}");
        }
    }
}

#[test]
fn entries_match_through_variants_declared_before_or_after_them() {
    for entries in ["由來考\n甴 = 由", "甴 = 由\n甴來考"] {
        assert_eq!(matches(&parse(entries), "由来考、甴來考"), ["由来考", "甴來考"]);
    }
}

#[test]
fn variant_words_share_a_term() {
    let dictionary = parse("芝士 = 起司\n起士 = 芝士");
    for mode in [Mode::Words, Mode::Search] {
        assert_eq!(terms(&dictionary, mode, "芝士、起士、起司"), ["起司"; 3]);
    }
}

#[test]
fn a_variant_of_a_built_in_variant_takes_its_term() {
    assert_eq!(terms(&parse("企画 = 计划"), Mode::Words, "企画、计划、計畫"), ["計畫"; 3]);
}

#[test]
fn a_long_chain_of_variants_leads_to_its_end() {
    let chain = String::from_iter((0..5000).map(|link| format!("型{link} = 型{}\n", link + 1)));
    assert_eq!(terms(&parse(&chain), Mode::Words, "型0、型2500"), ["型5000"; 2]);
}
