//! A logos lexer, and a layer over it that turns changes of indentation into tokens.

use logos::Logos;
use std::ops::Range;

#[derive(Logos, Debug)]
#[logos(skip r"[ \t\u{feff}]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Tok<'input> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'input str),
    #[regex(r"[0-9]+")]
    Number(&'input str),
    #[regex(r"if|else|while", priority = 3)]
    Keyword(&'input str),
    #[regex(r"[-+<=:()]")]
    Sign(&'input str),
    #[regex(r"\r\n?|\n")]
    Newline,
    Indent,
    Dedent,
}

pub type Lexeme<'input> = (Result<Tok<'input>, &'static str>, Range<usize>);

/// The tokens of `source`. Blank lines, and line breaks inside parentheses, give none.
pub fn tokens(source: &str) -> Vec<Lexeme<'_>> {
    let (mut tokens, mut margins, mut open_parentheses) = (Vec::new(), Vec::new(), 0_usize);
    // The start of the line, until it has had a token.
    let mut line_start = Some(0);
    for (token, span) in Tok::lexer(source).spanned() {
        match token {
            Ok(Tok::Newline) if open_parentheses > 0 => continue,
            Ok(Tok::Newline) => {
                if line_start.replace(span.end).is_none() {
                    tokens.push((Ok(Tok::Newline), span));
                }
                continue;
            }
            Ok(Tok::Sign("(")) => open_parentheses += 1,
            Ok(Tok::Sign(")")) => open_parentheses = open_parentheses.saturating_sub(1),
            _ => {}
        }
        if let Some(start) = line_start.take() {
            let margin = source[start..span.start].trim_start_matches('\u{feff}');
            change_margin(&mut margins, margin, span.start, &mut tokens);
        }
        tokens.push((token.map_err(|()| "unknown character"), span));
    }
    if line_start.is_none() {
        tokens.push((Ok(Tok::Newline), source.len()..source.len()));
    }
    change_margin(&mut margins, "", source.len(), &mut tokens);
    tokens
}

/// Margins are compared as text, so a tab never has to be given a width.
fn change_margin<'a>(open: &mut Vec<&'a str>, margin: &'a str, at: usize, out: &mut Vec<Lexeme>) {
    let current = open.last().copied().unwrap_or_default();
    if margin.len() > current.len() && margin.starts_with(current) {
        open.push(margin);
        out.push((Ok(Tok::Indent), at..at));
    } else if margin.is_empty() || open.contains(&margin) {
        while open.pop_if(|last| *last != margin).is_some() {
            out.push((Ok(Tok::Dedent), at..at));
        }
    } else {
        out.push((Err("this indentation matches no enclosing block"), at..at));
    }
}
