use serde_json::Value;

use crate::Folder;

fn folder() -> Folder {
    let text = "東京都の天気は晴れ\r\n\r\n京都の市立図書館は<休館>です\r\n臺灣的圖書館很多\r\n";
    Folder::new().with("text", text)
}

/// The lines found for each query.
fn lines(options: &str, queries: &str) -> Vec<Vec<u64>> {
    let lines_of = |hits: &Value| {
        Vec::from_iter(hits.as_array().unwrap().iter().map(|hit| hit["line"].as_u64().unwrap()))
    };
    folder().json(&format!("search text{options}"), queries).iter().map(lines_of).collect()
}

#[test]
fn each_query_gets_one_ranked_answer() {
    let expected: [&[u64]; 6] = [&[3, 1], &[], &[4], &[3], &[], &[1]];
    assert_eq!(lines("", "京都\n\n台湾 图书馆\n图书馆 -台湾\n大阪\n\"京都の天\""), expected);
}

#[test]
fn any_takes_a_question() {
    let question = "台湾有多少图书馆？";
    assert!(lines("", question)[0].is_empty());
    assert_eq!(lines(" --any", question), [[4, 3]]);
}

#[test]
fn the_limit_may_be_any_positive_number() {
    assert_eq!(lines(" --limit 1", "京都"), [[3]]);
    assert_eq!(lines(&format!(" --limit {}", usize::MAX), "京都"), [[3, 1]]);
    folder().assert_refuses("search text 京都 --limit 0", "'--limit <N>': give a whole number");
}

#[test]
fn matches_are_marked_in_the_spelling_of_the_file() {
    let hit = &folder().json("search text 休馆", "")[0][0];
    assert_eq!(hit["snippet"], "京都の市立図書館は&lt;<b>休館</b>&gt;です");
    let score = hit["score"].as_f64().unwrap();
    let line = format!("3\t{score:.3}\t京都の市立図書館は<【休館】>です\n");
    assert_eq!(folder().output("search text 休馆", ""), line);
    assert_eq!(folder().output("search text", "大阪\n休馆"), format!("\n{line}\n"));
}

#[test]
fn a_refused_query_does_not_stop_the_others() {
    let queries = format!("{}\n台湾", "長".repeat(1 << 20));
    let output = folder().run("search text --format json", &queries);
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stdout.starts_with(b"[]\n[{\"line\":4,"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("standard input: line 1: "));
}

#[test]
fn the_text_may_be_empty_or_come_from_standard_input() {
    assert_eq!(folder().output("search - 京都 --format json", ""), "[]\n");
    assert!(folder().output("search - 京都", "大阪\n京都").starts_with("2\t"));
    folder().assert_refuses("search -", "give a QUERY");
}

#[test]
fn user_variants_apply_to_text_and_query() {
    let folder = folder().with("variants", "甴 = 館");
    assert_eq!(folder.output("search text 休甴", ""), "");
    assert!(folder.output("search text 休甴 --user-dict variants", "").contains("【休館】"));
}

#[test]
fn best_takes_a_question_with_filters_on_either_layout() {
    for options in [" --best", " --best --compact"] {
        let expected: [&[u64]; 3] = [&[4, 3], &[3], &[]];
        assert_eq!(lines(options, "台湾有多少图书馆？\n有多少图书馆 -台湾\n我的猫"), expected);
    }
    folder().assert_refuses("search text 京都 --best --any", "--any");
}

#[test]
fn loose_spellings_and_sounds_are_asked_for() {
    let found = |options| lines(options, "晴れた\ntaiwan").concat();
    assert_eq!([found(""), found(" --loose"), found(" --sound")], [vec![], vec![1], vec![4]]);
}

#[test]
fn syntax_can_be_turned_off_and_the_floor_set() {
    assert_eq!(lines("", "图书馆 -台湾"), [[3]]);
    assert_eq!(lines(" --no-syntax", "图书馆 -台湾"), [[4]]);
    assert!(lines(" --best", "北京")[0].is_empty());
    assert_eq!(lines(" --best --floor 0.5", "北京")[0].len(), 2);
    folder().assert_refuses("search text 京都 --best --floor 2", "must be a number from 0 to 1");
}

#[test]
fn the_end_of_a_query_may_be_unfinished() {
    let search = |options| folder().output(&format!("search - py{options}"), "Python 教程");
    assert_eq!(search(""), "");
    assert!(search(" --prefix").contains("【Python】"));
}

#[test]
fn a_correction_goes_to_standard_error() {
    let search = |query| folder().run(&format!("search - {query} --loose"), "JavaScript 教程");
    let output = search("javascirpt");
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stdout).contains("【JavaScript】"));
    assert!(String::from_utf8_lossy(&output.stderr).ends_with("did you mean: javascript\n"));
    assert!(search("javascript").stderr.is_empty());
}
