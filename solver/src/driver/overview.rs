//! What a [`Run`] says of its answer in short. All beyond the answer itself gets a small fixed amount of work.

use super::failure::Failure;
use super::run::Run;
use crate::evidence::controller::RandomisedController;
use crate::evidence::tree::DecisionTree;
use crate::language::vocabulary;
use crate::policy::{Policy, Tracker};
use crate::report::board::strip;
use crate::report::overview::{Excerpt, Overview, Presence, SHIELD};
use crate::report::phrases::count;
use crate::report::requirements::statements;
use crate::report::tell::measure::{measured_aim, measured_sides};
use crate::report::tell::playback::Playback;
use crate::report::value::notes;
use crate::report::write::notebook::{NOTEBOOK_LINES, html};
use crate::report::{tell, write};
use crate::support::budget::{Budget, Monitor, Stop};

/// The work for a machine, a tree or the reason for a loss: a few tenths of a second.
const MOST_WORK: u64 = 1 << 28;
/// A notebook shows this many rounds of a play.
const MOST_ROUNDS: usize = 24;

impl Run {
    /// A strategy may take `most_lines`.
    pub(super) fn overview(&mut self, most_lines: usize, budget: &mut Budget<'_>) -> Result<Overview, Failure> {
        let (solution, valuation) = (self.answer(budget)?, self.valued(budget)?);
        let (game, is_lost) = (self.game.clone(), !solution.initial_winning() && !self.optimises());
        let sizes = [
            (game.states().len(), "state"),
            (game.observations().len(), "observation"),
            (game.actions().len(), "action"),
        ];
        let [states, observations, actions] = sizes.map(|(number, noun)| count(number, noun));
        let mut setting = self.goal(most_lines / 4);
        setting.push(format!("The game has {states}, {observations} and {actions}."));

        let mut findings = Vec::from_iter(self.length().map(|length| length.sentence(&game)));
        findings.extend(self.measure().zip(valuation).into_iter().flat_map(|(measure, own)| notes(measure, &own)));
        if self.optimises() && self.asks_for_verdict() {
            findings.insert(0, format!("{}.", solution.verdict()));
        }
        if is_lost {
            findings.extend(self.briefly(|run, budget| Ok(run.reason_for_loss(&solution, budget)?.1))?);
        }
        let mut excerpts = Vec::from_iter(if is_lost { None } else { self.strategy_excerpt(most_lines, budget)? });
        let strategy = match excerpts.is_empty() {
            false => Presence::Shown,
            _ if is_lost => Presence::Lost,
            _ if self.optimises() || game.initial_cells().iter().all(|cell| game.inside_target(cell)) => {
                Presence::Absent
            }
            _ => Presence::TooLarge,
        };
        let lines = write::properties(self.properties());
        let properties = (!lines.is_empty()).then(|| format!("All properties\n{}", lines.join("\n")));
        let more = [properties, self.sensors().map(|own| own.text()), self.worth().map(|own| own.text())];
        // These were asked for, so they get more room.
        excerpts.extend(more.iter().flatten().map(|text| Excerpt::of_text(text, "text", 4 * most_lines)));
        Ok(Overview { headline: self.headline(), setting, findings, excerpts, strategy })
    }

    /// The overview as HTML, with a play on the board.
    pub(crate) fn notebook(&mut self, monitor: &mut dyn Monitor) -> Result<String, Failure> {
        let budget = &mut self.budget(monitor);
        let (overview, policy) = (self.overview(NOTEBOOK_LINES, budget)?, self.best_policy(budget)?);
        let Playback { turns, mut ending, is_lucky } = Playback::of_policy(&self.game, &policy, 0);
        let is_lost = overview.strategy == Presence::Lost;
        if is_lost {
            ending = "This is how a play can start.".to_owned();
        } else if turns.len() > MOST_ROUNDS {
            ending = "The play goes on from here.".to_owned();
        } else if is_lucky {
            ending += " This play was picked for being short.";
        }
        let shown = if is_lost { 1 } else { turns.len().min(MOST_ROUNDS) };
        let picture = strip(&self.game, &turns[..shown], 1, true);
        let warnings = self.warnings.iter().chain(&self.remarks).map(|warning| warning.full_message());
        Ok(html(&overview, &Vec::from_iter(warnings), (&picture, &ending)))
    }

    /// The verdict or the value, once there is one.
    pub(crate) fn headline(&self) -> String {
        let verdict = || self.solution().map_or("", |solution| solution.verdict()).to_owned();
        self.value_sentence().unwrap_or_else(verdict)
    }

    /// What she is after, with at most that many of her requirements, and who is who.
    fn goal(&self, most: usize) -> Vec<String> {
        let (aim, sides) = match self.measure() {
            Some(measure) => (measured_aim(&self.game, measure), measured_sides(&self.game)),
            None => (tell::aim(&self.game), tell::sides(&self.game, &self.question)),
        };
        let statements = statements(&self.game);
        if let [only] = &statements[..] {
            return vec![aim.replacen("the guarantee.", &format!("this: {}", only.sentence), 1), sides];
        }
        let lines = statements.iter().take(most).map(|line| format!("- {}: {}", line.role, line.sentence));
        let rest = (statements.len() > most).then(|| format!("- … and {} more", statements.len() - most));
        [aim].into_iter().chain(lines).chain(rest).chain([sides]).collect()
    }

    /// What generated code says of itself.
    pub(super) fn preamble(&self) -> Vec<String> {
        let constants =
            vocabulary(&self.game).map_or(&[][..], |model| model.constants()).iter().filter(|own| !own.derived);
        let constants: Vec<_> =
            constants.filter_map(|own| Some(format!("{} = {}", own.name, own.value.as_ref()?))).collect();
        let mut lines = self.goal(usize::MAX);
        lines.extend((!constants.is_empty()).then(|| format!("It is made for {}.", constants.join(", "))));
        // A strategy that wins is the same whether or not a value has been worked out.
        let verdict = self.solution().filter(|_| !self.optimises()).map(|solution| solution.verdict().to_owned());
        lines.push(format!("{}.", verdict.unwrap_or_else(|| self.headline())));
        lines
    }

    /// The plan, or else whichever of the tree and the controller fits, or else the start of one.
    fn strategy_excerpt(&mut self, most: usize, budget: &mut Budget<'_>) -> Result<Option<Excerpt>, Failure> {
        let (policy, game) = (self.best_policy(budget)?, self.game.clone());
        let kind = policy.kind();
        let machine = match kind.optimises {
            true => self.value_machine(budget).ok(),
            false => self.briefly(|run, budget| run.machine_of(&*policy, budget))?,
        };
        let plan = machine.as_ref().and_then(RandomisedController::deterministic).and_then(|machine| machine.plan());
        if let Some(plan) = plan {
            return Ok(Some(Excerpt::of_plan(&plan, &write::plan(&game, &plan), most))
                .filter(|_| plan.prefix.len() + plan.cycle.len() > 0));
        }
        let (heading, end) = match kind {
            _ if kind.is_shield => (SHIELD, "won"),
            _ if kind.optimises => ("Her controller", "the end"),
            _ => ("Her controller", "won"),
        };
        let steps = machine.map(|machine| Excerpt::of_machine(&game, &machine, heading, end, most));
        let fits = |excerpt: &Option<Excerpt>| excerpt.as_ref().is_some_and(|own| own.rest.is_none());
        if kind.is_shield && !fits(&steps) {
            let starts = Tracker::new(&game, &*policy).starts(game.initial());
            let mut allowed = starts.iter().map(|at| policy.allowed_now(&game, at)).find(|own| !own.is_empty());
            allowed.iter_mut().for_each(|allowed| allowed.sort_unstable());
            return Ok(allowed.map(|allowed| Excerpt::of_shield(&game, &allowed, starts.len() == 1)));
        }
        let tree = self.tree_excerpt(&*policy, most)?;
        Ok(if fits(&steps) && !fits(&tree) { steps } else { tree.or(steps) })
    }

    fn tree_excerpt(&self, policy: &dyn Policy, most: usize) -> Result<Option<Excerpt>, Failure> {
        let text = |run: &Self, budget: &mut Budget<'_>| match DecisionTree::of(
            &run.game,
            policy,
            run.bounds.cells,
            budget,
        )? {
            Ok(tree) => Ok(Some(write::tree(&run.game, &tree, budget)?)),
            Err(_) => Ok(None),
        };
        let text = if policy.kind().is_sure() { self.briefly(text)?.flatten() } else { None };
        // Its first two lines say how long it is, which the overview has said.
        Ok(text.map(|text| Excerpt::new("Her decision tree", "tree", &Vec::from_iter(text.lines().skip(2)), most)))
    }

    /// `None` if the step takes too much work or room. It has no time limit, as a value may have used that up.
    fn briefly<T>(
        &self,
        step: impl FnOnce(&Self, &mut Budget<'_>) -> Result<T, Failure>,
    ) -> Result<Option<T>, Failure> {
        let step = |budget: &mut Budget<'_>| match step(self, budget) {
            Err(Failure::Stopped(stop)) => Err::<_, Stop>(stop),
            outcome => Ok(outcome),
        };
        Budget::unwatched(self.question.options.memory_mib).attempt(MOST_WORK, step).ok().flatten().transpose()
    }
}
