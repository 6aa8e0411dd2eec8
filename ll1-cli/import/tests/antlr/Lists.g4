/** Has each form that a combined grammar can. */
grammar Lists;

options { superClass = my.Base; language = 'Java'; k = 2; extra = { x } ; }
import Common, other = Extra;
tokens { INDENT, DEDENT, }
channels { NOTES }
@header { import java.util.*; }
@parser::members {
    String brace = "}"; char c = '}'; // }
    /* } */ fn first<'a>(x: &str) {}
}

// A rule with everything.
list[int depth, int[] seen] returns [int n] throws A, b.B locals [String s = "]"]
options { greedy = true; }
@init { $n = 0; }
    : <assoc = right> first=item[$depth + 1] (',' rest+=item[0])*? # Items
    | {ok()}?<fail = 'no'> (options { x = y; } : ~(',' | ID<tag>) | .)+ { $n++; } # Others
    | # Nothing
    ;
catch [Exception e] { recover(); }
finally { done(); }

options : ID?? ;
item[int depth] : ID ;

fragment LETTER options { caseInsensitive = false; } : [a-z\-\]\u00E9\u{1F600}\p{Lu}\P{N}+-] ;
ID : LETTER ('0' .. '9' | ~["\r\n])* ;
QUOTE : '\'\\\n\uD800é' -> type(ID), channel(2) | '//' .*? -> skip ;
