//! Tells a file's titles, commands and text apart.

use super::FORM_FEED;
use super::line::glyphs;
use super::values::Values;

/// The room that a title leaves for the page number.
pub(super) const NUMBER_ROOM: usize = 10;

pub(super) enum Action<'a> {
    Text {
        markup: &'a [u8],
        is_centred: bool,
    },
    Title(&'a [u8]),
    Comment(&'a [u8]),
    NewPage,
    PageNumber(usize),
    LinesBack(usize),
    /// A period alone.
    Stop,
    /// A command with an error, and its line unless that was sound in itself.
    Rejected(Option<&'a [u8]>),
}

pub(super) struct Step<'a> {
    pub(super) action: Action<'a>,
    pub(super) values: Values,
    /// The record's number, from 1.
    pub(super) record: usize,
}

pub(super) fn parse(text: &[u8], mut values: Values) -> Vec<Step<'_>> {
    let (mut steps, mut starts_page, mut centres) = (Vec::new(), true, false);
    for (record, whole) in (1..).zip(text.split_inclusive(|byte| [b'\n', FORM_FEED].contains(byte))) {
        let (has_line_feed, ends_page) = (whole.ends_with(b"\n"), whole.ends_with(&[FORM_FEED]));
        let markup = &whole[..whole.len() - usize::from(has_line_feed || ends_page)];
        let mut add = |action, values| steps.push(Step { action, values, record });
        match markup {
            [b'$', title @ ..]
                if starts_page && has_line_feed && glyphs(title).len() + NUMBER_ROOM <= values.line_length =>
            {
                add(Action::Title(title), values);
            }
            b"." => add(Action::Stop, values),
            [b'.', string @ ..] => {
                let commands = values.apply(string);
                centres |= commands.centres;
                let comment = string.iter().position(|&byte| byte == b'.').map(|at| Action::Comment(&string[at + 1..]));
                let actions = [
                    commands.page_number.map(Action::PageNumber),
                    (commands.lines_back > 0).then_some(Action::LinesBack(commands.lines_back)),
                    if commands.is_rejected { Some(Action::Rejected(Some(markup))) } else { comment },
                ];
                actions.into_iter().flatten().for_each(|action| add(action, values));
            }
            [] if ends_page => {}
            _ => {
                let is_centred = centres && has_line_feed && glyphs(markup).len() < values.line_length;
                if std::mem::take(&mut centres) && !is_centred {
                    add(Action::Rejected(None), values);
                }
                add(Action::Text { markup, is_centred }, values);
            }
        }
        if ends_page {
            add(Action::NewPage, values);
        }
        starts_page = ends_page;
    }
    steps
}
