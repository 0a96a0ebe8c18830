use tantivy_han::{HanTokenizer, Mode, UserDictionary, UserWord};

use crate::{matches, parse, refusal, terms};

/// Asserts that `line` gives the same dictionary as `word` does from code.
#[track_caller]
fn assert_means(line: &str, word: impl Into<UserWord>) {
    let fingerprint = |words| HanTokenizer::default().with_user_dictionary(words).fingerprint();
    let mut builder = UserDictionary::builder();
    builder.add_word(word).unwrap();
    assert_eq!(parse(line).skipped(), [], "{line:?}");
    assert_eq!(fingerprint(parse(line)), fingerprint(builder.build()), "{line:?}");
}

#[test]
fn tags_readings_comments_and_padding_are_ignored() {
    for line in [
        "雲端運算 n",
        "雲端運算 buzzword",
        "雲端運算 ORG",
        "雲端運算\t名詞",
        "\u{FEFF} 雲端運算\u{3000}\r\n\r\n",
        "# 註解, with = signs\r雲端運算 # 註解\r＃註解",
        "雲端運算,カスタム名詞,ウンタンウンサン",
        "雲端運算,custom noun,ウンタンウンサン,",
        "雲端運算,名詞,ウンタンウンサン,a note",
        "\"雲端運算\",\"名詞\",\"ウンタン,ウンサン\"",
        "sep=;\n雲端運算;名詞;ウンタンウンサン\n;;",
        "雲端運算，名詞，ウンタンウンサン",
        "雲端運算,0,0,-1000,名詞,固有名詞,*,*,*,*,雲端運算,ウンタン,ウンタン",
        "雲端運算,,,10,名詞,一般,*,*,*,*,雲端運算,ウンタン,ウンタン",
        "雲端運算,*,*,*,名詞,一般",
        "雲端運算,0,0,,名詞,一般",
        "雲端運算,,,,名詞,一般",
        "雲端運算,名詞,ウンタン # 註解,ウンサン",
        "雲端運算 # 註解,名詞,ウンタン",
        "雲端運算,名詞,ウンタン,雲 => 端 = 運",
        "\t雲端運算\t名詞",
        "word,pos,reading\n雲端運算,,",
    ] {
        assert_means(line, "雲端運算");
    }
}

#[test]
fn a_frequency_is_read_in_every_layout() {
    for line in [
        "雲端運算 1200",
        "雲端運算  1200 nz",
        "雲端運算 1200 NN",
        "雲端運算\u{3000}１２００\u{3000}名詞",
        "雲端運算\t\t1200\tnz",
        "雲端運算\t1200 nz",
        "雲端運算 1200 nz,,",
        "\"雲端運算\" 1200 Brand",
        "詞,詞頻\n雲端運算,1200",
        "雲端運算,\"1,200\",nz",
        "雲端運算,1200.0",
    ] {
        assert_means(line, UserWord::new("雲端運算").with_frequency(1200));
    }
    assert_means("雲端 99999999999999999999999", UserWord::new("雲端").with_frequency(u64::MAX));
}

#[test]
fn a_word_keeps_what_only_looks_like_a_column() {
    for word in [
        "machine learning",
        "iPhone 15 Pro",
        "USB 3.0",
        "維生素 C",
        "C#",
        "E=mc2",
        "ジャン＝ピエール",
        "ジャン＝ポール",
        "2,4,6-三硝基甲苯",
        "1,2-二氯乙烷",
        "聚1,3-丁二烯",
        "N,N-二甲基甲酰胺",
        "2,4-D",
        "1,000,000",
        "12,345円",
        "一不做，二不休",
        "27\"螢幕",
    ] {
        assert_means(word, word);
        assert_means(&format!("{word} 1 nz"), word);
    }
    for (line, word) in [
        ("machine learning n", "machine learning"),
        ("iPhone 15 1", "iPhone 15"),
        ("iPhone 15\tnz", "iPhone 15"),
        ("\"iPhone 15\"", "iPhone 15"),
        ("2,4,6-三硝基甲苯,1,nz", "2,4,6-三硝基甲苯"),
        ("2,4,6-三硝基甲苯;1;nz", "2,4,6-三硝基甲苯"),
        ("1,2,3 1", "1,2,3"),
        ("007, brand, 1200", "007"),
        ("veni,vidi,vici 1 nz", "veni,vidi,vici"),
        ("A = B 1 nz", "A = B"),
        ("x=>y 1 nz", "x=>y"),
        ("Room #1,名詞,ルームワン", "Room #1"),
        ("ア ＝ イ,カスタム名詞,アイ", "ア ＝ イ"),
        ("Steins;Gate 1 nz", "Steins;Gate"),
        ("\"#1, \"\"A\"\" = #2\" nz", "#1, \"A\" = #2"),
    ] {
        assert_means(line, word);
    }
}

#[test]
fn parts_are_read_in_every_layout() {
    for line in [
        "関西国際空港,関西 国際空港,カンサイ コクサイクウコウ,カスタム名詞",
        "関西国際空港,關西\u{3000}國際空港",
        "関西国際空港\t関西 国際空港",
        "関西国際空港,20,ns,関西 国際空港",
        "関西国際空港,,,関西 国際空港",
    ] {
        let found = terms(&parse(line), Mode::Search, "関西国際空港");
        assert_eq!(found, ["關西", "關西國際空港", "國際空港"], "{line}");
    }
    assert_eq!(terms(&parse("國際機場,國際機場"), Mode::Search, "國際機場"), ["國際機場"]);
}

#[test]
fn signs_in_the_parts_of_a_row_are_text() {
    for (word, parts) in [
        ("ジャン＝ポール", "ジャン ＝ ポール"),
        ("ハッシュ#タグ付け", "ハッシュ # タグ付け"),
        ("C#入門書", "C # 入門書"),
        ("入力=>出力表", "入力 => 出力表"),
    ] {
        for rest in ["", ",ヨ ミ カタ,カスタム名詞", ",ヨ # ミ,custom # 註解"] {
            let expected = UserWord::new(word).with_parts(parts.split(' '));
            assert_means(&format!("{word},{parts}{rest}"), expected.clone());
            assert_means(&format!("{word},1,n,{parts}"), expected);
        }
    }
}

#[test]
fn a_bad_line_is_named_with_its_cause() {
    for (line, cause) in [
        ("雲端 -5 n", "\"-5\" is not a whole number"),
        ("雲端 2.5", "\"2.5\" is not a whole number"),
        ("雲端,2.5,n", "\"2.5\" is not a whole number"),
        ("\"雲端,名詞,ウンタン", "does not close"),
        ("雲端;運算", "give one entry a line"),
        ("雲端運算,雲端 計算,ウン タン,名詞", "do not spell"),
        ("1,雲端,名詞", "expected the word first"),
        ("freq,word", "expected the word first"),
        ("雲端運算,5,n,雲端 計算", "do not spell"),
        ("ウンタン,名詞,雲端", "expected the word first"),
        (",名詞,ウンタン", "first column is empty"),
        (",雲端,5", "first column is empty"),
        ("\"\";5;n", "first column is empty"),
        ("\t5\tn", "first column is empty"),
        ("\t名詞\tウンタン", "first column is empty"),
        ("……", "no letter"),
        ("\x1B[1m雲端", "control character"),
        ("喆=哲", "`喆 = 哲`"),
        ("喆 =", "on each side"),
        ("雲端 =>", "on each side"),
        ("甲 => 乙 => 丙", "one `=>`"),
        ("雲端, ……", "no letter"),
    ] {
        let dictionary = parse(&format!("# words\r\n好詞\r\n{line}\r\n妙語"));
        let [skipped] = dictionary.skipped() else { panic!("{line}: {:?}", dictionary.skipped()) };
        assert!(skipped.line == 3 && skipped.reason.contains(cause), "{line}: {skipped}");
        assert_eq!(dictionary.word_count(), 2, "{line}");
    }
}

#[test]
fn other_tools_lists_add_their_words() {
    for (text, word) in [
        ("你好,nei5 hou2", "你好"),
        ("你好, nei5hou2", "你好"),
        ("唔該\tm4 goi1\t120", "唔該"),
        ("卡拉OK,kaa1 laa1 ou1 kei1", "卡拉OK"),
        ("你好,nǐ hǎo", "你好"),
        ("你好,ㄋㄧˇ ㄏㄠˇ", "你好"),
        ("word,jyutping\n你好,nei5 hou2", "你好"),
        ("char,pinyin\n你好,ni hao", "你好"),
        ("単語,読み\n東京,トウキョウ", "東京"),
        ("#今日话题 1 n", "#今日话题"),
        ("#今日话题# 1", "#今日话题#"),
        ("#version 2\n# 話題 5 n\n#共 5 個 詞\n## 5 n\n話題", "話題"),
        ("007,007,ゼロゼロセブン,カスタム名詞", "007"),
        ("くもはら\t雲端原生\t名詞", "雲端原生"),
        ("たきざわ\t滝沢\t姓\tコメント", "滝沢"),
        ("\"しーしゃーぷ\",\"C #\",\"短縮よみ\"", "C #"),
        (
            "!Microsoft IME Dictionary Tool\r\n!DateTime: 3,4\r\n\r\nｕｓｂ\tUSB給電\tさ変名詞",
            "USB給電",
        ),
        ("よみ,単語,品詞\nとうきょう,東京,その他", "東京"),
        ("名詞\t雲端原生\tくもはら", "雲端原生"),
        ("名古屋,地名,なごや", "名古屋"),
        ("りんご\t名詞\tリンゴ", "りんご"),
        ("りんご\t1\t名詞", "りんご"),
    ] {
        assert_means(text, word);
    }
}

#[test]
fn a_remark_is_not_taken_for_parts() {
    for text in [
        "雲端運算,5,n,新詞",
        "雲端運算,5,n,added in March",
        "word,freq,tag,Remarks\n雲端運算,5,n,雲端 服務",
        "\"word\";\"freq\";\"tag\";\"Remarks\"\n雲端運算;5;;2031",
        "word,freq,tag,Remarks\n雲端運算,5,n,\"one line\r\nand \"\"another\"\"\"\n",
    ] {
        assert_means(text, UserWord::new("雲端運算").with_frequency(5));
    }
    assert_means("word,Remarks\n雲端運算,新詞", "雲端運算");
    let with_parts = parse("word,freq,tag,parts\n雲端運算,5,n,雲 端運算");
    assert_eq!(terms(&with_parts, Mode::Search, "雲端運算"), ["雲", "雲端運算", "端運算"]);
}

#[test]
fn an_enumeration_adds_each_word() {
    let words = parse("雲端原生、蓝牙耳机、");
    assert_eq!(matches(&words, "藍牙耳機和雲端原生"), ["藍牙耳機", "雲端原生"]);
    for word in ["一、二線城市", "世界の中心で、愛をさけぶ", "藤岡弘、"] {
        assert_means(word, word);
    }
    assert_means("雲端、原生 1 n", "雲端、原生");
    assert_means("\"雲端、原生\"", "雲端、原生");
}

#[test]
fn entries_of_signs_never_lose_a_file() {
    let signs = "％,1295,1295,9036,名詞,接尾,助数詞,*,*,*,％,パーセント,パーセント\n(^_^),(^_^),カオモジ,カスタム名詞";
    let dictionary = parse(&format!("{signs}\n雲端"));
    assert_eq!(Vec::from_iter(dictionary.skipped().iter().map(|it| it.line)), [1, 2]);
    assert_eq!(dictionary.word_count(), 1);
    assert!(refusal(signs).starts_with("line 1: the entry \"％\" has no letter"));
}

#[test]
fn a_text_is_refused_if_half_of_it_is_malformed() {
    let bad = "甲乙 -1\n丙丁 2.5\n戊己 -3 n\n";
    let dictionary = parse(&format!("{}{bad}", "雲端 5\n".repeat(4)));
    assert_eq!(Vec::from_iter(dictionary.skipped().iter().map(|it| it.line)), [5, 6, 7]);
    let error = refusal(&format!("{}{bad}", "雲端 5\n".repeat(3)));
    assert!(error.starts_with("line 4: the frequency \"-1\""), "{error}");
    assert!(error.ends_with("(3 of 6 lines are unusable)"), "{error}");
}

#[test]
fn a_header_says_which_column_has_the_word() {
    for text in [
        "# 詞表\nfreq,word\n5,雲端",
        "Remarks\ttag\tfreq\tword\n\tn\t5\t雲端",
        "id;詞;詞頻\n1;雲端;5",
    ] {
        assert_means(text, UserWord::new("雲端").with_frequency(5));
    }
    assert_means("jyutping,word\nwan4 dyun1,雲端", "雲端");
    assert_means("count, number, term\n雲端", "雲端");
    let skipped = parse("word,freq,tag,note\n雲端,NaN,n,\n運算,1\n原生,2").skipped()[0].to_string();
    assert!(skipped.starts_with("line 2: the frequency \"NaN\""), "{skipped}");
}
