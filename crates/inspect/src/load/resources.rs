//! The layouts of classic Mac resources: menus, windows, dialogs, strings and style runs.

use docarc_forks::mac_roman;

pub(super) enum Part {
    Flag(bool),
    Number(i64),
    Text(String),
    List(Vec<Part>),
    Record(Fields),
}

type Fields = Vec<(&'static str, Part)>;

/// `None` if the type is unknown or the data does not fit its layout. A list that is cut off gives its whole items.
pub(super) fn decode(kind: &[u8; 4], data: &[u8]) -> Option<Fields> {
    let mut cursor = Cursor(data);
    Some(match kind {
        b"MENU" => cursor.menu()?,
        b"MBAR" => vec![("menus", cursor.list(0, Cursor::number)?)],
        b"WIND" => cursor.window(false)?,
        b"DLOG" => cursor.window(true)?,
        b"ALRT" => vec![("bounds", cursor.rectangle()?), ("item_list", cursor.number()?), ("stages", cursor.number()?)],
        b"DITL" => vec![("items", cursor.list(1, Cursor::dialog_item)?)],
        b"STR " => vec![("text", cursor.text()?)],
        b"STR#" => vec![("strings", cursor.list(0, Cursor::text)?)],
        b"TEXT" => vec![("text", roman(data))],
        b"styl" => vec![("runs", cursor.list(0, Cursor::style_run)?)],
        b"vers" => {
            cursor.take(6).and_then(|_| Some(vec![("version", cursor.text()?), ("description", cursor.text()?)]))?
        }
        _ => return None,
    })
}

fn roman(bytes: &[u8]) -> Part {
    Part::Text(mac_roman(bytes).into_owned())
}

fn face(bits: u8) -> Part {
    let names = ["bold", "italic", "underline", "outline", "shadow", "condensed", "extended"];
    let set: Vec<_> = (0..).zip(names).filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, name)| name).collect();
    Part::Text(if set.is_empty() { "plain".into() } else { set.join(" ") })
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    fn short(&mut self) -> Option<i64> {
        self.array().map(|bytes| i16::from_be_bytes(bytes).into())
    }

    fn number(&mut self) -> Option<Part> {
        self.short().map(Part::Number)
    }

    fn long(&mut self) -> Option<Part> {
        self.array().map(|bytes| Part::Number(i32::from_be_bytes(bytes).into()))
    }

    /// A byte, and one of padding.
    fn flag(&mut self) -> Option<Part> {
        self.array().map(|[flag, _]| Part::Flag(flag != 0))
    }

    fn pascal(&mut self) -> Option<&'a [u8]> {
        self.array().and_then(|[length]| self.take(length.into()))
    }

    fn text(&mut self) -> Option<Part> {
        self.pascal().map(roman)
    }

    /// Spelled as in keyed archives: the origin, then the size.
    fn rectangle(&mut self) -> Option<Part> {
        let (top, left, bottom, right) = (self.short()?, self.short()?, self.short()?, self.short()?);
        Some(Part::Text(format!("{{{{{left}, {top}}}, {{{}, {}}}}}", right - left, bottom - top)))
    }

    /// A count, which is `short_by` too small, and the items.
    fn list(&mut self, short_by: u16, item: fn(&mut Self) -> Option<Part>) -> Option<Part> {
        let count = u16::from_be_bytes(self.array()?).wrapping_add(short_by);
        Some(Part::List((0..count).map_while(|_| item(self)).collect()))
    }

    fn menu(&mut self) -> Option<Fields> {
        let id = self.number()?;
        self.take(8)?;
        let enabled = u32::from_be_bytes(self.array()?);
        let title =
            self.pascal().map(|title| if title == [0x14] { Part::Text("(Apple)".into()) } else { roman(title) })?;
        // Items past the thirty-first have no bit, and cannot be disabled.
        let items = (1..).map_while(|bit| self.menu_item(enabled.checked_shr(bit).is_none_or(|bits| bits & 1 == 1)));
        let items = Part::List(items.collect());
        Some(vec![("menu_id", id), ("title", title), ("enabled", Part::Flag(enabled & 1 == 1)), ("items", items)])
    }

    fn menu_item(&mut self, enabled: bool) -> Option<Part> {
        const SUBMENU: u8 = 0x1B;
        let title = self.pascal().filter(|title| !title.is_empty())?;
        let [icon, key, mark, style] = self.array()?;
        let fields = [
            Some(("title", roman(title))),
            Some(("enabled", Part::Flag(enabled))),
            (key > b' ').then(|| ("key", roman(&[key]))),
            (key == SUBMENU).then(|| ("submenu", Part::Number(mark.into()))),
            (key != SUBMENU && mark != 0)
                .then(|| ("mark", if mark == 0x12 { Part::Text("✓".into()) } else { roman(&[mark]) })),
            (icon != 0).then(|| ("icon", Part::Number(i64::from(icon) + 256))),
            (style != 0).then(|| ("face", face(style))),
        ];
        Some(Part::Record(fields.into_iter().flatten().collect()))
    }

    fn window(&mut self, is_dialog: bool) -> Option<Fields> {
        let mut fields = vec![
            ("bounds", self.rectangle()?),
            ("procedure", self.number()?),
            ("visible", self.flag()?),
            ("close_box", self.flag()?),
            ("reference", self.long()?),
        ];
        if is_dialog {
            fields.push(("item_list", self.number()?));
        }
        fields.extend(self.text().map(|title| ("title", title)));
        Some(fields)
    }

    fn dialog_item(&mut self) -> Option<Part> {
        self.take(4)?;
        let (bounds, [kind], content) = (self.rectangle()?, self.array()?, self.pascal()?);
        self.take(content.len() % 2);
        let (name, has_text) = match kind & 0x7F {
            0 => ("user item", false),
            1 => ("help", false),
            4 => ("button", true),
            5 => ("check box", true),
            6 => ("radio button", true),
            7 => ("control", false),
            8 => ("static text", true),
            16 => ("editable text", true),
            32 => ("icon", false),
            64 => ("picture", false),
            _ => ("unknown", false),
        };
        let mut fields =
            vec![("kind", Part::Text(name.into())), ("bounds", bounds), ("enabled", Part::Flag(kind < 0x80))];
        fields.extend(if has_text {
            Some(("text", roman(content)))
        } else {
            Cursor(content).number().map(|id| ("resource", id))
        });
        Some(Part::Record(fields))
    }

    fn style_run(&mut self) -> Option<Part> {
        let mut fields = vec![
            ("start", self.long()?),
            ("height", self.number()?),
            ("ascent", self.number()?),
            ("font", self.number()?),
        ];
        fields.extend([("face", self.array().map(|[bits, _]| face(bits))?), ("size", self.number()?)]);
        let [red, _, green, _, blue, _] = self.array()?;
        fields.push(("color", Part::Text(format!("#{red:02x}{green:02x}{blue:02x}"))));
        Some(Part::Record(fields))
    }
}
