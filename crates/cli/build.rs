//! Links the command at a fixed address on Linux.
//!
//! A position-independent executable has some 64,000 pointers adjusted at every start, which is a quarter of a short run.
//! The heap, the stack and the libraries are still placed at random. `DOCARC_PIE=1` keeps the executable so too.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-env-changed=DOCARC_PIE");
    let has = |name: &str, value: &str| var(name).is_ok_and(|list| list.split(',').any(|item| item == value));
    let is_usual_linux = has("CARGO_CFG_TARGET_OS", "linux")
        && has("CARGO_CFG_TARGET_ENV", "gnu")
        && !has("CARGO_CFG_TARGET_FEATURE", "crt-static");
    if is_usual_linux && !has("DOCARC_PIE", "1") {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
