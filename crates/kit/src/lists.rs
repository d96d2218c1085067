//! What readers and writers of lists share.

use std::borrow::Cow;

use docarc_model::{
    Block, CharStyle, CharStyleId, Document, List, ListId, ListItem, ListLevel, NumberFormat, Numbering, Styles,
    Underline,
};

/// The label style of a level that adds `look` to the paragraph mark's formatting, if it adds anything.
/// The level's font is left out: it is there for a symbol, which the model holds as Unicode.
pub fn label_style(mark: &CharStyle, look: &CharStyle, styles: &mut Styles) -> Option<CharStyleId> {
    let mut style = *mark;
    (style.link, style.ruby, style.underline) = (None, None, Underline::None);
    let unchanged = style;
    (style.bold, style.italic) = (mark.bold | look.bold, mark.italic | look.italic);
    (style.color, style.size) = (look.color.or(mark.color), look.size.or(mark.size));
    (style != unchanged).then(|| styles.intern_char(style))
}

/// For Word's formats, whose items can neither set their own number nor have further paragraphs: the document with
/// a new list wherever a number is set, and with the further paragraphs in a list that has no labels.
pub fn with_plain_items(document: &Document) -> Cow<'_, Document> {
    let is_special = |item: ListItem| item.restart.is_some() || item.continuation;
    if !document.styles.paragraphs().any(|style| style.list.is_some_and(is_special)) {
        return Cow::Borrowed(document);
    }
    let (mut copy, mut lists) = (document.clone(), document.lists.clone());
    let mut numbering = Numbering::new(&document.lists);
    // For each list: what it has become, and the last number on each of its levels.
    let mut current: Vec<_> = (0..lists.len()).map(|index| (ListId::from_index(index), [None; 9])).collect();
    let mut unlabelled = None;
    copy.visit_blocks_mut(|block, styles| {
        let Block::Paragraph(paragraph) = block else { return };
        let Some(mut item) = styles[paragraph.style].list else { return };
        let (list, numbers) = &mut current[item.list.index()];
        if let Some(label) = numbering.next_label(item) {
            let depth = usize::from(item.level);
            let expected =
                numbers[depth].map_or(lists[list.index()].level(item.level).start, |last: i32| last.saturating_add(1));
            numbers[depth..].fill(None);
            numbers[depth] = Some(label.number);
            if label.number != expected {
                let mut restarted = document[item.list].clone();
                restarted
                    .levels
                    .iter_mut()
                    .zip(*numbers)
                    .for_each(|(level, number)| level.start = number.unwrap_or(level.start));
                *list = ListId::from_index(lists.len());
                lists.push(restarted);
            }
        }
        (item.list, item.restart) = (*list, None);
        if std::mem::take(&mut item.continuation) {
            item.list = *unlabelled.get_or_insert_with(|| {
                lists.push(List::new(vec![ListLevel::new(NumberFormat::None, ""); List::MAX_LEVELS.into()]));
                ListId::from_index(lists.len() - 1)
            });
        }
        paragraph.style = styles.change_paragraph(paragraph.style, |style| style.list = Some(item));
    });
    copy.lists = lists;
    Cow::Owned(copy)
}

/// For readers of Word's formats: items of a list without any labels become further paragraphs of the item before.
pub fn restore_continuations(document: &mut Document) {
    let is_unlabelled =
        |list: &List| !list.levels.is_empty() && list.levels.iter().all(|level| level.template.trim().is_empty());
    let unlabelled: Vec<bool> = document.lists.iter().map(is_unlabelled).collect();
    if !unlabelled.contains(&true) {
        return;
    }
    let mut last_on_level = [None; List::MAX_LEVELS as usize];
    document.visit_blocks_mut(|block, styles| {
        let Block::Paragraph(paragraph) = block else { return };
        let Some(mut item) = styles[paragraph.style].list else { return };
        let last = &mut last_on_level[usize::from(item.level)];
        if unlabelled[item.list.index()] {
            (item.list, item.continuation) = (last.unwrap_or(item.list), true);
            paragraph.style = styles.change_paragraph(paragraph.style, |style| style.list = Some(item));
        } else {
            *last = Some(item.list);
        }
    });
}

#[cfg(test)]
mod tests {
    use docarc_model::{Paragraph, ParagraphStyleId};

    use super::*;

    #[test]
    fn labels_stay_the_same_without_restarts() {
        let mut document = Document::new();
        let levels = (0..2).map(|level| ListLevel::numbered(NumberFormat::Decimal, level)).collect();
        let list = document.add_list(List::new(levels));
        for (level, restart) in [(0, None), (0, Some(7)), (1, Some(3)), (0, None), (1, None)] {
            let mut item = ListItem::new(list, level);
            item.restart = restart;
            let style = document.styles.change_paragraph(ParagraphStyleId::DEFAULT, |style| style.list = Some(item));
            document.body.push(Paragraph::new(style).into());
        }
        let changed = with_plain_items(&document);
        let items: Vec<_> = changed.paragraphs().filter_map(|paragraph| changed.styles[paragraph.style].list).collect();
        assert!(items.iter().all(|item| item.restart.is_none()));
        let mut numbering = Numbering::new(&changed.lists);
        assert_eq!(
            items.iter().map(|&item| numbering.next_label(item).unwrap().number).collect::<Vec<_>>(),
            [1, 7, 3, 8, 1]
        );
    }

    #[test]
    fn further_paragraphs_come_back() {
        let mut document = Document::new();
        let mut item = ListItem::new(document.add_list(List::default()), 1);
        for continuation in [false, true] {
            item.continuation = continuation;
            let style = document.styles.change_paragraph(ParagraphStyleId::DEFAULT, |style| style.list = Some(item));
            document.body.push(Paragraph::new(style).into());
        }
        let mut changed = with_plain_items(&document).into_owned();
        assert_ne!(changed.body, document.body);
        restore_continuations(&mut changed);
        assert_eq!(changed.body, document.body);
    }
}
