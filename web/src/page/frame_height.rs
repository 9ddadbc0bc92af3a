//! How high an embedded frame must be. Moodle cannot follow a frame's height, so the snippet has to name one.

use gloo::timers::callback::Interval;
use web_sys::{Element, HtmlIFrameElement};
use yew::prelude::*;

/// In pixels, until the preview has loaded.
const USUAL: u32 = 560;
/// The widths that a reader's frame may have: on phones, and just before each of the two changes of layout.
const WIDTHS: [u32; 5] = [300, 375, 599, 715, 799];
const PAUSE_MS: u32 = 200;

#[derive(Clone, Copy, PartialEq)]
pub struct Heights {
    /// At the preview's own width.
    pub present: u32,
    /// At whichever width needs most.
    pub most: u32,
}

fn height(root: &Element) -> u32 {
    root.get_bounding_client_rect().height().ceil() as u32
}

/// Lays the preview out at each width in turn. It is put back before anything is painted.
fn measure(frame: &HtmlIFrameElement, root: &Element) -> Heights {
    let panel = root.query_selector(".panel:not([hidden])").ok().flatten();
    let (present, scrolled, style) = (height(root), panel.as_ref().map(Element::scroll_top), frame.style());
    let at = |width: u32| {
        _ = style.set_property("width", &format!("{width}px"));
        height(root)
    };
    let most = WIDTHS.into_iter().map(at).fold(present, u32::max);
    _ = style.remove_property("width");
    panel.zip(scrolled).into_iter().for_each(|(panel, top)| panel.set_scroll_top(top));
    Heights { present, most }
}

/// The heights of what that frame shows. It is of this origin, so it can be measured from here.
#[hook]
pub fn use_heights(frame: &NodeRef) -> Heights {
    let heights = use_state_eq(|| Heights { present: USUAL, most: USUAL });
    let setter = heights.setter();
    use_effect_with(frame.clone(), |frame| {
        let (frame, mut measured) = (frame.clone(), None);
        let mut follow = move || {
            let frame = frame.cast::<HtmlIFrameElement>()?;
            let root = frame.content_document()?.query_selector(".embedded").ok()??.parent_element()?;
            // A change may show only at another width, so the text is watched as well as the height.
            let content = Some((root.text_content(), height(&root)));
            if content != measured {
                measured = content;
                setter.set(measure(&frame, &root));
            }
            Some(())
        };
        let interval = Interval::new(PAUSE_MS, move || _ = follow());
        move || drop(interval)
    });
    *heights
}
