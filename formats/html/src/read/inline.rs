//! Text, and the elements that stand in a line.

use std::borrow::Cow;

use docarc_codec::LossKind;
use docarc_kit::{fonts, links};
use docarc_model::{Attachment, Bookmark, Crop, Inline, Length, Script, Size};

use super::head::collapsed;
use super::notes::is_back_link;
use super::resources::{decoded, is_data, is_remote};
use super::walk::{Role, Walker};
use crate::css::{BoxStyle, WhiteSpace};
use crate::dom::{Kind, NodeRef};
use crate::write::FIELDS;

impl Walker<'_> {
    pub(super) fn text(&mut self, text: &str) {
        let style = &self.top().style;
        let (rule, preformatted) = (style.white_space, style.paragraph.preformatted);
        let collapses = rule == WhiteSpace::Collapse && !style.converted_spaces;
        if !style.visible || (collapses && self.story.ignores_space() && text.trim_ascii_start().is_empty()) {
            return;
        }
        if self.in_label {
            let family = style.chars.font.map_or("", |font| &self.document.styles[font].family);
            let label = if text.trim().is_empty() { " ".to_owned() } else { fonts::bullet_in_unicode(text, family) };
            return self.label.push_str(&label);
        }
        let text = match style.converted_spaces {
            true => Cow::Owned(text.replace(['\u{a0}', '\n'], " ")),
            false => Cow::Borrowed(text),
        };
        let chars = self.chars();
        if collapses {
            return self.story.push_collapsing(&text, chars);
        }
        for (number, line) in text.split('\n').enumerate() {
            if number > 0 {
                self.break_line(preformatted);
            }
            match rule {
                WhiteSpace::KeepLines => self.story.push_collapsing(line, chars),
                _ => self.story.push_text(line, chars),
            }
        }
    }

    /// In the model each line of a code block is a paragraph.
    fn break_line(&mut self, preformatted: bool) {
        if preformatted {
            self.story.started = true;
            self.end_paragraph();
        } else {
            let chars = self.chars();
            self.story.push_break(chars);
        }
    }

    /// Follows one of Word's conditional comments. Gives the last node that it deals with.
    pub(super) fn condition<'a>(&mut self, comment: NodeRef<'a>) -> NodeRef<'a> {
        match comment.text().trim_matches(['[', ']']) {
            "if !supportLists" => self.in_label = self.word_list.is_some(),
            "endif" => self.in_label = false,
            "if !supportFootnotes" | "if !supportEndnotes" if self.targets.marks.is_empty() => {}
            "if !supportFootnotes"
            | "if !supportEndnotes"
            | "if !supportLineBreakNewLine"
            | "if !supportMisalignedColumns" => {
                let end = comment.following().find(|node| node.kind() == Kind::Comment);
                return end.filter(|end| end.text() == "[endif]").unwrap_or(comment);
            }
            _ => {}
        }
        comment
    }

    /// Reads an element that stands for something other than its content. Says whether this is one.
    pub(super) fn replace(&mut self, element: NodeRef<'_>, own: &BoxStyle) -> bool {
        match element.name() {
            "br" if own.break_before => self.add_page_break(),
            "br" => self.break_line(self.top().style.paragraph.preformatted),
            "img" => self.add_picture(element, own),
            "input" => self.add_input(element),
            "rt" | "rtc" if self.top().style.chars.ruby.is_some() => self.end_ruby_base(element),
            "a" => return self.replace_link(element),
            "span" => return self.replace_span(element, own),
            "svg" | "canvas" => self.report.lose(LossKind::Object, "drawings"),
            "iframe" | "frame" | "embed" | "video" | "audio" => self.report.lose(LossKind::Object, "frames and media"),
            "object" | "applet" | "math" => {
                self.report.lose(LossKind::Object, "embedded objects and formulas, of which only the text is kept");
                return false;
            }
            "annotation" | "annotation-xml" | "noframes" => {}
            _ => return false,
        }
        true
    }

    fn add_page_break(&mut self) {
        let chars = self.chars();
        if self.story.started { self.story.push_page_break(chars) } else { self.story.page_break = true }
    }

    fn replace_span(&mut self, element: NodeRef<'_>, own: &BoxStyle) -> bool {
        let field = element.attribute("data-field").and_then(|name| FIELDS.iter().find(|(_, known)| *known == name));
        if let Some(&(field, _)) = field {
            let chars = self.chars();
            self.story.push_field(field, &element.inner_text(), chars);
        } else if own.break_after && element.first_child().is_none() {
            let chars = self.chars();
            self.story.push_page_break(chars);
        } else if own.tabs > 0 && !self.in_label {
            let chars = self.chars();
            (0..own.tabs).for_each(|_| self.story.push_text("\t", chars));
        } else {
            return false;
        }
        true
    }

    fn replace_link(&mut self, element: NodeRef<'_>) -> bool {
        if let Some(&note) = self.targets.marks.get(&element.id) {
            let parent = self.parent_chars();
            let styles = &mut self.document.styles;
            let raise = |script| styles.change_char(parent, |style| style.script = script);
            let [plain, raised] = [Script::Normal, Script::Super].map(raise);
            if self.aside_depth == 0 && self.placed_notes.insert(note) {
                self.story.push_object(Inline::Note(note), plain);
            } else {
                self.story.push_collapsing(&element.inner_text(), raised);
            }
            return true;
        }
        if let Some((name, url)) = element.attribute("download").zip(element.attribute("href"))
            && let Some(data) = self.resources.load(&self.resources.resolve(url))
        {
            let attachment = self.document.add_attachment(docarc_picture::attachment(name, data));
            let chars = self.parent_chars();
            self.story.push_object(Inline::Attachment(attachment), chars);
            return true;
        }
        self.aside_depth > 0 && is_back_link(element)
    }

    fn add_input(&mut self, element: NodeRef<'_>) {
        let checked = element.attribute("checked").is_some();
        match element.attribute("type").unwrap_or("text").to_ascii_lowercase().as_str() {
            "checkbox" | "radio" => self.text(if checked { "☒ " } else { "☐ " }),
            "hidden" => {}
            _ => self.report.lose(LossKind::Object, "form controls"),
        }
    }

    fn add_picture(&mut self, element: NodeRef<'_>, own: &BoxStyle) {
        let alt = collapsed(element.attribute("alt").unwrap_or(""));
        if self.in_label {
            return self.label.push('•');
        }
        let candidate = || Some(element.attribute("srcset")?.split_ascii_whitespace().next()?.trim_end_matches(','));
        let Some(source) = element.attribute("src").filter(|source| !source.trim().is_empty()).or_else(candidate)
        else {
            return self.text(&alt);
        };
        let url = self.resources.resolve(source);
        let path = url.split(['?', '#']).next().filter(|_| !is_data(&url)).unwrap_or("");
        let name = decoded(path.rsplit('/').next().unwrap_or(""));
        let data = self.resources.load(&url);
        // Only pictures are taken in, so that a page cannot copy any other file that lies beside it.
        let mut picture =
            match data.filter(|data| is_data(&url) || docarc_picture::media_type(data, &name).starts_with("image/")) {
                Some(data) => docarc_picture::attachment(name, data),
                None if links::is_script(&url) => return self.report.lose(LossKind::Attachment, "damaged pictures"),
                None => {
                    self.report.lose_many(
                        LossKind::Attachment,
                        "pictures that are not beside the page",
                        (!is_remote(&url)).into(),
                    );
                    let mut linked = docarc_picture::attachment(name, Vec::new());
                    linked.url = Some(url);
                    linked
                }
            };
        if !picture.is_picture() {
            picture.media_type = "image/unknown".to_owned();
        }
        (picture.alt_text, picture.placement) = (alt, own.float);
        picture.crop = element.attribute("data-crop").and_then(parse_crop).unwrap_or_default();
        picture.size = self.picture_size(&picture, element, own);
        let (picture, chars) = (self.document.add_attachment(picture), self.chars());
        self.story.push_object(Inline::Attachment(picture), chars);
    }

    fn picture_size(&self, picture: &Attachment, element: NodeRef<'_>, own: &BoxStyle) -> Option<Size> {
        // Under `height: auto` the attributes still give the shape.
        let shape =
            element.number("height").zip(element.number("width")).filter(|&(height, width)| height.min(width) > 0);
        let stated_height = own.width.zip(shape).map(|(shown, (height, width))| {
            self.top().style.length(shown).scaled(f64::from(height) / f64::from(width))
        });
        let resolve = |measure| Some(self.top().style.length(measure?)).filter(|&length| length > Length::ZERO);
        let natural =
            || docarc_picture::natural_size(&picture.data).map(|size| size.width.points() / size.height.points());
        match (resolve(own.width), resolve(own.height).or(stated_height)) {
            (Some(width), Some(height)) => Some(Size { width, height }),
            (Some(width), None) => Some(Size { width, height: width.scaled(1.0 / natural()?) }),
            (None, Some(height)) => Some(Size { width: height.scaled(natural()?), height }),
            (None, None) => None,
        }
    }

    /// Applies what an element means beyond its CSS.
    pub(super) fn mark_up(&mut self, element: NodeRef<'_>, own: &BoxStyle) {
        if let Some(language) = element.attribute("lang").or(element.attribute("xml:lang")) {
            let language = Some(language.trim()).filter(|language| !language.is_empty());
            self.top_mut().style.chars.language = language.map(|language| self.document.styles.intern_name(language));
        }
        match element.name() {
            "a" => self.open_link(element),
            "code" | "kbd" | "samp" | "tt" => {
                self.top_mut().style.chars.code = true;
                self.name_code_language(element);
            }
            "ruby" => self.top_mut().style.chars.ruby = self.next_guide(element.children()),
            "q" => {
                self.text("“");
                self.top_mut().role = Role::Quotation;
            }
            _ if own.word_label && !self.in_label && self.word_list.is_some() => {
                (self.in_label, self.top_mut().role) = (true, Role::WordLabel);
            }
            _ => {}
        }
    }

    fn open_link(&mut self, element: NodeRef<'_>) {
        let Some(href) = element.attribute("href").map(str::trim) else { return };
        if links::is_script(href) {
            return self.report.lose(LossKind::Structure, links::SCRIPT_LINKS);
        }
        let target = if href.starts_with('#') { decoded(href) } else { self.resources.resolve(href) };
        if !matches!(target.as_str(), "" | "#") {
            self.top_mut().style.chars.link = Some(self.document.styles.intern_name(&target));
        }
    }

    fn next_guide<'a>(&mut self, mut nodes: impl Iterator<Item = NodeRef<'a>>) -> Option<docarc_model::RubyId> {
        let guide = nodes.find(|node| matches!(node.name(), "rt" | "rtc"))?;
        Some(self.document.add_ruby(collapsed(&guide.inner_text())))
    }

    /// One `ruby` element may hold several bases, each followed by its guide.
    fn end_ruby_base(&mut self, guide: NodeRef<'_>) {
        let next = self.next_guide(guide.following());
        self.restyle_parent(|style| style.ruby = next);
    }

    pub(super) fn add_bookmark(&mut self, element: NodeRef<'_>) {
        let is_anchor = element.name() == "a";
        let Some(name) = element.attribute("id").or_else(|| element.attribute("name").filter(|_| is_anchor)) else {
            return;
        };
        // Most ids are there for styles and scripts.
        if self.targets.linked.remove(name) || (is_anchor && element.attribute("href").is_none() && name != "_GoBack") {
            let (bookmark, chars) = (self.document.add_bookmark(Bookmark::new(name)), self.chars());
            self.story.open.push_inline(Inline::BookmarkStart(bookmark), chars);
        }
    }

    /// Takes a paragraph style's name from Word's classes.
    pub(super) fn name_paragraph(&mut self, element: NodeRef<'_>) {
        let name = match element.attribute("class").unwrap_or("") {
            "MsoTitle" => "Title",
            "MsoSubtitle" => "Subtitle",
            "MsoCaption" => "Caption",
            "MsoQuote" => "Quote",
            "MsoIntenseQuote" => "Intense Quote",
            _ => return self.name_code_language(element),
        };
        let mut style = self.top().style.paragraph;
        docarc_kit::style_sheet::apply_paragraph_name(&mut style, name, &mut self.document.styles);
        self.top_mut().style.paragraph = style;
    }

    fn name_code_language(&mut self, element: NodeRef<'_>) {
        let mut classes = element.attribute("class").unwrap_or("").split_ascii_whitespace();
        if self.top().style.paragraph.preformatted
            && let Some(language) = classes.find_map(|class| class.strip_prefix("language-"))
        {
            let language = Some(self.document.styles.intern_name(language));
            self.top_mut().style.paragraph.code_language = language;
            self.block_mut().style.paragraph.code_language = language;
        }
    }
}

fn parse_crop(text: &str) -> Option<Crop> {
    let mut sides = text.split(' ').map(|side| side.parse().ok());
    Some(Crop { top: sides.next()??, right: sides.next()??, bottom: sides.next()??, left: sides.next()?? })
}
