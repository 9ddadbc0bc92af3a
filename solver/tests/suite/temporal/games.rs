//! The games of these tests.

use alpaga::driver::Run;
use alpaga::{Failure, Verdict};
use fastrand::Rng;

use crate::support::settings;

pub const SENDER: &str = include_str!("../../../../static/games/sender.gim");
pub const LIFT: &str = include_str!("../../../../static/games/lift.gim");
pub const PUMP: &str = include_str!("../../../../static/games/pump.gim");
pub const COURIER: &str = include_str!("../../../../static/games/courier.gim");
pub const GUARDS: &str = include_str!("../../../../static/games/guards.gim");

/// A robot steps round a ring of three places or stays, and sees nothing.
pub const RING: &str = "\
game
module robot
  x : [0..2] init any;
  [step] true -> (x' = mod(x + 1, 3));
  [stay] true -> true;
endmodule
";

/// A small game in which every action is always enabled. Eve sees `q`.
pub struct Sketch {
    pub initial: Vec<usize>,
    pub sees: Vec<usize>,
    pub p: Vec<bool>,
    pub q: Vec<bool>,
    /// For each state and action, Player 2's choices, each with the states that chance picks from.
    pub moves: Vec<Vec<Vec<Vec<usize>>>>,
}

impl Sketch {
    pub fn random(rng: &mut Rng) -> Self {
        let (states, observations) = (rng.usize(2..6), rng.usize(1..4));
        let some = |rng: &mut Rng| Vec::from_iter((0..1 + usize::from(rng.u8(..4) == 0)).map(|_| rng.usize(..states)));
        let choices = |rng: &mut Rng| Vec::from_iter((0..1 + usize::from(rng.u8(..5) == 0)).map(|_| some(rng)));
        Self {
            initial: some(rng),
            sees: (0..states).map(|_| rng.usize(..observations)).collect(),
            p: (0..states).map(|_| rng.bool()).collect(),
            q: (0..states).map(|_| rng.bool()).collect(),
            moves: (0..states).map(|_| vec![choices(rng), choices(rng)]).collect(),
        }
    }

    pub fn successors(&self, state: usize, action: usize) -> Vec<usize> {
        self.moves[state][action].concat()
    }

    pub fn text(&self) -> String {
        let among = |is_in: &dyn Fn(usize) -> bool| {
            (0..self.sees.len()).filter(|&s| is_in(s)).fold("s < 0".to_owned(), |text, s| format!("{text} | s = {s}"))
        };
        let sees: String = self.sees.iter().enumerate().map(|(s, seen)| format!("s = {s} ? {seen} : ")).collect();
        let mut text = format!(
            "game\nformula p = {};\nformula q = {};\nobservable \"o\" = {sees}0;\nobserver eve sees q;\ninit {} endinit\nmodule m\ns : [0..{}];\n",
            among(&|s| self.p[s]),
            among(&|s| self.q[s]),
            among(&|s| self.initial.contains(&s)),
            self.sees.len() - 1
        );
        for (from, actions) in self.moves.iter().enumerate() {
            for (action, choice) in
                actions.iter().enumerate().flat_map(|(at, all)| all.iter().map(move |one| (at, one)))
            {
                let branches: Vec<_> = choice.iter().map(|to| format!("1/{} : (s' = {to})", choice.len())).collect();
                text += &format!("[a{action}] s = {from} -> {};\n", branches.join(" + "));
            }
        }
        text + "endmodule\n"
    }
}

/// With an empty objective, the text's own stands.
pub fn try_run(text: &str, objective: impl ToString, options: &str) -> Result<Run, Failure> {
    let mut settings = settings(options);
    settings.objective = Some(objective.to_string()).filter(|objective| !objective.is_empty());
    Run::read(text, &settings, &mut ())
}

pub fn run(text: &str, objective: impl ToString, options: &str) -> Run {
    try_run(text, objective, options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn wins(text: &str, objective: impl ToString, options: &str) -> bool {
    run(text, objective, options).verdict(&mut ()).unwrap() == Verdict::Won
}

pub fn why(text: &str, objective: &str, options: &str) -> String {
    let mut run = run(text, objective, options);
    run.evidence(&mut ()).unwrap().text(&run.game)
}
