use crate::Folder;

const TEXT: &str = "machine learning的應用很廣，圖書館也在研究machine learning。圖書館很大。";

#[test]
fn each_line_gives_its_keywords_between_tabs() {
    let output = Folder::new().output("keywords --limit 2", &format!("{TEXT}\n\n是的。\n"));
    assert_eq!(output, "machine learning\t圖書館\n\n\n");
}

#[test]
fn json_has_offsets_and_scores() {
    let keywords = &Folder::new().json("keywords", TEXT)[0];
    let (first, second) = (&keywords[0], &keywords[1]);
    assert_eq!(first["text"], "machine learning");
    assert_eq!([&first["start"], &first["end"]], [0, 16]);
    assert!(first["score"].as_f64().unwrap() > second["score"].as_f64().unwrap());
}

#[test]
fn user_words_can_be_keywords() {
    let folder = Folder::new().with("words.txt", "我的世界\n");
    assert_eq!(folder.output("keywords --user-dict words.txt", "他在我的世界"), "我的世界\n");
}

#[test]
fn a_limit_of_nothing_is_refused() {
    Folder::new().assert_refuses("keywords --limit 0", "1 or more");
}
