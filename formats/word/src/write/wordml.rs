//! Word 2003's single XML file.

use docarc_codec::{Output, Result};

use super::Writer;

const ROOT_ATTRIBUTES: [(&str, &str); 8] = [
    ("xmlns:w", "http://schemas.microsoft.com/office/word/2003/wordml"),
    ("xmlns:v", "urn:schemas-microsoft-com:vml"),
    ("xmlns:w10", "urn:schemas-microsoft-com:office:word"),
    ("xmlns:aml", "http://schemas.microsoft.com/aml/2001/core"),
    ("xmlns:wx", "http://schemas.microsoft.com/office/word/2003/auxHint"),
    ("xmlns:o", "urn:schemas-microsoft-com:office:office"),
    ("xmlns:dt", "uuid:C2F41010-65B3-11d1-A29F-00AA00C14882"),
    ("xml:space", "preserve"),
];

impl Writer<'_> {
    pub(super) fn write_single_file(mut self, output: &mut Output<'_>) -> Result<()> {
        self.xml.raw("<?mso-application progid=\"Word.Document\"?>\n").open_with("w:wordDocument", &ROOT_ATTRIBUTES);
        self.inline_properties();
        self.element("w:fonts", Self::fonts);
        if !self.document.lists.is_empty() {
            self.element("w:lists", Self::numbering);
        }
        self.element("w:styles", Self::styles);
        if let Some(color) = self.document.background {
            self.xml.open("w:bgPict").empty("w:background", &[("w:bgcolor", &color.to_string())]).close();
        }
        self.element("w:docPr", Self::settings);
        self.body(&mut |piece| output.write(piece))?;
        output.write((self.xml.finish(self.report) + "\n").as_bytes())
    }

    pub(super) fn element(&mut self, name: &'static str, write: impl FnOnce(&mut Self)) {
        self.xml.open(name);
        write(self);
        self.xml.close();
    }
}
