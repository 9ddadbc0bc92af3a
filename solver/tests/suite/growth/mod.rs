//! Large games: how their cost grows, that the shortcuts for them are right, and what a stop at a budget says.

#[cfg(feature = "cli")]
mod command;
mod costs;
mod shortcuts;
mod stops;

use alpaga::{Monitor, Run};

use crate::support::settings;

/// Opening the right box wins, and the shield lets her open them in any order. One action is barred until she has tried
/// the first box if `FUSSY`, which makes the shield depend on her knowledge.
const LOCKERS: &str = "pomdp const int N; const bool FUSSY = false;
    module m key : [1..N] init any; found : bool;
      for i in 1..N [try(i)] true -> (found' = key = i);
      [leave] FUSSY & key != 1 -> true;
    endmodule objective F found;";

fn read(text: &str, options: &str, monitor: &mut dyn Monitor) -> Run {
    Run::read(text, &settings(options), monitor).unwrap()
}
