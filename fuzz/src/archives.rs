//! Reads archives without their classes.

use docarc::Source;
use docarc::inspect::{InspectOptions, Inspection};
use docarc_archive::plist::Plist;
use docarc_archive::{Form, Limits};

use crate::{choose, documents, limits};

/// Any archive, in one of the inspector's views, and then as a document.
pub fn inspect(data: &[u8]) {
    let mut options = InspectOptions::default();
    (options.limits, options.raw) = (limits(), *choose(data, &[false, false, true]));
    if let Ok(inspection) = Inspection::read(&Source::new("", data), &options) {
        let _ = match *choose(data, &["tree", "json", "html", "search"]) {
            "tree" => inspection.tree(true),
            "json" => inspection.json(),
            "html" => inspection.html(),
            _ => inspection.search("a", false),
        };
        documents::detected(data);
    }
}

/// A property list of this form. What is written from it must be read again.
pub fn property_list(data: &[u8], form: Form) {
    let limits = Limits::default();
    let Ok((list, _)) = Plist::salvage_as(data, form, &limits) else { return };
    let _ = list.rewrite(data, form, &limits);
    let other = *choose(data, &[Form::Binary, Form::Xml, Form::OpenStep, Form::Json]);
    if let Ok(bytes) = list.write(other, &limits) {
        let (_, damage) = Plist::salvage_as(&bytes, other, &limits).unwrap();
        assert!(damage.is_empty(), "{damage:?}");
    }
}
