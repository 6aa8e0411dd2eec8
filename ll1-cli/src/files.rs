//! Reading and writing files, with `-` for the standard streams.

use crate::console::Console;
use crate::error::{Error, Result};
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

const MAX_MEBIBYTES: u64 = 16;

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub fn name(path: &Path) -> String {
    if is_standard(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let limit = MAX_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(limit + 1).read_to_end(&mut bytes);
    let outcome = if is_standard(path) {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    match outcome {
        Ok(length) if length as u64 <= limit => Ok(bytes),
        Ok(_) => Err(Error::new(format!("{} is larger than {MAX_MEBIBYTES} MiB", name(path)))),
        Err(error) => Err(Error::new(format!("cannot read {}: {error}", name(path)))),
    }
}

pub fn read_text(path: &Path) -> Result<String> {
    decode(path, &read(path)?)
}

/// The text in the bytes that were read from `path`.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<String> {
    ll1_codegen::decode(bytes).map_err(|error| Error::new(format!("{}:{error}", name(path))))
}

/// Writes what was made from the `grammar`, whole or not at all.
pub fn write(path: &Path, text: &str, grammar: &Path, console: &mut Console) -> Result<()> {
    if is_standard(path) {
        return console.print(text);
    }
    // A symbolic link stays one.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if fs::canonicalize(grammar).is_ok_and(|grammar| grammar == target) {
        return Err(Error::new(format!("{} is the grammar itself; name another file", name(path))));
    }
    replace(&target, text.as_bytes()).map_err(|error| unwritable(path, &error))
}

/// Puts `new` in place of `old`, which was read from the file, whole or not at all.
pub fn update(path: &Path, old: &[u8], new: &[u8]) -> Result<()> {
    let metadata = fs::metadata(path).map_err(|error| unwritable(path, &error))?;
    if !metadata.is_file() {
        return Err(unwritable(path, &"it is no regular file; use `-` to read from a pipe"));
    }
    // Renaming over it would need only the folder's permission.
    if metadata.permissions().readonly() {
        return Err(unwritable(path, &"it is read-only"));
    }
    if read(path)? != old {
        return Err(unwritable(path, &"it has changed since it was read"));
    }
    fs::canonicalize(path)
        .and_then(|target| replace(&target, new))
        .map_err(|it| unwritable(path, &it))
}

fn unwritable(path: &Path, cause: &dyn Display) -> Error {
    Error::new(format!("cannot write {}: {cause}", name(path)))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must not be renamed over.
        return fs::write(path, bytes);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // `create_new` gives the usual permissions, where a temporary file's would be private.
    let mut temporary = tempfile::Builder::new()
        .make_in(folder.unwrap_or(".".as_ref()), |at| File::create_new(at))?;
    temporary.write_all(bytes)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}
