//! `index`, and `search` of an index or a folder.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use encoding_rs::{BIG5, EUC_JP, GBK, SHIFT_JIS};
use serde_json::json;
use tantivy_han::index::HanIndex;

use crate::Folder;

/// `path:line` of each hit.
fn places(folder: &Folder, arguments: &str) -> Vec<String> {
    let output = folder.output(&format!("search {arguments}"), "").replace('\\', "/");
    output.lines().map(|line| line.split_once('\t').unwrap().0.into()).collect()
}

fn sorted(mut places: Vec<String>) -> Vec<String> {
    places.sort();
    places
}

#[test]
fn encodings_can_be_mixed_in_an_index_or_a_plain_folder() {
    let utf16 = Vec::from_iter("筆記\n\n所有權\n".encode_utf16().flat_map(u16::to_le_bytes));
    let folder = Folder::new()
        .with("notes/a.txt", BIG5.encode("筆記\r\n關於所有權的說明\r\n").0)
        .with("notes/b.txt", GBK.encode("所有权是语言的核心").0)
        .with("notes/c.txt", SHIFT_JIS.encode("メモ\n\n\n所有権とは何か\n").0)
        .with("notes/d.txt", EUC_JP.encode("所有権の移動について\n").0)
        .with("notes/e/f.txt", utf16)
        .with("notes/g.txt", "天氣很好");
    let expected =
        ["a.txt:2", "b.txt:1", "c.txt:4", "d.txt:1", "e/f.txt:3"].map(|it| format!("notes/{it}"));
    assert_eq!(
        folder.output("index kept notes", ""),
        "6 read, 0 unchanged, 0 removed, 0 unreadable\n"
    );
    assert_eq!(sorted(places(&folder, "kept 所有権")), expected);
    assert_eq!(folder.output("search notes 所有権", ""), folder.output("search kept 所有権", ""));
    assert_eq!(places(&folder, "kept 所有権 核心")[0], "notes/b.txt:1");
    assert_eq!(places(&folder, "kept 所有権 核心 --floor 1"), ["notes/b.txt:1"]);
    assert_eq!(places(&folder, "kept -- -天氣").len(), expected.len());
    assert_eq!(folder.output("search kept", "\n"), "\n");

    let hit = &folder.json("search kept 核心", "")[0][0];
    let expected = json!({
        "path": hit["path"].as_str().unwrap(), "line": 1, "score": hit["score"].as_f64().unwrap(),
        "snippet": "所有权是语言的<b>核心</b>",
    });
    assert_eq!(*hit, expected);
    assert_eq!(
        folder.output("segment notes/b.txt --encoding auto", "").replace(' ', ""),
        "所有权是语言的核心\n"
    );
}

#[test]
fn markup_is_not_text() {
    let html = "<!DOCTYPE html>\n<title>旅行&amp;計畫</title><style>p { color: red }</style>\n\
        <script>if (a<b) alert('秘密')</script><!-- 秘密 -->\n<p class=\"red\">從<b>北</b>&#20140;出\n\
        發</p><p>東</p><p>海</p>\n<ruby>図<rt>と</rt>書<rt>しょ</rt></ruby>館";
    let markdown = "---\ntitle: 料理\ntags: [甜點]\n---\n\n# 蛋糕\n\n用**奶**油和[麵\n粉](http://red.example/)\n\n\
        **注意：**烤箱<br>預熱，別用 <script> 標籤\n\n```sh\nbake\n--slowly\n```\n\n| 糖 |\n|---|\n| 少許 |\n";
    let folder = Folder::new().with("n/a.HTML", html).with("n/b.md", markdown);
    folder.output("index i n", "");
    for (query, expected) in [
        ("\"北京出發\"", "n/a.HTML:4"),
        ("\"图书馆\"", "n/a.HTML:6"),
        ("計畫", "n/a.HTML:4"),
        ("甜點", "n/b.md:3"),
        ("\"奶油和麵粉\"", "n/b.md:8"),
        ("標籤", "n/b.md:11"),
        ("slowly", "n/b.md:15"),
        ("少許", "n/b.md:20"),
    ] {
        assert_eq!(places(&folder, &format!("i {query}")), [expected], "{query}");
    }
    for query in ["red", "秘密", "amp", "tags"] {
        assert_eq!(places(&folder, &format!("i {query}")), [""; 0], "{query}");
    }
    assert!(folder.output("search i 北京", "").ends_with("\t從【北京】出發 東 海 図書館\n"));
    assert!(folder.output("search i 計畫", "").ends_with("\t旅行&【計畫】\n"));
    assert!(folder.output("search i 烤箱", "").contains(" 注意：【烤箱】 預熱"));
}

#[test]
fn a_long_file_gives_its_best_passage_under_its_headings() {
    let filler = "這一段沒有什麼重要的內容。\n\n".repeat(100);
    let book = format!(
        "# 程式設計\n\n## 所有權\n\n{filler}釋放記憶體\n\n## 垃圾回收\n\n{filler}釋放記憶體\n"
    );
    let one_line = format!("{}終點站", "這一句沒有什麼重要的內容。".repeat(1000));
    let folder =
        Folder::new().with("n/book.md", book).with("n/line.txt", one_line).with("n/空白檔.txt", "");
    assert_eq!(places(&folder, "n 所有权 释放记忆体"), ["n/book.md:205"]);
    assert_eq!(places(&folder, "n 垃圾回收 释放记忆体"), ["n/book.md:409"]);
    assert_eq!(places(&folder, "n 垃圾回收"), ["n/book.md:207"]);
    assert_eq!(sorted(places(&folder, "n 重要")).len(), 2);
    assert_eq!(places(&folder, "n 终点站"), ["n/line.txt:1"]);
    assert_eq!(places(&folder, "n 空白档"), ["n/空白檔.txt:1"]);
}

#[test]
fn an_update_reads_only_what_changed_and_drops_what_is_gone() {
    let folder = ["a", "b", "c", "d"]
        .iter()
        .fold(Folder::new(), |it, name| it.with(&format!("n/{name}"), "高雄"));
    let folder = folder.with("other/e", "高雄");
    let index = |paths| folder.output(&format!("index n/index {paths}"), "");
    assert_eq!(index("n other n/a"), "5 read, 0 unchanged, 0 removed, 0 unreadable\n");
    let meta = fs::read(folder.path("n/index/meta.json")).unwrap();
    assert_eq!(index("./n/"), "0 read, 4 unchanged, 0 removed, 0 unreadable\n");
    assert_eq!(fs::read(folder.path("n/index/meta.json")).unwrap(), meta);

    fs::write(folder.path("n/a"), "\n基隆").unwrap();
    fs::remove_file(folder.path("n/b")).unwrap();
    fs::write(folder.path("n/.gitignore"), "c\n").unwrap();
    assert_eq!(index("n"), "1 read, 1 unchanged, 2 removed, 0 unreadable\n");
    assert_eq!(sorted(places(&folder, "n/index 高雄 基隆")), ["n/a:2", "n/d:1", "other/e:1"]);
    assert_eq!(places(&folder, "n/index 基隆"), ["n/a:2"]);

    fs::remove_file(folder.path("other/e")).unwrap();
    index("n/d");
    assert_eq!(places(&folder, "n/index 高雄"), ["n/d:1"]);
}

#[test]
fn a_binary_file_is_skipped_and_an_unreadable_one_is_a_warning() {
    let mut noise = [0; 5000];
    fastrand::Rng::with_seed(1).fill(&mut noise);
    let folder = Folder::new()
        .with("n/good", "高雄")
        .with("n/.hidden", "高雄")
        .with("n/nul", "高雄\0\0\x01")
        .with("n/noise", noise)
        .with("n/paper.pdf", "%PDF-1.7 高雄")
        .with("n/damaged", ["高雄的天氣\n".as_bytes(), b"\xFF\n"].concat());
    let output = folder.run("index i n missing", "");
    assert!(output.status.success());
    assert_eq!(output.stdout, b"1 read, 0 unchanged, 0 removed, 1 unreadable\n");
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(
        warnings.contains("warning: missing: ") && warnings.contains("damaged: line 2: invalid")
    );
    assert_eq!((warnings.lines().count(), places(&folder, "i 高雄")), (2, vec!["n/good:1".into()]));
    folder.assert_refuses("index new missing", "nothing to index");
    assert!(!folder.path("new").exists());
}

#[test]
fn a_folder_that_holds_anything_else_is_refused_and_left_alone() {
    let folder = Folder::new().with("n/a", "高雄").with("json/meta.json", "{}");
    HanIndex::open(folder.path("other")).unwrap().add([json!({"id": 1, "text": "高雄"})]).unwrap();
    folder.assert_refuses("index n json", "n: it holds a");
    folder.assert_refuses("index json n", "json: it holds meta.json");
    folder.assert_refuses("index n/a json", "n/a: ");
    folder.assert_refuses("index other n", "did not make");
    folder.assert_refuses("search other 高雄", "did not make");
    assert_eq!(["n", "json"].map(|name| fs::read_dir(folder.path(name)).unwrap().count()), [1, 1]);
}

#[test]
fn other_user_words_need_the_index_to_be_made_again() {
    let folder = Folder::new().with("n/a", "雲端原生的應用").with("words", "原生的");
    folder.output("index i n", "");
    folder.assert_refuses("search i 云端 --user-dict words", "run `tantivy-han index` again");
    folder.output("index i n --user-dict words", "");
    assert_eq!(places(&folder, "i 云端 --user-dict words"), ["n/a:1"]);
}

#[cfg(unix)]
#[test]
fn control_characters_are_never_printed() {
    let folder = Folder::new()
        .with("n/a\x1B[2J\n\u{9B}", "高雄\x1B]0;x\x07\u{9B}\x7F\u{202E}天氣")
        .with("n/b\x1B[2J", ["高雄的天氣\n".as_bytes(), b"\xFF\n"].concat());
    for arguments in ["search n 高雄", "search n 高雄 --format json"] {
        let output = folder.run(arguments, "");
        for printed in [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap()) {
            assert!(printed.contains("[2J"), "{printed:?}");
            assert!(
                !printed
                    .trim_end()
                    .contains(|c: char| c.is_control() && c != '\t' || c == '\u{202E}')
            );
        }
    }
    assert_eq!(folder.json("search n 高雄", "")[0][0]["path"], "n/a\x1B[2J\n\u{9B}");
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_stay_apart() {
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::new().with("n/a", "");
    for name in [b"\xA4\xA4", b"\xA4\xA5"] {
        fs::write(folder.path("n").join(std::ffi::OsStr::from_bytes(name)), "高雄").unwrap();
    }
    assert_eq!(places(&folder, "n 高雄"), ["n//xA4/xA4:1", "n//xA4/xA5:1"]);
}

#[test]
fn a_killed_run_leaves_the_old_index_or_the_new() {
    const FILES: usize = 60;
    let folder = Folder::new().with("n/0", "");
    let write = |word: &str| {
        let text = format!("{word}\n{}", "臺灣的圖書館。".repeat(20));
        (0..FILES).for_each(|n| fs::write(folder.path(&format!("n/{n}")), &text).unwrap());
    };
    let count = |word: &str| places(&folder, &format!("i \"{word}\" --limit 999")).len();
    write("old");
    let start = std::time::Instant::now();
    folder.output("index i n", "");
    let (whole, mut old): (Duration, _) = (start.elapsed(), String::from("old"));
    for step in 1..=8 {
        let new = "new".repeat(step as usize);
        write(&new);
        let mut run = folder.command("index i n").stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(whole * step / 6);
        run.kill().unwrap();
        run.wait().unwrap();
        match (count(&old), count(&new)) {
            (0, FILES) => old = new,
            counts => assert_eq!(counts, (FILES, 0)),
        }
    }
    write("last");
    folder.output("index i n", "");
    assert_eq!((count(&old), count("last")), (0, FILES));
}
