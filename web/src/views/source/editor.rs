//! CodeMirror, and the list of problems under it.

use std::rc::Rc;

use alpaga::language::{Format, Severity};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

use crate::host::{self, host, to_js};
use crate::utf16::Problem;
use crate::views::parts::words::with_code;
use crate::views::state::same::Same;
use crate::views::state::solving::Review;

#[derive(Properties)]
pub struct Props {
    pub text: Rc<str>,
    /// Changes when the text is another game, and not an edit of this one.
    pub game: u32,
    pub review: Option<Same<Review>>,
    pub readonly: bool,
    /// The language, if the options name one.
    pub format: Option<Format>,
    pub on_text: Callback<Rc<str>>,
    /// Hears of the text first, with no message in between.
    pub on_typed: Callback<Rc<str>>,
    pub on_solve: Callback<()>,
}

impl PartialEq for Props {
    /// The callbacks always do the same.
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.text, &other.text)
            && self.review == other.review
            && (self.readonly, self.format) == (other.readonly, other.format)
    }
}

/// The live editor, which goes when the last reference does.
pub struct Handle {
    editor: host::Editor,
    _on_text: Closure<dyn Fn(String)>,
    _on_solve: Closure<dyn Fn()>,
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.editor.destroy();
    }
}

pub enum Message {
    Loaded(Result<Handle, String>),
    Typed(Rc<str>),
    Solve,
}

pub struct Editor {
    parent: NodeRef,
    handle: Option<Result<Same<Handle>, String>>,
    /// What the editor holds, and the review that it underlines.
    text: Option<Rc<str>>,
    review: Option<Same<Review>>,
}

impl Editor {
    fn synchronise(&mut self, props: &Props, old: Option<&Props>) {
        let Some(Ok(handle)) = &self.handle else { return };
        let holds = |text: &Rc<str>, own: &Option<Rc<str>>| own.as_ref().is_some_and(|own| Rc::ptr_eq(own, text));
        if old.is_none_or(|old| !Rc::ptr_eq(&old.text, &props.text)) && !holds(&props.text, &self.text) {
            handle.editor.set_text(&props.text, old.is_none_or(|old| old.game != props.game));
            self.text = Some(props.text.clone());
        }
        if let Some(review) =
            props.review.as_ref().filter(|review| props.review != self.review && holds(&review.text, &self.text))
        {
            handle.editor.set_problems(to_js(&review.problems));
            self.review = Some(review.clone());
        }
        if old.is_none_or(|old| (old.readonly, old.format) != (props.readonly, props.format)) {
            handle.editor.set_mode(props.readonly, to_js(&props.format));
        }
    }
}

impl Component for Editor {
    type Message = Message;
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self { parent: NodeRef::default(), handle: None, text: None, review: None }
    }

    fn rendered(&mut self, context: &Context<Self>, is_first: bool) {
        let Some(parent) = self.parent.cast::<web_sys::Element>().filter(|_| is_first) else { return };
        let (typed, solve) = (context.link().callback(Message::Typed), context.link().callback(|()| Message::Solve));
        let first = context.props().on_typed.clone();
        let typed = typed.reform(move |text: Rc<str>| {
            first.emit(text.clone());
            text
        });
        context.link().send_future(async move {
            let (_on_text, _on_solve) =
                (Closure::new(move |text: String| typed.emit(text.into())), Closure::new(move || solve.emit(())));
            let editor = host().editor(&parent, _on_text.as_ref(), _on_solve.as_ref()).await;
            Message::Loaded(
                editor
                    .map(|editor| Handle { editor: editor.unchecked_into(), _on_text, _on_solve })
                    .map_err(|error| host::message(&error)),
            )
        });
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Loaded(handle) => {
                self.handle = Some(handle.map(Same::new));
                self.synchronise(context.props(), None);
                return true;
            }
            Message::Typed(text) => {
                self.text = Some(text.clone());
                context.props().on_text.emit(text);
            }
            Message::Solve => context.props().on_solve.emit(()),
        }
        false
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        self.synchronise(context.props(), Some(old));
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        html! {<>
            <div class="editor" ref={&self.parent}></div>
            if let Some(Err(cause)) = &self.handle {
                <p class="note bad" role="alert">{format!("The editor did not load: {cause}. Reload the page to try again.")}</p>
            }
            if let Some(review) = &props.review {
                <Problems review={review.clone()} handle={self.handle.clone().and_then(Result::ok)}
                    can_fix={!props.readonly && Rc::ptr_eq(&review.text, &props.text)} />
            }
        </>}
    }
}

#[derive(PartialEq, Properties)]
pub struct ProblemsProps {
    pub review: Same<Review>,
    #[prop_or_default]
    pub handle: Option<Same<Handle>>,
    #[prop_or_default]
    pub can_fix: bool,
}

#[component]
pub fn Problems(props: &ProblemsProps) -> Html {
    let item = |problem: &Problem| {
        let (class, kind) = if problem.severity == Severity::Error { ("bad", "Error") } else { ("warn", "Warning") };
        let words = html! {<>
            <span class={classes!("badge", class)}>{kind}</span>
            <span class="faint">{format!(" {}:{} ", problem.line, problem.column)}</span>
            {with_code(&problem.message)}
        </>};
        let Some(handle) = props.handle.clone() else { return html! { <li><span>{words}</span></li> } };
        let (from, to, fixer) = (problem.from, problem.to, handle.clone());
        html! {
            <li>
                <button class="plain" onclick={move |_| handle.editor.reveal(from, to)}>{words}</button>
                if let Some(fix) = problem.fix.clone().filter(|_| props.can_fix) {
                    <button onclick={{ let fix = fix.clone(); move |_| fixer.editor.replace(fix.from, fix.to, &fix.text) }}>{fix.label.replace('`', "")}</button>
                }
            </li>
        }
    };
    let mut problems: Vec<_> = props.review.problems.iter().collect();
    problems.sort_by_key(|problem| problem.severity as u8);
    let (total, is_valid) = (problems.len(), problems.iter().all(|problem| problem.severity != Severity::Error));
    let list =
        html! { <ul class="problems" aria-label="Problems" tabindex="0">{for problems.into_iter().map(item)}</ul> };
    html! {
        // A game that works should not stand under a pile of warnings.
        if is_valid && total > 1 {
            <details class="remarks"><summary>{format!("The game is valid, with {total} warnings")}</summary>{list}</details>
        } else if total > 0 {
            {list}
        }
    }
}
