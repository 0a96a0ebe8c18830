//! Adds the lines of a text to a builder, and skips those that cannot be used.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::builder::UserDictionaryBuilder;
use super::format::{self, Expansion, Line, Rule, synonyms};
use super::skipped::Tally;
use super::word::UserWord;
use crate::error::{Error, Result};
use crate::normalize::{Class, normalize};

impl UserDictionaryBuilder {
    /// Names the file that the next texts come from, for their [skipped](crate::UserDictionary::skipped) lines.
    pub fn set_file(&mut self, path: impl Into<PathBuf>) -> &mut Self {
        self.path = Some(path.into());
        self
    }

    /// Adds the entries of a text in the format of [`UserDictionary::parse`](crate::UserDictionary::parse).
    /// A line that cannot be used is [skipped](crate::UserDictionary::skipped).
    ///
    /// # Errors
    ///
    /// If half of the lines are malformed, or none can be used. The error names the first such
    /// line, and the words of the others stay.
    pub fn add_lines(&mut self, text: &str) -> Result<&mut Self> {
        let mut loader = Loader::new(self);
        for (number, line) in format::lines(text) {
            loader.number = number;
            if let Err(error) = line.and_then(|line| loader.add_line(line)) {
                loader.tally.count_malformed(number, error);
            }
        }
        loader.finish()?;
        Ok(self)
    }

    /// Adds a text of synonyms, which a `HanQueryParser` finds by each other.
    ///
    /// Unlike [`add_lines`](Self::add_lines), it never reads a line as a word. So it changes no
    /// token and no fingerprint, and nothing needs indexing again.
    ///
    /// | Line | Layout |
    /// |---|---|
    /// | `tv,television` | Solr's: each finds the others |
    /// | `手機 => iPhone, Pixel` | Solr's: each on the left finds those on the right |
    /// | `000001,1,0,1,0,0,0,(),曖昧,,` | SudachiDict's `synonyms.txt` |
    /// | `Aa01A01= 人 士 人物` | the thesaurus Cilin's |
    /// | `# …` | a comment |
    ///
    /// ```
    /// let mut builder = tantivy_han::UserDictionary::builder();
    /// builder.add_synonyms("tv,television\n番茄,西红柿")?;
    /// assert_eq!(builder.build().word_count(), 0);
    /// # Ok::<(), tantivy_han::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If half of the lines are malformed, or if no line has a second word. The error names the
    /// first such line, and nothing is added. Otherwise a malformed line is
    /// [skipped](crate::UserDictionary::skipped), as is a word that would be refused
    /// [as a word](Self::add_word).
    pub fn add_synonyms(&mut self, text: &str) -> Result<&mut Self> {
        let mut loader = Loader::new(self);
        let mut groups = BTreeMap::<u64, Rule>::new();
        let mut first_lone_word = None;
        for (number, line) in synonyms::lines(text) {
            loader.number = number;
            match line {
                Err(error) => loader.tally.count_malformed(number, error),
                Ok(synonyms::Line::Nothing) => {}
                Ok(synonyms::Line::LoneWord) => first_lone_word = first_lone_word.or(Some(number)),
                Ok(synonyms::Line::Rule(rule)) => loader.add_rule(rule),
                Ok(synonyms::Line::Sudachi(row)) => {
                    loader.tally.count_used();
                    if row.expansion != Expansion::Never && loader.is_searchable(&row.word) {
                        let rule = groups.entry(row.group).or_default();
                        if row.expansion == Expansion::Always {
                            rule.typed.push(row.word.clone());
                        }
                        rule.found.push(row.word);
                    }
                }
            }
        }
        loader.rules.extend(groups.into_values());
        // A text of lone words is a list of words, or has other separators.
        if let Some(number) = first_lone_word.filter(|_| loader.rules.is_empty()) {
            let reason = "expected synonyms with commas between them, but found one word";
            return Err(Error::Invalid(reason.into()).on_line(number));
        }
        loader.finish()?;
        Ok(self)
    }
}

/// The state of reading one text.
struct Loader<'a> {
    builder: &'a mut UserDictionaryBuilder,
    /// That of the current line.
    number: usize,
    rules: Vec<Rule>,
    tally: Tally,
}

impl<'a> Loader<'a> {
    fn new(builder: &'a mut UserDictionaryBuilder) -> Self {
        Self { builder, number: 0, rules: Vec::new(), tally: Tally::default() }
    }

    fn add_line(&mut self, line: Line) -> Result<()> {
        match line {
            Line::Nothing => {}
            Line::Word(word) => self.add_word(word)?,
            Line::Words(words) => {
                for word in words {
                    if self.is_searchable(&word.text) {
                        self.add_word(word)?;
                    }
                }
            }
            Line::Variants { variants, standard } => {
                self.builder.add_variants(variants, &standard)?;
                self.tally.count_used();
            }
            Line::Synonyms(rule) => self.add_rule(rule),
            Line::RowOrList { word, list, is_likely_list } => {
                // What is no word, such as a `*` for no reading, shows that the line is a row.
                if is_likely_list && list.found.iter().all(|it| self.builder.check(it).is_ok()) {
                    self.rules.push(list);
                }
                match word {
                    Some(word) => self.add_word(word)?,
                    None => self.tally.count_used(),
                }
            }
        }
        Ok(())
    }

    fn add_word(&mut self, word: UserWord) -> Result<()> {
        let is_signs = !word.text.contains(char::is_alphanumeric)
            && !normalize(&word.text).contains(|c| Class::of(c).is_unit());
        match self.builder.add_word(word) {
            Ok(_) => self.tally.count_used(),
            Err(error) if is_signs => self.tally.count_unsearchable(self.number, error),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Keeps the words that can be sought, so `and, &, 和` loses only `&`.
    fn add_rule(&mut self, Rule { mut typed, mut found }: Rule) {
        let is_empty = found.is_empty();
        let is_mutual = typed == found;
        found.retain(|word| self.is_searchable(word));
        match is_mutual {
            true => typed.clone_from(&found),
            false => typed.retain(|word| self.is_searchable(word)),
        }
        if is_empty || !(typed.is_empty() && found.is_empty()) {
            self.tally.count_used();
            self.rules.push(Rule { typed, found });
        }
    }

    /// Counts `word` as skipped if it is not.
    fn is_searchable(&mut self, word: &str) -> bool {
        let checked = self.builder.check(word);
        checked.map_err(|error| self.tally.count_unsearchable(self.number, error)).is_ok()
    }

    fn finish(self) -> Result<()> {
        let Self { builder, rules, tally, .. } = self;
        builder.skipped.extend(tally.finish(builder.path.as_deref())?);
        builder.synonyms.extend(rules);
        Ok(())
    }
}
