//! Leads from a passage's text back to the lines of its file.

use std::num::ParseIntError;

use serde::{Deserialize, Serialize};

/// Where the text of each line starts in a passage, with the line's number.
///
/// It is stored as one string, since an index would make a term of every number in a list.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct LineMap(Vec<[usize; 2]>);

impl LineMap {
    /// Offsets must rise.
    pub fn note(&mut self, offset: usize, line: usize) {
        if self.0.last().is_none_or(|&[_, last]| last != line) {
            self.0.push([offset, line]);
        }
    }

    /// That of the passage's heading, if it follows one.
    pub fn first(&self) -> Option<usize> {
        self.0.first().map(|&[_, line]| line)
    }

    pub fn keep_first(&mut self) {
        self.0.truncate(1);
    }

    pub fn line_at(&self, offset: usize) -> Option<usize> {
        self.0.iter().rfind(|&&[start, _]| start <= offset).map(|&[_, line]| line)
    }
}

impl From<LineMap> for String {
    fn from(map: LineMap) -> Self {
        Vec::from_iter(map.0.as_flattened().iter().map(usize::to_string)).join(" ")
    }
}

impl TryFrom<String> for LineMap {
    type Error = ParseIntError;

    fn try_from(text: String) -> Result<Self, ParseIntError> {
        let numbers = text.split_whitespace().map(str::parse).collect::<Result<Vec<_>, _>>()?;
        Ok(Self(numbers.as_chunks().0.to_vec()))
    }
}
