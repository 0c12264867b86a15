//! The Web Animations API, which web-sys offers only behind a flag.

use serde::Serialize;
use serde_json::{Value, json};
use wasm_bindgen::{JsCast, JsValue, prelude::wasm_bindgen};
use web_sys::Element;

#[wasm_bindgen]
extern "C" {
    type Animatable;
    #[wasm_bindgen(method)]
    fn animate(this: &Animatable, keyframes: &JsValue, options: &JsValue) -> Animation;

    pub type Animation;
    #[wasm_bindgen(method)]
    pub fn cancel(this: &Animation);
}

pub fn is_wanted() -> bool {
    let reduced =
        web_sys::window().and_then(|it| it.match_media("(prefers-reduced-motion: reduce)").ok()?);
    !reduced.is_some_and(|query| query.matches())
}

/// From and until so many milliseconds from now.
pub fn animate(element: &Element, keyframes: Value, (from, until): (u32, u32)) -> Animation {
    let to_js = |value: Value| value.serialize(&serde_wasm_bindgen::Serializer::json_compatible());
    let options = json!({ "delay": from, "duration": until - from, "easing": "ease-in-out" });
    let [keyframes, options] = [keyframes, options].map(|it| to_js(it).unwrap_or_default());
    element.unchecked_ref::<Animatable>().animate(&keyframes, &options)
}
