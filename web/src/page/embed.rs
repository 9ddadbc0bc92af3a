//! The Embed dialog: how the game should look, a preview, and the snippets.

use std::collections::BTreeMap;
use std::rc::Rc;

use alpaga::language::Format;
use alpaga::unstable::format_of;
use yew::prelude::*;

use super::frame_height::use_heights;
use super::snippets::Snippets;
use crate::files;
use crate::settings::{self, Settings};
use crate::views::{Constants, View};
use crate::widgets::{CopyButton, Select, Switch, Text, TextField, typed};

const THEMES: [(&str, &str); 3] = [("", "The reader's"), ("light", "Light"), ("dark", "Dark")];
/// A play grows as its history does.
const SPARE_HEIGHT: u32 = 60;

#[derive(Clone, Default)]
struct Looks {
    title: String,
    view: usize,
    theme: usize,
    hides_verdict: bool,
    /// For a comparison.
    ranges: String,
    /// Names of constants, with the values that replace the text's.
    constants: BTreeMap<String, String>,
}

impl Looks {
    /// Takes over the comparison with those ranges, if one is open.
    fn new(ranges: &[(String, String)]) -> Self {
        let view = View::NAMES.iter().position(|entry| entry.0 == View::Compare).filter(|_| !ranges.is_empty());
        let ranges: Vec<_> = ranges.iter().map(|(name, range)| format!("{name}={range}")).collect();
        Self { view: view.unwrap_or(0), ranges: ranges.join(","), ..Self::default() }
    }

    /// Whether the view would still have something to show.
    fn may_hide_verdict(&self) -> bool {
        !View::NAMES[self.view].0.tells_verdict()
    }

    fn shows(&self, view: View) -> bool {
        View::NAMES[self.view].0 == view
    }

    fn attributes(&self) -> Vec<(&'static str, String)> {
        let attributes = [
            ("heading", self.title.trim()),
            ("view", if self.view > 0 { View::NAMES[self.view].1 } else { "" }),
            ("verdict", if self.hides_verdict && self.may_hide_verdict() { "false" } else { "" }),
            ("theme", THEMES[self.theme].0),
        ];
        attributes.into_iter().filter(|pair| !pair.1.is_empty()).map(|(name, value)| (name, value.into())).collect()
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub text: Rc<str>,
    pub name: AttrValue,
    /// Those of the open comparison.
    pub ranges: Vec<(String, String)>,
    pub settings: Settings,
}

#[component]
pub fn Embed(Props { text, name, ranges, settings }: &Props) -> Html {
    let (looks, frame) = (use_state(|| Looks::new(ranges)), use_node_ref());
    let heights = use_heights(&frame);
    // The dialog's own field alone gives ranges.
    let settings = &settings::first_instance(settings);
    let declared = use_memo((text.clone(), settings.clone()), |(text, settings)| {
        let is_model = format_of(settings, text) == Format::Model;
        if is_model { alpaga::model::outline(&settings::written_into(settings, text)).constants } else { Vec::new() }
    });
    let (mut constants, mut settings) = ((*declared).clone(), settings.clone());
    for constant in &mut constants {
        let value = looks.constants.get(&constant.name).filter(|value| !value.is_empty());
        if let Some(value) = value.filter(|&value| Some(value) != constant.value.as_ref()) {
            _ = settings.set("const", &format!("{}={value}", constant.name));
            (constant.value, constant.missing) = (Some(value.clone()), false);
        }
    }
    let wrong_ranges = looks.shows(View::Compare).then(|| settings.set("const", &looks.ranges).err()).flatten();
    let snippets = use_memo((text.clone(), looks.attributes(), settings), |(text, looks, settings)| {
        Snippets::new(text, &files::game_file(name, text), looks, &settings::pairs(settings))
    });
    let (now, set) = ((*looks).clone(), looks.setter());
    let change = Callback::from(move |change: Box<dyn FnOnce(&mut Looks)>| {
        let mut looks = now.clone();
        change(&mut looks);
        set.set(looks);
    });
    let options = |names: &[(&str, &str)]| {
        names.iter().map(|&(name, about)| (name.to_owned(), about.to_owned())).collect::<Vec<_>>()
    };
    let element = match snippets.needs_file {
        true => "Element, for a page with the downloaded game beside it",
        false => "Element, for a page where you may add scripts",
    };
    html! {<>
        <div class="toolbar looks">
            <label class="inline">
                {"Title"}
                <input value={looks.title.clone()} oninput={change.reform(|event: InputEvent| Box::new(move |looks| looks.title = typed(&event)))} />
            </label>
            <Select label="Show" options={options(&View::NAMES.map(|(_, name, about)| (name, about)))} selected={looks.view}
                on_pick={change.reform(|view| Box::new(move |looks| looks.view = view))} />
            <Select label="Theme" options={options(&THEMES)} selected={looks.theme}
                on_pick={change.reform(|theme| Box::new(move |looks| looks.theme = theme))} />
            if looks.shows(View::Compare) {
                <TextField label="Ranges" value={looks.ranges.clone()} placeholder="N=1..8" on_change={change.reform(|ranges| Box::new(move |looks| looks.ranges = ranges))} />
                if let Some(cause) = wrong_ranges { <span class="note bad">{cause}</span> }
            } else if looks.may_hide_verdict() {
                <Switch label="Hide the verdict" checked={looks.hides_verdict} on_change={change.reform(|hides| Box::new(move |looks| looks.hides_verdict = hides))} />
            }
        </div>
        <div class="constants">
            <Constants {constants} on_change={change.reform(|(name, value)| Box::new(move |looks| _ = looks.constants.insert(name, value)))} />
        </div>
        <Snippet label={element} text={snippets.element.clone()} />
        <p class="faint">
            {"On another site than this one, the element needs this site's server to send the header "}
            <code>{"Access-Control-Allow-Origin: *"}</code>{", as GitHub Pages does. Without it, readers get the game's text and a link."}
        </p>
        if let (Some(snippet), Some(url)) = (snippets.frame(looks.title.trim(), heights.most + SPARE_HEIGHT), &snippets.url) {
            <Snippet label="Iframe, for Moodle, Canvas and other platforms" text={snippet} />
            <p class="faint">{"It needs no header. Moodle keeps the height that the snippet names, so that is what the preview needs at any width, a phone's too."}</p>
            <h3>{"Preview"}</h3>
            <Preview url={url.clone()} height={heights.present} {frame} />
        } else {
            <p class="note">{"This game is too large for an address, so there is no iframe and no preview."}</p>
        }
    </>}
}

#[derive(PartialEq, Properties)]
struct PreviewProps {
    url: String,
    height: u32,
    frame: NodeRef,
}

/// The frame follows its fragment without loading again, so everything is moved there.
#[component]
fn Preview(PreviewProps { url, height, frame }: &PreviewProps) -> Html {
    let (base, parameters) = url.split_once("?embed").unwrap_or_default();
    let url = format!("{base}?embed#{}", parameters.replace('#', "&").trim_start_matches('&'));
    let first = use_memo((), |()| url.clone());
    use_effect_with((url, frame.clone(), first.clone()), |(url, frame, first)| {
        // A new `src` would add an entry to the page's history.
        let window = frame.cast::<web_sys::HtmlIFrameElement>().and_then(|frame| frame.content_window());
        let location = window.map(|window| window.location());
        let has_loaded = |location: &web_sys::Location| location.href().is_ok_and(|href| href.starts_with("http"));
        _ = location.filter(|location| *url != **first || has_loaded(location)).map(|location| location.replace(url));
    });
    html! { <iframe ref={frame} class="preview" title="Preview" height={height.to_string()} src={(*first).clone()} /> }
}

#[derive(PartialEq, Properties)]
struct SnippetProps {
    label: &'static str,
    text: AttrValue,
}

#[component]
fn Snippet(props: &SnippetProps) -> Html {
    let text = props.text.clone();
    html! {
        <div class="snippet">
            <label class="field">{props.label}<textarea readonly=true rows="2" value={&props.text} /></label>
            <CopyButton text={move |()| Box::pin(std::future::ready(Some(text.as_str().into()))) as Text} />
        </div>
    }
}
