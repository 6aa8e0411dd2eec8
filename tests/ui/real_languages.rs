ll1_macros::grammar! {
    mod templates {
        pub rule list<X> -> Vec<X> = X*;
        pub rule arity = list<"a", "b">;
        pub rule untyped = list<("a" { 1 })>;
        pub rule endless = grow<"a">;
        rule grow<X> = X grow<(X X)>?;
    }
}

ll1_macros::grammar! {
    mod lexing {
        context depth: u8;
        context depth: u8;
        fragment LOOP = r"a(?&LOOP)";
        fragment DIGIT = r"[0-9]";
        token WORD = r"[a-z(?&DIGIT)]+";
        token BYTE = b"\xFF";
        token TYPED: u8 = r"t";
        token PATH = Tok::Path;
        #[push(strnig)] token OPEN = "'";
        mode string { #[push(escape)] token A = "x"; }
        mode escape { #[pop] token B = "x"; }
        mode nothing {}
        pub rule all = "x" | #[when(peek!(1, all))] OPEN;
    }
}

pub enum Tok {
    Async,
    Number(u8),
}

ll1_macros::grammar! {
    mod outside {
        #![tree]
        type Token = super::Tok;
        skip r"\s+";
        #[soft] token ASYNC = super::Tok::Async;
        token NUMBER = super::Tok::Number(value);
        pub rule all = $NUMBER "+" | #[when(peek!(1) == "fn")] ASYNC;
    }
}

fn main() {}
