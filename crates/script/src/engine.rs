//! The interpreter's thread.

use std::any::TypeId;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender};

use rhai::packages::{self, Package};
use rhai::{Dynamic, Engine, EvalAltResult, Position, Token};

use crate::fault::TOO_DEEP;
use crate::{Answer, Fault, FaultKind, Request, STACK, Script, Value, growth};

const CALL_LEVELS: usize = 500;
const EXPRESSION_DEPTH: usize = 128;
const MOST_ARGUMENTS: usize = 10;
/// Reserved words that Rhai gives a meaning. The others, such as `new`, `with` and `case`, may name things of ours.
const MEANINGFUL: &[&str] =
    &["Fn", "call", "curry", "debug", "eval", "is_def_fn", "is_def_var", "is_shared", "print", "this", "type_of"];
/// What the method `print` is called inside, as Rhai takes every `print` for its own.
const PRINT: &str = "print_";

pub(crate) type Outcome<T> = Result<T, Box<EvalAltResult>>;

#[derive(Clone)]
struct Doc;

/// The interpreter's end of the connection to the host.
pub(crate) struct Line {
    requests: Sender<Request>,
    answers: Receiver<Answer>,
    stop: Arc<AtomicBool>,
}

fn stopped() -> Box<EvalAltResult> {
    EvalAltResult::ErrorTerminated(Dynamic::UNIT, Position::NONE).into()
}

impl Line {
    pub(crate) fn new(requests: Sender<Request>, answers: Receiver<Answer>, stop: Arc<AtomicBool>) -> Self {
        Self { requests, answers, stop }
    }

    pub(crate) fn check(&self) -> Outcome<()> {
        if self.stop.load(Relaxed) { Err(stopped()) } else { Ok(()) }
    }

    fn ask(&self, request: Request) -> Outcome<Dynamic> {
        self.requests.send(request).map_err(|_| stopped())?;
        Ok(self.answers.recv().map_err(|_| stopped())??.into_dynamic())
    }
}

pub(crate) fn interpret(script: &Script, line: Line) {
    let line = Rc::new(line);
    let engine = build(script, &line);
    let source = script.source.strip_prefix("#!").map_or_else(|| script.source.clone(), |rest| format!("//{rest}"));
    let outcome = match engine.compile(source) {
        Ok(program) => engine.run_ast(&program).or_else(|error| match error.unwrap_inner() {
            EvalAltResult::Exit(..) => Ok(()),
            _ => Err(script.explain(&error)),
        }),
        Err(error) => Err(Fault { line: error.1.line(), ..script.fault(FaultKind::Syntax, error.0.to_string()) }),
    };
    // The host may have stopped waiting.
    let _ = line.requests.send(Request::Done(outcome));
}

fn build(script: &Script, line: &Rc<Line>) -> Engine {
    let mut engine = Engine::new_raw();
    packages::CorePackage::new().register_into_engine(&mut engine);
    packages::LogicPackage::new().register_into_engine(&mut engine);
    packages::BasicMathPackage::new().register_into_engine(&mut engine);
    packages::BasicArrayPackage::new().register_into_engine(&mut engine);
    packages::BasicMapPackage::new().register_into_engine(&mut engine);
    packages::MoreStringPackage::new().register_into_engine(&mut engine);
    growth::register(&mut engine, line, script.memory);
    set_limits(&mut engine, line);
    add_doc(&mut engine, script, line);
    add_names(&mut engine, script);
    let [printer, debugger] = std::array::from_fn(|_| Rc::clone(line));
    engine.on_print(move |text| drop(printer.ask(Request::Print(text.into()))));
    engine.on_debug(move |text, _, _| drop(debugger.ask(Request::Print(text.into()))));
    engine
}

fn stack_address() -> usize {
    let local = 0_u8;
    std::hint::black_box(&raw const local).addr()
}

fn set_limits(engine: &mut Engine, line: &Rc<Line>) {
    let (line, base) = (Rc::clone(line), stack_address());
    engine.set_max_call_levels(CALL_LEVELS).set_max_expr_depths(EXPRESSION_DEPTH, EXPRESSION_DEPTH);
    engine.on_progress(move |_| match stack_address().abs_diff(base) > STACK / 4 * 3 {
        true => Some(TOO_DEEP.into()),
        false => line.stop.load(Relaxed).then_some(Dynamic::UNIT),
    });
}

fn add_doc(engine: &mut Engine, script: &Script, line: &Rc<Line>) {
    engine.register_type_with_name::<Doc>("doc");
    let mut types = [TypeId::of::<Dynamic>(); MOST_ARGUMENTS + 1];
    types[0] = TypeId::of::<Doc>();
    // A key's script starts sooner without the hundreds of methods that it does not mention.
    for method in script.methods.iter().filter(|method| script.source.contains(*method)) {
        for count in 0..=MOST_ARGUMENTS {
            let (line, name) = (Rc::clone(line), method.clone());
            engine.register_raw_fn(
                if method == "print" { PRINT } else { method },
                &types[..=count],
                move |_, given| {
                    let arguments = given[1..].iter().map(|value| Value::of(value)).collect::<Result<_, _>>()?;
                    line.ask(Request::Call(name.clone(), arguments))
                },
            );
        }
    }
    for &property in &script.properties {
        let line = Rc::clone(line);
        engine.register_raw_fn(format!("get${property}"), &types[..1], move |_, _| line.ask(Request::Get(property)));
    }
}

/// Makes `doc` and `args` known inside functions too, and lets commands and arguments have reserved names.
#[expect(deprecated, reason = "Rhai marks its volatile functions so")]
fn add_names(engine: &mut Engine, script: &Script) {
    let arguments = script.arguments.iter().map(|(name, value)| (name.into(), value.clone().into()));
    let arguments = Dynamic::from_map(arguments.collect());
    engine.on_var(move |name, _, context| {
        Ok(match name {
            "doc" | "args" if context.scope().contains(name) => None,
            "doc" => Some(Dynamic::from(Doc)),
            "args" => Some(arguments.clone()),
            _ => None,
        })
    });
    let place = Cell::new((false, false));
    engine.on_parse_token(move |token, _, _| {
        let (is_member, is_key) =
            place.replace((matches!(token, Token::Period), matches!(token, Token::MapStart | Token::Comma)));
        match &token {
            Token::Reserved(word) if is_member && word.as_str() == "print" => Token::Identifier(Box::new(PRINT.into())),
            Token::Reserved(word) if (is_member || is_key) && is_free(word) => Token::Identifier(word.clone()),
            Token::In if is_key => Token::Identifier(Box::new("in".into())),
            _ => token,
        }
    });
}

fn is_free(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && !MEANINGFUL.contains(&word)
}
