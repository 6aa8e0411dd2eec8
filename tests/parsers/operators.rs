//! Precedence.

use crate::on_small_stack;

ll1_macros::grammar! {
    mod shapes {
        #![rewrite]
        skip " ";
        token ID = r"[a-z]";

        pub rule expr -> String
            = #[right(1)] c:expr "?" a:expr ":" b:expr { format!("({c}?{a}:{b})") }
            | #[prefix(2)] "~" x:expr { format!("(~{x})") }
            | #[nonassoc(3)] l:expr op:("<" | "=") r:expr { format!("({l}{op}{r})") }
            | #[left(4)] l:expr op:("+" { '+' } | "-" { '-' }) r:expr { format!("({l}{}{r})", op.to_ascii_lowercase()) }
            | #[left(5)] l:expr "*" r:expr { format!("({l}*{r})") }
            | #[prefix(6)] "-" x:expr { format!("(-{x})") }
            | #[right(7)] l:expr "^" r:expr { format!("({l}^{r})") }
            | #[postfix(8)] f:expr "(" args:expr ** "," ")" { format!("{f}({})", args.join(",")) }
            | #[postfix(8)] x:expr "[" i:expr "]" { format!("{x}[{i}]") }
            | #[postfix(8)] x:expr "[" i:expr ";" j:expr "]" { format!("{x}[{i};{j}]") }
            | #[left(5)] l:$expr "@" (_, r):@expr { format!("<{l}|{r:?}|{:?}>", span!()) }
            | "(" x:expr ")" { x }
            | "(" name:ID "=>" x:expr ")" { format!("(fn {name} {x})") }
            | name:ID { name.to_owned() };

        pub rule statement -> String = name:ID ":=" x:expr { format!("let {name} {x}") } | expr;
    }
}

fn shape(input: &str) -> String {
    shapes::parse_expr(input).unwrap_or_else(|error| error.to_string())
}

#[test]
fn operators_group_by_level_and_side() {
    assert_eq!(shape("a-b-c*d+e"), "(((a-b)-(c*d))+e)");
    assert_eq!(shape("-a^b^-c*d"), "((-(a^(b^(-c))))*d)");
    assert_eq!(shape("a?b?c:d:e?f:g"), "(a?(b?c:d):(e?f:g))");
    assert_eq!(shape("a*~b+c?d:e"), "((a*(~(b+c)))?d:e)");
    assert_eq!(shape("-f(a+b,c)[i][j;k]"), "(-f((a+b),c)[i][j;k])");
}

#[test]
fn operands_have_their_own_text_and_spans() {
    assert_eq!(shape("x + a * b @ -c + d"), "((x+<a * b|12..14|4..14>)+d)");
}

#[test]
fn a_nonassociative_level_does_not_chain() {
    assert_eq!(shape("(a<b)=c"), "((a<b)=c)");
    assert_eq!(shape("a<~b<c"), "(a<(~(b<c)))");
    let error = shapes::parse_expr("a<b+c=d").unwrap_err();
    assert_eq!(error.span(), 5..6);
    assert!(error.expected().all(|it| it != "<") && error.expected().any(|it| it == "+"));
    assert!(shapes::parse_expr("a+b c").unwrap_err().expected().any(|it| it == "<"));
}

#[test]
fn a_rule_with_operators_can_share_a_prefix() {
    assert_eq!(shape("(a=>a*b)+(a*b+c)"), "((fn a (a*b))+((a*b)+c))");
    assert_eq!(shape("x^(a+b)"), "(x^(a+b))");
    assert_eq!(shapes::parse_statement("a := b+c").unwrap(), "let a (b+c)");
    assert_eq!(shapes::parse_statement("a*b+c").unwrap(), "((a*b)+c)");
    assert_eq!(shapes::parse_statement("-a+c").unwrap(), "((-a)+c)");
}

ll1_macros::grammar! {
    mod chains {
        pub rule expr -> i64
            = #[left(1)] l:expr "-" r:expr { l - r }
            | #[right(2)] l:expr "^" r:expr { l + r }
            | #[prefix(3)] "!" x:expr { 1 - x }
            | "1" { 1 };

        pub rule only_postfix -> u32 = #[postfix(1)] x:only_postfix "!" { x + 1 } | "1" { 0 };
        pub rule only_prefix -> u32 = #[prefix(1)] "!" x:only_prefix { x + 1 } | "-" x:only_prefix { x } | "1" { 0 };
        pub rule unbound = #[left(1)] $unbound "+" unbound | "1";
        pub rule optional = #[nonassoc(1)] optional "<" optional | "1" | ();
        pub rule applied -> u32 = #[left(1)] f:applied x:applied { 2 * f + x } | "1" { 1 };
    }
}

#[test]
fn a_rule_may_have_one_kind_of_operator() {
    assert_eq!(chains::parse_only_postfix("1!!"), Ok(2));
    assert_eq!(chains::parse_only_prefix("!!!1"), Ok(3));
    assert_eq!(chains::parse_unbound("1+1"), Ok(()));
    assert_eq!(chains::parse_applied("111"), Ok(7));
}

#[test]
fn an_empty_operand_does_not_let_a_nonassociative_operator_chain() {
    let error = chains::parse_optional("<?").unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), ["1", "end of input"]);
}

ll1_macros::grammar! {
    mod shifts {
        token N = r"[a-z]";
        #[lookahead(2)]
        pub rule ahead = #[nonassoc(1)] ahead ">" ahead | #[left(2)] ahead ">" ">" ahead | N;
        #[backtrack]
        pub rule tried = #[nonassoc(1)] tried ">" tried | #[left(2)] tried ">" ">" tried | N;
    }
}

#[test]
fn a_forbidden_operator_is_no_fault_while_it_can_begin_another() {
    for parse in [shifts::parse_ahead, shifts::parse_tried] {
        assert!(parse("a>b>>c").is_ok());
        for (input, span) in [("a>b>c", 4..5), ("a>b>", 4..4)] {
            let error = parse(input).unwrap_err();
            assert_eq!((error.span(), error.expected().collect()), (span, vec![">"]));
        }
    }
}

#[test]
fn a_million_terms_fit_a_small_stack() {
    on_small_stack(|| {
        assert_eq!(chains::parse_expr(&("1-".repeat(999_999) + "1")), Ok(-999_998));
        assert_eq!(chains::parse_expr(&("1^".repeat(999_999) + "1")), Ok(1_000_000));
        assert_eq!(chains::parse_expr(&("!".repeat(999_999) + "1")), Ok(0));
        assert_eq!(chains::parse_only_prefix(&("-!".repeat(500_000) + "1")), Ok(500_000));
    });
}

ll1_macros::grammar! {
    mod late_prefix {
        pub rule expr -> String
            = digit:"1" { digit.to_owned() }
            | #[left(1)] l:expr "+" r:expr { l + &r }
            | #[prefix(2)] sign:("-" | "!") x:expr { sign.repeat(2) + &x }
            | #[prefix(2)] names:("a" { 'a' } | "b" { 'b' })+ "." x:expr { names.iter().rev().collect::<String>() + &x };
    }
}

#[test]
fn an_operator_may_call_methods_on_its_values_wherever_it_stands_in_the_rule() {
    assert_eq!(late_prefix::parse_expr("-1+ab.!1").unwrap(), "--1ba!!1");
}
