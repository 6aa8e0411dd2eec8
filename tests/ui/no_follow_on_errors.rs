// Each grammar has one fault, and the code that uses them adds no error to those.
use std::error::Error;

pub struct Env(u8);

#[derive(Debug)]
pub enum Tok {
    Plus,
}

ll1_macros::grammar! {
    mod typed {
        use super::Env;
        context env: &'env mut Env;
        pub rule number -> u8 = "one" { env.0 } / "two" { 2 };
        #[recover("")] pub rule word -> &'input str = "word";
    }
}

ll1_macros::grammar! {
    mod tree {
        #![tree]
        #![bytes]
        pub rule list = first:itme rest:item*;
        rule item = "x";
    }
}

ll1_macros::grammar! {
    mod outside {
        type Token = super::Tok;
        token "+" = super::Tok::Plus;
        pub rule sum -> u8 = "+" "+";
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    use typed::*;
    let _: u8 = parse_number("one", &mut Env(1))?;
    let error: ParseError = parse_word("", &mut Env(1)).unwrap_err();
    let _ = (error.kind(), error.span(), error.line(), error.column(), error.expected());
    println!("{}", error.render("file", ""));

    tree::parse_list(b"x")?;
    let (tree, _) = tree::parse_list_tree(b"x");
    let _ = tree.root().children();

    let _: u8 = outside::parse_sum([(Ok::<_, ()>(Tok::Plus), 0..1)])?;
    Ok(())
}
