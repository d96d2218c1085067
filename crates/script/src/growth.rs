//! The library functions that could take any amount of memory or time in one step, in forms that cannot.
//!
//! Rhai's own size limits are off: they walk an array at every push, which makes a loop over lines quadratic.

use std::rc::Rc;
use std::time::{Duration, Instant};

use rhai::{Array, Dynamic, Engine, ImmutableString};

use crate::engine::{Line, Outcome};

pub(crate) fn excess(memory: usize) -> String {
    format!("the script took more than {memory} MiB of memory")
}

fn afford(count: usize, size: usize, memory: usize) -> Outcome<()> {
    if count.saturating_mul(size) >> 20 > memory { Err(excess(memory).into()) } else { Ok(()) }
}

fn pad(text: &mut ImmutableString, length: i64, padding: &str, memory: usize) -> Outcome<()> {
    let missing = usize::try_from(length).unwrap_or(0).saturating_sub(text.chars().count());
    afford(missing, padding.len().min(4), memory)?;
    text.make_mut().extend(padding.chars().cycle().take(missing));
    Ok(())
}

fn replace(text: &mut ImmutableString, old: &str, new: &str, memory: usize) -> Outcome<()> {
    afford(text.matches(old).count(), new.len(), memory)?;
    *text = text.replace(old, new).into();
    Ok(())
}

fn sleep(seconds: f64, line: &Line) -> Outcome<()> {
    let start = Instant::now();
    while start.elapsed().as_secs_f64() < seconds {
        line.check()?;
        std::thread::sleep(Duration::from_millis(2));
    }
    Ok(())
}

pub(crate) fn register(engine: &mut Engine, line: &Rc<Line>, memory: usize) {
    type Text = ImmutableString;

    let [padding, whole, fractional] = std::array::from_fn(|_| Rc::clone(line));
    engine
        .register_fn("pad", move |text: &mut Text, length: i64, with: &str| pad(text, length, with, memory))
        .register_fn("pad", move |text: &mut Text, length: i64, with: char| {
            pad(text, length, &with.to_string(), memory)
        })
        .register_fn("pad", move |array: &mut Array, length: i64, item: Dynamic| -> Outcome<()> {
            (array.len()..usize::try_from(length).unwrap_or(0))
                .try_for_each(|_| padding.check().map(|()| array.push(item.clone())))
        })
        .register_fn("replace", move |text: &mut Text, old: &str, new: &str| replace(text, old, new, memory))
        .register_fn("replace", move |text: &mut Text, old: char, new: &str| {
            replace(text, &old.to_string(), new, memory)
        })
        .register_fn("sleep", move |seconds: i64| sleep(seconds as f64, &whole))
        .register_fn("sleep", move |seconds: f64| sleep(seconds, &fractional));
}
