//! Segmented text, and the layouts that it is read from.

use super::sentence::{Entity, GoldWord, Sentence};
use crate::{Error, Result};

/// The lines that a layout is told from.
const SAMPLE_LINES: usize = 50;
/// Words in Chinese and Japanese corpora average under two characters.
const MAX_MEAN_WORD_BYTES: usize = 30;

/// Sentences whose words are known, to train on or to score against.
///
/// ```
/// use tantivy_han::train::Corpus;
///
/// let corpus = Corpus::parse("王/nr 小明/nr 来/v 了/y")?;
/// let sentence = &corpus.sentences()[0];
/// assert_eq!(sentence.text(), "王小明来了");
/// assert_eq!(sentence.words().map(|word| word.tag).collect::<String>(), "nrnrvy");
/// assert_eq!(sentence.persons().collect::<Vec<_>>(), [0..9]);
/// # Ok::<(), tantivy_han::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Corpus {
    sentences: Vec<Sentence>,
}

impl Corpus {
    /// Reads any of these layouts, and tells them apart by itself.
    ///
    /// | Layout | A line holds |
    /// |---|---|
    /// | space-separated | a sentence |
    /// | tagged | a sentence of `word/tag`, where `nr` marks persons |
    /// | a word a line | `word`, `word/tag` or `word tag`, as MeCab writes it too |
    /// | IOB2 | `word tag` or `index word tag …`, where `PER` or `PERSON` marks persons |
    /// | CoNLL-U | ten columns |
    ///
    /// Where a line holds one word, a blank line or `EOS` ends a sentence. In a corpus that has
    /// neither, a full stop does.
    ///
    /// # Errors
    ///
    /// If there is no sentence, the text is not segmented, or a line does not fit the layout of
    /// the others.
    pub fn parse(text: &str) -> Result<Self> {
        let layout = Layout::detect(text)?;
        let is_gap = |line: &str| layout.is_gap(line);
        let has_gaps = lines(text.trim()).any(is_gap);
        let (mut sentences, mut sentence) = (Vec::new(), Sentence::default());
        for (line, number) in lines(text).chain([""]).zip(1..) {
            if !is_gap(line) {
                layout.read(line, &mut sentence).map_err(|error| error.on_line(number))?;
            }
            let ends = is_gap(line)
                || layout.is_sentence_per_line()
                || !has_gaps && sentence.text().ends_with('。');
            if ends && !sentence.text().is_empty() {
                sentences.push(std::mem::take(&mut sentence));
            }
        }
        check_segmented(&sentences)?;
        Ok(Self { sentences })
    }

    /// The sentences, in the order of the file.
    pub fn sentences(&self) -> &[Sentence] {
        &self.sentences
    }
}

impl FromIterator<Sentence> for Corpus {
    fn from_iter<I: IntoIterator<Item = Sentence>>(sentences: I) -> Self {
        Self { sentences: sentences.into_iter().collect() }
    }
}

/// Joining files leaves byte-order marks at the starts of lines.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().flat_map(|line| line.split('\r'));
    lines.map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}'))
}

/// Raw text and word lists fit a layout too, and would train or score as nonsense.
fn check_segmented(sentences: &[Sentence]) -> Result<()> {
    let words: usize = sentences.iter().map(|sentence| sentence.words().len()).sum();
    let bytes: usize = sentences.iter().map(|sentence| sentence.text().len()).sum();
    let reason = if words == 0 {
        "the corpus has no sentence"
    } else if bytes / words > MAX_MEAN_WORD_BYTES {
        "the corpus is not segmented: put spaces between its words"
    } else if words == sentences.len() && words > 3 {
        "every sentence has one word: leave blank lines only between sentences"
    } else {
        return Ok(());
    };
    Err(Error::Invalid(reason.into()))
}

#[derive(Clone, Copy)]
enum Layout {
    Spaced,
    Tagged,
    WordPerLine,
    Iob2,
    ConllU,
}

impl Layout {
    /// Most lines decide, so that a bad one is reported and does not change how the rest is read.
    fn detect(text: &str) -> Result<Self> {
        let rows = || lines(text).filter(|line| !matches!(*line, "" | "EOS") && !is_comment(line));
        let sample = Vec::from_iter(rows().take(SAMPLE_LINES));
        let most = |fits: fn(&str) -> bool| {
            2 * sample.iter().filter(|line| fits(line)).count() > sample.len()
        };
        let is_one_item = |line: &str| !line.contains(char::is_whitespace);
        Ok(if most(|line| iob2_row(line).is_some()) {
            Self::Iob2
        } else if most(|line| conllu_row(line).is_some()) {
            Self::ConllU
        } else if most(|line| matches!(*columns(line), [_, "B" | "M" | "I" | "E" | "S"])) {
            return Err(Error::Invalid(
                "the corpus tags characters with B, M, E and S: join them into words".into(),
            ));
        } else if most(|line| matches!(*columns(line), [first, _] if is_label(first))) {
            return Err(Error::Invalid("the corpus has its labels first: swap its columns".into()));
        } else if most(|line| word_and_tag(line).is_some()) || rows().all(is_one_item) {
            Self::WordPerLine
        } else if most(|line| line.split_whitespace().all(|item| tagged_word(item).is_some())) {
            Self::Tagged
        } else {
            Self::Spaced
        })
    }

    fn is_gap(self, line: &str) -> bool {
        match self {
            // The empty row of a spreadsheet keeps its separators.
            Self::Iob2 => line.chars().all(|c| matches!(c, ',' | ';' | '"' | '\t')),
            _ => matches!(line, "" | "EOS"),
        }
    }

    fn is_sentence_per_line(self) -> bool {
        matches!(self, Self::Spaced | Self::Tagged)
    }

    fn read(self, line: &str, sentence: &mut Sentence) -> Result<()> {
        let expected = |what: &str, found: &str| {
            let found: String = found.chars().take(40).collect();
            Error::Invalid(format!("expected {what}, as on the other lines, but found {found:?}"))
        };
        let mut push_tagged = |(word, tag)| {
            let entity = entity_of_part_of_speech(tag, sentence);
            sentence.push(word, tag, entity);
        };
        match self {
            Self::Spaced => line.split_whitespace().for_each(|word| push_tagged((word, ""))),
            Self::Tagged => {
                for item in line.split_whitespace() {
                    push_tagged(tagged_word(item).ok_or_else(|| expected("word/tag", item))?);
                }
            }
            _ if is_comment(line) => {}
            Self::WordPerLine => push_tagged(match *columns(line) {
                [item] => tagged_word(item).filter(|(_, tag)| is_tag(tag)).unwrap_or((item, "")),
                _ => word_and_tag(line).ok_or_else(|| expected("a word and a tag", line))?,
            }),
            _ if line == "#" => {}
            Self::Iob2 => {
                let (word, tag) =
                    iob2_row(line).ok_or_else(|| expected("a word and O, B-… or I-…", line))?;
                sentence.push(word, tag, entity_of_iob2(tag));
            }
            Self::ConllU => {
                let [index, word, tag] =
                    conllu_row(line).ok_or_else(|| expected("ten columns", line))?;
                // Ranges and empty nodes repeat words that have rows of their own.
                if !index.contains(['-', '.']) {
                    sentence.push(word, tag, Entity::None);
                }
            }
        }
        Ok(())
    }
}

/// `#` is also a word, with a tag after it.
fn is_comment(line: &str) -> bool {
    line.starts_with("-DOCSTART-")
        || line.len() > 1
            && line.starts_with('#')
            && !line.starts_with("#\t")
            && iob2_row(line).is_none()
}

/// Tabs part columns where there are any, since a word may hold a space.
fn columns(line: &str) -> Vec<&str> {
    if line.contains('\t') {
        line.split('\t').filter(|column| !column.is_empty()).map(unquote).collect()
    } else if let Some((word, label)) = line.rsplit_once([',', ';'])
        && is_label(unquote(label))
    {
        vec![unquote(word), unquote(label)]
    } else {
        line.split_whitespace().collect()
    }
}

/// Undoes a spreadsheet's quoting. A lone quote is a word.
fn unquote(column: &str) -> &str {
    let column = column.trim();
    match column.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some("\"\"") => "\"",
        Some(inner) if !inner.is_empty() => inner,
        _ => column,
    }
}

/// Of MeCab's features, the first is the part of speech.
fn word_and_tag(line: &str) -> Option<(&str, &str)> {
    let [word, features] = *columns(line) else { return None };
    let tag = features.split(',').next()?;
    let is_tagged = is_tag(tag) || features.matches(',').count() > 2;
    (is_tagged && tagged_word(features).is_none()).then_some((word, tag))
}

fn is_tag(tag: &str) -> bool {
    tag.is_ascii() && tag.starts_with(char::is_alphabetic) || tag.ends_with(['詞', '词'])
}

/// The labels of BIOES and its relatives count too.
fn is_label(tag: &str) -> bool {
    matches!(tag.as_bytes(), b"O" | [b'B' | b'I' | b'M' | b'E' | b'L' | b'S' | b'U', b'-', ..])
}

fn iob2_row(line: &str) -> Option<(&str, &str)> {
    match *columns(line) {
        [index, word, tag, ref rest @ ..] if rest.len() < 3 && is_label(tag) && is_index(index) => {
            Some((word, tag))
        }
        [word, tag] | [word, tag, _] if is_label(tag) => Some((word, tag)),
        // CoNLL-2003 has a part of speech, and may have a chunk, before the label.
        [word, speech, tag] | [word, speech, _, tag] if is_label(tag) && is_tag(speech) => {
            Some((word, tag))
        }
        // A word that is itself a space.
        [tag] if is_label(tag) => Some(("", tag)),
        _ => None,
    }
}

fn conllu_row(line: &str) -> Option<[&str; 3]> {
    match *columns(line) {
        [index, word, _, tag, _, _, _, _, _, _] if is_index(index) && tag.is_ascii() => {
            Some([index, word, tag])
        }
        _ => None,
    }
}

fn is_index(column: &str) -> bool {
    column.split(['-', '.']).all(|number| number.parse::<u32>().is_ok())
}

/// People's Daily brackets its compounds, as in `[中央/n 电视台/n]nt`.
fn tagged_word(item: &str) -> Option<(&str, &str)> {
    let (word, tag) = item.rsplit_once('/')?;
    let tag = tag.split(']').next()?;
    let word = word.strip_prefix('[').filter(|rest| !rest.is_empty()).unwrap_or(word);
    (!word.is_empty() && tag.starts_with(|c: char| c.is_ascii_alphabetic())).then_some((word, tag))
}

/// The tags do not say where a name starts, so only a lone surname is continued.
fn entity_of_part_of_speech(tag: &str, before: &Sentence) -> Entity {
    let is_surname = |word: GoldWord| {
        before.persons().next_back() == Some(word.range()) && word.text.chars().count() <= 2
    };
    match tag {
        "nr" => Entity::Person { starts: !before.words().next_back().is_some_and(is_surname) },
        "ns" | "nt" | "nz" => Entity::Other,
        _ => Entity::None,
    }
}

fn entity_of_iob2(tag: &str) -> Entity {
    match tag.split_once('-') {
        Some((place, "PER" | "PERSON")) => {
            Entity::Person { starts: matches!(place, "B" | "S" | "U") }
        }
        Some(_) => Entity::Other,
        None => Entity::None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<String> {
        let corpus = Corpus::parse(text).unwrap();
        let join =
            |sentence: &Sentence| Vec::from_iter(sentence.words().map(|word| word.text)).join("|");
        corpus.sentences().iter().map(join).collect()
    }

    #[test]
    fn every_layout_gives_the_same_words() {
        let rest = "\t_\tX\t_\t_\t0\troot\t_\t_";
        for text in [
            "我 喜歡\u{3000}#\r\n\r\n好\n",
            "\u{FEFF}[我/r  喜歡/v]nt #/w\n好/a",
            "我\t喜歡\t#\r好\r",
            "我 r\n喜歡 v\n#\tw\n\n\u{FEFF}好 a\n",
            "我\t代名詞,一般,*,*\n喜歡\t動詞\n#\t記号,*,*,*\nEOS\n好\t形容詞\nEOS\n",
            "-DOCSTART- -X- O\n\n我 PN O\n喜歡 VV S-X\n# PU O\n\n好 VA O\n",
            "\"我\",\"O\"\n喜歡,B-X\n#,O\n,\n好,O\n",
            "我\tO\tchecked\n\"喜歡\"\tO\n#\tO\t\n\t\t\n好\tO\n",
            "我\tO\n喜歡\tB-X\n#\tO\n\n\n好\tO\n",
            "# id = 1\n1\t我\tO\t-\t-\n2\t喜歡\tO\t-\t-\n3\t#\tO\t-\t-\n\n1\t好\tO\t-\t-\n",
            &format!(
                "# text\n1-2\t我喜歡{rest}\n1\t我{rest}\n2\t喜歡{rest}\n3\t#{rest}\n\n1\t好{rest}"
            ),
        ] {
            assert_eq!(words(text), ["我|喜歡|#", "好"], "{text}");
        }
    }

    #[test]
    fn words_on_lines_of_their_own_make_sentences() {
        assert_eq!(words("我\n來\n\n \n你\n去\n。\n好"), ["我|來", "你|去|。|好"]);
        assert_eq!(words("\n我/r\n來/v\n。/w\n你/r\n去/v\n\n"), ["我|來|。", "你|去"]);
        assert_eq!(words("好\n是\n我 來"), ["好", "是", "我|來"]);
    }

    #[test]
    fn what_is_no_corpus_is_refused() {
        for (text, reason) in [
            ("今天的天氣非常好，我們去公園。\n明天會下雨，記得帶傘。", "not segmented"),
            ("我\tO\n\n來\tO\n\n你\tO\n\n去\tO\n", "every sentence has one word"),
            ("O\t我\nO\t來\n", "swap its columns"),
            ("喜\tB\n歡\tE\n你\tS\n", "join them into words"),
        ] {
            let error = Corpus::parse(text).unwrap_err().to_string();
            assert!(error.contains(reason), "{error}");
        }
    }

    #[test]
    fn a_bad_line_is_named() {
        let error = Corpus::parse("我\tO\n喜歡\n你\tO\n").unwrap_err().to_string();
        assert!(error.starts_with("line 2: expected a word and O"), "{error}");
        assert_eq!(Corpus::parse(" \n").unwrap_err().to_string(), "the corpus has no sentence");
    }

    #[test]
    fn neighbouring_persons_stay_apart() {
        for text in ["王\tB-PER\n明\tI-PER\n李\tB-PER\n華\tI-PER", "王/nr 明/nr 李/nr 華/nr"]
        {
            let corpus = Corpus::parse(text).unwrap();
            assert_eq!(Vec::from_iter(corpus.sentences()[0].persons()), [0..6, 6..12]);
        }
    }
}
