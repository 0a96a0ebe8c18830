//! Encodings by name, and the error for text that is in another.

use std::str::FromStr;
use std::{fmt, io};

use crate::{Error, Result};

/// A character encoding.
///
/// It parses from any label of the WHATWG Encoding Standard, and from the usual code page names.
///
/// ```
/// use tantivy_han::files::Encoding;
///
/// assert_eq!("cp932".parse::<Encoding>()?, Encoding::SHIFT_JIS);
/// assert_eq!("euc_jp".parse::<Encoding>()?.to_string(), "EUC-JP");
/// # Ok::<(), tantivy_han::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// Whichever encoding makes the likeliest text of the first bytes beyond ASCII. Its name is
    /// `auto`. A text of only a few characters may be misread.
    // No label gives the encoding that stands for it.
    pub const AUTO: Self = Self(encoding_rs::REPLACEMENT);
    /// Big5, with the Hong Kong extensions.
    pub const BIG5: Self = Self(encoding_rs::BIG5);
    /// GBK. It reads GB2312 and GB18030 too.
    pub const GBK: Self = Self(encoding_rs::GBK);
    /// Shift_JIS, with the Windows extensions.
    pub const SHIFT_JIS: Self = Self(encoding_rs::SHIFT_JIS);
    /// EUC-JP.
    pub const EUC_JP: Self = Self(encoding_rs::EUC_JP);

    /// The encoding to try, if `error` is about text that seems to be in another.
    pub fn suggested_by(error: &Error) -> Option<Self> {
        match error {
            Error::File { error, .. } | Error::Line { error, .. } => Self::suggested_by(error),
            Error::Io(error) => match error.get_ref()?.downcast_ref()? {
                Undecodable::Mistaken { likely, .. } => Some(*likely),
                _ => None,
            },
            _ => None,
        }
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let squeezed = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let label = match squeezed.as_str() {
            "auto" => return Ok(Self::AUTO),
            "cp950" | "ms950" | "windows950" | "big5hkscs" => "big5",
            "cp936" | "ms936" | "windows936" | "euccn" => "gbk",
            "cp932" | "windows932" | "shiftjis" => "shift_jis",
            "eucjp" => "euc-jp",
            "utf8sig" => "utf-8",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            _ => name,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(|| {
            Error::Invalid(format!(
                "unknown encoding {name:?}: try auto, big5, gbk, gb18030, shift_jis, euc-jp or utf-16le"
            ))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::AUTO { "auto" } else { self.0.name() })
    }
}

/// Why bytes are not text. It travels inside an [`io::Error`], as for invalid UTF-8 in `std`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Undecodable {
    Mistaken { tried: Encoding, likely: Encoding },
    Damaged(Encoding),
    Binary,
    Utf32,
}

impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mistaken { tried, likely } => {
                write!(f, "the text is not {tried}, and looks like {likely}")
            }
            Self::Damaged(tried) => {
                write!(f, "invalid {tried}: the text is damaged, cut short, or mixes encodings")
            }
            Self::Binary => f.write_str("this is not plain text: unpack it, or save it as text"),
            Self::Utf32 => f.write_str("the text is in UTF-32: save it as UTF-8 or UTF-16"),
        }
    }
}

impl std::error::Error for Undecodable {}

impl From<Undecodable> for io::Error {
    fn from(reason: Undecodable) -> Self {
        Self::new(io::ErrorKind::InvalidData, reason)
    }
}
