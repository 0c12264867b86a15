//! The page. Views are functions of one `State`, and whatever the user does goes through `store`.
//!
//! Imports run one way here too. Each module may use only those above it:
//!
//! | Module | Holds |
//! | --- | --- |
//! | `browser` | What the page asks of the browser: the clock, downloads, workers |
//! | `state` | All that the page remembers |
//! | `store` | The one way to read and change that |
//! | `actions` | What a click or a key does to the state |
//! | `widgets` | Buttons, fields, tables and plots |
//! | `views` | The panels |
//! | `app` | The whole page, its frames, its keys and the JavaScript API |

mod actions;
mod app;
mod browser;
mod state;
mod store;
mod views;
mod widgets;

pub use app::start_page;
