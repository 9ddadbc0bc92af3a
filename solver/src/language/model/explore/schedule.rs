//! Which commands can move in a state, alone or together.
//!
//! Of the modules that share a label, the one with the most selective guards is the *leader*. One index finds the
//! enabled commands of all leaders, and only their labels are then looked at in the other modules.

use std::ops::Range;

use crate::language::model::eval::{Fault, Index, Machine, Term, tests};
use crate::language::model::program::Program;
use crate::support::lists::Lists;

/// The commands of one module with one label, except those whose guard is `false`.
struct Participant {
    commands: Vec<u32>,
    index: Option<Index>,
    leads: bool,
}

#[derive(Clone, Copy)]
struct CommandRole {
    leads: bool,
    /// A command with no label has the action `tau`.
    action: u32,
}

pub struct Schedule {
    /// It finds `guards`, by their places.
    leaders: Index,
    /// The guards that are tried in every state, and for each a run of commands that have it, as `for` makes them.
    guards: Vec<Term>,
    guarded: Lists<u32>,
    commands: Vec<CommandRole>,
    /// For each label, the modules that synchronise on it.
    participants: Vec<Vec<Participant>>,
    pub tau: u32,
}

/// The moves of one state. A move takes one command from each of some groups.
#[derive(Default)]
pub struct Moves {
    /// An action, and a stretch of `groups`. They are in the order of the actions.
    pub list: Vec<(u32, Range<usize>)>,
    /// Stretches of `commands`.
    pub groups: Vec<Range<usize>>,
    pub commands: Vec<u32>,
    candidates: Vec<u32>,
    /// The enabled commands of leaders, packed for sorting. From the high bits: the action, whether there is a label,
    /// and the command.
    enabled: Vec<u64>,
}

impl Schedule {
    pub fn of(program: &Program) -> Self {
        let tau = program.labels.iter().position(|label| label == "tau").unwrap_or(program.labels.len()) as u32;
        let mut participants: Vec<Vec<Participant>> = program.labels.iter().map(|_| Vec::new()).collect();
        let mut last_module = vec![None; participants.len()];
        let is_live = |command: u32| program.terms.value(program.commands[command as usize].guard) != Some(0.0);
        for (number, command) in (0..).zip(&program.commands) {
            let Some(label) = command.label.map(|label| label as usize) else { continue };
            if last_module[label].replace(command.module) != Some(command.module) {
                participants[label].push(Participant { commands: Vec::new(), index: None, leads: false });
            }
            participants[label]
                .last_mut()
                .expect("it was just added")
                .commands
                .extend(is_live(number).then_some(number));
        }
        let index = |commands: &mut dyn Iterator<Item = u32>| {
            Index::new(
                &program.terms,
                &mut commands.map(|command| (command, program.commands[command as usize].guard, true)),
            )
        };
        let mut commands: Vec<_> = program
            .commands
            .iter()
            .map(|command| CommandRole { leads: command.label.is_none(), action: command.label.unwrap_or(tau) })
            .collect();
        for participants in &mut participants {
            let shares = participants
                .iter()
                .map(|participant| if participants.len() > 1 { share(program, participant) } else { 0.0 });
            let leader = shares.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0);
            for (at, participant) in participants.iter_mut().enumerate() {
                participant.leads = at == leader;
                participant.commands.iter().for_each(|&command| commands[command as usize].leads = participant.leads);
                participant.index = (!participant.leads && participant.commands.len() > 8)
                    .then(|| index(&mut participant.commands.iter().copied()));
            }
        }
        // A guard that may fault is tried in every state, so that the fault does not depend on who leads.
        let is_watched = |command: u32| program.terms.is_partial(program.commands[command as usize].guard);
        let all = 0..commands.len() as u32;
        let tried: Vec<_> = all
            .filter(|&command| is_live(command) && (commands[command as usize].leads || is_watched(command)))
            .collect();
        let (mut guards, mut guarded) = (Vec::new(), Lists::default());
        let guard = |command: u32| program.commands[command as usize].guard;
        for run in tried.chunk_by(|&a, &b| guard(a) == guard(b)) {
            guards.push(guard(run[0]));
            guarded.push(run.iter().copied());
        }
        let leaders = Index::new(&program.terms, &mut (0..).zip(&guards).map(|(place, &guard)| (place, guard, true)));
        Self { leaders, guards, guarded, commands, participants, tau }
    }

    /// Whether no constant has switched the label off.
    pub fn is_possible(&self, label: usize) -> bool {
        self.participants
            .get(label)
            .is_some_and(|participants| participants.iter().all(|participant| !participant.commands.is_empty()))
    }

    /// Finds the moves of the machine's state, or the command whose guard has no value.
    #[inline(never)]
    pub fn find(&self, program: &Program, machine: &mut Machine<'_>, moves: &mut Moves) -> Result<(), (u32, Fault)> {
        let Moves { list, groups, commands, candidates, enabled } = moves;
        _ = (list.clear(), groups.clear(), commands.clear(), enabled.clear());
        let holds = |machine: &mut Machine<'_>, command: u32| {
            machine.holds(program.commands[command as usize].guard).map_err(|fault| (command, fault))
        };
        self.leaders.candidates(machine.values(), candidates);
        machine.steps += candidates.len();
        for place in candidates.iter().map(|&place| place as usize) {
            if !machine.holds(self.guards[place]).map_err(|fault| (self.guarded[place][0], fault))? {
                continue;
            }
            for &command in &self.guarded[place] {
                if let CommandRole { leads: true, action } = self.commands[command as usize] {
                    let has_label = program.commands[command as usize].label.is_some();
                    enabled.push(u64::from(action) << 33 | u64::from(has_label) << 32 | u64::from(command));
                }
            }
        }
        enabled.sort_unstable();
        'labels: for leaders in enabled.chunk_by(|a, b| a >> 32 == b >> 32) {
            let (action, has_label) = ((leaders[0] >> 33) as u32, leaders[0] >> 32 & 1 == 1);
            let (first_group, first_command) = (groups.len(), commands.len());
            const ALONE: &[Participant] = &[Participant { commands: Vec::new(), index: None, leads: true }];
            for participant in if has_label { &self.participants[action as usize][..] } else { ALONE } {
                let start = commands.len();
                if participant.leads {
                    commands.extend(leaders.iter().map(|&leader| leader as u32));
                } else {
                    participant.index.iter().for_each(|index| index.candidates(machine.values(), candidates));
                    for &command in if participant.index.is_some() { &*candidates } else { &participant.commands } {
                        commands.extend(holds(machine, command)?.then_some(command));
                    }
                }
                if commands.len() == start {
                    groups.truncate(first_group);
                    commands.truncate(first_command);
                    continue 'labels;
                }
                groups.push(start..commands.len());
            }
            list.push((action, first_group..groups.len()));
        }
        Ok(())
    }
}

/// Roughly the share of all valuations in which a participant has an enabled command.
fn share(program: &Program, participant: &Participant) -> f64 {
    let mut found = Vec::new();
    let one = |&command: &u32| {
        found.clear();
        tests(&program.terms, program.commands[command as usize].guard, true, &mut found);
        let parts = found.iter().map(|test| {
            let (low, high) = program.variables[test.variable as usize].range.unwrap_or_default();
            (test.high.min(high) as f64 - test.low.max(low) as f64 + 1.0).max(0.0) / (high - low + 1) as f64
        });
        parts.product::<f64>()
    };
    participant.commands.iter().map(one).sum()
}
