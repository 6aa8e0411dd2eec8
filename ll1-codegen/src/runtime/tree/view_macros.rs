//! What every typed view has. A view may have any name, such as `Option`, so paths are in full.

/// Declares the view of one kind of node, with `cast` and `node`.
macro_rules! node_view {
    ($doc:literal, $name:ident, $kind:ident) => {
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name<'tree> {
            node: Node<'tree>,
        }

        impl<'tree> $name<'tree> {
            #[doc = "The view of a node, if it is of this kind."]
            pub fn cast(
                element: impl ::core::convert::Into<Element<'tree>>,
            ) -> ::core::option::Option<Self> {
                let node = ::core::convert::Into::into(element).node();
                node.filter(|node| node.kind() == NodeKind::$kind).map(|node| Self { node })
            }

            #[doc = "The node itself."]
            #[must_use]
            pub fn node(self) -> Node<'tree> {
                self.node
            }
        }
    };
}

pub(crate) use node_view;

/// Declares the view of a rule that can be one of several kinds of node or token, with `cast` and
/// `element`.
macro_rules! choice_view {
    ($doc:literal, $name:ident, [$($kind:ident($view:ident)),*] $(, $token:ident($tokens:expr))?) => {
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name<'tree> {
            $(#[doc = ::core::concat!("See [`", ::core::stringify!($view), "`].")] $kind($view<'tree>),)*
            $(#[doc = "A token that stands alone."] $token(Token<'tree>),)?
        }

        impl<'tree> $name<'tree> {
            #[doc = "The view of a node or token, if it is one of these."]
            pub fn cast(
                element: impl ::core::convert::Into<Element<'tree>>,
            ) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(match ::core::convert::Into::into(element) {
                    $(Element::Node(node) if node.kind() == NodeKind::$kind => Self::$kind($view { node }),)*
                    $(Element::Token(token) if $tokens.contains(&token.kind()) => Self::$token(token),)?
                    _ => return ::core::option::Option::None,
                })
            }

            #[doc = "The node or token itself."]
            #[must_use]
            pub fn element(self) -> Element<'tree> {
                match self {
                    $(Self::$kind(view) => Element::Node(view.node),)*
                    $(Self::$token(token) => Element::Token(token),)?
                }
            }
        }
    };
}

pub(crate) use choice_view;
