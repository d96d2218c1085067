//! What a pane shows beside the text, and how typing behaves. With `on`, a switch is set, and without it, turned.

use super::{Command, Invocation, Outcome, require};
use crate::candidates::{Candidate, Typing};
use crate::colouring;
use crate::dialog::Dialog;
use crate::editor::Editor;

macro_rules! switch {
    ($name:literal, $title:literal, $option:ident) => {
        Command::view($name, $title, |editor, call| {
            call.toggle(&mut editor.view_mut().options.$option);
            Ok(())
        })
        .takes(&["on"])
        .checked(|editor| editor.view().options.$option)
    };
}

pub(super) const COMMANDS: &[Command] = &[
    switch!("line-numbers", "Line Numbers", line_numbers),
    switch!("ruler", "Ruler", ruler),
    switch!("invisibles", "Invisible Characters", invisibles),
    switch!("control-characters", "Control Characters", control_characters),
    switch!("show-ruby", "Ruby Guides", show_ruby),
    switch!("live-counts", "Live Counts", live_counts),
    switch!("syntax-colors", "Syntax Colouring", syntax_colors),
    Command::view("syntax", "Colour As…", syntax).takes(&["language"]),
    switch!("auto-indent", "Indent Automatically", auto_indent),
    Command::view("overwrite", "Overwrite Mode", |editor, call| {
        call.toggle(&mut editor.overwrites);
        Ok(())
    })
    .keys(&["Alt-Shift-I"])
    .takes(&["on"])
    .checked(|editor| editor.overwrites),
    Command::view("tab-width", "Tab Width…", tab_width).takes(&["columns"]),
];

fn syntax(editor: &mut Editor, call: &Invocation) -> Outcome {
    require(editor.text().is_plain(), "Only plain text is coloured by its syntax.")?;
    let Some(language) = call.given("language") else {
        let offer = |(name, extensions): (&str, &[String])| {
            Candidate::new(name, extensions.join(" "), call.clone().with("language", name))
        };
        return editor.offer("Colour as", Typing::Filters(String::new()), colouring::languages().map(offer).collect());
    };
    require(colouring::is_language(language), &format!("There are no colours for {language:?}."))?;
    (editor.buffer_mut().syntax, editor.view_mut().options.syntax_colors) = (Some(language.to_owned()), true);
    Ok(())
}

fn tab_width(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(columns) = call.number("columns", 1, 64)? else {
        let dialog =
            Dialog::new("Tab Width").text("columns", "Columns in plain text", editor.view().options.tab().to_string());
        return editor.ask(dialog.confirm("OK", call.clone()));
    };
    editor.view_mut().options.tab_width = columns;
    Ok(())
}
