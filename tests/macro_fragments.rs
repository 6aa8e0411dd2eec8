//! What `macro_rules!` substitutes into a grammar means what it means in plain Rust.

#![deny(warnings)]

/// A test that an action gives the same value as the same code outside a grammar.
macro_rules! same_as_plain_rust {
    ($($name:ident: ($($matcher:tt)*) => { $($code:tt)* } with ($($arguments:tt)*);)*) => {$(
        #[test]
        #[allow(clippy::all, redundant_semicolons)]
        fn $name() {
            macro_rules! both {
                ($($matcher)*) => {{
                    ll1_macros::grammar! {
                        mod g {
                            #[allow(unused_imports)] use crate::*;
                            pub rule a -> String = "x" { let value = { $($code)* }; format!("{value:?}") };
                        }
                    }
                    let value = { $($code)* };
                    assert_eq!(g::parse_a("x").unwrap(), format!("{value:?}"));
                }};
            }
            both!($($arguments)*);
        }
    )*};
}

#[derive(Debug, PartialEq)]
struct Wrapper<T> {
    inner: T,
}

macro_rules! double_token {
    ($x:tt) => {
        $x * 2
    };
}

macro_rules! double_tokens {
    ($($x:tt)*) => { $($x)* * 2 };
}

macro_rules! double_expression {
    ($x:expr) => {
        $x * 2
    };
}

macro_rules! size_of_type {
    ($t:ty) => {
        size_of::<&$t>()
    };
}

same_as_plain_rust! {
    left_operand: ($e:expr) => { $e * 2 } with (1 + 2);
    right_operand: ($e:expr) => { 10 - $e } with (1 + 2);
    negated: ($e:expr) => { (-$e, !$e) } with (1 + 2);
    cast: ($e:expr) => { $e as u8 } with (200_i32 + 100);
    cast_and_compared: ($e:expr) => { $e < 3 } with (2_u8 as u32);
    compared_after_a_cast: ($t:ty) => { 2_u8 as $t < 3 } with (u32);
    compared: ($e:expr) => { false == $e } with (1 == 2);
    alone: ($e:expr) => { let x = $e; [x, $e, i32::abs($e)] } with (1 + 2);
    method_of_a_negation: ($e:expr) => { $e.abs() } with (-1_i32);
    method_of_a_literal: ($l:literal) => { $l.abs() } with (-1_i32);
    method_of_a_range: ($e:expr) => { $e.count() } with (1..4);
    indexed: ($e:expr) => { $e[0] } with (&[1, 2]);
    closure: ($e:expr) => { $e(2) } with (|x| x + 1);
    field_called: ($e:expr) => { $e(-2) } with (Wrapper { inner: i32::abs }.inner);
    struct_in_a_condition: ($e:expr) => { if $e == $e { 1 } else { 2 } } with (Wrapper { inner: 1 });
    scrutinee: ($e:expr) => { if let false = $e { 1 } else { 2 } } with (false && true);
    starts_with_a_block: ($e:expr) => { $e } with (if true { 1 } else { 2 } + 3);
    block_like_operand: ($e:expr) => { 2 * $e } with (match 1 { 1 => 2, _ => 3 });
    literal_in_a_range: ($l:literal) => { (matches!(0, $l..=5), match -2 { $l..=5 => 1, _ => 2 }, $l..=5) } with (-1);
    expression_in_a_range: ($e:expr) => { match 0 { $e..=5 => 1, _ => 2 } } with (-1);
    alternatives: ($p:pat) => { match (3, &2) { (n @ $p, _) => n, (_, &$p) => 10, _ => 20 } } with (1 | 2);
    mutable_binding: ($p:pat, $x:ident) => { let &$p = &1; $x += 1; $x } with (mut x, x);
    rest_of_a_slice: ($p:pat, $x:ident) => { matches!([1, 2], [_, $p] if $x == [2]) } with (x @ .., x);
    bounds: ($t:ty) => { let x: &$t = &1; format!("{x:?}") } with (dyn std::fmt::Debug + Send);
    generic_argument: ($t:ty) => { size_of::<Box<$t>>() } with (dyn std::fmt::Debug + Send);
    qualified: ($t:ty) => { <$t>::default() } with (Vec<(u8, u8)>);
    struct_path: ($p:path) => { let $p { inner } = Wrapper { inner: 1 }; inner } with (Wrapper<u8>);
    value_path: ($p:path) => { let x = $p; x } with (None<u8>);
    bound_path: ($p:path) => { let f: &dyn $p = &|x| x; f(1) } with (Fn(u8) -> u8);
    statements: ($($s:stmt);* => $x:ident) => { $($s;)* $x } with (let mut x = 1; x += 2; x = x * 2 => x);
    bare_statements: ($($s:stmt);* => $x:ident) => { $($s)* $x } with (let mut x = 1; x += 2; x = -x => x);
    items: ($($i:item)*) => { $($i)* f() + C } with (#[inline] fn f() -> u8 { 1 + 1 } const C: u8 = 1 + 2;);
    blocks: ($b:block) => { fn f() -> u8 $b if f() == 3 $b else $b } with ({ 1 + 2 });
    visibilities: ($v:vis, $w:vis,) => { mod m { $v const A: u8 = B; $w const B: u8 = 1; } m::A } with (pub(crate), ,);
    attributes: ($m:meta) => { #[cfg($m)] let x = 1; #[cfg(not($m))] let x = 2; (x, cfg!($m)) } with (target_os = "none");
    lifetimes: ($l:lifetime) => { $l: loop { break $l 1 + 2; } } with ('outer);
    passed_on: ($e:expr) => { [double_token!($e), double_tokens!($e), double_expression!($e), vec![$e * 2][0]] } with (1 + 2);
    type_passed_on: ($t:ty) => { size_of_type!($t) } with (dyn std::fmt::Debug + Send);
    quoted: ($e:expr, $t:ty) => { [stringify!($e), stringify!($t)].map(|it| it.replace(' ', "")) } with (1 + 2, Vec<u8>);
    format_string: ($e:expr) => { format!($e, 1) } with (concat!("{}", "!"));
}

macro_rules! everywhere {
    ($sum:expr, $either:expr, $bounds:ty, $list:ty, $array:ty, $path:path, $digit:pat, $scan:expr, $ok:expr) => {
        ll1_macros::grammar! {
            mod text {
                context shown: &$bounds;
                token NUM = r"[0-9]+";
                #[scan($scan)] token HASH = "#";
                pub rule condition -> u8 = #[when($either && peek!(0) == "y")] "x" { 1 } | "x" { 2 };
                pub rule distance -> u8 = #[when(peek!($sum * 2 - 4, "y"))] "x" "x" "y" { 1 } | "x" { 2 };
                #[recover($sum * 2)] pub rule stand_in -> usize = n:NUM { n.len() };
                pub rule scanned -> String = text:HASH { format!("{text}{shown}") };
                pub rule types -> ($list, $array, [u8; $sum * 2]) = "x" { ($list::new(), $array::default(), [0; 6]) };
                pub rule path -> u8 = "x" { $path { inner: 1 }.inner };
                pub rule fallible -> u8 = "x" {? $ok };
            }
            mod outside {
                type Token = usize;
                token DIGIT: usize = digit @ $digit;
                token LARGE = n if matches!(n, 7..) && *n > $sum * 2;
                pub rule a -> usize = DIGIT | LARGE { 100 };
            }
        }
    };
}

everywhere!(
    1 + 2,
    "a".starts_with(char::is_alphabetic) || "b".starts_with(char::is_numeric),
    dyn std::fmt::Display + Send,
    Vec<u8>,
    [u8; 2],
    crate::Wrapper<u8>,
    1 | 2,
    |_, rest| Some(rest.len()),
    Ok(1)
);

#[test]
fn fragments_hold_together_wherever_rust_can_stand() {
    assert_eq!(text::parse_condition("x", &0), Ok(2));
    assert_eq!(text::parse_distance("xxy", &0), Ok(1));
    assert_eq!(text::parse_stand_in_recovering("", &0).0, Some(6));
    assert_eq!(text::parse_scanned("#x", &0).unwrap(), "#x0");
    assert_eq!(text::parse_types("x", &0), Ok((vec![], [0; 2], [0; 6])));
    assert_eq!(text::parse_path("x", &0), Ok(1));
    assert_eq!(text::parse_fallible("x", &0), Ok(1));
    let parse = |token| outside::parse_a([(Ok::<_, ()>(token), 0..1)]).ok();
    assert_eq!([2, 6, 7].map(parse), [Some(2), None, Some(100)]);
}
