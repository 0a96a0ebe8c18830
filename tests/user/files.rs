use std::fs;

use tantivy_han::{HanTokenizer, Options, UserDictionary};

use crate::{matches, parse};

#[test]
fn options_layer_their_files_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    for (name, text) in [("a.txt", "\u{FEFF}藍牙耳機\r\nA咖"), ("b.csv", "A咖,0\n雲端運算,1")]
    {
        fs::write(folder.path().join(name), text).unwrap();
        options.user_dictionaries.push(folder.path().join(name));
    }
    let expected = HanTokenizer::default().with_user_dictionary(parse("藍牙耳機\n雲端運算"));
    assert_eq!(HanTokenizer::from_options(options).unwrap().fingerprint(), expected.fingerprint());
}

#[test]
fn utf16_is_read_with_the_feature_and_refused_without() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, Vec::from_iter("你好\n".encode_utf16().flat_map(u16::to_le_bytes))).unwrap();
    let opened = UserDictionary::open(&file);
    if cfg!(feature = "files") {
        assert_eq!(matches(&opened.unwrap(), "你好"), ["你好"]);
    } else {
        assert!(opened.unwrap_err().to_string().ends_with("enable the feature `files`"));
    }
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("words.txt");
    let refusal = || UserDictionary::open(&path).unwrap_err().to_string();
    assert!(refusal().starts_with(&format!("{}: ", path.display())));
    fs::write(&path, "好詞\n壞詞 -1").unwrap();
    assert!(refusal().starts_with(&format!("{}: line 2: ", path.display())));
}

#[test]
fn skipped_lines_name_the_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "好詞\n……\n妙語").unwrap();
    let skipped = UserDictionary::open(&file).unwrap().skipped()[0].to_string();
    assert!(skipped.starts_with(&format!("{}: line 2: the entry", file.path().display())));
}
