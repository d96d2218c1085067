//! Applies the operations of `docarc_tools` to a document, each as one step.

use std::ops::Range;

use docarc_model::{Block, Paragraph};

use super::{Outcome, Refusal};
use crate::editor::Editor;
use crate::history::{Kind, Revision};
use crate::text::{Difference, Path, Text};
use crate::work::Part;

/// Lets `change` work on each range within its paragraph, and adds up what it counts.
pub(super) fn apply(
    editor: &mut Editor,
    parts: Vec<Part>,
    change: impl Fn(&mut Paragraph, Range<usize>) -> docarc::Result<usize> + Send + Sync + 'static,
) -> Result<usize, Refusal> {
    let changed = editor.interrupt.scan(editor.text(), parts.into_iter(), move |paragraph, ranges| {
        let (mut new, mut differences, mut count) = (paragraph.clone(), Vec::new(), 0);
        for range in ranges.iter().rev() {
            let old = new.clone();
            count += change(&mut new, range.clone())?;
            differences.extend(Difference::between(&old, &new));
        }
        Ok((count + differences.len() > 0).then_some((differences, count)))
    });
    let changed = changed.collect::<Result<Vec<_>, _>>()?;
    let count = changed.iter().map(|(_, (_, count))| count).sum();
    editor.edit(Kind::Other, |edit| {
        changed.into_iter().rev().for_each(|(path, (differences, _))| edit.patch(&path, differences));
    })?;
    Ok(count)
}

/// Lets `change` see a range of a paragraph as if that were all of it.
pub(super) fn within<T: Default>(
    paragraph: &mut Paragraph,
    range: Range<usize>,
    change: impl Fn(&mut Paragraph) -> T,
) -> T {
    let length = paragraph.text().len();
    if range.len() == length {
        return change(paragraph);
    } else if range.is_empty() {
        return T::default();
    }
    let (mut new, mut middle) = (paragraph.slice(0..range.start), paragraph.slice(range.clone()));
    let result = change(&mut middle);
    new.append(&middle);
    if range.end < length {
        new.append(&paragraph.slice(range.end..length));
    }
    *paragraph = new;
    result
}

fn say_if_unchanged(editor: &mut Editor, before: Revision) {
    if editor.buffer().history.revision() == before {
        editor.say("There was nothing to change.");
    }
}

fn parts(editor: &mut Editor, parts: Vec<Part>, change: impl Fn(&mut Paragraph) + Send + Sync + 'static) -> Outcome {
    let before = editor.buffer().history.revision();
    apply(editor, parts, move |paragraph, range| {
        within(paragraph, range, &change);
        Ok(0)
    })?;
    say_if_unchanged(editor, before);
    Ok(())
}

pub(super) fn selected_parts(editor: &Editor) -> Vec<Part> {
    editor.text().parts_of(&editor.regions()).collect()
}

/// Changes exactly what is selected.
pub(super) fn characters(editor: &mut Editor, change: impl Fn(&mut Paragraph) + Send + Sync + 'static) -> Outcome {
    parts(editor, selected_parts(editor), change)
}

/// Changes each of these lines.
pub(super) fn these_lines(
    editor: &mut Editor,
    lines: Vec<Path>,
    change: impl Fn(&mut Paragraph) + Send + Sync + 'static,
) -> Outcome {
    let open = |path: Path| (path.clone(), vec![editor.text().open_bytes(&path)]);
    let lines = lines.into_iter().map(open).collect();
    parts(editor, lines, change)
}

/// Changes each line that the selection touches.
pub(super) fn lines(editor: &mut Editor, change: impl Fn(&mut Paragraph) + Send + Sync + 'static) -> Outcome {
    these_lines(editor, editor.region_lines(), change)
}

/// Paragraphs that follow each other: the first one's path, and their number.
type Stretch = (Path, usize);

/// Tables and section breaks divide groups. Lines that are hidden or not selected do so unless `bridges`.
fn groups(text: &Text, lines: Vec<Path>, bridges: bool) -> Vec<Vec<Stretch>> {
    let mut groups: Vec<Vec<Stretch>> = Vec::new();
    for path in lines {
        let (container, index) = (&path[..path.len() - 1], path[path.len() - 1]);
        let is_paragraph = |index| matches!(text.block(&[container, &[index]].concat()), Some(Block::Paragraph(_)));
        let last =
            groups.last().and_then(|group| group.last()).filter(|(first, _)| first[..first.len() - 1] == *container);
        match (last.map(|(first, count)| first[container.len()] + count..index), groups.last_mut()) {
            (Some(gap), Some(group)) if gap.is_empty() => group.last_mut().into_iter().for_each(|last| last.1 += 1),
            (Some(gap), Some(group)) if bridges && gap.clone().all(is_paragraph) => group.push((path, 1)),
            _ => groups.push(vec![(path, 1)]),
        }
    }
    groups
}

/// Reorders, joins or thins out the lines that the selection touches. They fill the places that they came from.
pub(super) fn order(editor: &mut Editor, bridges: bool, change: impl Fn(&mut Vec<Block>) + Send + 'static) -> Outcome {
    let (text, before) = (editor.text(), editor.buffer().history.revision());
    let groups = groups(text, editor.region_lines(), bridges);
    let copy =
        |group: &Vec<Stretch>| group.iter().flat_map(|(path, count)| text.siblings(path, *count)).cloned().collect();
    let mut contents: Vec<Vec<Block>> = groups.iter().map(copy).collect();
    let contents = editor.interrupt.wait_for(move || {
        contents.iter_mut().for_each(change);
        contents
    })?;
    let mut stretches = Vec::new();
    for (group, content) in groups.into_iter().zip(contents) {
        let mut content = content.into_iter();
        stretches.extend(group.into_iter().map(|(path, count)| (path, count, content.by_ref().take(count).collect())));
    }
    editor.edit(Kind::Other, |edit| {
        stretches.into_iter().rev().for_each(|(path, count, lines)| edit.set_lines(&path, count, lines));
    })?;
    say_if_unchanged(editor, before);
    Ok(())
}
