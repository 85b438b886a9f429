//! Remarks as values, for a driver that acts on them and words them itself.

use super::{Location, Remark, borrow_str};
use mlir_sys::*;
use std::{cell::RefCell, fmt::Display};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collected {
    pub kind: Remark,
    pub name: String,
    /// `file:line:column`, or empty.
    pub place: String,
    pub message: String,
}

thread_local! {
    static COLLECTED: RefCell<Option<Vec<Collected>>> = const { RefCell::new(None) };
}

/// Runs `body`, and gives the remarks that it made on this thread.
pub fn collect_remarks<T>(body: impl FnOnce() -> T) -> (T, Vec<Collected>) {
    let outer = COLLECTED.replace(Some(Vec::new()));
    let result = body();
    (result, COLLECTED.replace(outer).unwrap_or_default())
}

pub(super) fn offer(location: Location, kind: Remark, name: &str, message: &impl Display) {
    COLLECTED.with_borrow_mut(|collected| {
        if let Some(collected) = collected {
            let (name, place) = (name.into(), place(location.0).unwrap_or_default());
            collected.push(Collected { kind, name, place, message: message.to_string() });
        }
    });
}

/// The source position inside a location. For inlined code, that is in the callee, unless the
/// compiler merged it from several lines.
fn place(location: MlirLocation) -> Option<String> {
    // SAFETY: each accessor runs only on the kind that it reads.
    unsafe {
        if mlirLocationIsAFileLineColRange(location) {
            let file =
                borrow_str(mlirIdentifierStr(mlirLocationFileLineColRangeGetFilename(location)));
            let line = mlirLocationFileLineColRangeGetStartLine(location);
            let column = mlirLocationFileLineColRangeGetStartColumn(location);
            (line > 0).then(|| format!("{file}:{line}:{column}"))
        } else if mlirLocationIsACallSite(location) {
            place(mlirLocationCallSiteGetCallee(location))
                .or_else(|| place(mlirLocationCallSiteGetCaller(location)))
        } else if mlirLocationIsAFused(location) {
            let mut parts = vec![location; mlirLocationFusedGetNumLocations(location) as _];
            mlirLocationFusedGetLocations(location, parts.as_mut_ptr());
            parts.into_iter().find_map(place)
        } else {
            None
        }
    }
}
