//! The 17 grammars that are LL(1) as they stand.

parsers! {
    a_then_b::parse_S {
        pub rule S = "a" A;
        rule A = "a" A | B;
        rule B = "b" B | ();
    }
    a_then_some_b::parse_A {
        pub rule A = "a" A | "b" B;
        rule B = () | "b" B;
    }
    abc_runs::parse_A {
        pub rule A = "a" A | B C;
        rule B = "b" B | ();
        rule C = "c" C | ();
    }
    arithmetic_bnf::parse_expr {
        pub rule expr = term exprp;
        rule exprp = "+" term exprp | "-" term exprp | ();
        rule term = fact termp;
        rule termp = "*" fact termp | "/" fact termp | ();
        rule fact = "(" expr ")" | "NUM";
    }
    arithmetic_ll1::parse_E {
        pub rule E = T E_;
        rule E_ = "+" T E_ | "-" T E_ | ();
        rule T = F T_;
        rule T_ = "*" F T_ | "/" F T_ | ();
        rule F = "(" E ")" | "a";
    }
    assignments::parse_L {
        pub rule L = S T;
        rule T = S T | ();
        rule S = "id" ":=" E ";";
        rule E = "id" G;
        rule G = "+" "id" G | ();
    }
    binary_numbers::parse_N {
        pub rule N = D K;
        rule K = N | ();
        rule D = "0" | "1";
    }
    common_prefix_factored::parse_S {
        pub rule S = "a" A B | B;
        rule A = "a";
        rule B = "b" B_;
        rule B_ = B | ();
    }
    expr_factored::parse_E {
        pub rule E = T E_;
        rule E_ = () | "+" E | "-" E;
        rule T = A T_;
        rule T_ = () | "*" T;
        rule A = "a" | "b" | "(" E ")";
    }
    expr_ll1::parse_E {
        pub rule E = T E_;
        rule E_ = "+" T E_ | ();
        rule T = F T_;
        rule T_ = "*" F T_ | ();
        rule F = "(" E ")" | "id";
    }
    f_then_b::parse_S {
        pub rule S = A | "d";
        rule A = "f" A_;
        rule A_ = "b" A_ | ();
    }
    follow_simple::parse_S {
        pub rule S = A "b" | "c";
        rule A = "a" A | ();
    }
    guide_sets::parse_A {
        pub rule A = P R;
        rule P = "a" P | ();
        rule R = Q S;
        rule S = "b" Q S | ();
        rule Q = "*" A "%" | "c";
    }
    indexed_equations::parse_S {
        pub rule S = R A | A "[" S "]";
        rule R = E "=" B;
        rule B = "b";
        rule E = "b" A;
        rule A = ();
    }
    mirror_list::parse_S {
        pub rule S = P Q;
        rule Q = "&" P Q | ();
        rule P = "a" P "b" | "b" P "a" | "c";
    }
    nested_records::parse_S {
        pub rule S = F;
        rule F = "«" P "[" F "]" | P;
        rule P = "c" P | "#";
    }
    recursive_descent::parse_S {
        pub rule S = "a" B "b" | B S;
        rule B = "b" | "c";
    }
}
