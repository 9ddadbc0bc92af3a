//! A graph laid out by Graphviz, with pan, zoom and lit nodes.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{AbortController, AbortSignal, Element};
use yew::prelude::*;

use crate::files::download;
use crate::host::{host, message};

/// A small graph is not blown up past this many pixels for each point.
const MOST_FITTED_SCALE: f64 = 1.5;
/// Below the first of these its labels cannot be read, so it starts at the second.
const LEGIBLE_SCALE: (f64, f64) = (0.62, 0.8);
/// In a narrow column, a graph that is this many times wider than high is drawn downwards instead.
const WIDEST: f64 = 1.8;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub dot: Rc<str>,
    /// The numbers in the ids of the nodes to light.
    #[prop_or_default]
    pub lit: Vec<usize>,
    /// The nodes on which a graph opens if it is too large to read whole, and none is lit.
    #[prop_or_default]
    pub home: Vec<usize>,
    pub label: &'static str,
    /// Turns a wide graph downwards.
    #[prop_or_default]
    pub is_narrow: bool,
    /// The name to download it under, without an extension.
    #[prop_or_default]
    pub file: Option<&'static str>,
    /// A sentence for the SVG file, which lacks the page's words round the drawing.
    #[prop_or_default]
    pub caption: Option<String>,
    /// Downloads the DOT, if that is more than what is drawn.
    #[prop_or_default]
    pub on_download: Option<Callback<()>>,
    /// More controls.
    #[prop_or_default]
    pub children: Html,
}

pub enum Message {
    LaidOut(Rc<str>, Result<String, String>),
    Zoom(f64),
    /// By that many pixels.
    Pan(f64, f64),
    Fit,
    Grab(PointerEvent),
    Drag(PointerEvent),
    Wheel(WheelEvent),
}

pub struct Drawing {
    canvas: NodeRef,
    /// The DOT that was last laid out, and what came of it.
    laid_out: Option<(Rc<str>, Result<String, String>)>,
    request: Option<AbortController>,
    /// The part in view and the whole, as SVG view boxes.
    view: [f64; 4],
    whole: [f64; 4],
    pointer: (i32, i32),
    _wheel: Option<gloo::events::EventListener>,
}

async fn lay_out(dot: &str, signal: &AbortSignal) -> Result<String, String> {
    host().layout(dot, signal).await.map(|svg| svg.as_string().unwrap_or_default()).map_err(|error| message(&error))
}

/// Downloads a drawing, laid out anew if it needs a caption.
async fn save_svg(file: &str, svg: String, dot: Rc<str>, caption: Option<String>) -> Option<()> {
    let svg = match caption {
        Some(caption) => {
            let dot = format!("{}  label={caption:?}; labelloc=t\n}}", dot.trim_end().strip_suffix('}')?);
            lay_out(&dot, &AbortController::new().ok()?.signal()).await.ok()?
        }
        None => svg,
    };
    download(&format!("{file}.svg"), &svg);
    Some(())
}

fn view_box(svg: &str) -> Option<[f64; 4]> {
    let numbers = svg.split_once("viewBox=\"")?.1.split('"').next()?;
    numbers.split(' ').filter_map(|number| number.parse().ok()).collect::<Vec<_>>().try_into().ok()
}

impl Drawing {
    fn request(&mut self, context: &Context<Self>) {
        self.request.take().iter().for_each(AbortController::abort);
        let Ok(controller) = AbortController::new() else { return };
        let (dot, may_turn, signal) = (context.props().dot.clone(), context.props().is_narrow, controller.signal());
        self.request = Some(controller);
        context.link().send_future_batch(async move {
            let mut svg = lay_out(&dot, &signal).await;
            let ratio = |svg: &Result<String, _>| view_box(svg.as_deref().ok()?).map(|area| area[2] / area[3]);
            if may_turn && ratio(&svg) > Some(WIDEST) {
                // Labels then stand side by side, and need a gap.
                let turned = dot.replacen("rankdir=LR", "rankdir=TB", 1).replacen("nodesep=0.14", "nodesep=0.35", 1);
                let turned = lay_out(&turned, &signal).await;
                if turned.is_ok() && ratio(&turned) < ratio(&svg) {
                    svg = turned;
                }
            }
            (!signal.aborted()).then(|| Message::LaidOut(dot, svg))
        });
    }

    fn svg(&self) -> Option<Element> {
        self.canvas.cast::<Element>()?.first_element_child()
    }

    /// Graphviz writes every label as escaped text, so its SVG is safe to insert.
    fn insert(&mut self, svg: &str) -> Option<()> {
        self.canvas.cast::<Element>()?.set_inner_html(&svg[svg.find("<svg").unwrap_or(0)..]);
        self.whole = view_box(svg)?;
        let svg = self.svg()?;
        // These would show the nodes' ids as tooltips.
        let titles = svg.query_selector_all("title").ok()?;
        (0..titles.length())
            .filter_map(|index| titles.get(index))
            .for_each(|title| title.unchecked_into::<Element>().remove());
        self.view = self.whole;
        let ratio = format!("{} / {}", self.whole[2], self.whole[3]);
        let style = self.canvas.cast::<web_sys::HtmlElement>()?.style();
        style
            .set_property("--ratio", &ratio)
            .and(style.set_property("--tallest", &format!("{}px", self.whole[3] * MOST_FITTED_SCALE)))
            .ok()
    }

    /// The units of the drawing in one pixel.
    fn scale(&self) -> f64 {
        let area = self.svg().map(|svg| svg.get_bounding_client_rect());
        area.map_or(1.0, |area| (self.view[2] / area.width()).max(self.view[3] / area.height()))
    }

    /// Keeps still the point that is `offset` pixels from the centre.
    fn zoom(&mut self, factor: f64, offset: [f64; 2]) {
        let shrink = (self.view[2] / factor).clamp(self.whole[2] / 60.0, self.whole[2] * 2.0) / self.view[2];
        let scale = self.scale();
        for (axis, offset) in offset.into_iter().enumerate() {
            self.view[axis] += (self.view[axis + 2] / 2.0 + offset * scale) * (1.0 - shrink);
            self.view[axis + 2] *= shrink;
        }
    }

    fn pan(&mut self, x: f64, y: f64) {
        let scale = self.scale();
        (self.view[0], self.view[1]) = (self.view[0] + x * scale, self.view[1] + y * scale);
    }

    /// Centres the first of those nodes, as far as the drawing's edges allow: `always`, or if it is out of view.
    fn centre(&mut self, props: &Props, nodes: &[usize], always: bool) -> Option<()> {
        let svg = self.svg()?;
        self.paint(props);
        let node = svg.query_selector(&format!("[id=s{}]", nodes.first()?)).ok()??.get_bounding_client_rect();
        let area = Some(svg.get_bounding_client_rect()).filter(|area| area.width() > 0.0)?;
        let x = node.x() + node.width() / 2.0 - area.x() - area.width() / 2.0;
        let y = node.y() + node.height() / 2.0 - area.y() - area.height() / 2.0;
        let sticks_out = |offset: f64, node: f64, area: f64| offset.abs() + node / 2.0 > area / 2.0;
        if always || sticks_out(x, node.width(), area.width()) || sticks_out(y, node.height(), area.height()) {
            self.pan(x, y);
            let scale = self.scale();
            for (axis, pixels) in [area.width(), area.height()].into_iter().enumerate() {
                let slack = ((self.whole[axis + 2] - pixels * scale) / 2.0).max(0.0);
                let centred = self.whole[axis] + (self.whole[axis + 2] - self.view[axis + 2]) / 2.0;
                self.view[axis] = self.view[axis].clamp(centred - slack, centred + slack);
            }
        }
        Some(())
    }

    fn paint(&self, props: &Props) -> Option<()> {
        let svg = self.svg()?;
        svg.set_attribute("viewBox", &self.view.map(|number| number.to_string()).join(" ")).ok()?;
        while let Ok(Some(node)) = svg.query_selector(".lit") {
            node.class_list().remove_1("lit").ok()?;
        }
        let nodes = props.lit.iter().filter_map(|id| svg.query_selector(&format!("[id=s{id}]")).ok()?);
        nodes.for_each(|node| _ = node.class_list().add_1("lit"));
        Some(())
    }
}

impl Component for Drawing {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let mut drawing = Self {
            canvas: NodeRef::default(),
            laid_out: None,
            request: None,
            view: [1.0; 4],
            whole: [1.0; 4],
            pointer: (0, 0),
            _wheel: None,
        };
        drawing.request(context);
        drawing
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        if context.props().dot != old.dot {
            self.request(context);
        } else if context.props().lit != old.lit {
            self.centre(context.props(), &context.props().lit, false);
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::LaidOut(dot, svg) => {
                self.insert(svg.as_deref().unwrap_or_default());
                let scale = self.scale();
                if scale * LEGIBLE_SCALE.0 > 1.0 && scale.is_finite() {
                    self.zoom(scale * LEGIBLE_SCALE.1, [0.0; 2]);
                    self.centre(context.props(), &context.props().home, true);
                }
                self.centre(context.props(), &context.props().lit, false);
                self.laid_out = Some((dot, svg));
                return true;
            }
            Message::Zoom(factor) => self.zoom(factor, [0.0; 2]),
            Message::Pan(x, y) => self.pan(x, y),
            Message::Fit => self.view = self.whole,
            Message::Grab(event) => {
                self.pointer = (event.client_x(), event.client_y());
                _ = self.canvas.cast::<Element>().map(|canvas| canvas.set_pointer_capture(event.pointer_id()));
            }
            Message::Drag(event)
                if self
                    .canvas
                    .cast::<Element>()
                    .is_some_and(|canvas| canvas.has_pointer_capture(event.pointer_id())) =>
            {
                let (x, y) = std::mem::replace(&mut self.pointer, (event.client_x(), event.client_y()));
                self.pan((x - self.pointer.0).into(), (y - self.pointer.1).into());
            }
            Message::Drag(_) => return false,
            Message::Wheel(event) => {
                let Some(area) = self.svg().map(|svg| svg.get_bounding_client_rect()) else { return false };
                let offset = [
                    f64::from(event.client_x()) - area.x() - area.width() / 2.0,
                    f64::from(event.client_y()) - area.y() - area.height() / 2.0,
                ];
                self.zoom((-event.delta_y().clamp(-40.0, 40.0) / 150.0).exp(), offset);
            }
        }
        self.paint(context.props());
        false
    }

    fn rendered(&mut self, context: &Context<Self>, is_first: bool) {
        self.paint(context.props());
        if let Some(canvas) = self.canvas.cast::<Element>().filter(|_| is_first) {
            // Yew's own wheel listeners are passive. Plain scrolling is left to the page; a pinch comes with Ctrl.
            let (zoom, options) =
                (context.link().callback(Message::Wheel), gloo::events::EventListenerOptions::enable_prevent_default());
            self._wheel =
                Some(gloo::events::EventListener::new_with_options(&canvas, "wheel", options, move |event| {
                    if let Some(event) =
                        event.dyn_ref::<WheelEvent>().filter(|event| event.ctrl_key() || event.meta_key())
                    {
                        event.prevent_default();
                        zoom.emit(event.clone());
                    }
                }));
        }
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.request.iter().for_each(AbortController::abort);
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (props, link) = (context.props(), context.link());
        let onkeydown = link.batch_callback(|event: KeyboardEvent| {
            let message = match event.key().as_str() {
                _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
                "ArrowLeft" => Message::Pan(-40.0, 0.0),
                "ArrowRight" => Message::Pan(40.0, 0.0),
                "ArrowUp" => Message::Pan(0.0, -40.0),
                "ArrowDown" => Message::Pan(0.0, 40.0),
                "+" | "=" => Message::Zoom(1.3),
                "-" => Message::Zoom(1.0 / 1.3),
                "0" => Message::Fit,
                _ => return None,
            };
            event.prevent_default();
            Some(message)
        });
        let current = self.laid_out.as_ref().filter(|pair| pair.0 == props.dot).map(|pair| pair.1.clone());
        let on_save = |file: &'static str, svg: String| {
            let (dot, caption) = (props.dot.clone(), props.caption.clone());
            move |_| {
                let saving = save_svg(file, svg.clone(), dot.clone(), caption.clone());
                wasm_bindgen_futures::spawn_local(async { _ = saving.await });
            }
        };
        let (dot, on_download) = (props.dot.clone(), props.on_download.clone());
        html! {
            <div class="drawing">
                <div class="canvas" ref={&self.canvas} role="img" aria-label={props.label} aria-busy={current.is_none().to_string()} tabindex="0" {onkeydown}
                    onpointerdown={link.callback(Message::Grab)} onpointermove={link.callback(Message::Drag)}></div>
                if let Some(Err(cause)) = &current {
                    <p class="note bad">{format!("The graph could not be drawn: {cause}.")}</p>
                }
                <div class="toolbar">
                    <button class="quiet" aria-label="Zoom in" onclick={link.callback(|_| Message::Zoom(1.4))}>{"+"}</button>
                    <button class="quiet" aria-label="Zoom out" onclick={link.callback(|_| Message::Zoom(1.0 / 1.4))}>{"−"}</button>
                    <button class="quiet" onclick={link.callback(|_| Message::Fit)}>{"Fit"}</button>
                    if let Some(file) = props.file {
                        if let Some(Ok(svg)) = current {
                            <button class="quiet" onclick={on_save(file, svg)}>{"Download SVG"}</button>
                        }
                        <button class="quiet" onclick={move |_| match &on_download {
                            Some(on_download) => on_download.emit(()),
                            None => download(&format!("{file}.dot"), &dot),
                        }}>{"Download DOT"}</button>
                    }
                    {props.children.clone()}
                </div>
            </div>
        }
    }
}
