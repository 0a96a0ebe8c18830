use serde_json::json;

use crate::Folder;

#[test]
fn each_mode_and_form_gives_its_terms() {
    for (arguments, expected) in [
        ("tokenize", "瀧澤 瀧澤秀明 秀明 主演"),
        ("tokenize --mode words", "瀧澤秀明 主演"),
        ("tokenize --mode words --original", "泷泽秀明 主演"),
        ("tokenize --mode grams", "瀧 瀧澤 澤 澤秀 秀 秀明 明 明主 主 主演 演"),
    ] {
        assert_eq!(
            Folder::new().output(arguments, "泷泽秀明主演。\n。"),
            format!("{expected}\n\n")
        );
    }
}

#[test]
fn json_has_offsets_and_positions() {
    let tokens = json!([
        {"text": "臺灣", "start": 0, "end": 6, "position": 0, "position_length": 2},
        {"text": "usb", "start": 9, "end": 18, "position": 2, "position_length": 1},
    ]);
    assert_eq!(Folder::new().json("tokenize", "台湾，ＵＳＢ\n\n"), [tokens, json!([])]);
}

#[test]
fn user_words_and_variants_apply() {
    let folder = Folder::new().with("words", "自由電影\n甴 = 由");
    assert_eq!(folder.output("tokenize --user-dict words", "自甴电影"), "自由 自由電影 電影\n");
}
