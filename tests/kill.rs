//! Kills the editor at seeded random moments. Whatever was on the screen must come back, and no file may be damaged.

use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use docarc::model::{Document, Paragraph};

use crate::support::Scratch;
use crate::terminal::{Terminal, wait_until};

const ROUNDS: u64 = 208;
const WORKERS: u64 = 4;
const SAVE: &str = "\x13";
const COMPACT: &str = "\x10compact\r";
const OLD_LINE: &str = "a line that was there before";

struct Random(u64);

impl Random {
    fn below(&mut self, end: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % end
    }
}

/// Each character, and whether it is bold.
type Styled = Vec<(char, bool)>;

/// Keys, and what the document starts with after each. Each letter is typed once, so the screen tells how far it got.
struct Script {
    keys: Vec<String>,
    states: Vec<Styled>,
}

fn script(random: &mut Random, is_rich: bool, has_file: bool) -> Script {
    let (mut keys, mut states, mut bold) = (Vec::new(), vec![Styled::new()], false);
    for letter in ('а'..='я').take(8 + random.below(24) as usize) {
        let mut state = states[states.len() - 1].clone();
        let mut press = |key: String, state: &Styled| {
            keys.push(key);
            states.push(state.clone());
        };
        match random.below(12) {
            0 if is_rich => {
                bold = !bold;
                press("\x02".into(), &state);
            }
            1 if has_file => press(SAVE.into(), &state),
            2 => press(COMPACT.into(), &state),
            3 => {
                state.push(('\n', false));
                press("\r".into(), &state);
            }
            4 if state.last().is_some_and(|last| last.0 != '\n') => {
                press("z".into(), &[state.clone(), vec![('z', bold)]].concat());
                press("\x7f".into(), &state);
            }
            _ => {}
        }
        state.push((letter, bold));
        press(letter.into(), &state);
    }
    Script { keys, states }
}

/// What was typed before the old lines, which must all be there.
#[track_caller]
fn typed_in(path: &Path, old_lines: usize) -> Styled {
    let docarc::Opened { document, report, .. } = docarc::open(path).unwrap();
    assert_eq!(report.losses(), []);
    let paragraphs: Vec<_> = document.paragraphs().collect();
    let (new, rest) = paragraphs.split_at(paragraphs.len() - old_lines);
    assert!(rest.iter().all(|paragraph| paragraph.text() == OLD_LINE));
    let line = |paragraph: &&Paragraph| {
        let letters = paragraph.spans().flat_map(|span| span.text.chars().map(move |letter| (letter, span.style)));
        letters.map(|(letter, style)| (letter, document.styles[style].bold)).collect::<Styled>()
    };
    new.iter().map(line).collect::<Vec<_>>().join(&('\n', false))
}

fn is_saving(scratch: &Scratch) -> bool {
    scratch.names_in("").iter().any(|name| name.ends_with(".part"))
}

fn is_compacting(scratch: &Scratch) -> bool {
    let backups = fs::read_dir(scratch.path(".state/backups")).into_iter().flatten().flatten();
    let files = backups.flat_map(|backup| fs::read_dir(backup.path()).into_iter().flatten().flatten());
    files.filter(|file| file.path().extension().is_some_and(|extension| extension == "journal")).count() > 1
}

/// Says whether the kill met a save, and whether it met a compaction.
fn round(seed: u64) -> [bool; 2] {
    let (scratch, mut random) = (Scratch::new(), Random(seed));
    let name = [None, Some("a.txt"), Some("a.rtf"), Some("a.docarc")][random.below(4) as usize];
    // Now and then the file is so large that the backup starts by referring to it.
    let old_lines = name.map_or(0, |name| if name == "a.txt" && random.below(8) == 0 { 10_000 } else { 200 });
    if let Some(name) = name {
        let mut document = Document::new();
        document.body.push(Paragraph::default().into());
        document.body.resize(old_lines + 1, Paragraph::plain(OLD_LINE).into());
        docarc::save(&document, scratch.path(name)).unwrap();
    }
    let Script { keys, states } = script(&mut random, name != Some("a.txt"), name.is_some());
    let mut terminal = Terminal::edit(&scratch, name.as_slice());
    for key in &keys {
        terminal.send(key);
        thread::sleep(Duration::from_micros(random.below(3000)));
    }
    match seed % 4 {
        aim @ (0 | 1) if name.is_some() => {
            terminal.wait_for(&keys[keys.len() - 1]).send(if aim == 0 { SAVE } else { COMPACT }).send("\x1b[17~");
            let is_met = || if aim == 0 { is_saving(&scratch) } else { is_compacting(&scratch) };
            assert!(wait_until(|| is_met() || terminal.screen().contents().contains("only one pane")));
        }
        _ => thread::sleep(Duration::from_micros(random.below(30_000))),
    }
    let shown = terminal.kill();
    let met = [is_saving(&scratch), is_compacting(&scratch)];

    let saved = name.map(|name| typed_in(&scratch.path(name), old_lines)).unwrap_or_default();
    assert!(states.contains(&saved), "seed {seed}: the file holds {saved:?}");
    let recovered = match scratch.docarc(&["recover", "--json"]).json().as_array().unwrap().as_slice() {
        [] => saved,
        [backup] => {
            scratch.docarc(&["recover", "restore", backup["id"].as_str().unwrap(), "-o", "out.docarc"]).text();
            typed_in(&scratch.path("out.docarc"), old_lines)
        }
        several => panic!("seed {seed}: {several:?}"),
    };
    let seen = keys.iter().rposition(|key| !key.is_ascii() && shown.contains(key)).map_or(0, |index| index + 1);
    assert!(
        states[seen..].contains(&recovered),
        "seed {seed}: {:?} was shown, and {recovered:?} came back",
        states[seen]
    );
    met
}

#[test]
fn every_edit_that_was_shown_survives_a_kill() {
    let work =
        |worker| thread::spawn(move || (worker..ROUNDS).step_by(WORKERS as usize).map(round).collect::<Vec<_>>());
    let workers: Vec<_> = (0..WORKERS).map(work).collect();
    let met: Vec<_> = workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect();
    let [saves, compactions] = [0, 1].map(|kind| met.iter().filter(|met| met[kind]).count());
    println!("{ROUNDS} kills, {saves} during a save and {compactions} during a compaction");
    assert!(saves > 0 && compactions > 0);
}
