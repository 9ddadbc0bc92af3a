//! A text with its editor, and the place where its results are shown.

mod studies;

use std::rc::Rc;

use alpaga::driver::Finding;
use alpaga::language::Format;
use alpaga::unstable::{edited, format_of, has_formula};
use gloo::timers::callback::Timeout;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use studies::Study;

use super::panels::Panels;
use super::properties::PropertyList;
use super::verdict::Verdict;
use crate::content::record::PlayOutcome;
use crate::files::is_replaced;
use crate::gallery::Comparison;
use crate::host::{now_ms, parsed};
use crate::settings::{self, Settings};
use crate::views::parts::words::with_code;
use crate::views::question::{QuestionBar, Scope};
use crate::views::source::{Constants, Editor, Options, Problems};
use crate::views::state::change::{Ask, Change, MOVES, MOVES_REWARD, Wording};
use crate::views::state::jobs::{Jobs, Run};
use crate::views::state::solving::{Asked, Event, News, Phase, Purpose, Solving};
use crate::views::state::typed::GameNumber;
use crate::views::state::view::View;
use crate::widgets::Splitter;
use crate::work::Failure;

/// A text up to this size is solved as it is typed.
const SMALL_BYTES: usize = 50_000;
const TYPING_PAUSE_MS: u32 = 300;

/// What a workbench tells the page round it.
pub enum Happening {
    /// With the result object.
    Solved(JsValue),
    Failed(Failure),
    Outcome(PlayOutcome),
}

#[derive(Properties)]
pub struct Props {
    pub text: Rc<str>,
    pub settings: Settings,
    pub view: View,
    #[prop_or_default]
    pub readonly: bool,
    #[prop_or_default]
    pub hides_verdict: bool,
    /// Whether the tab and the play outlast a reload.
    #[prop_or_default]
    pub remembers: bool,
    /// Shown above the editor.
    #[prop_or_default]
    pub story: Option<Html>,
    /// The comparison to open with.
    #[prop_or_default]
    pub preset: Option<Comparison>,
    pub on_text: Callback<Rc<str>>,
    /// Hears of typing before `on_text` does, in time for a page that is going.
    #[prop_or_default]
    pub on_typed: Callback<Rc<str>>,
    pub on_settings: Callback<Settings>,
    /// Hears of the ranges of the open comparison, and of none when it closes.
    #[prop_or_default]
    pub on_ranges: Callback<Vec<(String, String)>>,
    #[prop_or_default]
    pub on_happening: Option<Callback<Happening>>,
}

impl PartialEq for Props {
    /// The callbacks are new each time, so there is nothing to gain from comparing a long text.
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl Props {
    /// Those of the one game that is shown. Ranges are for a comparison.
    fn single(&self) -> Settings {
        settings::first_instance(&self.settings)
    }

    fn is_editable(&self) -> bool {
        self.view == View::All && !self.readonly
    }

    fn tell(&self, happening: Happening) {
        if let Some(on_happening) = &self.on_happening {
            on_happening.emit(happening);
        }
    }

    fn first_study(&self) -> Option<Study> {
        let compares =
            self.view == View::Compare || self.preset.is_some() || !settings::ranges(&self.settings).is_empty();
        compares
            .then_some(Study::Compare)
            .or((self.settings.sensors && self.view == View::All).then_some(Study::Sensors))
    }
}

/// What an address or an attribute has set in place of the text's own values.
fn overruled(settings: &Settings) -> Option<String> {
    let constants = settings.constants.0.iter().map(|(name, value)| format!("`{name} = {value}`"));
    let objective = settings.objective.iter().map(|objective| format!("`objective {objective}`"));
    let set = constants.chain(objective).collect::<Vec<_>>().join(", ");
    (!set.is_empty()).then(|| format!("Set from outside the text, until you change it: {set}"))
}

pub enum Message {
    Edited(Rc<str>),
    /// With whether a field asked for the edit, and so for a solve of a text of any size.
    Paused(bool),
    Change(Change),
    /// The question that the answer has offered.
    Follow(Ask),
    /// Open that study, or close it if it is open.
    Toggle(Study),
    Solve,
    Cancel,
    Event(Box<Event<Run>>),
}

pub struct Workbench {
    solving: Solving<Run>,
    jobs: Jobs,
    pause: Option<Timeout>,
    source: NodeRef,
    question: NodeRef,
    /// Whether an offered question has been taken up. A view with no editor then shows the question, as the way back.
    has_followed: bool,
    /// Whether the focus is to move to the question, as the button that had it is about to go.
    passes_focus: bool,
    study: Option<Study>,
    /// Whether a control has been used since the text was last typed in.
    has_used_control: bool,
    /// How often another game has been pasted over the text.
    pasted: u32,
}

impl Workbench {
    /// The one way in which what is solved and shown changes.
    fn dispatch(&mut self, context: &Context<Self>, event: Event<Run>) {
        let news = self.solving.update(event);
        self.jobs.follow(&self.solving);
        match news {
            Some(News::Solved) => self
                .jobs
                .take_report()
                .iter()
                .for_each(|report| context.props().tell(Happening::Solved(parsed(report)))),
            Some(News::Failed(failure)) => context.props().tell(Happening::Failed(failure)),
            Some(News::Converted(text)) => self.edit(context, text, false),
            None => {}
        }
    }

    fn solve(&mut self, context: &Context<Self>, is_quiet: bool) {
        self.pause = None;
        self.dispatch(context, Event::Solve { now_ms: now_ms(), is_quiet });
    }

    fn edit(&mut self, context: &Context<Self>, text: Rc<str>, is_by_field: bool) {
        self.dispatch(context, Event::Edit(text.clone()));
        context.props().on_text.emit(text);
        let link = context.link().clone();
        self.pause = Some(Timeout::new(TYPING_PAUSE_MS, move || link.send_message(Message::Paused(is_by_field))));
    }

    fn typed(&mut self, context: &Context<Self>, text: Rc<str>) {
        let (props, before) = (context.props(), &self.solving.asked.text);
        let settings = settings::after_typing(&props.settings, before, &text);
        self.pasted += u32::from(is_replaced(before, &text));
        self.has_used_control = false;
        self.edit(context, text, false);
        if settings != props.settings {
            props.on_settings.emit(settings);
        }
    }

    fn change(&mut self, context: &Context<Self>, change: Change) {
        let props = context.props();
        let is_overruled = matches!(change, Change::Ask(Ask { wording: Wording::Winning(_), .. }))
            && (props.settings.win.is_some() || props.settings.property.is_some());
        if !props.is_editable() || !has_formula(self.format()) || is_overruled {
            props.on_settings.emit(change.as_settings(&props.settings));
        } else {
            // What the address or an attribute has set moves into the text first, as it would overrule the control.
            let text = settings::written_into(&props.single(), &self.solving.asked.text);
            let text = edited(&text, format_of(&props.settings, &text), |model| change.apply(model.to_owned()));
            self.edit(context, text.into(), true);
            let rest = settings::changed(&props.settings, |settings| {
                (settings.constants, settings.objective) = Default::default();
                change.settle(settings);
            });
            if rest != props.settings {
                props.on_settings.emit(rest);
            } else if !matches!(change, Change::Constants(_)) {
                self.solve(context, true);
            }
        }
        if let Change::Constants(values) = &change {
            self.dispatch(context, Event::Constants(values.clone()));
        }
        self.has_used_control = true;
    }

    /// The check of a large controller comes last, so Stop would leave it out.
    fn cancel(&mut self, context: &Context<Self>) {
        let was_refining = self.solving.refining.is_some();
        self.pause = None;
        self.dispatch(context, Event::Cancel);
        let value = self.solving.answered.as_ref().and_then(|answered| answered.run.value.as_ref());
        if was_refining && value.is_some_and(|value| value.check == Finding::TooLarge) {
            self.dispatch(context, Event::CheckValue);
        }
    }

    fn scope(&self, props: &Props) -> Scope {
        let (text, outline) = (&self.solving.asked.text, self.solving.outline.clone().map(|pair| pair.1));
        let may_count_moves =
            outline.as_ref().is_some_and(|outline| match outline.rewards.iter().any(|name| name == MOVES) {
                true => text.contains(MOVES_REWARD),
                // A line after a code fence would not be read.
                false => props.is_editable() && !outline.is_explicit && !text.trim_end().ends_with(['`', '~']),
            });
        let shown = self.solving.answered.as_ref().map(|answered| answered.run.clone());
        Scope { outline, shown, may_count_moves, is_random: props.settings.random_opponent }
    }

    fn format(&self) -> Format {
        let read = self.solving.review.as_ref().map_or(Format::Gii, |review| review.format);
        if self.solving.outline.as_ref().is_some_and(|pair| !pair.1.is_explicit) { Format::Model } else { read }
    }

    fn source(&self, context: &Context<Self>) -> Html {
        let (props, link, solving) = (context.props(), context.link(), &self.solving);
        let (tidy, export) =
            if self.format() == Format::PgSolver { ("Convert to .gii", "gii") } else { ("Format", "formatted") };
        let asks_for_number = solving.outline.as_ref().is_some_and(|pair| pair.1.query.is_some());
        html! {
            <section class="source" role="group" aria-label="Editor" ref={&self.source}>
                <div class="toolbar">
                    <button class="primary" title="Ctrl+Enter" onclick={link.callback(|_| Message::Solve)}>{"Solve"}</button>
                    <button disabled={!solving.is_running() && solving.refining.is_none()} onclick={link.callback(|_| Message::Cancel)}>{"Cancel"}</button>
                    if !props.readonly {
                        <button class="quiet" onclick={link.callback(move |_| Message::Event(Event::Aside(Purpose::Convert(export)).into()))}>{tidy}</button>
                    }
                    <Options settings={props.settings.clone()} format={self.format()} {asks_for_number} on_change={&props.on_settings} />
                </div>
                if let Some(note) = overruled(&props.single()) { <p class="note overruled">{with_code(&note)}</p> }
                <Editor text={solving.asked.text.clone()} game={solving.game} review={solving.review.clone()} readonly={props.readonly}
                    format={props.settings.format} on_text={link.callback(Message::Edited)} on_typed={&props.on_typed} on_solve={link.callback(|()| Message::Solve)} />
            </section>
        }
    }
}

impl Component for Workbench {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let props = context.props();
        let mut workbench = Self {
            solving: Solving::new(Asked { text: props.text.clone(), settings: props.single() }),
            jobs: Jobs::new(
                context.link().callback(|event| Message::Event(Box::new(event))),
                props.on_happening.is_some(),
            ),
            pause: None,
            source: NodeRef::default(),
            question: NodeRef::default(),
            has_followed: false,
            passes_focus: false,
            study: props.first_study(),
            has_used_control: false,
            pasted: 0,
        };
        workbench.solve(context, false);
        workbench
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let props = context.props();
        self.dispatch(context, Event::Settings(props.single()));
        // A text that comes back from the parent after an edit is not a new game.
        if !Rc::ptr_eq(&props.text, &old.text) && !Rc::ptr_eq(&props.text, &self.solving.asked.text) {
            self.dispatch(context, Event::Open(props.text.clone()));
            (self.study, self.has_used_control) = (props.first_study(), false);
            self.solve(context, false);
        } else if props.settings != old.settings {
            self.solve(context, false);
        }
        if props.first_study() != old.first_study() {
            self.study = props.first_study().or(self.study.filter(|_| props.view == old.view));
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Edited(text) => self.typed(context, text),
            Message::Paused(is_by_field) if is_by_field || self.solving.asked.text.len() <= SMALL_BYTES => {
                self.solve(context, true)
            }
            Message::Change(change) => self.change(context, change),
            Message::Toggle(study) => self.study = Some(study).filter(|&study| self.study != Some(study)),
            Message::Paused(_) => self.dispatch(context, Event::Aside(Purpose::Inspect)),
            Message::Solve => self.solve(context, false),
            Message::Cancel => self.cancel(context),
            Message::Follow(ask) => {
                (self.has_followed, self.passes_focus) = (true, true);
                self.change(context, Change::Ask(ask));
            }
            Message::Event(event) => self.dispatch(context, *event),
        }
        true
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        let question = self.question.cast::<Element>().filter(|_| std::mem::take(&mut self.passes_focus));
        let menu = question.and_then(|question| question.query_selector("select").ok()?);
        _ = menu.map(|menu| menu.unchecked_into::<HtmlElement>().focus());
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (props, link, solving) = (context.props(), context.link(), &self.solving);
        let (has_editor, is_stale) = (props.view == View::All, solving.is_stale());
        let (phase, scope, on_change) = (solving.phase(), self.scope(props), link.callback(Message::Change));
        let is_refused = matches!(phase, Phase::Failed(Failure::Unavailable(_)));
        let offers_cpre = has_editor && solving.review.is_some() && !has_formula(self.format());
        let problems =
            solving.review.clone().filter(|_| !has_editor && matches!(phase, Phase::Failed(Failure::Invalid(_))));
        let is_comparing = self.study == Some(Study::Compare) && solving.outline.is_some() && !props.hides_verdict;
        // A comparison alone shows an instance once one is opened.
        let has_panels = props.view != View::Compare || self.has_used_control || props.hides_verdict;
        html! {
            <div class={classes!("bench", has_editor.then_some("split"), is_comparing.then_some("comparing"))}>
                if has_editor || self.has_followed && props.view.offers_questions() {
                    <QuestionBar key={solving.outline.as_ref().map_or(0, |pair| pair.0)} scope={scope.clone()} settings={props.settings.clone()} {is_refused} {offers_cpre}
                        is_editable={props.is_editable()} root={&self.question} on_change={&on_change} on_settings={&props.on_settings} />
                }
                <Verdict {phase} answered={solving.answered.clone()} {scope} on_ask={props.view.offers_questions().then(|| link.callback(Message::Follow))} {is_stale} {has_editor}
                    decided={solving.decided().map(String::from)} refining={solving.refining.clone()} on_go_on={link.callback(|()| Message::Event(Event::GoOn.into()))}
                    is_busy={solving.jobs()[0].is_some()} on_shorten={link.callback(|()| Message::Event(Event::Shorten.into()))}
                    is_hidden={props.hides_verdict} settings={props.settings.clone()} on_settings={&props.on_settings}
                    on_solve={link.callback(|()| Message::Solve)} on_cancel={link.callback(|()| Message::Cancel)} />
                if has_editor {
                    <div class="column">
                        if let Some(story) = &props.story { {story.clone()} }
                        if let Some((game, outline)) = &solving.outline {
                            <fieldset key={*game} class="form constants" aria-label="The model's constants" disabled={props.readonly}>
                                <Constants constants={outline.constants.clone()} on_change={on_change.reform(|pair| Change::Constants(vec![pair]))} />
                            </fieldset>
                        }
                        {self.source(context)}
                    </div>
                    <Splitter />
                    {self.study_buttons(context)}
                }
                <div class={classes!("results", is_stale.then_some("stale"))}>
                    if let Some(lines) = solving.properties().filter(|_| !props.hides_verdict) {
                        <PropertyList lines={lines.clone()} is_busy={solving.jobs()[0].is_some()} settings={props.settings.clone()} on_settings={&props.on_settings} />
                    }
                    if let Some(study) = self.study(context, is_stale) { {study} }
                    if let Some(review) = problems { <Problems {review} /> }
                    if let Some(answered) = solving.answered.as_ref().filter(|_| has_panels) {
                        <ContextProvider<GameNumber> context={GameNumber(solving.game + self.pasted)}>
                            <Panels shown={&answered.run} check={answered.check} view={props.view}
                                hides_verdict={props.hides_verdict} remembers={props.remembers}
                                on_append={props.is_editable().then(|| link.callback(|lines| Message::Change(Change::Lines(lines))))} on_outcome={props.on_happening.clone().unwrap_or_default().reform(Happening::Outcome)} />
                        </ContextProvider<GameNumber>>
                    }
                </div>
            </div>
        }
    }
}
