use std::io::{self, Read};

use super::{Encoding, LineReader};
use crate::Result;

const TRADITIONAL: &str = "id 1\n\n臺灣的天氣很好，一早就不下雨。\n晚上\u{3000}見\n";
const SIMPLIFIED: &str = "id 1\n\n今天的天气很好，我们一起去公园。\n谢谢\n";
const JAPANESE: &str = "id 1\n\n東京の天気は晴れです。\nガイドの表\n";
const LEGACY: [(&str, Encoding); 4] = [
    (TRADITIONAL, Encoding::BIG5),
    (SIMPLIFIED, Encoding::GBK),
    (JAPANESE, Encoding::SHIFT_JIS),
    (JAPANESE, Encoding::EUC_JP),
];

/// Gives at most so many bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(self.1 as u64).read(buffer)
    }
}

fn read(bytes: &[u8], encoding: Option<Encoding>) -> Result<String> {
    LineReader::new(bytes, encoding).read_to_string()
}

fn refusal(bytes: &[u8], encoding: Option<Encoding>) -> String {
    read(bytes, encoding).unwrap_err().to_string()
}

fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    encoding.0.encode(text).0.into_owned()
}

fn utf16(text: &str) -> [Vec<u8>; 2] {
    [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
}

#[test]
fn unicode_reads_the_same_in_every_form_and_beside_an_encoding_that_does_not_fit() {
    for text in [TRADITIONAL, "𠮷野家\n这里是\n", "你好嗎\nplain\n"] {
        for (mark, ending) in [("", "\n"), ("", "\r"), ("", "\r\n"), ("\u{FEFF}", "\r\n")] {
            let saved = mark.to_owned() + &text.replace('\n', ending);
            let [little, big] = utf16(&saved);
            for bytes in [saved.into_bytes(), little, big] {
                for given in [None, Some(Encoding::GBK), Some(Encoding::EUC_JP)] {
                    assert_eq!(read(&bytes, given).unwrap(), text, "{bytes:x?} {given:?}");
                }
            }
        }
    }
}

#[test]
fn the_size_of_reads_does_not_matter() {
    let saved = JAPANESE.replace('\n', "\r\n");
    let [marked, _] = utf16(&format!("\u{FEFF}{saved}"));
    let [little, big] = utf16(&saved);
    for bytes in [encode(&saved, Encoding::SHIFT_JIS), marked, little, big, saved.into_bytes()] {
        for size in 1..12 {
            let reader = LineReader::new(Trickle(&bytes, size), Some(Encoding::SHIFT_JIS));
            assert_eq!(reader.read_to_string().unwrap(), JAPANESE, "{size} of {bytes:x?}");
        }
    }
}

fn read_by_lines(reader: impl Read, encoding: Option<Encoding>) -> Result<String> {
    let (mut reader, mut text) = (LineReader::new(reader, encoding), String::new());
    while let Some(line) = reader.next_line()? {
        text.extend([line, "\n"]);
    }
    Ok(text)
}

#[test]
fn unmarked_utf16_is_read_wherever_reads_end() {
    let first_lines =
        ["上海不下雨", "臺灣的天氣", "天氣不錯", "𠮷野家に上がる", "id 1", "한국 上", "一"];
    for first_line in first_lines {
        let text = format!("{first_line}\n晚上見\n");
        for (bytes, name) in utf16(&text).iter().zip(["utf-16le", "utf-16be"]) {
            for size in 1..12 {
                let whole = LineReader::new(Trickle(bytes, size), None).read_to_string();
                assert_eq!(whole.unwrap(), text, "{size} of {name}");
                let given = read_by_lines(Trickle(bytes, size), name.parse().ok());
                assert_eq!(given.unwrap(), text, "{size} of {name}");
            }
            assert_eq!(read_by_lines(Trickle(bytes, 3), None).unwrap(), text, "{name}");
        }
    }
}

#[test]
fn utf16_that_starts_like_a_typed_line_is_refused_and_not_garbled() {
    let [bytes, _] = utf16("你好\n晚上見\n");
    assert!(bytes.starts_with(b"`O}Y\n"));
    let error = read_by_lines(Trickle(&bytes, 5), None).unwrap_err();
    assert!(error.to_string().ends_with("looks like UTF-16LE"), "{error}");
}

#[test]
fn a_first_line_is_given_out_with_no_more_read() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    for line in ["", "a", "test", "東京", "東京の天気 ok"] {
        let [little, big] = utf16(&format!("\u{FEFF}{line}\n"));
        let legacy = encode(&format!("{line}\r\n"), Encoding::SHIFT_JIS);
        let plain = format!("{line}\n").into_bytes();
        for (bytes, given) in
            [(plain, None), (little, None), (big, None), (legacy, Some(Encoding::SHIFT_JIS))]
        {
            for size in [1, 64] {
                let mut reader = LineReader::new(Trickle(&bytes, size).chain(Silent), given);
                assert_eq!(reader.next_line().unwrap(), Some(line), "{bytes:x?}");
            }
        }
    }
}

#[test]
fn a_given_encoding_wins_over_what_else_the_bytes_may_be() {
    for (text, name) in [("蜀地", "shift_jis"), ("鍖椾含", "gbk"), ("cafÃ©", "latin1")] {
        let encoding: Encoding = name.parse().unwrap();
        for text in [text.into(), format!("id\n{}", text.repeat(50))] {
            let bytes = encode(&text, encoding);
            assert!(str::from_utf8(&bytes).is_ok());
            assert_eq!(read(&bytes, Some(encoding)).unwrap(), text + "\n");
        }
    }
    assert_eq!(read(b"N\n", "utf-16be".parse().ok()).unwrap(), "上\n");
    assert_eq!(read("\u{FEFF}北京".as_bytes(), Some(Encoding::GBK)).unwrap(), "北京\n");
    assert_eq!(read(TRADITIONAL.as_bytes(), "utf-16".parse().ok()).unwrap(), TRADITIONAL);
}

#[test]
fn a_legacy_encoding_is_read_if_given_and_named_if_not() {
    for (text, encoding) in LEGACY {
        let bytes = encode(text, encoding);
        assert_eq!(read(&bytes, Some(encoding)).unwrap(), text);
        let expected = format!("line 3: the text is not UTF-8, and looks like {encoding}");
        assert_eq!(refusal(&bytes, None), expected);
    }
    let mail = "iso-2022-jp".parse().unwrap();
    assert_eq!(read(&encode(JAPANESE, mail), Some(mail)).unwrap(), JAPANESE);
    assert!(refusal(&encode(JAPANESE, mail), None).ends_with("looks like ISO-2022-JP"));
}

#[test]
fn a_wrong_encoding_is_corrected() {
    let error = read(&encode(JAPANESE, Encoding::SHIFT_JIS), Some(Encoding::EUC_JP)).unwrap_err();
    assert_eq!(Encoding::suggested_by(&error), Some(Encoding::SHIFT_JIS));
}

#[test]
fn gbk_that_happens_to_be_valid_utf8_is_not_garbled() {
    assert_eq!(read(&encode("谢谢", Encoding::GBK), Some(Encoding::GBK)).unwrap(), "谢谢\n");
    let bytes = encode("谢谢\n今天的天气很好\n", Encoding::GBK);
    assert!(LineReader::new(&bytes[..], None).next_line().is_err());
}

#[test]
fn the_encoding_is_told_after_any_amount_of_ascii() {
    let text = "plain\n".repeat(30_000) + TRADITIONAL;
    let bytes = encode(&text, Encoding::BIG5);
    assert_eq!(read(&bytes, Some(Encoding::BIG5)).unwrap(), text);
    assert_eq!(refusal(&bytes, None), "line 30003: the text is not UTF-8, and looks like Big5");
}

#[test]
fn damage_is_reported_on_its_line() {
    let whole = TRADITIONAL.as_bytes();
    let stray = [whole, b"\xFF\n", whole].concat();
    assert!(refusal(&stray, None).starts_with("line 5: invalid UTF-8"));
    assert!(refusal(&whole[..whole.len() - 2], None).starts_with("line 4: invalid UTF-8"));
    let [marked, _] = utf16("\u{FEFF}一\n二");
    assert!(refusal(&marked[..7], None).starts_with("line 2: invalid UTF-16LE"));
}

#[test]
fn what_is_not_read_is_named() {
    assert!(refusal(b"PK\x03\x04\x14\0\0\0\x08\0\xA7\x91\xFF", None).contains("not plain text"));
    assert!(refusal(b"\xFF\xFE\0\0a\0\0\0", None).contains("UTF-32"));
    let [unmarked, _] = utf16("天氣 good");
    assert!(refusal(&unmarked, None).ends_with("looks like UTF-16LE"));
    assert_eq!(read(&unmarked, "utf-16le".parse().ok()).unwrap(), "天氣 good\n");
}

#[test]
fn control_characters_pass_through() {
    for text in ["a\0b\n", "臺灣\0\n\0北\n", "\x1B[1m臺灣\x1B[0m\n", "café\n", ""] {
        assert_eq!(read(text.as_bytes(), None).unwrap(), text);
    }
}

#[test]
fn arbitrary_bytes_give_text_or_an_error() {
    let mut rng = fastrand::Rng::with_seed(1);
    let alphabet = b"\0\n\r\x1B$Ba\x80\xA4\xBB\xBF\xD8\xE4\xEF\xFE\xFF";
    for _ in 0..5000 {
        let bytes = Vec::from_iter((0..rng.usize(..12)).map(|_| alphabet[rng.usize(..16)]));
        let given = rng.bool().then(|| LEGACY[rng.usize(..4)].1);
        match LineReader::new(Trickle(&bytes, rng.usize(1..12)), given).read_to_string() {
            Ok(text) => assert!(!text.contains(['\r', '\u{FFFD}']), "{bytes:x?}"),
            Err(error) => assert!(error.to_string().starts_with("line "), "{bytes:x?}"),
        }
    }
}

#[test]
fn auto_reads_each_encoding_even_of_a_word_or_two() {
    let short = [
        ("所有權", Encoding::BIG5),
        ("上下文", Encoding::BIG5),
        ("所有权", Encoding::GBK),
        ("生姜切小薄片", Encoding::BIG5),
        ("吐司两片", Encoding::GBK),
        ("谢谢", Encoding::GBK),
        ("所有権", Encoding::SHIFT_JIS),
        ("所有権", Encoding::EUC_JP),
        ("について概説", Encoding::EUC_JP),
        ("こんにちは、世界", "iso-2022-jp".parse().unwrap()),
        ("Un café très chaud, s'il vous plaît", "latin1".parse().unwrap()),
        ("Привет, как твои дела?", "cp1251".parse().unwrap()),
        ("오늘은 날씨가 아주 좋습니다", "euc-kr".parse().unwrap()),
    ];
    for (text, encoding) in LEGACY.into_iter().chain(short) {
        let [little, big] = utf16(text);
        let mut forms = vec![encode(text, encoding), text.into()];
        forms.extend(text.contains('\n').then_some([little, big]).into_iter().flatten());
        for bytes in forms {
            let found = read(&bytes, Some(Encoding::AUTO)).unwrap();
            assert_eq!(found.trim_end(), text.trim_end(), "{encoding}");
        }
    }
    for text in ["café", "20 °C · ©", "ü"] {
        assert_eq!(read(text.as_bytes(), Some("auto".parse().unwrap())).unwrap().trim_end(), text);
    }
}

#[test]
fn auto_refuses_a_damaged_text_and_does_not_read_it_as_another() {
    for (text, encoding) in LEGACY {
        let damaged = [encode(text, encoding), b"\x81\n".to_vec(), encode(text, encoding)].concat();
        let message = refusal(&damaged, Some(Encoding::AUTO));
        assert!(message.contains(&format!("invalid {encoding}")), "{message}");
    }
}
