//! `Parser::check_reader`, which feeds a stream from a reader.

use super::Stream;
use crate::error::Error;
use alloc::vec;
use std::io::{self, Read};

/// The size of the buffer. It fits the CPU's cache, as it is read three times.
const BUFFER: usize = 32 << 10;

type Verdict = Result<(), Error>;

/// A number of bytes, unless the input is refused or cannot be read.
type Count = io::Result<Result<usize, Error>>;

/// Has `feed` take all that `reader` gives. That returns how much it took, and gets the rest again.
/// The result is how much was left in the end, unless some was refused.
fn pump(reader: &mut dyn Read, feed: &mut dyn FnMut(&[u8]) -> Count) -> Count {
    let (mut buffer, mut left) = (vec![0; BUFFER], 0);
    loop {
        let filled = match reader.read(&mut buffer[left..]) {
            Ok(0) => return Ok(Ok(left)),
            Ok(count) => left + count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let taken = match feed(&buffer[..filled])? {
            Ok(taken) => taken,
            refused => return Ok(refused),
        };
        buffer.copy_within(taken..filled, 0);
        left = filled - taken;
    }
}

fn not_utf8() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "the text is not valid UTF-8")
}

impl Stream<str> {
    #[doc(hidden)]
    pub fn __check_reader(mut self, reader: &mut dyn Read) -> io::Result<Verdict> {
        let left = pump(reader, &mut |bytes| {
            // A character that is cut short waits for its other bytes.
            let tail = bytes
                .iter()
                .rev()
                .take(char::MAX.len_utf8())
                .position(|byte| byte.leading_ones() != 1);
            let tail = tail
                .map(|after| after + 1)
                .filter(|&length| bytes[bytes.len() - length].leading_ones() as usize > length);
            let whole = &bytes[..bytes.len() - tail.unwrap_or(0)];
            if let Ok(text) = simdutf8::basic::from_utf8(whole) {
                return Ok(self.feed(text).and(Ok(text.len())));
            }
            // The first fault counts, wherever the reader's pieces end.
            let valid = whole.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            self.feed(valid).map_or_else(|error| Ok(Err(error)), |()| Err(not_utf8()))
        })?;
        match left {
            Ok(1..) => Err(not_utf8()),
            _ => Ok(left.and_then(|_| self.finish())),
        }
    }
}

impl Stream<[u8]> {
    #[doc(hidden)]
    pub fn __check_reader(mut self, reader: &mut dyn Read) -> io::Result<Verdict> {
        let left = pump(reader, &mut |bytes| Ok(self.feed(bytes).and(Ok(bytes.len()))))?;
        Ok(left.and_then(|_| self.finish()))
    }
}
