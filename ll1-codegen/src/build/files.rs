//! Finds grammars, and replaces generated files safely.

use super::error::Fault;
use crate::text::GENERATED_MARK;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process};

/// In a fixed order. Links to folders are not followed, as they may form a loop.
pub(super) fn grammars_in(root: &Path) -> Result<Vec<PathBuf>, Fault> {
    let (mut grammars, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(Fault::io("read", &folder))? {
            let entry = entry.map_err(Fault::io("read", &folder))?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().map_err(Fault::io("read", &path))?.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ll1")) {
                grammars.push(path);
            }
        }
    }
    grammars.sort();
    Ok(grammars)
}

pub(super) fn is_same(a: &Path, b: &Path) -> bool {
    a == b || matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Writes through a temporary file. An unchanged file keeps its time, so nothing is recompiled.
pub(super) fn write(path: &Path, code: &str) -> Result<(), Fault> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);
    match fs::read(path) {
        Ok(old) if old == code.as_bytes() => return Ok(()),
        Ok(old) if !old.is_empty() && !is_generated(&old) => {
            return Err(Fault::NotGenerated(path.to_owned()));
        }
        _ => {}
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(Fault::io("create", folder))?;
    }
    let count = WRITES.fetch_add(1, Ordering::Relaxed);
    let temporary = path.with_extension(format!("{}-{count}.tmp", process::id()));
    let outcome = fs::write(&temporary, code).and_then(|()| fs::rename(&temporary, path));
    if outcome.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    outcome.map_err(Fault::io("write", path))
}

/// Removes a stale parser, but never a file that somebody else wrote.
pub(super) fn remove_generated(path: &Path) -> Result<(), Fault> {
    match fs::read(path) {
        Ok(old) if is_generated(&old) => fs::remove_file(path).map_err(Fault::io("remove", path)),
        _ => Ok(()),
    }
}

fn is_generated(contents: &[u8]) -> bool {
    contents.starts_with(GENERATED_MARK.as_bytes())
}
