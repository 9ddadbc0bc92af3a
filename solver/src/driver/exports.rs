//! The exports. One entry here gives the command an `--output`, and the JavaScript API and the page theirs.

use super::failure::Failure;
use super::kind::{AnswerKind, Requirement};
use super::run::Run;
use super::writing::{chain, code, controller, fits_all_loops, machine, report, shield, table, text, tree};
use crate::evidence::explorer;
use crate::game::Game;
use crate::report::chance::verdict_words;
use crate::report::code::{c, python};
use crate::report::refusal::Refusal;
use crate::report::requirements::requirements_of;
use crate::report::write::{self, dot};
use crate::solution::{Question, Verdict};
use crate::support::budget::{Budget, Monitor};

/// What an [`Export`] is made from, which tells how long it may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Needs {
    /// The text alone: [`Format::tidy`](crate::language::Format::tidy) gives the same with no [`Run`].
    /// No other kind looks at the text.
    Text,
    /// The game.
    Game,
    /// The solution.
    Solution,
    /// More work, of a size that only the bounds limit.
    Exploration,
}

/// One of the [`EXPORTS`].
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Export {
    /// As in `--output NAME`.
    pub name: &'static str,
    /// For a menu.
    pub label: &'static str,
    /// What to download it as.
    pub file: &'static str,
    /// What it holds, in a line.
    pub about: &'static str,
    /// What it is made from.
    pub needs: Needs,
    /// The kinds of answer that it serves.
    requires: &'static [Requirement],
    /// What it leaves out of the game or the question, where a reader would not expect that.
    pub(crate) omits: fn(&Game, &Question) -> Option<&'static str>,
    write: fn(&mut Run, &mut Budget<'_>) -> Result<String, Failure>,
}

/// Every export.
pub const EXPORTS: &[Export] = &[
    Export {
        name: "text",
        label: "Text",
        file: "result.txt",
        about: "The winning cells, the strategy and the verdict, or the value",
        needs: Needs::Solution,
        requires: &[],
        omits: |_, _| None,
        write: text,
    },
    Export {
        name: "json",
        label: "JSON",
        file: "result.json",
        about: "The result object",
        needs: Needs::Solution,
        requires: &[],
        omits: |_, _| None,
        write: |run, budget| run.valued(budget).and_then(|_| report(run, budget, |_, report| report.to_json())),
    },
    Export {
        name: "verdict",
        label: "Verdict alone",
        file: "verdict.txt",
        about: "Who wins, as soon as that is known, with no table",
        needs: Needs::Exploration,
        requires: &[Requirement::VERDICT],
        omits: |_, _| None,
        write: |run, budget| Ok(format!("{}\n", verdict_words(run.question.winning, run.early_verdict(budget)?))),
    },
    Export {
        name: "summary",
        label: "Summary",
        file: "summary.txt",
        about: "The answer, the goal and her strategy, within about a screen",
        needs: Needs::Solution,
        requires: &[],
        omits: |_, _| None,
        write: |run, budget| Ok(write::summary(&run.overview(write::SCREEN_LINES, budget)?)),
    },
    Export {
        name: "shield",
        label: "Shield as JSON",
        file: "shield.json",
        about: "The result object with the game's moves and observations, to guard an agent with",
        needs: Needs::Solution,
        requires: Requirement::OF_SHIELD,
        omits: |game, _| {
            game.has_target_classes().then_some("It does not say when she knows enough, and the play ends.")
        },
        write: |run, budget| fits_all_loops(run, budget).and_then(|()| shield(run, budget)),
    },
    Export {
        name: "csv",
        label: "CSV",
        file: "strategy.csv",
        about: "The strategy table, for a spreadsheet",
        needs: Needs::Solution,
        requires: &[Requirement::TABLE],
        omits: |_, _| None,
        write: |run, budget| table(run, budget, write::csv),
    },
    Export {
        name: "latex",
        label: "LaTeX",
        file: "strategy.tex",
        about: "The strategy table, for a paper",
        needs: Needs::Solution,
        requires: &[Requirement::TABLE],
        omits: |_, _| None,
        write: |run, budget| table(run, budget, write::latex),
    },
    Export {
        name: "paritysol",
        label: "PGSolver solution",
        file: "result.sol",
        about: "The solution of a PGSolver game, with both players' moves",
        needs: Needs::Solution,
        requires: &[Requirement::PGSOLVER, Requirement::sure(Refusal::ParitysolIsSure), Requirement::ALL_CELLS],
        omits: |_, _| None,
        write: |run, budget| {
            write::paritysol(&run.game.clone(), &*run.answer(budget)?).ok_or(Failure::Unavailable(Refusal::FromInit))
        },
    },
    Export {
        name: "controller",
        label: "Controller as JSON",
        file: "controller.json",
        about: "The strategy as a minimised machine, in JSON",
        needs: Needs::Exploration,
        requires: &[Requirement::WIN],
        omits: |_, _| None,
        write: |run, budget| controller(run, budget, write::controller_json, write::randomised_controller_json),
    },
    Export {
        name: "controller-dot",
        label: "Controller as DOT",
        file: "controller.dot",
        about: "The same for Graphviz",
        needs: Needs::Exploration,
        requires: &[Requirement::WIN],
        omits: |_, _| None,
        write: |run, budget| controller(run, budget, dot::controller, dot::randomised_controller),
    },
    Export {
        name: "c",
        label: "Code in C",
        file: "strategy.c",
        about: "The controller or the shield as one file of C99",
        needs: Needs::Exploration,
        requires: &[Requirement::WIN],
        omits: |_, _| None,
        write: |run, budget| code(run, budget, c),
    },
    Export {
        name: "python",
        label: "Code in Python",
        file: "strategy.py",
        about: "The same in Python, with no dependency",
        needs: Needs::Exploration,
        requires: &[Requirement::WIN],
        omits: |_, _| None,
        write: |run, budget| code(run, budget, python),
    },
    Export {
        name: "plan",
        label: "Plan as a word",
        file: "plan.txt",
        about: "The strategy of a blind game as a word",
        needs: Needs::Exploration,
        requires: &[Requirement::WIN],
        omits: |_, _| None,
        write: |run, budget| {
            let machine = machine(run, budget)?.deterministic().ok_or(Failure::Unavailable(Refusal::Draws))?;
            let plan = machine.plan().ok_or(Failure::Unavailable(Refusal::NoWord))?;
            Ok(write::plan(&run.game, &plan) + "\n")
        },
    },
    Export {
        name: "tree",
        label: "Decision tree",
        file: "tree.txt",
        about: "A strategy whose plays all end, as an indented decision tree",
        needs: Needs::Exploration,
        requires: &[Requirement::sure(Refusal::TreeIsSure), Requirement::WIN_TO_UNFOLD],
        omits: |_, _| None,
        write: |run, budget| tree(run, budget, write::tree),
    },
    Export {
        name: "tree-dot",
        label: "Decision tree as DOT",
        file: "tree.dot",
        about: "The same for Graphviz",
        needs: Needs::Exploration,
        requires: &[Requirement::sure(Refusal::TreeIsSure), Requirement::WIN_TO_UNFOLD],
        omits: |_, _| None,
        write: |run, budget| tree(run, budget, write::tree_dot),
    },
    Export {
        name: "chain",
        label: "Markov chain for PRISM",
        file: "chain.prism",
        about: "The model under the controller behind a value, for PRISM or Storm to confirm it",
        needs: Needs::Exploration,
        requires: &[Requirement::VALUE],
        omits: |_, _| None,
        write: chain,
    },
    Export {
        name: "steps",
        label: "Steps of the algorithm",
        file: "steps.txt",
        about: "The steps of the algorithm",
        needs: Needs::Exploration,
        requires: &[Requirement::STEPS],
        omits: |_, _| None,
        write: |run, budget| {
            let game = run.reduced_game(budget)?;
            Ok(write::steps(&game, &run.steps(&game, budget)?))
        },
    },
    Export {
        name: "knowledge",
        label: "PGSolver knowledge game",
        file: "knowledge.pg",
        about: "The knowledge game from INIT, as a PGSolver game",
        needs: Needs::Exploration,
        requires: &[Requirement::sure(Refusal::KnowledgeGameIsSure)],
        omits: |_, _| None,
        write: |run, budget| {
            let game = run.reduced_game(budget)?;
            Ok(write::knowledge_pgsolver(&game, &explorer::whole(&game, run.bounds.cells, budget)?))
        },
    },
    Export {
        name: "knowledge-dot",
        label: "Knowledge game as DOT",
        file: "knowledge.dot",
        about: "The same for Graphviz, coloured by winner",
        needs: Needs::Exploration,
        requires: &[],
        omits: |_, _| None,
        write: |run, budget| {
            if run.kind().has_memory {
                let policy = run.policy(budget)?;
                let (graph, verdicts) = explorer::whole_with_verdicts(&run.game, &*policy, run.bounds.cells, budget)?;
                return Ok(dot::coloured(&run.game, &graph, &verdicts, true));
            }
            let graph = run.knowledge_game(budget)?;
            let solution = run.answer_over(&graph, budget)?;
            Ok(dot::knowledge(&run.game, &graph, &solution, true))
        },
    },
    Export {
        name: "dot",
        label: "Game as DOT",
        file: "game.dot",
        about: "The game for Graphviz",
        needs: Needs::Game,
        requires: &[],
        omits: |game, _| dot::game_omission(game),
        write: |run, budget| fits_all_loops(run, budget).map(|()| dot::game_with_note(&run.game)),
    },
    Export {
        name: "gii",
        label: "Game as .gii",
        file: "game.gii",
        about: "The game as a .gii file, whatever its language",
        needs: Needs::Game,
        requires: &[],
        omits: write::gii_omission,
        write: |run, budget| {
            let question = if run.kind().has_memory { Question::default() } else { run.question };
            fits_all_loops(run, budget)?;
            Ok(write::gii_for(&*run.reduced_game(budget)?, &question))
        },
    },
    Export {
        name: "hoa",
        label: "Automaton as HOA",
        file: "objective.hoa",
        about: "A Büchi automaton for a model's objective, for Spot and other tools",
        needs: Needs::Game,
        requires: &[Requirement::FORMULA],
        omits: |_, _| None,
        write: |run, budget| {
            let requirements = requirements_of(&run.game).ok_or(Failure::Unavailable(Refusal::NoFormula))?;
            Ok(write::automaton::hoa(&requirements, budget)?)
        },
    },
    Export {
        name: "formatted",
        label: "Formatted text",
        file: "formatted.txt",
        about: "The text tidied, with its comments",
        needs: Needs::Text,
        requires: &[Requirement::FORMATTER],
        omits: |_, _| None,
        write: |_, _| Err(Failure::Unavailable(Refusal::NeedsText)),
    },
];

impl Export {
    /// The export of that name.
    pub fn named(name: &str) -> Option<&'static Self> {
        EXPORTS.iter().find(|export| export.name == name)
    }

    /// Whether a menu should offer it for this run.
    pub fn suits(&self, run: &Run) -> bool {
        run.kind().meets(self.requires).is_ok()
    }

    /// Runs whichever stages it still needs, and writes it. `text` is what the run was read from.
    ///
    /// # Errors
    /// If a stage fails, or the game has no such export.
    pub fn write(&self, text: &str, run: &mut Run, monitor: &mut dyn Monitor) -> Result<String, Failure> {
        if self.needs == Needs::Text {
            return Ok(run.format.tidy(text)?);
        }
        run.export(self.name, monitor).map_err(Failure::untyped)
    }
}

impl Run {
    /// Writes the export of that name, such as `json`, `controller` or `plan`, and first runs whichever stages it
    /// still needs. [`EXPORTS`] lists them.
    ///
    /// # Errors
    /// If a stage fails, or this answer has no such export.
    pub fn export(&mut self, name: &str, monitor: &mut dyn Monitor) -> Result<String, Failure> {
        let known = || EXPORTS.iter().map(|export| export.name.to_owned()).collect();
        let unknown = || Failure::Unavailable(Refusal::NoSuchExport { name: name.to_owned(), known: known() });
        let (export, budget) = (Export::named(name).ok_or_else(unknown)?, &mut self.budget(monitor));
        let serves = |kind: AnswerKind| kind.meets(export.requires).map_err(Failure::Unavailable);
        // What can be refused without the verdict is refused without a solve.
        serves(self.kind())?;
        if serves(AnswerKind { verdict: Verdict::Lost, ..self.kind() }).is_err() {
            self.answer(budget)?;
            serves(self.kind())?;
        }
        (export.write)(self, budget)
    }
}
