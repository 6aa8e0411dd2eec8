ll1_macros::grammar! {
    mod faulty {
        token UNCLOSED = r"(a";
        token EMPTY = r"z*";
        token NOTHING = "";
        token AHEAD = r"a(?=b)";
        token ANCHORED = r"^a";
        skip r"/\*.*?\*/";
        pub rule all = UNCLOSED EMPTY NOTHING AHEAD ANCHORED;
    }
}

ll1_macros::grammar! {
    mod overlapping {
        token HEX = r"[0-9a-f]+";
        token WORD = r"[a-z]+";
        token PLUS = r"\+";
        pub rule all = HEX WORD PLUS "+";
    }
}

ll1_macros::grammar! {
    mod huge {
        token HUGE = r"(a{1000}){1000}";
        pub rule all = HUGE;
    }
}

ll1_macros::grammar! {
    mod soft {
        #[soft] token ASYNC = "async";
        #[soft] token DIGITS = r"[0-9]+";
        pub rule all = ASYNC DIGITS;
    }
}

fn main() {}
