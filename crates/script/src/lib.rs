//! Runs Rhai scripts within limits. It knows no documents: a [`Host`] answers for the object `doc`. Internal to docarc.
//!
//! The interpreter has a thread of its own, and the host stays on the caller's. So the host need not be `Send`,
//! recursion has a stack of known size, and the caller can stop a script wherever it is.

mod ceiling;
mod engine;
mod fault;
mod growth;
mod value;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

pub use ceiling::Ceiling;
pub use fault::{Fault, FaultKind};
pub use value::{Value, quote};

const STACK: usize = 64 << 20;
/// How often the interrupt and the memory are looked at.
const GLANCE: Duration = Duration::from_millis(2);
/// A script that is told to stop gets this long to say where it was.
const GRACE: Duration = Duration::from_secs(2);

/// A program, and what it may use.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Script {
    /// What messages call it.
    pub name: String,
    /// Its text.
    pub source: String,
    /// The methods of `doc`.
    pub methods: Vec<String>,
    /// The properties of `doc`.
    pub properties: Vec<&'static str>,
    /// The map `args`.
    pub arguments: BTreeMap<String, String>,
    /// By how many MiB the process may grow while it runs.
    pub memory: usize,
}

/// What a script acts on. An error is thrown in the script.
pub trait Host {
    /// Carries out a method of `doc`.
    fn call(&mut self, method: &str, arguments: Vec<Value>) -> Result<Value, String>;
    /// Gives a property of `doc`.
    fn get(&mut self, property: &str) -> Result<Value, String>;
    /// Takes a line that the script printed.
    fn print(&mut self, line: &str);
    /// Whether to stop the script.
    fn is_interrupted(&self) -> bool;
}

enum Request {
    Call(String, Vec<Value>),
    Get(&'static str),
    Print(String),
    Done(Result<(), Fault>),
}

type Answer = Result<Value, String>;

impl Script {
    /// Runs it to its end, its first uncaught error, an interrupt or a limit.
    pub fn run(&self, host: &mut impl Host) -> Result<(), Fault> {
        let ((asker, requests), (answerer, answers)) = (mpsc::channel(), mpsc::channel());
        let (script, stop) = (self.clone(), Arc::new(AtomicBool::new(false)));
        let shared_stop = Arc::clone(&stop);
        let mut ceiling = Ceiling::allowing(self.memory);
        let thread = std::thread::Builder::new().stack_size(STACK);
        thread
            .spawn(move || engine::interpret(&script, engine::Line::new(asker, answers, shared_stop)))
            .map_err(|error| self.fault(FaultKind::Failed, format!("cannot start: {error}")))?;

        let (kind, cause) = loop {
            let request = requests.recv_timeout(GLANCE);
            if host.is_interrupted() {
                break (FaultKind::Interrupted, "interrupted".to_owned());
            }
            if ceiling.is_passed() {
                break (FaultKind::Failed, growth::excess(self.memory));
            }
            match request {
                Ok(Request::Done(outcome)) => return outcome,
                Ok(request) => serve(request, host, &answerer),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break (FaultKind::Failed, "the interpreter failed".into()),
            }
        };
        stop.store(true, Relaxed);
        drop(answerer);
        let mut last_words = std::iter::from_fn(|| requests.recv_timeout(GRACE).ok());
        let line = last_words.find_map(|request| if let Request::Done(end) = request { end.err()?.line } else { None });
        Err(Fault { line, ..self.fault(kind, cause) })
    }

    fn fault(&self, kind: FaultKind, cause: String) -> Fault {
        Fault { script: self.name.clone(), line: None, kind, cause }
    }
}

/// A command that was interrupted gets no answer, which the script could catch.
fn serve(request: Request, host: &mut impl Host, answerer: &Sender<Answer>) {
    let answer = match request {
        Request::Call(method, arguments) => host.call(&method, arguments),
        Request::Get(property) => host.get(property),
        Request::Print(line) => {
            host.print(&line);
            Ok(Value::Nothing)
        }
        Request::Done(_) => Ok(Value::Nothing),
    };
    if !host.is_interrupted() {
        // If the interpreter is gone, the next wait for a request tells.
        let _ = answerer.send(answer);
    }
}
