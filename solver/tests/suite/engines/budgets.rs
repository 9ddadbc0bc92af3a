use std::cell::Cell;

use alpaga::{EngineKind, Game, GameBuilder, Monitor, Progress, Stop};

use super::{ENGINES, question};
use crate::support::*;

/// A ring with a target, whose states look alike in runs of that many.
fn ring(states: usize, per_observation: usize) -> Game {
    let mut builder = GameBuilder::new();
    let step = builder.action("step");
    let seen: Vec<_> = (0..states.div_ceil(per_observation)).map(|_| builder.observation(1)).collect();
    let all: Vec<_> = (0..states).map(|at| builder.state(&at.to_string(), seen[at / per_observation])).collect();
    (0..states).for_each(|at| _ = builder.transition(all[at], step, all[(at + 1) % states]));
    builder.initial(all[0]).target(all[states - 1], true);
    builder.build().unwrap()
}

/// Stops the solve once, at that poll.
struct StopAt(usize);

impl Monitor for StopAt {
    fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
        self.0 = self.0.wrapping_sub(1);
        if self.0 == 0 { Err(Stop::Time { seconds: 1.0 }) } else { Ok(()) }
    }
}

#[test]
fn a_stop_at_any_poll_ends_the_solve() {
    for (game, engine) in [ring(9000, 1), ring(2000, 2000), family("primes 5")]
        .iter()
        .flat_map(|game| ENGINES.map(|engine| (game, engine)))
    {
        let mut counter = StopAt(usize::MAX);
        alpaga::answer(game, &question(engine, true), &mut counter).unwrap();
        let polls = usize::MAX - counter.0;
        assert!(polls > 4, "{engine:?}");
        for poll in [1, polls / 2, polls - 1, polls] {
            let outcome = alpaga::answer(game, &question(engine, true), &mut StopAt(poll));
            assert_eq!(outcome.unwrap_err(), Stop::Time { seconds: 1.0 }, "{engine:?}, poll {poll}");
        }
    }
}

#[test]
fn each_stage_polls() {
    /// Its clock counts the polls.
    struct Ticking(Cell<f64>);
    impl Monitor for Ticking {
        fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
            self.0.update(|polls| polls + 1.0);
            Ok(())
        }

        fn now_ms(&self) -> f64 {
            self.0.get()
        }
    }
    for game in [ring(20_000, 1), ring(20_000, 4), ring(4000, 4000)] {
        for engine in [EngineKind::Antichain, EngineKind::Explicit] {
            let times = alpaga::answer(&game, &question(Some(engine), true), &mut Ticking(0.0.into())).unwrap().times;
            assert!(times.setup > 0.0 && times.solve > 0.0 && times.simplify > 0.0, "{engine:?}: {times:?}");
        }
    }
}

#[test]
fn wide_cells_count_against_the_memory_budget() {
    // The explicit engine keeps these as lists, so its budget ends at their number.
    let game = ring(60_000, 60_000);
    for engine in ENGINES {
        let mut question = question(engine, true);
        question.options.memory_mib = 8;
        assert_eq!(alpaga::answer(&game, &question, &mut ()).unwrap_err(), Stop::Memory { mib: 8 }, "{engine:?}");
    }
}
