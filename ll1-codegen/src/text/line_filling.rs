//! Makes use of the whole width of a line.
//!
//! prettyplease gives each argument, field or lint a line of its own as soon as they pass a narrow
//! margin. That spreads `Stat::While { test, body }` over four lines, and a guide set over fifty.
//! Here what fits on one line is put back on one, and long lists of short things are filled.

const WIDTH: usize = 100;

/// Macros that take no notice of a comma after their last argument.
const PLAIN_MACROS: [&str; 3] = ["vec![", "format!(", "matches!("];

/// How the lists begin that are filled if they are too long for one line.
const FILLED_LISTS: [&str; 3] = ["#[allow(", "fn ", "pub fn "];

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
        // Some closing brackets are not under their line, and close nothing that could be joined.
        let is_left = |it: &mut Opening| {
            !line.is_empty() && indentation(&filled[it.line]) > indentation(line)
        };
        while open.pop_if(is_left).is_some() {}
        let is_closing = |it: &mut Opening| {
            line.trim_start().starts_with([')', ']', '}', '>'])
                && indentation(&filled[it.line]) == indentation(line)
        };
        match open.pop_if(is_closing) {
            Some(Opening { line: first, is_verbatim: false }) => {
                let group = filled.split_off(first);
                filled.extend(close(group, line));
            }
            _ => filled.push(line.to_owned()),
        }
        let is_in_macro = open.last().is_some_and(|it| it.is_verbatim);
        let is_opening = line.ends_with(['(', '[', '{', '<']) && is_joinable(line);
        if let [.., before, last] = &filled[..]
            && !is_in_macro
            && open.last().is_none_or(|it| it.line + 2 < filled.len())
            && let Some(joined) = continued(before, last)
        {
            filled.truncate(filled.len() - 2);
            filled.push(joined);
        }
        if is_opening {
            let is_verbatim = is_in_macro || opens_macro(line);
            open.push(Opening { line: filled.len() - 1, is_verbatim });
        }
    }
    filled
}

fn opens_macro(line: &str) -> bool {
    let is_plain =
        PLAIN_MACROS.iter().any(|it| line.ends_with(it)) && line.matches('!').count() == 1;
    ["!(", "![", "! {"].iter().any(|it| line.contains(it)) && !is_plain
}

/// The two lines as one, if the second is more of a pattern, a call or a `let`.
fn continued(before: &str, line: &str) -> Option<String> {
    let (head, text) = (before.trim_start(), line.trim_start());
    let ends_in_name = before.ends_with(char::is_alphanumeric) && !head.starts_with('.');
    let is_whole_call = text.starts_with('.') && !text.starts_with("..") && !line.ends_with('(');
    let joint = match text {
        _ if text.starts_with("| ") || text.starts_with("else {") => " ",
        "{" if head.starts_with("match ") => " ",
        _ if head == "#[allow(unused_variables)]" && !text.starts_with("fn ") => " ",
        _ if ends_in_name
            && is_whole_call
            && (line.ends_with([';', ')']) || line.ends_with("=> {")) =>
        {
            ""
        }
        _ => return None,
    };
    Some(format!("{before}{joint}{text}")).filter(|it| is_joinable(it) && fits(it))
}

/// The lines of a group, from that of its opening bracket, and the one that closes it.
fn close(mut group: Vec<String>, last: &str) -> Vec<String> {
    let (first, inside, closing) = (&group[0], &group[1..], last.trim_start());
    let items: Vec<_> = inside.iter().map(|line| line.trim_start()).collect();
    let is_flat = !items.is_empty()
        && inside.iter().all(|it| is_joinable(it) && indentation(it) == indentation(first) + 4);
    if is_flat && let Some(line) = on_one_line(first, &items, closing).filter(|line| fits(line)) {
        return vec![line];
    }
    if let [_, head, body @ .., tail] = &group[..]
        && first.trim_start().trim_start_matches("__ll1::") == "Ok("
        && head.trim_start().starts_with("match ")
        && head.ends_with('{')
        && tail.trim_start() == "},"
    {
        let margin = &first[..indentation(first)];
        let body = body.iter().map(|line| line.strip_prefix("    ").unwrap_or(line).to_owned());
        let ends = [format!("{first}{}", head.trim_start()), format!("{margin}}}{closing}")];
        return [ends[0].clone()].into_iter().chain(body).chain([ends[1].clone()]).collect();
    }
    let is_list = FILLED_LISTS.iter().any(|it| first.trim_start().starts_with(it));
    let fits_inside = is_flat
        && items.iter().all(|it| it.ends_with(','))
        && fits(&format!("{}{}", &inside[0][..indentation(&inside[0])], items.join(" ")));
    if is_flat && (is_list || fits_inside) && first.ends_with('(') {
        for (index, line) in group.split_off(1).into_iter().enumerate() {
            let longer = group.last().map(|last| format!("{last} {}", line.trim_start()));
            let longer = longer.filter(|it| index > 0 && fits(it));
            group.truncate(group.len() - usize::from(longer.is_some()));
            group.push(longer.unwrap_or(line));
        }
    }
    group.push(last.to_owned());
    group
}

fn on_one_line(first: &str, items: &[&str], closing: &str) -> Option<String> {
    let (joined, head) = (items.join(" "), first.trim_start());
    let list = joined.strip_suffix(',').filter(|_| items.iter().all(|it| it.ends_with(',')));
    if let Some(before) = first.strip_suffix(['(', '[', '<']) {
        // The comma of `(a,)` makes it a tuple.
        let is_call = before.ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '!')
            || (before.ends_with('>') && !before.ends_with("=>"));
        let keeps_comma = items.len() == 1 && first.ends_with('(') && !is_call;
        return list
            .map(|it| format!("{first}{}{closing}", if keeps_comma { &joined } else { it }));
    }
    let is_declaration = ["enum ", "pub ", "struct "].iter().any(|it| head.starts_with(it));
    match (list, items) {
        (Some(list), _) if first.ends_with("::{") => Some(format!("{first}{list}{closing}")),
        (Some(list), _) if !is_declaration && !list.contains("=>") => {
            Some(format!("{first} {list} {closing}"))
        }
        (None, [only]) if head.ends_with("else {") && closing == "};" && !head.starts_with('}') => {
            Some(format!("{first} {only} {closing}"))
        }
        (None, [only]) if closing == "}" && only.starts_with("at = ") => {
            let (pattern, assignment) = first.strip_suffix("=> {").zip(only.strip_suffix(';'))?;
            Some(format!("{pattern}=> {assignment},")).filter(|_| !assignment.contains(';'))
        }
        // prettyplease puts braces round an arm that it has had to break.
        (None, [only]) if closing == "}" && only.ends_with(')') && !only.contains('!') => {
            first.strip_suffix("=> {").map(|pattern| format!("{pattern}=> {only},"))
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

/// Whether it is sure to have no comment, and no literal with a line break.
fn is_joinable(line: &str) -> bool {
    !line.contains("//") && !line.contains('\n')
}

#[cfg(test)]
mod tests {
    fn filled(code: &str) -> String {
        super::fill(&code.lines().collect::<Vec<_>>()).join("\n")
    }

    #[test]
    fn what_fits_goes_on_one_line() {
        assert_eq!(filled("f(\n    A {\n        b,\n        c,\n    },\n);"), "f(A { b, c });");
        assert_eq!(filled("A\n| B => {\n    f()\n}"), "A | B => f(),");
    }

    #[test]
    fn commas_that_mean_something_stay() {
        assert_eq!(filled("let a = (\n    b,\n);"), "let a = (b,);");
        for code in ["m!(\n    f(\n        a,\n    ),\n)", "f(\n    // why\n    a,\n)"] {
            assert_eq!(filled(code), code);
        }
    }
}
