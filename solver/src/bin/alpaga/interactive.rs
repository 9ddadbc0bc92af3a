//! The player at the `>>` prompt.

use std::hash::{BuildHasher, RandomState};
use std::io::{IsTerminal, stdin};
use std::sync::Arc;
use std::time::Instant;

use alpaga::driver::{self, Cutoff};
use alpaga::model::ObjectiveKind;
use alpaga::report::tell;
use alpaga::unstable::{ActionFamilies, owed, standing, without_hint};
use alpaga::unstable::{Measure, Outlook, Plays, beside_bounds, kind, percent, reward_so_far, visible, vocabulary};
use alpaga::write::{self, list};
use alpaga::{Game, Monitor, Role, Run, Simulator, Solution, State};
use rustyline::{Behavior, Config, DefaultEditor};

use crate::clock::Clock;
use crate::failure::Failure;
use crate::terminal::print;

const HELP: &str = "\
go       play a round: the strategy moves, and you choose the observation
plays    let the strategy play 1,000 times against chance
state    show the true state
undo     take back the last round
reinit   start again from INIT
summary  show the winning cells, the strategy and the play so far
help     show this list
exit     leave
";

const HELP_PLAYER_1: &str = "\
ACTION   play that action; write `play ACTION` if it is spelt like a command
hint     name an action that keeps the win
barred   say what each action that does not keep it risks
plays    let the strategy play 1,000 times against chance
state    show the true state, which she cannot see
undo     take back the last round
reinit   start again from INIT
summary  show the play so far
help     show this list
exit     leave
";

/// How `plays` is watched. Each batch has the whole time limit.
pub struct Batches {
    pub timeout: Option<f64>,
    pub quiet: bool,
}

/// A round lists this many of the likeliest states.
const MOST_LIKELY: usize = 8;
/// And this many actions.
const MOST_ACTIONS: usize = 40;

struct Player {
    run: Run,
    batches: Batches,
    plays: Plays,
    simulator: Simulator,
    solution: Arc<Solution>,
    /// Her actions, as each round lists them.
    actions: String,
    /// For the next batch of plays.
    seed: u64,
    /// Line editing, where there is a terminal to read.
    editor: Option<DefaultEditor>,
}

pub fn play(
    mut run: Run,
    solution: Arc<Solution>,
    role: Role,
    seed: Option<u64>,
    batches: Batches,
    stdin_is_spent: bool,
) -> Result<(), Failure> {
    let seed = seed.unwrap_or_else(|| RandomState::new().hash_one(0));
    let has_terminal = stdin().is_terminal() || stdin_is_spent && std::io::stdout().is_terminal();
    let config = Config::builder().auto_add_history(true).behavior(Behavior::PreferTerm).build();
    let editor = has_terminal.then(|| DefaultEditor::with_config(config).ok()).flatten();
    let plays = Plays::of(&mut run, &mut ()).map_err(Failure::input)?;
    let simulator = plays.simulator(role, run.game.initial(), seed);
    let actions = actions(&run.game);
    let mut player = Player { run, batches, plays, simulator, solution, actions, seed, editor };
    print(player.help())?;
    player.show()?;
    while let Some(line) = player.ask(">> ")? {
        match (line.as_str(), role) {
            ("exit" | "quit", _) => break,
            ("", _) => {}
            ("help", _) => print(player.help())?,
            ("summary", _) => player.summary()?,
            ("reinit", _) => player.change(Simulator::restart)?,
            ("undo", _) => player.change(Simulator::undo)?,
            ("state", _) if player.is_command("state") => player.state()?,
            ("plays", _) if player.is_command("plays") => player.plays()?,
            ("barred", Role::Player1) if player.is_command("barred") => player.barred()?,
            ("go", Role::Player2) => player.go()?,
            ("hint", Role::Player1) => player.hint()?,
            (_, Role::Player1) => player.act(line.strip_prefix("play ").unwrap_or(&line).trim())?,
            (_, Role::Player2) => print(&format!("Unknown command {line:?}; help lists the commands.\n"))?,
        }
    }
    Ok(())
}

/// Where the actions are too many to list, a large family is told by the values of its arguments.
fn actions(game: &Game) -> String {
    let (families, all) = (ActionFamilies::of(game), Vec::from_iter(game.actions()));
    let (large, listed) = if all.len() > MOST_ACTIONS { families.partition(all) } else { (Vec::new(), all) };
    let large = large.into_iter().map(|family| {
        format!("{family} ({}, such as {})", write::count(family.size, "action"), family.spell(&family.plainest))
    });
    let names = listed.iter().take(MOST_ACTIONS).map(|&action| game.action_name(action).to_owned());
    Vec::from_iter(large.chain(names).chain((listed.len() > MOST_ACTIONS).then(|| "…".into()))).join(", ")
}

impl Player {
    fn help(&self) -> &'static str {
        if self.simulator.role() == Role::Player1 { HELP_PLAYER_1 } else { HELP }
    }

    /// Whether the word is a command here. In the first release Player 1 could play an action of that name, so the
    /// action still takes precedence.
    fn is_command(&self, word: &str) -> bool {
        self.simulator.role() == Role::Player2 || self.simulator.game().action(word).is_none()
    }

    /// `None` at the end of the input.
    fn ask(&mut self, prompt: &str) -> Result<Option<String>, Failure> {
        let line = if let Some(editor) = &mut self.editor {
            editor.readline(prompt).ok()
        } else {
            print(prompt)?;
            let mut bytes = Vec::new();
            let read = std::io::BufRead::read_until(&mut stdin().lock(), b'\n', &mut bytes).unwrap_or(0);
            print("\n")?;
            (read > 0).then(|| String::from_utf8_lossy(&bytes).into_owned())
        };
        Ok(line.map(|line| line.trim().to_owned()))
    }

    fn cell(&self, cell: &[State]) -> String {
        let game = self.simulator.game();
        let knowledge = tell::knowledge(game, cell, usize::MAX);
        match vocabulary(game).is_none() || tell::priorities_matter(game) {
            true => format!("{knowledge}, priority {}", game.written_priority(cell[0])),
            false => knowledge,
        }
    }

    fn change(&mut self, change: fn(&mut Simulator)) -> Result<(), Failure> {
        change(&mut self.simulator);
        self.show()
    }

    fn show(&self) -> Result<(), Failure> {
        let simulator = &self.simulator;
        let Some(round) = simulator.current() else { return print("The play can start in several observations.\n") };
        let mut lines = vec![format!("Current knowledge : {}", self.cell(&round.knowledge))];
        if simulator.mistake().is_some_and(|round| round + 2 == simulator.rounds().len()) {
            lines.push("That move threw the win away; undo takes it back.".into());
        } else if simulator.gambled(simulator.rounds().len().wrapping_sub(2)) {
            lines.push("The shield barred that move; this time it did not cost her the win.".into());
        }
        lines.extend(self.odds());
        let again = if simulator.is_over() { " Type reinit to start again." } else { "" };
        let is_temporal =
            vocabulary(simulator.game()).is_some_and(|model| model.objective().kind == ObjectiveKind::Temporal);
        if is_temporal || kind(&self.run).has_value {
            let debts = owed(simulator).into_iter().flatten();
            lines.extend(debts.map(|debt| format!("{} : {}", debt.role, debt.formula)));
            lines.extend(standing(simulator).map(|(_, sentence)| sentence + again));
        } else {
            lines.extend(simulator.closed_loop().map(|closed| closed.sentence(simulator.game())));
            lines.extend(simulator.outcome().map(|outcome| outcome.sentence().to_owned() + again));
        }
        if simulator.role() == Role::Player1 && !simulator.is_over() {
            let game = simulator.game();
            lines.push(format!("Actions : {}", self.actions));
            if self.plays.policy.kind().is_shield && !simulator.allowed().is_empty() {
                lines.push(format!("The shield allows : {}", list(game, simulator.allowed(), 40)));
            }
        }
        print(&(lines.join("\n") + "\n"))
    }

    /// Where she plays for a number: her belief, what she has gathered, and what each action is worth.
    fn odds(&self) -> Vec<String> {
        let (game, Some(outlook)) = (self.simulator.game(), Outlook::of(&self.run, &self.simulator)) else {
            return Vec::new();
        };
        let (mut lines, states) = (Vec::new(), outlook.belief.weights().len());
        if states > 1 {
            lines.push("Belief :".to_owned());
            let likeliest = outlook.likeliest(game, MOST_LIKELY);
            lines.extend(likeliest.iter().map(|(state, weight)| format!("  {state} : {}", percent(*weight))));
            lines.extend((states > MOST_LIKELY).then(|| format!("  … {} more", states - MOST_LIKELY)));
        }
        lines.extend(reward_so_far(&self.simulator).map(|(label, figure)| format!("{label} : {figure}")));
        if !outlook.worths.is_empty() {
            lines.push(format!("The {} from here on, after each action :", outlook.quantity));
            let line = |(action, worth): &(_, String)| format!("  {} : {worth}", game.action_name(*action));
            lines.extend(outlook.worths.iter().take(40).map(line));
        }
        lines
    }

    fn summary(&self) -> Result<(), Failure> {
        let game = self.simulator.game();
        let mut text = match self.simulator.role() {
            Role::Player1 => String::new(),
            Role::Player2 if kind(&self.run).has_value => {
                self.run.clone().export("text", &mut ()).map_err(Failure::input)?
            }
            Role::Player2 => write::text(game, &self.solution),
        };
        let rounds = self.simulator.rounds();
        for (round, number) in rounds.iter().zip(1..) {
            let action = round.action.filter(|_| number < rounds.len());
            let played = action.map(|action| format!("; she played {}", game.action_name(action)));
            text += &format!("{number:>3}. {}{}\n", self.cell(&round.knowledge), played.unwrap_or_default());
        }
        print(&text)
    }

    fn go(&mut self) -> Result<(), Failure> {
        if self.simulator.is_over() {
            return self.show();
        }
        let game = self.simulator.game();
        let action = self.simulator.current().and_then(|round| round.action);
        let mut text = String::new();
        if let Some(action) = action {
            let has_choice = !self.plays.policy.kind().optimises || self.simulator.allowed().len() > 1;
            if self.simulator.is_randomised() && has_choice {
                text += &format!("The strategy draws from : {}\n", list(game, self.simulator.allowed(), 40));
            }
            text += &format!("The strategy plays : {}\n", game.action_name(action));
        }
        text += "Compatible observations :\n";
        for (cell, number) in self.simulator.choices().iter().zip(1..) {
            let observation = tell::observation(game, game.observation(cell[0]), 12);
            text += &format!("{number:>3} : {observation}, which leads to {}\n", self.cell(cell));
        }
        print(&text)?;
        let choices = self.simulator.choices().len();
        while let Some(answer) = self.ask("Observation (a number, or blank for a random one) >> ")? {
            let moved = match answer.parse::<usize>() {
                Ok(number) => self.simulator.observe(number.wrapping_sub(1)).is_ok(),
                Err(_) if answer == "exit" => return Err(Failure::silent(0)),
                Err(_) => answer.is_empty() && self.simulator.observe_at_random().is_ok(),
            };
            if moved {
                return self.show();
            }
            print(&format!("Choose a number from 1 to {choices}.\n"))?;
        }
        Ok(())
    }

    fn hint(&self) -> Result<(), Failure> {
        let is_optimising = self.plays.policy.kind().optimises && !self.simulator.is_over();
        if let Some(outlook) = Outlook::of(&self.run, &self.simulator).filter(|_| is_optimising) {
            return print(&format!("{}\n", outlook.hint(&self.simulator)));
        }
        print(&match self.simulator.hint() {
            Some(action) => format!("Play {}.\n", self.simulator.game().action_name(action)),
            None if self.simulator.is_over() => "The play is over.\n".into(),
            None => format!("{}\n", without_hint(&self.simulator)),
        })
    }

    fn barred(&self) -> Result<(), Failure> {
        let (simulator, game) = (&self.simulator, self.simulator.game());
        if simulator.is_over() {
            return print("The play is over.\n");
        }
        let among = simulator.current().map_or(&[][..], |round| &round.knowledge);
        let risk = |action| Some(tell::risk(game, &simulator.risk(action)?, among));
        let line = |action| Some(format!("{} {}.\n", game.action_name(action), risk(action)?));
        let lines: String = game.actions().filter_map(line).take(200).collect();
        print(if lines.is_empty() { "No action is barred.\n" } else { &lines })
    }

    fn state(&self) -> Result<(), Failure> {
        print(&match self.simulator.true_state() {
            Some(state) => format!("True state : {}\n", tell::state(self.simulator.game(), state)),
            None => "The play has not started.\n".into(),
        })
    }

    fn plays(&mut self) -> Result<(), Failure> {
        let game = self.simulator.game();
        self.seed = self.seed.wrapping_add(1);
        let mut clock = Clock::new(Instant::now(), self.batches.timeout, self.batches.quiet);
        let text = match Measure::of(game).filter(|_| kind(&self.run).has_value) {
            Some(measure) => {
                let estimate = self.plays.estimate(measure, 1000, self.seed, &mut clock);
                estimate.map(|estimate| beside_bounds(&self.run, &estimate).join("\n") + "\n")
            }
            None => self.plays.batch(game.initial(), 1000, self.seed, &mut clock).map(|batch| write::batch(&batch)),
        };
        let headway = clock.headway();
        // This takes the spinner away.
        drop(clock);
        print(&match text {
            Ok(text) => text,
            Err(driver::Failure::Stopped(stop)) => {
                format!("The plays were given up: the batch {}.\n", Cutoff::new(stop, headway).predicate())
            }
            Err(failure) => format!("The plays were given up: {failure}.\n"),
        })
    }

    fn act(&mut self, name: &str) -> Result<(), Failure> {
        let game = self.simulator.game();
        // A name with control codes is typed as it is shown.
        let as_shown = || game.actions().find(|&action| visible(game.action_name(action)) == name);
        match game.action(name).or_else(as_shown).map(|action| self.simulator.play(action)) {
            None => print(&format!("There is no action or command {name:?}; help lists the commands.\n")),
            Some(_) => self.show(),
        }
    }
}
