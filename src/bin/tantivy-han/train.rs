//! `tantivy-han train`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use tantivy_han::train::{Corpus, NameList, Trainer, WordList};
use tantivy_han::{Dictionary, Error, Result};

use crate::failure::{Outcome, tell};
use crate::input::Input;
use crate::progress::Progress;
use crate::replace::Destination;
use crate::settings::{Settings, count};

#[derive(clap::Args)]
#[command(after_help = "Training adapts the built-in dictionary, or the one given with --dict. \
                        The words of --user-dict serve as one more word list.")]
pub struct Arguments {
    /// Segmented text: space-separated, word/tag, a word a line, IOB2 or CoNLL-U
    #[arg(value_name = "CORPUS", required = true)]
    corpora: Vec<Input>,
    /// Where to write the dictionary, for use with --dict
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Segmented text to trust less: labelled by a model, or to another standard (repeatable)
    #[arg(long, value_name = "CORPUS")]
    rough: Vec<Input>,
    /// Words to know, as lines of `word [frequency] [tag]` (repeatable)
    #[arg(long, value_name = "LIST")]
    words: Vec<Input>,
    /// Words of two to four characters for `--long` to give whole, one a line (repeatable)
    #[arg(long, value_name = "LIST")]
    long_words: Vec<Input>,
    /// Names to learn from, as lines of `role text count` (repeatable)
    #[arg(long, value_name = "LIST")]
    names: Vec<Input>,
    /// The number of passes over the corpora
    #[arg(long, value_name = "N", value_parser = count)]
    epochs: Option<NonZeroUsize>,
    /// Start from no words and no weights
    #[arg(long)]
    from_scratch: bool,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Outcome {
    let Arguments { corpora, rough, output, words, long_words, names, .. } = arguments;
    let unwritable = |error| Error::Invalid(format!("cannot write it: {error}")).in_file(output);
    let destination = Destination::check(output).map_err(unwritable)?;
    let inputs =
        [corpora, rough, words, long_words, names, &settings.user_dict, &settings.synonyms]
            .into_iter()
            .flatten();
    if inputs.filter_map(Input::path).any(|input| destination.is(input)) {
        let reason = "it is an input too: choose another --output";
        return Err(Error::Invalid(reason.into()).in_file(output).into());
    }

    let dictionary = train(&trainer(arguments, settings)?)?;
    destination.write(dictionary.as_bytes()).map_err(unwritable)?;
    tell(format_args!("wrote {} words to {}", dictionary.word_count(), output.display()));
    Ok(())
}

fn trainer(arguments: &Arguments, settings: &Settings) -> Result<Trainer> {
    let mut trainer = Trainer::new();
    if !arguments.from_scratch {
        trainer.start_from(settings.dictionary()?);
    } else if settings.has_dictionary() {
        return Err(Error::Invalid("give either --from-scratch or a --dict to start from".into()));
    }
    for input in &arguments.corpora {
        trainer.add_corpus(input.parse(settings.encoding, Corpus::parse)?);
    }
    for input in &arguments.rough {
        trainer.add_rough_corpus(input.parse(settings.encoding, Corpus::parse)?);
    }
    for input in &arguments.long_words {
        trainer.add_long_words(input.parse(settings.encoding, WordList::parse)?);
    }
    for input in &arguments.words {
        trainer.add_words(input.parse(settings.encoding, WordList::parse)?);
    }
    if !settings.user_dict.is_empty() {
        trainer.add_words(WordList::from(&settings.user_dictionary()?));
    }
    for input in &arguments.names {
        trainer.add_names(input.parse(settings.encoding, NameList::parse)?);
    }
    if let Some(epochs) = arguments.epochs {
        trainer.epochs(epochs.get());
    }
    Ok(trainer)
}

fn train(trainer: &Trainer) -> Result<Dictionary> {
    let progress = Progress::steps(1, "building the lexicon");
    trainer.train(|state| {
        progress.set(state.done, state.total);
        if state.done == state.total {
            progress.set_label("compiling".into());
        } else if state.done % 100 == 1 {
            progress.set_label(format!("epoch {}, loss {:.2}", state.epoch, state.loss));
        }
    })
}
