//! Finds the grammars in a folder.

use crate::Result;
use crate::options::Options;
use ll1_bench_inputs::find_files;
use ll1_import::antlr::{self, ast};
use ll1_import::{MAX_BYTES, Source};
use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Each `.ll1` file, and each `.g4` file that has parser rules or imports some, unless a grammar
/// beside it imports it. A file that cannot be read counts, so that it is reported.
pub fn grammars(options: &Options) -> Result<Vec<PathBuf>> {
    let folder = &options.folder;
    let has_any =
        |path: &Path, texts: &[String]| texts.iter().any(|it| name(path, folder).contains(it));
    let mut paths = all_in(folder)?;
    let mut imported = HashSet::new();
    paths.retain(|path| {
        if has_any(path, &options.skip) {
            return false;
        }
        if !is_antlr(path) {
            return path.extension().is_some_and(|it| it == "ll1");
        }
        let Some(file) = read(path).ok().and_then(|it| antlr::read(&it).ok()) else { return true };
        let imports = file.imports.iter().map(|it| path.with_file_name(format!("{}.g4", it.text)));
        imported.extend(imports.filter(|it| it != path));
        let has_rules = file.rules.iter().any(|rule| !rule.name.is_token());
        file.kind != ast::Kind::Lexer && (has_rules || !file.imports.is_empty())
    });
    paths.retain(|it| {
        !imported.contains(it) && (options.only.is_empty() || has_any(it, &options.only))
    });
    if paths.is_empty() {
        return Err(format!("{} has no .g4 or .ll1 grammar to try", folder.display()).into());
    }
    Ok(paths)
}

fn all_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    find_files(folder, &mut paths).map_err(|error| format!("{}: {error}", folder.display()))?;
    paths.sort();
    Ok(paths)
}

pub fn is_antlr(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("g4"))
}

/// The path from the surveyed folder.
pub fn name(path: &Path, folder: &Path) -> String {
    path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/")
}

pub fn read(path: &Path) -> Result<Source> {
    let (name, mut bytes) = (path.display(), Vec::new());
    let limited = File::open(path).map(|file| file.take(MAX_BYTES as u64 + 1));
    limited.and_then(|mut it| it.read_to_end(&mut bytes)).map_err(|it| format!("{name}: {it}"))?;
    if bytes.len() > MAX_BYTES {
        return Err(format!("{name} is larger than {} MiB", MAX_BYTES >> 20).into());
    }
    let text = ll1_codegen::decode(&bytes).map_err(|error| format!("{name}:{error}"))?;
    Ok(Source::new(name.to_string(), text))
}

/// The grammar of this name that is nearest to the file that asks for it: beside it, or else in or
/// below the closest folder above it. ANTLR is told such folders on its command line.
pub fn find(grammar: &str, asker: &Path, folder: &Path) -> Result<Source> {
    let file_name = format!("{grammar}.g4");
    let beside = asker.with_file_name(&file_name);
    if beside.is_file() {
        return read(&beside);
    }
    let shared = |path: &PathBuf| path.iter().zip(asker).take_while(|(a, b)| a == b).count();
    let found = all_in(folder)?.into_iter().filter(|path| path.ends_with(&file_name));
    let nearest = found.max_by_key(|path| (shared(path), std::cmp::Reverse(path.iter().count())));
    read(&nearest.ok_or(format!("there is no {file_name} in {}", folder.display()))?)
}
