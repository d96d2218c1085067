//! Resolves the cascade: defaults, table style, paragraph style, list level, character style, direct formatting.
//!
//! Documents repeat the same properties thousands of times, so results are remembered by the properties' own XML.

use docarc_kit::style_sheet::{apply_char_name, apply_paragraph_name};
use docarc_model::{CharStyle, CharStyleId, FontClass, Length, ParagraphStyleId};
use docarc_package::Element;
use rustc_hash::FxHashMap;

use super::paragraph_properties::{Frame, ParagraphFormat};
use super::run_properties::RunFormat;
use super::styles::{Chain, Kind, chain_size, table_properties};
use super::values::value;
use super::{Reader, fragment};

/// What a paragraph's properties come to.
#[derive(Clone, Copy)]
pub(super) struct Resolved {
    pub(super) style: ParagraphStyleId,
    pub(super) mark: CharStyleId,
    /// Which base its runs start from.
    pub(super) base: usize,
    pub(super) mark_is_deleted: bool,
    pub(super) frame: Frame,
    /// The numbering instance and level.
    pub(super) list: Option<(i32, u8)>,
    pub(super) ends_section: bool,
}

/// Outside tables, or in a certain part of a table of a certain style.
#[derive(Default)]
struct Context {
    table_style: Option<(Chain, u16)>,
    paragraphs: FxHashMap<Box<str>, Resolved>,
    /// By the paragraph style's id.
    bases: FxHashMap<Box<str>, usize>,
}

struct Base {
    format: RunFormat,
    /// The defaults' bold and italic, which styles do not toggle.
    default_emphasis: (bool, bool),
    plain: CharStyleId,
    runs: FxHashMap<Box<str>, CharStyleId>,
}

pub(super) struct Formats {
    pub(super) font_classes: FxHashMap<String, FontClass>,
    pub(super) default_fonts: CharStyle,
    contexts: Vec<Context>,
    table_contexts: FxHashMap<(String, u16), usize>,
    bases: Vec<Base>,
}

impl Default for Formats {
    fn default() -> Self {
        Self {
            font_classes: FxHashMap::default(),
            default_fonts: CharStyle::default(),
            contexts: vec![Context::default()],
            table_contexts: FxHashMap::default(),
            bases: Vec::new(),
        }
    }
}

impl Formats {
    /// The context of a cell in these parts of a table. 0 is the context outside tables.
    pub(super) fn table_context(&mut self, chain: &Chain, parts: u16) -> usize {
        let Some(style) = chain.last() else { return 0 };
        *self.table_contexts.entry((style.id.clone(), parts)).or_insert_with(|| {
            self.contexts.push(Context { table_style: Some((chain.clone(), parts)), ..Context::default() });
            self.contexts.len() - 1
        })
    }
}

/// The value of one child of some properties, or the XML inside it.
fn find<'a>(properties: &'a str, name: &str) -> Option<(&'a str, &'a str)> {
    let mut xml = fragment(properties);
    let element = std::iter::from_fn(|| xml.child(&Element::TOP)).find(|element| element.name == name)?;
    Some((value(&element), xml.skip(&element)))
}

pub(super) fn value_in<'a>(properties: &'a str, name: &str) -> Option<&'a str> {
    find(properties, name).map(|(value, _)| value)
}

pub(super) fn content_of<'a>(properties: &'a str, name: &str) -> Option<&'a str> {
    find(properties, name).map(|(_, content)| content)
}

impl Reader<'_> {
    pub(super) fn paragraph_format(&mut self, properties: &str) -> Resolved {
        let context = self.story.context;
        if let Some(known) = self.formats.contexts[context].paragraphs.get(properties) {
            return *known;
        }
        let resolved = self.cascade_paragraph(properties, context);
        self.formats.contexts[context].paragraphs.insert(properties.into(), resolved);
        resolved
    }

    fn cascade_paragraph(&mut self, properties: &str, context: usize) -> Resolved {
        let id = value_in(properties, "pStyle").unwrap_or_default();
        let chain = self.styles.chain(Kind::Paragraph, id);
        let (table_style, defaults) =
            (self.formats.contexts[context].table_style.clone(), self.styles.defaults.paragraph.clone());
        let table_size = table_style.as_ref().map_or(0, |(chain, _)| chain_size(chain));
        self.count_reuse(self.styles.defaults.size() + table_size + chain_size(&chain));
        let from_table = table_style.iter().flat_map(|(chain, parts)| table_properties(chain, *parts));
        let inherited = from_table.chain(chain.iter().map(|style| &style.properties)).map(|set| set.paragraph.as_str());
        let mut layers: Vec<&str> = [defaults.as_str()].into_iter().chain(inherited).chain([properties]).collect();

        let mut format = self.apply_layers(&layers);
        let level = self.numbering.level(
            format.list,
            format.list_level,
            chain.last().map_or("", |style| &style.id),
            &self.styles,
        );
        if let Some((_, indents)) = &level {
            self.count_reuse(indents.len());
            // A level's indents come just before the layer that names its list.
            let names_list = |layer: &&str| layer.contains("numId") || layer.contains("ilfo");
            layers.insert(layers.iter().rposition(names_list).unwrap_or(0), indents);
            format = self.apply_layers(&layers);
        }
        let mut style = self.resolve_paragraph(&format);
        // Files that define no styles still name Word's built-in ones.
        let name =
            chain.last().filter(|style| style.id == id || !id.starts_with("Heading")).map_or(id, |style| &style.name);
        apply_paragraph_name(&mut style, name, &mut self.document.styles);

        let base = self.run_base(&chain, context);
        let mark = self.cascade_run(content_of(properties, "rPr").unwrap_or_default(), base);
        Resolved {
            style: self.document.styles.intern_paragraph(style),
            mark: self.document.styles.intern_char(mark.resolve()),
            base,
            mark_is_deleted: mark.deleted,
            frame: format.frame,
            list: level.map(|(depth, _)| (format.list, depth)),
            ends_section: find(properties, "sectPr").is_some(),
        }
    }

    fn apply_layers(&mut self, layers: &[&str]) -> ParagraphFormat {
        let mut format = ParagraphFormat::default();
        layers.iter().for_each(|layer| self.apply_paragraph_properties(layer, &mut format));
        format
    }

    fn run_base(&mut self, chain: &Chain, context: usize) -> usize {
        let id = chain.last().map_or("", |style| &style.id);
        if let Some(&known) = self.formats.contexts[context].bases.get(id) {
            return known;
        }
        let mut format = RunFormat::unset();
        format.style = self.formats.default_fonts;
        format.style.size = Some(Length::from_points(10.0));
        self.apply_run_properties(&self.styles.defaults.run.clone(), &mut format);
        let default_emphasis = (format.style.bold, format.style.italic);
        let table_style = self.formats.contexts[context].table_style.clone();
        let from_table = table_style.iter().flat_map(|(chain, parts)| table_properties(chain, *parts));
        for set in from_table.chain(chain.iter().map(|style| &style.properties)) {
            self.apply_run_properties(&set.run, &mut format);
        }
        let plain = self.document.styles.intern_char(format.resolve());
        self.formats.bases.push(Base { format, default_emphasis, plain, runs: FxHashMap::default() });
        self.formats.contexts[context].bases.insert(id.into(), self.formats.bases.len() - 1);
        self.formats.bases.len() - 1
    }

    #[inline]
    pub(super) fn run_format(&mut self, properties: &str, base: usize) -> CharStyleId {
        let known = &self.formats.bases[base];
        if properties.is_empty() {
            return known.plain;
        }
        known.runs.get(properties).copied().unwrap_or_else(|| {
            let style = self.cascade_run(properties, base).resolve();
            let id = self.document.styles.intern_char(style);
            self.formats.bases[base].runs.insert(properties.into(), id);
            id
        })
    }

    fn cascade_run(&mut self, properties: &str, base: usize) -> RunFormat {
        let Base { mut format, default_emphasis, .. } = self.formats.bases[base];
        if let Some(id) = value_in(properties, "rStyle") {
            let (chain, outer) = (self.styles.chain(Kind::Character, id), format.style);
            self.count_reuse(chain_size(&chain));
            (format.style.bold, format.style.italic) = (false, false);
            chain.iter().for_each(|style| self.apply_run_properties(&style.properties.run, &mut format));
            // Emphasis in a character style reverses that of the paragraph's style.
            format.style.bold = (format.style.bold != outer.bold) || (default_emphasis.0 && outer.bold);
            format.style.italic = (format.style.italic != outer.italic) || (default_emphasis.1 && outer.italic);
            apply_char_name(&mut format.style, chain.last().map_or("", |style| &style.name), &mut self.document.styles);
        }
        self.apply_run_properties(properties, &mut format);
        format
    }
}
