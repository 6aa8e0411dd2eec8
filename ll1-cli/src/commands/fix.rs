//! `ll1 fix`.

use crate::console::Console;
use crate::error::{Answer, Error, Result};
use crate::files;
use crate::grammar_file::{FileArgs, GrammarFile, Source};
use crate::verdict::Verdict;
use ll1_codegen::inspect::{Unmended, mend};
use std::io::Write;

/// The codes of the errors for which the answer is "not LL(1)", and not "cannot be used".
const NOT_LL1: &[&str] = &["conflict", "lookahead-too-large", "left-recursion", "empty-repetition"];

#[derive(clap::Args)]
#[command(after_help = "\
The file is changed only if it then compiles. With `-`, the grammar goes to standard output.

Examples:
  ll1 fix calc.ll1
  ll1 fix - < calc.ll1 | diff calc.ll1 -")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let (path, old) = (&args.file.path, files::read(&args.file.path)?);
    let source = args.file.source_of(files::decode(path, &old)?);
    let (name, is_piped) = (source.name.clone(), files::is_standard(path));
    let (new, steps) = if source.is_textbook() {
        require_ll1(source, console)?;
        (old.clone(), Vec::new())
    } else {
        let mended = match mend(&source.text) {
            Ok(mended) => mended,
            Err(unmended) => return give_up(&unmended, &name, console),
        };
        console.diagnostics(&mended.warnings, &name);
        let unfit = || Error::new(format!("cannot change {name} as it is saved; save it as UTF-8"));
        (mended.applied_to(&old).ok_or_else(unfit)?, mended.steps)
    };
    if is_piped {
        console.write_all(&new)?;
    } else if new != old {
        files::update(path, &old, &new)?;
    }
    for line in report(&steps, &name) {
        match is_piped {
            true => console.note(&line),
            false => console.print(&(line + "\n"))?,
        }
    }
    Ok(Answer::Yes)
}

fn report(steps: &[String], name: &str) -> Vec<String> {
    if steps.is_empty() {
        return vec![format!("{name} needs no fix")];
    }
    let mut lines: Vec<_> = steps.iter().map(|step| format!("applied: {step}")).collect();
    if steps.iter().any(|step| ["`#[left(", "`#[prefix("].iter().any(|it| step.contains(it))) {
        lines.push("the levels of the operators are a guess: a higher number binds tighter".into());
    }
    lines.push(format!("{name} now compiles"));
    lines
}

/// Textbook notation has no attributes, and a rewrite would replace the rules and their comments.
fn require_ll1(source: Source, console: &mut Console) -> Result<()> {
    let name = source.name.clone();
    let verdict = match source.read(console) {
        Ok(content) => Verdict::of(&GrammarFile { source, content }),
        Err(diagnostics) => Verdict::faulty(diagnostics),
    };
    console.diagnostics(&verdict.diagnostics, &name);
    match verdict.answer()? {
        Answer::Yes => Ok(()),
        Answer::No => Err(Error::new(format!(
            "{name} is unchanged, as textbook notation has no attributes to add; `ll1 rewrite` \
             prints the grammar without left recursion and common prefixes"
        ))),
    }
}

fn give_up(unmended: &Unmended, name: &str, console: &mut Console) -> Result<Answer> {
    let Unmended { steps, diagnostics, .. } = unmended;
    for step in steps {
        console.note(&format!("the errors below show only after this fix: {step}"));
    }
    let shown = if steps.is_empty() { name.to_owned() } else { format!("{name} (with fixes)") };
    console.diagnostics(diagnostics, &shown);
    let is_in_the_way = |(error, fixes): &(&ll1_codegen::Diagnostic<_>, &[ll1_codegen::Fix])| {
        error.is_error()
            && error.code != "more-conflicts"
            && !fixes.iter().any(|fix| fix.keeps_language)
    };
    let codes: Vec<_> =
        diagnostics.with_fixes().filter(is_in_the_way).map(|(it, _)| it.code).collect();
    let errors = match codes.len() {
        0 => "these errors need".into(),
        1 => "1 error needs".into(),
        count => format!("{count} errors need"),
    };
    console.error(&format!("{name} is unchanged, as {errors} a change by hand"));
    if codes.iter().all(|code| NOT_LL1.contains(code)) {
        Ok(Answer::No)
    } else {
        Err(Error::Reported)
    }
}
