//! Applies the fixes that lose no input, until a grammar compiles.
//!
//! A fix was tried alone, and may uncover another error. So the text is checked again after each
//! round of fixes, and only a text that has passed that check is given back.

use crate::front;
use crate::text::{self, Diagnostics, Edit, Fix, generate_with_warnings};
use ll1_model::encoding::Encoding;

/// Each round adds an attribute to a rule that has room for only a few, so rounds come to an end.
/// This keeps a grammar that needs one for each of its rules from taking a search for each.
const MAX_ROUNDS: usize = 12;

/// A grammar that compiles, and how it came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mended {
    /// Its text.
    pub text: String,
    /// The title of each fix that was applied; none if it compiled as it was.
    pub steps: Vec<String>,
    /// What the generator has to say about `text`.
    pub warnings: Diagnostics,
    /// All the edits of each round, counted in the text that the round before left.
    rounds: Vec<Fix>,
}

/// Why a grammar could not be made to compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unmended {
    /// The fixes that were applied before the errors showed that none removes; often none.
    pub steps: Vec<String>,
    /// The diagnostics of the text after those steps.
    pub diagnostics: Diagnostics,
}

/// Adds attributes to a grammar until it compiles, as its errors advise. It takes only fixes that
/// keep the language, and of those the first, which costs least at run time.
///
/// ```
/// let mended = ll1_codegen::inspect::mend(r#"pub rule list = list "," "x" | "x";"#).unwrap();
/// assert_eq!(mended.text, r#"#[rewrite] pub rule list = list "," "x" | "x";"#);
/// assert_eq!(mended.steps, ["add `#[rewrite]` to rule `list`"]);
/// ```
///
/// # Errors
///
/// If it has an error that no such fix removes.
pub fn mend(source: &str) -> Result<Mended, Unmended> {
    let (mut text, mut steps, mut rounds) = (source.to_owned(), Vec::new(), Vec::new());
    let diagnostics = loop {
        let diagnostics = match generate_with_warnings(&text) {
            Ok(done) => return Ok(Mended { text, steps, warnings: done.warnings, rounds }),
            Err(diagnostics) => diagnostics,
        };
        let fixes = next_fixes(&diagnostics).filter(|_| rounds.len() < MAX_ROUNDS);
        let Some(fixes) = fixes else { break diagnostics };
        let round = together(&fixes);
        let Some(next) = round.apply(&text) else { break diagnostics };
        steps.extend(fixes.iter().map(|fix| fix.title.clone()));
        rounds.push(round);
        text = next;
    };
    // What a rewrite does to a tree or to recovery shows only once no conflict is left.
    let is_from_rewrite = |code| matches!(code, "two-trees" | "too-large-to-recover");
    let mut errors = diagnostics.iter().filter(|it| it.is_error());
    let may_adapt = rounds.len() == MAX_ROUNDS || errors.all(|it| is_from_rewrite(it.code));
    may_adapt.then(|| all_adaptive(source)).flatten().ok_or(Unmended { steps, diagnostics })
}

/// The fixes for one round; `None` if an error has none that keeps the language.
fn next_fixes(diagnostics: &Diagnostics) -> Option<Vec<&Fix>> {
    let (mut best, mut for_all) = (Vec::new(), None);
    for (error, fixes) in diagnostics.with_fixes().filter(|(it, _)| it.is_error()) {
        let safe = fixes.iter().find(|fix| fix.keeps_language);
        match error.code {
            "more-conflicts" => for_all = safe,
            _ => best.push(safe?),
        }
    }
    if let Some(fix) = for_all {
        return Some(vec![fix]);
    }
    let adds =
        |fix: &Fix, attribute| fix.edits.iter().any(|it| it.replacement.starts_with(attribute));
    // What includes other fixes goes first, so that they are not left standing beside it.
    for line in ["#![adaptive]", "#![rewrite]"] {
        if let Some(&fix) = best.iter().find(|fix| adds(fix, line)) {
            return Some(vec![fix]);
        }
    }
    best.sort_by_key(|fix| !adds(fix, "#[adaptive]"));
    let mut taken: Vec<&Fix> = Vec::new();
    for fix in best {
        let touches = |one: &Edit| {
            let mut others = taken.iter().flat_map(|other| &other.edits);
            others.any(|other| {
                one.range.start <= other.range.end + 1 && other.range.start <= one.range.end + 1
            })
        };
        if !fix.edits.iter().any(touches) {
            taken.push(fix);
        }
    }
    taken.sort_by_key(|fix| fix.edits.first().map(|edit| edit.range.start));
    Some(taken)
}

fn together(fixes: &[&Fix]) -> Fix {
    let mut edits: Vec<_> = fixes.iter().flat_map(|fix| fix.edits.clone()).collect();
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    Fix { title: String::new(), edits, keeps_language: true }
}

fn all_adaptive(source: &str) -> Option<Mended> {
    let range = text::with_large_stack(|| front::read(source).0?.new_attribute.range())?;
    let edits = vec![Edit { range, replacement: "#![adaptive]\n".into() }];
    let title = "add `#![adaptive]` at the top of the grammar";
    let fix = Fix { title: title.into(), edits, keeps_language: true };
    let text = fix.apply(source)?;
    let warnings = generate_with_warnings(&text).ok()?.warnings;
    Some(Mended { text, steps: vec![fix.title.clone()], warnings, rounds: vec![fix] })
}

impl Mended {
    /// The same changes to the file that the source was [decoded](crate::decode) from. Every other
    /// byte stays, and a new line ends as the file's first does. `None` if they do not fit it.
    pub fn applied_to(&self, file: &[u8]) -> Option<Vec<u8>> {
        let encoding = Encoding::of(file);
        let mut saved = encoding.decode(file).ok()?;
        let first_end = &saved[saved.find(['\r', '\n']).unwrap_or(saved.len())..];
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end));
        for round in &self.rounds {
            let edits = round.edits.iter().map(|Edit { range, replacement }| Edit {
                range: offset_as_saved(&saved, range.start)..offset_as_saved(&saved, range.end),
                replacement: replacement.replace('\n', line_end.unwrap_or("\n")),
            });
            saved = Fix { edits: edits.collect(), ..round.clone() }.apply(&saved)?;
        }
        let bytes = encoding.encode(&saved);
        crate::decode(&bytes).is_ok_and(|text| text == self.text).then_some(bytes)
    }
}

/// Where a byte of the decoded text is in `saved`, which may have a byte-order mark and CRLFs.
fn offset_as_saved(saved: &str, decoded: usize) -> usize {
    let mut offset = decoded + saved.len() - saved.trim_start_matches('\u{feff}').len();
    for (at, _) in saved.match_indices("\r\n") {
        if at >= offset {
            break;
        }
        offset += 1;
    }
    offset
}
