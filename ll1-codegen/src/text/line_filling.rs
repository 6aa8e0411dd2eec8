//! Makes use of the whole width of a line.
//!
//! prettyplease gives each argument, field or lint a line of its own as soon as they pass a narrow
//! margin. That spreads `Stat::While { test, body }` over four lines, and a guide set over fifty.
//! Here what fits on one line is put back on one, and long lists of short things are filled.

const WIDTH: usize = 100;

/// Macros that take no notice of a comma after their last argument.
const PLAIN_MACROS: [&str; 3] = ["vec![", "format!(", "matches!("];

/// A line that ends in an opening bracket.
struct Opening {
    line: usize,
    /// In a macro's input, every token must stay.
    is_verbatim: bool,
}

/// The lines must not be split inside a literal or a comment.
pub(super) fn fill(lines: &[&str]) -> Vec<String> {
    let (mut filled, mut open) = (Vec::<String>::new(), Vec::<Opening>::new());
    for &line in lines {
        let text = line.trim_start();
        let is_in_macro = open.last().is_some_and(|it| it.is_verbatim);
        let is_closing = |it: &mut Opening| {
            text.starts_with([')', ']', '}']) && indentation(&filled[it.line]) == indentation(line)
        };
        match open.pop_if(is_closing) {
            Some(Opening { line: first, is_verbatim: false }) => {
                let group = filled.split_off(first);
                filled.extend(close(group, line));
            }
            _ => {
                let joined = continued(filled.last(), line).filter(|_| !is_in_macro);
                filled.truncate(filled.len() - usize::from(joined.is_some()));
                filled.push(joined.unwrap_or_else(|| line.to_owned()));
            }
        }
        if line.ends_with(['(', '[', '{']) && !is_comment(line) {
            let is_plain =
                PLAIN_MACROS.iter().any(|it| line.ends_with(it)) && line.matches('!').count() == 1;
            let is_macro = ["!(", "![", "! {"].iter().any(|it| line.contains(it)) && !is_plain;
            let is_verbatim = is_macro || open.last().is_some_and(|it| it.is_verbatim);
            open.push(Opening { line: filled.len() - 1, is_verbatim });
        }
    }
    filled
}

/// The last line with this one after it, if that is more of a pattern, a chain or a `let`.
fn continued(last: Option<&String>, line: &str) -> Option<String> {
    let text = line.trim_start();
    let last = last.filter(|last| is_joinable(last))?;
    let joined = match last.trim_start() {
        _ if text.starts_with("| ") || text.starts_with("else {") => format!("{last} {text}"),
        "#[allow(unused_variables)]" if !text.starts_with("fn ") => format!("{last} {text}"),
        name if text.starts_with('.')
            && !text.starts_with("..")
            && name.chars().all(char::is_alphabetic) =>
        {
            format!("{last}{text}")
        }
        _ => return None,
    };
    Some(joined).filter(|joined| fits(joined))
}

/// The lines of a group, from that of its opening bracket, and the one that closes it.
fn close(mut group: Vec<String>, last: &str) -> Vec<String> {
    let (first, inside, closing) = (&group[0], &group[1..], last.trim_start());
    let items: Vec<_> = inside.iter().map(|line| line.trim_start()).collect();
    let is_flat = !items.is_empty()
        && group.iter().all(|line| is_joinable(line))
        && inside.iter().all(|line| indentation(line) == indentation(first) + 4);
    if is_flat && let Some(line) = on_one_line(first, &items, closing).filter(|line| fits(line)) {
        return vec![line];
    }
    let is_list =
        ["#[allow(", "fn ", "pub fn "].iter().any(|it| first.trim_start().starts_with(it));
    if is_flat && is_list && first.ends_with('(') {
        let (margin, words) = (" ".repeat(indentation(first) + 4), group.split_off(1));
        for (index, word) in words.iter().map(|line| line.trim_start()).enumerate() {
            match group.last_mut().filter(|line| index > 0 && fits(&format!("{line} {word}"))) {
                Some(line) => line.extend([" ", word]),
                None => group.push(format!("{margin}{word}")),
            }
        }
    }
    group.push(last.to_owned());
    group
}

fn on_one_line(first: &str, items: &[&str], closing: &str) -> Option<String> {
    let (joined, head) = (items.join(" "), first.trim_start());
    let list = joined.strip_suffix(',').filter(|_| items.iter().all(|it| it.ends_with(',')));
    if first.ends_with(['(', '[']) {
        // The comma of `(a,)` makes it a tuple.
        let is_call =
            first[..first.len() - 1].ends_with(|c: char| c.is_alphanumeric() || "_>!".contains(c));
        let keeps_comma = items.len() == 1 && first.ends_with('(') && !is_call;
        return list
            .map(|list| format!("{first}{}{closing}", if keeps_comma { &joined } else { list }));
    }
    let is_declaration = ["enum ", "pub ", "struct "].iter().any(|it| head.starts_with(it));
    match (list, items) {
        (Some(list), _) if !is_declaration && !list.contains("=>") => {
            Some(format!("{first} {list} {closing}"))
        }
        (None, [only])
            if head.ends_with(" else {") && closing == "};" && !head.starts_with('}') =>
        {
            Some(format!("{first} {only} {closing}"))
        }
        // prettyplease puts braces round an arm that it has had to break.
        (None, [only])
            if head.ends_with("=> {")
                && closing == "}"
                && only.ends_with(')')
                && !only.contains('!') =>
        {
            Some(format!("{}{only},", &first[..first.len() - 1]))
        }
        _ => None,
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn fits(line: &str) -> bool {
    line.chars().count() <= WIDTH
}

fn is_comment(line: &str) -> bool {
    line.contains("//")
}

fn is_joinable(line: &str) -> bool {
    !is_comment(line) && !line.contains('\n')
}
