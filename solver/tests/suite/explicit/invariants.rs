//! What must hold for any bytes that are read as a `.pomdp` or DRN file. The fuzzer and the tests both call this.

use alpaga::driver::{Failure, Run, Settings};
use alpaga::language::{Format, Reading, decode};
use alpaga::model::Model;
use alpaga::{Diagnostic, Game, Monitor, Progress, Stop};

/// Stops a build after so many polls.
struct Patience(u32);

impl Monitor for Patience {
    fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
        self.0 = self.0.checked_sub(1).ok_or(Stop::Cancelled)?;
        Ok(())
    }
}

/// The game and its warnings, or the errors. `None` if it is too large to wait for.
fn built(text: &str, format: Format) -> Option<(Option<Game>, Vec<Diagnostic>)> {
    let mut reading = Reading::default();
    reading.format = Some(format);
    match Run::read_as(text, reading, &Settings::default(), &mut Patience(20)) {
        Ok(run) => Some((Some(Game::clone(&run.game)), run.warnings)),
        Err(Failure::Invalid(error)) => {
            assert!(error.errors().next().is_some(), "a refusal has a cause: {text}");
            Some((None, error.diagnostics))
        }
        Err(_) => None,
    }
}

pub fn read(bytes: &[u8], format: Format) {
    let Ok(text) = decode(bytes) else { return };
    let spans = format.highlight(&text);
    assert!(spans.iter().all(|(span, _)| text.get(span.clone()).is_some()));
    assert!(spans.is_sorted_by(|a, b| a.0.end <= b.0.start), "{text}");
    for offset in text.char_indices().step_by(text.len() / 5 + 1).map(|found| found.0).chain([text.len()]) {
        assert!(text.get(format.complete(&text, offset).start..offset).is_some());
        assert!(format.hover(&text, offset).is_none_or(|hover| text.get(hover.span).is_some()));
    }
    let Some((game, diagnostics)) = built(&text, format) else { return };
    for diagnostic in diagnostics {
        assert!(text.get(diagnostic.span).is_some() && diagnostic.fix.is_none_or(|fix| text.get(fix.span).is_some()));
    }
    let Some(game) = game else { return };
    let model = Model::of(&game).expect("the game keeps its model");
    assert_eq!(model.knowledge(&game, game.initial()).states, game.initial().len());
    let is_one = |sum: f64| (sum - 1.0).abs() < 1e-9;
    assert!(game.initial_weights().is_none_or(|weights| is_one(weights.iter().sum())), "{text}");
    for state in game.states() {
        for choice in Vec::from_iter(game.branches(state)).chunk_by(|a, b| a.action == b.action) {
            assert!(is_one(choice.iter().map(|branch| branch.probability()).sum()), "{text}");
        }
    }
    let tidy = format.tidy(&text).expect("a file that is read is formatted");
    assert_eq!(format.tidy(&tidy).as_ref(), Ok(&tidy), "{text}");
    let Some((again, _)) = built(&tidy, format) else { return };
    let again = again.unwrap_or_else(|| panic!("formatting broke {text}"));
    assert_eq!(alpaga::write::gii(&again), alpaga::write::gii(&game), "{text}");
    assert_eq!(Model::of(&again), Some(model), "{text}");
    assert!(game.states().all(|state| game.branches(state).eq(again.branches(state))));
}
