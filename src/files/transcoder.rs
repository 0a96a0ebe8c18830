//! Bytes to text, a chunk at a time.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

use super::detect;
use super::encoding::Undecodable;

/// The size of a read, and of the sample that an encoding is told from.
const CHUNK: usize = 64 << 10;

pub(super) struct Transcoder<R> {
    reader: R,
    given: Option<&'static Encoding>,
    /// Whether a legacy encoding is to be guessed.
    is_guessing: bool,
    /// Bytes that have been read and not yet decoded.
    raw: Vec<u8>,
    is_at_end: bool,
    /// Whether it may wait for input past the end of a line, for a surer verdict.
    pub may_wait: bool,
    /// The bytes so far, for as long as they pass for ASCII and may yet be UTF-16.
    doubtful_start: Option<Vec<u8>>,
    state: State,
}

enum State {
    Start,
    /// All bytes so far read the same in every encoding that is still possible.
    Ascii,
    Decoding {
        decoder: Decoder,
        is_confirmed: bool,
    },
    /// The text before the fault has been handed out.
    Failed(Undecodable),
    Finished,
}

impl<R: Read> Transcoder<R> {
    pub fn new(reader: R, given: Option<super::Encoding>) -> Self {
        let is_guessing = given == Some(super::Encoding::AUTO);
        Self {
            reader,
            given: given.filter(|_| !is_guessing).map(|given| given.0),
            is_guessing,
            raw: Vec::new(),
            is_at_end: false,
            may_wait: false,
            doubtful_start: None,
            state: State::Start,
        }
    }

    /// Takes a step, which may append to `text`, and tells whether more may follow.
    pub fn advance(&mut self, text: &mut String) -> io::Result<bool> {
        match self.state {
            State::Start => {
                self.read_sample(detect::has_first_line)?;
                let settled = match self.is_guessing {
                    true => detect::guess_at_start(&self.raw)?,
                    false => detect::at_start(&self.raw, self.given)?,
                };
                self.state = match settled {
                    Some(encoding) => State::decoding(encoding.new_decoder_with_bom_removal()),
                    None => {
                        self.doubtful_start =
                            detect::may_start_utf16(&self.raw).then(|| self.raw.clone());
                        State::Ascii
                    }
                };
            }
            State::Failed(reason) => return Err(reason.into()),
            State::Finished => return Ok(false),
            _ if self.raw.is_empty() && !self.is_at_end => self.read_chunk()?,
            State::Ascii => self.pass_ascii(text)?,
            State::Decoding { .. } => self.decode(text),
        }
        Ok(true)
    }

    fn pass_ascii(&mut self, text: &mut String) -> io::Result<()> {
        let plain = Encoding::iso_2022_jp_ascii_valid_up_to(&self.raw);
        if plain > 0 {
            text.extend(self.raw.drain(..plain).map(char::from));
        } else {
            self.read_sample(|sample, _| detect::has_line_break(sample))?;
            let encoding = match self.is_guessing {
                true => detect::guess_after_ascii(&self.raw, self.is_at_end),
                false => detect::after_ascii(&self.raw, self.is_at_end, self.given)?,
            };
            self.state = State::decoding(encoding.new_decoder_without_bom_handling());
        }
        Ok(())
    }

    fn decode(&mut self, text: &mut String) {
        let State::Decoding { decoder, is_confirmed } = &mut self.state else { return };
        // Decoding straight into `text` would touch all its spare pages each time, which is
        // quadratic in a long line.
        let mut chunk = String::with_capacity(3 * self.raw.len() + 16);
        let (result, read) =
            decoder.decode_to_string_without_replacement(&self.raw, &mut chunk, self.is_at_end);
        text.push_str(&chunk);
        match result {
            DecoderResult::Malformed(..) if *is_confirmed || self.raw.is_empty() => {
                let tried = super::Encoding(decoder.encoding());
                self.state = State::Failed(Undecodable::Damaged(tried));
            }
            DecoderResult::Malformed(..) => {
                self.state = State::Failed(detect::diagnose(&self.raw, decoder.encoding()));
            }
            DecoderResult::InputEmpty if self.is_at_end => self.state = State::Finished,
            _ => {
                *is_confirmed |= !chunk.is_ascii();
                self.raw.drain(..read);
            }
        }
    }

    fn read_sample(
        &mut self,
        has_line: fn(&[u8], Option<&'static Encoding>) -> bool,
    ) -> io::Result<()> {
        while !self.is_at_end
            && self.raw.len() < CHUNK
            && (self.may_wait || !has_line(&self.raw, self.given))
        {
            self.read_chunk()?;
        }
        Ok(())
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        let filled = self.raw.len();
        self.raw.resize(filled + CHUNK, 0);
        let result = self.reader.read(&mut self.raw[filled..]);
        self.raw.truncate(filled + result.as_ref().map_or(0, |&read| read));
        match result {
            Ok(read) => self.is_at_end = read == 0,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        if let Some(mut start) = self.doubtful_start.take() {
            start.extend(&self.raw[filled..]);
            detect::confirm_start(&start).inspect_err(|&it| self.state = State::Failed(it))?;
            self.doubtful_start =
                (start.len() < CHUNK && detect::may_start_utf16(&start)).then_some(start);
        }
        Ok(())
    }
}

impl State {
    fn decoding(decoder: Decoder) -> Self {
        Self::Decoding { decoder, is_confirmed: false }
    }
}
