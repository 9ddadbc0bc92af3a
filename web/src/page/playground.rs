//! The page itself: its menu and dialogs round a workbench.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::window;
use wasm_bindgen::prelude::*;
use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

use super::document::{Document, Notice};
use super::draft_list::DraftList;
use super::drafts::Draft;
use super::embed::Embed;
use super::examples::Gallery;
use super::guide::Guide;
use super::opening::{self, OpenButton};
use super::starters::Starters;
use super::story::Story;
use crate::gallery::Example;
use crate::settings::{self, Settings};
use crate::views::{View, Workbench, with_code};
use crate::widgets::{Dialog, TextField};
use crate::{address, files};

#[wasm_bindgen(js_name = mountPlayground)]
pub fn mount_playground(root: web_sys::Element) {
    yew::Renderer::<Playground>::with_root(root).render();
}

#[derive(Clone, PartialEq)]
enum Sheet {
    New,
    Gallery,
    Drafts,
    Embed,
    Guide,
    /// A link that could not be copied.
    Link(String),
}

/// Where another game comes from.
enum Source {
    History(address::Entry),
    Example(&'static Example),
    Draft(Draft),
    /// With its name.
    Text(String, Rc<str>),
}

enum Message {
    Load(Source),
    Files(Vec<File>),
    /// The open model with a properties file under it.
    Properties(Rc<str>),
    Edited(Rc<str>),
    Compared(Vec<(String, String)>),
    DraftRenamed,
    Settings(Settings),
    Share,
    Download,
    Show(Option<Sheet>),
    Notify(Option<Notice>),
    DismissWarning,
}

struct Playground {
    /// Shared with what saves it as the page goes.
    document: Rc<RefCell<Document>>,
    /// Those of the open comparison.
    ranges: Vec<(String, String)>,
    sheet: Option<Sheet>,
    _listeners: Vec<EventListener>,
}

impl Playground {
    fn load(&mut self, source: Source) {
        let mut document = self.document.borrow_mut();
        (document.notice, self.sheet) = (None, None);
        match source {
            Source::History(entry) => document.navigate(&entry),
            Source::Example(example) => document.open_example(example),
            Source::Draft(draft) => document.open_draft(&draft),
            Source::Text(name, text) => document.open_text(&name, text),
        }
    }

    fn open(&self, context: &Context<Self>, files: Vec<File>) {
        let open = self.document.borrow().text.clone();
        context.link().send_future(async move {
            match opening::read(&files, open).await {
                Ok((Some(name), text)) => Message::Load(Source::Text(name, text)),
                Ok((None, text)) => Message::Properties(text),
                Err(cause) => Message::Notify(Notice::bad(cause)),
            }
        });
    }

    fn download(&self) {
        let Document { name, text, settings, notice, .. } = &mut *self.document.borrow_mut();
        files::download(&files::game_file(name, text), text);
        let options = settings::question(settings).join("`, `");
        if !options.is_empty() {
            *notice =
                Notice::good(format!("The file holds the text, but not the options `{options}`. Share keeps both."));
        }
    }

    fn share(&self, context: &Context<Self>) {
        let Document { text, settings, notice, .. } = &mut *self.document.borrow_mut();
        let Some(link) = address::share_link(&address::base(), text, &settings::pairs(settings)) else {
            return *notice = Notice::bad("This game is too large for a link. Download it, and send the file.");
        };
        context.link().send_future(async move {
            match files::copy(&link).await {
                true => Message::Notify(Notice::good("Link copied. It holds the game and its options.")),
                false => Message::Show(Some(Sheet::Link(link))),
            }
        });
    }

    fn sheet(&self, context: &Context<Self>) -> Option<Html> {
        let (link, document) = (context.link(), self.document.borrow());
        let Document { text, name, settings, .. } = &*document;
        let load = link.callback(Message::Load);
        let (title, body) = match self.sheet.as_ref()? {
            Sheet::New => {
                ("New game", html! { <Starters on_pick={load.reform(|(name, text)| Source::Text(name, text))} /> })
            }
            Sheet::Gallery => ("Examples", html! { <Gallery on_pick={load.reform(Source::Example)} /> }),
            Sheet::Drafts => (
                "Drafts",
                html! {
                    <DraftList unsaved={document.unsaved()} on_pick={load.reform(Source::Draft)} on_rename={link.callback(|()| Message::DraftRenamed)} />
                },
            ),
            Sheet::Embed => (
                "Embed this game",
                html! { <Embed text={text.clone()} name={name.clone()} ranges={self.ranges.clone()} settings={settings.clone()} /> },
            ),
            Sheet::Guide => ("Guide", html! { <Guide /> }),
            Sheet::Link(url) => (
                "Link to this game",
                html! {
                    <label class="field">
                        {"The browser did not allow copying, so copy the link from here"}
                        <input readonly=true value={url.clone()} onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
                    </label>
                },
            ),
        };
        Some(html! { <Dialog {title} on_close={link.callback(|()| Message::Show(None))}>{body}</Dialog> })
    }

    fn masthead(&self, context: &Context<Self>) -> Html {
        let link = context.link();
        let opens = |sheet: Sheet| link.callback(move |_| Message::Show(Some(sheet.clone())));
        // This acts at once, since a reload may come before Yew handles a message.
        let document = self.document.clone();
        let rename = link.callback(move |name: String| {
            document.borrow_mut().rename(&name);
            Message::DraftRenamed
        });
        html! {
            <header class="masthead">
                <h1>{"Alpaga"}</h1>
                <p>{"Games with imperfect information"}</p>
                <TextField label="Name of the game" is_bare=true is_live=true value={self.document.borrow().name.clone()} on_change={rename} />
                <nav aria-label="Game">
                    <button onclick={opens(Sheet::New)}>{"New"}</button>
                    <button onclick={opens(Sheet::Gallery)}>{"Examples"}</button>
                    <OpenButton on_files={link.callback(Message::Files)} />
                    <button onclick={opens(Sheet::Drafts)}>{"Drafts"}</button>
                    <button onclick={link.callback(|_| Message::Download)}>{"Download"}</button>
                    <button onclick={link.callback(|_| Message::Share)}>{"Share"}</button>
                    <button onclick={opens(Sheet::Embed)}>{"Embed"}</button>
                    <button onclick={opens(Sheet::Guide)}>{"Guide"}</button>
                </nav>
            </header>
        }
    }
}

fn banner(notice: &Notice, on_dismiss: Callback<MouseEvent>) -> Html {
    html! {
        <p class={classes!("note", "notice", if notice.is_bad { "bad" } else { "good" })}>
            <span>{with_code(&notice.text)}</span>
            <button class="quiet" onclick={on_dismiss}>{"Dismiss"}</button>
        </p>
    }
}

impl Component for Playground {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let on = |name: &'static str, message: fn() -> Message| {
            let link = context.link().clone();
            EventListener::new(&window(), name, move |_| link.send_message(message()))
        };
        let document = Rc::new(RefCell::new(Document::from_address()));
        // These act at once. Yew may put a message off, and the page would be gone by then.
        let leaving = |name: &'static str, is_leaving: bool| {
            let document = document.clone();
            EventListener::new(&window(), name, move |_| document.borrow_mut().set_leaving(is_leaving))
        };
        let mut _listeners = vec![
            leaving("pagehide", true),
            leaving("pageshow", false),
            on("popstate", || Message::Load(Source::History(address::Entry::present()))),
            on("storage", || Message::DraftRenamed),
        ];
        _listeners.extend(opening::on_drop(context.link().callback(Message::Files)));
        Self { document, ranges: Vec::new(), sheet: None, _listeners }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let shared = self.document.clone();
        let document = || shared.borrow_mut();
        match message {
            Message::Load(_) if !shared.borrow().may_leave() => return false,
            Message::Load(source) => self.load(source),
            Message::Files(files) => self.open(context, files),
            Message::Properties(text) => {
                document().notice = None;
                document().add_properties(text);
            }
            Message::Edited(text) => document().edit(text),
            Message::Compared(ranges) => {
                self.ranges = ranges;
                return false;
            }
            Message::DraftRenamed => document().reread_name(),
            Message::Settings(settings) => document().set_settings(settings),
            Message::Share => self.share(context),
            Message::Download => self.download(),
            Message::Show(sheet) => self.sheet = sheet,
            Message::Notify(notice) => document().notice = notice,
            Message::DismissWarning => document().warning = None,
        }
        true
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        self.document.borrow().note_in_history();
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (link, document, shared) = (context.link(), self.document.borrow(), self.document.clone());
        let on_pick = link.callback(|example| Message::Load(Source::Example(example)));
        let story = document
            .story
            .map(|example| html! { <Story name={example.name} text={document.text.clone()} {on_pick} /> });
        html! {
            <div class="alpaga playground" data-theme={document.theme.clone()}>
                {self.masthead(context)}
                <main>
                    if document.warning.is_some() || document.notice.is_some() {
                        <div role="alert">
                            if let Some(warning) = &document.warning { {banner(warning, link.callback(|_| Message::DismissWarning))} }
                            if let Some(notice) = &document.notice { {banner(notice, link.callback(|_| Message::Notify(None)))} }
                        </div>
                    }
                    <Workbench text={document.text.clone()} settings={document.settings.clone()} view={View::All} {story} remembers=true
                        preset={document.comparison()} on_ranges={link.callback(Message::Compared)}
                        on_typed={move |text| shared.borrow_mut().note_typing(text)}
                        on_text={link.callback(Message::Edited)} on_settings={link.callback(Message::Settings)} />
                </main>
                // A bare `Option` would change the number of children, and Yew would then rebuild the others.
                if let Some(sheet) = self.sheet(context) { {sheet} }
            </div>
        }
    }
}
