//! The inside of `<alpaga-game>` and of the `?embed` frame: the page's own workbench, set up by attributes.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use yew::prelude::*;

use crate::host::{host, to_js};
use crate::settings::{self, Settings, flag};
use crate::views::{Happening, View, Workbench, with_code};
use crate::work::{Failure, release_idle};
use crate::{address, api, files, gallery};

/// The element's attributes. Its own text is under `text`, and a link's data under `game`.
type Attributes = Vec<(String, String)>;

fn attribute(attributes: &Attributes, name: &str) -> Option<String> {
    attributes.iter().rfind(|pair| pair.0 == name).map(|pair| pair.1.clone())
}

#[derive(Clone, PartialEq)]
enum Source {
    Text(String),
    Link(String),
    Url(String),
    Example(String),
}

impl Source {
    fn of(attributes: &Attributes) -> Option<Self> {
        let get = |name: &str| attribute(attributes, name).filter(|value| !value.trim().is_empty());
        let named = get("game").map(Self::Link).or(get("src").map(Self::Url)).or(get("example").map(Self::Example));
        named.or(get("text").map(Self::Text))
    }

    async fn load(&self) -> Result<Rc<str>, String> {
        match self {
            Self::Text(text) => Ok(files::editable(&dedent(text))),
            Self::Link(data) => address::open_link(data),
            Self::Url(url) => files::fetch(url).await.map_err(|cause| format!("Cannot load {url}: {cause}.")),
            Self::Example(name) => Ok(gallery::find(name)?.1.text().into()),
        }
    }
}

/// Takes off the indentation that the text has from the HTML round it.
fn dedent(text: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let common = text.lines().skip(1).filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let lines = text.trim_end().lines().skip_while(|line| line.trim().is_empty());
    lines.flat_map(|line| [&line[indent(line).min(common)..], "\n"]).collect()
}

#[derive(Clone, PartialEq, Properties)]
struct Props {
    attributes: Rc<Attributes>,
    /// What the user had made of the text when the element was last removed.
    edited: Option<Rc<str>>,
    emit: Callback<(&'static str, JsValue)>,
}

#[component]
fn Embedded(props: &Props) -> Html {
    let get = |name: &str| attribute(&props.attributes, name);
    let source = Source::of(&props.attributes);
    let loaded = use_state(|| None::<(Option<Source>, Result<Rc<str>, String>)>);
    let first_source = use_memo((), |()| source.clone());
    use_effect_with(source.clone(), {
        let (loaded, emit) = (loaded.clone(), props.emit.clone());
        let edited = props.edited.clone().filter(|_| loaded.is_none() && *first_source == source);
        move |source| {
            let (source, wanted) = (source.clone(), Rc::new(Cell::new(true)));
            let still_wanted = wanted.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let text = match (edited, &source) {
                    (Some(text), _) => Ok(text),
                    (_, Some(source)) => source.load().await,
                    _ => Err("There is no game. Give it as text, or by src or example.".to_owned()),
                };
                if still_wanted.get() {
                    text.as_ref()
                        .err()
                        .into_iter()
                        .for_each(|cause| emit.emit(("failed", api::error(&Failure::Refused(cause.clone())))));
                    loaded.set(Some((source, text)));
                }
            });
            move || wanted.set(false)
        }
    });
    // The user's choices hold until the page's author changes the attributes.
    let given = settings::read(get);
    let chosen = use_state(|| None::<(Result<Settings, String>, Settings)>);
    let settings = chosen.as_ref().filter(|pair| pair.0 == given).map_or(given.clone(), |pair| Ok(pair.1.clone()));

    let body = || -> Result<Html, String> {
        let (settings, view) = (settings?, View::read(get("view"))?);
        let readonly = flag("readonly", get("readonly"))?.unwrap_or(false);
        let hides_verdict = flag("verdict", get("verdict"))? == Some(false);
        let Some((_, text)) = loaded.as_ref().filter(|pair| pair.0 == source) else {
            return Ok(html! { <p class="placeholder">{"Loading the game…"}</p> });
        };
        let text = text.clone()?;
        let preset = match &source {
            Some(Source::Example(name)) if view == View::Compare => gallery::comparison(name),
            _ => None,
        };
        let on_text = {
            let (loaded, source, emit) = (loaded.clone(), source.clone(), props.emit.clone());
            move |text: Rc<str>| {
                emit.emit(("edited", (*text).into()));
                loaded.set(Some((source.clone(), Ok(text))));
            }
        };
        let on_happening = props.emit.reform(|happening| match happening {
            Happening::Solved(report) => ("solved", report),
            Happening::Failed(failure) => ("failed", api::error(&failure)),
            Happening::Outcome(outcome) => {
                let detail = to_js(&outcome);
                if outcome.score.is_none() {
                    _ = js_sys::Reflect::delete_property(detail.unchecked_ref::<js_sys::Object>(), &"score".into());
                }
                ("outcome", detail)
            }
        });
        // The playground would give the verdict away.
        let base = get("playground").or_else(|| host().playground()).filter(|_| !hides_verdict);
        // A comparison keeps its ranges while an instance is open, so other ranges in the attributes start it anew.
        let ranges = format!("{:?}", given.as_ref().map(settings::ranges));
        Ok(html! {<>
            <Workbench key={ranges} text={text.clone()} settings={settings.clone()} {view} {readonly} {hides_verdict} {preset} {on_text} {on_happening}
                on_settings={move |settings| chosen.set(Some((given.clone(), settings)))} />
            if let Some(base) = base { <Backlink {base} {text} {settings} /> }
        </>})
    };
    html! {
        <div class="alpaga embedded" data-theme={get("theme")}>
            if let Some(heading) = get("heading").filter(|heading| !heading.trim().is_empty()) { <h2 class="title">{heading}</h2> }
            {body().unwrap_or_else(|cause| html! { <p class="note bad" role="alert">{with_code(&cause)}</p> })}
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct BacklinkProps {
    base: AttrValue,
    text: Rc<str>,
    settings: Settings,
}

#[component]
fn Backlink(BacklinkProps { base, text, settings }: &BacklinkProps) -> Html {
    html! {
        if let Some(href) = address::share_link(base, text, &settings::pairs(settings)) {
            <p class="backlink"><a {href} target="_blank" rel="noopener">{"Open in the Alpaga playground"}</a></p>
        }
    }
}

thread_local! {
    static MOUNTED: Cell<usize> = const { Cell::new(0) };
}

/// A game shown in a page.
#[wasm_bindgen]
pub struct Mounted {
    app: AppHandle<Embedded>,
    props: Props,
}

#[wasm_bindgen]
impl Mounted {
    /// `emit` takes the name and the detail of each event.
    #[wasm_bindgen(constructor)]
    pub fn new(
        root: web_sys::Element,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] attributes: JsValue,
        edited: Option<String>,
        #[wasm_bindgen(unchecked_param_type = "(name: string, detail: unknown) => void")] emit: js_sys::Function,
    ) -> Result<Self, JsValue> {
        let emit = Callback::from(move |(name, detail): (&str, JsValue)| {
            _ = emit.call2(&JsValue::NULL, &name.into(), &detail)
        });
        let props =
            Props { attributes: serde_wasm_bindgen::from_value(attributes)?, edited: edited.map(Rc::from), emit };
        MOUNTED.set(MOUNTED.get() + 1);
        Ok(Self { app: yew::Renderer::with_root_and_props(root, props.clone()).render(), props })
    }

    pub fn update(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] attributes: JsValue,
    ) -> Result<(), JsValue> {
        self.props.attributes = serde_wasm_bindgen::from_value(attributes)?;
        self.app.update(self.props.clone());
        Ok(())
    }

    pub fn destroy(self) {
        self.app.destroy();
        MOUNTED.set(MOUNTED.get() - 1);
        if MOUNTED.get() == 0 {
            release_idle();
        }
    }
}
