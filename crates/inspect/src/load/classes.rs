//! The classes whose layout docarc knows.

use super::Loader;
use crate::graph::Name;

/// Real ancestries are a dozen classes long.
pub(super) const LONGEST_ANCESTRY: usize = 64;

/// The known class that this one is a form of.
fn known(class: &str) -> Option<&'static str> {
    Some(match class {
        "NSString" | "NSMutableString" | "NSLocalizableString" => "NSString",
        "NSData" | "NSMutableData" => "NSData",
        "NSArray" | "NSMutableArray" => "NSArray",
        "NSSet" | "NSMutableSet" => "NSSet",
        "NSOrderedSet" | "NSMutableOrderedSet" => "NSOrderedSet",
        "NSCountedSet" => "NSCountedSet",
        "NSDictionary" | "NSMutableDictionary" => "NSDictionary",
        "NSIndexSet" | "NSMutableIndexSet" => "NSIndexSet",
        "NSNumber" => "NSNumber",
        "NSDecimalNumber" | "NSDecimalNumberPlaceholder" => "NSDecimalNumber",
        "NSValue" => "NSValue",
        "NSNull" => "NSNull",
        "NSDate" => "NSDate",
        "NSURL" => "NSURL",
        "NSUUID" => "NSUUID",
        "NSColor" | "UIColor" => "NSColor",
        "NSFont" | "UIFont" => "NSFont",
        "NSFontDescriptor" | "UIFontDescriptor" => "NSFontDescriptor",
        "NSParagraphStyle" | "NSMutableParagraphStyle" => "NSParagraphStyle",
        "NSTextTab" => "NSTextTab",
        "NSTextAttachment" => "NSTextAttachment",
        "NSFileWrapper" => "NSFileWrapper",
        "NSAttributedString"
        | "NSMutableAttributedString"
        | "NSConcreteAttributedString"
        | "NSConcreteMutableAttributedString"
        | "NSTextStorage" => "NSAttributedString",
        _ => return None,
    })
}

impl Loader<'_> {
    /// The names of a class and of its base, given its name and those of its superclasses.
    pub(super) fn class<'a>(&mut self, name: Name, ancestry: impl Iterator<Item = &'a str>) -> (Name, Name) {
        let own = self.graph.name(name).and_then(known);
        let base = own.or_else(|| ancestry.take(LONGEST_ANCESTRY).find_map(known));
        (name, base.map_or(name, |base| self.graph.intern(base)))
    }
}
