use alpaga::language::{Class, Format};

use super::support::{FERRY, KETTLE};

/// What is offered after the first `before` in a text.
fn offered(text: &str, before: &str) -> Vec<String> {
    let offset = text.find(before).unwrap() + before.len();
    Format::of(text).complete(text, offset).options.into_iter().map(|option| option.0).collect()
}

/// The hover on the last character of the first `upto`.
fn hover(text: &str, upto: &str) -> String {
    Format::of(text).hover(text, text.find(upto).unwrap() + upto.len() - 1).unwrap().text
}

#[test]
fn colours_follow_the_place_of_a_word() {
    use Class::{Action, Comment, Keyword, Priority, State};
    let coloured = |format: Format, text: &'static str| {
        Vec::from_iter(format.highlight(text).into_iter().map(|(span, class)| (&text[span], class)))
    };
    assert_eq!(
        coloured(Format::Cassandra, "T: 0 : T : 1 1 # one\nO: * uniform")[..],
        [("T", Keyword), ("0", Action), ("T", State), ("1", State), ("1", Priority), ("# one", Comment)]
            .into_iter()
            .chain([("O", Keyword), ("*", Action), ("uniform", Keyword)])
            .collect::<Vec<_>>()
    );
    assert_eq!(
        coloured(Format::Drn, "state 0 \"a b\"\n1 : 1/2\nconst k;"),
        [("state", Keyword), ("0", State), ("\"a b\"", Action), ("1", State), ("1/2", Priority), ("const", Keyword)]
    );
}

#[test]
fn completions_fit_the_field() {
    assert_eq!(offered(KETTLE, "T: d"), ["descale"]);
    assert_eq!(offered(KETTLE, "T: descale : "), ["clean", "furred-up", "broken"]);
    assert_eq!(offered(KETTLE, "T: replace : * "), ["uniform", "reset"]);
    assert_eq!(offered(KETTLE, "up : broken : "), ["quiet", "furred-up"]);
    assert_eq!(offered(KETTLE, "\nobs"), ["observations"]);
    assert_eq!(offered(KETTLE, "# A k"), [""; 0]);
    assert_eq!(offered(&format!("{KETTLE}objective F state = furred-"), "= furred-"), ["furred-up"]);
    assert_eq!(offered(FERRY, "@nr_"), ["@nr_states", "@nr_choices"]);
    assert_eq!(offered(FERRY, "action s"), ["sail"]);
    assert_eq!(offered(FERRY, "1 : $"), ["$0"]);
    assert_eq!(offered(FERRY, "F \"p"), ["\"port"]);
}

#[test]
fn a_hover_says_what_a_number_stands_for() {
    assert_eq!(hover(KETTLE, "descale : 1"), "the state `furred-up`, number 1 of 0..2");
    assert!(hover(KETTLE, "reset").contains("as at the start"));
    assert_eq!(hover(FERRY, "\t\t2"), "state 2 {5} [0, 0] port");
    assert_eq!(hover(FERRY, "1 : $0"), "$0 : 1/4");
    assert_eq!(hover(FERRY, "at sea"), "the label `at sea`, of 2 states");
    assert_eq!(hover(FERRY, "[1, 0"), "the rewards `time fuel`");
}

#[test]
fn the_formatter_restores_the_usual_spelling() {
    let cramped = KETTLE.replace(" : ", ":").replace("T: ", "  T :").replace("\n\n", "\r\n\n\n");
    assert_eq!(Format::Cassandra.tidy(&cramped).unwrap(), KETTLE);
    let loose = FERRY.replace('\t', " ").replace(" : ", ":").replace("@parameters\n\n", "@parameters\n");
    assert_eq!(Format::Drn.tidy(&loose).unwrap(), FERRY);
    assert!(Format::Drn.tidy(&FERRY.replace("3/4", "1/4")).unwrap_err().to_string().contains("add up"));
}
