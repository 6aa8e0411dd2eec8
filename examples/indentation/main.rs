//! Translates a language with Python's indentation into one with braces. logos is the lexer.
//!
//! `cargo run --example indentation -- examples/indentation/sample.txt`

mod lexer;

use std::process::ExitCode;

ll1_macros::grammar! {
    mod script {
        #![rewrite]
        use super::lexer::Tok;

        type Token = Tok<'input>;
        type LexerError = &'static str;

        token NAME "name": &'input str = Tok::Name(text);
        token NUMBER "number": &'input str = Tok::Number(text);
        token NEWLINE "end of line" = Tok::Newline;
        token INDENT "indentation" = Tok::Indent;
        token DEDENT "end of block" = Tok::Dedent;
        token "if" = Tok::Keyword("if");
        token "else" = Tok::Keyword("else");
        token "while" = Tok::Keyword("while");
        token "+" = Tok::Sign("+");
        token "-" = Tok::Sign("-");
        token "<" = Tok::Sign("<");
        token "=" = Tok::Sign("=");
        token ":" = Tok::Sign(":");
        token "(" = Tok::Sign("(");
        token ")" = Tok::Sign(")");

        pub rule file -> String = all:statement* { all.join("\n") };

        rule block -> String
            = ":" NEWLINE INDENT all:statement+ DEDENT { format!("{{ {} }}", all.join(" ")) };

        rule statement -> String
            = "if" test:expr yes:block no:("else" no:block { format!(" else {no}") })?
                { format!("if {test} {yes}{}", no.unwrap_or_default()) }
            | "while" test:expr body:block { format!("while {test} {body}") }
            | name:NAME "=" value:expr NEWLINE { format!("{name} = {value};") }
            | value:expr NEWLINE { value + ";" };

        rule expr -> String
            = #[nonassoc(1)] l:expr "<" r:expr { l + " < " + &r }
            | #[left(2)] l:expr op:("+" { " + " } | "-" { " - " }) r:expr { l + op + &r }
            | #[postfix(3)] function:expr "(" argument:expr ")" { function + "(" + &argument + ")" }
            | "(" inner:expr ")" { format!("({inner})") }
            | name:NAME { name.to_owned() }
            | digits:NUMBER { digits.to_owned() };
    }
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1).map(std::path::PathBuf::from) else {
        eprintln!("usage: indentation FILE");
        return ExitCode::from(2);
    };
    let source = match std::fs::read_to_string(&path) {
        Ok(source) => source,
        Err(error) => {
            eprintln!("error: cannot read {}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    match script::parse_file(lexer::tokens(&source)) {
        Ok(braced) => {
            println!("{braced}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(path.display(), &source));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    const SAMPLE: &str = include_str!("sample.txt");

    fn braced(source: &str) -> String {
        let outcome = super::script::parse_file(super::lexer::tokens(source));
        outcome.unwrap_or_else(|error| error.locate(source).to_string())
    }

    #[test]
    fn indentation_makes_blocks() {
        let expected = "a = 1071;\nb = 462;\n\
                        while 0 < b { if b < a { a = (a - b); } else { b = b - a; } }\nprint(a);";
        assert_eq!(braced(SAMPLE), expected);
        let from_windows =
            format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n").replace("    ", "\t"));
        assert_eq!(braced(&from_windows), expected);
        assert_eq!(braced("if a:\n if b:\n  c\nelse:\n d"), "if a { if b { c; } } else { d; }");
    }

    #[test]
    fn bad_indentation_is_a_parse_error() {
        assert_eq!(braced("if a:\nb"), "2:1: expected indentation, found name");
        assert_eq!(braced("if a:\n    b\n  c"), "3:3: this indentation matches no enclosing block");
    }
}
