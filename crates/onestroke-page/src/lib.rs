//! The page's way into the library: a form's fields in, an answer out, both as JSON.
//!
//! The page's scripts, in `web/`, only show what comes back.

mod form;
mod reply;
mod results;
mod seeded;
mod tasks;
mod values;

use std::cell::Cell;
use std::ops::ControlFlow;

use onestroke::front::Watch;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    /// Whoever waits for an answer.
    #[derive(Debug)]
    #[wasm_bindgen(typescript_type = "{ progress(share: number): void }")]
    pub type Listener;

    #[wasm_bindgen(method)]
    fn progress(this: &Listener, share: f64);
}

/// Answers one question. The page stops a long one by ending its worker.
#[wasm_bindgen]
pub fn answer(question: &str, listener: &Listener) -> String {
    let told = Cell::new(0.0);
    let report = |share: f64| {
        if (share - told.get()).abs() >= 0.001 {
            told.set(share);
            listener.progress(share);
        }
        ControlFlow::Continue(())
    };
    serde_json::to_string(&tasks::answer(question, Watch::new(&report)))
        .expect("a reply holds only text and lists")
}
