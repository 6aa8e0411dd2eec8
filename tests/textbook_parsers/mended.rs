//! The grammars that are not LL(1), rule for rule, with the attributes under which they compile.

parsers! {
    arithmetic_left_recursive::parse_E {
        #![rewrite]
        pub rule E = E "+" T | E "-" T | T;
        rule T = T "*" F | T "/" F | F;
        rule F = "(" E ")" | "a";
    }
    bit_strings::parse_S {
        #![rewrite]
        pub rule S = "0" S | "1" S | "0" A | "1" B;
        rule A = "0" A | "1" B | ();
        rule B = "1" A | "0" B | ();
    }
    common_prefix::parse_S {
        #![rewrite]
        pub rule S = "a" A B | B;
        rule A = "a";
        rule B = "b" B | "b";
    }
    common_start::parse_S {
        #![rewrite]
        pub rule S = A | A "e" | "f";
        rule A = "f" A_ | "a" A_;
        rule A_ = "b" A_ | ();
    }
    dangling_else::parse_S {
        #![rewrite]
        pub rule S = #[prefer] "i" E "t" S "e" S | "i" E "t" S | "a";
        rule E = "b";
    }
    dangling_else_factored::parse_S {
        pub rule S = "i" E "t" S S_ | "a";
        rule S_ = #[prefer] "e" S | ();
        rule E = "b";
    }
    dangling_else_keywords::parse_S {
        #![rewrite]
        pub rule S = I | A;
        rule I = "if" B "then" S | #[prefer] "if" B "then" S "else" S;
        rule A = "a";
        rule B = "b";
    }
    declarations::parse_S {
        #![rewrite]
        pub rule S = S "s" "-" | S "{" S "}" | D | ();
        rule D = T L "-" R;
        rule R = () | D;
        rule L = L ";" "m" | "m";
        rule T = "i" | "r";
    }
    expr_ambiguous::parse_E {
        pub rule E = #[left(1)] E "+" E | #[left(2)] E "*" E | "(" E ")" | "number";
    }
    expr_ambiguous_right::parse_E {
        pub rule E = "(" E ")" E_ | "number" E_;
        rule E_ = #[prefer] "+" E E_ | #[prefer] "*" E E_ | ();
    }
    expr_left_recursive::parse_E {
        #![rewrite]
        pub rule E = E "+" T | T;
        rule T = T "*" F | F;
        rule F = "(" E ")" | "id";
    }
    follow_conflict::parse_S {
        pub rule S = A "a";
        #[lookahead(2)] rule A = "a" A | ();
    }
    hidden_first_conflict::parse_S {
        #![rewrite]
        pub rule S = "a" A | B;
        rule A = "a" A | ();
        rule B = "b" | C;
        rule C = "a" B | "c";
    }
    hidden_left_recursion::parse_S {
        #![rewrite]
        pub rule S = "c" | A S | B S;
        rule A = "a" B | ();
        rule B = "b" A | ();
    }
    kaleidoscope::parse_program {
        #![rewrite]
        pub rule program = top ";" program | ();
        rule top = def | external | expr | ();
        rule def = "def" proto expr;
        rule external = "extern" proto;
        rule proto = "id" "(" idseq ")";
        rule idseq = "id" idseq | ();
        rule expr = primary binoprhs;
        rule binoprhs = binop primary binoprhs | ();
        rule binop = "+" | "*";
        rule primary = idexpr | numexpr | parexpr;
        rule idexpr = "id" | "id" "(" optexpr ")";
        rule optexpr = exprlist | ();
        rule exprlist = expr | expr "," exprlist;
        rule numexpr = "number";
        rule parexpr = "(" expr ")";
    }
    left_recursion_mutual::parse_A {
        #![rewrite]
        pub rule A = B "b" | "a";
        rule B = B "b" | A "c";
    }
    left_recursion_simple::parse_S {
        #![rewrite]
        pub rule S = S "a" | "b";
    }
    left_recursion_tangled::parse_S {
        #![rewrite]
        pub rule S = A | C;
        rule A = A "b" | C "a" | "a";
        rule C = A "e" | "f";
    }
    left_recursion_three_step::parse_A1 {
        #![rewrite]
        pub rule A1 = A2 "a";
        rule A2 = A3 "b";
        rule A3 = A1 "c" | "d";
    }
    left_recursion_two_tails::parse_S {
        #![rewrite]
        pub rule S = S "a" "b" | S "b" "a" | "c";
    }
    needs_two_tokens::parse_S {
        #[lookahead(2)] pub rule S = "a" "c" | "a" S "b";
    }
    numerals::parse_S {
        #![rewrite]
        pub rule S = R | "0";
        rule R = R C | R "0" | C;
        rule C = "1" | "2" | "3";
    }
    one_nullable::parse_A {
        #![rewrite]
        pub rule A = B E;
        rule B = C | D;
        rule C = () | "c" "c";
        rule D = "d" "d";
        rule E = "c" | "d";
    }
    regular_expressions::parse_R {
        #![rewrite]
        pub rule R = T "+" R | T;
        rule T = F T | F;
        rule F = P "*" | P;
        rule P = "0" | "1" | "(" R ")";
    }
    sums_and_products::parse_A {
        #![rewrite]
        pub rule A = A "s" B | A "m" B | B | "a";
        rule B = "(" A ")" | "b";
    }
    two_nullable::parse_A {
        #![rewrite]
        pub rule A = B E;
        rule B = C | D;
        rule C = () | "c" "c";
        rule D = () | "d" "d";
        rule E = "c" | "d";
    }
    unbounded_lookahead::parse_A {
        #![rewrite]
        pub rule A = "a" B | "a" C;
        rule B = "a" B | "b";
        rule C = "a" C | "c";
    }
}
