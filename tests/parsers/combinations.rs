//! What real languages need, together with rewrites, precedence, lookahead, backtracking, recovery
//! and trees.

use crate::on_small_stack;
use logos::Logos;
use std::cell::OnceCell;

ll1_macros::grammar! {
    mod factored {
        #![rewrite]
        #![tree]
        token ID = r"[a-z]";

        pub rule statement -> Vec<String> = all:places "=" { all } | c:call { vec![c] };
        rule places -> Vec<String> = place ++ ",";
        rule place -> String
            = name:ID { format!("{name}{:?}", span!()) }
            | of:prefix "." name:ID { format!("{of}.{name}") };
        rule prefix -> String = place | call;
        rule call -> String = f:prefix "(" ")" { f + "()" };
    }
}

#[test]
fn the_first_of_a_list_can_share_its_front_with_another_alternative() {
    assert_eq!(factored::parse_statement("a().b,c,d=").unwrap(), ["a0..1().b", "c6..7", "d8..9"]);
    assert_eq!(factored::parse_statement("a.b()").unwrap(), ["a0..1.b()"]);
    let (tree, errors) = factored::parse_statement_tree("a(),");
    assert_eq!((tree.root().text(), errors[0].span()), ("a(),", 3..4));
    let (tree, _) = factored::parse_statement_tree("a.b,c=");
    let nodes = tree.root().descendants().map(factored::cst::Node::text);
    assert_eq!(nodes.collect::<Vec<_>>(), ["a.b,c=", "a.b,c", "a.b", "a", "a", "c"]);
}

/// Holds its strings in a chain, and lends them for as long as it lives.
#[derive(Default)]
pub struct Arena(OnceCell<(String, Box<Arena>)>);

impl Arena {
    fn keep(&self, text: String) -> &str {
        let mut last = self;
        while let Some((_, next)) = last.0.get() {
            last = next;
        }
        &last.0.get_or_init(|| (text, Box::default())).0
    }
}

fn comment_end(_opening: &[u8], rest: &[u8]) -> Option<usize> {
    let mut depth = 1;
    let end = rest.iter().position(|&byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    end.map(|end| end + 1)
}

// Large enough for its arms to be kept apart.
ll1_macros::grammar! {
    mod pascal {
        #![bytes]
        #![case_insensitive]
        #![rewrite]
        #![shebang("#!")]
        #![tree]
        use super::{Arena, comment_end};
        use std::collections::BTreeSet;

        context arena: &'arena Arena;
        context calls: &mut usize;

        skip r"\s+";
        #[scan(comment_end)] skip r"\{";
        fragment LETTER = r"[A-Za-z\x80-\xFF]";
        token ID = r"(?&LETTER)((?&LETTER)|[0-9])*";
        #[soft] token EXIT = "exit";
        #[soft] token MOD = "mod";

        rule enclosed<Open, X, Close> -> Vec<X> = Open all:X **? "," Close { all };
        rule chain<X> -> Vec<X> = mut all:chain<X> ";" last:X { all.push(last); all } | only:X { vec![only] };
        rule name -> &'arena str = text:ID { arena.keep(text.escape_ascii().to_string()) };

        pub rule program -> Vec<&'arena str> = chain<statement>;

        #[recover("?")]
        #[lookahead(2)]
        rule statement -> &'arena str
            = "begin" all:chain<statement> "end" { arena.keep(format!("[{}]", all.join(";"))) }
            | "if" test:expr "then" yes:statement no:#[prefer] ("else" no:statement { no })?
                { arena.keep(format!("if({test},{yes},{})", no.unwrap_or_default())) }
            | "while" test:expr "do" body:statement { arena.keep(format!("while({test},{body})")) }
            | "for" to:name ":=" first:expr ("to" | "downto") last:expr "do" body:statement
                { arena.keep(format!("for({to},{first},{last},{body})")) }
            | "repeat" all:chain<statement> "until" test:expr
                { arena.keep(format!("until({},{test})", all.join(";"))) }
            | "var" names:#[collect(BTreeSet<&'arena str>)] name ++ ","
                { arena.keep(names.into_iter().collect()) }
            | EXIT "with" value:expr { arena.keep(format!("exit({value})")) }
            | to:name ":=" value:expr { arena.keep(format!("{to}={value}")) };

        rule expr -> &'arena str
            = #[nonassoc(1)] l:expr "<" r:expr { arena.keep(format!("({l}<{r})")) }
            | #[left(2)] l:expr "+" r:expr { arena.keep(format!("({l}+{r})")) }
            | #[left(3)] l:expr MOD r:expr { arena.keep(format!("({l}%{r})")) }
            | #[prefix(4)] "not" x:expr { arena.keep(format!("!{x}")) }
            | #[postfix(5)] f:expr all:enclosed<"(", expr, ")">
                { *calls += 1; arena.keep(format!("{f}({})", all.join(","))) }
            | "@" body:statement "@" { body }
            | "[" inner:bracketed { inner }
            | name;

        #[backtrack]
        rule bracketed -> &'arena str
            = all:expr ++ "," "]" "=>" "[" body:expr "]" { arena.keep(format!("fn({}){body}", all.concat())) }
            | all:expr ++ "," "]" { arena.keep(format!("<{}>", all.join(","))) };
    }
}

const PROGRAM: &[u8] = b"#!{ not a comment\nBEGIN Exit := mod MOD \xE9 + f(a,) { a { b } c };
    IF not a < b THEN if c then exit WITH [g(), [x] => [y]] ELSE var c, a, c END";

#[test]
fn one_grammar_can_use_everything() {
    let (arena, mut calls) = (Arena::default(), 0);
    let program = pascal::parse_program(PROGRAM, &arena, &mut calls).unwrap();
    assert_eq!(program, [r"[Exit=((mod%\xe9)+f(a));if((!a<b),if(c,exit(<g(),fn(x)y>),ac),)]"]);
    assert_eq!(calls, 2);
}

#[test]
fn recovery_keeps_contexts_templates_and_soft_keywords() {
    let (arena, mut calls) = (Arena::default(), 0);
    let input = b"exit := f(mod; for := a to b do var a; while a mod b exit with exit";
    let (program, errors) = pascal::parse_program_recovering(input, &arena, &mut calls);
    assert_eq!(program.unwrap(), ["exit=f(mod)", "?", "while((a%b),exit(exit))"]);
    assert_eq!((errors.len(), calls), (3, 1));
}

#[test]
fn every_entry_point_finds_the_same_first_error() {
    for gap in 0..PROGRAM.len() {
        let (arena, input) = (Arena::default(), [&PROGRAM[..gap], &PROGRAM[gap + 1..]].concat());
        let error = pascal::parse_program(&input, &arena, &mut 0).err();
        let (_, errors) = pascal::parse_program_recovering(&input, &arena, &mut 0);
        assert_eq!(errors.first(), error.as_ref(), "{}", input.escape_ascii());
        let (tree, errors) = pascal::parse_program_tree(&input, &arena, &mut 0);
        assert_eq!(errors.first(), error.as_ref(), "{}", input.escape_ascii());
        let leaves = tree.tokens().flat_map(pascal::cst::Token::text);
        assert_eq!(leaves.copied().collect::<Vec<_>>(), input);
    }
}

#[test]
fn a_large_grammar_nests_to_the_limit_on_a_small_stack() {
    on_small_stack(|| {
        let nested = |levels| format!("{}var a{}", "begin ".repeat(levels), " end".repeat(levels));
        let arena = Arena::default();
        let parse = |levels| pascal::parse_program(nested(levels).as_bytes(), &arena, &mut 0);
        assert_eq!(parse(256).unwrap()[0].len(), 513);
        assert_eq!(*parse(257).unwrap_err().kind(), pascal::ParseErrorKind::TooDeep);
    });
}

ll1_macros::grammar! {
    mod shell {
        #![rewrite]
        #![shebang("#!")]
        #![tree]
        skip r"\s+";
        token ID = r"[a-z]+";
        #[soft] token OR = "or";
        #[push(text)] token OPEN = "\"";
        #[pop] token END = "}";
        mode text {
            token CHUNK = r#"[^"{]+"#;
            #[push(default)] token HOLE = "{";
            #[pop] token CLOSE = "\"";
        }

        pub rule lines -> Vec<String> = line*;
        #[backtrack]
        #[recover("?".to_owned())]
        rule line -> String = e:expr "#!" { e + "!" } | e:expr ";" { e };
        rule expr -> String
            = #[left(1)] l:expr OR r:expr { format!("({l}|{r})") }
            | OPEN text:#[collect(String)] part* CLOSE { text }
            | name:ID { name.to_uppercase() };
        rule part -> String = text:CHUNK { text.to_owned() } | HOLE e:expr END { e };
    }
}

#[test]
fn backtracking_and_recovery_keep_track_of_modes() {
    assert_eq!(shell::parse_lines(r#""or {or or "{a}"}"; b #!"#).unwrap(), ["or (OR|A)", "B!"]);
    let (lines, errors) = shell::parse_lines_recovering(r#""a {} c"; "{d}" e;"#);
    assert_eq!((lines.unwrap().join(" "), errors.len()), ("? D E".to_owned(), 2));
}

#[test]
fn only_a_first_line_is_a_shebang() {
    assert_eq!(shell::parse_lines("#! \"\na #!").unwrap(), ["A!"]);
    assert_eq!(shell::parse_lines("\u{feff}#!").unwrap(), [""; 0]);
    assert_eq!(shell::parse_lines("#!\n#!").unwrap_err().line(), 2);
    let (tree, _) = shell::parse_lines_tree("#!sh\r\na;");
    assert_eq!(
        tree.tokens().map(shell::cst::Token::text).collect::<Vec<_>>(),
        ["#!sh\r\n", "a", ";"]
    );
}

#[derive(Logos, Debug)]
#[logos(skip " ")]
pub enum Tok<'input> {
    #[regex("[a-z]+")]
    Word(&'input str),
    #[regex("[-.,:=()]")]
    Sign(&'input str),
}

ll1_macros::grammar! {
    mod borrowing {
        #![rewrite]
        use super::{Arena, Tok};

        context arena: &'arena Arena;
        type Token = Tok<'input>;
        token "let" = Tok::Word("let");
        token WORD: &'input str = Tok::Word(text);
        token "-" = Tok::Sign("-");
        token "." = Tok::Sign(".");
        token "," = Tok::Sign(",");
        token ":" = Tok::Sign(":");
        token "=" = Tok::Sign("=");
        token "(" = Tok::Sign("(");
        token ")" = Tok::Sign(")");

        rule list<X> -> Vec<X> = "(" all:X ** "," ")" { all };
        pub rule items -> Vec<(&'input str, &'arena str)> = list<item>;
        #[lookahead(2)]
        #[recover(("?", "?"))]
        rule item -> (&'input str, &'arena str)
            = label:WORD ":" value:expr { (label, value) }
            | "let" name:WORD "=" value:expr { (name, value) }
            | value:expr { ("", value) };
        rule expr -> &'arena str
            = #[left(1)] l:expr "-" r:expr { arena.keep(format!("({l}-{r})")) }
            | (words, at):@path { arena.keep(format!("{words}{at:?}")) };
        rule path -> String = front:path "." last:WORD { front + last } | only:WORD { only.to_owned() };
    }
}

#[test]
fn an_outside_lexer_can_lend_its_input() {
    let (arena, lex) = (Arena::default(), |input| Tok::lexer(input).spanned());
    let items = borrowing::parse_items(lex("(a: b.c - d, let e = f, g)"), &arena).unwrap();
    assert_eq!(items, [("a", "(bc4..7-d10..11)"), ("e", "f21..22"), ("", "g24..25")]);
    let (items, errors) =
        borrowing::parse_items_recovering(lex("(let c d, a: b, let e = )"), &arena);
    assert_eq!(
        (items.unwrap(), errors.len()),
        (vec![("c", "d7..8"), ("a", "b13..14"), ("?", "?")], 2)
    );
}
