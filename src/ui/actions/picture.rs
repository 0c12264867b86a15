//! Saves a picture as SVG or PNG.

use crate::ui::{browser, state::State, store::update};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    CanvasRenderingContext2d, Element, HtmlCanvasElement, HtmlImageElement, SvgGraphicsElement,
    XmlSerializer,
};

const LONGEST_SIDE: f64 = 2400.0;
const MARGIN: f64 = 24.0;
/// What the page's style sheets decide, and a file must therefore carry itself.
const STYLES: [&str; 22] = [
    "display",
    "visibility",
    "opacity",
    "fill",
    "fill-opacity",
    "stroke",
    "stroke-width",
    "stroke-opacity",
    "stroke-dasharray",
    "stroke-linecap",
    "stroke-linejoin",
    "paint-order",
    "vector-effect",
    "font-family",
    "font-size",
    "font-weight",
    "text-anchor",
    "dominant-baseline",
    "transform",
    "transform-origin",
    "transform-box",
    "r",
];

#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Png,
}

/// The whole model, whatever part of it is in sight.
pub fn save_model(state: &mut State, format: Format) {
    state.menu = None;
    match browser::element(".stage .body svg").and_then(|picture| standalone(&picture)) {
        Some((text, size)) => save(state, text, size, format),
        None => state.notify("There is no picture of the model in sight to save.".to_owned()),
    }
}

pub fn save(state: &State, svg: String, size: (f64, f64), format: Format) {
    let title = state.scenario().title.clone();
    match format {
        Format::Svg => browser::download(&title, "svg", "image/svg+xml", &svg),
        Format::Png => wasm_bindgen_futures::spawn_local(async move {
            match png_address(&svg, size).await {
                Ok(address) => {
                    browser::download_address(&browser::file_name(&title, "png"), &address)
                }
                Err(_) => update(|state| {
                    state.complain("The browser could not draw the PNG. Try SVG.".to_owned())
                }),
            }
        }),
    }
}

fn standalone(picture: &Element) -> Option<(String, (f64, f64))> {
    let bounds = picture
        .unchecked_ref::<SvgGraphicsElement>()
        .get_b_box()
        .ok()
        .filter(|it| it.width() > 0.0)?;
    let copy: Element = picture.clone_node_with_deep(true).ok()?.unchecked_into();
    let (parts, copies) =
        (picture.query_selector_all("*").ok()?, copy.query_selector_all("*").ok()?);
    for index in 0..parts.length() {
        let style =
            browser::window().get_computed_style(parts.get(index)?.unchecked_ref()).ok()??;
        let rule = |name: &&str| {
            let value = style.get_property_value(name).ok()?;
            // "none" would override the attribute of that name.
            (!matches!((*name, &*value), ("transform", "none") | ("r", "0px") | (_, "")))
                .then(|| format!("{name}:{value};"))
        };
        copies
            .get(index)?
            .unchecked_ref::<Element>()
            .set_attribute("style", &STYLES.iter().filter_map(rule).collect::<String>())
            .ok()?;
    }
    let [x, y] = [bounds.x(), bounds.y()].map(|it| f64::from(it) - MARGIN);
    let [width, height] = [bounds.width(), bounds.height()].map(|it| f64::from(it) + 2.0 * MARGIN);
    let card = browser::window().get_computed_style(&picture.closest(".card").ok()??).ok()??;
    copy.set_attribute("viewBox", &format!("{x} {y} {width} {height}")).ok()?;
    copy.set_attribute(
        "style",
        &format!("background:{}", card.get_property_value("background-color").ok()?),
    )
    .ok()?;
    Some((XmlSerializer::new().ok()?.serialize_to_string(&copy).ok()?, (width, height)))
}

async fn png_address(svg: &str, (width, height): (f64, f64)) -> Result<String, JsValue> {
    let scale = LONGEST_SIDE / width.max(height);
    let (width, height) = ((width * scale).ceil(), (height * scale).ceil());
    let image = HtmlImageElement::new()?;
    // Firefox draws only a picture that states its size.
    let sized = svg.replacen("<svg ", &format!(r#"<svg width="{width}" height="{height}" "#), 1);
    image.set_src(&browser::blob_address("image/svg+xml", &sized)?);
    JsFuture::from(image.decode()).await?;
    let canvas: HtmlCanvasElement = browser::document().create_element("canvas")?.unchecked_into();
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.set_fill_style_str("#fff");
    context.fill_rect(0.0, 0.0, width, height);
    context.draw_image_with_html_image_element(&image, 0.0, 0.0)?;
    canvas.to_data_url()
}
