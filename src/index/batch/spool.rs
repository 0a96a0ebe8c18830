//! Keeps the changes of a batch until they are committed, in a file if they are many.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

const MAX_BUFFER_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Add,
    Update,
    Delete,
}

/// Records of an action, a length and that many bytes.
pub(super) struct Spool<'a> {
    /// An index in memory has none, and writes nothing to any disk.
    folder: Option<&'a Path>,
    /// It has no name, so nothing is left of it after a crash.
    file: Option<File>,
    /// How much of the file is whole records.
    written: u64,
    buffer: Vec<u8>,
}

impl<'a> Spool<'a> {
    pub fn new(folder: Option<&'a Path>) -> Self {
        Self { folder, file: None, written: 0, buffer: Vec::new() }
    }

    /// If it fails, the spool is as it was.
    pub fn push(&mut self, action: Action, bytes: &[u8]) -> io::Result<()> {
        if let Some(folder) = self.folder.filter(|_| self.buffer.len() > MAX_BUFFER_BYTES) {
            let file = match &mut self.file {
                Some(file) => file,
                None => self.file.insert(tempfile::tempfile_in(folder)?),
            };
            file.seek(SeekFrom::Start(self.written))?;
            file.write_all(&self.buffer)?;
            self.written += self.buffer.len() as u64;
            self.buffer.clear();
        }
        self.buffer.push(action as u8);
        self.buffer.extend(bytes.len().to_ne_bytes());
        self.buffer.extend(bytes);
        Ok(())
    }

    pub fn for_each<E: From<io::Error>>(
        self,
        mut visit: impl FnMut(Action, &[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut records: Box<dyn Read> = Box::new(Cursor::new(self.buffer));
        if let Some(mut file) = self.file {
            file.rewind()?;
            records = Box::new(BufReader::new(file.take(self.written)).chain(records));
        }
        let (mut action, mut length, mut bytes) = ([0], [0; size_of::<usize>()], Vec::new());
        while records.read(&mut action)? > 0 {
            records.read_exact(&mut length)?;
            bytes.resize(usize::from_ne_bytes(length), 0);
            records.read_exact(&mut bytes)?;
            visit([Action::Add, Action::Update, Action::Delete][usize::from(action[0])], &bytes)?;
        }
        Ok(())
    }
}
