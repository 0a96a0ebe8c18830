use crate::{matches, parse, refusal};

#[test]
fn the_longest_entry_matches_anywhere_in_a_long_text() {
    let entry = String::from_iter("天地玄黃宇宙洪荒日".chars().cycle().take(63));
    let text = format!("{entry}，好。").repeat(60);
    assert_eq!(matches(&parse(&entry), &text), [entry.as_str(); 60]);
}

#[test]
fn longer_entries_and_lines_are_refused_briefly() {
    for (entry, cause) in [
        ("字".repeat(64), "63 characters"),
        ("a".repeat(513), "512 bytes"),
        ("字,".repeat(1 << 20), "longer than 8192 bytes"),
    ] {
        let error = refusal(&entry);
        assert!(error.contains(cause) && error.len() < 250, "{error}");
    }
}

#[test]
fn every_one_of_many_entries_matches() {
    let entries = Vec::from_iter((0..3000).map(|number| format!("產品{number}型")));
    let dictionary = parse(&entries.join(" 5 nz\n"));
    assert_eq!(dictionary.word_count(), entries.len());
    assert_eq!(matches(&dictionary, &entries.concat()), entries);
}
