//! Turns a panic into an error message, so that it neither crosses into C nor prints itself.

use std::{
    cell::Cell,
    env,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    /// Where the last caught panic was raised.
    static ORIGIN: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `body`. Panics elsewhere in the process are reported as before, and so are these if
/// `RUST_BACKTRACE` asks for a backtrace.
pub fn catch<T>(body: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            ORIGIN.set(panic.location().map(|origin| format!(" at {origin}")));
            if !CATCHING.get() || env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0") {
                earlier(panic);
            }
        }));
    });
    let was_catching = CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    CATCHING.set(was_catching);
    outcome.unwrap_or_else(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(payload.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
        Err(format!("internal error{}: {cause}", ORIGIN.take().unwrap_or_default()))
    })
}
