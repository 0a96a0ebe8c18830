//! Seeded text that mixes real phrases with the awkward corners of Unicode.

use fastrand::Rng;

#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "我們在臺北車站見面", "研究生命的起源", "泷泽秀明主演的电影", "歐陽修和王小明", "鈴木　花子さん",
    "喬治·W·布希", "ジョン・レノン", "佐々木", "弁護士に相談する", "コミュニケーションズ",
    "2031年3月14日", "民國九十八年", "下午3點半", "09:45", "1,298.5萬美元", "百分之五", "三分之一",
    "臺北市中山北路二段45號", "六本木6丁目10番1号", "https://example.com/a?b=1", "a.b@example.org",
    "192.168.0.1", "::1", "Wi-Fi", "ＵＳＢ３", "高高興興", "看一看", "學生們", "陳氏", "第", "一", "元年",
    "서울에서", "\u{1112}\u{1161}\u{11AB}", "ｶﾞｲﾄﾞ", "か\u{3099}", "cafe\u{301}", "İß", "㍿", "℃", "½", "㈱",
    "\u{FDFA}", "𠮷田", "𩸽", "辻\u{E0100}", "\u{200B}", "\u{200D}", "👨‍👩‍👧", "🇯🇵", "👍🏽", "1\u{FE0F}\u{20E3}",
    "≠\u{7AE}", "々", "〇", "㊀", "。", "，", "……", "——", "「", "·", ".", "-", "/", ":", "@", "$", " ", "　", "\n", "\0", "\u{7FF}",
];

const RANGES: &[std::ops::RangeInclusive<char>] = &[
    '\0'..='\u{7F}',
    '\u{80}'..='\u{7FF}',
    '\u{3000}'..='\u{33FF}',
    '\u{4E00}'..='\u{9FFF}',
    '\u{800}'..='\u{FFFF}',
    '\u{10000}'..='\u{3FFFF}',
    '\0'..=char::MAX,
];

/// `count` texts, the same each time. One in eight spans several of the decoder's windows.
pub fn samples(count: u64) -> impl Iterator<Item = String> {
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let pieces = if seed % 8 == 7 { rng.usize(300..600) } else { rng.usize(..24) };
        (0..pieces).map(|_| piece(&mut rng)).collect()
    })
}

fn piece(rng: &mut Rng) -> String {
    let phrase = PHRASES[rng.usize(..PHRASES.len())];
    let range = &RANGES[rng.usize(..RANGES.len())];
    match rng.u8(..200) {
        0 => phrase.repeat(rng.usize(..80)),
        1 => rng.char(range.clone()).to_string().repeat(rng.usize(..300)),
        2..70 => (0..rng.usize(1..4)).map(|_| rng.char(range.clone())).collect(),
        70..100 => phrase.chars().skip(rng.usize(..4)).take(rng.usize(1..4)).collect(),
        _ => phrase.into(),
    }
}
