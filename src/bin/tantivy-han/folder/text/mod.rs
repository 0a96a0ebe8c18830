//! The text of a file without its markup, in passages.

mod html;
mod lines;
mod markdown;
mod outline;

use std::path::Path;

pub use self::lines::LineMap;
use self::outline::Writer;
pub use self::outline::{Outline, Section};

/// The lines of `source` end with `\n`.
pub fn outline(path: &Path, source: &str) -> Outline {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match extension.as_str() {
        "html" | "htm" | "xhtml" => {
            let reader = html::Reader::default();
            reader.feed(source, 1);
            reader.finish()
        }
        "md" | "markdown" | "mdown" | "mkd" | "mdx" => markdown::outline(source),
        _ => {
            let mut writer = Writer::default();
            writer.write_lines(source, 1);
            writer.finish()
        }
    }
}
