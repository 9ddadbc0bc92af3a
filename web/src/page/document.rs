//! The game that the playground has open, and where it is kept: in the address, or as a draft.

use std::rc::Rc;

use gloo::utils::window;

use super::drafts::{self, Claim, Draft};
use crate::gallery::{self, Comparison, Example};
use crate::settings::{self, Settings};
use crate::{address, files};

const UNNAMED: &str = "game";

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_bad: bool,
}

impl Notice {
    pub fn bad(text: impl Into<String>) -> Option<Self> {
        Some(Self { text: text.into(), is_bad: true })
    }

    pub fn good(text: impl Into<String>) -> Option<Self> {
        Some(Self { text: text.into(), is_bad: false })
    }
}

#[derive(Default)]
pub struct Document {
    pub text: Rc<str>,
    pub name: String,
    pub settings: Settings,
    pub theme: Option<String>,
    /// What the user should know of the last change.
    pub notice: Option<Notice>,
    /// That the draft is not saved. No other notice takes its place.
    pub warning: Option<Notice>,
    /// The example that the text began as, while it still resembles it.
    pub story: Option<&'static Example>,
    /// The same, until the text is edited.
    example: Option<&'static Example>,
    /// The same, whatever has become of the text.
    origin: Option<&'static Example>,
    /// Whether the address holds the game, so that a reload needs no draft.
    is_addressed: bool,
    claim: Option<Claim>,
    /// Whether the last save failed, which is said once.
    is_unsaved: bool,
    is_edited: bool,
    /// What the editor holds, until the message with that edit arrives.
    typed: Option<Rc<str>>,
    /// Whether the page is going, or waits in the browser's history.
    is_leaving: bool,
}

impl Document {
    pub fn from_address() -> Self {
        let theme = address::parameter("theme").filter(|theme| ["light", "dark"].contains(&&**theme));
        let mut document = Self { theme, settings: settings::defaults(), ..Self::default() };
        document.follow_address();
        document
    }

    pub fn comparison(&self) -> Option<Comparison> {
        gallery::comparison(self.story?.name)
    }

    /// After Back or Forward.
    pub fn navigate(&mut self, entry: &address::Entry) {
        entry.restore();
        if let Some(draft) = address::draft().and_then(drafts::load) {
            self.claim = Some(Claim::of(&draft));
        }
        self.follow_address();
    }

    pub fn open_example(&mut self, example: &'static Example) {
        self.load_example(example);
        // Without totalization it is another game than its story tells of.
        (self.is_addressed, self.settings.totalize) = (true, true);
        self.show_address(true);
    }

    pub fn open_draft(&mut self, draft: &Draft) {
        self.load_draft(draft);
        self.claim = Some(Claim::of(draft));
        self.show_address(true);
    }

    pub fn open_text(&mut self, name: &str, text: Rc<str>) {
        self.load(name, text);
        self.save();
    }

    pub fn edit(&mut self, text: Rc<str>) {
        self.typed.take_if(|typed| Rc::ptr_eq(typed, &text));
        if Rc::ptr_eq(&text, &self.text) {
            return;
        }
        self.reread_name();
        if let Some(origin) = self.origin {
            self.story = origin.lives_on_in(&text).then_some(origin);
            if [origin.name, UNNAMED].contains(&&*self.name) {
                self.name = self.story.map_or(UNNAMED, |example| example.name).to_owned();
            }
        }
        self.claim.take_if(|_| files::is_replaced(&self.text, &text));
        (self.text, self.is_edited) = (text, true);
        self.notice.take_if(|notice| !notice.is_bad);
        self.save();
    }

    /// Hears of an edit ahead of its message, which a busy page may not handle before it goes.
    pub fn note_typing(&mut self, text: Rc<str>) {
        self.typed = Some(text);
        // A reload takes the address before the page is told that it is going.
        self.leave_address();
        self.set_leaving(self.is_leaving);
    }

    /// Takes the model with a properties file under it. That is still the same game, so its options stay.
    pub fn add_properties(&mut self, text: Rc<str>) {
        self.settings.objective = None;
        self.edit(text);
    }

    pub fn set_settings(&mut self, settings: Settings) {
        self.reread_name();
        self.settings = settings;
        self.is_addressed |= self.example.is_some();
        if self.is_addressed && self.address().is_some() { self.show_address(false) } else { self.save() }
    }

    /// Naming an example or a link makes it a draft.
    pub fn rename(&mut self, name: &str) {
        self.name = if name.trim().is_empty() { UNNAMED } else { name.trim() }.to_owned();
        // A draft that another tab is writing is renamed too, and not copied.
        let stored = self.claim.as_ref().filter(|_| !self.is_unsaved);
        if stored.and_then(|claim| drafts::rename(&claim.key, &self.name)).is_none() {
            self.save();
        }
    }

    /// Follows a new name that was given in the list of drafts, or in another tab.
    pub fn reread_name(&mut self) {
        if let Some(draft) = self.claim.as_ref().filter(|_| !self.is_unsaved).and_then(Claim::draft) {
            self.name = draft.name;
        }
    }

    /// The open game, if the storage could not take it.
    pub fn unsaved(&self) -> Option<Draft> {
        self.is_unsaved.then(|| self.draft())
    }

    /// Asks before another game replaces one that the storage could not take.
    pub fn may_leave(&self) -> bool {
        let question = "The present game could not be saved as a draft. Replace it anyway?";
        !(self.is_unsaved && self.is_edited) || window().confirm_with_message(question).unwrap_or(true)
    }

    /// Hands the draft on to the next page in this tab, with all that was typed, or takes it back.
    pub fn set_leaving(&mut self, is_leaving: bool) {
        self.is_leaving = is_leaving;
        if let Some(text) = self.typed.take_if(|_| is_leaving) {
            self.settings = settings::after_typing(&self.settings, &self.text, &text);
            self.edit(text);
        }
        self.claim.iter().for_each(if is_leaving { Claim::release } else { Claim::hold });
    }

    /// Lets Back and Forward return to the draft.
    pub fn note_in_history(&self) {
        self.claim.iter().for_each(|claim| address::note_draft(&claim.key));
    }

    fn load(&mut self, name: &str, text: Rc<str>) {
        self.claim.iter().for_each(Claim::release);
        let Self { settings, theme, notice, .. } = std::mem::take(self);
        let settings = settings::for_another_game(&settings);
        *self = Self { name: name.to_owned(), text, settings, theme, notice, ..Self::default() };
    }

    fn load_example(&mut self, example: &'static Example) {
        self.load(example.name, example.text().into());
        (self.example, self.origin, self.story) = (Some(example), Some(example), Some(example));
    }

    fn load_draft(&mut self, draft: &Draft) {
        self.load(&draft.name, files::editable(&draft.text));
        self.settings = draft.settings();
        self.origin = draft.origin.as_ref().and_then(|name| Some(gallery::find(name).ok()?.1));
        self.story = self.origin.filter(|origin| origin.lives_on_in(&self.text));
    }

    /// Opens what the address names. Otherwise, or if that fails, opens this tab's draft, the newest one, or an example.
    fn follow_address(&mut self) {
        match self.load_address() {
            Ok(true) => return self.is_addressed = true,
            Ok(false) => {}
            Err(cause) => self.notice = Notice::bad(cause),
        }
        let claim = self.claim.take().or_else(Claim::recall);
        if let Some(draft) = claim.as_ref().and_then(Claim::draft) {
            self.load_draft(&draft);
            self.claim = claim;
        } else if let Some(draft) = drafts::all().first() {
            self.load_draft(draft);
            self.claim = Some(Claim::borrow(draft));
        } else {
            self.load_example(gallery::first());
        }
    }

    fn load_address(&mut self) -> Result<bool, String> {
        match (address::parameter("game"), address::parameter("example")) {
            (Some(data), _) => self.load(UNNAMED, address::open_link(&data)?),
            (_, Some(name)) => self.load_example(gallery::find(&name)?.1),
            _ => return Ok(false),
        }
        self.settings = settings::read(address::parameter).unwrap_or_else(|cause| {
            self.notice = Notice::bad(format!("The link's options are ignored: {cause}"));
            settings::defaults()
        });
        Ok(true)
    }

    /// The address of the game, or else of a draft, which names no game and no options. A link may be too long.
    fn address(&self) -> Option<String> {
        let (base, mut pairs) =
            (address::base(), if self.is_addressed { settings::pairs(&self.settings) } else { Vec::new() });
        pairs.extend(self.theme.clone().map(|theme| ("theme", theme)));
        match self.example {
            Some(example) => {
                Some(address::with_query(&base, &[&[("example", example.name.into())], &pairs[..]].concat()))
            }
            None if self.is_addressed => address::share_link(&base, &self.text, &pairs),
            None => Some(address::with_query(&base, &pairs)),
        }
    }

    fn show_address(&self, push: bool) {
        self.address().iter().for_each(|url| address::show(url, push));
    }

    fn draft(&self) -> Draft {
        Draft::new(&self.name, &self.text, self.story.map(|example| example.name), &self.settings)
    }

    fn leave_address(&mut self) {
        (self.example, self.is_addressed) = (None, false);
        self.show_address(false);
    }

    fn save(&mut self) {
        self.leave_address();
        let saved = drafts::save(self.claim.as_ref(), self.draft());
        match &saved {
            Ok(_) => self.warning = None,
            Err(_) if self.is_unsaved => {}
            Err(cause) => self.warning = Notice::bad(*cause),
        }
        self.is_unsaved = saved.is_err();
        self.claim = saved.ok().or(self.claim.take());
        self.set_leaving(self.is_leaving);
    }
}
