//! The document's header: its dialect, code page, colours and style sheet.

use docarc_codec::LossKind;
use docarc_encoding::Encoding;
use docarc_kit::style_sheet::{apply_char_name, apply_paragraph_name};
use docarc_model::{Color, Length};
use rustc_hash::FxHashMap;

use super::Parser;
use super::characters::Characters;
use super::fonts::Fonts;
use super::paragraphs::ParagraphState;
use super::text::Piece;
use crate::lexer::Token;

pub(super) struct Header {
    /// Written by Apple's or NeXT's text system.
    pub(super) cocoa: bool,
    /// Unescaped bytes are UTF-8, whatever the code page.
    pub(super) raw_utf8: bool,
    /// For fonts that name no character set.
    pub(super) encoding: Encoding,
    encoding_is_fixed: bool,
    pub(super) fonts: Fonts,
    default_font: Option<i32>,
    colors: Vec<Option<Color>>,
    /// Whether `\brdrth` came last, which doubles the width that follows.
    pub(super) border_is_thick: bool,
    /// What `\plain` restores.
    pub(super) plain: Characters,
    paragraph_styles: FxHashMap<i32, (ParagraphState, Characters)>,
    char_styles: FxHashMap<i32, Characters>,
}

impl Header {
    pub(super) fn new(encoding: Option<Encoding>, raw_utf8: bool) -> Self {
        Self {
            border_is_thick: false,
            cocoa: false,
            raw_utf8,
            encoding: encoding.unwrap_or(Encoding::WINDOWS_1252),
            encoding_is_fixed: encoding.is_some(),
            fonts: Fonts::default(),
            default_font: None,
            colors: Vec::new(),
            plain: Characters::default(),
            paragraph_styles: FxHashMap::default(),
            char_styles: FxHashMap::default(),
        }
    }

    /// `None` is the automatic colour.
    pub(super) fn color(&self, index: Option<i32>) -> Option<Color> {
        *self.colors.get(usize::try_from(index?).ok()?)?
    }

    /// For highlights and fills, where entry 0 means none even if the table gives it a colour.
    pub(super) fn fill(&self, index: Option<i32>) -> Option<Color> {
        self.color(index.filter(|&index| index != 0))
    }

    fn set_code_page(&mut self, page: i32) {
        // 1200 is UTF-16, which bytes in RTF never are.
        let encoding = Encoding::for_code_page(page.cast_unsigned()).filter(|_| !matches!(page, 1200 | 1201));
        self.encoding = encoding.filter(|_| !self.encoding_is_fixed).unwrap_or(self.encoding);
    }
}

impl Parser<'_> {
    pub(super) fn header_word(&mut self, word: &[u8], parameter: Option<i32>) -> bool {
        let (header, value) = (&mut self.header, parameter.unwrap_or(0));
        match word {
            b"rtf" if parameter == Some(0) && !header.encoding_is_fixed => {
                (header.cocoa, header.raw_utf8, header.encoding) = (true, false, Encoding::NEXTSTEP);
            }
            b"urtf" => (header.raw_utf8, header.encoding) = (true, Encoding::UTF_8),
            b"cocoartf" => header.cocoa = true,
            b"mac" => header.set_code_page(10000),
            b"pc" => header.set_code_page(437),
            b"pca" => header.set_code_page(850),
            b"ansicpg" => header.set_code_page(value),
            b"deff" => {
                header.default_font = parameter;
                self.apply_default_font();
            }
            b"deflang" => {
                let mut plain = header.plain;
                plain.apply(b"lang", parameter, header, &mut self.document.styles);
                self.state.chars.apply(b"lang", parameter, header, &mut self.document.styles);
                header.plain = plain;
            }
            b"deftab" | b"pardeftab" if value > 0 => self.document.default_tab = Some(Length::from_twips(value)),
            b"linemod" => self.report.lose_many(LossKind::Layout, "line numbers", (value > 0).into()),
            b"uc" => self.state.fallback_length = value.clamp(0, 16) as u8,
            b"s" => self.select_paragraph_style(value),
            b"cs" => self.select_char_style(value),
            _ => return false,
        }
        true
    }

    /// The default font is named before the table that defines it, so this runs after either.
    pub(super) fn apply_default_font(&mut self) {
        let Some(number) = self.header.default_font else { return };
        let (mut plain, styles) = (self.header.plain, &mut self.document.styles);
        let unset = |chars: &&mut Characters| chars.style.font.is_none();
        let open = self.outer_states.iter_mut().chain([&mut self.state]).map(|state| &mut state.chars).take(4);
        for chars in open.filter(unset).chain([&mut plain]) {
            chars.apply(b"f", Some(number), &mut self.header, styles);
        }
        self.header.plain = plain;
    }

    pub(super) fn read_color_table(&mut self) {
        let (mut colors, mut current) = (Vec::new(), None::<Color>);
        while let Some(token) = self.lexer.next() {
            match token {
                Token::Word(name, value) => {
                    let value = value.unwrap_or(0).clamp(0, 255) as u8;
                    match name {
                        b"red" => current.get_or_insert_default().red = value,
                        b"green" => current.get_or_insert_default().green = value,
                        b"blue" => current.get_or_insert_default().blue = value,
                        _ => {}
                    }
                }
                Token::Text(text) => colors.extend(text.iter().filter(|&&byte| byte == b';').map(|_| current.take())),
                Token::Open => self.lexer.skip_group(),
                Token::Close => break,
                _ => {}
            }
        }
        colors.extend(current.map(Some));
        self.header.colors = colors;
    }

    pub(super) fn read_style_sheet(&mut self) {
        while let Some(token) = self.lexer.next() {
            match token {
                Token::Open => self.read_style(),
                Token::Close => break,
                _ => {}
            }
        }
    }

    fn read_style(&mut self) {
        let (mut paragraph, mut chars) = (ParagraphState::default(), self.header.plain);
        let (mut kind, mut number, mut name) = (&b"s"[..], 0, String::new());
        loop {
            match self.next_piece(&mut name, None) {
                Piece::Word(word @ (b"s" | b"cs" | b"ds" | b"ts"), value) => {
                    (kind, number) = (word, value.unwrap_or(0))
                }
                Piece::Word(word, value) => {
                    let styles = &mut self.document.styles;
                    let _ = chars.apply(word, value, &mut self.header, styles)
                        || paragraph.apply(word, value, &mut self.header, styles);
                }
                Piece::Open => self.lexer.skip_group(),
                Piece::Close => break,
                Piece::Semicolon => {}
            }
        }
        let styles = &mut self.document.styles;
        if kind == b"s" {
            apply_paragraph_name(&mut paragraph.style, &name, styles);
            self.header.paragraph_styles.insert(number, (paragraph, chars));
        } else if kind == b"cs" {
            apply_char_name(&mut chars.style, &name, styles);
            self.header.char_styles.insert(number, chars);
        }
    }

    fn select_paragraph_style(&mut self, number: i32) {
        let Some((named, chars)) = self.header.paragraph_styles.get(&number) else { return };
        if !self.formatting_follows() {
            self.state.paragraph.adopt(named);
            self.state.chars = *chars;
        }
        let (style, named) = (&mut self.state.paragraph.style, &named.style);
        (style.name, style.heading) = (named.name, named.heading);
        (style.quote_depth, style.preformatted) = (named.quote_depth, named.preformatted);
    }

    fn select_char_style(&mut self, number: i32) {
        let Some(named) = self.header.char_styles.get(&number) else { return };
        if !self.formatting_follows() {
            self.state.chars.add_emphasis(named);
        }
        self.state.chars.set_name(named);
    }

    /// RTF repeats a style's formatting wherever the style is used, and what is not repeated is switched off.
    /// Simple writers give only the number, and mean the style.
    fn formatting_follows(&self) -> bool {
        let mut ahead = self.lexer.clone().take(96).take_while(|token| {
            matches!(token, Token::Open | Token::Symbol(b'*') | Token::Word(..)) && *token != Token::Word(b"par", None)
        });
        ahead.any(|token| {
            matches!(
                token,
                Token::Word(b"f" | b"fs" | b"b" | b"i" | b"ul" | b"cf" | b"super" | b"lang" | b"insrsid", _)
            )
        })
    }
}
