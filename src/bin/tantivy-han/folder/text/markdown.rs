//! The text of Markdown, as it is shown.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::html;
use super::outline::{Outline, Writer};

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_WIKILINKS)
    .union(Options::ENABLE_GFM);

/// Inline tags that hide what follows. Prose that only mentions one must not lose its text.
const RAW_TAGS: [&str; 5] = ["<script", "<style", "<title", "<iframe", "<noembed"];

pub fn outline(source: &str) -> Outline {
    let reader = html::Reader::default();
    let body_start = read_front_matter(source, &mut reader.writer());
    let line_ends = Vec::from_iter(source.match_indices('\n').map(|(offset, _)| offset));
    let mut is_code = false;
    for (event, range) in Parser::new_ext(&source[body_start..], EXTENSIONS).into_offset_iter() {
        let line = 1 + line_ends.partition_point(|&end| end < body_start + range.start);
        match event {
            Event::InlineHtml(tag)
                if RAW_TAGS.iter().any(|it| tag.to_lowercase().starts_with(it)) => {}
            Event::Html(html) | Event::InlineHtml(html) => reader.feed(&html, line),
            Event::Text(text) if is_code => reader.writer().write_lines(&text, line),
            Event::Text(_) | Event::Code(_) if reader.is_hidden() => {}
            Event::Text(text) => reader.writer().write(without_emphasis(&text), line),
            Event::Code(text) => reader.writer().write(&text, line),
            Event::SoftBreak => reader.writer().write("\n", line),
            Event::Start(Tag::Heading { level, .. }) => reader.writer().start_heading(level as u8),
            Event::End(TagEnd::Heading(_)) => reader.writer().end_heading(),
            Event::Start(tag) if is_inline(tag.to_end()) => {}
            Event::End(tag) if is_inline(tag) => {}
            Event::FootnoteReference(_) | Event::TaskListMarker(_) => {}
            other => {
                is_code = matches!(other, Event::Start(Tag::CodeBlock(_)));
                reader.end_block();
            }
        }
    }
    reader.finish()
}

/// Writes the values of any YAML or TOML before the text, and tells where that starts.
fn read_front_matter(source: &str, writer: &mut Writer) -> usize {
    let fence = ["---\n", "+++\n"].into_iter().find(|fence| source.starts_with(fence));
    let Some((fence, rest)) = fence.map(|fence| source.split_at(fence.len())) else { return 0 };
    let Some((matter, _)) = rest.split_once(&format!("\n{fence}")) else { return 0 };
    let is_key = |key: &str| {
        !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "_- ".contains(c))
    };
    let entry = |line| str::split_once(line, [':', '=']).filter(|(key, _)| is_key(key));
    if matter.lines().next().and_then(entry).is_none() {
        return 0;
    }
    for (line, text) in (2..).zip(matter.lines()) {
        let (key, value) = entry(text).unwrap_or(("", text));
        let value = value.trim().trim_matches(['"', '\'']);
        if key.trim_end() == "title" {
            writer.set_title(value);
        }
        writer.write(value, line);
        writer.end_block();
    }
    2 * fence.len() + matter.len() + 1
}

/// CommonMark leaves the stars of `**注意：**所有` as text, since no space follows them.
fn without_emphasis(text: &str) -> &str {
    if text.bytes().all(|byte| byte == b'*') { "" } else { text }
}

fn is_inline(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image
    )
}
