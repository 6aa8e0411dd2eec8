ll1_macros::grammar! {
    mod trailing_comma {
        pub rule list = "[" "x" ("," "x")* ","? "]";
    }
}

ll1_macros::grammar! {
    mod dangling_else {
        pub rule stmt = "if" stmt otherwise | "go";
        rule otherwise = "else" stmt | ();
    }
}

fn main() {}
