/// A title and a body.
pub type Panel = (String, yew::Html);
