//! What is parsed: the user's files, or text made from fixed seeds.

pub mod arithmetic;
pub mod faults;
pub mod json;
pub mod layout;
pub mod lua;
pub mod random;
pub mod sql;

use std::path::{Path, PathBuf};
use std::{fs, io};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Inputs of 20 bytes, where the cost of starting a parse is what counts.
pub const SMALL_JSON: &str = r#"{"id":7,"ok":[true]}"#;
pub const SMALL_FORMULA: &str = "(12 + 345) * 6 - 789";

/// The inputs that the user may replace with files.
pub struct Inputs {
    pub json: Vec<Document>,
    pub lua: Vec<Document>,
}

impl Inputs {
    /// Where there is no folder, seeded text of about `size` bytes stands in for it.
    pub fn load(
        json_folder: Option<&Path>,
        lua_folder: Option<&Path>,
        size: usize,
    ) -> Result<Self> {
        let json = match json_folder {
            Some(folder) => read_folder(folder, "json")?,
            None => json::documents(size),
        };
        let lua = match lua_folder {
            Some(folder) => read_folder(folder, "lua")?,
            None => lua::modules(size),
        };
        Ok(Self { json, lua })
    }
}

/// A text, and what to call it in tables and errors.
pub struct Document {
    pub name: String,
    pub text: String,
}

impl Document {
    pub fn new(name: &str, text: String) -> Self {
        Self { name: name.to_owned(), text }
    }
}

/// The files with the extension in or below `folder`, in the order of their paths.
pub fn read_folder(folder: &Path, extension: &str) -> Result<Vec<Document>> {
    let located = |path: &Path, error| format!("{}: {error}", path.display());
    let mut paths = Vec::new();
    find_files(folder, &mut paths).map_err(|error| located(folder, error))?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    if paths.is_empty() {
        return Err(format!("{} has no .{extension} files", folder.display()).into());
    }
    let read = |path: &PathBuf| {
        let text = fs::read_to_string(path).map_err(|error| located(path, error))?;
        let name = path.strip_prefix(folder)?.with_extension("");
        Ok(Document::new(&name.to_string_lossy(), text))
    };
    paths.iter().map(read).collect()
}

/// Leaves out symbolic links: Debian links each Lua file into a folder for each Lua version.
pub fn find_files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let file_type = entry.file_type()?;
        if file_type.is_dir() {
            find_files(&entry.path(), found)?;
        } else if file_type.is_file() {
            found.push(entry.path());
        }
    }
    Ok(())
}
