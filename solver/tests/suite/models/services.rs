use alpaga::language::{Class, Format};

use super::support::*;

#[test]
fn colours_follow_the_place_of_a_word() {
    let text =
        "game // x\nmodule m for : [0..2]; for i in 1..2 [at(i)] for < max(i, 1) -> true; endmodule objective F \"a\";";
    let of = |class| {
        Format::Model
            .highlight(text)
            .into_iter()
            .filter(|span| span.1 == class)
            .map(|span| &text[span.0])
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(of(Class::Keyword), "game module for in max endmodule objective F");
    assert_eq!([of(Class::State), of(Class::Action), of(Class::Comment)], ["for for", "at \"a\"", "// x"]);
    assert_eq!(of(Class::Priority), "0 2 1 2 1 true");
}

/// What is offered at the `§`, after the line is put in the lamp's module or after it.
fn offered(inside: &str, after: &str) -> Vec<String> {
    let text = LAMP.replace("endmodule", &format!("{inside}\nendmodule\n{after}"));
    Format::Model
        .complete(&text.replace('§', ""), text.find('§').unwrap())
        .options
        .into_iter()
        .map(|option| option.0)
        .collect()
}

#[test]
fn completion_offers_what_fits_the_place() {
    assert_eq!(offered("[up] b§", ""), ["bulb", "blown"]);
    assert_eq!(offered("for step in 1..2 [up] level < st§", ""), ["step"]);
    assert_eq!(offered("[§", ""), ["up", "swap"]);
    assert_eq!(offered("e§", ""), ["endmodule"]);
    assert_eq!(offered("y : b§", ""), ["bool"]);
    assert_eq!(offered("y : [0..1] init an§", ""), ["any"]);
    assert_eq!(offered("", "ob§"), ["observables", "observable", "objective", "observer"]);
    assert_eq!(offered("", "objective F \"b§"), ["\"bright\""]);
    assert_eq!(offered("", "objective F \"b§\";"), ["\"bright"]);
    assert_eq!(offered("", "observables §"), ["level", "bulb", "endobservables"]);
    assert_eq!(offered("", "formula f = fl§"), ["floor"]);
    assert_eq!([offered("[up] level§", ""), offered("// le§", ""), offered("", "const int l§")], [[""; 0]; 3]);
}

#[test]
fn hover_tells_the_type_and_the_range() {
    let about = |text: &str, word: &str| {
        Format::Model.hover(text, text.rfind(word).unwrap() + 1).map(|hover| hover.text).unwrap_or_default()
    };
    assert_eq!(about(FOX, "hole"), "hole : [1..5]\nA variable of the module field. She does not see it.");
    assert_eq!(about(FOX, "N draw"), "const int N = 5");
    assert!(about(FOX, "step").starts_with("for step in {-1, 1}") && about(FOX, "game").contains("Player 2"));
    assert_eq!(about(FOX, "look("), "action look");
    assert_eq!(about(LAMP, "level"), "level : [0..TOP]\nA variable of the module lamp. She sees it.");
    assert_eq!(about(LAMP, "TOP"), "const int TOP\nIt has no value yet.");
    assert_eq!(about(LAMP, "full"), "formula full : bool\n= level = TOP");
    assert_eq!(about(LAMP, "\"lit\""), "observable \"lit\" : bool\n= level > 0 & bulb = good");
    assert_eq!(about(LAMP, "good"), "good = 0\nA value of {good, blown}.");
    assert_eq!(about(LAMP, "sticking"), "");
}

#[test]
fn format_lays_a_model_out_and_keeps_its_comments() {
    let text = "pomdp const N=-1;//low\n\n\n\nobservables\nx,b\nendobservables\n   module m\n//first\nx:[ N .. 3 ]init-1;b:bool;\n\
                [ go ]x- 1>-min (x,2)&! b->1/2:(x'=-x)\n+1/2:true;\n// last\n endmodule\nmodule n=m[x=y,b=c]endmodule\n\
                rewards \"r\"\n[go]true:1;\nendrewards\n\"it\":Pmax=?[F(b)]";
    let tidy = "pomdp\nconst N = -1; //low\n\nobservables\n  x, b\nendobservables\nmodule m\n  //first\n  x : [N..3] init -1;\n  b : bool;\n  \
                [go] x - 1 > -min(x, 2) & !b -> 1 / 2 : (x' = -x)\n    + 1 / 2 : true;\n  // last\nendmodule\n\
                module n = m [x = y, b = c] endmodule\nrewards \"r\"\n  [go] true : 1;\nendrewards\n\"it\": Pmax=? [ F (b) ]\n";
    assert_eq!(Format::Model.tidy(text).unwrap(), tidy);
    for text in [FOX, LAMP, &FOX.replace('\n', "\r\n")] {
        assert_eq!(Format::Model.tidy(text).unwrap(), text);
    }
    assert!(Format::Model.tidy(&FOX.replace("->", "")).is_err());
}
