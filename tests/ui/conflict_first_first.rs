ll1_macros::grammar! {
    mod statements {
        token ID = r"[a-z]+";

        pub rule block = "{" stmt* "}";
        rule stmt
            = ID "=" ID
            | ID "(" ")";
    }
}

fn main() {}
