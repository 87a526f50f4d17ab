//! The files that were read, and where in them a place is.

use super::decode::decode;
use crate::finding::Place;
use crate::limits;
use crate::syntax::At;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Gives the bytes at a path, or the reason why there are none.
pub type Fetch<'a> = &'a dyn Fn(&Path) -> Result<Vec<u8>, String>;

pub(super) struct File {
    /// The file's name, as the user wrote it or would have.
    pub name: At<String>,
    pub path: PathBuf,
    /// The decoded text, with `\n` after each line.
    pub text: String,
    pub is_guessed: bool,
    /// The [`Place::File`] of its first byte.
    pub base: usize,
}

#[derive(Default)]
pub struct Files(pub(super) Vec<File>);

impl Files {
    /// Reads one more file, and gives its number.
    pub(super) fn open(
        &mut self,
        name: At<String>,
        path: PathBuf,
        fetch: Fetch<'_>,
    ) -> Result<usize, String> {
        let decoded = fetch(&path).and_then(|bytes| decode(&bytes)).map_err(|cause| {
            format!("cannot read the grammar file `{}`: {cause}", path.display())
        })?;
        let base = self.0.last().map_or(0, |last| last.base + last.text.len() + 1);
        self.0.push(File { name, path, text: decoded.text, is_guessed: decoded.is_guessed, base });
        Ok(self.0.len() - 1)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|file| &*file.path)
    }

    /// For a `place` in a file: where the macro names that, and the line with a mark.
    pub fn excerpt(&self, place: Place) -> Option<(Place, String)> {
        let Place::File(at) = place else { return None };
        let file = self.0.iter().rfind(|file| file.base <= at)?;
        Some((file.name.place, file.excerpt(at - file.base)))
    }
}

impl File {
    pub(super) fn extension(&self) -> &str {
        self.path.extension().and_then(|it| it.to_str()).unwrap_or_default()
    }

    /// The offset of `place`, if it is in this file.
    pub(super) fn offset(&self, place: Place) -> Option<usize> {
        let Place::File(at) = place else { return None };
        at.checked_sub(self.base).filter(|&offset| offset <= self.text.len())
    }

    /// The path, line and column of `offset`, then the line with a mark under it.
    fn excerpt(&self, offset: usize) -> String {
        const CONTEXT: usize = 100;
        let (before, after) = self.text.split_at(offset);
        let head = before.rsplit('\n').next().unwrap_or_default().chars().collect::<Vec<_>>();
        let (line, column) = (before.matches('\n').count() + 1, head.len() + 1);
        let head = &head[head.len().saturating_sub(CONTEXT)..];
        let tail = after.chars().take_while(|&it| it != '\n').take(CONTEXT);
        let shown: String = head
            .iter()
            .copied()
            .chain(tail)
            .map(|it| if it.is_control() { ' ' } else { it })
            .collect();
        let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(head.len()));
        format!("{}:{line}:{column}\n{line} | {shown}\n{margin} | {indent}^", self.name.value)
    }
}

/// Fetches from the disk.
pub fn contents(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = std::fs::metadata(path).and_then(|metadata| match metadata.is_file() {
        true => std::fs::File::open(path)?.take(limits::FILE + 1).read_to_end(&mut bytes),
        false => Err(std::io::Error::other("it is not a file")),
    });
    match read {
        Ok(length) if length as u64 > limits::FILE => {
            Err(format!("it is past the limit of {} bytes", limits::FILE))
        }
        Ok(_) => Ok(bytes),
        Err(error) => Err(format!("{error}; the path is relative to the crate's Cargo.toml")),
    }
}
