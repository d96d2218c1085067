//! What python-docx sees in our DOCX.

use serde_json::json;

use crate::support::{Scratch, sample};

const SCRIPT: &str = r#"
import docx, json
document = docx.Document("report.docx")
body, table, section = document.paragraphs[1], document.tables[0], document.sections[0]
print(json.dumps({
    "title": document.core_properties.title,
    "headings": [[p.style.name, p.text] for p in document.paragraphs if p.style.name.startswith("Heading")],
    "bold": [run.text for run in body.runs if run.bold],
    "links": [link.address for link in body.hyperlinks],
    "cells": [[cell.text for cell in row.cells] for row in table.rows[2:]],
    "picture": [document.inline_shapes[0].width.pt, document.inline_shapes[0].height.pt],
    "header": section.header.paragraphs[0].text,
    "paper": round(section.page_width.mm),
}))
"#;

#[test]
#[ignore = "needs python-docx"]
fn sees_styles_tables_pictures_and_headers() {
    let scratch = Scratch::new();
    scratch.docarc(&["convert", &sample("report.rtf"), "-o", "report.docx", "--strict"]).text();
    let python = std::env::var("DOCARC_TEST_PYTHON").unwrap_or("python3".into());
    let expected = json!({
        "title": "Garden report",
        "headings": [["Heading 1", "Garden report"], ["Heading 2", "Harvest"], ["Heading 2", "Next spring"]],
        "bold": ["wet"],
        "links": ["https://example.org/plan"],
        "cells": [["Orchard", "Pears", "85"], ["All beds", "All beds", "395"]],
        "picture": [144.0, 72.0],
        "header": "Garden report, autumn",
        "paper": 210,
    });
    assert_eq!(scratch.run(&python, &["-c", SCRIPT], b"").json(), expected);
}
