//! Compare and Sensors, and the buttons that open them.

use web_sys::Element;
use yew::prelude::*;

use super::{Message, Workbench};
use crate::views::design::{Compare, Sensors};
use crate::views::state::view::View;

/// A question about a model that stands above its result.
#[derive(Clone, Copy, PartialEq)]
pub enum Study {
    Compare,
    Sensors,
}

impl Workbench {
    pub(super) fn study(&self, context: &Context<Self>, is_stale: bool) -> Option<Html> {
        let (props, solving, on_change) = (context.props(), &self.solving, context.link().callback(Message::Change));
        let Some((game, outline)) = solving.outline.as_ref().filter(|pair| pair.0 == solving.game) else {
            let is_lacking = props.view == View::Compare && solving.review.is_some() && !props.hides_verdict;
            return is_lacking.then(|| html! { <p class="note">{"Only a model has constants to compare."}</p> });
        };
        let shown = solving.answered.as_ref().filter(|_| !is_stale).map(|answered| answered.run.clone());
        let measured = solving
            .answered
            .as_ref()
            .and_then(|answered| answered.measured.as_ref().or(answered.run.measured.as_ref()));
        let least = measured.map(|measured| measured.length).filter(|length| length.is_shortest() && !is_stale);
        Some(match self.study.filter(|_| !props.hides_verdict)? {
            Study::Compare => html! {
                <Compare key={*game} {least} text={solving.asked.text.clone()} settings={props.settings.clone()} {outline} preset={props.preset} {on_change} on_settings={&props.on_settings} on_ranges={&props.on_ranges} />
            },
            Study::Sensors => html! { <Sensors {outline} {shown} readonly={props.readonly} {on_change} /> },
        })
    }

    pub(super) fn study_buttons(&self, context: &Context<Self>) -> Html {
        let button = |study: Study, label: &'static str, title: &'static str| {
            let onclick = context.link().callback(move |_| Message::Toggle(study));
            html! { <button aria-pressed={(self.study == Some(study)).to_string()} {title} {onclick}>{label}</button> }
        };
        let source = self.source.clone();
        let outline = self.solving.outline.as_ref().map(|pair| &pair.1).filter(|_| !context.props().hides_verdict);
        html! {
            <div class="studies">
                if let Some(outline) = outline {
                    if outline.constants.iter().any(|constant| !constant.derived) || self.study == Some(Study::Compare) {
                        {button(Study::Compare, "Compare", "How does the answer change with the constants?")}
                    }
                    {button(Study::Sensors, "Sensors", "What must she see, and what is each sensor worth?")}
                }
                <button class="link" onclick={move |_| source.cast::<Element>().iter().for_each(Element::scroll_into_view)}>{"To the editor ↓"}</button>
            </div>
        }
    }
}
