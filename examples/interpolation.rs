//! Strings with expressions in them, and strings in those, by way of lexer modes.
//!
//! `cargo run --example interpolation -- '"Hello, {upper("dear {name}")}!"' name=Ada`

use std::collections::HashMap;
use std::process::ExitCode;

ll1_macros::grammar! {
    mod template {
        #![rewrite]
        use std::collections::HashMap;

        context variables: &HashMap<&str, &str>;

        skip r"\s+";
        token NAME "name" = r"[a-z_]+";
        #[soft] token UPPER = "upper";
        #[push(text)] token OPEN = "\"";
        #[pop] token END_HOLE = "}";

        // Nothing is skipped here, and a name is only text.
        mode text {
            token TEXT "text" = r#"[^"{\\]+"#;
            token ESCAPE "escape" = r#"\\["{\\n]"#;
            #[push(default)] token HOLE = "{";
            #[pop] token CLOSE = "\"";
        }

        pub rule expr -> String = l:expr "+" r:atom { l + &r } | atom;

        #[lookahead(2)]
        rule atom -> String
            = OPEN text:#[collect(String)] part* CLOSE { text }
            | UPPER "(" text:expr ")" { text.to_uppercase() }
            | name:NAME {?
                variables.get(name).map(|&it| it.to_owned()).ok_or(format!("`{name}` has no value"))
            };

        rule part -> String
            = text:TEXT { text.to_owned() }
            | escape:ESCAPE { escape[1..].replace('n', "\n") }
            | HOLE value:expr END_HOLE { value };
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let variables: Option<HashMap<_, _>> =
        arguments.iter().skip(1).map(|it| it.split_once('=')).collect();
    let (Some(source), Some(variables)) = (arguments.first(), variables) else {
        eprintln!("usage: interpolation EXPRESSION [NAME=VALUE]...");
        return ExitCode::from(2);
    };
    match template::parse_expr(source, &variables) {
        Ok(text) => {
            println!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("expression", source));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    fn value(source: &str) -> String {
        let variables = [("name", "Ada"), ("upper", "case")].into();
        super::template::parse_expr(source, &variables).unwrap_or_else(|error| error.to_string())
    }

    #[test]
    fn strings_and_holes_nest() {
        assert_eq!(value(r#""Hello, {upper("dear { name }")}!""#), "Hello, DEAR ADA!");
        assert_eq!(value(r#"" a + b \{\"}\n" + upper + """#), " a + b {\"}\ncase");
    }

    #[test]
    fn errors_name_the_tokens_of_the_mode() {
        assert_eq!(value(r#""a {nobody}""#), "1:5: `nobody` has no value");
        assert_eq!(value(r#""a {name"#), "1:9: expected `}` or `+`, found end of input");
        assert!(value(r#""a"#).contains("text"));
    }
}
