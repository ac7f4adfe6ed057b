//! Bytes to lines of text, whichever way an editor saved them, in bounded memory.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The longest line in bytes, without its ending.
pub const MAX_LINE: usize = 64 * 1024;
const NOT_TEXT: &str = "this is not a text file: it contains a zero byte";

/// The lines of one scenario.
pub struct Lines<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    number: u64,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
}

impl<'a> Lines<'a> {
    pub fn new(mut input: impl Read + 'a) -> Result<Self, String> {
        let mut start = Vec::new();
        input.by_ref().take(4).read_to_end(&mut start).map_err(|error| error.to_string())?;
        // A byte-order mark speaks for itself. Without one, UTF-16 shows in its zero bytes.
        let unmarked = match start[..] {
            [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => {
                return Err("this file is UTF-32; save it as UTF-8".into());
            }
            [1..0x80, 0, 1..=0xFF, 0] => Some(UTF_16LE),
            [0, 1..0x80, 0, 1..=0xFF] => Some(UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(input));
        let input = BufReader::with_capacity(MAX_LINE, Box::new(decoded) as Box<dyn Read>);
        Ok(Self { input, line: Vec::new(), number: 0, after_cr: false })
    }

    /// The number of the line last read or refused, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The next line, without its LF, CRLF or CR. One that is not UTF-8 is read as Windows-1252.
    pub fn next_line(&mut self) -> Result<Option<Cow<'_, str>>, String> {
        self.number += 1;
        if !self.read_line()? {
            return Ok(None);
        }
        Ok(Some(match str::from_utf8(&self.line) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(&self.line).0,
        }))
    }

    /// Whether the input has been used up so far, so that reading more may have to wait.
    pub fn is_drained(&self) -> bool {
        self.input.buffer().len() <= usize::from(self.after_cr)
    }

    fn read_line(&mut self) -> Result<bool, String> {
        self.line.clear();
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) => return Ok(!self.line.is_empty()),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.to_string()),
            };
            if std::mem::take(&mut self.after_cr) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            let (text, rest) = buffer.split_at(end.unwrap_or(buffer.len()));
            if self.line.len() + text.len() > MAX_LINE {
                return Err("this line is longer than 64 KiB".into());
            }
            self.line.extend_from_slice(text);
            let (length, ending) = (text.len(), rest.first().copied());
            self.input.consume(length + usize::from(ending.is_some()));
            match ending {
                None => {}
                Some(0) => return Err(NOT_TEXT.into()),
                Some(ending) => {
                    self.after_cr = ending == b'\r';
                    return Ok(true);
                }
            }
        }
    }

    /// Whether what has been read, and what is buffered after it, looks like binary data.
    ///
    /// Such a file seldom gets as far as its first zero byte before a line fails to parse.
    pub fn binary_data(&self) -> Option<&'static str> {
        self.input.buffer().contains(&0).then_some(NOT_TEXT)
    }
}
