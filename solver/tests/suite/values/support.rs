use alpaga::driver::{Finding, Value};
use alpaga::unstable::{Effort, tighten};
use alpaga::{Run, Settings};

/// One door hides a prize and the other a trap. Knocking costs 1, and tells the truth four times in five.
pub const DOORS: &str = "\
pomdp
observables echo, stage endobservables
module doors
  prize : [0..1];
  echo : [0..2];
  stage : {before, choosing, rich, trapped};
  [enter] stage = before -> 0.5 : (prize' = 0) & (stage' = choosing) + 0.5 : (prize' = 1) & (stage' = choosing);
  [knock] stage = choosing -> 0.8 : (echo' = prize + 1) + 0.2 : (echo' = 2 - prize);
  for d in 0..1 [open(d)] stage = choosing -> (stage' = prize = d ? rich : trapped);
endmodule
rewards \"cost\"
  [knock] true : 1;
  for d in 0..1 [open(d)] prize != d : 20;
endrewards
";

pub fn settings(property: &str) -> Settings {
    let mut settings = Settings::default();
    settings.objective = Some(property.to_owned());
    settings
}

pub fn read(text: &str, property: &str) -> Run {
    Run::read(text, &settings(property), &mut ()).unwrap_or_else(|error| panic!("{error}\n{property}\n{text}"))
}

/// After little work, so that the bounds may still be wide.
pub fn briefly(run: &mut Run, work: u64) -> Value {
    let value = tighten(run, Effort::Work(work), &mut |_, _| {}, &mut ()).unwrap();
    assert!(value.lower <= value.upper && value.check != Finding::Fails, "{value:?}");
    value
}

pub fn value(text: &str, property: &str) -> Value {
    briefly(&mut read(text, property), 1 << 26)
}

/// The bounds hold that number, and are within the precision.
#[track_caller]
pub fn assert_value(text: &str, property: &str, expected: f64) {
    let found = value(text, property);
    assert!(found.lower <= expected && expected <= found.upper && found.is_precise, "{property}: {found:?}");
    assert_ne!(found.check, Finding::TooLarge, "{property}");
}
