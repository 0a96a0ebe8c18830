//! Numbers and ordinals, with what they count: 第2季 and 第二季, 35,000円 and 三万五千円.

use super::numerals::{FINANCIAL, ONE_DIGIT, read, write};
use super::reader::Reader;
use crate::normalize::Class;
use crate::search::expand::form::Form;
use crate::search::expand::loose::small_kana::counter_spellings;
use crate::search::expand::script::{is_all, is_one_char};
use crate::search::expand::speller::Offers;

/// What shows that the numeral before it counts something.
const COUNTERS: &str = "年月日號天周時點分秒歲世代期季屆次回度番位名人個只匹頭本冊枚張件條章節項款頁捲\
    集話部篇課級等階層樓段丁區線臺輛架艘盃瓶碗包箱元圓塊倍割成斤克米里つ巷弄棟幢室";
/// The longer ones that may be in one word with their numeral. 六本木 has none.
const LONG_COUNTERS: [&str; 12] = [
    "周年", "年級", "年生", "年間", "年代", "個月", "分鐘", "時間", "周間", "日間", "世紀", "等獎",
];
/// These look like a number and its counter, and are mostly other words.
const IDIOMS: [&str; 10] =
    ["十分", "一番", "一部", "一時", "一點", "一期", "一代", "百度", "千里", "千萬"];
/// Before a counter these mostly mean "a" and "a few".
const ARTICLES: [&str; 2] = ["一", "兩"];
/// After these, 一 is an article.
const DETERMINERS: [char; 11] = ['哪', '這', '那', '每', '同', '另', '某', '何', '是', '有', '的'];
/// Shorter numbers are padded with zeros to each number of digits up to this: 第002集.
const WIDEST: usize = 3;

/// What is typed around a number, and goes with each of its spellings.
#[derive(Default)]
struct Context<'a> {
    is_ordinal: bool,
    /// The word after the number, if that is what it counts.
    counter: &'a str,
    follows_determiner: bool,
}

pub(super) fn read(reader: &mut Reader, _: &mut Offers) -> Option<Form> {
    let (number, context) = with_counter(reader)?;
    let is_article = !context.is_ordinal && ARTICLES.contains(&number);
    context.form(number, None).filter(|_| !is_article)
}

/// What may be no number, or is too common to seek without a word that it touches: 一個 and 1個,
/// 3連勝 and 三連勝, ep2 and ep02. It gives only the other spellings.
pub(super) fn read_doubtful(reader: &mut Reader, _: &mut Offers) -> Option<Form> {
    let label = reader.rest_of_word();
    if is_all(label, |class| class == Class::Letter) {
        reader.take(label.len());
        let digits = reader.number().filter(|digits| digits.len() <= WIDEST)?;
        let others = padded(digits.parse().ok()?).filter(|other| other != digits);
        return Some(Form::text(label).then(Form::any_text(others)));
    }
    let (number, mut context) = with_counter(reader)?;
    let word = reader.rest_of_word();
    if context.counter.is_empty() && is_all(word, |it| it.is_han() || it == Class::Katakana) {
        context.counter = reader.take(word.len());
    }
    context.form(number, Some(number))
}

fn with_counter<'a>(reader: &mut Reader<'a>) -> Option<(&'a str, Context<'a>)> {
    let (number, mut context) = start(reader)?;
    let (word, is_inside_word) = (reader.rest_of_word(), reader.is_inside_word());
    let is_whole_counter = is_one_char(word) || LONG_COUNTERS.contains(&word) || has_small_ke(word);
    if is_counter(word) && (is_whole_counter || !is_inside_word || context.is_ordinal) {
        context.counter = reader.take(word.len());
    } else if is_inside_word && !context.is_ordinal {
        return None;
    }
    Some((number, context))
}

/// Reads a number with its 第. `None` if it is only part of a word, as in 統一.
fn start<'a>(reader: &mut Reader<'a>) -> Option<(&'a str, Context<'a>)> {
    (!reader.is_inside_word()).then_some(())?;
    let follows_determiner = reader.before().ends_with(DETERMINERS);
    let is_ordinal = reader.sign(&['第']).is_some();
    Some((reader.number()?, Context { is_ordinal, follows_determiner, ..Context::default() }))
}

impl Context<'_> {
    fn form(&self, number: &str, except: Option<&str>) -> Option<Form> {
        let values = read::digits(number);
        (!values.is_empty() && self.admits(number)).then_some(())?;
        let mut spellings = Vec::from_iter(values.iter().flat_map(|it| write::spellings(it)));
        // By itself, 7 is not 007.
        if self.is_ordinal || !self.counter.is_empty() {
            for value in values.iter().filter(|digits| digits.len() <= WIDEST) {
                let value = value.parse().ok()?;
                spellings.extend(padded(value).chain(write::spellings(&value.to_string())));
            }
        }
        spellings.retain(|it| self.admits(it) && except != Some(it));
        let counters = counter_spellings(self.counter);
        let forms =
            spellings.iter().flat_map(|it| counters.iter().map(|counter| self.text(it, counter)));
        Some(Form::any_of(forms))
    }

    /// 5萬 is no value in 3.5萬, nor 35 in 35,000.
    fn text(&self, spelling: &str, counter: &str) -> Form {
        let ordinal = if self.is_ordinal { "第" } else { "" };
        let has_digits = !self.is_ordinal && spelling.starts_with(|c: char| c.is_ascii_digit());
        let is_large = has_digits && (!spelling.is_ascii() || spelling.contains(','));
        Form::text([ordinal, spelling, counter].concat())
            .not_after(if is_large { ONE_DIGIT } else { "" })
            .not_before(if has_digits && counter.is_empty() { "000" } else { "" })
    }

    /// Whether `spelling` would be read as a number here.
    fn admits(&self, spelling: &str) -> bool {
        let is_idiom =
            IDIOMS.iter().any(|idiom| idiom.strip_prefix(spelling) == Some(self.counter));
        match spelling {
            _ if spelling.contains(FINANCIAL) => !is_one_char(spelling),
            _ if self.is_ordinal => spelling != "兩",
            _ if is_idiom => false,
            // 一 starts hundreds of words: 一般, 一起, 一緒.
            "一" => is_counter(self.counter) && !self.follows_determiner,
            _ => !self.counter.is_empty() || !is_one_char(spelling),
        }
    }
}

fn padded(number: u32) -> impl Iterator<Item = String> {
    (1..=WIDEST).map(move |width| format!("{number:0width$}"))
}

pub(super) fn is_counter(word: &str) -> bool {
    word.starts_with(|c| COUNTERS.contains(c)) || has_small_ke(word)
}

fn has_small_ke(word: &str) -> bool {
    counter_spellings(word).len() > 1
}
