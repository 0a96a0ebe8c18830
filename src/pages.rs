//! Runs the Rust examples of the manual as doctests. `tests/pages.rs` checks that none is left out.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        $(#[doc = include_str!(concat!("../", $path))] mod $name {})*
    };
}

pages! {
    readme: "README.md",
    readme_ja: "README.ja.md",
    readme_zh_hans: "README.zh-Hans.md",
    readme_zh_hant: "README.zh-Hant.md",
    getting_started: "docs/getting-started.md",
    highlighting: "docs/highlighting.md",
    hosts: "docs/hosts.md",
    kinds: "docs/kinds.md",
    queries: "docs/queries.md",
    search: "docs/search.md",
    tokens: "docs/tokens.md",
    user_dictionaries: "docs/user-dictionaries.md",
    variants: "docs/variants.md",
}
