//! What the page's worker calls, and what is called there. `web/src/services.js` has the other side.

use std::alloc::System;
use std::cell::RefCell;
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

use super::desk::Desk;
use super::worker::Worker;

/// Counts what is allocated, for the memory limit. The size of the memory cannot tell: it never shrinks.
#[cfg_attr(target_family = "wasm", global_allocator)]
static ALLOCATOR: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

#[wasm_bindgen(raw_module = "../src/services.js")]
extern "C" {
    fn milliseconds() -> f64;
    #[wasm_bindgen(js_name = takeStop)]
    fn take_stop() -> bool;
    #[wasm_bindgen(js_name = hasStackFor)]
    fn has_stack_for(bytes: usize) -> bool;
    fn tell(news: &str);
}

const WORKER: Worker = Worker {
    now: || Duration::from_secs_f64(milliseconds() / 1000.0),
    take_stop,
    has_stack_for,
    bytes_allocated: || ALLOCATOR.allocated(),
    tell,
};

thread_local! {
    static DESK: RefCell<Desk> = RefCell::new(Desk::new(WORKER));
}

#[wasm_bindgen]
pub fn answer(request: &str) -> String {
    DESK.with_borrow_mut(|desk| desk.answer(request))
}
