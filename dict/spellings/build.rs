//! Checks the files in `tables/`, and compiles each into a map from its keys to its values.

use std::collections::{BTreeMap, HashMap};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let conjugations = read("conjugations")?.lines().count();
    let has_conjugation = |value: &str| {
        let number = value.split(' ').next().and_then(|it| it.parse::<usize>().ok());
        number.is_some_and(|number| number < conjugations)
    };
    let has_spellings = |value: &str| !value.split(' ').any(str::is_empty);
    compile("stems", has_conjugation, &out)?;
    compile("words", has_spellings, &out)?;
    compile("characters", has_spellings, &out)
}

fn read(name: &str) -> Result<String> {
    let path = format!("tables/{name}.txt");
    println!("cargo::rerun-if-changed={path}");
    let text = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    if text.contains('\r') || !text.ends_with('\n') {
        return Err(format!("{path}: every line must end in a line feed alone").into());
    }
    Ok(text)
}

/// Each line is keys between spaces, a tab, and a value. A key may be on several lines.
fn compile(name: &str, is_valid: impl Fn(&str) -> bool, out: &Path) -> Result<()> {
    let text = read(name)?;
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for (number, line) in (1..).zip(text.lines()) {
        let (keys, value) = (line.split_once('\t'))
            .filter(|(_, value)| !value.contains('\t') && is_valid(value))
            .ok_or_else(|| format!("tables/{name}.txt: line {number} is malformed"))?;
        keys.split(' ').for_each(|key| rows.entry(key).or_default().push(value));
    }

    let (mut values, mut offsets) = (String::new(), HashMap::new());
    let keys = fst::Map::from_iter(rows.into_iter().map(|(key, own)| {
        let offset = offsets.entry(own).or_insert_with_key(|own| {
            let offset = values.len() as u64;
            values.extend([&own.join("\t"), "\n"]);
            offset
        });
        (key, *offset)
    }))?;
    fs::write(out.join(format!("{name}.fst")), keys.as_fst().as_bytes())?;
    Ok(fs::write(out.join(format!("{name}.txt")), values)?)
}
