//! What must hold for any bytes. The fuzzer and the ordinary tests both call this.

use alpaga::language::{Format, decode};
use alpaga::{Options, parse, solve, write};

pub fn read(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    let spans = Format::of(&text).highlight(&text);
    assert!(spans.iter().all(|(span, _)| text.get(span.clone()).is_some()));
    assert!(spans.is_sorted_by(|a, b| a.0.end <= b.0.start));
    for (offset, _) in text.char_indices().step_by(text.len() / 4 + 1) {
        assert!(text.get(Format::of(&text).complete(&text, offset).start..offset).is_some());
    }
    let diagnostics = match parse(&text) {
        Ok(parsed) => {
            let printed = write::gii(&parsed.game);
            let again = parse(&printed).expect("a printed game is read").game;
            if parsed.game.vertices().is_none() {
                assert_eq!(again, parsed.game);
                assert_eq!(
                    parse(&Format::of(&text).tidy(&text).expect("a game is formatted")).expect("and stays one").game,
                    again
                );
            }
            let mut options = Options::default();
            options.memory_mib = 4;
            if let [Ok(a), Ok(b)] = [&parsed.game, &again].map(|game| solve(game, &options, &mut ())) {
                assert_eq!(a.winning_cells(), b.winning_cells());
            }
            parsed.warnings
        }
        Err(error) => {
            assert!(error.errors().next().is_some(), "a refusal has a cause");
            error.diagnostics
        }
    };
    for diagnostic in diagnostics {
        assert!(text.get(diagnostic.span).is_some() && diagnostic.fix.is_none_or(|fix| text.get(fix.span).is_some()));
    }
}
