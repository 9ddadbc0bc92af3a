//! A view with the board or the graph beside it, which shows whatever the reader points at.

use yew::prelude::*;

use crate::content::board::Highlight;
use crate::views::board::Board;
use crate::views::graph::Graph;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;

/// Shows states on the board or the graph of the nearest [`Beside`], if that draws one.
#[derive(Clone, Default, PartialEq)]
pub struct Highlighter(Option<Callback<(Highlight, bool)>>);

impl Highlighter {
    pub fn is_wired(&self) -> bool {
        self.0.is_some()
    }

    fn switch<E>(&self, highlight: &Highlight, is_on: bool) -> Callback<E> {
        let (highlighter, highlight) = (self.0.clone(), highlight.clone());
        Callback::from(move |_| highlighter.iter().for_each(|highlighter| highlighter.emit((highlight.clone(), is_on))))
    }

    /// For `mousemove`, not `mouseenter`: that also comes when the keyboard scrolls a row under a resting pointer.
    pub fn on<E>(&self, highlight: &Highlight) -> Callback<E> {
        self.switch(highlight, true)
    }

    /// Does nothing if another highlight has been lit since.
    pub fn off<E>(&self, highlight: &Highlight) -> Callback<E> {
        self.switch(highlight, false)
    }
}

#[hook]
pub fn use_highlighter() -> Highlighter {
    use_context().unwrap_or_default()
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub draws: bool,
    /// What is lit while nothing is pointed at; INIT if nothing.
    #[prop_or_default]
    pub highlight: Option<Highlight>,
    /// Comes before the board on a narrow screen, where the children come after it.
    #[prop_or_default]
    pub lead: Html,
    /// Shown under the board.
    #[prop_or_default]
    pub more: Option<Html>,
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub fn Beside(Props { shown, draws, highlight, lead, more, children }: &Props) -> Html {
    // What was pointed at may be gone without the pointer leaving it, so it holds only while the rest is the same.
    let (pointed, present, redraw) =
        (use_mut_ref(|| None), (shown.handle.number, highlight.clone()), use_force_update());
    let point = use_callback(present.clone(), {
        let pointed = pointed.clone();
        move |(highlight, is_on): (Highlight, bool), present| {
            let this = Some((present.clone(), highlight));
            if (*pointed.borrow() == this) != is_on {
                pointed.replace(this.filter(|_| is_on));
                redraw.force_update();
            }
        }
    });
    let lit =
        pointed.borrow().as_ref().filter(|pair| pair.0 == present).map(|pair| pair.1.clone()).or(highlight.clone());
    let has_board = shown.has_variables;
    html! {
        <ContextProvider<Highlighter> context={Highlighter(draws.then_some(point))}>
            <div class={classes!("beside", draws.then_some("drawn"), (!has_board && (more.is_none() || shown.wins)).then_some("graph-last"))}>
                <div class="lead">{lead.clone()}</div>
                <div class="aside" hidden={!draws && more.is_none()}>
                    if *draws && has_board {
                        <Board {shown} highlight={lit.unwrap_or_else(|| Highlight::of("Where the play may start", shown.initial))} />
                    } else if *draws {
                        <Graph {shown} focus={highlight.as_ref().map(|highlight| highlight.set)} lit={lit.map(|highlight| highlight.set)} is_compact=true />
                    }
                    if let Some(more) = more { {more.clone()} }
                </div>
                <div class="rest">{children.clone()}</div>
            </div>
        </ContextProvider<Highlighter>>
    }
}
