//! What readers and writers of lists share.

use std::borrow::Cow;

use docarc_model::{Block, CharStyle, CharStyleId, Document, ListId, Numbering, Styles, Underline};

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

/// For formats in which an item cannot set its own number: the document with a new list wherever one does.
pub fn without_restarts(document: &Document) -> Cow<'_, Document> {
    if !document.styles.paragraphs().any(|style| style.list.is_some_and(|item| item.restart.is_some())) {
        return Cow::Borrowed(document);
    }
    let (mut copy, mut lists) = (document.clone(), document.lists.clone());
    let mut numbering = Numbering::new(&document.lists);
    // For each list: what it has become, and the last number on each of its levels.
    let mut current: Vec<_> = (0..lists.len()).map(|index| (ListId::from_index(index), [None; 9])).collect();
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
        paragraph.style = styles.change_paragraph(paragraph.style, |style| style.list = Some(item));
    });
    copy.lists = lists;
    Cow::Owned(copy)
}

#[cfg(test)]
mod tests {
    use docarc_model::{List, ListItem, ListLevel, NumberFormat, Paragraph, ParagraphStyleId};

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
        let changed = without_restarts(&document);
        let items: Vec<_> = changed.paragraphs().filter_map(|paragraph| changed.styles[paragraph.style].list).collect();
        assert!(items.iter().all(|item| item.restart.is_none()));
        let mut numbering = Numbering::new(&changed.lists);
        assert_eq!(
            items.iter().map(|&item| numbering.next_label(item).unwrap().number).collect::<Vec<_>>(),
            [1, 7, 3, 8, 1]
        );
    }
}
