//! The CJK Radicals Supplement, which text from a PDF has in place of ideographs: ⻑ for 長.
//! NFKC maps only two of them. `build.rs` includes this file too.

const FIRST: char = '\u{2E80}';

/// From Unicode's `EquivalentUnifiedIdeograph.txt`. A code point that it lacks stands for itself.
#[rustfmt::skip]
const IDEOGRAPHS: [char; 116] = [
    '⺀', '厂', '乛', '乚', '乙', '亻', '冂', '𠘨', '刀', '刂', '卜', '㔾', '小', '小', '兀', '尣',
    '尢', '𡯂', '巳', '幺', '彑', '𫜹', '忄', '心', '扌', '攵', '\u{2E9A}', '旡', '日', '月', '歺', '母',
    '民', '氵', '氺', '灬', '爫', '爫', '丬', '牛', '犭', '王', '𤴔', '目', '示', '礻', '𥫗', '糹',
    '纟', '罓', '罒', '㓁', '冗', '𦉫', '羊', '𦍌', '𦍋', '耂', '肀', '聿', '肉', '𦥑', '艹', '艹',
    '艹', '虎', '衤', '覀', '西', '见', '角', '𧢲', '讠', '贝', '𧾷', '车', '辶', '辶', '辶', '邑',
    '钅', '長', '镸', '长', '门', '𨸏', '阝', '雨', '青', '韦', '页', '风', '飞', '食', '𩙿', '飠',
    '饣', '𩠐', '马', '骨', '鬼', '鱼', '鸟', '卤', '麦', '黄', '黾', '斉', '齐', '歯', '齿', '竜',
    '龙', '龜', '亀', '龟',
];

/// The ideograph that `c` looks like, if it is a radical of the supplement.
pub(crate) fn ideograph(c: char) -> Option<char> {
    IDEOGRAPHS.get((c as usize).checked_sub(FIRST as usize)?).copied()
}
