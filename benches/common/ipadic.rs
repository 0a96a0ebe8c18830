//! vibrato, on the sources of IPADIC that Debian's `mecab-ipadic` installs.

use std::path::{Path, PathBuf};
use std::{env, fs};

use vibrato::{SystemDictionaryBuilder, Tokenizer};

const DEBIAN_FOLDER: &str = "/usr/share/mecab/dic/ipadic";

/// `IPADIC` names another folder. Without the sources, vibrato is left out.
pub fn tokenizer() -> Option<Tokenizer> {
    let folder = env::var_os("IPADIC").map_or(DEBIAN_FOLDER.into(), PathBuf::from);
    let Ok(files) = fs::read_dir(&folder) else {
        eprintln!("vibrato is left out: install mecab-ipadic, or set IPADIC to its sources");
        return None;
    };
    let mut files = Vec::from_iter(files.flatten().map(|file| file.path()));
    files.retain(|file| file.extension().is_some_and(|it| it == "csv"));
    files.sort();
    let lexicon: String = files.iter().map(|file| read(file)).collect();
    let [matrix, chars, unknown] =
        ["matrix.def", "char.def", "unk.def"].map(|name| read(&folder.join(name)));
    let dictionary = SystemDictionaryBuilder::from_readers(
        lexicon.as_bytes(),
        matrix.as_bytes(),
        chars.as_bytes(),
        unknown.as_bytes(),
    );
    Some(Tokenizer::new(dictionary.expect("IPADIC compiles")))
}

fn read(path: &Path) -> String {
    let bytes = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    encoding_rs::EUC_JP.decode(&bytes).0.into_owned()
}
