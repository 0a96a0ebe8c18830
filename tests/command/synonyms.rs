use crate::Folder;

fn folder() -> Folder {
    Folder::new()
        .with("lines.txt", "new television\n西红柿炒蛋\n自転車を買う\n")
        .with("solr.txt", "tv,television\n番茄,西紅柿\n")
        .with("sudachi.txt", "000001,1,0,1,0,0,0,(),自転車,,\n000001,1,0,2,0,0,0,(),チャリ,,\n")
}

#[test]
fn search_finds_the_synonyms_of_every_file() {
    let arguments = "search lines.txt --synonyms solr.txt --synonyms sudachi.txt";
    let answers = folder().json(arguments, "tv\n番茄\nチャリ\n");
    assert_eq!(Vec::from_iter(answers.iter().map(|hits| hits[0]["line"].clone())), [1, 2, 3]);
}

#[test]
fn a_bad_file_is_named_with_its_line() {
    let folder = folder().with("bad.txt", "甲,乙\n丙 =>\n");
    folder.assert_refuses("search lines.txt tv --synonyms bad.txt", "bad.txt: line 2");
}

#[test]
fn what_is_skipped_is_reported_once_and_the_rest_is_used() {
    let folder =
        folder().with("signs.txt", "and, &\ntv,television\n").with("words.txt", "％\n雲端");
    let output = folder.run("search lines.txt tv --synonyms signs.txt --user-dict words.txt", "");
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stdout).contains("television")
    );
    let warnings = String::from_utf8_lossy(&output.stderr);
    let places =
        Vec::from_iter(warnings.lines().map(|line| line.split(": the entry").next().unwrap()));
    assert_eq!(
        places,
        [
            "tantivy-han: warning: skipped words.txt: line 1",
            "tantivy-han: warning: skipped signs.txt: line 1"
        ]
    );
}

#[test]
fn training_does_not_overwrite_them() {
    folder().assert_refuses("train lines.txt --synonyms solr.txt -o solr.txt", "an input too");
}
