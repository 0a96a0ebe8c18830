//! Dates and times, which documents hold as ISO strings.

const MIDNIGHT: &str = "T00:00:00";
const END_OF_DAY: &str = "T24";
const UTC: &str = "+00:00";
const DATE_SHAPE: &[u8] = b"0000-00-00";

/// The stored strings that a filter takes as equal to a date or a time.
pub(super) enum Span {
    /// All from the first to the second.
    Day(String, String),
    /// Each spelling of a moment, in order.
    Moment(Vec<String>),
}

impl Span {
    /// A date is its whole day. A time without a zone is in UTC, and midnight is also its date:
    /// pandas has only times for both. `None` unless `iso` starts with a date.
    pub fn of(iso: &str) -> Option<Self> {
        let (day, time) = iso.split_at_checked(DATE_SHAPE.len())?;
        let shape = day.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
        if !shape.eq(DATE_SHAPE.iter().copied()) {
            return None;
        }
        if time.is_empty() {
            return Some(Self::Day(day.into(), format!("{day}{END_OF_DAY}")));
        }
        let time = time.strip_suffix(UTC).unwrap_or(time);
        let mut spellings = Vec::from_iter((time == MIDNIGHT).then(|| day.to_owned()));
        spellings.extend([format!("{day}{time}"), format!("{day}{time}{UTC}")]);
        Some(Self::Moment(spellings))
    }

    pub fn least(&self) -> &str {
        match self {
            Self::Day(least, _) => least,
            Self::Moment(spellings) => &spellings[0],
        }
    }

    pub fn greatest(&self) -> &str {
        match self {
            Self::Day(_, greatest) => greatest,
            Self::Moment(spellings) => &spellings[spellings.len() - 1],
        }
    }
}
