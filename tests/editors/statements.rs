//! One fault gives one error and spoils one statement at most, in languages of several styles.

/// Asserts that the input has one error, and gives these statements.
macro_rules! check {
    ($grammar:ident, $input:expr, $statements:expr) => {
        let (statements, errors) = $grammar::parse_all_recovering($input);
        assert_eq!(statements.unwrap().join(" | "), $statements, "{:?}", $input);
        assert_eq!(errors, [$grammar::parse_all($input).unwrap_err()], "{:?}", $input);
    };
}

// The operators come first, so that only their role can make `;` the likelier token.
ll1_macros::grammar! {
    mod semicolons {
        skip r"\s+";
        token ID = r"[a-z]+";
        token STRING = r#""[^"\n]*""#;

        rule value -> String
            = #[right(1)] l:value "=" r:value { format!("{l}={r}") }
            | #[left(2)] l:value "+" r:value { format!("{l}+{r}") }
            | #[postfix(3)] f:value "(" all:value ** "," ")" { format!("{f}({})", all.join(",")) }
            | text:(ID | STRING) { text.into() };

        #[recover("?".into())]
        rule statement -> String
            = "let" name:ID "=" it:value ";" { format!("let {name}={it}") }
            | it:value ";" { it };
        pub rule all -> Vec<String> = statement*;
    }
}

#[test]
fn a_half_written_statement_does_not_take_in_the_next() {
    check!(semicolons, "a = ;\nb = c;\nf();", "? | b=c | f()");
    check!(semicolons, "a + ; b; f();", "? | b | f()");
    check!(semicolons, "let a;\nf();\ng();", "a | f() | g()");
    check!(semicolons, "f(a + , b); g();", "? | g()");
}

#[test]
fn a_missing_or_doubled_terminator_spoils_nothing() {
    check!(semicolons, "let a = b f(); g();", "let a=b | f() | g()");
    check!(semicolons, "a;; b; f(c);", "a | b | f(c)");
    check!(semicolons, "f(a, , b); g();", "f(a,b) | g()");
}

#[test]
fn an_open_string_spoils_its_own_statement() {
    check!(semicolons, "a = \"text;\nb = c;\nf();", "? | b=c | f()");
    check!(semicolons, "f(\"text);\ng(a);", "? | g(a)");
}

ll1_macros::grammar! {
    mod lines {
        skip " ";
        token BREAK = r"\n";
        token KEY = r"[a-z]+";
        token NUM = r"[0-9]+";

        pub rule all -> Vec<String> = line*;
        #[recover("?".into())]
        rule line -> String = keys:KEY ++ "." "=" it:NUM BREAK { format!("{}={it}", keys.join(".")) };
    }
}

#[test]
fn a_line_break_that_is_a_token_is_kept() {
    check!(lines, "a\nb = 2\nc = 3\n", "? | b=2 | c=3");
}

ll1_macros::grammar! {
    mod forms {
        skip r"\s+";
        token SYMBOL = r"[a-z]+";

        pub rule all -> Vec<String> = form*;
        #[recover("?".into())]
        rule form -> String = it:SYMBOL { it.into() } | "(" parts:all ")" { format!("({})", parts.join(" ")) };
    }
}

#[test]
fn a_form_ends_before_a_line_that_is_flush_with_it() {
    check!(forms, "(a\n  (b c)\n(d e)\n(f g)\n", "(a (b c)) | (d e) | (f g)");
    check!(forms, "(a (b c)\n(d e)\n(f g)\n", "(a (b c)) | (d e) | (f g)");
    check!(forms, "(a\n  (b c\n  (d e))\n(f g)\n", "(a (b c) (d e)) | (f g)");
}

ll1_macros::grammar! {
    mod quoted {
        skip r"\s+";
        token ID = r"[a-z]+";
        #[push(text)] token OPEN = "\"";
        mode text { token CHUNK = r#"[^"\r\n]+"#; #[pop] token CLOSE = "\""; }

        pub rule all -> Vec<String> = statement*;
        #[recover("?".into())]
        rule statement -> String
            = name:ID "=" it:(ID | OPEN text:CHUNK CLOSE { text }) ";" { format!("{name}={it}") };
    }
}

#[test]
fn a_mode_without_line_breaks_ends_with_its_line() {
    check!(quoted, "a = \"x;\nb = c;\nd = \"e\";\n", "? | b=c | d=e");
    check!(quoted, "a = \"x;\r\nb = c;\r\nd = \"e\";\r\n", "? | b=c | d=e");
}

ll1_macros::grammar! {
    mod arrows {
        skip r"\s+";
        token ID = r"[a-z]+";

        pub rule all -> Vec<String> = statement*;
        #[recover("?".into())]
        rule statement -> String = it:value ";" { it };

        #[backtrack]
        rule value -> String
            = from:pattern "=>" to:value { format!("{from}=>{to}") }
            | "(" all:value ++ "," ")" { format!("({})", all.join(",")) }
            | text:(ID | "1") { text.into() };
        rule pattern -> String = "(" all:pattern ++ "," ")" { format!("[{}]", all.join(",")) } | it:ID { it.into() };
    }
}

#[test]
fn a_repair_can_revive_an_alternative_that_was_turned_down() {
    check!(arrows, "(a b, c, d) => x; y;", "[a,b,c,d]=>x | y");
    check!(arrows, "(a, , c, d) => x; y;", "[a,c,d]=>x | y");
    check!(arrows, "(a, (b c)) => (a, b); y;", "[a,[b,c]]=>(a,b) | y");
    check!(arrows, "(a, 1 b, c) => x; y;", "[a,b,c]=>x | y");
    check!(arrows, "(a b, 1); y;", "(a,b,1) | y");
}

ll1_macros::grammar! {
    mod keywords {
        skip r"\s+";
        token ID = r"[a-z]";

        pub rule all -> Vec<String> = statement*;
        #[recover("?".into())]
        rule statement -> String
            = it:ID ";" { it.into() }
            | "loop" body:all "end" "loop" ";" { format!("loop({})", body.join(" ")) }
            | "if" ID then:statement "else" other:statement { format!("if({then}, {other})") }
            | "with" ID "=" ID "<" body:all ">" { format!("with({})", body.join(" ")) }
            | "begin" body:all "done" { format!("({})", body.join(" ")) };
    }
}

#[test]
fn an_ending_of_several_tokens_goes_where_the_indentation_says() {
    let rest = "c;\n".repeat(20);
    let flat = ["c"; 20].join(" | ");
    check!(keywords, &format!("loop\n  a;\n  b;\n{rest}"), format!("loop(a b) | {flat}"));
    check!(keywords, &format!("loop\n{rest}"), format!("loop() | {flat}"));
}

#[test]
fn so_does_a_missing_opening() {
    let input =
        format!("begin\n  if x\n{}  done\n  else\n    b;\ndone\nc;\nd;\n", "    a;\n".repeat(20));
    check!(keywords, &input, "(if(?, b)) | c | d");
}

#[test]
fn a_stray_pair_of_brackets_is_one_fault() {
    check!(keywords, "a; < b; c; d; > e;", "a | b | c | d | e");
    check!(keywords, "with x = y < a; < b; c; > d; > e;", "with(a b c d) | e");
}
