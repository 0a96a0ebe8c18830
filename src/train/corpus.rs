//! Segmented text, and the layouts that it is read from.

use super::sentence::{Entity, GoldWord, Sentence};
use crate::{Error, Result};

/// The lines that a layout is told from.
const SAMPLE_LINES: usize = 50;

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
    /// | IOB2 | `word tag` or `index word tag …`, where `PER` or `PERSON` marks persons |
    /// | CoNLL-U | ten columns |
    ///
    /// # Errors
    ///
    /// If there is no sentence, or a line does not fit the layout of the others.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{FEFF}');
        let layout = Layout::detect(text);
        let (mut sentences, mut sentence) = (Vec::new(), Sentence::default());
        for (index, line) in text.lines().map(str::trim).chain([""]).enumerate() {
            layout.read(line, &mut sentence).map_err(|error| error.on_line(index + 1))?;
            if (line.is_empty() || layout.is_sentence_per_line()) && !sentence.text().is_empty() {
                sentences.push(std::mem::take(&mut sentence));
            }
        }
        if sentences.is_empty() {
            return Err(Error::Invalid("the corpus has no sentence".into()));
        }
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

#[derive(Clone, Copy)]
enum Layout {
    Spaced,
    Tagged,
    Iob2,
    ConllU,
}

impl Layout {
    /// Most lines decide, so that a bad one is reported and does not change how the rest is read.
    fn detect(text: &str) -> Self {
        let sample =
            text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
        let sample = Vec::from_iter(sample.take(SAMPLE_LINES));
        let most = |fits: fn(&str) -> bool| {
            2 * sample.iter().filter(|line| fits(line)).count() > sample.len()
        };
        if most(|line| iob2_row(line).is_some()) {
            Self::Iob2
        } else if most(|line| conllu_row(line).is_some()) {
            Self::ConllU
        } else if most(|line| line.split_whitespace().all(|item| tagged_word(item).is_some())) {
            Self::Tagged
        } else {
            Self::Spaced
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
        match self {
            Self::Spaced => {
                line.split_whitespace().for_each(|word| sentence.push(word, "", Entity::None))
            }
            Self::Tagged => {
                for item in line.split_whitespace() {
                    let (word, tag) =
                        tagged_word(item).ok_or_else(|| expected("word/tag", item))?;
                    let entity = entity_of_part_of_speech(tag, sentence);
                    sentence.push(word, tag, entity);
                }
            }
            _ if line.is_empty() || is_comment(line) => {}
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
    line.starts_with('#') && iob2_row(line).is_none()
}

/// Tabs part columns where there are any, since a word may hold a space.
fn columns(line: &str) -> Vec<&str> {
    if line.contains('\t') {
        line.split('\t').map(str::trim).filter(|column| !column.is_empty()).collect()
    } else {
        line.split_whitespace().collect()
    }
}

fn iob2_row(line: &str) -> Option<(&str, &str)> {
    let is_tag = |tag: &str| tag == "O" || tag.starts_with("B-") || tag.starts_with("I-");
    match *columns(line) {
        [word, tag] if is_tag(tag) => Some((word, tag)),
        [index, word, tag, ref rest @ ..] if rest.len() <= 2 && is_tag(tag) && is_index(index) => {
            Some((word, tag))
        }
        // A word that is itself a space.
        [tag] if is_tag(tag) => Some(("", tag)),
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
        Some((place, "PER" | "PERSON")) => Entity::Person { starts: place == "B" },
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
