//! The manual's Rust examples are all compiled, and its links all lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Rustdoc compiles the first two. Any other label, such as `rs` or `rust,ignore`, could hide Rust.
const LABELS: [&str; 8] = ["rust", "rust,no_run", "console", "python", "sh", "sql", "text", "toml"];

#[derive(Default)]
struct Page {
    /// That of each block of code.
    labels: Vec<String>,
    links: Vec<String>,
    anchors: Vec<String>,
}

impl Page {
    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(Path::new(ROOT).join(path)).unwrap();
        let (mut page, mut heading) = (Self::default(), String::new());
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(label))) => {
                    page.labels.push(label.into_string());
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Start(Tag::Heading { .. }) => heading.clear(),
                Event::Text(text) | Event::Code(text) => heading.push_str(&text),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&heading)),
                _ => {}
            }
        }
        page
    }
}

/// As GitHub makes it.
fn anchor(heading: &str) -> String {
    let is_dropped = |c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_');
    heading.to_lowercase().replace(' ', "-").replace(is_dropped, "")
}

/// The Markdown files in some `folders`, as paths from the root.
fn pages_in(folders: &[&str]) -> Vec<PathBuf> {
    let files = folders.iter().flat_map(|folder| {
        let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
        entries.map(move |entry| Path::new(folder).join(entry.unwrap().file_name()))
    });
    files.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

#[test]
fn every_rust_block_is_a_doctest() {
    let (mut rust_blocks, mut faults) = (0, Vec::new());
    for path in pages_in(&["", "docs"]) {
        let name = path.to_str().unwrap().replace('\\', "/");
        let is_listed = include_str!("../src/pages.rs").contains(&format!("\"{name}\""));
        for label in Page::read(&path).labels {
            rust_blocks += usize::from(label.starts_with("rust"));
            if !LABELS.contains(&label.as_str()) {
                faults.push(format!("{name}: the label {label:?} is not one of {LABELS:?}"));
            } else if label.starts_with("rust") && !is_listed {
                faults.push(format!("{name}: add this page to src/pages.rs"));
            }
        }
    }
    assert!(rust_blocks > 0);
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_link_has_a_target() {
    let (mut links, mut broken) = (0, Vec::new());
    for path in
        pages_in(&["", "docs", "benches", "dict", "examples/methods", "python", "tests/stability"])
    {
        for link in Page::read(&path).links.iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_anchor = || Page::read(&target).anchors.iter().any(|it| it == anchor);
            links += 1;
            if !(Path::new(ROOT).join(&target).exists() && (anchor.is_empty() || has_anchor())) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(links > 0);
    assert!(broken.is_empty(), "{broken:#?}");
}
