//! Compare: solves a model for every value of one or two constants, and shows the verdicts as they come.

use std::rc::Rc;

use alpaga::driver::Sweep;
use alpaga::driver::compare::{Entry, Table};
use alpaga::model::{Constant, Outline, edit};
use alpaga::unstable::{edited, format_of};
use alpaga::write::count;
use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::axes::{Axes, Ranges, usual_range};
use super::verdicts::Verdicts;
use crate::files::download;
use crate::gallery::Comparison;
use crate::settings::{self, Settings};
use crate::views::parts::words::sentence;
use crate::views::state::change::Change;
use crate::views::state::same::Same;
use crate::work::{Answer, Series, TextJob};

/// More could not be taken in at a glance.
const MOST_SHOWN: usize = 400;
const TYPING_PAUSE_MS: u32 = 400;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub text: Rc<str>,
    /// Ranges among its constants are those to begin with.
    pub settings: Settings,
    /// The fewest moves for the open instance, once the verdict has them.
    pub least: Option<alpaga::Length>,
    pub outline: Same<Outline>,
    pub preset: Option<Comparison>,
    pub on_change: Callback<Change>,
    pub on_settings: Callback<Settings>,
    /// Hears of the ranges that are compared, and of none when the comparison closes.
    pub on_ranges: Callback<Ranges>,
}

pub enum Message {
    Ranges(Ranges),
    Start,
    Cancel,
    /// From the series with that number, for the instance with that index.
    Entry(u32, usize, Box<Entry>),
}

pub struct Compare {
    ranges: Ranges,
    /// The text without the values of the constants that vary, so that opening an instance changes nothing here.
    text: Rc<str>,
    sweep: Result<Rc<Sweep>, String>,
    entries: Rc<Vec<Option<Entry>>>,
    number: u32,
    pause: Option<Timeout>,
    series: Option<Rc<Series>>,
}

fn free(outline: &Outline) -> Vec<Constant> {
    outline.constants.iter().filter(|constant| !constant.derived).cloned().collect()
}

fn ranges_of(preset: &Comparison) -> Ranges {
    settings::changed(&Settings::default(), |settings| _ = settings.set("const", preset.ranges)).constants.0
}

fn sweep(settings: &Settings, ranges: &Ranges) -> Result<Rc<Sweep>, String> {
    let sweep = Sweep::of(&settings::changed(&settings::first_instance(settings), |settings| {
        settings.constants.0.retain(|constant| ranges.iter().all(|range| range.0 != constant.0));
        settings.constants.0.extend(ranges.iter().cloned());
        (settings.all_cells, settings.sensors) = (false, false);
    }))?;
    match sweep.axes().len() {
        0 => Err("the model has no constant to vary; give it one, such as const int N = 3".into()),
        1 | 2 if sweep.count() <= MOST_SHOWN => Ok(Rc::new(sweep)),
        _ => Err(format!(
            "the page compares up to {MOST_SHOWN} combinations of two constants; the alpaga command takes more"
        )),
    }
}

impl Compare {
    /// Forgets the verdicts if they no longer hold, and solves again after that pause.
    fn renew(&mut self, context: &Context<Self>, pause_ms: u32) {
        let props = context.props();
        let text = edited(&props.text, format_of(&props.settings, &props.text), |model| {
            self.ranges.iter().fold(model.to_owned(), |text, range| edit::set_constant(&text, &range.0, ""))
        });
        let sweep = sweep(&props.settings, &self.ranges);
        if *text != *self.text || sweep != self.sweep {
            self.entries = Rc::new(vec![None; sweep.as_ref().map_or(0, |sweep| sweep.count())]);
            (self.text, self.sweep, self.series, self.number) = (text.into(), sweep, None, self.number + 1);
            let link = context.link().clone();
            self.pause = Some(Timeout::new(pause_ms, move || link.send_message(Message::Start)));
        }
    }

    /// The instance whose values the text has.
    fn current(sweep: &Sweep, outline: &Outline) -> Option<usize> {
        sweep.axes().iter().try_fold(0, |index, axis| {
            let present = outline.constants.iter().find(|constant| constant.name == axis.name)?.value.as_ref()?;
            let is_same = |value: &String| {
                value == present || value.parse::<f64>().is_ok_and(|number| present.parse() == Ok(number))
            };
            Some(index * axis.values.len() + axis.values.iter().position(is_same)?)
        })
    }

    fn controls(&self, context: &Context<Self>, sweep: &Rc<Sweep>) -> Html {
        let (link, done) = (context.link(), self.entries.iter().flatten().count());
        let export = |label: &'static str, file: &'static str, write: fn(&Table) -> String| {
            let (sweep, entries) = (sweep.clone(), self.entries.clone());
            let onclick = move |_| {
                download(file, &write(&Table::new(&sweep, &entries.iter().flatten().cloned().collect::<Vec<_>>())))
            };
            html! { <button class="link" aria-label={format!("Download {label}")} {onclick}>{label}</button> }
        };
        html! {
            <span class="progress">
                if done == sweep.count() {
                    {export("CSV", "comparison.csv", Table::csv)}{export("LaTeX", "comparison.tex", Table::latex)}
                } else {
                    <span class="faint">{format!("{done} of {}", count(sweep.count(), "instance"))}</span>
                    if self.series.is_some() || self.pause.is_some() {
                        <button class="link" onclick={link.callback(|_| Message::Cancel)}>{"Stop"}</button>
                    } else {
                        <button class="link" onclick={link.callback(|_| Message::Start)}>{"Start again"}</button>
                    }
                }
            </span>
        }
    }
}

impl Component for Compare {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let Props { settings, outline, preset, .. } = context.props();
        let usual = free(outline).first().map(usual_range).into_iter().collect();
        let choices = [settings::ranges(settings), preset.as_ref().map(ranges_of).unwrap_or_default(), usual];
        let ranges = choices.into_iter().find(|ranges| !ranges.is_empty()).unwrap_or_default();
        let sweep = Err(String::new());
        let mut compare =
            Self { ranges, text: "".into(), sweep, entries: Rc::default(), number: 0, pause: None, series: None };
        compare.renew(context, 0);
        compare
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let props = context.props();
        let given = settings::ranges(&props.settings);
        if given.iter().any(|range| !settings::ranges(&old.settings).contains(range)) {
            self.ranges = given;
        }
        // Another model may have been pasted over the one whose constants these were.
        let declares = |outline: &Outline, name: &str| outline.constants.iter().any(|constant| constant.name == name);
        let had = self.ranges.len();
        self.ranges.retain(|(name, _)| declares(&props.outline, name) || !declares(&old.outline, name));
        let lacked_constant = self.ranges.is_empty();
        if lacked_constant {
            self.ranges.extend(free(&props.outline).first().map(usual_range));
        }
        if lacked_constant
            || self.ranges.len() < had
            || !Rc::ptr_eq(&props.text, &old.text)
            || props.settings != old.settings
        {
            self.renew(context, TYPING_PAUSE_MS);
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Ranges(ranges) => {
                self.ranges = ranges;
                self.renew(context, 0);
            }
            Message::Start => {
                let (number, link) = (self.number, context.link().clone());
                self.pause = None;
                self.series = self.sweep.as_deref().ok().map(|sweep| {
                    Series::start(self.text.clone(), sweep.clone(), TextJob::Summary, move |index, answer, _| {
                        let entry = answer.map_err(Into::into).map(|answer| match answer {
                            Answer::Summary(summary) => *summary,
                            _ => unreachable!("that job gives a summary"),
                        });
                        link.send_message(Message::Entry(number, index, Box::new(entry)));
                    })
                });
            }
            Message::Cancel => (self.series, self.pause) = (None, None),
            Message::Entry(number, index, entry) if number == self.number => {
                Rc::make_mut(&mut self.entries)[index] = Some(*entry)
            }
            Message::Entry(..) => {}
        }
        true
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        context.props().on_ranges.emit(self.ranges.clone());
    }

    fn destroy(&mut self, context: &Context<Self>) {
        context.props().on_ranges.emit(Ranges::new());
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let verdicts = match &self.sweep {
            Err(cause) => html! { <p class="note">{sentence(cause)}</p> },
            Ok(sweep) => {
                let preset = props.preset.filter(|preset| {
                    self.ranges.iter().all(|range| ranges_of(preset).iter().any(|own| own.0 == range.0))
                });
                let (current, values) = (Self::current(sweep, &props.outline), sweep.clone());
                let on_open = props.on_change.reform(move |index| {
                    let pairs = values.axes().iter().zip(values.values(index));
                    Change::Constants(pairs.map(|(axis, value)| (axis.name.clone(), value.to_owned())).collect())
                });
                let open =
                    self.entries.iter().enumerate().filter(|pair| current != Some(pair.0) || props.least.is_none());
                let mut lengths = open.filter_map(|pair| pair.1.as_ref()?.as_ref().ok()?.length);
                let may_shorten = !props.settings.shortest && lengths.any(|length| !length.is_shortest());
                let shortest = crate::settings::asking_for_shortest(&props.settings);
                html! {<>
                    <Verdicts {sweep} entries={&self.entries} {current} least={props.least} {preset} {on_open} />
                    if may_shorten {
                        <p class="faint">
                            {"With ≤, there may be a shorter strategy. "}
                            <button class="link" onclick={props.on_settings.reform(move |_| shortest.clone())}>{"Find the shortest for each"}</button>
                        </p>
                    }
                </>}
            }
        };
        html! {
            <section class="study" aria-label="Comparison">
                <div class="toolbar">
                    if !self.ranges.is_empty() {
                        <Axes constants={free(&props.outline)} ranges={self.ranges.clone()} on_change={context.link().callback(Message::Ranges)} />
                    }
                    if let Ok(sweep) = &self.sweep { {self.controls(context, sweep)} }
                </div>
                {verdicts}
            </section>
        }
    }
}
