//! What many plays say of a value, in sentences.

use super::figures::with_error;
use super::measure::{noun, quantity};
use crate::objective::{Measure, Quantity};
use crate::report::phrases::count;
use crate::report::value::{achieved, shown_interval};
use crate::simulation::Outcome;
use crate::simulation::estimate::{Endless, Estimate};
use crate::solution::value::Interval;

impl Estimate {
    /// The mean with its error, the bounds on the same number, and then what to bear in mind.
    pub(crate) fn sentences(&self, measure: &Measure, bounds: Interval, precision: f64) -> Vec<String> {
        let mut sentences = match measure.quantity {
            Quantity::Probability => self.on_rate(measure),
            _ => self.on_reward(measure),
        };
        let shown = shown_interval(bounds, precision);
        let own = achieved(measure, bounds, precision).filter(|own| *own != shown && self.batch.guessed == 0);
        let own = own.map(|own| format!(" Her controller achieves {own}.")).unwrap_or_default();
        let best = if measure.maximises { "greatest" } else { "least" };
        sentences.insert(1, format!("The {best} {} is {shown}.{own}", quantity(measure)));
        if self.batch.guessed > 0 {
            let plays = count(self.batch.guessed, "play");
            sentences.push(format!("In {plays} her strategy had no move, and she drew among the actions on offer."));
        }
        sentences
    }

    fn figures(&self) -> String {
        format!("{} (95% confidence)", with_error(self.mean, self.error))
    }

    fn cut_off(&self) -> String {
        format!("{} went on past {}", count(self.batch.unfinished, "play"), count(self.batch.most_rounds, "round"))
    }

    fn on_rate(&self, measure: &Measure) -> Vec<String> {
        let (plays, hits) = (count(self.batch.plays, "play"), (self.mean * self.batch.plays as f64).round() as u64);
        let (verb, hits) = (if measure.maximises { "won" } else { "lost" }, count(hits, ""));
        let rate =
            format!("She {verb} {} of {plays}: a rate of {}.", hits.trim_end_matches([' ', 's']), self.figures());
        let cut_off = self.cut_off();
        match self.endless {
            _ if self.batch.unfinished == 0 => vec![rate],
            Endless::Won => vec![rate, format!("{cut_off} without a loss, which counts here as a win.")],
            Endless::Lost => {
                vec![rate, format!("{cut_off} without a win, which counts here as a loss.")]
            }
            Endless::Undecided => {
                vec![format!(
                    "{cut_off}. Only the whole of an endless play settles this objective, so there is no rate."
                )]
            }
        }
    }

    fn on_reward(&self, measure: &Measure) -> Vec<String> {
        let (noun, plays) = (noun(measure), count(self.batch.plays, "play"));
        let mut sentences = vec![match measure.quantity {
            Quantity::Discounted(_) => format!("The mean discounted {noun} of {plays} is {}.", self.figures()),
            _ => format!("The mean {noun} of {plays} is {}.", self.figures()),
        }];
        match measure.quantity {
            Quantity::Discounted(_) => {
                sentences.push(format!("Each play was followed for {}.", count(self.batch.most_rounds, "move")));
            }
            Quantity::RewardToTarget if self.batch.unfinished > 0 => sentences.push(format!(
                "{} without reaching the target. The mean counts them only that far, so it is too low.",
                self.cut_off()
            )),
            _ => {}
        }
        let stuck: usize = self.batch.endings.iter().filter(|end| end.0 != Outcome::Target).map(|end| end.1).sum();
        if stuck > 0 {
            sentences.push(format!("{} could not go on. The mean counts them only that far.", count(stuck, "play")));
        }
        sentences
    }
}
