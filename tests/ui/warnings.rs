#![deny(deprecated)]

ll1_macros::grammar! {
    mod idle {
        fragment DIGIT = r"[0-9]";
        token NUM = "[0-9]+";
        token SPARE = "spare";
        mode inner { token INNER = "inner"; }

        pub rule start = n:NUM INNER;
        rule forgotten = "x";
    }
}

ll1_macros::grammar! {
    #[allow(deprecated)]
    mod allowed {
        pub rule start = "a";
        rule forgotten = "x";
    }
}

fn main() {
    let _ = (idle::parse_start(""), allowed::parse_start(""));
}
