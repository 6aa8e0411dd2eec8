//! Holds the end-to-end tests and examples of ll1, and compiles the examples in its manual.

macro_rules! manual {
    ($($page:ident = $path:literal,)*) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!($path)]
            mod $page {}
        )*
    };
}

manual! {
    readme = "../README.md",
    adaptive = "../docs/adaptive.md",
    building = "../docs/building.md",
    conflicts = "../docs/conflicts.md",
    language = "../docs/language.md",
    lexer = "../docs/lexer.md",
    migrating = "../docs/migrating.md",
    recipes = "../docs/recipes.md",
    recovery = "../docs/recovery.md",
    trees = "../docs/trees.md",
}
