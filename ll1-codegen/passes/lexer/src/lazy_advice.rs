//! Works out what to write in place of `OPEN.*?CLOSE`.

use regex_syntax::ast::{Ast, RepetitionKind};
use regex_syntax::escape;

/// A pattern that runs to the first `CLOSE`, if the pattern has that shape and `CLOSE` is a run of
/// one character and then at most one other, as `"`, `*/`, `]]` and `-->` are.
pub(super) fn greedy_form(source: &str, ast: &Ast) -> Option<String> {
    let Ast::Concat(sequence) = ast else { return None };
    let lazy = sequence.asts.iter().position(is_lazy_star)?;
    let open = &source[..sequence.asts[lazy].span().start.offset];
    let close = sequence.asts[lazy + 1..].iter().map(|ast| match ast {
        Ast::Literal(literal) => Some(literal.c),
        _ => None,
    });
    let close: Vec<char> = close.collect::<Option<_>>()?;

    let run = close.iter().take_while(|&&c| c == close[0]).count();
    let repeated = written(*close.first()?);
    let mut pieces: Vec<_> =
        (0..run).map(|count| format!("{}[^{repeated}]", repeated.repeat(count))).collect();
    let mut ending = repeated.repeat(run);
    match close[run..] {
        [] => {}
        [last] => {
            pieces.push(format!("{ending}+[^{repeated}{}]", written(last)));
            ending = format!("{ending}+{}", written(last));
        }
        _ => return None,
    }
    Some(match &pieces[..] {
        [only] => format!("{open}{only}*{ending}"),
        _ => format!("{open}({})*{ending}", pieces.join("|")),
    })
}

fn is_lazy_star(ast: &Ast) -> bool {
    match ast {
        Ast::Repetition(repeat) => {
            !repeat.greedy && repeat.op.kind == RepetitionKind::ZeroOrMore && is_any(&repeat.ast)
        }
        Ast::Group(group) => is_lazy_star(&group.ast),
        _ => false,
    }
}

/// Whether it is one of the usual ways to say "any character": `.`, `(.|\n)`, `[\s\S]`.
fn is_any(ast: &Ast) -> bool {
    match ast {
        Ast::Dot(_) => true,
        Ast::Group(group) => is_any(&group.ast),
        Ast::Alternation(choice) => choice.asts.iter().any(is_any),
        Ast::ClassBracketed(_) => matches!(&*ast.to_string(), r"[\s\S]" | r"[\S\s]"),
        _ => false,
    }
}

/// The character as it is written both inside and outside a class.
fn written(c: char) -> String {
    if c.is_control() { c.escape_default().to_string() } else { escape(&c.to_string()) }
}
