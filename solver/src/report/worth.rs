//! What each sensor is worth, in words. No word claims a gain or a tie that the bounds do not bear out.

use super::value::{figure, heading, rough_ends, shown_interval, single};
use super::write::grid;
use crate::evidence::worth::{SensorWorth, Worth};
use crate::solution::value::Interval;
use crate::support::escape::visible;

impl Worth {
    /// The value as the game is, as a sentence with the text's own names in backticks.
    pub fn sentence(&self) -> String {
        let lead = self.stop.as_ref().map_or(String::new(), |stop| format!("The list is incomplete, as {stop}. "));
        let (what, own) = (heading(&self.measure), shown_interval(self.own, self.precision));
        format!("{lead}{what}: {own}. Each line changes one sensor, and leaves the others as they are.")
    }

    /// For one of its sensors: the value without it, the value with it, and what it is worth to her.
    pub fn figures(&self, sensor: &SensorWorth) -> [String; 3] {
        let [own, changed] = [self.own, sensor.value].map(|value| figure(value, self.precision));
        let [without, with] = if sensor.is_seen { [changed, own] } else { [own, changed] };
        [without, with, self.gain(sensor)]
    }

    fn gain(&self, sensor: &SensorWorth) -> String {
        let gain @ Interval { lower, upper } = sensor.gain;
        let [least, most] = rough_ends(gain, self.precision);
        match (lower, upper) {
            (0.0, 0.0) => "nothing".to_owned(),
            (..=0.0, f64::INFINITY) => "not known".to_owned(),
            (0.0, _) => format!("at most {most}"),
            // Rounding must not hide the sign.
            (..0.0, _) => match single(Interval { lower: -upper, upper: -lower }, self.precision) {
                Some(loss) if upper < 0.0 => format!("-{loss}"),
                _ => format!("{least} to {most}"),
            },
            _ => figure(gain, self.precision),
        }
    }

    /// For a cell of a table.
    pub(crate) fn line(&self) -> String {
        let each = self.sensors.iter().map(|sensor| format!("{}: {}", sensor.name, self.gain(sensor)));
        each.chain(self.stop.as_ref().map(|_| "incomplete".into())).collect::<Vec<_>>().join("; ")
    }

    /// As the command prints it.
    pub fn text(&self) -> String {
        let headings = ["sensor", "now", "without it", "with it", "worth to her"].map(String::from).to_vec();
        let row = |sensor: &SensorWorth| {
            let now = if sensor.is_seen { "seen" } else { "hidden" };
            [sensor.name.clone(), now.into()].into_iter().chain(self.figures(sensor)).collect()
        };
        let rows: Vec<_> = [headings].into_iter().chain(self.sensors.iter().map(row)).collect();
        let table: String = grid::text(&rows).lines().map(|line| format!("  {line}\n")).collect();
        format!("Worth of the sensors :\n{}\n{table}", visible(self.sentence()))
    }
}
